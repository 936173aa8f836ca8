"""What the heading of a column, or the name of a variable, says that it holds."""

import re
from collections.abc import Collection
from functools import lru_cache

from metarepro.formats import printed_words as words
from metarepro.formats.sheet import key

# These patterns match a heading's `key`.
_ID = "(s|name|names|id|ids|no|nr|num|number|idx|index|label)?"
_ROLES = {
    "algorithm": "(algorithm|alg|algo|optimi[sz]er|method|solver|classifier|model|approach|metaheuristic)"
    + _ID,
    "problem": "(test|benchmark|obj|objective|cec)?(problem|prob|function|func|fun|fn|benchmark|dataset)"
    f"{_ID}|(obj)?f(name|id|no|num|idx)|objf|fx?",
    "instance": f"(instance|inst){_ID}|iid|(benchmark|test)?suite",
    "dim": words.HEADINGS["dim"],
    "run": "(run|trial|repetition|repeat|replicat(e|ion)|rep|(random)?seed|execution|fold)"
    "(id|no|nr|num|number|idx|index)?",
    "milestone": "milestones?|checkpoints?|iteration|iter|generation|gen|epoch|step",
    "metric": "(metric|indicator|measure|statistic|stat|criteri(on|a))s?(name)?",
}
_KINDS = {
    "runs": "(n|num|numberof|noof|total)?(runs|trials|seeds|repetitions|reps)|count",
    "budget": "max(imum)?(n?fes?|evals?|evaluations)|budget",
    "effort": "(n|num|max|total|function)?(n?fes?|nfev|evals?|evaluations|calls|iters?|iterations"
    "|generations)(used)?",
    "setting": "(problem|instance|graph)?size|density|radius|capacity|prob(ability)?|[nmkp]|noise"
    "|(n|num|numberof|noof)?"
    "(nodes|edges|vertices|cities|jobs|machines|items|objectives|obj|variables|constraints)",
    "other": r"id|idx|index|no|nr|s[lr]?no|number|unnamed\d+|np|pop(ulation)?(size)?|lb|ub"
    "|(lower|upper)bounds?|(grand|sub)total"
    "|(n|num|numberof|noof)?(features|attributes|samples|instances|classes)|individual|violation|feasible"
    "|success|.*(time|duration|elapsed)(s|ms|sec|secs|seconds|min)?|(cpu|wall)?seconds|nfe|sem|wtl|ranks?|fmin",
}
_MEASURE = "(error|err|fitness|fit|value|val|cost|result|score|objective|loss)s?"
_VALUE = f"(metric|indicator|best|final)*({_MEASURE})+|(best|raw)[fy]?"
_HIGHER = (
    r"(test|train|val|validation|balanced|classification)?(acc|accuracy|auc|aucroc|rocauc|f1score|fmeasure|mcc"
    r"|precision|recall|sensitivity|specificity|psnr|ssim|fsim|hv|hypervolume|profit|reward|successrate)"
    "(score|value|rate)?"
)
_LOWER = "i?gdx?(plus)?|ep|eps|epsilon|spread|spacing|nhv|r?mse|mae|mape|makespan"
_NUMBERED = re.compile(
    r"(?P<run>run|trial|rep|r|seed|repetition|execution|fold)\d+|(?P<run2>\d+)(st|nd|rd|th)?run"
    r"|(?P<iteration>iter|iteration|it|gen|generation|epoch)\d+"
)


def role(heading: str) -> str:
    """For a column of labels: algorithm, problem, instance, dim, run, milestone or metric."""
    return words.lookup(_ROLES, heading)


@lru_cache(4096)
def kind(heading: str) -> str:
    """For a column of numbers that are no results: runs, budget, effort, setting or other."""
    if found := words.lookup(_KINDS, heading):
        return found
    # A short name may be an algorithm's.
    is_long = len(key(heading)) > 3 or not key(heading) or "*" in heading
    return "other" if (is_long and words.is_no_result(heading)) or heading in ("", "#") else ""


def is_value(heading: str) -> bool:
    return bool(re.fullmatch(_VALUE, key(heading)))


def is_higher_better(measure: str) -> bool:
    return bool(re.fullmatch(_HIGHER, key(statistic(measure)[1] or measure))) or key(measure) == "f1"


def is_metric(word: str) -> bool:
    is_known = is_value(word) or is_higher_better(word) or re.fullmatch(_LOWER, key(word))
    return bool(is_known) and not words.is_function(word) and key(word) != "best"


def metric(name: str) -> tuple[str, str]:
    """The metric at either end of a name, and the rest: `IGD` and `GWO` from `GWO_IGD`."""
    pieces = re.split("[_ ]+", name)
    for word, rest in ((name, []), (pieces[-1], pieces[:-1]), (pieces[0], pieces[1:])):
        if is_metric(word := word.strip("()")):
            return word, "_".join(rest)
    return "", name


def is_summary_row(label: str) -> bool:
    """Such as `Average` and `Mean rank`. Sign, Bias and Time may be data sets."""
    pattern = r"(grand|sub)?total|sum|overall|wtl|wins|.*rank(s|ing)?|friedman.*|wilcoxon.*|pval(ues?)?"
    return label == "+/=/-" or bool(
        words.statistic(label)
        or (re.fullmatch(pattern, key(label)) and (words.is_no_result(label) or "total" in key(label)))
    )


def count_up(labels: Collection[str]) -> bool:
    """Whether they are 0, 1, 2 and so on, or 1, 2, 3, in any order."""
    return set(labels) in ({str(k + start) for k in range(len(labels))} for start in (0, 1))


def numbered(heading: str) -> str:
    """`run` for `Run 3`, and `iteration` for `Iter3`."""
    found = _NUMBERED.fullmatch(key(heading))
    return "" if not found else "iteration" if found["iteration"] else "run"


@lru_cache(4096)
def statistic(heading: str) -> tuple[str, str]:
    """The statistic, and what it is of: `mean` and `HV` from `mean_HV`, `HV Mean` or `meanHV`."""
    pieces = re.findall(r"[^\W_]+\+?", re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", heading))
    for size in (2, 1):
        for word, rest in ((pieces[:size], pieces[size:]), (pieces[-size:], pieces[:-size])):
            if (found := words.statistic("".join(word))) and not (size == 2 and is_value(word[-1])):
                return found, " ".join(rest)
    return words.statistic(heading), ""
