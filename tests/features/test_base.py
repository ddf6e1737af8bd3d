import math

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from support.parts import XZ, assert_sound, bounds, is_valid, plate, rectangle, sketch


def test_a_base_grows_along_its_sketchs_normal(doc):
    base = sm.make_base(sketch(doc, rectangle(100, 60), plane=XZ), thickness=2)
    assert bounds(base) == pytest.approx((0, -2, 0, 100, 0, 60), abs=1e-6)


@pytest.mark.parametrize(("side", "low"), [("up", 0), ("down", -2), ("symmetric", -1)])
def test_the_thickness_goes_to_the_chosen_side(doc, side, low):
    assert bounds(plate(doc, side=side))[2::3] == pytest.approx((low, low + 2), abs=1e-6)


def test_arcs_and_holes_stay_exact_whichever_way_they_were_drawn(doc, tmp_path):
    outline = sketch(doc, [(60, 0), (0, 0), (0, 40), (60, 40)], closed=False, circles=[(20, 20, 5)])
    outline.addGeometry(Part.Arc(Vector(60, 0), Vector(80, 20), Vector(60, 40)))
    outline.addGeometry(Part.LineSegment(Vector(-9, -9), Vector(99, 99)), True)
    base = sm.make_base(outline, thickness=2)
    assert base.Shape.Volume == pytest.approx(2 * (2400 + math.pi * (200 - 25)))
    assert_sound(base, tmp_path)


def test_it_follows_its_sketch_and_its_thickness(doc):
    base = plate(doc)
    base.Sketch.addGeometry(Part.Circle(Vector(30, 30), Vector(0, 0, 1), 10))
    base.Thickness = 3
    doc.recompute()
    assert base.Shape.Volume == pytest.approx(3 * (6000 - 100 * math.pi))


def test_lengths_may_be_given_in_other_units(doc):
    assert plate(doc, thickness="0.125 in").Thickness.Value == pytest.approx(3.175)
    assert plate(doc, thickness=FreeCAD.Units.Quantity("0.3 cm")).Thickness.Value == pytest.approx(3)


def test_the_radius_follows_the_thickness_until_it_is_set(doc):
    base = sm.make_base(sketch(doc, rectangle(100, 60)), thickness=3)
    assert base.Radius.Value == 3
    base.Radius, base.Thickness = 1, 4
    doc.recompute()
    assert (base.Radius.Value, base.AutoRadius, is_valid(base)) == (1, False, True)


@pytest.mark.parametrize(
    ("drawing", "words"),
    [
        ({}, "is empty"),
        ({"points": [(0, 0), (50, 50), (50, 0), (0, 50)]}, r"crosses or touches itself at \(25.00, 25.00\)"),
        ({"points": rectangle(20, 20), "circles": [(20, 10, 3)]}, "crosses or touches"),
        ({"points": rectangle(20, 20), "circles": [(50, 10, 3)]}, "2 separate outlines"),
    ],
)
def test_a_bad_sketch_is_refused_and_nothing_is_added(doc, drawing, words):
    outline = sketch(doc, **drawing)
    with pytest.raises(sm.SheetMetalError, match=words):
        sm.make_base(outline)
    assert doc.Objects == [outline]


@pytest.mark.parametrize("value", [-1, 0, math.nan, "thick", "3 kg", None])
def test_a_bad_thickness_is_refused(doc, value):
    with pytest.raises(sm.SheetMetalError, match="Thickness is"):
        plate(doc, thickness=value)


def test_a_misspelt_keyword_lists_the_right_ones(doc):
    with pytest.raises(TypeError, match="k_factor"):
        plate(doc, kfactor=0.3)
