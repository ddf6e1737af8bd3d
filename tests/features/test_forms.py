import ezdxf
import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from support.parts import EAST, YZ, assert_sound, bounds, edge_at, flat_of, holds, imported, plate, rectangle, sketch
from support.solids import T, bracket, prism, through_step, unfold

FORMS = {
    "hood": (sm.make_louver, {"length": 30, "width": 8}, "louver"),
    "flap": (sm.make_louver, {"kind": "flap", "length": 30, "width": 10}, "louver"),
    "round emboss": (sm.make_emboss, {"width": 24}, "emboss"),
    "rectangular emboss": (sm.make_emboss, {"kind": "rectangle", "width": 24, "length": 36}, "emboss"),
    "obround emboss": (sm.make_emboss, {"kind": "obround", "width": 24, "length": 36, "angle": 90}, "emboss"),
    "dimple": (sm.make_dimple, {"diameter": 16}, "dimple"),
    "tongue": (sm.make_lance, {}, "lance"),
    "bridge": (sm.make_lance, {"kind": "bridge"}, "bridge lance"),
}


@pytest.fixture
def wall(doc):
    return sm.make_flange(plate(doc), [EAST], length=30)


def assert_same_blank_and_found_again(formed, plain, kinds, folder):
    assert (flat_of(formed).outline, flat_of(formed).holes) == (flat_of(plain).outline, flat_of(plain).holes)
    assert_sound(formed, folder)
    assert not formed.Shape.check(True)
    found = unfold(through_step(formed.Shape, folder)).forms
    assert [form.kind for form in found] == kinds
    for ours, theirs in zip(flat_of(formed).forms, found, strict=True):
        assert theirs.footprint.area == pytest.approx(ours.footprint.area, rel=1e-3)
        assert theirs.height == pytest.approx(ours.height, abs=0.1)
        assert sum(cut.length for cut in theirs.cuts) == pytest.approx(sum(cut.length for cut in ours.cuts))


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("reverse", [False, True])
def test_a_form_has_its_true_shape_and_leaves_the_blank_alone(doc, wall, tmp_path, name, reverse):
    make, settings, kind = FORMS[name]
    formed = make(wall, sketch(doc, dots=[(25, 30), (70, 30)]), height=4, reversed=reverse, **settings)
    over_floor = formed.Shape.common(Part.makeBox(90, 60, 40, Vector(0, 0, -20))).optimalBoundingBox(False)
    assert (over_floor.ZMin, over_floor.ZMax) == pytest.approx((-4, T) if reverse else (0, T + 4), abs=1e-3)
    assert_same_blank_and_found_again(formed, wall, [kind] * 2, tmp_path)


@pytest.mark.parametrize("name", FORMS)
def test_a_forms_skins_are_a_thickness_apart(doc, name):
    make, settings, _ = FORMS[name]
    solid = make(plate(doc), sketch(doc, dots=[(50, 30)]), height=4, **settings).Shape
    probed = 0
    for face in solid.Faces[6:]:
        u_from, u_to, v_from, v_to = face.ParameterRange
        middle = ((u_from + u_to) / 2, (v_from + v_to) / 2)
        point, normal = face.valueAt(*middle), face.normalAt(*middle)
        if (
            face.isPartOfDomain(*middle)
            and not (isinstance(face.Surface, Part.Plane) and len(face.Edges) != 4)
            and face.Area > 21
        ):
            if abs(normal.z) > 0.01 and face.Area != pytest.approx(30 * T):  # not a cut edge
                assert solid.isInside(point - normal * (T - 0.01), 1e-6, False)
                assert not solid.isInside(point - normal * (T + 0.01), 1e-6, False)
                probed += 1
    assert probed >= 2


def test_a_louver_is_open_on_its_sheared_side(doc, wall):
    hood = sm.make_louver(wall, sketch(doc, dots=[(50, 30)]), length=30, width=8, height=4)
    way_through = Part.makePolygon([Vector(50, 20, 3), Vector(50, 27, 3), Vector(50, 27, -5)])
    assert not hood.Shape.common(way_through).Edges
    assert holds(hood, 50, 26.1, 5)


