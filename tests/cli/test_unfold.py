import csv
import json
import re
import subprocess
from unittest.mock import ANY

import ezdxf
import FreeCAD
import Import
import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from support import ROOT
from support.command_line import parts, sheetmetal
from support.parts import WEST, imported, plate
from support.solids import BRACKET_AREA, BRACKET_LENGTH, allowance, box, bracket, placed, rod


def test_the_readmes_command_writes_a_dxf_a_picture_and_a_report(tmp_path):
    done = sheetmetal("unfold", ROOT / "examples/enclosure.step", "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("part ")
    assert sorted(path.name for path in tmp_path.glob("[!.]*")) == [
        "enclosure.dxf",
        "enclosure.json",
        "enclosure.svg",
        "parts.csv",
    ]
    report = json.loads((tmp_path / "enclosure.json").read_text())
    assert (report["format"], report["source"], set(report["seconds"])) == (1, "enclosure.step", {"read", "unfold"})
    (part,) = report["parts"]
    extra = 2 * (45 + 12 - 2 * (6 - allowance(90, 1.5, 1.5)))
    assert part["size"] == pytest.approx([180 + extra, 120 + extra])
    expected = {"angle": 90, "direction": "up", "radius": 1.5, "allowance": pytest.approx(3.298672), "lines": ANY}
    assert part["bends"] == [{"number": number, **expected} for number in range(1, 9)]
    assert (part["verified"], part["deviation"]) == (True, pytest.approx(0, abs=0.005))


@pytest.mark.parametrize("flags", [[], ["--dxf", "units=inch", "--dxf", "side_up=bottom"]])
def test_a_bends_lines_in_the_report_are_those_of_the_dxf(tmp_path, flags):
    bracket().cut(box((45, 60), (8, 18), (-1, 9))).cut(box((10, 30), (5, 6), (-1, 0.2))).exportStep(
        str(tmp_path / "a.step")
    )
    assert sheetmetal("unfold", tmp_path / "a.step", "--out", tmp_path, *flags).returncode == 0
    (part,) = parts(tmp_path, "a")
    drawn = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("LINE[layer ? 'BEND.*']")
    ends = sorted(value for line in drawn for end in (line.dxf.start, line.dxf.end) for value in end.vec2)
    listed = sorted(value for line in part["bends"][0]["lines"] for end in line for value in end)
    assert len(listed) == 8 and listed == pytest.approx(ends, abs=1e-3)
    assert [(detail["kind"], detail["side"]) for detail in part["details"]] == [("engraving", "bottom")]
    assert "ETCH_ON_UNDERSIDE" in [warning["code"] for warning in part["warnings"]]


def test_every_format_unit_and_letter_case_gives_the_same_blank(tmp_path):
    folder, solid = tmp_path / "in put", placed(bracket())
    (folder / "deep").mkdir(parents=True)
    solid.exportStep(str(folder / "a.STP"))
    solid.exportIges(str(folder / "deep" / "b.Igs"))
    solid.exportBrep(str(folder / "cé.brep"))
    solid.scaled(0.1).exportStep(str(folder / "d.step"))
    (folder / "d.step").write_text((folder / "d.step").read_text().replace(".MILLI.", ".CENTI."))
    (folder / "notes.txt").write_text("not a part")
    assert sheetmetal("unfold", folder, "--out", tmp_path / "out").returncode == 0
    for stem in ("a", "b", "cé", "d"):
        assert parts(tmp_path / "out", stem)[0]["area"] == pytest.approx(BRACKET_AREA, rel=1e-5)


def test_bad_files_are_explained_and_the_batch_goes_on(tmp_path):
    bracket().exportStep(str(tmp_path / "good.step"))
    box((0, 30), (0, 30), (0, 30)).exportStep(str(tmp_path / "block.step"))
    Part.makeLine((0, 0, 0), (1, 1, 1)).exportStep(str(tmp_path / "line.step"))
    whole = (tmp_path / "good.step").read_text()
    (tmp_path / "empty.step").write_text("")
    (tmp_path / "cut.step").write_text(whole[: len(whole) // 2])
    (tmp_path / "gutted.step").write_text(whole[:2000] + whole[-300:])
    (tmp_path / "mesh.stl").write_text("solid")
    words = {
        "missing.step": "cannot be opened",
        "empty.step": "is empty",
        "cut.step": "cut short",
        "mesh.stl": "as STEP",
    }
    words |= {"block.step": "is a block", "line.step": "holds no solid", "gutted.step": "again"}
    done = sheetmetal("unfold", *(tmp_path / name for name in (*words, "good.step")), "--out", tmp_path / "out")
    assert done.returncode == 1
    for name, text in words.items():
        assert text in parts(tmp_path / "out", name.partition(".")[0])[0]["error"]["message"]
    assert [path.name for path in (tmp_path / "out").glob("*.dxf")] == ["good.dxf"]


@pytest.mark.parametrize("arguments", [[], ["unfold", "a.step"], ["unfold", "a.step", "--out", "x", "--k-factor", "4"]])
def test_bad_usage_exits_with_2(arguments):
    assert sheetmetal(*arguments).returncode == 2


def test_an_assembly_is_named_counted_and_rid_of_its_hardware(doc, tmp_path):
    left = bracket().cut(rod(3, 10, 8))
    screw = rod(2, 0, 0, (0, 12)).fuse(rod(4, 0, 0, (12, 15))).Solids[0]
    members = [("=left/1", left), ("again", placed(left)), ("right", left.mirror(Vector(), Vector(0, 1, 0)))]
    members += [("screw", screw), ("screw 2", placed(screw)), ("washer", rod(6, 0, 0, (0, 1)).cut(rod(3, 0, 0)))]
    assembly = doc.addObject("App::Part", "Assembly")
    for label, shape in members:
        assembly.addObject(obj := imported(doc, shape.Solids[0]))
        obj.Label = label
    assembly.addObject(link := doc.addObject("App::Link", "Link"))
    link.LinkedObject, link.Placement.Base = assembly.Group[0], Vector(0, 0, 99)
    doc.recompute()
    Import.export([assembly], str(tmp_path / "unit.step"))
    sheetmetal("unfold", tmp_path / "unit.step", "--out", tmp_path / "out")
    found = [(part["quantity"], part.get("hardware")) for part in parts(tmp_path / "out", "unit")]
    assert sorted(found, key=str) == [(1, None), (1, True), (2, True), (3, None)]
    with (tmp_path / "out/parts.csv").open(encoding="utf-8-sig") as table:
        rows = {row["name"]: row for row in csv.DictReader(table)}
    assert (rows["right"]["dxf"], rows["washer"]["status"]) == ("unit.right.dxf", "hardware")
    assert not any(name.startswith("=") for name in rows)
    assert len(list((tmp_path / "out").glob("unit.*.dxf"))) == 2


def test_two_inputs_with_one_stem_keep_their_own_files(tmp_path):
    bracket().exportStep(str(tmp_path / "lid.step"))
    box((0, 50), (0, 40), (0, 1)).exportBrep(str(tmp_path / "LID.brep"))
    sheetmetal("unfold", tmp_path / "lid.step", tmp_path / "LID.brep", "--out", tmp_path / "out")
    assert [parts(tmp_path / "out", stem)[0]["size"][0] for stem in ("lid", "LID-2")] == pytest.approx(
        [BRACKET_LENGTH, 50]
    )


def test_a_document_gives_its_finished_parts_with_their_own_k_factors(doc, tmp_path):
    wall = sm.make_flange(plate(doc.addObject("PartDesign::Body", "Body"), k_factor=0.3), [WEST], length=30)
    sm.make_flat_pattern(wall)
    sm.make_flange(plate(doc), [WEST], length=50).Label = "tall"
    doc.recompute()
    doc.saveAs(str(tmp_path / "two.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    for flags, k_factors in (([], (0.3, 0.4)), (["--k-factor", "0.5"], (0.5, 0.5))):
        assert sheetmetal("unfold", tmp_path / "two.FCStd", "--out", tmp_path, *flags).returncode == 0
        lengths = {part["name"]: part["size"][0] for part in parts(tmp_path, "two")}
        expected = [length + allowance(k_factor=k) for length, k in zip((122, 142), k_factors, strict=True)]
        assert lengths == pytest.approx(dict(zip(("Body", "tall"), expected, strict=True)))


RECOMPUTE = "import FreeCAD\ndocument = FreeCAD.newDocument()\ndocument.addObject('Part::Box')\ndocument.recompute()"


def test_the_runner_gives_a_script_its_arguments_and_status_and_prints_only_its_output(tmp_path):
    script = tmp_path / "a script.py"
    script.write_text(f"import sys\nprint(__name__, sys.argv[1:])\n{RECOMPUTE}\nraise ValueError('no')")
    done = subprocess.run(
        [ROOT / "scripts/freecad", script, "--help", "a b"], capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stdout) == (1, "__main__ ['--help', 'a b']\n")
    assert len(re.findall("ValueError: no", done.stderr)) == 1


def test_k_factor_tells_what_a_flat_was_made_with(tmp_path):
    bracket().exportStep(str(tmp_path / "part.step"))
    sheetmetal("unfold", tmp_path / "part.step", "--out", tmp_path, "--k-factor", "0.47")
    done = sheetmetal("k-factor", tmp_path / "part.step", tmp_path / "part.dxf")
    assert (done.returncode, done.stdout) == (0, "0.470\n")
    other = sheetmetal("k-factor", ROOT / "examples/enclosure.step", tmp_path / "part.dxf")
    assert other.returncode == 1
    assert other.stderr.startswith("sheetmetal: ")


def test_material_table_preset_and_paperwork_flags(tmp_path):
    bracket().exportStep(str(tmp_path / "part.step"))
    (tmp_path / "brake.csv").write_text("thickness;radius;angle;deduction\n2;2;90;3,5\n")
    flags = [
        "--material",
        "brass",
        "--bend-table",
        tmp_path / "brake.csv",
        "--dxf-preset",
        "inch",
        "--dxf",
        "grain=yes",
    ]
    also = [word for kind in ("pdf", "csv", "step", "glb") for word in ("--also", kind)]
    assert sheetmetal("unfold", tmp_path / "part.step", "--out", tmp_path / "out", *flags, *also).returncode == 0
    (part,) = parts(tmp_path / "out", "part")
    assert (part["bends"][0]["allowance"], part["mass"]) == pytest.approx((4.5, part["area"] * 17e-6), abs=1e-5)
    assert len(list((tmp_path / "out").glob("part.*"))) == 7
    for bad in (["--material", "cheese"], ["--bend-table", tmp_path / "part.step"], ["--dxf", "units=feet"]):
        assert sheetmetal("unfold", tmp_path / "part.step", "--out", tmp_path / "bad", *bad).returncode == 2
    assert not (tmp_path / "bad").exists()


def test_check_writes_a_report_and_a_picture_with_measured_and_required_values(tmp_path):
    bracket().cut(rod(0.25, 20, 20)).exportStep(str(tmp_path / "part.step"))
    command = ("check", tmp_path / "part.step", "--out", tmp_path / "out")
    done = sheetmetal(*command)
    (part,) = parts(tmp_path / "out", "part")
    (fault,) = part["warnings"]
    assert (done.returncode, fault["code"], fault["measured"], fault["required"]) == (0, "SMALL_HOLE", 0.5, 1)
    assert (fault["number"], fault["severity"]) == (1, "warning") and f"warning  {fault['message']}" in done.stdout
    assert {path.name for path in (tmp_path / "out").glob("[!.]*")} == {"part.json", part["picture"]}
    flags = (["--strict"], ["--strict", "--rule", "hole_size=0.25"], ["--fail-on", "error"])
    assert [sheetmetal(*command, *more).returncode for more in flags] == [1, 0, 0]


def test_test_bend_prints_the_k_factor():
    sizes = ("--blank", "100", "--legs", "51,8", "51.8", "--thickness", "2", "--radius", "2")
    assert sheetmetal("test-bend", *sizes).stdout == "0.401\n"
