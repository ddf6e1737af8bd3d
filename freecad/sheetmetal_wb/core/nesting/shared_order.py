"""The order of the cuts on a sheet whose parts share edges.

There, a contour is cut in *strokes*: each shared edge, which may run either way, and each run between those. A part
hangs on a bridge of uncut metal, which leads from its right end to the right. The stroke at that end is its *last*: it
waits for all the part's other strokes, and the strokes across the bridge wait for it. Parts that are joined by shared
edges are a *cluster*. It has a web all round, so a bridge can get past any cluster that does not enclose its part.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from ..geometry.loop import Loop
from ..geometry.segment import Bounds, Segment
from .common_line import CENTRE_LINE, without_repeats
from .contours import BRIDGE, Contour, Cut, Part, leaves_a_rim, leaves_webs, runs_of
from .job import NestOptions
from .stroke_route import Way, stroke_route

_MOST_AT_ONCE = 1200  # strokes: each pair is looked at, so more are taken from left to right
_SHORT_TRAVEL = 0.45  # of the cut length
_BESIDE = 0.1  # mm, by which a part's strokes may lie farther out than a kerf


@dataclass(eq=False)
class _Stroke:
    """`path` is all of `contour`, or a stretch of it."""

    part: Part
    contour: Contour
    path: Cut
    is_inner: bool
    is_last: bool = False

    @cached_property
    def ways(self) -> list[Way]:
        if isinstance(self.path, Loop):
            return [(start, start) for start in self.contour.starts]
        start, end = self.path[0].start, self.path[-1].end
        return [(start, end), (end, start)] if self.is_shared else [(start, end)]

    @property
    def is_shared(self) -> bool:
        return not isinstance(self.path, Loop) and self.path[0].name == CENTRE_LINE

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_of(self.path)

    def cut(self, way: int) -> Cut:
        if isinstance(self.path, Loop):
            return replace(self.contour, start=self.contour.starts[way]).cut()
        return (self.path[0].reversed(),) if way else self.path


def _bounds_of(path: Cut) -> Bounds:
    lefts, lows, rights, highs = zip(*(segment.bounds for segment in path), strict=True)
    return min(lefts), min(lows), max(rights), max(highs)


def shared_order(parts: Sequence[Part], options: NestOptions) -> list[Cut] | None:
    """From the sheet's origin on. None, if no edge is shared."""
    strokes = _strokes(sorted(parts, key=lambda part: (-part.depth, part.hold.real)), options.kerf)
    if not any(stroke.is_shared for stroke in strokes):
        return None
    has_rim = leaves_a_rim(options)
    if not has_rim:  # any outline may then set others free
        strokes.sort(key=lambda stroke: (-stroke.part.depth, not stroke.is_inner))
    clusters = _clusters(parts, strokes, options)
    cuts, head = [], 0j
    for batch in _batches(strokes, has_rim):
        enough = _SHORT_TRAVEL * sum(segment.length for stroke in batch for segment in stroke.path)
        route = stroke_route([stroke.ways for stroke in batch], _waits(batch, clusters, options.kerf), head, enough)
        cuts += [batch[index].cut(way) for index, way in route]
        index, way = route[-1]
        _, head = batch[index].ways[way]
    return cuts


def _strokes(parts: Sequence[Part], kerf: float) -> list[_Stroke]:
    """In an order in which they could be cut. A shared edge belongs to the first of its two parts."""
    paths = {contour: contour.path for part in parts for contour in (*part.inner, *part.outlines)}
    loops = {contour: path for contour, path in paths.items() if isinstance(path, Loop)}
    rests = dict(zip(loops, without_repeats(list(loops.values()), kerf), strict=True))

    def of(part: Part, contours: Sequence[Contour], is_inner: bool) -> Iterator[_Stroke]:
        for contour in contours:
            for path in _split(rests[contour]) if contour in rests else [paths[contour]]:
                yield _Stroke(part, contour, path, is_inner)

    strokes: list[_Stroke] = []
    for part in parts:
        outer = list(of(part, part.outlines, False))
        if outer[1:]:
            outer.sort(key=lambda stroke: -min(segment.distance(stroke.part.hold) for segment in stroke.path))
        if outer:
            outer[-1].is_last = True
        strokes += [*of(part, part.inner, True), *outer]
    return strokes


