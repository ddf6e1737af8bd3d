import io
import zipfile

import pytest

from freecad.sheetmetal_wb.core.exchange.files import archives
from freecad.sheetmetal_wb.core.problems import SheetMetalError
from support.jobs import placed, plate_dxf, quick_nest, refused, warned


@pytest.fixture
def plate(tmp_path):
    return plate_dxf(tmp_path / "mine/plate.dxf").read_bytes()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def nest_zip(folder, content):
    (folder / "job.zip").write_bytes(content)
    return quick_nest(folder, folder / "job.zip")


def test_a_folder_gives_each_part_once_and_names_the_rest_even_with_our_output_in_it(tmp_path):
    plate_dxf(tmp_path / "DXF/lid.dxf")
    plate_dxf(tmp_path / "tab.DXF")
    for name in ("lid.step", "order.pdf", ".DS_Store", "._tab.DXF"):
        (tmp_path / name).write_text("no drawing")
    for _ in range(2):
        report = quick_nest(tmp_path, f"{tmp_path}:2")
        assert (placed(report), refused(report)) == (["lid", "lid", "tab", "tab"], {})
        assert [warning["message"].split(". ")[0] for warning in report["warnings"]] == [
            "These files are left out: lid.step",
            "These files are left out: order.pdf",
        ]


def test_the_sheets_of_another_nest_are_no_parts(tmp_path):
    quick_nest(tmp_path / "job", plate_dxf(tmp_path / "job/lid.dxf"))
    report = quick_nest(tmp_path, tmp_path / "job")
    assert placed(report) == ["lid"]
    assert "out/sheet-1.dxf, out/sheet-1.pdf, out/sheet-1.svg. They are the output of another nest" in warned(report)


def test_a_list_in_a_zip_says_what_is_cut_and_reaches_nothing_outside(tmp_path, plate):
    job = f"Part,Qty\ndxf\\Lid,3\n{tmp_path / 'mine/plate.dxf'},1\n"
    members = {"a/job.csv": job, "a/DXF/lid.dxf": plate, "a/old.dxf": plate, "__MACOSX/a/._old.dxf": "litter"}
    report = nest_zip(tmp_path, zipped(members))
    assert placed(report) == ["lid"] * 3
    assert "is not in it" in refused(report)["plate"]
    assert warned(report).startswith("job.zip: These files are left out: a/old.dxf. ")


def test_two_lists_of_one_part_are_not_both_cut(tmp_path, plate):
    members = {"job.csv": "file,qty\nlid,1", "job v2.csv": "file,qty\nlid,2", "lid.dxf": plate}
    with pytest.raises(SheetMetalError, match=r"both order lid\.dxf"):
        nest_zip(tmp_path, zipped(members))


def test_no_name_leads_out_of_the_folder_or_replaces_another(tmp_path):
    names = ["../up.dxf", f"{tmp_path}/root.dxf", "..\\..\\back.dxf", "C:/con.dxf", "a.dxf", "A.DXF"]
    (tmp_path / "job.zip").write_bytes(zipped(dict.fromkeys(names, "x")))
    archives.Unpacker().unpack(tmp_path / "job.zip", tmp_path / "in", print)
    files = [path for path in tmp_path.rglob("*") if path.suffix.lower() == ".dxf"]
    assert sorted(path.name for path in files) == ["A-2.DXF", "_con.dxf", "a.dxf", "back.dxf", "root.dxf", "up.dxf"]
    assert all(path.is_relative_to(tmp_path / "in") for path in files)


@pytest.mark.parametrize(("encoding", "is_guessed"), [("utf-8", False), ("cp850", True)])
def test_names_in_a_zip_that_does_not_give_their_encoding(tmp_path, plate, encoding, is_guessed):
    stored = "Tür.dxf".encode(encoding)
    inner = zipped({"?" * len(stored): plate}).replace(b"?" * len(stored), stored)
    report = nest_zip(tmp_path, zipped({"inner.zip": inner}))
    assert (placed(report), "were read as cp850" in warned(report)) == (["Tür"], is_guessed)


def test_a_bad_zip_or_an_empty_folder_costs_only_itself(tmp_path, plate):
    (tmp_path / "short.zip").write_bytes(zipped({"a.dxf": plate})[:-40])
    (tmp_path / "many.zip").write_bytes(zipped({str(number): "" for number in range(archives.MOST_FILES + 1)}))
    (tmp_path / "empty").mkdir()
    (tmp_path / "good.zip").write_bytes(zipped({"a.dxf": plate}))
    report = quick_nest(tmp_path, *(tmp_path / name for name in ("short.zip", "many.zip", "empty", "good.zip")))
    assert (placed(report), list(refused(report))) == (["a"], ["short", "many", "empty"])


@pytest.mark.parametrize(
    ("program", "source", "target"),
    [
        ("dwg2dxf", "a[1]", "a[3]"),
        ("dwg2dwg", "a[4]", "a[3]"),
        ("ODAFileConverter", "a[1] + '/' + a[7]", "a[2] + '/' + a[7][:-3] + 'dxf'"),
    ],
)
def test_dwg_goes_through_the_converter_in_the_users_preferences(tmp_path, monkeypatch, plate, program, source, target):
    converter = tmp_path / program
    converter.write_text(
        f"#!/usr/bin/env python3\nimport shutil\nfrom sys import argv as a\nshutil.copy({source}, {target})"
    )
    converter.chmod(0o755)
    groups = "".join(f'<FCParamGroup Name="{name}">' for name in ("Root", "BaseApp", "Preferences", "Mod", "Draft"))
    setting = f'<FCText Name="TeighaFileConverter">{converter}</FCText>'
    (tmp_path / "FreeCAD").mkdir()
    (tmp_path / "FreeCAD/user.cfg").write_text(f"<FCParameters>{groups}{setting}{'</FCParamGroup>' * 5}</FCParameters>")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (tmp_path / "-o lid.dwg").write_bytes(plate)
    assert placed(quick_nest(tmp_path, tmp_path / "-o lid.dwg")) == ["-o lid"]
    converter.unlink()
    assert "Save it as DXF" in refused(quick_nest(tmp_path, tmp_path / "-o lid.dwg"))["-o lid"]
