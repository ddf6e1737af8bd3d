import FreeCAD
import pytest

import freecad.sheetmetal_wb as sm
from support.parts import EAST, is_valid, plate

SMALL = {"sheet_length": 400, "sheet_width": 200, "steps": 100}


def test_a_nest_keeps_its_layout_and_an_edit_only_marks_it(doc, tmp_path):
    part = sm.make_flange(plate(doc), [EAST], length=30)
    flat = sm.make_flat_pattern(part)
    nest = sm.make_nest([flat], [5], ["0 180"], **SMALL)
    assert (len(nest.Shape.Solids), nest.SheetCount, nest.OutOfDate) == (5, 1, False)
    assert nest.Utilisation == pytest.approx(5 * flat.Area.Value / 80_000)
    layout = nest.Layout
    part.Length = 50
    doc.recompute()
    assert (nest.OutOfDate, nest.Layout, is_valid(nest)) == (True, layout, True)
    with pytest.raises(sm.SheetMetalError, match="out of date"):
        sm.export_nest(nest, tmp_path)
    sm.update_nest(nest)
    assert nest.Shape.Volume == pytest.approx(5 * 2 * flat.Area.Value)
    report = sm.export_nest(nest, tmp_path)
    doc.saveCopy(str(tmp_path / "nest.FCStd"))
    opened = FreeCAD.openDocument(str(tmp_path / "nest.FCStd"))
    try:
        assert sm.export_nest(opened.Nest, tmp_path) == report
    finally:
        FreeCAD.closeDocument(opened.Name)


def test_a_nest_that_cannot_be_made_adds_nothing(doc):
    part = plate(doc)
    before = doc.Objects
    for bad in ({"quantities": [1, 2]}, {"quantities": [-1]}, {"rotations": ["along"]}, {"spacing": -1}):
        with pytest.raises(sm.SheetMetalError):
            sm.make_nest([part], **bad, **SMALL)
    assert doc.Objects == before


def test_files_nest_without_a_document(doc, tmp_path):
    sm.export_dxf(plate(doc), tmp_path / "plate.dxf")
    report = sm.nest_files([f"{tmp_path / 'plate.dxf'}:3"], tmp_path, coil=110, spacing=2, steps=100)
    assert report["sheets"][0]["used_length"] == pytest.approx(3 * 60 + 2 * 2 + 2 * 5, abs=0.01)
