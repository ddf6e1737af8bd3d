"""The brake of a report as prisms, with z = 0 at the top of the die in use."""

import numpy as np
import shapely
from shapely import Polygon, box
from shapely.affinity import translate

from .contact import Prism

_FAR = 2e4  # mm


def outline_of(tool):
    return np.array(tool["outline"]) @ [1, 1j]


def height_of(tool):
    """From its origin to the ram or the bed."""
    return np.abs(outline_of(tool).imag).max()


def spans_of(tool):
    return sorted((own["start"], own["start"] + sum(own["segments"])) for own in tool["stretches"])


def tool_prisms(tool, name, level):
    section = translate(Polygon(tool["outline"]), 0, level)
    horns, spans = tool.get("horns"), spans_of(tool)
    if not horns:
        return [Prism(name, section, *span) for span in spans]
    toe = shapely.intersection(section, box(-_FAR, level, _FAR, level + horns["height"]))
    first, last = spans[0][0] + horns["reach"], spans[-1][1] - horns["reach"]
    bodies = [Prism(name, section, max(start, first), min(end, last)) for start, end in spans]
    return bodies + [Prism(name, toe, *span) for span in spans]


def prisms_of(sequence, station, tip):
    """All that stands in a station's set-up, when its punch's origin is at the height `tip`."""
    machine = sequence["machine"]
    ram, bed = tip + height_of(station["punch"]) + station["packing"], -height_of(station["die"])
    half_ram, half_bed, floor = machine["ram_width"] / 2, machine["bed_width"] / 2, bed - machine["bed_height"]
    prisms = [
        Prism("the ram", box(-half_ram, ram, half_ram, _FAR), 0, machine["length"]),
        Prism("the bed", box(-half_bed, floor, half_bed, bed), 0, machine["length"]),
        Prism("the floor", box(-_FAR, -_FAR, _FAR, floor), -_FAR, _FAR),
    ]
    for other in (other for other in sequence["stations"] if other["setup"] == station["setup"]):
        punch, die, name = other["punch"], other["die"], f"station {other['number']}"
        prisms += tool_prisms(punch, f"the punch of {name}", ram - other["packing"] - height_of(punch))
        prisms += tool_prisms(die, f"the die of {name}", bed + height_of(die))
        if other["packing"]:
            packing = box(-half_ram, ram - other["packing"], half_ram, ram)
            prisms += [Prism(f"the packing of {name}", packing, *span) for span in spans_of(punch)]
    return prisms


def fingers_of(machine, step, drawn_back):
    tip, underside, half = step["gauge"] + drawn_back, step["gauge_height"], machine["finger_width"] / 2
    section = box(tip, underside, tip + machine["finger_length"], underside + machine["finger_height"])
    return [Prism(f"the finger at {middle:g}", section, middle - half, middle + half) for middle in step["fingers"]]
