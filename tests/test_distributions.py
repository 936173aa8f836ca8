"""Our tests and tails against those of scipy.stats and statsmodels, to the last bit."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal as assert_same
from scipy import stats
from statsmodels.stats.multitest import multipletests

from metarepro.analysis import distributions, pairs
from metarepro.analysis.ranks import friedman


def samples(seed, *shape):
    """Without ties, with a few, with many, and all equal."""
    values = np.random.default_rng(seed).normal(0.3, 1, shape)
    return values, values.round(1), values.round(), np.ones(shape)


def test_mid_ranks():
    for values in (*samples(0, 4, 30), [1, np.inf, -np.inf, np.inf], [[1, np.nan], [2, 1]], []):
        assert_same(distributions.mid_ranks(values), stats.rankdata(values, axis=-1))


def test_tails():
    for x in (0, 1e-9, 0.7, 3, 41.5, 2e3, np.inf, np.nan):
        assert_same(distributions.normal_tail(x), stats.norm.sf(x))
        for k in (0, 1, 2, 11):
            assert_same(distributions.chi_square_tail(x, k), stats.chi2.sf(x, k))
            assert_same(distributions.f_tail(x, k, 7 * k), stats.f.sf(x, k, 7 * k))
    assert distributions.chi_square_tail(-1e-14, 3) == 1  # round-off, where all rank sums are equal
    shares = (np.arange(30) + 0.5) / 30
    assert_same(distributions.normal_quantile(shares), stats.norm.ppf(shares))


@pytest.mark.parametrize("count", [1, 2, 3, 8, 13, 29, 30, 57, 400])
def test_sign_tests(count):
    for wins in range(0, count + 1, 1 + count // 30):
        assert pairs.sign_test(wins, count - wins) == stats.binom.sf(wins - 1, count, 0.5)
        assert pairs.two_sided_sign_test(wins, count - wins) == stats.binomtest(wins, count).pvalue


@pytest.mark.parametrize("count", [16, 23, 50, 51, 90])
def test_signed_rank(count):
    for gains in (each + 0.01 for seed in range(3) for each in samples(seed, count)):
        for normal, method in ((False, "auto"), (True, "asymptotic")):
            found = pairs.signed_rank(np.zeros(count), gains, normal=normal)
            assert found.p_value == stats.wilcoxon(gains, method=method).pvalue


@pytest.mark.parametrize("sizes", [(9, 9), (6, 30), (51, 30)])
def test_rank_sum(sizes):
    for first, second in zip(samples(1, 5, sizes[0]), samples(2, 5, sizes[1]), strict=True):
        found = [pairs.rank_sum(*each).p_value for each in zip(first, second, strict=True)]
        expected = [stats.mannwhitneyu(*each).pvalue for each in zip(first, second, strict=True)]
        assert_same(found, np.nan_to_num(expected, nan=1))
        higher = stats.mannwhitneyu(first, second, alternative="greater", axis=1).pvalue
        assert_same(pairs.higher_p_values(first, second), higher)


@pytest.mark.parametrize("shape", [(2, 3), (8, 5), (29, 12)])
def test_friedman(shape):
    for values in samples(3, *shape):
        with np.errstate(invalid="ignore"):
            assert_same(friedman(pd.DataFrame(values))[2:], stats.friedmanchisquare(*values.T))


def test_welch():
    rng = np.random.default_rng(0)
    gaps, stds, counts = rng.random(200), rng.random((2, 200)).round(1), rng.integers(1, 52, (2, 200))
    gaps[0], stds[:, 0], stds[0, 1:] = 1, 0, 1  # so that the scale is 1
    with np.errstate(all="ignore"):
        test = stats.ttest_ind_from_stats(gaps, stds[0], counts[0], 0, stds[1], counts[1], equal_var=False)
    assert_same(pairs.welch_from_summaries(gaps, stds, counts), test.pvalue)


def test_holm():
    for p_values in ([0.5], [0.01, 0.04, 0.01, 0.9, 0.3], [0.02, np.nan, 0.001]):
        assert_same(pairs.holm(p_values), multipletests(p_values, method="holm")[1])


def test_a_notebook_imports_no_slow_library_that_it_may_not_need():
    code = "import sys; from metarepro.notebook import *; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"scipy.stats", "statsmodels", "matplotlib.pyplot"} & set(loaded.split())
