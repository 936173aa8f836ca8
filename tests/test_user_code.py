"""A user's files: the code that runs is the code on disk, and a run does not depend on the one before."""

import os
import pickle
import random
import subprocess
import sys
from pathlib import Path
from textwrap import dedent, indent

import numpy as np
import pytest
from running import compute, edit, stored, write

import metarepro as mr
from metarepro.cli import main
from metarepro.core import files as files_module
from metarepro.core.user_code import load_user_module
from metarepro.runs import job as job_module
from metarepro.workflow.opening import open_study

MINE, MODEL, FILE = "optimizers/mine.py", "problems/model.py", "config/studies/mine.yaml"


def optimizer(value, top="", inside=""):
    """It evaluates one point, so that its result on the problem `first_coordinate` is `value`."""
    body = indent(f"{dedent(inside)}\ntask.evaluate([{value}])\n", "    ")
    return f"{dedent(top)}\ndef optimize(task, rng, population):\n{body}"


def model(value, top=""):
    return f"import metarepro as mr\n{dedent(top)}\nproblem = mr.Problem(lambda x: {value}, [(-99, 99)])\n"


def study(algorithms=MINE, problems=MODEL, runs=2):
    main = f"algorithms: [{algorithms}], problems: [{problems}], iterations: 1, runs: {runs}"
    return f"experiments: {{main: {{{main}}}}}"


def result(algorithm=MINE, seed=0):
    return mr.minimize(mr.problem(MODEL), algorithm=algorithm, iterations=1, seed=seed).fun


@pytest.fixture(autouse=True)
def _files(project):
    write({MINE: optimizer(0), MODEL: model("x[0]"), FILE: study()})


def test_helpers_of_one_name_stay_apart():
    lazily = optimizer("helper.LEVEL", inside="import helper")
    write({"a/mine.py": lazily, "a/helper.py": "LEVEL = 1", "b/mine.py": lazily, "b/helper.py": "LEVEL = 2"})
    write({MODEL: model("x[0] + helper.LEVEL", "import helper"), "problems/helper.py": "LEVEL = 10"})
    assert [result(name) for name in ("a/mine.py", "b/mine.py", "a/mine.py")] == [11, 12, 11]
    write({FILE: study("{name: a/mine.py, label: a}, {name: b/mine.py, label: b}")})
    compute()
    assert list(stored().best) == [11, 11, 12, 12] and "helper" not in sys.modules


LEVEL = "LEVEL = 1"
# The value, the code at the top of the file and inside `optimize`, and files. The first has the 1 in it.
ROUTES = {
    "beside": ("LEVEL", "from helper import LEVEL", "", {"optimizers/helper.py": LEVEL}),
    "root": ("LEVEL", "from common import LEVEL", "", {"common.py": LEVEL}),
    "from the root": ("LEVEL", "from optimizers.helper import LEVEL", "", {"optimizers/helper.py": LEVEL}),
    "dotted": ("lib.deep.LEVEL", "import lib.deep", "", {"lib/deep.py": LEVEL}),
    "relative": ("LEVEL", "from .helper import LEVEL", "", {"optimizers/helper.py": LEVEL}),
    "nested": (
        "tools.LEVEL",
        "import tools",
        "",
        {
            "optimizers/tools/base.py": LEVEL,
            "optimizers/tools/__init__.py": "from .inner.deep import LEVEL",
            "optimizers/tools/inner/deep.py": "from ..base import LEVEL",
        },
    ),
    "lazy": ("LEVEL", "", "from helper import LEVEL", {"optimizers/helper.py": LEVEL}),
    "by name": (
        "importlib.import_module('helper').LEVEL",
        "import importlib",
        "",
        {"optimizers/helper.py": LEVEL},
    ),
    "sys.path": ("far.LEVEL", "import sys; sys.path.append('away')", "import far", {"away/far.py": LEVEL}),
    "runpy": ("runpy.run_path('away/far.py')['LEVEL']", "import runpy", "", {"away/far.py": LEVEL}),
    "data at import": ("LEVEL", "import numpy; LEVEL = numpy.loadtxt('data/a.txt')", "", {"data/a.txt": "1"}),
    "data in a run": (
        "float(pathlib.Path('data/a.txt').read_text())",
        "import pathlib",
        "",
        {"data/a.txt": "1"},
    ),
    "data read once": (
        "level()",
        "import functools, numpy\nlevel = functools.cache(lambda: numpy.loadtxt('data/a.txt'))",
        "",
        {"data/a.txt": "1"},
    ),
    "another user's file": (
        "mr.problem('problems/other.py')([0])",
        "import metarepro as mr",
        "",
        {"problems/other.py": model("0 + 1")},
    ),
    "compiled by the user": (
        "level()",
        "import numba\nfrom helper import LEVEL\n@numba.njit(cache=True)\ndef level(): return LEVEL",
        "",
        {"optimizers/helper.py": LEVEL},
    ),
}


