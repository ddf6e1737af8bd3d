"""What a part's drawing says in tables and notes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..exchange.bend_list import BendRow
from ..exchange.dxf.options import Units
from ..messages import in_language
from ..problems import Code
from ..sheet.flat import FlatPattern, flatten
from ..sheet.model import Sheet
from ..sheet.pieces import Cone
from .blank_features import Group
from .blank_places import BlankPlaces
from .drawing_options import degrees_text, figure
from .folded_size import cone_size
from .section_measures import Measure
from .section_view import SectionView, measure_text
from .tables import Table

_MOST_PLACES = 160  # rows in one table: past that, its largest groups are summed up
_MOST_IN_GROUP = 48  # more of one size are a perforation, which nobody measures hole by hole
_SAME_RADIUS = 0.005  # mm


def bend_table(
    rows: Mapping[str, BendRow], views: Sequence[SectionView], twins: Mapping[str, str], units: Units
) -> Table:
    """`rows` are by the bends' names. The last column says which section shows a bend, or which bend is like it."""
    shown_in = {name: f"as {rows[twin].number}" for name, twin in twins.items()}
    for view in reversed(views):
        shown_in.update({cut.piece: view.letter for cut in view.measured.section.cuts if cut.piece in twins})
    shown_in.update({name: view.letter for view in views for name in view.measured.section.bends})
    has_steps = any(row.steps for row in rows.values())  # at the machine, the order matters more than the deduction
    cells = [
        (
            str(row.number),
            row.direction.upper(),
            f"{row.angle:.1f}°",
            *(figure(size, units) for size in (row.radius, row.length, row.from_edge)),
            row.steps if has_steps else figure(row.deduction, units),
            shown_in.get(name, "none"),
        )
        for name, row in rows.items()
    ]
    headings = ("Bend", "Dir.", "Angle", "Radius", "Length", "From edge", "Step" if has_steps else "Deduct.", "Section")
    return Table("Bends, with the angles bent through", headings, cells)


def cone_table(sheet: Sheet, rows: Mapping[str, BendRow], units: Units) -> Table:
    cells = []
    for cone in (bend for bend in sheet.bends if isinstance(bend, Cone) and bend.name in rows):
        *lengths, slope = cone_size(cone, sheet.thickness)
        cells.append((str(rows[cone.name].number), *(figure(size, units) for size in lengths), degrees_text(slope)))
    return Table("Cones, on the inner face", ("Bend", "Small radius", "Large radius", "Along axis", "To axis"), cells)


def lengths_table(left_over: Sequence[tuple[str, Measure]], rows: Mapping[str, BendRow], units: Units) -> Table:
    """The measures, each with its section's letter, whose numbers found no room there."""
    cells = []
    for letter, measure in left_over:
        bends = " and ".join(str(rows[name].number) for name in measure.bends)
        cells.append((letter, measure.kind.value.capitalize(), bends, measure_text(measure, units)))
    return Table("Further sizes of sections", ("Section", "What", "At bends", "Size"), cells)


def feature_table(
    title: str, groups: Sequence[Group], places: BlankPlaces, rows: Mapping[str, BendRow], units: Units
) -> Table:
    listed, room = set(), _MOST_PLACES
    for group in sorted(groups, key=lambda group: len(group.features)):
        if len(group.features) <= max(min(room, _MOST_IN_GROUP), 2):
            listed.add(group.tag)
            room -= len(group.features)
    points = [feature.at for group in groups if group.tag in listed for feature in group.features]
    from_bends = dict(zip(points, places.from_bends(np.array(points)), strict=True))
    cells: list[tuple[str, ...]] = []
    for group in groups:
        heading = f"{group.tag}: {len(group.features)} × {group.words}"
        if group.tag not in listed:
            cells += _summed_up(group, heading, units)
            continue
        cells.append((heading,))
        for at, _ in group.features:
            found = from_bends[at]
            folded = (str(rows[found.bend].number), figure(found.distance, units)) if found else ("", "")
            cells.append((group.tag, figure(at.real, units), figure(at.imag, units), *folded))
    headings = ("Tag", "X on blank", "Y on blank", "Near bend", "From its outside")
    count = len(headings) if any(from_bends.values()) else 3
    return Table(title, headings[:count], [row[:count] for row in cells])


def _summed_up(group: Group, heading: str, units: Units) -> list[tuple[str, ...]]:
    """How far its first is from the next, and the box round its middles."""
    points = np.array([feature.at for feature in group.features])
    pitch = float(np.abs(points[1:] - points[0]).min())
    return [
        (f"{heading}, first two {figure(pitch, units)} apart",),
        ("Least", figure(points.real.min(), units), figure(points.imag.min(), units), "", ""),
        ("Most", figure(points.real.max(), units), figure(points.imag.max(), units), "", ""),
    ]


def notes(sheet: Sheet, flat: FlatPattern, views: Sequence[SectionView], units: Units) -> Iterator[str]:
    told_apart = (Code.FORM_NOT_CUT, Code.DETAIL_NOT_CUT, Code.FOR_TOOLS)
    warnings = {warning.code: warning.message for warning in flat.warnings if warning.code not in told_apart}
    yield from (in_language(message, str, inches=units is Units.INCH) for message in warnings.values())
    radii = {bend.name: bend.radius for bend in flatten(sheet).bends}
    has_other_radii = any(abs(bend.radius - radii.get(bend.name, bend.radius)) > _SAME_RADIUS for bend in flat.bends)
    if flat.is_for_tools or has_other_radii:
        yield "The blank and all radii given are for the shop's tools. The views show the model's radii."
        yield "Bend it only with the tools of its set-up sheet."
    if any(measure.is_local for view in views for measure in view.measured.measures):
        yield "A size in brackets ends on a sloping edge, and holds only where the section is marked."
    if any(view.measured.loose_ends for view in views):
        yield "A wall that runs on to a skew bend is broken off in its section."
    if flat.forms or flat.details:
        left_out_of = "Sections and the folded size leave" if views else "The folded size leaves"
        yield f"Forms and details are not cut with the blank. {left_out_of} them out."
