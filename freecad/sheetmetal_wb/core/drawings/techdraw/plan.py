"""The whole page: which views there is room for, and where they and the table go."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...exchange.dxf.options import Units
from ...geometry.segment import Bounds
from ...problems import Code, SheetMetalError
from ...sheet.flat import FlatPattern
from ...sheet.model import Sheet
from ..page import Page
from .blank import blank_subject
from .layout import Block, Placed, held, laid_out, shifted
from .profile import profile_subjects
from .subjects import NAME_TAG, Subject
from .table import bend_table

TABLE = "BendTable"

_MARGIN = 11.0  # mm from the paper's edge: 3 inside the frame of our templates
_FOOT = 29.0  # mm: likewise above their title block
_MOST_PROFILES = 8
_TINY = 0.1  # of the size that a view wants: the last resort


@dataclass
class Choices:
    """What the user has done to the views, by role."""

    places: dict[str, tuple[complex, float]] = field(default_factory=dict)
    """Where one was moved to, and the scale that it has there."""
    scales: dict[str, float] = field(default_factory=dict)
    deleted: Collection[str] = ()


class PagePlan(NamedTuple):
    views: list[tuple[Subject, Placed]]
    table: Page
    table_at: complex


def plan_page(
    sheet: Sheet,
    flat: FlatPattern,
    folded: Sequence[Subject],
    size: tuple[float, float],
    units: Units,
    choices: Choices,
) -> PagePlan:
    """Profiles for which there is no room are left out, the last first. `folded` is from `folded_subjects`."""
    area = (_MARGIN, _FOOT, size[0] - _MARGIN, size[1] - _MARGIN)
    blank = blank_subject(flat, units)
    profiles = profile_subjects(sheet, flat, units)[:_MOST_PROFILES]
    isometric, *square_on = folded
    for count in range(len(profiles), -1, -1):
        shown = {number for _, numbers in profiles[:count] for number in numbers}
        without_profile = [number for number in range(1, len(flat.bends) + 1) if number not in shown]
        table = bend_table(flat, units, area[3] - area[1], without_profile)
        half = complex(table.width, table.height) / 2
        table_at = choices.places[TABLE][0] if TABLE in choices.places else complex(*area[2:]) - half
        table_box = shifted((-half.real, -half.imag - NAME_TAG.imag, half.real, half.imag), table_at)
        taken = [] if TABLE in choices.deleted else [table_box]
        blocks = [[blank], square_on, *([subject] for subject, _ in profiles[:count]), [isometric]]
        if (views := _placed(blocks, size, area, taken, choices, is_last_try=not count)) is not None:
            return PagePlan(views, table, table_at)
    raise SheetMetalError(Code.BAD_VALUE, "The views have no room on the page. Choose a larger paper.")


def _placed(
    blocks: Sequence[Block],
    size: tuple[float, float],
    area: Bounds,
    taken: Sequence[Bounds],
    choices: Choices,
    is_last_try: bool,
) -> list[tuple[Subject, Placed]] | None:
    subjects = [subject for block in blocks for subject in block if subject.role not in choices.deleted]
    fixed = _held_views(subjects, choices, (0, 0, *size))
    free = [[subject for subject in block if subject in subjects and subject.role not in fixed] for block in blocks]
    free = [block for block in free if block]
    found = laid_out(free, area, [*taken, *(placed.bounds for placed in fixed.values())], choices.scales)
    if found is None and (choices.places or choices.scales):
        # The user's own arrangement leaves no room, and must not cost a view that may have dimensions on it.
        found = laid_out(free, area, taken, {})
    if found is None and is_last_try:
        found = laid_out(free, area, taken, {}, _TINY)
    if found is None:
        return None
    return [(subject, _at_chosen_scale(subject, {**found, **fixed}[subject.role], choices)) for subject in subjects]


def _held_views(subjects: Sequence[Subject], choices: Choices, paper: Bounds) -> Mapping[str, Placed]:
    moved = [subject for subject in subjects if subject.role in choices.places]
    placed = ((subject, held(subject, *choices.places[subject.role], paper)) for subject in moved)
    return {subject.role: _at_chosen_scale(subject, place, choices) for subject, place in placed}


def _at_chosen_scale(subject: Subject, placed: Placed, choices: Choices) -> Placed:
    scale = choices.scales.get(subject.role, placed.scale)
    return placed if scale == placed.scale else Placed(scale, placed.at, subject.annotation(scale))
