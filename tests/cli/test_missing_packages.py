"""A FreeCAD that has numpy and none of our other packages."""

import json
import os
import subprocess

import ezdxf
import pytest

from support import ROOT
from support.command_line import sheetmetal
from support.solids import bracket

PACKAGES = ("scipy", "matplotlib", "ezdxf", "openpyxl")


def take_away(packages, folder, monkeypatch):
    """From each FreeCAD that the test starts, by a stand-in that comes first on the path."""
    folder.mkdir()
    for package in packages:
        (folder / f"{package}.py").write_text(f"raise ModuleNotFoundError(name={package!r})")
    others = os.environ.get("SHEETMETAL_TEST_PACKAGES")
    monkeypatch.setenv("SHEETMETAL_TEST_PACKAGES", os.pathsep.join(filter(None, [str(folder), others])))


MODELLING = """
import FreeCAD
import freecad.sheetmetal_wb as sm
for name in sm.__all__:
    getattr(sm, name)
document = FreeCAD.openDocument({document!r})
for obj in document.Objects:
    obj.touch()
document.recompute()
for obj in document.Objects:
    if "Invalid" in obj.State:
        print("in error:", obj.Name, obj.getStatusString())
print("solids:", sum(obj.isDerivedFrom("Part::Feature") and bool(obj.Shape.Solids) for obj in document.Objects))
"""


def test_every_feature_recomputes_with_none(tmp_path, monkeypatch):
    take_away(PACKAGES, tmp_path / "packages", monkeypatch)
    document = ROOT / "tests/documents/format-2-freecad-0.20.FCStd"
    (tmp_path / "model.py").write_text(MODELLING.format(document=str(document)))
    done = subprocess.run([ROOT / "scripts/freecad", tmp_path / "model.py"], capture_output=True, text=True, check=True)
    in_error = [line for line in done.stdout.splitlines() if line.startswith("in error:")]
    assert all("Drawing" in line and "pip install matplotlib" in line for line in in_error), in_error
    assert int(done.stdout.rpartition("solids:")[2]) > 20


@pytest.mark.parametrize(
    ("package", "command"),
    [
        ("scipy", ["nest", "--sheet", "500x500", "--time", "1"]),
        ("matplotlib", ["sequence"]),
        ("matplotlib", ["unfold", "--also", "pdf"]),
        ("ezdxf", ["unfold"]),
    ],
)
def test_a_command_says_how_to_get_the_one_that_it_needs(tmp_path, monkeypatch, package, command):
    take_away([package], tmp_path / "packages", monkeypatch)
    bracket().exportStep(str(tmp_path / "a.step"))
    done = sheetmetal(command[0], tmp_path / "a.step", "--out", tmp_path / "out", *command[1:])
    assert done.returncode and f"python -m pip install {package}" in done.stdout + done.stderr
    assert not list(tmp_path.glob("out/*.dxf"))


def test_unfolding_needs_ezdxf_alone(tmp_path, monkeypatch):
    take_away(["scipy", "matplotlib", "openpyxl"], tmp_path / "packages", monkeypatch)
    done = sheetmetal("unfold", ROOT / "examples/enclosure.step", "--out", tmp_path, "--also", "csv", "--stages")
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "enclosure.dxf").exists()


def test_a_nest_is_searched_with_a_numba_that_does_not_load(tmp_path, monkeypatch):
    take_away(["numba"], tmp_path / "packages", monkeypatch)
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_lwpolyline([(0, 0), (90, 0), (0, 60)], close=True)
    drawing.saveas(tmp_path / "gusset.dxf")
    done = sheetmetal("nest", f"{tmp_path}/gusset.dxf:12", "--coil", "200", "--steps", "500", "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "out/nest.json").read_text())["utilisation"] > 0.6  # boxes leave half as scrap
