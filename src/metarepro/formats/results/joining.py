"""Parts as one frame, in which every algorithm has each problem once. A fault names its file and row."""

import re
from typing import Any

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError, listed
from metarepro.formats import printed_words as words
from metarepro.formats.results.part import CELL, GIVEN, SOLVED, Part, Request

MAX_ALGORITHMS, MAX_CASES = 100, 10_000
_TEXTS = [*CELL, "run", "statistic", "column", "budget"]


def _texts(frames: list[pd.DataFrame], name: str) -> pd.Categorical:
    """A column of all the frames as text, which is empty where a frame lacks it."""
    known, codes = dict[str, int](), []
    for frame in frames:
        own, texts = pd.factorize(frame[name]) if name in frame else (np.zeros(len(frame), int), [""])
        codes.append(np.array([known.setdefault(str(text), len(known)) for text in texts], np.int32)[own])
    return pd.Categorical.from_codes(np.concatenate(codes), list(known), validate=False)


def _one_spelling(names: pd.Series, notes: list[str]) -> pd.Series:
    """Files write `F1`, `f01` and `1` for one function, and `GWO` and `gwo` for one algorithm."""
    usual, written = dict[str, str](), names.cat.categories.tolist()
    plain = [re.sub(r"^(f|func|function)?[ _]?0*(?=\d+$)", "", name.casefold()) for name in written]
    chosen = [usual.setdefault(each, name) for each, name in zip(plain, written, strict=True)]
    if changed := [f"{old!r} as {new!r}" for old, new in zip(written, chosen, strict=True) if old != new]:
        notes.append(f"Names were read alike: {listed(changed, 5)}.")
    codes, kept = pd.factorize(pd.Index(chosen))
    return pd.Series(pd.Categorical.from_codes(codes[names.cat.codes], kept), names.index)


