"""Bringing a project's files into line with its plans before any job starts, without losing a run."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from metarepro.core.errors import InputError
from metarepro.publish.manifest import Manifest
from metarepro.publish.outputs import MANIFEST
from metarepro.runs.first_release import upgraded
from metarepro.runs.result_files import read_metadata, read_runs, restated, traced, write_traced
from metarepro.runs.results import RESULTS, result_files
from metarepro.runs.store import STORE, Store, take_in
from metarepro.runs.wanted import ASSUMPTIONS
from metarepro.workflow.plan import STAMPS, ExperimentJob, StudyPlan

SUPERSEDED = RESULTS / "superseded"


def _kept(root: Path, path: Path) -> bool:
    try:
        return take_in(root / STORE, path)
    except InputError:  # damaged, or of a newer format
        return False


def clear_results(root: Path, plan: StudyPlan) -> list[str]:
    """Take away the result files that the study no longer has. Returns what to tell the user."""
    place, notes = Path(plan.settings.scale, plan.name), []
    planned = {root / job.outputs[0] for job in plan.experiments}
    for path in sorted(set(result_files(root / RESULTS / place)) - planned):
        name = path.relative_to(root / RESULTS)
        (root / STAMPS / name.with_suffix(".json")).unlink(missing_ok=True)
        if _kept(root, path):
            path.unlink()
        else:
            target = SUPERSEDED / name.with_stem(f"{name.stem}-{time.time_ns()}")
            (root / target).parent.mkdir(parents=True, exist_ok=True)
            path.rename(root / target)
            notes.append(f"The study no longer has {RESULTS / name}, which is now {target}.")
        with suppress(OSError):
            path.parent.rmdir()
    return notes


def clear_figures(root: Path, plan: StudyPlan) -> None:
    """Delete the tables and figures that the study no longer has, which would never be brought up to date."""
    earlier = {plan.folder / name for name in Manifest(root / plan.folder / MANIFEST).read()["declared"]}
    for path in earlier - set(plan.publication.outputs):
        (root / path).unlink(missing_ok=True)


def restate_energy(root: Path, job: ExperimentJob) -> None:
    """Give a result that is otherwise up to date the present energy assumptions."""
    path, settings = root / job.outputs[0], job.wanted.settings
    if any(read_metadata(path)["settings"][key] != settings[key] for key in ASSUMPTIONS):
        table, metadata = read_runs(path)
        metadata = upgraded(metadata) | {"settings": settings}
        write_traced(path, restated(traced(table, metadata), settings), **metadata)


def fill_store(root: Path, jobs: Sequence[ExperimentJob]) -> None:
    """Give the store what result files have for these jobs, and all that their old files hold.

    It lacks those runs if the files were copied here or come from the first release, or if it was deleted.
    """
    folders, replaced = {job.wanted.folder for job in jobs}, {root / job.outputs[0] for job in jobs}
    for study in (root / RESULTS).glob("*/*/") if jobs else ():
        for path in result_files(study):
            with suppress(InputError):
                if path in replaced or upgraded(read_metadata(path)).get("store") in folders:
                    take_in(root / STORE, path)


def share_missing(root: Path, job: ExperimentJob) -> float:
    """The share of a job's runs that the store lacks."""
    keys = job.wanted.keys()
    store = Store(root / STORE, job.wanted.folder, job.wanted.series.values(), keys_only=True)
    store.refresh()
    return sum(key not in store.rows for key in keys) / len(keys)
