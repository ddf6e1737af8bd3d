"""The user's language for what panels and commands show. `scripts/write_translation_template.py` lists the texts."""

from __future__ import annotations

import re
from functools import cache
from typing import Any
from xml.etree import ElementTree

import FreeCADGui

from ..resources import RESOURCES
from .qt import QtCore, QtWidgets

CONTEXT = "SheetMetalShop"
_PLACE = re.compile(r"%(\d+)")


def translated(text: str) -> str:
    return str(QtCore.QCoreApplication.translate(CONTEXT, text)) if text else text


def translate_all(form: Any) -> None:
    """The fixed texts of a widget that has just been built, and of all in it."""
    for widget in (form, *form.findChildren(QtWidgets.QWidget)):
        names = ["toolTip", "windowTitle", "placeholderText"]
        names += ["text"] if isinstance(widget, QtWidgets.QLabel | QtWidgets.QAbstractButton) else []
        for name in names:
            if (text := widget.property(name)) and (own := translated(text)) != text:
                widget.setProperty(name, own)


def translated_message(message: str) -> str:
    """Messages come with their numbers and names filled in, so each is matched against the template's `%1` forms."""
    for pattern, source in _forms():
        if (own := translated(source)) != source and (found := pattern.fullmatch(message)):
            values = ["", *(translated_message(one) if one != message else one for one in found.groups())]
            return "".join(values[int(part)] if index % 2 else part for index, part in enumerate(_PLACE.split(own)))
    return translated(message)


@cache
def _forms() -> list[tuple[re.Pattern[str], str]]:
    """The longest first, since a short one may match part of the same message."""
    sources = (one.text or "" for one in ElementTree.parse(RESOURCES / f"translations/{CONTEXT}.ts").iter("source"))
    forms = sorted(filter(_PLACE.search, sources), key=len, reverse=True)
    return [(re.compile("(.*?)".join(map(re.escape, _PLACE.split(one)[::2])), re.DOTALL), one) for one in forms]


def tell(title: str, text: str) -> None:
    box = QtWidgets.QMessageBox(
        QtWidgets.QMessageBox.Warning, translated(title), translated_message(text), parent=FreeCADGui.getMainWindow()
    )
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()
