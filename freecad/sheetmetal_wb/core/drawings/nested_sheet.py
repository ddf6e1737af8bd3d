"""One sheet of a nest as a DXF, a picture and a page. Each kind of blank is prepared once for all sheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..exchange.dxf.annotation import Label, grain_arrow
from ..exchange.dxf.blanks import Blank, Group, carried
from ..exchange.dxf.layers import Layer, LayerPath
from ..exchange.dxf.nested_marks import NestedMarks, tables_below
from ..exchange.dxf.options import DxfOptions
from ..exchange.dxf.writing import dxf_content
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..geometry.tour import short_tour
from ..nesting.common_line import CENTRE_LINE
from ..nesting.contours import BlankCuts, Cut
from ..nesting.cutting_order import cutting_order, pierce_count, travel_length
from ..nesting.job import Board, Item, NestOptions
from ..problems import Notice
from .pdf import pdf_content
from .sheet_figures import PartRow, SheetFigures
from .sheet_page import sheet_pages
from .sheet_views import NumberedShape, ShownPart, ShownSheet
from .svg import BlankPicture, SheetPicture, sheet_picture

_ARROW_HALF = 4  # in text heights, of the arrow beside a sheet

# Work, in seconds of a usual machine. They tell how long a job will take to write.
_SHEET_WORK, _PART_WORK, _CONTOUR_WORK, _LINE_WORK = 0.05, 7e-4, 1.2e-4, 1.5e-5
_LINES_A_LETTER, _COMMON_LINE_TIMES = 5, 4
_STROKE_WORK, _STROKES_AN_OUTLINE = 6e-4, 3  # of ordering the cuts where there are common lines


def stock_loops(board: Board) -> list[Loop]:
    stock = board.stock
    whole = Loop.rectangle(0j, complex(board.used_length if stock.is_coil else stock.length, stock.width))
    return [*(stock.shape.loops if stock.shape else [whole]), *stock.keep_out]


class Kind:
    """A blank with one of its faces up."""

    def __init__(self, blank: Blank, number: int, is_face_down: bool, options: NestOptions, dxf: DxfOptions) -> None:
        self.is_face_down = is_face_down
        self.marks = NestedMarks(blank.mirrored() if is_face_down else blank, dxf)
        region = self.marks.blank.item.region
        self.cuts = BlankCuts(region, self.marks.slits)
        slits = [LayerPath(Layer.CUT, slit) for slit in self.marks.slits]
        self.picture = BlankPicture.of(region, [*self.marks.marks, *slits])
        is_on_metal = region.contains(self.marks.name.at)
        self.shape = NumberedShape(number, region, self.marks.name.at if is_on_metal else self.cuts.inner_point)
        contours = len(region.loops) + len(self.marks.slits)
        texts = [self.marks.name, *self.marks.notes, *blank.texts]
        letters = sum(len(text.text) for text in texts if text.layer is Layer.ETCH and dxf.etch_strokes)
        lines = sum(len(mark.path) if isinstance(mark.path, Loop) else 1 for mark in self.marks.marks)
        lines += _LINES_A_LETTER * letters + len(texts)
        sides = sum(map(len, region.loops)) * (_COMMON_LINE_TIMES if options.common_line else 1)
        self.work = _PART_WORK + _CONTOUR_WORK * contours + _LINE_WORK * (lines + sides)
        """Of drawing one copy."""
        if options.common_line:
            self.work += _STROKE_WORK * (contours + _STROKES_AN_OUTLINE)


class SheetFiles(NamedTuple):
    figures: SheetFigures
    dxf: bytes
    picture: SheetPicture
    pdf: bytes | None
    notices: Sequence[Notice]


class SheetDrawer:
    """Draws the boards of one group, whose blanks are numbered from `first_number`."""

    def __init__(self, group: Group, first_number: int, options: NestOptions, dxf: DxfOptions) -> None:
        self.group, self.options, self.dxf = group, options, dxf
        self._blanks = {blank.item: (blank, number) for number, blank in enumerate(group.blanks, first_number)}
        self._kinds: dict[tuple[Item, bool], Kind] = {}

    def kind(self, item: Item, is_face_down: bool = False) -> Kind:
        if (item, is_face_down) not in self._kinds:
            self._kinds[item, is_face_down] = Kind(*self._blanks[item], is_face_down, self.options, self.dxf)
        return self._kinds[item, is_face_down]

    def work(self, items: Sequence[Item]) -> float:
        """Of drawing a sheet with these parts."""
        return _SHEET_WORK + sum(self.kind(item).work for item in items)

    def files(self, board: Board, remnant: Region | None, page_title: str | None) -> SheetFiles:
        """With no title, it has no page."""
        sheet = _Sheet(self, board)
        figures = sheet.figures(remnant)
        stock = [LayerPath(Layer.STOCK, loop) for loop in stock_loops(board)]
        arrows, labels = sheet.arrows(), sheet.labels()
        marks = [mark.moved(move) for kind, move in sheet.placed for mark in kind.marks.marks]
        paths = [path for cut in sheet.cuts for path in ([cut] if isinstance(cut, Loop) else cut)]
        cuts = [LayerPath(self._layer_of(path), path) for path in paths]
        dxf = dxf_content([*stock, *arrows, *marks, *cuts], [*labels, *sheet.tables()], figures.thickness, self.dxf)
        picture = sheet_picture([(kind.picture, move) for kind, move in sheet.placed], [*stock, *arrows], labels)
        if page_title is None:
            return SheetFiles(figures, dxf, picture, None, [])
        pages = sheet_pages(page_title, figures, sheet.shown(remnant))
        return SheetFiles(figures, dxf, picture, *pdf_content(pages, page_title, is_one_of_many=True))

    def _layer_of(self, cut: Loop | Segment) -> Layer:
        is_shared = isinstance(cut, Segment) and cut.name == CENTRE_LINE
        return Layer.COMMON_CUT if is_shared and self.options.kerf else Layer.CUT


class _Sheet:
    def __init__(self, drawer: SheetDrawer, board: Board) -> None:
        self.group, self.options, self.dxf, self.board = drawer.group, drawer.options, drawer.dxf, board
        self.size = complex(board.used_length if board.stock.is_coil else board.stock.length, board.stock.width)
        placed = [(drawer.kind(item, move.mirror), Move(move.turn, move.shift)) for item, move in board.placements]
        self.placed = [
            placed[index] for index in short_tour([move.point(kind.shape.label_at) for kind, move in placed])
        ]
        """From near to near, which is the order of their etching."""

    @cached_property
    def cuts(self) -> list[Cut]:
        return cutting_order([(kind.cuts, move) for kind, move in self.placed], self.options)

    def labels(self) -> list[Label]:
        labels = []
        for kind, move in self.placed:
            labels += [label.moved(move) for label in (kind.marks.name, *kind.marks.notes)]
            labels += [carried(text, move) for text in kind.marks.blank.texts]
        return labels

    def arrows(self) -> list[LayerPath]:
        """They show the grain that a part really has, which is the sheet's, so they do not turn with it."""
        spots = [(move.point(spot.at), spot.height / 2) for kind, move in self.placed if (spot := kind.marks.arrow)]
        if self.dxf.grain and not spots:
            half = _ARROW_HALF * self.dxf.text_height
            spots = [(complex(self.size.real / 2, self.size.imag + half / 2), half)]
        return [line for middle, half in spots for line in grain_arrow(middle, half)]

    def tables(self) -> list[Label]:
        kinds = sorted(
            dict.fromkeys(kind for kind, _ in self.placed if kind.marks.table), key=lambda kind: kind.shape.number
        )
        tables = [(kind.marks.blank.item.name + ", face down" * kind.is_face_down, kind.marks.table) for kind in kinds]
        return list(tables_below(tables, self.dxf.text_height))

    def figures(self, remnant: Region | None) -> SheetFigures:
        stock = self.board.stock
        counts = Counter((kind.shape.number, kind.marks.blank.item.name) for kind, _ in self.placed)
        shared_length = 0.0
        if self.options.common_line:
            segments = [segment for cut in self.cuts for segment in cut]
            cut_length = sum(segment.length for segment in segments)
            shared_length = sum(segment.length for segment in segments if segment.name == CENTRE_LINE)
        else:
            cut_length = sum(kind.cuts.length for kind, _ in self.placed)
        left, low, right, high = remnant.bounds if remnant else (0, 0, 0, 0)
        return SheetFigures(
            material=self.group.material,
            thickness=self.group.thickness,
            density=self.group.density,
            size=(self.size.real, self.size.imag),
            is_coil=stock.is_coil,
            area=self.board.area,
            part_area=self.board.part_area,
            parts=tuple(PartRow(*part, count) for part, count in sorted(counts.items())),
            cut_length=cut_length,
            travel_length=travel_length(self.cuts),
            pierces=pierce_count(self.cuts),
            remnant_size=(right - left, high - low) if remnant else None,
            remnant_area=remnant.area if remnant else 0.0,
            price=self.board.price,
            from_remnant=stock.name,
            shared_length=shared_length,
            kerf=self.options.kerf,
        )

    def shown(self, remnant: Region | None) -> ShownSheet:
        zones = self.board.stock.keep_out
        outline = [loop for loop in stock_loops(self.board) if loop not in zones]
        return ShownSheet(
            self.size, outline, zones, remnant, [ShownPart(kind.shape, move) for kind, move in self.placed]
        )
