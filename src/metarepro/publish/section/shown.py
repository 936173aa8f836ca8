"""The runs that an item shows, and what its caption has to say about them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from metarepro.analysis import comparison, power
from metarepro.publish.figures.style import display_name
from metarepro.publish.inputs import content_digest
from metarepro.publish.section.naming import listed, part_title, problem_titles
from metarepro.study.entries import RECONSTRUCTED
from metarepro.study.items import Item

_BY_RUNS = ("wilcoxon", "wins")
_BY_PROBLEMS = ("ranks", "friedman", "post_hoc", "critical_difference")
_PAIRED = ("signed_rank", "signed_rank_totals")
# Where final values are not compared, or the calls are in view.
_FAIR_UNDER_ANY_BUDGET = (
    *("convergence", "ecdf", "runtime", "search_history", "design_history", "constraint_history"),
    "exploration",
)


@dataclass
class Shown:
    item: Item
    study_runs: pd.DataFrame  # as `Publication.runs` gives them

    @cached_property
    def runs(self) -> pd.DataFrame:
        """In the order of the item's cases and algorithms. Within a `part`, `case` tells problems apart."""
        selection, runs = self.item.selection, self.study_runs
        cases = pd.DataFrame(
            [
                (case.experiment, case.problem.name, case.dim, case.part, algorithm.label)
                for case in selection.cases
                for algorithm in selection.algorithms
            ],
            columns=["experiment", "problem", "dim", "part", "stored_as"],
        )
        runs = runs[runs.experiment.isin(selection.experiments)].sort_values("run", kind="stable")
        runs = cases.merge(runs, on=["experiment", "problem", "dim", "stored_as"])
        return runs.assign(case=runs.label)

    @cached_property
    def parts(self) -> dict[str, pd.DataFrame]:
        """The runs that may be ranked together, as if of one experiment."""
        return dict(iter(self.runs.assign(experiment="").groupby("part", sort=False)))

    @cached_property
    def titles(self) -> dict[str, str]:
        return problem_titles([case.problem for case in self.item.selection.cases])

    @cached_property
    def _digest(self) -> str | None:
        return content_digest(self.runs)

    def as_input(self) -> list[object]:
        """What a table or a figure can get from it, for its key."""
        return [self.item, self.titles, self._digest or self.runs]

    def then(self, item: Item) -> "Shown":
        """Of another item. If that shows the same runs, they are not selected again."""
        shown = Shown(item, self.study_runs)
        if item.selection == self.item.selection:
            vars(shown).update(vars(self), item=item)
        return shown

    @property
    def first(self) -> str:
        return display_name(self.item.selection.first.label)

    def of_each_part(self, say: Callable[[pd.DataFrame], str]) -> list[str]:
        """A remark once if it holds of every part, and otherwise with the parts that it holds of."""
        remarks: dict[str, list[str]] = {}
        for part, runs in self.parts.items():
            remarks.setdefault(say(runs), []).append(part)
        return [
            f"{listed(map(part_title, parts))}: " * (len(remarks) > 1) + remark
            for remark, parts in remarks.items()
            if remark
        ]

    def power_caveats(self) -> list[str]:
        kind = self.item.declaration.kind
        if kind in _BY_RUNS:
            return self.of_each_part(power.few_runs)
        if kind in _BY_PROBLEMS:
            return self.of_each_part(lambda runs: power.few_problems(comparison.case_ranks(runs)))
        return self.of_each_part(lambda runs: power.few_pairs(runs.run.max(), "runs")) * (kind in _PAIRED)

    def setting_caveats(self) -> list[str]:
        """What is not the real thing, or not a fair comparison."""
        selection, runs, caveats = self.item.selection, self.runs, []
        if rebuilt := [
            display_name(each.label) for each in selection.algorithms if each.name in RECONSTRUCTED
        ]:
            caveats.append(f"Reconstructed from the paper's words: {listed(rebuilt)}.")
        if runs.problem.str.startswith("faults/simulated").any():
            caveats.append("Simulated signals.")
        if (runs.basis == "inferred").any():
            caveats.append("Some settings are inferred from the original paper's numbers.")
        elif (runs.basis == "assumed").any():
            caveats.append("Some settings that the original paper does not state are assumed.")
        if self.item.declaration.kind not in _FAIR_UNDER_ANY_BUDGET:
            calls = runs.groupby(["part", "case", "algorithm"], sort=False).evaluations.mean().unstack()
            if (ratio := (calls.max(axis=1) / calls.min(axis=1)).max()) > comparison.UNEQUAL:
                caveats.append(f"Unequal numbers of function evaluations, by a factor of up to {ratio:.3g}.")
        return caveats
