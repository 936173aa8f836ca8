"""A small paper whose verdicts are known, and the way from its report's first page to a cell and its file."""

from pathlib import Path

from playwright.sync_api import expect
from running import compute, run_notebook, stored, write

from metarepro.notebook import open_report
from metarepro.workflow.opening import finish_study
from metarepro.workflow.session import Session

STUDY = """\
title: A made-up paper
proposes: [GWO]
tables: {1: {kind: mean_std, experiment: main}}
figures: {1: {kind: boxes, experiment: main, problems: [sphere]}}
claims:
  - {text: GWO is better than PSO., source: Table 1, check: beats_everywhere, algorithm: gwo,
     experiments: main, against: pso, problems: classic/sphere}
  - {text: GWO is the most elegant., source: the abstract, check: none, why: That is a matter of taste.}
explanations:
  - {text: PSO had thirty times the calls., lead: Its means are small., experiments: longer,
     fitted_on: classic/sphere}
experiments:
  main:
    algorithms: [gwo, pso]
    problems: [classic/sphere, classic/discus, classic/elliptic, classic/bent_cigar]
    dims: [5]
    population: 10
    max_evaluations: 100
    runs: 10
    printed_tables: 1
  longer:
    extends: main
    rivals: [pso]
    max_evaluations: 3000
    printed_tables: 1
    basis: inferred
    variant: 3,000 calls
"""


def publish(study):
    for plan in Session(Path.cwd(), {"studies": study}).plans:
        run_notebook(plan.publication)
        finish_study(plan.name, "paper", plan.publication.parameters["settings"])
    return open_report("paper", {"studies": study}).save()


def make_report():
    """PSO's printed means are from the longer runs. GWO's are right, far too high, negative, and missing."""
    header = "table,problem,dim,algorithm,statistic,printed,note\n"
    write({"config/studies/mine.yaml": STUDY, "data/published/mine.csv": header})
    compute()
    means = stored().groupby(["experiment", "algorithm", "problem"]).best.mean()
    lines = [f"1,{name},5,PSO,mean,{mean:.4E}," for name, mean in means["longer", "pso"].items()]
    lines += [
        f"1,classic/sphere,5,GWO,mean,{means['main', 'gwo', 'classic/sphere']:.4E},",
        "1,classic/discus,5,GWO,mean,9.0E+20,suspect: it is beyond any value in the box",
        "1,classic/elliptic,5,GWO,mean,-1.0,",
        "1,classic/sphere,5,OTHER,mean,1.0,quoted from elsewhere",
    ]
    write({"data/published/mine.csv": header + "\n".join(lines)})
    return publish("mine")


def go_to_a_cell(page):
    """In a page or a frame. Returns the link to the cell's file."""
    page.locator(".answer").get_by_role("link", name="1 result", exact=True).first.click()
    expect(page.locator("#cells li:visible")).to_have_count(1)
    page.get_by_role("link", name="GWO on classic/discus, D = 5").click()
    cell = page.locator("#cells li:target")
    for words in ("9.0E+20", "Range we accept", "ours better", "beyond any value in the box"):
        expect(cell).to_contain_text(words)
    cell.get_by_role("button", name="suspect").click()
    expect(page.locator(":popover-open")).to_contain_text("looks like a slip")
    page.locator(":popover-open").press("Escape")
    return cell.get_by_role("link", name="verdicts.csv")
