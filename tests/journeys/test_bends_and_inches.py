"""Changing bends in the dock's table, and working in inches."""

import ezdxf
import ezdxf.bbox
import pytest

from freecad.sheetmetal_wb.core.exchange.dxf.reading import read_dxf

US_CUSTOMARY = '<FCParamGroup Name="Units"><FCInt Name="UserSchema" Value="2"/></FCParamGroup>'


def enter(user, text):
    user.type(text)
    user.key("Return")


def draw_blank(path):
    """As another program would: 160 × 60 mm, with three bend lines that say nothing of themselves."""
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline([(0, 0), (160, 0), (160, 60), (0, 60)], close=True)
    for x in (25, 110, 140):
        drawing.modelspace().add_line((x, 0), (x, 60), dxfattribs={"layer": "BEND"})
    drawing.saveas(path)


def test_a_drawn_blank_is_folded_and_its_bends_are_changed_in_the_table(start, doc, tmp_path):
    draw_blank(tmp_path / "blank.dxf")
    doc.saveAs(str(tmp_path / "empty.FCStd"))
    user = start(tmp_path / "empty.FCStd")
    user.command("FoldFromFlat")
    user.click("row('blank.dxf')")
    user.press("Open")
    user.wait_for("widget('Bends').model().rowCount() == 3")
    user.click("cell('Bends', 0, 1)", times=2)
    enter(user, "45.5")
    user.wait_for("widget('Angles').text() == '45.5; 90; 90'")
    user.screenshot("table-in-panel")
    user.press("OK")
    user.click("cell('Bends', 2, 0)", times=2)
    user.screenshot("table-direction")
    user.click("entry('down')")
    user.wait_for("doc.FoldFromFlat.Angles[2] == -90")
    user.click("cell('Bends', 1, 2)")
    enter(user, "80")
    user.wait_for("widget('BendNote').text().startswith('Nothing is changed')")
    user.screenshot("table-refusal")
    enter(user, "2,5")
    user.wait_for("doc.FoldFromFlat.Radii == [1, 2.5, 1]")
    enter(user, "3")
    user.wait_for("doc.FoldFromFlat.Radii == [1, 3, 1]")
    user.key("ctrl+z")
    user.wait_for("doc.FoldFromFlat.Radii == [1, 2.5, 1]")
    user.export(tmp_path / "folded.dxf")
    written = read_dxf(tmp_path / "folded.dxf")
    assert written.region.area == pytest.approx(160 * 60)
    bends = sorted((round(bend.angle, 6), round(bend.radius, 6), bend.up) for bend in written.bends)
    assert bends == [(45.5, 1, True), (90, 1, False), (90, 2.5, True)]


def test_an_inch_user_makes_checks_and_exports_a_channel(start, tmp_path):
    user = start(settings=US_CUSTOMARY)
    user.key("ctrl+n")
    user.command("BaseShape")
    user.screenshot("inch-new")
    user.choose("Gauge", "16 (0.0598 in)")
    user.fill("Length", "4 1/2")
    user.fill("Height", ".2")
    user.press("OK")
    user.click("cell('Bends', 0, 2)", times=2)
    user.screenshot("inch-radius")
    enter(user, "1/16")
    user.wait_for("widget('Bends').model().index(1, 2).data() == '0.0625 in'")
    user.command("Check")
    fault = user.wait_for("widget('Faults').model().index(0, 0).data()")
    assert fault.startswith("1. Note: Bends 1, 2: the tools make R0.0378 ") and " in too short" in fault
    user.screenshot("inch-check")
    user.press("Close")
    user.export(tmp_path / "channel.dxf")
    drawing = ezdxf.readfile(tmp_path / "channel.dxf")
    size = ezdxf.bbox.extents(drawing.modelspace().query("LWPOLYLINE")).size
    deduction = 2 * (0.0625 + 0.0598) - 1.5708 * (0.0625 + 0.4014 * 0.0598)
    assert drawing.units == ezdxf.units.IN
    assert (size.x, size.y) == pytest.approx((4.5 + 2 * 0.2 - 2 * deduction, 2.5), abs=1e-3)
