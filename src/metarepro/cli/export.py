"""write a study's runs in the IOHprofiler format"""

import argparse
from contextlib import suppress
from pathlib import Path

DETAILS = """\
Rows are a run's first evaluation, its improvements and its last, from the
stored curve of about 100 call counts. So hitting times are rounded up to the
next of those counts.

Values are errors, f - f*, on BBOB and CEC2022, as in ioh; also with
`errors: true`, and where runs have different optima. They are inf until a run
is feasible (-inf when maximizing, 1e999 in JSON). For such data, give
iohinspector's fixed-target functions f_min and f_max.

BBOB has ioh's numbers, names and instances. CEC functions keep their numbers,
and other problems are numbered as they are met. A family whose numbers are
taken moves up by hundreds: after cec2014/3, cec2017/3 is 103.

Each experiment has its own folder. IOHanalyzer pools runs with the same
algorithm, function and dimension, so load such experiments one at a time.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study")
    parser.add_argument("--out", type=Path, required=True, help="a new folder")
    parser.add_argument("--scale", choices=["paper", "quick"], default="paper")


def run(options: argparse.Namespace) -> int:
    from metarepro.core.errors import InputError
    from metarepro.core.files import project_root
    from metarepro.formats.ioh import write_ioh
    from metarepro.runs.as_errors import as_errors
    from metarepro.runs.results import load_results
    from metarepro.study.study import load_study

    runs = load_results(options.study, options.scale)
    note = ""
    if "archived" in runs:
        names, runs = ", ".join(runs.algorithm[runs.archived].unique()), runs[~runs.archived]
        note = (
            f" The runs of {names} are archived, and only computed runs are exported, for their curves. "
            "To compute those too, leave out `archived: true`."
        )
    if runs.empty:
        raise InputError(f"There is nothing to export.{note}")
    in_errors = []
    with suppress(InputError):  # results need no study file, and `load_results` has warned of a faulty one
        experiments = load_study(project_root(), options.study).at(options.scale).experiments
        in_errors = [title for title, experiment in experiments.items() if experiment.errors]
    if unknown := set(runs.problem[runs.experiment.isin(in_errors) & runs.optimum.isna()]):
        raise InputError(
            f"The stored runs of {min(unknown)} have no optimum for errors. Run the study again."
        )
    write_ioh(as_errors(runs, in_errors), options.out)
    print(f"{len(runs)} runs are in {options.out}.{note}")
    return 0
