"""From settings and study files to jobs, each with a fingerprint of everything that decides its output."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.core.sources import PACKAGE, code_digest, digest
from metarepro.problems import is_own, problem
from metarepro.publish.outputs import MANIFEST, REPORT_FILES, study_files
from metarepro.publish.references import of_docstring
from metarepro.runs.archive import Archive, archive_file
from metarepro.runs.keys import Code, library_versions
from metarepro.runs.results import RESULTS, command_for
from metarepro.runs.rivals import ArchivedRival, archived_rivals
from metarepro.runs.wanted import Wanted, job_settings
from metarepro.study.recordings import with_recordings
from metarepro.study.settings import Settings
from metarepro.study.study import Study, load_study
from metarepro.workflow.costs import START_UP, Cost, ExperimentCosts, measured_rates
from metarepro.workflow.marks import rivals_marks, study_mark
from metarepro.workflow.notebooks import (
    BENCHMARK_PARAMETERS,
    SHIPPED,
    benchmark_notebook,
    cells_digest,
    notebook_digest,
)

BENCHMARK_NOTEBOOK, REPORT_NOTEBOOK = Path("notebooks/benchmark.ipynb"), Path("notebooks/report.ipynb")
STAMPS, FIGURES, PUBLISHED = Path("data/jobs"), Path("figures"), Path("data/published")
MAX_JOBS = 10_000  # in one study

_PLOTTING_LIBRARIES = ("matplotlib", "pandas", "scipy")
_SECONDS_A_FILE = 0.3  # of a table or a figure, roughly
_TEMPLATES = PACKAGE / "publish/templates"
_PUBLISHING = PACKAGE / "notebook.py"  # it imports all that a notebook can reach, under any name


@dataclass(frozen=True)
class Job:
    """One run of a notebook. Paths are from the project's folder."""

    stamp: Path  # tells the runner what to do, and by its age tells Snakemake whether to
    notebook: Path
    parameters: dict[str, Any]
    fingerprint: str
    outputs: list[Path]
    cost: Cost
    # All that it uses of the user's, which decides whose kernel it may take. None if it may do anything.
    own_files: list[str] | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class ExperimentJob(Job):
    wanted: Wanted

    @property
    def experiment(self) -> str:
        return self.stamp.parent.name


@dataclass(frozen=True)
class StudyPlan:
    name: str
    study: Study  # at the chosen scale
    settings: Settings
    folder: Path  # of its tables and figures
    experiments: list[ExperimentJob]  # without the archived rivals
    publication: Job
    # With results=archived: the archive, what its tables say of it, and jobs for the runs that it lacks.
    archive: Archive | None = None
    mark: str = ""
    additions: list[ExperimentJob] = field(default_factory=list)
    # For each experiment with `archived: true`, what its tables and figures say of that.
    marks: dict[str, str] = field(default_factory=dict)
    rivals: list[ArchivedRival] = field(default_factory=list)

    @property
    def jobs(self) -> list[ExperimentJob]:
        """Those that compute runs."""
        return self.additions if self.archive else self.experiments

    @property
    def remedy(self) -> str:
        """What to do if something is missing or out of date."""
        command = command_for(self.name, self.settings.scale) + " results=archived" * bool(self.archive)
        return f"In {project_root()}, run: {command}"

    @property
    def results(self) -> list[Path]:
        """What its tables and figures are made from."""
        archives = [self.archive, *(rival.archive for rival in self.rivals)]
        return [
            *dict.fromkeys(each.path for each in archives if each),
            *(job.outputs[0] for job in self.jobs),
        ]

    @property
    def notes(self) -> list[str]:
        """On how the user's data sets were read."""
        names = [
            entry.name for experiment in self.study.experiments.values() for entry in experiment.problems
        ]
        return [note for name in dict.fromkeys(filter(is_own, names)) for note in problem(name).notes]


