import math

import Part
import pytest
from FreeCAD import Vector

from freecad.sheetmetal_wb import SheetMetalError
from support.solids import (
    BRACKET_AREA,
    BRACKET_LENGTH,
    WIDTH,
    T,
    bent,
    box,
    bracket,
    codes,
    edges_where,
    placed,
    prism,
    rod,
    turned,
    unfold,
)


def pressed(outer, inner):
    return bracket().fuse(outer).cut(inner).removeSplitter()


def ball(radius, x, y):
    return Part.makeSphere(radius, Vector(x, y, -3)).common(box((-99, 99), (-99, 99), (0, 99)))


def bead(radius):
    ends = [Part.makeSphere(radius, Vector(x, 20, 0), Vector(1, 0, 0)) for x in (12, 38)]
    whole = Part.makeCylinder(radius, 26, Vector(12, 20, 0), Vector(1, 0, 0)).fuse(ends)
    return whole.common(box((-99, 99), (-99, 99), (0, 99)))


def pad(inset, top, fillet):
    block = box((10 + inset, 40 - inset), (8 + inset, 32 - inset), (-20, top))
    return block.makeFillet(fillet, block.Edges).common(box((-99, 99), (-99, 99), (0, 99)))


def strip_in(opening, *steps):
    strip = bent(*steps, width=10)
    strip.translate(Vector(8, 15, 0))
    return bracket().cut(box(opening, (15, 25), (-1, 3))).fuse(strip).removeSplitter()


def louver():
    hood = bead(6).common(box((0, 50), (20, 40), (0, 9)))
    return pressed(hood, bead(4).common(box((0, 50), (20, 40), (0, 9))))


def gusset():
    def wedge(size, half):
        return prism([(54 - size, 20 - half, 0), (54, 20 - half, 0), (54, 20 - half, size)], (0, 2 * half, 0))

    inside = wedge(18, 5).common(bracket().fuse(prism([(0, 0, 1), (51, 0, 1), (53, 0, 3), (53, 0, 30)], (0, 40, 0))))
    return pressed(inside, wedge(15, 3))


FORMS = {
    "dimple": lambda: pressed(ball(10, 25, 20), ball(8, 25, 20)),
    "emboss": lambda: pressed(pad(0, 7, 4), pad(T, 5, 2)),
    "rib": lambda: pressed(bead(5), bead(3)),
    "extruded hole": lambda: pressed(rod(4, 25, 20, (0, 5)), rod(2.5, 25, 20, (-1, 9))),
    "bridge lance": lambda: strip_in(
        (10, 10 + 10 * math.sin(math.pi / 3) + 6 + 10), 2, (60, 1.5), 3, (-60, 1.5), 13, (-60, 1.5), 3, (60, 1.5), 5
    ),
    "louver": louver,
    "lance": lambda: strip_in((10, 24), 2, (90, 1), 11),
    "gusset": gusset,
}


@pytest.mark.parametrize("kind", FORMS)
def test_a_form_is_named_and_never_becomes_a_hole(kind):
    flat = unfold(placed(FORMS[kind]()))
    assert [form.kind for form in flat.forms] == [kind]
    assert flat.forms[0].height > 0
    assert (len(flat.holes), len(flat.bends), len(flat.outline)) == (0, 1, 4)
    assert flat.area == pytest.approx(BRACKET_AREA, rel=1e-5)
    assert "FORM_NOT_CUT" in codes(flat)


def test_a_flap_sheared_on_three_sides_is_a_louver():
    flat = unfold(strip_in((10, 24), 2, (35, 1), 12.7))
    (form,) = flat.forms
    assert (form.kind, sum(cut.length for cut in form.cuts)) == ("louver", pytest.approx(38))


def test_a_tab_with_a_gap_round_it_is_a_flange():
    tab = bent(2, (90, 1), 10, width=10)
    tab.translate(Vector(8, 15, 0))
    flat = unfold(bracket().cut(box((10, 25), (14, 26), (-1, 3))).fuse(tab))
    assert (len(flat.bends), len(flat.holes), len(flat.forms)) == (2, 1, 0)


def test_a_hole_in_the_top_of_an_emboss_is_cut():
    flat = unfold(FORMS["emboss"]().cut(rod(2, 25, 20, (0, 20))))
    assert [hole.as_circle[1] for hole in flat.holes] == pytest.approx([2])
    assert [form.kind for form in flat.forms] == ["emboss"]


def test_a_rib_that_runs_off_the_edge_leaves_the_edge_straight():
    outer, inner = bead(5), bead(3)
    for one in (outer, inner):
        one.translate(Vector(-20, 0, 0))
    flat = unfold(pressed(outer.common(box((0, 50), (0, 40), (0, 9))), inner))
    assert flat.area == pytest.approx(BRACKET_AREA, rel=1e-5)
    assert len(flat.forms) == 1


BORES = {
    "countersink": [(0, -1), (2, -1), (2, 1), (4, 3), (0, 3)],
    "countersink right through": [(0, -1), (1, -1), (5, 3), (0, 3)],
    "countersink on both sides": [(0, -1), (3.5, -1), (2, 0.5), (2, 1.5), (3.5, 3), (0, 3)],
    "counterbore": [(0, -1), (2, -1), (2, 1), (4, 1), (4, 3), (0, 3)],
}


