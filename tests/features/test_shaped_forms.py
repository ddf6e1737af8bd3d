"""Holes in forms, sketched embosses, crossing ribs, gussets and collars."""

import math

import Part
import pytest
from FreeCAD import Rotation, Vector

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.brep.solid import build_solid
from freecad.sheetmetal_wb.core.geometry.frame import Frame
from freecad.sheetmetal_wb.core.materials.bend_rule import BendRule
from freecad.sheetmetal_wb.core.sheet.flat import flatten
from freecad.sheetmetal_wb.core.sheet.mirroring import mirrored
from freecad.sheetmetal_wb.core.sheet.redevelopment import redeveloped
from freecad.sheetmetal_wb.document.models import model_of
from support.parts import (
    EAST,
    assert_sound,
    assert_unfolds_to,
    bounds,
    edge_at,
    flat_of,
    holds,
    imported,
    plate,
    rectangle,
    sketch,
)
from support.solids import R, T, prism, through_step, unfold


def assert_strictly_sound(feature, folder, is_strict=True):
    """OCCT's strict check takes over a second on a form with many tori, so only some of each kind get it."""
    if is_strict:
        feature.Shape.check(True)
    assert_sound(feature, folder)


def pad(doc, part=None, **settings):
    return sm.make_emboss(part or plate(doc), sketch(doc, dots=[(30, 30)]), **{"width": 40, "height": 4, **settings})


def lines(doc, *ends):
    drawn = sketch(doc)
    drawn.addGeometry([Part.LineSegment(Vector(*start), Vector(*end)) for start, end in ends])
    return drawn


@pytest.mark.parametrize("reverse", [False, True])
def test_holes_are_cut_and_punched_in_the_top_of_an_emboss(doc, tmp_path, reverse):
    emboss = pad(doc, reversed=reverse)
    cut = sm.make_cutout(emboss, sketch(doc, circles=[(25, 30, 3), (80, 30, 3)]))
    punched = sm.make_punch(cut, sketch(doc, dots=[(36, 30)]), kind="square", size=4)
    assert emboss.Shape.Volume - punched.Shape.Volume == pytest.approx((18 * math.pi + 16) * T)
    assert flat_of(punched).area == pytest.approx(6000 - 18 * math.pi - 16)
    assert_strictly_sound(punched, tmp_path)


def test_a_sketch_on_an_emboss_cuts_that_and_not_a_nearer_wall(doc):
    hem = sm.make_hem(pad(doc), ["Edge2"], kind="open", gap=5, length=85)
    cut = sm.make_cutout(hem, sketch(doc, circles=[(30, 30, 3)], at=(0, 0, 6)))
    assert holds(cut, 30, 30, 8) and not holds(cut, 30, 30, 5)


@pytest.mark.parametrize("is_sharp", [False, True])
@pytest.mark.parametrize("is_imported", [False, True])
def test_a_hole_in_an_emboss_on_an_imported_part(doc, tmp_path, is_sharp, is_imported):
    sharp = prism([(0, 0, 0), (70, 0, 0), (70, 0, 30), (68, 0, 30), (68, 0, 2), (0, 0, 2)], (0, 60, 0))
    emboss = pad(doc, imported(doc, sharp if is_sharp else plate(doc).Shape))
    source = imported(doc, through_step(emboss.Shape, tmp_path)) if is_imported else emboss
    cut = sm.make_cutout(source, sketch(doc, circles=[(30, 30, 3)]))
    assert emboss.Shape.Volume - cut.Shape.Volume == pytest.approx(9 * math.pi * T, abs=0.01)
    assert_strictly_sound(cut, tmp_path)


@pytest.mark.parametrize("circle", [(43, 30, 3), (50, 30, 3), (30, 30, 16), (46, 30, 0.5)])
def test_a_cut_in_a_sloping_side_is_refused(doc, circle):
    with pytest.raises(sm.SheetMetalError, match="sloping side"):
        sm.make_cutout(pad(doc), sketch(doc, circles=[circle]))


def test_a_slanted_cut_through_an_emboss_is_refused(doc):
    slanted = sketch(doc, circles=[(0, 0, 2)], at=(30, 30, 0), plane=Rotation(Vector(1, 0, 0), 20))
    with pytest.raises(sm.SheetMetalError, match="at a slant"):
        sm.make_cutout(pad(doc), slanted, mode="projected")


def test_holes_and_forms_may_lie_within_a_ring(doc, tmp_path):
    ring = sm.make_rib(plate(doc), sketch(doc, rectangle(70, 40, 15, 10)), width=8, height=2)
    cut = sm.make_cutout(ring, sketch(doc, circles=[(35, 30, 3)]))
    assert_sound(cut, tmp_path)
    assert sm.make_dimple(cut, sketch(doc, dots=[(60, 30)])).Shape.isValid()


