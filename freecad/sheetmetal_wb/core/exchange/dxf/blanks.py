"""Parts to nest, with all that is drawn on them, and their sorting by material and thickness."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from ...geometry.segment import Move
from ...materials.material import ASSUMED_STEEL
from ...nesting.job import Item, NestLayout, NestOptions, Stock, check_quantity
from ...problems import Notice
from ...sheet.flat import FlatPattern
from ..files.packages import required
from .annotation import Label
from .drawing import DrawnBend, FlatDrawing
from .layers import LayerPath
from .options import DxfOptions

_SAME_THICKNESS = 0.02  # mm: one gauge, as different programs round it
_LEAST_FOR_COMMON_LINES = 0.5  # seconds for all groups, so that a job with no time to search still gets some


@dataclass(frozen=True, eq=False)
class Blank:
    item: Item
    material: str = ""
    thickness: float | None = None
    flat: FlatPattern | None = None
    drawn: tuple[LayerPath, ...] = ()
    """The marks of one that came as a drawing, and so has no flat pattern, without its bends."""
    notices: tuple[Notice, ...] = ()
    texts: tuple[Label, ...] = ()
    """What its drawing says to etch."""
    sheet: tuple[float, float] | None = None
    """The length and width of its stock, if a job list gives them."""
    bends: tuple[DrawnBend, ...] = ()
    """Those of its drawing."""
    density: float | None = None
    """In kg/m³, if its material is known."""

    def mirrored(self) -> Blank:
        """As it lies face down, turned over about its X axis."""
        flip = Move(mirror=True)
        bends = [
            bend._replace(line=flip.segment(bend.line), up=None if bend.up is None else not bend.up)
            for bend in self.bends
        ]
        return replace(
            self,
            item=replace(self.item, region=self.item.region.moved(flip)),
            flat=self.flat.moved(flip) if self.flat else None,
            drawn=tuple(mark.moved(flip) for mark in self.drawn),
            texts=tuple(carried(text, flip) for text in self.texts),
            bends=tuple(bends),
        )


def blank_of(name: str, flat: FlatPattern, quantity: int = 1) -> Blank:
    item, material = Item(name, flat.region, quantity), flat.material
    return Blank(item, material.name, flat.thickness, flat, notices=flat.warnings, density=material.density)


def drawn_blank(name: str, part: FlatDrawing) -> Blank:
    """Of one part of a drawing, moved to the origin."""
    home = Move(shift=-complex(*part.region.bounds[:2]))
    return Blank(
        Item(name, part.region.moved(home)),
        thickness=part.thickness,
        drawn=tuple(LayerPath(*mark).moved(home) for mark in part.marks),
        notices=tuple(part.notices),
        texts=tuple(carried(label, home) for label in part.labels),
        bends=tuple(bend._replace(line=home.segment(bend.line)) for bend in part.bends),
    )


def carried(label: Label, move: Move) -> Label:
    """A text that belongs to its part turns with it, even upside down. It is never mirrored, so it stays legible."""
    turn = label.turn.conjugate() if move.mirror else label.turn
    return label._replace(at=move.point(label.at), turn=turn * move.turn)


@dataclass
class Group:
    """Blanks that are cut from the same stock, and where they go."""

    material: str
    thickness: float | None
    blanks: list[Blank] = field(default_factory=list)
    layout: NestLayout = field(default_factory=NestLayout)
    sheet: tuple[float, float] | None = None

    @property
    def quantity(self) -> int:
        return sum(blank.item.quantity for blank in self.blanks)

    @property
    def density(self) -> float | None:
        """In kg/m³. With no material it is that of steel, and of one that the library lacks it is None."""
        if not self.material:
            return ASSUMED_STEEL.density
        return next((blank.density for blank in self.blanks if blank.density), None)

    def is_as_thick(self, thickness: float | None) -> bool:
        if thickness is None or self.thickness is None:
            return thickness == self.thickness
        return abs(thickness - self.thickness) <= _SAME_THICKNESS


def grouped(blanks: Sequence[Blank]) -> list[Group]:
    groups: list[Group] = []
    for blank in (blank for blank in blanks if blank.item.quantity):
        material = "" if blank.material == ASSUMED_STEEL.name else blank.material
        group = next(
            (
                known
                for known in groups
                if known.material.casefold() == material.casefold()
                and known.is_as_thick(blank.thickness)
                and known.sheet == blank.sheet
            ),
            None,
        )
        if group is None:
            groups.append(group := Group(material, blank.thickness, sheet=blank.sheet))
        group.blanks.append(blank)
    return groups


def keep_to_grain(groups: Sequence[Group], options: NestOptions, dxf: DxfOptions) -> None:
    """A blank that is to get a grain arrow, and has no rotations of its own, may only lie with it along the sheet."""
    if not dxf.grain or (options.mirror and dxf.grain_angle % 90):  # face down, it would slant the other way
        return
    angles = (-dxf.grain_angle % 180, -dxf.grain_angle % 180 + 180)
    rotations = tuple(angle for angle in angles if not options.rotation_step or not angle % options.rotation_step)
    for group in groups:
        group.blanks[:] = [
            replace(blank, item=replace(blank.item, rotations=blank.item.rotations or rotations))
            for blank in group.blanks
        ]


def nest_groups(
    groups: Sequence[Group],
    stocks_for: Callable[[Group], Sequence[Stock]],
    options: NestOptions,
    jobs: int,
    listener: Callable[[float], object] = lambda _: None,
    is_cancelled: Callable[[], bool] | None = None,
) -> None:
    """Keeps each group's layout at the best so far. They share the time by their numbers of parts."""
    end = time.monotonic() + options.time
    required("scipy", "Nests")
    from ...nesting.nest import nest

    if options.common_line:
        end = max(end, time.monotonic() + _LEAST_FOR_COMMON_LINES)
    total, done = sum(group.quantity for group in groups), 0
    check_quantity(total)
    for group in groups:

        def heard(layout: NestLayout, progress: float, group: Group = group, done: int = done) -> None:
            group.layout = layout
            listener((done + progress * group.quantity) / total)

        own = replace(options, time=max(end - time.monotonic(), 0) * group.quantity / (total - done))
        group.layout = nest([blank.item for blank in group.blanks], stocks_for(group), own, jobs, heard, is_cancelled)
        done += group.quantity
