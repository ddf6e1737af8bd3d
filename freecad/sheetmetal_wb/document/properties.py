"""Declared parameters as properties of a document object."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

import FreeCAD

from ..core.messages import Message
from ..core.parameters import Parameter, Spec, Unit, parameters_of
from ..core.problems import Code, SheetMetalError

DocumentObject: TypeAlias = Any
AnySpec = TypeVar("AnySpec", bound=Spec)

GROUP = "Sheet Metal"
READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8
"""FreeCAD's flags for a property. Writing one that is an `OUTPUT` asks for no recompute."""

# PropertyLength would turn a negative value into zero without a word.
_TYPES = {
    Unit.LENGTH: "App::PropertyDistance",
    Unit.ANGLE: "App::PropertyAngle",
    Unit.NUMBER: "App::PropertyFloat",
    Unit.COUNT: "App::PropertyInteger",
    Unit.SERIES: "App::PropertyFloatList",
    Unit.FLAG: "App::PropertyBool",
    Unit.CHOICE: "App::PropertyEnumeration",
    Unit.TEXT: "App::PropertyString",
}
_QUANTITY_UNITS = {Unit.LENGTH: FreeCAD.Units.Length, Unit.ANGLE: FreeCAD.Units.Angle}

_DRIVEN_DECIMALS = 9  # so that round-off alone does not change a document

_own_writes: list[None] = []  # an entry for each `own_writes` that is open


@contextmanager
def own_writes() -> Iterator[None]:
    """Changes made inside are ours, and not a user's choice."""
    _own_writes.append(None)
    try:
        yield
    finally:
        _own_writes.pop()


def is_users_change(obj: DocumentObject) -> bool:
    document = obj.Document
    if _own_writes or document is None:
        return False
    is_loading = document.Restoring or "Restore" in obj.State
    is_undoing = document.Transacting
    return not (is_loading or is_undoing)


def ensure(obj: DocumentObject, kind: str, name: str, tooltip: str, value: Any = None, flags: int = 0) -> bool:
    """Add a property if it is missing, and say whether it was."""
    if name in obj.PropertiesList:
        return False
    obj.addProperty(kind, name, GROUP, tooltip, flags)
    if value is not None:
        setattr(obj, name, value)
    return True


def update(obj: DocumentObject, name: str, value: Any) -> None:
    """Write a property only if that changes it."""
    value = list(value) if isinstance(value, tuple) else value
    old = getattr(obj, name)
    if getattr(old, "Value", old) != value:  # a length or an angle is a quantity
        with own_writes():
            setattr(obj, name, value)


def switch_name(parameter: Parameter) -> str:
    """The flag that says whether an automatic parameter still follows the sheet."""
    return f"Auto{parameter.name}"


def add_parameters(obj: DocumentObject, spec: type[Spec]) -> None:
    for parameter in parameters_of(spec):
        flags = HIDDEN if parameter.hidden else 0
        # An enumeration is given its choices first, and its value after.
        is_new = ensure(
            obj, _TYPES[parameter.unit], parameter.name, parameter.tooltip, parameter.choices or None, flags
        )
        if is_new:
            setattr(obj, parameter.name, getattr(parameter.default, "value", parameter.default))
        elif parameter.choices and obj.getEnumerationsOfProperty(parameter.name) != parameter.choices:
            _renew_choices(obj, parameter)
        if parameter.automatic:
            tooltip = f"Take the {parameter.label.lower()} from {parameter.follows}; setting a value turns this off"
            ensure(obj, "App::PropertyBool", switch_name(parameter), tooltip, True)


def _renew_choices(obj: DocumentObject, parameter: Parameter) -> None:
    """A document saves the choices that there were, so one that has been added since would not be offered."""
    chosen = getattr(obj, parameter.name)
    if chosen in parameter.choices:
        with own_writes():
            setattr(obj, parameter.name, parameter.choices)
            setattr(obj, parameter.name, chosen)


