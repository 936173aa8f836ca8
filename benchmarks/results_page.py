"""Write docs/results.md, its pictures and the README's scorecard, from the archive.

make figures && python benchmarks/results_page.py "the machine that made the archive, in words"
"""

import re
import shlex
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from metarepro.analysis.claims import OUTCOMES
from metarepro.analysis.measures import mean_costs
from metarepro.analysis.ranks import ranks
from metarepro.analysis.verdicts import VERDICTS
from metarepro.core.files import project_root, write_text
from metarepro.publish import outputs
from metarepro.publish.figures import agreement
from metarepro.publish.figures.style import Style
from metarepro.publish.folder import Folder
from metarepro.publish.report.page import Section
from metarepro.study.settings import FigureSettings
from metarepro.workflow.opening import open_report, open_study

ROOT = project_root()
PICTURES = ROOT / "docs/pictures"
PAPERS = {"run": "RUN", "gbo": "GBO", "rsa": "RSA", "aro": "ARO", "adaptive_run": "Adaptive-RUN"}
ARCHIVED = {"results": "archived"}
GROUPS = (["reproduced", "solved"], ["close"], ["ours_better", "ours_worse", "impossible"])


def paragraph(words: str, bullet: str = "") -> str:
    lines = textwrap.wrap(
        words, 115, initial_indent=bullet, subsequent_indent=" " * len(bullet), break_on_hyphens=False
    )
    return "\n".join(lines) + "\n"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in (header, ["---"] * len(header), *rows))


def introduction(studies: Sequence[Section], machine: str) -> list[str]:
    facts = {
        name: "; ".join(
            dict.fromkeys(each for study in studies for each in study.provenance[name].split("; "))
        )
        for name in ("Machine", "Python", "Libraries", "Seed")
    }
    facts["Machine"] = f"{machine} ({facts['Machine']})"
    return [
        "# Results\n",
        paragraph(
            "What the [archived run](workflow.md#the-archive) found. `make figures` builds its report, which "
            "has every number, and says where we differ and why. We worked from machine-read copies of the "
            "papers, so the fault may be ours or the copy's."
        ),
        "".join(paragraph(f"{name}: {value}.", "- ") for name, value in facts.items()),
        "```sh\n"
        "snakemake --cores all --config studies=NAME && metarepro archive NAME    # for each study\n"
        f"make figures && python benchmarks/results_page.py {shlex.quote(machine)}    # this page\n"
        "```\n",
    ]


def scorecard(papers: Sequence[Section]) -> str:
    rows = []
    for paper in papers:
        sides = [[counts[group].sum() for group in GROUPS] for _, counts in paper.scorecard.iterrows()]
        claims = [paper.outcomes[each] for each in OUTCOMES]
        cells = [" / ".join(map(str, each)) if any(each) else "none comparable" for each in (*sides, claims)]
        rows.append([PAPERS[paper.name] + " (reconstructed)" * bool(paper.study.caveat), *cells])
    numbers = "agree / close / differ"
    return table(
        [
            "Paper",
            f"Its optimizer: {numbers}",
            f"Its rivals: {numbers}",
            "Claims: hold / fail / inconclusive / untestable",
        ],
        rows,
    )


def save_pictures(audit: Section) -> None:
    verdicts = {own: open_study(name, settings=ARCHIVED).verdicts() for name, own in PAPERS.items()}
    rows = pd.concat(each[each.algorithm == own] for own, each in verdicts.items())
    rows = rows[(rows.basis != "inferred") & (rows.verdict != "not_comparable")]
    style = Style(FigureSettings(formats=["png"], dpi=220), [])
    figure = agreement.printed_against_ours(rows.reset_index(drop=True).infer_objects(), style)
    Folder(PICTURES, style, linked=False).save_figure("printed_against_ours", figure, agreement.CAPTION)
    shutil.copyfile(audit.folder / "pareto.png", PICTURES / "pareto.png")


def shares(paper: Section) -> Iterator[list[object]]:
    for side, counts in paper.scorecard.iterrows():
        if counts.sum():
            name = PAPERS[paper.name] if side == "own" else f"rivals of {PAPERS[paper.name]}"
            yield [name, counts.sum(), *(f"{100 * count / counts.sum():.0f}" for count in counts)]


def cost(study: Section) -> list[object]:
    totals = study.totals
    carbon = totals["CO₂ (mg)" if study.measured else "Est. CO₂ (mg)"] / 1000
    figures = [f"{totals['Runs']:,.0f}", f"{totals['Calls'] / 1e6:,.0f}", f"{totals['CPU (s)'] / 60:.1f}"]
    return [
        f"`{study.name}`",
        *figures,
        f"{totals['µs/call']:.2f}",
        f"{carbon:.2f}",
        study.provenance["Computed"][:10],
    ]


