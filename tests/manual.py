"""The manual's pages, and their examples."""

import re
from pathlib import Path

from running import edit

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(*pages, language=r"\w+"):
    texts = (page.read_text(encoding="utf-8") for page in pages or PAGES)
    return [
        found for text in texts for found in re.findall(rf"^```({language})\n(.*?)^```$", text, re.M | re.S)
    ]


def file_name(code):
    """A block that starts with a path as a comment is that file."""
    return (found := re.match(r"# (\S+\.(?:py|yaml|txt|csv))(?:\n|:)", code)) and found[1]


def apply(diff, path):
    old, new = ("".join(line[1:] for line in diff.splitlines(True) if line[0] != sign) for sign in "+-")
    edit(path, old, new)


def shrink_manuscript():
    path = "config/studies/manuscript.yaml"
    edit(path, "max_evaluations: 2e4\n      runs: 15", "max_evaluations: 100\n      runs: 2")
    edit(path, "max_evaluations: 3000\n    runs: 15", "max_evaluations: 60\n    runs: 2")
