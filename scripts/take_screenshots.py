"""Take the manual's screenshots: `scripts/with-freecad 1.0 scripts/freecad --gui scripts/take_screenshots.py`."""

import sys
import time
from pathlib import Path

import FreeCAD
import FreeCADGui

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))
from support import gui  # noqa: E402


def take(name: str) -> None:
    gui.look()
    shown = time.monotonic() + 1
    gui.wait_until(lambda: time.monotonic() > shown)
    gui.QtWidgets.QApplication.primaryScreen().grabWindow(0, 0, 0, 1400, 850).save(str(ROOT / f"docs/{name}.png"))


FreeCADGui.getMainWindow().setGeometry(0, 0, 1400, 850)
FreeCADGui.activateWorkbench("SheetMetalShopWorkbench")
FreeCADGui.runCommand("SheetMetalShop_ExampleEnclosure")
document = FreeCAD.ActiveDocument
[obj for obj in document.Objects if obj.Name.startswith("Flange")][-1].ViewObject.doubleClicked()
take("editing")
gui.press("Cancel")
gui.trigger("Sequence")
gui.wait_until(lambda: gui.widget("Steps").count())
gui.widget("Steps").setCurrentRow(6)
take("sequence")
