import ezdxf
import FreeCADGui
import pytest
from pivy import coin

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.gui.qt import QtWidgets
from support import ROOT, gui
from support.parts import EAST, plate


@pytest.fixture
def part(doc, tmp_path, monkeypatch):
    monkeypatch.setenv("SHEETMETAL_DATA", str(tmp_path))
    part = sm.make_flange(plate(doc, circles=[(90, 30, 3)]), [EAST], length=6)
    FreeCADGui.Selection.clearSelection()
    yield part
    # Debian leaves out two of TechDraw's fonts.
    assert all("failed to load font" in line for line in gui.report_view().toPlainText().splitlines())


def pick(name, start):
    menu = gui.widget(name)
    (index,) = [index for index in range(menu.count()) if menu.itemText(index).startswith(start)]
    menu.setCurrentIndex(index)
    menu.activated.emit(index)
    gui.settle()


def marked_point():
    search = coin.SoSearchAction()
    search.setName("SheetMetalFault")
    search.apply(FreeCADGui.ActiveDocument.ActiveView.getSceneGraph())
    node = search.getPath() and search.getPath().getTail()
    return node and tuple(node.getChild(node.getNumChildren() - 3).point[0])


def test_material_and_gauge_are_picked_in_the_panel_and_cancel_takes_them_back(part):
    base = part.Source
    for button, expected in (("Cancel", ("", "", 2)), ("Ok", ("Mild steel", "16", 1.519))):
        base.ViewObject.doubleClicked()
        pick("Material", "Mild")
        pick("Gauge", "16 ")
        gui.screenshot("material")
        gui.press(button)
        assert (base.Material, base.Gauge, base.Thickness.Value) == expected


def test_a_click_on_a_fault_shows_its_place_and_rules_can_be_changed(part):
    gui.trigger("Check")
    faults = gui.widget("Faults")
    pick("SetName", "Punching")
    (row,) = [row for row in range(faults.count()) if "Warning: The distance from the Ø6" in faults.item(row).text()]
    view, count = gui.widget("FaultView"), faults.count()
    gui.mouse(view, view.balloons()[row].at)
    gui.screenshot("check")
    assert faults.currentRow() == row and marked_point()[:2] == pytest.approx((93, 30), abs=1e-3)
    gui.widget("HoleToBend").setValue(1)
    assert faults.count() == count - 1
    gui.press("Close")
    assert not marked_point() and not FreeCADGui.Control.activeDialog()


def test_the_check_plans_on_the_chosen_brake_and_says_when_it_cannot(part, tmp_path):
    (tmp_path / "brakes").mkdir()
    generic = (ROOT / "resources/brakes/generic.ini").read_text(encoding="utf-8")
    (tmp_path / "brakes/weak.ini").write_text(generic.replace("force = 1000", "force = 0.1"), encoding="utf-8")
    (tmp_path / "brakes/broken.ini").write_text("force")
    gui.trigger("Check")
    assert "error" not in gui.widget("Figures").text()
    pick("Brake", "weak")
    assert gui.widget("Faults").item(0).text().startswith("1. Error: Bend 1")
    pick("Brake", "broken")
    assert "Not checked at the brake. broken.ini" in gui.widget("Figures").text()
    gui.press("Close")


def test_a_saved_preset_is_used_by_the_export(part, tmp_path):
    gui.trigger("DxfPresets")
    gui.choose("Units", "inch")
    gui.widget("SaveSet").click()
    gui.screenshot("presets")
    gui.press("Close")
    for name in ("a.dxf", "a.pdf"):
        gui.answer_file_dialog(tmp_path / name)
        gui.trigger("Export")
    assert ezdxf.readfile(tmp_path / "a.dxf").units == 1
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_the_test_bend_panel_tells_k(part):
    gui.trigger("TestBend")
    gui.type_in("Blank", "100.2")
    assert gui.widget("Figures").text() == "K-factor: 0.464"
    gui.press("Close")


@pytest.mark.parametrize(
    ("command", "shown"),
    [("Drawing", lambda doc: doc.BendTable.Symbol), ("BendList", lambda doc: f"{doc.BendList.C2.Value}°")],
)
def test_paperwork_opens_follows_the_part_and_is_undone_in_one_step(doc, part, command, shown):
    before = doc.Objects
    gui.trigger(command)
    assert "90.0°" in shown(doc)
    assert len(FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea).subWindowList()) > 1
    gui.screenshot(command)
    doc.openTransaction("Edit")
    part.Angle = 60
    doc.recompute()
    doc.commitTransaction()
    assert "60.0°" in shown(doc)
    doc.undo()
    doc.undo()
    assert doc.Objects == before
    doc.redo()
    doc.recompute()
    assert "90.0°" in shown(doc)
