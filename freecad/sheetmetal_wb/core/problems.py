"""Errors and warnings: each has a stable code, a message with a remedy, and a place."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum

from .messages import Message


class Code(str, Enum):
    """What kind of thing went wrong, or was assumed. `docs/messages.md` explains each."""

    BAD_FILE = "BAD_FILE"
    BAD_SKETCH = "BAD_SKETCH"
    BAD_VALUE = "BAD_VALUE"
    BAD_SELECTION = "BAD_SELECTION"
    LOST_REFERENCE = "LOST_REFERENCE"
    OUT_OF_DATE = "OUT_OF_DATE"
    MISSING_PACKAGE = "MISSING_PACKAGE"
    MISSING_FONT = "MISSING_FONT"
    CANNOT_WRITE = "CANNOT_WRITE"
    KERNEL_FAILED = "KERNEL_FAILED"
    TIMED_OUT = "TIMED_OUT"
    CANCELLED = "CANCELLED"
    NOT_SOLID = "NOT_SOLID"
    NOT_SHEET_METAL = "NOT_SHEET_METAL"
    NOT_DEVELOPABLE = "NOT_DEVELOPABLE"
    NOT_VERIFIED = "NOT_VERIFIED"
    FLAT_OVERLAP = "FLAT_OVERLAP"
    JOG_TOO_SHALLOW = "JOG_TOO_SHALLOW"
    CUT_MISSES = "CUT_MISSES"
    FORM_OBSTRUCTED = "FORM_OBSTRUCTED"
    COLLISION = "COLLISION"
    TOUCHING = "TOUCHING"
    CORNER_OPEN = "CORNER_OPEN"
    METAL_CHANGED = "METAL_CHANGED"
    DEVELOPMENT_APPROXIMATE = "DEVELOPMENT_APPROXIMATE"
    SHEET_SEVERED = "SHEET_SEVERED"
    LEFT_OUT = "LEFT_OUT"
    UNIT_ASSUMED = "UNIT_ASSUMED"
    SIZE_UNLIKELY = "SIZE_UNLIKELY"
    ROLE_ASSUMED = "ROLE_ASSUMED"
    VALUE_ASSUMED = "VALUE_ASSUMED"
    HEALED = "HEALED"
    CODE_PAGE_ASSUMED = "CODE_PAGE_ASSUMED"
    SHARP_BEND = "SHARP_BEND"
    SEAM_CUT = "SEAM_CUT"
    RELIEF_ADDED = "RELIEF_ADDED"
    STOCK_SECTION = "STOCK_SECTION"
    ETCH_ON_UNDERSIDE = "ETCH_ON_UNDERSIDE"
    GRAIN_DIFFERS = "GRAIN_DIFFERS"
    FORM_NOT_CUT = "FORM_NOT_CUT"
    DETAIL_NOT_CUT = "DETAIL_NOT_CUT"
    TABLE_CLAMPED = "TABLE_CLAMPED"
    ALLOWANCE_UNLIKELY = "ALLOWANCE_UNLIKELY"
    MIN_RADIUS = "MIN_RADIUS"
    SHORT_FLANGE = "SHORT_FLANGE"
    SHORT_HEM = "SHORT_HEM"
    MISSING_RELIEF = "MISSING_RELIEF"
    HOLE_NEAR_BEND = "HOLE_NEAR_BEND"
    HOLE_NEAR_EDGE = "HOLE_NEAR_EDGE"
    FORM_NEAR_BEND = "FORM_NEAR_BEND"
    FORM_NEAR_EDGE = "FORM_NEAR_EDGE"
    SMALL_HOLE = "SMALL_HOLE"
    NARROW_NOTCH = "NARROW_NOTCH"
    THIN_WEB = "THIN_WEB"
    DEEP_COUNTERSINK = "DEEP_COUNTERSINK"
    ODD_THICKNESS = "ODD_THICKNESS"
    PART_TOO_LARGE = "PART_TOO_LARGE"
    BEND_BLOCKED = "BEND_BLOCKED"
    RADIUS_DIFFERS = "RADIUS_DIFFERS"
    FOR_TOOLS = "FOR_TOOLS"
    POOR_SUPPORT = "POOR_SUPPORT"
    NO_GAUGE_EDGE = "NO_GAUGE_EDGE"
    HARD_TO_HOLD = "HARD_TO_HOLD"
    AFTER_BENDING = "AFTER_BENDING"
    SPECIAL_TOOL = "SPECIAL_TOOL"
    OUT_OF_STOCK = "OUT_OF_STOCK"

    def __str__(self) -> str:
        return self.value


class Severity(str, Enum):
    """How much a fault matters, from most to least."""

    ERROR = "error"
    """The part cannot be made as it is drawn."""
    WARNING = "warning"
    """It can be made, but may come out badly."""
    NOTE = "note"
    """The shop should know of it."""

    @property
    def rank(self) -> int:
        """0 for an error."""
        return list(Severity).index(self)

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Place:
    """Where on the part: a point in mm, and faces of the solid by their FreeCAD names."""

    point: tuple[float, float, float] | None = None
    faces: tuple[str, ...] = ()


NOWHERE = Place()


@dataclass(frozen=True)
class Notice:
    """A warning: the result stands, but something was assumed or needs a look."""

    code: Code
    message: str
    place: Place = NOWHERE
    measured: float | None = None
    required: float | None = None
    """In mm, both, where a check has compared them."""
    severity: Severity | None = field(default=None, kw_only=True)
    """Every fault that a check finds has one."""

    def __str__(self) -> str:
        return f"{self.message} [{self.code}]"


class SheetMetalError(Exception):
    """The one error that the add-on raises for input it cannot use."""

    def __init__(self, code: Code, message: str, place: Place = NOWHERE) -> None:
        super().__init__(code, message, place)
        self.code = code
        self.message = message
        self.place = place

    @property
    def notice(self) -> Notice:
        return Notice(self.code, self.message, self.place)

    def __str__(self) -> str:
        return str(self.notice)


def counted(count: int, noun: str) -> Message:
    """`1 bend`, `2 bends`."""
    return Message("{count} " + (noun if count == 1 else plural(noun)), count=count)


def plural(noun: str) -> str:
    return noun + ("es" if noun.endswith("s") else "s")
