"""Making the map of two poses, when it is first needed.

A map is the convolution of `no_fit`, cut by each line of the grid along both axes. A line holds the *spans* in which
the poses overlap, each by the free places at its ends. So a map grows with the parts' size and not with its square,
and is exact at the grid's points. This is the double scanline of Umetani and Murakami, "Coordinate descent heuristics
for the irregular strip packing problem of rasterized shapes" (2022), here from polygons and not from pixels.

One map serves all pairs of poses that differ from it by quarter turns, or by which of the two moves.
"""

from __future__ import annotations

import math

import numpy as np

from .table import POOL, SHIFT, SIGN, START, STRIDE, Numbers, Reach, Rows, Table, inner, pointed_to, unsigned

TURN = 2**42
"""Ticks in a turn. Sides have even headings, and one polygon's count as a tick more, so that none are parallel."""

_MOST_SPANS = 12  # on a line of one map; the gaps beyond these are closed
_HEAD = 8  # numbers before a map's lines: for each axis the first line, the lines, and the spans on each


@inner
def _extent(table: Table, loop: int, quarters: int, axis: int) -> tuple[float, float]:
    """Of a turned loop along an axis."""
    own_axis = axis ^ (quarters & 1)
    low, high = table.loop_box[loop, 0, own_axis], table.loop_box[loop, 1, own_axis]
    return (low, high) if (quarters - axis) % 4 in (0, 3) else (-high, -low)


@inner
def _may_hold(table: Table, hole: int, outline: int, quarters: int) -> bool:
    for axis in range(2):
        low, high = _extent(table, outline, quarters, axis)
        if table.loop_box[hole, 1, axis] - table.loop_box[hole, 0, axis] <= high - low:
            return False
    return -table.loop_area[hole] > table.loop_area[outline]


@inner
def _corner(table: Table, corner: int, quarters: int) -> tuple[float, float]:
    x, y = table.corners[corner, 0], table.corners[corner, 1]
    if quarters & 1:
        x, y = -y, x
    return (-x, -y) if quarters & 2 else (x, y)


