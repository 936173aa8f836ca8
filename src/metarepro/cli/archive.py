"""write paper-scale results to data/archive, or add new ones to it"""

import argparse

DETAILS = """\
A study's file keeps each run's value, calls, seed, time and CO2, the designs
and recorded histories, the quartiles of the curves that are drawn, and every
job's provenance. Each algorithm's results come from your files if it has any,
and otherwise stay as archived. To renew one algorithm, ask Snakemake for its
file, as data/results/paper/gbo/classic/gwo.parquet, and archive the study.

With results=archived, only the runs that the archive lacks are computed. With
more `runs`, a problem is computed whole if the archive has only its curves'
quartiles, or older code made it. An interleaved job is taken whole or
computed whole. Another budget, population, seed or rule is refused.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("studies", nargs="+")


def run(options: argparse.Namespace) -> int:
    from metarepro.core.files import project_root
    from metarepro.study.settings import load_settings
    from metarepro.workflow.gathering import archive_mark, write_archive
    from metarepro.workflow.plan import plan_study

    root = project_root()
    settings = load_settings(root, {"scale": "paper", "results": "computed"})
    for plan in [plan_study(root, name, settings) for name in options.studies]:
        path = write_archive(root, plan)
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB. {archive_mark(root, plan)}")
        for other in dict.fromkeys(rival.archive.path for rival in plan.rivals):
            print(f"The runs of its archived rivals stay in {other}. Keep that file too.")
    return 0
