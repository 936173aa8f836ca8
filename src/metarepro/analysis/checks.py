"""Whether a statement about an algorithm is true of our runs, and of how many resamples of them."""

from collections.abc import Callable, Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.comparison import with_cases
from metarepro.analysis.measures import mean_costs, resampled_means, resamples, run_costs
from metarepro.analysis.pairs import ALPHA, higher_p_values, holm, signed_rank
from metarepro.analysis.printed import interval, shown
from metarepro.analysis.ranks import ranks
from metarepro.analysis.verdicts import Sample
from metarepro.core.jit import Array
from metarepro.study.claims import Finding

RESAMPLES = 200
FIRM = 0.95  # the share of resamples that must give the same answer

Result = tuple[bool, str]


class Checked(NamedTuple):
    holds: bool
    firm: bool  # other runs would give the same answer
    evidence: str


class _Standing(NamedTuple):
    """The arrays have a row for each problem and a column for each of the `names`."""

    means: Array
    ranks: Array
    names: list[str]


def _ranks_first(claim: Finding, standing: _Standing, name: str) -> Result:
    others = dict(zip(standing.names, standing.ranks.mean(axis=0).tolist(), strict=True))
    own, best = others.pop(name), min(others, key=others.__getitem__)
    place = 1 + sum(other < own for other in others.values())
    return place == 1, (
        f"Its mean rank is {own:.2f}, place {place} of {len(standing.names)}; "
        f"the best of the others is {best} at {others[best]:.2f}."
    )


def _best_on(claim: Finding, standing: _Standing, name: str) -> Result:
    ranked = standing.ranks
    best = int((ranked[:, standing.names.index(name)] == ranked.min(axis=1)).sum())
    return best >= claim.count, f"Its mean is best, or shares the best, on {best} of {len(ranked)} problems."


def _margins(standing: _Standing, name: str, other: str) -> Array:
    """By how much `name` is better on each problem. A win by more feasible runs outweighs any other."""
    ours, theirs = map(standing.names.index, (name, other))
    wins = np.sign(standing.ranks[:, theirs] - standing.ranks[:, ours])
    with np.errstate(invalid="ignore", over="ignore"):
        gaps = standing.means[:, theirs] - standing.means[:, ours]
    return np.where(wins == 0, 0, np.where(np.sign(gaps) == wins, gaps, np.copysign(np.inf, wins)))


def _beats(claim: Finding, standing: _Standing, name: str) -> Result:
    problems, others = len(standing.ranks), [other for other in standing.names if other != name]
    tests = {other: signed_rank(np.zeros(problems), _margins(standing, name, other)) for other in others}
    if claim.check == "beats_everywhere":
        holds = all(test.wins == problems for test in tests.values())
    else:
        holds = all(test.r_plus > test.r_minus and test.p_value < ALPHA for test in tests.values())
    return holds, " ".join(
        f"Against {other}: better on {test.wins}, equal on {test.ties} and worse on {test.losses} problems "
        f"(signed-rank p = {test.p_value:.2g})."
        for other, test in tests.items()
    )


_OF_MEANS: dict[str, Callable[[Finding, _Standing, str], Result]] = {
    "ranks_first": _ranks_first,
    "best_on": _best_on,
    "beats": _beats,
    "beats_everywhere": _beats,
}


def _resampled(claim: Finding, runs: pd.DataFrame, names: pd.Index) -> Iterator[_Standing]:
    drawn = resampled_means(runs, claim.measure, RESAMPLES, np.random.default_rng(0))
    problems = [each.reindex(columns=names) for each in drawn]
    means, ranked = np.stack(problems, axis=1), np.stack(list(map(ranks, problems)), axis=1)
    return map(_Standing, means, ranked, repeat(list(names)))


def _with_resamples(claim: Finding, result: Result, share: float) -> Checked:
    holds, evidence = result
    subject = "It is first" if claim.check == "ranks_first" else "The statement is true"
    firm = (share if holds else 1 - share) >= FIRM - 1e-9
    return Checked(holds, firm, f"{evidence} {subject} in {share:.0%} of resamples of our runs.")


def _of_means(claim: Finding, runs: pd.DataFrame, name: str) -> Checked:
    test, means = _OF_MEANS[claim.check], mean_costs(runs, claim.measure)
    share = np.mean([test(claim, each, name)[0] for each in _resampled(claim, runs, means.columns)])
    ours = _Standing(means.to_numpy(), ranks(means).to_numpy(), list(means))
    return _with_resamples(claim, test(claim, ours, name), float(share))


def _never_worse(claim: Finding, runs: pd.DataFrame, name: str) -> Checked:
    labels, p_values, rng = [], [], np.random.default_rng(0)
    runs = runs.assign(label=with_cases(runs).case)
    # An infeasible run is worse than any other, and must not just go missing.
    worst = np.where(runs.maximize, -np.inf, np.inf)
    runs = runs.assign(best=runs.best.where(runs.feasible, worst), feasible=True)
    for label, style, costs in run_costs(runs, claim.measure):
        rounded = {key: [shown(cost, style) for cost in each] or [np.inf] for key, each in costs.items()}
        # Our runs, and below them their resamples.
        drawn = {
            key: np.vstack([each, resamples(np.array(each), RESAMPLES, rng)]) for key, each in rounded.items()
        }
        for other in (key for key in drawn if key != name):
            labels.append(label)
            p_values.append(higher_p_values(drawn[name], drawn[other]))
    ours, *again = np.nan_to_num(np.transpose(p_values), nan=1)  # all-equal samples give no p-value
    worse = list(dict.fromkeys(label for label, p in zip(labels, holm(ours), strict=True) if p < ALPHA))
    evidence = (
        f"It is significantly worse on {', '.join(worse) or 'none'} of {len(set(labels))} problems "
        "(rank-sum tests, Holm-corrected, at 5%)."
    )
    if not worse:  # the tests have allowed for chance, and resamples of equal methods would often fail them
        return Checked(True, True, evidence)
    share = np.mean(np.min(again, axis=1) * len(labels) >= ALPHA)  # Holm's first step decides
    return _with_resamples(claim, (False, evidence), float(share))


def _reaches(claim: Finding, runs: pd.DataFrame, name: str) -> Checked:
    """One run that reaches it settles the matter. A miss is firm only if further runs would miss too."""
    ours = Sample.of(runs[runs.algorithm == name])
    best, target = ours.statistic("best"), max(ours.sign * end for end in interval(claim.value))
    if not len(ours.values):
        return Checked(False, True, f"None of our {ours.runs} runs ended feasible.")
    evidence = f"Our best feasible design gives {best:.8g}; the best known is {ours.optimum:.8g}."
    if ours.sign * best <= target:
        return Checked(True, True, evidence)
    if min(ours.sign * end for end in ours.plausible("best")) <= target:
        return Checked(
            False, False, f"{evidence} Another {ours.runs} runs could plausibly reach {claim.value}."
        )
    return Checked(False, True, evidence)


def check(claim: Finding, runs: pd.DataFrame, name: str) -> Checked:
    """`runs` are those that the statement is about, and `name` is its algorithm as they show it."""
    return {"never_worse": _never_worse, "reaches": _reaches}.get(claim.check, _of_means)(claim, runs, name)
