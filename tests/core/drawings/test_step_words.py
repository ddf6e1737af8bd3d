from dataclasses import replace

from freecad.sheetmetal_wb.core.drawings.step_words import instructions
from freecad.sheetmetal_wb.core.sequencing.steps import Step

FIRST = Step((2,), 90, "punch gooseneck, reversed", ((100, 15),), "die V10", ((200,),), "top", 0, 38.5, "edge", 19.6)


def test_a_first_step_fits_the_tools_and_lays_the_blank():
    assert instructions([FIRST]) == [
        [
            "Step 1: bend 2 to 90°",
            "Fit the gooseneck punch, reversed: 100 mm + 15 mm.",
            "Fit the V10 die: 200 mm.",
            "Lay the blank face up, right edge to the back.",
            "Set the back gauge to 38.50 mm.",
            "Press with 19.6 kN (2.0 t).",
        ]
    ]


def test_later_steps_say_what_changes():
    turned = replace(FIRST, bends=(1, 3), angle=45, toward_gauge=180)
    _, second, third = instructions([FIRST, turned, replace(turned, side_up="bottom")])
    assert second[0] == "Step 2: bend 1, 3 by 45°, to 135° inside"
    assert second[2:4] == ["Keep the V10 die.", "Turn the part, still face up, left edge to the back."]
    assert third[3] == "Flip the part face down, left edge to the back."


def test_a_hem_is_pre_bent_and_then_closed_in_one_tool():
    jaws = {"punch": "hem jaws", "die": "hem jaws", "punch_segments": ((200,),)}
    first, second = instructions([replace(FIRST, angle=150), replace(FIRST, angle=180, gauge_on="hem", **jaws)])
    assert first[0] == "Step 1: pre-bend hem 2 to 30° inside"
    assert second[:2] == ["Step 2: close hem 2", "Fit the hem jaws: 200 mm."] and len(second) == 5
