"""Each DXF option shows on a nested sheet, or a warning says why not."""

import cmath
import math
from dataclasses import replace

import pytest
import shapely

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.exchange.dxf.blanks import Blank, blank_of
from freecad.sheetmetal_wb.core.exchange.dxf.drawing import DrawnBend
from freecad.sheetmetal_wb.core.exchange.dxf.options import BendMarks, DxfOptions, SideUp
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Move, Segment
from freecad.sheetmetal_wb.core.nesting.job import Item, Stock
from freecad.sheetmetal_wb.core.sheet.flat import flatten
from support.jobs import warned
from support.nested import in_boxes, laid, plate_blank, written
from support.solids import bracket

AT = Move(shift=200 + 200j)
KNOWN = DrawnBend(Segment(50 + 0j, 50 + 60j), True, 90, 2, 4)
BARE = DrawnBend(KNOWN.line)


@pytest.fixture(scope="module")
def solid():
    return blank_of("bracket", flatten(sm.unfold(bracket())._sheet))


def texts(space, layer):
    return [text.dxf.text for text in space.query(f"TEXT[layer=='{layer}']")]


def test_a_disc_and_a_slanted_strip_get_their_numbers_and_a_speck_gets_a_warning(tmp_path):
    disc = Blank(Item("disc", Region.of(Loop.circle(0j, 30))))
    slanted = Loop.rectangle(0j, 200 + 8j).moved(Move(cmath.rect(1, 0.7)))
    blanks = [disc, Blank(Item("strip", Region.of(slanted))), plate_blank("speck", 4, 4)]
    report, space = written(in_boxes(blanks), tmp_path, DxfOptions(part_number="{name}-10042"))
    assert (sorted(texts(space, "ETCH")), texts(space, "NOTES")) == (["disc-10042", "strip-10042"], ["speck"])
    assert {text.dxf.height for text in space.query("TEXT[layer=='ETCH']")} == {4}
    assert warned(report).startswith("speck: It has no room to etch 'speck-10042'")


def test_a_part_number_keeps_off_a_drawn_bend(tmp_path):
    blank = plate_blank("lid", 100, 60, bends=(KNOWN,))
    _, space = written(laid([(blank, AT)]), tmp_path, DxfOptions(part_number="{name}-1", etch_strokes=True))
    xs = [point[0] for stroke in space.query("LWPOLYLINE[layer=='ETCH']") for point in stroke]
    assert max(xs) < 248 or min(xs) > 252


def test_grain_arrows_lie_on_the_parts_along_the_sheet_and_a_turned_part_is_named(tmp_path, solid):
    free = plate_blank("free", 100, 60, thickness=2)
    across = plate_blank("across", 100, 60, rotations=(90,), thickness=2)
    placed = [(solid, AT), (free, Move(1j, 500 + 50j)), (free, Move(-1, 700 + 300j)), (across, Move(1j, 900 + 50j))]
    report, space = written(laid(placed), tmp_path, DxfOptions(grain=True))
    lines = [shapely.LineString([line.dxf.start.vec2, line.dxf.end.vec2]) for line in space.query("*[layer=='GRAIN']")]
    for outline in space.query("LWPOLYLINE[layer=='CUT']"):
        own = [line for line in lines if shapely.Polygon(outline.get_points("xy")).contains(line)]
        _, low, _, high = max(own, key=lambda line: line.length).bounds
        assert (len(own), low) == (5, high)
    assert [(note["name"], note["code"]) for note in report["warnings"]] == [("free", "GRAIN_DIFFERS")]
    assert "1 of 2" in warned(report)


def test_a_sheet_of_specks_has_its_arrow_beside_it(tmp_path):
    report, space = written(in_boxes([plate_blank("speck", 1, 1)]), tmp_path, DxfOptions(grain=True))
    assert len(space.query("*[layer=='GRAIN']")) == 5 and "no room for a grain arrow" in warned(report)


def test_bend_notes_and_tables_follow_a_part_that_lies_face_down(tmp_path, solid):
    placed = [(solid, AT), (solid, Move(shift=600 + 200j, mirror=True))]
    _, space = written(laid(placed), tmp_path, DxfOptions(bend_notes=True, bend_table=True))
    notes = {text.dxf.text: text.dxf.align_point for text in space.query("TEXT")}
    for way in ("UP", "DOWN"):
        (line,) = space.query(f"LINE[layer=='BEND_{way}']")
        (at,) = (at for text, at in notes.items() if text.startswith(f"1: {way} 90°"))
        assert at.distance(line.dxf.start.lerp(line.dxf.end)) < 5
    assert notes["bracket, face down"].y < 0 and texts(space, "NOTES").count("Allowance") == 2


@pytest.mark.parametrize(
    ("bend", "options", "lengths", "note", "warning"),
    [
        (KNOWN, {"bend_lines": BendMarks.TICKS}, [5, 5], [], ""),
        (KNOWN, {"bend_lines": BendMarks.TANGENTS}, [60, 60], [], ""),
        (KNOWN, {"bend_lines": BendMarks.NONE, "bend_notes": True}, [], ["UP 90° R2"], ""),
        (KNOWN, {"bend_table": True}, [60], [], "no bend table"),
        (BARE, {"bend_lines": BendMarks.TANGENTS}, [60], [], "keep their centre lines"),
        (BARE, {"bend_notes": True}, [60], [], "the notes lack them"),
    ],
)
def test_a_drawings_bends_are_marked_as_asked_if_it_says_enough(tmp_path, bend, options, lengths, note, warning):
    report, space = written(laid([(plate_blank("lid", 100, 60, bends=(bend,)), AT)]), tmp_path, DxfOptions(**options))
    assert [line.dxf.start.distance(line.dxf.end) for line in space.query("LINE")] == pytest.approx(lengths)
    assert texts(space, "NOTES") == ["lid", *note]
    assert warning in warned(report) and bool(warning) == bool(report["warnings"])


def test_the_bottom_side_is_up_unless_the_stock_forbids_it(tmp_path):
    blank = plate_blank("lid", 100, 60, holes=[Loop.circle(10 + 10j, 3)], bends=(KNOWN,))
    options, stock = DxfOptions(side_up=SideUp.BOTTOM), Stock(1000, 500)
    report, space = written(laid([(blank, AT)], stock), tmp_path, options)
    (placement,) = report["sheets"][0]["placements"]
    assert (placement["y"], placement["mirrored"], report["warnings"]) == (300, True, [])
    assert math.isclose(space.query("CIRCLE")[0].dxf.center.y, 290) and space.query("LINE[layer=='BEND_DOWN']")
    clamped = replace(stock, keep_out=(Loop.rectangle(0j, 50 + 50j),))
    report, space = written(laid([(blank, AT)], clamped), tmp_path, options)
    assert space.query("LINE[layer=='BEND_UP']") and "top side up" in warned(report)
