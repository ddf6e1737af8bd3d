"""The parts of a document: each whole, with its name, its quantity and the flat pattern that may set its rule."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import FreeCAD

from ..core.messages import Message
from ..core.problems import Code, Notice, SheetMetalError
from .lineage import (
    ancestors_of,
    contents_of,
    is_array,
    is_body,
    is_container,
    is_folder,
    is_holder,
    is_link,
    is_output,
    is_solid,
    is_to_scale,
    last_stages,
    later_stages,
    linked_by,
    members_of,
    shape_of,
    sources_of,
)
from .placement import body_of
from .properties import DocumentObject

Quantities = Counter[DocumentObject]


def is_flat_pattern(obj: DocumentObject) -> bool:
    return is_output(obj) and type(getattr(obj, "Proxy", None)).__name__ == "FlatPattern"


def whole_parts(obj: DocumentObject) -> list[DocumentObject]:
    """The part that a feature, a sketch or an output belongs to. A shared sketch or a fork has several."""
    if is_solid(obj) or body_of(obj) is not None:
        return last_stages(obj)
    if is_container(obj):
        return [obj]
    if is_output(obj):
        related = [*getattr(obj, "Parts", ()), getattr(obj, "Source", None)]
    else:  # a sketch: the features drawn with it or, with none as yet, the solid that it lies on
        related = [user for user in obj.InList if is_solid(user)] or [other for other in obj.OutList if is_solid(other)]
    return list(dict.fromkeys(part for other in related if other is not None for part in whole_parts(other)))


def instances(obj: DocumentObject) -> Quantities:
    """The parts that an assembly, a link or an array stands for. Any other solid stands for itself."""
    if is_array(obj):
        return _instances_in_array(obj)
    if is_holder(obj):
        return _total(map(instances, _standing(members_of(obj), obj)))
    if is_link(obj) and is_to_scale(obj) and not flat_patterns_of(obj):
        copies = max(getattr(obj, "ElementCount", 1), 1)  # a link that is no array has 0
        return _times(_total(map(instances, _shown_by(obj))), copies)
    return Counter([obj] if is_solid(obj) else [])


def _instances_in_array(array: DocumentObject) -> Quantities:
    """Each kind of array has other properties, so its copies are counted by their solids."""
    (base,) = members_of(array) or (array,)
    solids_in_each = shape_of(base).countElement("Solid")
    if base is array or not solids_in_each:
        return Counter()
    return _times(instances(base), array.Shape.countElement("Solid") // solids_in_each)


def _shown_by(link: DocumentObject) -> Iterable[DocumentObject]:
    linked = linked_by(link)
    if linked is not None and is_folder(linked):
        return _standing(contents_of(linked), linked.getParentGeoFeatureGroup())
    return sources_of(link)


def _total(counts: Iterable[Quantities]) -> Quantities:
    total: Quantities = Counter()
    for count in counts:
        total.update(count)
    return total


def _times(count: Quantities, factor: int) -> Quantities:
    return Counter({part: quantity * factor for part, quantity in count.items()})


def _standing(objects: Iterable[DocumentObject], holder: DocumentObject | None) -> Iterator[DocumentObject]:
    """Those that are no step toward another, and that no holder but this one stands for."""
    for obj in objects:
        if not (is_solid(obj) or is_container(obj)) or obj.isDerivedFrom("App::LinkElement"):
            continue
        if holder is not None and not is_container(holder):  # a compound shows all that is in it
            yield obj
            continue
        holders = [user for user in obj.InList if user is not holder and is_holder(user) and obj in members_of(user)]
        is_held_elsewhere = any(holder is None or not is_container(other) for other in holders)
        if not is_held_elsewhere and not later_stages(obj):
            yield obj


def document_parts(document: Any) -> Quantities:
    """Every part of a document, hidden or not, as often as it is there."""
    top = _standing(document.Objects, None)
    return _total(instances(obj) for obj in top if not _only_serves_links(obj))


def _only_serves_links(obj: DocumentObject) -> bool:
    """An assembly keeps its originals outside itself, and a hidden original is no instance either."""
    for link in obj.InList:
        is_instance = link.isDerivedFrom("App::Link") or link.TypeId == "Assembly::AssemblyLink"
        if is_instance and link.Document is obj.Document and linked_by(link) is obj:
            holder = link.getParentGeoFeatureGroup()
            is_in_assembly = holder is not None and holder.TypeId.startswith("Assembly::")
            if obj.Document.Temporary or is_in_assembly or not obj.Visibility:
                return True
    return False


def load_linked_documents(document: Any) -> None:
    """FreeCAD loads only the linked objects of another file, and so misses their later features and flat patterns."""
    for path in [other.FileName for other in document.getDependentDocuments() if other.Partial]:
        load_whole(path)


def load_whole(path: str) -> None:
    """The objects of a partly loaded document are replaced, so none of them may be held across this."""
    active = FreeCAD.ActiveDocument
    FreeCAD.openDocument(path, True)  # hidden
    if active is not None:
        FreeCAD.setActiveDocument(active.Name)


def flat_patterns_of(part: DocumentObject) -> list[DocumentObject]:
    """Those that show it whole, the oldest first."""
    shown = [part, part.Tip] if is_body(part) and part.Tip is not None else [part]
    flats = {user for obj in shown for user in obj.InList if is_flat_pattern(user) and user.Source is obj}
    return sorted(flats, key=lambda flat: flat.ID)


def flat_pattern_of(part: DocumentObject) -> DocumentObject:
    """Its flat pattern object, which may set the bend rule, or else itself."""
    return next(iter(flat_patterns_of(part)), part)


def part_shown_by(obj: DocumentObject) -> DocumentObject:
    """The inverse of `flat_pattern_of`."""
    return last_stages(obj.Source)[0] if is_flat_pattern(obj) and obj.Source is not None else obj


def name_of(part: DocumentObject) -> str:
    """What files, title blocks and lists call it. A chain outside a Body keeps the last name that a user gave it."""
    if (body := body_of(part)) is not None and body.Tip is part:
        return str(body.Label)
    if is_body(part) or later_stages(part):
        return str(part.Label)
    stage = part
    while stage.Label == stage.Name:
        earlier = [source for source in sources_of(stage) if stage in later_stages(source)]
        if not earlier:
            return str(part.Label)
        stage = earlier[0]
    return str(stage.Label)


def remarks_on(part: DocumentObject, used: DocumentObject) -> list[Notice]:
    """What the document holds of a part, or of its rule, that is left out when `used` is taken for it."""
    remarks = []
    features = _stages_in(part) if is_body(part) else []
    if features and part.Tip in features[:-1]:
        later = ", ".join(obj.Label for obj in features[features.index(part.Tip) + 1 :])
        remarks.append(
            Message(
                "The tip of {part} is set back, so it lacks {later}. Set the tip to its last feature.",
                part=part.Label,
                later=later,
            )
        )
    flattened = [obj for obj in ancestors_of(part) if any(map(is_flat_pattern, obj.InList))]
    stages = [obj for obj in flattened if last_stages(obj) == [part]]
    flats = {user for stage in stages for user in stage.InList if is_flat_pattern(user) and user is not used}
    for flat in sorted(flats, key=lambda flat: flat.ID) if used is flat_pattern_of(part) else ():
        rule = flat.Proxy.rule(flat)
        is_other_rule = rule is not None and (used is part or rule != used.Proxy.rule(used))
        if is_other_rule or (flat.ForTools and not getattr(used, "ForTools", False)):
            remarks.append(
                Message(
                    "The rule of {flat} is not used, since that is not the first flat pattern of the whole part. "
                    "Set the rule there, or on the part's first feature.",
                    flat=flat.Label,
                )
            )
    return [Notice(Code.LEFT_OUT, remark) for remark in remarks]


def _stages_in(body: DocumentObject) -> list[DocumentObject]:
    """A MultiTransform keeps its steps in the Body, after itself."""
    steps = {step for obj in body.Group for step in getattr(obj, "Transformations", ())}
    return [obj for obj in body.Group if obj.isDerivedFrom("PartDesign::Feature") and obj not in steps]


def broken_links(document: Any) -> list[Notice]:
    broken = [obj.Label for obj in document.Objects if obj.isDerivedFrom("App::Link") and obj.LinkedObject is None]
    message = Message(
        "The document links to files that are not there, so these are left out: {names}.", names=", ".join(broken)
    )
    return [Notice(Code.LOST_REFERENCE, message)] if broken else []


def check_links(document: Any) -> None:
    """For a document in which no part was found, where missing files are the reason to give."""
    for notice in broken_links(document):
        raise SheetMetalError(notice.code, notice.message)
