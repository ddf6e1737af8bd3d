"""A bending plan for the operator: a section and the settings of each stroke, and the same for a report."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry.loop import Loop
from ..geometry.region import Points, Region
from ..geometry.segment import Bounds
from ..sequencing.plan import Plan
from ..sequencing.scene import Scene, piece_edges
from ..sheet.model import Sheet
from .bend_drawing import Paper
from .page import INK, Figure, Page, Text
from .step_words import instructions

_MARGIN, _ACROSS, _DOWN, _WORDS = 8.0, 3, 2, 29.0
_PART, _BEFORE, _FAULT = "#1565c0", "#9db8d9", "#d32f2f"


def setup_sheet(plan: Plan, name: str, paper: Paper) -> list[Page]:
    """With no plan, it shows the strokes that are blocked."""
    texts: Sequence[Sequence[str]] = instructions(plan.steps)[len(plan.steps) - len(plan.scenes) :]
    texts = texts or [["Blocked", *textwrap.wrap(scene_reason, 62)[:4]] for scene_reason in plan.scene_reasons]
    pages: list[Page] = []
    for index, (scene, lines) in enumerate(zip(plan.scenes, texts, strict=True)):
        if not index % (_ACROSS * _DOWN):
            pages.append(page := Page(*paper.size))
            title = Text(
                f"{name}: set-up on {plan.brake}. The back gauge is on the right. Face and edges are as drawn.",
                complex(_MARGIN, page.height - _MARGIN - 2),
                3.8,
                bold=True,
            )
            page.texts.append(title.within(page.width - 2 * _MARGIN))
        width, height = (page.width - 2 * _MARGIN) / _ACROSS, (page.height - 2 * _MARGIN - 7) / _DOWN
        left, low = _MARGIN + width * (index % _ACROSS), _MARGIN + height * (_DOWN - 1 - index // _ACROSS % _DOWN)
        page.frame((left, low, left + width, low + height))
        _draw(page, scene, (left + 2, low + _WORDS, left + width - 2, low + height - 2))
        for row, line in enumerate(lines):
            page.texts.append(
                Text(line, complex(left + 2, low + _WORDS - 4 - 4.4 * row), 2.8, bold=not row).within(width - 4)
            )
    return pages


def _outlines(sheet: Sheet) -> Iterator[tuple[str, list[Points]]]:
    """Each piece's edges, seen along the bed."""
    for name, paths in piece_edges(sheet):
        yield name, [path[:, 1] + 1j * path[:, 2] for path in paths]


def _draw(page: Page, scene: Scene, box: Bounds) -> None:
    before, after = (dict(_outlines(scene.part(share))) for share in (0, 1))
    prisms = [*scene.tools(1), *scene.frames(1)]
    tools = [np.array(prism.outline) for prism in prisms[:-2]]
    points = np.concatenate(
        [
            *(path for part in (before, after) for paths in part.values() for path in paths),
            *(tool / 2 for tool in tools),
        ]
    )
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    size, middle = complex(box[2] - box[0], box[3] - box[1]), complex(box[0] + box[2], box[1] + box[3]) / 2
    scale = 0.92 * min(size.real / (high - low).real, size.imag / (high - low).imag)

    def placed(path: Points) -> Points:
        return np.array((path - (low + high) / 2) * scale + middle, dtype=complex)

    window = Region.of(Loop.rectangle(middle - size / 2, middle + size / 2))
    for prism in reversed(prisms):
        shown = Region.of(Loop.polygon(placed(np.array(prism.outline)).tolist())).common(window)
        page.figures.append(Figure([np.array(loop.points(0.1)) for loop in shown.loops], "#55606b", 0.15, "#d5dade"))
    page.figures.append(Figure([placed(path) for paths in before.values() for path in paths], _BEFORE, 0.15))
    for name, paths in after.items():
        page.figures.append(Figure([placed(path) for path in paths], _FAULT if name in scene.colliding else _PART, 0.3))
    if scene.gauging.fingers:
        finger = placed(np.array([complex(scene.gauging.distance)]))[0]
        page.figures.append(Figure([finger + np.array([0, 2 + 1.2j, 2 - 1.2j])], INK, 0.1, INK))
