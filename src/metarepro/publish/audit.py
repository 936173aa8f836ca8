"""The audit's tables, figures and findings."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from IPython.display import HTML

from metarepro.analysis import audit
from metarepro.analysis.ranks import ranks
from metarepro.analysis.verdicts import Sample, compare
from metarepro.core.files import write_text
from metarepro.optimizers import algorithms
from metarepro.publish import outputs
from metarepro.publish.figures import audit_charts
from metarepro.publish.figures.style import display_name
from metarepro.publish.publication import Publication
from metarepro.publish.tables.table import Quoted, Row, Table, csv_text
from metarepro.study.audit import BIAS, BUDGET
from metarepro.study.entries import RECONSTRUCTED

_RATIOS = {
    "centre": "the mean error with the optimum moved by a tenth of the range, over that with it in place",
    "diagonal": "the mean error under shifts of random signs, over that under the uniform shift",
}
_INTERVAL = (
    "Intervals are 95% bootstrap intervals over the runs; they miss rare bad runs that we did not see."
)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names)


class Audit:
    """Of a study that has the key `audit`. Each `save` method returns what it saved, for display."""

    def __init__(self, results: Publication) -> None:
        self._results, runs = results, results.runs(BIAS)
        self._labels = dict(zip(runs.algorithm, runs.stored_as, strict=True))
        self.biases = {"centre": audit.centre_bias(runs), "diagonal": audit.diagonal_bias(runs)}
        self.standings = audit.standings(results.runs(BUDGET))
        rebuilt = runs.algorithm[runs.method.isin(map(display_name, RECONSTRUCTED))].unique()
        self._caveat = f"Reconstructed: {_listed(rebuilt)}." if len(rebuilt) else ""

    def save_bias(self, kind: str) -> list[HTML]:
        """`kind` is centre or diagonal."""
        results, (overall, by_function) = self._results, self.biases[kind]
        lines = [(self._labels[name], row.ratio, bool(row.flagged)) for name, row in overall.iterrows()]
        write_text(results.folder / f"{kind}_bias.csv", csv_text(["algorithm", "ratio", "flagged"], lines))
        ordered = overall.sort_values("ratio", ascending=False, kind="stable")
        rows = [
            Row(
                (name,),
                {
                    "Ratio": row.ratio,
                    "From": row.low,
                    "To": row.high,
                    "Flagged": "yes" if row.flagged else "no",
                }
                | {f"F{k}": ratio for k, ratio in enumerate(by_function.loc[name], 1)},
                ".2g",
            )
            for name, row in ordered.iterrows()
        ]
        caption = f"{kind.capitalize()} bias. A function's ratio is {_RATIOS[kind]}. "
        caption += "The overall one is their geometric mean."
        legend = ", ".join(f"F{k} {name.replace('_', ' ')}" for k, name in enumerate(by_function, 1)) + "."
        chart = audit_charts.bias_chart(ordered, by_function, results.style)
        return [
            results.save_figure(f"{kind}_chart", chart, f"{caption} {_INTERVAL}", caveat=self._caveat),
            results.save_table(
                f"{kind}_ratios", Table(["Algorithm"], rows), caption, _INTERVAL, legend, self._caveat
            ),
        ]

    def save_budgets(self) -> list[HTML]:
        results, found = self._results, self.standings
        shares = {f"At {share:.0%}": found[share] for share in audit.SHARES}
        carbon = "CO₂ (mg)" if results.measured else "Est. CO₂ (mg)"
        values = pd.DataFrame(
            {"Place": found.place, **shares, "From": found.low, "To": found.high}
            | {"CPU (ms)": 1e3 * found.cpu_seconds, carbon: 1e6 * found.co2_kg}
        )
        styles = dict.fromkeys(values, ".1f") | {"Place": "g", carbon: ".3f"}
        table = Table(["Algorithm"], [Row((name,), row, styles) for name, row in values.iterrows()])
        caption = (
            "Equal budgets. Mean ranks on CEC2017 at 10 dimensions, after 1%, 10% and 100% of the calls."
        )
        note = (
            "From and To bound the last mean rank, by a 95% bootstrap over the functions. Time and CO₂ are "
            "for one run, from separate jobs, so small differences are noise."
        )
        pareto = (
            f"Quality against cost. The line joins the optimizers that no other beats in both. CO₂ is "
            f"{'shared out by' if results.measured else 'estimated from'} CPU time, so it is the same axis. "
            "Random search, GD and plain NumPy files are not compiled."
        )
        style, caveat, elsewhere = results.style, self._caveat, results.timed_elsewhere()
        timed = f"{caveat} Timed on another processor: {_listed(elsewhere)}.".strip() if elsewhere else caveat
        return [
            results.save_figure(
                "budget_chart", audit_charts.budget_chart(found, style), caption, caveat=caveat
            ),
            results.save_table("budget_ranks", table, caption, note, timed),
            results.save_figure("pareto", audit_charts.pareto(found, style, carbon), pareto, caveat=timed),
        ]

    def save_findings(self) -> HTML:
        findings = []
        for kind, (overall, _) in self.biases.items():
            flagged = overall[overall.flagged].sort_values("ratio", ascending=False)
            unsure = overall.index[(overall.low <= audit.THRESHOLD) & (overall.high > audit.THRESHOLD)]
            names = [f"{name} ({ratio:.2g})" for name, ratio in flagged.ratio.items()]
            limit = audit.THRESHOLD
            findings.append(
                f"{kind.capitalize()} bias: {len(flagged)} of {len(overall)} have a ratio above {limit}."
                f" The ratio is {_RATIOS[kind]}, as a geometric mean over 13 functions."
                + (f" Flagged: {_listed(names)}." if names else "")
                + (f" The 95% interval includes {limit} for {_listed(unsure)}." if len(unsure) else "")
            )
        found = self.standings
        leaders = [
            f"{name} ({row[1.0]:.1f}, from {row.low:.1f} to {row.high:.1f})"
            for name, row in found[:5].iterrows()
        ]
        findings += [
            f"Equal budgets: of {len(found)} optimizers on CEC2017, the best mean ranks, with 95% intervals, "
            f"are those of {_listed(leaders)}. After 1% of the calls, {found[0.01].idxmin()} leads.",
            "A flag says that results on functions with such an optimum overstate the method. No flag is no "
            "proof of quality: a method that fails on both forms has a ratio near 1. " + self._caveat,
        ]
        files = [f"{kind}_bias.csv" for kind in self.biases]
        return self._results.record(
            outputs.FINDINGS, "findings", "The audit's findings.", files, [], findings
        )

    def save_all(self) -> list[HTML]:
        return [
            self.save_findings(),
            *self.save_bias("centre"),
            *self.save_bias("diagonal"),
            *self.save_budgets(),
        ]

    def paper_ranks(self, lineups: Mapping[str, pd.DataFrame]) -> Table:
        """For each frame of a paper's printed numbers, its ranks beside ours for the same optimizers."""
        ours, rows = audit.ranks_at(self._results.runs(BUDGET), 1.0), []
        for title, printed in lineups.items():
            means = printed[printed.statistic == "mean"]
            means = means.assign(value=means.printed.astype(float), name=means.algorithm.map(_our_name))
            theirs = ranks(
                means.pivot(index=["table", "problem"], columns="name", values="value").dropna()
            ).mean()
            here = ranks(ours[theirs.index]).mean()
            columns = {
                "Place in paper": theirs.rank(method="min"),
                "Place here": here.rank(method="min"),
                "Mean rank in paper": theirs,
                "Mean rank here": here,
                f"Place of {len(self.standings)}": self.standings.place,
            }
            values = pd.DataFrame(columns).loc[theirs.sort_values(kind="stable").index]
            styles = {name: ".2f" for name in columns if name.startswith("Mean")}
            rows += [Row((title, name), row, styles) for name, row in values.iterrows()]
        note = "The paper's ranks come from its printed means. Ours are for that line-up at equal budgets."
        return Table(["Paper", "Algorithm"], rows, [note])


