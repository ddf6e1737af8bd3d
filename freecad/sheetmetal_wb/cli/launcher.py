"""The installed `sheetmetal` command. Any Python may run it: it finds FreeCAD and runs the command line there."""

from __future__ import annotations

import glob
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .main import parser

BEGIN = "--- sheetmetal ---"
"""FreeCAD prints a banner. What follows this line is ours."""

_PLACES = (
    "/Applications/FreeCAD*.app/Contents/Resources/bin/[Ff]ree[Cc][Aa][Dd][Cc]md",
    "$ProgramFiles/FreeCAD*/bin/[Ff]ree[Cc][Aa][Dd][Cc]md.exe",
    "$LOCALAPPDATA/Programs/FreeCAD*/bin/[Ff]ree[Cc][Aa][Dd][Cc]md.exe",
)


def _candidates() -> Iterator[str | None]:
    if named := os.environ.get("FREECADCMD"):
        yield shutil.which(named)
        return
    yield from map(shutil.which, ("freecadcmd", "FreeCADCmd", "freecad.cmd"))
    for pattern in _PLACES:
        yield from sorted(glob.glob(os.path.expandvars(pattern)), reverse=True)


def main() -> int:
    parser().parse_args()  # help and bad usage need no FreeCAD
    program = next(filter(None, _candidates()), None)
    if program is None:
        print(
            "sheetmetal: FreeCAD was not found. Install 0.20.2 or newer, and set the environment variable FREECADCMD "
            "to its freecadcmd program, or to its AppImage.",
            file=sys.stderr,
        )
        return 2
    command = [program, "freecadcmd"] if program.lower().endswith(".appimage") else [program]
    # The arguments travel in the environment, where FreeCAD cannot take them for its own.
    call = {"arguments": sys.argv[1:], "root": str(Path(__file__).resolve().parents[3]), "begin": BEGIN}
    with tempfile.TemporaryDirectory() as profile:
        # A scratch profile keeps the user's add-ons and settings out of the run.
        scratch = dict.fromkeys(("FREECAD_USER_HOME", "FREECAD_USER_DATA", "FREECAD_USER_TEMP"), profile)
        environment = {**os.environ, **scratch, "SHEETMETAL_CALL": json.dumps(call)}
        entry = shutil.copy(Path(__file__).with_name("entry.py"), Path(profile, "sheetmetal_entry.py"))
        return _relayed(
            subprocess.Popen([*command, entry], env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
        )


def _relayed(process: subprocess.Popen[bytes]) -> int:
    while True:
        try:
            output = process.communicate()[0].decode(errors="replace")
            break
        except KeyboardInterrupt:  # FreeCAD has had it too, and may still have files to write
            continue
    _, begun, ours = output.partition(BEGIN)
    if not begun:
        print(f"sheetmetal: FreeCAD did not start the command. Check FREECADCMD.\n{output}", file=sys.stderr)
        return 2
    sys.stdout.buffer.write(ours.lstrip("\r\n").encode(sys.stdout.encoding or "utf-8", "replace"))
    return process.returncode
