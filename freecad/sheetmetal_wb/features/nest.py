"""The Nest object, which keeps a layout and knows when it is out of date."""

from __future__ import annotations

import cmath
import hashlib
import json
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..core import parameters as declare
from ..core import workers
from ..core.brep.flat_shape import nest_shape
from ..core.drawings.nested_sheet import stock_loops
from ..core.exchange.dxf.blanks import Group, blank_of, grouped, nest_groups
from ..core.exchange.dxf.stock import Size, StockOnHand, with_coil
from ..core.exchange.files.writing import Names, PathLike
from ..core.exchange.tables.job_cells import parse_rotations
from ..core.exchange.tables.priorities import parse_priority
from ..core.geometry.segment import Move
from ..core.messages import Message
from ..core.nesting.job import MOST_PARTS, Board, NestLayout, NestOptions, Placement, Stock, Unplaced, price_of
from ..core.problems import Code, Notice, SheetMetalError, counted
from ..core.sheet.flat import flatten
from ..document import views
from ..document.creation import add_object, checked_object, computed, removed_on_error
from ..document.developed import current_sheet, sheet_and_name
from ..document.following import add_following, check_following
from ..document.properties import (
    HIDDEN,
    OUTPUT,
    READ_ONLY,
    DocumentObject,
    ensure,
    read_spec,
    show_automatic_values,
    update,
)
from ..document.proxy import Proxy, set_shape, up_to_date
from .nest_stock import SavedStock, stock_from_arguments

CORES = min(workers.CORES, 8)  # more searchers gain little, and each takes memory


@dataclass(frozen=True, kw_only=True)
class NestSpec(NestOptions):
    sheet_length: float = declare.length(2500, "Length of each sheet; 0 for a coil", least=0)
    sheet_width: float = declare.length(1250, "Width of each sheet, or of the coil", least=1)


@dataclass
class NestJob:
    """All that a search needs, apart from any document. The layouts are in the groups."""

    groups: list[Group]
    spec: NestSpec
    stock: StockOnHand
    fingerprint: str

    def search(
        self, listener: Callable[[float], object] = lambda _: None, is_cancelled: Callable[[], bool] | None = None
    ) -> None:
        nest_groups(self.groups, partial(self.stock.stocks, self.groups), self.spec, CORES, listener, is_cancelled)


def _tooling_notices(groups: Iterable[Group]) -> list[Notice]:
    blanks = (blank for group in groups for blank in group.blanks)
    names = ", ".join(blank.item.name for blank in blanks if blank.flat and blank.flat.is_for_tools)
    message = Message("These blanks are developed for the shop's tools: {names}.", names=names)
    return [Notice(Code.FOR_TOOLS, message)] if names else []


