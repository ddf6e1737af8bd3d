import FreeCADGui
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.features.catalogue import FEATURES
from support import gui
from support.parts import AROUND, EAST, XZ, is_valid, plate, rectangle, sketch


def profile(doc):
    return sketch(doc, [(100, 0), (100, 25), (85, 25)], closed=False, plane=XZ)


def tray(doc):
    return sm.make_flange(plate(doc), AROUND)


# For each command: what to select, then a field and what to type in it.
CASES = {
    "Base": (lambda doc: [(sketch(doc, rectangle(80, 50)),)], "Thickness", "3"),
    "BaseShape": (lambda doc: [], "Height", "45"),
    "LoftedFlange": (
        lambda doc: [
            (sketch(doc, rectangle(200, 200, -100, -100)),),
            (sketch(doc, circles=[(0, 0, 60)], at=(0, 0, 120)),),
        ],
        "FacetAngle",
        "30",
    ),
    "Flange": (lambda doc: [(plate(doc), *AROUND)], "Length", "35"),
    "Hem": (lambda doc: [(plate(doc), EAST)], "Length", "14"),
    "Jog": (lambda doc: [(plate(doc),), (sketch(doc, [(60, 0), (60, 60)], closed=False),)], "Offset", "14"),
    "ContourFlange": (lambda doc: [(plate(doc), EAST), (profile(doc),)], "Radius", "4"),
    "MitreFlange": (lambda doc: [(plate(doc), *AROUND), (profile(doc),)], "Radius", "4"),
    "ClosedCorner": (lambda doc: [(tray(doc),)], "CornerGap", "1"),
    "CornerRelief": (lambda doc: [(tray(doc),)], "CornerReliefSize", "7"),
    "BendRelief": (
        lambda doc: [(sm.make_flange(plate(doc), [EAST], start_offset=20, relief="tear"),)],
        "ReliefWidth",
        "5",
    ),
}


@pytest.mark.parametrize("name", [kind.__name__ for kinds in FEATURES.values() for kind in kinds])
def test_each_feature_is_made_edited_cancelled_undone_and_redone(doc, name):
    select, field, text = CASES[name]
    selection = select(doc)
    doc.recompute()
    before = doc.Objects
    FreeCADGui.Selection.clearSelection()
    for picks in selection:
        gui.select(*picks, add=True)
    gui.trigger(name)
    (obj,) = [one for one in doc.Objects if one not in before]
    first = obj.Shape.Volume
    gui.type_in(field, text)
    gui.screenshot(name)
    gui.press("Ok")
    made = obj.Shape.Volume
    assert is_valid(obj) and obj.Shape.isValid() and not FreeCADGui.Control.activeDialog()
    assert made != pytest.approx(first, rel=1e-9)

    obj.ViewObject.doubleClicked()
    gui.type_in(field, str(float(text) + 1))
    gui.press("Cancel")
    assert obj.Shape.Volume == pytest.approx(made)

    made_name = obj.Name
    doc.undo()
    assert doc.Objects == before
    doc.redo()
    doc.recompute()
    assert doc.getObject(made_name).Shape.Volume == pytest.approx(made)
    assert not gui.report_view().toPlainText().strip()
