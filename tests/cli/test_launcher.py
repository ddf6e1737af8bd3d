import os
import subprocess

import FreeCAD

from support import ROOT


def launched(*arguments, **environment):
    """By a plain Python, as pip's `sheetmetal` is."""
    code = "import sys; from freecad.sheetmetal_wb.cli.launcher import main; sys.exit(main())"
    return subprocess.run(
        ["python3", "-S", "-c", code, *arguments],
        cwd=ROOT,
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        check=False,
    )


def test_it_finds_freecad_and_gives_back_only_our_output_and_status(tmp_path):
    done = launched("check", "examples/enclosure.step", tmp_path / "gone.step", "--out", tmp_path)
    assert (done.returncode, done.stdout[:5], done.stderr) == (1, "part ", "")
    assert "1 part unfolded, 1 refused" in done.stdout and (tmp_path / "enclosure.json").exists()


def test_without_freecad_it_says_how_to_point_to_it(tmp_path):
    done = launched("check", "a.step", "--out", tmp_path, FREECADCMD=str(tmp_path / "none"))
    assert done.returncode == 2 and "FREECADCMD" in done.stderr


def test_freecad_reads_the_manifest():
    manifest = FreeCAD.Metadata(str(ROOT / "package.xml"))
    (workbench,) = manifest.Content["workbench"]
    assert (manifest.Name, workbench.Classname) == ("Sheet Metal Shop", "SheetMetalShopWorkbench")
    assert (ROOT / manifest.Icon).exists() and "ezdxf" in [one["package"] for one in workbench.Depend]
