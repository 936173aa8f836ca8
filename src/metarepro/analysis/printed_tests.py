"""Whether our runs differ from a printed mean and deviation, when the runs behind those are not at hand."""

import numpy as np
import pandas as pd

from metarepro.analysis import verdicts
from metarepro.analysis.pairs import holm, welch_from_summaries
from metarepro.analysis.printed import interval
from metarepro.analysis.summary import mean_and_std
from metarepro.core.jit import Array


def welch(printed_mean: str, printed_std: str, values: Array) -> float:
    """Welch's p-value, for as many printed runs as ours. The mean gets the benefit of its rounding."""
    mean, std = mean_and_std(values)
    nearest = float(np.clip(mean, *interval(printed_mean)))
    if nearest == mean:
        return 1.0
    stds = np.array([std, float(printed_std)])
    return float(welch_from_summaries(np.array(abs(mean - nearest)), stds, np.full(2, len(values))))


def printed_tests(printed: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each printed mean that has a deviation and feasible runs of ours.

    `p_holm` is corrected over each algorithm's problems. `runs` has the columns of `Publication.runs`.
    """
    deviations = printed[printed.statistic == "std"].set_index(verdicts.CELL).printed
    rows = []
    for cell, block in verdicts.matches(printed[printed.statistic == "mean"], runs):
        std = deviations.get(tuple(getattr(cell, key) for key in verdicts.CELL))
        if block is None or std is None or len(values := verdicts.Sample.of(block).values) < 2:
            continue
        rows.append(
            {key: block[key].iloc[0] for key in ("algorithm", "label")}
            | {"printed_mean": cell.printed, "printed_std": std, "p": welch(cell.printed, std, values)}
            | dict(zip(("mean", "std"), mean_and_std(values), strict=True))
        )
    found = pd.DataFrame(
        rows, columns=["algorithm", "label", "printed_mean", "printed_std", "mean", "std", "p"]
    )
    return found.assign(p_holm=found.groupby("algorithm").p.transform(holm))
