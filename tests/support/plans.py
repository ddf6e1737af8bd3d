"""Parts and brakes for the tests of bending plans."""

from configparser import ConfigParser
from dataclasses import asdict, replace

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.core.sequencing.plan import plan_bends
from freecad.sheetmetal_wb.document import library
from freecad.sheetmetal_wb.document.developed import current_sheet

from . import ROOT, replay
from .parts import AROUND, plate, rectangle

GENERIC = library.brake(None)


def only(*punches, dies=None, brake=GENERIC):
    """The brake with no other punches and, if they are given, no other dies."""
    kept = tuple(punch for punch in brake.punches if punch.name.removeprefix("punch ") in punches)
    kept_dies = tuple(die for die in brake.dies if dies is None or die.name.removeprefix("die ") in dies)
    return replace(brake, punches=kept, dies=kept_dies)


def with_machine(brake=GENERIC, **limits):
    return replace(brake, machine=replace(brake.machine, **limits))


def with_tools(brake=GENERIC, **values):
    punches, dies = (tuple(replace(tool, **values) for tool in tools) for tools in (brake.punches, brake.dies))
    return replace(brake, punches=punches, dies=dies)


def planned(part, brake=GENERIC, **options):
    return plan_bends(current_sheet(part)[0], brake, **options)


def replayed(part, folder, brake=GENERIC, **options):
    return replay.replayed(part, folder, _as_file(brake, folder / "brake.ini"), **options)


def _as_file(brake, path):
    """The generic brake's file, with what the functions above can change."""
    ini = ConfigParser()
    ini.read(ROOT / "resources/brakes/generic.ini")
    ini["machine"].update({key: str(value) for key, value in asdict(brake.machine).items()})
    tools = {tool.name: tool for tool in (*brake.punches, *brake.dies)}
    for name in (name for name in ini.sections() if name.startswith(("punch", "die"))):
        if name in tools:
            ini[name].update(segments=" ".join(map(str, tools[name].segments)), load=str(tools[name].load))
        else:
            ini.remove_section(name)
    with path.open("w") as file:
        ini.write(file)
    return path


def warned(plan):
    return [warning.code.value for warning in plan.warnings]


def channel(doc, width=30, depth=50, **parameters):
    return sm.make_flange(plate(doc, rectangle(120, width), **parameters), ["Edge1", "Edge3"], length=depth)


def box_with_lips(doc, length=300, width=200, height=60, lip=20):
    walls = sm.make_flange(plate(doc, rectangle(length, width), thickness=1.5, radius=1.5), AROUND, length=height)
    inside = ((1.5, width / 2), (length - 1.5, width / 2), (length / 2, 1.5), (length / 2, width - 1.5))
    return sm.make_flange(walls, [sm.edge_near(walls, (x, y, height)) for x, y in inside], length=lip)
