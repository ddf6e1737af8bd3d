"""A tray with mitred return flanges: `scripts/freecad examples/enclosure.py out`."""

import sys
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm

doc = FreeCAD.newDocument("Enclosure")
sketch = doc.addObject("Sketcher::SketchObject", "Outline")
corners = [Vector(0, 0), Vector(180, 0), Vector(180, 120), Vector(0, 120)]
for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
    sketch.addGeometry(Part.LineSegment(start, end))
for x, y, radius in [(20, 20, 2.2), (160, 20, 2.2), (160, 100, 2.2), (20, 100, 2.2), (120, 60, 19)]:
    sketch.addGeometry(Part.Circle(Vector(x, y), Vector(0, 0, 1), radius))

floor = sm.make_base(sketch, thickness=1.5, radius=1.5, k_factor=0.4)
walls = sm.make_flange(floor, ["Edge1", "Edge2", "Edge3", "Edge4"], length=45, corner="butt", corner_relief="round")
inner_tops = [sm.edge_near(walls, point) for point in [(90, 2, 45), (178, 60, 45), (90, 118, 45), (2, 60, 45)]]
lips = sm.make_flange(walls, inner_tops, length=12)
flat = sm.make_flat_pattern(lips)

out = Path(sys.argv[1] if len(sys.argv) > 1 else "out")
out.mkdir(exist_ok=True)
lips.Shape.exportStep(str(out / "enclosure.step"))
sm.export_dxf(flat, out / "enclosure.dxf")
sm.export_svg(flat, out / "enclosure.svg")
print(f"The blank is {flat.BlankLength.Value:.2f} x {flat.BlankWidth.Value:.2f} mm.")