def _split(rests: Sequence[Loop | Segment]) -> list[Cut]:
    segments = [rest for rest in rests if isinstance(rest, Segment)]
    return [
        *(rest for rest in rests if isinstance(rest, Loop)),
        *((segment,) for segment in segments if segment.name == CENTRE_LINE),
        *runs_of([segment for segment in segments if segment.name != CENTRE_LINE]),
    ]


def _batches(strokes: Sequence[_Stroke], has_rim: bool) -> Iterator[list[_Stroke]]:
    """Each is cut before the next."""
    for _, group in groupby(strokes, lambda stroke: has_rim or (stroke.part.depth, stroke.is_inner)):
        stage = list(group)
        yield from (stage[first : first + _MOST_AT_ONCE] for first in range(0, len(stage), _MOST_AT_ONCE))


def _clusters(parts: Sequence[Part], strokes: Sequence[_Stroke], options: NestOptions) -> dict[Part, Bounds]:
    """The box round each part's cluster. Parts that may share an edge count as if they did."""
    numbers = {part: number for number, part in enumerate(parts)}
    shared = [stroke for stroke in strokes if stroke.is_shared]
    lines, owners = np.array([stroke.bounds for stroke in shared]), np.array([numbers[line.part] for line in shared])
    boxes = np.array([part.bounds for part in parts])
    labels = np.arange(len(parts)) if leaves_webs(options) else np.zeros(len(parts), dtype=int)
    for number, part in enumerate(parts):
        for label in set(labels[owners[_within(lines, part.bounds, options.kerf)]].tolist()):
            labels[labels == label] = labels[number]
    members = {label: boxes[labels == label] for label in set(labels.tolist())}
    bounds = {label: (*own[:, :2].min(axis=0), *own[:, 2:].max(axis=0)) for label, own in members.items()}
    return {part: bounds[label] for part, label in zip(parts, labels.tolist(), strict=True)}


def _within(boxes: np.ndarray, outer: Bounds | np.ndarray, kerf: float) -> np.ndarray:
    """Which boxes lie in the outer one, or in each of as many outer ones."""
    is_within: np.ndarray = ((boxes - np.array(outer)) * (1, 1, -1, -1) >= -kerf - _BESIDE).all(axis=1)
    return is_within


def _waits(strokes: Sequence[_Stroke], clusters: dict[Part, Bounds], kerf: float) -> np.ndarray:
    """Whether the stroke of each row waits for that of each column."""
    boxes = np.array([stroke.bounds for stroke in strokes])
    of_clusters = np.array([clusters[stroke.part] for stroke in strokes])
    depths = np.array([stroke.part.depth for stroke in strokes])
    is_outer = np.array([not stroke.is_inner for stroke in strokes])
    waits = np.zeros((len(strokes), len(strokes)), dtype=bool)
    for part, group in groupby(range(len(strokes)), lambda index: strokes[index].part):
        *others, last = own = list(group)
        inner = [index for index in own if strokes[index].is_inner]
        for index in (index for index in inner if strokes[index].contour.awaits):
            waits[index] |= (depths > part.depth) & _within(boxes, _bounds_of(strokes[index].contour.path), kerf)
        if not strokes[last].is_last:
            continue
        waits[last, :last] |= _within(boxes[:last], part.bounds, kerf)
        waits[last, others] = True
        is_in_line = (boxes[:, 1] < part.hold.imag + BRIDGE) & (boxes[:, 3] > part.hold.imag - BRIDGE)
        is_across = is_outer & is_in_line & (boxes[:, 2] > part.hold.real - BRIDGE) & (depths == part.depth)
        is_across &= _within(np.array([part.bounds]), of_clusters, kerf)
        waits[last + 1 :, last] |= is_across[last + 1 :]
        # Where the tips of several parts meet, the stroke that frees this one may be a neighbour's.
        waits[np.ix_(is_across & (boxes[:, 0] < part.hold.real + BRIDGE), inner)] = True
    return waits
