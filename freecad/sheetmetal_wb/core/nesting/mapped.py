"""The separator that needs only numpy. A move looks at all coarse places at once, and then closely at the best."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator
from itertools import repeat

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.blas import saxpy

from .choices import Choices
from .grid import Room, State
from .lattice import WINDOW, Lattice
from .separation import REAL_GAIN, Effort, Outcome, Separator

_COARSE = 8  # cells to one of the scan's
_HALF = WINDOW // 2
_SCANNED = 110  # parts; among more, a scan looks at one stretch of the stock
_NEVER = np.float32(1e30)  # the cost of a place off the stock
_MOST_STAMP_BYTES = 250e6  # for each searcher
_TRIES = 2  # of a scan's best places
_ROUGHNESS = 40  # by which a scan's cost may exceed the true one nearby
_GROWTH = (1.2, 0.8)  # of a weight in one pass: for any overlap, and more for the worst
_DECAY = 0.95  # of every weight in one pass
_HEAVIEST = 1e12  # weight: sums of these still fit a float32
_MOST_DESCENTS = 6  # windows through which one move slides downhill


class MappedSeparator(Separator):
    """Within it, poses are numbered as its lattice has them."""

    quick, thorough = Effort(20, 1), Effort(55, 3)

    def __init__(self, lattice: Lattice, choices: Choices, seed: int) -> None:
        super().__init__(lattice.grid, choices, seed)
        self.lattice, self.moves = lattice, 0
        self.sizes: list[list[int]] = lattice.size.tolist()
        self._own = {pose: own for own, pose in enumerate(lattice.indexes)}
        self._windows = lattice.windows()
        self._stamps: dict[tuple[int, ...], list[NDArray[np.float32] | None]] = {}
        self._stamp_bytes = 0
        self._blanks: dict[tuple[int, ...], NDArray[np.float32]] = {}
        self.room = Room(0, 0)
        reaches = (lattice.spans + WINDOW - 3).astype(np.uintp)
        self._reach = [(reach[:, 0].copy(), reach[:, 1].copy()) for reach in reaches]
        """For each two poses, the offsets along X and Y under which a window of the one meets the other's map."""

    def load(self, state: State, room: Room) -> float:
        if room.width != self.room.width:
            self._stamps, self._stamp_bytes = {}, 0
        self.room, self._blanks = room, {}
        self._column = room.width // _COARSE + 4
        self._lead = int(self.lattice.size.max()) // _COARSE * 2 + 4
        farthest = int((state[1] + self.grid.sizes(state[0].tolist())[0]).max())
        self._columns = max(room.length, farthest) // _COARSE + 2 * self._lead
        self.count = self.grid.part_count(state)
        poses = (dict.fromkeys([*self.choices.far(pose), pose]) for pose in state[0, : self.count].tolist())
        self.part_choices = [tuple(self._own[pose] for pose in choices) for choices in poses]
        self.bulk = np.outer(*[self.bulks(state)] * 2)
        self.gains, self.weights = np.ones_like(self.bulk), self.bulk.copy()
        self._put(state)
        return float((self.depths * self.bulk).sum())

    def _put(self, state: State) -> None:
        self.state = state = np.vstack([[self._own[pose] for pose in state[0].tolist()], state[1:]])
        self.pose, self.x, self.y = self.state
        lattice, movers = self.lattice, self.pose[: self.count]
        offsets = (state[1:, : self.count] + lattice.size[movers].T)[:, :, None] - state[1:, None]
        # An offset beyond a map is taken to its rim, which is zero.
        rims = np.moveaxis(lattice.spans[movers[:, None], self.pose], 2, 0) - 1
        along, across = np.minimum(offsets.clip(min=0), rims)
        cells = lattice.starts[movers[:, None], self.pose] + along * lattice.row + across
        self.depths = np.zeros_like(self.bulk)
        self.depths[: self.count] = lattice.atlas.ravel()[cells]
        self.depths[:, : self.count] = self.depths[: self.count].T
        np.fill_diagonal(self.depths, 0)

    def _present(self) -> State:
        return np.vstack([np.take(self.lattice.indexes, self.pose), self.state[1:]])

    def _passes(self, best: Outcome, patience: int) -> Generator[int, None, Outcome]:
        idle, gains = 0, self.gains
        while idle < patience and best.overlap:
            np.multiply(gains, self.bulk, out=self.weights)
            before = self.moves
            self._sweep()
            yield self.moves - before
            pairs = self.depths.ravel().nonzero()[0]
            loss = self.depths.ravel()[pairs] * self.bulk.ravel()[pairs]
            total = float(loss.sum())
            idle = 0 if total < REAL_GAIN * best.overlap else idle + 1
            if total < best.overlap:
                best = Outcome(total, self._present())
            if total:
                growth = _GROWTH[0] + loss * (_GROWTH[1] / loss.max())
                grown = np.minimum(gains.ravel()[pairs] * growth, _HEAVIEST)
                np.maximum(gains * np.float32(_DECAY), 1, out=gains)
                gains.ravel()[pairs] = grown
        self._put(best.state)
        return best

    def overlapping(self) -> NDArray[np.intp]:
        return np.argwhere(np.triu(self.depths))

    def sent_away(self, part: int) -> State:
        self.move(part, anywhere_else=True)
        return self._present()

    def _sweep(self) -> None:
        parts = np.flatnonzero(self.depths[: self.count].any(axis=1)).tolist()
        self.random.shuffle(parts)
        for part in parts:
            if self.depths[part].any():
                self.move(part)

    def move(self, part: int, anywhere_else: bool = False) -> None:
        self.moves += 1
        pose, x, y = self.state[:, part].tolist()
        best = None if anywhere_else else self._settled(part, pose, x, y)
        if best is None or best[0]:
            for rough, *place in self._scan(part, pose, x, y, anywhere_else):
                if best is not None and (not best[0] or rough > best[0] + _ROUGHNESS):
                    break
                found = self._settled(part, *place)
                best = found if best is None or found[0] < best[0] else best
        if best is not None:
            _, self.pose[part], self.x[part], self.y[part], near, depths = best
            row = self.depths[part]
            row[:] = 0
            row[near] = depths
            self.depths[:, part] = row

    def _window(self, part: int, pose: int, left: int, low: int) -> tuple[NDArray[np.intp], NDArray[np.uint8]]:
        """The parts in reach of a window of places, and the depth in each at each place."""
        length, width = self.sizes[pose]
        along, across = (left + length + WINDOW - 2) - self.x, (low + width + WINDOW - 2) - self.y
        most_along, most_across = self._reach[pose]
        # Seen as unsigned, a negative offset is beyond any map.
        in_reach = (along.view(np.uintp) < most_along[self.pose]) & (across.view(np.uintp) < most_across[self.pose])
        in_reach[part] = False
        near = in_reach.nonzero()[0]
        row = self.lattice.row
        corners = (self.lattice.starts[pose][self.pose] + along * row + across)[near] - (WINDOW - 2) * (row + 1)
        return near, self._windows[corners].reshape(-1, WINDOW * WINDOW)

    def _settled(
        self, part: int, pose: int, x: int, y: int
    ) -> tuple[float, int, int, int, NDArray[np.intp], NDArray[np.uint8]]:
        """Downhill from a place."""
        length, width = self.sizes[pose]
        end, top, weights = self.room.length - length, self.room.width - width, self.weights[part]
        for _ in range(_MOST_DESCENTS):
            left, low = max(min(x - _HALF, end - WINDOW + 1), 0), max(min(y - _HALF, top - WINDOW + 1), 0)
            near, block = self._window(part, pose, left, low)
            costs = weights[near].dot(block.astype(np.float32))
            if left + WINDOW - 1 > end or low + WINDOW - 1 > top:
                grid = costs.reshape(WINDOW, WINDOW)
                grid[end - left + 1 :] = grid[:, top - low + 1 :] = np.inf
            index = int(costs.argmin())
            along, across = divmod(index, WINDOW)
            is_new = (x, y) != (left + along, low + across)
            x, y = left + along, low + across
            # The best place on the window's rim may have a better one beyond it.
            at_rim = (along % (WINDOW - 1) == 0 and 0 < x < end) or (across % (WINDOW - 1) == 0 and 0 < y < top)
            if not (at_rim and is_new and costs[index]):
                break
        return float(costs[index]), pose, x, y, near, block[:, index]

    def _scan(self, part: int, pose: int, x: int, y: int, far: bool) -> list[tuple[float, int, int, int]]:
        """The best places on a coarse lattice, other than the present one.

        Costs lie column after column in one array, so adding a part's map is one call. What spills over the
        end of a column falls on places where the moving part would stick out of the stock.
        """
        poses, column = self.part_choices[part], self._column
        depth = len(poses)
        field, first, last = self._costs(part, poses)
        grid = field.reshape(-1, column, depth)
        along, across = (x + _COARSE // 2) // _COARSE + self._lead, (y + _COARSE // 2) // _COARSE
        layer = poses.index(pose)
        found = []
        for attempt in range(_TRIES):
            # Rule out the place that it has, and then the one just found.
            reach = max(self.sizes[pose]) // _COARSE // 2 if far and not attempt else 2
            columns = slice(max(along - reach, 0), along + reach + 1)
            rows = slice(max(across - reach, 0), across + reach + 1)
            grid[columns, rows, slice(None) if far else layer] = _NEVER
            index = first + int(field[first:last].argmin())
            if field[index] >= _NEVER:
                break
            along, across, layer = index // (column * depth), index // depth % column, index % depth
            found.append((float(field[index]), poses[layer], (along - self._lead) * _COARSE, across * _COARSE))
        return found

    def _costs(self, part: int, poses: tuple[int, ...]) -> tuple[NDArray[np.float32], int, int]:
        """The cost of each coarse place and pose, and the range in which those are complete.

        A *stamp* is the coarse map of another part, laid out as the costs are.
        """
        field, stamps = self._blank(poses).copy(), self._stamps_for(poses)
        others, first, last = np.arange(len(self.x)), 0, len(field)
        if len(others) > _SCANNED:
            others, first, last = self._stretch(poses)
        weights = self.weights[part].copy()
        weights[part] = 0
        back_along, back_across = self._back(poses)
        along = (self.x[others] + _COARSE // 2) // _COARSE + (self._lead - back_along)
        across = (self.y[others] + _COARSE // 2) // _COARSE - back_across
        starts = (along * self._column + across) * len(poses)
        fixed = self.pose[others].tolist()
        chosen = [stamps[pose] if stamps[pose] is not None else self._stamp(poses, pose) for pose in fixed]
        # field[start:] += weight * stamp, for each. Mapping BLAS over them keeps this hottest loop out of Python.
        sizes, factors = map(len, chosen), weights[others].tolist()
        deque(map(saxpy, chosen, repeat(field), sizes, factors, repeat(0), repeat(1), starts.tolist()), 0)
        return field, first, last

    def _stretch(self, poses: tuple[int, ...]) -> tuple[NDArray[np.intp], int, int]:
        """A random stretch: the parts that reach into it, and its ends in the field."""
        places = np.sort(self.x[: self.count])
        index = self.random.randrange(-_SCANNED // 2, max(self.count - _SCANNED // 4, 1))
        start = int(places[index]) if index > 0 else 0
        end = int(places[index + _SCANNED * 3 // 4]) if index + _SCANNED * 3 // 4 < self.count else self.room.length
        longest = max(self.sizes[pose][0] for pose in poses)
        reaching = (self.x < end + longest) & (self.x + self.lattice.size[self.pose, 0] > start)
        first, last = ((at + self._lead) * self._column * len(poses) for at in (start // _COARSE, end // _COARSE + 1))
        return reaching.nonzero()[0], first, last

    def _back(self, poses: tuple[int, ...]) -> tuple[int, int]:
        """How many coarse cells before a part its stamp starts."""
        length = max(self.sizes[pose][0] for pose in poses)
        width = max(self.sizes[pose][1] for pose in poses)
        return length // _COARSE, width // _COARSE

    def _blank(self, poses: tuple[int, ...]) -> NDArray[np.float32]:
        """The costs on empty stock."""
        if poses not in self._blanks:
            field = np.full((self._columns, self._column, len(poses)), _NEVER, np.float32)
            for layer, (length, width) in enumerate(self.sizes[pose] for pose in poses):
                if length <= self.room.length and width <= self.room.width:
                    last, high = (
                        (at + _COARSE // 2) // _COARSE for at in (self.room.length - length, self.room.width - width)
                    )
                    field[self._lead : self._lead + last + 1, : high + 1, layer] = 0
            self._blanks[poses] = field.ravel()
        return self._blanks[poses]

    def _stamps_for(self, poses: tuple[int, ...]) -> list[NDArray[np.float32] | None]:
        if self._stamp_bytes > _MOST_STAMP_BYTES:
            self._stamps, self._stamp_bytes = {}, 0
        if poses not in self._stamps:
            self._stamps[poses] = [None] * len(self.sizes)
        return self._stamps[poses]

    def _stamp(self, poses: tuple[int, ...], fixed: int) -> NDArray[np.float32]:
        back, column = self._back(poses), self._column
        rows = back[0] + self.sizes[fixed][0] // _COARSE + 1
        folds = (back[1] + self.sizes[fixed][1] // _COARSE) // column + 1
        stamp = np.zeros((rows + folds - 1, column, len(poses)), np.float32)
        for layer, pose in enumerate(poses):
            (left, first), (low, second) = (divmod(side, _COARSE) for side in self.sizes[pose])
            coarse = self.lattice.map(pose, fixed)[first::_COARSE, second::_COARSE]
            coarse = np.pad(coarse, ((back[0] - left, 0), (back[1] - low, 0)))
            for fold in range(folds):
                part = coarse[:, fold * column : (fold + 1) * column]
                stamp[fold : fold + len(part), : part.shape[1], layer] += part
        self._stamp_bytes += stamp.nbytes
        self._stamps[poses][fixed] = flat = stamp.ravel()
        return flat
