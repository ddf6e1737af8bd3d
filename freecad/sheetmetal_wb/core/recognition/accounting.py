"""The self-check: a recognised sheet must explain its solid, or it is refused."""

from __future__ import annotations

import math

import numpy as np

from ..problems import Code, SheetMetalError
from ..sheet.model import Sheet
from .findings import Findings
from .healing import Sound
from .layout import Layout
from .slabs import Slab
from .surfaces import Round
from .topology import place_of

VOLUME_TOLERANCE = 0.002
"""As a share: what fitted arcs, gaps in the file and the grooves of threads may add up to."""

THICKEST = 25.4
"""In mm: an inch, about the most that is cut and bent as sheet."""

MOST_MACHINED = 0.2
"""The share of a sheet's volume that details may take away or add."""


def refuse_if_stocky(slabs: list[Slab], thickness: float, size: tuple[float, float]) -> None:
    """Blocks, bars, nuts and bushes have one thickness too."""
    length, width = size
    first = slabs[0]
    is_bush = isinstance(first.surface, Round) and first.span.closed and first.surface.radius < 6 * thickness
    if thickness > THICKEST or thickness > 0.19 * length or 2 * thickness > width or is_bush:
        raise SheetMetalError(
            Code.NOT_SHEET_METAL,
            f"The solid is {thickness:.3g} mm thick and only {length:.4g} × {width:.4g} mm, "
            "so it is a block or a turned part and not a sheet. Choose a thin-walled solid.",
            place_of(first.skins),
        )


def check_volume(sheet: Sheet, sound: Sound, layout: Layout, findings: Findings, uncovered: float) -> None:
    thickness = sheet.thickness
    corners = sum(
        slab.links[0].length * slab.surface.radius**2 * math.tan(min(slab.span.angle, 3.0) / 2)
        for slab in (*layout.laid, *layout.opened)
        if slab.corner and isinstance(slab.surface, Round)
    )
    solid, doubt, ours = sound.volume, sound.doubt, sheet.volume
    if doubt > max(5 * VOLUME_TOLERANCE * solid, findings.more_volume):  # large free-form faces
        solid, doubt = float(sound.topology.solid.Volume), 0.0
    uneven = sum(
        _unevenness(slab, thickness) * sheet.pieces[laid.name].region.area for slab, laid in layout.laid.items()
    )
    slack = VOLUME_TOLERANCE * solid + doubt + corners + uneven
    most = min(ours + slack + findings.more_volume, ours * (1 + 2 * MOST_MACHINED) + corners)
    least = max(ours - slack - findings.less_volume - uncovered * thickness, ours * (1 - MOST_MACHINED))
    if not least <= solid <= most:
        skins = {patch for slab in layout.laid for patch in (*slab.skins, *slab.walls)}
        raise SheetMetalError(
            Code.NOT_SHEET_METAL,
            f"The solid holds {solid:.0f} mm³, but the {thickness:.3g} mm sheet found in it {ours:.0f} mm³. "
            "It is machined or its walls differ in thickness; give them one thickness.",
            place_of([patch for patch in sound.topology.patches if patch not in skins] or skins),
        )


def _unevenness(slab: Slab, thickness: float) -> float:
    depths = (slab.surface.depth_of(patch.surface) for patch, skin in slab.skins.items() if skin)
    return max((abs(depth - thickness) for depth in depths if depth is not None), default=0.0)


def check_folds_back(sheet: Sheet, layout: Layout) -> None:
    """Folded by its own angles and directions, each piece must land on the faces it came from."""
    laid = [one for one in layout.laid.values() if one.slab.skins]
    points = np.array([tuple(next(iter(one.slab.skins)).sides[0].start) for one in laid])
    limit = 0.05 + 0.01 * np.linalg.norm(np.ptp(points, axis=0))
    for one, point in zip(laid, points, strict=True):
        corner = next(iter(one.slab.skins)).sides[0].start
        if np.linalg.norm(sheet.in_space(one.name, one.chart.at(corner), one.chart.height(corner)) - point) > limit:
            raise SheetMetalError(
                Code.NOT_DEVELOPABLE,
                "The blank would not bend back into this solid: a bend does not run smoothly into its walls. "
                "Make the bend tangent to both.",
                place_of(one.slab.skins),
            )
