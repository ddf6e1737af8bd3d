import math

import ezdxf
import pytest
from ezdxf.math import Matrix44

from freecad.sheetmetal_wb import SheetMetalError
from support.jobs import plate_dxf, quick_nest, warned


def offcut(path, *texts, length=330, width=140):
    """As someone draws one, with the texts on it."""

    def write(space):
        for line, text in enumerate(texts):
            space.add_text(text, height=2).set_placement((10, 10 + 5 * line))

    return plate_dxf(path, length, width, draw=write)


def nest_rows(folder, *rows, remnants=(), **keywords):
    """Each row is a quantity of plates of 100 × 60 mm, a material, a thickness and a size of sheet."""
    plate_dxf(folder / "lid.dxf")
    lines = ["file,qty,material,thickness,sheet size", *(f"lid,{row}" for row in rows)]
    (folder / "job.csv").write_text("\n".join(lines), encoding="utf-8")
    return quick_nest(folder, folder / "job.csv", remnants=remnants, **{"sheets": [(110, 70)], **keywords})


def on_remnants(report):
    sheets = [sheet for sheet in report["sheets"] if sheet["from_remnant"]]
    return [(sheet["from_remnant"], sheet["material"], len(sheet["placements"])) for sheet in sheets]


def redrawn(path, target, degrees=0):
    """As by a CAD program that keeps no extended data."""
    drawing = ezdxf.new(units=4)
    for entity in ezdxf.readfile(path).modelspace():
        copy = entity.copy().transform(Matrix44.z_rotate(math.radians(degrees)))
        copy.discard_xdata("SHEETMETAL_SHOP")
        drawing.modelspace().add_foreign_entity(copy)
    drawing.saveas(target)
    return target


@pytest.mark.parametrize("degrees", [0, 90, 200])
def test_a_remnant_keeps_its_metal_and_its_grain_through_a_cad_program(tmp_path, degrees):
    (sheet,) = nest_rows(tmp_path, "1,Stainless,2", sheets=[(400, 80)])["sheets"]
    rest = redrawn(tmp_path / "out" / sheet["remnant"], tmp_path / "rest.dxf", degrees)
    report = nest_rows(tmp_path, "1,Aluminium,2", "1,V2A,3", "1,1.4301,2", remnants=[rest])
    (used,) = [sheet for sheet in report["sheets"] if sheet["from_remnant"]]
    assert (used["material"], used["thickness"], warned(report)) == ("Stainless 304", 2, "")
    assert used["size"] == pytest.approx([400 - sheet["used_length"], 80], abs=0.01)


@pytest.mark.parametrize("material", ["Сталь 3", "50%%d ^J mix", "Brass"])
def test_any_name_of_a_material_comes_back(tmp_path, material):
    nest_rows(tmp_path, f"1,{material},2", sheets=[(400, 80)])
    report = nest_rows(tmp_path, f"1,{material},2", remnants=[tmp_path / "out/remnant-1.dxf"])
    assert on_remnants(report) == [("remnant-1.dxf", material, 1)]


@pytest.mark.parametrize(
    ("texts", "rows", "reason"),
    [
        (["Material: SS304"], ["1,Aluminium,2"], "is SS304, and no part is"),
        (["material = messing; THICKNESS: 1/8 in"], ["1,Brass,2", "1,Copper,3.175"], "no part of messing is"),
        (["Material: Brass"], ["1,,2"], "parts that state no material"),
        ([], ["1,Brass,2", "1,Brass,3"], "does not say which it is"),
        (["Thickness: 2"], ["1,Brass,2", "1,Copper,2"], "does not say which it is"),
    ],
)
def test_a_remnant_that_may_be_of_other_metal_is_passed_over_with_the_reason(tmp_path, texts, rows, reason):
    report = nest_rows(tmp_path, *rows, remnants=[offcut(tmp_path / "rest.dxf", *texts)])
    (warning,) = report["warnings"]
    assert (on_remnants(report), report["unplaced"], warning["code"]) == ([], [], "LEFT_OUT")
    assert reason in warning["message"]


def test_parts_of_no_thickness_are_not_cut_from_two(tmp_path):
    remnants = [offcut(tmp_path / f"{thickness}.dxf", f"Thickness: {thickness} mm") for thickness in (2, 3)]
    report = nest_rows(tmp_path, "9,,", remnants=remnants)
    assert not on_remnants(report) and warned(report).count("the remnants differ in thickness") == 2


def test_a_remnant_that_states_nothing_is_used_where_there_is_no_choice(tmp_path):
    remnants = [offcut(tmp_path / "rest.dxf")]
    assert warned(nest_rows(tmp_path, "2,,", remnants=remnants)) == ""
    report = nest_rows(tmp_path, "2,Brass,2", remnants=remnants)
    assert on_remnants(report) == [("rest.dxf", "Brass", 2)]
    assert "is taken as Brass" in warned(report) and "is taken as 2 mm" in warned(report)


def test_a_remnant_is_cut_once_and_the_next_parts_get_those_that_are_left(tmp_path):
    remnants = [offcut(tmp_path / f"{job}/rest.dxf", "Material: Brass", "Thickness: 2 mm") for job in "abc"]
    report = nest_rows(tmp_path, "2,Brass,2,500x500", "3,Brass,2,600x600", remnants=remnants)
    assert on_remnants(report) == [(str(remnants[0]), "Brass", 2), (str(remnants[1]), "Brass", 3)]
    assert warned(report) == f"{remnants[2]}: The remnant {remnants[2]} is not needed, since no part was left for it."


def test_a_remnant_on_which_nothing_fits_says_so(tmp_path):
    report = nest_rows(tmp_path, "1,,", remnants=[offcut(tmp_path / "strip.dxf", width=50)])
    assert "strip.dxf is not used, since no part that was left fits on it" in warned(report)


def test_what_is_left_of_each_sheet_is_written_be_it_beside_the_parts_or_above_them(tmp_path):
    strip = plate_dxf(tmp_path / "strip.dxf", 900, 50)
    remnants = [offcut(tmp_path / "rest.dxf", "Thickness: 3 mm", length=400, width=75)]
    inputs = (strip, plate_dxf(tmp_path / "lid.dxf", 250, 60))
    report = quick_nest(tmp_path, *inputs, sheets=[(1000, 110)], remnants=remnants, margin=2, margin_top=5)
    rests = [ezdxf.readfile(tmp_path / "out" / sheet["remnant"]).modelspace() for sheet in report["sheets"]]
    sizes = [max(rest.query("LWPOLYLINE")[0].get_points("xy")) for rest in rests]
    assert sizes == [pytest.approx((146, 75), abs=0.01), pytest.approx((1000, 53), abs=0.01)]
    assert "Thickness: 3 mm" in [text.dxf.text for text in rests[0].query("TEXT")]


@pytest.mark.parametrize("texts", [["Thickness: thin"], ["Grain: oak"], ["Material: Brass", "Material: Copper"]])
def test_a_note_that_cannot_be_read_is_refused(tmp_path, texts):
    with pytest.raises(SheetMetalError, match=r"rest\.dxf (gives its|states more than one)"):
        nest_rows(tmp_path, "1,,", remnants=[offcut(tmp_path / "rest.dxf", *texts)])
