"""One step on the brake: where the part and the tools are as it goes, and what is wrong with that."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from . import press
from .contact import TOUCH, Cells, Prism
from .creases import bent, dot, heading, is_closing, side_up, stroke_angle, toward_gauge
from .part import frame, motion

_PRESSING = 0.1  # mm by which the part may press on a finger
_SIZE_ROUNDING = 0.07  # mm; the planner measures a round end on its chords
_PLACE_ROUNDING = 0.06  # mm, of places on the bed
_FREE_SHARE = 0.2  # of a bend's length
_ARC_POINTS = 65
_LEG = 500  # mm, longer than any tool is wide


class Pose(NamedTuple):
    placed: dict
    cells: Cells
    tip: float
    """The height of the punch's origin."""
    rests: list
    """The corners of the die that the legs must lie on."""


class Stroke:
    """Making one leaves the part as it is. `faults` leaves it bent."""

    def __init__(self, part, sequence, index):
        self.part, self.sequence, self.index = part, sequence, index
        self.step = step = sequence["steps"][index]
        self.station = next(station for station in sequence["stations"] if station["number"] == step["station"])
        self.up, self.is_offset = side_up(step), step["method"] == "offset"
        bends = [part.bends[number] for number in step["bends"]]
        self.first = min(bends, key=lambda bend: round(dot(bend.origin, toward_gauge(step)), 1))
        self.back = self.first.across * math.copysign(1, dot(self.first.across, toward_gauge(step)))
        self.root = part.face_before(self.first.number, self.back)
        self.in_section = [self.first]
        if self.is_offset:
            self.in_section.append(max(bends, key=lambda bend: dot(bend.origin, self.back)))
        self.start = self._crease(self.first).angle
        # How many of the stroke's bends lie between each face and the front leg.
        crossed = {self.root: 0}
        for face, parent, bend, side in part.walk(self.root):
            is_crossed = bend.number in step["bends"]
            crossed[face] = crossed[parent] + is_crossed * round(side * dot(bend.across, self.back))
        self.leg_of = np.array([crossed[face] for face in part.face_of])
        self.in_zone = np.isin(part.bend_of, step["bends"]) & part.is_sheet

    def _crease(self, bend):
        return bend.creases[self.part.worked[self.index][bend.number]]

    def _seen(self, bend, crease):
        """In the stroke's section."""
        return crease.seen(dot(bend.origin - self.first.origin, self.back), round(dot(bend.across, self.back)), self.up)

    def _ends(self, placed, number):
        return self.part.ends(placed, number, self._crease(self.part.bends[number]).middle)

    def pose(self, angle):
        self.part.bend_to(self.index, angle)
        creases = [self._seen(bend, crease) for bend in self.in_section for crease in bend.creases]
        middle = np.mean([self._seen(bend, self._crease(bend)).middle for bend in self.in_section])
        across = np.concatenate([c.middle + c.width * np.linspace(-0.5, 0.5, _ARC_POINTS) for c in creases])
        across = np.concatenate([[across.min() - _LEG], np.sort(across), [across.max() + _LEG]])
        turn = 1 if self.is_offset or is_closing(self.step) else heading(middle, creases).conjugate()
        under, over = (turn * bent(across, side * self.part.thickness / 2, creases) for side in (-1, 1))
        if is_closing(self.step):
            shift, rests = -complex(max(under[1:-1].real.max(), over[1:-1].real.max()), under[0].imag), []
        else:
            shift = -(turn * bent(middle, 0, creases)).real
            lift, rests = _rest(under + shift, press.outline_of(self.station["die"]))
            shift += 1j * lift
        matrix = motion(turn, shift) @ frame(self.first.origin, self.back, self.up)
        placed = self.part.placements(self.root, matrix)
        along = np.concatenate([self._ends(placed, number)[..., 0].ravel() for number in self.step["bends"]])
        for placement in placed.values():
            placement[0, 3] += self.step["position"] - (along.min() + along.max()) / 2
        cells = Cells(self.part.cells(placed))
        return Pose(placed, cells, self._jaw_height(cells) if is_closing(self.step) else self._tip(over + shift), rests)

    def _tip(self, surface):
        """The punch comes down until its nose meets the sheet."""
        outline = press.outline_of(self.station["punch"])
        nose = outline if self.is_offset else outline[outline.imag <= self.step["radius"]]
        return (_height_at(nose.real, surface) - nose.imag).max()

    def _jaw_height(self, cells):
        """The upper jaw comes down until it meets the hem."""
        jaw, spans = press.outline_of(self.station["punch"]).real, press.spans_of(self.station["punch"])
        gap = Prism("", shapely.box(jaw.min(), 0, jaw.max(), _LEG), spans[0][0], spans[-1][1])
        hem = np.isin(self.part.face_of, self.part.face_of[self.in_zone & (self.leg_of == 1)]) & self.part.is_sheet
        shares = cells.shadows(gap, self.in_zone | (hem & (self.part.bend_of == 0)))[1]
        return shapely.total_bounds(shares)[3] if len(shares) else 0.0

    def faults(self):
        end = stroke_angle(self.step)
        overbent = end + math.radians(self.step["overbend"])
        for moment, angle in (
            ("at its start", self.start),
            ("midway", (self.start + end) / 2),
            ("at its end", overbent),
        ):
            pose = self.pose(angle)
            is_start = angle == self.start
            found = [*self._collisions(pose, is_start), *self._contacts(pose)]
            if is_start:
                found += [*self._gauging(pose), *self._cover(pose)]
            elif angle < end:
                found += self._clashes(pose)
            yield from (f"{fault} {moment}" for fault in found)
        # The walls of a closed corner meet in the overbend, and give way, so that is no fault.
        pose = self.pose(end)
        yield from (f"{fault} at its end" for fault in self._clashes(pose))
        yield from self._size(pose)

    def _where(self, pose, row):
        return "({:.1f}, {:.1f}, {:.1f})".format(*pose.cells.corners[row].mean(axis=0))

    def _collisions(self, pose, is_start):
        fixed = press.prisms_of(self.sequence, self.station, pose.tip)
        fingers = press.fingers_of(self.sequence["machine"], self.step, 0 if is_start else self.step["retract"])
        for prism, allowed in [*((prism, TOUCH) for prism in fixed), *((own, _PRESSING + 0.01) for own in fingers)]:
            if (row := pose.cells.hit(prism, allowed)) is not None:
                what = "the sheet" if self.part.is_sheet[row] else "a form or stud"
                yield f"{what} near {self._where(pose, row)} hits {prism.name}"
        for finger in fingers:
            core = finger.grown(-_PRESSING)
            yield from (f"{finger.name} hits {prism.name}" for prism in fixed if core.meets(prism))

    def _clashes(self, pose):
        """Only what moves against each other can come to overlap."""
        for leg in np.unique(self.leg_of)[:-1]:
            if clash := pose.cells.clash(self.leg_of == leg, self.leg_of > leg, self.part.is_squeezed):
                yield f"the part hits itself by {clash[2]:.2f} mm near {self._where(pose, clash[0])}"

    def _contacts(self, pose):
        punch = press.tool_prisms(self.station["punch"], "punch", pose.tip)
        die = press.tool_prisms(self.station["die"], "die", 0)
        for number in self.step["bends"]:
            is_on_legs = self.is_offset or is_closing(self.step)
            faces = [face for hinge in self.part.hinges if hinge.number == number for face in hinge[2:]]
            metal = np.isin(self.part.face_of, faces) & self.part.is_sheet
            if not is_on_legs and np.abs(self._ends(pose.placed, number)[..., 1]).max() > TOUCH:
                yield f"bend {number} is not under the punch"
            elif not self.is_offset and not any(pose.cells.touch(prism, metal) for prism in punch):
                yield f"the punch does not touch bend {number}"
        for name, prisms in (("punch", punch), ("die", die)):
            if not any(pose.cells.touch(prism, self.part.is_sheet) for prism in prisms):
                yield f"the {name} does not touch the part"
        for rest in pose.rests if self.station["die"]["opening"] else ():
            spot = shapely.Point(rest.real, rest.imag).buffer(1e-3, quad_segs=1)
            if not any(pose.cells.touch(prism._replace(section=spot), self.part.is_sheet) for prism in die):
                yield f"no leg lies on the die's {'back' if rest.real > 0 else 'front'} shoulder"

    def _gauging(self, pose):
        fingers = press.fingers_of(self.sequence["machine"], self.step, 0)
        if not fingers and not is_closing(self.step):
            yield "no finger is used"
        for finger in fingers:
            _, bottom, _, top = finger.section.bounds
            tip = shapely.box(self.step["gauge"], bottom + TOUCH, self.step["gauge"] + TOUCH, top - TOUCH)
            if not pose.cells.touch(finger._replace(section=tip)):
                yield f"{finger.name} does not touch the part"

    def _cover(self, pose):
        for number in self.step["bends"]:
            lines = np.sort(self._ends(pose.placed, number)[..., 0])
            free = min(self.sequence["machine"]["free_end"], _FREE_SHARE * np.ptp(lines)) + _PLACE_ROUNDING
            for name in ("punch", "die"):
                spans = press.spans_of(self.station[name])
                covered = shapely.union_all([shapely.box(start - free, 0, end + free, 1) for start, end in spans])
                if not all(covered.covers(shapely.box(start, 0, end, 1)) for start, end in lines):
                    yield f"the {name} does not cover bend {number}"

    def _size(self, pose):
        side, size = self.step["check_side"], self.step["check_size"]
        if not side:
            return
        creases = [self._seen(bend, self._crease(bend)) for bend in self.in_section]
        if side == "step":
            measured = abs(bent(_LEG, 0, creases).imag)
        else:
            legs = {name: self._leg_length(pose, leg) for name, leg in (("front", 0), ("back", 1))}
            measured = legs[side]
            if measured > min(legs.values()) + _SIZE_ROUNDING:
                yield f"the {side} leg is not the shorter one"
        if abs(measured - size) > _SIZE_ROUNDING:
            yield f"the size to check is {measured:.2f} mm, and not {size:g}"

    def _leg_length(self, pose, leg):
        """From where the outer faces would meet or, past a right angle, from the back of the bend."""
        angle, outward = stroke_angle(self.step), self.back * (1 if leg else -1)
        face = self.part.face_before(self.first.number, -outward)
        direction = pose.placed[face][:3, :3] @ [outward.real, outward.imag, 0]
        crease = self._crease(self.first)
        tangent = self.first.origin + crease.middle * self.first.across + crease.width / 2 * outward
        start = (pose.placed[face] @ [tangent.real, tangent.imag, 0, 1])[:3] @ direction
        metal = pose.cells.corners[(self.leg_of == leg) & self.part.is_sheet & ~self.in_zone]
        setback = (self.step["radius"] + self.part.thickness) * math.tan(min(angle, math.pi / 2) / 2)
        return (metal @ direction).max(initial=start) - start + setback


def _height_at(places, surface):
    """Of the stretch of a surface that crosses y = 0 going toward the gauge; far above, beyond it."""
    turns = np.flatnonzero(np.diff(surface.real) < -1e-9)
    nearest = np.abs(surface - 1j * surface.imag.min()).argmin()
    first, last = turns[turns < nearest].max(initial=-1) + 1, turns[turns >= nearest].min(initial=len(surface))
    stretch = surface[first : last + 1]
    return np.interp(places, stretch.real, stretch.imag, left=_LEG, right=_LEG)


def _rest(surface, die):
    """How far a surface must rise to lie on a die's corners, and the corner that each leg is then nearest to."""
    lifts = die.imag - _height_at(die.real, surface)
    # A flat sheet lies on the whole top, and the shoulder is its inner corner.
    ranks = lifts - 1e-6 * np.abs(die.real)
    rests = [die[np.where(side * die.real > 0, ranks, -np.inf).argmax()] for side in (-1, 1)]
    return lifts.max(), rests
