"""Results from elsewhere: read as meant, or refused with the row and the cause."""

import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
from latex import compile_tables

import metarepro as mr
from metarepro.cli import main
from metarepro.formats.numerals import readings
from metarepro.formats.results.reading import read_results
from metarepro.formats.sheet import Sheet

WIDE = "problem,GWO,Café,DE\nf1,1.5E-03,2.25,-3\nf2,1200.5,7,0.125\n"
VALUES = {"GWO": [0.0015, 1200.5], "Café": [2.25, 7], "DE": [-3, 0.125]}
LONG = "algorithm,problem,run,value\n" + "".join(
    f"{name},f{k},1,{value}\n" for name, each in VALUES.items() for k, value in enumerate(each, 1)
)


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (path := tmp_path / "results.csv").write_bytes(text.encode(saved_as))
        sheet = Sheet(path, **options)
        return read_results(sheet).groupby("algorithm").best.agg(list).to_dict(), sheet.notes

    return read


FORMS = {
    "clean": lambda text: text,
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "quoted decimal commas": lambda text: (
        "".join(f'"{line}"\n' for line in text.split()).replace(",", '","').replace(".", ",")
    ),
    "tabs": lambda text: text.replace(",", "\t"),
    "aligned": lambda text: text.replace(",", "   "),
    "Excel's hint": lambda text: "sep=;\r\n" + text.replace(",", ";").replace("\n", "\r\n"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "title": lambda text: "Table 3, final values\nExported by hand,,,\n\n" + text,
    "blank rows and columns": lambda text: "," + text.replace("\n", ",\n,,,,\n\n,"),
    "capitals": lambda text: text.replace("problem", " Problem ").replace("value", "VALUE"),
    "typographic minus": lambda text: text.replace("-", "−"),
    "thousands": lambda text: text.replace("1200.5", '"1,200.5"'),
    "summary": lambda text: text + "Average,1,2,3\nBold marks the best.\n",
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("clean", [WIDE, LONG], ids=["wide", "long"])
def test_the_same_values_as_a_clean_file(read, clean, form):
    values, notes = read(FORMS[form](clean))
    assert values == VALUES and len(notes) == (2 if form in ("title", "summary") else 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    assert read(WIDE, encoding)[0] == VALUES
    assert read(WIDE, "mac-roman", encoding="mac-roman")[0] == VALUES


def test_letter_case_and_a_table_on_its_side(read):
    values, notes = read(LONG + "GWO,f1,2,5\ngwo,F2,2,6\n")
    assert values["GWO"] == [0.0015, 1200.5, 5, 6] and "'gwo' was read as 'GWO'." in notes
    assert read("Algorithm,f1,f2\nA,1,2\nB,3,4\n")[0] == {"A": [1, 2], "B": [3, 4]}
    assert read(",A,B\nf1,1,2\n")[0] == read("Name,D,A,B,Optimum\nf1,10,1,2,0\n")[0] == {"A": [1], "B": [2]}


def test_a_column_of_remarks_is_left_out_with_a_note(read):
    found = read("problem,A,Remarks,B\nf1,1,checked,2\nf2,3,,4\n")
    assert found == ({"A": [1, 3], "B": [2, 4]}, ["These columns were left out: Remarks."])


def test_a_problem_without_any_result_is_left_out_with_a_note(read):
    assert read(WIDE + "f3,-,-,-\n") == (VALUES, ["Left out, as no algorithm has its results: f3."])


def test_run_is_an_optimizer_as_well_as_a_heading(read):
    assert read("problem,RUN,GBO\nf1,0,2\nf2,0,4\n")[0] == {"RUN": [0, 0], "GBO": [2, 4]}
    assert read("problem,run,gbo\nf1,1.5,2\nf2,3,4\n")[0] == {"run": [1.5, 3], "gbo": [2, 4]}
    assert read("problem,run,RUN,GBO\nf1,1,0.5,2\nf1,2,3,4\n")[0] == {"RUN": [0.5, 3], "GBO": [2, 4]}
    assert read("problem,run,A,B\nf1,1,0,2\nf2,1,0,4\n")[0] == {"A": [0, 0], "B": [2, 4]}


def test_a_caller_may_choose_among_a_sheets_lines(tmp_path):
    (path := tmp_path / "t.csv").write_text("1,2\n3,4\n5,6\n")
    sheet = Sheet(path)
    sheet.lines.insert(0, sheet.top)
    assert sheet.numbers([1]).ravel().tolist() == [2, 4, 6]
    sheet.lines = sheet.lines[::2]
    assert sheet.labels(0) == ["1", "5"]


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Results"],
        [],
        [None, "Function", "A", "B"],
        [None, 1, 1.234, "1,5E−03"],
        [None, 2, 1e-300, 4],
    ):
        book.active.append(row)
    book.save(path := tmp_path / "results.xlsx")
    results = read_results(Sheet(path))
    assert list(results.best) == [1.234, 1e-300, 0.0015, 4] and list(results.problem) == ["1", "2"] * 2
    book.copy_worksheet(book.active).title = "Again"
    book.save(path)
    with pytest.raises(mr.InputError, match="several sheets: Sheet, Again"):
        Sheet(path)
    assert read_results(Sheet(path, sheet="Again")).equals(results)


def test_any_number_in_any_style_reads_back():
    rng = np.random.default_rng(0)
    for value in rng.normal(size=300) * 10.0 ** rng.integers(-12, 12, 300):
        for style in (".6E", ",.4f", ".17g"):
            text = format(value, style)
            expected = float(text.replace(",", ""))
            assert readings(text.replace("-", "−"))["."] == expected
            assert readings(text.translate(str.maketrans(",.", ".,")))[","] == expected
    assert readings("2.5×10⁻³") == readings("2.5D-3") == {".": 0.0025} and readings("-Inf")["."] == -np.inf
    assert not any(map(readings, ["1,2,3", "1e", "12%", "1_000", "nan", "1 2"]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.replace(",7,", ",,"), "row 3, column 'Café': The value is missing"),
        (WIDE.replace(",7,", ",NaN,"), "row 3, column 'Café': The value is missing"),
        (WIDE.replace(",7,", ",7 ± 2,"), "row 3, column 'Café': '7 ± 2' is not a number"),
        (WIDE.replace(",7,", ",7,5,") + "f3,1,2,3\n", "row 3: It has more cells"),
        (WIDE + "f3,1\n", "row 4, column 'Café': The value is missing"),
        (WIDE + "f1,1,2,3\n", "row 4: GWO on f1 is also in row 2"),
        (WIDE.replace("DE", "gwo"), "row 1: Two columns are named"),
        (WIDE.partition("\n")[2], "row 1: This row holds numbers"),
        (WIDE.replace("f1", '"f1'), "row 2: a quotation mark is not closed"),
        ('problem,A,B\nf1,"1,234",5\n', "row 2, column 'A': '1,234' may mean 1234 or 1.234"),
        ("problem;A;B\nf1;1.234;0,5\n", "row 2, column 'A': '1.234' may mean"),
        (LONG.replace("DE,f2,1,0.125\n", ""), "row 3: f2 has no value for DE"),
        (LONG.replace("DE,f2", ",f2"), "row 7, column 'algorithm': The name is missing"),
        ("algorithm,problem,best,error\nA,f,1,2\n", "'best' and 'error' could each be the value"),
        ("A,B,C\n1.5,2,3\n", "row 2: It starts with a result"),
        ("", "holds no table"),
    ],
)
def test_a_fault_is_named_with_its_row(read, text, message):
    with pytest.raises(mr.InputError, match=message):
        read(text)


def test_the_command_keeps_labels_as_text(tmp_path, capsys):
    labels = ["A&B_1%", "<b>", "$x", "=1+1"]
    rows = [
        (name, f"$f{k}$", run, k + place + run / 10)
        for place, name in enumerate(labels)
        for k in range(3)
        for run in range(3)
    ]
    pd.DataFrame(rows, columns=["algorithm", "problem", "run", "value"]).to_csv(
        source := tmp_path / "in.csv", index=False
    )
    out = tmp_path / "out"
    assert main(["compare", str(source), "--out", str(out), "--maximize"]) == 0
    assert (out / "ranks.csv").read_text() == "algorithm,mean_rank\n'=1+1,1\n$x,2\n<b>,3\nA&B_1%,4\n"
    page = (out / "index.html").read_text()
    assert "&lt;b&gt;" in page and "<b>" not in page and (out / "boxes.pdf").is_file()
    if shutil.which("pdflatex"):
        compile_tables(sorted(out.glob("*.tex")), tmp_path)

    shutil.copy(source, out / "summary.csv")
    assert main(["compare", str(out / "summary.csv"), "--out", str(out)]) == 1
    assert "would be overwritten" in capsys.readouterr().err
