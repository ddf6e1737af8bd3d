"""A press brake and its tools from an INI file."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from ... import parameters as declare
from ...geometry.loop import Loop
from ...messages import Message
from ...parameters import Spec
from ...sequencing.brake import (
    USUAL_LOAD,
    Brake,
    BrakeTool,
    Horns,
    Machine,
    OffsetTool,
    block,
    round_nose_outline,
    vee_outline,
)
from ..dxf.reading import read_dxf
from ..files.cells import bad_file, quantity
from ..files.settings import read_sections, spec_from_section

_MOST_SEGMENTS = 60
_USUAL_LAND = 8.0  # mm
_LARGEST_NOSE = 500.0  # mm


@dataclass(frozen=True, kw_only=True)
class _ToolSpec(Spec):
    outline: str = declare.text("Corners as `y z; y z; …`, or a DXF file beside this one")
    angle: float = declare.angle(85, "Between the flanks", 1, 179)
    opening: float = declare.length(0, "Of a die's V", least=0)
    width: float = declare.length(0, "Of a die or the hemming tool, or of each land of an offset tool", least=0)
    height: float = declare.length(60, "Of a die, a round punch, or each half of a hemming or offset tool")
    segments: tuple[float, ...] = declare.series((), "Lengths in stock, each as often as it is", 10, 1e4)
    radius: float = declare.length(0, "Of a punch's nose, or that which a die makes", least=0)
    load: float = declare.number(USUAL_LOAD, "The most that it may carry, in kN/m", 10, 1e5)
    horns: float = declare.length(0, "Length of each of a punch's two horn segments", least=0)
    horn_reach: float = declare.length(25, "By how much a horn's toe stands out")
    horn_height: float = declare.length(25, "Of a horn's toe")
    least_step: float = declare.length(0, "To which an offset tool can be set", least=0)
    most_step: float = declare.length(0, "To which an offset tool can be set", least=0)


def read_brake(path: Path) -> Brake:
    sections = {" ".join(name.split()): values for name, values in read_sections(path).items()}
    machine = next((sections.pop(name) for name in list(sections) if name.lower() == "machine"), {})
    usual = {key: machine.pop(key) for key in ("segments",) if key in machine}
    tools: dict[str, list[BrakeTool]] = {"punch": [], "die": [], "hem": []}
    offsets = []
    for title, values in sections.items():
        kind, where = title.partition(" ")[0].lower(), f"{path.name}, [{title}]"
        if kind not in (*tools, "offset"):
            raise bad_file(where, "is no known section. Start its name with punch, die, hem or offset.")
        spec = spec_from_section(_ToolSpec, {**usual, **values}, where)
        if not 0 < len(spec.segments) <= _MOST_SEGMENTS:
            raise bad_file(
                where,
                Message(
                    "needs 1 to {most_segments} segments. List their lengths there, or under [machine].",
                    most_segments=_MOST_SEGMENTS,
                ),
            )
        if kind == "offset":
            offsets.append(_offset_tool(title, spec, where))
        elif kind == "hem":
            tools[kind] += _jaws(title, spec)
        else:
            tools[kind].append((_punch if kind == "punch" else _die)(title, spec, path.parent, where))
    if not (tools["punch"] and tools["die"]):
        raise bad_file(path.name, "needs a [punch NAME] and a [die NAME]. Add them.")
    jaws = (tools["hem"][0], tools["hem"][1]) if tools["hem"] else None
    limits = spec_from_section(Machine, machine, path.name)
    return Brake(path.stem, limits, tuple(tools["punch"]), tuple(tools["die"]), jaws, tuple(offsets))


def _jaws(name: str, spec: _ToolSpec) -> list[BrakeTool]:
    front, back = -(spec.width or 20), 3.0  # the jaws reach a little past the hem's back
    jaws = (block(name, complex(front, low), complex(back, low + spec.height)) for low in (0, -spec.height))
    return [replace(jaw, segments=spec.segments, load=spec.load) for jaw in jaws]


def _offset_tool(name: str, spec: _ToolSpec, where: str) -> OffsetTool:
    if not spec.most_step or not spec.least_step <= spec.most_step < spec.height:
        raise bad_file(where, "needs a most_step from its least_step up to its height. Give the steps that it makes.")
    land = spec.width or _USUAL_LAND
    return OffsetTool(name, spec.least_step, spec.most_step, land, spec.height, spec.segments, spec.load)


def _punch(name: str, spec: _ToolSpec, folder: Path, where: str) -> BrakeTool:
    if spec.radius and not spec.outline:
        if spec.radius > min(spec.height / 2, _LARGEST_NOSE):
            raise bad_file(where, "has a nose that is larger than the punch. Give it more height, or an outline.")
        outline = round_nose_outline(spec.radius, spec.height)
    else:
        corners = _corners(spec.outline, folder, where)
        low = min(point.imag for point in corners)
        tip = [point.real for point in corners if point.imag < low + 1e-6]
        outline = tuple(point - complex((min(tip) + max(tip)) / 2, low) for point in corners)
    if 0 < spec.horns <= spec.horn_reach:
        raise bad_file(where, "has horns that are no longer than their toes. Give the whole length of each.")
    horns = Horns(spec.horns, spec.horn_reach, spec.horn_height) if spec.horns else None
    return BrakeTool(name, outline, spec.segments, spec.angle, radius=spec.radius, load=spec.load, horns=horns)


def _die(name: str, spec: _ToolSpec, folder: Path, where: str) -> BrakeTool:
    if not spec.opening:
        raise bad_file(where, "has no opening. Give the width of its V.")
    if spec.outline:
        corners = _corners(spec.outline, folder, where)
        left, _, right, top = Loop.polygon(corners).bounds
        outline = tuple(point - complex((left + right) / 2, top) for point in corners)
    else:
        outline = vee_outline(spec.opening, spec.angle, spec.width or spec.opening * 1.25 + 3, spec.height)
        if outline[3].imag <= -spec.height or outline[1].real <= outline[2].real:
            raise bad_file(where, "has a V that is deeper or wider than the die. Give it more height or width.")
    return BrakeTool(name, outline, spec.segments, spec.angle, spec.opening, spec.radius, spec.load)


def _corners(text: str, folder: Path, where: str) -> list[complex]:
    if text.lower().endswith(".dxf"):
        return [
            complex(round(p.real, 6), round(p.imag, 6)) for p in read_dxf(folder / text).region.outlines[0].points(0.02)
        ]
    pairs = [[quantity(word) for word in pair.split()] for pair in text.split(";") if pair.strip()]
    corners = [complex(pair[0][0], pair[1][0]) for pair in pairs if len(pair) == 2 and pair[0] and pair[1]]
    if len(corners) != len(pairs) or len(set(corners)) < 3 or abs(Loop.polygon(corners).area) < 1:
        raise bad_file(where, "has no outline. Give its corners as `y z; y z; …`, or the name of a DXF file.")
    return corners
