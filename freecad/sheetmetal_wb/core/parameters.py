"""Parameters, declared once as the fields of an operation's specification.

The document property, the task panel's field, the `make_*` keyword, the check of its range and
its row in the manual all come from that declaration.
"""

from __future__ import annotations

import dataclasses
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property
from typing import Any, ClassVar, TypeVar, cast

from .inches import round_in_inches
from .messages import Message
from .problems import Code, SheetMetalError

LONGEST = 100_000.0
"""In mm. No sheet is longer, so a larger value is a slip of the unit."""

SHORTEST = 0.001
"""In mm. The least length that a parameter takes, unless it is declared with another, such as 0."""


class Unit(Enum):
    LENGTH = " mm"
    ANGLE = "°"
    NUMBER = ""
    COUNT = "count"
    SERIES = "series"
    FLAG = "flag"
    CHOICE = "choice"
    TEXT = "text"


@dataclass(frozen=True)
class Parameter:
    unit: Unit
    default: Any
    tooltip: str
    least: float = -math.inf
    most: float = math.inf
    automatic: Callable[[Any], float] | None = None
    """Gives the value from the sheet, for as long as the user sets none."""
    follows: str = "the sheet"
    """In words, what an automatic value is taken from."""
    applies: Callable[[Any], bool] | None = None
    """Whether it matters, given the other values."""
    advanced: bool = False
    hidden: bool = False
    keeps_place: bool = False
    """It only gives an inherited parameter another default, and is listed where that one is."""
    keyword: str = ""

    @property
    def name(self) -> str:
        """As a document property."""
        return self.keyword.title().replace("_", "")

    @property
    def label(self) -> str:
        return self.keyword.replace("k_factor", "k-factor").replace("_", " ").capitalize().replace("Din", "DIN 6935")

    @cached_property
    def choices(self) -> list[str]:
        return [option.value for option in type(self.default)] if self.unit is Unit.CHOICE else []

    def checked(self, value: Any) -> Any:
        """The value in its own type, or an error that says what it may be."""
        if value is None and self.automatic:
            return None
        if self.unit is Unit.CHOICE:
            word = str(getattr(value, "value", value)).lower().replace("_", " ")
            if word not in self.choices:
                raise self._error(
                    Message("is {value!r}, but must be one of: {names}.", value=value, names=", ".join(self.choices))
                )
            return type(self.default)(word)
        if self.unit is Unit.TEXT:
            if not isinstance(value, str | int | os.PathLike | None):
                raise self._error(Message("is {value!r}, but must be text.", value=value))
            return "" if value is None else str(value)
        if self.unit is Unit.SERIES:
            each = replace(self, unit=Unit.NUMBER)
            return tuple(map(each.checked, value if isinstance(value, list | tuple) else [value]))
        if self.unit is Unit.FLAG:
            if value not in (True, False):
                raise self._error(Message("is {value!r}, but must be True or False.", value=value))
            return bool(value)
        return self._checked_number(value)

    def _checked_number(self, value: Any) -> float:
        if not isinstance(value, int | float) or not math.isfinite(value):
            raise self._error(Message("is {value!r}, but must be a number.", value=value))
        if self.unit is Unit.COUNT and value != int(value):
            raise self._error(Message("is {value:g}, but must be a whole number.", value=value))
        if not self.least <= value <= self.most:
            if value < self.least:
                bound = Message("at least {least}", least=self._with_unit(self.least))
            else:
                bound = Message("at most {most}", most=self._with_unit(self.most))
            raise self._error(
                Message(
                    "is {value}, but must be {bound}. Enter a value in that range.",
                    value=self._with_unit(value),
                    bound=bound,
                )
            )
        return int(value) if self.unit is Unit.COUNT else float(value)

    def _with_unit(self, value: float) -> str:
        if self.unit is Unit.LENGTH:
            return Message("{length:g} mm", length=value)
        return f"{value:g}°" if self.unit is Unit.ANGLE else f"{value:g}"

    def _error(self, text: str) -> SheetMetalError:
        return SheetMetalError(Code.BAD_VALUE, Message("{parameter} {fault}", parameter=self.label, fault=text))


def _declared(parameter: Parameter) -> Any:
    return dataclasses.field(default=None if parameter.automatic else parameter.default, metadata={"is": parameter})


def length(default: float, tooltip: str, least: float = SHORTEST, **options: Any) -> Any:
    return _declared(Parameter(Unit.LENGTH, default, tooltip, least, LONGEST, **options))


def angle(default: float, tooltip: str, least: float, most: float, **options: Any) -> Any:
    return _declared(Parameter(Unit.ANGLE, default, tooltip, least, most, **options))


def number(default: float, tooltip: str, least: float, most: float, **options: Any) -> Any:
    return _declared(Parameter(Unit.NUMBER, default, tooltip, least, most, **options))


def count(default: int, tooltip: str, least: int, most: int, **options: Any) -> Any:
    return _declared(Parameter(Unit.COUNT, default, tooltip, least, most, **options))


def series(default: tuple[float, ...], tooltip: str, least: float, most: float, **options: Any) -> Any:
    return _declared(Parameter(Unit.SERIES, default, tooltip, least, most, **options))


def flag(tooltip: str, default: bool = False, **options: Any) -> Any:
    return _declared(Parameter(Unit.FLAG, default, tooltip, **options))


def text(tooltip: str, default: str = "", **options: Any) -> Any:
    return _declared(Parameter(Unit.TEXT, default, tooltip, **options))


def choice(default: Enum, tooltip: str, **options: Any) -> Any:
    return _declared(Parameter(Unit.CHOICE, default, tooltip, **options))


Self = TypeVar("Self", bound="Spec")


@dataclass(frozen=True, kw_only=True)
class Spec:
    """The values of one operation, in mm and degrees. They are checked as it is made."""

    when_left_out: ClassVar[Mapping[str, Any]] = {}
    """What a settings file means by leaving a key out, if not the default. So a new default changes no saved file."""

    def __post_init__(self) -> None:
        for parameter in parameters_of(type(self)):
            object.__setattr__(self, parameter.keyword, parameter.checked(getattr(self, parameter.keyword)))

    def on(self: Self, sheet: Any) -> Self:
        """With each automatic value that is unset taken from the sheet."""
        values = {
            parameter.keyword: parameter.automatic(sheet)
            for parameter in parameters_of(type(self))
            if parameter.automatic and getattr(self, parameter.keyword) is None
        }
        return replace(self, **values) if values else self


def parameters_of(spec: type[Spec]) -> tuple[Parameter, ...]:
    """Those of the class itself come before those it inherits."""
    return _parameters_of(cast(Any, spec))  # mypy does not take a dataclass's type as a key of the cache


def round_defaults(spec: type[Spec]) -> dict[str, float]:
    """By keyword, the lengths that an inch user starts with."""
    lengths = [parameter for parameter in parameters_of(spec) if parameter.unit is Unit.LENGTH]
    fixed = [parameter for parameter in lengths if parameter.default > 0 and not parameter.automatic]
    return {parameter.keyword: round_in_inches(parameter.default) for parameter in fixed}


@cache
def _parameters_of(spec: Any) -> tuple[Parameter, ...]:
    fields = {field.name: field for field in dataclasses.fields(spec) if field.metadata}
    declared = (base.__dataclass_fields__[name] for base in spec.__mro__ for name in vars(base) if name in fields)
    order = dict.fromkeys(field.name for field in declared if not field.metadata["is"].keeps_place)
    return tuple(replace(fields[name].metadata["is"], keyword=name) for name in order)
