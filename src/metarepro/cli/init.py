"""lay the workflow into a folder, overwriting nothing"""

import argparse
import shlex
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path)


def run(options: argparse.Namespace) -> int:
    from metarepro.workflow.starter import init

    for name in init(options.folder):
        print(f"{name} was already there, and is kept as it is.")
    folder = shlex.quote(str(options.folder))
    print(f"Ready. Next: cd {folder} && snakemake --cores all --config studies=example")
    return 0
