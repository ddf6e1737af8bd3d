"""Without scipy, matplotlib, ezdxf and openpyxl."""

import os
import subprocess
import sys

import FreeCADGui
import openpyxl
import pytest

import freecad.sheetmetal_wb as sm
from support import ROOT, gui
from support.parts import EAST, plate

PACKAGES = ("scipy", "matplotlib", "ezdxf", "openpyxl")

MODELLING = f"""
import sys
sys.modules.update(dict.fromkeys({PACKAGES}))
sys.path.append({str(ROOT / "tests")!r})
import FreeCAD, FreeCADGui
FreeCADGui.activateWorkbench("SheetMetalShopWorkbench")
from support import gui

doc = FreeCAD.newDocument()
for command, button in (("BaseShape", "Ok"), ("FlatPattern", "Ok"), ("Check", "Close")):
    gui.trigger(command)
    gui.press(button)
assert doc.FlatPattern.Shape.Area > 0
assert "Traceback" not in gui.report_view().toPlainText()
"""


@pytest.fixture
def part(doc):
    part = sm.make_flange(plate(doc), [EAST], length=25)
    gui.select(part)
    return part


def take_away(monkeypatch, packages=PACKAGES):
    for name in (*packages, *sys.modules):
        if name.partition(".")[0] in packages:
            monkeypatch.setitem(sys.modules, name, None)


def state_of(doc):
    return doc.Objects, doc.UndoCount, doc.HasPendingTransaction, [obj.Visibility for obj in doc.Objects]


def test_the_workbench_loads_and_models(tmp_path):
    (tmp_path / "model.py").write_text(MODELLING)
    command = [ROOT / "scripts/freecad", "--gui", tmp_path / "model.py"]
    # On a screen of its own, since this FreeCAD answers nothing while it waits.
    variables = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=300, env=variables)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("command", "package"), [("Nest", "scipy"), ("Drawing", "matplotlib"), ("FoldFromFlat", "ezdxf")]
)
def test_a_command_says_what_to_install_before_it_opens_anything(doc, part, monkeypatch, command, package):
    before = state_of(doc)
    take_away(monkeypatch)
    gui.trigger(command)
    assert f"pip install {package}" in gui.dismiss_message()
    assert state_of(doc) == before and not FreeCADGui.Control.activeDialog()


def test_a_nest_is_neither_edited_nor_exported(doc, part, monkeypatch):
    nest = sm.make_nest([part], strategy="boxes")
    before = state_of(doc)
    take_away(monkeypatch)
    nest.ViewObject.doubleClicked()
    assert "pip install scipy" in gui.dismiss_message()
    gui.select(nest)
    gui.trigger("Export")
    assert "pip install ezdxf" in gui.dismiss_message()
    assert state_of(doc) == before and not FreeCADGui.Control.activeDialog()


@pytest.mark.parametrize(("name", "package"), [("part.dxf", "ezdxf"), ("part.pdf", "matplotlib")])
def test_an_export_names_the_package_of_its_file_type(part, monkeypatch, tmp_path, name, package):
    take_away(monkeypatch)
    gui.answer_file_dialog(tmp_path / name)
    gui.trigger("Export")
    assert f"pip install {package}" in gui.dismiss_message()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["part.svg", "part.csv", "part.json", "part.step", "part.glb"])
def test_the_other_file_types_need_none(part, monkeypatch, tmp_path, name):
    take_away(monkeypatch)
    gui.answer_file_dialog(tmp_path / name)
    gui.trigger("Export")
    assert (tmp_path / name).exists()


def test_the_player_plans_and_only_its_set_up_sheet_is_refused(part, monkeypatch):
    take_away(monkeypatch)
    gui.trigger("Sequence")
    gui.wait_until(lambda: gui.widget("Steps").count())
    gui.widget("Save").click()
    assert "pip install matplotlib" in gui.dismiss_message()
    gui.press("Close")


def test_a_bend_table_from_a_workbook_is_refused_in_the_panel(part, monkeypatch, tmp_path):
    openpyxl.Workbook().save(tmp_path / "table.xlsx")
    take_away(monkeypatch)
    part.Source.ViewObject.doubleClicked()
    menu = gui.widget("BendTable")
    gui.answer_file_dialog(tmp_path / "table.xlsx")
    menu.activated.emit(menu.findText("From a file…"))
    gui.await_preview()
    assert "pip install openpyxl" in gui.widget("Message").text()
    gui.press("Cancel")
    assert part.Source.BendTable == ""


def test_a_nest_is_exported_without_its_pages_and_says_so(part, monkeypatch, tmp_path):
    gui.select(sm.make_nest([part], strategy="boxes"))
    take_away(monkeypatch, ["matplotlib"])
    gui.answer_file_dialog(tmp_path)
    gui.trigger("Export")
    assert "pip install matplotlib" in gui.dismiss_message()
    assert (tmp_path / "sheet-1.dxf").exists() and not (tmp_path / "sheet-1.pdf").exists()
