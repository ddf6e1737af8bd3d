"""The Export command: one part to a file, several to a folder, or a nest."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from ..api import exporting
from ..api.nesting import export_nest
from ..core.exchange.files.writing import Names, file_name
from ..core.exchange.reports.output_folder import Backup, OutputFolder
from ..core.exchange.reports.report import Entry, Report, refused_entry, unfolded_entry, write_parts_list
from ..core.problems import Code, counted
from ..core.sheet.flat import flatten
from ..document import library
from ..document.properties import DocumentObject
from ..document.units import drawing_units, uses_inches
from ..features.nest import Nest
from .commands import Command
from .file_dialogs import ask_for_folder, ask_to_save
from .macro import MacroText, call, record
from .needs import need_dxf
from .part_list import ListedPart, PartList, listed_parts
from .qt import show_status
from .selection import selected
from .translation import tell

_OF_PAGES = (Code.MISSING_PACKAGE.value, Code.MISSING_FONT.value)


class FileType(NamedTuple):
    ending: str
    export: Callable[..., None]
    keywords: dict[str, str]
    shows_quantity: bool = False

    def keywords_for(self, part: ListedPart) -> dict[str, Any]:
        return {**self.keywords, "quantity": part.quantity} if self.shows_quantity else self.keywords

    def write(self, part: ListedPart, path: Path) -> None:
        self.export(part.subject, path, **self.keywords_for(part))

    def in_macro(self, part: ListedPart, path: Path) -> str:
        return call(self.export.__name__, MacroText(part.in_macro), path, **self.keywords_for(part))


def _file_types() -> dict[str, FileType]:
    """By their titles in the dialog."""
    presets = sorted(library.entries("dxf_presets"), key=lambda name: not (name == "Inch" and uses_inches()))
    types = {
        **{f"DXF, {preset}": FileType(".dxf", exporting.export_dxf, {"preset": preset}) for preset in presets},
        "Bend drawing": FileType(".pdf", exporting.export_pdf, drawing_units(), shows_quantity=True),
        "Bend list": FileType(".csv", exporting.export_bend_list, {}),
        "Picture": FileType(".svg", exporting.export_svg, {}),
        "Report": FileType(".json", exporting.export_report, {}),
        "Folded part": FileType(".step", exporting.export_step, {}),
        "Folded part for web viewers": FileType(".glb", exporting.export_glb, {}),
    }
    return {f"{title} (*{kind.ending})": kind for title, kind in types.items()}


class Export(Command):
    def run(self, document: Any) -> None:
        nests = [obj for obj, _ in selected() if isinstance(getattr(obj, "Proxy", None), Nest)]
        if nests:
            self._write_nest(document, nests[0])
            return
        listed = listed_parts(document)
        write = self._write_one if len(listed.parts) == 1 else self._write_several
        if write(document, listed):
            listed.tell_what_is_left_out(self.title)

    def _write_nest(self, document: Any, nest: DocumentObject) -> None:
        need_dxf()
        folder, _ = ask_for_folder(self.title, document)
        if folder is not None:
            report = export_nest(nest, folder)
            record(call("export_nest", nest, folder))
            show_status(f"Wrote {counted(len(report['sheets']), 'sheet')}")
            self._tell_of([Backup(**backup) for backup in report["backups"]])
            if of_pages := [warning["message"] for warning in report["warnings"] if warning["code"] in _OF_PAGES]:
                tell(self.title, of_pages[0])

    def _tell_of(self, backups: list[Backup]) -> None:
        if backups:
            tell(self.title, "\n".join(map(str, backups)))

    def _write_one(self, document: Any, listed: PartList) -> bool:
        (part,), types = listed.parts, _file_types()
        endings = {title: kind.ending for title, kind in types.items()}
        path, chosen = ask_to_save(self.title, document, endings, file_name(part.name))
        if path is None:
            return False
        # An ending that the user has typed wins over the filter.
        usual = types.get(chosen, next(iter(types.values())))
        kind = next((kind for kind in (usual, *types.values()) if kind.ending == path.suffix.lower()), usual)
        kind.write(part, path)
        record(kind.in_macro(part, path))
        show_status(f"Wrote {path}")
        return True

    def _write_several(self, document: Any, listed: PartList) -> bool:
        """A file for each part, and `parts.csv` with the quantities."""
        types = _file_types()
        folder, chosen = ask_for_folder(f"{self.title} {counted(len(listed.parts), 'part')}", document, list(types))
        if folder is None:
            return False
        kind, names = types[chosen], Names()
        names.claim("parts.csv".removesuffix(kind.ending))  # or a part called "parts" could take the list's place
        files = [names.claim(file_name(part.name)) + kind.ending for part in listed.parts]
        entries: list[Entry] = []
        with OutputFolder(folder) as output:
            for part, file in zip(listed.parts, files, strict=True):
                kind.write(part, output.staging / file)
                dxf = file if kind.ending == ".dxf" else None
                entries.append(unfolded_entry(part.name, flatten(part.sheet), part.quantity, dxf))
            entries += [refused_entry(name, error.notice, quantity) for name, quantity, error in listed.refused]
            write_parts_list([Report(document.Label, 0.0, 0.0, entries)], output.staging / "parts.csv")
            changes = output.publish()
        record(*(kind.in_macro(part, folder / file) for part, file in zip(listed.parts, files, strict=True)))
        show_status(f"Wrote {counted(len(files), 'part')} and parts.csv to {folder}")
        self._tell_of(changes.backups)
        return True
