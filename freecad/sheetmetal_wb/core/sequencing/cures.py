"""The least change of one leg with which a blocked stroke can be made."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, cross, dot
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Panel
from ..sheet.turning import moved_piece
from .search import BlockedStroke, PlannedStroke, Planner
from .ways import Obstacle, Way

_FINE = 0.5  # mm, to which a change is found
_FIRST_TRY = 4.0  # mm
_SHORTEST_LEG = 3  # thicknesses of flat metal that stay
_MOST_LONGER = 256.0  # mm
_MOST_LEGS = 3  # that are tried
_PARALLEL = 0.01  # the sine of an angle
_FAR = 1e4  # mm
_DEFLECTION = 0.1  # mm between an outline and the points that stand for it


class Cure(NamedTuple):
    """The leg after the bend `start` gets `change` mm longer. `ends` are the bends at its far end."""

    start: str
    ends: tuple[str, ...]
    change: float
    way: Way


class _Leg(NamedTuple):
    panel: str
    start: str
    origin: complex
    outward: complex
    length: float
    ends: tuple[str, ...]


def cures(planner: Planner, stuck: BlockedStroke) -> list[Cure]:
    """One that shortens a leg and one that lengthens one, the lesser first. Each has been tried."""
    found: list[Cure] = []
    for sign in (-1, 1):
        tried = (_cure(planner, stuck, leg, sign) for leg in islice(_legs(planner, stuck), _MOST_LEGS))
        found += islice(filter(None, tried), 1)
    return sorted(found, key=lambda cure: abs(cure.change))


def _legs(planner: Planner, stuck: BlockedStroke) -> Iterator[_Leg]:
    """From the pieces in the way, back to the stroke."""
    sheet, stance, seen = planner.sheet, planner.stances[stuck.stroke], set[str]()
    for name in stuck.obstacle.pieces:
        while name not in seen and name not in stance.own:
            seen.add(name)
            panel, start = sheet.pieces.get(name), sheet.pieces[stance.links[name].parent]
            if isinstance(panel, Panel) and panel.region and isinstance(start, Bend):
                line = dict(sheet.neighbours(name))[start.name].line
                outward = start.across * (1 if start.share_at(line.middle) > 0.5 else -1)
                corners = (point for loop in panel.region.outlines for point in loop.points(_DEFLECTION))
                length = max(dot(point - line.middle, outward) for point in corners)
                ends = tuple(
                    other
                    for other, joint in sheet.neighbours(name)
                    if abs(cross(joint.line.direction, line.direction)) < _PARALLEL
                    and dot(joint.line.middle - line.middle, outward) > length / 2
                )
                yield _Leg(name, start.name, line.middle, outward, length, ends)
            name = start.name


def _cure(planner: Planner, stuck: BlockedStroke, leg: _Leg, sign: int) -> Cure | None:
    most = leg.length - _SHORTEST_LEG * planner.sheet.thickness if sign < 0 else _MOST_LONGER * bool(leg.ends)
    fails, works, way = 0.0, 0.0, None
    trial = min(_FIRST_TRY, most)
    while way is None and fails < most:  # step by step, since too much can be as bad as too little
        way = _way_with(planner, stuck, leg, sign * trial)
        fails, works, trial = (fails, trial, trial) if way else (trial, works, min(4 * trial, most))
    while way and works - fails > _FINE:
        trial = round((fails + works) / 2 / _FINE) * _FINE
        if trial in (fails, works):
            break
        better = _way_with(planner, stuck, leg, sign * trial)
        fails, works, way = (fails, trial, better) if better else (trial, works, way)
    return way and Cure(leg.start, leg.ends, sign * works, way)


def _way_with(planner: Planner, stuck: BlockedStroke, leg: _Leg, change: float) -> Way | None:
    changed = planner.with_sheet(_resized(planner, stuck, leg, change))
    while not isinstance(found := changed.ways(stuck.stroke, stuck.made), Obstacle):
        if changed.passes([PlannedStroke(stuck.stroke, stuck.made, found[0])]):
            return found[0]
    return None


def _resized(planner: Planner, stuck: BlockedStroke, leg: _Leg, change: float) -> Sheet:
    """Only for planning: what follows the leg moves, and a longer one has a gap."""
    sheet, links = planner.sheet, planner.stances[stuck.stroke].links
    moved, cut = set(leg.ends), {leg.panel}
    for name in (name for name in links if name in sheet.pieces and name not in moved):  # the nearest come first
        for group in (moved, cut):
            if links[name].parent in group:
                group.add(name)
    move, end = Move(shift=change * leg.outward), leg.origin + (leg.length + change) * leg.outward
    beyond = Region.of(Loop.rectangle(-_FAR * 1j, _FAR + _FAR * 1j)).moved(Move(leg.outward, end))
    sheet = sheet.with_pieces(moved_piece(sheet.pieces[name], move, sheet.thickness) for name in moved)
    for name in cut if change < 0 else ():
        sheet = sheet.with_region(name, sheet.pieces[name].region.minus(beyond))
    joints = (
        replace(joint, line=move.segment(joint.line)) if {joint.parent, joint.child} & moved else joint
        for joint in sheet.joints
    )
    return replace(sheet, joints=tuple(joints))
