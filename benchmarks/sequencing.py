"""Planning the bends of real parts, and replaying each plan from its files; then planning a part with 40 bends.

scripts/freecad benchmarks/sequencing.py PARTS [--for-tools] [--judge] [--every N]

Times are of the processor. With --judge, the part with 40 bends is left out, and the run fails if a replay does
or too few parts are planned.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import FreeCAD

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.api.reading.bodies import read_bodies
from freecad.sheetmetal_wb.core.materials.bend_rule import BendRule
from freecad.sheetmetal_wb.core.recognition.assembly import unfold_bodies
from freecad.sheetmetal_wb.core.sequencing.plan import Plan, plan_bends
from freecad.sheetmetal_wb.core.sheet.model import Sheet
from freecad.sheetmetal_wb.document import library

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from support.replay import faults_of
from support.replay.documents import STEM, plan_files

LEAST_PLANNED = 0.95
SLOW = 3  # seconds


def bent_sheets(paths: list[Path]) -> Iterator[tuple[Path, Sheet]]:
    for path in paths:
        for outcome in unfold_bodies(read_bodies(path, None), BendRule()):
            if outcome.flat and outcome.flat.bends:
                yield path, outcome.sheet


def replay_counts(path: Path, sheet: Sheet, plan: Plan) -> dict[str, int]:
    with tempfile.TemporaryDirectory() as folder:
        entry = plan_files(sheet, folder, plan)
        faults = faults_of(folder, STEM, entry, path)
    for fault in faults:
        print(f"{path.stem}: {fault}")
    sequence = entry["sequence"]
    worst = max((abs(leg["error"]) for leg in sequence["legs"]), default=0)
    return {
        "planned": 1,
        "with outside steps": sum({not step["station"] for step in sequence["steps"]}),
        "replayed clean": int(not faults),
        "with a leg off by over 0.2 mm": int(worst > 0.2),
        "with a leg off by over 0.5 mm": int(worst > 0.5),
        "needing a second set-up": int(len({station["setup"] for station in sequence["stations"]}) > 1),
    }


def plan_real_parts(paths: list[Path], for_tools: bool) -> bool:
    """Whether enough are planned, and all of those replay clean."""
    brake, times, counts, replaying = library.brake(None), [], Counter(), 0.0
    for path, sheet in bent_sheets(paths):
        start = time.process_time()
        plan = plan_bends(sheet, brake, for_tools=for_tools)
        times.append(time.process_time() - start)
        if not plan.feasible or times[-1] > SLOW:
            print(
                f"{path.stem}: {plan.verdict.value} in {times[-1]:.1f} s.", *(own.message for own in plan.reasons[:1])
            )
        if plan.feasible:
            start = time.process_time()
            counts.update(replay_counts(path, sheet, plan))
            replaying += time.process_time() - start
    print(f"{len(times)} bent parts:", ", ".join(f"{count} {what}" for what, count in counts.items()))
    print(f"Planning: median {statistics.median(times):.2f} s, longest {max(times):.1f} s, {sum(times):.0f} s in all")
    print(f"Replaying: {replaying:.0f} s in all")
    return counts["replayed clean"] == counts["planned"] >= LEAST_PLANNED * len(times)


def plan_stairs() -> None:
    """A plate whose four sides each climb in a stair of ten bends."""
    part = sm.make_base_shape(FreeCAD.newDocument(), kind="plate", length=400, width=400, thickness=1)
    for step in range(10):
        out, up = 29 * (step // 2), 29 * ((step + 1) // 2) + 1
        points = [(400 + out, 200, up), (-out, 200, up), (200, 400 + out, up), (200, -out, up)]
        part = sm.make_flange(part, [sm.edge_near(part, point) for point in points], length=30)
    start = time.process_time()
    plan = sm.plan_bends(part)
    print(f"{sm.make_flat_pattern(part).BendCount} bends: {plan.verdict.value} in {time.process_time() - start:.1f} s")


parser = argparse.ArgumentParser()
parser.add_argument("parts", type=Path)
parser.add_argument("--for-tools", action="store_true")
parser.add_argument("--judge", action="store_true")
parser.add_argument("--every", type=int, default=1, help="take only every Nth file")
options = parser.parse_args()
files = sorted(path for path in options.parts.iterdir() if path.suffix in (".step", ".stp", ".brep"))
has_passed = plan_real_parts(files[:: options.every], options.for_tools)
if options.judge:
    sys.exit(0 if has_passed else 1)
plan_stairs()