L_SHAPE = [(10, 8), (90, 8), (90, 30), (40, 30), (40, 52), (10, 52)]


@pytest.mark.parametrize("reverse", [False, True])
def test_an_emboss_fills_a_concave_outline(doc, tmp_path, reverse):
    emboss = sm.make_emboss(plate(doc), sketch(doc, L_SHAPE), height=4, radius=1, angle=90, reversed=reverse)
    # Its slopes take T + 2 × 1 mm, so five corners are rounded to 5 mm, and the inside one to 1 mm.
    (form,) = flat_of(emboss).forms
    assert form.footprint.area == pytest.approx(80 * 22 + 30 * 22 - (5 * 25 - 1) * (1 - math.pi / 4))
    top = -3 if reverse else 5
    assert holds(emboss, 80, 19, top) and holds(emboss, 25, 44, top) and holds(emboss, 70, 45, 1)
    assert_strictly_sound(emboss, tmp_path, reverse)


def test_a_sketched_emboss_may_have_arcs_and_an_island(doc, tmp_path):
    outline = sketch(doc, [(70, 55), (10, 55), (10, 5), (70, 5)], closed=False, circles=[(35, 30, 6)])
    outline.addGeometry(Part.ArcOfCircle(Vector(70, 5), Vector(85, 30), Vector(70, 55)))
    emboss = sm.make_emboss(plate(doc), outline, kind="sketched", height=3)
    assert holds(emboss, 35, 30, 1) and holds(emboss, 70, 30, 4)
    assert_sound(emboss, tmp_path)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (rectangle(60, 6, 10, 10), "cannot be rounded"),
        ([(5, 5), (35, 5), (50, 27), (65, 5), (95, 5), (95, 55), (65, 55), (50, 33), (35, 55), (5, 55)], "narrower"),
    ],
)
def test_an_outline_without_room_for_the_slopes_is_refused(doc, points, words):
    with pytest.raises(sm.SheetMetalError, match=words):
        sm.make_emboss(plate(doc), sketch(doc, points))


ACROSS = ((15, 30), (85, 30))
CROSSINGS = {
    "X": [ACROSS, ((50, 10), (50, 50))],
    "slanted X": [ACROSS, ((30, 12), (70, 48))],
    "T": [ACROSS, ((50, 30), (50, 50))],
    "T of three lines": [((15, 30), (50, 30)), ((50, 30), (50, 50)), ((50, 30), (85, 30))],
    "short T": [ACROSS, ((50, 32), (50, 50))],
    "L": [((15, 30), (50, 30)), ((50, 30), (50, 50))],
}


@pytest.mark.parametrize(
    ("name", "in_one_sketch"),
    [("X", False), ("slanted X", True), ("T", True), ("T of three lines", True), ("short T", False), ("L", False)],
)
def test_ribs_that_cross_or_meet_are_one_form(doc, tmp_path, name, in_one_sketch):
    part, paths = plate(doc), CROSSINGS[name]
    for ends in [paths] if in_one_sketch else [[path] for path in paths]:
        part = sm.make_rib(part, lines(doc, *ends), width=10, height=2.5, reversed=in_one_sketch)
    (form,) = flat_of(part).forms
    if name == "X":  # two obrounds, less the square that they share, with four inside corners rounded to T
        assert form.footprint.area == pytest.approx(700 + 400 + 50 * math.pi - 100 + 4 * T**2 * (1 - math.pi / 4))
    assert bounds(part)[2::3] == pytest.approx((-2.5, T) if in_one_sketch else (0, T + 2.5), abs=1e-3)
    assert_strictly_sound(part, tmp_path, name == "T" and in_one_sketch)


def test_ribs_of_two_sizes_may_not_cross(doc):
    rib = sm.make_rib(plate(doc), lines(doc, ACROSS), height=2)
    with pytest.raises(sm.SheetMetalError, match="same width"):
        sm.make_rib(rib, lines(doc, ((50, 10), (50, 50))), height=3)


def gussets(doc, flange=None, **settings):
    wall = sm.make_flange(plate(doc), [EAST], length=40, **(flange or {}))
    sheet = model_of(wall).sheet
    (bend,) = sheet.bends
    return sm.make_gusset(wall, [sm.face_near(wall, sheet.place(bend.name, bend.line(0.5).middle).point)], **settings)


@pytest.mark.parametrize("flange", [{}, {"angle": 45, "radius": 5}, {"angle": 120, "reversed": True}])
def test_gussets_are_pressed_across_a_bend(doc, tmp_path, flange):
    part = gussets(doc, flange)
    assert [form.kind for form in flat_of(part).forms] == ["gusset"] * 2
    assert "FORM_NEAR_BEND" not in [fault.code for fault in sm.check(part, time=0)]
    assert_strictly_sound(part, tmp_path)


