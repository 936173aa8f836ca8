"""Data sets as researchers keep them: read as meant, or refused with a question that can be answered."""

import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import metarepro as mr
from metarepro.study.settings import load_settings
from metarepro.workflow.plan import plan_study

INPUTS = Path(__file__).parent / "data/inputs"


@pytest.fixture
def read(tmp_path):
    def read(columns, header=None, **options):
        rows = [*([header.split(",")] if header else []), *zip(*columns, strict=True)]
        (path := tmp_path / "mine.data").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
        return mr.feature_selection(path, **options)

    return read


class Made:
    """Classes in no order, and columns that depend on them."""

    def __init__(self, seed, rows):
        self.rng, self.rows = np.random.default_rng(seed), rows
        self.classes = self.rng.permutation(np.arange(rows) % 2)
        self.words = np.array(["benign", "malignant"])[self.classes]

    def measured(self, count=4):
        return list((self.rng.normal(size=(count, self.rows)) + self.classes).round(4))

    def binary(self, count=8):
        return list((self.rng.random((count, self.rows)) < 0.25 + 0.5 * self.classes).astype(int))

    def scores(self, count=8):
        return list(self.rng.integers(1, 9, (count, self.rows)) + 2 * self.classes)

    def whole(self, low, high):
        return self.rng.integers(low, high, self.rows)


@pytest.fixture(params=[(0, 60), (1, 151), (2, 700)], ids=str)
def made(request):
    return Made(*request.param)


def holds(problem, features, classes):
    expected = np.transpose(features), np.unique(classes, return_inverse=True)[1]
    return all(map(np.array_equal, problem.data, expected))


def noted(problem, words):
    return any(words in note for note in problem.notes)


def with_gaps(column, rows, mark="?"):
    return [mark if k in rows else value for k, value in enumerate(column)]


@pytest.mark.parametrize(
    ("name", "target", "features", "class_sizes", "complete_rows"),
    [
        ("class_first.train", 0, 14, [26, 34], 60),
        ("wine_like.data", None, 9, [15, 19, 23], 57),
        ("id_column.data", None, 7, [21, 49], 66),
        ("id_column_complete.data", None, 7, [24, 46], 70),
        ("yes_no.data", None, 10, [26, 38], 41),
    ],
)
def test_the_samples(name, target, features, class_sizes, complete_rows):
    assert mr.feature_selection(INPUTS / name, target).data[0].shape == (complete_rows, features)
    assert sorted(np.bincount(mr.feature_selection(INPUTS / name, target, fill=True).data[1])) == class_sizes


def test_the_classes_first(read, made):
    features = [*made.measured(), made.whole(278, 1680)]
    for header in (None, "cultivar,a,b,c,d,proline"):
        problem = read([made.classes + 1, *features], header)
        assert holds(problem, features, made.classes) and noted(problem, "The first column")


def test_votes_after_the_party(read, made):
    votes = made.binary()
    assert holds(read([made.words, *(np.array(["n", "y"])[each] for each in votes)]), votes, made.classes)


def test_the_classes_last_though_the_first_column_has_few_values(read, made):
    for features, classes, header in [
        (made.binary(), made.classes + 1, None),
        (made.scores(), 2 * made.classes + 2, None),
        ([made.whole(0, 2), *made.measured()], made.words, None),
        ([made.whole(0, 17), *made.measured()], made.classes, None),
        (made.binary(3), made.classes, "smokes,drinks,runs,ill"),
        (made.binary(3), made.classes, "V1,V2,V3,V4"),
    ]:
        assert holds(read([*features, classes], header), features, classes), header


