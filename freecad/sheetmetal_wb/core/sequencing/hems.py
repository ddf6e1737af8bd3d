"""Hems that are drawn as two sharp bends with next to nothing between them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..geometry.segment import dot
from ..sheet.model import Joint, Sheet
from ..sheet.pieces import LEAST_RADIUS, Bend, Panel
from .strokes import centre_distance

_WIDEST_WEB = 0.5  # thicknesses
_HALF_TURN = 0.01  # radians, by which the two may differ from it
_PARALLEL = 1 - 1e-8  # a cosine


class SquareHem(NamedTuple):
    first: str
    webs: tuple[str, ...]
    last: str


def square_hems(sheet: Sheet) -> Iterator[SquareHem]:
    for first in (bend for bend in sheet.bends if isinstance(bend, Bend) and bend.region):
        webs: tuple[str, ...] = ()
        after = _following(sheet, first.name)
        if len(after) == 1 and isinstance(sheet.pieces[after[0]], Panel) and len(sheet.neighbours(after[0])) == 2:
            webs, after = (after[0],), _following(sheet, after[0])
        last = sheet.pieces[after[0]] if len(after) == 1 else None
        if isinstance(last, Bend) and dot(first.across, last.across) > _PARALLEL:
            web = centre_distance(first, last) - (first.allowance + last.allowance) / 2
            is_half_turn = abs(abs(first.angle + last.angle) - math.pi) < _HALF_TURN
            if is_half_turn and -sheet.edge_tolerance <= web <= _WIDEST_WEB * sheet.thickness:
                yield SquareHem(first.name, webs, last.name)


def _following(sheet: Sheet, name: str) -> list[str]:
    return list(dict.fromkeys(joint.child for joint in sheet.joints if joint.parent == name))


def with_round_hems(sheet: Sheet, hems: Sequence[SquareHem]) -> Sheet:
    """Each is one bend under its first's name, with the radius that its flat length gives."""
    for hem in hems:
        first, last = sheet.pieces[hem.first], sheet.pieces[hem.last]
        assert isinstance(first, Bend) and isinstance(last, Bend)
        region, gone = first.region, (*hem.webs, hem.last)
        for name in gone:
            region = region.union(sheet.pieces[name].region, sheet.tolerance)
        angle = first.angle + last.angle
        allowance = centre_distance(first, last) + (first.allowance + last.allowance) / 2
        neutral_depth = first.allowance / abs(first.angle) - first.radius
        radius = max(allowance / abs(angle) - neutral_depth, LEAST_RADIUS)
        pieces = {name: piece for name, piece in sheet.pieces.items() if name not in gone}
        pieces[hem.first] = replace(first, region=region, angle=angle, radius=radius, allowance=allowance)
        kept = (joint for joint in sheet.joints if joint.child not in gone)
        joints = (Joint(hem.first, joint.child, joint.line) if joint.parent in gone else joint for joint in kept)
        sheet = replace(sheet, pieces=pieces, joints=tuple(joints))
    return sheet
