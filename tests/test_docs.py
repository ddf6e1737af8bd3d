import re
import subprocess

import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.problems import Code
from support import ROOT

PAGES = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}


def run(script, *arguments, folder):
    subprocess.run([ROOT / "scripts/freecad", script, *arguments], cwd=folder, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("script", "path"),
    [
        ("write_reference", "docs/reference.md"),
        ("write_translation_template", "resources/translations/SheetMetalShop.ts"),
    ],
)
def test_written_files_are_those_of_the_source(tmp_path, script, path):
    run(ROOT / f"scripts/{script}.py", "written", folder=tmp_path)
    assert (tmp_path / "written").read_bytes() == (ROOT / path).read_bytes()


def test_the_scripting_example_runs(tmp_path):
    (tmp_path / "example.py").write_text(re.search(r"```python\n(.*?)```", PAGES["scripting.md"], re.DOTALL)[1])
    run("example.py", folder=tmp_path)
    assert all((tmp_path / name).exists() for name in ("part.dxf", "part.pdf", "nest/sheet-1.dxf"))


@pytest.mark.parametrize(("names", "pages"), [(Code, ["messages.md"]), (sm.__all__, ["scripting.md", "reference.md"])])
def test_every_code_and_public_name_is_in_the_manual(names, pages):
    assert [name for name in names if not any(f"`{name}" in PAGES[page] for page in pages)] == []
