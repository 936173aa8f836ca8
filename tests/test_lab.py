"""JupyterLab in a real browser: the report in its viewer, and a notebook that is edited there."""

import json
import secrets
import shlex
import socket
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from browser import CHROMIUM, browser_page
from playwright.sync_api import expect
from reported import go_to_a_cell, make_report
from running import edit, snakemake, wait_until, write

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="needs chromium")]
PATIENCE = {"timeout": 120_000}


@pytest.fixture
def lab(project, tmp_path, monkeypatch):
    """A page that is logged in to `metarepro lab`, and the server's address."""
    for name in ("JUPYTERLAB_WORKSPACES_DIR", "JUPYTERLAB_SETTINGS_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port, token = spare.getsockname()[1], secrets.token_hex()
    options = f"--no-browser --allow-root --ip=127.0.0.1 --port={port} --IdentityProvider.token={token}"
    command = [Path(sys.executable).with_name("metarepro"), "lab", *options.split()]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as server:
        try:
            wait_until(lambda: any((tmp_path / "JUPYTER_RUNTIME_DIR").glob("*-open.html")))
            with browser_page(viewport={"width": 1280, "height": 900}) as page:
                page.goto(f"http://127.0.0.1:{port}/login?token={token}&next=/api/status")
                yield page, f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def run_all(page, notebook, cell, addition):
    """Type at the end of a cell, run the notebook and save it. Returns its outputs as text."""
    expect(page.get_by_text("| Idle")).to_be_visible(**PATIENCE)
    page.locator(".jp-CodeCell .cm-content", has_text=cell).first.click()
    page.keyboard.press("Control+End")
    page.keyboard.insert_text(addition)
    page.locator(".lm-MenuBar").get_by_text("Run", exact=True).click()
    page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
    for _ in range(200):
        page.wait_for_timeout(2000)
        page.keyboard.press("Control+s")
        page.wait_for_timeout(500)
        cells = [each for each in json.loads(notebook.read_text())["cells"] if each["cell_type"] == "code"]
        outputs = [output for each in cells for output in each["outputs"]]
        assert not [output for output in outputs if output["output_type"] == "error"], outputs
        if cells[-1]["execution_count"] and page.get_by_text("| Idle").is_visible():
            return json.dumps(outputs)
    pytest.fail("The notebook did not come to its end.")


def test_the_report_and_an_edited_notebook(lab, monkeypatch):
    page, server = lab
    report, notebook = make_report(), Path("notebooks/study.ipynb")
    assert snakemake("--cores", "1")[0] == 0

    page.goto(f"{server}/lab/tree/figures/paper/index.html")
    viewer = page.frame_locator(".jp-HTMLViewer iframe")
    expect(viewer.get_by_role("heading", name="What reproduces")).to_be_visible(**PATIENCE)
    go_to_a_cell(viewer).click()
    expect(viewer.locator("pre")).to_contain_text("1,classic/discus,5,GWO,mean,,stated,9.0E+20")
    page.evaluate("history.back()")
    viewer.get_by_role("link", name="First page").click()
    viewer.get_by_role("link", name="All its claims, tables and figures").click()
    viewer.get_by_text("Figure 1", exact=False).first.click()
    assert viewer.locator("img:visible").first.evaluate("image => image.naturalWidth") > 100

    # A report's folder runs no script and still needs the login. Other pages are served as Jupyter does.
    script = "<p>as written</p><script>document.body.textContent = 'changed'</script>"
    write({"figures/paper/other.html": script, "other.html": script})
    for path, words in {"figures/paper/other.html": "as written", "other.html": "changed"}.items():
        page.goto(f"{server}/files/{path}", referer=f"{server}/lab")
        assert page.inner_text("body") == words
    file, client = f"{server}/files/figures/paper/mine/verdicts.csv", build_opener(ProxyHandler({}))
    assert "/login" in client.open(Request(file, headers={"Sec-Fetch-Site": "same-origin"})).url
    cookies = "; ".join(f"{each['name']}={each['value']}" for each in page.context.cookies())
    with pytest.raises(HTTPError, match="403"):
        client.open(Request(file, headers={"Cookie": cookies, "Sec-Fetch-Site": "cross-site"}))

    edit(notebook, 'study = \\"example\\"', 'study = \\"mine\\"')
    page.goto(f"{server}/lab/tree/{notebook}?reset")
    addition = '\nresults.save_table("mine", results.protocol(), f"Typed in JupyterLab, {6 * 7}.")'
    assert "Typed in JupyterLab, 42." in run_all(page, notebook, "open_study(", addition)
    (table := report.with_name("mine") / "mine.tex").unlink()
    status, printed = snakemake("--cores", "1")
    assert status == 0 and "Making the tables" in printed and "Running mine/" not in printed, printed
    assert "Typed in JupyterLab, 42." in table.read_text()

    # The command beside a table in the report makes that table again.
    page.goto(report.as_uri())
    (table := table.with_name("table_01.csv")).write_text("spoilt")
    command = shlex.split(page.locator('[id="mine/table_01"] code').text_content())
    subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
    assert table.read_text().startswith("Problem,")


def test_the_tutorial_takes_an_edit_and_runs(lab):
    page, server = lab
    page.goto(server)
    expect(page.locator(".jp-Notebook h1")).to_contain_text("to a study", **PATIENCE)
    outputs = run_all(page, Path("notebooks/tutorial.ipynb"), "import", "\nprint('edited', 6 * 7)")
    assert all(words in outputs for words in ("edited 42", "checks passed", "image/png", "Done."))
