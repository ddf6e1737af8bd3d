"""From what a user names (files, job lists, folders and zips) to orders. Each file is ordered or named as left out."""

from __future__ import annotations

import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ...core.exchange.cad.cad_files import stem_of, suffix_of
from ...core.exchange.files.archives import Unpacker, is_litter
from ...core.exchange.files.cells import bad_file
from ...core.exchange.files.code_pages import readable
from ...core.exchange.files.folder_record import name_in_record, read_record
from ...core.exchange.reports.intake import Intake
from ...core.exchange.reports.report import NEST
from ...core.exchange.tables.job_file import JOB_SUFFIXES, Order, is_job_list, read_job
from ...core.exchange.tables.job_paths import PART_SUFFIXES, best_format, name_key
from ...core.exchange.tables.priorities import parse_priority, priority_of
from ...core.messages import Message
from ...core.problems import Code, Notice, SheetMetalError

_COUNT = r"\d{1,9}"
_DEEPEST_ZIP = 3  # zips within zips; one can hold itself


@contextmanager
def job_orders(inputs: Iterable[str], out: Path, intake: Intake) -> Iterator[list[Order]]:
    """The files of a zip last as long as the `with`.

    A count, as in `lid.step:4`, repeats all that an input holds. A priority, as in `lid.step:4:high`, holds for all
    in it that has none of its own.
    """
    with tempfile.TemporaryDirectory(prefix="sheetmetal-") as scratch:
        gatherer, orders = _Gatherer(Path(scratch), out, intake), []
        for text in inputs:
            path, times, priority = _named_input(text)
            for order in gatherer.named(path):
                own = priority if order.priority is None else order.priority
                orders.append(order._replace(quantity=order.quantity * times, priority=own))
        yield orders


def _named_input(text: str) -> tuple[Path, int, int | None]:
    """Of `FILE`, `FILE:COUNT`, `FILE:COUNT:PRIORITY` or `FILE:WORD`. A file's own name may have colons too."""
    found = None if os.path.exists(text) else re.fullmatch(r"(.+):([^:/\\]+)", text)
    if not found:
        return Path(text), 1, None
    start, end = found.groups()
    with_count = None if os.path.exists(start) else re.fullmatch(rf"(.+):({_COUNT})", start)
    if with_count:
        return Path(with_count[1]), int(with_count[2]), parse_priority(end)
    if re.fullmatch(_COUNT, end):
        return Path(start), int(end), None
    # Anything but a word may be a mistyped count, and must not be cut once with a priority.
    if end.isalpha() and (priority := priority_of(end)) is not None:
        return Path(start), 1, priority
    return Path(text), 1, None