def test_a_doubt_is_asked_about(read, made):
    sexes = np.array(["F", "M"])[made.whole(0, 2)]
    answers = [np.array(["n", "y"])[each] for each in made.binary()]
    for columns, header, candidates in [
        (made.binary(), None, (0, 7)),
        ([made.classes, *made.binary(), made.whole(0, 5)], None, (0, 9)),
        ([made.classes, *made.measured(), np.array(["no", "yes"])[made.whole(0, 2)]], None, (0, 5)),
        ([sexes, *answers], None, (0, 8)),
        ([sexes, *made.measured()], "sex,a,b,c,price", (0,)),
        (made.binary(4), "status,f1,f2,f3", (0, 3)),
        (made.binary(3), "diagnosis,smokes,runs", (0, 2)),
        (made.binary(3), "class,a,label", (0, 2)),
        ([*made.measured(2), made.classes, *made.measured(2)], None, (2,)),
        ([made.classes, *made.measured(), [1] * made.rows], None, (0,)),
        ([made.words, *made.measured(), np.sort(made.classes)], None, (0, 5)),
    ]:
        with pytest.raises(mr.InputError, match="Which column holds the classes") as asked:
            read(columns, header)
        assert all(f"target={k} for" in str(asked.value) for k in candidates), header


def test_a_question_in_a_study_is_answered_as_it_says_and_the_notes_arrive(project):
    shutil.copy(INPUTS / "class_first.train", project / "data")

    def notes(name):
        study = f"experiments: {{main: {{problems: [{name}], algorithms: [de], iterations: 2}}}}"
        (project / "config/studies/mine.yaml").write_text(study)
        return plan_study(project, "mine", load_settings(project, {})).notes

    with pytest.raises(mr.InputError, match="target=0 for 'x1'") as asked:
        notes("data/class_first.train")
    name, code = re.search(r"name (\S+\.py) .* there: (.*\))", str(asked.value)).groups()
    (project / name).parent.mkdir(exist_ok=True)
    (project / name).write_text(code.replace("NUMBER", "0"))
    assert notes(name) == ["data/class_first.train: Row 1 was read as data, not as a header."]
    assert sorted(np.bincount(mr.problem(name).data[1])) == [26, 34]


def test_columns_by_name_or_number(read, made):
    a, b, c = made.binary(3)
    for target in (0, np.int8(0), -4, "x1", "X1"):
        for ignore in (3, -1, "class", "x4", np.array([3]), {3, "x4"}):
            assert holds(read([made.classes, a, b, c], target=target, ignore=ignore), [a, b], made.classes)
    assert read([made.classes, a, b, c], target=0).variables == ["x2", "x3", "x4"]
    assert read([made.classes, a, b, c], target="x1").variables == ["x2", "x3", "class"]
    assert holds(read([a, b, made.classes], target="class", ignore=0), [b], made.classes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": True}, "`target=` takes a column's name, or its number from 0, not True"),
        ({"target": 1.0}, "not 1.0"),
        ({"ignore": np.array([True, False])}, "`ignore=` takes a column's name"),
        ({"target": 5}, "no column 5. Give `target=` a number from 0 to 4"),
        ({"keep": [-6]}, "no column -6"),
        ({"target": "clas"}, "Did you mean 'class'"),
        ({"target": 0}, "'x1' has 60 different values in 60 rows"),
        ({"keep": 0, "ignore": "x1"}, "is in `ignore=` and `keep=`"),
        ({"ignore": range(4)}, "needs a column of features"),
        ({"fill": "mean"}, "fill must be True or False"),
    ],
)
def test_a_wrong_option(read, options, message):
    made = Made(0, 60)
    with pytest.raises(mr.InputError, match=message):
        read([*made.measured(), made.classes], **options)


def test_an_id_is_left_out(read, made):
    features, codes = made.measured(), made.whole(1_000_000, 1_400_000)
    repeated = np.sort(codes[made.whole(0, made.rows)])
    for ids, heading in [
        (np.arange(made.rows) + 1, None),
        (made.rng.permutation(made.rows), None),
        (codes, None),
        (repeated, None),
        (with_gaps(codes, [0]), None),
        (np.sort(made.whole(20_000, 30_000)), None),
        ([f"animal{k}" for k in range(made.rows)], None),
        (repeated, "Sample code number"),
        (made.whole(1, 20), "patient_id"),
        (codes, "PassengerId"),
        (np.arange(made.rows), "Proband"),
    ]:
        problem = read([ids, *features, made.classes], heading and f"{heading},a,b,c,d,kind")
        assert holds(problem, features, made.classes), (heading, ids[:3])
        assert noted(problem, f"Column {heading or 'x1'!r} was left out")
    assert holds(read([made.whole(8000, 999_999), made.words, *features]), features, made.classes)
    assert holds(read([made.words, *features, np.arange(made.rows)]), features, made.classes)
    assert holds(read([codes, *features, made.classes], keep=0), [codes, *features], made.classes)


