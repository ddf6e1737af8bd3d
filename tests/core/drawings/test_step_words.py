import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.drawings.step_words import operations
from support.parts import AROUND, EAST, plate


def test_a_step_gives_the_settings_and_the_size_to_check(doc):
    (operation,) = operations(sm.plan_bends(sm.make_flange(plate(doc), [EAST], length=30), for_tools=True))
    assert operation.heading == "Step 1: bend 1 to 90°"
    words = " ".join(operation.lines)
    for phrase in (
        "Go to station 1",
        "Lay the blank face up",
        "gauge to X",
        "Fingers at Z",
        "90° included",
        "30.00 mm",
    ):
        assert phrase in words


def test_later_steps_say_what_changes(doc):
    plan = sm.plan_bends(sm.make_flange(plate(doc), AROUND, length=30))
    for before, step, operation in zip(plan.steps, plan.steps[1:], operations(plan)[1:], strict=False):
        words = " ".join(operation.lines)
        assert ("Turn the part, still face up" in words) == (step.toward_gauge != before.toward_gauge)
        assert ("Stay at station" in words) == (step.station == before.station)


def test_a_hem_is_pre_bent_and_then_closed_in_one_tool(doc):
    first, second = operations(sm.plan_bends(sm.make_hem(plate(doc), [EAST])))
    assert (first.heading, second.heading) == ("Step 1: pre-bend hem 1 to 30° inside", "Step 2: close hem 1")
    assert second.lines[0] == "Go to station 2: the hemming tool (jaws)."
