"""The TechDraw page as a user works on it."""

import FreeCAD
import FreeCADGui
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.gui.projection_queue import is_projecting
from support import gui
from support.parts import EAST, plate, sketch
from support.techdraw import assert_numbers_are_measured, numbers


def await_views():
    gui.wait_until(lambda: not is_projecting())


def edge_of_length(view, length):
    lengths = [edge.Length / view.Scale for edge in view.getVisibleEdges()]
    return f"Edge{next(index for index, other in enumerate(lengths) if other == pytest.approx(length, abs=1e-3))}"


def add_dimension(view, element):
    """With TechDraw's own command."""
    gui.select(view, element)
    FreeCADGui.runCommand("TechDraw_LengthDimension")
    await_views()
    return view.Document.Dimension


@pytest.fixture
def part(doc):
    part = sm.make_flange(plate(doc), [EAST], length=30)
    gui.select(part)
    gui.trigger("Drawing")
    await_views()
    return part


def test_a_users_dimension_follows_edits_that_come_faster_than_the_views(doc, part):
    FreeCADGui.activateWorkbench("TechDrawWorkbench")
    dimension = add_dimension(doc.Blank, edge_of_length(doc.Blank, 126.398))
    assert dimension.getRawValue() == pytest.approx(126.398, abs=1e-3)
    for length in (40, 50):
        part.Length = length
        doc.recompute()
    sm.make_cutout(part, sketch(doc, circles=[(30, 30, 5)]))
    doc.recompute()
    await_views()
    assert dimension.getRawValue() == pytest.approx(146.398, abs=1e-3)
    assert any(edge.Closed for edge in doc.Blank.getVisibleEdges())
    assert_numbers_are_measured(doc.Page)
    gui.screenshot("users-dimension")
    assert all("failed to load font" in line for line in gui.report_view().toPlainText().splitlines())


def test_an_undo_projects_the_views_again(doc, part):
    doc.openTransaction("Edit")
    part.Length, part.Angle = 50, 60
    doc.recompute()
    doc.commitTransaction()
    await_views()
    doc.undo()
    await_views()
    assert edge_of_length(doc.Blank, 126.398) and numbers(doc.Page, "Profile1") == ["100.00", "30.00"]
    assert_numbers_are_measured(doc.Page)


def test_the_button_draws_in_inches_for_a_user_who_works_in_them(doc):
    schema = FreeCAD.Units.getSchema()
    gui.select(plate(doc))
    FreeCAD.Units.setSchema(3)
    try:
        gui.trigger("Drawing")
    finally:
        FreeCAD.Units.setSchema(schema)
    await_views()
    assert numbers(doc.Page, "Blank") == ["2.362", "3.937"]
