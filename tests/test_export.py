"""`metarepro export`, against `ioh`'s own logger and read back by iohinspector."""

import json
from pathlib import Path

import ioh
import iohinspector
import numpy as np
import pandas as pd
import pytest
from iohinspector.metrics import aggregate_running_time
from running import compute, edit, write

import metarepro as mr
from metarepro.cli import main
from metarepro.core.search import Search
from metarepro.formats.ioh import write_ioh
from metarepro.optimizers import find_optimizer
from metarepro.runs.released_notebook import timed_run
from metarepro.runs.result_files import write_runs

BUDGET = 600
AS_LOGGED = {"rel": 1e-12, "abs": 1e-10}  # the logger's rows have ten decimals


def run_and_log(folder, name, ours, twins):
    """Export runs of DE, while `ioh` logs their evaluations on a twin. Returns the folders and runs."""
    logger = ioh.logger.Analyzer(
        root=str(folder), folder_name="logged", algorithm_name="de", algorithm_info="metarepro"
    )
    rows = []
    for run, (case, twin) in enumerate(zip(ours, twins, strict=True), 1):

        def both(x, case=case, twin=twin):
            twin(x.tolist())
            return case(x)

        bounds = np.column_stack([case.lower, case.upper])
        watched = mr.Problem(both, bounds, maximize=case.maximize, optimum=case.optimum)
        twin.attach_logger(logger)
        row = timed_run(Search(find_optimizer("de"), watched, population=10, max_evaluations=BUDGET), run)
        twin.reset()
        twin.detach_logger()
        rows.append(row | {"problem": name, "dim": case.dim, "run": run})
    logger.close()
    runs = pd.DataFrame(rows).assign(experiment="unknown_suite", algorithm="de")
    write_ioh(runs, folder / "exported")
    return folder / "exported/unknown_suite/algorithm_1", folder / "logged", runs


def made_up(problem, curve=(9.0, 4.0, 4.0, 3.0), **columns):
    row = {"experiment": "main", "algorithm": "de", "problem": problem, "dim": 10, "run": 1}
    row |= {"maximize": False, "optimum": 0.0, "evaluations": 100, "x": np.zeros(10)}
    return row | {"curve": np.array(curve), "curve_evaluations": np.array([1, 10, 50, 100])} | columns


def read(folder):
    manager = iohinspector.DataManager()
    manager.add_folder(str(folder))
    return manager


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def description(folder):
    (path,) = folder.glob("*.json")
    return json.loads(path.read_text(), parse_constant=pytest.fail)


def hill(x):
    return 7 - float(np.sum(np.square(x)))


def bbob():
    cases = [mr.problem("bbob/3", 5).for_run(run) for run in (1, 2, 3)]
    return "bbob/3", cases, [ioh.get_problem(3, run, 5) for run in (1, 2, 3)]


def cec2022():
    twin = ioh.get_problem(1002, 1, 10, ioh.ProblemClass.CEC2022)
    return "cec2022/2", [mr.problem("cec2022/2", 10)], [twin]


def maximized():
    twin = ioh.wrap_problem(hill, "hill", dimension=3, optimization_type=ioh.OptimizationType.MAX)
    return "hill.py", [mr.Problem(hill, [(-5, 5)] * 3, maximize=True, optimum=7)], [twin]


