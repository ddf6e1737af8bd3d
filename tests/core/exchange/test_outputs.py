import math
import sys
from xml.etree import ElementTree

import ezdxf
import pytest

import freecad.sheetmetal_wb as sm
from support.parts import EAST, edge_at, imported, plate
from support.solids import allowance, bracket, placed, rod


@pytest.fixture
def part(doc):
    wall = sm.make_flange(plate(doc, circles=[(30, 20, 4)]), [EAST], length=30)
    return sm.make_flange(wall, [edge_at(wall, 0, 30, 0)], length=20)


def test_the_dxf_has_its_layers_units_and_true_circles(part, tmp_path):
    sm.export_dxf(part, tmp_path / "a.dxf")
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    assert drawing.header["$INSUNITS"] == 4
    assert not drawing.audit().has_errors
    colours = {"CUT": 1, "BEND_UP": 5, "BEND_DOWN": 4, "FORM": 2, "ETCH": 3, "GRAIN": 6}
    assert {name: drawing.layers.get(name).color for name in colours} == colours
    found = {(entity.dxf.layer, entity.dxftype()): entity for entity in drawing.modelspace()}
    assert len(found) == len(drawing.modelspace()) == 4
    assert found["CUT", "CIRCLE"].dxf.radius == 4
    assert found["CUT", "LWPOLYLINE"].closed
    assert len(found["CUT", "LWPOLYLINE"]) == 4
    up, down = found["BEND_UP", "LINE"], found["BEND_DOWN", "LINE"]
    assert up.dxf.start.x - down.dxf.start.x == pytest.approx(92 + allowance())
    assert up.dxf.start.distance(up.dxf.end) == pytest.approx(60)


def test_a_part_placed_askew_comes_out_square_and_not_mirrored(doc, tmp_path):
    sm.export_dxf(imported(doc, placed(bracket().cut(rod(2, 10, 8)))), tmp_path / "a.dxf")
    space = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    (hole,), (bend,) = space.query("CIRCLE"), space.query("LINE[layer=='BEND_UP']")
    assert bend.dxf.start.x == pytest.approx(bend.dxf.end.x)
    # Seen from above with the bend ahead, the hole is to the right of the middle.
    assert math.copysign(12, hole.dxf.center.x - bend.dxf.start.x) == pytest.approx(hole.dxf.center.y - 20)


def test_the_picture_keeps_a_name_as_text(part, tmp_path):
    part.Label = "<b>Tür & Tor</b>"
    sm.export_svg(part, tmp_path / "a.svg")
    picture = ElementTree.parse(tmp_path / "a.svg")
    assert "<b>Tür & Tor</b>" in [element.text for element in picture.iter()]
    assert {"folded", "CUT", "BEND_UP", "BEND_DOWN"} <= {element.get("id") for element in picture.iter()}


def test_a_file_that_cannot_be_written_is_explained_and_leaves_nothing(part, tmp_path):
    (tmp_path / "a.dxf").mkdir()
    with pytest.raises(sm.SheetMetalError, match="Cannot write"):
        sm.export_dxf(part, tmp_path / "a.dxf")
    assert [path.name for path in tmp_path.iterdir()] == ["a.dxf"]


def test_without_ezdxf_the_export_says_how_to_get_it(part, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    with pytest.raises(sm.SheetMetalError, match="pip install ezdxf"):
        sm.export_dxf(part, tmp_path / "a.dxf")
