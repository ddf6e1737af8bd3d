"""Write the keywords into the public functions' docstrings: `scripts/freecad scripts/write_keyword_docs.py`.

They come from the parameters' declarations. They are written into the source, and not added as it is imported, since
an editor reads a docstring without running anything. A function marks their place with a line `Keyword Args:`.
"""

import ast
import inspect
import re
import textwrap
from pathlib import Path

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.api.checking import TEST_BEND_MEASUREMENTS
from freecad.sheetmetal_wb.core.checks.rules import Rules
from freecad.sheetmetal_wb.core.drawings.drawing_options import DrawingOptions
from freecad.sheetmetal_wb.core.exchange.dxf.options import DxfOptions
from freecad.sheetmetal_wb.core.materials.trial_bend import TrialBend
from freecad.sheetmetal_wb.core.nesting.job import NestOptions
from freecad.sheetmetal_wb.core.parameters import Parameter, Spec, Unit, parameters_of
from freecad.sheetmetal_wb.features.catalogue import FEATURES
from freecad.sheetmetal_wb.features.flat_pattern import FlatPattern
from freecad.sheetmetal_wb.features.from_flat import FoldFromFlat
from freecad.sheetmetal_wb.features.nest import Nest

COLUMNS = 120
SECTION = re.compile(r"^    Keyword Args:\n.*?(?=^    (Returns|Raises):)", re.MULTILINE | re.DOTALL)
UNITS = {
    Unit.LENGTH: "mm",
    Unit.ANGLE: "degrees",
    Unit.COUNT: "whole number",
    Unit.SERIES: "numbers",
    Unit.TEXT: "text",
}


def specs() -> dict[str, type[Spec]]:
    """What declares the keywords of each public function that takes any."""
    found = {
        "check": Rules,
        "export_dxf": DxfOptions,
        "export_pdf": DrawingOptions,
        "import_flat": FoldFromFlat.spec,
        "k_factor_from_test_bend": TrialBend,
        "make_drawing": DrawingOptions,
        "nest_files": NestOptions,
    }
    for kind in (*(kind for family in FEATURES.values() for kind in family), FlatPattern, Nest):
        if parameters_of(kind.spec):
            found["make" + re.sub(r"(?=[A-Z])", "_", kind.__name__).lower()] = kind.spec
    return found


def literal(value: object) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:g}" if isinstance(value, float) else str(value)


def facts(parameter: Parameter, is_required: bool) -> str:
    """Its unit or its choices, its range, and its default."""
    found = [UNITS[parameter.unit]] if parameter.unit in UNITS else []
    if parameter.choices:
        found.append(" | ".join(map(literal, parameter.choices)))
    if parameter.unit in (Unit.ANGLE, Unit.NUMBER, Unit.COUNT):
        found.append(f"{parameter.least:.10g} to {parameter.most:.10g}")
    if is_required:
        found.append("required")
    elif parameter.automatic:
        found.append("automatic")
    else:
        found.append(f"default {literal(getattr(parameter.default, 'value', parameter.default))}")
    return ", ".join(found)


def section(spec: type[Spec]) -> str:
    parameters = [parameter for parameter in parameters_of(spec) if not parameter.hidden]
    if spec is DrawingOptions:  # its paper is an argument of its own
        parameters = [parameter for parameter in parameters if parameter.keyword != "paper"]
    lines = ["    Keyword Args:"]
    for parameter in parameters:
        is_required = spec is TrialBend and parameter.keyword in TEST_BEND_MEASUREMENTS
        entry = f"{parameter.keyword} ({facts(parameter, is_required)}): {parameter.tooltip.rstrip('.')}."
        lines += textwrap.wrap(entry, COLUMNS, initial_indent=" " * 8, subsequent_indent=" " * 12)
    if not any(parameter.unit is Unit.LENGTH for parameter in parameters):
        return "\n".join([*lines, "", ""])
    note = '    A length may also be text, such as "0.5 in".'
    if followed := dict.fromkeys(parameter.follows for parameter in parameters if parameter.automatic):
        note += f" An automatic value follows {' or '.join(followed)} until it is set."
    return "\n".join([*lines, "", note, "", ""])


def rewritten() -> dict[Path, str]:
    """The source of each module that has such a function, as it should be."""
    sources: dict[Path, str] = {}
    for name, spec in specs().items():
        path = Path(inspect.getfile(getattr(sm, name)))
        source = sources.get(path) or path.read_text(encoding="utf-8")
        node = next(node for node in ast.parse(source).body if getattr(node, "name", "") == name)
        old = ast.get_source_segment(source, node)
        place = SECTION.search(old)
        if place is None:
            raise SystemExit(f"The docstring of {name} needs a line `Keyword Args:`, before `Returns:` and `Raises:`.")
        sources[path] = source.replace(old, old[: place.start()] + section(spec) + old[place.end() :])
    return sources


if __name__ == "__main__":
    for module, text in rewritten().items():
        module.write_text(text, encoding="utf-8")
