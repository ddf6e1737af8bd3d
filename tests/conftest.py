"""Tests run inside FreeCAD: those in `gui/` in its GUI, all others headless."""

import os
from pathlib import Path

import FreeCAD
import pytest

os.environ["SHEETMETAL_DATA"] = os.devnull  # the user's own materials and presets stay out of the tests
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_ignore_collect(collection_path):
    if collection_path.name.startswith("test_") and _is_gui_test(collection_path) != bool(FreeCAD.GuiUp):
        return True
    return None


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if _is_gui_test(item.path) == bool(FreeCAD.GuiUp)]


def _is_gui_test(path):
    return Path(__file__).parent / "gui" in path.parents


@pytest.fixture
def doc():
    document = FreeCAD.newDocument("Test")
    document.UndoMode = 1
    yield document
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)
