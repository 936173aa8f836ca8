"""All that the Snakefile imports."""

import atexit
import gc

# Searching the libraries' objects for garbage, as they are imported and at exit, is a fifth of a short call.
gc.set_threshold(100_000)
atexit.register(gc.freeze)

from metarepro.workflow.session import RUNNER, begin  # noqa: E402

__all__ = ["RUNNER", "begin"]
