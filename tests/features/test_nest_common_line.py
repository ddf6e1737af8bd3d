import ezdxf
import pytest

import freecad.sheetmetal_wb as sm
from support.parts import plate

BOXES = {"sheet_length": 400, "sheet_width": 75, "strategy": "boxes", "rotation_step": 360}


def test_a_shared_cut_with_a_kerf_is_its_centre_line_on_a_layer_of_its_own(doc, tmp_path):
    nest = sm.make_nest([plate(doc)], [2], common_line=True, kerf=0.4, **BOXES)
    report = sm.export_nest(nest, tmp_path)
    (line,) = ezdxf.readfile(tmp_path / "sheet-1.dxf").modelspace().query("*[layer=='COMMON_CUT']")
    assert (line.dxf.start.x, line.dxf.end.x) == pytest.approx((105.2, 105.2), abs=0.001)
    assert report["cut_length"] == pytest.approx(2 * 260 + 60.4, abs=0.01)


@pytest.mark.parametrize(
    ("made", "edits"),
    [
        # Saved documents hold layouts of parts that touch anywhere, with these settings and this fingerprint.
        ({"spacing": 0}, {"Spacing": 3, "CommonLine": True}),
        ({"common_line": True}, {"CommonLine": False}),
        ({"common_line": True}, {"Kerf": 0.2}),
        ({}, {"Kerf": 2}),
    ],
)
def test_a_layout_that_was_made_by_another_rule_is_not_exported(doc, tmp_path, made, edits):
    nest = sm.make_nest([plate(doc)], [2], **made, **BOXES)
    for name, value in edits.items():
        setattr(nest, name, value)
    doc.recompute()
    with pytest.raises(sm.SheetMetalError, match="out of date"):
        sm.export_nest(nest, tmp_path)
