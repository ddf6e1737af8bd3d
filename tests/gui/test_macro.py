import subprocess

import FreeCADGui

from support import ROOT, gui
from support.parts import EAST


def test_a_recorded_macro_replays_without_the_gui(doc, tmp_path):
    start = gui.python_console().blockCount() - 1
    FreeCADGui.Selection.clearSelection()
    gui.trigger("BaseShape")
    gui.choose("Kind", "plate")
    gui.press("Ok")
    gui.select(doc.BaseShape, EAST)
    gui.trigger("Flange")
    gui.press("Ok")
    doc.Flange.ViewObject.doubleClicked()
    gui.type_in("Length", "33")
    doc.Flange.setExpression("Angle", "30 * 2")
    doc.recompute()
    gui.press("Ok")
    for command, button in (("FlatPattern", "Ok"), ("Check", "Close")):
        gui.trigger(command)
        gui.press(button)
    path = tmp_path / "it's ü\\'); x.csv"
    gui.answer_file_dialog(path)
    gui.trigger("Export")
    (path,) = tmp_path.glob("*.csv")
    written = path.read_bytes()
    path.unlink()
    (tmp_path / "macro.py").write_text(gui.macro_since(start))
    done = subprocess.run(
        [ROOT / "scripts/freecad", tmp_path / "macro.py"], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    assert path.read_bytes() == written and b",60.0," in written
