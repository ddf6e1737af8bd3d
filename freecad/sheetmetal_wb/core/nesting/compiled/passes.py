"""Passes over all parts that overlap, and the weights of their pairs.

Only pairs that overlap, or lately did, are looked at. So a pass costs no more among many parts that lie free.
"""

from __future__ import annotations

import numpy as np

from .depths import loss_in
from .moves import NEVER, below, cost_at, move
from .neighbours import index_all, near, next_of
from .table import MOST_PAIRS, Table, compiled, inner

_GROWTH, _MORE_GROWTH = 1.15, 0.5  # of a weight in one pass: for any overlap, and more for the worst
_DECAY = 0.95  # of the other weights in one pass
_HEAVIEST = 1e30  # weight, which still fits a float32


@inner
def _find_pairs(table: Table) -> float:
    """List the overlapping pairs with a part in the queue. Queue all their parts, and give the total loss."""
    count, total = 0, 0.0
    for index in range(table.queued):
        part = table.queue[index]
        pose, x, y = table.pose[part], table.box[part, 0], table.box[part, 1]
        table.marks[part] = 1
        for word in range((table.count + 63) >> 6):
            bits = near(table, word, x, y, x + table.size[pose, 0], y + table.size[pose, 1])
            while bits:
                other, bits = next_of(word, bits)
                loss = 0.0 if table.marks[other] else loss_in(table, other, pose, x, y)
                if loss and count < MOST_PAIRS:
                    table.pairs[count, 0], table.pairs[count, 1] = part, other
                    table.losses[count] = table.bulk[part] * table.bulk[other] * loss
                    total += table.losses[count]
                    count += 1
    for index in range(table.queued):
        table.marks[table.queue[index]] = 0
    table.pair_count, table.queued = count, 0
    for index in range(2 * count):
        part = table.pairs[index >> 1, index & 1]
        if part < table.movable and not table.marks[part]:
            table.marks[part] = 1
            table.queue[table.queued] = part
            table.queued += 1
    for index in range(table.queued):
        table.marks[table.queue[index]] = 0
    return total


@inner
def _sweep(table: Table) -> None:
    """Move the queued parts in a random order. Those that still overlap after their move stay in the queue."""
    kept = 0
    for index in range(table.queued):
        chosen = index + below(table, table.queued - index)
        part = table.queue[chosen]
        table.queue[chosen] = table.queue[index]
        pose, x, y = table.pose[part], table.box[part, 0], table.box[part, 1]
        cost = cost_at(table, part, pose, x, y, NEVER)
        if cost and move(table, part, cost):
            table.queue[kept] = part
            kept += 1
    table.queued = kept


@inner
def _reweigh(table: Table, decay: float) -> None:
    """A pair's *gain* is its weight less one. A decay of 0 forgets them all."""
    kept = 0
    for index in range(table.heavy_count):
        part, other = table.heavy[index, 0], table.heavy[index, 1]
        gain = np.float32(max((1 + table.gains[part, other]) * decay - 1, 0.0))
        table.gains[part, other] = table.gains[other, part] = gain
        table.heavy[kept, 0], table.heavy[kept, 1] = part, other
        kept += 1 if gain else 0
    worst = 0.0
    for index in range(table.pair_count):
        worst = max(worst, table.losses[index])
    for index in range(table.pair_count if decay else 0):
        part, other = table.pairs[index, 0], table.pairs[index, 1]
        if not table.gains[part, other]:
            if kept == MOST_PAIRS:
                continue
            table.heavy[kept, 0], table.heavy[kept, 1] = part, other
            kept += 1
        growth = (_GROWTH + _MORE_GROWTH * table.losses[index] / worst) / decay
        gain = np.float32(min((1 + table.gains[part, other]) * growth, _HEAVIEST) - 1)
        table.gains[part, other] = table.gains[other, part] = gain
    table.heavy_count = kept


@compiled
def take_up(table: Table, keeps_weights: bool) -> float:
    """Put the parts as `best` has them, and give their loss."""
    for part in range(table.count):
        pose = table.pose[part] = table.best[0, part]
        for axis in range(2):
            table.box[part, axis] = table.best[1 + axis, part]
            table.box[part, 2 + axis] = table.best[1 + axis, part] + table.size[pose, axis]
        table.queue[part] = part
    index_all(table)
    if not keeps_weights:
        _reweigh(table, 0.0)
    table.queued, table.idle = table.movable, 0
    table.least = _find_pairs(table)
    return table.least


@compiled
def run_passes(table: Table, patience: int, real_gain: float, moves: int) -> bool:
    """Whether it has ended, with no overlap or no patience left. If not, it has made about so many moves."""
    last_move = table.moves + table.built + moves
    while table.least and table.idle < patience:
        if table.moves + table.built >= last_move:
            return False
        _sweep(table)
        total = _find_pairs(table)
        table.idle = 0 if total < real_gain * table.least else table.idle + 1
        if total < table.least:
            table.least = total
            for part in range(table.movable):
                table.best[0, part] = table.pose[part]
                table.best[1, part], table.best[2, part] = table.box[part, 0], table.box[part, 1]
        _reweigh(table, _DECAY)
    return True


@compiled
def send_away(table: Table, part: int) -> None:
    """Move a part to the best of the other places that it finds, in `best` too."""
    move(table, part, NEVER)
    table.best[0, part] = table.pose[part]
    table.best[1, part], table.best[2, part] = table.box[part, 0], table.box[part, 1]
