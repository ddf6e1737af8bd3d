import FreeCAD
import FreeCADGui
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.parameters import Unit
from freecad.sheetmetal_wb.features.base_shape import BaseShape
from freecad.sheetmetal_wb.gui.flat_dock import flat_dock
from freecad.sheetmetal_wb.gui.preferences import PreferencesPage, drag_step, first_values, preferences
from freecad.sheetmetal_wb.gui.qt import QtWidgets
from support import gui
from support.parts import EAST, plate

METRIC, US_CUSTOMARY, DECIMAL_INCHES, BUILDING_US, FEET = 0, 2, 3, 5, 7


@pytest.fixture
def use_units(doc):
    def use(schema):
        FreeCAD.Units.setSchema(schema)
        if hasattr(doc, "UnitSystem"):
            doc.UnitSystem = schema

    FreeCADGui.Selection.clearSelection()
    yield use
    use(METRIC)


@pytest.mark.parametrize("schema", [US_CUSTOMARY, DECIMAL_INCHES, BUILDING_US, FEET])
def test_every_imperial_schema_gives_inches_pounds_and_gauges(doc, use_units, schema):
    use_units(schema)
    part = sm.make_base_shape(doc, kind="plate", length="36 in", width="4 in", material="Mild steel", gauge="16")
    dock = flat_dock()
    gui.wait_until(lambda: dock.part is part)
    assert dock.figures.text().endswith("36 in × 4 in × 0.0598 in (16 ga), 0 bends, 2.44 lb")
    assert drag_step(Unit.LENGTH) == pytest.approx(25.4 / 16) and drag_step(Unit.ANGLE) == 5
    flat = sm.make_flat_pattern(part)
    assert flat.Proxy.summary(flat).endswith("80 in of cut, 2.44 lb")


def test_a_new_part_is_round_in_the_units_of_the_day(doc, use_units):
    PreferencesPage().saveSettings()
    gui.trigger("BaseShape")
    gui.press("Ok")
    use_units(DECIMAL_INCHES)
    gui.trigger("BaseShape")
    part = doc.BaseShape001
    assert [side.Value / 25.4 for side in (part.Length, part.Width, part.Height)] == pytest.approx([4, 2.5, 1.25])
    assert gui.widget("Gauge").currentText() == "20 (0.0359 in)" and not gui.widget("Gauge").isHidden()
    gui.press("Ok")
    use_units(METRIC)
    assert first_values(BaseShape) == {"material": "", "gauge": "", "thickness": 1}


def test_a_typed_thickness_is_remembered_in_place_of_the_gauge(doc, use_units):
    use_units(DECIMAL_INCHES)
    gui.trigger("BaseShape")
    gui.type_in("Thickness", "0.125")
    gui.press("Ok")
    gui.trigger("BaseShape")
    assert (doc.BaseShape001.Gauge, doc.BaseShape001.Thickness.Value) == ("", pytest.approx(3.175))


def test_the_preferences_list_materials_and_their_gauges():
    page = PreferencesPage()
    for name, text in (("Material", "Mild steel"), ("Gauge", "16 (1.519 mm)")):
        menu = page.form.findChild(QtWidgets.QComboBox, name)
        menu.setCurrentText(text)
        menu.activated[int].emit(menu.currentIndex())
    assert page.form.findChild(QtWidgets.QWidget, "Thickness").property("text") == "1.52 mm"
    page.saveSettings()
    assert (preferences().material, preferences().gauge) == ("Mild steel", "16")


def test_rules_show_their_units_and_counts_are_whole(doc):
    sm.make_flange(plate(doc), [EAST])
    gui.trigger("Check")
    units = [gui.widget(name).parent().findChildren(QtWidgets.QLabel)[-1].text() for name in ("Web", "Flange")]
    assert units == ["× thickness", "× die"]
    gui.press("Close")
    FreeCADGui.runCommand("SheetMetalShop_DxfPresets")
    assert isinstance(gui.widget("Precision"), QtWidgets.QSpinBox)
    gui.press("Close")


@pytest.mark.parametrize("schema", [US_CUSTOMARY, DECIMAL_INCHES, BUILDING_US])
def test_a_field_takes_inches_as_shops_write_them(doc, use_units, schema):
    use_units(schema)
    part = sm.make_flange(plate(doc), [EAST], radius="1/16 in")
    FreeCADGui.ActiveDocument.setEdit(part)
    gui.wait_until(lambda: gui.widget("Radius").isVisible())
    assert gui.widget("Radius").property("text") == "0.0625 in"
    typed = {"1 1/2": 1.5, "2-1/4": 2.25, "3/4": 0.75, "0,875": 0.875, '1 3/8"': 1.375, "5/8 in": 0.625, "25.4 mm": 1}
    for text, inches in typed.items():
        gui.type_in("Length", text)
        assert part.Length.Value / 25.4 == pytest.approx(inches), text
    gui.type_in("Radius", "3/32")
    gui.press("Ok")
    assert (part.Length.Value, part.Radius.Value) == pytest.approx((25.4, 25.4 * 3 / 32))


def test_the_exported_drawing_follows_the_units_and_has_the_quantity(doc, use_units, tmp_path):
    use_units(DECIMAL_INCHES)
    sm.make_flange(plate(doc), [EAST])
    start = gui.python_console().blockCount() - 1
    gui.answer_file_dialog(tmp_path / "a.pdf")
    gui.trigger("Export")
    call = gui.macro_since(start).replace('"', "'")
    assert (tmp_path / "a.pdf").exists() and "units='inch', quantity=1" in call
