"""rerun a random sample of archived runs, and compare"""

import argparse

DETAILS = """\
The sample is drawn from each study in turn. On the same kind of processor and
libraries, a run must give the very same value and calls. Elsewhere all the
runs of that algorithm on that problem are made again, and compared by a
rank-sum test, at a level of 0.001 over the whole sample. That notices only
gross changes. Times are not checked.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("studies", nargs="*", help="by default, all that are archived")
    parser.add_argument("--sample", type=int, default=20, help="how many runs (default: 20)")
    parser.add_argument("--seed", type=int, help="of the sample; by default a new one each time")


def run(options: argparse.Namespace) -> int:
    from metarepro.runs.verification import verify

    failures = 0
    for words, agrees in verify(options.studies, options.sample, options.seed):
        print(f"{'ok  ' if agrees else 'FAIL'}  {words}", flush=True)
        failures += not agrees
    print(f"{failures} differ from the archive." if failures else "All agree with the archive.")
    return int(failures > 0)
