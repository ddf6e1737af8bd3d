from itertools import pairwise

import pytest

from freecad.sheetmetal_wb import SheetMetalError
from freecad.sheetmetal_wb.api.reading.drawing_files import read_options
from freecad.sheetmetal_wb.api.reading.file_jobs import GivenStock, read_file_job
from freecad.sheetmetal_wb.api.reading.job_parts import JobReader
from freecad.sheetmetal_wb.core.exchange.tables.priorities import parse_priority
from support.jobs import plate_dxf


def items_of(folder, *inputs):
    plate_dxf(folder / "lid.dxf")
    reader = JobReader(None, read_options(None, None, (), None), 1)
    job = read_file_job(
        [str(folder / text) for text in inputs], GivenStock([(500, 500)], [], []), reader, folder / "out"
    )
    return [(blank.item.quantity, blank.item.priority) for group in job.groups for blank in group.blanks]


def test_number_1_goes_first_and_fillers_go_last():
    queue = ["URGENT", "1", "2.0", "P3", "10th", "999", "", "Low", "filler"]
    assert all(first > second for first, second in pairwise(map(parse_priority, queue)))
    assert [parse_priority(word) for word in ("High priority", "0", "normal")] == [parse_priority("1"), 0, 0]


@pytest.mark.parametrize("heading", ["Priority", "PRIO", "Priorität", "nest priority"])
def test_a_row_keeps_its_own_priority_and_the_others_take_that_of_their_input(tmp_path, heading):
    (tmp_path / "job.csv").write_text(f"file,qty,{heading}\nlid,1,low\nlid,1,normal\nlid,1,\n", encoding="utf-8")
    low, second, high, filler = map(parse_priority, ("low", "2", "high", "filler"))
    assert items_of(tmp_path, "job.csv:3:2", "lid.dxf:high", "lid.dxf:4:filler", "lid.dxf:5") == [
        (3, low),
        (3, 0),
        (3, second),
        (1, high),
        (4, filler),
        (5, 0),
    ]


@pytest.mark.parametrize("text", ["soon", "-1", "1.5", "1000"])
def test_what_is_no_priority_is_refused(tmp_path, text):
    (tmp_path / "job.csv").write_text(f"file,qty,priority\nlid,1,{text}\n")
    for given, cause in (("job.csv", "line 2: The priority is"), (f"lid.dxf:2:{text}", "1, which goes first")):
        with pytest.raises(SheetMetalError, match=cause):
            items_of(tmp_path, given)
