"""Which parts' boxes reach into a box, 64 parts at a time.

For each slab of the stock, one set of bits tells which parts start in or before it, and one which end in or after it.
"""

from __future__ import annotations

from numba.cpython.unsafe.numbers import trailing_zeros

from .table import SLABS, Index, Table, inlined, inner, unsigned


@inlined
def _slab(table: Table, axis: Index, place: int) -> int:
    return min(max(place >> table.slab_shift[axis], 0), SLABS - 1)


@inlined
def near(table: Table, word: Index, left: int, low: int, right: int, high: int) -> int:
    """A bit for each part from `64 * word` on. Some may lie up to a slab away."""
    along = table.slabs[word, 0, _slab(table, 0, right)] & table.slabs[word, 2, _slab(table, 0, left)]
    across = table.slabs[word, 1, _slab(table, 1, high)] & table.slabs[word, 3, _slab(table, 1, low)]
    return along & across


@inlined
def next_of(word: Index, bits: int) -> tuple[int, int]:
    """The first part of those that `near` gave, and the bits of the rest."""
    bit = trailing_zeros(bits)
    return unsigned(64 * word + bit), bits ^ (1 << bit)


@inner
def index_all(table: Table) -> None:
    words = (table.count + 63) // 64
    for word in range(words):
        for side in range(4):
            for slab in range(SLABS):
                table.slabs[word, side, slab] = 0
    for part in range(table.count):
        for side in range(4):
            table.slabs[part >> 6, side, _slab(table, side & 1, table.box[part, side])] |= 1 << (part & 63)
    for word in range(words):
        for axis in range(2):
            for slab in range(1, SLABS):
                table.slabs[word, axis, slab] |= table.slabs[word, axis, slab - 1]
                table.slabs[word, 2 + axis, SLABS - 1 - slab] |= table.slabs[word, 2 + axis, SLABS - slab]


@inner
def put(table: Table, part: Index, pose: Index, x: int, y: int) -> None:
    table.pose[part] = pose
    box = (x, y, x + table.size[pose, 0], y + table.size[pose, 1])
    for side in range(4):
        before, after = _slab(table, side & 1, table.box[part, side]), _slab(table, side & 1, box[side])
        table.box[part, side] = box[side]
        for slab in range(min(before, after) + side // 2, max(before, after) + side // 2):
            table.slabs[part >> 6, side, slab] ^= 1 << (part & 63)
