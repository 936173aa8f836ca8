"""PlatEMO's files, one for each run: ALGORITHM_PROBLEM_M3_D12_1.mat, with the metrics that it saved."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError
from metarepro.formats.results.matlab_variables import load
from metarepro.formats.results.metrics import choose
from metarepro.formats.results.part import Part, Request

_NAME = re.compile(r"([^_]+)_(.+)_(M\d+)_D(\d+)_(\d+)\.mat")


def is_platemo(path: Path) -> bool:
    return bool(_NAME.fullmatch(path.name))


def read_platemo(path: Path, request: Request) -> Part:
    metrics = load(path, ["metric"]).get("metric")
    metrics = metrics if isinstance(metrics, dict) else {}
    names = [name for name in metrics if name != "runtime" or request.value == name]
    if not names or (request.value and request.value.casefold() not in map(str.casefold, names)):
        raise InputError(
            f"{path} holds no {request.value or 'metric but the runtime'}. PlatEMO saves a metric once its "
            "experiment module has shown it, or if it is named in 'metName'."
        )
    name = choose(path, names, request.value, notes := list[str]())
    algorithm, problem, objectives, dim, run = _NAME.findall(path.name)[0]
    if f"{algorithm}_{problem}".startswith(f"{(folder := path.resolve().parent.name)}_"):  # it may have a _
        algorithm, problem = folder, f"{algorithm}_{problem}".removeprefix(f"{folder}_")
    last = np.ravel(metrics[name]).astype(float)[-1:]  # there is one for each saved population
    labels = {"algorithm": algorithm, "problem": f"{problem} {objectives}", "dim": dim, "run": run}
    return Part(pd.DataFrame(labels | {"best": last}), str(path), "PlatEMO's files", notes, name)
