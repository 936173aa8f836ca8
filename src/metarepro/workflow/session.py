"""One call of Snakemake: what the Snakefile asks for."""

import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from metarepro.core.errors import InputError
from metarepro.experiment.results import archived_studies
from metarepro.experiment.settings import Settings, load_settings
from metarepro.workflow.archive import archive_mark
from metarepro.workflow.compiling import compile_ahead
from metarepro.workflow.costs import Cost, forecast
from metarepro.workflow.lock import take_folder
from metarepro.workflow.plan import STAMPS, Job, plan_report, plan_study
from metarepro.workflow.recordings import obtain
from metarepro.workflow.stamps import stamp_experiment, write_stamp

if TYPE_CHECKING:
    from metarepro.experiment.counters import MachineMeter

RUNNER = shlex.join([sys.executable, "-m", "metarepro.workflow.runner"])


def _say(message: str) -> None:
    if message:
        print(message, file=sys.stderr)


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
        self._archived = self.settings.results == "archived"
        self._marks = [f"{plan.name}: {archive_mark(root, plan)}" for plan in self.plans if self._archived]
        self.report = plan_report(root, self.settings, self.plans)
        self.results = [path for plan in self.plans for path in plan.results]
        self.metered: list[Path] = []  # if energy is measured, the file that marks it as shared out
        self._jobs = {job.stamp: job for plan in self.plans for job in plan.experiments}
        self._meter: MachineMeter | None = None
        self._cores: int | None = None
        self._stale: list[Job] = []

    def cost(self, job: Any) -> Cost:
        """Of the experiment that has these wildcards."""
        return self._jobs[STAMPS / job.scale / job.study / job.experiment / f"{job.algorithm}.json"].cost

    def priority(self, job: Any) -> int:
        """The time from an experiment's start to the end of its study's tables."""
        (plan,) = (plan for plan in self.plans if plan.name == job.study)
        return self.cost(job).priority + plan.publication.cost.priority

    def prepare(self, cores: int | None) -> None:
        """Bring the stamps up to date, and say what is ahead. `cores` is None on a cluster."""
        take_folder(self._root)
        obtain([plan.study for plan in self.plans], self._root, self.settings.recordings)
        for note in dict.fromkeys(note for plan in self.plans for note in (*self._marks, *plan.notes)):
            _say(note)
        write_stamp(self.report)
        self._cores, ahead = cores, []
        for plan in self.plans:
            stale = [job for job in plan.experiments if not self._archived and stamp_experiment(job)]
            self._stale += stale
            ahead += [job.cost for job in (*stale, plan.publication) if stale]
            write_stamp(plan.publication)
        _say(forecast(ahead, self.settings, cores))
        if self.settings.energy.measure and not self._archived:
            self._find_meter(on_cluster=cores is None)

    def _find_meter(self, on_cluster: bool) -> None:
        from metarepro.experiment.counters import MachineMeter

        energy = self.settings.energy
        try:
            if on_cluster:
                raise InputError("With --jobs, they may run on other machines. Use --cores.")
            self._meter = MachineMeter(energy.counters, energy.kg_co2_per_kwh)
        except InputError as error:
            _say(f"Energy cannot be measured, so it stays an estimate. {error}")
        else:
            self.metered = [STAMPS / f"{self.settings.scale}-metered"]
            _say("Energy is measured for the jobs that run now. Keep the machine otherwise idle.")

    def start(self, workflow: Any) -> None:
        """Just before the first job."""
        if self._cores:
            # For its limit on jobs a second, Snakemake starts another endless timer whenever a job ends. Each
            # looks at every waiting job's files, which soon takes a large part of a core.
            workflow.scheduler.job_rate_limiter = None
            compile_ahead((job.parameters["algorithm"] for job in self._stale), self._cores)
        if self._meter:
            self._meter.start()

    def share_energy(self) -> None:
        if self._meter:
            _say(self._meter.share(self.results))


def begin(config: Mapping[str, Any], workflow: Any) -> Session:
    """Bad input ends the run. A cluster's jobs read the Snakefile too, but must change nothing."""
    try:
        session = Session(Path.cwd(), config)
        if workflow.is_main_process:
            on_cluster = workflow.resource_settings.nodes is not None
            session.prepare(None if on_cluster else workflow.resource_settings.cores or 1)
    except InputError as error:
        _say(f"Error: {error}")
        raise SystemExit(1) from None
    return session
