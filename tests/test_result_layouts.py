"""Each layout that `compare` reads: the samples, and the same kinds made from known values."""

import json
import re
from itertools import product
from pathlib import Path

import ioh
import numpy as np
import pandas as pd
import pytest
from scipy import io

import metarepro as mr
from metarepro.formats.results.part import Ignored, Request
from metarepro.formats.results.reading import read

INPUTS = Path(__file__).parent / "data/inputs"
SAMPLES = [each for each in json.loads((INPUTS / "expected.json").read_text()) if each["kind"] == "results"]
NAMES = ["RUN", "DE_best_1", "L-SHADE_v2", "GA2", "Löwe", "jSO", "CMA-ES"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def results(path, **options):
    return read(Path(path), Request(**options))


def save(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, encoding="utf-8")
    return path


def means(found):
    return found.frame.groupby(["problem", "dim", "algorithm"]).best.mean().unstack()


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["path"])
def test_the_samples(sample):
    path, maximize = INPUTS / sample["path"], "--maximize" in sample["options"] or None
    if sample["outcome"] == "ask":
        with pytest.raises(mr.InputError, match=re.escape(sample["mention"])):
            results(path)
    found = results(path, maximize=maximize, value=sample.get("chosen"))
    ranks = means(found).rank(axis=1, ascending=not maximize).mean()
    assert ranks.to_dict() == pytest.approx(sample["mean_ranks"])


class Truth:
    """`values` has an axis for the algorithms, the problems and the runs."""

    def __init__(self, seed):
        rng = self.rng = np.random.default_rng(seed)
        self.algorithms = rng.permutation(NAMES)[: rng.integers(2, 6)].tolist()
        self.numbers = sorted(rng.choice(np.arange(1, 31), rng.integers(6, 9), replace=False).tolist())
        self.problems = [f"F{number}" for number in self.numbers]
        shape = len(self.algorithms), len(self.numbers), rng.integers(9, 14)
        self.values = rng.lognormal(0, 0.3, shape) * rng.lognormal(0, 3, (shape[1], 1))
        index = pd.MultiIndex.from_product([self.algorithms, self.problems, range(1, shape[2] + 1)])
        self.long = pd.Series(self.values.ravel(), index.set_names(["a", "p", "r"]), name="v")
        self.summary = self.long.groupby(["a", "p"], sort=False).agg(["min", "mean", "std", "count"])

    def cells(self):
        for (j, name), (k, number) in product(enumerate(self.algorithms), enumerate(self.numbers)):
            yield name, number, self.values[j, k]

    def curves(self, final, length=14):
        return final + np.append(self.rng.random(length - 1).cumsum()[::-1], 0)[:, None] * final

    def shuffled(self, table, **headings):
        table = table.reset_index().rename(columns=headings).sample(frac=1, random_state=self.rng)
        table[self.rng.permutation(table.columns)].to_csv("t.csv", index=False)
        return "t.csv"


def long_table(t):
    table = t.long.to_frame().assign(
        func_no=np.tile(np.repeat(t.numbers, t.values.shape[2]), len(t.algorithms))
    )
    return t.shuffled(
        table.assign(nDim=30, time_s=1.5), a="Solver", p="Function", r="trial_id", v="final_error"
    )


def saes(t):
    table = t.long.to_frame().assign(IndicatorName="EP")
    return t.shuffled(table, a="Algorithm", p="Instance", r="ExecutionId", v="IndicatorValue")


def wide_table(t):
    table = t.long.unstack("a").rename_axis(["Function", "run"]).assign(FuncNo=7, Dimension=10)
    table.to_csv("t.csv")
    return "t.csv"


def runs_across(t):
    t.long.unstack("r").add_prefix("Run ").assign(Mean=1.0).rename_axis(["Method", "Problem"]).to_csv("t.csv")
    return "t.csv"


def evolopy(t):
    lines = ["Optimizer,objfname,ExecutionTime,Individual," + ",".join(f"Iter{k + 1}" for k in range(14))]
    for name, number, final in t.cells():
        for curve in t.curves(final).T:
            lines.append(f'{name},F{number},0.3,"{t.rng.random(60)}",' + ",".join(map(repr, curve.tolist())))
    return save("experiment_details.csv", "\n".join(lines))


