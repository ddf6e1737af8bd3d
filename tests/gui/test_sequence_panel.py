import FreeCADGui
from pivy import coin

import freecad.sheetmetal_wb as sm
from support import gui
from support.parts import AROUND, plate, rectangle


def stage():
    graph = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    return next((node for node in graph.getChildren() if node.getName() == "SheetMetalStage"), None)


def opened(part):
    gui.select(part)
    gui.trigger("Sequence")
    gui.wait_until(lambda: gui.widget("Steps").count())
    return gui.widget("Steps")


def test_the_player_runs_through_the_strokes_and_leaves_the_view_as_it_was(doc, tmp_path):
    part = sm.make_flange(plate(doc), AROUND, length=25)
    steps = opened(part)
    assert (steps.count(), stage().getNumChildren()) == (4, 2)
    gui.widget("Play").click()
    gui.wait_until(lambda: not gui.widget("Play").isChecked())
    assert steps.currentRow() == 3
    gui.screenshot("sequence")
    gui.answer_file_dialog(tmp_path / "plan.pdf")
    gui.widget("Save").click()
    gui.press("Close")
    assert (tmp_path / "plan.pdf").exists()
    assert stage() is None and part.ViewObject.SwitchNode.whichChild.getValue() >= 0
    assert not gui.report_view().toPlainText().strip()


def test_a_blocked_stroke_shows_what_collides_in_red(doc):
    steps = opened(sm.make_flange(plate(doc, rectangle(120, 20)), ["Edge1", "Edge3"], length=200))
    gui.screenshot("blocked")
    assert "is blocked" in steps.item(0).text() and "cannot be bent" in gui.widget("Figures").text()
    assert isinstance(stage().getChild(0), coin.SoAnnotation)
    gui.press("Close")