class Nest(Proxy):
    """Lay flat patterns out on sheets."""

    title = "Nest"
    spec = NestSpec

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        ensure(obj, "App::PropertyLinkListGlobal", "Parts", "Parts or flat patterns")
        add_following(obj)
        ensure(obj, "App::PropertyIntegerList", "Quantities", "Of each part")
        ensure(obj, "App::PropertyStringList", "Rotations", "The angles that each part's grain allows; empty for any")
        ensure(obj, "App::PropertyStringList", "Priorities", "Of each part: 1 goes first; or high, low or filler")
        ensure(
            obj, "App::PropertyString", "Stock", "Counts, prices, more sizes, remnants and keep-out zones", None, HIDDEN
        )
        ensure(obj, "App::PropertyString", "Layout", "Where the parts lie", None, HIDDEN)
        result = READ_ONLY | OUTPUT
        ensure(obj, "App::PropertyBool", "OutOfDate", "A part or a setting has changed since the search", True, result)
        ensure(obj, "App::PropertyInteger", "SheetCount", "Sheets used", None, result)
        ensure(obj, "App::PropertyFloat", "Utilisation", "The parts' share of the stock's area", None, result)
        ensure(obj, "App::PropertyFloat", "Price", "Of the stock that is used; 0 if it has none", None, result)

    def groups(self, obj: DocumentObject) -> list[Group]:
        """As yet without layouts."""
        blanks, names = [], Names()
        if any(len(values) not in (0, len(obj.Parts)) for values in (obj.Quantities, obj.Rotations, obj.Priorities)):
            raise SheetMetalError(
                Code.BAD_VALUE,
                "Its parts, quantities, rotations and priorities differ in number. Edit it, and set each part's.",
            )
        for index, part in enumerate(obj.Parts):
            check_following(obj, part)
            sheet, name = sheet_and_name(part)
            quantity = obj.Quantities[index] if obj.Quantities else 1
            if not 0 <= quantity <= MOST_PARTS:
                raise SheetMetalError(
                    Code.BAD_VALUE,
                    Message("The quantity of {name} must be from 0 to {most_parts}.", name=name, most_parts=MOST_PARTS),
                )
            blank = blank_of(names.claim(name), flatten(sheet), quantity)
            rotations = parse_rotations(obj.Rotations[index] if obj.Rotations else "")
            priority = parse_priority(obj.Priorities[index] if obj.Priorities else "")
            blanks.append(replace(blank, item=replace(blank.item, rotations=rotations, priority=priority)))
        return grouped(blanks)

    def job(self, obj: DocumentObject) -> NestJob:
        groups, spec, stock = self.groups(obj), read_spec(obj, NestSpec), SavedStock.of(obj)
        return NestJob(groups, spec, stock.on_hand(obj), _fingerprint(groups, spec, stock))

    def laid_out(self, obj: DocumentObject) -> NestJob | None:
        """With the saved layouts, unless those are out of date."""
        job, saved = self.job(obj), json.loads(obj.Layout or "{}")
        if saved.get("job") != job.fingerprint:
            return None
        for group, layout in zip(job.groups, saved["groups"], strict=True):
            _restore(group, layout, job.stock.every)
        return job if all(map(job.stock.suits, job.groups)) else None

    def keep(self, obj: DocumentObject, job: NestJob) -> None:
        layouts = [_saved(group, job.stock.every) for group in job.groups]
        obj.Layout = json.dumps({"job": job.fingerprint, "groups": layouts})

    def rebuild(self, obj: DocumentObject) -> Iterable[Notice]:
        spec = read_spec(obj, NestSpec)
        show_automatic_values(obj, spec.on(spec))
        job = self.laid_out(obj)
        update(obj, "OutOfDate", job is None)
        if job is None:
            stale = Notice(Code.OUT_OF_DATE, "A part or a setting has changed. Open the nest and search again.")
            return [stale] if obj.Layout else []
        groups = job.groups
        boards = [board for group in groups for board in group.layout.boards]
        flats = {blank.item: blank.flat for group in groups for blank in group.blanks if blank.flat}
        drawn = [(stock_loops(board), [(flats[item], move) for item, move in board.placements]) for board in boards]
        set_shape(obj, nest_shape(drawn))
        update(obj, "SheetCount", len(boards))
        update(obj, "Utilisation", NestLayout(boards).utilisation)
        update(obj, "Price", price_of(boards) or 0.0)
        left_out = [unplaced.why for group in groups for unplaced in group.layout.unplaced]
        return [*left_out, *(notice for _, notice in job.stock.notices(groups)), *_tooling_notices(groups)]

    def summary(self, obj: DocumentObject) -> str:
        if obj.OutOfDate:
            return ""
        figures = f"{counted(obj.SheetCount, 'sheet')}, {obj.Utilisation:.1%} used"
        return f"{figures}, price {obj.Price:.2f}" if obj.Price else figures