def _our_name(printed: str) -> str:
    name = printed.lower().replace("-", "")
    return display_name(name) if name in algorithms() else printed


def equations(runs: pd.DataFrame, printed: pd.DataFrame, *, quick: bool) -> Table:
    """A paper's means beside those of its released code and of its printed equations, in that order."""
    first, rows, counts = runs.iloc[0], [], np.zeros(2, int)
    own = printed[printed.table.isin(first.printed_tables) & (printed.algorithm == first.printed_algorithm)]
    means = own[own.statistic == "mean"].set_index("problem").printed
    for label, block in runs.groupby("label", sort=False):
        text = means.get(label)  # our copy has lost a few cells
        values: dict[str, float | str] = {"Paper (quoted)": Quoted(text) if text else np.nan}
        for k, (_, each) in enumerate(block.groupby("algorithm", sort=False)):
            form, sample = ("Code", "Equations")[k], Sample.of(each)
            verdict = compare(text, "mean", sample)[0] if text and not quick else "not_comparable"
            values |= {form: sample.statistic("mean"), f"{form}: verdict": verdict.replace("_", " ")}
            counts[k] += verdict in ("reproduced", "solved")
        rows.append(Row((label,), values))
    note = f"Reproduced or solved: {counts[0]} of {len(rows)} by the code, and {counts[1]} by the equations."
    return Table(["Function"], rows, [note] * (not quick))
