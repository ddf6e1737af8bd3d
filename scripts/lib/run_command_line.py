"""The command line's entry inside FreeCAD. Started by `scripts/sheetmetal`."""

import sys

from freecad.sheetmetal_wb.cli.main import main

sys.exit(main(sys.argv[1:]))