def test_a_gussets_crest_is_one_thickness_of_metal_straight_from_wall_to_wall(doc):
    part = gussets(doc, length=10, positions=[20])
    # It leaves the floor at X = 100 - T - R - 10, and rises at 45°.
    middle = Vector(100 - T - (R + 10) / 2, 20, T + (R + 10) / 2)
    inward = Vector(-1, 0, 1).normalize()
    is_metal = [holds(part, *(middle + inward * rise)) for rise in (0.01, -0.01, 0.01 - T, -0.01 - T)]
    assert is_metal == [False, True, True, False]


def test_holes_in_a_bend_stay_on_either_side_of_its_gussets(doc, tmp_path):
    holes = sketch(doc, circles=[(98.3, y, 1) for y in (3, 30, 57)])
    assert_strictly_sound(sm.make_refold(sm.make_cutout(sm.make_unfold(gussets(doc)), holes)), tmp_path)


def test_a_gusset_is_gone_while_its_bend_lies_flat(doc):
    part = gussets(doc)
    flat = sm.make_unfold(part)
    assert bounds(flat)[2::3] == pytest.approx((0, T))
    assert len(flat_of(flat).forms) == 2
    assert sm.make_refold(flat).Shape.Volume == pytest.approx(part.Shape.Volume)
    with pytest.raises(sm.SheetMetalError, match="gusset"):
        sm.make_cutout(flat, sketch(doc, circles=[(92, 15, 1)]))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"positions": [2]}, "runs over an edge"),
        ({"positions": [70]}, "only 60.0 mm long"),
        ({"positions": [20, 24]}, "runs into a gusset"),
        ({"length": 1}, "nose takes"),
        ({"length": 45, "count": 1, "angle": 20}, "runs over an edge"),
    ],
)
def test_a_gusset_without_room_is_refused(doc, settings, words):
    with pytest.raises(sm.SheetMetalError, match=words):
        gussets(doc, **settings)


def collar(doc, part=None, **settings):
    holed = sm.make_cutout(part or plate(doc), sketch(doc, circles=[(70, 30, 5)]))
    return sm.make_collar(holed, [edge_at(holed, 75, 30, T)], **settings)


@pytest.mark.parametrize("settings", [{"height": 2}, {"height": 4, "wall": 1.2, "radius": 0.3, "reversed": True}])
def test_a_collar_has_the_volume_of_its_blank(doc, settings):
    part = collar(doc, **settings)
    part.Shape.check(True)
    (pilot,) = flat_of(part).holes
    assert part.Shape.Volume == pytest.approx((6000 - math.pi * pilot.as_circle[1] ** 2) * T, abs=1e-3)
    tip = 0.01 - 4 if "reversed" in settings else T + 2 - 0.01
    assert holds(part, 75.01, 30, tip) and not holds(part, 74.99, 30, tip)


def test_a_collar_in_a_step_file_has_no_pilot_hole_and_says_so(doc, tmp_path):
    part = collar(doc, pilot_hole=False)
    assert_sound(part, tmp_path)
    assert any("no pilot hole" in notice.message for notice in unfold(through_step(part.Shape, tmp_path)).warnings)


def test_a_collar_keeps_its_pilot_hole_through_a_feature_of_another_workbench(doc):
    part = collar(doc)
    cut = doc.addObject("Part::Cut")
    cut.Base, cut.Tool = part, imported(doc, Part.makeCylinder(2, 9, Vector(20, 20, -1)))
    doc.recompute()
    assert flat_of(cut).area == pytest.approx(flat_of(part).area - 4 * math.pi)


def test_a_collar_that_the_hole_has_no_metal_for_gives_the_greatest_height(doc):
    with pytest.raises(sm.SheetMetalError, match=r"has the metal for a collar 2\.\d\d mm high, not 6 mm"):
        collar(doc, height=6)


def test_a_mirror_and_another_bend_rule_carry_them_all(doc, tmp_path):
    part = collar(doc, gussets(doc, positions=[14]), pilot_hole=False)
    part = sm.make_emboss(part, sketch(doc, [(5, 5), (55, 5), (5, 55)]))
    sheet = model_of(sm.make_cutout(part, sketch(doc, circles=[(19, 17, 2)]))).sheet
    solid = build_solid(sheet)
    other = redeveloped(mirrored(sheet, Frame(Frame().axes * (1, -1, 1))), BendRule(0.3))
    image = build_solid(other)
    image.check(True)
    assert image.Volume == pytest.approx(solid.Volume)
    assert image.Solids[0].CenterOfMass.y == pytest.approx(-solid.Solids[0].CenterOfMass.y)
    assert_unfolds_to(image, flatten(other), tmp_path, 0.3)
