"""Every run that the project has computed, by its key.

A folder holds the runs of one optimizer under one protocol. A job appends each run to a journal as it ends,
and at its own end packs them into one Parquet file. No file is shared between writers or changed afterwards,
so jobs need no coordination but `claim`. Of two runs with one key, that in the later file counts.
"""

import json
import sys
import time
import uuid
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

import pyarrow as pa
from filelock import FileLock

from metarepro.core.dependencies import unchanged
from metarepro.core.files import json_text, writing
from metarepro.runs.first_release import upgraded
from metarepro.runs.result_files import (
    FORMAT_VERSION,
    DamagedResult,
    read_runs,
    to_rows,
    to_table,
    traced,
    write_table,
)
from metarepro.runs.run import Row

STORE = Path("data/results/store")
LOCKS = "locks"
Key = tuple[str, int]  # a series and a run's number


def _new_name() -> str:
    return f"{time.time_ns():020d}-{uuid.uuid4().hex[:8]}"


class Store:
    """One folder's traced runs of these `series`. Those of jobs that started before `since` do not count.

    With `keys_only`, the rows hold no more than tells which runs there are.
    """

    def __init__(
        self,
        place: Path,
        folder: str,
        series: Collection[str] = (),
        since: float = 0,
        keys_only: bool = False,
    ) -> None:
        self._columns = ["series", "run", "origin"] if keys_only else None
        self._place, self._folder, self._series, self._since = place, place / folder, set(series), since
        self._journal = self._folder / f"{_new_name()}.journal"
        self._read: dict[Path, int] = {}  # how many bytes of each journal
        self._sources: dict[Key, str] = {}
        self._valid: dict[str, bool] = {}
        self.rows: dict[Key, Row] = {}
        self.seen: set[Key] = set()  # also of the runs that do not count

    def refresh(self) -> None:
        """Read what has been written since the last time."""
        for path in sorted(self._folder.glob("[!.]*")):
            try:
                if path.suffix == ".runs" and path not in self._read:
                    self._read[path] = 0
                    self._take(path, self._packed(path))
                elif path.suffix == ".journal" and path != self._journal:
                    self._take(path, self._new_lines(path))
            except FileNotFoundError:  # a journal has just been packed
                return self.refresh()

    def _packed(self, path: Path) -> list[Row]:
        try:
            table = read_runs(path, self._columns)[0]
        except DamagedResult:
            print(f"{path} is damaged, so its runs are left out.", file=sys.stderr)
            return []
        return to_rows(table.filter(pa.array([key in self._series for key in table["series"].to_pylist()])))

    def _new_lines(self, path: Path) -> list[Row]:
        rows = []
        with path.open("rb") as file:
            file.seek(self._read.setdefault(path, 0))
            for line in file:
                try:
                    rows += [row for row in json.loads(line) if row["series"] in self._series]
                except ValueError:  # being written, or cut short by a kill
                    break
                self._read[path] += len(line)
        return rows

    def _take(self, path: Path, rows: Sequence[Row]) -> None:
        for row in rows:
            self.seen.add(key := (row["series"], row["run"]))
            if self.counts(row["origin"]) and path.name >= self._sources.get(key, ""):
                self.rows[key], self._sources[key] = row, path.name

    def counts(self, text: str) -> bool:
        """Whether the runs of this origin may be used."""
        if text not in self._valid:
            origin = json.loads(text)
            self._valid[text] = origin.get("started", 0) >= self._since and unchanged(origin["reads"])
        return self._valid[text]

    def claim(self, name: str) -> FileLock:
        """A lock under which to compute some runs, so that no other job does so at the same time."""
        return FileLock(self._place / LOCKS / name)

    def append(self, rows: Sequence[Row]) -> None:
        """These runs are kept together or not at all, however the process ends."""
        line = json_text(rows) + "\n"
        with writing(self._journal), self._journal.open("a", encoding="ascii") as file:
            file.write(line)
        for row in rows:
            self.rows[row["series"], row["run"]], self._sources[row["series"], row["run"]] = row, "~"

    def pack(self, rows: Sequence[Row]) -> None:
        """Replace this job's journal by these runs."""
        if rows:
            self.add(to_table(rows))
        with suppress(PermissionError):  # on Windows, while another job reads it; the later file counts
            self._journal.unlink(missing_ok=True)

    def add(self, table: pa.Table) -> None:
        write_table(self._folder / f"{_new_name()}.runs", table, {"format_version": FORMAT_VERSION})


def take_in(place: Path, result: Path) -> bool:
    """Add those of a result file's runs that the store lacks. False if the file does not know their keys."""
    table, metadata = read_runs(result)
    if "store" not in (metadata := upgraded(metadata)):
        return False
    table = traced(table, metadata)
    keys = list(zip(table["series"].to_pylist(), table["run"].to_pylist(), strict=True))
    store = Store(place, metadata["store"], {series for series, _ in keys}, keys_only=True)
    store.refresh()
    lacking = [
        key not in store.rows and store.counts(text)
        for key, text in zip(keys, table["origin"].to_pylist(), strict=True)
    ]
    if any(lacking):
        store.add(table.filter(pa.array(lacking)))
    return True
