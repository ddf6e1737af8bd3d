"""The TechDraw page of real views. The plate is 100 × 60 × 2, and a square bend on it takes off 3.602."""

import re
from xml.etree import ElementTree

import FreeCAD
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.drawings.bend_drawing import bend_drawing
from freecad.sheetmetal_wb.core.drawings.drawing_options import DrawingOptions
from freecad.sheetmetal_wb.document.developed import current_sheet
from freecad.sheetmetal_wb.document.parts import document_parts
from support.parts import EAST, NORTH, edge_at, imported, is_valid, plate, sketch
from support.reopening import reopened
from support.techdraw import assert_numbers_are_measured, dimensions, numbers, picture_page


@pytest.fixture
def angle(doc):
    return sm.make_flange(plate(doc), [EAST], length=30)


def edit(obj, **values):
    obj.Document.openTransaction("Edit")
    for name, value in values.items():
        setattr(obj, name, value)
    obj.Document.recompute()
    obj.Document.commitTransaction()


def assert_settled(doc):
    assert [obj.Name for obj in doc.Objects if {"Touched", "Invalid"} & set(obj.State)] == []


def test_a_page_gives_the_blank_the_folded_size_and_each_flange(doc, angle):
    page = sm.make_drawing(angle, revision="B", quantity=4, date="2030-01-02")
    assert numbers(page, "Blank") == ["126.40", "60.00"]
    assert numbers(page, "Top") + numbers(page, "Front") == ["100.00", "60.00", "30.00"]
    assert numbers(page, "Profile1") == ["100.00", "30.00"]
    assert_numbers_are_measured(page)
    assert doc.Isometric.isDerivedFrom("TechDraw::DrawViewPart") and doc.BendNumber1.Text == "1"
    assert "90.0°" in doc.BendTable.Symbol
    fields = page.Template.EditableTexts
    assert [fields[name] for name in ("Thickness", "Revision", "Quantity", "Date")] == ["2 mm", "B", "4", "2030-01-02"]
    assert document_parts(doc) == {angle: 1}
    assert set(doc.RootObjects) == {page, doc.BendDrawing}
    assert_settled(doc)


@pytest.mark.parametrize(("degrees", "units"), [(60, "mm"), (135, "inch")])
def test_it_has_the_numbers_of_the_pdf(doc, degrees, units):
    part = sm.make_flange(plate(doc), [EAST], length=30, angle=degrees)
    page = sm.make_drawing(part, units=units)
    printed = bend_drawing(*current_sheet(part), options=DrawingOptions(units=units))
    words = {word for sheet in printed for text in sheet.texts for word in text.text.split()}
    assert len(dimensions(page)) == 8 and {obj.FormatSpec for obj in dimensions(page)} <= words


def test_a_part_whose_bend_is_skew_to_its_blank_has_the_folded_size_of_the_pdf(doc):
    base = sm.make_base(sketch(doc, [(0, 0), (200, 0), (200, 30), (170, 60), (0, 60)]), thickness=2)
    part = sm.make_flange(base, [edge_at(base, 185, 45, 2)], length=20)
    page = sm.make_drawing(part)
    sides = sorted(numbers(page, "Top"), key=float, reverse=True) + numbers(page, "Front")
    assert f"{' × '.join(sides)} mm" in {text.text for text in bend_drawing(*current_sheet(part))[0].texts}


def test_with_no_quantity_it_has_that_of_the_document(doc, angle):
    for name in ("Left", "Right"):
        doc.addObject("App::Link", name).LinkedObject = angle
    doc.recompute()
    page = sm.make_drawing(angle)
    edit(angle, Length=45)
    assert page.Template.EditableTexts["Quantity"] == str(document_parts(doc)[angle]) != "1"


