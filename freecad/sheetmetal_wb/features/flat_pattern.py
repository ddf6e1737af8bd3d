"""The flat pattern object, which follows any sheet metal solid."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.brep.flat_shape import flat_shape
from ..core.materials.bend_rule import BendRule
from ..core.materials.rule_spec import PartRuleSpec
from ..core.messages import Message
from ..core.problems import Code, Notice, SheetMetalError, counted
from ..core.sheet.flat import flatten
from ..core.sheet.model import Sheet
from ..core.sheet.references import find_face
from ..core.sheet.turning import turned_over
from ..document import views
from ..document.creation import add_object, checked_object, computed, removed_on_error
from ..document.developed import developed
from ..document.following import add_following, check_following, follow_parts
from ..document.inputs import PickInput, faces_in
from ..document.lineage import last_stages, shape_of
from ..document.models import model_of
from ..document.parts import flat_pattern_of, is_flat_pattern
from ..document.properties import (
    HIDDEN,
    OUTPUT,
    READ_ONLY,
    DocumentObject,
    ensure,
    read_spec,
    show_automatic_values,
    update,
)
from ..document.proxy import Proxy, set_shape, up_to_date
from ..document.tool_radii import ToolRadii
from ..document.units import length_text, mass_text

if TYPE_CHECKING:  # every document with a flat pattern would wait for the planner to load
    from ..core.sequencing.plan import Plan

_GAP = 0.1  # of a part's diagonal, between it and its new flat pattern
_FIGURES = {
    "Thickness": ("App::PropertyLength", "Thickness of the sheet"),
    "BlankLength": ("App::PropertyLength", "Longer side of the rectangle round the blank"),
    "BlankWidth": ("App::PropertyLength", "Shorter side of the rectangle round the blank"),
    "Area": ("App::PropertyArea", "Area of the blank, less its holes"),
    "Mass": ("App::PropertyFloat", "Mass of the blank in kg"),
    "CutLength": ("App::PropertyLength", "Length of all its cuts"),
    "BendCount": ("App::PropertyInteger", "Number of bends"),
}


@dataclass(frozen=True, kw_only=True)
class FlatPatternSpec(PartRuleSpec):
    """A rule that is set here holds for every bend, whatever the part was modelled with."""


class FlatPattern(Proxy):
    """Lay a sheet metal part flat: one of ours, or any solid."""

    title = "Flat pattern"
    spec = FlatPatternSpec
    inputs = (PickInput("BaseFace", "A face of the side that lies up", required=False, kind="Face"),)

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        ensure(obj, "App::PropertyLinkGlobal", "Source", "The part that it shows flat")
        add_following(obj)
        tooltip = "Develop the blank for the tools that Bend sequence has chosen; off, it is for the drawn radii"
        ensure(obj, "App::PropertyBool", "ForTools", tooltip, False)
        ensure(obj, "App::PropertyString", "ToolRadii", "The radius that the tools give each bend", None, HIDDEN)
        for name, (kind, tooltip) in _FIGURES.items():
            ensure(obj, kind, name, tooltip, None, READ_ONLY | OUTPUT)

    def rule(self, obj: DocumentObject) -> BendRule | None:
        """None, if it leaves the rule to the part."""
        spec = read_spec(obj, FlatPatternSpec)
        return spec.rule if spec.sets_rule else None

    def sheet(self, obj: DocumentObject) -> Sheet:
        sheet = self.drawn_sheet(obj)
        return ToolRadii.loads(obj.ToolRadii).applied_to(sheet) if obj.ForTools else sheet

    def drawn_sheet(self, obj: DocumentObject) -> Sheet:
        """Developed for the drawn radii."""
        if obj.Source is None:
            raise SheetMetalError(Code.LOST_REFERENCE, "It has no source. Undo the deletion, or set its source.")
        check_following(obj, obj.Source)
        sheet = developed(obj.Source, self.rule(obj))
        for face in faces_in(obj, "BaseFace")[:1]:
            find_face(model_of(obj.Source).sheet, face)  # it refuses a face that is gone
            sheet = sheet if face.top else turned_over(sheet)
        return sheet

    def rebuild(self, obj: DocumentObject) -> Iterable[Notice]:
        sheet = self.sheet(obj)
        flat = flatten(sheet)
        set_shape(obj, flat_shape(flat))
        figures = (flat.thickness, *flat.size, flat.area, flat.mass, flat.cut_length, len(flat.bends))
        for name, value in zip(_FIGURES, figures, strict=True):
            update(obj, name, value)
        show_automatic_values(obj, read_spec(obj, FlatPatternSpec).on(sheet))
        return flat.warnings

    def summary(self, obj: DocumentObject) -> str:
        size = " × ".join(length_text(length.Value) for length in (obj.BlankLength, obj.BlankWidth, obj.Thickness))
        cut = length_text(obj.CutLength.Value)
        return f"{size}\n{counted(obj.BendCount, 'bend')}, {cut} of cut, {mass_text(obj.Mass)}"


def make_flat_pattern(source: DocumentObject, base_face: str | None = None, **parameters: Any) -> DocumentObject:
    """Add the flat pattern of a part. A bend rule that is set here holds for every bend.

    Args:
        source: a feature, a Body or any sheet metal solid.
        base_face: a face of the side that lies up, such as "Face3". `face_near` finds a name.

    Keyword Args:
        material (text, default ""): From the library. It gives the K-factors, the least radius and the density.
        bend_table (text, default ""): A table from the library, a file, or the label of a spreadsheet in this document.
        din (default False): Take the K-factor from DIN 6935, by the ratio of radius to thickness.
        k_factor (0.01 to 1, automatic): Depth of the neutral layer, as a share of the thickness.
        allowance (mm, default 0): Flat length of each bend; 0 leaves it to the K-factor.
        deduction (mm, default 0): What each bend takes off the sum of its legs' outside lengths; 0 leaves it to the
            K-factor.

    A length may also be text, such as "0.5 in". An automatic value follows the sheet until it is set.

    Returns:
        The new object, computed. It has `Thickness`, `BlankLength`, `BlankWidth` and `CutLength` in mm, `Area` in mm²,
        `Mass` in kg, `BendCount` and `Warnings`.

    Raises:
        SheetMetalError: `BAD_VALUE`, if a value is out of range or does not suit the part; `BAD_SELECTION`, for the
            wrong kind of object or face; `NOT_SOLID`, `NOT_SHEET_METAL`, `NOT_DEVELOPABLE`, `NOT_VERIFIED` or
            `FLAT_OVERLAP`, if the part has no flat pattern; or the error that the part has. The object is then not
            added.
        TypeError: for a keyword that is not listed.
    """
    return computed(add_flat_pattern(source, {"BaseFace": base_face}, parameters))


def add_flat_pattern(source: DocumentObject, inputs: Mapping[str, Any], keywords: Mapping[str, Any]) -> DocumentObject:
    """Add it without computing it."""
    obj = add_object(up_to_date(checked_object(source, "source")), FlatPattern(), inputs, keywords)
    obj.Source = source
    views.attach_view_provider(obj)
    return obj


def add_following_flat_pattern(part: DocumentObject) -> DocumentObject:
    """Add one that follows the whole part and lies beside it, without computing it."""
    obj = add_flat_pattern(part, {}, {})
    obj.FollowsPart = True
    follow_parts(obj.Document)
    box = shape_of(part).BoundBox
    obj.Placement.Base = (box.XMax + _GAP * box.DiagonalLength, box.YMin, box.ZMin)
    return obj


def develop_for_tools(part: DocumentObject, plan: Plan) -> DocumentObject:
    """Have a part's flat pattern keep the blank for a plan's tools, with the outside sizes as drawn.

    Set the flat pattern's `ForTools` to False to have the drawn radii again. It is in error after a change of
    thickness, material, radius or angle, or with a new bend, until it is developed again or that is turned off.

    Args:
        part: a flat pattern; or a whole part, whose first flat pattern is taken. One is added if it has none.
        plan: what `plan_bends` gave for the part or for that flat pattern.

    Returns:
        The flat pattern, computed. Give that to the `export_` functions.

    Raises:
        SheetMetalError: `BAD_VALUE`, if the plan is not feasible or has no steps; `OUT_OF_DATE`, if it is of another
            part or from before an edit; `BAD_SELECTION`, for the wrong kind of object; `NOT_DEVELOPABLE` or
            `FLAT_OVERLAP`, if no blank suits these tools; or the error that the part has. Nothing is then changed.
    """
    checked_object(part, "part")
    if not getattr(plan, "steps", None):
        raise SheetMetalError(
            Code.BAD_VALUE, "The plan has no steps, and so no tools. Give a plan that bends the part."
        )
    follow_parts(part.Document)
    flat = part if is_flat_pattern(part) else _flat_pattern_for(part)
    if flat is not None:
        _take_radii(flat, plan)
    else:
        flat = add_following_flat_pattern(part)
        with removed_on_error(flat):
            _take_radii(flat, plan)
    return up_to_date(flat)


def _flat_pattern_for(part: DocumentObject) -> DocumentObject | None:
    """One that follows a part is linked to its Body, and not to the last feature in that."""
    flats = (flat_pattern_of(stage) for stage in (part, *last_stages(part)))
    return next(filter(is_flat_pattern, flats), None)


def _take_radii(flat: DocumentObject, plan: Plan) -> None:
    if flat.Source is not None:
        up_to_date(flat.Source)
    sheet, work = flat.Proxy.drawn_sheet(flat), plan.work
    assert work is not None
    _check_planned(flat, sheet, work.drawn)
    bumps = Counter(name for stroke in work.strokes if stroke.method == "bump" for name in stroke.drawn)
    radii = ToolRadii.of(sheet, plan.brake, {**work.drawn.tooled, **work.made}, bumps)
    flatten(radii.applied_to(sheet))  # a blank that cannot be cut is refused before anything is changed
    flat.ToolRadii, flat.ForTools = radii.dumps(), True


def _check_planned(flat: DocumentObject, sheet: Sheet, planned: Sheet) -> None:
    """The plan may be of the flat pattern, or of its part under the part's own rule."""
    if planned.material != sheet.material:
        message = Message(
            "The plan is for {planned}, and {flat} is of {material}. Plan that flat pattern.",
            planned=planned.material.name,
            flat=flat.Label,
            material=sheet.material.name,
        )
        raise SheetMetalError(Code.OUT_OF_DATE, message)
    blanks = [flat.Proxy.sheet(flat)] if planned.tooled else [sheet, developed(flat.Source, None)]
    if _figure(planned) not in map(_figure, blanks):
        raise SheetMetalError(Code.OUT_OF_DATE, "The plan is of another part, or from before an edit. Plan again.")


def _figure(sheet: Sheet) -> object:
    flat = flatten(sheet)
    return flat.thickness, flat.region, flat.bends
