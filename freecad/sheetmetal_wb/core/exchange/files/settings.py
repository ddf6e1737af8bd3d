"""Settings files: INI sections whose keys are declared parameters."""

from __future__ import annotations

import configparser
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from ...materials.material import Material
from ...messages import Message
from ...parameters import Parameter, Spec, Unit, parameters_of
from ...problems import Code, SheetMetalError
from .cells import MILLIMETRES, bad_file, decoded, quantity, read_bytes
from .writing import write_file

AnySpec = TypeVar("AnySpec", bound=Spec)
Sections = dict[str, dict[str, str]]

_TRUTHS = configparser.ConfigParser.BOOLEAN_STATES


def read_sections(path: Path) -> Sections:
    parser = configparser.ConfigParser(interpolation=None, inline_comment_prefixes=("#",))
    try:
        parser.read_string(re.sub(r"(?m)^[^\S\n]+", "", decoded(read_bytes(path))), path.name)
    except configparser.Error as error:
        cause = " ".join(str(error).split())[:200]
        raise bad_file(
            path.name, Message("cannot be read: {cause}. It needs `[name]` lines, then `key = value`.", cause=cause)
        ) from error
    return {
        name.strip(): {key: re.sub(r'^"(.*)"$', r"\1", text) for key, text in parser[name].items()}
        for name in parser.sections()
    }


def write_section(path: Path, name: str, spec: Spec) -> None:
    """A file of one section, with each value that does not go without saying."""
    parser, text = configparser.ConfigParser(interpolation=None), io.StringIO()
    values = ((parameter, getattr(spec, parameter.keyword)) for parameter in parameters_of(type(spec)))
    parser[" ".join(name.split())] = {
        parameter.keyword: _as_text(value)
        for parameter, value in values
        if value != spec.when_left_out.get(parameter.keyword, parameter.default)
    }
    parser.write(text)
    write_file(path, text.getvalue())


def _as_text(value: Any) -> str:
    return " ".join(map(str, value)) if isinstance(value, tuple) else str(getattr(value, "value", value))


def typed_values(spec: type[Spec], texts: Mapping[str, str]) -> dict[str, Any]:
    known, values = {parameter.keyword: parameter for parameter in parameters_of(spec)}, {}
    for key, text in texts.items():
        keyword = re.sub(r"[-\s]+", "_", key.strip().lower())
        if keyword not in known:
            raise SheetMetalError(
                Code.BAD_VALUE,
                Message("There is no setting {key!r}. There are: {names}.", key=key, names=", ".join(known)),
            )
        values[keyword] = known[keyword].checked(_typed(known[keyword], text.strip()))
    return values


def _typed(parameter: Parameter, text: str) -> Any:
    """Text that is not of the parameter's kind stays text, which its check then refuses."""
    if parameter.unit in (Unit.TEXT, Unit.CHOICE):
        return text
    if parameter.unit is Unit.FLAG:
        return _TRUTHS.get(text.lower(), text)
    if parameter.unit is Unit.SERIES:
        return [_number(word.strip(","), {"": 1.0}) for word in text.replace(";", " ").split()]
    return _number(text, {"": 1.0, **(MILLIMETRES if parameter.unit is Unit.LENGTH else {"°": 1.0})})


def _number(text: str, units: Mapping[str, float]) -> float | str:
    found = quantity(text)
    return found[0] * units[found[1]] if found and found[1] in units else text


def spec_from_section(spec: type[AnySpec], section: Mapping[str, str], where: str) -> AnySpec:
    try:
        return spec(**{**spec.when_left_out, **typed_values(spec, section)})
    except SheetMetalError as error:
        raise SheetMetalError(Code.BAD_FILE, Message("{where}: {cause}", where=where, cause=error.message)) from error


def material_from_section(name: str, section: Mapping[str, str], where: str) -> Material:
    def number(key: str, text: str | None, least: float, most: float) -> float:
        value = _number(text or "", {"": 1.0, **(MILLIMETRES if key == "gauges" else {})})
        if isinstance(value, str) or not least <= value <= most:
            raise bad_file(
                f"{where}:",
                Message(
                    "{key} is {text!r}. Give a number from {least:g} to {most:g}.",
                    key=key,
                    text=text or "missing",
                    least=least,
                    most=most,
                ),
            )
        return value

    def pairs(key: str) -> list[tuple[str, str]]:
        parts = (part.rpartition(":") for part in section.get(key, "").split(";") if part.strip())
        return [(left.strip(), right.strip()) for left, _, right in parts]

    k_factors = [
        (number("k_factors", r or "1", 0, 1000), number("k_factors", k, 0.01, 1)) for r, k in pairs("k_factors")
    ]
    if not k_factors:
        raise bad_file(f"{where}:", "k_factors is missing. Add a line such as `k_factors = 1: 0.40; 3: 0.45`.")
    return Material(
        name,
        number("density", section.get("density"), 100, 25_000),
        number("strength", section.get("strength"), 1, 5000),
        number("least_radius", section.get("least_radius"), 0, 100),
        tuple(sorted(k_factors)),
        tuple((gauge, number("gauges", thickness, 0.01, 100)) for gauge, thickness in pairs("gauges")),
    )
