"""The instant packer: bounding boxes, the largest first, each in the leftmost free rectangle that takes it.

It keeps all the largest free rectangles, as in Jylänki, "A thousand ways to pack the bin" (2010).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..geometry.frame import Array
from .envelope import TOUCH
from .filling import fill
from .problem import FilledBin, Packing, PlacedPose, Problem
from .raster import covered

_STRIPS = 48  # in which an obstacle is boxed
_ORDERS: tuple[Callable[[complex], float], ...] = (
    lambda size: size.real * size.imag,
    lambda size: max(size.real, size.imag),
    lambda size: min(size.real, size.imag),
)
_FEW = 500  # parts, for which every order is tried
_FEW_KINDS = 12  # for which rows are tried too
_ENDLESS = 1e9  # mm, for a coil
_ACROSS = 1e-6  # how much a place's height counts beside its length, so that it only breaks ties


def pack_boxes(problem: Problem, before: Sequence[FilledBin] = (), copies: int = 1) -> Packing:
    """The arguments are those of `fill`."""
    orders = _orders_for(problem.missing(before))
    return min((fill(problem, partial(_fullest, problem, order), before, copies) for order in orders), key=problem.cost)


def boxes_in(problem: Problem, index: int, kinds: Counter[int]) -> FilledBin:
    """As many of these parts as one bin takes."""
    return FilledBin(index, _filled(problem, _ORDERS[0], index, kinds))


def _orders_for(waiting: Counter[int]) -> Sequence[Callable[[complex], float]]:
    return _ORDERS if waiting.total() <= _FEW else _ORDERS[:1]


def _fullest(
    problem: Problem, order: Callable[[complex], float], index: int, waiting: Counter[int]
) -> list[PlacedPose]:
    """A few kinds may fill a sheet better in rows than each part by its shortest way."""
    puts = _filled(problem, order, index, waiting)
    if len(waiting) > _FEW_KINDS or any(problem.ranks) or len(puts) == waiting.total():
        return puts
    in_rows = _filled(problem, order, index, waiting, in_rows=True)
    return max(puts, in_rows, key=lambda puts: round(problem.area(puts), 3))


def _filled(
    problem: Problem, order: Callable[[complex], float], index: int, waiting: Counter[int], in_rows: bool = False
) -> list[PlacedPose]:
    room, puts = problem.bins[index], []
    free = np.array([[0.0, 0.0, min(room.size.real, _ENDLESS), room.size.imag]])
    for obstacle in room.obstacles:
        for box in _boxes_round(problem, obstacle):
            free = _without(free, box, 0.0)
    sizes = {kind: np.array([problem.poses[pose].size for pose in problem.choices[kind]]) for kind in waiting}
    least = min(min(size.real.min(), size.imag.min()) for size in sizes.values())
    for kind in sorted(waiting, key=lambda kind: (-problem.ranks[kind], -order(sizes[kind][0]))):
        # A box takes back what its polygon was drawn in by, less a little so that an exact fit still fits.
        size = sizes[kind][:, None] + 2 * TOUCH * (1 + 1j) * 0.999
        # In rows, a part lies the way of which the most fit the stock, for as long as there is room for that.
        counts = (min(room.size.real, _ENDLESS) // size.real) * (room.size.imag // size.imag)
        toll = (counts < counts.max()) * _ENDLESS * in_rows
        for _ in range(waiting[kind]):
            fits = (free[:, 2] - free[:, 0] >= size.real) & (free[:, 3] - free[:, 1] >= size.imag)
            if not fits.any():
                break
            score = np.where(fits, free[:, 0] + size.real + free[:, 1] * _ACROSS + toll, np.inf)
            choice, place = np.unravel_index(score.argmin(), score.shape)
            low, pose = complex(*free[place, :2]), problem.choices[kind][choice]
            high = low + size[choice, 0]
            puts.append(PlacedPose(pose, low + TOUCH * (1 + 1j) - problem.poses[pose].low))
            free = _without(free, (low.real, low.imag, high.real, high.imag), least)
    return puts


def _boxes_round(problem: Problem, obstacle: int) -> list[tuple[float, ...]]:
    pose = problem.poses[obstacle]
    cell, (left, low) = max(pose.size.real, pose.size.imag) / _STRIPS, (pose.low.real, pose.low.imag)
    steps = np.diff(np.pad(covered(pose.envelope, pose.low, cell), ((0, 0), (1, 1))).astype(int))
    runs = zip(*np.nonzero(steps > 0), np.nonzero(steps < 0)[1], strict=True)
    return [(left + x * cell, low + a * cell, left + (x + 1) * cell, low + b * cell) for x, a, b in runs]


def _without(free: Array, box: tuple[float, ...], least: float) -> Array:
    """The largest free rectangles that are left, of those at least so wide."""
    is_hit = (free[:, 0] < box[2]) & (free[:, 1] < box[3]) & (free[:, 2] > box[0]) & (free[:, 3] > box[1])
    pieces = np.repeat(free[is_hit][None], 4, axis=0)
    for side in range(4):
        pieces[side, :, side] = box[side - 2]
    new = pieces.reshape(-1, 4)
    new = new[(new[:, 2:] - new[:, :2]).min(axis=1, initial=np.inf) > max(least, 1e-9)]
    new = np.array(list(dict.fromkeys(map(tuple, new.tolist())))).reshape(-1, 4)
    every = np.vstack([free[~is_hit], new])
    within = ((new[:, None] - every) * (1, 1, -1, -1) >= 0).all(axis=2)
    return np.vstack([free[~is_hit], new[within.sum(axis=1) == 1]])
