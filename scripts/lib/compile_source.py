"""Writes the bytecode of the workbench for the Python that FreeCAD runs, and the machine code of the nest's search."""

import compileall
import sys
from pathlib import Path

from freecad.sheetmetal_wb.core.nesting import accelerator

accelerator.load()
sys.exit(not compileall.compile_dir(Path(__file__).parents[2] / "freecad", quiet=1))
