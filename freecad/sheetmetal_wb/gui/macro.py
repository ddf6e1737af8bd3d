"""Recording what a command has done, as calls of the public API."""

from __future__ import annotations

import inspect
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import FreeCAD
import FreeCADGui

import freecad.sheetmetal_wb as sm

from ..core.parameters import Parameter, parameters_of
from ..document.bodies import part_started_by
from ..document.creation import is_document
from ..document.inputs import SketchInput
from ..document.placement import body_of, source_of
from ..document.properties import DocumentObject, raw_values, read_spec, switch_name
from ..features.nest_stock import keywords_with_stock
from .preferences import is_set_by_gauge


class MacroText(str):
    """Goes into a macro as it is."""


DOCUMENT = MacroText("doc")

_OF_EACH_PART = ("Quantities", "Rotations", "Priorities")  # a nest's properties


@dataclass
class Origins:
    """What a command has made a new object from, beyond the object's own inputs."""

    part: Any = None
    """That for which it has added a Body."""
    drawing: os.PathLike[str] | None = None
    """The DXF file that its sketches came from."""
    reading: dict[str, Any] = field(default_factory=dict)
    """The keywords that say how that was read."""


class _Inert:
    """Takes any call, attribute or assignment, and does nothing."""

    def __getattr__(self, _: str) -> _Inert:
        return self

    def __getitem__(self, _: int) -> _Inert:
        return self

    def __setattr__(self, *_: Any) -> None:
        return None

    def __call__(self, *_: Any, **__: Any) -> _Inert:
        return self


def record(*lines: str) -> None:
    """The work is done already, but FreeCAD runs all that it records; so the lines run on stand-ins."""
    console = vars(sys.modules["__main__"])
    before = {name: console[name] for name in ("sm", "doc") if name in console}
    try:
        FreeCADGui.doCommand("import FreeCAD, freecad.sheetmetal_wb as sm")
        FreeCADGui.doCommand("doc = FreeCAD.ActiveDocument or FreeCAD.newDocument()")
        before = {"sm": sm, "doc": console["doc"], **before}
        console.update(sm=_Inert(), doc=_Inert())
        for line in lines:
            FreeCADGui.doCommand(line)
    finally:
        console.update(before)


def written(value: Any) -> str:
    if isinstance(value, MacroText):
        return value
    if isinstance(value, tuple) and len(value) == 2:  # FreeCAD takes a link to an element only as a tuple
        return f"({written(value[0])}, {written(value[1])})"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    if is_document(value):
        return DOCUMENT if value is FreeCAD.ActiveDocument else f"FreeCAD.getDocument({value.Name!a})"
    if hasattr(value, "isDerivedFrom"):
        return f"{written(value.Document)}.getObject({value.Name!a})"
    return ascii(os.fspath(value) if isinstance(value, os.PathLike) else value)


def call(function: str, *arguments: Any, **keywords: Any) -> MacroText:
    words = [*map(written, arguments), *(f"{key}={written(value)}" for key, value in keywords.items())]
    return MacroText(f"sm.{function}({', '.join(words)})")


def state_of(obj: DocumentObject) -> dict[str, Any]:
    """All that its panel can change, by property, in the order in which it must be set."""
    values = {name: value for declared in obj.Proxy.inputs for name, value in declared.state_of(obj).items()}
    values.update({name: getattr(obj, name) for name in (*_OF_EACH_PART, "Stock") if hasattr(obj, name)})
    raw = raw_values(obj, obj.Proxy.spec)
    for parameter in _shown_parameters(obj):
        if raw[parameter.keyword] is None:
            values[switch_name(parameter)] = True
        elif not is_set_by_gauge(parameter.keyword, raw):
            values[parameter.name] = raw[parameter.keyword]
    return {
        **values,
        "PartName": _named(obj),
        "ExpressionEngine": dict(obj.ExpressionEngine),
        "Layout": getattr(obj, "Layout", None),
    }


def _shown_parameters(obj: DocumentObject) -> list[Parameter]:
    return [parameter for parameter in parameters_of(obj.Proxy.spec) if not parameter.hidden]


def _named(obj: DocumentObject) -> list[str]:
    """The line that names its part, if its panel has that field."""
    body = part_started_by(obj)
    return [] if body is None else [f"{written(body)}.Label = {written(body.Label)}"]


