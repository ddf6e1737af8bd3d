"""Reading a TechDraw page, and making one as saved documents have it."""

import math
import shutil

import FreeCAD

from . import ROOT


def dimensions(page, view=None):
    """Ours, on one view or on all."""
    ours = [obj for obj in page.Views if obj.isDerivedFrom("TechDraw::DrawViewDimension") and hasattr(obj, "Role")]
    return [obj for obj in ours if view is None or obj.References2D[0][0].Name == view]


def numbers(page, view):
    return sorted(obj.FormatSpec for obj in dimensions(page, view))


def measured(dimension):
    """What its references give. FreeCAD 1.0 projects no view without a GUI, so there they are measured here."""
    if FreeCAD.GuiUp or not dimension.References3D:
        return dimension.getRawValue()
    view = dimension.References2D[0][0]
    points = [shape.Shape.getElement(name).Point for shape, names in dimension.References3D for name in names]
    if dimension.Type == "Angle3Pt":
        return math.degrees((points[0] - points[1]).getAngle(points[2] - points[1]))
    span = points[1] - points[0]
    axes = {"DistanceX": view.XDirection, "DistanceY": view.Direction.cross(view.XDirection)}
    return abs(span.dot(axes[dimension.Type])) if dimension.Type in axes else span.Length


def assert_numbers_are_measured(page, unit=1.0):
    assert dimensions(page)
    for dimension in dimensions(page):
        is_angle = dimension.Type == "Angle3Pt"
        written = float(dimension.FormatSpec.split()[0].removesuffix("°"))
        error = abs(written - measured(dimension) / (1 if is_angle else unit))
        assert error < (0.051 if is_angle else 0.0051), dimension.Name


def picture_page(folder):
    """A saved document whose page is one symbol, `BendDrawingView`, with the picture of `BendDrawing`."""
    saved = ROOT / "tests/documents/format-2-freecad-0.20.FCStd"
    return FreeCAD.openDocument(str(shutil.copy(saved, folder / "picture.FCStd")))
