"""Which parts a remnant may be cut into, and what to tell of it after the search.

An offcut is one outline of a remnant's file. What either side leaves unstated is assumed only if there is no choice.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ...messages import Message
from ...nesting.job import Stock
from ...problems import Code, Notice
from .blanks import Group

MaterialKey = Callable[[str], str]
"""Gives the same for all names of one material."""


@dataclass(frozen=True)
class Offcut:
    stock: Stock
    material: str
    key_of: MaterialKey

    def suits(self, group: Group) -> bool:
        """Whether nothing that it states speaks against the group."""
        thickness = self.stock.thickness
        is_as_thick = thickness is None or group.thickness is None or group.is_as_thick(thickness)
        return is_as_thick and self.is_of_material(group)

    def is_of_material(self, group: Group) -> bool:
        return not self.material or self.key_of(self.material) == self.key_of(group.material)

    def is_cut_by(self, group: Group) -> bool:
        return any(board.stock is self.stock for board in group.layout.boards)

    def suited(self, groups: Sequence[Group]) -> list[Group]:
        """Parts of its very thickness come before those that state none."""
        suited = [group for group in groups if self.suits(group)]
        as_thick = [group for group in suited if self.stock.thickness and group.thickness]
        return as_thick or suited


def are_of_one_metal(groups: Sequence[Group]) -> bool:
    """Groups may differ only in their size of sheet."""
    return all(
        group.material.casefold() == groups[0].material.casefold() and group.is_as_thick(groups[0].thickness)
        for group in groups
    )


def takers(offcut: Offcut, offcuts: Sequence[Offcut], groups: Sequence[Group]) -> list[Group]:
    """The groups that may have it, in their turn."""
    suited = offcut.suited(groups)
    if not are_of_one_metal(suited):
        return []
    if offcut.stock.thickness is None:
        return suited
    return [group for group in suited if not _has_several_thicknesses(group, offcuts, groups)]


def _has_several_thicknesses(group: Group, offcuts: Sequence[Offcut], groups: Sequence[Group]) -> bool:
    """Parts that state no thickness are still all of one, so they cannot be cut from remnants of two."""
    if group.thickness is not None:
        return False
    offered = [offcut for offcut in offcuts if any(suited is group for suited in offcut.suited(groups))]
    stated = [Group("", offcut.stock.thickness) for offcut in offered if offcut.stock.thickness]
    return not are_of_one_metal(stated)


def outcome(offcut: Offcut, offcuts: Sequence[Offcut], groups: Sequence[Group]) -> Iterator[Notice]:
    """What was assumed in cutting it, or why it is passed over."""
    user = next((group for group in groups if offcut.is_cut_by(group)), None)
    if user is None:
        yield Notice(Code.LEFT_OUT, _why_unused(offcut, takers(offcut, offcuts, groups), groups))
    else:
        yield from (Notice(Code.VALUE_ASSUMED, text) for text in _assumed(offcut, user))


def _assumed(offcut: Offcut, group: Group) -> Iterator[Message]:
    name, thickness = offcut.stock.name, offcut.stock.thickness
    if group.material and not offcut.material:
        yield Message(
            "The remnant {file} states no material, and is taken as {material}. Check that, or add the text "
            "`Material: {material}` to its drawing.",
            file=name,
            material=group.material,
        )
    if group.thickness and not thickness:
        yield Message(
            "The remnant {file} states no thickness, and is taken as {thickness:.4g} mm. Check that, or add the text "
            "`Thickness: {thickness:.4g} mm` to its drawing.",
            file=name,
            thickness=group.thickness,
        )
    if thickness and not group.thickness:
        yield Message(
            "The remnant {file} is {thickness:.4g} mm thick, and is used for parts that state no thickness. Check "
            "that, or give theirs in a job list.",
            file=name,
            thickness=thickness,
        )


def _why_unused(offcut: Offcut, offered_to: Sequence[Group], groups: Sequence[Group]) -> Message:
    name = offcut.stock.name
    if not offered_to and groups:
        return _why_in_doubt(offcut, groups) if offcut.suited(groups) else _why_unsuited(offcut, groups)
    has_new_stock = any(not board.stock.shape for group in offered_to for board in group.layout.boards)
    if has_new_stock or any(group.layout.unplaced for group in offered_to):
        return Message("The remnant {file} is not used, since no part that was left fits on it.", file=name)
    return Message("The remnant {file} is not needed, since no part was left for it.", file=name)


def _why_in_doubt(offcut: Offcut, groups: Sequence[Group]) -> Message:
    if are_of_one_metal(offcut.suited(groups)):
        return Message(
            "The remnant {file} is not used, since the remnants differ in thickness and the parts state none. Give "
            "theirs in a job list.",
            file=offcut.stock.name,
        )
    return Message(
        "The remnant {file} is not used, since the job has several materials or thicknesses and it does not say which "
        "it is. Add the texts `Material: …` and `Thickness: …` to its drawing.",
        file=offcut.stock.name,
    )


def _why_unsuited(offcut: Offcut, groups: Sequence[Group]) -> Message:
    name, material, thickness = offcut.stock.name, offcut.material, offcut.stock.thickness
    if not material:
        return Message(
            "The remnant {file} is {thickness:.4g} mm thick, and no part is. It is not used.",
            file=name,
            thickness=thickness,
        )
    if any(offcut.is_of_material(group) for group in groups):
        return Message(
            "The remnant {file} is {thickness:.4g} mm thick, and no part of {material} is. It is not used.",
            file=name,
            thickness=thickness,
            material=material,
        )
    if all(group.material for group in groups):
        return Message(
            "The remnant {file} is {material}, and no part is. It is not used.", file=name, material=material
        )
    return Message(
        "The remnant {file} is {material}, and is not used for parts that state no material. Give them theirs.",
        file=name,
        material=material,
    )
