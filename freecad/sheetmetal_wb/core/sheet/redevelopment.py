"""The same folded part under another bend rule: each bend is stretched on the blank, and what follows it slides."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from ..geometry.fitting import fit_path
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..geometry.tolerances import EXACT, HAIRLINE, SAMPLING
from ..materials.bend_rule import BendRule
from ..messages import Message
from ..problems import Code, SheetMetalError
from .folding import refolded
from .model import Detail, Form, Insert, Joint, Sheet
from .pieces import Bend, Cone, Panel, Piece, Rolled
from .rule_warnings import RULE_WARNINGS, with_rule_warnings
from .turning import moved_insert, moved_piece

_CHORD = 0.25
"""In mm: a line on a cone turns into a curve, which is sampled this finely before arcs are fitted to it."""

_LEAST_CHORDS = 4  # so that even a short curve has points between its ends for an arc to be tried on
_NO_GROWTH = EXACT / 1000  # mm: an allowance that changes by less has only been worked out another way
_CLOSES = HAIRLINE / 2  # mm: two ways round the sheet that end further apart would tear the blank
_SLIVER = HAIRLINE / 10  # mm: a footprint that reaches less far onto a bend only borders it


@dataclass(frozen=True)
class _Stretch:
    """Takes the points of one piece from the old blank to the new. `strain` is None on a panel, which only slides."""

    shift: complex
    strain: Callable[[complex], complex] | None = None
    """How far a point moves besides the shift."""

    def point(self, point: complex) -> complex:
        return point + self.shift + (self.strain(point) if self.strain else 0)

    def path(self, segment: Segment) -> list[Segment]:
        start, end = self.point(segment.start), self.point(segment.end)
        if self.strain is None:
            return [segment._replace(start=start, end=end)]
        image = Segment(start, end, 0.0, segment.name)
        stays_straight = all(abs(self.point(segment.point(at)) - image.point(at)) < EXACT for at in (0.1, 0.5, 0.9))
        if stays_straight:
            return [image]
        count = max(len(segment.points(SAMPLING / 2)), round(segment.length / _CHORD), _LEAST_CHORDS)
        inner = [self.point(segment.point(step / count)) for step in range(1, count)]
        return fit_path([start, *inner, end], segment.name)

    def paths(self, segments: tuple[Segment, ...]) -> tuple[Segment, ...]:
        return tuple(image for segment in segments for image in self.path(segment))

    def region(self, region: Region) -> Region:
        if self.strain is None and not self.shift:
            return region
        return Region(tuple(Loop(self.paths(loop.segments)) for loop in region.loops))


@lru_cache(maxsize=8)
def redeveloped(sheet: Sheet, rule: BendRule) -> Sheet:
    """The sheet with every bend developed by `rule`. Its solid and its names stay as they are."""
    sheet = refolded(sheet, sheet.unfolded)
    bends = (bend for bend in sheet.bends if isinstance(bend, Bend))
    allowances = {bend.name: rule.allowance(sheet.thickness, bend.radius, bend.angle) for bend in bends}
    notices = tuple(notice for notice in sheet.notices if notice.code not in RULE_WARNINGS)
    developed = replace(with_allowances(sheet, allowances, rule), rule=rule, notices=notices, tooled={})
    return with_rule_warnings(developed, rule, developed.bends)


def with_allowances(sheet: Sheet, allowances: Mapping[str, float], for_cones: BendRule | None = None) -> Sheet:
    """Bends that are not named keep theirs, and so do cones unless there is a rule for them."""
    pieces, stretches = _laid_out(sheet, allowances, for_cones)
    return replace(
        sheet,
        pieces={name: pieces[name] for name in sheet.pieces},
        joints=tuple(_moved_joint(sheet, joint, stretches) for joint in sheet.joints),
        forms=tuple(_moved_form(sheet, form, stretches) for form in sheet.forms),
        details=tuple(_moved_detail(sheet, detail, stretches) for detail in sheet.details),
        inserts=tuple(_moved_insert(insert, stretches[insert.piece]) for insert in sheet.inserts),
    )


def _laid_out(
    sheet: Sheet, allowances: Mapping[str, float], for_cones: BendRule | None
) -> tuple[dict[str, Piece], dict[str, _Stretch]]:
    """Each piece is laid against its parent, in the order in which the sheet folds."""
    pieces: dict[str, Piece] = {}
    stretches: dict[str, _Stretch] = {}
    for name in sheet.frames:
        shift = 0j
        for joint in sheet.joints:
            if joint.child == name and joint.parent in stretches:
                shift = stretches[joint.parent].point(joint.line.middle) - joint.line.middle
                break
        piece = sheet.pieces[name]
        if isinstance(piece, Bend):
            pieces[name], stretches[name] = _stretched_bend(piece, shift, allowances.get(name, piece.allowance))
        elif isinstance(piece, Cone) and for_cones:
            pieces[name], stretches[name] = _stretched_cone(piece, shift, for_cones, sheet.thickness)
        else:
            pieces[name] = moved_piece(piece, Move(shift=shift), sheet.thickness)
            stretches[name] = _Stretch(shift)
    return pieces, stretches


def _share(bend: Rolled, point: complex) -> float:
    """Held between 0 and 1, so that what lies beyond the bend slides with the panel there."""
    return min(max(bend.share_at(point), 0.0), 1.0)


def _stretched_bend(bend: Bend, shift: complex, allowance: float) -> tuple[Bend, _Stretch]:
    growth = (allowance - bend.allowance) * bend.across
    stretch = _Stretch(shift, (lambda point: growth * _share(bend, point)) if abs(growth) > _NO_GROWTH else None)
    return replace(bend, region=stretch.region(bend.region), origin=bend.origin + shift, allowance=allowance), stretch


def _stretched_cone(cone: Cone, shift: complex, rule: BendRule, thickness: float) -> tuple[Cone, _Stretch]:
    """A cone fans out by the same angle under any rule. A neutral layer farther out has its apex farther away."""
    depth = rule.allowance(thickness, cone.radius, cone.angle) / abs(cone.angle) - cone.radius
    old_depth = thickness - cone.neutral if cone.angle > 0 else cone.neutral
    sine = abs(cone.fan / cone.angle)
    reach = (depth - old_depth) * (1 - sine * sine) ** 0.5 / sine

    def strain(point: complex) -> complex:
        return reach * cone.first * (cmath.rect(1, cone.fan * _share(cone, point)) - 1)

    stretch = _Stretch(shift, strain)
    neutral = thickness - depth if cone.angle > 0 else depth
    apex = cone.apex + shift - reach * cone.first
    return replace(cone, region=stretch.region(cone.region), apex=apex, neutral=neutral), stretch


def _moved_joint(sheet: Sheet, joint: Joint, stretches: dict[str, _Stretch]) -> Joint:
    middle = joint.line.middle
    here, there = (stretches[name].point(middle) for name in (joint.parent, joint.child))
    if abs(here - there) > _CLOSES:
        raise SheetMetalError(
            Code.NOT_DEVELOPABLE,
            Message(
                "Two ways round the sheet meet at one bend, and under this rule they differ by {here:.2f} mm in "
                "the blank. Cut one of them open, or keep the rule that the part was modelled with.",
                here=abs(here - there),
            ),
            sheet.place(joint.parent, middle),
        )
    return replace(joint, line=Move(shift=here - middle).segment(joint.line))


def _stretch_under(sheet: Sheet, piece: str, footprint: Region, stretches: dict[str, _Stretch]) -> _Stretch:
    """That of the piece or, if the footprint runs on over a bend beside it, that of the bend."""
    if footprint and isinstance(sheet.pieces[piece], Panel):
        for name, _ in sheet.neighbours(piece):
            if stretches[name].strain and sheet.pieces[name].region.common(footprint, _SLIVER):
                return stretches[name]
    return stretches[piece]


def _moved_form(sheet: Sheet, form: Form, stretches: dict[str, _Stretch]) -> Form:
    stretch = _stretch_under(sheet, form.piece, form.footprint, stretches)
    footprint = stretch.region(form.footprint)
    return replace(form, footprint=footprint, cuts=stretch.paths(form.cuts), hinges=stretch.paths(form.hinges))


def _moved_insert(insert: Insert, stretch: _Stretch) -> Insert:
    """The footprint of a gusset is stretched with its bend."""
    moved = moved_insert(insert, Move(shift=stretch.shift))
    return replace(moved, footprint=stretch.region(insert.footprint)) if stretch.strain else moved


def _moved_detail(sheet: Sheet, detail: Detail, stretches: dict[str, _Stretch]) -> Detail:
    stretch = _stretch_under(sheet, detail.piece, detail.footprint, stretches)
    marks, footprint = stretch.region(detail.marks), stretch.region(detail.footprint)
    return replace(detail, at=stretch.point(detail.at), marks=marks, footprint=footprint)