def _fingerprint(groups: Sequence[Group], spec: NestSpec, stock: SavedStock) -> str:
    """Of all that decides whether a layout is valid.

    Saved documents hold it, so a setting that they lack must add nothing for as long as it is not used.
    """
    margins = spec.margins
    facts: list[Any] = [
        spec.sheet_length or math.inf,
        spec.sheet_width,
        spec.gap,
        margins if len(set(margins)) > 1 else margins.left,
        spec.rotation_step,
        spec.mirror,
        spec.in_holes,
        *stock.facts,
    ]
    if not spec.straighten:
        facts.append("as drawn")
    if spec.common_line and spec.gap:  # with no gap, any parts may touch anyway
        facts.append(["common line", spec.kerf])
    for group in groups:
        for item in (blank.item for blank in group.blanks):
            points = sorted(_rounded(at) for side in item.region.segments for at in (side.start, side.middle))
            facts.append([len(group.blanks), item.quantity, item.rotations, points])
    priorities = [blank.item.priority for group in groups for blank in group.blanks]
    if any(priorities):
        facts.append(priorities)
    if stock.states_materials:
        facts.append([(group.material, group.thickness and round(group.thickness, 3)) for group in groups])
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def _rounded(point: complex) -> tuple[float, float]:
    """To a thousandth of a mm. Saved documents hold a hash of these, so neither number may change."""
    off_the_tie = 1.37e-5  # mm; a drawn value such as 0.0625 would round either way by its round-off
    return round(point.real + off_the_tie, 3), round(point.imag + off_the_tie, 3)


def _restore(group: Group, saved: dict[str, Any], stocks: Sequence[Stock]) -> None:
    """Give a group the layout that `_saved` wrote."""
    items = [blank.item for blank in group.blanks]
    indices = saved.get("stocks", [0] * len(saved["boards"]))  # a layout that names none is on the only size
    for index, (used_length, rows) in zip(indices, saved["boards"], strict=True):
        placements = [
            Placement(items[kind], Move(cmath.rect(1, turn), complex(x, y), mirror))
            for kind, turn, x, y, mirror in rows
        ]
        group.layout.boards.append(Board(stocks[index], placements, used_length))
    group.layout.unplaced = [
        Unplaced(items[kind], count, Notice(Code(code), text)) for kind, count, code, text in saved["unplaced"]
    ]


def _saved(group: Group, stocks: Sequence[Stock]) -> dict[str, Any]:
    kinds = {blank.item: index for index, blank in enumerate(group.blanks)}
    boards = []
    for board in group.layout.boards:
        rows = [
            (kinds[item], cmath.phase(turn), shift.real, shift.imag, mirror)
            for item, (turn, shift, mirror) in board.placements
        ]
        boards.append((board.used_length, rows))
    return {
        "boards": boards,
        "stocks": [stocks.index(board.stock) for board in group.layout.boards],
        "unplaced": [(kinds[item], count, why.code.value, why.message) for item, count, why in group.layout.unplaced],
    }


def add_nest(parts: Sequence[DocumentObject], keywords: dict[str, Any], document: Any = None) -> DocumentObject:
    """Add it without a search, to the document of the first part unless another is given."""
    if not parts:
        raise SheetMetalError(
            Code.BAD_SELECTION, "There is nothing to nest. Select parts, or make flat patterns first."
        )
    for part in parts:
        flatten(current_sheet(part)[0])  # a part with no flat pattern is refused before anything is added
    document = document or parts[0].Document
    is_linked = any(part.Document is not document for part in parts)
    if is_linked and not (document.FileName and all(part.Document.FileName for part in parts)):
        raise SheetMetalError(
            Code.BAD_SELECTION, "Parts of several documents are nested by their files. Save each first."
        )
    obj = add_object(document, Nest(), {}, keywords)
    if is_linked:  # only this kind of link reaches into other files
        obj.removeProperty("Parts")
        ensure(obj, "App::PropertyXLinkList", "Parts", "Parts or flat patterns")
    obj.Parts, obj.Quantities, obj.Rotations = list(parts), [1] * len(parts), [""] * len(parts)
    views.attach_view_provider(obj)
    return obj