@inner
def _slide(
    table: Table, loop: int, quarters: int, other: int, other_quarters: int, tie: int, sides: Rows, count: int
) -> int:
    """Each side of a loop, at each corner of another that turns through its heading. It counts on when out of rows."""
    first, last = table.first_corner[loop], table.first_corner[loop + 1]
    between = (other_quarters - quarters) * (TURN // 4) + tie
    before = table.headings[table.first_corner[other + 1] - 1]
    for corner in range(table.first_corner[other], table.first_corner[other + 1]):
        turn = ((table.headings[corner] - before + TURN // 2) & (TURN - 1)) - TURN // 2
        least = (before + min(turn, 0) + between) & (TURN - 1)
        before = table.headings[corner]
        rank, above = first, last
        while rank < above:
            middle = (rank + above) // 2
            if table.headings[table.by_heading[middle]] < least:
                rank = middle + 1
            else:
                above = middle
        x, y = _corner(table, corner, other_quarters)
        start = 0 if turn > 0 else 2  # a hollow corner takes its sides backwards
        for _ in range(last - first):
            rank = first if rank == last else rank
            side = table.by_heading[rank]
            if (table.headings[side] - least) & (TURN - 1) >= abs(turn):
                break
            if count < len(sides):
                start_x, start_y = _corner(table, side, quarters)
                end_x, end_y = _corner(table, side + 1 if side + 1 < last else first, quarters)
                sides[count, start], sides[count, start + 1] = x + start_x, y + start_y
                sides[count, 2 - start], sides[count, 3 - start] = x + end_x, y + end_y
            count += 1
            rank += 1
    return count


@inner
def _convolution(table: Table, guest: int, host: int, quarters: int) -> tuple[Rows, int]:
    """Rows of start and end, which wind round the offsets at which the two overlap; and how many there are."""
    guest_outline, host_outline = table.first_loop[guest], table.first_loop[host]
    opposite = (quarters + 2) % 4
    sides = np.empty((4096, 4))
    while True:
        count = 0
        for loop in range(host_outline, table.first_loop[host + 1]):
            if loop == host_outline or _may_hold(table, loop, guest_outline, quarters):
                count = _slide(table, loop, 0, guest_outline, opposite, 1, sides, count)
                count = _slide(table, guest_outline, opposite, loop, 0, -1, sides, count)
        for loop in range(guest_outline + 1, table.first_loop[guest + 1]):
            if _may_hold(table, loop, host_outline, quarters):
                count = _slide(table, host_outline, 0, loop, opposite, 1, sides, count)
                count = _slide(table, loop, opposite, host_outline, 0, -1, sides, count)
        if count <= len(sides):
            return sides, count
        sides = np.empty((count, 4))


@inner
def _crossings(sides: Rows, count: int, axis: int, reach: Reach) -> Numbers:
    """Where the sides cross the lines along an axis, in the order of their places.

    The low half of each is its line. The high half is twice the first place beyond it, and one more if the winding
    falls there. Both count from the start of the map.
    """
    total = 0
    for side in range(count):
        total += abs(math.ceil(sides[side, 3 - axis]) - math.ceil(sides[side, 1 - axis]))
    found, ordered = np.empty(total, np.int64), np.empty(total, np.int64)
    starts = np.zeros(2 * reach[axis, 1] + 2, np.uint32)
    index = 0
    for side in range(count):
        along, across = sides[side, axis] - reach[axis, 0], sides[side, 1 - axis]
        start, end = math.ceil(across), math.ceil(sides[side, 3 - axis])
        slope = (sides[side, 2 + axis] - sides[side, axis]) / (sides[side, 3 - axis] - across)
        falls = (end > start) != (axis == 1)
        for line in range(min(start, end), max(start, end)):
            key = unsigned(2 * math.ceil(along + slope * (line - across)) + falls)
            found[unsigned(index)] = (np.int64(key) << 32) + line - reach[1 - axis, 0]
            starts[unsigned(key + 1)] += 1
            index += 1
    for key in range(1, len(starts)):
        starts[key] += starts[key - 1]
    for crossing in found:
        key = unsigned(crossing >> 32)
        ordered[starts[key]] = crossing
        starts[key] += 1
    return ordered


@inner
def _store_spans(table: Table, crossings: Numbers, first_place: int, lines: int) -> int:
    """Add the lines to the pool, each with room for as many spans as any has, and give that number."""
    ends = np.empty((lines, 2 * _MOST_SPANS + 1), np.int16)
    counts, windings = np.zeros(lines, np.uint32), np.zeros(lines, np.uint32)
    for crossing in crossings:
        line, key = unsigned(crossing), crossing >> 32
        was_free = windings[line] == 0
        windings[line] += 1 - 2 * (key & 1)
        if counts[line] == 2 * _MOST_SPANS:
            counts[line] -= 1
            continue
        ends[line, counts[line]] = first_place + (key >> 1) - was_free
        counts[line] += was_free | (windings[line] == 0)
    most = 2
    for line in range(lines):
        most = max(most, counts[line])
    for line in range(lines):
        for index in range(most):
            table.pool[unsigned(table.pool_used + line * most + index)] = ends[line, index] * (index < counts[line])
    table.pool_used += lines * most
    return most // 2


@inner
def _forget(table: Table) -> None:
    for moving in range(table.pose_count):
        for fixed in range(table.pose_count):
            table.ways[moving, fixed, 0, STRIDE] = 0
            for quarters in range(4):
                table.maps[moving, fixed, quarters] = 0
    table.pool_used = 0


@inner
def _mapped(table: Table, guest: int, host: int, quarters: int) -> int:
    """Make the map of a turned family about another, and give its head."""
    sides, count = _convolution(table, guest, host, quarters)
    reach = np.empty((2, 2), np.int64)
    for axis in range(2):
        low, high = _extent(table, table.first_loop[guest], quarters, axis)
        reach[axis, 0] = math.floor(table.loop_box[table.first_loop[host], 0, axis] - high) - 2
        reach[axis, 1] = math.ceil(table.loop_box[table.first_loop[host], 1, axis] - low) + 3 - reach[axis, 0]
    if table.pool_used + _HEAD + 2 * _MOST_SPANS * (reach[0, 1] + reach[1, 1]) > POOL:
        _forget(table)
    head = max(table.pool_used, 1)
    table.pool_used = head + _HEAD
    for axis in range(2):
        first_line, lines = reach[1 - axis, 0], reach[1 - axis, 1]
        crossings = _crossings(sides, count, axis, reach)
        table.pool[head + 4 * axis] = first_line
        table.pool[head + 4 * axis + 1] = lines
        table.pool[head + 4 * axis + 2] = _store_spans(table, crossings, reach[axis, 0], lines)
    table.built += 1
    return head


@pointed_to
def connect(table: Table, moving: int, fixed: int) -> None:
    """Give two poses their way into the map of their families."""
    if table.family[moving] >= table.family[fixed]:
        guest, host, turns = moving, fixed, -table.quarters[fixed] % 4
    else:
        guest, host, turns = fixed, moving, (2 - table.quarters[moving]) % 4
    quarters = (table.quarters[guest] - table.quarters[host]) % 4
    head = table.maps[table.family[guest], table.family[host], quarters]
    if not head:
        head = _mapped(table, table.family[guest], table.family[host], quarters)
        table.maps[table.family[guest], table.family[host], quarters] = head
    # An offset of these poses, turned by `turns` quarters, is one in the map.
    signs = (1 if turns < 2 else -1, 1 if turns % 3 == 0 else -1)
    for axis in range(2):
        map_axis = axis ^ (turns & 1)
        first_line, width = table.pool[head + 4 * map_axis], 2 * table.pool[head + 4 * map_axis + 2]
        start = head + _HEAD + map_axis * table.pool[head + 1] * 2 * table.pool[head + 2]
        along = table.low[fixed, axis] - table.low[moving, axis]
        across = table.low[fixed, 1 - axis] - table.low[moving, 1 - axis]
        table.ways[moving, fixed, axis, START] = start + width * (signs[1 - axis] * across - first_line)
        table.ways[moving, fixed, axis, STRIDE] = width * signs[1 - axis]
        table.ways[moving, fixed, axis, SIGN] = signs[axis]
        table.ways[moving, fixed, axis, SHIFT] = signs[axis] * along
