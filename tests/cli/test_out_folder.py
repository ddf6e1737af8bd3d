"""Nothing in the folder is lost, and nothing of an earlier run passes for current."""

import json
import os
import subprocess

import ezdxf
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.exchange.dxf.reading import read_dxf
from freecad.sheetmetal_wb.core.exchange.files.folder_record import RECORD
from freecad.sheetmetal_wb.core.exchange.reports.output_folder import OutputFolder
from support import ROOT
from support.command_line import parts, sheetmetal
from support.parts import plate
from support.solids import BRACKET_AREA, box, bracket

ALSO = [word for kind in ("pdf", "csv", "step", "glb") for word in ("--also", kind)]
NEST = ("--sheet", "200x100", "--strategy", "boxes")
ENDINGS = ("dxf", "svg", "json", "pdf", "bends.csv", "folded.step", "folded.glb")


@pytest.fixture
def part(tmp_path):
    bracket().exportStep(str(tmp_path / "part.step"))
    return tmp_path / "part.step"


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture
def tab(tmp_path):
    """Four fit a sheet of 200 × 100."""
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_lwpolyline([(0, 0), (90, 0), (90, 42), (0, 42)], close=True)
    drawing.saveas(tmp_path / "tab.dxf")
    return tmp_path / "tab.dxf"


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def names(folder):
    return set(os.listdir(folder)) - {RECORD}


def backups(report):
    return {entry["file"]: entry["backup"] for entry in json.loads(report.read_bytes())["backups"]}


def nest(tab, count, out, **keywords):
    return sm.nest_files([f"{tab}:{count}"], out, sheets=[(200, 100)], strategy="boxes", **keywords)


def as_first_released(folder):
    """That version kept no record, and wrote each report after its files, without these keys."""
    (folder / RECORD).unlink()
    for path in folder.glob("*.json"):
        report = {
            key: value for key, value in json.loads(path.read_bytes()).items() if key not in ("backups", "removed")
        }
        path.write_text(json.dumps(report, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "report", "files"),
    [
        (("unfold", *ALSO), "part.json", ["parts.csv", *(f"part.{ending}" for ending in ENDINGS)]),
        (("check",), "part.json", ["part.json", "part.faults.svg"]),
        (("sequence",), "part.json", ["part.dxf", "part.json", "part.pdf", "part.bends.csv"]),
        (("nest", *NEST), "nest.json", ["sheet-1.dxf", "sheet-1.svg", "sheet-1.pdf", "remnant-1.dxf", "nest.json"]),
    ],
)
def test_other_peoples_files_are_kept_and_named_and_ours_are_replaced(part, out, command, report, files):
    for name in files:
        (out / name).write_text(f"their {name}")
    done = sheetmetal(*command, part, "--out", out)
    assert done.returncode == 0
    assert backups(out / report) == {name: f"{name}.bak" for name in files}
    assert all((out / f"{name}.bak").read_text() == f"their {name}" and f"{name}.bak" in done.stdout for name in files)
    again = sheetmetal(*command, part, "--out", out, "--k-factor", "0.3")
    assert names(out) == {*files, *(f"{name}.bak" for name in files)}
    assert backups(out / report) == {} and ".bak" not in again.stdout


def test_an_edited_file_is_kept_beside_earlier_backups(part, out):
    (out / "part.dxf").write_text("theirs")
    sheetmetal("unfold", part, "--out", out)
    edited = (out / "part.dxf").read_bytes().replace(b"BEND_UP", b"BEND_DN")
    (out / "part.dxf").write_bytes(edited)
    sheetmetal("unfold", part, "--out", out)
    assert backups(out / "part.json") == {"part.dxf": "part.dxf.2.bak"}
    assert [(out / name).read_bytes() for name in ("part.dxf.bak", "part.dxf.2.bak")] == [b"theirs", edited]


@pytest.mark.parametrize("command", ["unfold", "check", "sequence"])
def test_a_part_that_is_refused_now_leaves_no_blank_to_cut(part, out, command):
    sheetmetal("unfold", part, "--out", out, "--also", "csv")
    (out / "part.svg").write_text("edited")
    box((0, 30), (0, 30), (0, 30)).exportStep(str(part))
    done = sheetmetal(command, part, "--out", out)
    assert names(out) == {"part.json", "parts.csv", "part.svg.bak"}
    assert json.loads((out / "part.json").read_bytes())["removed"] == ["part.bends.csv", "part.dxf"]
    assert done.returncode == 1 and "part.bends.csv, part.dxf" in done.stdout


