"""The bend drawing stays to scale in a FreeCAD whose symbols have the switch `LegacyScaling`."""

import FreeCAD
import FreeCADGui
import pytest

import freecad.sheetmetal_wb as sm
from support.parts import EAST, plate
from support.techdraw import picture_page


class AddsSwitch:
    """Gives each new symbol the switch, turned off, where FreeCAD itself has none."""

    def slotCreatedObject(self, view):
        if view.TypeId == "TechDrawGui::ViewProviderSymbol" and not hasattr(view, "LegacyScaling"):
            view.addProperty("App::PropertyBool", "LegacyScaling")


@pytest.fixture
def switch():
    observer = AddsSwitch()
    FreeCADGui.addDocumentObserver(observer)
    yield
    FreeCADGui.removeDocumentObserver(observer)


def test_the_table_of_a_new_page_is_scaled_as_it_was_drawn(doc, switch):
    sm.make_drawing(sm.make_flange(plate(doc), [EAST]))
    assert doc.BendTable.ViewObject.LegacyScaling


def test_a_reopened_page_of_one_picture_is_scaled_as_it_was_drawn(switch, tmp_path):
    doc = picture_page(tmp_path)
    assert doc.BendDrawingView.ViewObject.LegacyScaling
    doc.BendDrawingView.ViewObject.LegacyScaling = False
    doc.saveAs(str(tmp_path / "older.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    assert FreeCAD.openDocument(str(tmp_path / "older.FCStd")).BendDrawingView.ViewObject.LegacyScaling
