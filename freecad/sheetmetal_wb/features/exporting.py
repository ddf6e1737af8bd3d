"""Writing the flat pattern of a document object to a file."""

from __future__ import annotations

import time
from pathlib import Path

from ..core.exchange.dxf import write_dxf
from ..core.exchange.files import PathLike
from ..core.exchange.report import Report, unfolded_entry
from ..core.exchange.svg import write_svg
from ..core.sheet.flat import flatten
from ..core.sheet.model import Sheet
from .creation import checked_object
from .flat_pattern import FlatPattern, developed
from .properties import DocumentObject
from .proxy import up_to_date


def current_sheet(part: DocumentObject) -> tuple[Sheet, str]:
    """With the part's name. A part with an error upstream still shows its last good shape, and is refused."""
    up_to_date(checked_object(part, "part"))
    if isinstance(getattr(part, "Proxy", None), FlatPattern):
        return part.Proxy.sheet(part), part.Source.Label
    return developed(part, None), part.Label


def export_dxf(part: DocumentObject, path: PathLike) -> None:
    """Write the layered DXF of a flat pattern, or of any sheet metal part."""
    write_dxf(flatten(current_sheet(part)[0]), path)


def export_svg(part: DocumentObject, path: PathLike) -> None:
    """Write a picture of the folded part beside its flat pattern."""
    write_svg(*current_sheet(part), path)


def export_report(part: DocumentObject, path: PathLike) -> None:
    """Write the part's figures, bends and warnings as JSON, as the command line does."""
    start = time.perf_counter()
    sheet, name = current_sheet(part)
    entry = unfolded_entry(name, flatten(sheet), quantity=1, dxf=None)
    source = Path(part.Document.FileName).name or part.Document.Label
    Report(source, 0.0, time.perf_counter() - start, [entry]).write(path)