@pytest.mark.parametrize("kind", [bbob, cec2022, maximized])
def test_every_field_is_the_loggers_as_far_as_the_curve_tells(tmp_path, kind):
    exported, logged, runs = run_and_log(tmp_path, *kind())
    ours, theirs = description(exported), description(logged)
    assert list(ours) == list(theirs)
    (our_scenario,), (their_scenario,) = ours.pop("scenarios"), theirs.pop("scenarios")
    our_records, their_records = our_scenario.pop("runs"), their_scenario.pop("runs")
    assert ours["version"].split(".")[:2] == theirs["version"].split(".")[:2]
    free = ["version"] if kind is bbob else ["version", "function_id", "function_name"]
    assert ours | {key: theirs[key] for key in free} == theirs
    if kind is bbob:
        assert files(exported) == files(logged) and our_scenario == their_scenario
    header = (logged / their_scenario["path"]).read_text().splitlines()[0]
    assert (exported / our_scenario["path"]).read_text().splitlines().count(header) == len(runs)

    our_rows, their_rows = (read(each).load(monotonic=False).to_pandas() for each in (exported, logged))
    for run, record, expected in zip(runs.itertuples(), our_records, their_records, strict=True):
        counts, best = run.curve_evaluations, expected["best"]
        late = counts[np.searchsorted(counts, best["evals"])]
        assert record == expected | {
            "best": best | {"evals": late, "y": pytest.approx(best["y"], **AS_LOGGED)}
        }

        rows, full = (each[each.run_id == run.run] for each in (our_rows, their_rows))
        assert list(rows.evaluations) == list(np.unique(counts[np.searchsorted(counts, full.evaluations)]))
        so_far = full.raw_y.cummax() if run.maximize else full.raw_y.cummin()
        at_counts = so_far.iloc[np.searchsorted(full.evaluations, rows.evaluations, "right") - 1]
        assert list(rows.raw_y) == pytest.approx(list(at_counts), **AS_LOGGED)


def test_iohinspector_computes_the_same_from_both(tmp_path):
    *folders, runs = run_and_log(tmp_path, *bbob())
    counts, managers = runs.curve_evaluations[0], [read(each) for each in folders]
    ours, theirs = (each.overview.drop("data_id").to_pandas() for each in managers)
    pd.testing.assert_frame_equal(ours, theirs, rtol=1e-9)

    ours, theirs = (each.load(x_values=counts).sort("run_id", "evaluations")["raw_y"] for each in managers)
    assert list(ours) == pytest.approx(list(theirs), **AS_LOGGED)

    ours, theirs = (
        aggregate_running_time(each.load(include_meta_data=True), f_min=1, f_max=100, eval_max=BUDGET)
        for each in managers
    )
    assert list(ours.success_count) == list(theirs.success_count)
    reached = ours.success_count > 0
    assert reached.any() and not reached.all()
    assert list(ours["min"][reached]) == list(counts[np.searchsorted(counts, theirs["min"][reached])])


def test_bbobs_functions_have_iohs_numbers_and_names(tmp_path):
    write_ioh(pd.DataFrame([made_up(f"bbob/{number}") for number in range(24, 0, -1)]), tmp_path)
    assert {each.id: each.name for each in read(tmp_path).functions} == ioh.problem.BBOB.problems


@pytest.mark.parametrize(
    "ids",
    [
        {"cec2017/1": 1, "cec2017/3": 3, "cec2017/30": 30},
        {"classic/sphere": 1, "bbob/mine.py": 2, "cec2014/17": 17},
        {"cec2014/1": 1, "cec2014/2": 2, "cec2017/1": 101, "cec2017/3": 103},
        {"cec2019/4": 4, "cec2019/4:circulated": 104},
        {"classic/sphere": 101, "cec2022/1": 201, "bbob/1": 1},
    ],
)
def test_functions_keep_their_numbers_and_paths_and_never_share_an_id(tmp_path, ids):
    write_ioh(pd.DataFrame([made_up(name, experiment=f"e{k}") for k, name in enumerate(ids, 1)]), tmp_path)
    for k, (name, number) in enumerate(ids.items(), 1):
        assert list(read(tmp_path).select(function_ids=[number]).overview["suite"]) == [f"e{k}"]
        if name != "bbob/1":
            released = {f"IOHprofiler_f{k}.json", f"data_f{k}/IOHprofiler_f{k}_DIM10.dat"}
            assert files(tmp_path / f"e{k}/algorithm_1") == released


