"""All that the compiled functions know, as one record. So each takes one pointer, and counts no references.

Its arrays have fixed sizes. The system gives memory only to the pages that are written.
"""

from __future__ import annotations

import mmap
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic
from numpy.typing import NDArray

from ..accelerator import MOST_PARTS, MOST_POSES, cache_folder, is_cached_for

Table = Any
"""A record of the type `TABLE`."""

Index = int
"""Unsigned, so that numba need not allow for counting from the end."""
Rows = NDArray[np.float64]
Numbers = NDArray[np.int64]
Reach = NDArray[np.int64]
"""Of a map: for each axis, its first place and how many it has."""

unsigned: Callable[[Any], int] = cast(Any, np.uint32)
"""Makes an `Index`."""

Function = TypeVar("Function", bound=Callable[..., Any])

MOST_CORNERS = 2**21
MOST_LOOPS = 2**16
MOST_CHOICES = 64  # of one pose
MOST_PAIRS = 2**16  # that overlap, or have done so lately
MOST_SPANS = 2**12  # on one line
STARTS = 2  # from which one move goes downhill
SLABS = 256
"""Into which the stock is divided along each axis, to find neighbours."""
POOL = 80_000_000
"""Numbers in all scanlines together."""

# A pose's way into a map, along one axis. The line at the offset `across` starts at `start + stride * across` in the
# pool, and holds the ends of its spans in terms of `sign * along + shift`. With no map yet, the stride is 0.
START, STRIDE, SIGN, SHIFT = range(4)

TABLE = np.dtype(
    [
        # Families: polygons in cells, as loops of corners. The first loop of each is its outline.
        ("corners", "f8", (MOST_CORNERS, 2)),
        ("headings", "i8", MOST_CORNERS),  # of the side from each corner, in ticks
        ("by_heading", "i4", MOST_CORNERS),  # each loop's corners, in the order of that
        ("first_corner", "i4", MOST_LOOPS),
        ("loop_box", "f8", (MOST_LOOPS, 2, 2)),
        ("loop_area", "f8", MOST_LOOPS),
        ("first_loop", "i4", MOST_POSES + 2),
        # Poses
        ("pose_count", "i8"),
        ("family", "i4", MOST_POSES),
        ("quarters", "i4", MOST_POSES),
        ("low", "i4", (MOST_POSES, 2)),
        ("size", "i4", (MOST_POSES, 2)),
        ("centre", "i4", (MOST_POSES, 2)),  # from the corner of its box
        ("choices", "i4", (MOST_POSES, MOST_CHOICES)),
        ("choice_count", "i4", MOST_POSES),
        ("far_choice_count", "i4", MOST_POSES),
        # Maps
        ("ways", "i4", (MOST_POSES, MOST_POSES, 2, 4)),
        ("maps", "i4", (MOST_POSES, MOST_POSES, 4)),  # by two families and the quarters between: 0, or its head
        ("pool", "i2", POOL),
        ("pool_used", "i8"),
        ("connect", "i8"),  # the address of the function that makes maps
        ("built", "i8"),
        # Parts, and then obstacles
        ("count", "i8"),
        ("movable", "i8"),
        ("pose", "u4", MOST_PARTS),
        ("box", "i4", (MOST_PARTS, 4)),  # left, low, right, high
        ("bulk", "f4", MOST_PARTS),
        ("room", "i4", 2),
        ("slabs", "i8", (MOST_PARTS // 64, 4, SLABS)),
        ("slab_shift", "i8", 2),
        ("floor", "f8"),  # the loss of the slightest overlap
        # The search
        ("gains", "f4", (MOST_PARTS, MOST_PARTS + 16)),  # the odd length keeps rows from sharing lines of the cache
        ("heavy", "i4", (MOST_PAIRS, 2)),
        ("heavy_count", "i8"),
        ("pairs", "i4", (MOST_PAIRS, 2)),
        ("losses", "f4", MOST_PAIRS),
        ("pair_count", "i8"),
        ("queue", "i4", MOST_PARTS),
        ("queued", "i8"),
        ("marks", "i4", MOST_PARTS),
        ("best", "i4", (3, MOST_PARTS)),
        ("least", "f8"),
        ("idle", "i8"),
        ("moves", "i8"),
        ("random", "i8"),
        # Room to work in
        ("spans", "i4", (MOST_SPANS, 2)),
        ("span_parts", "u4", MOST_SPANS),
        ("span_weights", "f8", MOST_SPANS),
        ("starts", "i4", (STARTS, 3)),
        ("start_costs", "f8", STARTS),
    ],
    align=True,
)

_TYPES = {
    "Table": numba.from_dtype(TABLE),
    "int": numba.int64,
    "Index": numba.uint32,
    "float": numba.float64,
    "bool": numba.boolean,
    "Rows": numba.float64[:, ::1],
    "Numbers": numba.int64[::1],
    "Reach": numba.int64[:, ::1],
}

_INNER: list[Any] = []
_OUTER: list[Any] = []

numba.config.CACHE_DIR = str(cache_folder())
PROCESSOR = f"{binding.get_host_cpu_name()} {binding.get_process_triple()} {get_host_cpu_features()}"
"""For which numba compiles."""
_is_cached = is_cached_for(PROCESSOR)


def new_table() -> Table:
    if not hasattr(mmap, "MADV_HUGEPAGE"):
        return np.zeros(1, TABLE)[0]
    memory = mmap.mmap(-1, TABLE.itemsize, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    with suppress(OSError):  # maps are read all over, which is much faster in large pages
        memory.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(memory, TABLE)[0]


def compiled(function: Function) -> Function:
    """For a function that Python calls."""
    _OUTER.append(numba.njit(cache=True, nogil=True, error_model="numpy")(_by_real_path(function)))
    return cast(Function, _OUTER[-1])


def inner(function: Function, **options: bool) -> Function:
    """For one that only compiled functions call. It must be defined after those that it calls."""
    _INNER.append(
        numba.njit(cache=True, no_cfunc_wrapper=True, error_model="numpy", **options)(_by_real_path(function))
    )
    return cast(Function, _INNER[-1])


def inlined(function: Function) -> Function:
    return inner(function, forceinline=True)


def pointed_to(function: Callable[..., None]) -> Any:
    """For a long one that is called by its `address`, since numba would compile it again into each of its callers."""
    _compile_inner()
    return numba.cfunc(numba.void(*_signature(function)), cache=True, error_model="numpy")(_by_real_path(function))


@intrinsic  # type: ignore[misc]
def call_connect(context: Any, address: Any, table: Any, moving: Any, fixed: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, *rest = arguments
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in rest])
        builder.call(builder.inttoptr(pointer, kind.as_pointer()), rest)
        return context.get_dummy_value()

    return numba.void(address, table, numba.int64, numba.int64), generate


def compile_all() -> None:
    _compile_inner()
    for function in _OUTER:
        function.compile(_signature(function.py_func))
        function.disable_compile()


def _compile_inner() -> None:
    """Each for the types in its annotations. Left to itself, numba would compile it anew for each width of integer."""
    while _INNER and not _is_cached:
        function = _INNER.pop(0)
        function.compile(_signature(function.py_func))
        function.disable_compile()


def _by_real_path(function: Function) -> Function:
    """numba files its cache by the source's path, and the same source may be reached through several links."""
    code = function.__code__
    function.__code__ = code.replace(co_filename=os.path.realpath(code.co_filename))
    return function


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    return tuple(_TYPES[kind] for name, kind in function.__annotations__.items() if name != "return")
