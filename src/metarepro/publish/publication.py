"""A study's runs, and the folder that its tables and figures go to."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from statistics import mode

import pandas as pd
from IPython.display import HTML

from metarepro.analysis import verdicts
from metarepro.analysis.claims import check_claim, check_finding
from metarepro.analysis.comparison import with_cases
from metarepro.analysis.explanations import FITS, check_explanation
from metarepro.analysis.measures import DIGITS
from metarepro.core.errors import unknown_name
from metarepro.core.files import write_text
from metarepro.publish import outputs
from metarepro.publish.entries import QUICK_MARK, macro
from metarepro.publish.figures.style import Style, display_name
from metarepro.publish.folder import Folder
from metarepro.publish.tables import kinds as tables
from metarepro.publish.tables.table import Row, Table, csv_text, read_text_table
from metarepro.runs.as_errors import ERRORS_MARK, INSTANCES_MARK, as_errors, has_instances
from metarepro.runs.result_files import origins
from metarepro.runs.wanted import members
from metarepro.study.audit import BIAS, BUDGET
from metarepro.study.entries import reconstruction
from metarepro.study.settings import Settings
from metarepro.study.study import Study

_OF_A_JOB = ("provenance", "energy", "origins")  # what the report tells


def _descriptions(study: Study) -> pd.DataFrame:
    """What the study file says about each algorithm on each problem, in the file's order."""
    return pd.DataFrame(
        {
            "experiment": name,
            "problem": problem.name,
            "stored_as": algorithm.label,
            "algorithm": display_name(algorithm.label),
            "method": display_name(algorithm.name),
            "params": algorithm.params,
            "label": problem.label,
            "group": problem.group,
            "number_format": experiment.number_format or study.number_format,
            "tie_format": (experiment.number_format or study.number_format) if study.proposes else DIGITS,
            "printed_tables": experiment.printed_tables if algorithm.judged and problem.judged else [],
            "not_comparable": experiment.not_comparable or reconstruction(algorithm.name),
            "printed_problem": problem.printed_name,
            "printed_algorithm": algorithm.printed_name,
            "problem_variant": problem.variant,
            "variant": ", ".join(filter(None, (algorithm.variant, problem.variant, experiment.variant))),
            "basis": max(algorithm.basis, problem.basis, experiment.basis, key=verdicts.BASES.index),
        }
        for name, experiment in study.experiments.items()
        for problem in experiment.problems
        for algorithm in experiment.algorithms
    )


