"""Programs depend on each line of `public_surface.txt`, so none may ever be taken out."""

import dataclasses
import inspect
import json

import freecad.sheetmetal_wb as sm
from freecad.sheetmetal_wb.cli.main import parser
from freecad.sheetmetal_wb.core.checks.rules import Rules
from freecad.sheetmetal_wb.core.exchange.dxf.options import DxfOptions
from freecad.sheetmetal_wb.core.parameters import parameters_of
from freecad.sheetmetal_wb.core.problems import Code
from freecad.sheetmetal_wb.core.sequencing.brake import Machine
from support import ROOT
from support.command_line import sheetmetal
from support.every_feature import add_every_feature
from support.solids import box, bracket, rod, turned
from support.techdraw import picture_page


def names():
    for name in sm.__all__:
        one = getattr(sm, name)
        if dataclasses.is_dataclass(one):
            yield f"class {name}", [field.name for field in dataclasses.fields(one) if field.repr]
        else:
            arguments = inspect.signature(one).parameters.values()
            yield (
                f"function {name}",
                [f"{place}:{one.name}" for place, one in enumerate(arguments) if one.kind is not one.VAR_KEYWORD],
            )
    yield "codes", [code.value for code in Code]
    for name, command in parser()._subparsers._group_actions[0].choices.items():
        yield f"command {name}", [flag for action in command._actions for flag in action.option_strings]
    for spec in (DxfOptions, Rules, Machine):
        yield f"settings {spec.__name__}", keywords(spec)


def keywords(spec):
    return [
        word
        for one in parameters_of(spec)
        for word in (one.keyword, *(f"{one.keyword}={c.replace(' ', '_')}" for c in one.choices))
    ]


def objects(doc, folder):
    add_every_feature(doc)
    for obj in (obj for obj in (*doc.Objects, picture_page(folder).BendDrawing) if hasattr(obj, "Format")):
        own = [name for name in obj.PropertiesList if obj.getGroupOfProperty(name) == "Sheet Metal"]
        choices = [word for word in keywords(obj.Proxy.spec) if "=" in word]
        yield f"object {type(obj.Proxy).__module__.rpartition('.')[2]}.{type(obj.Proxy).__name__}", [*own, *choices]


def keys(value, path=""):
    for key, one in value.items() if isinstance(value, dict) else ():
        yield from (path + key, *keys(one, f"{path}{key}."))
    for one in value if isinstance(value, list) else ():
        yield from keys(one, path)


def reports(folder):
    dimpled = (
        bracket()
        .fuse(turned([(0, 0), (9, 0), (4, 5), (0, 5)], 30, 20))
        .cut(turned([(0, 0), (6, 0), (3, 3), (0, 3)], 30, 20))
    )
    part = (
        dimpled.cut(turned([(0, -1), (2, -1), (2, 1), (4, 3), (0, 3)], 12, 10)).cut(rod(0.3, 10, 30)).removeSplitter()
    )
    part.exportStep(str(folder / "part.step"))
    box((0, 50), (0, 50), (0, 50)).exportStep(str(folder / "block.step"))
    for command, more in (("check", ()), ("sequence", ()), ("nest", ("--sheet", "400x200", "--steps", "1"))):
        sheetmetal(command, folder / "part.step", folder / "block.step", "--out", folder / command, *more)
        yield (
            f"report {command}",
            [key for path in (folder / command).glob("*.json") for key in keys(json.loads(path.read_bytes()))],
        )


def test_nothing_public_goes_away_and_nothing_becomes_public_unlisted(doc, tmp_path):
    now = {}
    for title, words in (*names(), *objects(doc, tmp_path), *reports(tmp_path)):
        now.setdefault(title, set()).update(words)
    lines = (ROOT / "tests/public_surface.txt").read_text(encoding="utf-8").splitlines()
    listed = {title: set(words.split()) for title, _, words in (line.partition(" | ") for line in lines)}
    (tmp_path / "public_surface.txt").write_text(
        "".join(f"{title} | {' '.join(sorted(now[title]))}\n" for title in sorted(now))
    )
    assert {title: gone for title, words in listed.items() if (gone := words - now.get(title, set()))} == {}
    assert now == listed, f"to make the additions public, copy {tmp_path / 'public_surface.txt'}"