@pytest.mark.parametrize(
    "path",
    [
        {"points": [(15, 30), (80, 30)], "closed": False},
        {"points": [(15, 15), (70, 15), (70, 45)], "closed": False},
        {"points": rectangle(60, 32, 15, 14)},
        {"circles": [(45, 30, 18)]},
    ],
)
@pytest.mark.parametrize("reverse", [False, True])
def test_a_rib_follows_its_path(doc, wall, tmp_path, path, reverse):
    rib = sm.make_rib(wall, sketch(doc, **path), width=10, height=2.5, reversed=reverse)
    x, y = (45, 12) if "circles" in path else (40, path["points"][0][1])
    assert holds(rib, x, y, -2.4 if reverse else 4.4) and not holds(rib, x, y, 1)
    assert_same_blank_and_found_again(rib, wall, ["rib"], tmp_path)


def test_forms_in_a_pattern_on_a_wall_follow_that_wall_when_it_is_laid_flat(doc, wall, tmp_path):
    spots = sketch(doc, dots=[(15, 18)], at=(100, 0, 0), plane=YZ)
    dimples = sm.make_dimple(wall, spots, diameter=10, height=1.5, pattern="linear", count=3, pitch=15)
    assert bounds(dimples)[3] == pytest.approx(101.5, abs=1e-3)
    assert bounds(sm.make_unfold(dimples))[2] == pytest.approx(-1.5, abs=1e-3)
    assert_same_blank_and_found_again(dimples, wall, ["dimple"] * 3, tmp_path)


@pytest.mark.parametrize("by_laser", [False, True])
def test_footprint_hinge_and_sheared_cuts_go_on_their_layers(doc, wall, tmp_path, by_laser):
    flap = sm.make_louver(wall, sketch(doc, dots=[(50, 30)]), kind="flap", length=30, width=10, by_laser=by_laser)
    sm.export_dxf(flap, tmp_path / "a.dxf")
    space = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    lengths = {
        layer: sorted(round(line.dxf.start.distance(line.dxf.end)) for line in space.query(f"LINE[layer=='{layer}']"))
        for layer in ("FORM", "CUT")
    }
    assert lengths == ({"FORM": [30], "CUT": [10, 10, 30]} if by_laser else {"FORM": [10, 10, 30, 30], "CUT": []})
    assert len(space.query("LWPOLYLINE[layer=='FORM']")) == 1


@pytest.mark.parametrize(
    ("dots", "words"),
    [
        ([(92, 30)], "runs over an edge, a bend or a cut"),
        ([(50, 3)], "runs over an edge"),
        ([(50, 30), (60, 30)], "runs into a dimple"),
        ([(200, 30)], "is not on a flat face"),
    ],
)
def test_a_form_over_a_bend_an_edge_or_another_is_an_error(doc, wall, dots, words):
    with pytest.raises(sm.SheetMetalError, match=words):
        sm.make_dimple(wall, sketch(doc, dots=dots), diameter=16)


def test_a_later_cut_or_bend_may_not_run_into_a_form(doc, wall):
    dimple = sm.make_dimple(wall, sketch(doc, dots=[(10, 30)]), diameter=16)
    for make in (
        lambda: sm.make_cutout(dimple, sketch(doc, circles=[(10, 30, 2)])),
        lambda: sm.make_flange(dimple, [edge_at(dimple, 0, 30, 2)]),
        lambda: sm.make_bend(dimple, sketch(doc, [(12, 0), (12, 60)], closed=False)),
    ):
        with pytest.raises(sm.SheetMetalError, match="dimple"):
            make()


def test_an_impossible_form_gives_its_numbers(doc, wall):
    with pytest.raises(sm.SheetMetalError, match="cannot rise 9 mm within 8 mm"):
        sm.make_dimple(wall, sketch(doc, dots=[(50, 30)]), diameter=16, height=9)


@pytest.mark.parametrize("is_sharp", [False, True])
def test_a_form_on_an_imported_part(doc, tmp_path, is_sharp):
    sharp = prism([(0, 0, 0), (50, 0, 0), (50, 0, 30), (48, 0, 30), (48, 0, 2), (0, 0, 2)], (0, 40, 0))
    part = imported(doc, sharp if is_sharp else bracket())
    hood = sm.make_louver(part, sketch(doc, dots=[(24, 20)]), length=30, width=8, height=4)
    assert holds(hood, 24, 16.1, 5)
    assert_same_blank_and_found_again(hood, part, ["louver"], tmp_path)
