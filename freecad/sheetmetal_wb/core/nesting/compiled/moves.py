"""Moving one part to where its weighted depth in the others is least.

It slides downhill from where it is, and from the best of some random places. A slide looks along whole lines of the
grid, on which only the ends of the spans need to be tried.
"""

from __future__ import annotations

from .depths import depth_along, loss_in, loss_of, require_map
from .neighbours import near, next_of, put
from .table import MOST_SPANS, SHIFT, SIGN, START, STARTS, STRIDE, Index, Table, inlined, inner, unsigned

NEVER = 1e300
"""A cost."""

_REACH = 0.25  # of a part's size, that one slide goes at the most
_NEAR_SAMPLES, _FAR_SAMPLES = 10, 40
_NEAR = 0.3  # of a part's size, within which the near samples lie
_OVERSHOOT = 0.15  # of a part's size, by which far samples are drawn off the stock, so that many lie at its edges


@inlined
def below(table: Table, count: int) -> int:
    """A random whole number. The generator is Lehmer's, with the multiplier of Knuth's MMIX."""
    table.random *= 6364136223846793005
    return (((table.random >> 33) & 0x7FFFFFFF) * count) >> 31


@inlined
def _weight(table: Table, part: Index, other: Index) -> float:
    return (1 + table.gains[part, other]) * table.bulk[other]


@inner
def cost_at(table: Table, part: Index, pose: Index, x: int, y: int, bound: float) -> float:
    """It stops counting at the bound."""
    cost = 0.0
    for word in range((table.count + 63) >> 6):
        bits = near(table, word, x, y, x + table.size[pose, 0], y + table.size[pose, 1])
        while bits:
            other, bits = next_of(word, bits)
            loss = loss_in(table, other, pose, x, y) if other != part else 0.0
            if loss:
                cost += _weight(table, part, other) * loss
                if cost >= bound:
                    return cost
    return cost


@inlined
def _gather_spans(table: Table, part: Index, pose: Index, axis: Index, across: int, first: int, last: int) -> int:
    """Those of all neighbours that reach into a stretch of a line."""
    length, width = table.size[pose, axis], table.size[pose, 1 - axis]
    left, low = (across, first) if axis else (first, across)
    right, high = (across + width, last + length) if axis else (last + length, across + width)
    count = 0
    for word in range((table.count + 63) >> 6):
        bits = near(table, word, left, low, right, high)
        while bits:
            other, bits = next_of(word, bits)
            offset = across - table.box[other, 1 - axis]
            if (other == part) | (offset <= -width) | (across >= table.box[other, 3 - axis]):
                continue
            fixed = table.pose[other]
            require_map(table, pose, fixed)
            stride, sign = table.ways[pose, fixed, axis, STRIDE], table.ways[pose, fixed, axis, SIGN]
            span = table.ways[pose, fixed, axis, START] + stride * offset
            origin = table.box[other, axis] - sign * table.ways[pose, fixed, axis, SHIFT]
            line_end, weight = span + abs(stride), _weight(table, part, other)
            while span < line_end:
                ends = (origin + sign * table.pool[unsigned(span)], origin + sign * table.pool[unsigned(span + 1)])
                start, end = min(ends[0], ends[1]), max(ends[0], ends[1])
                table.spans[count, 0], table.spans[count, 1], table.span_parts[count] = start, end, other
                table.span_weights[count] = weight
                count += (start < end) & (start < last) & (end > first) & (count < MOST_SPANS - 1)
                span += 2
    return count


@inlined
def _cost_on_line(table: Table, pose: Index, axis: Index, along: int, across: int, spans: int, bound: float) -> float:
    """From the spans that are gathered. It stops counting past the bound."""
    cost = 0.0
    for span in range(spans):
        depth = min(along - table.spans[span, 0], table.spans[span, 1] - along)
        if depth > 0:
            other, other_axis = table.span_parts[span], axis ^ 1
            fixed = table.pose[other]
            require_map(table, pose, fixed)  # the pool may have been emptied since
            offsets = (across - table.box[other, other_axis], along - table.box[other, axis])
            depth_across = depth_along(table, pose, fixed, other_axis, offsets[0], offsets[1])
            cost += table.span_weights[span] * loss_of(table, depth, depth_across)
            if cost > bound:
                break
    return cost


