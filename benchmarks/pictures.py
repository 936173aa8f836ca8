"""Take the README's pictures, by running its own commands in a scratch folder. Run `make figures` first."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import ROOT
from PIL import Image
from playwright.sync_api import sync_playwright

from metarepro.workflow.starter import init

WIDTH = 1100


def run_readme(folder: Path) -> None:
    init(folder)
    (folder / "tests").symlink_to(ROOT / "tests")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```$", (ROOT / "README.md").read_text(), re.M | re.S):
        if language != "sh":
            name, _, content = code.removeprefix("# ").partition("\n")
            (folder / name).write_text(content)
        elif not code.startswith("make"):
            subprocess.run(["bash", "-ec", code], cwd=folder, env=environment, check=True)


def take(pages: dict[str, tuple[Path, str, str]]) -> None:
    """Each page from the top of one element to the bottom of another."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": WIDTH, "height": 900}, device_scale_factor=1.5)
        for name, (path, *ends) in pages.items():
            page.goto(path.as_uri())
            first, last = (page.locator(each).first.bounding_box() for each in ends)
            top, file = first["y"] - 10, ROOT / f"docs/pictures/{name}.png"
            area = {"x": 0, "y": top, "width": WIDTH, "height": last["y"] + last["height"] + 10 - top}
            page.screenshot(path=file, clip=area, full_page=True)
            Image.open(file).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
                file, optimize=True
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run_readme(folder := Path(scratch))
        take(
            {
                "report": (ROOT / "figures/paper/index.html", ".key", ".card"),
                "study": (folder / "figures/paper/index.html", ".card", ".card"),
                "judge": (folder / "verdicts/index.html", ".facts", ".grid"),
                "compare": (folder / "comparison/index.html", "h2", "figure"),
            }
        )
