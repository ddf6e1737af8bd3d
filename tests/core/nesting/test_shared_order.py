"""The order of the cuts where parts share edges, as the sheet's DXF has them."""

from itertools import pairwise

import ezdxf.path
import pytest
import shapely

from freecad.sheetmetal_wb.core.exchange.dxf.blanks import Blank, grouped, nest_groups
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.nesting.job import Item, NestOptions, Stock
from support.nested import in_boxes, plate_blank, written

SHEET = Stock(700, 300)
SLIGHTLY = 0.02  # mm


def mixed_sheet(folder, **options):
    gusset = Region.nested([Loop.polygon([0j, 90 + 0j, 70j]), Loop.circle(20 + 20j, 6)])
    blanks = [
        plate_blank("frame", 200, 160, holes=[Loop.rectangle(15 + 15j, 185 + 145j)]),
        plate_blank("lid", 100, 60, 9, [Loop.circle(25 + 30j, 5)]),
        plate_blank("tab", 50, 35, 12, [Loop.circle(12 + 12j, 4)]),
        Blank(Item("gusset", gusset, 8)),
    ]
    groups, options = grouped(blanks), {"common_line": True, "steps": 1, "strategy": "boxes", **options}
    nest_groups(groups, lambda _: [SHEET], NestOptions(**options), 1)
    report, space = written(groups, folder, **options)
    return report, [(entity.dxf.layer, line_of(entity)) for entity in space if "CUT" in entity.dxf.layer]


def line_of(entity):
    return shapely.LineString([point.vec2 for point in ezdxf.path.make_path(entity).flattening(0.01)])


@pytest.mark.parametrize(("kerf", "spacing"), [(0, 3), (0.4, 3), (0.4, 0)])
def test_travel_is_under_half_the_cut_and_each_cut_is_made_in_metal_that_is_held(tmp_path, kerf, spacing):
    report, cuts = mixed_sheet(tmp_path, kerf=kerf, spacing=spacing)
    assert any(layer == "COMMON_CUT" for layer, _ in cuts) == bool(kerf)
    travel = sum(abs(complex(*b.coords[0]) - complex(*a.coords[-1])) for (_, a), (_, b) in pairwise(cuts))
    assert report["travel_length"] == pytest.approx(travel, rel=1e-3)
    assert travel < report["cut_length"] / 2
    held = shapely.box(0, 0, SHEET.length, SHEET.width)
    for layer, line in cuts:
        if line.length > 3 * kerf:  # a shorter one lies in the swath of the cut beside it
            assert held.distance(line.interpolate(0.5, normalized=True)) < 2 * SLIGHTLY + kerf / 2
        pieces = shapely.get_parts(held.difference(line.buffer(SLIGHTLY + kerf / (1 if layer == "CUT" else 2), 2)))
        held = max(pieces, key=lambda piece: piece.envelope.area)


def test_the_report_gives_the_shared_length_or_says_that_nothing_is_shared(tmp_path):
    report, cuts = mixed_sheet(tmp_path, kerf=0.4)
    shared = sum(line.length for layer, line in cuts if layer == "COMMON_CUT")
    assert (report["sheets"][0]["shared_length"], report["warnings"]) == (pytest.approx(shared, abs=0.01), [])
    report, _ = written(in_boxes([plate_blank("lid", 100, 60, 2)]), tmp_path, common_line=True)
    assert [(warning["name"], warning["code"]) for warning in report["warnings"]] == [("common line", "LEFT_OUT")]
