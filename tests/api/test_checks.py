import pytest

import freecad.sheetmetal_wb as sm
from support.parts import AROUND, EAST, imported, plate, sketch
from support.solids import box, bracket, through_step


def wall(doc, circles=(), **parameters):
    """Its bend starts at X = 96."""
    return sm.make_flange(plate(doc, circles=circles), [EAST], **{"length": 30, **parameters})


def dimpled(doc, x, y):
    return sm.make_dimple(wall(doc), sketch(doc, dots=[(x, y)]), diameter=10, height=1)


WAIST = [
    (0, 0),
    (40, 0),
    (40, 19),
    (60, 19),
    (60, 0),
    (100, 0),
    (100, 40),
    (60, 40),
    (60, 20),
    (40, 20),
    (40, 40),
    (0, 40),
]
FAULTS = {
    "MIN_RADIUS": (lambda doc: wall(doc, radius=0.4), 0.4, 1),
    "SHORT_FLANGE": (lambda doc: wall(doc, length=6), 6, 0.7 * 12),
    "SHORT_HEM": (lambda doc: sm.make_hem(plate(doc), [EAST], kind="closed", length=9), 9, 12),
    "MISSING_RELIEF": (lambda doc: wall(doc, start_offset=20, relief_width=0.5), 0.5, 2),
    "HOLE_NEAR_BEND": (lambda doc: wall(doc, [(90, 30, 3)]), 3 + 2, 5 + 2),
    "HOLE_NEAR_EDGE": (lambda doc: wall(doc, [(50, 6, 3)]), 3, 4),
    "SMALL_HOLE": (lambda doc: wall(doc, [(50, 30, 0.6)]), 1.2, 2),
    "THIN_WEB": (lambda doc: wall(doc, [(50, 30, 3), (57.5, 30, 3)]), 1.5, 2),
    "THIN_WEB in the outline": (lambda doc: plate(doc, WAIST), 1, 2),
    "PART_TOO_LARGE": (lambda doc: plate(doc, [(0, 0), (3500, 0), (3500, 900), (0, 900)]), 3500, 3000),
}


@pytest.mark.parametrize("case", FAULTS)
def test_each_fault_gives_the_measured_and_the_required_value_also_after_step(doc, tmp_path, case):
    make, measured, required = FAULTS[case]
    part = make(doc)
    for one in (part, imported(doc, through_step(part.Shape, tmp_path))):
        (fault,) = sm.check(one, "Punching", time=0)
        assert (fault.code, fault.measured, fault.required) == (
            case.split()[0],
            pytest.approx(measured, abs=0.01),
            pytest.approx(required),
        )


@pytest.mark.parametrize(("code", "x", "y", "step"), [("FORM_NEAR_BEND", 86, 30, -1), ("FORM_NEAR_EDGE", 50, 10, 1j)])
def test_a_form_needs_metal_round_it(doc, code, x, y, step):
    (near,), further = sm.check(dimpled(doc, x, y)), complex(x, y) + step * 0.5
    (less_near,) = sm.check(dimpled(doc, further.real, further.imag))
    assert (near.code, less_near.measured - near.measured) == (code, pytest.approx(0.5, abs=0.01))


def test_sound_parts_have_no_faults(doc):
    tray = sm.make_flange(plate(doc, circles=[(50, 30, 4)]), AROUND, length=25)
    slotted = imported(doc, bracket().cut(box((44, 60), (18, 22), (-1, 10))))
    assert [sm.check(part) for part in (tray, slotted, wall(doc, start_offset=20))] == [[], [], []]


def test_a_fault_is_at_its_place_on_the_part(doc):
    (fault,) = sm.check(wall(doc, [(50, 30, 0.4)]))
    assert fault.place.point == pytest.approx((50, 30, 1))


def test_walls_that_run_into_each_other_are_a_fault(doc):
    part = sm.make_flange(plate(doc), ["Edge1", "Edge3"], length=70, angle=150)
    assert "COLLISION" in [fault.code for fault in sm.check(part)]


def test_rules_come_from_a_named_set_a_file_or_keywords(doc, tmp_path):
    part = wall(doc, [(50, 30, 0.6)])
    assert [fault.code for fault in sm.check(part, "punching")] == ["SMALL_HOLE"]
    (tmp_path / "shop.ini").write_text("[Shop]\nHole size = 0,55\n")
    assert sm.check(part, "laser") == sm.check(part, tmp_path / "shop.ini") == sm.check(part, hole_size=0) == []
    assert [fault.code for fault in sm.check(part, "laser", die=50)] == ["SHORT_FLANGE"]
    (tmp_path / "shop.ini").write_text("[Shop]\nhole_sise = 1\n")
    with pytest.raises(sm.SheetMetalError, match="no setting 'hole_sise'"):
        sm.check(part, tmp_path / "shop.ini")
