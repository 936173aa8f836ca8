"""What a job will roughly cost: for the order of the jobs, for a cluster's requests, and to warn the user."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from metarepro.optimizers import find_optimizer
from metarepro.problems import is_own
from metarepro.study.competitions import family_of
from metarepro.study.entries import AlgorithmEntry, cases
from metarepro.study.experiment import Experiment
from metarepro.study.settings import Settings

COSTS_FILE = Path("data/costs.csv")  # measured microseconds a nominal call; benchmarks/costs.py writes it
START_UP = 1.5  # CPU seconds of any notebook, with an average share of compiling
_IN_PYTHON = 8.0  # microseconds that a call costs more if the optimizer is not compiled, or the objective
_IN_IOH = 2.0  # and if it is one of BBOB
_STORED_BYTES = 50  # of memory for each number of a job's results, while they are written
_WORTH_A_WARNING = 120  # CPU seconds


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: int = 2000
    measured: bool = True  # or guessed from the job's size

    def of_share(self, share: float) -> "Cost":
        """If only this share of the job's runs is computed."""
        return replace(self, seconds=START_UP + share * (self.seconds - START_UP))

    @property
    def priority(self) -> int:
        """Long jobs go first, so that no core waits for one at the end."""
        return round(self.seconds)

    @property
    def minutes_to_request(self) -> int:
        """With room for compiling and for a slower processor, and much more for a guess."""
        return 10 + math.ceil((4 if self.measured else 20) * self.seconds / 60)


def measured_rates(root: Path) -> dict[str, float]:
    """By `study/experiment/label`. A file that cannot be read only makes the forecast rougher."""
    try:
        with (root / COSTS_FILE).open(encoding="utf-8-sig") as file:
            return {row["job"]: float(row["microseconds"]) for row in csv.DictReader(file)}
    except (OSError, KeyError, TypeError, ValueError):
        return {}


def nominal_calls(experiment: Experiment) -> int:
    """Of one run, if an iteration made one call for each member. The mean, where budgets differ."""
    each = cases([entry.name for entry in experiment.problems], experiment.dims)
    return sum(experiment.calls(*case) for case in each) // len(each)


class ExperimentCosts:
    """`prefix` is `study/experiment`."""

    def __init__(self, experiment: Experiment, prefix: str, rates: dict[str, float]) -> None:
        self._experiment, self._prefix, self._rates = experiment, prefix, rates
        self._cases = cases([entry.name for entry in experiment.problems], experiment.dims)
        self._calls = nominal_calls(experiment)

    def of(self, algorithms: Sequence[AlgorithmEntry], runs: float) -> Cost:
        calls, dims = self._calls, [dim for _, dim in self._cases]
        known = [self._rates.get(f"{self._prefix}/{entry.label}") for entry in algorithms]
        rate = sum(each or self._guess(entry) for each, entry in zip(known, algorithms, strict=True))
        numbers = sum(dims) + 200 * len(dims) + (calls * sum(dims) if self._experiment.record is True else 0)
        stored = _STORED_BYTES * numbers * runs * len(algorithms)
        return Cost(START_UP + 1e-6 * rate * calls * runs * len(dims), 2000 + int(stored / 1e6), all(known))

    def _guess(self, entry: AlgorithmEntry) -> float:
        each = [
            0.3 + 0.01 * dim + _IN_PYTHON * is_own(name) + _IN_IOH * (family_of(name) == "bbob")
            for name, dim in self._cases
        ]
        return sum(each) / len(each) + _IN_PYTHON * (not find_optimizer(entry.name).is_compiled)


def forecast(costs: Sequence[Cost], settings: Settings, cores: int | None) -> str:
    """What these jobs will cost, in words; nothing if it is little."""
    total = sum(cost.seconds for cost in costs)
    if total < _WORTH_A_WARNING:
        return ""
    grams = total * settings.energy.watts_per_core / 3600 * settings.energy.kg_co2_per_kwh
    words = f"{len(costs)} jobs to run: roughly {_duration(total)} of CPU time"
    if cores := min(cores or 0, len(costs)):
        wall = max(total / cores, *(cost.seconds for cost in costs))
        words += f" ({_duration(wall)} on {cores} core{'s' * (cores > 1)})"
    words += f", and an estimated {float(f'{grams:.2g}'):g} g of CO2."
    if not all(cost.measured for cost in costs):
        words += " That is a guess, as some of these jobs have never been timed."
    words += " You can stop at any time, and the same command carries on."
    return words + " For a first look, add scale=quick after --config." * (settings.scale == "paper")


def _duration(seconds: float) -> str:
    return f"{seconds / 3600:.1f} hours" if seconds > 5400 else f"{math.ceil(seconds / 60)} min"
