"""The way in from Python: it fills the table with poses as they are needed, and runs the compiled passes."""

from __future__ import annotations

import math
from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from ...geometry.region import Points
from ...geometry.segment import QUARTERS, Move
from ..accelerator import MOST_POSES, mark_cached_for
from ..choices import Choices
from ..envelope import signed_area
from ..grid import Grid, Room, State
from ..separation import REAL_GAIN, Effort, Outcome, Separator, TooManyShapes
from .mapping import TURN, connect
from .passes import run_passes, send_away, take_up
from .table import MOST_CORNERS, MOST_LOOPS, PROCESSOR, SLABS, compile_all, new_table

compile_all()
mark_cached_for(PROCESSOR)

_FLOOR = 0.015  # of a typical part's size: the loss of the slightest overlap
_MOVES_AT_ONCE = 400  # between pauses: a few milliseconds


class CompiledSeparator(Separator):
    """A pose's *slot* is its index in the table. When the slots run out, it starts a new table."""

    quick, thorough = Effort(30, 1), Effort(100, 3)

    def __init__(self, grid: Grid, choices: Choices, seed: int) -> None:
        super().__init__(grid, choices, seed)
        self._start_table()

    def _start_table(self) -> None:
        self._table = new_table()
        self._table["random"] = self.random.getrandbits(62) | 1
        self._table["connect"] = connect.address
        self._slots: dict[int, int] = {}
        self._poses = np.zeros(MOST_POSES, np.intp)
        self._families: dict[object, tuple[int, complex]] = {}
        """Each one's index in the table, and the whole cells by which its polygon is moved to lie near 0."""
        self._has_choices: set[int] = set()
        self._drawn = self.choices.drawn

    def load(self, state: State, room: Room) -> float:
        poses, count = state[0].tolist(), self.grid.part_count(state)
        self._admit(set(poses))
        table = self._table
        table["count"], table["movable"], table["room"] = len(poses), count, room
        table["slab_shift"] = [(side // SLABS).bit_length() for side in room]
        slots = [self._slots[pose] for pose in poses]
        table["best"][0, : len(poses)] = slots
        table["best"][1:, : len(poses)] = state[1:]
        table["bulk"][: len(poses)] = self.bulks(state)
        table["floor"] = _FLOOR * np.sqrt(table["size"][slots[:count]].prod(axis=1, dtype=float).mean())
        return take_up(table, False)

    def _passes(self, best: Outcome, patience: int) -> Generator[int, None, Outcome]:
        table, has_ended = self._table, False
        while not has_ended:
            before = table["moves"]
            has_ended = run_passes(table, patience, REAL_GAIN, _MOVES_AT_ONCE)
            yield int(table["moves"] - before)
        return Outcome(take_up(table, True), self._best())

    def overlapping(self) -> NDArray[np.intp]:
        return self._table["pairs"][: self._table["pair_count"]].astype(np.intp)

    def sent_away(self, part: int) -> State:
        send_away(self._table, part)
        return self._best()

    def _best(self) -> State:
        state: State = self._table["best"][:, : self._table["count"]].astype(np.intp)
        state[0] = self._poses[state[0]]
        return state

    def _admit(self, poses: set[int]) -> None:
        """Give slots to these, and to all that they can turn into."""
        if self._drawn != self.choices.drawn:
            self._drawn, self._has_choices = self.choices.drawn, set()
        if poses <= self._has_choices:
            return
        choices = self._reachable(poses - self._has_choices)
        if not self._has_room([pose for pose in choices if pose not in self._slots]):
            self._start_table()
            choices = self._reachable(poses)
            if not self._has_room(list(choices)):
                raise TooManyShapes
        for pose in choices:
            if pose not in self._slots:
                self._add_pose(pose)
        for pose, (far, near) in choices.items():
            slot, both = self._slots[pose], [self._slots[other] for other in (*far, *near)]
            self._table["choices"][slot, : len(both)] = both
            self._table["far_choice_count"][slot], self._table["choice_count"][slot] = len(far), len(both)
        self._has_choices |= set(choices)

    def _reachable(self, poses: set[int]) -> dict[int, tuple[list[int], list[int]]]:
        """The far and the near choices of each."""
        choices: dict[int, tuple[list[int], list[int]]] = {}
        waiting = sorted(poses)
        while waiting:
            pose = waiting.pop()
            if pose in choices:
                continue
            is_obstacle = pose < self.grid.problem.obstacle_count
            choices[pose] = ([], []) if is_obstacle else (self.choices.far(pose), self.choices.near(pose))
            waiting += [*choices[pose][0], *choices[pose][1]]
        return choices

    def _has_room(self, poses: list[int]) -> bool:
        loops = [loop for pose in poses for loop in self.grid.problem.poses[pose].envelope.loops]
        loop_count = self._table["first_loop"][len(self._families)]
        corner_count = self._table["first_corner"][loop_count]
        has_slots = len(self._slots) + len(poses) <= MOST_POSES
        return has_slots and loop_count + len(loops) < MOST_LOOPS and corner_count + sum(map(len, loops)) < MOST_CORNERS

    def _add_pose(self, index: int) -> None:
        table, pose, slot = self._table, self.grid.problem.poses[index], len(self._slots)
        turn = QUARTERS[pose.quarters]
        if pose.family not in self._families:
            upright = pose.envelope.moved(Move(turn.conjugate() / self.grid.cell))
            shift = complex(math.floor(upright.low.real), math.floor(upright.low.imag))
            self._add_loops([loop - shift for loop in upright.loops])
            self._families[pose.family] = (len(self._families), shift)
        family, shift = self._families[pose.family]
        box = self.grid.box(index)
        low = complex(box.left, box.low) - turn * shift
        table["family"][slot], table["quarters"][slot] = family, pose.quarters
        table["low"][slot], table["size"][slot] = (low.real, low.imag), box[2:]
        centre = pose.centre / self.grid.cell
        table["centre"][slot] = (centre.real - box.left, centre.imag - box.low)
        self._slots[index], self._poses[slot] = slot, index
        table["pose_count"] = slot + 1

    def _add_loops(self, loops: list[Points]) -> None:
        table, family = self._table, len(self._families)
        index = table["first_loop"][family]
        for corners in loops:
            first = table["first_corner"][index]
            own = slice(first, first + len(corners))
            points = table["corners"][own] = np.column_stack([corners.real, corners.imag])
            turns = np.angle(np.roll(corners, -1) - corners) / math.tau
            headings = table["headings"][own] = 2 * np.round(turns * (TURN // 2)).astype(np.int64) % TURN
            table["by_heading"][own] = first + np.argsort(headings, kind="stable")
            table["loop_box"][index] = points.min(axis=0), points.max(axis=0)
            table["loop_area"][index] = signed_area(corners)
            index += 1
            table["first_corner"][index] = own.stop
        table["first_loop"][family + 1] = index
