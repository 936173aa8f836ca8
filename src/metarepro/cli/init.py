"""lay the workflow into a folder, overwriting nothing"""

import argparse
from pathlib import Path

from metarepro.formats.commands import command_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path)


def run(options: argparse.Namespace) -> int:
    from metarepro.workflow.starter import init

    for name in init(options.folder):
        print(f"{name} was already there, and is kept as it is.")
    folder = command_line([str(options.folder)])
    print(f"Ready. Next:\n  cd {folder}\n  snakemake --cores all --config studies=example")
    return 0
