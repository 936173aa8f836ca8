"""Printed statistics that no set of runs can have. This needs no run of ours.

Every doubt goes to the paper: each number stands for all that round to it, the deviation may divide by n or
by n - 1, and round-off and underflow are allowed for.

Of n runs, no statistic is better than the optimum; the mean and the median lie between best and worst; the
mean is at least 1/n of the range from either end; and the deviation lies between Samuelson's bound and Bhatia
and Davis's. A printed 0 may stand for an error under 1e-8.
"""

import math
from collections.abc import Mapping

from metarepro.analysis.printed import interval
from metarepro.core.task import ERROR_FLOOR

_NOISE = 1e-11  # round-off can carry a value this far past an optimum of 0
_RELATIVE_NOISE = 1e-8
_UNDERFLOW, _OVERFLOW = 1e-150, 1e150  # beyond these, a program's squares give a wrong deviation
_ORDER = [("best", "mean"), ("mean", "worst"), ("best", "worst"), ("best", "median"), ("median", "worst")]


def _slack(optimum: float) -> float:
    return max(_NOISE, _RELATIVE_NOISE * abs(optimum))


def beyond_optimum(printed: str, optimum: float, sign: int = 1) -> bool:
    """Whether even its most modest reading is better than the optimum. `sign` is -1 to maximise."""
    modest = max(sign * end for end in interval(printed))
    return bool(modest < sign * optimum - _slack(optimum))


def _widest(text: str) -> tuple[float, float]:
    """As `interval`, but 0 may be a tiny error, and 2700 may be what a spreadsheet made of 2.70E+03."""
    value, (low, high) = float(text), interval(text)
    digits = text.lstrip("+-")
    if digits.isdecimal() and value:
        unit = 10.0 ** (len(digits) - max(len(digits.rstrip("0")), 3))
    else:
        unit = 0.0 if value else 2 * ERROR_FLOOR
    slack = max(unit / 2, 1e-12 * abs(value)) if math.isfinite(value) else 0.0
    return min(low, value - slack), max(high, value + slack)


def contradiction(cell: Mapping[str, str], runs: int, optimum: float, sign: int = 1) -> str:
    """What is wrong with the statistics of one algorithm on one function, as a sentence, or nothing.

    `cell` has the printed text of any of mean, std, best, worst and median. The optimum may be NaN.
    """
    for name, text in cell.items():
        if name != "std" and beyond_optimum(text, optimum, sign):
            return f"The {name}, {text}, is better than the optimum, {optimum:.10g}."
    if float(cell.get("std", 0)) < 0:
        return f"The standard deviation, {cell['std']}, is negative."
    costs = {
        name: sorted(sign * end for end in _widest(text)) for name, text in cell.items() if name != "std"
    }
    for first, second in _ORDER:
        if first in costs and second in costs and costs[first][0] > costs[second][1]:
            return f"The {first}, {cell[first]}, is worse than the {second}, {cell[second]}."
    if runs < 2 or any(abs(float(text)) > _OVERFLOW for text in cell.values()):
        return ""
    floor = -math.inf if math.isnan(optimum) else sign * optimum - _slack(optimum)
    if not (fault := _spread(cell, costs, runs, floor)):
        return ""
    fitting = next((n for n in range(runs - 1, 1, -1) if not _spread(cell, costs, n, floor)), None)
    return f"{fault} They could come from {fitting} runs." if fitting else fault


def _spread(cell: Mapping[str, str], costs: Mapping[str, list[float]], n: int, floor: float) -> str:
    """The limits that n runs set to the mean and the deviation. Each unknown lies anywhere it could."""
    anywhere = [floor, math.inf]
    (best_low, best_high), (mean_low, mean_high), (worst_low, worst_high) = (
        costs.get(name, anywhere) for name in ("best", "mean", "worst")
    )
    if "mean" in cell and "worst" in cell and (worst_low + (n - 1) * best_low) / n > mean_high:
        return f"With a worst of {cell['worst']}, the mean of {n} runs must be worse than {cell['mean']}."
    if "mean" in cell and "best" in cell and (best_high + (n - 1) * worst_high) / n < mean_low:
        return f"With a best of {cell['best']}, the mean of {n} runs must be better than {cell['mean']}."
    if "std" in cell:
        mean_low, mean_high = max(mean_low, best_low), min(mean_high, worst_high)
        above, below = max(worst_high - mean_low, 0), max(mean_high - best_low, 0)
        # One run at an end and the rest together; and Bhatia and Davis's bound, for runs at both ends.
        most = min(math.sqrt(n) * min(above, below), _both_ends(best_low, mean_low, mean_high, worst_high, n))
        # Samuelson's bound; and two runs at the ends with the rest between.
        farthest = max(worst_low - mean_high, mean_low - best_high, 0)
        least = max(farthest / math.sqrt(n - 1), (worst_low - best_high) / math.sqrt(2 * n))
        low, high = _widest(cell["std"])
        noise = 1e-12 * max((abs(float(text)) for text in cell.values()), default=0)
        given = f"For {n} runs, the other statistics" + " and the optimum" * ("best" not in cell)
        if low > most + noise:
            return f"{given} allow a standard deviation of at most {most:.3g}, not {cell['std']}."
        if high < least - noise and least > _UNDERFLOW:
            return f"{given} need a standard deviation of at least {least:.3g}, not {cell['std']}."
    return ""


def _both_ends(best: float, mean_low: float, mean_high: float, worst: float, n: int) -> float:
    if not math.isfinite(worst - best):
        return math.inf
    mean = min(max((best + worst) / 2, mean_low), mean_high)
    return math.sqrt(n / (n - 1)) * math.sqrt(max(worst - mean, 0)) * math.sqrt(max(mean - best, 0))
