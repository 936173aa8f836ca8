"""Copies of tables and figures under the digests of their inputs, as Snakemake deletes a job's outputs."""

import os
import warnings
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

MOST_BYTES = 300_000_000  # beyond this, the copies that were used longest ago go

Files = dict[str, bytes]


class Kept:
    """A folder with a ZIP file for each key. Any of them may be deleted or damaged at any time."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._room = folder, 0

    def get(self, key: str | None, make: Callable[[], tuple[Files, bool]]) -> Files:
        """The files under this key, or else those of `make`, which also says whether they may be kept.

        They are not if making them gave a warning, so that it is given each time.
        """
        if key is None:
            return make()[0]
        if found := self._read(key):
            return found
        caught: list[warnings.WarningMessage] = []
        try:
            with warnings.catch_warnings(record=True) as caught:
                files, may_be_kept = make()
        finally:
            for each in caught:
                warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
        if may_be_kept and not caught:
            with suppress(OSError):  # the disk may be full or read-only
                self._write(key, files)
        return files

    def _read(self, key: str) -> Files:
        path = self._folder / f"{key}.zip"
        try:
            with zipfile.ZipFile(path) as copy:
                files = {name: copy.read(name) for name in copy.namelist()}
                is_whole = copy.comment == _contents(key, files)
        except Exception:  # zipfile raises many kinds of error at a damaged file
            return {}
        with suppress(OSError):
            os.utime(path)
        return files if is_whole else {}

    def _write(self, key: str, files: Files) -> None:
        """Without `fsync`: the checksums tell what a power cut has left."""
        self._folder.mkdir(parents=True, exist_ok=True)
        partial = self._folder / f".{key}.{os.getpid()}.partial"
        try:
            with zipfile.ZipFile(partial, "w") as copy:
                copy.comment = _contents(key, files)
                for name, content in files.items():
                    copy.writestr(name, content)
            self._room -= partial.stat().st_size
            partial.replace(self._folder / f"{key}.zip")
        finally:
            partial.unlink(missing_ok=True)
        if self._room < 0:
            self._make_room()

    def _make_room(self) -> None:
        copies = [(path.stat(), path) for path in self._folder.glob("*.zip")]
        self._room = MOST_BYTES - sum(about.st_size for about, _ in copies)
        for about, path in sorted(copies, key=lambda each: each[0].st_mtime):
            if self._room < 0:
                path.unlink(missing_ok=True)
                self._room += about.st_size


def _contents(key: str, files: Files) -> bytes:
    return " ".join([key, *files]).encode()
