"""All that the Snakefile imports."""

from metarepro.workflow.session import RUNNER, begin

__all__ = ["RUNNER", "begin"]
