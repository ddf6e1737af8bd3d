"""Nesting real blanks: against sparrow on a coil, the time to a first layout, and a large job on sheets.

scripts/freecad benchmarks/nesting.py PARTS [SECONDS]

The comparison needs the package spyrrow, and is left out without it. `NUMBA_DISABLE_JIT=1` gives the figures without
numba.
"""

import importlib.util
import math
import random
import resource
import sys
import time
from dataclasses import replace
from pathlib import Path

from freecad.sheetmetal_wb.api.reading.blank_files import read_blanks
from freecad.sheetmetal_wb.core.nesting.job import Item, NestOptions, Stock
from freecad.sheetmetal_wb.core.nesting.nest import nest
from freecad.sheetmetal_wb.core.problems import SheetMetalError
from freecad.sheetmetal_wb.core.workers.worker import stop_all

WIDTH, SPACING = 1250.0, 3.0


def real_blanks(folder: Path) -> list[Item]:
    items = []
    for path in sorted(folder.glob("*.st*p")):
        try:
            items += [blank.item for blank in read_blanks(None, path)[0]]
        except SheetMetalError:
            continue
    return [item for item in items if max(item.region.bounds) < WIDTH - 20]


def job(items: list[Item], kinds: int, total: int) -> list[Item]:
    chosen = random.Random(1).sample(items, min(kinds, len(items)))
    return [replace(item, quantity=len(range(index, total, len(chosen)))) for index, item in enumerate(chosen)]


def sparrow(items: list[Item], seconds: int) -> float:
    """It keeps the spacing from the coil's edges too, so its coil is wider and its length is cut by as much."""
    import spyrrow

    outlines = [[(point.real, point.imag) for point in item.region.outlines[0].points(0.1)] for item in items]
    theirs = [spyrrow.Item(str(i), outlines[i], item.quantity, [0, 90, 180, 270]) for i, item in enumerate(items)]
    settings = {"total_computation_time": seconds, "num_workers": 2, "seed": 1, "min_items_separation": SPACING}
    config = spyrrow.StripPackingConfig(early_termination=False, **settings)
    return spyrrow.StripPackingInstance("coil", WIDTH + 2 * SPACING, theirs).solve(config).width - 2 * SPACING


blanks, seconds = real_blanks(Path(sys.argv[1])), int(sys.argv[2]) if sys.argv[2:] else 30
items = job(blanks, 30, 200)
for in_holes in (True, False):
    layout = nest(items, [Stock(math.inf, WIDTH)], NestOptions(margin=0, time=seconds, in_holes=in_holes), 2)
    print(f"200 blanks of 30 kinds, {in_holes=}: {layout.boards[0].used_length:.0f} mm of coil")
if importlib.util.find_spec("spyrrow"):
    print(f"The same by sparrow: {sparrow(items, seconds):.0f} mm of coil")

start = time.perf_counter()
nest(job(blanks, 30, 100), [Stock(2500, WIDTH)], NestOptions(time=0), 2)
print(f"A first verified layout of 100 blanks: {time.perf_counter() - start:.2f} s")

items, start, counts = job(blanks, 100, 2000), time.perf_counter(), []
layout = nest(
    items, [Stock(2500, WIDTH)], NestOptions(time=2 * seconds), 2, lambda best, _: counts.append(len(best.boards))
)
stop_all()  # only those that have ended count as children
peaks = [resource.getrusage(who).ru_maxrss / 1024 for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
last = layout.boards[-1]
used = sum(board.area for board in layout.boards) - (last.stock.length - last.used_length) * WIDTH
print(
    f"2,000 blanks of {len(items)} kinds: {len(layout.boards)} sheets ({counts[0]} by boxes), "
    f"{layout.utilisation:.1%} used ({sum(board.part_area for board in layout.boards) / used:.1%} with the remnant), "
    f"{time.perf_counter() - start:.0f} s; peaks of this process and of a worker {peaks[0]:.0f} and {peaks[1]:.0f} MB"
)