def audit_parts(audit: Section) -> list[str]:
    findings = [each.strip() for each in audit.manifest["items"][outputs.FINDINGS]["content"]]
    ranks, tables = pd.read_csv(audit.folder / "paper_ranks.csv"), audit.study.tables
    own = ranks[ranks.Algorithm == ranks.Paper.str.partition(",")[0]].filter(regex="Paper|Place|Mean rank")
    agreeing = []
    for name in (each for each in map(str, tables) if each.startswith("equations_")):
        verdicts = pd.read_csv(audit.folder / f"{name}.csv").filter(like="verdict")
        agreeing.append([name.partition("_")[2].upper(), len(verdicts), *verdicts.isin(GROUPS[0]).sum()])
    return [
        "## Audit\n\nSee [the method](audit.md).\n",
        "".join(paragraph(finding, "- ") for finding in findings),
        "![Mean rank at equal budgets against the CPU time of a run](pictures/pareto.png)\n",
        "Each paper's own optimizer, among that paper's rivals, in its tables and at equal budgets:\n",
        table(own.columns, own.round(2).to_numpy()),
        "Printed means that are `reproduced` or `solved`:\n",
        table(["Paper", "Functions", "By the released code", "By the printed equations"], agreeing),
    ]


def statements(papers: Sequence[Section], kind: str, *columns: str) -> Iterator[list[str]]:
    for paper in papers:
        yield from ([*(row[name] for name in columns), row["outcome"]] for row in paper.records(kind))


def causes(papers: Sequence[Section]) -> Iterator[list[str]]:
    for paper in papers:
        yield from ([PAPERS[paper.name], *row] for row in statements([paper], "explanations", "explanation"))


def reconstruction(paper: Section) -> list[str]:
    runs = open_study(paper.name, settings=ARCHIVED).runs("main").query("algorithm != 'RUN again'")
    means, rank = (
        runs.groupby("algorithm", sort=False).mean(numeric_only=True),
        ranks(mean_costs(runs)).mean(),
    )
    rows = (
        [name, f"{rank[name]:.2f}", f"{1e3 * each.cpu_seconds:.1f}", f"{1e9 * each.co2_kg:.1f}"]
        for name, each in means.iterrows()
    )
    return [
        paragraph(f"{PAPERS[paper.name]}: {paper.study.caveat} So this is no verdict on the paper:"),
        table(["Algorithm", "Mean rank in fitness", "CPU time of a run (ms)", "Estimated CO₂ (µg)"], rows),
    ]


def main(machine: str) -> None:
    studies = open_report(settings=ARCHIVED | {"studies": [*PAPERS, "audit"]}).sections
    *papers, audit = studies
    claims = [
        [claim["claim"], claim["source"], claim["outcome"]]
        for paper in papers
        for claim in paper.claims
        if claim["basis"] != "inferred"
    ]
    parts = [
        *introduction(studies, machine),
        "## Verdicts\n\nPer cent, without inferred settings. See [the rule](verdicts.md).\n",
        table(
            ["", "Numbers", *(f"`{name}`" for name in VERDICTS)],
            (row for each in papers for row in shares(each)),
        ),
        "## Claims\n\nSee [the outcomes](verdicts.md#claims). Each study's `claims.csv` has the evidence.\n",
        table(["Claim", "In the paper", "Outcome"], claims),
        *reconstruction(papers[-1]),
        "## Further findings\n\nThese statements are our own. The papers did not make them.\n",
        table(
            ["Statement", "Settings", "Outcome"], statements(papers, "further_findings", "finding", "basis")
        ),
        "## Causes that we tested\n",
        "See [the method](verdicts.md#causes). Each study's `explanations.csv` has the counts.\n",
        table(["Paper", "Cause", "Outcome"], causes(papers)),
        *audit_parts(audit),
        "## Time and CO₂\n",
        "For the runs alone; [performance](performance.md#the-studies) has the whole commands.",
        "CO₂ is [estimated](workflow.md#energy-and-co₂).\n",
        table(
            ["Study", "Runs", "Calls (millions)", "CPU (min)", "µs a call", "CO₂ (g)", "Date"],
            map(cost, studies),
        ),
    ]
    write_text(ROOT / "docs/results.md", "\n".join(parts))
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    write_text(ROOT / "README.md", re.sub(r"\| Paper .*\n(\|.*\n)+", scorecard(papers), readme, count=1))
    save_pictures(audit)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