@pytest.mark.parametrize("route", ROUTES)
def test_an_edit_is_seen_however_it_is_reached(route):
    *code, files = ROUTES[route]
    write({MINE: optimizer(*code), FILE: study(f"{MINE}, optimizers/my_optimizer.py"), **files})
    assert len(compute()) == 4 and result() == 1
    edited = next(iter(files))
    if edited.endswith(".py"):
        write({edited: files[edited] + "  # a comment"})
    assert compute() == []

    edit(edited, "1", "2")
    with pytest.raises(mr.InputError, match="other code or settings"):
        open_study("mine")
    with pytest.warns(UserWarning, match="out of date.*: main/mine.parquet\\."):
        mr.load_results("mine")
    assert result() == 2  # in this process, as in a notebook
    assert compute() == [(MINE, MODEL, 1), (MINE, MODEL, 2)]
    assert list(stored().loc["main", "mine"].best) == [2, 2]


def test_a_folder_of_helpers_may_have_the_name_of_an_installed_folder(monkeypatch):
    """As `lib` has in a conda environment on Windows. A folder with no code leaves the name to a library."""
    write({"site-packages/lib/theirs.py": "", "site-packages/figures/theirs.py": LEVEL, "figures/a.txt": ""})
    monkeypatch.syspath_prepend("site-packages")
    for name in ("figures", "figures.theirs"):
        monkeypatch.setitem(sys.modules, name, None)  # so that it is forgotten afterwards
        del sys.modules[name]
    imports = "import lib.deep, figures.theirs\nassert figures.__name__ == 'figures'"
    write({MINE: optimizer("lib.deep.LEVEL + figures.theirs.LEVEL", imports), "lib/deep.py": LEVEL})
    assert result() == 2
    edit("lib/deep.py", "1", "2")
    assert result() == 3


def test_finding_the_cache_may_itself_open_a_file(monkeypatch):
    """On Windows it loads a library, which the watch on the user's code sees too."""
    write({MINE: optimizer("LEVEL", "from helper import LEVEL"), "optimizers/helper.py": LEVEL})
    write({"where.txt": str(files_module.cache_root())})
    monkeypatch.delenv("METAREPRO_CACHE", raising=False)
    monkeypatch.setattr(files_module, "user_cache_path", lambda name: Path("where.txt").read_text())
    assert load_user_module(MINE).LEVEL == 1


def test_two_copies_of_one_file_may_read_different_data():
    reading = optimizer("float(pathlib.Path(__file__).with_name('a.txt').read_text())", "import pathlib")
    write({"a/mine.py": reading, "a/a.txt": "1", "b/mine.py": reading, "b/a.txt": "2"})
    write({FILE: study("{name: a/mine.py, label: a}, {name: b/mine.py, label: b}", runs=1)})
    compute()
    assert list(stored().best) == [1, 2]


def test_a_new_file_in_a_folder_that_the_code_reads_through_is_seen():
    top = "import glob\nTOTAL = sum(float(open(name).read()) for name in glob.glob('*.txt'))"
    write({MODEL: model("open(f'{x[0]}.log', 'w') and TOTAL", top), "a.txt": "1"})
    assert len(compute()) == 2 and compute() == []
    write({"b.txt": "2"})
    assert result() == 3 and len(compute()) == 2 and list(stored().best) == [3, 3]


