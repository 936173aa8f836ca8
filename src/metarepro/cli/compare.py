"""statistics for results made elsewhere"""

import argparse
import sys
from dataclasses import fields
from pathlib import Path

from metarepro.core.errors import InputError
from metarepro.core.limits import count

DETAILS = """\
Folders and workbooks; what a table lacks comes from the names of its folder,
file, sheet or variable, such as GWO, F4, D30, run2 or Mean:
  CEC          jSO_4_10.txt: the last milestone, not the row of FEterm.
               Errors up to 1e-8 count as 0
  milestones   results_GWO/results_4_10.txt, with funcid,dim,milestone,error;
               or a sheet GWO. Unfinished runs are left out
  mealpy       best_fit/OriginalGWO_best_fit.csv
  IOHprofiler  GWO/IOHprofiler_f1_Sphere.json, or .info
  PlatEMO      NSGAII_DTLZ2_M3_D12_1.mat: a saved metric's last value
  MATLAB       results(algorithm, function, run) beside lists of names; or a
               matrix, struct or cell for each algorithm

Where one source has fewer digits than another and that decides a problem, it
is compared in those digits: 229.284 does not beat 229.2844.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE_OR_FOLDER", help="CSV, TSV, xlsx or mat; or a folder of results")
    add("--out", type=Path, required=True, help="a folder for the tables and figures")
    direction = parser.add_mutually_exclusive_group().add_argument
    direction("--maximize", action="store_true", default=None, help="higher values are better")
    direction("--minimize", action="store_false", default=None, dest="maximize", help="lower ones are")
    add("--value", "--metric", metavar="NAME", help="the column, metric or variable of results, of several")
    add("--runs", type=int, help="the number of runs behind a summary that does not state it")
    add("--dim", type=int, help="keep only this dimension, and assume it where none is stated")
    add("--common", action="store_true", help="leave out the problems that some algorithm lacks")
    add("--floor", type=float, help="count values up to this as 0")
    add("--against", metavar="STUDY/EXPERIMENT", help="add that experiment's archived runs")
    scale = parser.add_mutually_exclusive_group().add_argument
    scale("--errors", action="store_true", default=None, help="for --against: the numbers are f - f*")
    scale(
        "--values", action="store_false", default=None, dest="errors", help="they are the functions' values"
    )
    for role in ("algorithm", "problem"):
        add(f"--{role}", nargs="+", default=(), metavar="COLUMN", help=f"the columns that name the {role}")
    add("--ignore", nargs="+", default=(), metavar="NAME", help="columns, sheets, files or algorithms")
    add("--axes", type=_axes, default=(), help="of an array without labels, such as problem,run")
    add("--names", metavar="PATTERN", help="of a folder's files, such as '{algorithm}/*_{problem}_{dim}'")
    add_sheet_arguments(parser)


def add_sheet_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")
    parser.add_argument("--sheet", help="the workbook's sheet")
    parser.add_argument("--encoding", help="of a file that is neither Unicode nor Windows-1252")


def _axes(text: str) -> list[str]:
    from metarepro.formats.results.arrays import AXES

    others = {"function": "problem", "iteration": "milestone", "dimension": "dim"}
    typed = (word.strip().lower().removesuffix("s") for word in text.split(","))
    axes = [others.get(word, word) for word in typed]
    if not set(axes) <= set(AXES) or len(set(axes)) < len(axes):
        raise argparse.ArgumentTypeError(f"give each axis once, with commas between: {', '.join(AXES)}")
    return axes


def run(options: argparse.Namespace) -> int:
    for name in ("runs", "dim"):
        if (given := getattr(options, name)) is not None:
            count(f"--{name}", given)
    if options.floor is not None and not 0 <= options.floor < float("inf"):
        raise InputError(f"--floor must be 0 or more, not {options.floor}.")
    if options.errors is not None and not options.against:
        raise InputError("--errors and --values are for --against. To name a column, use --value NAME.")

    from metarepro.formats.results.part import Ignored, Request
    from metarepro.formats.results.reading import need_two, read

    options.ignore = Ignored(options.ignore)
    results = read(
        options.file, Request(**{each.name: getattr(options, each.name) for each in fields(Request)})
    )

    from metarepro.publish.report.account import account
    from metarepro.publish.report.compare import check_folder, publish_comparison, with_ties

    check_folder(options.out, options.file)
    frame, said, notes, caveat = results.frame, account(results), results.notes, ""
    if options.against:
        from metarepro.workflow.against import Rivals

        frame, more, remarks, caveat = Rivals(options.against).beside(
            results, options.errors, options.maximize
        )
        said, notes = said | more, notes + remarks
    need_two(frame, options.file)
    if options.against or not results.has_one_source:
        frame = with_ties(frame, notes)
    lines = [f"  {name}: {text}" for name, text in said.items()] + [f"Note: {note}" for note in notes]
    print(f"How {options.file} was read:", *lines, sep="\n", file=sys.stderr)

    higher = bool(frame.maximize.all())
    ranks = publish_comparison(
        frame, options.out, options.file, notes, maximize=higher, account=said, caveat=caveat
    )
    better = f"{'higher' if higher else 'lower'} values are better and " * (frame.maximize.nunique() == 1)
    print(f"Mean ranks, where {better}1 is best:")
    for name, rank in ranks.items():
        print(f"{rank:7.3f}  {name}")
    print(f"Open {options.out / 'index.html'}", file=sys.stderr)
    return 0
