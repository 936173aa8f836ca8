"""A reproducible research workflow for metaheuristic optimization."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from metarepro.importing import Finder

if TYPE_CHECKING:
    from metarepro import ingredients
    from metarepro.api import minimize
    from metarepro.core.errors import InputError
    from metarepro.core.jit import compiled_with_checks as compiled
    from metarepro.core.problem import Problem
    from metarepro.optimizers import algorithms
    from metarepro.problems import problem, problem_names
    from metarepro.problems.datasets import feature_selection
    from metarepro.runs.archive import load_archive
    from metarepro.runs.results import load_results
    from metarepro.workflow.remaking import figure

__all__ = [
    "InputError",
    "Problem",
    "algorithms",
    "compiled",
    "feature_selection",
    "figure",
    "ingredients",
    "load_archive",
    "load_results",
    "minimize",
    "problem",
    "problem_names",
]

sys.meta_path.insert(0, Finder())

# Imported on first use, so that the notebook runner pays for neither Numba nor pandas.
_HOMES = {
    "InputError": "core.errors",
    "Problem": "core.problem",
    "algorithms": "optimizers",
    "feature_selection": "problems.datasets",
    "figure": "workflow.remaking",
    "load_archive": "runs.archive",
    "load_results": "runs.results",
    "minimize": "api",
    "problem": "problems",
    "problem_names": "problems",
}


def __getattr__(name: str) -> Any:
    if name == "ingredients":
        return import_module(f"{__name__}.ingredients")
    if name == "compiled":
        return import_module(f"{__name__}.core.jit").compiled_with_checks
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
