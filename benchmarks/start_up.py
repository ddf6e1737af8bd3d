"""What the workbench adds to FreeCAD's start: `scripts/freecad --gui benchmarks/start_up.py`."""

import importlib
import sys
import time

import FreeCADGui

loaded = [name for name in sys.modules if name.startswith("freecad.sheetmetal_wb")]
print("Loaded at the start:", ", ".join(loaded))
FreeCADGui.removeWorkbench("SheetMetalShopWorkbench")
for name in loaded:
    del sys.modules[name]
start = time.perf_counter()
importlib.import_module("freecad.sheetmetal_wb.init_gui")
loading = time.perf_counter() - start
FreeCADGui.activateWorkbench("SheetMetalShopWorkbench")
print(f"Loading takes {loading * 1000:.1f} ms; the first activation {time.perf_counter() - start - loading:.2f} s")
