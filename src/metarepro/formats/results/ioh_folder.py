"""IOHprofiler's folders. Its JSON files, and the older .info files, have each run's best value."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from metarepro.core.errors import InputError
from metarepro.formats.results.part import Part
from metarepro.formats.text import decode

_UNNAMED = "algorithm_name"  # the logger's default
_SETTING = re.compile(r"""(\w+) = (?:"(.*?)"|'(.*?)'|([^,]*))(?:,|$)""")


def is_ioh(path: Path) -> bool:
    return path.suffix.lower() in (".json", ".info") and path.name.lower().startswith("iohprofiler")


def _from_json(text: str) -> Iterator[dict[str, Any]]:
    # The logger writes inf and nan as C does, which is no JSON.
    text = re.sub(
        r"(?<=[ \[,])(-?)(inf|nan)(?=[,\]}])", lambda m: m[1] + "Infinity" if m[2] == "inf" else "NaN", text
    )
    about = json.loads(text, strict=False)
    variant = [str(about["algorithm"].get("info")), *map(json.dumps, about.get("experiment_attributes", ()))]
    for scenario in about["scenarios"]:
        for run in scenario["runs"]:
            yield {
                "algorithm": str(about["algorithm"]["name"] or _UNNAMED).strip(),
                "variant": " ".join(variant),
                "suite": str(about.get("suite")),
                "number": f"{float(about['function_id']):.0f}",
                "problem": str(about.get("function_name") or "").strip(),
                "dim": str(int(scenario["dimension"])),
                "maximize": bool(about["maximization"]),
                "best": float(run["best"]["y"]),
            }


def _from_info(text: str) -> Iterator[dict[str, Any]]:
    about: dict[str, str] = {}
    for line in text.splitlines():
        if "funcId" in line:
            about = {name: "".join(value).strip() for name, *value in _SETTING.findall(line.strip())}
        elif not line.startswith("%"):
            # Without the setting, the version is of the time when the logger could only maximise.
            direction = about.get("maximization", "T").upper().startswith("T")
            for value in re.findall(r"\d+:\d+\|([^,;\s]+)", line):
                yield {
                    "algorithm": about["algId"],
                    "variant": about.get("algInfo", ""),
                    "suite": about.get("suite", ""),
                    "number": about["funcId"],
                    "problem": about.get("funcName", ""),
                    "dim": about["DIM"],
                    "maximize": direction,
                    "best": float(value),
                }


def _runs(path: Path) -> pd.DataFrame:
    try:
        text = decode(path.read_bytes())[0]
        return pd.DataFrame((_from_json if path.suffix.lower() == ".json" else _from_info)(text))
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(
            f"{path} is no whole IOHprofiler file ({cause}). If its logger was not closed, run it again."
        ) from None


def _told_apart(names: pd.Series, by: pd.Series, within: list[pd.Series]) -> pd.Series:
    """Names that stand for several things in one place get the words that tell those apart."""
    several = (by.groupby([names, *within]).transform("nunique") > 1).groupby(names).transform("any")
    return names.mask(several, names + " (" + by + ")")


def read_ioh(paths: list[Path], root: Path) -> Part:
    """The logger begins a new folder for each execution, so several may hold one algorithm's runs."""
    tables = [_runs(path).assign(folder=path.parent.name, file=str(path)) for path in paths]
    if (runs := pd.concat(tables, ignore_index=True)).empty:
        raise InputError(f"The IOHprofiler files of {root} hold no runs. Was the logger closed?")
    runs["problem"] = runs.problem.mask(runs.problem == "", "F" + runs.number)
    runs["problem"] = _told_apart(runs.problem, runs.suite, [runs.dim, runs.algorithm])
    runs["problem"] = _told_apart(runs.problem, "F" + runs.number, [runs.suite])
    runs["algorithm"] = runs.algorithm.mask(runs.algorithm == _UNNAMED, runs.folder)
    runs["algorithm"] = _told_apart(runs.algorithm, runs.variant, [runs.problem, runs.dim])
    cells = runs.groupby(["algorithm", "problem", "dim"], sort=False)
    pooled = runs[cells.file.transform("nunique") > 1].algorithm.unique()
    notes = [f"Runs in several folders were pooled, as they have one name: {', '.join(pooled)}."] * bool(
        len(pooled)
    )
    notes.append("Each instance counts as a run, and its result is the best value that the logger saw.")
    frame = runs[["algorithm", "problem", "dim", "maximize", "best"]].assign(run=cells.cumcount())
    return Part(frame, str(root), "IOHprofiler's files", notes)
