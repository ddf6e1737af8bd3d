"""Forms take up room, for the warnings of features and for Check."""

import pytest

import freecad.sheetmetal_wb as sm
from support.parts import EAST, WEST, YZ, imported, plate, sketch
from support.solids import through_step


def collides(feature):
    is_warned = any("COLLISION" in warning for warning in feature.Warnings)
    assert is_warned == any(notice.code == "COLLISION" for notice in sm.check(feature, time=0))
    return is_warned


def hem(part):
    """Its return lies from 3 to 5 mm above the floor, as far as Y = 40."""
    return sm.make_hem(part, [sm.edge_near(part, (50, 0, 2))], kind="open", gap=3, length=40)


FORMS = {
    "dimple": (sm.make_dimple, {"diameter": 20}),
    "emboss": (sm.make_emboss, {"width": 24}),
    "hood": (sm.make_louver, {}),
    "flap": (sm.make_louver, {"kind": "flap"}),
    "bridge": (sm.make_lance, {"kind": "bridge", "length": 22}),
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("height", [2.98, 3.1])
def test_a_form_under_a_hem_collides_once_it_is_higher_than_the_gap(doc, name, height):
    make, settings = FORMS[name]
    spot = sketch(doc, dots=[(50, 22)])
    assert collides(hem(make(plate(doc), spot, height=height, **settings))) == (height > 3)
    assert collides(make(hem(plate(doc)), spot, height=height, **settings)) == (height > 3)


@pytest.mark.parametrize("height", [2.9, 3.2])
def test_so_does_a_form_of_an_imported_part(doc, tmp_path, height):
    dimple = sm.make_dimple(plate(doc), sketch(doc, dots=[(50, 22)]), diameter=20, height=height)
    assert collides(hem(imported(doc, through_step(dimple.Shape, tmp_path)))) == (height > 3)


def test_a_form_pressed_away_from_a_hem_is_clear_of_it(doc):
    assert not collides(sm.make_dimple(hem(plate(doc)), sketch(doc, dots=[(50, 22)]), height=4, reversed=True))


def test_a_later_form_elsewhere_does_not_repeat_the_warning(doc):
    clashing = sm.make_dimple(hem(plate(doc)), sketch(doc, dots=[(50, 22)]), height=4)
    assert clashing.Warnings and not sm.make_dimple(clashing, sketch(doc, dots=[(20, 22)]), height=2).Warnings


@pytest.mark.parametrize(("height", "aside", "is_hit"), [(3.9, 0, False), (4.1, 0, True), (5, 14, False)])
def test_forms_on_facing_walls(doc, height, aside, is_hit):
    """The walls are 8 mm apart."""
    channel = sm.make_flange(plate(doc, [(0, 0), (12, 0), (12, 60), (0, 60)]), [EAST, WEST], length=40)
    size = {"diameter": 24, "height": height}
    first = sm.make_dimple(channel, sketch(doc, dots=[(22, 22)], plane=YZ), **size)
    second = sm.make_dimple(first, sketch(doc, dots=[(22 + aside, 22)], at=(12, 0, 0), plane=YZ), reversed=True, **size)
    assert not collides(first) and collides(second) == is_hit


def test_a_dimple_may_nest_in_the_hollow_of_an_emboss(doc):
    pad = sm.make_emboss(hem(plate(doc)), sketch(doc, dots=[(50, 22)], at=(0, 0, 7)), width=30, height=4)
    nested = sm.make_dimple(pad, sketch(doc, dots=[(50, 22)]), diameter=18, height=4)
    assert not collides(nested)
    nested.Shape.check(True)


@pytest.mark.parametrize(("length", "is_hit"), [(8, False), (15, True)])
def test_a_gusset_runs_into_a_form_on_another_wall(doc, length, is_hit):
    """The form's top is 5 mm from the gusset's wall, and reaches down to 12 mm above the floor."""
    channel = sm.make_flange(plate(doc, [(0, 0), (24, 0), (24, 60), (0, 60)]), [EAST, WEST], length=50)
    pad = sm.make_emboss(channel, sketch(doc, dots=[(30, 25)], plane=YZ), width=30, height=15, angle=90)
    assert collides(sm.make_gusset(pad, [sm.face_near(pad, (23.4, 30, 0.6))], length=length, count=1)) == is_hit
