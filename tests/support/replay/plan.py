"""A whole plan, step by step."""

from pathlib import Path

import shapely

from . import figures
from .contact import TOUCH
from .creases import dot, side_up, stroke_angle, toward_gauge
from .finished import shape_faults
from .hems import with_hems_joined
from .part import Part
from .stroke import Stroke

BRAKES = Path(__file__).resolve().parents[3] / "resources" / "brakes"
_SQUARE = 0.9999  # the cosine by which the way to the gauge may differ from the way across a bend


def faults_of(folder, stem, part_entry, source=None, brake=None):
    """What is wrong with the plan in a part's entry of a report.

    Args:
        folder: where the DXF is.
        stem: of the DXF's name. The DXF must be in mm with its top up, and have its layers under their own names.
        part_entry: with a `sequence` that is planned.
        source: the file of the solid that the result must be; with none, `stem`.step in `folder`.
        brake: the brake's INI file; with none, the add-on's own of the name that the report gives.
    """
    sequence = part_entry["sequence"]
    rack = figures.Rack(Path(brake or BRAKES / f"{sequence['brake']}.ini"))
    entry = with_hems_joined(part_entry)
    part = Part(entry, Path(folder, f"{stem}.dxf"))
    faults = [
        *figures.bend_faults(entry, {number: bend.length for number, bend in part.drawn.items()}),
        *figures.leg_faults(sequence),
        *figures.station_faults(sequence, rack),
    ]
    if blank_faults := list(_blank_faults(part, part_entry)):
        return faults + blank_faults
    for index, step in enumerate(sequence["steps"]):
        if step["station"]:
            faults += [f"step {index + 1}: {fault}" for fault in _step_faults(part, entry, index, rack)]
        part.bend_to(index, stroke_angle(step))
    return [*faults, *shape_faults(part, entry, Path(source or Path(folder, f"{stem}.step")))]


def _blank_faults(part, entry):
    for bend in entry["bends"]:
        layer = f"BEND_{bend['direction'].upper()}"
        for line in map(shapely.LineString, bend["lines"]):
            if not any(line.hausdorff_distance(drawn) < TOUCH for drawn in part.lines.get(layer, [])):
                yield f"the DXF does not have bend {bend['number']} on {layer}"
    for hinge in part.hinges:
        if hinge.low == hinge.high:
            yield f"the metal goes round the end of bend {hinge.number}"
    if len(list(part.walk(0))) + 1 < len(part.faces):
        yield "the blank falls apart"


def _step_faults(part, entry, index, rack):
    step = entry["sequence"]["steps"][index]
    bends = [part.bends[number] for number in step["bends"]]
    if any(abs(dot(bend.across, toward_gauge(step))) < _SQUARE for bend in bends):
        return ["its bends do not lie along the bed"]
    if step["method"] != "offset" and any(bend.sign != side_up(step) for bend in bends):
        return ["the wrong side is up"]
    stroke = Stroke(part, entry["sequence"], index)
    length = sum(bend.length for bend in bends)
    return [*figures.stroke_faults(entry, step, stroke.station, length, rack), *stroke.faults()]