def plan_study(root: Path, name: str, settings: Settings, only: Collection[str] = ()) -> StudyPlan:
    """Check a study and plan its jobs. Nothing is written.

    A plan of `only` some experiments serves to gather their runs. Its `publication` has no fingerprint.
    """
    study = with_recordings(load_study(root, name), root, settings.recordings).at(settings.scale)
    if (
        sum(len(experiment.algorithms) * experiment.shards for experiment in study.experiments.values())
        > MAX_JOBS
    ):
        raise InputError(f"The study {name} has over {MAX_JOBS} jobs. Split it into several studies.")
    if study.proposes and not (root / PUBLISHED / f"{name}.csv").is_file():
        raise InputError(
            f"The study {name} has `proposes`, so it needs its paper's numbers in {PUBLISHED}/{name}.csv."
        )
    place, code = Path(settings.scale, name), Code()
    chosen = {title: each for title, each in study.experiments.items() if not only or title in only}
    part = study.model_copy(update={"experiments": chosen})
    rivals = archived_rivals(root, part, settings.energy, code)
    jobs = list(_experiment_jobs(root, place, part, settings, code))
    archive = _own_archive(root, name, study) if settings.results == "archived" else None
    additions = [each for job in jobs if archive and (each := addition(archive, job))]
    mark = ""
    if archive:
        standings = [archive.standing(job.experiment, job.wanted) for job in jobs]
        mark = study_mark(standings, added=sum(len(job.wanted.keys()) for job in additions))
        if not (mark or only or rivals):
            raise InputError(
                f"{archive.path} has none of the study's runs. Compute them by leaving out results=archived."
            )
    publication = _publication_job(root, place, study, settings, None if only else jobs)
    marks = rivals_marks(rivals)
    return StudyPlan(
        name, study, settings, FIGURES / place, jobs, publication, archive, mark, additions, marks, rivals
    )


def _own_archive(root: Path, name: str, study: Study) -> Archive | None:
    """A study that has archived rivals needs no archive of its own."""
    optional = any(experiment.from_archive for experiment in study.experiments.values())
    return None if optional and not (root / archive_file(name)).is_file() else Archive(root, name)


def _file_stem(label: str) -> str:
    """The label itself if it is safe in any shell and file system; else a likeness, made unique."""
    plain = re.sub(r"[^a-z0-9_]+", "_", label.lower())[:60]
    return plain if plain == label else f"{plain}-{digest(label)[:6]}"


def _benchmark_job(stem: Path, notebook: Path, wanted: Wanted, cost: Cost) -> ExperimentJob:
    """`stem` is scale/study/experiment/name."""
    stamp, output = STAMPS / f"{stem}.json", RESULTS / f"{stem}.parquet"
    about = {"fingerprint": wanted.fingerprint, "scale": stem.parts[0], "settings": wanted.settings}
    # A notebook gets no parameter that the first release's lacked: all else travels in `about`.
    parameters = {key: value for key, value in wanted.settings.items() if key in BENCHMARK_PARAMETERS}
    parameters |= {"output": output.as_posix(), "about": about | {"job": {"stamp": stamp.as_posix()}}}
    names = [*(each.algorithm for each in wanted.members), *wanted.settings["problems"]]
    own = None if wanted.settings.get("notebook") else sorted(set(filter(is_own, names)))
    return ExperimentJob(
        stamp, notebook, parameters, wanted.fingerprint, [output], cost, wanted, own_files=own
    )


def _experiment_jobs(
    root: Path, place: Path, study: Study, settings: Settings, code: Code
) -> Iterator[ExperimentJob]:
    rates = measured_rates(root)
    notebook, edited = benchmark_notebook(root, BENCHMARK_NOTEBOOK)
    for name, experiment in study.experiments.items():
        costs = ExperimentCosts(experiment, f"{place.name}/{name}", rates)
        for team, each in job_settings(experiment.to_compute(), study.seed, settings.energy):
            shard, shards = each["shard"]
            stem = ("interleaved" if team[1:] else _file_stem(team[0].label)) + f"-part{shard}" * (shards > 1)
            wanted = Wanted(each | ({"notebook": edited} if edited else {}), code)
            yield _benchmark_job(
                place / name / stem, notebook, wanted, costs.of(team, experiment.runs / shards)
            )


