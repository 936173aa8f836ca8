"""The archive: one file for each study, with just enough of a paper-scale run for its tables and figures."""

import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from metarepro.core.dependencies import unchanged
from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.core.search import Protocol
from metarepro.runs.curves import curve_quartiles
from metarepro.runs.first_release import upgraded
from metarepro.runs.result_files import (
    FORMAT_VERSION,
    TRACE,
    WHICH,
    read_runs,
    traced,
    with_column,
    write_table,
)
from metarepro.runs.results import without_keys
from metarepro.runs.wanted import Case, Member, Wanted, members
from metarepro.study.audit import BUDGET, SHARES
from metarepro.study.study import Study

ARCHIVE = Path("data/archive")
COSTS = ["cpu_seconds", "wall_seconds", "energy_kwh", "co2_kg"]  # the archive keeps seven digits of these
_CELL = ["experiment", "algorithm", "problem", "dim"]
# Slow to write, but a quarter smaller than a job's file. Any Parquet reader opens it.
_PACKING = {"compression_level": 19, "use_dictionary": False}


def archive_file(study: str) -> Path:
    return ARCHIVE / f"{study}.parquet"


def archived_studies(root: Path) -> list[str]:
    return sorted(path.stem for path in (root / ARCHIVE).glob("[!.]*.parquet"))


def _read(root: Path, study: str) -> tuple[pa.Table, dict[str, Any]]:
    if not (path := root / archive_file(study)).is_file():
        raise InputError(f"There is no {path}. Run the study, and then: metarepro archive {study}")
    table, metadata = read_runs(path)
    for name in COSTS:
        table = with_column(table, name, table[name].to_numpy().astype(float), pa.float64())
    return table, metadata["files"]


def load_archive(study: str, *, root: str | PathLike[str] | None = None) -> pd.DataFrame:
    """A study's archived runs, as `load_results` gives its own, but most have no `x` and no `curve`."""
    table, files = _read(project_root() if root is None else Path(root), study)
    runs = table.to_pandas()
    runs.attrs = {"files": without_keys(files)}
    return runs


def _rules(settings: Mapping[str, Any]) -> tuple[Protocol, int]:
    return Protocol.of(settings), settings["seed"]


def _lineup(settings: Mapping[str, Any]) -> list[Any]:
    """All that must be equal for two interleaved jobs to be the same one."""
    team = sorted(json.dumps([each.algorithm, each.params], sort_keys=True) for each in members(settings))
    return [team, sorted(settings["problems"]), sorted(settings["dims"]), settings["runs"], settings["shard"]]


