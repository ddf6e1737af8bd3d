"""Chains of parallel bends and the flats between them, which are what a section square to those bends shows."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...geometry.segment import Move, dot
from ...graphs import breadth_first
from ...sheet.model import Sheet
from ...sheet.pieces import Bend, Panel

_PARALLEL = 1e-4  # the difference between two unit vectors that are one direction
_SAME_PLACE = 0.01  # mm
_DECIMALS = 3  # of mm and radians, to which two chains must agree to be drawn once


class Flat(NamedTuple):
    name: str
    length: float
    area: float = 0.0
    is_measurable: bool = True
    """Not if it ends on a bend in another direction, where there is no edge to measure to."""


class Chain(NamedTuple):
    """There is a flat before each bend and after the last. Its length may be 0."""

    flats: list[Flat]
    bends: list[Bend]

    @property
    def shape(self) -> tuple[tuple[float, ...], ...]:
        """Equal for chains that look alike, from either end."""
        parts: list[tuple[float, ...]] = [(self.flats[0].length,)]
        for bend, flat in zip(self.bends, self.flats[1:], strict=True):
            parts += [(bend.angle, bend.radius), (flat.length,)]
        rounded = tuple(tuple(round(value, _DECIMALS) for value in part) for part in parts)
        return min(rounded, rounded[::-1])


def chains_of(sheet: Sheet) -> list[Chain]:
    """As many as it takes to show each cylindrical bend, in the order of the bends."""
    chains: list[Chain] = []
    shown: set[str] = set()
    for bend in sheet.bends:
        if isinstance(bend, Bend) and bend.region and bend.name not in shown:
            before = _onward(sheet, bend, -bend.across, shown)
            after = _onward(sheet, bend, bend.across, shown)
            chain = Chain([*before.flats[::-1], *after.flats], [*before.bends[::-1], bend, *after.bends])
            chains.append(chain)
            shown.update(link.name for link in chain.bends)
    return chains


def _onward(sheet: Sheet, bend: Bend, heading: complex, shown: Collection[str]) -> Chain:
    """From a bend to the end of the metal. Where it forks, a bend that is not yet shown goes first."""
    chain = Chain([], [])
    while True:
        start = max(_span(bend, heading))
        panels = _panels_after(sheet, bend, heading)
        area = sum(panel.region.area for panel in panels)
        name = panels[0].name if panels else f"after {bend.name}"
        ahead = list(_bends_ahead(sheet, [bend, *panels], heading, start))
        if not ahead:
            length, is_measurable = _last_length(sheet, panels, heading, start)
            chain.flats.append(Flat(name, length, area, is_measurable))
            return chain
        bend = max(ahead, key=lambda other: (other.name not in shown, round(other.region.area, _DECIMALS)))
        chain.flats.append(Flat(name, max(min(_span(bend, heading)) - start, 0.0), area))
        chain.bends.append(bend)


def _span(bend: Bend, heading: complex) -> tuple[float, float]:
    return dot(bend.origin, heading), dot(bend.origin + bend.across * bend.allowance, heading)


def _panels_after(sheet: Sheet, bend: Bend, heading: complex) -> list[Panel]:
    """Those that make up the plane on that side of it."""
    middle = sum(_span(bend, heading)) / 2
    joined = [name for name, joint in sheet.neighbours(bend.name) if dot(joint.line.middle, heading) > middle]

    def panels_among(names: list[str]) -> list[str]:
        return [name for name in names if isinstance(sheet.pieces[name], Panel)]

    names = breadth_first(panels_among(joined), lambda name: panels_among([pair[0] for pair in sheet.neighbours(name)]))
    return [panel for name in names if isinstance(panel := sheet.pieces[name], Panel) and panel.region]


def _bends_ahead(sheet: Sheet, pieces: list[Bend | Panel], heading: complex, start: float) -> Iterator[Bend]:
    """Those that go on in the same direction. One that turns back, such as a lanced tab's, is in another chain."""
    for piece in pieces:
        for name, joint in sheet.neighbours(piece.name):
            bend = sheet.pieces[name]
            if not isinstance(bend, Bend) or not bend.region or abs((bend.across / heading).imag) > _PARALLEL:
                continue
            near, far = sorted(_span(bend, heading))
            is_joined_at_near_end = dot(joint.line.middle, heading) < (near + far) / 2
            if is_joined_at_near_end and near > start - _SAME_PLACE and far > start + _SAME_PLACE:
                yield bend


def _last_length(sheet: Sheet, panels: list[Panel], heading: complex, start: float) -> tuple[float, bool]:
    """To the furthest point of the plane, and whether no metal that is joined to it reaches further."""
    if not panels:
        return 0.0, True
    along_x = Move(heading.conjugate())
    end = max(loop.moved(along_x).bounds[2] for panel in panels for loop in panel.region.outlines)
    joined = {name for panel in panels for name, _ in sheet.neighbours(panel.name)}
    reaches = (loop.moved(along_x).bounds[2] for name in joined for loop in sheet.pieces[name].region.outlines)
    return max(end - start, 0.0), max(reaches, default=end) < end + _SAME_PLACE