def make_nest(
    parts: Sequence[DocumentObject],
    quantities: Sequence[int] = (),
    rotations: Sequence[str] = (),
    sheets: Iterable[Size] = (),
    coil: float | None = None,
    remnants: Iterable[PathLike] = (),
    keep_out: Iterable[Sequence[float]] = (),
    priorities: Sequence[int | str | None] = (),
    coil_price: float | None = None,
    **parameters: Any,
) -> DocumentObject:
    """Add a nest of parts or flat patterns, and search once.

    Args:
        parts: features, Bodies, flat patterns or any sheet metal solids. The nest goes into the document of the first.
        quantities: one for each part. With none, there is one of each.
        rotations: for each part, the angles in degrees that its grain allows, such as "0 180", or "" for any.
        sheets: each `(length, width)` in mm, `(length, width, count)` or `(length, width, count, price)`. A length of
            0 is a coil, and a count of None is any number. With prices, sizes are chosen by price and not by area. With
            no sheets, coil or remnants, there is any number of the size that `sheet_length` and `sheet_width` give.
        coil: the width of a coil, in mm.
        remnants: DXF files of offcuts. Each is used first, for the material and thickness that it states. Their shapes
            are kept in the document.
        keep_out: zones of the stock that stay empty, each `(x, y, length, width)` in mm.
        priorities: for each part, its turn where the stock is short. From first to last: "urgent", 1 or "high", 2, 3
            and so on, None or "normal", "low", and "filler".
        coil_price: of a metre of the coil.

    Keyword Args:
        sheet_length (mm, default 2500): Length of each sheet; 0 for a coil.
        sheet_width (mm, default 1250): Width of each sheet, or of the coil.
        spacing (mm, default 3): Least distance between parts.
        kerf (mm, default 0): Width of a cut; parts stay at least two apart, or share one.
        margin (mm, default 5): Least distance from a part to the stock's edge.
        margin_left (mm, automatic): At the edge where X is 0.
        margin_right (mm, automatic): At the far end of the stock's length.
        margin_bottom (mm, automatic): At the edge where Y is 0.
        margin_top (mm, automatic): At the far side of the stock's width.
        strategy ("true shape" | "boxes", default "true shape"): Boxes packs bounding boxes, at once.
        time (0 to 86400, default 10): Seconds to search.
        rotation_step (degrees, 0 to 360, default 90): Parts may turn by its multiples; 0 is any angle, and 360 none.
        straighten (default True): Square up parts that were drawn at an angle, if they may turn.
        in_holes (default True): Put small parts inside the holes of others.
        mirror (default False): Let parts lie face down, which turns their bends over.
        common_line (default False): Let straight edges meet, and cut each shared one once.
        seed (whole number, 0 to 2147483647, default 1): Another seed gives another layout.
        steps (whole number, 0 to 2147483647, default 0): Search for so many moves and not for a time, to get the same
            layout again.

    A length may also be text, such as "0.5 in". An automatic value follows the margin until it is set.

    Returns:
        The new object, computed. It has `SheetCount`, `Price`, and `Utilisation` from 0 to 1. Its `Warnings` name the
        parts that found no place, and the remnants that are passed over.

    Raises:
        SheetMetalError: `BAD_VALUE`, if a value is out of range, only some of the stock has a price, or the lists
            differ in length; `BAD_SELECTION`, if there are no parts, or they are in several documents that are not all
            saved; `BAD_FILE`, if a remnant cannot be read; or the error of a part that has no flat pattern. The object
            is then not added.
        TypeError: for a keyword that is not listed.
    """
    stock, keywords = stock_from_arguments(with_coil(sheets, coil, coil_price), remnants, keep_out, parameters)
    obj = add_nest(parts, keywords)
    with removed_on_error(obj):
        obj.Quantities, obj.Rotations, obj.Stock = list(quantities), list(rotations), stock.text
        obj.Priorities = ["" if priority is None else str(priority) for priority in priorities]
        _search(obj)
    return computed(obj)


def _search(obj: DocumentObject) -> None:
    job = obj.Proxy.job(obj)
    job.search()
    obj.Proxy.keep(obj, job)


def update_nest(nest: DocumentObject) -> None:
    """Search again, and keep the new layout. A recompute never does.

    Args:
        nest: what `make_nest` gave.

    Raises:
        SheetMetalError: `BAD_SELECTION`, if it is no nest; `BAD_VALUE`, if one of its values is out of range; or the
            error that one of its parts has.
    """
    _search(checked_nest(nest))
    up_to_date(nest)


def checked_nest(nest: DocumentObject) -> DocumentObject:
    if not isinstance(getattr(checked_object(nest, "nest"), "Proxy", None), Nest):
        raise SheetMetalError(Code.BAD_SELECTION, Message("{nest} is not a nest. Choose one.", nest=nest.Label))
    return up_to_date(nest)
