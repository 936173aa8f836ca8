"""What every optimizer must do. `metarepro check` runs these on a user's, and the tests on ours."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from scipy.stats import mannwhitneyu

from metarepro.core.errors import InputError, describe
from metarepro.core.jit import Array
from metarepro.core.problem import Problem
from metarepro.core.search import Outcome, Search
from metarepro.optimizers import find_optimizer, optimizer_file

# Unequal ranges, one far from 0, one tiny and one empty.
BOX = [(-5, 5), (10, 30), (-1e-3, 0), (2, 2), (-100, 1)]
_SHIFT = np.array([31.0, -62.0, 17.0, 48.0, -25.0])


class Broken(Exception):
    """Says what went wrong, and how to mend it."""


def _sphere(x: Array) -> float:
    return float(x @ x)


class Candidate:
    """An optimizer with its parameters. Each public method is a check, which raises if it fails."""

    def __init__(self, name: str, params: Mapping[str, Any] | None = None) -> None:
        self._optimizer = find_optimizer(name)
        self._params = self._optimizer.parameters(params or {})
        self._population = max(12, self._optimizer.min_population)

    def _run(
        self, objective: Callable[[Array], float] = _sphere, box: Any = BOX, seed: int = 0, **settings: int
    ) -> Outcome:
        settings = {"population": self._population} | settings
        return Search(self._optimizer, Problem(objective, box), params=self._params, **settings).run(seed)  # type: ignore[arg-type]

    def repeats(self) -> None:
        """The same seed gives the same run, and another seed another"""
        first, again, other = (self._run(seed=seed, iterations=20).curve for seed in (1, 1, 2))
        if not np.array_equal(first, again):
            raise Broken(
                "Two runs from one seed differ. Draw from `rng`, not from np.random or random, "
                "and keep nothing from one run to the next."
            )
        if np.array_equal(first, other):
            raise Broken("Two seeds gave the same run. Draw from `rng`, not from a generator of your own.")

    def stays_inside(self) -> None:
        """Every point that it evaluates is in the box"""
        if strays := self._run(iterations=40).strays:
            raise Broken(
                f"{strays} points were outside the box, or NaN. They were clipped for you, so their costs "
                "belong to other points. Use x.clip(task.lower, task.upper), and mind equal bounds."
            )

    def keeps_the_budget(self) -> None:
        """It spends either kind of budget exactly"""
        for budget in (1, 5, 13, 1001):
            outcome = self._run(max_evaluations=budget)
            if outcome.evaluations != budget or not outcome.iterations >= (budget > 1000):
                raise Broken(
                    f"It made {outcome.evaluations} of {budget} calls in {outcome.iterations} iterations. "
                    "Loop with `for progress in task.iterations():`, and do not stop early."
                )
        if (made := self._run(iterations=30).iterations) != 30:
            raise Broken(f"It stopped after {made} of 30 iterations. Do not leave the loop early.")

    def survives_equal_costs(self) -> None:
        """It survives costs that are all equal, huge, infinite or NaN"""
        for cost in (0.0, 3.0, -3.0, 1e308, 1e-320, np.inf, -np.inf, np.nan):
            outcome = self._run(lambda x, cost=cost: cost, max_evaluations=300)  # type: ignore[misc]
            if outcome.evaluations != 300:
                raise Broken(
                    f"With every cost {cost}, it made {outcome.evaluations} of 300 calls. "
                    "Look for a division by the costs' sum or range."
                )

    def survives_holes(self) -> None:
        """It finds a finite cost when half of the box has none"""
        if not np.isfinite(self._run(lambda x: np.nan if x[0] < 0 else _sphere(x), iterations=200).value):
            raise Broken("It never left the half where the cost is infinite. Let it move when nothing gains.")

    def works_when_small(self) -> None:
        """It runs with its smallest population, on one variable"""
        size = self._optimizer.min_population
        try:
            self._run(box=[(-1, 2)], population=size, iterations=50)
        except (ArithmeticError, IndexError, ValueError) as error:
            cause = describe(error, optimizer_file(self._optimizer.name))
            raise Broken(
                f"With a population of {size}: {cause}. If it needs more, set MIN_POPULATION in its file."
            ) from None

    def beats_random_search(self) -> None:
        """It beats random search on a shifted sphere"""
        box, seeds, calls = [(-100, 100)] * len(_SHIFT), range(15), 10_000
        ours = [
            self._run(lambda x: _sphere(x - _SHIFT), box, seed, max_evaluations=calls).value for seed in seeds
        ]
        points = np.random.default_rng(0).uniform(-100, 100, (len(seeds), calls, len(_SHIFT)))
        random = ((points - _SHIFT) ** 2).sum(axis=2).min(axis=1)
        if not mannwhitneyu(ours, random, alternative="less").pvalue < 0.001:
            raise Broken(
                f"Its median after {calls} calls is {np.median(ours):.3g}, and random search's is "
                f"{np.median(random):.3g}. Check that it keeps the lower cost, that its steps scale with the "
                "box, and that it does not count on an optimum at the origin."
            )


CHECKS = [check for name, check in vars(Candidate).items() if not name.startswith("_")]


def check_optimizer(name: str, params: Mapping[str, Any] | None = None) -> Iterator[tuple[str, str]]:
    """Each check's title, and why it failed or "" if it passed."""
    candidate = Candidate(name, params)
    for check in CHECKS:
        try:
            with np.errstate(all="ignore"):
                check(candidate)
            yield check.__doc__, ""
        except (Broken, InputError) as error:
            yield check.__doc__, str(error)
        except (Exception, SystemExit) as error:
            yield check.__doc__, f"{describe(error, optimizer_file(name))}."
