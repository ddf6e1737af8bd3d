"""Nests that are written from blanks and layouts made by hand."""

import ezdxf

from freecad.sheetmetal_wb.core.drawings.nest_files import NestWriter
from freecad.sheetmetal_wb.core.exchange.dxf.blanks import Blank, grouped, nest_groups
from freecad.sheetmetal_wb.core.exchange.dxf.options import DxfOptions
from freecad.sheetmetal_wb.core.exchange.reports.intake import Intake
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.geometry.region import Region
from freecad.sheetmetal_wb.core.nesting.job import Board, Item, NestOptions, Placement, Stock, Strategy

SHEET = Stock(1000, 500)


def plate_blank(name, length, width, quantity=1, holes=(), rotations=(), **more):
    region = Region((Loop.rectangle(0j, complex(length, width)), *(hole.reversed() for hole in holes)))
    return Blank(Item(name, region, quantity, rotations), **more)


def in_boxes(blanks, stock=SHEET):
    groups = grouped(blanks)
    nest_groups(groups, lambda _: [stock], NestOptions(strategy=Strategy.BOXES), 1)
    return groups


def laid(placed, stock=SHEET):
    """Each blank with its move, on one sheet."""
    (group,) = grouped(list(dict.fromkeys(blank for blank, _ in placed)))
    group.layout.boards = [Board(stock, [Placement(blank.item, move) for blank, move in placed], stock.length)]
    return [group]


def written(groups, folder, dxf=None, **options):
    """The report, and the first sheet's model space."""
    report = NestWriter(groups, NestOptions(**options), dxf or DxfOptions()).write(Intake(), folder)
    return report, ezdxf.readfile(folder / "sheet-1.dxf").modelspace()
