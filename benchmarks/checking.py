"""How many parts have faults of each severity, and the time to check them against the time to read their files.

scripts/freecad benchmarks/checking.py FOLDER [RULES]

Of a file with several parts, the largest blank is judged.
"""

import sys
import time
from collections import Counter
from pathlib import Path

from freecad.sheetmetal_wb.api.reading.bodies import read_bodies
from freecad.sheetmetal_wb.core.checks.rules import Rules
from freecad.sheetmetal_wb.core.exchange.cad.cad_files import SUFFIXES, suffix_of
from freecad.sheetmetal_wb.core.materials.bend_rule import BendRule
from freecad.sheetmetal_wb.core.problems import Severity, SheetMetalError
from freecad.sheetmetal_wb.core.recognition.assembly import unfold_bodies
from freecad.sheetmetal_wb.core.review.review import PLANNING_TIME, faults_of, trial_plan
from freecad.sheetmetal_wb.document import library

rules = library.settings(Rules, "check_rules", sys.argv[2] if sys.argv[2:] else None)
brake = library.brake(None)
reading = planning = checking = 0.0
worst = Counter()
kinds = {severity: Counter() for severity in Severity}
for path in sorted(file for file in Path(sys.argv[1]).rglob("*") if suffix_of(file) in SUFFIXES):
    start = time.perf_counter()
    try:
        bodies = read_bodies(path, None)
    except SheetMetalError:
        continue
    reading += time.perf_counter() - start
    unfolded = [outcome for outcome in unfold_bodies(bodies, BendRule()) if outcome.flat]
    if not unfolded:
        continue
    sheet = max(unfolded, key=lambda outcome: outcome.flat.area).sheet
    start = time.perf_counter()
    plan = trial_plan(sheet, brake, PLANNING_TIME)
    planned = time.perf_counter()
    faults = faults_of(sheet, rules, plan)
    planning += planned - start
    checking += time.perf_counter() - planned
    worst[faults[0].severity if faults else None] += 1
    for severity, code in {(fault.severity, fault.code) for fault in faults}:
        kinds[severity][code.value] += 1
    if faults and faults[0].severity is Severity.ERROR:
        print(f"{path.name}: {faults[0]}")
print(f"{worst.total()} parts: reading {reading:.1f} s, rules {checking:.1f} s, planning {planning:.1f} s")
print(f"Over reading: rules {checking / reading:.2f}, with planning {(checking + planning) / reading:.2f}")
print(f"No fault: {worst[None]} parts")
for severity in Severity:
    print(
        f"At worst {severity}: {worst[severity]} parts. Parts with each {severity}:",
        dict(kinds[severity].most_common()),
    )
