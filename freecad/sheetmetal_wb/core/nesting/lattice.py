"""How deep two poses lie in each other, at every offset on a grid. Zero is exact: they do not overlap.

All maps lie in one array, each with a border of zeros, so that the same window of many maps is fetched in one step.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray
from scipy import ndimage

from ..geometry.segment import Move
from .grid import Grid
from .no_fit import forbidden
from .raster import PackingTimeout

WINDOW = 17
"""Cells along each side of the square in which a move looks closely."""

_LEAST_DEPTH = 2  # added to every depth, so that one deep overlap is better than many shallow ones
_LEAST_ROW = 4096  # cells in a row of the atlas


def bytes_for(sides: NDArray[np.float64]) -> float:
    """Of the maps of poses with these lengths and widths in cells, a row for each."""
    lengths, widths = sides.T + WINDOW / 2
    return float(2 * len(sides) * (lengths * widths).sum() + 2 * lengths.sum() * widths.sum())


class Lattice:
    """Each pose of a part has maps against all poses, those of obstacles too."""

    def __init__(self, grid: Grid, poses: Iterable[int], should_stop: Callable[[], bool]) -> None:
        self.grid, self.indexes = grid, sorted(set(poses), reverse=True)
        self.poses = [grid.problem.poses[pose] for pose in self.indexes]
        movable, cell = sum(pose.kind >= 0 for pose in self.poses), grid.cell
        self.low, self.size = np.hsplit(np.array([grid.box(pose) for pose in self.indexes], np.intp), 2)
        self._shapes = [pose.envelope.moved(Move(complex(1 / cell))) for pose in self.poses]
        self.spans = self.size[:movable, None] + self.size + 1
        """Of each map, along X and Y. Its index is the one place less the other, plus the moving pose's size."""
        self.row = max(_LEAST_ROW, int(self.spans[..., 1].max()) + 2 * WINDOW) + 64
        self.starts, rows = self._shelved()
        self.atlas = np.zeros((rows + WINDOW, self.row), np.uint8)
        for twins in self._twins(movable):
            if should_stop():
                raise PackingTimeout
            depths = self._depths(*twins[0][:2])
            for a, b, quarters in twins:
                self.map(a, b)[:] = np.rot90(depths, quarters - twins[0][2])

    def windows(self) -> NDArray[np.uint8]:
        """A view of the atlas: for each of its cells, counted row after row, the window that starts there."""
        cells = (len(self.atlas) - WINDOW) * self.row
        return as_strided(self.atlas.ravel(), (cells, WINDOW, WINDOW), (1, self.row, 1), writeable=False)

    def map(self, moving: int, fixed: int) -> NDArray[np.uint8]:
        (x, y), (length, width) = divmod(int(self.starts[moving, fixed]), self.row), self.spans[moving, fixed]
        return self.atlas[x : x + length, y : y + width]

    def _shelved(self) -> tuple[NDArray[np.intp], int]:
        spans = self.spans.reshape(-1, 2) + WINDOW - 2  # a map's own rim is zero
        starts, x, y, shelf = np.zeros(len(spans), np.intp), WINDOW, WINDOW, 0
        for index in np.argsort(-spans[:, 0], kind="stable").tolist():
            length, width = spans[index].tolist()
            if y + width + 2 > self.row:
                x, y, shelf = x + shelf, WINDOW, 0
            starts[index], y, shelf = x * self.row + y, y + width, max(shelf, length)
        return starts.reshape(self.spans.shape[:2]), x + shelf + 2

    def _twins(self, movable: int) -> Iterator[list[tuple[int, int, int]]]:
        """Pairs whose maps are one map turned, each with its quarters of a turn."""
        groups: dict[object, list[tuple[int, int, int]]] = {}
        for a, moving in enumerate(self.poses[:movable]):
            for b, fixed in enumerate(self.poses):
                key, turned = min(
                    ((moving.family, fixed.family, (moving.quarters - fixed.quarters) % 4), fixed.quarters),
                    ((fixed.family, moving.family, (fixed.quarters - moving.quarters) % 4), moving.quarters + 2),
                )
                groups.setdefault(key, []).append((a, b, turned))
        return iter(groups.values())

    def _depths(self, moving: int, fixed: int) -> NDArray[np.uint8]:
        origin = complex(*(self.low[fixed] - self.low[moving] - self.size[moving]))
        blocked = forbidden(self._shapes[fixed], self._shapes[moving], origin, tuple(self.spans[moving, fixed]))
        depths = ndimage.distance_transform_cdt(blocked, "taxicab")
        return np.where(blocked, np.minimum(depths + _LEAST_DEPTH, 255), 0).astype(np.uint8)
