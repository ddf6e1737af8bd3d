"""Finding an order of strokes, backward from the folded part. A set of strokes is a bit mask."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..checks.collision import colliding_pairs
from ..geometry.frame import Array
from ..sheet.model import Sheet
from .costs import OWN_COST, TRAIT_COUNT, Traits, changes
from .forming import Method
from .removal import way_out
from .stance import Stance, Wired
from .strokes import has_stroke, part_way
from .ways import WHOLE_PART, Obstacle, Rank, Way, ways
from .work import Work

_BEAMS = (3, 20, 150, 1000)  # sets of strokes that each pass of the beam search keeps, of each size
_SMALL = 6  # bend lines, up to which the search is always exact
_PATIENCE = 0.7  # seconds, after which no wider beam is begun; as much again for every so many strokes:
_STROKES_PER_PATIENCE = 8
_LARGEST_PROOF = 10  # strokes; a proof may have to try every subset of them
_PROOF_ROUNDS = 3  # how often a proof's strokes are joined by those that block them
_HOPELESS = -1  # among the dead ends, it stands for all: no order can work


class PlanningTimeout(Exception):
    pass


class PlannedStroke(NamedTuple):
    stroke: int
    made: int
    """Before it."""
    way: Way


class BlockedStroke(NamedTuple):
    stroke: int
    made: int
    obstacle: Obstacle


class _Ends(NamedTuple):
    """For one set of strokes made, each way to go on to the folded part."""

    traits: Array
    """A row for the first stroke of each chain."""
    costs: Array
    chains: list[tuple[PlannedStroke, ...]]


class Planner:
    def __init__(self, work: Work, is_late: Callable[[], bool] = lambda: False, like: Wired | None = None) -> None:
        """Pieces that are the very same as in `like` keep its wires."""
        self.work, self.sheet, self.brake, self.strokes = work, work.sheet, work.brake, work.strokes
        self.started, self.is_late = time.monotonic(), is_late
        self.wired = Wired(work.sheet, work.strokes, work.fittings, like)
        self.stances = [Stance(self.wired, index, work.brake) for index in range(len(self.strokes))]
        self.all = (1 << len(self.strokes)) - 1
        self.stuck: list[BlockedStroke] = []
        """Why the search ended where it got farthest, or the strokes that no order gets past."""
        self._liked = {stroke.toolings[0].forming for stroke in self.strokes if stroke.toolings}
        self._ways: dict[tuple[int, int, int], list[Way] | Obstacle] = {}
        self._rows: dict[tuple[int, int], Array] = {}
        self._clear: set[tuple[object, ...]] = set()
        self._traits = Traits()

    def with_sheet(self, sheet: Sheet) -> Planner:
        """For the same strokes on a part with other legs, and without its fittings."""
        work = copy(self.work)
        work.sheet, work.fittings = sheet, {}
        return Planner(work, self.is_late, self.wired)

    @cached_property
    def _touching(self) -> set[frozenset[str]]:
        """Pieces that collide in the folded part already. The checks report those, and no order can help them."""
        return {frozenset(pair[:2]) for pair in colliding_pairs(self.sheet)}

    def ways(self, index: int, made: int, scope: int = WHOLE_PART) -> list[Way] | Obstacle:
        """Those for a stroke once the strokes `made` are, or what prevents it."""
        if (index, made, scope) not in self._ways:
            if self.is_late():
                raise PlanningTimeout
            self._ways[index, made, scope] = ways(self.stances[index], made, scope, self._liked)
        return self._ways[index, made, scope]

    def lasts(self, made: int) -> Iterator[int]:
        """The strokes of a set that may have been its last. Nothing comes between the bumps of one bend."""
        ends = [index for index in range(len(self.strokes)) if has_stroke(made, index) and self._is_end(made, index)]
        bumping = [index for index in ends if self.strokes[index].method is Method.BUMP and self._goes_on(index)]
        return iter(bumping or ends)

    def _goes_on(self, index: int) -> bool:
        return index + 1 < len(self.strokes) and self.strokes[index + 1].follows

    def _is_end(self, made: int, index: int) -> bool:
        return not (self._goes_on(index) and has_stroke(made, index + 1))

    def best(self) -> tuple[tuple[PlannedStroke, ...] | None, bool]:
        """The cheapest order found, and whether none is cheaper. With none there is none, unless time runs out."""
        # An order that fails the slow tests leaves that stroke blocked, so the next one differs.
        while (order := self._any_order(self.all, WHOLE_PART, set())) is not None:
            if (chain := self.following(order)) is not None:
                return self._improved(chain)
        return None, True

    def following(self, order: Sequence[int]) -> tuple[PlannedStroke, ...] | None:
        """The cheapest ways for a given order."""
        while True:
            made = 0
            for index in order:
                if isinstance(found := self.ways(index, made), Obstacle):
                    self.stuck = [BlockedStroke(index, made, found)]
                    return None
                made |= 1 << index
            chain = self._beam(1, lambda made: [order[made.bit_count() - 1]])[0] or ()
            if self.passes(chain):
                return chain
            if self.is_late():
                raise PlanningTimeout

    def _any_order(self, made: int, scope: int, dead: set[int]) -> list[int] | None:
        """Depth first. At a dead end it tries to prove, on a few strokes alone, that every order has one."""
        if not made:
            return []
        blocked = []
        for index in self.lasts(made):
            before = made ^ 1 << index
            if isinstance(found := self.ways(index, before, scope), Obstacle):
                blocked.append(BlockedStroke(index, before, found))
            elif before not in dead and _HOPELESS not in dead:
                if (order := self._any_order(before, scope, dead)) is not None:
                    return [*order, index]
        if scope == WHOLE_PART and len(blocked) == len([*self.lasts(made)]):
            if not self.stuck or made.bit_count() <= self.stuck[0].made.bit_count():
                self.stuck = blocked
            if self._is_hopeless(blocked):
                dead.add(_HOPELESS)
        dead.add(made)
        return None

    def _is_hopeless(self, blocked: Sequence[BlockedStroke]) -> bool:
        """If some strokes block each other with the rest of the part left out, they do with it."""
        needs = {}  # each blocked stroke, with those that put the blocking pieces in its way
        for index, _, obstacle in blocked:
            needs[index] = 1 << index
            for name in obstacle.pieces:
                needs[index] |= self.stances[index].links[name].path
        scopes = set()
        for scope in needs.values():
            for index in [*needs] * _PROOF_ROUNDS:
                if has_stroke(scope, index):
                    scope |= needs[index]
                scopes.add(scope)
        for scope in sorted(map(self._with_whole_runs, {*scopes, *needs.values()}), key=int.bit_count):
            if scope.bit_count() <= _LARGEST_PROOF and self._any_order(scope, scope, set()) is None:
                self.stuck = [stuck for stuck in blocked if has_stroke(scope, stuck.stroke)]
                return True
        return False

    def _with_whole_runs(self, scope: int) -> int:
        """With all strokes of each bend that has one in it."""
        bends = {stroke.drawn for index, stroke in enumerate(self.strokes) if has_stroke(scope, index)}
        return sum(1 << index for index, stroke in enumerate(self.strokes) if stroke.drawn in bends)

    def _improved(self, chain: tuple[PlannedStroke, ...]) -> tuple[tuple[PlannedStroke, ...], bool]:
        is_small = sum(not stroke.follows for stroke in self.strokes) <= _SMALL
        patience = _PATIENCE * (1 + len(self.strokes) / _STROKES_PER_PATIENCE)
        with suppress(PlanningTimeout):  # the best order so far will do
            for width in _BEAMS[-1:] if is_small else _BEAMS:
                found, is_exact = self._beam(width, self.lasts)
                while found and not self.passes(found):
                    found, is_exact = self._beam(width, self.lasts)
                chain = min(found or chain, chain, key=self.cost)
                if is_exact or time.monotonic() - self.started > patience:
                    return chain, is_exact
        return chain, False

    def _beam(
        self, width: int, lasts: Callable[[int], Sequence[int] | Iterator[int]]
    ) -> tuple[tuple[PlannedStroke, ...] | None, bool]:
        """Set by set, keeping the cheapest `width` of each size; exact, if none was dropped."""
        layer: dict[int, _Ends | None] = {self.all: None}
        is_exact = True
        for _ in self.strokes:
            grown: dict[int, list[_Ends]] = {}
            for made, ends in layer.items():
                for index in lasts(made):
                    before = made ^ 1 << index
                    if not isinstance(found := self.ways(index, before), Obstacle):
                        steps = [PlannedStroke(index, before, way) for way in found]
                        grown.setdefault(before, []).append(self._before(steps, ends))
            joined = {made: _joined(alternatives) for made, alternatives in grown.items()}
            is_exact &= len(joined) <= width
            layer = dict(sorted(joined.items(), key=lambda item: item[1].costs.min())[:width])
        first = layer.get(0)
        return (first.chains[int(first.costs.argmin())] if first else None), is_exact

    def _before(self, steps: Sequence[PlannedStroke], ends: _Ends | None) -> _Ends:
        """Each of the steps, followed by the chain that is cheapest after it."""
        key = steps[0][:2]
        if len(self._rows.get(key, ())) != len(steps):
            self._rows[key] = self._rows_of(steps)
        traits = self._rows[key]
        if ends is None:
            return _Ends(traits, traits[:, OWN_COST], [(step,) for step in steps])
        costs = changes(traits[:, None], ends.traits) + ends.costs
        chains = [(step, *ends.chains[best]) for step, best in zip(steps, costs.argmin(axis=1).tolist(), strict=True)]
        return _Ends(traits, costs.min(axis=1) + traits[:, OWN_COST], chains)

    def _rows_of(self, steps: Sequence[PlannedStroke]) -> Array:
        return np.array([self._traits.of(self.stances[index], made, way) for index, made, way in steps]).reshape(
            -1, TRAIT_COUNT
        )

    def cost(self, chain: Sequence[PlannedStroke]) -> float:
        traits = self._rows_of(chain)
        return float(changes(traits[:-1], traits[1:]).sum() + traits[:, OWN_COST].sum())

    def passes(self, chain: Sequence[PlannedStroke]) -> bool:
        """These tests are slow and rarely fail, so only an order that is about to be given out takes them."""
        passed = [self._clears_itself(step) and self._comes_out(step) for step in chain]  # all, to learn from each
        return all(passed)

    def _comes_out(self, step: PlannedStroke) -> bool:
        index, made, way = step
        stance = self.stances[index]
        key = (index, made, way.tooling.upper, way.back)
        if key in self._clear:
            return True
        punch = [(stretch.start, stretch.end) for stretch in way.upper.shortest(way.tooling.upper)]
        if way_out(stance, made, way, punch):
            self._clear.add(key)
            return True
        known = self._ways[index, made, WHOLE_PART]
        assert not isinstance(known, Obstacle)
        others = [other for other in known if (other.tooling.upper, other.back) != (way.tooling.upper, way.back)]
        pieces = tuple(dict.fromkeys(hit.piece for hit in (*way.upper.hits, *way.lower.hits)))
        trapped = Obstacle(Rank.TRAPPED, pieces=pieces, tool=way.tooling.upper, tooling=way.tooling, back=way.back)
        self._ways[index, made, WHOLE_PART] = others or trapped
        return False

    def _clears_itself(self, step: PlannedStroke) -> bool:
        index, made, way = step
        if (index, made) in self._clear:
            return True
        stance, stroke = self.stances[index], self.strokes[index]
        sides = [{name for name in self.sheet.pieces if stance.links[name].side == side} for side in (1, -1)]
        every_second_moment = [stroke.end, *stance.angles[-3:0:-2]]  # from the end, where the legs are nearest
        for angle in every_second_moment if made or self.work.outside else ():
            state = part_way(self.sheet, {**self.wired.angles(made), **{bend.name: angle for bend in stroke.bends}})
            for piece, other, _ in colliding_pairs(state, min(sides, key=len), max(sides, key=len)):
                if frozenset((piece, other)) not in self._touching:
                    obstacle = Obstacle(Rank.PART_ITSELF, pieces=(piece, other), tooling=way.tooling, back=way.back)
                    self._ways[index, made, WHOLE_PART] = obstacle
                    return False
        self._clear.add((index, made))
        return True


def _joined(alternatives: Sequence[_Ends]) -> _Ends:
    return _Ends(
        np.vstack([ends.traits for ends in alternatives]),
        np.concatenate([ends.costs for ends in alternatives]),
        [chain for ends in alternatives for chain in ends.chains],
    )
