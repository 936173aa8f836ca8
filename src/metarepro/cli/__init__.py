"""The `metarepro` command, with a file for each action.

A file's docstring is its line in `--help`, and its `DETAILS` end its own help. It imports what it needs only
when it runs, so that is quick.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from metarepro.cli import archive, check, compare, export, figure, init, judge, lab, new, verify
from metarepro.core.errors import InputError
from metarepro.core.limits import ONE_THREAD


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="metarepro", description="Studies are run by `snakemake --cores all`."
    )
    parser.add_argument("--version", action="version", version=version("metarepro"))
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    for action in (init, new, check, compare, judge, figure, export, archive, verify, lab):
        own = actions.add_parser(
            action.__name__.rpartition(".")[2],
            help=action.__doc__,
            epilog=getattr(action, "DETAILS", None),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        action.add_arguments(own)
        own.set_defaults(action=action.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.action is not lab.run:
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    options.others = others
    # As in a job: more threads would change a run's last digits. Once NumPy is loaded, it is too late.
    if options.action is not lab.run and "numpy" not in sys.modules:
        os.environ.update(ONE_THREAD)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label that the terminal has no letters for
    try:
        return int(options.action(options))
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
