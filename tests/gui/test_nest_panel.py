import ezdxf
import FreeCAD
import FreeCADGui
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.gui.qt import QtWidgets
from freecad.sheetmetal_wb.gui.view_provider import ViewProvider
from support import gui
from support.nest_view import nest_view
from support.parts import AROUND, plate, rectangle


def start_long_search(doc):
    sm.make_flat_pattern(sm.make_flange(plate(doc), AROUND, length=40))
    FreeCADGui.Selection.clearSelection()
    gui.trigger("Nest")
    gui.widget("Quantity0").setValue(14)
    for name, text in (("SheetLength", "1000"), ("SheetWidth", "500"), ("Time", "3600")):
        gui.type_in(name, text)
    gui.widget("Search").click()
    gui.wait_until(lambda: nest_view().boards)


def test_the_panel_shows_the_search_until_it_is_stopped_and_the_nest_exports(doc, tmp_path):
    start_long_search(doc)
    first = nest_view().boards[-1].used_length
    gui.wait_until(lambda: nest_view().boards[-1].used_length < first - 1)
    assert gui.widget("Search").text() == "Stop"
    gui.widget("Search").click()
    gui.wait_until(lambda: gui.widget("Search").text() == "Search")
    gui.screenshot("nest")
    gui.press("Ok")
    assert (len(doc.Nest.Shape.Solids), doc.Nest.OutOfDate) == (14, False)
    gui.select(doc.Nest)
    gui.answer_file_dialog(tmp_path)
    gui.trigger("Export")
    assert (tmp_path / "sheet-1.dxf").exists()
    doc.Nest.ViewObject.doubleClicked()
    assert nest_view().boards
    gui.widget("Quantity0").setValue(3)
    gui.wait_until(lambda: doc.Nest.OutOfDate)
    assert not nest_view().boards
    gui.press("Cancel")
    assert (doc.Nest.Quantities, doc.Nest.OutOfDate) == ([14], False)
    doc.undo()
    assert doc.getObject("Nest") is None
    doc.redo()
    assert len(doc.Nest.Shape.Solids) == 14
    assert not gui.report_view().toPlainText().strip()


def test_cancel_during_a_search_leaves_no_nest(doc):
    start_long_search(doc)
    gui.press("Cancel")
    assert doc.getObject("Nest") is None and not FreeCADGui.Control.activeDialog()
    assert nest_view() is None


def test_a_change_of_stock_ends_the_search_that_it_outdates(doc):
    start_long_search(doc)
    gui.widget("AddZone").click()
    gui.wait_until(lambda: gui.widget("Search").text() == "Search")
    assert not doc.Nest.Layout and not nest_view().boards


def search_and_accept(nest):
    gui.press("Ok")
    gui.wait_until(lambda: not nest.OutOfDate)
    gui.press("Ok")


def test_all_kinds_of_stock_are_entered_and_the_macro_replays(doc, tmp_path):
    other = FreeCAD.newDocument("Offcut")
    sm.export_dxf(plate(other, rectangle(230, 80)), tmp_path / "offcut.dxf")
    FreeCAD.closeDocument(other.Name)
    FreeCAD.setActiveDocument(doc.Name)
    gui.select(plate(doc))
    start = gui.python_console().blockCount() - 1
    gui.trigger("Nest")
    gui.widget("Quantity0").setValue(9)
    gui.choose("Strategy", "boxes")
    gui.answer_file_dialog(tmp_path / "offcut.dxf")
    for button in ("AddRemnant", "AddSheet", "AddCoil", "AddZone", "RemoveSize0"):
        gui.widget(button).click()
        gui.settle()
    for name, text in (("SheetLength", "300"), ("InStock", "0"), ("Size0Width", "75"), ("Zone0Length", "8")):
        gui.type_in(name, text)
    search_and_accept(doc.Nest)
    doc.Nest.ViewObject.doubleClicked()
    gui.type_in("Zone0Length", "9")
    search_and_accept(doc.Nest)
    report = sm.export_nest(doc.Nest, tmp_path / "first")
    assert [(sheet["size"][1], len(sheet["placements"])) for sheet in report["sheets"]] == [(80, 2), (75, 7)]
    macro = gui.macro_since(start)
    doc.removeObject("Nest")
    exec(macro, {})
    assert sm.export_nest(doc.Nest, tmp_path / "second") == report


def test_stock_that_is_entered_is_undone_by_cancel(doc):
    nest = sm.make_nest([plate(doc)], sheets=[(500, 300, 2), (400, 200)], strategy="boxes")
    before = nest.Stock
    nest.ViewObject.doubleClicked()
    assert (gui.widget("InStock").text(), gui.widget("Size0InStock").text()) == ("2", "")
    gui.type_in("Size0Length", "450")
    gui.press("Cancel")
    assert (nest.Stock, nest.OutOfDate) == (before, False)


def test_undo_in_the_panel_takes_back_stock_and_quantities(doc):
    gui.select(plate(doc))
    gui.trigger("Nest")
    (panel,) = ViewProvider.open_panels
    gui.type_in("Quantity0", "7")
    gui.widget("AddSheet").click()
    gui.await_preview()
    panel.undo()
    gui.settle()
    assert not doc.Nest.Stock and not panel.form.findChild(QtWidgets.QWidget, "Size0Length")
    panel.undo()
    assert gui.widget("Quantity0").value() == 1


def test_prices_priorities_and_margins_are_entered_and_the_macro_replays(doc, tmp_path):
    gui.select(plate(doc))
    start = gui.python_console().blockCount() - 1
    gui.trigger("Nest")
    gui.choose("Strategy", "boxes")
    gui.widget("More").click()
    gui.widget("AddCoil").click()
    gui.settle()
    for name, text in (("Priority0", "high"), ("Margin", "8"), ("MarginLeft", "30"), ("Price", "84,5")):
        gui.type_in(name, text)
    gui.press("Ok")
    assert doc.Nest.Layout == ""  # the coil has no price yet
    gui.type_in("Size0Price", "10")
    search_and_accept(doc.Nest)
    assert (doc.Nest.MarginTop.Value, doc.Nest.Price) == (8, pytest.approx(10 * (30 + 60 + 8) / 1000))
    doc.Nest.ViewObject.doubleClicked()
    gui.type_in("Priority0", "2")
    search_and_accept(doc.Nest)
    before = (doc.Nest.Stock, doc.Nest.Priorities, sm.export_nest(doc.Nest, tmp_path / "first"))
    macro = gui.macro_since(start)
    doc.removeObject("Nest")
    exec(macro, {})
    assert (doc.Nest.Stock, doc.Nest.Priorities, sm.export_nest(doc.Nest, tmp_path / "second")) == before


def test_the_kerf_is_entered_and_shared_cuts_get_their_layer(doc, tmp_path):
    gui.select(plate(doc))
    gui.trigger("Nest")
    gui.choose("Strategy", "boxes")
    gui.widget("More").click()
    gui.widget("Quantity0").setValue(4)
    gui.widget("CommonLine").click()
    gui.type_in("Kerf", "0.3")
    gui.settle()
    assert gui.widget("Kerf").isVisible()
    gui.screenshot("nest-kerf")
    search_and_accept(doc.Nest)
    sm.export_nest(doc.Nest, tmp_path)
    assert doc.Nest.Kerf.Value == pytest.approx(0.3)
    assert ezdxf.readfile(tmp_path / "sheet-1.dxf").modelspace().query("LINE[layer=='COMMON_CUT']")
