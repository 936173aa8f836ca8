import gc
import os
from pathlib import Path

import pytest

from metarepro.core.limits import ONE_THREAD
from metarepro.workflow.starter import init

# As in a job. The tests already use every core, and their many objects make collecting garbage slow.
os.environ.update(ONE_THREAD)
gc.set_threshold(100_000)

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A copy of the workflow, without results, as the working folder."""
    folder = tmp_path / "my project"
    init(folder)
    monkeypatch.chdir(folder)
    return folder
