"""The archive: one file for each study, with just enough of a paper-scale run for its tables and figures."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from metarepro.analysis.audit import SHARES
from metarepro.analysis.summary import curve_quartiles
from metarepro.core.errors import InputError
from metarepro.core.files import atomic
from metarepro.experiment.audit import BUDGET
from metarepro.experiment.results import COSTS, archive_file, read_files
from metarepro.experiment.store import read_metadata
from metarepro.workflow.plan import StudyPlan

# Slow to write, but a quarter smaller than a job's file. Any Parquet reader opens it.
_PACKING = {"compression": "zstd", "compression_level": 19, "use_dictionary": False}


def _few_points(run: Any) -> tuple[np.ndarray, np.ndarray]:
    """The part of a curve that the audit reads."""
    calls = [max(1, round(share * run.evaluations)) for share in SHARES]
    kept = np.unique(np.searchsorted(run.curve_evaluations, calls, "right") - 1)
    return run.curve[kept], run.curve_evaluations[kept]


def _thinned(runs: pd.DataFrame, plan: StudyPlan) -> pd.DataFrame:
    """One algorithm's runs of one problem. The first keeps the `quartiles` of the dropped curves."""
    name, plotted = runs.experiment.iloc[0], plan.study.archived_curves
    if plotted is None or plan.study.experiments[name].record:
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


def write_archive(root: Path, plan: StudyPlan) -> Path:
    """Archive a plan's results, which the caller has found up to date."""
    runs = read_files(root / path for path in plan.results)
    files, runs.attrs = runs.attrs["files"], {}
    cells = runs.groupby(["experiment", "algorithm", "problem", "dim"], sort=False)
    thin = pd.concat(_thinned(cell, plan) for _, cell in cells).sort_index()
    table = pa.Table.from_pandas(thin.astype(dict.fromkeys(COSTS, "float32")), preserve_index=False)
    metadata = {"format_version": next(iter(files.values()))["format_version"], "files": files}
    table = table.replace_schema_metadata({"metarepro": json.dumps(metadata)})
    path = root / archive_file(plan.name)
    with atomic(path) as partial:
        pq.write_table(table, partial, write_page_checksum=True, **_PACKING)
    return path


def archived_metadata(root: Path, plan: StudyPlan) -> list[dict[str, Any]]:
    """What the archive says of each of the plan's jobs. It must hold them all, with the same settings."""
    path = archive_file(plan.name)
    if not (root / path).is_file():
        raise InputError(f"There is no {path}. Run the study, and then: metarepro archive {plan.name}")
    files = read_metadata(root / path)["files"]
    jobs = {"/".join(job.outputs[0].parts[-2:]): job for job in plan.experiments}
    for name in sorted(jobs.keys() | files.keys()):
        if (
            name not in jobs
            or files.get(name, {}).get("settings") != jobs[name].parameters["about"]["settings"]
        ):
            raise InputError(
                f"{path} and the present settings differ in {name}. Undo your change to the study or to the "
                "energy settings, or compute the study by leaving out results=archived."
            )
    return [files[name] for name in jobs]


def archive_mark(root: Path, plan: StudyPlan) -> str:
    """What everything made from the archive says."""
    files = archived_metadata(root, plan)
    date = max(each["provenance"]["created"] for each in files)[:10]
    same = all(
        each["fingerprint"] == job.fingerprint for each, job in zip(files, plan.experiments, strict=True)
    )
    return f"Archived run of {date}; the code has {'not ' * same}changed since."
