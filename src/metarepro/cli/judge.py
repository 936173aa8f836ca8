"""verdicts on a table of results from any paper"""

import argparse
import os
import sys
from pathlib import Path

from metarepro.cli.compare import add_sheet_arguments
from metarepro.core.errors import InputError
from metarepro.core.limits import MAX_DIM, MAX_POPULATION, count

MAX_RUNS = 1000

DETAILS = """\
Layouts, each also with the functions across the top:
  Function,GWO,DE                  means alone, or with +- or (deviations)
  Function,Metric,GWO,DE           a row for each statistic
  Function,GWO Mean,GWO Std        side by side; also as two header rows
  Function,Algorithm,Best,Mean     a row for each algorithm
  problem,dim,algorithm,statistic,printed

Ranks, p-values, times, optima, captions and marks such as * are left out,
with a note. Rows of another dimension are checked by arithmetic only.

--infer tries populations of 5 to 100, and half and double the stated one. It
tries 100 to 2,000 iterations, up to four times the stated number; half and
double that number; and that number taken as evaluations. A budget of
evaluations is tried at 0.1 to 4 times. If nothing gives three quarters of the
fitted cells, the best setting is varied once more. Each of the two steps
costs about twenty times a plain judge. In inferred.csv, a budget of
evaluations appears as iterations: evaluations over population.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("table", type=Path, help="typed or pasted as text, or CSV or xlsx")
    add(
        "--suite",
        required=True,
        type=str.lower,
        help="classic, cec2014, cec2017, cec2019, cec2020, cec2022 or engineering",
    )
    add("--dim", type=int, help="the dimension, of functions that have none of their own")
    add("--population", type=int, required=True)
    budget = parser.add_mutually_exclusive_group(required=True)
    budget.add_argument("--iterations", type=float)
    budget.add_argument("--max-evaluations", type=float)
    add("--runs", type=int, required=True, help="the paper's number of runs")
    scale = parser.add_mutually_exclusive_group()
    scale.add_argument("--errors", action="store_true", help="the table shows errors, f - f*")
    scale.add_argument("--values", action="store_true", help="it shows values, though they look like errors")
    add("--numbering", type=int, choices=(29, 30), help="of CEC2017, if the table leaves it open")
    add("--infer", action="store_true", help="also try other populations and budgets")
    add(
        "--algorithm",
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="run this optimizer's file, or this built-in one, for the table's NAME; NAME=none runs nothing",
    )
    add("--out", type=Path, required=True, help="a folder for verdicts.csv and index.html")
    add("--cores", type=int, help="by default, all")
    add_sheet_arguments(parser)


def _chosen(pairs: list[str]) -> dict[str, str]:
    for pair in pairs:
        if not all(pair.rpartition("=")):
            raise InputError(f"--algorithm takes NAME=FILE, such as Ours=ours.py, not {pair!r}.")
    return {name.strip(): source.strip() for name, _, source in (pair.rpartition("=") for pair in pairs)}


def run(options: argparse.Namespace) -> int:
    population = count("--population", options.population, MAX_POPULATION)
    iterations, calls = (
        None if value is None else count(flag, value)
        for flag, value in {
            "--iterations": options.iterations,
            "--max-evaluations": options.max_evaluations,
        }.items()
    )
    runs, chosen = count("--runs", options.runs, MAX_RUNS), _chosen(options.algorithm)
    dim = None if options.dim is None else count("--dim", options.dim, MAX_DIM)
    cores = count("--cores", os.cpu_count() or 1 if options.cores is None else options.cores)

    from metarepro.analysis.verdicts import FEWEST_RUNS
    from metarepro.core.search import Protocol
    from metarepro.formats.printed_tables import read_printed
    from metarepro.publish.report.judgement import Judgement, check_folder
    from metarepro.runs.reruns import Reruns
    from metarepro.study.printed_algorithms import methods
    from metarepro.workflow.inferring import infer
    from metarepro.workflow.judging import judge_table
    from metarepro.workflow.table_cells import Judge, cells_of

    table = read_printed(
        options.table, sheet=options.sheet, encoding=options.encoding, decimal=options.decimal
    )
    for note in table.notes:
        print(f"Note: {note}", file=sys.stderr)
    check_folder(options.out, options.table)
    cells, known = cells_of(table.cells), methods(list(table.cells.algorithm.unique()), chosen)
    reruns = Reruns(max(runs, FEWEST_RUNS), cores=cores, progress=True)
    judge = Judge(known, dim, Protocol(population, iterations, calls), runs, options.errors, reruns)
    reading, rows = judge_table(
        judge, cells, options.suite, numbering=options.numbering, values=options.values
    )
    inference = infer(judge, cells, reading.functions, rows) if options.infer else None
    judgement = Judgement(options, table.notes, known, reading, judge.protocol, reruns, rows, inference)
    judgement.save(options.out)
    print(*judgement.summary(), sep="\n")
    print(f"Open {options.out / 'index.html'}", file=sys.stderr)
    return 0
