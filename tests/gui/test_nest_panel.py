import FreeCADGui

import freecad.sheetmetal_wb as sm
from support import gui
from support.parts import AROUND, plate


def start_long_search(doc):
    sm.make_flat_pattern(sm.make_flange(plate(doc), AROUND, length=40))
    FreeCADGui.Selection.clearSelection()
    gui.trigger("Nest")
    gui.widget("Quantity0").setValue(14)
    for name, text in (("SheetLength", "1000"), ("SheetWidth", "500"), ("Time", "3600")):
        gui.type_in(name, text)
    gui.widget("Search").click()
    gui.wait_until(lambda: gui.widget("Picture").layers)


def test_the_panel_shows_the_search_until_it_is_stopped_and_the_nest_exports(doc, tmp_path):
    start_long_search(doc)
    first = gui.widget("Picture").layers[1][0].boundingRect().width()
    gui.wait_until(lambda: gui.widget("Picture").layers[1][0].boundingRect().width() < first - 1)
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
    gui.widget("Quantity0").setValue(3)
    assert doc.Nest.OutOfDate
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
