import re
import subprocess

import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.problems import Code
from support import ROOT

PAGES = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}


def run(script, *arguments, folder):
    subprocess.run([ROOT / "scripts/freecad", script, *arguments], cwd=folder, check=True, capture_output=True)


def test_the_reference_is_that_of_the_source(tmp_path):
    run(ROOT / "scripts/write_reference.py", "reference.md", folder=tmp_path)
    assert (tmp_path / "reference.md").read_text(encoding="utf-8") == PAGES["reference.md"]


def test_the_scripting_example_runs(tmp_path):
    (tmp_path / "example.py").write_text(re.search(r"```python\n(.*?)```", PAGES["scripting.md"], re.DOTALL)[1])
    run("example.py", folder=tmp_path)
    assert all((tmp_path / name).exists() for name in ("part.dxf", "part.pdf", "nest/sheet-1.dxf"))


@pytest.mark.parametrize(("names", "pages"), [(Code, ["messages.md"]), (sm.__all__, ["scripting.md", "reference.md"])])
def test_every_code_and_public_name_is_in_the_manual(names, pages):
    assert [name for name in names if not any(f"`{name}" in PAGES[page] for page in pages)] == []