class Archive:
    """A study's archive. `table` is traced, and has an `experiment` column."""

    def __init__(self, root: Path, study: str) -> None:
        table, files = _read(root, study)
        self.path, self._jobs = archive_file(study), dict[str, list[dict[str, Any]]]()
        which = table.select(["experiment", *WHICH]).to_pandas()
        self._cells, self._numbers = which.groupby(_CELL).indices, which.run.to_numpy()
        by_label, trace = which.groupby(_CELL[:2]).indices, np.full((2, len(which)), None)
        for name, metadata in files.items():
            experiment, settings = name.partition("/")[0], metadata["settings"]
            self._jobs.setdefault(experiment, []).append(settings)
            rows = np.concatenate(
                [by_label.get((experiment, each.label), np.arange(0)) for each in members(settings)]
            )
            rows = rows[(self._numbers[rows] - settings["shard"][0]) % settings["shard"][1] == 0]
            own = traced(table.select(WHICH).take(rows), upgraded(metadata))
            trace[:, rows] = [np.array(own[column].to_pylist(), object) for column in TRACE]
        for row in np.flatnonzero(pd.isna(trace[0])):
            raise InputError(f"{self.path} has runs of {which.algorithm[row]}, but no job that made them.")
        self._series, self._origins = trace
        self._banded = (
            table["quartiles"].is_valid().to_numpy()
            if "quartiles" in table.column_names
            else np.zeros(len(which), bool)
        )
        for column, values in zip(TRACE, trace, strict=True):
            table = table.append_column(column, pa.array(values, pa.string()))
        self.table = table.replace_schema_metadata()

    def made_by(self, experiment: str, label: str) -> tuple[dict[str, Any], Member]:
        """The settings and the algorithm behind the runs of this label."""
        return next(
            (job, each) for job in self._jobs[experiment] for each in members(job) if each.label == label
        )

    def _labels(self, experiment: str, wanted: Wanted) -> dict[str, str]:
        """The archive's label for each of a job's algorithms; nothing unless it has them all."""
        jobs = self._jobs.get(experiment, [])
        if any(_rules(job) != _rules(wanted.settings) for job in jobs):
            raise InputError(
                f"{self.path} and the present settings differ in {experiment}. Undo your change to its "
                "budget, population, seed or other rule, or leave out results=archived to compute the study."
            )
        if len(wanted.members) > 1:
            jobs = [job for job in jobs if _lineup(job) == _lineup(wanted.settings)]
        unused, labels = {each.label: each for job in jobs for each in members(job)}, {}
        for member in wanted.members:
            alike = [label for label, each in unused.items() if each == member._replace(label=label)]
            if not alike:
                return {}
            labels[member.label] = unused.pop(member.label if member.label in alike else alike[0]).label
        return labels

    def _held(self, experiment: str, wanted: Wanted) -> dict[tuple[str, str, int], np.ndarray]:
        """For each of a job's series that the archive can give or begin, its rows, of every shard."""
        labels, held, runs = self._labels(experiment, wanted), {}, wanted.settings["runs"]
        for (label, *case), key in wanted.series.items() if labels else ():
            if (rows := self._cells.get((experiment, labels[label], *case))) is None:
                continue
            # Quartiles hold only for the very same runs, and further runs need the old ones' code.
            can_change = not self._banded[rows].any() and (len(rows) > runs or self._is_current(rows, key))
            if len(rows) == runs or can_change:
                held[label, *case] = rows[self._numbers[rows] <= runs]
        return held  # type: ignore[return-value]

    def _is_current(self, rows: np.ndarray, key: str) -> bool:
        reads = (json.loads(text)["reads"] for text in set(self._origins[rows]))
        return set(self._series[rows]) == {key} and all(map(unchanged, reads))

    def counts(self, experiment: str, wanted: Wanted) -> dict[Case, int]:
        """On each case, how many of a job's first runs the archive gives."""
        return {(name, dim): len(rows) for (_, name, dim), rows in self._held(experiment, wanted).items()}

    def standing(self, experiment: str, wanted: Wanted) -> tuple[set[str], set[str]]:
        """The dates of the runs that it gives a job, and whether their code is same, changed or unknown."""
        dates, states = set(), set()
        for series, rows in self._held(experiment, wanted).items():
            dates |= {json.loads(text)["provenance"]["created"] for text in set(self._origins[rows])}
            current = self._is_current(rows, wanted.series[series])
            states.add("same" if current else "changed" if self._series[rows].all() else "unknown")
        return dates, states

    def runs_for(self, experiment: str, wanted: Wanted) -> pa.Table:
        """Those of a job's runs that it gives, traced, and under their present labels."""
        first, stride = wanted.settings["shard"]
        labels = {
            row: label
            for (label, *_), rows in self._held(experiment, wanted).items()
            for row in rows[(self._numbers[rows] - first) % stride == 0].tolist()
        }
        table = self.table.take(np.array(sorted(labels), int)).drop_columns("experiment")
        return with_column(table, "algorithm", [labels[row] for row in sorted(labels)], pa.string())


def _few_points(run: Any) -> tuple[np.ndarray, np.ndarray]:
    """The part of a curve that the audit reads."""
    calls = [max(1, round(share * run.evaluations)) for share in SHARES]
    kept = np.unique(np.searchsorted(run.curve_evaluations, calls, "right") - 1)
    return run.curve[kept], run.curve_evaluations[kept]


def _thinned(runs: pd.DataFrame, study: Study) -> pd.DataFrame:
    """One algorithm's runs of one problem. The first keeps the `quartiles` of the dropped curves."""
    name, plotted = runs.experiment.iloc[0], study.archived_curves
    if plotted is None or study.experiments[name].record or runs.curve.isna().all():
        return runs
    thin, others = runs.assign(curve=None, curve_evaluations=None), [None] * (len(runs) - 1)
    if name == BUDGET:
        thin["curve"], thin["curve_evaluations"] = zip(*map(_few_points, runs.itertuples()), strict=True)
    elif name in plotted:
        band = curve_quartiles(runs)
        thin["quartiles"] = [band.to_numpy().T.ravel(), *others]
        thin["curve_evaluations"] = [band.index.to_numpy(), *others]
    if not runs.problem.iloc[0].startswith(("engineering/", "faults/")):  # tables show those points
        thin["x"] = None
    return thin


def save_archive(path: Path, study: Study, runs: pd.DataFrame, files: Mapping[str, Any]) -> None:
    """`runs` are as `load_results` gives them, and `files` has the metadata of each job."""
    runs.attrs = {}
    thin = pd.concat(_thinned(cell, study) for _, cell in runs.groupby(_CELL, sort=False)).sort_index()
    table = pa.Table.from_pandas(thin.astype(dict.fromkeys(COSTS, "float32")), preserve_index=False)
    write_table(path, table, {"format_version": FORMAT_VERSION, "files": files}, _PACKING)