@inner
def _best_on_line(
    table: Table, part: Index, pose: Index, axis: Index, across: int, first: int, last: int, bound: float
) -> tuple[float, int]:
    """The least cost between two places on a line, if that is under the bound, and its place."""
    spans = _gather_spans(table, part, pose, axis, across, first, last)
    table.spans[spans, 0], table.spans[spans, 1] = first, last  # the stretch's own ends are tried too
    best, middle = first, (first + last) // 2
    for end in range(2 * spans + 2):
        place = table.spans[end >> 1, end & 1]
        if first <= place <= last:
            cost = _cost_on_line(table, pose, axis, place, across, spans, bound)
            if cost < bound or (cost == 0 and abs(place - middle) < abs(best - middle)):
                bound, best = cost, place
    return bound, best


@inlined
def _best_near(
    table: Table, part: Index, pose: Index, axis: Index, along: int, across: int, cost: float
) -> tuple[float, int]:
    reach = int(table.size[pose, axis] * _REACH) + 2
    first, last = max(along - reach, 0), min(along + reach, table.room[axis] - table.size[pose, axis])
    found, place = _best_on_line(table, part, pose, axis, across, first, last, cost)
    return found, place if found < cost else along


@inner
def _slide(table: Table, part: Index, pose: Index, x: int, y: int, cost: float) -> tuple[float, int, int]:
    """Downhill along each axis in turn."""
    axis, failures = below(table, 2), 0
    while cost and failures < 2:
        # Two branches, since numba compiles `x, y = (x, place) if axis else (place, y)` wrongly.
        if axis:
            found, y = _best_near(table, part, pose, 1, y, x, cost)
        else:
            found, x = _best_near(table, part, pose, 0, x, y, cost)
        failures = 1 if found < cost else failures + 1
        cost, axis = found, 1 - axis
    return cost, x, y


@inlined
def _random_place(table: Table, part: Index, pose: Index, axis: Index, is_near: bool) -> int:
    own, last = table.pose[part], table.room[axis] - table.size[pose, axis]
    if is_near:
        reach = int(table.size[own, axis] * _NEAR) + 1
        place = table.box[part, axis] + table.centre[own, axis] - table.centre[pose, axis]
        place += below(table, 2 * reach + 1) - reach
    else:
        spare = int(table.size[pose, axis] * _OVERSHOOT)
        place = below(table, last + 1 + 2 * spare) - spare
    return min(max(place, 0), last)


@inlined
def _keep_start(table: Table, pose: Index, x: int, y: int, cost: float) -> None:
    """In its rank among the others. It is better than the last."""
    rank = STARTS - 1
    while rank and cost < table.start_costs[rank - 1]:
        table.start_costs[rank] = table.start_costs[rank - 1]
        for column in range(3):
            table.starts[rank, column] = table.starts[rank - 1, column]
        rank -= 1
    table.start_costs[rank] = cost
    table.starts[rank, 0], table.starts[rank, 1], table.starts[rank, 2] = pose, x, y


@inner
def _choose_starts(table: Table, part: Index, near_samples: int) -> None:
    """The best few of many random places, in order."""
    for rank in range(STARTS):
        table.start_costs[rank] = NEVER
    for sample in range(near_samples + _FAR_SAMPLES):
        own, is_near = table.pose[part], sample < near_samples
        pose = table.choices[own, below(table, table.choice_count[own] if is_near else table.far_choice_count[own])]
        if table.size[pose, 0] > table.room[0] or table.size[pose, 1] > table.room[1]:
            continue
        x, y = _random_place(table, part, pose, 0, is_near), _random_place(table, part, pose, 1, is_near)
        cost = cost_at(table, part, pose, x, y, table.start_costs[STARTS - 1])
        if cost < table.start_costs[STARTS - 1]:
            _keep_start(table, pose, x, y, cost)
        if not cost:
            return


@inner
def move(table: Table, part: Index, cost: float) -> float:
    """Gives its cost afterwards. With a cost of `NEVER`, it takes no account of where it is."""
    table.moves += 1
    pose, x, y = table.pose[part], table.box[part, 0], table.box[part, 1]
    if cost < NEVER:
        cost, x, y = _slide(table, part, pose, x, y, cost)
    if cost:
        _choose_starts(table, part, _NEAR_SAMPLES if cost < NEVER else 0)
    for rank in range(STARTS):
        if not cost or table.start_costs[rank] >= NEVER:
            break
        other_pose = table.starts[rank, 0]
        found = _slide(table, part, other_pose, table.starts[rank, 1], table.starts[rank, 2], table.start_costs[rank])
        if found[0] < cost:
            cost, x, y = found
            pose = other_pose
    put(table, part, pose, x, y)
    return cost
