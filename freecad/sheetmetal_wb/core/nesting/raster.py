"""The first true-shape layout: each part in turn at the leftmost place where its cells are free."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from .envelope import Envelope
from .filling import fill
from .no_fit import forbidden
from .problem import FilledBin, Packing, PlacedPose, Problem

Cells = NDArray[np.bool_]

ROUGH = 160
"""Cells across the stock, for a quick layout."""

_CELL = Envelope(np.array([0, 1, 1 + 1j, 1j]))
_MOST_POSES = 8  # tried for a part


class PackingTimeout(Exception):
    """The search was asked to stop."""


def covered(shape: Envelope, origin: complex, cell: float, size: tuple[int, int] | None = None) -> Cells:
    """The cells from `origin` on that a polygon reaches into."""
    outline, *holes = ((loop - origin) / cell for loop in shape.loops)
    size = size or (math.ceil(outline.real.max()), math.ceil(outline.imag.max()))
    return forbidden(Envelope(outline, tuple(holes)), _CELL, 0j, size)


def pack_shapes(
    problem: Problem, across: int, should_stop: Callable[[], bool], before: Sequence[FilledBin] = ()
) -> Packing:
    """With so many cells `across` the widest stock."""
    return fill(problem, _Filler(problem, max(room.size.imag for room in problem.bins) / across, should_stop), before)


class _Filler:
    def __init__(self, problem: Problem, cell: float, should_stop: Callable[[], bool]) -> None:
        self.problem, self.cell, self.should_stop = problem, cell, should_stop
        self.masks: dict[int, Cells] = {}
        self.choices = [poses[:_MOST_POSES] for poses in problem.choices]

    def _corner(self, pose: int) -> complex:
        return self.problem.poses[pose].low - 1e-5 * (1 + 1j)

    def __call__(self, index: int, waiting: Counter[int]) -> list[PlacedPose]:
        problem, room = self.problem, self.problem.bins[index]
        puts: list[PlacedPose] = []
        for pose in (pose for kind in waiting for pose in self.choices[kind] if pose not in self.masks):
            if self.should_stop():
                raise PackingTimeout
            self.masks[pose] = covered(problem.poses[pose].envelope, self._corner(pose), self.cell)
        longest = {kind: max(len(self.masks[pose]) for pose in self.choices[kind]) for kind in waiting}
        obstacles = [problem.poses[obstacle] for obstacle in room.obstacles]
        ends = [(obstacle.low + obstacle.size).real / self.cell for obstacle in obstacles]
        enough = sum(longest[kind] * count for kind, count in waiting.items()) + max(ends, default=0) + 1
        size = (int(min(room.size.real / self.cell + 1e-9, enough)), int(room.size.imag / self.cell + 1e-9))
        if min(size) <= 0:
            return puts
        taken = np.zeros(size, bool)
        for obstacle in room.obstacles:
            taken |= covered(problem.poses[obstacle].envelope, 0j, self.cell, size)
        for kind in sorted(waiting, key=lambda kind: (problem.ranks[kind], self._box_area(kind)), reverse=True):
            start, left = 0, waiting[kind]
            while left and start < len(taken):
                # One stretch of the stock at a time, since a transform of a whole coil would be slow.
                reach = max(3 * longest[kind], 2 * taken.shape[1])
                found = self._fill_window(taken[start : start + reach], kind, left)
                puts += [put._replace(at=put.at + start * self.cell) for put in found]
                left -= len(found)
                start = start + reach - longest[kind] if start + reach < len(taken) else len(taken)
        return puts

    def _box_area(self, kind: int) -> float:
        size = self.problem.poses[self.choices[kind][0]].size
        return size.real * size.imag

    def _fill_window(self, taken: Cells, kind: int, most: int) -> list[PlacedPose]:
        if self.should_stop():
            raise PackingTimeout
        room = taken.size - np.count_nonzero(taken)
        puts: list[PlacedPose] = []
        masks = {pose: self.masks[pose] for pose in self.choices[kind]}
        masks = {p: m for p, m in masks.items() if min(np.subtract(taken.shape, m.shape)) >= 0 and m.sum() <= room}
        free = dict(zip(masks, _free(taken, list(masks.values())), strict=True))
        while len(puts) < most and (free := {pose: places for pose, places in free.items() if places.any()}):
            firsts = {pose: divmod(int(places.argmax()), places.shape[1]) for pose, places in free.items()}
            pose = min(firsts, key=lambda pose: (firsts[pose][0] + len(masks[pose]) / 2, firsts[pose][1]))
            (x, y), (length, width) = firsts[pose], masks[pose].shape
            taken[x : x + length, y : y + width] |= masks[pose]
            puts.append(PlacedPose(pose, complex(x, y) * self.cell - self._corner(pose)))
            for other, places in free.items() if len(puts) < most else ():
                left, low = (max(at - side + 1, 0) for at, side in zip((x, y), masks[other].shape, strict=True))
                near = places[left : x + length, low : y + width]
                if near.any():
                    far = np.add(near.shape, masks[other].shape) - 1
                    near &= _free(taken[left : left + far[0], low : low + far[1]], [masks[other]])[0]
        return puts


def _free(taken: Cells, masks: list[Cells]) -> list[Cells]:
    """For each mask, the corners at which it lies on free cells only. A correlation counts the cells it shares."""
    size = [fft.next_fast_len(side, real=True) for side in taken.shape]
    spectrum = fft.rfft2(taken.astype(np.float32), size) if masks else None
    sums = (fft.irfft2(spectrum * fft.rfft2(mask.astype(np.float32), size).conj(), size) for mask in masks)
    return [
        shared[: len(taken) - len(mask) + 1, : taken.shape[1] - mask.shape[1] + 1] < 0.5
        for shared, mask in zip(sums, masks, strict=True)
    ]