def test_a_data_set_counts_by_its_numbers():
    rows = "a,b,class\n" + "".join(f"{k},{k % 3},{k % 2}\n" for k in range(20))
    write({"data/mine.csv": rows, FILE: study("random_search", "data/mine.csv")})
    compute()
    write({"data/mine.csv": rows.replace(",", ";")})
    assert compute() == []
    edit("data/mine.csv", "19;", "18;")
    assert len(compute()) == 2


def test_data_that_is_saved_between_loading_and_its_first_use_is_tracked():
    write({MODEL: model("float(open('data/a.txt').read())")})
    mr.problem(MODEL)
    for level in (1, 2):
        write({"data/a.txt": str(level)})
        assert len(compute()) == 2 and set(stored().best) == {level}


def test_a_problems_data_is_that_problems_alone():
    write({MODEL: model("float(open('data/a.txt').read())"), "problems/b.py": model(5), "data/a.txt": "1"})
    write({FILE: study(problems=f"{MODEL}, problems/b.py", runs=1)})
    compute()
    write({"data/a.txt": "3"})
    assert compute() == [(MINE, MODEL, 1)] and list(stored().best) == [5, 3]

    edit(FILE, f"[{MINE}]", f"[{MINE}, random_search], interleave: true")
    compute()
    write({"data/a.txt": "4"})
    assert len(compute()) == 4  # interleaved times stay those of one job


def test_a_compiled_optimizer_follows_an_edit_of_its_data():
    top = "import numpy, metarepro as mr\nPOINT = numpy.loadtxt('data/a.txt', ndmin=1)\n@mr.compiled"
    write({MINE: f"{top}\ndef optimize(task, rng, population):\n    task.evaluate(POINT)\n"})
    for level in (1, 2):
        write({"data/a.txt": str(level)})
        assert result() == level


def test_files_that_another_program_reads_are_declared_and_the_user_is_told(capsys):
    program = "subprocess.check_output([sys.executable, '-I', '-S', 'solver/run.py'])"
    write({MODEL: model(f"float({program})", "import subprocess, sys"), "solver/run.py": "print(1)"})
    compute()
    assert f"{{name: {MODEL}, data_files: [...]}}" in capsys.readouterr().out

    write({FILE: study(problems=f"{{name: {MODEL}, data_files: solver}}")})
    compute()
    assert "data_files" not in capsys.readouterr().out and compute() == []
    write({"solver/run.py": "print(2)"})
    assert len(compute()) == 2 and list(stored().best) == [2, 2]
    write({"solver/new.txt": ""})
    assert len(compute()) == 2
    write({FILE: study(problems=f"{{name: {MODEL}, data_files: solver/*.dat}}")})
    with pytest.raises(mr.InputError, match=r"data_files: There is no file solver/\*.dat"):
        compute()


def test_the_codes_own_logs_and_scratch_files_are_no_dependencies():
    inside = """
        log = pathlib.Path("log.txt")
        log.write_text(log.read_text() + "x")
        subprocess.run([sys.executable, "-Sc", "import os; print(os.getpid(), file=open('out.txt', 'w'))"])
        pathlib.Path("out.txt").read_text()
    """
    write({MINE: optimizer(1, "import pathlib, subprocess, sys", inside), "log.txt": "", "out.txt": ""})
    assert len(compute()) == 2 and compute() == [] and Path("log.txt").read_text() == "xx"


@pytest.mark.parametrize("name", [MINE, "optimizers/helper.py", "data/a.txt", "data/declared.txt"])
def test_an_edit_while_the_job_runs_stops_it_and_mixes_nothing(name, monkeypatch):
    value = "1 + helper.LEVEL + float(open('data/a.txt').read())"
    write({MINE: optimizer(value, inside="import helper"), "optimizers/helper.py": LEVEL})
    write({"data/a.txt": "1", "data/declared.txt": "1"})
    write({FILE: study(f"{{name: {MINE}, data_files: data/declared.txt}}", runs=3)})
    execute = job_module.execute

    def editing(run):
        if run.number == 2:
            edit(name, "1", "2")
        return execute(run)

    message = f"{Path(name).name} was changed while"
    with monkeypatch.context() as patch, pytest.raises(mr.InputError, match=message):
        patch.setattr(job_module, "execute", editing)
        compute()
    assert len(compute()) == 3 and set(stored().best) == {3 if "declared" in name else 4}
    edit(name, "2", "1")
    assert [number for *_, number in compute()] == [2, 3] and set(stored().best) == {3}


