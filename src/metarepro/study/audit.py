"""The experiments that a study's `audit` key adds. docs/audit.md gives the method."""

from collections.abc import Sequence
from typing import Any

from metarepro.problems import problem_names
from metarepro.study.entries import AlgorithmEntry

BIAS, BUDGET = "audit_bias", "audit_budget"
BASELINES = ("lshade", "ipop_cmaes", "random_search")
SHARES = (0.01, 0.1, 1.0)  # of the budget, after which the optimizers are ranked

# A function's three forms, which are the groups of the bias experiment's problems.
UNMOVED, MOVED, SIGNED = "unmoved", "moved", "random signs"
_FORMS = {UNMOVED: "classic/{}", MOVED: "shifted/{}", SIGNED: "shifted/{}:signs"}


def audit_experiments(audited: Sequence[AlgorithmEntry]) -> dict[str, dict[str, Any]]:
    functions = [name.partition("/")[2] for name in problem_names("shifted/*")]
    problems = [
        {"name": name.format(function), "group": form, "printed_as": function}
        for function in functions
        for form, name in _FORMS.items()
    ]
    baselines = [name for name in BASELINES if name not in (entry.label for entry in audited)]
    return {
        BIAS: {
            "algorithms": list(audited),
            "problems": problems,
            "dims": [30],
            "max_evaluations": 50_000,
            "runs": 20,
        },
        BUDGET: {
            "algorithms": [*audited, *baselines],
            "problems": ["cec2017/*"],
            "dims": [10],
            "max_evaluations": 100_000,
            "runs": 15,
        },
    }
