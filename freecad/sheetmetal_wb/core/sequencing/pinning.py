"""An order of bends that the user has asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..messages import Message
from ..problems import Code, SheetMetalError
from .forming import Method
from .lines import Sharing
from .work import Work


class Pin(NamedTuple):
    numbers: Mapping[str, int]
    """Of the bends, by their names."""
    order: Sequence[int]

    def sharing(self, work: Work) -> dict[str, Sharing]:
        """Bends of different panels share no stroke if the order has others between them."""
        found = {}
        for line in work.lines:
            own = {self.numbers[bend.name] for bend in line}
            places = [self.order.index(number) for number in own if number in self.order]
            if len(places) == len(own) and max(places) - min(places) >= len(own):
                found.update({bend.name: Sharing.ON_ONE_PANEL for bend in line})
        return found

    def strokes(self, work: Work) -> list[int]:
        """A hem that is named once is closed at once. Of bends that share a stroke, any may be named."""
        order, strokes = self.order, {number: list[int]() for number in self.numbers.values()}
        for index, stroke in enumerate(work.strokes):
            for name in stroke.drawn:
                strokes[self.numbers[name]].append(index)
        indices: list[int] = []
        for place, number in enumerate(order):
            if number not in strokes:
                message = Message(
                    "The order names bend {number}, and the bends are 1 to {count}.", number=number, count=len(strokes)
                )
                raise SheetMetalError(Code.BAD_VALUE, message)
            waiting = [index for index in strokes[number] if index not in indices]
            was_named, is_named_again = number in order[:place], number in order[place + 1 :]
            is_begun_by_another = not was_named and waiting != strokes[number]
            if waiting and not is_begun_by_another:
                is_hem = work.strokes[waiting[0]].method is Method.HEM
                indices += waiting[:1] if is_named_again and is_hem else waiting
        if missing := [number for number, own in strokes.items() if not set(own) <= set(indices)]:
            message = Message("The order leaves out bend {missing}. Name every bend.", missing=missing[0])
            raise SheetMetalError(Code.BAD_VALUE, message)
        return indices
