"""What `metarepro judge` writes: the verdicts, and one page that a referee can attach to a report."""

import math
from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from metarepro.analysis import verdicts
from metarepro.analysis.inferred import Inference, in_words
from metarepro.analysis.printed import print_like
from metarepro.analysis.verdicts import GROUPS
from metarepro.core.errors import InputError
from metarepro.core.files import write_text
from metarepro.core.search import Protocol
from metarepro.formats.commands import command_line
from metarepro.publish import outputs
from metarepro.publish.tables.table import HTML, csv_text
from metarepro.runs.reruns import Reruns
from metarepro.study.printed_algorithms import Method
from metarepro.study.suites import Reading

PAGE, INFERRED, RUNS = outputs.REPORT_FILES[0], "inferred.csv", "runs.csv"
_COLUMNS_AT_MOST = 8  # algorithms side by side, on a printed page
_NOT_IN_COMMAND = ("table", "out", "cores", "action", "others")


def _like(ours: float, printed: str) -> str:
    """With the printed number's digits, unless they would hide ours or run on."""
    if math.isfinite(ours + float(printed)):
        text = print_like(ours, printed)
        if len(text) <= len(printed) + 2 and abs(float(text) - ours) <= 0.01 * abs(ours):
            return text
    return f"{ours:.2E}" if math.isfinite(ours) else str(ours)


def check_folder(out: Path, table: Path) -> None:
    """Before any run, so that a wrong --out costs no time."""
    if table.resolve() in ((out / name).resolve() for name in (outputs.VERDICTS_FILE, PAGE, INFERRED, RUNS)):
        raise InputError(f"{table} would be overwritten. Name another folder with --out.")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Name a folder with --out.")


@dataclass(frozen=True)
class Judgement:
    options: Namespace  # the command's
    notes: list[str]  # on reading the file
    methods: Mapping[str, Method]
    reading: Reading
    protocol: Protocol
    reruns: Reruns
    rows: pd.DataFrame
    inference: Inference | None

    def group(self, name: str) -> pd.DataFrame:
        return self.rows[self.rows.verdict.isin(GROUPS[name])]

    def counts(self) -> pd.DataFrame:
        """For each algorithm, its cells in each group."""
        counts = {name: self.group(name).algorithm.value_counts() for name in GROUPS}
        return pd.DataFrame(counts).reindex(self.rows.algorithm.unique()).fillna(0).astype(int)

    def summary(self) -> list[str]:
        total = self.counts().sum()
        lines = [
            f"Of {len(self.rows)} results: {total['agree']} agree with our runs, {total['close']} close, "
            f"{total['differ']} different, {total['impossible']} impossible, "
            f"{total['not judged']} not judged.",
            f"The functions were taken as {self.reading.words}.",
        ]
        if absent := [name for name in self.rows.algorithm.unique() if name not in self.methods]:
            lines.append(f"Not run: {', '.join(absent)}. If you have its code, add --algorithm NAME=FILE.")
        if self.inference:
            preferred = self.inference.preferred
            lines.append(
                f"No other setting fits clearly better than the stated {in_words(preferred)}."
                if preferred == self.protocol
                else f"The table fits {in_words(preferred)} clearly better than the stated setting."
            )
        return lines + self.doubts()

    def doubts(self) -> list[str]:
        """Signs that we have misread the table as a whole."""
        judged, found = self.rows[~self.rows.verdict.isin(verdicts.UNJUDGED)], []
        differs = judged.verdict.isin(verdicts.DIFFERENT).groupby(judged.problem, sort=False)
        wholly = differs.all() & (differs.size() > 1)
        if wholly.any():
            scale = "values rather than errors" if self.options.errors else "errors rather than values"
            found.append(
                f"Every algorithm that we ran differs on {', '.join(wholly.index[wholly])}. That points to "
                "the set-up more than to the results: another function, range, dimension, population or "
                f"budget, or {scale}."
            )
        return found

    def grids(self) -> list[tuple[str, list[str], dict[str, dict[str, object]]]]:
        """The table again, in pieces that fit a page: a title, the algorithms, and each function's cells."""
        grids = []
        for table, rows in self.rows.assign(label=self.labels()).groupby("table", sort=False):
            names = list(rows.algorithm.unique())
            pieces = -(-len(names) // _COLUMNS_AT_MOST)
            width = -(-len(names) // pieces)
            for columns in (names[start : start + width] for start in range(0, len(names), width)):
                lines: dict[str, dict[str, object]] = {}
                for row in rows[rows.algorithm.isin(columns)].itertuples():
                    lines.setdefault(row.label, {})[row.algorithm] = row
                grids.append((f"Table {table}" if table else "Function", columns, lines))
        return grids

    def labels(self) -> pd.Series:
        """Each row's function, with its dimension where the table has it at several."""
        several = self.rows.groupby("problem").dim.transform("nunique") > 1
        return self.rows.problem + (", D = " + self.rows.dim).where(several, "")

    def command(self) -> str:
        """Without the user's folders, as the page may be passed on."""
        words = ["metarepro", "judge", self.options.table.name]
        for name, value in vars(self.options).items():
            flag = f"--{name.replace('_', '-')}"
            if name == "algorithm":
                pairs = (each.rpartition("=") for each in value)
                words += [word for key, _, file in pairs for word in (flag, f"{key}={Path(file).name}")]
            elif name not in _NOT_IN_COMMAND and value not in (None, False):
                words += (
                    [flag]
                    if value is True
                    else [flag, f"{value:.0f}" if isinstance(value, float) else str(value)]
                )
        return command_line([*words, "--out", "verdicts"])

    def _runs(self) -> str:
        header = ["algorithm", "problem", "dim", "population", "iterations", "max_evaluations", "run"]
        lines = (
            [
                Path(series.algorithm).name,
                series.problem,
                series.dim,
                *(getattr(series.protocol, key) or "" for key in header[3:6]),
                number,
                *run,
            ]
            for series, runs in sorted(self.reruns.made.items(), key=lambda item: str(item[0]))
            for number, run in enumerate(runs.itertuples(index=False), 1)
        )
        return csv_text([*header, "best", "feasible", "evaluations"], lines)

    def save(self, out: Path) -> None:
        page = HTML.get_template("judgement.html").render(
            this=self,
            options=self.options,
            rows=self.rows.assign(label=self.labels()),
            GROUPS=GROUPS,
            in_words=in_words,
            like=_like,
            version=version("metarepro"),
            today=date.today().isoformat(),
        )
        rows = pd.concat([self.rows, self.inference.rows]) if self.inference else self.rows
        write_text(out / outputs.VERDICTS_FILE, csv_text(verdicts.COLUMNS, rows[verdicts.COLUMNS].to_numpy()))
        write_text(out / RUNS, self._runs())
        if self.inference:
            tried = self.inference.table()
            write_text(out / INFERRED, csv_text(tried.columns, tried.astype(object).to_numpy()))
        else:
            (out / INFERRED).unlink(missing_ok=True)  # it would be of an earlier table
        write_text(out / PAGE, page)
