"""How a comparison's input was read, in the words that the command and its page begin with."""

import pandas as pd

from metarepro.core.errors import listed
from metarepro.formats.results.part import CELL
from metarepro.formats.results.reading import Results


def _range(counts: pd.Series) -> str:
    return f"{counts.min():.0f}" + f" to {counts.max():.0f}" * int(counts.min() < counts.max())


def _runs(frame: pd.DataFrame) -> str:
    raw, given, said = frame[~frame.summary], frame[frame.summary], []
    if len(raw):
        counts = raw.groupby(["algorithm", "problem", "dim"]).size()
        said.append("one value" if counts.max() == 1 else _range(counts))
        said[0] += (
            " for each algorithm on each problem" if given.empty else f" of {listed(raw.algorithm.unique())}"
        )
    if len(given):
        count = _range(given.given_runs) if given.given_runs.notna().any() else "an unstated number of"
        said.append(f"only summaries, of {count} runs")
    return "; ".join(said)


def _tests(frame: pd.DataFrame) -> str:
    given, tests = frame[frame.summary], "Ranks, Friedman's, post-hoc and sign tests use the means."
    if given.given_std.isna().all():
        welch = "Without deviations, no single problem can be tested."
    elif given.given_runs.isna().all():
        welch = "For Welch's t-test on each problem, give the number of runs with --runs."
    else:
        welch = "Each problem gets Welch's t-test."
    return f"{tests} {welch} Rank-sum tests, effect sizes (A12) and box plots need the raw runs."


def account(results: Results) -> dict[str, str]:
    frame = results.frame
    algorithms, problems, dims = [list(frame[name].unique()) for name in CELL]
    higher = frame.problem[frame.maximize].unique().tolist()
    better = "higher" if len(higher) == len(problems) else "lower"
    better += f", but higher on {listed(higher)}" * (0 < len(higher) < len(problems))
    joiner = "; " if any(", " in name for name in problems) else ", "
    return {
        "Layout": results.layout,
        f"Algorithms ({len(algorithms)})": listed(algorithms, 100),
        f"Problems ({len(problems):,})": listed(problems, 40, joiner),
        "Dimensions": listed(sorted(dims, key=lambda dim: dim.zfill(9))) or "not stated",
        "Runs": _runs(frame),
        **({"Values": results.measure} if results.measure else {}),
        "Better": f"{better}, {results.direction}",
        **({"Evaluations": listed(results.budgets)} if results.budgets else {}),
        **({"Tests": _tests(frame)} if frame.summary.any() else {}),
    }
