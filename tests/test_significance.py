import numpy as np
import pandas as pd
import pytest
from scipy.stats import chisquare, norm, wilcoxon

from metarepro.analysis.diversity import exploration
from metarepro.analysis.pairs import signed_rank
from metarepro.core.history import Snapshot
from metarepro.core.rng import stream
from metarepro.optimizers.aro import scatter_length
from metarepro.publish.tables.significance import paired_tests, per_problem, tally

WORSE_IN_59 = np.where(np.isin(np.arange(1, 31), [29, 30]), 1, -1) * np.arange(1, 31)


@pytest.mark.parametrize(
    ("differences", "printed"),
    [(-np.arange(1, 31), "1.73E-06"), (-np.ones(30), "4.32E-08"), (WORSE_IN_59, "3.59E-04")],
)
def test_the_p_values_of_the_aro_papers_table_6(differences, printed):
    assert f"{signed_rank(differences, np.zeros(30), normal=True).p_value:.2E}" == printed


def runs_of(**values):
    frames = [
        pd.DataFrame({"algorithm": name, "run": np.arange(len(each)), "best": each})
        for name, each in values.items()
    ]
    return pd.concat(frames).assign(group="all", label="F1", maximize=False)


@pytest.mark.parametrize("seed", range(5))
def test_ties_zeros_and_swapped_columns(seed):
    a, b = np.random.default_rng(seed).integers(0, 5, (2, 30)) + np.array([[0.0], [seed / 2 // 1]])
    forwards, backwards = (paired_tests(runs_of(A=a, B=b), first).iloc[0] for first in "AB")
    reference, differing = wilcoxon(a, b, alternative="greater", method="asymptotic"), (a != b).sum()
    assert forwards["T+"] == backwards["T−"] == reference.statistic
    assert forwards["T+"] + forwards["T−"] == differing * (differing + 1) / 2
    assert forwards.p == backwards.p == pytest.approx(2 * min(reference.pvalue, 1 - reference.pvalue))
    assert forwards.winner + backwards.winner == ("+−" if forwards.p < 0.05 else "==")


def test_round_off_is_a_tie_and_a_missing_rival_is_not_run():
    tests = paired_tests(runs_of(A=np.full(30, 3.0), B=np.full(30, 3 + 1e-15), C=np.full(30, np.inf)), "A")
    assert list(tests.winner) == ["=", "+"] and list(tests.p < 1) == [False, True]
    assert tally(tests, "A", "BCD").rows[-1].values == {"B": "0 / 1 / 0", "C": "1 / 0 / 0", "D": "not run"}
    assert per_problem(tests, "A", "CD").to_csv().endswith(",0,465,+,not run\n")


def test_the_winner_has_the_larger_rank_sum_in_the_problems_direction():
    """A is lower in only 14 runs of 30, but those have the ranks 17 to 30."""
    runs = runs_of(A=np.zeros(30), B=np.arange(1, 31) * np.repeat([-1, 1], [16, 14]))
    lowest, highest = (paired_tests(runs.assign(maximize=flag), "A").iloc[0] for flag in (False, True))
    assert list(lowest[["T+", "T−", "winner"]]) == [136, 329, "+"]
    assert list(highest[["T+", "T−", "winner"]]) == [329, 136, "−"]
    assert lowest.p == pytest.approx(2 * norm.sf((329 - 30 * 31 / 4) / np.sqrt(30 * 31 * 61 / 24)))


def test_exploration_is_the_spread_about_the_median_over_its_largest():
    wide = np.array([[0.0, 0], [1, 4], [8, 2]])
    diversity = [Snapshot(scale * wide, np.zeros(3)).diversity for scale in (0.5, 1, 0)]
    assert diversity == [1, 2, 0]
    assert list(exploration(pd.DataFrame({"diversity": [diversity]}))) == [50, 100, 0]
    assert list(exploration(pd.DataFrame({"diversity": [diversity, [8, 4, 2, 1]]}))) == [75, 75, 12.5]


def test_a_rabbit_runs_along_any_number_of_coordinates_and_any_set_of_them_equally():
    rng, running, deck, masks = stream(np.random.SeedSequence(0)), np.empty(4), np.arange(4), []
    with np.errstate(over="ignore"):
        for _ in range(4000):
            scatter_length(rng, running, deck, 1.0)
            masks.append(running.copy())
    sets, counts = np.unique(masks, axis=0, return_counts=True)
    chances = 0.25 / np.array([0, 4, 6, 4, 1])[sets.sum(axis=1).astype(int)]
    assert len(sets) == 15 and chisquare(counts, 4000 * chances).pvalue > 0.001
