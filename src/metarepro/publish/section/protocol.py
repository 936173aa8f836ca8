"""A study's protocol in words, for results.tex. Each function returns LaTeX."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from metarepro.core.task import ERROR_FLOOR
from metarepro.optimizers import find_optimizer
from metarepro.problems import fixed_dim, is_own, problem
from metarepro.publish import references
from metarepro.publish.figures.style import display_name
from metarepro.publish.references import Reference
from metarepro.publish.section.naming import listed, problem_titles
from metarepro.publish.text import latex_prose as latex
from metarepro.study.competitions import competition_of, family_of
from metarepro.study.entries import GAP, RECONSTRUCTED, AlgorithmEntry, ProblemEntry
from metarepro.study.experiment import Experiment

_BASES = {
    "stated": "",
    "assumed": " Some of its settings are assumed, as the original paper does not state them.",
    "inferred": " Its settings are inferred from the original paper's numbers.",
}


class Citations:
    """The works cited so far, in order."""

    def __init__(self) -> None:
        self.works: dict[str, Reference] = {}

    def __call__(self, works: Iterable[Reference]) -> str:
        cited = {work.key: work for work in works}
        self.works |= cited
        return f"~\\cite{{{','.join(cited)}}}" if cited else ""


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def number(value: float) -> str:
    mantissa, _, exponent = f"{value:g}".partition("e")
    factor = f"{mantissa} \\times " * (mantissa != "1")
    return f"${factor}10^{{{int(exponent)}}}$" if exponent else latex(mantissa.replace("-", "−"))


def _value(value: object) -> str:
    if isinstance(value, float):
        return number(value) if float(f"{value:g}") == value else latex(f"{value:.10g}")
    return latex(str(value).lower() if isinstance(value, bool | None) else value)


def _parameters(entry: AlgorithmEntry) -> str:
    """Every value that a run had, but for the switches that are off by default and stayed so."""
    values = find_optimizer(entry.name).parameters(entry.params)
    return ", ".join(
        f"{latex(key.replace('_', ' '))}~=~{_value(value)}"
        for key, value in values.items()
        if key in entry.params or (isinstance(value, int | float | str) and value is not False)
    )


def algorithm(entry: AlgorithmEntry, cite: Citations) -> str:
    """What it is, with its references and its parameters."""
    works = references.of_algorithm(entry.name)
    if entry.name.endswith(".py"):
        what = f"implemented in {latex(entry.name)}" + (f", see{cite(works)}" if works else "")
    else:
        what = latex(references.full_name(entry.name) or display_name(entry.name)) + cite(works)
        what += ", reconstructed from the paper's words" * (entry.name in RECONSTRUCTED)
    parameters = _parameters(entry)
    return f"{what}{f'; {parameters}' * bool(parameters)}.{_BASES[entry.basis]}"


def _ranges(titles: Sequence[str]) -> list[str]:
    """F1, F3, F4, F5 as F1 and F3–F5."""

    def start(placed: tuple[int, str]) -> object:
        found = re.fullmatch(r"(.*\D)(\d+)", placed[1])
        return (found[1], int(found[2]) - placed[0]) if found else placed

    runs = [[title for _, title in each] for _, each in groupby(enumerate(titles), start)]
    return [title for run in runs for title in ([f"{run[0]}–{run[-1]}"] if len(run) > 2 else run)]


def _family(name: str, entries: Sequence[ProblemEntry], shown: dict[str, str], cite: Citations) -> str:
    """Some problems of one family, each by its own name, and by the study's label if that is another."""
    unlabelled = [entry.model_copy(update={"label": entry.name}) for entry in entries]
    own, labels = list(problem_titles(unlabelled).values()), [shown[entry.label] for entry in entries]
    if is_own(entries[0].name):
        words = listed(f"{label} ({entry.name})" for label, entry in zip(labels, entries, strict=True))
    elif all(label.endswith(title) for label, title in zip(labels, own, strict=True)):
        words = listed(_ranges(own))
    else:
        words = f"{listed(_ranges(own))}, here called {listed(_ranges(labels))}"
    cited = cite(work for entry in entries for work in references.of_problem(entry.name))
    return f"{latex(name)}{cited}: {latex(words)}"


def _problems(experiment: Experiment, cite: Citations) -> str:
    shown, families = problem_titles(experiment.problems), dict[str, list[ProblemEntry]]()
    for entry in experiment.problems:
        families.setdefault(references.family_name(entry.name), []).append(entry)
    return "; ".join(_family(name, entries, shown, cite) for name, entries in families.items())


def _budget(each: Experiment) -> str:
    if each.iterations:
        return count(each.iterations, "iteration")
    if isinstance(each.max_evaluations, int):
        return count(each.max_evaluations, "function evaluation")
    suites = {competition_of(entry.name).name: entry.name for entry in each.problems}
    parts = [
        f"{each.calls(name, dim):,} at $D$ = {dim}" + f" on {suite}" * (len(suites) > 1)
        for suite, name in suites.items()
        for dim in each.dims
    ]
    whose = "the competition's" if each.divisor == 1 else f"1/{each.divisor} of the competition's"
    return f"{whose} number of function evaluations ({listed(parts)})"


def experiment(each: Experiment, parent: Sequence[Reference], cite: Citations) -> list[str]:
    """Sentences on what ran on what, under which budget and rules. `parent` is the paper that it extends."""
    names = listed(latex(display_name(entry.label)) for entry in each.algorithms)
    fixed = [entry for entry in each.problems if fixed_dim(entry.name)]
    dims = f" at $D$ = {listed(each.dims)}" * (len(fixed) < len(each.problems))
    dims += f", of which {len(fixed)} keep a dimension of their own" * bool(dims and fixed)
    sentences = [
        f"We ran {names} on {count(len(each.problems), 'problem')}{dims} ({_problems(each, cite)}).",
        f"Each algorithm made {count(each.runs, 'independent run')} on each, with a budget of "
        f"{_budget(each)} and a population size of {each.population:,}, unless its method sets its own.",
    ]
    if GAP in ((entry.name, dim) for entry in each.problems for dim in each.dims):
        sentences.append("F7 of CEC 2020 has no value at $D$ = 5, and is left out there.")
    if each.is_official:
        sentences.append(f"As in the competition, an error under {number(ERROR_FLOOR)} counts as 0.")
    if any(family_of(entry.name) == "bbob" for entry in each.problems):
        sentences.append("On BBOB, run $r$ of every algorithm solved instance $r$.")
    if each.extends:
        sentences.append(f"The experiment builds on {latex(each.extends)}{cite(parent)}.")
    if each.iterations and len(each.algorithms) > 1:
        sentences.append("Algorithms may make different numbers of function evaluations in an iteration.")
    # A bearing problem has no constraints, and takes seconds to build.
    if any(problem(entry.name).constrained for entry in fixed if not entry.name.startswith("faults/")):
        sentences.append(
            f"The search saw the objective plus {number(each.penalty)} times the summed violations of the "
            f"constraints. A run is feasible if it found a point that violates none by more than "
            f"{number(each.tolerance)}, and its result is the best such point."
        )
    if each.interleave:
        sentences.append("The algorithms took turns in one process, so that their times compare.")
    if any(entry.name.startswith("faults/simulated") for entry in fixed):
        sentences.append("The bearing signals are simulated.")
    if (
        basis := max((each.basis, *(entry.basis for entry in each.problems)), key=list(_BASES).index)
    ) != "stated":
        sentences.append(_BASES[basis].strip().replace("Its settings", "Some of its settings"))
    return sentences
