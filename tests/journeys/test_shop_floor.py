"""From finished parts to the files that the laser and the press brake need."""

import json
import re
import zlib

import ezdxf
import pytest

import freecad.sheetmetal_wb as sm
from support.parts import AROUND, EAST, plate, rectangle


def saved(doc, folder):
    doc.recompute()
    doc.saveAs(str(folder / "parts.FCStd"))
    return doc.FileName


def boxes_on(layer, path):
    """Of its polylines, as left, bottom, right and top."""
    outlines = [list(line.vertices()) for line in ezdxf.readfile(path).query(f'LWPOLYLINE[layer=="{layer}"]')]
    return [(*map(min, zip(*points, strict=True)), *map(max, zip(*points, strict=True))) for points in outlines]


def pdf_text(path):
    """Its lines, which matplotlib writes in pieces, with two bytes for each letter."""
    streams = re.findall(rb"stream\n(x\x9c.*?)\nendstream", path.read_bytes(), re.DOTALL)
    lines = re.findall(rb"\[ \((.*?)\) \]\s+TJ", b"".join(map(zlib.decompress, streams)), re.DOTALL)
    return "\n".join(re.sub(rb"\)\s+\S+\s+\(|\x00", b"", line).decode("latin-1") for line in lines)


def test_two_parts_are_nested_on_two_sizes_of_sheet(start, doc, tmp_path):
    sm.make_flange(plate(doc, rectangle(200, 120)), AROUND, length=40).Label = "Tray"
    sm.make_flange(plate(doc, rectangle(100, 60, 0, -200)), [EAST], length=30).Label = "Clip"
    user = start(saved(doc, tmp_path))
    user.command("Nest")
    user.screenshot("nest-new")
    for field, text in (("Quantity0", "9"), ("Quantity1", "12"), ("SheetLength", "1000"), ("SheetWidth", "500")):
        user.fill(field, text)
    user.fill("InStock", "1")
    user.press("Add size")
    user.fill("Size0Length", "600")
    user.fill("Size0Width", "300")
    user.screenshot("nest-stock")
    user.press("Search")
    user.wait_for("len(widget('NestView').boards) > 1")
    assert user.ask("place('Figures')") and user.ask("widget('NestView').width() > window().width() / 2")
    user.screenshot("nest-search")
    user.wait_for("not doc.Nest.OutOfDate")
    user.screenshot("nest-found")
    user.press("OK")
    assert user.ask("widget('NestView') is None")
    user.click("row('Nest')")
    (out := tmp_path / "out").mkdir()
    user.command("Export")
    user.name_file(out)
    user.wait_for(f"Path({str(out / 'nest.json')!r}).exists()")
    sheets = json.loads((out / "nest.json").read_text())["sheets"]
    sizes = [tuple(sheet["size"]) for sheet in sheets]
    assert set(sizes) == {(1000, 500), (600, 300)} and sizes.count((1000, 500)) == 1
    cuts = []
    for sheet, (length, width) in zip(sheets, sizes, strict=True):
        assert boxes_on("STOCK", out / sheet["dxf"]) == [pytest.approx((0, 0, length, width))]
        for left, low, right, high in boxes_on("CUT", out / sheet["dxf"]):
            assert min(left, low, length - right, width - high) > 4.99
            cuts.append(max(right - left, high - low))
    assert (sum(size > 200 for size in cuts), len(cuts)) == (9, 21)


def test_a_sequence_is_planned_played_and_printed(start, doc, tmp_path):
    tray = sm.make_flange(plate(doc, rectangle(200, 120), thickness=1.5), AROUND, length=40)
    user = start(saved(doc, tmp_path))
    before = user.ask("outlook()[1]")
    user.command("Sequence")
    user.wait_for("widget('Steps').count() == 4")
    user.screenshot("sequence-planned")
    user.press("Play")
    user.wait_for("widget('Steps').currentRow() == 3 and not widget('Play').isChecked()")
    user.screenshot("sequence-played")
    assert user.ask("place('Instructions')") and "punch and the V10 die" in user.ask("widget('Instructions').text()")
    user.press("Set-up sheet…")
    user.name_file(tmp_path / "tray.pdf")
    user.wait_for(f"Path({str(tmp_path / 'tray.pdf')!r}).exists()")
    user.press("Close")
    assert user.ask("outlook()[1]") == pytest.approx(before, abs=0.01) and user.ask("in_sight()") == [tray.Name]
    words = pdf_text(tmp_path / "tray.pdf")
    assert "Step 4: bend" in words and words.count("Set the back gauge to") == 4
