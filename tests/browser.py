"""Open a report from disk in headless Chromium. `python tests/browser.py PAGE` checks that page."""

import shutil
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OPEN_EVERYTHING = """async () => {
    for (const each of document.querySelectorAll("details")) each.open = true;
    await Promise.all([...document.images].map(image => image.decode()));
}"""
SHOWN_CELLS = """() => [...document.querySelectorAll("#cells li")]
    .filter(each => getComputedStyle(each).display != "none").map(each => each.id)"""
COUNTS = """() => Object.fromEntries([...document.querySelectorAll('#scorecard a[href^="#cells/"]')]
    .map(link => [link.hash, Number(link.textContent.replace(",", "").match(/\\d+/))]))"""


@contextmanager
def browser_page(**options):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM).new_context(**options).new_page()


def check_report(path, most_counts=8):
    """Returns the text of all its pages.

    Fails on a broken image or link, a request that leaves the disk, sideways scrolling, or a count that leads
    to another number of cells.
    """
    with browser_page(offline=True) as page:
        address, requests, texts = Path(path).resolve().as_uri(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        page.evaluate(OPEN_EVERYTHING)
        assert all(url.startswith(("file:", "data:")) for url in requests), requests
        assert page.locator("script").count() == 0

        ids = page.evaluate("[...document.querySelectorAll('[id]')].map(each => each.id)")
        assert len(ids) == len(anchors := set(ids)), "an address has two places"
        links = set(map(urlsplit, page.evaluate("[...document.links].map(link => link.href)")))
        assert links
        for link in links:
            assert Path(url2pathname(link.path)).is_file(), link
            assert not link.fragment or link.fragment in anchors, link
        assert page.evaluate(
            "[...document.querySelectorAll('.word')].every(word => word.popoverTargetElement)"
        )

        for fragment, count in list(page.evaluate(COUNTS).items())[:most_counts]:
            page.goto(address + fragment)
            assert len(page.evaluate(SHOWN_CELLS)) == count, fragment
        for view in page.evaluate("[...document.querySelectorAll('.view')].map(each => each.id)") or [""]:
            page.goto(f"{address}#{view}")
            for width in (1280, 360):
                page.set_viewport_size({"width": width, "height": 800})
                assert page.evaluate("document.documentElement.scrollWidth") <= width, f"#{view} at {width}px"
            texts.append(page.inner_text("body"))
        return "\n".join(texts)


if __name__ == "__main__":
    check_report(sys.argv[1], *map(int, sys.argv[2:]))
    print("The report works offline, at desktop and phone widths.")