def test_large_whole_numbers_are_no_id(read, made):
    incomes = made.rng.lognormal(10.8, 0.6, made.rows).astype(int)
    for first, heading in [
        (incomes, None),
        (np.sort(incomes), None),
        (made.whole(278, 1680), None),
        (made.whole(1000, 5000) * 1000, None),
        (incomes * 101, "income"),
        (incomes, "uric acid"),
        (np.arange(made.rows) + 1900, "year"),
        (made.whole(0, 4), "floor number"),
    ]:
        features = [first, *made.measured(2)]
        problem = read([*features, made.words], heading and f"{heading},a,b,kind")
        assert holds(problem, features, made.classes), (heading, first[:3])
    assert noted(read([incomes, *made.measured(), made.words]), "If it is an ID, give `ignore=0`")


def test_the_last_column_is_the_classes_whatever_else_is_said_of_it(read, made):
    features = made.measured(2)
    assert holds(read([*features, made.classes], "a,b,flower_id"), features, made.classes)
    assert holds(read([*features, made.classes], "a,b,ill", ignore="ill"), features, made.classes)
    with pytest.raises(mr.InputError, match=r"target=2 for 'ill'.*target=3 for 'batch'"):
        read([*features, made.classes, made.whole(0, 3)], "a,b,ill,batch", ignore="batch")


@pytest.mark.parametrize(
    "pair", [("n", "y"), ("No", "yes"), ("false", "True"), ("f", "t"), ("healthy", "infected"), ("-", "+")]
)
def test_two_words_are_zero_and_one(read, pair):
    made = Made(0, 60)
    (answers,), features = made.binary(1), made.measured(2)
    written = [pair[each].upper() if k % 3 else pair[each] for k, each in enumerate(answers)]
    problem = read([*features, written, made.whole(0, 3).choose(list("rgb")), made.words], "a,b,c,d,class")
    assert holds(problem, [*features, answers], made.classes)
    assert noted(problem, f"{pair[1].lower()!r} as 1") and noted(problem, "'d' was left out")


def test_rows_like_the_first_are_data_and_a_repeated_header_is_not(read, made):
    votes, classes = np.array(made.binary())[:, [0, *range(made.rows), 0]], [0, *made.classes, 0]
    columns = [np.array(["left", "right"])[classes], *np.array(["n", "y"])[votes]]
    assert holds(read(columns), votes, classes)
    header = ["class", *"abcdefgh"]
    twice = [[*each[:20], name, *each[20:]] for name, each in zip(header, columns, strict=True)]
    assert holds(read(twice, ",".join(header)), votes, classes)


@pytest.mark.parametrize("header", ["0,1,2,3,4", "0,1,2,3,class", "400,402,404,406,fruit"])
def test_a_header_of_numbers(read, made, header):
    features = made.measured()
    for classes in (made.classes, made.words):
        assert holds(read([*features, classes], header), features, classes)


def test_a_slip_in_the_first_row_makes_no_header_and_a_closing_word_no_class(read):
    made = Made(0, 60)
    a, b, c = made.scores(3)
    with pytest.raises(mr.InputError, match="row 1, column 'x2': 'about 5' is not a number"):
        read([a, with_gaps(b, [0], "about 5"), c, made.classes])
    features = made.measured()
    problem = read([[*made.words, "END"], *([*each, ""] for each in features)])
    assert holds(problem, features, made.classes) and noted(problem, "Row 61 was left out")