def cec_folder(t):
    for name, number, final in t.cells():
        rows = np.vstack([t.curves(final, 16), np.full(len(final), 200_000)])
        # The entrants' ways: a folder each, the dimension first, commas, and a column for each milestone.
        way = t.algorithms.index(name) % 3
        file = [
            f"x/{name}_{number}_20.txt",
            f"x/{name}/results_20_{number}.dat",
            f"x/{name}_F{number}_D20.txt",
        ][way]
        np.savetxt(save(file, ""), rows.T if way == 2 else rows, delimiter=" ,\t"[way])
    save("x/README.txt", "These are the results.")
    return "x"


def milestone_folder(t):
    for name, number, final in t.cells():
        rows = [
            f"{number},10,{5 * k + 5},{v!r}" for run in t.curves(final).T.tolist() for k, v in enumerate(run)
        ]
        save(f"x/results_{name}/results_{number}_10.txt", "\n".join(["funcid,dim,milestone,error", *rows]))
    return "x"


def sheet_for_each_problem(t):
    with pd.ExcelWriter("t.xlsx") as book:
        for problem in t.problems:
            t.long.xs(problem, level="p").unstack("a").to_excel(book, sheet_name=problem, index=False)
        pd.DataFrame({"a": [1, 2], "b": [3, 4]}).to_excel(book, sheet_name="Friedman")
    return "t.xlsx"


def mealpy_folder(t):
    for name in t.algorithms:
        t.long[name].unstack("p").to_csv(save(f"x/best_fit/{name}_best_fit.csv", ""), index=False)
    return "x"


def matlab_array(t):
    order = t.rng.permutation(3)
    names = {"algNames": np.array(t.algorithms, object), "funcs": t.numbers}
    io.savemat(
        "t.mat", names | {"fitness": t.values.transpose(order), "times": t.values.transpose(order) + 1}
    )
    return "t.mat"


def matlab_cells(t):
    cells = np.empty(t.values.shape[:2], object)
    for place in np.ndindex(cells.shape):
        cells[place] = t.values[place]
    io.savemat("t.mat", {"R": cells, "algorithms": t.algorithms, "functions": np.array(t.problems, object)})
    return "t.mat"


def matlab_folder(t):
    for name, number, final in t.cells():
        workspace = {
            "Best_score": final,
            "Best_pos": np.ones(30),
            "curves": t.curves(final),
            "Max_iteration": 14,
        }
        io.savemat(save(f"x/{name}/F{number}.mat", ""), workspace)
    return "x"


def statistics_as_columns(t):
    headings = {"min": "Best Fitness", "mean": "Avg Fitness", "std": "Std. Dev.", "count": "n_runs"}
    return t.shuffled(t.summary.assign(mean_time=3.0), a="Optimizer", p="Benchmark", **headings)


def statistics_as_rows(t):
    table = t.summary.drop(columns="count").stack().unstack("a").rename_axis(["Function", "Measure"])
    table.to_excel("t.xlsx")  # which merges each function's cells
    return "t.xlsx"


def two_header_rows(t):
    t.summary[["mean", "std"]].unstack("a").swaplevel(axis=1)[t.algorithms].rename_axis(
        [None, None], axis=1
    ).rename_axis(None).to_csv("t.csv")
    return "t.csv"


def pairs(t):
    cells = t.summary.apply(lambda row: f"{row['mean']:.14e} ± {row['std']:.14e}", axis=1)
    cells.unstack("p").rename_axis("Algorithm").to_csv("t.csv")
    return "t.csv"


def sheet_for_each_statistic(t):
    with pd.ExcelWriter("t.xlsx") as book:
        for statistic in ("min", "std", "mean"):
            t.summary[statistic].unstack("a").rename_axis(None).to_excel(book, sheet_name=statistic)
    return "t.xlsx"


