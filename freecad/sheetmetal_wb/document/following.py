"""Keeping flat patterns, paperwork and nests on their whole part, as it gains and loses features.

An output that has `FollowsPart` set is linked afresh to the part's last stage before each recompute. Observers do
it, because the next stage may come from any workbench. The opposite hand of a part follows it in the same way.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import FreeCAD

from ..core.messages import Message
from ..core.problems import Code, SheetMetalError
from .lineage import is_body, is_copy, is_holder, is_ours, is_output, is_solid, last_stages, later_stages, sources_of
from .parts import flat_pattern_of, is_flat_pattern
from .placement import is_in_body, source_of
from .properties import DocumentObject, ensure, update


def add_following(obj: DocumentObject) -> None:
    tooltip = "Show the whole part, with the features that are added later; off, it stays on one stage"
    ensure(obj, "App::PropertyBool", "FollowsPart", tooltip, False)


def _follows(obj: DocumentObject) -> bool:
    return bool(getattr(obj, "FollowsPart", False)) and (is_output(obj) or is_ours(obj))


def _new_links(output: DocumentObject, new_source: Callable[[DocumentObject], DocumentObject]) -> tuple[str, Any]:
    """The property that links an output to its parts, and what it should hold."""
    if hasattr(output, "Parts"):
        return "Parts", [new_source(part) for part in output.Parts]
    link = "Original" if is_ours(output) else "Source"
    return link, None if getattr(output, link) is None else new_source(getattr(output, link))


def follow_parts(document: Any) -> None:
    """Flat patterns go first, since the other outputs follow a part through its flat pattern."""
    for output in sorted(filter(_follows, document.Objects), key=lambda obj: not is_flat_pattern(obj)):
        update(output, *_new_links(output, partial(_whole, output)))


def _whole(output: DocumentObject, source: DocumentObject) -> DocumentObject:
    if is_flat_pattern(source):
        return source
    last = last_stages(source)
    if len(last) != 1:
        return source
    (part,) = last
    would_make_cycle = part is not source and output in part.OutListRecursive
    if would_make_cycle:
        return source
    return part if is_flat_pattern(output) or is_ours(output) else flat_pattern_of(part)


def check_following(output: DocumentObject, source: DocumentObject) -> None:
    """Refuse an output that should follow its part and cannot, since it would show an earlier stage."""
    if _follows(output) and source.Document.Partial and source.Document is not output.Document:
        message = Message(
            "{document} is only partly loaded, so {source} may have changed. Open that file.",
            document=source.Document.Label,
            source=source.Label,
        )
        raise SheetMetalError(Code.OUT_OF_DATE, message)
    if not _follows(output) or is_flat_pattern(source) or not later_stages(source):
        return
    last = last_stages(source)
    if len(last) > 1:
        names = " and ".join(stage.Label for stage in last)
        message = Message(
            "After {source} the part forks into {names}. Make one of those the source of {output}.",
            source=source.Label,
            names=names,
            output=output.Label,
        )
        raise SheetMetalError(Code.OUT_OF_DATE, message)
    if last and output in last[0].OutListRecursive:
        message = Message(
            "{last} is built on {output}, which cannot then show it. Remove that reference.",
            last=last[0].Label,
            output=output.Label,
        )
        raise SheetMetalError(Code.OUT_OF_DATE, message)


class _Observer:
    def __init__(self) -> None:
        self._after_undo: list[tuple[str, str, Any]] = []
        """Links to set, by object and property. An undo in progress would overwrite them."""

    def slotUndoDocument(self, document: Any) -> None:
        waiting, self._after_undo = self._after_undo, []
        for name, link, value in waiting:
            if (output := document.getObject(name)) is not None:
                with suppress(ReferenceError, RuntimeError, ValueError):  # the same undo has removed that stage too
                    setattr(output, link, value)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotBeforeRecomputeDocument(self, document: Any) -> None:
        follow_parts(document)

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        """A new name for a part must reach its title blocks, and FreeCAD recomputes nothing for a label."""
        if name == "Label" and not (obj.Document.Restoring or obj.Document.Transacting) and obj.InList:
            for user in obj.InListRecursive:
                if hasattr(user, "Paper") and is_output(user):
                    user.touch()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        """Hand what was built on a stage over to the one before it, as a Body does.

        FreeCAD 0.20 tells a proxy nothing of its object's end.
        """
        users = [user for user in obj.InList if hasattr(user, "Format") or is_ours(obj)]
        if not users or (before := _stage_before(obj)) is None:
            return
        is_undoing = obj.Document.Transacting
        is_edit = is_ours(obj) and hasattr(obj, "Suppressed") and not is_undoing
        for user in users:
            if _follows(user) or (is_edit and is_output(user)):
                link, value = _new_links(user, lambda source: before if source is obj else source)
                if not is_undoing:
                    update(user, link, value)
                elif getattr(user, link) != value:
                    self._after_undo.append((user.Name, link, value))
                continue
            for link in ("Source", "BaseFeature", "Tip") if is_edit else ():
                if getattr(user, link, None) is obj and (link == "Source" or is_in_body(obj)):
                    setattr(user, link, before)


def _stage_before(obj: DocumentObject) -> DocumentObject | None:
    if is_ours(obj) or is_flat_pattern(obj):
        return source_of(obj)
    if is_body(obj):
        return obj.BaseFeature
    is_stage = is_solid(obj) and not is_copy(obj) and not is_holder(obj)
    return next(iter(sources_of(obj)), None) if is_stage else None


FreeCAD.addDocumentObserver(_Observer())
