"""`archived: true`: an experiment's rivals' runs, from the archive of the experiment that it extends."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa

from metarepro.core.errors import InputError, listed
from metarepro.core.search import Protocol
from metarepro.runs.archive import Archive, archive_file
from metarepro.runs.keys import Code
from metarepro.runs.result_files import TRACE, describe, restated
from metarepro.runs.wanted import Wanted, job_settings, members
from metarepro.study.settings import EnergySettings
from metarepro.study.study import Study

SOURCE = ["archived", "archived_in"]


def with_source(table: pa.Table, study: str = "") -> pa.Table:
    """Runs with the columns that say whether they come from an archive, and from which `study`'s."""
    for name, value in zip(SOURCE, (bool(study), study), strict=True):
        table = table.append_column(name, pa.repeat(value, len(table)))
    return table


@dataclass(frozen=True)
class ArchivedRival:
    """One algorithm of an `experiment`, all of whose runs the `archive` has in its experiment `parent`."""

    experiment: str
    archive: Archive
    parent: str
    wanted: Wanted
    dates: set[str]
    states: set[str]  # of the code since then: same, changed or unknown

    @property
    def label(self) -> str:
        return self.wanted.members[0].label

    @property
    def source(self) -> str:
        return f"{self.archive.study}/{self.parent}"

    def as_file(self) -> tuple[str, tuple[pa.Table, dict[str, Any]]]:
        """A name, runs and metadata like a result file's. The metadata's `archived_from` is its source."""
        table = restated(self.archive.runs_for(self.parent, self.wanted), self.wanted.settings)
        about = {"scale": "paper", "settings": self.wanted.settings, "archived_from": self.source}
        metadata = describe(table, fingerprint="", **about)
        runs = with_source(table.drop_columns(TRACE), self.archive.study)
        return f"{self.experiment}/{self.label} (archived)", (runs, metadata)


def archived_rivals(root: Path, study: Study, energy: EnergySettings, code: Code) -> list[ArchivedRival]:
    """Of all the study's experiments. An archive that lacks any of the very runs wanted is refused."""
    archives, rivals = dict[str, Archive](), []
    for name, experiment in study.experiments.items():
        entries = [entry for entry in experiment.algorithms if entry.label in experiment.from_archive]
        apart = experiment.model_copy(update={"algorithms": entries, "interleave": False, "shards": 1})
        for (entry,), settings in job_settings(apart, study.seed, energy):
            source, wanted = experiment.from_archive[entry.label], Wanted(settings, code)
            other, _, parent = source.partition("/")
            if other not in archives and (root / archive_file(other)).is_file():
                archives[other] = Archive(root, other)
            if obstacle := _obstacle(archives.get(other), source, wanted):
                raise InputError(
                    f"The experiment {name} cannot take its rivals' runs from the archive of {source}. "
                    f"{obstacle} Or leave out `archived: true`, to compute the rivals too."
                )
            standing = _standing(archives[other], parent, wanted, code)
            rivals.append(ArchivedRival(name, archives[other], parent, wanted, *standing))
    return rivals


def _rules(settings: Mapping[str, Any]) -> dict[str, str]:
    """What must be equal for two runs to be the same, each as a study file would have it."""
    rules = vars(Protocol.of(settings)) | {key: float(settings[key]) for key in ("penalty", "tolerance")}
    words = {key: f"`{key}: {str(value).lower()}`" for key, value in rules.items() if value is not None}
    budget = words.pop("iterations", "") + words.pop("max_evaluations", "")
    return words | {"budget": budget, "seed": f"`seed: {settings['seed']}` (a key of the study)"}


def _obstacle(archive: Archive | None, source: str, wanted: Wanted) -> str:
    """Why the archive cannot give all these runs of one rival, and the fix; nothing if it can."""
    study, _, parent = source.partition("/")
    renew = f"Run the study {study}, and then: metarepro archive {study}."
    if not archive:
        return f"There is no {archive_file(study)}. {renew}"
    if not (jobs := archive.jobs(parent)):
        return f"{archive.path} has no such experiment. {renew}"
    ours, theirs = _rules(wanted.settings), _rules(jobs[0])
    if differing := [key for key in ours if ours[key] != theirs[key]]:
        here, there = (" and ".join(rules[key] for key in differing) for rules in (ours, theirs))
        return f"The protocol differs: the archive has {there}, but yours has {here}. Use the archive's."
    (member,) = wanted.members
    if not (labels := archive.labels(parent, wanted)):
        return f"It has no runs of {member.label} with its present parameters. List the `rivals` without it."

    counts, runs = archive.cases(parent, labels[member.label]), wanted.settings["runs"]
    known = {name for name, _ in counts}
    if lacking := [name for name, _ in wanted.cases if name not in known]:
        fix = (
            "Use recordings=simulated"
            if lacking[0].startswith("faults/cwru")
            else "Choose among its problems"
        )
        return f"It has no runs of {member.label} on {listed(lacking, 6)}. {fix}."
    if missing := [case for case in wanted.cases if case not in counts]:
        dims = sorted(dim for name, dim in counts if name == missing[0][0])
        return f"It has no runs at dimension {listed(dim for _, dim in missing)}. Choose `dims` among {dims}."
    given = archive.counts(parent, wanted)
    for count in (counts[case] for case in wanted.cases if given.get(case) != runs):
        why = ", and keeps only the quartiles of all their curves" * (count > runs)
        return (
            f"It has {count} runs of each problem{why}, but the experiment has {runs}. Use `runs: {count}`."
        )
    return ""


def _standing(archive: Archive, parent: str, wanted: Wanted, code: Code) -> tuple[set[str], set[str]]:
    dates, states = archive.standing(parent, wanted)
    (label,) = archive.labels(parent, wanted).values()
    # The keys of interleaved runs are those of their whole job, so only that job can vouch for them.
    teams = [
        job
        for job in archive.jobs(parent)
        if job["interleaved_with"] and label in (each.label for each in members(job))
    ]
    try:
        found = [archive.standing(parent, Wanted(job, code))[1] for job in teams]
    except InputError:  # the file of another of its algorithms is gone
        return dates, {"unknown"}
    return dates, set().union(*found) if teams else states
