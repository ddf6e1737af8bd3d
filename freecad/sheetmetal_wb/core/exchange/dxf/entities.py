"""The entities that we write, as DXF's text. A nest has so many that an object of ezdxf's for each takes too long."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

Point = tuple[float, float]
Corner = tuple[float, float, float]
"""X, Y and the bulge of the side that starts there."""

_SECTION = "  0\nSECTION\n  2\nENTITIES\n"
_ATTRIBUTE_CODES = {"layer": "  8", "linetype": "  6", "color": " 62"}
_SUBCLASSES = ("Entity", "Line", "Circle", "Arc", "Polyline", "Text")


def attribute_tags(attributes: dict[str, Any]) -> str:
    """From ezdxf's names for a layer, a line type and a colour."""
    return "".join(f"{code}\n{attributes[name]}\n" for name, code in _ATTRIBUTE_CODES.items() if name in attributes)


class Entities:
    """Those of a drawing's model space. `look` is from `attribute_tags`, and `extra` is extended data, as tags."""

    def __init__(self, drawing: Any, is_r12: bool) -> None:
        self._next_handle = drawing.entitydb.handles.next
        self._is_r12 = is_r12
        self._owner = "" if is_r12 else f"330\n{drawing.modelspace().layout_key}\n"
        self._subclass = {name: "" if is_r12 else f"100\nAcDb{name}\n" for name in _SUBCLASSES}
        self._texts: list[str] = []

    def _add(self, kind: str, look: str, body: str) -> None:
        self._texts.append(
            f"  0\n{kind}\n  5\n{self._next_handle()}\n{self._owner}{self._subclass['Entity']}{look}{body}"
        )

    def line(self, start: Point, end: Point, look: str, extra: str) -> None:
        self._add("LINE", look, self._subclass["Line"] + _point(start) + _point(end, 1) + extra)

    def circle(self, centre: Point, radius: float, look: str, extra: str) -> None:
        self._add("CIRCLE", look, f"{self._subclass['Circle']}{_point(centre)} 40\n{radius}\n{extra}")

    def arc(self, centre: Point, radius: float, angles: Sequence[float], look: str, extra: str) -> None:
        circle = f"{self._subclass['Circle']}{_point(centre)} 40\n{radius}\n"
        self._add("ARC", look, f"{circle}{self._subclass['Arc']} 50\n{angles[0]}\n 51\n{angles[1]}\n{extra}")

    def polyline(self, corners: Sequence[Corner], is_closed: bool, look: str, extra: str) -> None:
        if not self._is_r12:
            head = f"{self._subclass['Polyline']} 90\n{len(corners)}\n 70\n{is_closed:d}\n"
            points = [
                f" 10\n{x}\n 20\n{y}\n 42\n{bulge}\n" if bulge else f" 10\n{x}\n 20\n{y}\n" for x, y, bulge in corners
            ]
            self._add("LWPOLYLINE", look, head + "".join(points) + extra)
            return
        self._add("POLYLINE", look, f" 66\n1\n{_point((0.0, 0.0))} 70\n{is_closed:d}\n{extra}")
        for x, y, bulge in corners:
            self._add("VERTEX", look, _point((x, y)) + (f" 42\n{bulge}\n" if bulge else "") + " 70\n0\n")
        self._add("SEQEND", look, "")

    def centred_text(self, text: str, at: Point, height: float, rotation: float, look: str, extra: str) -> None:
        subclass = self._subclass["Text"]
        body = f"{subclass}{_point(at)} 40\n{height}\n  1\n{text}\n 50\n{rotation}\n"
        self._add("TEXT", look, f"{body} 72\n1\n{_point(at, 1)}{subclass} 73\n2\n{extra}")

    def put_into(self, document: str) -> str:
        """`document` is the rest of the drawing, as ezdxf writes it after all entities have their handles."""
        before, after = document.split(_SECTION)
        return "".join([before, _SECTION, *self._texts, after])


def _point(point: Point, number: int = 0) -> str:
    return f" 1{number}\n{point[0]}\n 2{number}\n{point[1]}\n 3{number}\n0.0\n"