@pytest.mark.parametrize("kind", BORES)
def test_a_machined_hole_is_cut_at_its_narrowest(kind):
    flat = unfold(placed(bracket().cut(turned(BORES[kind], 20, 20))))
    assert [hole.as_circle[1] for hole in flat.holes] == pytest.approx([2])
    assert [detail.kind for detail in flat.details] == [kind.split()[0]]
    assert codes(flat) == {"DETAIL_NOT_CUT"}


@pytest.mark.parametrize("maker", ["makeChamfer", "makeFillet"])
@pytest.mark.parametrize("where", ["end", "side"])
def test_a_rim_broken_on_both_skins_keeps_its_full_size(maker, where):
    solid = bracket()
    at_end = edges_where(solid, lambda edge: edge.XMax < 0.01 and edge.YLength > 1)
    at_side = edges_where(solid, lambda edge: edge.YMax < 0.01 and edge.DiagonalLength > 2.1)
    flat = unfold(placed(getattr(solid, maker)(0.6, at_end if where == "end" else at_side)))
    assert flat.size == pytest.approx((BRACKET_LENGTH, WIDTH), abs=1e-3)
    assert flat.area == pytest.approx(BRACKET_AREA, rel=1e-5)
    assert {detail.kind for detail in flat.details} == {maker[4:].lower()}


def test_a_slanted_wall_is_cut_at_its_widest():
    flat = unfold(bracket().cut(prism([(-1, 0, -1), (3, 0, 3), (-1, 0, 3)], (0, WIDTH, 0))))
    assert flat.area == pytest.approx(BRACKET_AREA)
    assert [detail.kind for detail in flat.details] == ["slanted wall"]


def test_engraving_goes_on_the_etch_layer_with_its_islands():
    flat = unfold(bracket().cut(rod(6, 20, 20, (1.7, 3)).cut(rod(4, 20, 20))))
    assert flat.area == pytest.approx(BRACKET_AREA)
    assert [detail.marks.area for detail in flat.details] == pytest.approx([math.pi * 20])


@pytest.mark.parametrize("bore", [0, 1.5])
def test_a_fused_stud_is_reported_and_only_its_bore_is_cut(bore):
    solid = bracket().fuse(rod(3, 20, 20, (1, 14)))
    flat = unfold(solid.cut(rod(bore, 20, 20, (-1, 20))) if bore else solid)
    assert flat.area == pytest.approx(BRACKET_AREA - math.pi * bore**2)
    assert [detail.kind for detail in flat.details] == ["stud"]


def drawn_tray():
    outer, inner = box((0, 80), (0, 60), (0, 60)), box((T, 78), (T, 58), (T, 60))
    return outer.makeFillet(6, outer.Edges).cut(inner.makeFillet(4, inner.Edges)).common(box((0, 80), (0, 60), (0, 25)))


REFUSED = {
    "block": (lambda: box((0, 40), (0, 30), (0, 20)), "NOT_SHEET_METAL"),
    "slab": (lambda: box((0, 100), (0, 60), (0, 20)), "NOT_SHEET_METAL"),
    "ball": (lambda: Part.makeSphere(20), "NOT_SHEET_METAL"),
    "bush": (lambda: rod(6, 0, 0, (0, 30)).cut(rod(4, 0, 0, (0, 30))), "NOT_SHEET_METAL"),
    "welded-on rib": (lambda: bracket().fuse(box((20, 22), (0, 40), (0, 20))).removeSplitter(), "NOT_SHEET_METAL"),
    "thicker wall": (lambda: bracket().fuse(box((50, 54), (0, 40), (6, 34))).removeSplitter(), "NOT_SHEET_METAL"),
    "small lug of another thickness": (
        lambda: bracket().fuse(box((0, 3), (5, 15), (0, 12))).removeSplitter(),
        "NOT_SHEET_METAL",
    ),
    "milled pocket": (lambda: box((0, 90), (0, 60), (0, 8)).cut(box((10, 50), (5, 55), (2, 9))), "NOT_SHEET_METAL"),
    "hole in the edge": (
        lambda: box((0, 90), (0, 60), (0, 8)).cut(Part.makeCylinder(2, 9, Vector(0, 9, 4), Vector(1, 0, 0))),
        "NOT_SHEET_METAL",
    ),
    "rim rounded right over": (
        lambda: bracket().fuse(Part.makeCylinder(1, WIDTH, Vector(0, 0, 1), Vector(0, 1, 0))),
        "NOT_SHEET_METAL",
    ),
    "drawn tray": (drawn_tray, "NOT_DEVELOPABLE"),
    "cup": (lambda: rod(30, 0, 0, (0, 12)).cut(rod(28, 0, 0, (T, 20))), "NOT_DEVELOPABLE"),
    "dome": (lambda: ball(40, 0, 0).cut(ball(38, 0, 0)), "NOT_DEVELOPABLE"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_bent_sheet_is_refused_with_its_faces(name):
    make, code = REFUSED[name]
    with pytest.raises(SheetMetalError) as refusal:
        unfold(placed(make()))
    assert refusal.value.code == code
    assert refusal.value.place.faces