def test_it_follows_a_length_a_thickness_and_an_angle(doc, angle):
    page = sm.make_drawing(angle)
    edit(angle, Length=45)
    assert numbers(page, "Blank") == ["141.40", "60.00"]
    edit(doc.Base, Thickness=3)
    edit(angle, Angle=60)
    assert numbers(page, "Profile1") == ["100.00", "120°", "45.00"]
    assert page.Template.EditableTexts["Thickness"] == "3 mm"
    assert_numbers_are_measured(page)
    assert_settled(doc)


def test_a_sharp_bend_is_measured_to_the_outside_of_its_curve(doc):
    page = sm.make_drawing(sm.make_hem(plate(doc), [EAST], kind="open", length=8))
    assert numbers(page, "Profile1") == ["100.00", "8.00"]


def test_a_bend_with_no_inner_radius_has_a_profile(doc):
    page = sm.make_drawing(sm.make_flange(plate(doc, radius=0), [EAST], length=30))
    assert numbers(page, "Profile1") == ["100.00", "30.00"]


def test_views_come_and_go_with_the_features_of_a_body(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    first = sm.make_flange(plate(body), [EAST], length=30)
    body.Placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Vector(1, 2, 3), 40)
    page = sm.make_drawing(body)
    before = set(doc.Objects)
    second = sm.make_flange(first, [edge_at(first, 50, 60, 2)], length=40, end_offset=10, start_offset=10)
    doc.recompute()
    assert numbers(page, "Profile2") == ["40.00", "60.00"] and numbers(page, "Front") == ["40.00"]
    assert_numbers_are_measured(page)
    edit(second, Suppressed=True)
    assert set(doc.Objects) == before | {second} and numbers(page, "Front") == ["30.00"]
    assert_settled(doc)


def test_an_error_upstream_leaves_no_number_until_it_is_mended(doc, angle):
    page = sm.make_drawing(angle)
    doc.BlankWidth.FormatSpec += " ±0.1"
    edit(angle, Length=0.5)
    assert not is_valid(angle)
    assert {obj.FormatSpec for obj in dimensions(page)} == {"???", "??? ±0.1"}
    assert "OUT OF DATE" in doc.BendTable.Symbol and "90.0°" not in doc.BendTable.Symbol
    edit(angle, Length=30)
    assert numbers(page, "Blank") == ["126.40 ±0.1", "60.00"] and "90.0°" in doc.BendTable.Symbol
    assert page.Template.EditableTexts["Thickness"] == "2 mm"


def test_what_the_user_moves_scales_deletes_or_types_stays(doc, angle):
    page = sm.make_drawing(angle)
    doc.Isometric.X, doc.Isometric.Y, doc.Profile1.Scale = 200, 90, 0.3
    doc.BlankWidth.X = doc.BlankWidth.X.Value + 15
    page.Template.EditableTexts = {**page.Template.EditableTexts, "Revision": "C", "Name": "Lid"}
    for name in ("BlankHeight", "Front"):
        doc.removeObject(name)
    edit(angle, Length=90)
    assert (doc.Isometric.X, doc.Isometric.Y, doc.Profile1.Scale, doc.BlankWidth.X) == (200, 90, 0.3, 15)
    assert [page.Template.EditableTexts[name] for name in ("Revision", "Name")] == ["C", "Lid"]
    assert numbers(page, "Blank") == ["186.40"] and doc.getObject("Front") is None
    edit(doc.BendDrawing, Paper="a3")
    assert (page.Template.Width, page.Template.EditableTexts["Revision"]) == (420, "C")
    assert_numbers_are_measured(page)


def test_the_blank_does_not_turn_when_its_width_outgrows_its_length(doc):
    part = sm.make_flange(plate(doc), [NORTH], length=30)
    sm.make_drawing(part)
    edit(part, Length=70)
    assert (doc.BlankWidth.FormatSpec, doc.BlankHeight.FormatSpec) == ("100.00", "126.40")