UNRULY = {
    "np.random": ("np.random.rand()", ""),
    "random": ("random.random()", ""),
    "an unseeded generator": ("np.random.default_rng().random() + random.Random().random()", ""),
    "a draw at import": (
        "START + rng.random()",
        "START = np.random.default_rng().random() + random.random()",
    ),
    "numba's generator": ("draw()", "import numba\ndraw = numba.njit(lambda: np.random.rand())"),
    "a global generator": ("OWN.random() + rng.random()", "OWN = np.random.default_rng(1)"),
    "a list": ("SEEN.append(rng.random()) or sum(SEEN)", "SEEN = []"),
    "an array": ("np.add(SUM, rng.random(), out=SUM)[0]", "SUM = np.zeros(1)"),
    "a default": (
        "tally(rng)",
        "def tally(rng, seen=[]):\n    seen.append(rng.random())\n    return sum(seen)",
    ),
    "a class": ("Memory.seen.append(rng.random()) or sum(Memory.seen)", "class Memory:\n    seen = []"),
    "a closure": ("tally() + rng.random()", "tally = (lambda seen: lambda: seen.append(1) or len(seen))([])"),
    "an iterator": ("next(STEPS) + rng.random()", "STEPS = (k for k in range(99))"),
    "a cache": (
        "once(0).append(rng.random()) or sum(once(0))",
        "import functools\nonce = functools.cache(lambda k: [])",
    ),
    "a helper": ("helper.SEEN.append(rng.random()) or sum(helper.SEEN)", "import helper"),
}


@pytest.mark.parametrize("habit", UNRULY)
def test_a_run_repeats_whatever_its_optimizer_draws_from_or_keeps(habit):
    value, top = UNRULY[habit]
    write({MINE: optimizer(value, f"import random, numpy as np\n{top}"), "optimizers/helper.py": "SEEN = []"})
    compute()
    runs = stored()
    edit(MINE, "import random", "import os, random")  # loaded anew, as in another job
    assert [result(seed=seed) for seed in runs.seed[::-1]] == list(runs.best[::-1]) and runs.best.is_unique


@pytest.mark.parametrize(
    ("value", "top"),
    [
        ("np.random.default_rng(time.time_ns()).random()", ""),
        ("OWN.random()", "OWN = random.Random(time.time_ns())"),
        ("random.seed() or random.random()", ""),
        ("int.from_bytes(os.urandom(6)) / 2**48", ""),
    ],
)
def test_numbers_that_no_seed_reaches_are_refused_with_the_cause(value, top):
    write({MINE: optimizer(value, f"import os, random, time, numpy as np\n{top}")})
    with pytest.raises(mr.InputError, match=f"{MINE} takes random numbers from the clock"):
        compute()
    assert not list(Path("data/results").rglob("*.journal"))


def test_a_declared_folder_leaves_out_what_the_workflow_writes():
    write({FILE: study(problems=f"{{name: {MODEL}, data_files: [data, 'data/*']}}")})
    assert len(compute()) == 2 and compute() == []


def test_a_noisy_problem_and_a_changed_parameter_start_afresh_too():
    top = "import numpy as np\nNOISE = np.random.default_rng(0)"
    write({MODEL: model("x[0] + NOISE.random()", top)})
    write(
        {MINE: optimizer("len(seen)", inside="seen.append(1)").replace("population", "population, *, seen")}
    )
    write({FILE: study(f"{{name: {MINE}, params: {{seen: []}}}}")})
    compute()
    assert list(stored().best) == [1 + np.random.default_rng(0).random()] * 2


