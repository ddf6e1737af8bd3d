import ezdxf
import pytest

import freecad.sheetmetal_wb as sm
from support import ROOT
from support.command_line import parts, sheetmetal
from support.parts import EAST, plate


def test_step_numbers_reach_the_report_the_dxf_and_the_bend_list(tmp_path):
    done = sheetmetal("sequence", ROOT / "examples/enclosure.step", "--out", tmp_path)
    plan = parts(tmp_path, "enclosure")[0]["sequence"]
    assert (done.returncode, plan["feasible"], len(plan["panel_bender"]["sides"])) == (0, True, 4)
    assert sorted(bend for step in plan["steps"] for bend in step["bends"]) == list(range(1, 9))
    first = plan["steps"][0]["bends"][0]
    texts = [text.plain_text() for text in ezdxf.readfile(tmp_path / "enclosure.dxf").modelspace().query("TEXT")]
    assert f"{first}: UP 90° R1.5, step 1" in texts
    assert (tmp_path / "enclosure.bends.csv").read_text(encoding="utf-8").splitlines()[first].endswith(",1")
    assert b"/Count 6" in (tmp_path / "enclosure.pdf").read_bytes()


def test_a_part_that_cannot_be_bent_says_why_and_exits_with_1(doc, tmp_path):
    sm.export_step(sm.make_flange(plate(doc), [EAST], length=4.5), tmp_path / "lip.step")
    done = sheetmetal("sequence", tmp_path / "lip.step", "--out", tmp_path)
    plan = parts(tmp_path, "lip")[0]["sequence"]
    assert (done.returncode, plan["feasible"], plan["verdict"]) == (1, False, "impossible")
    assert plan["reasons"][0]["message"] in done.stdout


def test_a_plan_from_before_an_edit_is_not_exported(doc, tmp_path):
    part = sm.make_flange(plate(doc), [EAST], length=30)
    plan = sm.plan_bends(part)
    sm.export_pdf(part, tmp_path / "a.pdf", plan=plan)
    part.Length = 5
    with pytest.raises(sm.SheetMetalError, match="Plan again"):
        sm.export_dxf(part, tmp_path / "a.dxf", plan=plan)


def test_the_table_tells_of_legs_that_are_off_and_every_file_of_a_blank_for_tools(doc, tmp_path):
    sm.export_step(sm.make_flange(plate(doc), [EAST], length=30, radius=0.2), tmp_path / "lip.step")
    assert "RADIUS_DIFFERS: Bend 1" in sheetmetal("sequence", tmp_path / "lip.step", "--out", tmp_path / "a").stdout
    done = sheetmetal("sequence", tmp_path / "lip.step", "--out", tmp_path, "--for-tools")
    assert "FOR_TOOLS: The blank is developed" in done.stdout and "Legs come out" not in done.stdout
    assert all("shop's tools" in (tmp_path / f"lip.{kind}").read_text("utf-8") for kind in ("dxf", "bends.csv", "json"))
