"""Sliding the parts of a finished board up to their neighbours' straight edges, where all other distances allow."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..geometry.segment import Move, cross
from ..geometry.segment_arrays import SegmentArray
from .blocks import LEAST_EDGE, is_edge
from .distances import Facing
from .job import Board, Item, NestOptions, Placement, Stock
from .verify import TOLERANCE, bounds_of_placed, fault_in

Unit = list[Placement]
"""Parts that move together."""

_FARTHEST = 250.0  # mm that a part may slide; along a row, each has one more spacing to go
_PARALLEL = 1e-5  # radians
_LEAST_SLANT = 0.2  # the sine of the angle between two edges, for a part to be laid against both
_MOST_CONTACTS = 3  # that are tried for a part
_SURROUNDINGS = 5  # in spacings: parts that are farther off have no bearing on whether a place is allowed


class _Contact(NamedTuple):
    """Edges that are shared over `length`, once a part has moved by `distance` square to their `direction`."""

    length: float
    direction: complex
    distance: float


def snapped(stock: Stock, units: Sequence[Unit], options: NestOptions, is_late: Callable[[], bool]) -> list[Placement]:
    """From left to right, each unit is laid against those before it. The board gets no longer."""
    units = sorted(units, key=lambda unit: min(bounds_of_placed(part)[:2] for part in unit))
    parts = [part for unit in units for part in unit]
    boxes = np.array([bounds_of_placed(part) for part in parts])
    end = boxes[:, 2].max()
    edges = _edges(parts)
    last = 0
    for unit in units:
        first, last = last, last + len(unit)
        if is_late():
            break
        is_own = (edges.label >= first) & (edges.label < last)
        for shift in _shifts(_contacts(edges[is_own], edges[edges.label < first], options.kerf)):
            moved = [Placement(item, move.then(Move(shift=shift))) for item, move in unit]
            own = boxes[first:last] + (shift.real, shift.imag) * 2
            apart = np.maximum(boxes[:, :2] - own[:, 2:].max(axis=0), own[:, :2].min(axis=0) - boxes[:, 2:])
            is_near = apart.max(axis=1) <= _SURROUNDINGS * options.gap + TOLERANCE
            is_near[first:last] = False
            local = Board(stock, [*moved, *(parts[index] for index in np.flatnonzero(is_near))], 0.0)
            if own[:, 2].max() <= end + TOLERANCE / 2 and not fault_in(local, options, len(moved)):
                parts[first:last], boxes[first:last] = moved, own
                edges.start[is_own] += shift
                edges.end[is_own] += shift
                break
    return parts


@lru_cache(maxsize=1024)
def _edges_of(item: Item) -> SegmentArray:
    return SegmentArray.of([filter(is_edge, loop) for loop in item.region.outlines])


def _edges(parts: Sequence[Placement]) -> SegmentArray:
    """Each is labelled with its part, which lies on its left."""
    groups = [(_edges_of(item).moved(move), move.mirror) for item, move in parts]
    start = np.concatenate([edges.end if mirror else edges.start for edges, mirror in groups])
    end = np.concatenate([edges.start if mirror else edges.end for edges, mirror in groups])
    label = np.repeat(np.arange(len(parts)), [len(edges) for edges, _ in groups])
    return SegmentArray(start, end, np.zeros(len(start)), label)


def _contacts(own: SegmentArray, settled: SegmentArray, kerf: float) -> list[_Contact]:
    """In each direction, the edges that a part would meet first. The longest come first."""
    along, other = (np.exp(1j * np.angle(edges.end - edges.start)) for edges in (own, settled))
    ours, theirs = np.nonzero(np.abs(along[:, None] + other) < _PARALLEL)
    facing = Facing.of(own[ours], settled[theirs])
    distance = (facing.nearest + facing.farthest) / 2 - kerf
    is_ahead = (facing.length >= LEAST_EDGE) & (distance > -TOLERANCE) & (distance < _FARTHEST)
    contacts: list[_Contact] = []
    for index in np.flatnonzero(is_ahead)[np.argsort(distance[is_ahead], kind="stable")]:
        direction = complex(along[ours[index]])
        if all(abs(direction - contact.direction) > _PARALLEL for contact in contacts):
            is_met = (np.abs(along[ours] - direction) <= _PARALLEL) & (np.abs(distance - distance[index]) < TOLERANCE)
            contacts.append(_Contact(facing.length[is_met & is_ahead].sum(), direction, float(distance[index])))
    return sorted(contacts, key=lambda contact: -round(contact.length, 3))[:_MOST_CONTACTS]


def _shifts(contacts: Sequence[_Contact]) -> Iterator[complex]:
    """Against two edges at once, and then against one."""
    for a, b in combinations(contacts, 2):
        slant = cross(a.direction, b.direction)
        if abs(slant) > _LEAST_SLANT:
            yield (b.distance * a.direction - a.distance * b.direction) / slant
    for contact in contacts:
        yield -1j * contact.direction * contact.distance
