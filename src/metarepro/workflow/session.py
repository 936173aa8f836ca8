"""One call of Snakemake: what the Snakefile asks for."""

import os
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from metarepro.core.errors import InputError
from metarepro.formats.commands import command_line
from metarepro.runs.archive import archived_studies
from metarepro.runs.results import RESULTS
from metarepro.study.recordings import obtain
from metarepro.study.settings import Settings, load_settings
from metarepro.workflow import stamps, upkeep
from metarepro.workflow.costs import Cost, forecast
from metarepro.workflow.lock import take_folder
from metarepro.workflow.plan import STAMPS, ExperimentJob, plan_report, plan_study
from metarepro.workflow.pool import COMMAND, Pool
from metarepro.workflow.processes import PARENT

if TYPE_CHECKING:
    from metarepro.runs.rapl import MachineMeter

RUNNER = command_line(COMMAND)  # for a Snakefile whose rules are shell commands


def _say(message: str) -> None:
    if message:
        print(message, file=sys.stderr)


@contextmanager
def _explained() -> Iterator[None]:
    """Bad input ends the call with our message, and no traceback."""
    try:
        yield
    except InputError as error:
        _say(f"Error: {error}")
        raise SystemExit(1) from None


def _settings(root: Path, config: Mapping[str, Any]) -> Settings:
    """`--config results=archived` takes in every archived study, unless it names some."""
    settings = load_settings(root, config)
    if config.get("results") == "archived" and "studies" not in config:
        return load_settings(root, {**config, "studies": settings.studies + archived_studies(root)})
    return settings


