"""Where a sheet's walls and sections lie on a flat pattern, which may have been developed with other radii."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..geometry.region import Points, Region
from ..geometry.segment import Move, Segment, cross, dot
from ..sheet.flat import BendLine, FlatPattern, flatten
from ..sheet.model import Sheet
from ..sheet.pieces import Bend, Panel
from .section_measures import setback
from .sections import Section

_IN_LINE = 0.5  # mm to the side, within which two cuts are marked by one line


class FromBend(NamedTuple):
    """How far a point of the finished part is from the outside of a bend, as a wall's length is measured."""

    bend: str
    distance: float


class BlankPlaces:
    def __init__(self, sheet: Sheet, flat: FlatPattern) -> None:
        self._sheet, self._own = sheet, flatten(sheet)
        self._own_bends = {bend.name: bend for bend in self._own.bends if bend.lines}
        self._bends = {bend.name: bend for bend in flat.bends if bend.lines and bend.name in self._own_bends}

    def marks(self, section: Section) -> list[Segment]:
        """The lines along which a section cuts the blank, the longest first. Each crosses a bend."""
        runs: list[list[Segment]] = []
        for cut in sorted(section.cuts, key=lambda cut: not cut.turn):
            line = self._move(cut.piece).segment(cut.line)
            run = next((run for run in runs if _continues(run[0], line)), None)
            if run is not None:
                run.append(line)
            elif cut.turn:
                runs.append([line])
        return sorted(map(_spanning, runs), key=lambda line: -line.length)

    def from_bends(self, points: Points) -> list[FromBend | None]:
        """For each point of the flat pattern, by the nearest bend of its own panel; None if it is on no such panel."""
        found: list[FromBend | None] = [None] * len(points)
        for panel in self._sheet.panels if len(points) else ():
            bends = [bend for bend in self._bends_of(panel.name) if isinstance(self._sheet.pieces[bend.name], Bend)]
            if not bends or not panel.region:
                continue
            outlines = Region(panel.region.outlines).moved(self._move(panel.name))
            for index in np.flatnonzero(outlines.contains_each(points)).tolist():
                point = complex(points[index])
                bend = min(bends, key=lambda bend: min(line.distance(point) for line in bend.lines))
                line = bend.lines[0]
                outward = -self._toward(panel.name, bend.name, line)
                found[index] = FromBend(bend.name, abs(dot(line.start - point, outward) + self._overhang(bend)))
        return found

    def _bends_of(self, piece: str) -> Iterator[BendLine]:
        return (self._bends[name] for name, _ in self._sheet.neighbours(piece) if name in self._bends)

    def _overhang(self, bend: BendLine) -> float:
        """How far a wall's outside length reaches past the bend's centre line."""
        return setback(math.radians(bend.angle), bend.radius, self._sheet.thickness) - bend.allowance / 2

    def _toward(self, panel: str, bend: str, line: Segment) -> complex:
        """The direction from a bend's centre `line` on either flat pattern to one of its panels."""
        joint = next(joint for name, joint in self._sheet.neighbours(panel) if name == bend)
        own = self._own_bends[bend].lines[0]
        side = cross(own.direction, self._own.move.point(joint.line.middle) - own.start)
        return line.direction * math.copysign(1, side) * 1j

    def _move(self, piece: str) -> Move:
        """From the sheet's coordinates. A panel keeps its distance from the outside of its bend."""
        is_panel = isinstance(self._sheet.pieces[piece], Panel)
        bend = next(self._bends_of(piece), None) if is_panel else self._bends.get(piece)
        if bend is None:
            return self._own.move
        own = self._own_bends[bend.name]
        laying = Move.laying(_spanning(list(own.lines)), _spanning(list(bend.lines)))
        shift = 0j
        if is_panel:
            shift = self._toward(piece, bend.name, bend.lines[0]) * (self._overhang(own) - self._overhang(bend))
        return self._own.move.then(laying).then(Move(shift=shift))


def _continues(first: Segment, other: Segment) -> bool:
    is_in_line = all(abs(cross(first.direction, end - first.start)) < _IN_LINE for end in (other.start, other.end))
    return is_in_line and dot(first.direction, other.direction) > 0


def _spanning(lines: list[Segment]) -> Segment:
    """One line over several that are in line."""
    ends = sorted((end for line in lines for end in line[:2]), key=lambda end: dot(end, lines[0].direction))
    return Segment(ends[0], ends[-1])