RAW = [
    long_table,
    saes,
    wide_table,
    runs_across,
    evolopy,
    cec_folder,
    milestone_folder,
    sheet_for_each_problem,
]
RAW += [mealpy_folder, matlab_array, matlab_cells, matlab_folder]
SUMMARIES = [statistics_as_columns, statistics_as_rows, two_header_rows, pairs, sheet_for_each_statistic]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", RAW + SUMMARIES, ids=lambda layout: layout.__name__)
def test_other_names_orders_and_sizes(layout, seed):
    truth = Truth(seed)
    frame = results(layout(truth)).frame
    assert len(frame) == truth.values.size // (1 if layout in RAW else truth.values.shape[2])
    for name, number, final in truth.cells():
        own = frame[(frame.algorithm == name) & frame.problem.isin([f"F{number}", str(number)])]
        if layout in RAW:
            assert sorted(own.best) == pytest.approx(sorted(final), rel=1e-13)
        else:
            assert [*own.best, *own.given_std] == pytest.approx([final.mean(), final.std(ddof=1)], rel=1e-13)


@pytest.mark.parametrize("seed", range(3))
def test_settings_under_any_name_make_the_problem(seed):
    rng = np.random.default_rng(seed)
    design = pd.DataFrame(product([0.1, 0.25], [20, 50, 90], range(4)), columns=["load", "width", "turn"])
    table = design[["load", "width"]].assign(A=rng.integers(90, 110, 24), B=rng.integers(90, 110, 24))
    table.sample(frac=1, random_state=rng).to_csv("t.csv", index=bool(seed))
    found = means(results("t.csv")).droplevel("dim")
    assert list(found) == ["A", "B"] and len(found) == 6
    assert found.A["load 0.25, width 50"] == table.A[16:20].mean()


@pytest.mark.parametrize(("kind", "maximize"), [(ioh.ProblemClass.BBOB, False), (ioh.ProblemClass.PBO, True)])
def test_what_iohs_logger_writes(kind, maximize):
    rng, best = np.random.default_rng(0), {}
    for name in ("first", "second", "first"):
        logger = ioh.logger.Analyzer(root="x", algorithm_name=name)
        problem = ioh.get_problem(1, 1, 9, kind)
        problem.attach_logger(logger)
        for _ in range(2):
            values = problem(rng.integers(0, 2, (20, 9)).tolist())
            best.setdefault(name, []).append(max(values) if maximize else min(values) - problem.optimum.y)
            problem.reset()
        logger.close()
    frame = results("x").frame
    assert (frame.maximize == maximize).all() and set(frame.dim) == {"9"}
    for name, values in best.items():
        assert sorted(frame.best[frame.algorithm == name]) == pytest.approx(sorted(values))
    with pytest.raises(mr.InputError, match="shows the other direction"):
        results("x", maximize=not maximize)


def test_iohprofilers_older_files():
    for name, values in (("a, b", "1:9|3.5, 2:9|4"), ("c", "1:9|1e1")):
        about = f'suite = "s", funcId = 4, DIM = 5, maximization = "F", algId = "{name}", algInfo = "i"'
        save(f"x/{name}/IOHprofiler_f4.info", f"{about}\n%\ndata/f4.dat, {values}")
    assert means(results("x")).to_dict("list") == {"a, b": [3.75], "c": [10]}


def test_mealpys_curves_give_the_direction():
    for name in "AB":
        save(f"x/best_fit/{name}_best_fit.csv", "up,down\n5,1\n6,2\n")
        save(f"x/convergence/{name}/up_convergence.csv", "trial_1,trial_2\n1,1\n5,6\n")
        save(f"x/convergence/{name}/down_convergence.csv", "trial_1,trial_2\n9,9\n1,2\n")
    assert results("x").frame.groupby("problem").maximize.all().to_dict() == {"up": True, "down": False}


def test_structs_and_platemos_files():
    io.savemat(
        "t.mat", {"res": {name: {"F1": [k, 3, 1], "F2": [7, k, 9]} for k, name in enumerate(["GWO", "DE"])}}
    )
    assert means(results("t.mat")).to_dict("list") == {"GWO": [4 / 3, 16 / 3], "DE": [5 / 3, 17 / 3]}
    for name, run in product(["my_EA", "NSGAII"], (1, 2)):
        metric = {"runtime": 3.0, "IGD": [9.0, run + len(name)]}
        io.savemat(save(f"x/{name}/{name}_ZDT1_M2_D30_{run}.mat", ""), {"metric": metric})
    assert means(results("x")).to_dict("list") == {"my_EA": [6.5], "NSGAII": [7.5]}