class Session:
    """Making one checks the settings and every study, and writes nothing."""

    def __init__(self, root: Path, config: Mapping[str, Any]) -> None:
        self._root, self.settings = root, _settings(root, config)
        self.plans = [plan_study(root, name, self.settings) for name in self.settings.studies]
        self.report = plan_report(root, self.settings, self.plans)
        self.results = list(dict.fromkeys(path for plan in self.plans for path in plan.results))
        self.metered: list[Path] = []  # if energy is measured, the file that marks it as shared out
        self._jobs = {job.stamp: job for plan in self.plans for job in plan.jobs}
        self._meter: MachineMeter | None = None
        self._cores: int | None = None
        self._pool = Pool()

    def cost(self, job: Any) -> Cost:
        """Of the experiment that has these wildcards."""
        found = self._jobs.get(STAMPS / job.scale / job.study / job.experiment / f"{job.algorithm}.json")
        return found.cost if found else Cost(0)

    def priority(self, job: Any) -> int:
        """The time from an experiment's start to the end of its study's tables."""
        tables = sum(plan.publication.cost.priority for plan in self.plans if plan.name == job.study)
        return self.cost(job).priority + tables

    def prepare(self, cores: int | None, rehearsal: Path | None = None) -> None:
        """Bring the stamps up to date, and say what is ahead. `cores` is None on a cluster.

        With a folder for a `rehearsal`, the stamps go there and the project is left as it is.
        """
        root, self._cores, ahead = self._root, cores, []
        notes = [f"{plan.name}: {plan.mark}" for plan in self.plans if plan.mark]
        notes += [f"{plan.name}/{name}: {mark}" for plan in self.plans for name, mark in plan.marks.items()]
        for note in dict.fromkeys([*notes, *(note for plan in self.plans for note in plan.notes)]):
            _say(note)
        if not rehearsal:
            take_folder(root)
            obtain([plan.study for plan in self.plans], root, self.settings.recordings)
        stale = {path: job for path, job in self._jobs.items() if not stamps.result_is_current(job)}
        if not rehearsal:
            self._keep_up(stale)

        orders: dict[str, Any] = {"place": rehearsal or Path(), "timeout": self.settings.timeout}
        for plan in self.plans:
            shares = {job.stamp: upkeep.share_missing(root, job) for job in plan.jobs if job.stamp in stale}
            ahead += [stale[path].cost.of_share(share) for path, share in shares.items()]
            ahead += [plan.publication.cost] * bool(shares)
            for job in plan.jobs:
                stamps.stamp(job, job.stamp not in stale, **orders)
            current = not shares and stamps.presentation_is_current(
                plan.publication, stamps.study_source(root, plan)
            )
            stamps.stamp(plan.publication, current, **orders)
            if not (current or rehearsal):
                upkeep.clear_figures(root, plan)
        current = stamps.presentation_is_current(self.report, stamps.report_source(root, self.plans))
        stamps.stamp(self.report, current, **orders)
        _say(forecast(ahead, self.settings, cores))

    def _keep_up(self, stale: Mapping[Path, ExperimentJob]) -> None:
        for plan in self.plans:
            for note in () if plan.archive else upkeep.clear_results(self._root, plan):
                _say(note)
        upkeep.fill_store(self._root, list(stale.values()))
        for path, job in self._jobs.items():
            if path not in stale:
                upkeep.restate_energy(self._root, job)

    def find_meter(self) -> None:
        from metarepro.runs.rapl import MachineMeter

        try:
            self._meter = MachineMeter(self.settings.energy.counters, self.settings.energy.kg_co2_per_kwh)
        except InputError as error:
            _say(f"Energy cannot be measured, so it stays an estimate. {error}")
        else:
            self.metered = [STAMPS / f"{self.settings.scale}-metered"]

    def before_dag(self, workflow: Any) -> bool:
        """Called when Snakemake knows what it is to do. Returns whether jobs will really run."""
        self._refuse_unplanned(workflow.dag_settings.targets)
        resources = workflow.resource_settings
        cores = (resources.nodes or resources.cores or 1) if workflow.local_exec else None  # nodes is -j
        if workflow.executor_plugin is None or workflow.dryrun or workflow.touch:
            self._rehearse(workflow, cores)
            return False
        self.prepare(cores)
        if self._meter and not cores:
            self._meter = None
            workflow.localrules("share_measured_energy")
            _say("Energy cannot be measured on a cluster, so it stays an estimate.")
        elif self._meter:
            _say("Energy is measured for the jobs that run now. Keep the machine otherwise idle.")
        return True

    def _refuse_unplanned(self, targets: Any) -> None:
        for target in map(Path, targets):
            if target.is_relative_to(RESULTS) and len(target.parts) == 6 and target not in self.results:
                raise InputError(
                    f"The studies {', '.join(self.settings.studies)} at {self.settings.scale} scale have no "
                    f"result {target}. Look at the study file, and at studies= and scale= after --config."
                )

    def _rehearse(self, workflow: Any, cores: int | None) -> None:
        """For a dry run, --touch, --dag and the like: point the rules at stamps in a temporary folder."""
        from snakemake.io import IOFile

        self._scratch = tempfile.TemporaryDirectory()
        self.prepare(cores, Path(self._scratch.name))
        for rule in workflow.rules:
            for place, name in enumerate(rule.input):
                if isinstance(name, str) and Path(name).is_relative_to(STAMPS) and name.endswith(".json"):
                    rule.input[place] = IOFile(str(Path(self._scratch.name, name)), rule=rule)
                    for key in [key for key, value in rule.input.items() if value is name]:
                        setattr(rule.input, key, rule.input[place])
        if workflow.touch:
            _say("--touch changes only dates. What is out of date here is told by content, and stays so.")

    def start(self, workflow: Any) -> None:
        """Just before the first job."""
        self._force(workflow.dag)
        if self._cores:
            os.environ[PARENT] = str(os.getpid())
            # For its limit on jobs a second, Snakemake starts another endless timer whenever a job ends. Each
            # looks at every waiting job's files, which soon takes a large part of a core.
            workflow.scheduler.job_rate_limiter = None
        if self._meter:
            self._meter.start()

    def run(self, stamp: str, log: str) -> None:
        """Execute the notebook that a stamp names, and keep it as `log`."""
        from snakemake.exceptions import WorkflowError

        if not self._pool.run(str(stamp), str(log)):
            raise WorkflowError("The job's notebook did not run to its end.")

    def _force(self, dag: Any) -> None:
        """Under --forceall, --forcerun or --force, a job takes no earlier run from the store."""
        now = time.time()
        for path in (
            Path(name) for each in dag.needrun_jobs() if dag.reason(each).forced for name in each.input
        ):
            if path in self._jobs:
                job = self._jobs[path]
                about = job.parameters["about"] | {"job": job.parameters["about"]["job"] | {"since": now}}
                forced = replace(job, parameters=job.parameters | {"about": about})
                stamps.write_stamp(forced, now, timeout=self.settings.timeout)

    def share_energy(self) -> None:
        if self._meter:
            _say(self._meter.share([job.outputs[0] for job in self._jobs.values()]))


def begin(config: Mapping[str, Any], workflow: Any) -> Session:
    """Bad input ends the call. A cluster's jobs read the Snakefile too, but must change nothing."""
    with _explained():
        session = Session(Path.cwd(), config)
    if workflow.execution_settings:
        workflow.execution_settings.use_threads = True  # or each job would start Snakemake again
    if not workflow.is_main_process:
        return session
    if session.settings.energy.measure and session.settings.results == "computed":
        session.find_meter()

    # While it reads the Snakefile, Snakemake has not yet chosen between running, --touch, --dag and so on.
    # It has no hook for the moment when it has, which is why pyproject.toml caps its version.
    prepare_dag = workflow._prepare_dag

    def prepare_both(**options: Any) -> None:
        workflow._prepare_dag = prepare_dag
        with _explained():
            really = session.before_dag(workflow)
        prepare_dag(**options | ({} if really else {"ignore_incomplete": True}))

    workflow._prepare_dag = prepare_both
    return session
