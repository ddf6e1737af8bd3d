import shutil

import FreeCAD
import pytest

from freecad.sheetmetal_wb.gui.view_provider import ViewProvider
from support import ROOT, gui


def test_a_document_saved_without_the_gui_opens_with_icons_colours_and_its_last_features_in_sight(doc, tmp_path):
    saved = FreeCAD.openDocument(str(shutil.copy(ROOT / "tests/documents/format-1-freecad-0.20.FCStd", tmp_path)))
    try:
        gui.settle()
        gui.screenshot("opened")
        for obj in (saved.Base, saved.CornerBreak, saved.FlatPattern):
            assert isinstance(obj.ViewObject.Proxy, ViewProvider) and obj.ViewObject.Proxy.getIcon().endswith(
                f"{obj.Name}.svg"
            )
            assert obj.ViewObject.ShapeColor[:3] == pytest.approx((0.72, 0.77, 0.82), abs=0.01)
            assert obj.ViewObject.isVisible() == (obj is not saved.Base)
    finally:
        FreeCAD.closeDocument(saved.Name)
        FreeCAD.setActiveDocument(doc.Name)
