"""Writing a nest, and nesting files with no document."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..core.drawings.nest_files import NestWriter
from ..core.drawings.nest_timing import nest_in_time
from ..core.exchange.dxf.blanks import keep_to_grain
from ..core.exchange.dxf.options import DxfOptions
from ..core.exchange.dxf.stock import Size, with_coil
from ..core.exchange.files.writing import PathLike
from ..core.exchange.reports.intake import Intake
from ..core.exchange.reports.report import Entry
from ..core.messages import Message
from ..core.nesting.job import NestOptions
from ..core.problems import Code, SheetMetalError
from ..document import library
from ..document.properties import DocumentObject, spec_from_keywords
from ..features.nest import CORES, checked_nest
from .reading.drawing_files import read_options
from .reading.file_jobs import GivenStock, account_for_stock, read_file_job
from .reading.job_parts import JobReader


def export_nest(nest: DocumentObject, folder: PathLike, preset: PathLike | None = None) -> Entry:
    """Write a nest's sheets and its report.

    Args:
        nest: what `make_nest` gave.
        folder: where to write. It is made if need be, and a file of your own that is in the way is renamed.
        preset: the name of a DXF preset, such as "press brake", or its INI file. With none, it is "Default".

    Returns:
        The report, as it is written to `nest.json`: `utilisation` from 0 to 1, `cut_length` and `travel_length` in mm,
        `pierces`, `scrap_area` in mm², `price` or None, `sheets`, `unplaced`, `warnings` and `backups`.

    Raises:
        SheetMetalError: `BAD_SELECTION`, if it is no nest; `OUT_OF_DATE`, if a part or a setting has changed since the
            search; `BAD_VALUE`, for an unknown preset; `MISSING_PACKAGE`; `CANNOT_WRITE`; or the error that one of its
            parts has.
    """
    job = checked_nest(nest).Proxy.laid_out(nest)
    if job is None:
        raise SheetMetalError(
            Code.OUT_OF_DATE, Message("{nest} is out of date. Search again before you export it.", nest=nest.Label)
        )
    dxf = library.settings(DxfOptions, "dxf_presets", preset)
    intake = Intake()
    account_for_stock(job.stock, job.groups, intake)
    return NestWriter(job.groups, job.spec, dxf, CORES).write(intake, Path(folder))


def nest_files(
    inputs: Iterable[PathLike],
    folder: PathLike,
    sheets: Iterable[Size] = (),
    coil: float | None = None,
    remnants: Iterable[PathLike] = (),
    keep_out: Iterable[Sequence[float]] = (),
    preset: PathLike | None = None,
    dxf_unit: str | None = None,
    dxf_gap: float | None = None,
    dxf_roles: Iterable[str] = (),
    dxf_reading: PathLike | None = None,
    coil_price: float | None = None,
    **parameters: Any,
) -> Entry:
    """Nest parts and job files with no document, as the command line does.

    Args:
        inputs: DXF, SVG, DWG, STEP, IGES, BREP or FreeCAD files, job lists, folders or zips, each with its quantity if
            that is not 1, as in "lid.step:4". A priority may follow, as in "lid.step:4:high"; see `make_nest`.
        folder: where to write. It is made if need be, and a file of your own that is in the way is renamed.
        sheets: each `(length, width)` in mm, `(length, width, count)` or `(length, width, count, price)`. A count of
            None is any number. With prices, sizes are chosen by price and not by area.
        coil: the width of a coil, in mm.
        remnants: DXF files of offcuts. Each is used first, for the material and thickness that it states.
        keep_out: zones of the stock that stay empty, each `(x, y, length, width)` in mm.
        preset: the name of a DXF preset, such as "press brake", or its INI file. With none, it is "Default".
        dxf_unit: "mm", "cm", "m" or "inch", in place of the unit that the parts' drawings declare.
        dxf_gap: the widest gap in a drawing's contour that is closed, in mm.
        dxf_roles: what layers and colours mean, such as `["Marks=etch", "colour:red=cut"]`.
        dxf_reading: the name of a saved unit, gap and roles, or its INI file. The three above win over it.
        coil_price: of a metre of the coil.

    Keyword Args:
        spacing (mm, default 3): Least distance between parts.
        kerf (mm, default 0): Width of a cut; parts stay at least two apart, or share one.
        margin (mm, default 5): Least distance from a part to the stock's edge.
        margin_left (mm, automatic): At the edge where X is 0.
        margin_right (mm, automatic): At the far end of the stock's length.
        margin_bottom (mm, automatic): At the edge where Y is 0.
        margin_top (mm, automatic): At the far side of the stock's width.
        strategy ("true shape" | "boxes", default "true shape"): Boxes packs bounding boxes, at once.
        time (0 to 86400, default 10): Seconds to search.
        rotation_step (degrees, 0 to 360, default 90): Parts may turn by its multiples; 0 is any angle, and 360 none.
        straighten (default True): Square up parts that were drawn at an angle, if they may turn.
        in_holes (default True): Put small parts inside the holes of others.
        mirror (default False): Let parts lie face down, which turns their bends over.
        common_line (default False): Let straight edges meet, and cut each shared one once.
        seed (whole number, 0 to 2147483647, default 1): Another seed gives another layout.
        steps (whole number, 0 to 2147483647, default 0): Search for so many moves and not for a time, to get the same
            layout again.

    A length may also be text, such as "0.5 in". An automatic value follows the margin until it is set.

    Returns:
        The report, as it is written to `nest.json`: `utilisation` from 0 to 1, `cut_length` and `travel_length` in mm,
        `pierces`, `scrap_area` in mm², `price` or None, `sheets`, `unplaced`, `warnings`, `pictures` and `backups`. A
        part that is refused or finds no place is reported there, and raises nothing.

    Raises:
        SheetMetalError: `BAD_VALUE`, if there is no stock, only some of it has a price, or a value is out of range;
            `BAD_FILE`, if a job file or a remnant cannot be read; `MISSING_PACKAGE`; `CANNOT_WRITE`.
        TypeError: for a keyword that is not listed.
    """
    options = spec_from_keywords(NestOptions, parameters)
    dxf = library.settings(DxfOptions, "dxf_presets", preset)
    reading = read_options(dxf_unit, dxf_gap, dxf_roles, dxf_reading)
    stock = GivenStock(with_coil(sheets, coil, coil_price), [Path(remnant) for remnant in remnants], keep_out)
    reader = JobReader(None, reading, CORES, has_open_documents=True)
    groups, store, intake = read_file_job([os.fspath(given) for given in inputs], stock, reader, Path(folder))
    keep_to_grain(groups, options, dxf)
    writer = NestWriter(groups, options, dxf, CORES)
    nest_in_time(writer, partial(store.stocks, groups))
    account_for_stock(store, groups, intake)
    return writer.write(intake, Path(folder))