def test_problems_that_get_easier_and_runs_that_agree_are_no_curves():
    values = np.random.default_rng(0).random((3, 2, 30)) + np.array([[100], [1]])
    io.savemat("t.mat", {"results": values, "algorithms": np.array([*"ABC"], object)})
    assert means(results("t.mat")).to_numpy() == pytest.approx(values.mean(axis=2).T)
    io.savemat("t.mat", {name: np.outer([5, 1, 9, 3], np.ones(20)) * k for k, name in ((1, "GA"), (2, "DE"))})
    assert means(results("t.mat")).DE.tolist() == [10, 2, 18, 6]


def test_a_competitions_solved_runs_tie_and_its_unfinished_ones_do_not_count():
    for name, solved in (("A", 0), ("B", 1e-8), ("C", 4e-9)):
        np.savetxt(save(f"x/{name}_1_10.txt", ""), np.outer([*range(13, 0, -1), solved], [1, 1]))
    assert not results("x").frame.best.any() and results("x", floor=0).frame.best.nunique() == 3
    run = "".join(f"{k},{9 - k}\n" for k in range(1, 6))
    save("y/A_F1.csv", f"milestone,error\n{run}{run}1,8\n2,7\n")
    save("y/B_F1.csv", f"milestone,error\n{run}")
    found = results("y")
    assert list(found.frame.best) == [4, 4, 4] and "end before others were left out: 1" in str(found.notes)
    save("y/B_F1.csv", "milestone,error\n1,8\n2,7\n")
    with pytest.raises(mr.InputError, match="B on F1 ends at milestone 2, and others at 5"):
        results("y")


def test_a_runs_total_of_evaluations_is_no_milestone():
    rows = "".join(
        f"{a},f,{calls + ord(a)},{k}\n" for a in "AB" for k, calls in enumerate([990, 1000, 970, 985])
    )
    assert len(results(save("t.csv", "algorithm,problem,evaluations,value\n" + rows)).frame) == 8


def test_curves_that_stop_early():
    rows = ["A,F1,-1,-2,0,0", "B,F1,9,8,,", "C,F1,9,8,7,0", "D,F1,9,1e-9,0,0"]
    found = results(save("details.csv", "\n".join(["Optimizer,objfname,Iter1,Iter2,Iter3,Iter4", *rows])))
    assert list(found.frame.best) == [-2, 8, 0, 0] and "Check the runs of C on F1:" in str(found.notes)


@pytest.mark.parametrize(
    "text",
    [
        "Function,FuncID,Dim,Optimum,A,B\nsphere,1,10,0,1,2\nackley,2,10,0,3,4\n",
        "F.,Name,nVar,A,B\n1,sphere,10,1,2\n2,ackley,10,3,4\n".replace("Name", "Function"),
        "No.,A,Dimension (D),B,Time (s)\n1,1,30,2,0.1\n2,3,30,4,0.2\n",
        '"A" "B"\n"sphere" 1 2\n"ackley" 3 4\n',
        "F,A,,B,\n,Mean,Std,Mean,Std\n9,1,7,2,8\n10,3,7,4,8\n",
        "# problem,A,B\nf1,1,2\nf2,3,4\n",
        "```\nWhat,,Values,\nalgorithm,problem,value,\n-,-,[m],\nA,1.0,1\nA,2,3\nB,1,2\nB,2.0,4\n```\n",
    ],
)
def test_what_is_no_result(text):
    assert means(results(save("t.csv", text))).to_dict("list") == {"A": [1, 3], "B": [2, 4]}


def test_d_is_an_algorithm_after_c_and_an_empty_cell_is_one_run_less():
    assert list(means(results(save("t.csv", "problem,A,B,C,D\nf1,1,2,3,4\n")))) == [*"ABCD"]
    assert list(results(save("t.csv", "problem,run,A,B\nf,1,1,2\nf,2,3,\n")).frame.best) == [1, 3, 2]


FACTOR = "algorithm,problem,pop,value\n" + "".join(
    f"{a},f,{pop},{pop + k}\n" for a in "AB" for pop in (20, 50) for k in (1, 2)
)


