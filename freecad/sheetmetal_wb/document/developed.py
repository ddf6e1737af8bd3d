"""The sheet that an output is made from: that of a current, error-free part, under the rule that is asked for."""

from __future__ import annotations

from dataclasses import replace

from ..core.brep.kernel import Shape
from ..core.checks.collision import collisions
from ..core.materials.bend_rule import BendRule
from ..core.materials.material import ASSUMED_STEEL
from ..core.problems import Code
from ..core.recognition.recognise import recognise
from ..core.recognition.upstream.piece_names import with_lasting_names
from ..core.sheet.folding import refolded
from ..core.sheet.model import Sheet
from ..core.sheet.overlap import overlaps
from ..core.sheet.redevelopment import redeveloped
from .creation import checked_object
from .models import model_of, only_solid, solid_of
from .parts import document_parts, is_flat_pattern, name_of, whole_parts
from .properties import DocumentObject
from .proxy import up_to_date
from .unfolded import Unfolded


def current_sheet(part: DocumentObject) -> tuple[Sheet, str]:
    """With the part's name. A part with an error upstream still shows its last good shape, and is refused."""
    if isinstance(part, Unfolded):
        return part._sheet, part.name
    return sheet_and_name(up_to_date(checked_object(part, "part")))


def quantity_of(part: DocumentObject) -> int:
    """How often its document has the part; 0 if that is not known."""
    if isinstance(part, Unfolded):
        return 0
    wholes = whole_parts(part)
    return document_parts(part.Document).get(wholes[0], 0) if len(wholes) == 1 else 0


def sheet_and_name(part: DocumentObject) -> tuple[Sheet, str]:
    if is_flat_pattern(part):
        return part.Proxy.sheet(part), name_of(part.Source)
    return developed(part, None), name_of(part)


def developed(source: DocumentObject, rule: BendRule | None) -> Sheet:
    """An object's sheet, with the allowances it was modelled with unless a rule is given."""
    model = model_of(source)
    sheet = under_rule(model.sheet, rule, solid_of(source) if model.original else None)
    if sheet.source_faces:  # it was recognised from a solid, which does not run into itself
        return sheet
    return sheet.with_notices([*collisions(sheet)][:1])


def under_rule(sheet: Sheet, rule: BendRule | None, solid: Shape | None) -> Sheet:
    """The folded sheet, developed by a rule if one is given. It keeps its material unless the rule has one."""
    sheet = refolded(sheet, sheet.unfolded)
    if rule is None:
        return sheet
    rule = replace(rule, material=sheet.material) if rule.material is ASSUMED_STEEL else rule
    stretched = redeveloped(sheet, rule)
    has_chosen_cuts = any(notice.code in (Code.SEAM_CUT, Code.RELIEF_ADDED) for notice in sheet.notices)
    if has_chosen_cuts and solid is not None and overlaps(stretched):
        # Recognition chose its seams and reliefs to suit other allowances, so it must choose again.
        found = recognise(only_solid("The part", solid), rule, upstream=stretched)
        return with_lasting_names(found, stretched)
    return stretched
