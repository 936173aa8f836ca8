"""One experiment's runs in an archive, indexed by algorithm and case."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from metarepro.core.dependencies import unchanged
from metarepro.core.errors import InputError
from metarepro.runs.first_release import upgraded
from metarepro.runs.result_files import WHICH, origins, with_column
from metarepro.runs.wanted import Wanted, members

Held = dict[
    tuple[str, str, int], np.ndarray
]  # by label, problem and dimension: rows, in the order of their runs


class ArchivedRuns:
    """`table` is traced, and `cells` has its rows under the archive's own labels."""

    def __init__(self, table: pa.Table, files: Sequence[Mapping[str, Any]], path: Path) -> None:
        """`files` is the metadata of the jobs that made the runs, and `path` the archive, for messages."""
        frame = table.select(WHICH).to_pandas()
        self._numbers, by_label = frame.run.to_numpy(), frame.groupby("algorithm").indices
        self.cells: Held = {
            (label, name, int(dim)): rows[self._numbers[rows].argsort()]
            for (label, name, dim), rows in frame.groupby(WHICH[:3], sort=False).indices.items()
        }
        self._runs, self._origins = table, list[dict[str, Any]]()
        # For each row: its series' key, and its place in `_origins`.
        self._series, self._codes = np.full(len(frame), "", object), np.full(len(frame), -1)
        for metadata in files:
            self._trace(upgraded(metadata), by_label)
        for row in np.flatnonzero(self._codes < 0):
            raise InputError(f"{path} has runs of {frame.algorithm[row]}, but no job that made them.")
        self._dates = np.array([each["provenance"]["created"] for each in self._origins], object)[self._codes]
        self._reads = [each["reads"] for each in self._origins]
        self._banded = (
            table["quartiles"].is_valid().to_numpy()
            if "quartiles" in table.column_names
            else np.zeros(len(frame), bool)
        )

    def _trace(self, metadata: Mapping[str, Any], by_label: Mapping[str, np.ndarray]) -> None:
        """As `result_files.traced`, for one job's runs, but series by series."""
        (first, stride), known = metadata["settings"]["shard"], len(self._origins)
        labels = [each.label for each in members(metadata["settings"])]
        self._origins += origins(metadata)

        def of_shard(rows: np.ndarray) -> np.ndarray:
            return rows if stride == 1 else rows[(self._numbers[rows] - first) % stride == 0]

        rows = of_shard(np.concatenate([by_label.get(label, np.arange(0)) for label in labels]))
        self._series[rows], self._codes[rows] = "", known
        for label, name, dim, key, spans in metadata.get("series", ()):
            if label in labels and (label, name, dim) in self.cells:
                self._series[rows := of_shard(self.cells[label, name, dim])] = key
                for start, place in spans:
                    self._codes[rows[self._numbers[rows] >= start]] = known + place

    @cached_property
    def table(self) -> pa.Table:
        """Made only when runs are taken, which a plan never does."""
        texts = pa.array(map(json.dumps, self._origins), pa.string())
        keyed = self._runs.append_column("series", pa.array(self._series, pa.string()))
        return keyed.append_column("origin", texts.take(self._codes))

    def _are_current(self, rows: np.ndarray, keys: Any) -> np.ndarray:
        """For each row: whether it has its key, and what it read is as it was."""
        edited = [code for code in pd.unique(self._codes[rows]) if not unchanged(self._reads[code])]
        return (self._series[rows] == keys) & ~np.isin(self._codes[rows], edited)

    def held(self, wanted: Wanted, labels: Mapping[str, str]) -> Held:
        """The series of a job that these runs give or begin. `labels` has the archive's for the job's."""
        held, runs = {}, wanted.settings["runs"]
        for (label, name, dim), key in wanted.series.items():
            if (rows := self.cells.get((labels[label], name, dim))) is None:
                continue
            # Quartiles hold only for the very same runs, and further runs need the old ones' code.
            if len(rows) == runs or (
                not self._banded[rows].any() and (len(rows) > runs or self._are_current(rows, key).all())
            ):
                held[label, name, dim] = rows[self._numbers[rows] <= runs]
        return held

    def standing(self, held: Held, wanted: Wanted) -> tuple[set[str], set[str]]:
        """These runs' dates, and whether their code is same, changed or unknown."""
        rows = np.concatenate(list(held.values()))
        keys = np.array([wanted.series[series] for series in held], object).repeat(
            list(map(len, held.values()))
        )
        current = self._are_current(rows, keys)
        states = {"changed" if key else "unknown" for key in set(self._series[rows[~current]])}
        return set(self._dates[rows]), states | ({"same"} if current.any() else set())

    def taken(self, held: Held, wanted: Wanted) -> pa.Table:
        """The job's shard of these runs, under its labels, and in the order in which it would make them."""
        first, stride = wanted.settings["shard"]
        rows = np.concatenate([np.arange(0), *held.values()])
        labels = np.array([label for label, *_ in held], object).repeat(list(map(len, held.values())))
        kept = np.flatnonzero((self._numbers[rows] - first) % stride == 0)
        if len(wanted.members) > 1:
            kept = kept[rows[kept].argsort()]
        return with_column(self.table.take(rows[kept]), "algorithm", labels[kept], pa.string())
