import json

import pyarrow.parquet as pq
import pytest

import metarepro as mr
from metarepro.runs import result_files as store

ROW = {"algorithm": "a", "problem": "p", "best": 1e-300, "x": [1.0, 2.0], "accuracy": 0.5}


@pytest.fixture
def result(project):
    path = project / "data/results/paper/mine/main/a.parquet"
    store.write_runs(path, [ROW], fingerprint="abc")
    return path


def test_round_trip_from_any_folder_of_the_project(result, monkeypatch):
    monkeypatch.chdir("notebooks")
    runs = mr.load_results("mine")
    assert (runs.experiment[0], runs.best[0], list(runs.x[0]), runs.columns[-1]) == (
        "main",
        1e-300,
        [1, 2],
        "accuracy",
    )
    about = runs.attrs["files"]["main/a.parquet"]
    assert (
        about["fingerprint"] == "abc"
        and about["format_version"] == 1
        and "numba" in about["provenance"]["libraries"]
    )


def test_a_failed_write_leaves_the_old_result(result, monkeypatch):
    def fill_the_disk(table, path, **options):
        path.write_bytes(b"half")
        raise OSError("No space left on device")

    before = result.read_bytes()
    monkeypatch.setattr(pq, "write_table", fill_the_disk)
    with pytest.raises(OSError):
        store.write_runs(result, [ROW, ROW])
    assert result.read_bytes() == before and list(result.parent.iterdir()) == [result]


def test_missing_damaged_and_newer_results_say_what_to_do(result):
    with pytest.raises(mr.InputError, match="--config studies=mine scale=quick"):
        mr.load_results("mine", scale="quick")
    pq.write_table(
        pq.read_table(result).replace_schema_metadata({"metarepro": json.dumps({"format_version": 99})}),
        result,
    )
    with pytest.raises(mr.InputError, match=r"a\.parquet has format 99"):
        mr.load_results("mine")
    result.write_bytes(result.read_bytes()[:100])
    with pytest.raises(mr.InputError, match=r"a\.parquet is damaged"):
        mr.load_results("mine")
