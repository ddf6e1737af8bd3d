import FreeCAD
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.api.reading.documents import bodies_of
from freecad.sheetmetal_wb.core.materials.bend_rule import BendRule
from support.parts import EAST, plate


@pytest.fixture
def flange(doc):
    """In a Body, and sharper than any die makes it."""
    return sm.make_flange(plate(doc.addObject("PartDesign::Body", "Body")), [EAST], length=30, radius=0.2)


def worst_leg(flat):
    return max(abs(leg.error) for leg in sm.plan_bends(flat).legs)


def test_it_lasts_and_follows_lengths_and_rules(doc, flange, tmp_path):
    drawn = worst_leg(flange)
    flat = sm.develop_for_tools(doc.Body, sm.plan_bends(doc.Body))
    length = flat.BlankLength.Value
    assert drawn > 0.2 and worst_leg(flat) < 0.001 and "FOR_TOOLS" in flat.Warnings[0]
    assert sm.develop_for_tools(flange, sm.plan_bends(flat)) is flat
    assert sm.make_bend_list(flat).get("D1") == "Tools' radius"
    doc.saveCopy(str(tmp_path / "part.FCStd"))
    reopened = FreeCAD.openDocument(str(tmp_path / "part.FCStd"))
    flat = reopened.FlatPattern
    reopened.Flange.Length = 40
    reopened.recompute()
    assert flat.BlankLength.Value == pytest.approx(length + 10)
    flat.KFactor = 0.3
    assert worst_leg(flat) < 0.001
    flat.ForTools = False
    assert worst_leg(flat) > 0.2 and not flat.Warnings
    FreeCAD.closeDocument(reopened.Name)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda flange: setattr(flange.BaseFeature, "Thickness", 3), "thickness"),
        (lambda flange: setattr(flange.BaseFeature, "Material", "stainless"), "material"),
        (lambda flange: setattr(flange, "Radius", 1), "from R0.2"),
        (lambda flange: setattr(flange, "Angle", 60), "from 90°"),
        (lambda flange: sm.make_flange(flange, [sm.edge_near(flange, (0, 30, 0))]), "added"),
    ],
)
def test_an_edit_that_may_need_other_tools_is_an_error(doc, flange, tmp_path, edit, words):
    flat = sm.develop_for_tools(doc.Body, sm.plan_bends(doc.Body))
    edit(flange)
    with pytest.raises(sm.SheetMetalError, match=words):
        sm.export_dxf(flat, tmp_path / "part.dxf")


def test_a_bumped_bend_keeps_its_legs(doc):
    part = sm.make_flange(plate(doc), [EAST], length=80, radius=35)
    assert worst_leg(sm.develop_for_tools(part, sm.plan_bends(part))) < 0.002


def test_a_plan_from_before_an_edit_changes_nothing(doc, flange):
    plan, objects = sm.plan_bends(flange), doc.Objects
    flange.Length = 8
    with pytest.raises(sm.SheetMetalError, match="Plan again"):
        sm.develop_for_tools(flange, plan)
    assert doc.Objects == objects


def test_another_rule_sets_it_aside_with_a_warning(flange):
    part = sm.develop_for_tools(flange, sm.plan_bends(flange)).Source
    assert [notice.code for notice in bodies_of(part, 1, BendRule(0.45))[0].notices] == ["LEFT_OUT"]
    assert bodies_of(part, 1, None)[0].notices == ()
