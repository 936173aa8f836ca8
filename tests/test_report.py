"""The report in a real browser, from disk: as a referee reads it, and as a study's author does."""

import re
import shlex
import shutil
import subprocess
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest
from browser import CHROMIUM, SHOWN_CELLS, browser_page, check_report
from playwright.sync_api import expect
from reported import go_to_a_cell, make_report
from running import stored

from metarepro.cli import main
from metarepro.notebook import open_report
from metarepro.publish.report.addresses import address
from metarepro.workflow.starter import init

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    init(folder := tmp_path_factory.mktemp("report") / "my project")
    with chdir(folder):
        return make_report()


@pytest.fixture
def report(made, monkeypatch):
    monkeypatch.chdir(made.parents[2])
    return made


@pytest.fixture
def page(report):
    with browser_page(offline=True, viewport={"width": 360, "height": 740}) as page:
        page.goto(report.as_uri())
        yield page


def test_every_count_and_link_leads_somewhere_and_nothing_is_too_wide(report):
    assert "Range we accept" in check_report(report, most_counts=100)


def test_the_first_page_answers(page):
    answers = dict(
        zip(*(page.locator(f".answer {tag}").all_inner_texts() for tag in ("dt", "dd")), strict=True)
    )
    assert answers == {
        "Reproduces": "Of 2 results for GWO that we could compare, 1 agrees with ours and none is close. "
        "Of 4 results for the rivals, none agrees and none is close.",
        "Does not": "For GWO, 1 result differs; ours is the better in 1. For the rivals, 4 results differ, "
        "all in Table 1; ours is the worse in each. 1 result cannot be right as our copy has it. "
        "No claim was found to fail.",
        "Not tested": "1 result and 1 claim. The reason for the result: We did not run their algorithms. "
        "1 claim was tested, but is inconclusive.",
        "Likeliest cause": "PSO had thirty times the calls. That would account for 4 differences. "
        "1 remains unexplained, 1 of them for GWO.",
    }
    expect(page.locator(".view:visible")).to_have_count(1)
    # Without colour, the bars and their legend still say the same.
    assert [each[0] for each in page.locator(".stack").first.locator("a").all_inner_texts()] == [
        "=",
        "≠",
        "!",
    ]
    assert page.locator(".bars .legend").first.inner_text().split()[:4] == ["=", "agree", "≠", "differ"]


def test_from_the_first_page_to_a_cell_and_its_file(page):
    link = go_to_a_cell(page)
    _, ours, accepted = page.locator("#cells li:target dd").all_inner_texts()
    runs = stored().best["main", "gwo", "classic/discus"]
    least, most = map(float, accepted.split(" to "))
    assert float(ours) == pytest.approx(runs.mean(), rel=1e-3) and runs.min() < least < runs.mean() < most
    with page.expect_download() as download:
        link.click()
    row = pd.read_csv(download.value.path()).set_index("printed").loc[9e20]
    assert row.verdict == "ours_better" and f"{least:.4g} to {most:.4g}" in row.reason


def test_filters_narrow_the_cells_together(page):
    page.get_by_role("link", name="Cell by cell").click()
    rows = pd.read_csv("figures/paper/mine/verdicts.csv")
    assert len(page.evaluate(SHOWN_CELLS)) == len(rows) == 12
    choices = {
        "Paper or study": "A made-up paper",
        "Table": "Table 1",
        "Algorithm": "PSO",
        "Word": "reproduced",
    }
    for (name, option), count in zip(choices.items(), (12, 12, 8, 4), strict=True):
        page.get_by_role("combobox", name=name).select_option(label=option)
        assert len(page.evaluate(SHOWN_CELLS)) == count
    page.get_by_role("combobox", name="Word").select_option(label="suspect")
    assert not page.evaluate(SHOWN_CELLS)
    # A cell's own address shows it, whatever the filters say.
    page.goto(page.url.replace("#cells", f"#{(cell := 'mine/cell/1/GWO/classic/discus/D5')}"))
    assert page.evaluate(SHOWN_CELLS) == [cell]
    page.get_by_role("link", name="Show all").click()
    page.get_by_role("button", name="Clear").click()
    assert len(page.evaluate(SHOWN_CELLS)) == 12


def test_the_keyboard_alone_reaches_a_cell_its_word_and_the_filters(page):
    def tab_to(words):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent").startswith(words):
                assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
                return
        pytest.fail(f"no stop at {words}")

    tab_to("4 differences")
    page.keyboard.press("Enter")
    expect(page.locator("#cells li:visible")).to_have_count(4)
    tab_to("ours worse")
    page.keyboard.press("Enter")
    expect(page.locator(":popover-open")).to_contain_text("our result is the worse")
    page.keyboard.press("Escape")
    tab_to("a cause that we tested")
    page.keyboard.press("Enter")
    expect(page.locator("li:target")).to_contain_text("thirty times")
    tab_to("Table 1")
    page.keyboard.press("Enter")
    for _ in range(3):
        tab_to("All")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#cells li:visible")).to_have_count(3)


def test_an_address_opens_on_its_table_figure_or_claim(page, report):
    claim = page.locator("li", has_text="most elegant").get_attribute("id")
    for fragment, words in {
        "mine/table_01": "table_01.tex",
        "mine/figure_01": "figure_01.pdf",
        claim: "taste",
    }.items():
        page.goto("about:blank")
        page.goto(f"{report.as_uri()}#{fragment}")
        expect(page.locator(":target").get_by_text(words).first).to_be_in_viewport()


def test_addresses_keep_different_words_apart():
    words = ["A&B", "A B", "A-B", "A/B", "A//B", "狼", "鲸", '"]</style>']
    found = {address("mine", word) for word in words}
    assert len(found) == len(words) and all(re.fullmatch(r"[A-Za-z0-9_./-]+", each) for each in found)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_a_page_is_printed_unfolded(page, report, tmp_path):
    def printed(fragment):
        page.goto(f"{report.as_uri()}#{fragment}")
        page.pdf(path=tmp_path / "page.pdf")
        return " ".join(subprocess.check_output(["pdftotext", tmp_path / "page.pdf", "-"], text=True).split())

    first, study, cells = map(printed, ("scorecard", "study-mine", "cells/mine/rivals/differ"))
    assert "would account for" in first and "when our runs are resampled" in first
    assert "Provenance" not in first
    assert "To remake it" in study and "µs/call" in study
    assert "Cells shown: 4" in cells and cells.count("Range we accept") == 4
    assert "our result is the worse" in cells


def test_the_commands_remake_what_they_stand_beside(page, report, tmp_path):
    table, figure = (
        page.locator(f'[id="mine/{name}_01"] code').text_content() for name in ("table", "figure")
    )
    assert main(shlex.split(figure)[1:]) == 0 and Path("figure_01.pdf").stat().st_size > 1000
    assert table == "snakemake --cores all --force figures/paper/mine/table_01.csv --config studies=mine"

    changed = open_report("paper", {"studies": "mine", "figures": {"font_size": 9}})
    assert shlex.split(changed.command(changed.sections[0], "figure_01"))[-4:] == [
        "figures/paper/mine/figure_01.pdf",
        *("--config", "studies=mine", 'figures={"font_size": 9.0}'),
    ]
