"""Whether the compiled separator can be used, and getting it compiled. This module does not load numba.

Compiling takes some seconds, once for each release, Python and processor. A worker does it while the search goes on
with numpy. numba's own variable `NUMBA_DISABLE_JIT=1` turns it all off.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from ..workers.worker import Worker, borrowed, finished, give_back

MOST_PARTS = 2048
"""That the compiled separator takes at once, with the obstacles."""
MOST_POSES = 1536
"""Likewise."""

_MARK = "processor"  # the file that marks a complete cache, and says for what

_compiler: list[Worker] = []
"""The worker that compiles, which goes on when a search ends. One that has failed stays here, so none tries again."""


@cache
def _numba_file() -> Path | None:
    with suppress(ImportError, ValueError):
        spec = find_spec("numba")
        return Path(spec.origin) if spec and spec.origin else None
    return None


@cache
def cache_folder() -> Path:
    """Named after all the files that the machine code depends on. numba would notice a change in only one of them."""
    source, digest = Path(__file__).resolve().parent, hashlib.sha256()
    for path in filter(None, [Path(__file__), *sorted(source.glob("compiled/*.py")), _numba_file()]):
        digest.update(f"{path.resolve()} {path.stat().st_mtime}".encode())
    name = f"numba-{sys.implementation.cache_tag}-{digest.hexdigest()[:16]}"
    if os.access(source, os.W_OK):
        return source / "__pycache__" / name
    own = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(own, "sheetmetal-shop", name)


def is_cached_for(processor: str) -> bool:
    """A mark for another processor is removed, so that no search waits for the compiling."""
    with suppress(OSError):
        if (cache_folder() / _MARK).read_text() == processor:
            return True
        (cache_folder() / _MARK).unlink()
    return False


def mark_cached_for(processor: str) -> None:
    folder = cache_folder()
    if (folder / _MARK).exists():
        return
    for outdated in set(folder.parent.glob(f"numba-{sys.implementation.cache_tag}-*")) - {folder}:
        shutil.rmtree(outdated, ignore_errors=True)
    with suppress(OSError):
        (folder / _MARK).write_text(processor)


def load() -> None:
    """In a worker, or a script."""
    import_module(f"{__package__}.compiled.separator")
    import_module(f"{__package__}.stages")


class Accelerator:
    """Loads the compiled separator into so many workers, in the background."""

    def __init__(self, jobs: int) -> None:
        self._loaders: list[Worker] = []
        if _numba_file() is None or os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
            self.is_coming = False
            return
        self.is_coming = True
        if not _compiler:
            self._loaders = [borrowed() for _ in range(jobs if self._is_cached() else 1)]
        for worker in self._loaders:
            worker.submit(load, ())

    @property
    def is_near(self) -> bool:
        """Whether it has only to be loaded."""
        return self.is_coming and self._is_cached()

    @staticmethod
    def _is_cached() -> bool:
        return (cache_folder() / _MARK).exists()

    def wait(self, is_too_late: Callable[[], bool], even_to_compile: bool) -> None:
        """For the loading to end."""

        def gives_up() -> bool:
            return is_too_late() or not (even_to_compile or self._is_cached())

        for worker in (*self._loaders, *_compiler) if self.is_coming else ():
            finished([worker], gives_up)
        self.close()

    def close(self) -> None:
        """One worker that is not done goes on, and so does the compiling."""
        for worker in self._loaders:
            if not _compiler and not (worker.is_done() and worker.outcome is None):
                _compiler.append(worker)
            else:
                give_back(worker)
        self._loaders = []

    def stop(self) -> None:
        """For Cancel, which leaves nothing at work. What has been compiled so far is kept."""
        self.close()
        if _compiler and not _compiler[0].is_done():
            _compiler.pop().stop()

    def is_ready(self) -> bool:
        """After `wait`."""
        if _compiler and _compiler[0].is_done():
            if _compiler[0].outcome is None:
                give_back(_compiler.pop())
            else:
                self.is_coming = False
        return self.is_coming and not _compiler
