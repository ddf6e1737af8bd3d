from itertools import combinations

import numpy as np
import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.drawings.drawing_options import DrawingOptions, Paper
from freecad.sheetmetal_wb.core.drawings.setup_sheet import setup_sheet
from freecad.sheetmetal_wb.core.drawings.stroke_section import best_place, cut_through
from support.parts import EAST, plate, rectangle


def words_of(part, **options):
    """No text may lie on another, or be cut short."""
    pages = setup_sheet(sm.plan_bends(part), "part", Paper.A4, DrawingOptions(**options))
    for page in pages:
        for a, b in combinations([text.bounds for text in page.texts], 2):
            assert a[0] >= b[2] or b[0] >= a[2] or a[1] >= b[3] or b[1] >= a[3]
    words = " ".join(text.text for page in pages for text in page.texts)
    assert "…" not in words
    return words


def test_a_sheet_in_inches_has_no_millimetres(doc):
    words = words_of(sm.make_flange(plate(doc), [EAST], length=30, radius=0.2), units="inch")
    assert "Station 1" in words and "Legs come out" in words and " mm" not in words


def test_a_bumped_bend_is_one_step_with_a_table(doc):
    words = words_of(sm.make_flange(plate(doc), [EAST], length=80, radius=35))
    assert words.count("bump bend 1") == 1 and "Hits" in words


def test_a_rolled_bend_is_told_before_the_brake(doc):
    assert "Step 1: roll bend 1" in words_of(sm.make_flange(plate(doc), [EAST], length=120, radius=50))


def test_with_no_plan_it_gives_the_reasons(doc):
    words = words_of(sm.make_flange(plate(doc, rectangle(120, 20)), ["Edge1", "Edge3"], length=200))
    assert "There is no plan" in words and "is blocked" in words


def test_the_section_holds_the_metal_and_the_bend_lies_in_the_die(doc):
    part = sm.make_flange(plate(doc, rectangle(100, 60), thickness=2), [EAST], length=30)
    (scene,) = sm.plan_bends(part).scenes
    bent = scene.part(1)
    outlines = [outline for _, outline in cut_through(bent, best_place(scene, bent))]
    area = sum(abs((np.conj(outline) * np.roll(outline, -1)).imag.sum()) / 2 for outline in outlines)
    assert area == pytest.approx(part.Shape.Volume / 60, rel=0.005)
    lowest = min(np.concatenate(outlines), key=lambda point: point.imag)
    assert lowest.imag < 0 and lowest.real == pytest.approx(0, abs=0.2)
