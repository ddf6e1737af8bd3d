import json
import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import FreeCAD
import pytest

from support import ROOT

FREECADCMD, PYTHON = shutil.which("freecadcmd"), os.path.join(sys.base_prefix, "bin/python3")
PACKAGES = os.environ["SHEETMETAL_PACKAGES"].split(os.pathsep)[-1]


def launched(*arguments, **environment):
    """By a plain Python, as pip's `sheetmetal` is."""
    code = "import sys; from freecad.sheetmetal_wb.cli.launcher import main; sys.exit(main())"
    return subprocess.run(
        [PYTHON, "-S", "-c", code, *arguments],
        cwd=ROOT,
        env={**os.environ, **environment},
        capture_output=True,
        encoding=environment.get("PYTHONIOENCODING", "utf-8"),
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
    assert (ROOT / manifest.Icon).exists() and "ezdxf" in [dependency["package"] for dependency in workbench.Depend]
    assert ElementTree.parse(ROOT / "package.xml").findtext("{*}pythonmin") == "3.10"
    needs = {need.text: need.attrib for need in ElementTree.parse(ROOT / "package.xml").findall(".//{*}depend")}
    optional = {"type": "python", "optional": "true"}
    assert needs == {
        "ezdxf": {"type": "python"},
        "scipy": optional,
        "matplotlib": optional,
        "openpyxl": optional,
        "numba": optional,
    }


def program(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/bash\n{script}\n")
    path.chmod(0o755)
    return path


def unfolded(home, **environment):
    shutil.copy(ROOT / "examples/enclosure.step", home / "box.step")
    done = launched("unfold", home / "box.step", "--out", home / "new/out", HOME=str(home), **environment)
    assert (done.returncode, done.stderr) == (0, "")
    assert (home / "new/out/box.dxf").exists()


@pytest.mark.parametrize("typed", ["{}", "'{}' --flag 'two words'"])
def test_freecadcmd_may_have_spaces_or_carry_arguments(tmp_path, typed):
    script = f'[ $# = 1 ] || [ "$1 $2" = "--flag two words" ] || exit 9\nexec {FREECADCMD} "${{@: -1}}"'
    unfolded(tmp_path, FREECADCMD=typed.format(program(tmp_path / "Free CAD/start", script)))


def stand_in(path, told):
    """For a sandbox's launcher. It notes what it is given, and starts the real FreeCAD on the last argument."""
    notes = f'printf "%s\\n" "$SHEETMETAL_CALL" "$@" >{told}'
    program(path, f'{notes}\nPATH={os.environ["PATH"]}\nunset PYTHONPATH\nexec {FREECADCMD} "${{@: -1}}"')
    return {"PATH": str(path.parent), "FREECADCMD": "", "PYTHONPATH": PACKAGES, "SHEETMETAL_PACKAGES": ""}


def test_it_finds_the_flatpak_grants_it_the_folders_and_brings_its_code_along(tmp_path):
    (tmp_path / ".local/share/flatpak/app/org.freecad.FreeCAD").mkdir(parents=True)
    unfolded(tmp_path, **stand_in(tmp_path / "bin/flatpak", tmp_path / "told"))
    call, *flags, application, entry = (tmp_path / "told").read_text().splitlines()
    assert json.loads(call)["root"].startswith(f"{tmp_path}/.var/app/org.freecad.FreeCAD/")
    assert {"run", "--command=FreeCADCmd", f"--filesystem={tmp_path}"} <= set(flags)
    assert application == "org.freecad.FreeCAD" and entry.startswith(f"{tmp_path}/.var/app/org.freecad.FreeCAD/")
    assert not list((tmp_path / ".var/app/org.freecad.FreeCAD/cache").iterdir())


def test_it_finds_the_snap_and_refuses_a_folder_that_it_cannot_see(tmp_path):
    (home := tmp_path / "home").mkdir()
    environment = stand_in(tmp_path / "bin/freecad.cmd", tmp_path / "told")
    unfolded(home, **environment)
    assert json.loads((tmp_path / "told").read_text().splitlines()[0])["root"].startswith(f"{home}/snap/freecad/")
    done = launched("unfold", home / "box.step", "--out", tmp_path / "lost", HOME=str(home), **environment)
    assert done.returncode == 2 and f"Snap cannot see {tmp_path}." in done.stderr
    assert not (tmp_path / "lost").exists()


def test_printing_survives_a_console_in_windows_1252(tmp_path):
    shutil.copy(ROOT / "examples/enclosure.step", tmp_path / "Gehäuse 箱.step")
    done = launched("check", tmp_path / "Gehäuse 箱.step", "--out", tmp_path, PYTHONIOENCODING="cp1252")
    assert done.returncode == 0 and "Gehäuse ?" in done.stdout
    failed = launched("check", "a.step", "--out", tmp_path, "--material", "鋼ä", PYTHONIOENCODING="cp1252")
    assert failed.returncode == 2 and "\\u92fcä" in failed.stderr and "Traceback" not in failed.stderr
