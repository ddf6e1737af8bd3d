"""The parts of a FreeCAD document, as the bodies that are unfolded."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCAD

from ...core.brep.kernel import Part, kernel_failures
from ...core.materials.bend_rule import BendRule
from ...core.messages import Message
from ...core.problems import Code, Notice, SheetMetalError
from ...core.recognition.assembly import Body
from ...core.recognition.solid.healing import solids_in
from ...core.sheet.model import Sheet
from ...document.developed import developed, under_rule
from ...document.following import follow_parts
from ...document.lineage import comes_from_ours, shape_of
from ...document.models import copied_sheet, recognised_model, upstream_sheet
from ...document.parts import (
    broken_links,
    check_links,
    document_parts,
    flat_pattern_of,
    load_linked_documents,
    name_of,
    remarks_on,
)
from ...document.properties import DocumentObject
from ...document.proxy import up_to_date


@contextmanager
def closing_new_documents() -> Iterator[None]:
    """Close the documents that are opened inside, and no others. The active one stays so."""
    before, active = set(FreeCAD.listDocuments()), FreeCAD.ActiveDocument
    try:
        yield
    finally:
        for name in [name for name in FreeCAD.listDocuments() if name not in before]:
            FreeCAD.closeDocument(name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)


def opened(path: Path) -> Any:
    """A document that is open already is taken as it stands, with its unsaved edits."""
    for document in FreeCAD.listDocuments().values():
        if not document.Partial and Path(document.FileName).is_file() and path.samefile(document.FileName):
            return document
    return FreeCAD.openDocument(str(path), True)  # hidden


def bodies_in(document: Any, rule: BendRule | None) -> list[Body]:
    """Without a `rule`, each part has that of its flat pattern, or the one it was modelled with."""
    load_linked_documents(document)
    follow_parts(document)
    lost = tuple(broken_links(document))
    bodies = [body for part, count in document_parts(document).items() for body in bodies_of(part, count, rule)]
    if not bodies:
        check_links(document)
    return [replace(body, notices=body.notices + lost) for body in bodies]


def bodies_of(part: DocumentObject, quantity: int, rule: BendRule | None) -> list[Body]:
    """One, unless the part is a modelled one in several solids. A part in error gives its error."""
    try:
        with kernel_failures():
            return _bodies_of(part, quantity, rule)
    except SheetMetalError as error:
        return [Body(name_of(part), Part.Shape(), quantity, error)]


def _bodies_of(part: DocumentObject, quantity: int, rule: BendRule | None) -> list[Body]:
    name = name_of(part)
    flat = flat_pattern_of(part)
    shape = shape_of(up_to_date(part))
    notices = tuple(remarks_on(part, flat))
    if flat is not part:
        sheet = up_to_date(flat).Proxy.sheet(flat)
        if sheet.tooled and rule:
            text = Message(
                "The blank for tools of {flat} is not used, since a bend rule or a material was given. Leave that "
                "out to have it.",
                flat=flat.Label,
            )
            notices += (Notice(Code.LEFT_OUT, text),)
        return [Body(name, shape, quantity, under_rule(sheet, rule, shape), notices)]
    if not comes_from_ours(part):
        return [Body(name, shape, quantity, None, notices)]
    solids = solids_in(shape)
    if len(solids) == 1:
        return [Body(name, shape, quantity, developed(part, rule), notices)]
    return [Body(name, solid, quantity, _sheet_of_solid(part, solid, rule), notices) for solid in solids]


def _sheet_of_solid(part: DocumentObject, solid: Any, rule: BendRule | None) -> Sheet | SheetMetalError:
    try:
        sheet = copied_sheet(part, solid) or recognised_model(solid, upstream_sheet(part)).sheet
        return under_rule(sheet, rule, solid)
    except SheetMetalError as error:
        return error
