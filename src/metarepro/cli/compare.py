"""statistics for a table of results made elsewhere"""

import argparse
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="CSV, TSV or xlsx; long or wide")
    parser.add_argument("--out", type=Path, required=True, help="a folder for the tables and figures")
    parser.add_argument("--maximize", action="store_true", help="higher values are better")
    parser.add_argument("--value", help="the column of results, in a long table that has several")
    add_sheet_arguments(parser)


def add_sheet_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")
    parser.add_argument("--sheet", help="the workbook's sheet")
    parser.add_argument("--encoding", help="of a file that is neither Unicode nor Windows-1252")


def run(options: argparse.Namespace) -> int:
    from metarepro.formats.result_tables import read_results
    from metarepro.formats.sheet import Sheet
    from metarepro.publish.report.compare import publish_comparison

    sheet = Sheet(options.file, sheet=options.sheet, encoding=options.encoding, decimal=options.decimal)
    results = read_results(sheet, options.value)
    for note in sheet.notes:
        print(f"Note: {note}", file=sys.stderr)
    ranks = publish_comparison(results, options.out, options.file, sheet.notes, maximize=options.maximize)
    print(f"Mean ranks, where {'higher' if options.maximize else 'lower'} values are better and 1 is best:")
    for name, rank in ranks.items():
        print(f"{rank:7.3f}  {name}")
    print(f"Open {options.out / 'index.html'}", file=sys.stderr)
    return 0
