"""From the toolbar, every output is that of the whole, current part."""

import csv
import json
import subprocess

import ezdxf
import FreeCAD
import FreeCADGui
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.gui.flat_dock import flat_dock
from support import ROOT, gui, routes
from support.parts import EAST, NORTH, WEST, bounds, edge_at, imported, plate, rectangle, sketch
from support.solids import T, allowance, box, bracket, placed


def bends_in(path):
    return len(ezdxf.readfile(path).modelspace().query("LINE[layer ? 'BEND.*']"))


def exported(path):
    gui.answer_file_dialog(path)
    gui.trigger("Export")
    return path


def run(command, button="Ok"):
    gui.trigger(command)
    gui.press(button)


def shown_bends():
    flat_dock().refresh()
    return len(flat_dock().flat.bends)


def export_several(folder, file_type=None):
    def answer(dialog):
        assert "parts" in dialog.windowTitle()
        dialog.findChild(gui.QtWidgets.QLineEdit, "fileNameEdit").setText(str(folder))
        if file_type:
            menu = dialog.findChild(gui.QtWidgets.QComboBox, "FileType")
            menu.setCurrentIndex(menu.findText(file_type, gui.QtCore.Qt.MatchStartsWith))
        gui.screenshot("export several")
        dialog.accept()

    gui.when_modal(answer)
    gui.trigger("Export")
    rows = csv.DictReader((folder / "parts.csv").read_text(encoding="utf-8-sig").splitlines())
    return {row["name"]: (row["status"], int(row["quantity"])) for row in rows}