def addition(archive: Archive, job: ExperimentJob) -> ExperimentJob | None:
    """A job for those of this one's runs that the archive lacks, if there are any."""
    if not (counts := archive.counts(job.experiment, job.wanted)):
        return job
    if sum(counts.values()) == len(job.wanted.cases) * job.wanted.settings["runs"]:
        return None
    rest = job.wanted.after([[*case, count] for case, count in counts.items()])
    if not (share := len(rest.keys()) / len(job.wanted.keys())):
        return None
    stem = job.stamp.relative_to(STAMPS).with_name(f"{job.stamp.stem}-added")
    return _benchmark_job(stem, job.notebook, rest, job.cost.of_share(share))


def _cited(study: Study) -> list[list[str]]:
    """The works that its own Python files cite in their docstrings, which no run's key covers."""
    entries = (entry for each in study.experiments.values() for entry in (*each.algorithms, *each.problems))
    files = dict.fromkeys(entry.name for entry in entries if entry.name.endswith(".py"))
    return [[work.key for work in of_docstring(name)] for name in files]


def _publication_job(
    root: Path, place: Path, study: Study, settings: Settings, experiments: list[ExperimentJob] | None
) -> Job:
    parameters = {
        "study": place.name,
        "scale": settings.scale,
        "settings": settings.model_dump(include={"results", "recordings", "energy", "figures"}),
    }
    stamp, notebook = place.with_suffix(".json"), Path(study.notebook)
    outputs = [FIGURES / place / name for name in study_files(study, settings.figures.formats)]
    if experiments is None:  # the fingerprint would take a reading of all the publishing code
        return Job(STAMPS / stamp, notebook, parameters, "", outputs, Cost(0))
    sources = [study.model_dump(), [job.fingerprint for job in experiments], _cited(study)]
    return _presenting_job(root, stamp, notebook, parameters, sources, outputs, experiments)


def plan_report(root: Path, settings: Settings, plans: Sequence[StudyPlan]) -> Job:
    parameters = {"scale": settings.scale, "settings": settings.model_dump(exclude={"scale"})}
    sources = [plan.publication.fingerprint for plan in plans]
    outputs = [FIGURES / settings.scale / name for name in (*REPORT_FILES, MANIFEST)]
    stamp, jobs = Path(f"{settings.scale}-report.json"), [job for plan in plans for job in plan.experiments]
    return _presenting_job(root, stamp, REPORT_NOTEBOOK, parameters, sources, outputs, jobs)


def _presenting_job(
    root: Path,
    stamp: Path,
    notebook: Path,
    parameters: dict[str, Any],
    sources: list[Any],
    outputs: list[Path],
    experiments: Sequence[ExperimentJob],
) -> Job:
    read_files = [*sorted(_TEMPLATES.glob("*.*")), *sorted((root / PUBLISHED).glob("*.csv"))]
    fingerprint = digest(
        [
            parameters,
            sources,
            notebook_digest(root / notebook, parameters),
            code_digest([_PUBLISHING], numerical=False),
            [path.read_text(encoding="utf-8", errors="replace") for path in read_files],
            library_versions(_PLOTTING_LIBRARIES),
        ]
    )
    drawn = sum(path.suffix != ".txt" for path in outputs)  # a competition's files take no time
    cost, own = Cost(START_UP + _SECONDS_A_FILE * drawn), None
    if cells_digest(root / notebook, parameters) in SHIPPED and all(
        job.own_files is not None for job in experiments
    ):
        # Under other names than in a benchmark, whose runs may have changed NumPy's or Matplotlib's settings.
        own = sorted({f"{name}, loaded" for job in experiments for name in job.own_files or ()})
    return Job(STAMPS / stamp, notebook, parameters, fingerprint, outputs, cost, own_files=own)