def test_code_that_keeps_nothing_is_loaded_once():
    top = """
        import dataclasses, numba, numpy as np
        open("loads.txt", "a").write("x")
        TABLE = np.arange(5.0)
        square = numba.njit(lambda x: x @ x)
        @dataclasses.dataclass
        class Settings:
            level: float = 1.0
        SETTINGS = Settings()
    """
    write({MODEL: model("square(x) + SETTINGS.level", top), FILE: study(runs=3)})
    compute()
    assert Path("loads.txt").read_text() == "x"


def test_the_callers_own_random_numbers_are_left_alone():
    write({MINE: optimizer("np.random.rand() + random.random()", "import random, numpy as np")})
    before = pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002
    result()
    assert pickle.dumps((np.random.get_state(), random.getstate())) == before  # noqa: NPY002
    assert np.random.default_rng().random() != np.random.default_rng().random()
    assert result(seed=None) != result(seed=None)


def test_the_users_classes_can_be_pickled_also_to_a_new_process():
    inside = """
        from helper import Point
        assert pickle.loads(pickle.dumps([Own(), Point()]))[1].level == 3
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            level = pool.apply(level_of, [Point()])
    """
    top = "import multiprocessing, pickle\nclass Own: pass\ndef level_of(point): return point.level"
    write({MINE: optimizer("level", top, inside), "optimizers/helper.py": "class Point:\n    level = 3"})
    assert result() == 3

    saving = "import pickle, helper; pickle.dump(helper.Point(), open('point.pickle', 'wb'))"
    subprocess.run([sys.executable, "-Bc", saving], cwd="optimizers", check=True)
    loading = "point = pickle.load(open('optimizers/point.pickle', 'rb'))"
    write(
        {MINE: optimizer("point.level * isinstance(point, helper.Point)", "import pickle, helper", loading)}
    )
    assert result() == 3 and "helper" not in sys.modules


def test_a_file_may_have_the_name_of_the_library_that_it_wraps():
    write({"optimizers/yaml.py": optimizer("yaml.safe_load('4')", "import random, yaml; random.random()")})
    write({"optimizers/random.py": "raise KeyError"})
    assert result("optimizers/yaml.py") == 4


def test_a_new_version_of_a_library_that_it_imports_computes_its_runs_again(monkeypatch):
    write({MINE: optimizer(1, inside="import yaml"), FILE: study(f"{MINE}, random_search", runs=1)})
    compute()
    monkeypatch.setattr("metarepro.core.dependencies._module_version", lambda name: "99")
    assert compute() == [(MINE, MODEL, 1)]


def test_sys_exit_fails_by_name(capsys):
    write({MINE: optimizer(1, "import sys", "sys.exit(0)")})
    with pytest.raises(mr.InputError, match=r"optimizers/mine.py .* sys.exit\(0\), in line 3 of .*mine.py"):
        compute()
    assert main(["check", MINE]) == 1 and "SystemExit" in capsys.readouterr().out
    write({MINE: "import sys\nsys.exit()"})
    with pytest.raises(mr.InputError, match=r"mine.py cannot be imported. Line 2 raised SystemExit"):
        compute()


@pytest.mark.skipif(os.name != "posix", reason="Windows keeps no account of ended processes")
@pytest.mark.parametrize("lasting", [False, True])
def test_a_child_process_is_billed(lasting):
    busy = "import time\nfor _ in iter(input, ''):\n    end = time.process_time() + 0.4\n"
    busy += "    while time.process_time() < end: pass\n    print(1, flush=True)"
    start = "subprocess.Popen([sys.executable, '-S', 'busy.py'], stdin=-1, stdout=-1, text=True)"
    inside = f"""
        child = sys.__dict__.setdefault("child", None) or {start}
        print("go", file=child.stdin, flush=True)
        child.stdout.readline()
        sys.child = child if {lasting} else child.communicate("\\n") and None
    """
    write({MINE: optimizer(1, "import subprocess, sys", inside), "busy.py": busy})
    try:
        compute()
    finally:
        if child := vars(sys).pop("child", None):
            child.communicate("\n")
    runs = stored()
    assert runs.cpu_seconds.between(0.37, 0.7).all()
    assert list(3.6e6 * runs.energy_kwh) == pytest.approx(list(10 * runs.cpu_seconds), rel=0.1)
