"""The sheet itself: an immutable value that every operation takes and returns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..geometry.frame import Array, Frame, as_tuple
from ..geometry.loop import Loop
from ..geometry.region import Points, Region
from ..geometry.segment import Move, Segment
from ..geometry.tolerances import EXACT
from ..graphs import parents_from
from ..materials.bend_rule import BendRule
from ..materials.material import Material
from ..problems import Notice, Place
from .pieces import Panel, Piece, Rolled

GUSSET = "gusset"
"""The kind of form that is pressed across a bend."""


@dataclass(frozen=True)
class Joint:
    """Two pieces are one metal wherever their boundaries share the endless `line`.

    Each piece is placed through the joint that makes it a child nearest to the first piece.
    """

    parent: str
    child: str
    line: Segment


@dataclass(frozen=True)
class Form:
    """A shape pressed into a piece. The blank shows its footprint and where it is sheared."""

    kind: str
    piece: str
    footprint: Region
    height: float
    """How far it stands out in mm; positive on top."""
    cuts: tuple[Segment, ...] = ()
    hinges: tuple[Segment, ...] = ()
    by_laser: bool = False
    """Whether its cuts are made with the blank, and not by the forming tool."""
    pilot: float = 0.0
    """For a collar, the diameter in mm of the hole that the blank has in the middle of the footprint."""


@dataclass(frozen=True)
class Detail:
    """Something on the solid that the blank does not show, but for the `marks` of an engraving."""

    kind: str
    piece: str
    at: complex
    top: bool | None = None
    """The side that it is worked from, if it has one."""
    marks: Region = field(default_factory=Region)
    footprint: Region = field(default_factory=Region)
    """The part of the blank on which the solid is not plain sheet."""
    depth: float = 0.0
    """How far its faces reach through or out of the sheet, in mm."""


@dataclass(frozen=True)
class Land:
    """Level sheet within a form: its flat top, which is `lift` mm higher, or what a ring encloses."""

    region: Region
    lift: float


class InsertBody(Protocol):
    """Faces in coordinates of their own, with the sheet from Z = 0 up."""

    def mirrored(self) -> InsertBody:
        """Their image in the plane Y = 0."""

    def lands(self, thickness: float) -> list[Land]:
        """Where holes can be cut."""

    @property
    def box(self) -> Array:
        """Its lowest and its highest corner."""

    @property
    def probes(self) -> list[Array]:
        """Sets of chords along its skins, by which a wall that it runs into is found."""

    def holds(self, points: Array) -> NDArray[np.bool_]:
        """For each point, whether it is known to lie in the metal."""


@dataclass(frozen=True)
class Insert:
    """The faces of a form or detail, which take the place of its `footprint` in the solid.

    `body` is a `Pressing`, a `Dart`, or faces from a foreign solid; `move` lays it on the blank, and a
    mirror turns it over. `holes` are those of the panel's region that these faces already have.
    """

    kind: str
    piece: str
    body: InsertBody
    move: Move
    footprint: Region
    holes: tuple[Loop, ...] = ()


class Made(NamedTuple):
    """A bend as tools make it: its inner radius, and the flat length that this takes, in mm."""

    radius: float
    allowance: float


@dataclass(frozen=True, eq=False)
class Sheet:
    """`frame` places the first piece in space. `radius` and `rule` are what new bends inherit."""

    thickness: float
    radius: float
    rule: BendRule
    frame: Frame
    pieces: Mapping[str, Piece]
    joints: tuple[Joint, ...] = ()
    forms: tuple[Form, ...] = ()
    details: tuple[Detail, ...] = ()
    inserts: tuple[Insert, ...] = ()
    unfolded: Mapping[str, Rolled] = field(default_factory=dict)
    """The bends that lie flat for now, and stand among the pieces as panels."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """For a wall that has become part of another, the name that each of its pieces now goes by."""
    notices: tuple[Notice, ...] = ()
    tolerance: float = EXACT
    """How far apart, in mm, points may be that are meant to be one."""
    source_faces: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a recognised sheet, the faces of its solid that each piece stands for."""
    deviation: float | None = None
    """For a recognised sheet, how far in mm the proof found it to stray from its solid."""
    surplus: float = 0.0
    """For a recognised sheet, roughly the mm³ that it has more than its solid, whose cuts cross bends on a slant."""
    tooled: Mapping[str, Made] = field(default_factory=dict)
    """The bends whose blank is developed for another radius than is drawn, with the same outside sizes."""

    @property
    def material(self) -> Material:
        return self.rule.material

    @property
    def edge_tolerance(self) -> float:
        """How far apart, in mm, edges may be that are meant to be one.

        It is a few times `tolerance`, since every boolean may move an edge's ends by that much.
        """
        return 4 * self.tolerance

    @property
    def panels(self) -> list[Panel]:
        return [piece for piece in self.pieces.values() if isinstance(piece, Panel)]

    @property
    def bends(self) -> list[Rolled]:
        return [piece for piece in self.pieces.values() if not isinstance(piece, Panel)]

    def bend(self, name: str) -> Rolled:
        piece = self.pieces[name]
        assert not isinstance(piece, Panel)
        return piece

    @property
    def marked_pieces(self) -> set[str]:
        """Those with a form or a detail. A gusset does not mark a bend that lies flat, since it is made by bending."""
        forms = (form for form in self.forms if form.kind != GUSSET or form.piece not in self.unfolded)
        return {form.piece for form in forms} | {detail.piece for detail in self.details}

    @property
    def volume(self) -> float:
        return sum(piece.volume(self.thickness) for piece in self.pieces.values())

    @cached_property
    def frames(self) -> dict[str, Frame]:
        """For each piece, the motion from its folded points to their place in space."""
        joints: dict[str, dict[str, Joint]] = defaultdict(dict)  # by parent, and then by child
        for joint in self.joints:
            joints[joint.parent].setdefault(joint.child, joint)
        frames: dict[str, Frame] = {}
        for name, parent in parents_from(list(self.pieces)[:1], joints.__getitem__).items():
            if parent is None:
                frames[name] = self.frame
                continue
            piece = self.pieces[parent]
            # Only what is joined to the far end of a bend turns with it.
            if not isinstance(piece, Panel) and piece.share_at(joints[parent][name].line.middle) > 0.5:
                frames[name] = frames[parent] @ piece.carry(self.thickness)
            else:
                frames[name] = frames[parent]
        return frames

    def in_space(self, piece: str, points: ArrayLike, heights: ArrayLike) -> Array:
        """Where points of the blank are on the folded part."""
        return self.frames[piece].points(self.pieces[piece].fold(points, heights, self.thickness))

    def in_blank(self, piece: str, points: Array) -> tuple[Points, Array]:
        """The inverse of `in_space`."""
        return self.pieces[piece].unfold(self.frames[piece].local(points), self.thickness)

    def clearance_at(self, height: float) -> float:
        """How far a height is above the top or below the bottom, in mm; 0 between them."""
        half = self.thickness / 2
        return max(abs(height - half) - half, 0.0)

    def place(self, piece: str, point: complex, *others: str) -> Place:
        """A point of a piece, with the faces of that piece and of `others`."""
        faces = tuple(face for name in (piece, *others) for face in self.source_faces.get(name, ()))
        return Place(as_tuple(self.in_space(piece, point, self.thickness / 2)), faces)

    def moved(self, frame: Frame) -> Sheet:
        """In space, with the places of its warnings."""
        notices = tuple(_moved_notice(notice, frame) for notice in self.notices)
        return replace(self, frame=frame @ self.frame, notices=notices)

    def holding(self, piece: str, frame: Frame) -> Sheet:
        """Moved so that one piece has this frame."""
        return self.moved(frame @ self.frames[piece].inverse())

    def neighbours(self, piece: str) -> list[tuple[str, Joint]]:
        joints = (joint for joint in self.joints if piece in (joint.parent, joint.child))
        return [(joint.child if joint.parent == piece else joint.parent, joint) for joint in joints]

    def with_pieces(self, pieces: Iterable[Piece], joints: Iterable[Joint] = ()) -> Sheet:
        """Add pieces, or replace those of the same name."""
        updated = {**self.pieces, **{piece.name: piece for piece in pieces}}
        return replace(self, pieces=updated, joints=(*self.joints, *joints))

    def with_region(self, piece: str, region: Region) -> Sheet:
        old = self.pieces[piece]
        return self if region is old.region else self.with_pieces([replace(old, region=region)])

    def with_notices(self, notices: Iterable[Notice]) -> Sheet:
        added = tuple(notices)
        return replace(self, notices=self.notices + added) if added else self


def _moved_notice(notice: Notice, frame: Frame) -> Notice:
    if notice.place.point is None:
        return notice
    return replace(notice, place=replace(notice.place, point=as_tuple(frame.points(np.array(notice.place.point)))))