def test_an_undo_and_a_redo_take_the_page_along(doc, angle):
    page = sm.make_drawing(angle)
    edit(angle, Length=45, Angle=60)
    doc.undo()
    assert numbers(page, "Profile1") == ["100.00", "30.00"]
    assert_numbers_are_measured(page)
    doc.redo()
    assert numbers(page, "Profile1") == ["100.00", "120°", "45.00"]
    assert_numbers_are_measured(page)
    fields = page.Template.EditableTexts
    edit(doc.BendDrawing, Paper="a3")
    doc.undo()
    assert (page.Template.Width, page.Template.EditableTexts) == (297, fields)
    doc.redo()
    assert (page.Template.Width, page.Template.EditableTexts["Thickness"]) == (420, "2 mm")


def test_a_reopened_page_in_inches_follows_on(doc, tmp_path):
    sm.make_drawing(sm.make_flange(plate(doc), [EAST], length="1 in"), "letter", units="inch")
    opened = reopened(doc, tmp_path)
    edit(opened.Flange, Length=50.8)
    opened.Flange.Label = "<Lid> & \x01ü"
    opened.recompute()
    assert numbers(opened.Page, "Profile1") == ["2.000", "3.937"] and "inches" in opened.BendTable.Symbol
    assert opened.Page.Template.EditableTexts["Name"] == "<Lid> &  ü"
    assert opened.Page.Template.EditableTexts["Thickness"] == "0.0787 in"
    ElementTree.parse(opened.Page.Template.PageResult)
    assert_numbers_are_measured(opened.Page, 25.4)
    assert_settled(opened)


def test_a_foreign_solid_that_lies_askew_is_drawn_square(doc, angle):
    solid = imported(doc, angle.Shape.copy())
    solid.Placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Vector(1, 2, 3), 40)
    page = sm.make_drawing(sm.make_flat_pattern(solid, k_factor=0.4))
    assert numbers(page, "Top") + numbers(page, "Front") == ["100.00", "60.00", "30.00"]


def test_a_part_that_lies_unfolded_is_drawn_folded(angle):
    assert numbers(sm.make_drawing(sm.make_unfold(angle)), "Front") == ["30.00"]


def test_a_plate_with_no_bend_has_no_profile(doc):
    page = sm.make_drawing(plate(doc))
    assert numbers(page, "Front") == ["2.00"] and doc.getObject("Profile1") is None


def test_bad_options_add_nothing(doc, angle):
    before = doc.Objects
    with pytest.raises(sm.SheetMetalError, match="mm, inch"):
        sm.make_drawing(angle, units="feet")
    with pytest.raises(TypeError, match="revision"):
        sm.make_drawing(angle, rev="A")
    assert doc.Objects == before


def test_a_saved_page_of_one_picture_still_follows_its_part(doc, tmp_path):
    saved = picture_page(tmp_path)
    edit(saved.BendDrawing.Source, Angle=60)
    assert "60.0°" in saved.BendDrawingView.Symbol and saved.Page.Views == [saved.BendDrawingView]


def test_a_saved_page_of_one_picture_stands_alone_and_has_no_date_until_one_is_set(doc, tmp_path):
    saved = picture_page(tmp_path)
    edit(saved.BendDrawing.Source, Angle=60)
    picture = saved.BendDrawingView.Symbol
    assert "From edge" in picture and "1 of 1" in picture and "section" not in picture.lower()
    assert not re.search(r"\d{4}-\d\d-\d\d", picture)
    edit(saved.BendDrawing, Date="2030-01-02")
    assert "2030-01-02" in saved.BendDrawingView.Symbol


def test_a_deleted_page_takes_its_folder_along_and_an_undo_brings_both_back(doc, angle):
    before = doc.Objects
    sm.make_drawing(angle)
    doc.openTransaction("Delete")
    doc.removeObject("Page")
    doc.recompute()
    doc.commitTransaction()
    assert doc.Objects == before
    doc.undo()
    edit(angle, Length=45)
    assert numbers(doc.Page, "Blank") == ["141.40", "60.00"]
    assert_numbers_are_measured(doc.Page)