def test_commands_share_a_folder_until_the_bend_rule_changes(part, out):
    sheetmetal("sequence", part, "--out", out)
    sheetmetal("unfold", part, "--out", out)
    sheetmetal("check", part, "--out", out, "--k-factor", "0.5")
    sheetmetal("nest", out / "part.dxf", *NEST, "--out", out)
    assert {path.name for path in out.glob("part.*")} == {f"part.{ending}" for ending in (*ENDINGS[:5], "faults.svg")}
    sheetmetal("unfold", part, "--out", out, "--k-factor", "0.5")
    assert {path.name for path in out.glob("part.*")} == {"part.dxf", "part.svg", "part.json", "part.faults.svg"}
    assert (out / "sheet-1.dxf").exists() and not list(out.glob("*.bak"))


def test_an_input_with_the_name_of_an_output_is_read_and_kept(part, tmp_path):
    folded = tmp_path / "part.folded.step"
    box((0, 50), (0, 40), (0, 1)).exportStep(str(folded))
    theirs = folded.read_bytes()
    sheetmetal("unfold", part, folded, "--out", tmp_path, "--also", "step", "--jobs", "1")
    assert parts(tmp_path, "part.folded")[0]["area"] == pytest.approx(2000)
    assert (tmp_path / "part.folded.step.bak").read_bytes() == theirs


def test_a_folder_unfolded_into_itself_does_not_feed_on_its_outputs(part, tmp_path):
    for _ in range(2):
        sheetmetal("unfold", tmp_path, "--out", tmp_path, "--also", "step")
    assert names(tmp_path) == {"part.step", "part.folded.step", "part.dxf", "part.svg", "part.json", "parts.csv"}


def test_a_file_that_cannot_be_replaced_costs_only_its_part(part, out, tmp_path):
    sheetmetal("unfold", part, "--out", out)
    blank = (out / "part.dxf").read_bytes()
    (out / "part.svg").unlink()
    (out / "part.svg").mkdir()
    (tmp_path / "other.step").write_bytes(part.read_bytes())
    assert sheetmetal("unfold", part, tmp_path / "other.step", "--out", out).returncode == 1
    error = parts(out, "part")[0]["error"]
    assert error["code"] == "CANNOT_WRITE" and str(out / "part.svg") in error["message"]
    assert [path.name for path in out.glob("*.dxf")] == ["other.dxf"] and (out / "part.dxf.bak").read_bytes() == blank


def test_commands_that_run_at_once_all_know_their_files_again(part, out, tmp_path):
    copies = [tmp_path / f"{stem}.step" for stem in "abcd"]
    for copy in copies:
        copy.write_bytes(part.read_bytes())
    runs = [subprocess.Popen([ROOT / "scripts/sheetmetal", "unfold", copy, "--out", out]) for copy in copies]
    assert [run.wait() for run in runs] == [0] * 4
    sheetmetal("unfold", *copies, "--out", out, "--k-factor", "0.3")
    assert names(out) == {"parts.csv", *(f"{stem}.{ending}" for stem in "abcd" for ending in ENDINGS[:3])}


@pytest.mark.parametrize("edited", [(), ("part.dxf", "parts.csv", "part.pdf", "sheet-2.dxf")])
def test_a_folder_without_a_record_is_known_by_its_reports(part, tab, out, edited):
    sheetmetal("unfold", part, "--out", out, *ALSO)
    nest(tab, 5, out)
    as_first_released(out)
    for name in edited:
        later = (out / name).stat().st_mtime + 60
        (out / name).write_bytes((out / name).read_bytes() + b"checked\r\n")
        os.utime(out / name, (later, later))
    sheetmetal("unfold", part, "--out", out, "--k-factor", "0.3", *ALSO)
    nest(tab, 4, out)
    assert {path.name for path in out.glob("*.bak")} == {f"{name}.bak" for name in edited}
    assert {path.name for path in out.glob("*-[0-9].???")} == {"sheet-1.dxf", "sheet-1.svg", "sheet-1.pdf"}


def test_a_customers_drawing_in_a_folder_without_a_record_is_not_taken_for_ours(part, out):
    sheetmetal("unfold", part, "--out", out)
    (out / "part.pdf").write_text("theirs")
    as_first_released(out)
    sheetmetal("unfold", part, "--out", out)
    assert (out / "part.pdf").read_text() == "theirs" and not list(out.glob("*.bak"))


@pytest.mark.parametrize("record", ["", "[]", '{"files": {"a": 1}}'])
def test_with_a_damaged_record_the_last_nest_becomes_backups(tab, out, record):
    nest(tab, 5, out)
    before = names(out)
    (out / RECORD).write_text(record)
    (out / "sheet-9.dxf").write_text("not ours, and not in the way")
    nest(tab, 3, out)
    now = {"nest.json", "sheet-1.dxf", "sheet-1.svg", "sheet-1.pdf", "remnant-1.dxf", "sheet-9.dxf"}
    assert names(out) == now | {f"{name}.bak" for name in before}