class Publication(Folder):
    """What a study's notebook works with. Saving a table or a figure returns it for display."""

    def __init__(
        self,
        study: Study,
        settings: Settings,
        runs: pd.DataFrame,
        folder: Path,
        published: Path,
        mark: str = "",
        source: str = "",
        marks: Mapping[str, str] | None = None,
    ) -> None:
        """A `mark` says where the runs come from, on every table and figure; `marks` do so by experiment."""
        self.study, self.settings, self._mark = study, settings, mark
        self._files = runs.attrs.get("files", {})
        self._jobs = list(self._files.values())
        self.measured = outputs.is_measured(self._jobs)
        self._published, self._is_quick = published, settings.scale == "quick"
        stored = runs.rename(columns={"algorithm": "stored_as"})
        stored.attrs = {}  # pandas copies them at every operation
        in_errors = [name for name, each in study.experiments.items() if each.errors]
        said = dict.fromkeys(stored.experiment[has_instances(stored)], INSTANCES_MARK)
        self._experiment_marks = dict(marks or {})
        for name, words in (said | dict.fromkeys(in_errors, ERRORS_MARK)).items():
            self._experiment_marks[name] = f"{self._experiment_marks.get(name, '')} {words}".strip()
        described, stored = _descriptions(study), as_errors(stored, in_errors)
        self._labels = described.stored_as.unique()
        self._runs = described.merge(stored, on=["experiment", "problem", "stored_as"])
        super().__init__(folder, Style(settings.figures, self._labels), source=source)

    def runs(self, *experiments: str) -> pd.DataFrame:
        """The runs of these experiments, or of all, with what the study file says about them.

        `algorithm` is the name to show, and `method` that name without any label of the study's.
        """
        for name in experiments:
            if name not in self.study.experiments:
                raise unknown_name("experiment", name, self.study.experiments)
        return self._runs[self._runs.experiment.isin(experiments or self.study.experiments)]

    def compared(self) -> pd.DataFrame:
        """The runs of the study's own experiments, not the audit's, as `publish.comparison` takes them."""
        added = (BIAS, BUDGET) if self.study.audit else ()
        return with_cases(self._runs[~self._runs.experiment.isin(added)])

    def timed_elsewhere(self, runs: pd.DataFrame | None = None) -> list[str]:
        """The algorithms, as shown, that have runs from another processor than most jobs had.

        With `runs`, only the jobs that made those count.
        """
        wanted = None if runs is None else set(zip(runs.experiment, runs.stored_as, strict=True))
        timed = [
            (each.label, origin["provenance"]["cpu"])
            for name, job in self._files.items()
            for each in members(job["settings"])
            if wanted is None or (name.partition("/")[0], each.label) in wanted
            for origin in origins(job)
        ]
        usual = mode([cpu for _, cpu in timed] or [""])
        return list(dict.fromkeys(display_name(label) for label, cpu in timed if cpu != usual))

    def printed(self, paper: str | None = None) -> pd.DataFrame:
        """The numbers that this study's paper prints, or another study's, as text."""
        return read_text_table(self._published / f"{paper or self.folder.name}.csv")

    def printed_designs(self) -> pd.DataFrame:
        designs = read_text_table(self._published / "designs.csv")
        return designs[designs.paper == self.folder.name]

    def protocol(self) -> Table:
        """What was run."""
        rows = []
        for name, each in self.study.experiments.items():
            sizes = {"Algorithms": len(each.algorithms), "Problems": len(each.problems), "Runs": each.runs}
            budget = {"Iterations": each.iterations, "Evaluations": each.max_evaluations}
            values: dict[str, float | str] = {**sizes, "Population": each.population}
            values |= {key: value or float("nan") for key, value in budget.items()}
            rows.append(Row((name,), values, ",.0f"))
        return Table(["Experiment"], rows, self._marks())

    def assumptions(self) -> HTML:
        return macro("assumptions", self.study.assumptions)

    def save_runtime_table(self) -> HTML:
        costs = tables.runtime(self._runs, self.settings.energy, self.measured)
        kind = "measured energy, and its" if self.measured else "estimated energy and"
        self._keep_frame(outputs.RUNTIME, pd.DataFrame([row.values for row in costs.rows]))
        self._manifest.update(
            jobs=[{key: job[key] for key in _OF_A_JOB if key in job} for job in self._jobs],
            declared=outputs.study_files(self.study, self.settings.figures.formats),
        )
        return self.save_table(outputs.RUNTIME, costs, f"Calls, time, and {kind} CO₂.")

    def verdicts(self) -> pd.DataFrame:
        """A verdict on each printed mean, for each variant that we ran of it."""
        return verdicts.verdicts(self.printed(), self._runs, quick=self._is_quick)

    def save_verdicts(self, rows: pd.DataFrame) -> HTML:
        """Write `verdicts.csv`, and return the shares of the verdicts."""
        write_text(
            self.folder / outputs.VERDICTS_FILE, csv_text(verdicts.COLUMNS, rows[verdicts.COLUMNS].to_numpy())
        )
        self._keep_frame("verdicts", rows.reindex(columns=[*verdicts.COLUMNS, *verdicts.ACCEPTED]))
        return macro("shares", verdicts.scorecard(rows, self.study.proposes), self.study.proposes)

    def save_claims(self) -> HTML:
        """Check the study file's claims, further findings and explanations, and write a CSV file of each."""
        study, runs, quick = self.study, self._runs, self._is_quick
        # Claims can do without the paper's numbers, but explanations cannot.
        needed = study.explanations or (self._published / f"{self.folder.name}.csv").is_file()
        printed = self.printed() if needed else None
        found = {
            "claims": [check_claim(each, runs, quick=quick, printed=printed) for each in study.claims],
            "further_findings": [check_finding(each, runs, quick=quick) for each in study.further_findings],
            "explanations": [
                check_explanation(each, printed, runs, quick=quick) for each in study.explanations
            ],
        }
        for name, rows in found.items():
            if rows:
                self._keep_frame(name, frame := pd.DataFrame(rows))
                words = frame.drop(columns=FITS, errors="ignore")
                write_text(self.folder / f"{name}.csv", csv_text(words.columns, words.to_numpy()))
        return macro("statements", *found.values())

    def _keep_frame(self, name: str, frame: pd.DataFrame) -> None:
        self._manifest.update(frames={name: frame.to_dict("list")})

    def _marks(self, caveat: str = "", experiments: Iterable[str] | None = None) -> list[str]:
        """For what shows these experiments, or may show any."""
        marks = self._experiment_marks
        archived = dict.fromkeys(
            marks.get(name, "") for name in (marks if experiments is None else experiments)
        )
        return list(
            filter(None, [self.study.caveat, caveat, *archived, self._mark, QUICK_MARK * self._is_quick])
        )

    def _constants(self, marks: list[str]) -> dict[str, str]:
        caveats = " ".join(mark for mark in marks if mark != QUICK_MARK)
        return {"scale": self.settings.scale} | ({"caveat": caveats} if caveats else {})