class _Gatherer:
    def __init__(self, scratch: Path, out: Path, intake: Intake) -> None:
        self._scratch, self._out, self._intake = scratch, out, intake
        self._unpacker = Unpacker()

    def named(self, path: Path) -> list[Order]:
        self._unpacker = Unpacker()
        if os.path.isdir(path):
            return self._folder(path, readable(path.resolve().name), 0)
        self._intake.files.append(path)
        if path.suffix.lower() == ".zip":
            return self._zip(path, 1)
        return self._list(path) if path.suffix.lower() in JOB_SUFFIXES else [Order(path)]

    def _list(self, path: Path) -> list[Order]:
        orders = read_job(path, partial(self._intake.warn, readable(path.name)))
        return [_with_preset_beside(order, path.parent) for order in orders]

    def _zip(self, path: Path, depth: int) -> list[Order]:
        folder, name = Path(tempfile.mkdtemp(dir=self._scratch)), readable(path.name)
        try:
            if depth > _DEEPEST_ZIP:
                raise bad_file(path.name, "lies too deep in other zips. Unpack those, and give it.")
            self._unpacker.unpack(path, folder, partial(self._intake.warn, name))
        except SheetMetalError as error:
            self._intake.refuse(stem_of(path), error.notice)
            return []
        orders = []
        for order in self._folder(folder, name, depth):
            # A stranger's list must not get at the files of whoever nests it.
            if Path(os.path.abspath(order.path)).is_relative_to(os.path.abspath(self._scratch)):
                orders.append(order)
            else:
                fault = Message("is listed in {archive}, but is not in it. Pack it too.", archive=name)
                self._intake.refuse(stem_of(order.path), bad_file(order.path.name, fault).notice, order.quantity)
        return orders

    def _folder(self, folder: Path, name: str, depth: int) -> list[Order]:
        """If it holds job lists, they say what is cut. If not, there is one of each part."""
        files = self._without_nests(name, folder, list(_files_in(folder)))
        self._intake.files += files
        lists = [path for path in files if is_job_list(path)]
        if lists:
            orders = self._listed(lists, name)
            used = {os.path.abspath(path) for path in (*lists, *(order.path for order in orders))}
            rest = [path for path in files if os.path.abspath(path) not in used]
            self._leave_out(
                name, folder, rest, Message("Its job list does not name them. Add rows, if they are parts.")
            )
            return orders
        parts, twins = _one_format_each([path for path in files if suffix_of(path) in PART_SUFFIXES])
        zips = [path for path in files if path.suffix.lower() == ".zip"]
        others = [path for path in files if suffix_of(path) not in (*PART_SUFFIXES, ".zip")]
        self._leave_out(name, folder, twins, Message("A file of the same name is cut in place of each."))
        self._leave_out(
            name, folder, others, Message("They are neither parts nor job lists with a file and a quantity.")
        )
        if not (parts or zips):
            fault = "holds no DXF, SVG, DWG, STEP, IGES, BREP or FCStd file. Check that it is the right one."
            self._intake.refuse(name, bad_file(name, fault).notice)
        return [*map(Order, parts), *(order for path in zips for order in self._zip(path, depth + 1))]

    def _without_nests(self, name: str, folder: Path, files: Sequence[Path]) -> list[Path]:
        """The sheets of an earlier nest are no parts. Those that this one replaces need no mention."""
        records = {parent: read_record(parent) or {} for parent in {path.parent for path in files}}
        written = {path: records[path.parent].get(name_in_record(path)) for path in files}
        nested = {path for path, file in written.items() if file and file.origin.command == NEST.command}
        elsewhere = sorted(path for path in nested if path.parent.resolve() != self._out.resolve())
        self._leave_out(name, folder, elsewhere, Message("They are the output of another nest."))
        return [path for path in files if path not in nested]

    def _listed(self, lists: Sequence[Path], name: str) -> list[Order]:
        """Two lists of the same part may be two versions of one job, which must not be cut twice."""
        orders: list[Order] = []
        first_in: dict[str, Path] = {}
        for path in lists:
            for order in self._list(path):
                if (first := first_in.setdefault(os.path.abspath(order.path), path)) != path:
                    fault = Message(
                        "holds the job lists {first} and {second}, which both order {part}. Give only one of them.",
                        first=readable(first.name),
                        second=readable(path.name),
                        part=readable(order.path.name),
                    )
                    raise bad_file(name, fault)
                orders.append(order)
        return orders

    def _leave_out(self, name: str, folder: Path, paths: Sequence[Path], reason: Message) -> None:
        if paths:
            files = ", ".join(readable(path.relative_to(folder).as_posix()) for path in paths)
            text = Message("These files are left out: {files}. {reason}", files=files, reason=reason)
            self._intake.warn(name, Notice(Code.LEFT_OUT, text))


def _files_in(folder: Path) -> Iterator[Path]:
    """A link to a folder is not followed, since it may lead in a circle. It is named with the files left out."""
    try:
        paths = sorted(path for path in folder.iterdir() if not is_litter(path.name))
    except OSError as error:
        fault = Message("cannot be opened: {cause}. Check its name and folder.", cause=error.strerror)
        raise bad_file(folder.name, fault) from error
    for path in paths:
        if path.is_dir() and not path.is_symlink():
            yield from _files_in(path)
        else:
            yield path


def _one_format_each(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The files to cut, and those that are the same parts in other formats, be they in other folders."""
    by_name = defaultdict(list)
    for path in paths:
        by_name[name_key(stem_of(path))].append(path)
    best = {key: suffix_of(best_format(alike)[0]) for key, alike in by_name.items()}
    taken = {path for path in paths if suffix_of(path) == best[name_key(stem_of(path))]}
    return [path for path in paths if path in taken], [path for path in paths if path not in taken]


def _with_preset_beside(order: Order, folder: Path) -> Order:
    """A preset's file is looked for where the parts' files are."""
    is_file = order.dxf_reading.lower().endswith(".ini")
    return order._replace(dxf_reading=str(folder / order.dxf_reading)) if is_file else order