def replay(start, folder):
    (folder / "macro.py").write_text(gui.macro_since(start))
    done = subprocess.run([ROOT / "scripts/freecad", folder / "macro.py"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_the_enclosure_example_is_exported_whole_after_an_edit_of_its_first_flange(tmp_path):
    FreeCADGui.runCommand("SheetMetalShop_ExampleEnclosure")
    flange = FreeCAD.ActiveDocument.Flange
    gui.select(flange)
    flange.ViewObject.doubleClicked()
    gui.type_in("Length", "60")
    gui.press("Ok")
    gui.select(flange)
    assert (bends_in(exported(tmp_path / "a.dxf")), shown_bends()) == (8, 8)
    assert flat_dock().figures.text().startswith("Enclosure: ")
    gui.screenshot("whole part")


@pytest.mark.parametrize("in_body", [False, True])
@pytest.mark.parametrize("picked", ["sketch", "feature", "face"])
def test_every_output_means_the_whole_part_and_follows_later_features(doc, tmp_path, in_body, picked):
    base = plate(sm.make_part(doc) if in_body else doc, k_factor=0.25)
    wall = sm.make_flange(base, [EAST], length=30)
    plate(doc, rectangle(50, 50, 0, 100))
    doc.recompute()

    def pick():
        gui.select(*{"sketch": (base.Sketch,), "feature": (base,), "face": (base, "Face1")}[picked])

    for command in ("BendList", "Drawing"):
        pick()
        gui.trigger(command)
        assert FreeCADGui.activeWorkbench().name() == "SheetMetalShopWorkbench"
        assert not hasattr(FreeCADGui.ActiveDocument.ActiveView, "viewIsometric")
        FreeCADGui.activateView("Gui::View3DInventor", True)
    pick()
    gui.trigger("Nest")
    gui.choose("Strategy", "boxes")
    gui.press("Ok")
    gui.wait_until(lambda: doc.Nest.Layout)
    gui.press("Ok")
    pick()
    run("FlatPattern")
    assert (doc.FlatPattern.BendCount, doc.BendList.Rows, doc.Nest.OutOfDate) == (1, 2, False)
    table = doc.BendTable.Symbol

    gui.select(wall, edge_at(wall, 0, 30, T))
    run("Flange")
    assert (doc.FlatPattern.BendCount, doc.BendList.Rows, doc.Nest.OutOfDate) == (2, 3, True)
    assert doc.BendTable.Symbol != table and doc.BendNumber2.Text == "2"
    assert doc.BendList.G3.Value == pytest.approx(allowance(k_factor=0.25), abs=1e-3)
    pick()
    assert (shown_bends(), bends_in(exported(tmp_path / "part.dxf"))) == (2, 2)
    gui.trigger("Sequence")
    gui.wait_until(lambda: gui.widget("Steps").count() == 2)
    gui.press("Close")
    doc.undo()
    doc.recompute()
    assert (doc.FlatPattern.BendCount, doc.BendList.Rows) == (1, 2)


def test_a_new_part_gets_a_named_body_and_its_macro_replays(doc, tmp_path):
    start = gui.python_console().blockCount() - 1
    for name in ("Lid", "Böden"):
        FreeCADGui.Selection.clearSelection()
        gui.trigger("BaseShape")
        gui.widget("PartName").selectAll()
        gui.widget("PartName").insert(name)
        gui.type_in("Length", str(40 * len(name)))
        gui.screenshot("part name")
        gui.press("Ok")
    assert [body.Label for body in doc.findObjects("PartDesign::Body")] == ["Lid", "Böden"]
    assert export_several(tmp_path, "Report") == {"Lid": ("ok", 1), "Böden": ("ok", 1)}
    before = json.loads((tmp_path / "Böden.json").read_bytes())["parts"]
    (tmp_path / "Böden.json").unlink()
    replay(start, tmp_path)
    assert json.loads((tmp_path / "Böden.json").read_bytes())["parts"] == before


def test_a_sketch_in_a_body_that_has_a_solid_starts_a_part_of_its_own(doc):
    first = sm.make_part(doc)
    plate(first)
    outline = sketch(first, rectangle(30, 30), at=(0, 0, 20))
    doc.recompute()
    gui.select(outline)
    run("Base")
    assert bounds(doc.Body001)[:3] == pytest.approx((0, 0, 20), abs=1e-4)
    assert first.Shape.Volume == pytest.approx(6000 * T)


def test_an_imported_solid_gets_a_body_with_its_first_feature_and_cancel_takes_that_back(doc, tmp_path):
    solid = imported(doc, bracket())
    solid.Label, solid.Placement = "Winkel", routes.ASKEW
    doc.recompute()
    gui.select(solid)
    run("FlatPattern")
    before, edge = doc.Objects, edge_at(solid, *routes.ASKEW.multVec(FreeCAD.Vector(0, 20, T)))
    gui.select(solid, edge)
    run("Flange", "Cancel")
    assert (doc.Objects, solid.Label, solid.Visibility, doc.FlatPattern.Source) == (before, "Winkel", True, solid)
    gui.select(solid, edge)
    run("Flange")
    assert (doc.Body.Label, doc.Body.Tip, solid.Visibility, doc.FlatPattern.BendCount) == (
        "Winkel",
        doc.Flange,
        False,
        2,
    )
    assert doc.Body.Shape.common(solid.Shape).Volume > 0.9 * solid.Shape.Volume
    assert not gui.report_view().toPlainText().strip()


@pytest.fixture
def cabinet(doc):
    door, foot = sm.make_part(doc, "Door"), sm.make_part(doc, "Foot")
    sm.make_flange(plate(door, circles=[(50, 30, 0.4)]), [EAST, WEST], length=20)
    sm.make_flange(plate(foot, rectangle(40, 30, 0, 100)), [NORTH], length=15)
    feet = routes.added(foot, "App::Link", "Feet", LinkedObject=foot, ElementCount=4)
    foot.Visibility = False
    knob = imported(doc, box((0, 20), (-40, -20), (0, 20)))
    knob.Label = "Knob"
    return routes.added(door, "App::Part", "Cabinet", Group=[door, feet, knob])


@pytest.mark.parametrize("selection", ["nothing", "assembly", "assembly and a member"])
def test_several_parts_are_exported_checked_and_nested_with_their_quantities(doc, cabinet, tmp_path, selection):
    def pick():
        FreeCADGui.Selection.clearSelection()
        if selection != "nothing":
            gui.select(cabinet)
        if "member" in selection:
            gui.select(cabinet, "Body.Flange.Face1", add=True)

    pick()
    assert export_several(tmp_path) == {"Door": ("ok", 1), "Foot": ("ok", 4), "Knob": ("refused", 1)}
    assert "Knob (1): " in gui.dismiss_message()
    assert (bends_in(tmp_path / "Door.dxf"), bends_in(tmp_path / "Foot.dxf")) == (2, 1)
    gui.trigger("Check")
    assert "4 × Foot" in gui.widget("Figures").text() and gui.widget("Faults").item(0).text().startswith("Door: ")
    gui.screenshot("check several")
    gui.press("Close")
    pick()
    gui.trigger("Nest")
    assert "Knob" in gui.dismiss_message()
    assert dict(zip((part.Label for part in doc.Nest.Parts), doc.Nest.Quantities, strict=True)) == {
        "Door": 1,
        "Foot": 4,
    }


def test_two_selected_parts_are_taken_and_the_third_is_not(doc, tmp_path):
    parts = [sm.make_part(doc, name) for name in "ABC"]
    bases = [plate(part) for part in parts]
    doc.recompute()
    gui.select(bases[0], "Face1", "Face2")
    gui.select(bases[2].Sketch, add=True)
    assert export_several(tmp_path) == {"A": ("ok", 1), "C": ("ok", 1)}


def test_a_file_of_the_users_that_is_in_the_way_of_several_parts_is_kept_and_named(doc, tmp_path):
    for name in "AB":
        plate(sm.make_part(doc, name))
    doc.recompute()
    (tmp_path / "A.dxf").write_text("the customer's own")
    export_several(tmp_path)
    assert "A.dxf.bak" in gui.dismiss_message()
    assert (tmp_path / "A.dxf.bak").read_text() == "the customer's own"
    assert bends_in(tmp_path / "A.dxf") == 0


def test_each_solid_of_an_imported_compound_is_exported(doc, tmp_path):
    import Part

    imported(doc, Part.makeCompound([bracket(), placed(bracket()), box((0, 90), (100, 150), (0, 1))]))
    doc.recompute()
    assert export_several(tmp_path) == {"Imported-1": ("ok", 2), "Imported-2": ("ok", 1)}


def test_a_part_in_error_is_never_exported(doc):
    base = plate(sm.make_part(doc))
    sm.make_flange(base, [EAST]).Length = 1
    gui.select(base)
    gui.trigger("Export")
    assert "bend alone takes" in gui.dismiss_message()


@pytest.fixture
def partly_loaded(doc, tmp_path):
    """A link to a part whose rule is on a flat pattern, which FreeCAD does not load with it."""
    lid = sm.make_part(doc, "Lid")
    sm.make_flange(plate(lid), [EAST], length=30)
    sm.make_flat_pattern(lid, k_factor=0.25)
    routes.linked_from_another_file(lid, tmp_path)
    flat_dock().widget.hide()
    link = FreeCAD.openDocument(str(tmp_path / "assembly.FCStd")).Link
    assert link.LinkedObject.Document.Partial
    gui.select(link, "Flange.Face1")
    yield link
    flat_dock().widget.show()


def test_the_flat_view_of_a_partly_loaded_part_has_its_rule(partly_loaded):
    flat_dock().widget.show()
    flat_dock().refresh()
    assert flat_dock().flat.size[0] == pytest.approx(122 + allowance(k_factor=0.25))
    assert FreeCAD.ActiveDocument is partly_loaded.Document


def test_a_linked_part_is_nested_under_its_name_and_the_nest_opens_again(partly_loaded, tmp_path):
    assembly = partly_loaded.Document
    gui.trigger("Nest")
    assert gui.widget("Parts").item(0, 0).text() == "Lid"
    gui.choose("Strategy", "boxes")
    gui.press("Ok")
    gui.wait_until(lambda: assembly.Nest.Layout)
    gui.press("Ok")
    assembly.save()
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)
    edited = FreeCAD.openDocument(str(tmp_path / "part.FCStd"))
    plate(edited)  # which the assembly does not load
    edited.save()
    FreeCAD.closeDocument(edited.Name)
    nest = FreeCAD.openDocument(str(tmp_path / "assembly.FCStd")).Nest
    nest.ViewObject.doubleClicked()
    assert gui.widget("Figures").text().startswith("1 sheet")
    gui.press("Ok")
    assert (nest.State, nest.OutOfDate) == (["Up-to-date"], False)
