"""write an optimizer to start from"""

import argparse
from pathlib import Path

from metarepro.formats.commands import command_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="the Python file to write, such as optimizers/mine.py")
    parser.add_argument(
        "--from", dest="name", required=True, metavar="NAME", help="a built-in optimizer, such as gwo"
    )


def run(options: argparse.Namespace) -> int:
    from metarepro.workflow.forking import fork, has_template

    fork(options.name, options.file)
    kind = "in plain NumPy" if has_template(options.name) else "a copy of the built-in"
    print(f"Wrote {options.file}: {options.name}, {kind}.")
    print(f"Next: metarepro check {command_line([str(options.file)])}")
    return 0
