"""What a study file says about its paper: its claims, the causes that we test, and the settings we chose."""

from typing import Literal, Self

from pydantic import Field, model_validator

from metarepro.core.errors import InputError
from metarepro.study.entries import Basis
from metarepro.study.schema import Many, Section

Check = Literal["ranks_first", "best_on", "beats", "beats_everywhere", "never_worse", "reaches", "none"]


class Statement(Section):
    """A sentence, and the runs that it is about."""

    text: str
    experiments: Many[str] = Field(default_factory=list)
    problems: Many[str] = Field(default_factory=list)  # labels or groups; by default, all
    dims: Many[int] = Field(default_factory=list)  # by default, all


class Finding(Statement):
    """A statement about an algorithm, and how `analysis.claims` checks it."""

    check: Check
    algorithm: str = ""  # a label
    against: Many[str] = Field(default_factory=list)  # by default, every other algorithm
    measure: Literal["value", "runtime", "carbon"] = "value"
    count: int = 0  # for best_on: on at least this many problems
    value: str = ""  # for reaches: the value as printed
    why: str = ""  # why it cannot be tested. With a check, the evidence still says what our runs give

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed = ["why"] if self.check == "none" else ["algorithm", "experiments"]
        needed += {"best_on": ["count"], "reaches": ["value", "problems"]}.get(self.check, [])
        if missing := [key for key in needed if not getattr(self, key)]:
            raise InputError(f"A claim with check: {self.check} also needs {' and '.join(missing)}.")
        if self.value:
            float(self.value)
        return self


class Claim(Finding):
    """One that the paper makes, in our own words."""

    source: str  # where it makes it


class Explanation(Statement):
    """A possible cause of a difference. Its candidates are the variants among its inferred runs."""

    experiments: Many[str]
    lead: str  # where the candidates came from, and how much of the table had been seen
    algorithms: Many[str] = Field(default_factory=list)  # labels; by default, all
    fitted_on: Many[str] = Field(default_factory=list)  # problems or algorithms; by default, every other one


class Assumption(Section):
    matter: str
    choice: str
    basis: Basis = "assumed"
