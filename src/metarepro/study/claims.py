"""What a study file says about its paper: the claims to check, and the settings that we had to choose."""

from typing import Literal, Self

from pydantic import Field, model_validator

from metarepro.core.errors import InputError
from metarepro.study.entries import Basis
from metarepro.study.schema import Many, Section

Check = Literal["ranks_first", "best_on", "beats", "beats_everywhere", "never_worse", "reaches", "none"]


class Claim(Section):
    """A headline claim in our own words, and how `analysis.claims` checks it."""

    text: str
    source: str  # where the paper makes it
    check: Check
    algorithm: str = ""  # a label
    against: Many[str] = Field(default_factory=list)  # by default, every other algorithm
    experiments: Many[str] = Field(default_factory=list)
    problems: Many[str] = Field(default_factory=list)  # labels or groups; by default, all
    dims: Many[int] = Field(default_factory=list)  # by default, all
    measure: Literal["value", "runtime", "carbon"] = "value"
    count: int = 0  # for best_on: on at least this many problems
    value: str = ""  # for reaches: the value as printed
    why: str = ""  # for none: why it cannot be tested

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed = ["why"] if self.check == "none" else ["algorithm", "experiments"]
        needed += {"best_on": ["count"], "reaches": ["value", "problems"]}.get(self.check, [])
        if missing := [key for key in needed if not getattr(self, key)]:
            raise InputError(f"A claim with check: {self.check} also needs {' and '.join(missing)}.")
        if self.value:
            float(self.value)
        return self


class Assumption(Section):
    matter: str
    choice: str
    basis: Basis = "assumed"
