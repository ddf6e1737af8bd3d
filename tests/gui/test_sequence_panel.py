import FreeCAD
import FreeCADGui
import pytest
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


def test_the_part_stays_in_view_while_there_is_no_stroke_to_show(doc):
    part = sm.make_flange(plate(doc), AROUND, length=25)
    opened(part)
    gui.type_in("Order", "9")
    gui.widget("Order").editingFinished.emit()
    assert stage() is None and part.ViewObject.SwitchNode.whichChild.getValue() >= 0
    gui.wait_until(lambda: "names bend 9" in gui.widget("Figures").text())
    assert stage() is None and not gui.widget("Play").isEnabled()
    gui.press("Close")


def test_the_machine_is_upright_and_each_whole_stroke_is_in_sight(doc):
    part = sm.make_flange(plate(doc, rectangle(400, 60)), AROUND, length=25)
    steps, view = opened(part), FreeCADGui.ActiveDocument.ActiveView
    for row, scene in enumerate(sm.plan_bends(part).scenes):
        steps.setCurrentRow(row)
        camera = view.getCameraNode()
        to_camera = FreeCAD.Placement(FreeCAD.Vector(*camera.position.getValue()), view.getCameraOrientation())
        seen = [to_camera.inverse().multVec(FreeCAD.Vector(*point)) for points in scene.swept() for point in points]
        assert max(max(abs(point.x), abs(point.y)) for point in seen) < camera.height.getValue() / 2
        up = to_camera.Rotation.inverted().multVec(FreeCAD.Vector(0, 0, 1))
        assert up.x == pytest.approx(0, abs=1e-4) and up.y > 0.9
    gui.press("Close")


def planned_again(button):
    gui.widget(button).click()
    gui.wait_until(lambda: gui.widget("Steps").count())


def test_the_blank_is_developed_for_the_tools_in_one_undo_step_and_mended_after_an_edit(doc):
    doc.UndoMode = 1
    part = sm.make_flange(plate(doc), AROUND, length=25, radius=0.2)
    opened(part)
    assert "Legs come out" in gui.widget("PlanWarnings").text()
    start, undos = gui.python_console().blockCount() - 1, doc.UndoCount
    planned_again("ForTools")
    assert doc.FlatPattern.ForTools and doc.UndoCount == undos + 1
    assert "sm.develop_for_tools(" in str(gui.macro_since(start))
    assert "all legs come out as drawn" in gui.widget("Stations").text()
    doc.undo()
    gui.wait_until(lambda: "Legs come out" in gui.widget("PlanWarnings").text())
    planned_again("ForTools")
    gui.press("Close")
    part.Angle = 80
    opened(part)
    assert "out of date" in gui.widget("Figures").text()
    planned_again("ForTools")
    assert "Invalid" not in doc.FlatPattern.State
    planned_again("AsDrawn")
    assert not doc.FlatPattern.ForTools
    gui.press("Close")
