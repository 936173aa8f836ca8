"""Write docs/results.md, its picture and the README's scorecard, after `make figures`."""

import json
import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd
from publish_run import RECORD

from metarepro.analysis.claims import FAILS, HOLDS, OUTCOMES
from metarepro.analysis.explanations import IN_PART
from metarepro.analysis.verdicts import GROUPS, VERDICTS
from metarepro.core.files import project_root, write_text
from metarepro.publish import outputs
from metarepro.publish.report.study import Section
from metarepro.publish.section.naming import listed
from metarepro.workflow.opening import open_report

ROOT = project_root()
PAPERS = {"run": "RUN", "gbo": "GBO", "rsa": "RSA", "aro": "ARO", "adaptive_run": "Adaptive-RUN"}
CORRECTED = {"lsrun", "hrun"}  # since the first release


def paragraph(words: str, bullet: str = "") -> str:
    lines = textwrap.wrap(
        words, 120, initial_indent=bullet, subsequent_indent=" " * len(bullet), break_on_hyphens=False
    )
    return "\n".join(lines) + "\n"


def bullets(items: Iterable[str]) -> str:
    return "".join(paragraph(item, "- ") for item in items)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in (header, ["---"] * len(header), *rows))


def scorecard(papers: Sequence[Section]) -> str:
    rows, groups = [], ("agree", "close", "differ")
    for paper in papers:
        sides = [[counts[GROUPS[name]].sum() for name in groups] for _, counts in paper.scorecard.iterrows()]
        claims = [paper.outcomes[each] for each in OUTCOMES]
        cells = [" / ".join(map(str, each)) if any(each) else "none comparable" for each in (*sides, claims)]
        rows.append([PAPERS[paper.name] + " (reconstructed)" * bool(paper.study.caveat), *cells])
    numbers = " / ".join(groups)
    header = [f"Its optimizer: {numbers}", f"Its rivals: {numbers}"]
    return table(["Paper", *header, "Claims: hold / fail / inconclusive / untestable"], rows)


def counts(paper: Section) -> Iterator[list[object]]:
    for side, row in paper.scorecard.iterrows():
        yield [PAPERS[paper.name] if side == "own" else "its rivals", *row]


def cost(study: Section) -> list[object]:
    totals = study.totals
    carbon = totals["CO₂ (mg)" if study.measured else "Est. CO₂ (mg)"] / 1000
    figures = [f"{totals['Runs']:,.0f}", f"{totals['Calls'] / 1e6:,.0f}", f"{totals['CPU (s)'] / 60:.1f}"]
    return [f"`{study.name}`", *figures, f"{carbon:.2f}"]


def audit_parts(audit: Section) -> list[str]:
    findings = [each.strip() for each in audit.manifest["items"][outputs.FINDINGS]["content"]]
    ranks, tables = pd.read_csv(audit.folder / "paper_ranks.csv"), audit.study.tables
    own = ranks[ranks.Algorithm == ranks.Paper.str.partition(",")[0]].filter(regex="Paper|Place")
    agreeing = []
    for name in (each for each in map(str, tables) if each.startswith("equations_")):
        verdicts = pd.read_csv(audit.folder / f"{name}.csv").filter(like="verdict")
        agreeing.append(
            [name.partition("_")[2].upper(), len(verdicts), *verdicts.isin(GROUPS["agree"]).sum()]
        )
    shutil.copyfile(audit.folder / "pareto.png", ROOT / "docs/pictures/pareto.png")
    return [
        "## Audit\n\nSee [the method](audit.md).\n",
        bullets(findings),
        "![Mean rank at equal budgets against the CPU time of a run](pictures/pareto.png)\n",
        "Each paper's own optimizer among that paper's rivals, in its tables and here at equal budgets:\n",
        table(own.columns, own.to_numpy()),
        "Printed means that agree with ours:\n",
        table(["Paper", "Functions", "By the released code", "By the printed equations"], agreeing),
    ]


