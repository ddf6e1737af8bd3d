"""The search leaves the time to write the files."""

from freecad.sheetmetal_wb.core.drawings.nest_files import NestWriter, worker_count
from freecad.sheetmetal_wb.core.drawings.nest_timing import nest_in_time
from freecad.sheetmetal_wb.core.exchange.dxf.blanks import grouped
from freecad.sheetmetal_wb.core.exchange.dxf.options import DxfOptions
from freecad.sheetmetal_wb.core.geometry.loop import Loop
from freecad.sheetmetal_wb.core.nesting.job import NestOptions
from support.nested import SHEET, plate_blank


def test_what_is_spent_before_the_search_is_taken_from_it_and_the_user_is_told():
    groups = grouped([plate_blank("lid", 100, 60, 300, [Loop.circle(20 + 20j, 5)])])
    writer = NestWriter(groups, NestOptions(time=3600), DxfOptions())
    writer.started -= 3602
    nest_in_time(writer, lambda _: [SHEET])
    assert sum(len(board.placements) for board in groups[0].layout.boards) == 300
    assert ["only 0 of its 3600 s" in notice.message for _, notice in writer.notices] == [True]


def test_workers_draw_only_where_there_is_much_to_share():
    assert [worker_count(works, 8) for works in ([0.1] * 10, [60], [0.5] * 12, [0.5] * 100)] == [0, 0, 4, 8]
