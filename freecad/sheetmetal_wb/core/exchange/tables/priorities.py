"""Priorities as people write them. Their numbers are places in a queue, so 1 goes first.

The order is `urgent`, then 1 (or `high`), 2 and so on, then parts with no priority, then `low`, then `filler`.
"""

from __future__ import annotations

import re

from ...messages import Message
from ...problems import Code, SheetMetalError
from ..files.cells import plain

_LAST_PLACE = 999
_FIRST = _LAST_PLACE  # as `Item.priority`, in which the higher goes first and 0 is none

_WORDS = {
    _FIRST + 1: "urgent|rush|asap|critical|top|highest|very high|dringend|eilig|sehr hoch|urgente",
    _FIRST: "high|hi|first|a|hoch|haute|haut|alta|alto",
    _FIRST - 1: "b",
    _FIRST - 2: "c",
    0: "|-|none|normal|medium|med|standard|regular|mittel|normale|moyenne|media",
    -1: "low|lo|niedrig|gering|basse|bas|baja|bajo",
    -2: "fillers?|fill|filler part|lowest|very low|last|füller|füllteil|remplissage|relleno",
}
_PLACE = re.compile(r"(?:p|prio|priority|#)? ?(\d{1,3})(?:[.,]0{0,2}|st|nd|rd|th)?")


def priority_of(text: str) -> int | None:
    """As `Item.priority`, or None if the text is no priority. Planning programs write 0 for none."""
    word = plain(text).lstrip("'").removesuffix(" priority")
    if found := _PLACE.fullmatch(word):
        place = int(found[1])
        return _FIRST + 1 - place if place else 0
    return next((priority for priority, words in _WORDS.items() if re.fullmatch(words, word)), None)


def parse_priority(text: str) -> int:
    priority = priority_of(text)
    if priority is None:
        message = Message(
            "The priority is {text!r}. Give a number from 1, which goes first, to {last}, or `urgent`, `high`, "
            "`normal`, `low` or `filler`.",
            text=text[:40],
            last=_LAST_PLACE,
        )
        raise SheetMetalError(Code.BAD_VALUE, message)
    return priority
