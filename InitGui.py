"""FreeCAD runs both this and `init_gui`. An import runs that module once, whichever comes first."""

import freecad.sheetmetal_wb.init_gui  # noqa: F401
