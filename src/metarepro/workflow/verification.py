"""Checking the archive, by making a random sample of its runs again."""

from collections.abc import Iterator, Sequence
from typing import Any

import llvmlite.binding as llvm
import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

from metarepro.analysis.comparison import DIGITS
from metarepro.analysis.printed import shown
from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.core.search import Outcome, Search
from metarepro.experiment.job import run_seed
from metarepro.experiment.results import ARCHIVE, archive_file, archived_studies, load_archive
from metarepro.experiment.store import library_versions
from metarepro.optimizers import find_optimizer
from metarepro.problems import problem

LEVEL = 0.001  # the chance that a true archive fails by distribution
_CELL = ["study", "experiment", "algorithm", "problem", "dim"]
_PROTOCOL = ("population", "iterations", "max_evaluations", "penalty", "tolerance")


def _same_machine(provenance: dict[str, Any]) -> bool:
    same_libraries = library_versions().items() <= provenance["libraries"].items()
    return provenance["cpu"] == llvm.get_host_cpu_name() and same_libraries


def _job(files: dict[str, Any], run: Any) -> tuple[dict[str, Any], str, dict[str, Any]]:
    """The metadata of the job that made a run, and its algorithm and parameters."""
    for name, about in files.items():
        job = about["settings"]
        made_it = name.startswith(f"{run.experiment}/") and (run.run - job["shard"][0]) % job["shard"][1] == 0
        for method, label, params in [
            (job["algorithm"], job["label"], job["params"]),
            *job["interleaved_with"],
        ]:
            if made_it and label == run.algorithm:
                return about, method, params
    raise InputError(f"{archive_file(run.study)} has runs of {run.algorithm}, but no job that made them.")


def _again(files: dict[str, Any], run: Any) -> Outcome:
    about, method, params = _job(files, run)
    protocol = {key: about["settings"][key] for key in _PROTOCOL}
    search = Search(find_optimizer(method), problem(run.problem, run.dim), params=params, **protocol)
    seed = run_seed(about["settings"]["seed"], method, run.problem, run.dim, run.run)
    return search.for_run(run.run).run(seed)


def _draw(runs: pd.DataFrame, sample: int, seed: int | None) -> pd.DataFrame:
    """The studies take turns, so that a small one is checked as often as a large one."""
    shuffled = runs.sample(frac=1, random_state=seed)
    return shuffled.loc[shuffled.groupby("study").cumcount().nsmallest(sample).index]


def verify(studies: Sequence[str], sample: int, seed: int | None) -> Iterator[tuple[str, bool]]:
    """For each run of the sample, what was found and whether it agrees. No `studies` means all."""
    root, frames, files = project_root(), [], {}
    for name in dict.fromkeys(studies) or archived_studies(root):
        runs = load_archive(name, root=root)
        files[name] = runs.attrs.pop("files")
        frames.append(runs.assign(study=name)[[*_CELL, "run", "best", "evaluations"]])
    if not frames or sample < 1:
        raise InputError(
            f"There is nothing to verify: that needs a file in {ARCHIVE}, and a sample of 1 or more."
        )

    runs = pd.concat(frames, ignore_index=True)
    cells, chosen = runs.groupby(_CELL), _draw(runs, sample, seed)
    for run in chosen.itertuples():
        own, place = (
            files[run.study],
            f"{run.study}/{run.experiment}: {run.algorithm} on {run.problem}, D = {run.dim}",
        )
        if _same_machine(_job(own, run)[0]["provenance"]):
            now = _again(own, run)
            agrees = np.array_equal([now.value, now.evaluations], [run.best, run.evaluations], equal_nan=True)
            yield f"{place}, run {run.run}: archived {run.best!r}, now {now.value!r}", agrees
        else:
            cell = cells.get_group(tuple(getattr(run, key) for key in _CELL))
            values = cell.best, [_again(own, each).value for each in cell.itertuples()]
            p_value = mannwhitneyu(*([shown(value, DIGITS) for value in each] for each in values)).pvalue
            words = f"{place}: another machine's {len(cell)} runs, by rank-sum test: p = {p_value:.2g}"
            yield words, not p_value < LEVEL / len(chosen)