@pytest.mark.parametrize(
    ("text", "question", "answer", "expected"),
    [
        (
            "algorithm,problem,HV,IGD,IGD+\nA,f,1,2,3\n",
            "'HV', 'IGD', 'IGD.' could each",
            {"value": "IGD+"},
            [3],
        ),
        ("algorithm,problem,mean_gd,std_gd,mean_ep\nA,f,1,2,3\n", "could each", {"value": "ep"}, [3]),
        ("algorithm,problem,accuracy\nA,f,0.9\n", "--maximize or --minimize", {"maximize": True}, [0.9]),
        (FACTOR, "--problem 'problem' 'pop'", {"problem": ["problem", "pop"]}, [21.5, 21.5, 51.5, 51.5]),
        (FACTOR, "--ignore 'pop'", {"ignore": Ignored(["pop"])}, [36.5, 36.5]),
        ("problem,A,B\nf,1,2\ng,NaN,4\n", "row 3, column 'A'.*--common", {"common": True}, [1, 2]),
        ("A,B\n1.5,2\n2.5,4\n", "--axes", {"axes": ["run", "algorithm"]}, [2, 3]),
    ],
)
def test_a_question_and_its_answer(text, question, answer, expected):
    with pytest.raises(mr.InputError, match=question):
        results(save("t.csv", text))
    assert means(results("t.csv", **answer)).to_numpy().ravel().tolist() == expected


def test_questions_about_names_and_axes():
    for name, problem in product("AB", ("truss", "beam")):
        np.savetxt(save(f"x/{name}-{problem}.txt", ""), np.outer(range(14, 0, -1), [1, len(problem)]))
    with pytest.raises(mr.InputError, match="--names"):
        results("x")
    assert means(results("x", names="{algorithm}-{problem}.txt")).A.droplevel(1).to_dict() == {
        "beam": 2.5,
        "truss": 3,
    }
    values = np.random.default_rng(0).random((3, 3, 3))
    io.savemat("t.mat", {"results": values, "algorithms": np.array([*"ABC"], object)})
    with pytest.raises(mr.InputError, match=r"3 × 3 × 3 numbers.*--axes"):
        results("t.mat")
    assert means(results("t.mat", axes=["run", "problem", "algorithm"])).to_numpy() == pytest.approx(
        values.mean(0)
    )
    io.savemat("t.mat", {"fitness": values, "accuracy": values, "HV": values, "errors": values})
    with pytest.raises(mr.InputError, match="several metrics: fitness, accuracy, HV, errors"):
        results("t.mat")


def test_refusals():
    Path("new.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400))
    with Path("large.csv").open("wb") as file:
        file.truncate(200_000_001)
    many = save("many.csv", "problem,A,B\n" + "".join(f"p{k},1,2\n" for k in range(10_001)))
    save("x/notes.pdf", "")
    cases = {"new.mat": "-v7", "large.csv": "over 200 MB", many: "10000 problems", "x": "holds no results"}
    for path, message in cases.items():
        with pytest.raises(mr.InputError, match=message):
            results(path)
    with pytest.raises(mr.InputError, match="nothing is named Tdie"):
        results(INPUTS / "saes.csv", ignore=Ignored(["Tdie"]))


def test_the_manuals_samples(root):
    (block,) = re.findall(r"```text\n(.*?)```", (root / "docs/compare.md").read_text(encoding="utf-8"), re.S)
    samples = [sample.split("\n", 1) for sample in block.split("\n\n")]
    assert len(samples) == 4
    for title, text in samples:
        assert means(results(save("t.csv", text))).to_dict("list") == {"GWO": [0.5], "DE": [0.7]}, title


ROWS = np.random.default_rng(0).lognormal(6, 0.1, (4, 2)).tolist()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Function,Code,A,B", "P{k},{k},{a},{b}"),
        ("Function,Vars,A,B", "P{k},30,{a},{b}"),
        ("Function,Vars,A,B", "P{k},30,{a} ± 1.5,{b} ± 2.5"),
        ("Size,Tightness,A,B", "{k}00,0.{k},{a},{b}"),
        ("A,B,Size,Tightness", "{a},{b},100,0.{k}"),
    ],
)
def test_labels_under_an_unknown_heading_are_no_algorithm(header, row):
    rows = [row.format(k=k, a=a, b=b) for k, (a, b) in enumerate(ROWS, 1)]
    found = means(results(save("t.csv", "\n".join([header, *rows]))))
    assert list(found) == ["A", "B"] and found.to_numpy().tolist() == ROWS


