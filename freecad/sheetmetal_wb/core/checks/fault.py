"""What a check finds."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ..messages import Message
from ..problems import Notice, Severity, counted
from ..sheet.flat import flatten
from ..sheet.model import Sheet
from ..sheet.pieces import Piece

LOOK_AROUND = 50.0
"""In mm, within which the nearest piece is looked for when a fault lies off the metal."""


@dataclass(frozen=True)
class Fault(Notice):
    severity: Severity = field(default=Severity.WARNING, kw_only=True)
    bends: tuple[int, ...] = ()
    """Those that it is about, by their numbers on the drawing."""
    spots: tuple[complex, ...] = ()
    """Where it is on the flat pattern: first the place that its message names, then any like it."""


def fault_from(notice: Notice, severity: Severity, sheet: Sheet, bends: tuple[int, ...] = ()) -> Fault:
    """It is marked on its bends, or else at its place."""
    flat = flatten(sheet)
    lines = (flat.bends[number - 1].lines for number in bends)
    spots = [max(own, key=lambda line: line.length).middle for own in lines if own]
    if not spots and notice.place.point:
        spots = [flat.move.point(_on_blank(sheet, notice.place.point))]
    return Fault(
        notice.code,
        notice.message,
        notice.place,
        notice.measured,
        notice.required,
        bends,
        tuple(spots),
        severity=severity,
    )


def distance_from(piece: Piece, point: complex) -> float:
    """On the blank; 0 within it."""
    return 0.0 if piece.region.contains(point) else piece.region.distance(point, LOOK_AROUND)


def _on_blank(sheet: Sheet, point: tuple[float, float, float]) -> complex:
    candidates = []
    for piece in (piece for piece in sheet.pieces.values() if piece.region):
        spots, heights = sheet.in_blank(piece.name, np.array([point]))
        spot = complex(spots[0])
        miss = math.hypot(distance_from(piece, spot), sheet.clearance_at(float(heights[0])))
        candidates.append((miss, spot))
    return min(candidates, key=lambda candidate: candidate[0])[1]


def worst_first(faults: Iterable[Fault]) -> list[Fault]:
    return sorted(faults, key=lambda fault: fault.severity.rank)


def tally(faults: Iterable[Fault]) -> Message:
    """Such as `1 error, 2 notes`."""
    counts = Counter(fault.severity for fault in faults)
    words = {
        Severity.ERROR: counted(counts[Severity.ERROR], "error"),
        Severity.WARNING: counted(counts[Severity.WARNING], "warning"),
        Severity.NOTE: counted(counts[Severity.NOTE], "note"),
    }
    found = [words[severity] for severity in Severity if counts[severity]]
    listed = found[0] if found else Message("no faults")
    for more in found[1:]:
        listed = Message("{first}, {second}", first=listed, second=more)
    return listed
