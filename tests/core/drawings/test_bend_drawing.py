import datetime
from dataclasses import replace

import pytest

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.cli.choices import chosen_drawing
from freecad.sheetmetal_wb.cli.main import parser
from freecad.sheetmetal_wb.core.drawings.bend_drawing import DrawingOptions, Paper, bend_drawing
from freecad.sheetmetal_wb.core.sheet.flat import flatten
from freecad.sheetmetal_wb.document.developed import current_sheet, quantity_of
from support.pages import faults_of, words_of
from support.parts import EAST, plate, rectangle, sketch
from support.random_parts import RandomPart
from support.solids import T, allowance, bent, rod, turned


def drawn(part, **options):
    chosen = DrawingOptions(**options)
    pages = bend_drawing(*current_sheet(part), chosen.paper, None, chosen)
    assert [fault for page in pages for fault in faults_of(page)] == []
    return words_of(pages)


def has_row(words, *cells):
    return any(tuple(words[start : start + len(cells)]) == cells for start in range(len(words)))


@pytest.fixture
def bracket(doc):
    return sm.make_flange(plate(doc, circles=[(20, 10, 2.5), (60, 10, 2.5), (40, 45, 5)]), [EAST], length=30)


def test_it_gives_the_finished_sizes_and_each_hole_from_the_outside_of_its_bend(bracket):
    words = drawn(bracket, revision="C", quantity=12)
    assert {"100.00", "30.00", "1: 90° R2", "100.00 × 60.00 × 30.00 mm", "H1: 2 × Ø5", "H2: 1 × Ø10"} <= set(words)
    assert has_row(words, "H1", "60.00", "10.00", "1", "40.00") and words.count("A") == 3
    assert has_row(words, "Revision", "C") and has_row(words, "Quantity", "12")
    assert datetime.date.fromisoformat(words[words.index("Date") + 1]).year > 2000


def test_in_inches_nothing_is_left_in_mm(doc):
    part = sm.make_flange(plate(doc, rectangle(101.6, 50.8), [(25.4, 25.4, 3.175)], radius=1.27), [EAST], length=25.4)
    words = drawn(part, units="inch", date="1 May", tolerances="see QS-7")
    assert {"4.000 × 2.000 × 1.000 in", "1: 90° R0.05", "H1: 1 × Ø0.25", "1 May", "Tolerances: see QS-7"} <= set(words)
    assert not any("mm" in word or "kg" in word for word in words)


def test_forms_studs_and_countersinks_are_listed_with_their_sizes(doc):
    sunk = turned([(0, -1), (2, -1), (2, T - 1), (3, T), (0, T)], 15, 15)
    solid = bent(60, (90, 2), 20).cut(sunk).fuse(rod(2.5, 40, 15, (T, T + 10))).removeSplitter()
    rows = " | ".join(drawn(sm.unfold(solid)))
    assert "1 × Countersink Ø6 × 90°, 1 deep" in rows and "1 × Stud Ø5, 10 high" in rows
    dimpled = sm.make_dimple(plate(doc), sketch(doc, dots=[(30, 30), (70, 30)]), diameter=12, height=2)
    assert "F1: 2 × Dimple Ø12, 2 up" in drawn(dimpled)


def test_a_perforation_is_summed_up(doc):
    holes = [(10 + 8 * column, 10 + 8 * row, 2) for column in range(11) for row in range(6)]
    words = drawn(plate(doc, circles=holes))
    assert "H1: 66 × Ø4, first two 8.00 apart" in words and has_row(words, "Most", "90.00", "50.00")


def test_a_long_wall_is_shortened_so_that_its_hem_can_be_seen():
    words = drawn(sm.unfold(bent(2000, (180, 0.5), 10)))
    assert {"2002.50", "12.50", "5.00"} <= set(words) and any(word.endswith("shortened") for word in words)


def test_a_blank_for_other_tools_gives_its_own_table_and_the_same_finished_sizes(doc):
    def part(radius):
        return sm.make_flange(plate(doc, circles=[(60, 10, 2.5)], radius=radius), [EAST], length=30)

    sheet, name = current_sheet(part(10))
    flat = flatten(current_sheet(part(2))[0])
    flat = replace(flat, bends=(replace(flat.bends[0], name=sheet.bends[0].name),))
    words = words_of(bend_drawing(sheet, name, Paper.A4, flat))
    assert {f"{96 + allowance() + 26:.2f}", "1: 90° R2", "100.00", "30.00"} <= set(words)
    assert has_row(words, "H1", "60.00", "10.00", "1", "40.00") and "shop's tools" in " ".join(words)


def test_long_texts_of_the_user_stay_in_their_places(bracket):
    words = drawn(bracket, revision="$x^2$ <b>\n" * 40, date="&" * 500, tolerances="Flat within 0.5. " * 90 + "End.")
    assert "Tolerances: see the notes" in words and any(word.endswith("End.") for word in words)


class UnjudgedPart(RandomPart):
    """Other tests judge its solid."""

    def _judge(self):
        pass

    def _judge_distant_walls(self, *_):
        pass

    def _reopen(self):
        pass


@pytest.mark.parametrize("seed", range(8))
def test_on_a_random_part_no_text_lies_on_another_or_is_crossed_by_a_line(seed, tmp_path):
    part = UnjudgedPart(seed, tmp_path)
    try:
        part.run(3)
        while part._is_clashing():  # such a part has no blank
            part.names.pop()
        words = drawn(part.last, paper=list(Paper)[seed % 4], units=["mm", "mm", "inch"][seed % 3])
        count = len(flatten(current_sheet(part.last)[0]).bends)
    finally:
        part.close()
    numbers = [word.partition(":")[0] for word in words]
    assert all(numbers.count(str(number)) >= 2 for number in range(1, count + 1))


def test_the_quantity_is_that_of_the_document(doc, bracket):
    assert (quantity_of(bracket), quantity_of(sm.unfold(bracket.Shape))) == (1, 0)
    doc.addObject("App::Link", "Link").LinkedObject = bracket
    doc.recompute()
    assert quantity_of(bracket) == 2


def test_flags_and_keywords_reach_the_drawing(bracket, tmp_path):
    flags = ["--pdf-units", "INCH", "--revision", "B", "--date", "today", "--tolerances", "±1", "--paper", "A3"]
    wanted = DrawingOptions(paper="a3", units="inch", revision="B", date="today", tolerances="±1", quantity=3)
    for command in ("unfold", "sequence"):
        assert chosen_drawing(parser().parse_args([command, "a.step", "--out", "out", *flags]), 3) == wanted
    with pytest.raises(sm.SheetMetalError, match="mm, inch"):
        sm.export_pdf(bracket, tmp_path / "a.pdf", units="furlong")
    assert not (tmp_path / "a.pdf").exists()


def test_the_walls_of_a_corrugation_share_one_dimension():
    words = drawn(sm.unfold(bent(30, *[(90, 2), 12, (-90, 2), 12] * 4, (90, 2), 30)))
    assert words.count("34.00") == 2 and "20.00 typ., 8 walls" in words and "20.00" not in words


def test_the_edges_of_a_thick_plate_stay_out_of_the_table_under_its_picture(doc):
    assert "H1: 1 × Ø8" in drawn(plate(doc, rectangle(30, 28), [(15, 14, 4)], thickness=8))