def beside_release(release: dict[str, Any]) -> str:
    if others := release["differ"].keys() - CORRECTED or release["no_longer_made"]:
        raise SystemExit(f"Runs of the release are missing, or differ without a stated correction: {others}")
    runs, differing = release["runs"], sum(release["differ"].values())
    return (
        f"Of the {runs:,} runs in the first release's archive, {runs - differing:,} have the very same value "
        f"and calls. The other {differing:,} are of LSRUN and HRUN, "
        "[which were corrected](optimizers.md#reconstructions)."
    )


def whole_run(studies: Sequence[Section]) -> list[str]:
    record, about = json.loads((ROOT / RECORD).read_text()), studies[0].provenance
    starts, watts = pd.DataFrame(record["starts"]), record["assumed"]["watts_per_core"]
    peak, largest = starts[["peak_megabytes", "largest_process_megabytes"]].max() / 1000
    minutes, of_runs = record["cpu_seconds"] / 60, record["cpu_seconds_of_runs"] / 60
    watt_hours, grams = 1000 * record["estimated_kwh"], 1000 * record["estimated_kg_co2"]
    facts = [
        f"{record['jobs']} jobs made {record['runs']:,} runs, with {record['failed_jobs'] or 'no'} failures "
        f"and {len(starts) - 1 or 'no'} restarts.",
        f"It took {minutes:.0f} CPU minutes, {of_runs:.0f} of them in the runs, and "
        f"{starts.wall_seconds.sum() / 60:.0f} by the clock.",
        f"That is an [estimated](workflow.md#energy-and-co₂) {watt_hours:.0f} Wh and {grams:.1f} g of CO₂, "
        f"at {watts:g} W a core.",
        f"Memory peaked at {peak:.1f} GB, and at {largest:.1f} GB in one process.",
        beside_release(record["release"]),
    ]
    return [
        "## The whole run\n",
        paragraph(
            f"`benchmarks/whole_run.py` ran `make reproduce` in a clean clone on {starts.date[0]}, and "
            f"`publish_run.py` made the archive from it, with these figures in `{RECORD}`. The machine was "
            f"{record['machine']}. Python {about['Python']}; {about['Libraries']}; seed {about['Seed']}."
        ),
        bullets(facts),
        "The runs alone; one that several experiments share counts in each:\n",
        table(["Study", "Runs", "Calls (millions)", "CPU (min)", "Estimated CO₂ (g)"], map(cost, studies)),
    ]


def main() -> None:
    studies = {each.name: each for each in open_report(settings={"results": "archived"}).sections}
    papers = [studies[name] for name in PAPERS]
    claims = [row for paper in papers for row in paper.counted_claims]
    causes = [(PAPERS[paper.name], row) for paper in papers for row in paper.records("explanations")]
    held = [(name, row) for name, row in causes if row["outcome"] in (HOLDS, IN_PART)]
    parts = [
        "# Results\n",
        paragraph(
            f"What we found of {listed(PAPERS.values())}. [The report](report.md) has every cell, every "
            "claim and our notes. We worked from machine-read copies of the papers, so where we differ the "
            "fault may be ours or the copy's."
        ),
        "## Verdicts\n\nPrinted results, by [their verdict](verdicts.md).\n",
        table(["", *(f"`{name}`" for name in VERDICTS)], (row for each in papers for row in counts(each))),
        f"Of the papers' {len(claims)} claims, these do not hold in our runs:\n",
        bullets(f"{row['claim']} ({row['source']})" for row in claims if row["outcome"] == FAILS),
        f"We tested {len(causes)} [causes](verdicts.md#causes) of differences. These held:\n",
        bullets(
            f"{name}: {row['explanation']}{' (In part.)' * (row['outcome'] == IN_PART)}" for name, row in held
        ),
        *audit_parts(studies["audit"]),
        *whole_run(list(studies.values())),
    ]
    write_text(ROOT / "docs/results.md", "\n".join(parts))
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    write_text(ROOT / "README.md", re.sub(r"\| Paper .*\n(\|.*\n)+", scorecard(papers), readme, count=1))


if __name__ == "__main__":
    main()