def raw_values(obj: DocumentObject, spec: type[Spec]) -> dict[str, Any]:
    """Unchecked, by keyword; None for those that are automatic."""
    values = {}
    for parameter in parameters_of(spec):
        is_automatic = parameter.automatic and getattr(obj, switch_name(parameter))
        value = None if is_automatic else getattr(obj, parameter.name)
        values[parameter.keyword] = getattr(value, "Value", value)
    return values


def read_spec(obj: DocumentObject, spec: type[AnySpec]) -> AnySpec:
    return spec(**raw_values(obj, spec))


def spec_from_keywords(spec: type[AnySpec], keywords: Mapping[str, Any]) -> AnySpec:
    """Lengths and angles may also be quantities, or text such as "1.5 in"."""
    known = {parameter.keyword: parameter for parameter in parameters_of(spec) if not parameter.hidden}
    if strange := [keyword for keyword in keywords if keyword not in known]:
        raise TypeError(
            Message(
                "There is no parameter {strange!r}. There are: {names}.", strange=strange[0], names=", ".join(known)
            )
        )
    if keywords.get("gauge") and "thickness" in keywords:
        raise SheetMetalError(Code.BAD_VALUE, "A gauge sets the thickness. Give one or the other.")
    return spec(**{keyword: _plain(known[keyword], value) for keyword, value in keywords.items()})


def amended(spec: AnySpec, keywords: Mapping[str, Any]) -> AnySpec:
    values = {parameter.keyword: getattr(spec, parameter.keyword) for parameter in parameters_of(type(spec))}
    return spec_from_keywords(type(spec), {**values, **keywords})


def _plain(parameter: Parameter, value: Any) -> Any:
    if parameter.unit is Unit.TEXT:
        return getattr(value, "Label", value)  # a spreadsheet goes by its label
    if parameter.unit not in _QUANTITY_UNITS or not isinstance(value, str | FreeCAD.Units.Quantity):
        return value.item() if hasattr(value, "dtype") else value  # numpy's numbers become Python's
    try:
        quantity = FreeCAD.Units.Quantity(value)
        if quantity.Unit in (_QUANTITY_UNITS[parameter.unit], FreeCAD.Units.Unit()):
            return quantity.Value
    except ValueError:
        pass
    kind = "a length, such as '2 mm'" if parameter.unit is Unit.LENGTH else "an angle, such as '90 deg'"
    raise SheetMetalError(
        Code.BAD_VALUE,
        Message("{parameter} is '{value}', but must be {kind}.", parameter=parameter.label, value=value, kind=kind),
    )


def write_spec(obj: DocumentObject, spec: Spec) -> None:
    for parameter in parameters_of(type(spec)):
        value = getattr(spec, parameter.keyword)
        if parameter.automatic:
            update(obj, switch_name(parameter), value is None)
        if value is not None:
            update(obj, parameter.name, getattr(value, "value", value))


def show_automatic_values(obj: DocumentObject, resolved: Spec) -> None:
    for parameter in parameters_of(type(resolved)):
        if parameter.automatic and getattr(obj, switch_name(parameter)):
            update(obj, parameter.name, getattr(resolved, parameter.keyword))


def show_driven_values(obj: DocumentObject, values: Mapping[str, float], driven: Collection[str]) -> None:
    """Of these properties, the driven ones get their value and cannot be typed in. The others can again."""
    for name, value in values.items():
        if name in driven:
            update(obj, name, round(value, _DRIVEN_DECIMALS))
        if (name in driven) != ("ReadOnly" in obj.getEditorMode(name)):
            obj.setEditorMode(name, READ_ONLY if name in driven else 0)


def note_choice(obj: DocumentObject, spec: type[Spec], name: str) -> None:
    """A value that the user sets stops being automatic."""
    for parameter in parameters_of(spec):
        if parameter.automatic and parameter.name == name and hasattr(obj, switch_name(parameter)):
            update(obj, switch_name(parameter), False)
