"""Run a file as Python would, inside FreeCAD. Started by `scripts/freecad`.

FreeCAD imports the file it is given, runs it again after an exception and then exits 0.
So this one never returns: it ends the process itself, with the script's status.
"""

import atexit
import ctypes
import os
import site
import sys
import traceback
from pathlib import Path

import FreeCAD

STDOUT_COPY, STDERR_COPY = 7, 8


def take_streams_back() -> None:
    ctypes.CDLL(None).fflush(None)
    for copy, stream in ((STDOUT_COPY, 1), (STDERR_COPY, 2)):
        os.dup2(copy, stream)
        os.close(copy)
    sys.stdout, sys.stderr = (
        os.fdopen(stream, "w", 1, "utf-8", "backslashreplace", closefd=False) for stream in (1, 2)
    )


def run() -> int:
    count = int(os.environ.pop("SHEETMETAL_ARGC"))
    sys.argv = [os.environ.pop(f"SHEETMETAL_ARG{index}") for index in range(count)]
    sys.path.insert(0, os.path.dirname(os.path.abspath(sys.argv[0])))
    # FreeCAD's own commands look for `App` and `Gui` in this module, so it cannot be replaced.
    namespace = vars(sys.modules["__main__"])
    namespace["__file__"] = os.path.abspath(sys.argv[0])
    try:
        exec(compile(Path(sys.argv[0]).read_bytes(), namespace["__file__"], "exec"), namespace)
    except SystemExit as stop:
        if stop.code is None or isinstance(stop.code, int):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
        return 1
    except BaseException:  # noqa: BLE001
        traceback.print_exc()
        return 1
    return 0


def main() -> None:
    take_streams_back()
    sys.path.insert(0, os.environ["SHEETMETAL_PACKAGES"])
    site.addsitedir(os.environ["SHEETMETAL_PACKAGES"])
    status = run()
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    ctypes.CDLL(None).fflush(None)
    os._exit(status)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, main)
else:
    main()
