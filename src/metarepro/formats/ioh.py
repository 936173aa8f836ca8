"""Runs in the IOHprofiler format, which IOHanalyzer and iohinspector read."""

import json
import re
from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError
from metarepro.core.files import write_text

_FORMAT = "0.4.2"  # the version of IOHexperimenter whose layout this is
_WITHOUT_BIAS = r"(bbob|cec2022)/\d+"  # the suites that `ioh` has too, and logs as errors
# iohinspector groups by name, so these are spelled as in `ioh`, which need not be installed.
_BBOB_NAMES = (
    "Sphere Ellipsoid Rastrigin BuecheRastrigin LinearSlope AttractiveSector StepEllipsoid Rosenbrock "
    "RosenbrockRotated EllipsoidRotated Discus BentCigar SharpRidge DifferentPowers RastriginRotated "
    "Weierstrass Schaffers10 Schaffers1000 GriewankRosenbrock Schwefel Gallagher101 Gallagher21 Katsuura "
    "LunacekBiRastrigin"
)
_BBOB = {f"bbob/{number}": name for number, name in enumerate(_BBOB_NAMES.split(), 1)}


def _function_ids(places: dict[str, int]) -> dict[str, int]:
    """A BBOB or CEC function's own number, and any other problem's place.

    The readers tell functions apart by id, whatever their suite. So a family whose numbers are taken moves up
    by hundreds.
    """
    families: dict[str, dict[str, int]] = defaultdict(dict, {"bbob": {}, "unnumbered": {}})
    for problem, place in places.items():
        if named := re.fullmatch(r"(bbob|cec\d{4})/(\d+)(:\w+)?", problem):
            families[named[1] + (named[3] or "")][problem] = int(named[2])
        else:
            families["unnumbered"][problem] = place
    ids: dict[str, int] = {}
    for numbers in families.values():
        taken = set(ids.values())
        shift = next(k for k in count(0, 100) if taken.isdisjoint(k + each for each in numbers.values()))
        ids |= {problem: shift + number for problem, number in numbers.items()}
    return ids


def _values(run: Any) -> Any:
    return run.curve - run.optimum if re.fullmatch(_WITHOUT_BIAS, run.problem) else run.curve


def _record(run: Any) -> dict[str, Any]:
    """`evals` of the best point is the first count on the curve that has it, so it may be late."""
    values = _values(run)
    found = int(run.curve_evaluations[np.argmax(values == values[-1])])
    best = {"evals": found, "y": float(values[-1]), "x": run.x.tolist()}
    instance = int(run.run) if run.problem in _BBOB else 1
    return {"instance": instance, "evals": int(run.evaluations), "best": best}


def _block(run: Any) -> str:
    """The first evaluation, the improvements and the last.

    An infinite value is `inf`, not `ioh`'s `None`. With that, iohinspector would drop a run that is never
    feasible, and so overstate success rates.
    """
    values = _values(run)
    kept = np.append(True, values[1:] != values[:-1])
    kept[-1] = True
    rows = zip(run.curve_evaluations[kept], values[kept].tolist(), strict=True)
    return "evaluations raw_y\n" + "".join(f"{evaluations} {value!r}\n" for evaluations, value in rows)


def _as_json(about: dict[str, Any]) -> str:
    """JSON has no `Infinity`, and R's parsers refuse it. They and Python read 1e999 as infinite."""
    return re.sub(r'("y": -?)Infinity', r"\g<1>1e999", json.dumps(about)) + "\n"


def write_ioh(runs: pd.DataFrame, folder: Path) -> None:
    """Write `load_results`'s runs into a new folder, with a subfolder for each experiment and algorithm.

    Values have every digit and their own sign, and are infinite until a run is feasible. On BBOB and CEC2022
    they are errors.
    """
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder} is not empty, and old files would be read with the new. Name a new folder."
        )
    # Files are named by these places: a label is no safe file name, and users' programs have the paths.
    problems = {name: k for k, name in enumerate(runs.problem.unique(), 1)}
    algorithms = {name: k for k, name in enumerate(runs.algorithm.unique(), 1)}
    ids = _function_ids(problems)
    for (experiment, algorithm, problem), block in runs.groupby(["experiment", "algorithm", "problem"]):
        place, scenarios = folder / experiment / f"algorithm_{algorithms[algorithm]}", []
        number = ids[problem] if problem in _BBOB else problems[problem]
        stem = f"f{number}_{_BBOB[problem]}" if problem in _BBOB else f"f{number}"
        for dim, at_dim in block.sort_values("run").groupby("dim"):
            path = f"data_{stem}/IOHprofiler_f{number}_DIM{dim}.dat"
            write_text(place / path, "".join(map(_block, at_dim.itertuples())))
            scenarios.append(
                {"dimension": int(dim), "path": path, "runs": list(map(_record, at_dim.itertuples()))}
            )
        about = {
            "version": _FORMAT,
            "suite": experiment,
            "function_id": ids[problem],
            "function_name": _BBOB.get(problem, problem),
            "maximization": bool(block.maximize.iloc[0]),
            "algorithm": {"name": algorithm, "info": "metarepro"},
            "attributes": ["evaluations", "raw_y"],
            "scenarios": scenarios,
        }
        write_text(place / f"IOHprofiler_{stem}.json", _as_json(about))