def test_a_smaller_nest_leaves_no_sheet_or_remnant_of_the_last(tab, out):
    assert nest(tab, 5, out)["sheets"][-1]["remnant"] == "remnant-2.dxf"
    nest(tab, 4, out)
    assert names(out) == {"nest.json", "sheet-1.dxf", "sheet-1.svg", "sheet-1.pdf"}


@pytest.mark.parametrize("count", [1, 5])
def test_a_remnant_that_is_nested_on_is_kept(tab, out, count):
    remnant = out / nest(tab, count, out)["sheets"][-1]["remnant"]
    before = remnant.read_bytes()
    small = ezdxf.new(units=4)
    small.modelspace().add_circle((0, 0), 10)
    small.saveas(tab)
    report = sm.nest_files([tab], out, remnants=iter([remnant]), strategy="boxes")
    assert report["backups"] == [{"file": remnant.name, "backup": f"{remnant.name}.bak"}]
    assert (out / f"{remnant.name}.bak").read_bytes() == before
    assert {path.name for path in out.glob("*.dxf")} == {"sheet-1.dxf", "remnant-1.dxf"}


def test_a_nest_that_cannot_write_one_file_writes_none(tab, out):
    nest(tab, 1, out)
    (out / "sheet-2.svg").mkdir()
    before = contents(out)
    done = sheetmetal("nest", f"{tab}:5", *NEST, "--out", out)
    assert done.returncode == 2 and "sheet-2.svg" in done.stderr
    assert contents(out) == before


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_nest_that_fails_at_any_step_leaves_the_last_and_never_mixes_with_it(tab, out, monkeypatch, fault):
    nest(tab, 5, out)
    (out / "sheet-1.svg").write_text("edited")
    before, replace = contents(out), os.replace
    for steps in range(100):
        left = iter(range(steps, -99, -1))

        def failing(source, target, left=left):
            if next(left) == 0:
                raise fault
            replace(source, target)
            now = {name: content for name, content in contents(out).items() if name[0] != "." and ".bak" not in name}
            assert len({content == before.get(name) for name, content in now.items()}) <= 1

        monkeypatch.setattr(os, "replace", failing)
        try:
            nest(tab, 1, out)
            break
        except (KeyboardInterrupt, sm.SheetMetalError):
            assert contents(out) == before
    assert steps > len(before)
    assert names(out) == {"nest.json", "sheet-1.dxf", "sheet-1.svg", "sheet-1.pdf", "remnant-1.dxf", "sheet-1.svg.bak"}


def test_a_nest_object_keeps_what_is_in_its_way(doc, out):
    (out / "sheet-1.dxf").write_text("theirs")
    report = sm.export_nest(sm.make_nest([plate(doc)], strategy="boxes"), out)
    assert report["backups"] == [{"file": "sheet-1.dxf", "backup": "sheet-1.dxf.bak"}]
    assert (out / "sheet-1.dxf.bak").read_text() == "theirs"


def test_exports_are_published_together_or_not_at_all(out):
    unfolded = sm.unfold(bracket())
    (out / "a.dxf").write_text("theirs")
    with pytest.raises(sm.SheetMetalError), OutputFolder(out) as output:
        sm.export_dxf(unfolded, output.staging / "a.dxf")
        sm.export_dxf(unfolded, output.staging / "b.dxf", preset="none such")
    assert contents(out) == {"a.dxf": b"theirs"}
    for expected in ([("a.dxf", "a.dxf.bak")], []):
        with OutputFolder(out) as output:
            sm.export_dxf(unfolded, output.staging / "a.dxf")
            assert output.publish().backups == expected
    assert read_dxf(out / "a.dxf").region.area == pytest.approx(BRACKET_AREA, rel=1e-5)


def test_a_link_is_moved_aside_and_what_it_points_to_is_untouched(part, out, tmp_path):
    (tmp_path / "master.dxf").write_text("theirs")
    (out / "part.dxf").symlink_to(tmp_path / "master.dxf")
    sheetmetal("unfold", part, "--out", out)
    assert (out / "part.dxf.bak").is_symlink() and (tmp_path / "master.dxf").read_text() == "theirs"


def test_what_a_killed_run_left_is_cleared_away(tab, out):
    for name in (".sheetmetal-lock", ".sheetmetal-staging-0"):
        (out / name).mkdir()
        os.utime(out / name, (0, 0))
    nest(tab, 4, out)
    assert names(out) == {"nest.json", "sheet-1.dxf", "sheet-1.svg", "sheet-1.pdf"}
