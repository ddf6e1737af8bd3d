"""Whether a part keeps to a shop's rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from ..messages import Message
from ..problems import Code, Severity
from ..sheet.flat import FlatPattern, flatten
from ..sheet.model import Sheet
from .bends import ROLLED, bend_measures
from .collision import collisions
from .cuts import cut_measures
from .fault import Fault, distance_from, fault_from, worst_first
from .rules import Rules, usual_die_opening
from .shortfall import SLACK, Shortfall
from .stock import stock_faults

MOST_OF_A_KIND = 20
"""A perforation that breaks a rule does so a thousand times."""

_MOST_ALIKE = 3  # faults with the same figures that are each listed; more are listed as one
_OF_A_BEND = (Code.MIN_RADIUS, Code.SHORT_FLANGE, Code.SHORT_HEM)


def check(sheet: Sheet, rules: Rules, openings: Mapping[int, float] | None = None) -> list[Fault]:
    """What falls short of the rules: errors first, and the worst of each kind first.

    `openings` has the die for each bend that is made in one, by its number. Without it, each is made in the usual die.
    """
    flat = flatten(sheet)
    dies = _usual_openings(flat) if openings is None else openings
    dies = {number: rules.die or opening for number, opening in sorted(dies.items())}
    kinds = defaultdict(list)
    for measure in (*bend_measures(sheet, rules, dies), *cut_measures(flat, rules, dies)):
        if measure.measured < measure.required - SLACK:
            kinds[measure.code].append(measure)
    faults = stock_faults(flat, rules)
    faults += [fault_from(notice, Severity.ERROR, sheet) for notice in islice(collisions(sheet), MOST_OF_A_KIND)]
    for shortfalls in kinds.values():
        faults += [_fault(sheet, group) for group in _groups(shortfalls)]
    return worst_first(faults)


def _usual_openings(flat: FlatPattern) -> dict[int, float]:
    numbers = (number for number, bend in enumerate(flat.bends, 1) if bend.radius <= ROLLED * flat.thickness)
    return dict.fromkeys(numbers, usual_die_opening(flat.thickness))


def _groups(shortfalls: Iterable[Shortfall]) -> list[list[Shortfall]]:
    """Those of one kind as they are listed, the worst first. Each group is one fault."""
    groups = list(_alike_together(sorted(shortfalls, key=_badness)))
    if len(groups) <= MOST_OF_A_KIND:
        return groups
    listed, rest = groups[: MOST_OF_A_KIND - 1], groups[MOST_OF_A_KIND - 1 :]
    return [*listed, [shortfall for group in rest for shortfall in group]]


def _badness(shortfall: Shortfall) -> tuple[int, float]:
    """Rounded, so that equal faults keep their order."""
    return shortfall.severity.rank, round(shortfall.measured - shortfall.required, 2)


def _alike_together(shortfalls: Iterable[Shortfall]) -> Iterator[list[Shortfall]]:
    alike = defaultdict(list)
    for shortfall in shortfalls:
        alike[_badness(shortfall), round(shortfall.required, 2)].append(shortfall)
    for group in alike.values():
        yield from [group] if len(group) > _MOST_ALIKE else ([shortfall] for shortfall in group)


def _fault(sheet: Sheet, group: Sequence[Shortfall]) -> Fault:
    """Its message is on the first."""
    code, subject, measured, required, remedy, at, _, severity = group[0]
    message = Message(
        "{subject} {measured:.2f} mm, and must be at least {required:.2f} mm. {remedy}",
        subject=subject,
        measured=measured,
        required=required,
        remedy=remedy,
    )
    if len(group) > 1:
        message = Message("{cause} {more}", cause=message, more=_more_like_it(group[1:]))
    on_blank = flatten(sheet).move.inverse().point(at)
    pieces = (piece for piece in sheet.pieces.values() if piece.region)
    piece = min(pieces, key=lambda piece: distance_from(piece, on_blank))
    place = sheet.place(piece.name, on_blank)
    if code not in _OF_A_BEND:
        place = replace(place, faces=())
    spots = tuple(shortfall.at for shortfall in group)
    return Fault(code, message, place, measured, required, _bends_of(group), spots, severity=severity)


def _more_like_it(others: Sequence[Shortfall]) -> Message:
    bends = _bends_of(others)
    if len(bends) > 1:
        numbers = ", ".join(map(str, bends))
        return Message("There are {more} more like it, at bends {numbers}.", more=len(others), numbers=numbers)
    return Message("There are {more} more like it.", more=len(others))


def _bends_of(shortfalls: Iterable[Shortfall]) -> tuple[int, ...]:
    return tuple(sorted({shortfall.bend for shortfall in shortfalls if shortfall.bend}))
