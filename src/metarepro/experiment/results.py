"""Stored results as one data frame."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import pandas as pd

from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.experiment.store import read_runs

RESULTS, ARCHIVE = Path("data/results"), Path("data/archive")
COSTS = ["cpu_seconds", "wall_seconds", "energy_kwh", "co2_kg"]  # the archive keeps seven digits of these


def archive_file(study: str) -> Path:
    return ARCHIVE / f"{study}.parquet"


def archived_studies(root: Path) -> list[str]:
    return sorted(path.stem for path in (root / ARCHIVE).glob("[!.]*.parquet"))


def command_for(study: str, scale: str) -> str:
    """The command that makes a study's results."""
    return f"snakemake --cores all --config studies={study} scale={scale}"


def read_files(paths: Iterable[Path]) -> pd.DataFrame:
    """The runs in these files, with an `experiment` column; each file's metadata is in `attrs["files"]`."""
    frames, files = [], {}
    for path in paths:
        table, files[f"{path.parent.name}/{path.name}"] = read_runs(path)
        frames.append(table.to_pandas().assign(experiment=path.parent.name))
    runs = pd.concat(frames, ignore_index=True)
    runs.insert(0, "experiment", runs.pop("experiment"))
    runs.attrs = {"files": files}
    return runs


def load_archive(study: str, *, root: str | PathLike[str] | None = None) -> pd.DataFrame:
    """A study's archived runs, as `load_results` gives its own, but most have no `x` and no `curve`."""
    path = (project_root() if root is None else Path(root)) / archive_file(study)
    if not path.is_file():
        raise InputError(f"There is no {path}. Run the study, and then: metarepro archive {study}")
    table, metadata = read_runs(path)
    runs = table.to_pandas().astype(dict.fromkeys(COSTS, "float64"))
    runs.attrs = {"files": metadata["files"]}
    return runs


def load_results(
    study: str, scale: str = "paper", *, root: str | PathLike[str] | None = None
) -> pd.DataFrame:
    """Every stored run of a study, a row for each, whether or not the code has changed since.

    `root` is the project's folder; by default it is found from the working one.
    """
    folder = (project_root() if root is None else Path(root)) / RESULTS / scale / study
    if not (paths := sorted(folder.glob("*/[!.]*.parquet"))):
        raise InputError(f"There are no results in {folder}. Make them with: {command_for(study, scale)}")
    runs = read_files(sorted(paths, key=lambda path: path.stat().st_mtime))
    # After a change of `shards` or `interleave`, an older file may hold the same runs.
    keys = ["experiment", "algorithm", "problem", "dim", "run"]
    return runs.drop_duplicates(keys, keep="last").sort_values(keys[:2], kind="stable", ignore_index=True)
