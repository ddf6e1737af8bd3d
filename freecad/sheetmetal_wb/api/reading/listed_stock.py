"""The material and thickness that a job list gives a part, held against the library and the part itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ...core.exchange.dxf.blanks import Blank
from ...core.exchange.tables.job_file import Order
from ...core.exchange.tables.job_paths import name_key
from ...core.materials.bend_rule import BendRule
from ...core.materials.material import ASSUMED_STEEL, Material
from ...core.messages import Message
from ...core.problems import Code, Notice, SheetMetalError
from ...document import library

_NOMINAL = 0.03  # as a share: 1.5 mm and 16 gauge are one sheet, but 1.5 and 1.6 mm are two
_USUAL_GAUGES = "Mild steel"


def listed_rule(name: str, rule: BendRule | None) -> BendRule | None:
    """With the listed material in place of that of the whole job. None, if there is no such material."""
    if rule and name_key(rule.material.name) == name_key(name):
        return rule
    material = library.listed_material(name)
    return replace(rule or BendRule(), material=material) if material else None


def unknown_material(name: str) -> Notice:
    text = Message(
        "The library has no one material called {name!r}. Its parts get sheets of their own, but no bend rule of "
        "their own. Correct the name, or add the material in {folder}.",
        name=name,
        folder=library.user_folder() / "materials",
    )
    return Notice(Code.VALUE_ASSUMED, text)


def on_listed_stock(blank: Blank, order: Order, material: Material | None) -> Blank:
    """`material` is the one that the row or the whole job names, if the library has it."""
    notices = list(blank.notices)
    name = material.name if material else order.material or blank.material
    if material is None and not order.material:
        material = blank.flat.material if blank.flat else ASSUMED_STEEL
    thickness = _listed_thickness(order, material, notices.append)
    if thickness and blank.thickness and not _is_same(thickness, blank.thickness):
        if blank.flat:
            text = Message(
                "It is listed as {listed:.4g} mm thick, but its solid is {drawn:.4g} mm. Correct the list or the part.",
                listed=thickness,
                drawn=blank.thickness,
            )
            raise SheetMetalError(Code.BAD_VALUE, text)
        text = Message(
            "It is cut from {listed:.4g} mm as listed, but was drawn for {drawn:.4g} mm. If it has bends, unfold it "
            "again.",
            listed=thickness,
            drawn=blank.thickness,
        )
        notices.append(Notice(Code.VALUE_ASSUMED, text))
    thickness = thickness or blank.thickness
    density = material.density if material else None
    return replace(
        blank, material=name, thickness=thickness, sheet=order.sheet, notices=tuple(notices), density=density
    )


def unlisted_stock(blanks: Sequence[Blank], orders: Sequence[Order]) -> Iterator[tuple[str, Notice]]:
    """For each part that lacks what other rows give, as under a merged cell. It gets no value from the row above."""
    has_materials = any(order.material for order in orders)
    has_thicknesses = any(order.thickness or order.gauge for order in orders)
    for blank in blanks:
        if has_materials and blank.material in ("", ASSUMED_STEEL.name):
            text = "It has no material, so it shares no sheet with the parts that have one. List its material."
            yield blank.item.name, Notice(Code.VALUE_ASSUMED, text)
        if has_thicknesses and blank.thickness is None:
            text = "It has no thickness, so it shares no sheet with the parts that have one. List its thickness."
            yield blank.item.name, Notice(Code.VALUE_ASSUMED, text)


def _listed_thickness(order: Order, material: Material | None, warn: Callable[[Notice], object]) -> float | None:
    if not order.gauge or (order.thickness and material in (None, ASSUMED_STEEL)):
        return order.thickness
    if material is None:
        text = Message(
            "The gauges of {material!r} are not known. Give the thickness as a length, or a material of the library.",
            material=order.material,
        )
        raise SheetMetalError(Code.BAD_VALUE, text)
    if material == ASSUMED_STEEL:
        material = library.material(_USUAL_GAUGES)
        text = Message(
            "It has no material, so {gauge} gauge is taken as that of steel: {thickness:.4g} mm. List its material.",
            gauge=order.gauge,
            thickness=material.thickness(order.gauge),
        )
        warn(Notice(Code.VALUE_ASSUMED, text))
    by_gauge = material.thickness(order.gauge)
    if order.thickness and not _is_same(order.thickness, by_gauge):
        text = Message(
            "It is listed as {listed:.4g} mm thick, but {gauge} gauge is {by_gauge:.4g} mm. Correct one.",
            listed=order.thickness,
            gauge=order.gauge,
            by_gauge=by_gauge,
        )
        raise SheetMetalError(Code.BAD_VALUE, text)
    return order.thickness or by_gauge


def _is_same(listed: float, actual: float) -> bool:
    return abs(listed - actual) <= _NOMINAL * actual