def test_incomplete_rows_are_left_out_after_a_mostly_missing_column(read, made):
    a, b, c = made.measured(3)
    sparse = with_gaps(c, range(5, made.rows), "")
    columns = [with_gaps(a, [0, 7]), with_gaps(b, [9], "NA"), sparse, with_gaps(made.words, [11])]
    problem, rest = read(columns), np.delete(np.arange(made.rows), [0, 7, 9, 11])
    assert holds(problem, [a[rest], b[rest]], made.classes[rest])
    assert noted(problem, "'x3' was left out as mostly missing") and noted(problem, "without a class")
    assert noted(problem, f"3 of {made.rows} rows were left out for missing values (in 'x1', 'x2'): 1, 8, 10")
    assert read(columns, keep="x3").data[0].shape == (made.rows - 1, 3)
    with pytest.raises(mr.InputError, match="needs at least 10 rows"):
        read(columns, keep="x3", fill=False)


def test_gaps_are_filled_from_each_runs_training_rows_alone(read, made):
    a, b = made.measured(2)
    gaps = np.flatnonzero(made.classes)[: made.rows // 3]  # most of one class
    problem = read([with_gaps(a, gaps), b, made.words], held_out=True)
    assert noted(problem, "were filled in with the median")
    for run in (1, 2, 3):
        selection = problem.for_run(run + 1).for_run(run).selection
        expected = a.copy()
        expected[gaps] = np.median(a[np.setdiff1d(selection.split(run)[0], gaps)])
        assert np.array_equal(selection.features, np.transpose([expected, b]))
    assert np.isfinite(mr.minimize(problem, algorithm="de", population=8, iterations=2).fun)
    assert len(read([with_gaps(a, gaps), b, made.words], fill=False).data[1]) == made.rows - len(gaps)


def test_a_workbook(tmp_path):
    made, book = Made(0, 60), openpyxl.Workbook()
    (answers,), features = made.binary(1), made.measured(2)
    for row in zip(range(60), made.words, *features, map(bool, answers), strict=True):
        book.active.append(row)
    book.save(path := tmp_path / "mine.xlsx")
    assert holds(mr.feature_selection(path, 1), [*features, answers], made.classes)


def data_set(rows=60):
    values = np.random.default_rng(0).random((rows, 3)).round(4)
    lines = [f"{k},{a},{b},{'Yes' if b > 0.5 else 'no'},{c}\n" for k, (a, b, c) in enumerate(values)]
    return "ID,noise,signal,Class,more noise\n" + "".join(lines)


def test_a_users_data_set_is_a_problem(tmp_path):
    (path := tmp_path / "mine.csv").write_text(data_set())
    problem = mr.problem(str(path))
    found = mr.minimize(problem, algorithm="de", population=8, iterations=10)
    assert [name for name, x in zip(problem.variables, found.x, strict=True) if x > 0.5] == ["signal"]
    assert "'ID' was left out" in problem.notes[0]

    path.write_text(data_set().replace("Yes", "Yse", 1))
    assert "has the class 'Yse'. Is it a slip?" in mr.problem(str(path)).notes[1]

    path.write_text("My data\n" + data_set().replace("Yes", "YES", 3).replace(",", ";").replace(".", ","))
    assert all(map(np.array_equal, mr.problem(str(path)).data, problem.data))
    assert mr.feature_selection(path, ignore=["noise"], held_out=True).variables == ["signal", "more noise"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.637,", "0.6 or so,", "row 2, column 'noise': '0.6 or so' is not a number"),
        ("0.637,", "inf,", "row 2, column 'noise': The value is infinite"),
        (",no,", ",NA,", "row 2, column 'Class': The class is missing"),
        ("Class", "Kind", "'more noise' has 60 different values in 60 rows.*target=3 for 'Kind'"),
    ],
)
def test_a_fault_in_a_data_set(tmp_path, old, new, message):
    (path := tmp_path / "mine.csv").write_text(data_set().replace(old, new))
    with pytest.raises(mr.InputError, match=message):
        mr.problem(str(path))
