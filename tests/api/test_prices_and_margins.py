import math

import pytest
from ezdxf import bbox, readfile

from freecad.sheetmetal_wb import SheetMetalError
from freecad.sheetmetal_wb.cli.main import parser
from support.jobs import plate_dxf, quick_nest, refused, warned


@pytest.fixture
def lid(tmp_path):
    return plate_dxf(tmp_path / "lid.dxf")


def test_each_sheet_and_the_job_have_their_price_and_a_remnant_is_free(tmp_path, lid):
    remnants = [plate_dxf(tmp_path / "rest.dxf", 112, 72)]
    report = quick_nest(tmp_path, f"{lid}:3", sheets=[(111, 71, None, 12.5)], remnants=remnants)
    assert ([sheet["price"] for sheet in report["sheets"]], report["price"]) == ([0, 12.5, 12.5], 25)
    assert quick_nest(tmp_path, lid)["price"] is None


def test_a_coil_is_paid_by_the_metre(tmp_path, lid):
    report = quick_nest(tmp_path, f"{lid}:2", sheets=[], coil=75, coil_price=40)
    assert report["price"] == pytest.approx(40 * (5 + 100 + 3 + 100 + 5) / 1000)


def test_a_listed_size_has_the_price_of_that_size_in_stock(tmp_path, lid):
    (tmp_path / "job.csv").write_text("file,qty,thickness,sheet\nlid,1,2,500x1000\nlid,1,3,300x300\n")
    report = quick_nest(tmp_path, tmp_path / "job.csv", sheets=[(1000, 500, None, 30)])
    assert ([sheet["price"] for sheet in report["sheets"]], report["price"]) == ([30, None], None)
    assert "300 × 300 mm, which has no price" in warned(report) and "every material and thickness" in warned(report)


@pytest.mark.parametrize(
    ("stock", "cause"),
    [
        ({"sheets": [(500, 300, 1, 20), (400, 200)]}, "the sheet of 400 × 200 mm has none"),
        ({"sheets": [(500, 300, 1, 20)], "coil": 200}, "the coil of 200 mm has none"),
        ({"coil_price": 3}, "no coil"),
        ({"sheets": [(500, 300, 1, -2)]}, "A price is -2"),
        ({"sheets": [(500, 300, 1, math.nan)]}, "A price is nan"),
    ],
)
def test_bad_prices_are_refused(tmp_path, lid, stock, cause):
    with pytest.raises(SheetMetalError, match=cause):
        quick_nest(tmp_path, lid, **stock)


def test_prices_on_the_command_line():
    def parsed(*flags):
        return parser().parse_args(["nest", "a.dxf", "--out", "out", *flags])

    options = parsed("--sheet", "20x10:3@84,5", "--sheet", "1x2in@7", "--sheet", "30x10", "--coil", "50@0.99")
    assert options.sheet == [(20, 10, 3, 84.5), (25.4, 50.8, None, 7), (30, 10, None, None)]
    assert options.coil == (math.inf, 50, None, 0.99)
    for bad in ("20x10@", "20x10@1,200", "20x10@-1", "20x10@5:3"):
        with pytest.raises(SystemExit):
            parsed("--sheet", bad)


def test_each_edge_follows_the_margin_unless_it_has_its_own(tmp_path, lid):
    margins = {"margin": 2, "margin_left": 20, "margin_top": 0}
    assert not quick_nest(tmp_path, lid, sheets=[(122.01, 62.01)], **margins)["unplaced"]
    box = bbox.extents(readfile(tmp_path / "out/sheet-1.dxf").query("*[layer=='CUT']"))
    assert (*box.extmin.vec2, *box.extmax.vec2) == pytest.approx((20, 2, 120, 62), abs=0.02)
    report = quick_nest(tmp_path, lid, sheets=[(121, 62.01)], **margins)
    assert "20 mm left, 2 mm right, 2 mm at the bottom and 0 mm at the top" in refused(report)["lid"]
