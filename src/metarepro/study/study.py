"""A study file: experiments, each algorithms x problems x dimensions x runs under one budget."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from metarepro.core.errors import InputError, unknown_name
from metarepro.core.limits import LARGEST_COUNT, MAX_POPULATION, check_size
from metarepro.core.search import PENALTY, TOLERANCE
from metarepro.formats.yaml_files import read_yaml
from metarepro.optimizers import algorithms, find_optimizer
from metarepro.problems import fixed_dim, problem, problem_names
from metarepro.study.audit import audit_experiments
from metarepro.study.claims import Assumption, Claim, Explanation, Finding, Statement
from metarepro.study.entries import AlgorithmEntry, Basis, ProblemEntry, cases, expand_grid
from metarepro.study.schema import Many, Section, checked
from metarepro.study.settings import Scale

STUDIES = Path("config/studies")

# At quick scale an experiment has few runs and a fraction of its budget, but at least ten iterations' worth.
QUICK_RUNS, QUICK_DIVISOR, QUICK_ITERATIONS = 3, 20, 10


def _file_name(name: str) -> str:
    if not name.replace("-", "_").replace("_", "a").isalnum() or name.startswith("-"):
        raise InputError(f"{name!r} becomes a file name, so use only letters, digits, - and _.")
    if len(name) > 100:
        raise InputError(f"{name[:20]!r}... becomes a file name, so keep it to 100 characters.")
    return name


def _refuse_repeats(kind: str, names: Iterable[object], advice: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"The {kind} {name!r} appears {count} times. {advice}")


FileName = Annotated[str, AfterValidator(_file_name)]
Budget = Annotated[int, Field(ge=1, le=LARGEST_COUNT)]
NumberFormat = Annotated[str, Field(pattern=r"^\.\d{1,2}[Ef]$")]


class Experiment(Section):
    algorithms: Annotated[Many[AlgorithmEntry], Field(min_length=1)]
    problems: Annotated[Many[ProblemEntry], Field(min_length=1)]
    dims: Many[int] = Field(default_factory=list, max_length=1000)
    population: Annotated[int, Field(ge=1, le=MAX_POPULATION)] = 50
    iterations: Budget | None = None
    max_evaluations: Budget | None = None
    runs: Annotated[int, Field(ge=1, le=100_000)] = 30
    penalty: Annotated[float, Field(ge=0)] = PENALTY
    tolerance: Annotated[float, Field(ge=0)] = TOLERANCE
    record: bool | Literal["diversity"] = False
    shards: Annotated[int, Field(ge=1, le=1000)] = 1  # jobs that share each algorithm's runs
    interleave: bool = False  # run all the algorithms in one job, in turn, so that their times compare
    # How it relates to a paper. None of this changes a run.
    printed_tables: Many[str] = Field(default_factory=list)
    variant: str = ""
    basis: Basis = "stated"
    not_comparable: str = ""  # why its runs are shown beside the printed numbers, but cannot judge them
    number_format: NumberFormat | None = None  # by default, the study's

    @field_validator("algorithms", mode="before")
    @classmethod
    def _expand_grids(cls, value: Any) -> list[Any]:
        return [
            each for entry in (value if isinstance(value, list) else [value]) for each in expand_grid(entry)
        ]

    @field_validator("problems", mode="before")
    @classmethod
    def _expand_patterns(cls, value: Any) -> list[Any]:
        expanded = []
        for entry in value if isinstance(value, list) else [value]:
            matches = problem_names(entry) if isinstance(entry, str) and set("*?") & set(entry) else []
            expanded += matches or [entry]
        return expanded

    @model_validator(mode="after")
    def _can_run(self) -> Self:
        if (self.iterations is None) == (self.max_evaluations is None):
            raise InputError("Give exactly one budget: iterations or max_evaluations.")
        _refuse_repeats("algorithm", (entry.label for entry in self.algorithms), "Give each its own label.")
        _refuse_repeats("problem", (entry.name for entry in self.problems), "List it once.")
        _refuse_repeats("problem label", (entry.label for entry in self.problems), "Give each its own.")
        _refuse_repeats("dimension", self.dims, "List it once.")
        for algorithm in self.algorithms:
            find_optimizer(algorithm.name).check_population(self.population)
        for entry in self.problems:
            if not self.dims and fixed_dim(entry.name) is None:
                raise InputError(f"{entry.name} needs a dimension. Add, for example, `dims: [30]`.")
        for name, dim in cases([entry.name for entry in self.problems], self.dims):
            if fixed_dim(name) is None:
                problem(name, dim)  # refuses a dimension that it lacks
            check_size(self.population * dim)
        return self

    def at(self, scale: Scale) -> "Experiment":
        if scale == "paper":
            return self

        def cut(budget: int | None, least: int) -> int | None:
            return budget and min(budget, max(budget // QUICK_DIVISOR, least))

        return self.model_copy(
            update={
                "runs": min(self.runs, QUICK_RUNS),
                "shards": 1,
                "iterations": cut(self.iterations, QUICK_ITERATIONS),
                "max_evaluations": cut(self.max_evaluations, QUICK_ITERATIONS * self.population),
            }
        )


class Study(Section):
    """`tables` and `figures` are what the notebook makes: a paper's numbers, or names."""

    title: str = ""
    seed: int = 0
    number_format: NumberFormat = ".4E"
    notebook: str = "notebooks/study.ipynb"
    tables: Many[int | FileName] = Field(default=["summary", "ranks", "post_hoc", "wins", "effects"])
    figures: Many[int | FileName] = Field(default=["convergence", "boxes", "ecdf", "critical_difference"])
    experiments: Annotated[dict[FileName, Experiment], Field(min_length=1)]
    audit: Many[AlgorithmEntry] = Field(default_factory=list)  # or true for the study's own, or all
    archived_curves: Many[str] | None = None  # the experiments whose curves are drawn; None keeps everything
    # For a study that reproduces a paper.
    citation: str = ""
    proposes: Many[str] = Field(default_factory=list)  # the paper's own algorithms, as it prints them
    caveat: str = ""  # shown on every table and figure
    claims: list[Claim] = Field(default_factory=list)
    further_findings: list[Finding] = Field(default_factory=list)  # our own, so outside the count
    explanations: list[Explanation] = Field(default_factory=list)
    assumptions: list[Assumption] = Field(default_factory=list)
    findings: list[str] = Field(default_factory=list)  # where our numbers differ

    @field_validator("audit", mode="before")
    @classmethod
    def _audited(cls, value: Any, info: ValidationInfo) -> Any:
        if value is True:
            entries = [
                entry for each in info.data.get("experiments", {}).values() for entry in each.algorithms
            ]
            return list({(entry.name, entry.label, str(entry.params)): entry for entry in entries}.values())
        return algorithms() if value == "all" else value or []

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        for name in set(self.archived_curves or ()) - self.experiments.keys():
            raise unknown_name("experiment in archived_curves", name, self.experiments)
        for claim in (*self.claims, *self.further_findings):
            self._check_names(claim, "a claim")
            for name in claim.experiments:
                labels = [entry.label for entry in self.experiments[name].algorithms]
                for label in filter(None, [claim.algorithm, *claim.against]):
                    if label not in labels:
                        raise unknown_name(f"algorithm of {name} in a claim", label, labels)
        for explanation in self.explanations:
            problems = self._check_names(explanation, "an explanation")
            labels = [
                entry.label for name in explanation.experiments for entry in self.experiments[name].algorithms
            ]
            for label in set(explanation.algorithms) - set(labels):
                raise unknown_name("algorithm in an explanation", label, labels)
            for name in set(explanation.fitted_on) - {*problems, *labels}:
                raise unknown_name("problem or algorithm in fitted_on", name, [*problems, *labels])
        return self

    def _check_names(self, statement: Statement, kind: str) -> set[str]:
        """Returns the labels and groups of its experiments' problems."""
        for name in set(statement.experiments) - self.experiments.keys():
            raise unknown_name(f"experiment in {kind}", name, self.experiments)
        experiments = [self.experiments[name] for name in statement.experiments]
        entries = [entry for each in experiments for entry in each.problems]
        known = {entry.group for entry in entries if entry.group} | {entry.label for entry in entries}
        for name in set(statement.problems) - known:
            raise unknown_name(f"problem or group in {kind}", name, known)
        dims = {dim for each in experiments for dim in each.dims}
        for dim in set(statement.dims) - dims:
            raise InputError(
                f"{kind.capitalize()} names dimension {dim}, but its experiments have {sorted(dims)}."
            )
        return known

    def at(self, scale: Scale) -> "Study":
        return self.model_copy(
            update={"experiments": {name: each.at(scale) for name, each in self.experiments.items()}}
        )


def study_paths(root: Path) -> dict[str, Path]:
    """Each study's file, by its name."""
    return {path.stem: path for suffix in ("yml", "yaml") for path in (root / STUDIES).glob(f"*.{suffix}")}


def load_study(root: Path, name: str) -> Study:
    files = study_paths(root)
    if name not in files:
        raise InputError(f"{unknown_name('study', name, files)} Studies are the files in {STUDIES}.")
    source = files[_file_name(name)].relative_to(root)
    study = checked(Study, read_yaml(files[name]), source)
    if not (root / study.notebook).is_file():
        raise InputError(f"{source}: notebook: There is no file {study.notebook}.")
    return _with_audit(study, source) if study.audit else study


def _with_audit(study: Study, source: Path) -> Study:
    experiments = dict(study.experiments)
    for name, document in audit_experiments(study.audit).items():
        if name in experiments:
            raise InputError(f"{source}: The audit needs the name {name!r}. Rename your experiment.")
        experiments[name] = checked(Experiment, document, f"{source}: audit")
    return study.model_copy(update={"experiments": experiments})
