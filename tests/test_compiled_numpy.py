"""A user's `@mr.compiled` code against NumPy itself, and what it says when it cannot compile."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from compiling import values_of, write_optimizer
from running import edit
from scipy import stats

import metarepro as mr
from metarepro.core.user_jit.messages import explaining

ARRAYS = """
X = np.sin(np.arange(1.0, 13)).reshape(4, 3)
c, cube = X[:, 0].copy(), np.cos(np.arange(24.0)).reshape(2, 3, 4)
shifted, masked = X.copy(), X.copy()
shifted -= shifted[0]
masked[X > 0.5] = 7
masked[X < 0] = (2 * X)[X < 0]
"""
EXPRESSIONS = [
    "abs(X - X[0]) * c[:, None] + X[:1] / X[:, :1]",
    "X[np.argsort(c)[::-1]]",
    "shifted",
    "masked",
    "X.mean(axis=0)",
    "np.std(X.T, 1)",
    "cube.max(axis=-2)",
    "c.min(axis=0)",
    "(X > 0).sum(axis=1, keepdims=True)",
    "(X > 0).any(axis=1)",
    "np.linalg.norm(X, axis=1)",
    "np.linalg.norm(c, 1)",
    "X.argsort(axis=0)",
    "np.tile(c, (2, 2))",
    "np.vstack([X, X[::2]])",
    "np.vstack([X, X[0]])",
    "np.zeros([2, len(X)], dtype=bool)",
    "np.arange(task.max_evaluations or task.max_iterations // 100)",
    "(9 * X).round().astype(int)",
    "np.array(X)",
    "np.clip(c[1], 0.5, 2.0)",
]
COUNT = 4000
DRAWS = {
    "rng.random((40, 100))": stats.uniform(),
    "rng.uniform(-1, 3, N)": stats.uniform(-1, 4),
    "rng.uniform(np.full(N, 2.0), 5)": stats.uniform(2, 3),
    "np.array([rng.uniform(high=2.0) for _ in range(N)])": stats.uniform(0, 2),
    "rng.normal(1, np.full(N, 2.0))": stats.norm(1, 2),
    "np.array([rng.normal() for _ in range(N)])": stats.norm(),
    "np.random.uniform(np.full(N, 2.0), 5)": stats.uniform(2, 3),
    "rng.standard_cauchy(N)": stats.cauchy(),
    "rng.exponential(3.0, size=N)": stats.expon(0, 3),
}
CHANCES = {
    "rng.integers(3, size=N)": {0: 1, 1: 1, 2: 1},
    "np.array([rng.integers(-1, 1, endpoint=True) for _ in range(N)])": {-1: 1, 0: 1, 1: 1},
    "rng.choice([-1, 1], (N // 2, 2))": {-1: 1, 1: 1},
    "np.array([rng.choice(3, p=np.array([0.25, 0, 0.75])) for _ in range(N)])": {0: 1, 2: 3},
    "np.array([rng.choice(3, 2, replace=False).sum() for _ in range(N)])": {1: 1, 2: 1, 3: 1},
    "np.array([rng.choice(3, 2, False, [0.5, 0.25, 0.25]).sum() for _ in range(N)])": {1: 5, 2: 5, 3: 2},
    "np.array([rng.permutation(3)[2] for _ in range(N)])": {0: 1, 1: 1, 2: 1},
}
# In a fresh process, Numba's own forms of NumPy are then registered before ours, which is the harder order.
AFTER_A_BUILT_IN = """
import pickle, sys
import metarepro as mr
from compiling import values_of
folder, expressions, before = pickle.load(sys.stdin.buffer)
mr.minimize(sum, [(0, 1)], "pso", iterations=1)
assert "metarepro.core.user_jit.arrays" not in sys.modules
pickle.dump(values_of(folder, expressions, compiled=True, before=before), sys.stdout.buffer)
"""


def test_ordinary_numpy_gives_numpys_values(tmp_path, root):
    command, given = [sys.executable, "-c", AFTER_A_BUILT_IN], pickle.dumps((tmp_path, EXPRESSIONS, ARRAYS))
    compiled = pickle.loads(subprocess.check_output(command, input=given, cwd=root / "tests"))
    plain = values_of(tmp_path, EXPRESSIONS, compiled=False, before=ARRAYS)
    for expression in EXPRESSIONS:
        np.testing.assert_allclose(
            compiled[expression], plain[expression], 1e-14, err_msg=expression, strict=True
        )


def test_the_generator_draws_as_numpys_does(tmp_path):
    before = f"N = {COUNT}\nrows = np.arange(20).reshape(10, 2)\nrng.shuffle(rows)"
    expressions = [*DRAWS, *CHANCES, "rows"]
    drawn, plain = (values_of(tmp_path, expressions, compiled=each, before=before) for each in (True, False))
    for expression, values in drawn.items():
        assert (values.shape, values.dtype) == (plain[expression].shape, plain[expression].dtype)
    for expression, law in DRAWS.items():
        assert stats.kstest(drawn[expression].ravel(), law.cdf).pvalue > 1e-3, expression
    for expression, weights in CHANCES.items():
        values, counts = np.unique(drawn[expression], return_counts=True)
        expected = np.array(list(weights.values())) * COUNT / sum(weights.values())
        assert list(values) == list(weights) and stats.chisquare(counts, expected).pvalue > 1e-3, expression
    assert sorted(drawn["rows"].tolist()) == np.arange(20).reshape(10, 2).tolist() != drawn["rows"].tolist()


def test_helpers_parameters_and_an_edit_that_another_process_compiled(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "steps.py").write_text(
        "def scaled(x, *, by=2.0): return inner(x) * by\n"
        "def inner(x):\n    for _ in range(50): x = x + 0.02\n    return x\n"
    )
    body = (
        "task.evaluate(-steps.scaled(np.zeros(1), by=size) - sum(weights) - (kind == 'far') - (extra or 0))"
    )
    signature = ", *, size=2, weights=(0, 0), kind='near', extra=None"
    path = write_optimizer(tmp_path / "mine.py", body, head="import steps", signature=signature)
    edit(path, "    task.evaluate(task.lower)\n", "")

    def found(**params):
        return mr.minimize(np.sum, [(-99, 0)], path, params).fun

    assert found() == pytest.approx(-2)
    assert found(size=0.5, weights=[1, 2], kind="far", extra=4) == pytest.approx(-8.5)
    edit("steps.py", "0.02", "0.06")
    code = "import metarepro as mr; mr.minimize(sum, [(-99, 0)], 'mine.py')"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert found() == pytest.approx(-6)
    with pytest.raises(mr.InputError, match=r"'extra' of .* cannot be \{\} in compiled code"):
        found(extra={})


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("y = np.apply_along_axis(np.sum, 0, x)", 10, "numpy.apply_along_axis has no compiled form."),
        ("y = rng.beta(1, 2)", 10, "rng.beta has no compiled form."),
        ("y = sigma", 10, "The name sigma is not defined."),
        ("y = helper(x)", 5, ".nonsense does not exist"),
        ("y = helper(x, 2)", 10, "helper does not take (a 1-D array of float64, 2)."),
        ("y = x if population else 0.5", 10, "Use one kind."),
        ("y = rng.random(2.5)", 10, "random does not take (rng, float64)."),
        ("import math", 10, "Put imports at the top"),
        ("with np.errstate(all='ignore'): y = 1", 10, "needs no np.errstate"),
        ("with open('log') as file: y = 1", 10, "A `with` block"),
    ],
)
def test_what_cannot_compile_gets_a_short_message_with_its_line(tmp_path, body, line, cause):
    head = "def helper(x):\n    return x.nonsense()\n"
    path = write_optimizer(tmp_path / "my file.py", f"x = task.lower\n{body}", head=head)
    with pytest.raises(mr.InputError) as caught:
        mr.minimize(np.sum, [(0, 1)], path)
    place, source, said, _ = str(caught.value).splitlines()
    assert place.endswith(f"my file.py, line {line}:") and cause in said and len(said) < 120
    assert source.strip() == path.read_text().splitlines()[line - 1].strip()


def test_a_failure_without_words_still_gets_some():
    with pytest.raises(mr.InputError, match="did not say what"), explaining("mine", [write_optimizer]):
        raise AssertionError


def test_slips_that_would_spoil_memory_or_the_box_are_errors(tmp_path):
    body = """
x, far = np.zeros((2, 2)), np.array([0, 2])
if slip == 0: x[population, 0] = 1
if slip == 1: print(x[far].sum())
if slip == 2: x[far] = 1
if slip == 3: print(last(x[0]))
if slip == 4: print(x[far, far].sum())
if slip == 5: task.upper[0] = 0.5
"""
    head = "def last(x): return x[len(x)]"
    path = write_optimizer(tmp_path / "mine.py", body, head=head, signature=", *, slip=0")
    for slip in range(5):
        with pytest.raises(IndexError, match="Run it uncompiled to see the line"):
            mr.minimize(np.sum, [(0, 1)], path, {"slip": slip})
    with pytest.raises(mr.InputError, match=r"changed task\.lower or task\.upper"):
        mr.minimize(np.sum, [(0, 1)], path, {"slip": 5})
