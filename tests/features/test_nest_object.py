import cmath
import math

import FreeCAD
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.geometry.segment import Move
from support.parts import EAST, is_valid, plate, rectangle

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


def test_a_nest_keeps_all_its_stock_and_lays_out_as_the_command_line_does(doc, tmp_path):
    part, offcut = plate(doc), tmp_path / "offcut.dxf"
    sm.export_dxf(plate(doc, rectangle(260, 90), circles=[(240, 70, 8)]), offcut)
    sm.export_dxf(part, tmp_path / "part.dxf")
    stock = {"sheets": [(220, 90, 1), (120, 90, 2)], "remnants": [offcut], "keep_out": [(0, 0, 40, 10)]}
    expected = sm.nest_files([f"{tmp_path / 'part.dxf'}:7"], tmp_path / "files", **stock, strategy="boxes")
    report = sm.export_nest(sm.make_nest([part], [7], **stock, strategy="boxes"), tmp_path / "nest")
    assert sorted(sheet["size"][0] for sheet in report["sheets"]) == [120, 120, 220, 260]
    assert report["utilisation"] == expected["utilisation"] and report["unplaced"]
    offcut.unlink()
    doc.saveCopy(str(tmp_path / "nest.FCStd"))
    opened = FreeCAD.openDocument(str(tmp_path / "nest.FCStd"))
    try:
        assert sm.export_nest(opened.Nest, tmp_path / "nest") == report
        sm.update_nest(opened.Nest)
        assert sm.export_nest(opened.Nest, tmp_path / "nest") == report
    finally:
        FreeCAD.closeDocument(opened.Name)


def test_a_remnant_of_another_thickness_is_not_cut_and_says_so(doc, tmp_path):
    sm.export_dxf(plate(doc, rectangle(300, 300), thickness=3), tmp_path / "thick.dxf")
    nest = sm.make_nest([plate(doc)], coil=200, remnants=[tmp_path / "thick.dxf"], strategy="boxes")
    assert nest.SheetCount == 1 and "thick.dxf is 3 mm thick" in nest.Warnings[0]


@pytest.mark.parametrize(
    "stock",
    [
        {"sheets": (500, 300)},
        {"sheets": [(500, math.nan)]},
        {"sheets": [(500, 300, -1)]},
        {"sheets": [(500, 300), (0.5, 300)]},
        {"sheets": [(500, 300)], "sheet_width": 200},
        {"keep_out": [(0, 0, 10)]},
        {"keep_out": [(0, 0, 10, 0)]},
        {"remnants": ["missing.dxf"]},
    ],
)
def test_bad_stock_is_refused(doc, stock):
    with pytest.raises(sm.SheetMetalError):
        sm.make_nest([plate(doc)], **stock)
    assert doc.getObject("Nest") is None


def test_a_changed_price_priority_or_margin_outdates_a_nest_until_it_is_put_back(doc):
    nest = sm.make_nest([plate(doc)], sheets=[(400, 200, None, 12.5)], margin=7, strategy="boxes")
    assert (nest.Price, nest.MarginTop.Value) == (12.5, 7)
    for name, value, undone in (
        ("Stock", nest.Stock.replace("12.5", "13"), ("Stock", nest.Stock)),
        ("Priorities", ["high"], ("Priorities", ["normal"])),
        ("MarginTop", 9, ("AutoMarginTop", True)),
    ):
        setattr(nest, name, value)
        doc.recompute()
        assert nest.OutOfDate
        setattr(nest, *undone)
        doc.recompute()
        assert not nest.OutOfDate


def test_a_nest_is_out_of_date_once_its_part_is_not_as_thick_as_its_remnant(doc, tmp_path):
    sm.export_dxf(plate(doc, rectangle(300, 300)), tmp_path / "rest.dxf")
    part = plate(doc)
    nest = sm.make_nest([part], remnants=[tmp_path / "rest.dxf"], strategy="boxes")
    part.Thickness = 3
    doc.recompute()
    assert nest.OutOfDate


def test_a_saved_nest_keeps_its_remnants_metal_and_reports_it(doc, tmp_path):
    part = plate(doc)
    part.Material = "Brass"
    sm.export_nest(sm.make_nest([part], strategy="boxes", **SMALL), tmp_path)
    part.Material = "Copper"
    nest = sm.make_nest([part], remnants=[tmp_path / "remnant-1.dxf"], priorities=[2], strategy="boxes", **SMALL)
    doc.saveCopy(str(tmp_path / "nest.FCStd"))
    opened = FreeCAD.openDocument(str(tmp_path / "nest.FCStd"))
    try:
        (warning,) = sm.export_nest(opened.getObject(nest.Name), tmp_path / "out")["warnings"]
    finally:
        FreeCAD.closeDocument(opened.Name)
    assert "remnant-1.dxf is Brass, and no part is" in warning["message"]
    part.Material = "Brass"
    doc.recompute()
    assert nest.OutOfDate


def test_a_saved_layout_keeps_any_angle(doc):
    nest = sm.make_nest([plate(doc)], strategy="boxes", **SMALL)
    job = nest.Proxy.laid_out(nest)
    (board,) = job.groups[0].layout.boards
    moves = [Move(cmath.rect(1, angle), 200 / 3 + 90j, angle > 3) for angle in (1e-9, 0.123456789012345, 3.2, -2.5)]
    board.placements = [board.placements[0]._replace(move=move) for move in moves]
    nest.Proxy.keep(nest, job)
    (restored,) = nest.Proxy.laid_out(nest).groups[0].layout.boards
    assert [move for _, move in restored.placements] == [pytest.approx(move, rel=0, abs=1e-15) for move in moves]
