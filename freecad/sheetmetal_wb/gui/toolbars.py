"""The workbench's commands, grouped as its toolbars show them."""

from __future__ import annotations

import FreeCADGui

from ..features.catalogue import FEATURES
from ..features.flat_pattern import FlatPattern
from ..features.from_flat import FoldFromFlat
from .commands import Command, Create, Flatten, FoldFlat
from .output_commands import OUTPUT_COMMANDS

PREFIX = "SheetMetalShop_"


def register_commands() -> dict[str, list[str]]:
    """The names of the commands on each toolbar."""
    toolbars: dict[str, list[Command]] = {
        **{
            title: [(FoldFlat if kind is FoldFromFlat else Create)(kind) for kind in kinds]
            for title, kinds in FEATURES.items()
        },
        "Sheet metal output": [Flatten(FlatPattern), *OUTPUT_COMMANDS],
    }
    for command in (command for commands in toolbars.values() for command in commands):
        FreeCADGui.addCommand(PREFIX + command.name, command)
    return {title: [PREFIX + command.name for command in commands] for title, commands in toolbars.items()}
