import json
import os
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

import metarepro as mr
from metarepro.core.search import Search
from metarepro.optimizers import find_optimizer
from metarepro.runs import cpu_time
from metarepro.runs.energy import EnergyMeter
from metarepro.runs.released_notebook import timed_run

# Settings that would make even the offline tracker upload, look up or rescale. Addresses are loopback.
HOSTILE = {
    "save_to_api": "true",
    "save_to_file": "true",
    "save_to_prometheus": "true",
    "save_to_logfire": "true",
    "output_methods": "csv,api,prometheus",
    "api_endpoint": "http://127.0.0.1:9",
    "api_key": "key",
    "experiment_id": "id",
    "prometheus_url": "127.0.0.1:9",
    "emissions_endpoint": "http://127.0.0.1:9",
    "electricitymaps_api_token": "token",
    "co2_signal_api_token": "token",
    "use_national_grid_eso_api": "true",
    "cloud_provider": "gcp",
    "cloud_region": "europe-west1",
    "country_iso_code": "FRA",
    "tracking_mode": "machine",
    "force_cpu_power": "999",
    "force_ram_power": "999",
    "force_mode_constant": "true",
    "pue": "2",
    "allow_multiple_runs": "false",
    "output_dir": "no/such/folder",
    "measure_power_secs": "0.1",
}

# The hook refuses every look-up and connection before it is made, so nothing leaves even if the test fails.
WATCHED = """
import json, sys, time
tried = []
def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        tried.append(event)
        raise OSError("refused by the test")
sys.addaudithook(refuse)

from metarepro.runs import energy
for name in sys.argv[1:]:
    del energy._OVERRULED[name]
with energy.EnergyMeter(12, 0.5) as meter:
    started = time.process_time()
    while time.process_time() - started < 1:
        pass
meter.share(rows := [{"cpu_seconds": 1}])
print(json.dumps({"tried": tried, **rows[0], **meter.assumptions}))
"""


def watched(folder, environment, *left_to_the_user):
    command = [sys.executable, "-c", WATCHED, *left_to_the_user]
    return json.loads(
        subprocess.check_output(command, cwd=folder, env=os.environ | environment | {"HOME": str(folder)})
    )


@pytest.mark.parametrize("where", ["environment", "file"])
def test_no_connection_is_tried_whatever_the_users_settings(tmp_path, where):
    environment = {f"CODECARBON_{key.upper()}": value for key, value in HOSTILE.items()}
    if where == "file":
        (tmp_path / ".codecarbon.config").write_text(
            "[codecarbon]\n" + "".join(f"{k}={v}\n" for k, v in HOSTILE.items())
        )
    seen = watched(tmp_path, environment if where == "environment" else {})
    assert seen["tried"] == [] and not list(tmp_path.rglob("*.csv"))
    assert seen["estimated"] and seen["method"].startswith("codecarbon")
    assert seen["energy_kwh"] * 3.6e6 == pytest.approx(12, rel=0.15)
    assert seen["co2_kg"] == pytest.approx(0.5 * seen["energy_kwh"], abs=0)


def test_the_watch_does_see_an_upload(tmp_path):
    assert watched(tmp_path, {"CODECARBON_EMISSIONS_ENDPOINT": "http://127.0.0.1:9"}, "emissions_endpoint")[
        "tried"
    ]


def test_compiled_runs_are_billed_for_their_cpu_time_and_not_for_waiting():
    search = Search(find_optimizer("gbo"), mr.problem("cec2014/26", 30), iterations=1500)
    with EnergyMeter(10, 0.25) as meter:
        rows = []
        while sum(row["cpu_seconds"] for row in rows) < 3:
            rows.append(timed_run(search, len(rows)))
        time.sleep(1)
    meter.share(rows)
    assert meter.assumptions["method"].startswith("codecarbon")
    for row in rows:
        assert row["energy_kwh"] * 3.6e6 == pytest.approx(10 * row["cpu_seconds"], rel=0.1)


def test_a_span_too_short_to_track_says_so():
    with EnergyMeter(10, 0.25) as meter:
        pass
    meter.share(rows := [{"cpu_seconds": 0.0036}])
    assert rows[0]["energy_kwh"] == pytest.approx(1e-8, abs=0) and "CPU time" in meter.assumptions["method"]


@pytest.mark.parametrize(
    ("step", "counted", "wall", "expected"),
    [
        (1 / 64, 0, 0.003, 0.003),  # between two steps
        (1 / 64, 1 / 64, 0.003, 0.003),  # across one
        (1 / 64, 1 / 64, 2.0, 1 / 64),  # it waited
        (1 / 64, 4.0, 2.0, 4.0),  # it had threads
        (0.0, 0.002, 0.003, 0.002),  # a fine clock
    ],
)
def test_a_run_shorter_than_a_step_of_windows_clock_has_a_time(step, counted, wall, expected, monkeypatch):
    clocks = SimpleNamespace(process_time=iter([0, counted]).__next__, perf_counter=iter([0, wall]).__next__)
    monkeypatch.setattr(cpu_time, "time", clocks)
    monkeypatch.setattr(cpu_time, "_CLOCK_STEP", step)
    monkeypatch.setattr(cpu_time, "_seconds_of_children", lambda: 0.0)
    with cpu_time.Stopwatch() as watch:
        pass
    assert watch.cpu_seconds == expected
