"""A paper's table, typed or pasted: read as printed, or refused with the row and the cause."""

import random
from itertools import product

import openpyxl
import pandas as pd
import pytest

from metarepro.core.errors import InputError
from metarepro.formats.printed_tables import read_printed

NAMES = ["problem", "algorithm", "statistic"]
SMALL = dict(
    zip(
        product(["F1", "F2"], ["GWO", "DE"], ["mean", "std"]),
        ["1.50E-03", "0.20", "-2.5", "0.40", "3.0", "0.0000", "4.25", "0.80"],
        strict=True,
    )
)
ROWS = "Function,Metric,GWO,DE\nF1,Mean,1.50E-03,-2.5\n,Std,0.20,0.40\nF2,Mean,3.0,4.25\n,Std,0.0000,0.80\n"
PASTED = ROWS.replace(",", " ")


@pytest.fixture
def read(tmp_path):
    def read(text, by=NAMES, **options):
        (path := tmp_path / "table.txt").write_text(text, encoding="utf-8")
        cells, notes = read_printed(path, **options)
        return cells.set_index(by).printed.to_dict(), "\n".join(notes)

    return read


LAYOUTS = {
    "no corner": ROWS.replace("Function,Metric,", ""),
    "merged cells leave none": ROWS.replace("\n,", "\n").replace(",", "\t"),
    "the corner names the header": ROWS.replace("Function,Metric", "Algorithm,"),
    "decimal commas": ROWS.replace(",", ";").replace(".", ","),
    "pasted decimal commas": "Table 2. Results, with ranks, of 30 runs\n" + PASTED.replace(".", ","),
    "pasted phrases": PASTED.replace("Std", "Std. Dev.").replace("Mean", "Mean error").replace("E-", "E − "),
    "names on their own rows": "GWO DE\nF1\nAve 1.50E-03 -2.5\nSD 0.20 0.40\n"
    "F2\nAve 3.0 4.25\nSD 0.0000 0.80",
    "formula letters in a fence": f"```\n{ROWS}F3,Mean,NA ± NA,–\n```".replace("F1", "𝐹₁"),
    "letter case": ROWS.replace("\n,Std,0.20", "\nf1,STD,0.20") + "F1,Mean,1.50E-03,-2.5",
    "continued": PASTED.replace("F2", "Table 2 (continued)\nFunction Metric GWO DE\nF2"),
    "a title above the names": ROWS.replace("GWO,DE", "Algorithms,\n,,GWO,DE"),
    "ranks and tests": "Function,Metric,GWO,DE\nF1,Mean,1.50E-03,-2.5\n,Std,0.20,0.40\n,Rank,2,1\n,h,+,=\n"
    "F2,Mean,3.0,4.25\n,Std,0.0000,0.80\n,p-value,<0.01,NA\nMean rank,,1.5,1.5\n+/=/-,,1/0/1,\n",
    "pasted ranks": PASTED.replace("F2", "Rank 2 1\nF2") + "Mean Rank 1.5 1.5\nW/T/L 1/0/1 0/1/1\n",
    "optimum and number": "No.,Function,fmin,GWO,DE\n1,F1,0,1.50E-03 ± 0.20,-2.5 ± 0.40\n"
    "2,F2,-1.5,3.0 +/- 0.0000,4.25±0.80\n,Average,,1.5,0.9",
    "pasted signs": "Function GWO DE\nF1 1.50E-03 ± 0.20 + -2.5 ± 0.40 -\nF2 3.0 (0.0000) = 4.25 (0.80) ≈\n"
    "Average 1.5 0.9",
    "labelled brackets": "GWO DE\nF1 Mean 1.50E-03 -2.5\nStd (0.20) (0.40)\n"
    "F2 Mean 3.0 4.25\nStd (0.0000) (0.80)",
    "pasted two-row header": "Function fmin GWO DE\nfmin Mean Std Rank Mean Std Rank\n"
    "F1 0 1.50E-03 0.20 2 -2.5 0.40 1\nF2 0 3.0 0.0000 1 4.25 0.80 2",
    "statistics above algorithms": ",Mean,,Std,\n,GWO,DE,GWO,DE\nF1,1.50E-03,-2.5,0.20,0.40\n"
    "F2,3.0,4.25,0.0000,0.80",
    "latex": r"""\begin{table}\caption{Results for 30 runs}
\begin{tabular}{l|cccc} \toprule
\multirow{2}{*}{Function} & \multicolumn{2}{c}{GWO~\cite{gwo}} & \multicolumn{2}{c}{DE} \\ \cmidrule(lr){2-3}
 & Mean & $\sigma$ & Mean & $\sigma$ \\ \midrule
F1 & $1.50\times10^{-03}$ & 0.20 & \textbf{-2.5} & 0.40 \\ % a remark & more
F2 & $\mathbf{3.0}^{*}$ & 0.0000 & 4.25 & 0.80 \\ \bottomrule
\end{tabular}\end{table}""",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_printed_numbers(read, name):
    assert read(LAYOUTS[name])[0] == SMALL


def layouts(table, functions, algorithms, words):
    """The table's rows in each layout. `words` spell the statistics, of which mean and std come first."""
    yield (
        [["function", "method", "metric", "value"], *([f, a, words[s], x] for (f, a, s), x in table.items())],
        words,
    )
    for down, across, title in ((functions, algorithms, "Function"), (algorithms, functions, "Algorithm")):

        def at(row, column, statistic, turned=down is algorithms):
            return table[(column, row, statistic) if turned else (row, column, statistic)]

        for named in (range(9), [0], [1]):  # on every row, the first or a later one

            def block(columns, down=down, named=named):
                return [
                    [row * (k in named), words[s], *(at(row, column, s) for column in columns)]
                    for row in down
                    for k, s in enumerate(words)
                ]

            yield [[title, "Measure", *across], *block(across)], words
            yield (
                [["", "", *across[:2]], *block(across[:2]), ["", "", *across[2:]], *block(across[2:])],
                words,
            )
        columns = list(product(across, words))
        body = [[row, *(at(row, *column) for column in columns)] for row in down]
        top = [title, *(name * (s == "mean") for name, s in columns)]
        yield [top, ["", *(words[s] for _, s in columns)], *body], words
        for gap in " _":
            yield [[title, *(name + gap + words[s] for name, s in columns)], *body], words
        body = [[r * (c == across[0]), c, *(at(r, c, s) for s in words)] for r, c in product(down, across)]
        yield [["", "", *words.values()], *body], words
        for form in ("{} ± {}", "{} +/- {}", "{} ({})", "{}"):
            body = [[r, *(form.format(at(r, c, "mean"), at(r, c, "std")) for c in across)] for r in down]
            yield [[title, *across], *body], ["mean", "std"][: form.count("{")]
        body = [
            line
            for r in down
            for line in (
                [r, *(at(r, c, "mean") for c in across)],
                ["", *(f"({at(r, c, 'std')})" for c in across)],
            )
        ]
        yield [[title, *across], *body], ["mean", "std"]


@pytest.mark.parametrize("seed", range(4))
def test_one_table_reads_the_same_in_every_layout_and_container(read, seed):
    rng = random.Random(seed)
    functions = [
        ["F{}", "f_{}", "C17-F{}", "cec2017/{}"][seed].format(k) for k in rng.sample(range(1, 30), 4)
    ]
    algorithms = rng.sample(["RUN", "DE", "CMA-ES", "L-SHADE", "GWO [12]", "Our method", "GL25"], 4)
    spellings = {"mean": ["Mean", "avg", "Aver."], "std": ["SD", "Std Dev", "σ"], "best": ["Best", "min"]}
    words = {
        name: rng.choice(ways) for name, ways in (spellings | {"worst": ["Max"], "median": ["Med"]}).items()
    }
    table = {
        name: rng.choice(["{:.2E}", "{:.4f}", "{:.0f}"]).format(
            rng.uniform(-(name[2] != "std"), 1) * 10 ** rng.randint(0, 4)
        )
        for name in product(functions, algorithms, words)
    }
    for rows, statistics in layouts(table, functions, algorithms, words):
        for before, between in (
            ("", " "),
            rng.choice([("", ","), ("", "\t"), ("", "; "), ("| ", " | "), ("", "   ")]),
        ):
            text = "\n".join(before + between.join(row) + before[::-1] for row in rows)
            assert read(text)[0] == {name: x for name, x in table.items() if name[2] in statistics}, text


@pytest.mark.parametrize(
    ("written", "printed"),
    {
        "2,70E+03": "2.70E+03",
        "2.70E−03": "2.70E-03",
        "2.70 × 10^3": "2.70E3",
        "2.70×10⁻³": "2.70E-3",
        "2.70 × 10−3": "2.70E-3",
        "2.70E + 03": "2.70E+03",
        "1,234.50": "1234.50",
        "−10.15": "-10.15",
        "-Inf": "-inf",
        "**0.0000**": "0.0000",
        "1.0e-05-": "1.0e-05",
        "1.20 (+)": "1.20",
        "1.20†": "1.20",
        "1.20E+01 (2)": "1.20E+01",
    }.items(),
)
@pytest.mark.parametrize("gap", "\t ")
def test_a_number_keeps_its_digits(read, written, printed, gap):
    cells, _ = read(f"Function\tGWO\tDE\nF1\t{written}\t7\n".replace("\t", gap))
    assert cells == {("F1", "GWO", "mean"): printed, ("F1", "DE", "mean"): "7"}


@pytest.mark.parametrize("gap", "\t ")
@pytest.mark.parametrize("label", ["1", "CEC01", "Sphere", "F1 (Sphere)", "Schwefel 2.22", "Sum Squares"])
def test_a_function_keeps_its_label(read, label, gap):
    cells, _ = read(f"Function\tRUN\tDE\n{label}\t1\t2\n".replace("\t", gap))
    assert cells == {(label, "RUN", "mean"): "1", (label, "DE", "mean"): "2"}


@pytest.mark.parametrize(
    "text",
    [
        "Function,Dim,GWO\nF1,D=10,1.5\n,30D,2.5\nF2,10,3.5\n,30,4.5",
        "D,Function,GWO\n10,F1,1.5\n,F2,3.5\n30,F1,2.5\n,F2,4.5",
        "Function Dim Metric GWO\nF1 10 Mean 1.5\nF1 30 Mean 2.5\nF2 10 Mean 3.5\nF2 30 Mean 4.5",
        "Function GWO\nD = 10\nF1 1.5\nF2 3.5\nD = 30\nF1 2.5\nF2 4.5",
        "Function,GWO,\nDim,10,30\nF1,1.5,2.5\nF2,3.5,4.5",
        "Algorithm,Function,D10_Mean Fitness,D30_Mean Fitness\nGWO,F1,1.5,2.5\nGWO,F2,3.5,4.5",
    ],
)
def test_dimensions(read, text):
    expected = {("F1", "10"): "1.5", ("F1", "30"): "2.5", ("F2", "10"): "3.5", ("F2", "30"): "4.5"}
    assert read(text, by=["problem", "dim"])[0] == expected


def test_numbered_functions_across_the_top(read):
    cells, _ = read("Algorithm,1,2\nGWO,1.5,2.5\nAlgorithm,3,4\nGWO,0,0\n", by="problem")
    assert cells == {"1": "1.5", "2": "2.5", "3": "0", "4": "0"}


def test_the_published_files_are_read_as_they_are(root):
    path, columns = (
        root / "data/published/gbo.csv",
        ["table", "problem", "dim", "algorithm", "statistic", "printed"],
    )
    expected = pd.read_csv(path, dtype=str, keep_default_na=False).query(
        "statistic in ['mean', 'std', 'best']"
    )
    cells = read_printed(path).cells
    assert cells[columns].to_numpy().tolist() == expected[columns].to_numpy().tolist()
    assert list(cells.row) == list(expected.index + 2)


@pytest.mark.parametrize("gap", ", ")
def test_what_is_left_out_gets_one_note_for_its_kind(read, gap):
    text = (
        ROWS.replace("F2", ",Skew,1,2\n,Rank,2,1\nF2").replace("4.25", "NA").replace("3.0", "3.0*")
        + ",Rank,1,2"
    )
    cells, notes = read(text.replace(",", gap))
    assert cells == {name: x for name, x in SMALL.items() if x != "4.25"}
    assert len(notes.splitlines()) == 4
    for words in ("unknown statistic: 'Skew', from row 4", "Rank", "row 6 (DE on F2)", "ignored: row 6"):
        assert words in notes


def test_a_workbook_gives_zeros_back_from_its_formats(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Function", "A", "B", "C", "D", "E"])
    book.active.append([1, 2700, 0, 1.234, 0.12345, "0,50"])
    for cell, style in {"B2": "0.00E+00", "C2": "0.0000", "E2": "0.00"}.items():
        book.active[cell].number_format = style
    book.save(path := tmp_path / "table.xlsx")
    cells, notes = read_printed(path)
    assert list(cells.printed) == ["2.70E+03", "0.0000", "1.234", "0.12345", "0.50"]
    assert set(cells.problem) == {"1"} and any("trailing zeros" in note for note in notes)


REFUSED = {
    PASTED.replace(" 0.40", ""): "row 3: It ends in 1 readable numbers",
    PASTED.replace("4.25", "4.25 7"): "row 4: It ends in 3",
    PASTED.replace("GWO", "Grey Wolf"): "row 1: As a header it names 3 columns",
    PASTED.replace("F2", "Sum Squares\n"): "row 4: If it is a header",
    "Function GWO DE\nSchwefel 2.22 1.5\nStep 1.5 2.5": "row 2: It ends in 1",
    "Grey Wolf DE\nMean Std Mean Std\nF1 1.5 2 3 4": "row 2: Its headings need 2 names",
    ROWS.replace(",4.25", ""): "row 4: It has fewer cells",
    ROWS.replace("4.25", "4,25"): "row 4: It has more cells",
    "Function,GWO,DE\nF1,1.5,2.5\n,(0.5)": "row 3: Its deviations do not line up",
    ",,GWO\nF1,Std,1\n,Best,2\n,Mean,3\nF2,Std,4\n,Best,5": "row 3: It is not clear which function",
    "Function,Median (IQR),\n,GWO,DE\nF1,1.5 (0.2),2.5 (0.3)": "row 1: It names another statistic",
    ROWS.replace("4.25", "4.2S"): "row 4: '4.2S' cannot be read",
    ROWS.replace("4.25", "4.25²"): "row 4: '4.25²' cannot be read",
    ROWS.replace("4.25", "(4.25)"): r"row 4: '\(4.25\)' cannot be read",
    ROWS.replace("0.20,0.40", "low,high"): "row 3: 'low' cannot be read",
    ROWS.replace("F2", ""): "row 4: It is not clear which function",
    ROWS.replace("F2", "F1"): "row 4: The mean of GWO on F1 is 3.0, but 1.50E-03 in row 2",
    ROWS.replace("Mean", "Typical"): "no mean or best.*'Typical'",
    "Function\tGWO\tDE\nF1\t1,234\t7": "row 2: '1,234' may mean 1234 or 1.234",
    "problem,algorithm,run,value\nF1,GWO,1,0.5\nF1,GWO,2,0.7": "single runs",
    "Function,Run 1,Run 2,Run 3\nF1,0.5,0.6,0.7": "single runs",
    "Function,Mean,Std\nF1,1.5,0.5": "both functions and algorithms",
    "Function,GWO,Function,DE\nF1,1.5,F2,2.5": "second table",
    "F1,1.5,2.5\nF2,3.5,4.5": "holds no table",
    "": "holds no table",
}


@pytest.mark.parametrize(("text", "message"), REFUSED.items(), ids=range(len(REFUSED)))
def test_a_doubtful_table_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_stated_decimal_mark_decides(read):
    assert list(read("Function\tGWO\nF1\t1,230", decimal=",")[0].values()) == ["1.230"]


def test_a_huge_file_is_refused(read):
    with pytest.raises(InputError, match="over 5 MB"):
        read("F1,1.5\n" * 800_000)
    with pytest.raises(InputError, match="over 50,000 numbers"):
        read(
            "Function"
            + "".join(f",A{k}" for k in range(251))
            + "".join(f"\nF{k}" + ",1.5" * 251 for k in range(200))
        )
