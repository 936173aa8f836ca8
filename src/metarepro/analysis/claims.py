"""Checking a paper's headline claims against our runs."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import stats

from metarepro.analysis.comparison import with_cases
from metarepro.analysis.measures import mean_costs, resampled_means, run_costs
from metarepro.analysis.pairs import ALPHA, holm, signed_rank
from metarepro.analysis.printed import interval, shown
from metarepro.analysis.ranks import ranks
from metarepro.analysis.verdicts import QUICK_REASON, Sample
from metarepro.study.claims import Claim

HOLDS, FAILS, UNTESTED = "holds", "does not hold", "cannot be tested"
BASES = ["stated", "assumed", "inferred"]  # from the strongest to the weakest
RESAMPLES = 200

Result = tuple[bool, str]


def _first_in_resamples(claim: Claim, runs: pd.DataFrame, name: str) -> float:
    """The share of bootstrap resamples of the runs in which `name` has the best mean rank."""
    resamples = resampled_means(runs, claim.measure, RESAMPLES, np.random.default_rng(0))
    total = pd.concat(map(ranks, resamples)).groupby(level=0).sum()
    return float((total[name] == total.min(axis=1)).mean())


def _ranks_first(claim: Claim, runs: pd.DataFrame, name: str) -> Result:
    mean_ranks = ranks(mean_costs(runs, claim.measure)).mean()
    others = mean_ranks.drop(name)
    place = 1 + int((others < mean_ranks[name]).sum())
    return place == 1, (
        f"Its mean rank is {mean_ranks[name]:.2f}, place {place} of {len(mean_ranks)}; "
        f"the best of the others is {others.idxmin()} at {others.min():.2f}. "
        f"It is first in {_first_in_resamples(claim, runs, name):.0%} of resamples of our runs."
    )


def _best_on(claim: Claim, runs: pd.DataFrame, name: str) -> Result:
    ranked = ranks(mean_costs(runs, claim.measure))
    best = int((ranked[name] == ranked.min(axis=1)).sum())
    return best >= claim.count, f"Its mean is best, or shares the best, on {best} of {len(ranked)} problems."


def _beats(claim: Claim, runs: pd.DataFrame, name: str) -> Result:
    means = mean_costs(runs, claim.measure)
    tests = {other: signed_rank(means[name], means[other]) for other in means.columns.drop(name)}
    if claim.check == "beats_everywhere":
        holds = all(test.wins == len(means) for test in tests.values())
    else:
        holds = all(test.r_plus > test.r_minus and test.p_value < ALPHA for test in tests.values())
    return holds, " ".join(
        f"Against {other}: better on {test.wins}, equal on {test.ties} and worse on {test.losses} problems "
        f"(signed-rank p = {test.p_value:.2g})."
        for other, test in tests.items()
    )


def _never_worse(claim: Claim, runs: pd.DataFrame, name: str) -> Result:
    labels, p_values = [], []
    runs = runs.assign(label=with_cases(runs).case)
    # An infeasible run is worse than any other, and must not just go missing.
    worst = np.where(runs.maximize, -np.inf, np.inf)
    runs = runs.assign(best=runs.best.where(runs.feasible, worst), feasible=True)
    for label, style, costs in run_costs(runs, claim.measure):
        rounded = {key: [shown(cost, style) for cost in each] or [np.inf] for key, each in costs.items()}
        for other in rounded.keys() - {name}:
            labels.append(label)
            p_values.append(stats.mannwhitneyu(rounded[name], rounded[other], alternative="greater").pvalue)
    adjusted = holm(np.nan_to_num(p_values, nan=1))  # all-equal samples give no p-value
    worse = list(dict.fromkeys(label for label, p in zip(labels, adjusted, strict=True) if p < ALPHA))
    return not worse, (
        f"It is significantly worse on {', '.join(worse) or 'none'} of {len(set(labels))} problems "
        "(rank-sum tests, Holm-corrected, at 5%)."
    )


def _reaches(claim: Claim, runs: pd.DataFrame, name: str) -> Result:
    ours = Sample.of(runs[runs.algorithm == name])
    best = ours.statistic("best")
    holds = ours.sign * best <= max(ours.sign * end for end in interval(claim.value))
    return bool(holds), f"Our best feasible design gives {best:.8g}; the best known is {ours.optimum:.8g}."


_CHECKS: dict[str, Callable[[Claim, pd.DataFrame, str], Result]] = {
    "ranks_first": _ranks_first,
    "best_on": _best_on,
    "beats": _beats,
    "beats_everywhere": _beats,
    "never_worse": _never_worse,
    "reaches": _reaches,
}


def check_claim(claim: Claim, runs: pd.DataFrame, *, quick: bool = False) -> dict[str, str]:
    """The claim's outcome, its evidence, and the weakest basis of the runs that it rests on.

    `runs` has the columns of `Publication.runs`.
    """
    row = {"claim": claim.text, "source": claim.source, "basis": "stated", "outcome": UNTESTED}
    if claim.check == "none":
        return row | {"evidence": claim.why}
    chosen = runs[runs.experiment.isin(claim.experiments)]
    if claim.problems:
        chosen = chosen[chosen.label.isin(claim.problems) | chosen.group.isin(claim.problems)]
    if claim.dims:
        chosen = chosen[chosen.dim.isin(claim.dims)]
    if claim.against or claim.check == "reaches":
        chosen = chosen[chosen.stored_as.isin([claim.algorithm, *claim.against])]
    row["basis"] = max(chosen.basis, key=BASES.index)
    if quick:
        return row | {"evidence": QUICK_REASON}
    holds, evidence = _CHECKS[claim.check](
        claim, chosen, chosen.algorithm[chosen.stored_as == claim.algorithm].iloc[0]
    )
    outcome = HOLDS if holds else FAILS
    if claim.measure == "carbon":
        remark = "Our CO₂ is estimated from CPU time, so this is only the runtime claim again."
        return row | {"evidence": f"{remark} On the estimate it {outcome}. {evidence}"}
    return row | {"outcome": outcome, "evidence": evidence}