class Joined:
    """`frame` has the rows of all parts. Its labels are categorical, in the order met."""

    def __init__(self, parts: list[Part], request: Request, notes: list[str]) -> None:
        self._sources, self._request, self._notes = [part.source for part in parts], request, notes
        frames = [part.frame for part in parts]
        columns = {name: _texts(frames, name) for name in _TEXTS}
        for name in ("best", "row", "maximize", "milestone"):
            each = [
                frame[name].to_numpy(float) if name in frame else np.full(len(frame), np.nan)
                for frame in frames
            ]
            columns[name] = np.concatenate(each, dtype=float if name in ("best", "milestone") else np.float32)
        self.frame = pd.DataFrame(columns, copy=False).assign(
            part=np.arange(len(parts), dtype=np.int32).repeat(list(map(len, frames)))
        )
        for role in ("algorithm", "problem") if len(parts) > 1 else ():
            self.frame[role] = _one_spelling(self.frame[role], notes)
        self._leave_out_ignored()
        self._choose_dim()
        if self.frame.algorithm.nunique() > MAX_ALGORITHMS or self._cases().max() >= MAX_CASES:
            raise InputError(
                f"{parts[0].source} has over {MAX_ALGORITHMS} algorithms or {MAX_CASES} problems. Split it."
            )
        self._refuse_twins()
        self._fold_summaries()
        self._check_milestones(np.array([part.planned for part in parts]))
        self._keep_complete()

    def _where(self, number: pd.Series, column: bool = False) -> str:
        row = "" if np.isnan(number.row) else f", row {number.row:.0f}"
        return (
            self._sources[number.part] + row + f", column {number.column!r}" * bool(column and number.column)
        )

    def _cases(self) -> pd.Series:
        return self.frame.groupby(["problem", "dim"], sort=False).ngroup()

    def _leave_out_ignored(self) -> None:
        ignored = self._request.ignore
        if names := [name for name in self.frame.algorithm.unique() if ignored.covers(name)]:
            self._notes.append(f"These algorithms were left out: {listed(names)}.")
            self.frame = self.frame[~self.frame.algorithm.isin(names)]
        if ignored.unused or self.frame.empty:
            cause = (
                f"nothing is named {listed(sorted(ignored.unused))}" if ignored.unused else "nothing is left"
            )
            raise InputError(f"--ignore: {cause}. It takes columns, sheets, variables, files and algorithms.")

    def _check_milestones(self, planned: np.ndarray) -> None:
        """A run that was cut off has no result. One that chose to stop has."""
        frame = self.frame
        if frame.milestone.isna().all():
            return
        last = frame.milestone.groupby(self._cases()).transform("max")
        early = (frame.milestone < 0.999 * last) & ~(frame.best.abs() <= SOLVED)
        cut = early & planned[frame.part]
        for those, fate in ((early & ~cut, "count with their last value"), (cut, "were left out")):
            if those.any():
                first = self._where(frame[those].iloc[0])
                self._notes.append(
                    f"Runs that end before others {fate}: {those.sum():,}, the first in {first}."
                )
        if (
            lost := cut.groupby(frame.groupby(CELL).ngroup()).transform("all")
        ).any() and not self._request.common:
            run = frame[lost].iloc[0]
            raise InputError(
                f"{self._where(run)}: {run.algorithm} on {_case(run)} ends at milestone "
                f"{run.milestone:g}, and others at {last[run.name]:g}. "
                "Finish it, or add --common to leave out such problems."
            )
        self.frame = frame.assign(best=frame.best.mask(lost))[~cut | lost]

    def _choose_dim(self) -> None:
        frame, dim = self.frame, str(self._request.dim or "")
        if dim:
            if others := set(frame.dim.unique()) - {"", dim}:
                if dim not in frame.dim.cat.categories and (frame.dim != "").all():
                    raise InputError(
                        f"{self._sources[0]} has no results at --dim {dim}, but at {listed(sorted(others))}."
                    )
                self._notes.append(f"Other dimensions than {dim} were left out: {listed(sorted(others))}.")
            self.frame = frame[frame.dim.isin(["", dim])].assign(dim=dim).astype({"dim": "category"})
        elif (
            0 < (frame.dim == "").sum() < len(frame)
            and frame.part[frame.dim == ""].nunique() < frame.part.nunique()
        ):
            source = self._sources[frame.part[frame.dim == ""].iloc[0]]
            raise InputError(
                f"{source} gives no dimension, but other files do. Put it in its name, or add --dim."
            )

    def _refuse_twins(self) -> None:
        frame, keys = self.frame, [*CELL, "statistic", "run"]
        if (again := frame.duplicated(keys)).any():
            second = frame[again].iloc[0]
            first = frame[(frame[keys] == second[keys]).all(axis=1)].iloc[0]
            there = (
                f"row {first.row:.0f}" if first.part == second.part and first.row > 0 else self._where(first)
            )
            fix = (
                "by a column named run or dim"
                if first.part == second.part
                else "by their names, with --names"
            )
            raise InputError(
                f"{self._where(second)}: {first.algorithm} on {first.problem} is also in {there}. "
                f"Delete one, or tell them apart {fix}."
            )

    def _fold_summaries(self) -> None:
        """A summary becomes one row, with its mean as `best`. The runs themselves win over it."""
        frame = self.frame.assign(summary=self.frame.statistic != "")
        if not frame.summary.any():
            self.frame = frame
            return
        cells = frame.groupby(CELL, sort=False).ngroup()
        if (covered := frame.summary & cells.isin(cells[~frame.summary])).any():
            sources = listed(self._sources[k] for k in frame.part[covered].unique())
            self._notes.append(f"Summaries were left out where the runs are there: {sources}.")
            frame, cells = frame[~covered], cells[~covered]
        for statistic, column in GIVEN.items():
            given = frame.statistic == statistic
            frame[column] = cells.map(pd.Series(frame.best[given].to_numpy(), cells[given]))
        if self._request.runs:
            frame[GIVEN["runs"]] = frame[GIVEN["runs"]].fillna(self._request.runs)
        held = set(frame.statistic.unique()) - {"", "runs"}
        wanted = words.statistic(self._request.value or "") or ("best" if held == {"best"} else "mean")
        if held and wanted not in held:
            raise InputError(f"{self._sources[0]} has no {wanted} to rank by. Name a statistic with --value.")
        self.frame = frame[frame.statistic.isin(["", wanted])]
        if held and wanted != "mean":
            self._notes.append(f"The {wanted} values were compared, each as a single value.")
            self.frame = self.frame.assign(summary=False)
        for _, number in self.frame[self.frame[GIVEN["std"]] < 0][:1].iterrows():
            raise InputError(
                f"{self._where(number)}: The deviation of {number.algorithm} is negative. Correct it."
            )

    def _keep_complete(self) -> None:
        frame, cases, gaps = self.frame, self._cases(), self.frame.best.isna()
        counts = frame.algorithm.groupby(cases).transform("nunique")
        empty = gaps.groupby(cases).transform("all")
        partial = ~empty & (gaps.groupby(cases).transform("any") | (counts < frame.algorithm.nunique()))
        hopeless = bool((partial | empty).all())
        if hopeless or (partial.any() and not self._request.common):
            raise self._incomplete(
                frame[cases == cases[partial if partial.any() else empty].iloc[0]], hopeless
            )
        for unwanted, who in ((empty, "no algorithm"), (partial, "not every algorithm")):
            if unwanted.any():
                names = map(_case, frame[unwanted].drop_duplicates(["problem", "dim"]).itertuples())
                self._notes.append(f"Left out, as {who} has its results: {listed(names, 12, '; ')}.")
        self.frame = frame[~(empty | partial)].reset_index(drop=True)

    def _incomplete(self, case: pd.DataFrame, hopeless: bool) -> InputError:
        names = self.frame.algorithm.unique()
        fix = "Or add --common, to compare only the problems that all algorithms have whole."
        if hopeless:
            fix = f"No problem has all of {listed(names)}."
            fix += " If those are misread, add --names or --ignore." * (len(self._sources) > 1)
        for _, number in case[case.best.isna()][:1].iterrows():
            cause = f"The value is missing, of {number.algorithm} on {_case(number)}."
            return InputError(f"{self._where(number, True)}: {cause} Fill it in, or delete the row. {fix}")
        first, held = case.iloc[case.row.fillna(0).argmin()], set(case.algorithm.unique())
        cause = f"{_case(first)} has no value for {listed(name for name in names if name not in held)}."
        return InputError(f"{self._where(first)}: {cause} Add it, correct the spelling, or delete it. {fix}")


def _case(number: Any) -> str:
    return f"{number.problem} at D = {number.dim}" if number.dim else str(number.problem)