@pytest.mark.parametrize("sign", [1, -1])
def test_a_run_that_is_never_feasible_is_valid_json_and_counts_as_a_failure(tmp_path, sign):
    label, curves = '"y": Infinity', sign * np.array([[np.inf] * 4, [np.inf, np.inf, 5, 2]])
    rows = [made_up("p.py", curve, run=run, maximize=sign < 0) for run, curve in enumerate(curves, 1)]
    write_ioh(pd.DataFrame(rows).assign(algorithm=label), tmp_path)
    assert description(tmp_path / "main/algorithm_1")["algorithm"]["name"] == label
    manager = read(tmp_path)
    assert list(manager.overview["best_y"]) == list(curves[:, -1])
    target = {"f_min": 5 * sign, "f_max": 5 * sign, "scale_f_log": False, "maximization": sign < 0}
    times = aggregate_running_time(manager.load(include_meta_data=True), **target)
    assert (times.success_ratio.item(), times.ERT.item()) == (0.5, 100 + 50)


def test_other_cec_suites_keep_their_bias_unless_the_experiment_asks_for_errors(project):
    study = "config/studies/mine.yaml"
    settings = "algorithms: [de], problems: [cec2017/3], dims: [10], max_evaluations: 500, runs: 2"
    write({study: f"experiments:\n  values: {{{settings}}}\n  errors: {{{settings}, errors: true}}\n"})
    compute()
    assert main(["export", "mine", "--out", "ioh"]) == 0
    for title, runs in mr.load_results("mine").groupby("experiment"):
        expected = runs.best - runs.optimum * (title == "errors")
        assert list(read(Path("ioh", title)).overview["best_y"]) == list(expected)

    edit(study, "errors: true", "errors: [")
    with pytest.warns(UserWarning, match="may be out of date"):
        assert main(["export", "mine", "--out", "again"]) == 0


def test_errors_of_stale_runs_without_an_optimum_are_refused(project, capsys):
    settings = "algorithms: [de], problems: [cec2017/3], dims: [10], max_evaluations: 500, errors: true"
    write({"config/studies/mine.yaml": f"experiments:\n  main: {{{settings}}}\n"})
    row = timed_run(Search(find_optimizer("de"), mr.Problem(hill, [(0, 1)] * 2), iterations=2), 1)
    about = {"algorithm": "de", "problem": "hill.py", "dim": 2, "run": 1}
    write_runs("data/results/paper/mine/main/de.parquet", [about | row])
    with pytest.warns(UserWarning, match="out of date"):
        assert main(["export", "mine", "--out", "ioh"]) == 1
    assert "hill.py have no optimum" in capsys.readouterr().err


def test_iohinspector_reads_back_every_digit(project):
    for label, name in (("../A&B $x", "run"), ("de", "de")):
        rows = []
        for problem, dim in (("classic/sphere", 3), ("classic/sphere", 5), ("problems/my_model.py", 4)):
            search = Search(find_optimizer(name), mr.problem(problem, dim), population=8, iterations=200)
            about = {"algorithm": label, "problem": problem, "dim": dim}
            rows += [about | {"run": run} | timed_run(search, run) for run in (1, 2, 3)]
        write_runs(f"data/results/paper/mine/main/{name}.parquet", rows)
    assert main(["export", "mine", "--out", "ioh"]) == 0
    assert main(["export", "mine", "--out", "ioh"]) == 1

    runs = mr.load_results("mine")
    rows = read("ioh").load(monotonic=False, include_meta_data=True).to_pandas()
    curves = rows.groupby(["algorithm_name", "function_name", "dimension", "run_id"])
    assert len(curves) == len(runs) == 18 and runs.best.min() < 1e-50 and np.isinf(rows.raw_y).any()
    for run in runs.itertuples():
        curve = curves.get_group((run.algorithm, run.problem, run.dim, run.run)).sort_values("evaluations")
        steps = np.searchsorted(curve.evaluations, run.curve_evaluations, "right") - 1
        assert list(curve.raw_y.iloc[steps]) == list(run.curve)
        assert (curve.best_y.iloc[0], curve.evals.iloc[0]) == (run.best, run.evaluations)
