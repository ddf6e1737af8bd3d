"""How deep two poses lie in each other, by the distances to a free place along X and along Y."""

from __future__ import annotations

from .table import SHIFT, SIGN, START, STRIDE, Index, Table, call_connect, inlined, unsigned

_GRAZING = 0.03  # times the greater depth, under which the lesser counts as tiny


@inlined
def require_map(table: Table, moving: Index, fixed: Index) -> None:
    if not table.ways[moving, fixed, 0, STRIDE]:
        call_connect(table.connect, table, moving, fixed)


@inlined
def depth_along(table: Table, moving: Index, fixed: Index, axis: Index, along: int, across: int) -> int:
    """The two are the offsets of the moving pose's place. Their boxes overlap, and their map is made."""
    stride = table.ways[moving, fixed, axis, STRIDE]
    span = table.ways[moving, fixed, axis, START] + stride * across
    place = table.ways[moving, fixed, axis, SIGN] * along + table.ways[moving, fixed, axis, SHIFT]
    depth, line_end = 0, span + abs(stride)
    while True:
        depth = max(min(place - table.pool[unsigned(span)], table.pool[unsigned(span + 1)] - place), depth)
        span += 2
        if span == line_end:
            return depth


@inlined
def loss_of(table: Table, along: int, across: int) -> float:
    """Of an overlap with these two depths: about their mean, unless one is tiny.

    The greater depth tells of a long contact, as an area of overlap would. And any overlap at all costs something, so
    that one deep overlap is better than many shallow ones.
    """
    least, most = min(along, across), max(along, across)
    return table.floor + least + (most - least) / 2 * least / (least + _GRAZING * most)


@inlined
def loss_in(table: Table, other: Index, pose: Index, x: int, y: int) -> float:
    """Of a pose at a place, against a part. Zero is exact: they do not overlap."""
    left, low, fixed = table.box[other, 0], table.box[other, 1], table.pose[other]
    is_apart_along = (x >= table.box[other, 2]) | (x + table.size[pose, 0] <= left)
    if is_apart_along | (y >= table.box[other, 3]) | (y + table.size[pose, 1] <= low):
        return 0.0
    require_map(table, pose, fixed)
    along = depth_along(table, pose, fixed, 0, x - left, y - low)
    if not along:
        return 0.0
    return loss_of(table, along, depth_along(table, pose, fixed, 1, y - low, x - left))
