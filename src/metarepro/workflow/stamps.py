"""Telling Snakemake which jobs are out of date.

A job's only input is its stamp, a small JSON file. Before each run the stamp is made newer than the job's
outputs if they say that they were made from something else, and older if not. So what reruns depends on the
outputs themselves, not on file dates or on Snakemake's own records.
"""

import json
import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from metarepro.core.dependencies import file_digest
from metarepro.core.files import write_text
from metarepro.core.sources import digest
from metarepro.publish.manifest import Manifest
from metarepro.publish.outputs import MANIFEST
from metarepro.runs.result_files import DamagedResult, read_metadata
from metarepro.runs.results import is_current
from metarepro.workflow.plan import Job, StudyPlan

_MARGIN = 2  # seconds; some file systems keep no finer dates


def study_source(root: Path, plan: StudyPlan) -> str:
    """A digest of what a study's tables and figures show."""
    results = [file_digest(root / path) for path in plan.results]
    return digest(
        [plan.study.model_dump(), plan.settings.energy.model_dump(), plan.mark, plan.marks, results]
    )


def report_source(root: Path, plans: Sequence[StudyPlan]) -> str:
    return digest([file_digest(root / plan.folder / MANIFEST) for plan in plans])


def result_is_current(job: Job) -> bool:
    (result,) = job.outputs
    try:
        return result.exists() and is_current(read_metadata(result), job.fingerprint)
    except DamagedResult:
        print(f"{result} is damaged, and will be made again.", file=sys.stderr)
        return False


def manifest_of(job: Job) -> Path | None:
    return next((path for path in job.outputs if path.name == MANIFEST), None)


def presentation_is_current(job: Job, source: str) -> bool:
    """Whether this very job made the outputs, from that source, and nothing has been saved over them."""
    found = Manifest(path).read() if (path := manifest_of(job)) else {}
    return found.get("job") == job.fingerprint and found["source"] == source


def stamp(job: Job, current: bool, place: Path = Path(), timeout: float | None = None) -> None:
    """Write and date the job's stamp, under `place`."""
    path, dates = place / job.stamp, [each.stat().st_mtime for each in job.outputs if each.exists()]
    # Snakemake ignores a newer input whose content it has seen, so a stale job changes the content too.
    write_stamp(job, None if current else time.time(), place, timeout)
    written = path.stat().st_mtime
    if current and dates and written > min(dates) - _MARGIN:
        os.utime(path, (min(dates) - _MARGIN,) * 2)
    elif not current and dates and written <= min(dates):  # the outputs are dated in the future
        if place == Path():
            for output in filter(Path.exists, job.outputs):
                os.utime(output, (written - _MARGIN,) * 2)
        else:
            os.utime(path, (min(dates) + _MARGIN,) * 2)


def stamp_experiment(job: Job) -> bool:
    """Returns whether the job has to run."""
    stamp(job, current := result_is_current(job))
    return not current


def write_stamp(
    job: Job, replaces: float | None = None, place: Path = Path(), timeout: float | None = None
) -> None:
    """Write the stamp, unless it already says the same."""
    manifest, path = manifest_of(job), place / job.stamp
    content = {
        "notebook": job.notebook.as_posix(),
        "fingerprint": job.fingerprint,
        "parameters": job.parameters,
        "manifest": manifest and manifest.as_posix(),
        "own_files": job.own_files,
    }
    text = json.dumps(content | {"timeout": timeout, "replaces": replaces}, indent=1)
    if not path.exists() or path.read_text(errors="replace") != text:
        write_text(path, text)
