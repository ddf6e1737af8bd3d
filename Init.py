"""FreeCAD runs this at every start. It must stay empty: importing `freecad.*` here hides other add-ons."""
