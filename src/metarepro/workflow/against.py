"""`metarepro compare --against`: a user's results beside an experiment's archived runs."""

import re
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.errors_or_values import are_errors, in_errors
from metarepro.core.errors import InputError, listed, unknown_name
from metarepro.core.files import project_root
from metarepro.formats.results.headings import is_higher_better
from metarepro.formats.results.part import CELL
from metarepro.formats.results.reading import Results
from metarepro.runs.archive import archived_studies, load_archive
from metarepro.runs.as_errors import as_errors
from metarepro.study.entries import display_name, plain, reconstruction
from metarepro.study.experiment import Experiment
from metarepro.study.matching import match_problems
from metarepro.study.study import load_study
from metarepro.workflow.starter import starter_folder


class Beside(NamedTuple):
    frame: pd.DataFrame  # the user's rows and then the rivals', under the user's names for the problems
    account: dict[str, str]
    notes: list[str]
    caveat: str


class Rivals:
    """The archived runs of STUDY/EXPERIMENT: the project's, or else those that come with the package."""

    def __init__(self, name: str) -> None:
        study, _, title = name.partition("/")
        roots = {each: root for root in (starter_folder(), project_root()) for each in archived_studies(root)}
        if study not in roots:
            raise InputError(
                f"--against takes STUDY/EXPERIMENT. {unknown_name('archived study', study, roots)}"
            )
        runs = load_archive(study, root=roots[study])
        if title not in (titles := runs.experiment.unique().tolist()):
            cause = (
                unknown_name("experiment", title, titles) if title else f"{study} has: {', '.join(titles)}."
            )
            raise InputError(f"--against takes STUDY/EXPERIMENT. {cause}")
        self.name, self.experiment = name, _experiment(roots[study], study, title)
        self._settings = next(
            job["settings"] for file, job in runs.attrs["files"].items() if file.startswith(f"{title}/")
        )
        runs.attrs = {}
        self._runs = as_errors(runs[runs.experiment == title])

    def beside(self, results: Results, errors: bool | None, maximize: bool | None) -> Beside:
        """`errors` (the results are f − f*) and `maximize` are what the user has said, if anything."""
        own, notes = results.frame.astype(dict.fromkeys([*CELL, "run"], "str")), list[str]()
        entries = [entry for entry in self.experiment.problems if entry.name in set(self._runs.problem)]
        names = match_problems(own.problem.unique().tolist(), entries, self.name)
        if any(
            name.startswith("classic/") and re.fullmatch(r"\D?\d+", label) for label, name in names.items()
        ):
            notes.append(
                "Papers number the classic functions in many ways. Check how your problems were taken."
            )
        own = own.assign(name=own.problem.map(names))
        own["dim"] = self._dims(own, notes)
        cases = own[["name", "dim", "problem"]].drop_duplicates()
        rivals = self._runs.rename(columns={"problem": "name"}).astype({"dim": "str", "run": "str"})
        if unused := len(rivals[["name", "dim"]].drop_duplicates()) - len(cases):
            notes.append(
                f"Your results lack {unused} of the experiment's problems or dimensions, which were left out."
            )
        rivals = cases.merge(rivals, on=["name", "dim"])
        facts = rivals.drop_duplicates(["name", "dim"])[["name", "dim", "maximize", "optimum"]]
        if is_higher_better(results.measure) and not facts.maximize.all():
            raise InputError(
                f"{self.name} holds costs, which cannot be compared with {results.measure}. Give costs."
            )
        stated = own.maximize if maximize is not None or own.maximize.any() else None
        own = own.drop(columns="maximize").merge(facts, on=["name", "dim"])
        if stated is not None and (wrong := own.problem[own.maximize != stated.to_numpy()]).size:
            raise InputError(
                f"{self.name} has the other direction on {listed(wrong)}. Leave out --maximize or --minimize."
            )

        if is_errors := are_errors(own, results.are_errors, errors):
            own, rivals = in_errors(own, rivals, notes)
        rivals["best"] = rivals.best.mask(rivals.best.abs() <= results.floor, 0.0)
        labels = {label: display_name(label) for label in rivals.algorithm.unique()}
        taken = {plain(name) for name in own.algorithm.unique()}
        labels = {label: name + " (archived)" * (plain(name) in taken) for label, name in labels.items()}
        rivals = rivals.assign(algorithm=rivals.algorithm.map(labels), summary=False)
        columns = ["algorithm", "problem", "dim", "run", "best", "maximize", "feasible", "summary"]
        frame = pd.concat([own.assign(feasible=True), rivals[columns]], ignore_index=True)

        pairs = [f"{label} = {name}" for label, name in names.items() if label != name]
        account = {
            "Against": f"{self.name}, from the archive: {listed(labels.values(), 100)}",
            "Its protocol": self._protocol(rivals),
            **({"Problems taken as": listed(pairs, 100, "; ")} if pairs else {}),
            "Numbers taken as": "errors, f − f*" if is_errors else "the functions' values",
        }
        if own.maximize.any():
            account["Better"] = f"lower, but higher on {listed(own.problem[own.maximize])}, as in the archive"
        budgets = {float(each) for each in results.budgets if each.replace(".", "", 1).isdecimal()}
        if budgets and not all(np.isclose(rivals.evaluations, budget, 0.05).any() for budget in budgets):
            notes.append(
                "Your budget differs from the rivals', so the comparison favours those with more evaluations."
            )
        return Beside(frame.drop(columns=["name", "optimum"]), account, notes, self._caveat(labels, names))

    def _dims(self, own: pd.DataFrame, notes: list[str]) -> pd.Series:
        known = self._runs.groupby("problem").dim.unique().map(lambda dims: list(map(str, sorted(dims))))
        for case in own.drop_duplicates(["name", "dim"]).itertuples():
            dims = listed(known[case.name])
            if case.dim and case.dim not in known[case.name]:
                raise InputError(
                    f"Your {case.problem} is at dimension {case.dim}, but {self.name} has it at {dims}. "
                    "Choose another experiment, or keep one of your dimensions with --dim."
                )
            if not case.dim and len(known[case.name]) > 1:
                raise InputError(
                    f"At which dimension is your {case.problem}? {self.name} has {dims}. Add --dim."
                )
        dims = own.dim.mask(own.dim == "", own.name.map(known.str[0]))
        if (own.dim == "").any():
            notes.append(
                f"No dimension is stated, so the archive's was assumed: {listed(dims[own.dim == ''])}."
            )
        return dims

    def _protocol(self, rivals: pd.DataFrame) -> str:
        settings, (least, most) = self._settings, rivals.evaluations.agg(["min", "max"])
        calls = f"{least:,}" + f" to {most:,}" * int(least < most) + " evaluations"
        if settings["iterations"]:
            calls = (
                f"{settings['iterations']:,} iterations of a population of {settings['population']} ({calls})"
            )
        return f"{settings['runs']} runs of {calls}"

    def _caveat(self, labels: dict[str, str], names: dict[str, str]) -> str:
        entries = [entry for entry in self.experiment.algorithms if entry.label in labels]
        said = [f"The runs of {listed(labels.values())} are from the archive of {self.name}."]
        said += dict.fromkeys(filter(None, (reconstruction(entry.name) for entry in entries)))
        for basis in ("assumed", "inferred"):
            if those := [labels[entry.label] for entry in entries if entry.basis == basis]:
                said.append(f"Settings of {listed(those)} are {basis}.")
        said += ["The bearing signals are simulated."] * any(
            "faults/simulated" in name for name in names.values()
        )
        return " ".join(said)


def _experiment(root: Path, study: str, title: str) -> Experiment:
    with chdir(root):
        experiments = load_study(root, study).experiments
    if title not in experiments:
        raise InputError(
            f"The study file of {study} no longer has {title}, which names its problems. Put it back."
        )
    return experiments[title]