def test_a_column_that_may_be_a_setting_gets_a_question():
    rows = [f"P{k},{20 * k},{a},{b}" for k, (a, b) in enumerate(ROWS, 1)]
    with pytest.raises(mr.InputError, match="Is 'Trucks' an algorithm"):
        results(save("t.csv", "\n".join(["Instance,Trucks,A,B", *rows])))
    assert list(means(results("t.csv", problem=["Instance"]))) == ["Trucks", "A", "B"]
    optima = [f"P{k},{int(min(a, b))},{a},{b}" for k, (a, b) in enumerate(ROWS, 1)]
    assert list(means(results(save("t.csv", "\n".join(["Instance,Exact,A,B", *optima]))))) == [
        "Exact",
        "A",
        "B",
    ]


@pytest.mark.parametrize("names", ["DE/best,DE/rand", "GWO,MEAN-shift", "RUN,D"])
def test_algorithms_with_the_names_of_other_things(names):
    text = f"Function,{names}\nSign,470,132\nBias,243,161\n"
    assert means(results(save("t.csv", text))).shape == (2, 2)
    assert list(means(results("t.csv"))) == names.split(",")


@pytest.mark.parametrize("name", ["RUN", "MOEA-D", "PSO-CG"])
def test_whole_numbers_are_no_count_of_evaluations_and_names_stay_whole(name):
    np.savetxt(save(f"x/{name}_1_10.txt", ""), 21_000 + np.outer(range(14, 0, -1), [10, 11, 12]))
    assert means(results("x")).to_dict() == {name: {("F1", "10"): 21_011}}


@pytest.mark.parametrize(
    "text",
    [
        "Problem,Metric,A,B\nf,HV,7,8\nf,IGD,1,2\n",
        "Problem,Metric,A,B\nf,HV,7 ± 1,8 ± 1\nf,IGD,1 ± 1,2 ± 1\ng,HV,7 ± 1,8 ± 1\ng,IGD,1 ± 1,2 ± 1\n",
        "Problem,A,,B,\n,HV,IGD,HV,IGD\nf1,7,1,8,2\n",
        "Problem,A_HV,A_IGD,B_HV,B_IGD\nf,7,1,8,2\n",
    ],
)
def test_two_metrics_in_a_wide_table(text):
    with pytest.raises(mr.InputError, match="several metrics: HV, IGD"):
        results(save("t.csv", text))
    assert means(results("t.csv", value="igd")).iloc[0].to_dict() == {"A": 1, "B": 2}


def test_one_run_with_its_count_of_evaluations():
    np.savetxt(save("x/A_1_10.txt", ""), [*range(20, 4, -1), 200_000])
    assert list(results("x").frame.best) == [5]


@pytest.mark.parametrize(
    "text",
    [
        "Function,A,,B,\n,Mean,Best,Mean,Best\nF1,5,1,4,2\n",
        "Function,Metric,A,B\nF1,Mean,5,4\nF1,Best,1,2\n",
        "Algorithm,Function,Mean,Best\nA,F1,5,1\nB,F1,4,2\n",
    ],
)
def test_a_summary_by_another_statistic(text):
    assert list(results(save("t.csv", text)).frame.best) == [5, 4]
    assert list(results("t.csv", value="best").frame.best) == [1, 2]
    with pytest.raises(mr.InputError, match="median"):
        results("t.csv", value="median")


def test_few_runs_as_rows():
    values = np.random.default_rng(0).lognormal(0, 0.2, (2, 3, 4)) * [1, 1e4, 1e2, 1e6]
    io.savemat("t.mat", dict(zip(["GA", "DE"], values, strict=True)))
    assert means(results("t.mat")).to_numpy() == pytest.approx(values.mean(axis=1).T)
