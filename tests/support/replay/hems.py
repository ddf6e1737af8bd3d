"""A hem that is drawn as two sharp bends is made as one, over the flat length from the first to the last."""

import copy

import numpy as np
import shapely

_SHARPEST_HALF = 135  # degrees; a bend past this is a hem of its own


def with_hems_joined(entry):
    """A copy in which the lower number of each such pair stands for both."""
    entry = copy.deepcopy(entry)
    bends, steps = {bend["number"]: bend for bend in entry["bends"]}, entry["sequence"]["steps"]
    for step in (step for step in steps if step["method"] == "hem"):
        halves = [bends[number] for number in step["bends"] if bends[number]["angle"] < _SHARPEST_HALF]
        while len(halves) > 1:
            first = halves.pop(0)
            last = min(halves, key=lambda half: _lines(half).hausdorff_distance(_lines(first)))
            halves.remove(last)
            _join(first, last)
            entry["bends"].remove(last)
            for other in steps:
                other["bends"] = [number for number in other["bends"] if number != last["number"]]
    return entry


def _lines(bend):
    return shapely.MultiLineString(bend["lines"])


def _join(first, last):
    start, end = np.array(first["lines"][0])
    across = np.array([start[1] - end[1], end[0] - start[0]]) / np.linalg.norm(end - start)
    distance = (last["lines"][0][0] - start) @ across
    shift = (distance + np.sign(distance) * (last["allowance"] - first["allowance"]) / 2) / 2
    first["lines"] = (np.array(first["lines"]) + shift * across).tolist()
    first["angle"] += last["angle"]
    first["allowance"] = abs(distance) + (first["allowance"] + last["allowance"]) / 2
