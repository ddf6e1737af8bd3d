"""The printable page of a nested sheet."""

import math
import sys
from itertools import combinations

import pytest

from freecad.sheetmetal_wb.core.drawings.sheet_figures import PartRow, SheetFigures
from freecad.sheetmetal_wb.core.drawings.sheet_page import sheet_pages
from freecad.sheetmetal_wb.core.drawings.sheet_views import NumberedShape, ShownPart, ShownSheet
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.geometry.segment import Move, overlap
from freecad.sheetmetal_wb.core.nesting.job import Stock
from support.jobs import plate_dxf, quick_nest, warned
from support.nested import in_boxes, plate_blank, written


def pages_of(names, side, size, **changed):
    """One square of each name, in columns of ten."""
    region, parts = Region.of(Loop.rectangle(0j, complex(side, side))), []
    for index in range(len(names)):
        shape = NumberedShape(index + 1, region, complex(side, side) / 2)
        parts.append(ShownPart(shape, Move(shift=complex(*divmod(index, 10)) * (side + 2))))
    rows = tuple(PartRow(number, name, 1) for number, name in enumerate(names, 1))
    figures = {"material": "", "thickness": 2, "density": 7850, "price": None, "is_coil": False, "parts": rows}
    figures |= {"size": (size.real, size.imag), "area": size.real * size.imag, "part_area": side**2 * len(names)}
    figures |= {"cut_length": 4000, "travel_length": 900, "pierces": 7, "remnant_size": None, "remnant_area": 0}
    sheet = ShownSheet(size, [Loop.rectangle(0j, size)], [], None, parts)
    return sheet_pages("Sheet 1", SheetFigures(**figures | changed), sheet)


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({}, {"15.7 kg, assuming steel", "3.92 kg, assuming steel", "25.0%", "4.00 m", "7", "1000 × 1000 mm"}),
        ({"material": "Brass", "density": 8500, "price": 80}, {"Brass", "17.0 kg", "80.00"}),
        ({"material": "Unobtainium", "density": None}, {"Density not known"}),
        ({"from_remnant": "rack 4.dxf"}, {"Cut from", "rack 4.dxf"}),
        (
            {"shared_length": 1500, "kerf": 0.2},
            {"The grain runs from left to right. Shared cuts: 1.50 m, for a kerf of 0.2 mm."},
        ),
        ({"thickness": None, "remnant_size": (400, 1000)}, {"Thickness not known", "400 × 1000 mm"}),
    ],
)
def test_a_page_gives_its_figures_or_says_what_it_lacks(changed, expected):
    (page,) = pages_of(["lid"], 500, 1000 + 1000j, **changed)
    assert expected <= {text.text for text in page.texts}


@pytest.mark.parametrize(("side", "size"), [(100, 2500 + 1250j), (4, 3000 + 1500j), (50, 30_000 + 1250j)])
def test_a_hundred_kinds_are_all_listed_and_numbered_and_no_texts_overlap(side, size):
    names = [f"{'a_very_long_name_' * 7 * (number % 25 == 0)}part-{number}" for number in range(1, 101)]
    pages = pages_of(names, side, size)
    words = [text.text for page in pages for text in page.texts]
    assert all(name in "".join(word for word in words if not word.isdigit() or len(word) > 3) for name in names)
    assert all(words.count(str(number)) >= 2 for number in range(1, 101))
    for page in pages:
        boxes = [text.bounds for text in page.texts if text.text]
        assert min(text.size for text in page.texts) >= 2
        assert all(
            left > 5 and right < page.width - 5 and low > 5 and high < page.height - 5
            for left, low, right, high in boxes
        )
        assert not any(overlap(a, b, -0.3) for a, b in combinations(boxes, 2))


def test_sheets_that_are_alike_share_a_page_and_the_report_lists_it(tmp_path):
    report, _ = written(in_boxes([plate_blank("lid", 400, 400, 7, thickness=1)]), tmp_path)
    pages = [(tmp_path / sheet["pdf"]).read_bytes() for sheet in report["sheets"]]
    assert pages[0] == pages[2] != pages[3] and b"Each of 3 sheets alike: 1 to 3" in pages[0]
    assert [sheet["parts"][0]["quantity"] for sheet in report["sheets"]] == [2, 2, 2, 1]
    assert "Sheet 3" in (tmp_path / "sheet-3.svg").read_text(encoding="utf-8")


def test_a_drawing_has_the_mass_of_its_listed_material(tmp_path):
    plate_dxf(tmp_path / "lid.dxf")
    (tmp_path / "job.csv").write_text("file,qty,thickness,material\nlid,1,2,Brass\nlid,1,2,Unobtainium\nlid,1,2,\n")
    masses = [sheet["part_mass"] for sheet in quick_nest(tmp_path, tmp_path / "job.csv")["sheets"]]
    assert masses == [pytest.approx(0.102, rel=0.01), None, pytest.approx(0.0942)]


def test_without_matplotlib_all_else_is_written_and_the_old_page_goes(tmp_path, monkeypatch):
    groups = in_boxes([plate_blank("lid", 100, 60)], Stock(math.inf, 500))
    written(groups, tmp_path)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    report, _ = written(groups, tmp_path)
    assert report["sheets"][0]["pdf"] is None and "pip install matplotlib" in warned(report)
    assert {path.suffix for path in tmp_path.glob("sheet-*")} == {".dxf", ".svg"}
