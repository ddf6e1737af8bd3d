"""The angles at which a kind of part may lie, and the few of them that are tried first."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull

from ..geometry.region import Points
from .job import Item, NestOptions

Degrees = NDArray[np.float64]

FEW = 16
"""Angles, which are all tried from the start. A part with more counts as free to turn."""

_ANY = 0.5  # degrees between the angles of a part that may lie at any
_LEAST_GAIN = 0.005  # of the area of a part's box, for which it is straightened
_LEAST_STRAIGHT = 0.1  # of a part's size: a shorter side is no edge to lay it by
_MOST_SIDES = 3  # of a free part's hull, along which it is laid first


def hull_of(outline: Points) -> Points:
    hull: Points = outline[ConvexHull(np.column_stack([outline.real, outline.imag]), qhull_options="QJ").vertices]
    return hull


def sizes_at(hull: Points, angles: Degrees) -> Points:
    turned = np.exp(1j * np.radians(angles))[:, None] * hull
    sizes: Points = np.ptp(turned.real, axis=1) + 1j * np.ptp(turned.imag, axis=1)
    return sizes


def allowed_angles(item: Item, outline: Points, options: NestOptions) -> Degrees:
    """The most promising first. `outline` is a polygon round the part."""
    if item.rotations:
        return _by_quarter_turns(np.array(item.rotations, float))
    step = max(options.rotation_step, _ANY)
    angles = step * np.arange(math.ceil(360 / step - 1e-9), dtype=float)
    # A wider step is asked for to keep parts in line with how they were drawn.
    if options.straighten and step <= 90:
        angles += _straightening(item, outline)
    if len(angles) <= FEW:
        return _by_quarter_turns(angles)
    square = np.array([angles[0], *_side_angles(hull_of(outline)), angles[0] + 45])
    wanted = (square[:, None] + (0, 90, 180, 270)).ravel()
    if options.rotation_step >= _ANY:
        wanted = angles[np.round((wanted - angles[0]) % 360 / step).astype(int) % len(angles)]
    every = np.concatenate([wanted, angles]) % 360
    _, firsts = np.unique(np.round(every, 6), return_index=True)
    return every[np.sort(firsts)]


def _by_quarter_turns(angles: Degrees) -> Degrees:
    """The first and those square to it, and then the others likewise."""
    return angles[np.argsort(np.round(angles - angles[0], 6) % 90, kind="stable")] % 360


def _side_angles(hull: Points) -> Degrees:
    """Those that lay its longest sides along X."""
    sides = np.roll(hull, -1) - hull
    return -np.degrees(np.angle(sides[np.argsort(-np.abs(sides))[:_MOST_SIDES]]))


def _straightening(item: Item, outline: Points) -> float:
    """The least turn that gives a part its smallest box with an edge along an axis, or 0 if that gains little."""
    sides = np.array([side.end - side.start for side in item.region.outlines[0] if not side.bulge] + [0j])
    hull = hull_of(outline)
    least_side = _LEAST_STRAIGHT * math.sqrt(item.region.area)
    edges = sides[np.abs(sides) > least_side]
    if not len(edges):
        edges = np.roll(hull, -1) - hull
    turns = (45 - np.degrees(np.angle(edges))) % 90 - 45
    sizes = sizes_at(hull, np.array([0, *turns]))
    drawn, *areas = sizes.real * sizes.imag
    best = int(np.argmin(areas))
    return float(turns[best]) if areas[best] < (1 - _LEAST_GAIN) * drawn else 0.0