def record_edit(obj: DocumentObject, before: Mapping[str, Any]) -> None:
    now = state_of(obj)
    changed = {name: value for name, value in now.items() if name not in before or before[name] != value}
    lines = [
        f"{written(obj)}.{name} = {written(value)}"
        for name, value in changed.items()
        if name not in ("PartName", "ExpressionEngine", "Layout")
    ]
    searched = [call("update_nest", obj)] if "Layout" in changed else []
    record(
        *lines,
        *changed.get("PartName", ()),
        *_expressions(obj, before["ExpressionEngine"]),
        *searched,
        "doc.recompute()",
    )


def _expressions(obj: DocumentObject, before: Mapping[str, str]) -> list[str]:
    now = dict(obj.ExpressionEngine)
    changed = (name for name in {**before, **now} if before.get(name) != now.get(name))
    return [f"{written(obj)}.setExpression({name!a}, {now.get(name)!a})" for name in changed]


def record_creation(obj: DocumentObject, origins: Origins) -> None:
    body = body_of(obj)
    lines: list[str] = (
        [call("make_part", origins.part, body.Label)] if body and origins.part is not None else _named(obj)
    )
    if body and is_document(origins.part) and not body.Placement.isIdentity():
        lines.append(f"{written(body)}.Placement.Base = {tuple(body.Placement.Base)}")
    function = "make_" + re.sub("(?<=.)(?=[A-Z])", "_", type(obj.Proxy).__name__).lower()
    # `import_flat` reads values from the drawing, so even one that is the default must be given.
    keywords = _keywords(obj, with_defaults=bool(origins.drawing))
    if origins.drawing:
        lines.append(call("import_flat", body or DOCUMENT, origins.drawing, **origins.reading, **keywords))
    else:
        given = _arguments(obj, origins)
        first, *others, _parameters = inspect.signature(getattr(sm, function)).parameters
        inputs = {name: value for name in others if (value := given.get(name.replace("_", "")))}
        keywords = keywords_with_stock(obj, keywords) if function == "make_nest" else keywords
        lines.append(call(function, given[first], **inputs, **keywords))
    if function in ("make_flat_pattern", "make_nest"):
        lines += [f"{written(obj)}.Placement.Base = {tuple(obj.Placement.Base)}", f"{written(obj)}.FollowsPart = True"]
    record(*lines, *_expressions(obj, {}), "doc.recompute()")


def _keywords(obj: DocumentObject, with_defaults: bool) -> dict[str, Any]:
    """The parameters that its `make_` function must be given."""
    raw, keywords = raw_values(obj, obj.Proxy.spec), {}
    for parameter in _shown_parameters(obj):
        value = raw[parameter.keyword]
        if value in (None, []) or is_set_by_gauge(parameter.keyword, raw):
            continue
        is_default = not parameter.automatic and value == getattr(parameter.default, "value", parameter.default)
        is_own_pitch = parameter.keeps_place and raw["pattern"] != "none"  # a script that leaves it out may get less
        if with_defaults or is_own_pitch or not is_default:
            keywords[parameter.keyword] = value
    return keywords


def _arguments(obj: DocumentObject, origins: Origins) -> dict[str, Any]:
    """All else that a `make_` function may take, by its name in lower case and without underscores."""
    body, source = body_of(obj), source_of(obj)
    given = {"source": source, "parent": body or DOCUMENT}
    if body is not None and origins.part is not None and source is not None:
        given["source"] = body  # the name that FreeCAD gives the first stage in it is not ours to count on
    for declared in obj.Proxy.inputs:
        if declared.applies is None or declared.applies(read_spec(obj, obj.Proxy.spec)):
            given[declared.name.lower()] = declared.argument_of(obj)
    for name in ("Parts", *_OF_EACH_PART):
        if hasattr(obj, name):
            given[name.lower()] = getattr(obj, name)
    sketches = [getattr(obj, link.name) for link in obj.Proxy.inputs if isinstance(link, SketchInput)]
    is_sketch_elsewhere = sketches and sketches[0] is not None and body_of(sketches[0]) is not body
    given["body"] = body if is_sketch_elsewhere else None
    return given
