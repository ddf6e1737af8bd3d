"""What the headings of a job list mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..files.cells import MILLIMETRES, plain

GAUGE_WORDS = ("ga", "gauge", "gage", "g", "gg")

_NUMBERED = r"( ?(name|number|no|nr|num|id|code))?"
_DRAWING = r"(dxf|drawing)"
_HEADINGS = {
    "file": (
        r"((part|dxf|cad|step|drawing|cut) ?)?(files?( ?(name|path))?|path)|dxf( name)?|datei(name)?|fichier|archivo",
    ),
    "name": (
        rf"parts?{_NUMBERED}|p ?/? ?n|name|teil(e?(name|nummer| ?nr))?|bauteil|piece|pieza|nom|nombre",
        rf"(drawing|dwg|component|item){_NUMBERED}|zeichnung(snummer)?|artikel(nummer)?|reference|benennung",
    ),
    "quantity": (
        r"(order |ordered |total )?(quantity|qty|qnty|quant)( (required|req'?d?|ordered|total|to cut|needed))?"
        r"|anzahl|menge|stuckzahl|quantite|qte|cantidad|quantita|qta|aantal|antal",
        r"count|pcs|pieces|copies|stuck|stk|no off|number of (parts|pieces)",
        r"amount",
    ),
    "rotations": (r"(allowed )?(rotations?|rotate)( angles?| allowed)?|can rotate|drehung(en)?",),
    "grain": (r"grain( dir(ection)?)?|rolling direction|walzrichtung",),
    "priority": (
        r"((nest|nesting|part|cut|cutting|order|job) )?(priority|prio|pri|prty)( level)?"
        r"|prioritat|prioritaet|priorite|prioridad|priorita|prioriteit",
        r"urgency|dringlichkeit",
    ),
    "material": (
        r"(sheet )?material( (name|type))?|mat|mat'?l|werkstoff|matiere|materiau|materiale|materiaal",
        r"metal|alloy|grade",
    ),
    "thickness": (
        r"((sheet|sheet metal|material|mat|metal|plate) ?)?(thickness|thick|thk|thck|thkns)"
        r"|(blech|material)?(dicke|starke)|epaisseur|espesor|spessore|dikte",
        r"t",
    ),
    "gauge": (r"(sheet |material )?(gauge|gage|ga)",),
    "thickness unit": (r"(thickness|thk) units?",),
    "sheet": (r"(sheet|stock|plate) ?size|tafel(format)?", r"sheet|stock"),
    "dxf unit": (rf"({_DRAWING}|file) ?units?",),
    "unit": (r"units?|einheit",),
    "dxf gap": (rf"({_DRAWING} )?gap tolerance|{_DRAWING} gap", r"gap"),
    "dxf roles": (rf"({_DRAWING} |layer )?roles?",),
    "dxf reading": (rf"({_DRAWING} )?reading( preset)?", r"preset"),
}
"""For each role, its headings without accents or punctuation, the plainest first."""

_WITH_UNITS = ("thickness", "gauge", "sheet", "dxf gap")


class Column(NamedTuple):
    """Of two for one role, that with the lower `rank` is meant. `unit` is what follows its name, if anything."""

    role: str
    rank: int
    place: int
    heading: str
    unit: str


def columns_in(cells: Sequence[str]) -> list[Column]:
    """Those that are understood."""
    return [column for place, cell in enumerate(cells) if (column := _column(place, cell))]


def is_header(cells: list[str]) -> bool:
    roles = {column.role for column in columns_in(cells)}
    return "quantity" in roles and not roles.isdisjoint(("file", "name"))


def _column(place: int, heading: str) -> Column | None:
    name, unit = _name_and_unit(heading)
    for role, patterns in _HEADINGS.items():
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, name):
                return Column(role, rank, place, heading, unit if role in _WITH_UNITS else "")
    return None


def _name_and_unit(heading: str) -> tuple[str, str]:
    """Of `Thickness (mm)`, `thickness in mm`, `thk_mm` or `Thickness / in`."""
    letters = unicodedata.normalize("NFKD", plain(heading[:80]))
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    before, *bracketed = re.split(r"[(\[]", text, maxsplit=1)
    words = re.sub(r"[-_.,:*#?/]", " ", before).replace('"', ' " ').split()
    unit = re.sub(r"^in (?=\S)", "", bracketed[0].strip(" )].:*")) if bracketed else ""
    is_gauge_of = words[-1:] and words[-1] in GAUGE_WORDS and words[0] not in ("sheet", "material")
    if not unit and len(words) > 1 and (words[-1] in MILLIMETRES or is_gauge_of):
        unit = words.pop()
        words = words[:-1] if words[-1] == "in" else words
    return " ".join(words), unit
