"""The flat pattern: the blank to cut, with its bend lines, forms and notes."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

from ..geometry.fitting import rounded_to_circle
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..geometry.tolerances import NOISE
from ..materials.material import ASSUMED_STEEL, Material
from ..messages import Message
from ..parameters import LONGEST
from ..problems import NOWHERE, Code, Notice, Place, SheetMetalError, counted
from .folding import refolded
from .model import Detail, Form, Made, Sheet
from .overlap import overlap_notice, overlaps
from .pieces import Bend, Rolled
from .slits import open_slits
from .stitching import stitch
from .turning import moved_detail, moved_form

_SLANTS = 1800
"""Directions in a quarter turn that are told apart: lines within 0.05° are parallel."""

_SAME_LENGTH = 0.01
"""In mm. Between directions that have as much line as each other, the smaller rectangle decides."""

_IN_LINE = NOISE / 4
"""In mm. Cuts of neighbouring pieces that keep this close to one line or arc are made one."""

_JUST_INSIDE = 1e-4
"""As a share of a bend's width. A line on a region's very boundary is neither in nor out."""

_SEARCH = 1.0
"""In mm: how far from a point of a cut to look for its piece. The point is on that one's edge, so any will do."""


@dataclass(frozen=True)
class BendLine:
    """One bend: `angle` in degrees bent through, inner `radius` and `allowance` in mm."""

    name: str
    angle: float
    up: bool
    radius: float
    allowance: float
    lines: tuple[Segment, ...]
    """Its centre line, where there is metal."""
    tangents: tuple[tuple[Segment, ...], ...] = ()
    """Likewise the line where it starts, and that where it ends."""
    steps: tuple[int, ...] = ()
    """The strokes that make it, once there is a plan."""

    def moved(self, move: Move) -> BendLine:
        lines, *tangents = (tuple(map(move.segment, stretches)) for stretches in (self.lines, *self.tangents))
        return replace(self, up=self.up != move.mirror, lines=lines, tangents=tuple(tangents))

    @property
    def length(self) -> float:
        return sum(line.length for line in self.lines)

    @property
    def direction(self) -> str:
        return "up" if self.up else "down"


@dataclass(frozen=True)
class FlatPattern:
    """Seen from the top, with the corner of its bounds at the origin. Lengths are in mm."""

    thickness: float
    outline: Loop
    holes: tuple[Loop, ...]
    """The pilot holes of collars come last."""
    bends: tuple[BendLine, ...]
    forms: tuple[Form, ...]
    details: tuple[Detail, ...]
    warnings: tuple[Notice, ...]
    move: Move
    """From the sheet's coordinates to these."""
    material: Material = ASSUMED_STEEL
    deviation: float | None = None
    """As the sheet's."""

    def moved(self, move: Move) -> FlatPattern:
        """A mirror shows it from its other side."""
        return replace(
            self,
            outline=self.outline.moved(move),
            holes=tuple(hole.moved(move) for hole in self.holes),
            bends=tuple(bend.moved(move) for bend in self.bends),
            forms=tuple(moved_form(form, move) for form in self.forms),
            details=tuple(moved_detail(detail, move) for detail in self.details),
            move=self.move.then(move),
        )

    @property
    def mass(self) -> float:
        """In kg."""
        return self.material.mass(self.area * self.thickness)

    @property
    def is_for_tools(self) -> bool:
        """Whether it is developed for the radii that a shop's tools make."""
        return any(warning.code is Code.FOR_TOOLS for warning in self.warnings)

    @property
    def pierces(self) -> int:
        return 1 + len(self.holes) + sum(form.by_laser for form in self.forms)

    @cached_property
    def region(self) -> Region:
        return Region((self.outline, *self.holes))

    @property
    def without_pilots(self) -> Region:
        """With only the cuts that the finished part still has."""
        pilots = sum(bool(form.pilot) for form in self.forms)
        return Region((self.outline, *self.holes[: len(self.holes) - pilots]))

    @property
    def area(self) -> float:
        return self.region.area

    @property
    def size(self) -> tuple[float, float]:
        """Length along X and width along Y; the length is the greater."""
        left, low, right, high = self.outline.bounds
        return right - left, high - low

    @property
    def slits(self) -> list[Segment]:
        """The open cuts that forms leave to the laser."""
        return [cut for form in self.forms if form.by_laser for cut in form.cuts]

    @property
    def cut_length(self) -> float:
        return sum(loop.length for loop in self.region.loops) + sum(slit.length for slit in self.slits)


_flats: WeakKeyDictionary[Sheet, FlatPattern] = WeakKeyDictionary()


def flatten(sheet: Sheet) -> FlatPattern:
    """The flat pattern of a sheet. A blank that overlaps itself or falls apart is refused."""
    if sheet not in _flats:
        _flats[sheet] = _flat_of(sheet)
    return _flats[sheet]


def with_deviation(sheet: Sheet, deviation: float) -> Sheet:
    """The sheet with the result of its proof. Its flat pattern stays the very one that was proved."""
    proved = replace(sheet, deviation=deviation)
    if sheet in _flats:
        _flats[proved] = replace(_flats[sheet], deviation=deviation)
    return proved


