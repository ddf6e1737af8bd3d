"""A scale and a place for each view, so that they fill the page and none touches another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ...geometry.loop import bounds_of
from ...geometry.segment import Bounds, overlap
from .subjects import Annotation, Subject

_REDUCTIONS = (2000, 1000, 500, 200, 100, 75, 50, 40, 30, 25, 20, 15, 10, 7.5, 5, 4, 3, 2.5, 2, 1.5)
_SCALES = (*(1 / reduction for reduction in _REDUCTIONS), 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 10.0)
_LEAST, _MOST = 0.4, 2.0  # of the size that a subject wants
_GAP = 3.0  # mm between views
_ROUND_OFF = 1e-6  # mm

Block = Sequence[Subject]
"""Views that have one scale, and stand one under the other."""

_Annotate = Callable[[Subject, float], Annotation]


class Placed(NamedTuple):
    scale: float
    at: complex
    """The middle of the view, from the lower left corner of the page."""
    annotation: Annotation

    @property
    def bounds(self) -> Bounds:
        return shifted(self.annotation.bounds, self.at)


def shifted(box: Bounds, shift: complex) -> Bounds:
    return box[0] + shift.real, box[1] + shift.imag, box[2] + shift.real, box[3] + shift.imag


def held(subject: Subject, at: complex, scale: float, paper: Bounds) -> Placed:
    """A view that the user has put somewhere. It gets a smaller scale only if it would run off the paper."""
    for smaller in (scale, *(other for other in reversed(_SCALES) if other < scale)):
        half = subject.size * smaller / 2
        if _is_inside(shifted((-half.real, -half.imag, half.real, half.imag), at), paper):
            return Placed(smaller, at, subject.annotation(smaller))
    return Placed(scale, at, subject.annotation(scale))  # it has been parked beside the page


def laid_out(
    blocks: Sequence[Block], area: Bounds, taken: Sequence[Bounds], scales: Mapping[str, float], least: float = _LEAST
) -> dict[str, Placed] | None:
    """By role, or None if they do not fit at `least` of the size that they want. `scales` are the user's choices."""
    annotate = cache(Subject.annotation)
    ladders = [_scales_for(block, scales, least) for block in blocks]
    steps = [0] * len(blocks)

    def packed() -> dict[str, Placed] | None:
        sized = [(block, ladder[step]) for block, ladder, step in zip(blocks, ladders, steps, strict=True)]
        return _packed(sized, area, taken, annotate, True) or _packed(sized, area, taken, annotate, False)

    best = packed()
    growing = [index for index, ladder in enumerate(ladders) if len(ladder) > 1]
    while best is not None and growing:
        index = min(growing, key=lambda index: _fullness(blocks[index], ladders[index][steps[index] + 1]))
        steps[index] += 1
        larger = packed()
        if larger is None:
            steps[index] -= 1
        if larger is None or steps[index] == len(ladders[index]) - 1:
            growing.remove(index)
        best = larger or best
    return best


def _fullness(block: Block, scale: float) -> float:
    """Its size on the page, as a share of what it wants."""
    return max(max(subject.size.real, subject.size.imag) * scale / subject.wanted_size for subject in block)


def _scales_for(block: Block, chosen: Mapping[str, float], least: float) -> list[float]:
    """Rising."""
    for subject in block:
        if subject.role in chosen:
            return [chosen[subject.role]]
    allowed = [scale for scale in _SCALES if _fullness(block, scale) <= _MOST] or [_SCALES[0]]
    return [scale for scale in allowed if _fullness(block, scale) >= least] or allowed[-1:]


def _packed(
    sized: Sequence[tuple[Block, float]], area: Bounds, taken: Sequence[Bounds], annotate: _Annotate, in_rows: bool
) -> dict[str, Placed] | None:
    """Each block in turn goes to the first free corner, from the top left."""
    boxes = list(taken)
    result = {}
    for block, scale in sized:
        stack = _stacked(block, scale, annotate)
        box = bounds_of(placed.bounds for placed in stack)
        for corner in _corners(area, boxes, in_rows):
            shift = corner - complex(box[0], box[3])
            there = shifted(box, shift)
            if _is_inside(there, area) and not any(overlap(there, other, _GAP - _ROUND_OFF) for other in boxes):
                break
        else:
            return None
        boxes.append(there)
        for subject, placed in zip(block, stack, strict=True):
            result[subject.role] = placed._replace(at=placed.at + shift)
    return result


def _stacked(block: Block, scale: float, annotate: _Annotate) -> list[Placed]:
    stack, top = [], 0.0
    for subject in block:
        annotation = annotate(subject, scale)
        stack.append(Placed(scale, 1j * (top - annotation.bounds[3]), annotation))
        top = stack[-1].bounds[1] - _GAP
    return stack


def _corners(area: Bounds, boxes: Sequence[Bounds], in_rows: bool) -> Iterator[complex]:
    lefts = sorted({area[0], *(box[2] + _GAP for box in boxes)})
    tops = sorted({area[3], *(box[1] - _GAP for box in boxes)}, reverse=True)
    if in_rows:
        return (complex(left, top) for top in tops for left in lefts)
    return (complex(left, top) for left in lefts for top in tops)


def _is_inside(box: Bounds, area: Bounds) -> bool:
    margins = (box[0] - area[0], box[1] - area[1], area[2] - box[2], area[3] - box[3])
    return min(margins) > -_ROUND_OFF
