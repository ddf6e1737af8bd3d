"""Seams: where metal that closes on itself is cut open."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..geometry.frame import as_tuple
from ..geometry.loop import Loop
from ..geometry.region import Region
from ..geometry.segment import Move, Segment
from ..problems import Code, Notice, Place, counted
from ..sheet.model import Joint, Sheet
from ..sheet.pieces import Panel
from .layout import Layout
from .outlines import MERGE
from .rims import Survey
from .slabs import Link
from .topology import Side

_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)  # of a panel's width, in order of preference


def seam_notices(survey: Survey) -> Iterator[Notice]:
    layout = survey.layout
    sides: dict[frozenset[object], list[Side]] = {}
    for link in (*layout.seams, *(corner.links[0] for corner in layout.opened)):
        ends = link.slabs[1].neighbours if link.slabs[1].corner else link.slabs
        sides.setdefault(frozenset(ends), []).extend(link.sides)
    for laid, rims in survey.rims.items():
        slab = laid.slab
        joined = {
            *slab.neighbours,
            *slab.fused,
            *(far for one in slab.neighbours if one.corner or not one.has_both_skins for far in one.neighbours),
        }
        for side in (side for rim in rims if rim.odd for side in rim.sides if side.across in survey.skins):
            other = survey.skins[side.across].slab
            if other not in joined and other is not slab:
                sides.setdefault(frozenset((slab, other)), []).append(side)
    tubes = [slab for slab in layout.laid if not slab.is_panel and slab.span.closed]
    every = [side for seam in sides.values() for side in seam] + [next(iter(slab.skins)).sides[0] for slab in tubes]
    if every:
        yield Notice(
            Code.SEAM_CUT,
            f"The sheet closes on itself, so the blank is cut open at {counted(len(sides) + len(tubes), 'seam')}, "
            "with no gap. Weld there, or model a slit where you want the joint.",
            Place(as_tuple(every[0].edge.middle), tuple(dict.fromkeys(side.face.name for side in every))),
        )


def with_seams_in_panels(sheet: Sheet, layout: Layout) -> Sheet:
    """Move a tube's seam from the end of a bend, where no brake could form it, into the next panel."""
    for link in layout.seams:
        bend, panel = sorted(link.slabs, key=lambda slab: slab.is_panel)
        if panel.is_panel and not bend.is_panel and len(panel.links) == 2:
            sheet = _split_panel(sheet, layout, link)
    return sheet


def _split_panel(sheet: Sheet, layout: Layout, link: Link) -> Sheet:
    bend, panel = (layout.laid[slab] for slab in sorted(link.slabs, key=lambda slab: slab.is_panel))
    if panel.entry is None or panel.name in sheet.marked_pieces:
        return sheet
    seam, entry, region = panel.line(link), panel.line(panel.entry), sheet.pieces[panel.name].region
    along, width = seam.direction * 1e4, entry.point(entry.share_at(seam.start)) - seam.start
    if abs((entry.direction / seam.direction).imag) > 1e-3:
        return sheet
    for share in _SHARES:
        middle = seam.start + width * share
        if len(region.clip(Segment(middle - along, middle + along))) == 1:
            far = seam.start - width
            half = Region.of(Loop.polygon([middle - along, middle + along, far + along, far - along]))
            moved = Panel(f"{panel.name}b", region.common(half, MERGE).moved(Move.laying(seam, bend.line(link))))
            sheet = sheet.with_region(panel.name, region.minus(half, MERGE))
            faces = {**sheet.source_faces, moved.name: sheet.source_faces[panel.name]}
            return replace(
                sheet.with_pieces([moved], [Joint(bend.name, moved.name, bend.line(link))]), source_faces=faces
            )
    return sheet
