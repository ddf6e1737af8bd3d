"""Moving the lines at which a bend starts and ends. The blank stays as it is, and metal changes its piece."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from .model import Joint, Made, Sheet
from .pieces import Bend, Panel, Piece

_NEGLIGIBLE = 0.02  # mm; a line that moves less takes no metal with it
_BEYOND = 1.0  # mm past a bend's own metal, so that a strip's sides do not lie on its edges


def rezoned(sheet: Sheet, name: str, made: Made, shift: float = 0.0) -> Sheet:
    """The bend has this radius and width, about its centre line or one so many mm further across."""
    bend = sheet.pieces[name]
    assert isinstance(bend, Bend)
    growth = (made.allowance - bend.allowance) / 2
    if growth + abs(shift) > _NEGLIGIBLE:
        sheet = _widened(sheet, bend, {side: growth + side * shift for side in (1, -1)})
    elif growth < -_NEGLIGIBLE:
        sheet = _narrowed(sheet, bend, -growth)
    origin = bend.origin + (shift - growth) * bend.across
    region = sheet.pieces[name].region
    changed = replace(bend, region=region, origin=origin, radius=made.radius, allowance=made.allowance)
    return sheet.with_pieces([changed])


def faceted(sheet: Sheet, name: str, count: int, made: Made) -> tuple[Sheet, list[Bend]]:
    """The bend as so many small ones, evenly spaced with flats between. Also gives them, from its start to its end."""
    bend = sheet.pieces[name]
    assert isinstance(bend, Bend)
    pitch = bend.allowance / count
    starts = [(index + 0.5) * pitch - made.allowance / 2 for index in range(count)]
    lines = [0.0, *(line for start in starts for line in (start, start + made.allowance)), bend.allowance]
    pieces: list[Piece] = []
    for index, (first, last) in enumerate(pairwise(lines)):
        own, region = f"{name}/{index}", bend.region.common(_strip(bend, first, last))
        origin = bend.origin + first * bend.across
        pieces.append(
            Bend(own, region, origin, bend.across, bend.angle / count, *made) if index % 2 else Panel(own, region)
        )
    return _in_place_of(sheet, bend, pieces, lines[1:-1]), [piece for piece in pieces if isinstance(piece, Bend)]


def _widened(sheet: Sheet, bend: Bend, growths: Mapping[int, float]) -> Sheet:
    """At its end, which is side 1, and at its start."""
    region, joints = bend.region, []
    for joint in sheet.joints:
        if bend.name not in (joint.parent, joint.child):
            joints.append(joint)
            continue
        other = sheet.pieces[joint.child if joint.parent == bend.name else joint.parent]
        side = 1 if bend.share_at(joint.line.middle) > 0.5 else -1
        growth = growths[side]
        if isinstance(other, Panel) and growth > _NEGLIGIBLE:
            strips = _strips_beside(bend, side, growth)
            region = region.union(other.region.common(strips))
            sheet = sheet.with_region(other.name, other.region.minus(strips))
        joints.append(replace(joint, line=Move(shift=side * growth * bend.across).segment(joint.line)))
    return replace(sheet.with_region(bend.name, region), joints=tuple(joints))


def _narrowed(sheet: Sheet, bend: Bend, loss: float) -> Sheet:
    lines = (0.0, loss, bend.allowance - loss, bend.allowance)
    first, middle, last = (bend.region.common(_strip(bend, *pair)) for pair in pairwise(lines))
    rims = Panel(f"{bend.name}/start", first), Panel(f"{bend.name}/end", last)
    sheet = _in_place_of(sheet, bend, [rims[0], replace(bend, region=middle), rims[1]], lines[1:-1])
    for rim in rims:
        sheet = _merged(sheet, rim, bend.name)
    return sheet


def _merged(sheet: Sheet, rim: Panel, bend: str) -> Sheet:
    """A rim becomes part of the panel beside it, if there is just one."""
    others = {name for name, _ in sheet.neighbours(rim.name)} - {bend}
    panel = sheet.pieces[others.pop()] if len(others) == 1 else None
    if not isinstance(panel, Panel) or rim.name == next(iter(sheet.pieces)):
        return sheet
    renamed = {rim.name: panel.name}
    joints = (
        Joint(renamed.get(joint.parent, joint.parent), renamed.get(joint.child, joint.child), joint.line)
        for joint in sheet.joints
    )
    pieces = {name: piece for name, piece in sheet.pieces.items() if name != rim.name}
    pieces[panel.name] = replace(panel, region=panel.region.union(rim.region))
    return replace(sheet, pieces=pieces, joints=tuple(joint for joint in joints if joint.parent != joint.child))


def _in_place_of(sheet: Sheet, bend: Bend, row: Sequence[Piece], lines: Sequence[float]) -> Sheet:
    """The pieces of a row meet so many mm from the bend's start."""
    joints = []
    for joint in sheet.joints:
        is_at_end = bend.share_at(joint.line.middle) > 0.5
        renamed = {bend.name: row[-1 if is_at_end else 0].name}
        joints.append(Joint(renamed.get(joint.parent, joint.parent), renamed.get(joint.child, joint.child), joint.line))
    for (first, second), line in zip(pairwise(row), lines, strict=True):
        joints.append(Joint(first.name, second.name, bend.line(line / bend.allowance)))
    pieces = (piece for old in sheet.pieces.values() for piece in (row if old.name == bend.name else [old]))
    return replace(sheet, pieces={piece.name: piece for piece in pieces}, joints=tuple(joints))


def _strip(bend: Bend, first: float, last: float) -> Region:
    """All along the bend, between two distances from its start."""
    first -= _BEYOND * (first == 0)
    last += _BEYOND * (last == bend.allowance)
    return Region.of(_swept(bend.line(first / bend.allowance), (last - first) * bend.across))


def _strips_beside(bend: Bend, side: int, width: float) -> Region:
    """Wherever the bend's metal reaches its start or its end."""
    inset = min(_NEGLIGIBLE / 2, bend.allowance / 4)
    share = 0.5 + side * (0.5 - inset / bend.allowance)
    reach = side * (width + inset) * bend.across
    return Region(tuple(_swept(line, reach) for line in bend.region.clip(bend.line(share))))


def _swept(line: Segment, reach: complex) -> Loop:
    return Loop.polygon([line.start, line.end, line.end + reach, line.start + reach]).counter_clockwise()