def _flat_of(sheet: Sheet) -> FlatPattern:
    sheet = refolded(sheet, sheet.unfolded)
    for overlap in overlaps(sheet):
        notice = overlap_notice(sheet, overlap)
        raise SheetMetalError(notice.code, notice.message, notice.place)
    loops = _cut_loops(sheet)
    outline = only_outline(sheet, loops)
    bends = [_bend_line(bend, sheet.tooled.get(bend.name)) for bend in sheet.bends if bend.region]
    pilots = (Loop.circle(form.footprint.loops[0].middle, form.pilot / 2) for form in sheet.forms if form.pilot)
    holes = (*(loop for loop in loops if loop.area <= 0), *(pilot.reversed() for pilot in pilots))
    warnings = (*sheet.notices, *_underside_notices(sheet), *_tooling_notices(sheet))
    flat = FlatPattern(
        sheet.thickness, outline, holes, tuple(bends), sheet.forms, sheet.details, warnings, Move(), sheet.material
    )
    flat = replace(flat, deviation=sheet.deviation).moved(squaring_move(outline, bends))
    if flat.size[0] > LONGEST + NOISE:
        message = Message(
            "The blank is {length:.1f} m long, and at most {most:g} m are unfolded. Check the part's unit.",
            length=flat.size[0] / 1000,
            most=LONGEST / 1000,
        )
        raise SheetMetalError(Code.PART_TOO_LARGE, message)
    return flat


def _tooling_notices(sheet: Sheet) -> Iterator[Notice]:
    if sheet.tooled:
        yield Notice(
            Code.FOR_TOOLS,
            "The blank is developed for the radii that the shop's tools make, with the outside sizes as drawn. "
            "Bend it only with the tools of its set-up sheet.",
        )


def _underside_notices(sheet: Sheet) -> Iterator[Notice]:
    below = [detail for detail in sheet.details if detail.marks and detail.top is False]
    if below:
        yield Notice(
            Code.ETCH_ON_UNDERSIDE,
            Message(
                "Layer ETCH has {marks} for the underside, seen through the sheet. Lay the other side up to etch "
                "there, or mark the blank after turning it over.",
                marks=counted(len(below), "mark"),
            ),
            sheet.place(below[0].piece, below[0].at),
        )


def only_outline(sheet: Sheet, loops: list[Loop]) -> Loop:
    """The one outline among a sheet's cut loops. With more, or none, it is no longer one part."""
    outlines = [loop for loop in loops if loop.area > 0]
    if len(outlines) != 1:
        raise SheetMetalError(
            Code.SHEET_SEVERED,
            Message(
                "The sheet falls into {count} pieces that no metal or bend joins. Leave metal between them, or "
                "make each a part of its own.",
                count=len(outlines),
            ),
            _place_of(sheet, min(outlines, key=lambda loop: loop.area)) if outlines else NOWHERE,
        )
    return outlines[0]


def _place_of(sheet: Sheet, loop: Loop) -> Place:
    point = loop.segments[0].middle
    nearest = min(sheet.pieces.values(), key=lambda piece: piece.region.distance(point, _SEARCH))
    return sheet.place(nearest.name, point)


def _cut_loops(sheet: Sheet) -> list[Loop]:
    loops = []
    for loop in open_slits(sheet, stitch(sheet)):
        if loop.as_circle:
            loops.append(loop)
        elif loop.is_wider_than(sheet.tolerance):
            loops.append(rounded_to_circle(loop.simplified(_IN_LINE)))
    return loops


def _bend_line(bend: Rolled, made: Made | None) -> BendLine:
    shares = (0.5, _JUST_INSIDE, 1 - _JUST_INSIDE)
    centre, start, end = (tuple(bend.region.clip(bend.line(share))) for share in shares)
    angle = math.degrees(abs(bend.angle))
    if made and isinstance(bend, Bend):
        half = bend.across * made.allowance / 2
        start, end = (tuple(map(Move(shift=shift).segment, centre)) for shift in (-half, half))
    radius, allowance = made or (bend.radius, bend.allowance)
    return BendLine(bend.name, angle, bend.angle > 0, radius, allowance, centre, (start, end))


def squaring_move(outline: Loop, bends: list[BendLine]) -> Move:
    """Turn most of the straight outline and the bend lines together parallel to an axis, with the long side on X."""
    edges = sorted((side for side in outline if not side.bulge), key=lambda side: side.length)
    bend_lines = sorted((line for bend in bends for line in bend.lines), key=lambda line: line.length)
    lengths: dict[int, float] = defaultdict(float)
    headings: dict[int, complex] = {}
    for line in (*edges, *bend_lines):  # the last gives the heading: a bend's axis is truer than a cut edge
        slant = round(cmath.phase(line.direction) / (math.pi / 2) * _SLANTS) % _SLANTS
        lengths[slant] += line.length
        headings[slant] = line.direction
    most = max(lengths.values(), default=0.0)
    rivals = [headings[slant] for slant, length in lengths.items() if length >= most - _SAME_LENGTH] or [1 + 0j]
    moves = (_move_along(outline, heading) for heading in rivals)
    _, move = min(moves, key=lambda found: round(found[0], 1))  # rounded, so that of equal areas the first wins
    return move


def _move_along(outline: Loop, heading: complex) -> tuple[float, Move]:
    """The area of the rectangle round an outline that has a side along `heading`, and the move that squares it."""
    # Of the four turns that square it, the least.
    turn = max((heading.conjugate() * 1j**quarter for quarter in range(4)), key=lambda turn: turn.real)
    left, low, right, high = outline.moved(Move(turn)).bounds
    area = (right - left) * (high - low)
    if high - low > right - left + NOISE:
        return area, Move(turn * -1j, complex(-low, right))
    return area, Move(turn, complex(-left, -low))
