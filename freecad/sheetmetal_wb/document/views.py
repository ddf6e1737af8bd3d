"""The one place where the GUI, if there is one, hears of a new or restored object, or of a view to project."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

view_provider_makers: list[Callable[[Any], None]] = []
projection_queues: list[Callable[[str, Callable[[], None]], None]] = []


def attach_view_provider(obj: Any) -> None:
    """Give an object its view provider."""
    if obj.ViewObject is not None:
        for make_view_provider in view_provider_makers:
            make_view_provider(obj)


def project_in_turn(name: str, project: Callable[[], None]) -> None:
    """At once, unless the TechDraw view with this full name may still be busy with an earlier shape."""
    if projection_queues:
        projection_queues[0](name, project)
    else:
        project()
