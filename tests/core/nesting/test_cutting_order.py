"""The order of a sheet's cuts, as its DXF has them."""

import random
from itertools import pairwise

import ezdxf.path
import pytest
import shapely

from freecad.sheetmetal_wb.core.exchange.dxf.layers import Layer, LayerPath
from freecad.sheetmetal_wb.core.exchange.dxf.options import DxfOptions, Units, Version
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.segment import Move, Segment
from freecad.sheetmetal_wb.core.nesting.job import Stock
from support.nested import in_boxes, laid, plate_blank, written


def curve(entity):
    return [(round(point.x, 3), round(point.y, 3)) for point in ezdxf.path.make_path(entity).flattening(0.05)]


def runs(space):
    """The points of what is cut from each pierce. An arc may be cut against its own direction."""
    found = []
    for points in map(curve, space.query("*[layer=='CUT']")):
        is_open = found and found[-1][0] != found[-1][-1]
        if is_open and found[-1][-1] in (points[0], points[-1]):
            found[-1] += points if points[0] == found[-1][-1] else points[::-1]
        else:
            found.append(points)
    return found


def drilled(name, length, width, quantity):
    corners = [complex(x, y) for x in (10, length - 10) for y in (10, width - 10)]
    middle = complex(length, width) / 2
    holes = [*(Loop.circle(corner, 3) for corner in corners), Loop.obround(middle - 8, middle + 8, 4)]
    return plate_blank(name, length, width, quantity, holes, thickness=2)


@pytest.mark.parametrize(
    "options",
    [
        DxfOptions(),
        DxfOptions(polylines=False, units=Units.INCH),
        DxfOptions(version=Version("r12")),
        DxfOptions(version=Version("r12"), polylines=False),
    ],
)
def test_travel_is_under_half_the_cut_and_is_as_reported(tmp_path, options):
    groups = in_boxes([drilled("a", 200, 120, 5), drilled("b", 90, 60, 12), drilled("c", 150, 40, 8)])
    report, space = written(groups, tmp_path, options)
    starts = [complex(*run[0]) / options.units.scale for run in runs(space)]
    travel = sum(abs(b - a) for a, b in pairwise(starts))
    assert report["pierces"] == report["sheets"][0]["pierces"] == len(starts) == 25 * 6
    assert report["travel_length"] == pytest.approx(travel, rel=1e-3)
    assert travel < report["cut_length"] / 2
    auditor = space.doc.audit()
    assert not auditor.errors and not auditor.fixes


@pytest.mark.parametrize("mirror", [False, True])
def test_etching_comes_first_and_all_that_is_inside_a_contour_before_it(tmp_path, mirror):
    marks = (LayerPath(Layer.ETCH, Segment(5 + 5j, 9 + 5j)), LayerPath(Layer.CUT, Segment(5 + 9j, 5 + 30j)))
    frame = plate_blank("frame", 300, 300, holes=[Loop.rectangle(20 + 20j, 280 + 280j)], drawn=marks)
    ring = plate_blank("ring", 150, 150, holes=[Loop.circle(75 + 75j, 60)], drawn=marks)
    turn = Move(1j, 310 * (not mirror) + 10 + 10j, mirror)
    placed = [(frame, turn), (ring, Move(shift=50 + 50j).then(turn))]
    placed.append((plate_blank("tab", 60, 40, holes=[Loop.circle(20 + 20j, 4)]), Move(shift=95 + 105j).then(turn)))
    _, space = written(laid(placed), tmp_path)
    layers = [entity.dxf.layer for entity in space if entity.dxf.layer in ("ETCH", "CUT")]
    assert layers == ["ETCH"] * 2 + ["CUT"] * 8
    cuts = runs(space)
    for index, cut in enumerate(cuts):
        if len(cut) > 2:
            assert not any(shapely.Polygon(cut).contains(shapely.Point(later[0])) for later in cuts[index + 1 :])


def bricks(margin, seed):
    """Rows of touching plates, most with a hole."""
    chance, placed = random.Random(seed), []
    for row in range(5):
        left = 0
        while left < 300:
            length = min(chance.choice([30, 60, 90]), 300 - left)
            holes = [Loop.circle(complex(chance.uniform(8, length - 8), chance.uniform(8, 32)), 3)]
            blank = plate_blank(f"{row}-{left}", length, 40, holes=holes[: chance.random() < 0.7])
            placed.append((blank, Move(shift=complex(left + margin, 40 * row + margin))))
            left += length
    return placed


@pytest.mark.parametrize(("margin", "seed"), [(5, 1), (5, 2), (5, 3), (0, 4)])
def test_with_common_lines_no_part_comes_loose_before_its_holes_are_cut(tmp_path, margin, seed):
    stock = Stock(300 + 2 * margin, 200 + 2 * margin)
    _, space = written(laid(bricks(margin, seed), stock), tmp_path, common_line=True, margin=margin, spacing=0)
    entities = list(space.query("*[layer=='CUT']"))
    lines = [shapely.LineString(curve(entity)) for entity in entities]
    rim = shapely.box(0, 0, stock.length, stock.width).exterior
    for count in range(1, len(lines)):
        # With a margin, what the rim holds is safe, and nothing may come loose with any cut still to be made in it.
        done = shapely.union_all([*lines[:count], *([] if margin else [rim])], grid_size=0.01)
        pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(done)))
        loose = shapely.union_all([piece for piece in pieces if piece.area < 0.99 * 300 * 200])
        later = zip(entities[count:], lines[count:], strict=True)
        waiting = [line for entity, line in later if margin or entity.dxftype() == "CIRCLE"]
        assert not any(loose.contains(line.interpolate(0.5, normalized=True)) for line in waiting)
