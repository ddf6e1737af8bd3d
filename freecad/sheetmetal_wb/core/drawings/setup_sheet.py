"""A bending plan for the operator: first how to build the set-up, and then each step.

Pages are filled from the top with *blocks*, each as wide as the page.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ..exchange.dxf.options import Units
from ..geometry.segment import Bounds
from ..messages import Message, in_language
from ..sequencing.plan import Plan, Verdict
from ..sequencing.steps import Step
from .drawing_options import DrawingOptions, Paper, degrees_text, figure, short_figure, unit_name
from .page import INK, Page, Text
from .setup_words import after_bending_lines, blank_lines, station_heading, station_lines
from .station_views import BED_HEIGHT, STATION_HEIGHT, draw_bed, draw_station
from .step_words import Operation, holding, operations
from .stroke_views import draw_stroke
from .tables import Table, draw_column, wrapped

# In mm.
_MARGIN, _HEAD, _FOOT, _PADDING = 8.0, 7.0, 4.0, 2.0
_SIZE, _PITCH, _HEADING_SIZE, _HEADING_PITCH = 2.6, 3.8, 3.1, 5.2
_WORDS = 80.0  # the width of the words beside a picture
_LEAST_STROKE = 58.0  # the height of a stroke's pictures
_TABLE_SPARE = 2.5
_BOLD_WIDTH = 1.16  # of the same words in plain letters
_WARNING = "#a04000"
_KEY = (
    "Sections have the gauge on the right: cut metal is dark blue, forms orange, fingers green. "
    "From above, the bend is red and the punch dashed. Face and edges are as on the drawing."
)
_VERDICTS = {
    Verdict.IMPOSSIBLE: "There is no plan: it cannot be bent as asked with these tools",
    Verdict.NOT_FOUND: "There is no plan: no order was found in the time",
}


class _Block(NamedTuple):
    height: float
    draw: Callable[[Page, Bounds], object]
    keeps_next: bool = False
    """Whether it is a heading, and must not end a page."""


def setup_sheet(plan: Plan, name: str, paper: Paper, options: DrawingOptions | None = None) -> list[Page]:
    """With no plan, it gives the reasons and shows the strokes that are blocked."""
    if plan.feasible and not plan.steps:
        return []
    options = options or DrawingOptions()
    blocks = _Blocks(plan, options.units, paper.size[0] - 2 * _MARGIN)
    if plan.feasible:
        pages = [*_pages([*blocks.notes(), *blocks.setups()], paper), *_pages(list(blocks.strokes()), paper)]
    else:
        pages = _pages([*blocks.reasons(), *blocks.strokes()], paper)
    revision = f", revision {options.revision}" if options.revision else ""
    for number, page in enumerate(pages, 1):
        _draw_margins(page, f"{name}{revision}: set-up on {plan.brake}", f"Set-up sheet {number} of {len(pages)}")
    return pages


def _draw_margins(page: Page, title: str, count: str) -> None:
    level, width = page.height - _MARGIN - 2, page.width - 2 * _MARGIN
    counter = Text(count, complex(page.width - _MARGIN, level), _SIZE, 1)
    heading = Text(title, complex(_MARGIN, level), 3.8, bold=True).within(width - counter.length - 2 * _PADDING)
    page.texts += [heading, counter, Text(_KEY, complex(_MARGIN, _MARGIN + 1), 2.2).within(width)]


def _pages(blocks: Sequence[_Block], paper: Paper) -> list[Page]:
    pages: list[Page] = []
    top = 0.0
    for index, block in enumerate(blocks):
        last = next((place for place in range(index, len(blocks)) if not blocks[place].keeps_next), index)
        needed = sum(kept.height for kept in blocks[index : last + 1])
        is_kept_here = index > 0 and blocks[index - 1].keeps_next
        if not is_kept_here and top - needed < _MARGIN + _FOOT:
            pages.append(Page(*paper.size))
            top = paper.size[1] - _MARGIN - _HEAD
        block.draw(pages[-1], (_MARGIN, top - block.height, paper.size[0] - _MARGIN, top))
        top -= block.height
    return pages


def _draw_stacked(blocks: Iterable[_Block], page: Page, box: Bounds) -> None:
    left, _, right, top = box
    for block in blocks:
        block.draw(page, (left, top - block.height, right, top))
        top -= block.height


def _draw_line(text: Text, page: Page, box: Bounds) -> None:
    """`text.at` is its indent."""
    left, low, right, high = box
    placed = text._replace(at=text.at + complex(left, (low + high) / 2))
    page.texts.append(placed.within(right - placed.at.real))


class _Blocks:
    def __init__(self, plan: Plan, units: Units, width: float) -> None:
        self._plan, self._units, self._width = plan, units, width
        self._operations = operations(plan)

    def _in_units(self, words: str) -> str:
        return in_language(words, str, inches=self._units is Units.INCH)

    def _heading(self, words: str, width: float) -> Iterator[_Block]:
        for line in wrapped(self._in_units(words), width / _BOLD_WIDTH, _HEADING_SIZE):
            yield _Block(_HEADING_PITCH, partial(_draw_line, Text(line, 0j, _HEADING_SIZE, bold=True)), True)

    def _lines(self, sentences: Iterable[str], width: float, colour: str = INK) -> Iterator[_Block]:
        """A sentence that takes several lines has the later ones indented."""
        for sentence in sentences:
            for index, line in enumerate(wrapped(self._in_units(sentence), width - _PADDING, _SIZE)):
                text = Text(line, complex(_PADDING if index else 0), _SIZE, colour=colour)
                yield _Block(_PITCH, partial(_draw_line, text))

    def _paragraph(self, heading: str, sentences: Sequence[str], colour: str = INK) -> Iterator[_Block]:
        if sentences:
            yield from self._heading(heading, self._width)
            yield from self._lines(sentences, self._width, colour)
            yield _Block(_PADDING / 2, lambda page, box: None)

    def _card(
        self, heading: str, sentences: Iterable[str], least: float, draw: Callable[[Page, Bounds], object]
    ) -> _Block:
        """Words, and a picture on their right."""
        width = _WORDS - 2 * _PADDING
        words = [*self._heading(heading, width), *self._lines(sentences, width)]

        def draw_card(page: Page, box: Bounds) -> None:
            left, low, right, high = box
            page.frame(box)
            _draw_stacked(words, page, (left + _PADDING, low, left + _PADDING + width, high - _PADDING / 2))
            draw(page, (left + _WORDS, low, right - _PADDING / 2, high))

        return _Block(max(least, sum(line.height for line in words) + _PADDING), draw_card)

    def notes(self) -> Iterator[_Block]:
        plan = self._plan
        assert plan.work
        sheet = plan.work.drawn
        stock = Message(
            "{material}, {thickness:.4g} mm thick.", material=sheet.material.name, thickness=sheet.thickness
        )
        yield from self._paragraph("Blank", [stock, *blank_lines(plan)])
        yield from self._paragraph("Warnings", [warning.message for warning in plan.warnings], _WARNING)
        outside = [
            " ".join([f"{self._in_units(operation.heading)}.", *map(self._in_units, operation.lines)])
            for operation in self._operations
            if not operation.scenes
        ]
        yield from self._paragraph("Before the brake", outside)
        yield from self._paragraph("After the brake", list(after_bending_lines(plan)))

    def reasons(self) -> Iterator[_Block]:
        """Those that have a picture are beside it."""
        plan = self._plan
        others = [reason.message for reason in plan.reasons if reason.message not in plan.scene_reasons]
        yield from self._paragraph(_VERDICTS[plan.verdict], others or ["What is in the way is shown in red."], _WARNING)

    def setups(self) -> Iterator[_Block]:
        plan, units = self._plan, self._units
        assert plan.work
        length = plan.work.brake.machine.length
        for setup, numbered in groupby(enumerate(plan.stations, 1), lambda pair: pair[1].setup):
            stations = dict(numbered)
            unit = "inches" if units is Units.INCH else "mm"
            heading = f"Set-up {setup}, from the front. Positions are in {unit} from the bed's left end."
            yield from self._heading(heading, self._width)
            yield _Block(BED_HEIGHT, partial(draw_bed, stations, length, units), True)
            for number, station in stations.items():
                draw = partial(draw_station, station, units)
                yield self._card(station_heading(plan, number), station_lines(station), STATION_HEIGHT, draw)
            yield _Block(_PADDING, lambda page, box: None)

    def strokes(self) -> Iterator[_Block]:
        for operation in (operation for operation in self._operations if operation.scenes):
            heading, lines = (
                (operation.heading, operation.lines) if operation.lines else ("Blocked", [operation.heading])
            )
            card = self._card(heading, lines, _LEAST_STROKE, partial(draw_stroke, operation.scenes))
            yield card._replace(keeps_next=bool(operation.hits))
            if operation.hits:
                yield self._hits(operation)

    def _hits(self, operation: Operation) -> _Block:
        sizes = ("Bend's middle", "X", "R", "Z", "Retract")
        headings = ("Step", "Hold", "Included", *(f"{size}, {unit_name(self._units)}" for size in sizes), "Force, kN")
        table = Table("Hits", headings, [self._hit_row(number, step) for number, step in operation.hits])
        height = table.head + table.pitch * len(table.rows) + _TABLE_SPARE
        return _Block(height, lambda page, box: draw_column(page, [table], box))

    def _hit_row(self, number: int, step: Step) -> tuple[str, ...]:
        units = self._units
        return (
            str(number),
            holding(step),
            degrees_text(step.included),
            short_figure(step.position, units),
            figure(step.gauge, units) + " (a point)" * (step.gauge_on == "point"),
            short_figure(step.gauge_height, units),
            " and ".join(short_figure(finger, units) for finger in step.fingers),
            short_figure(step.retract, units),
            f"{step.force:g}",
        )
