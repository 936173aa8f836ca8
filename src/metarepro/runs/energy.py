"""Estimated energy and CO2, from codecarbon's offline tracker.

The tracker follows this process alone, at a stated power for each busy core, so jobs that run side by side
are not billed for each other. It misses a child process that starts or ends meanwhile, so it gives the energy
of a CPU second, and a run is billed for its own seconds and its children's. Nothing is measured: the
estimate ranks runs exactly as their CPU time does.

A job of under half a CPU second is too short for the tracker, and is billed as watts times CPU time, as are
the runs of a job that was killed. On Windows a child process counts only if it outlives the run. A user's own
codecarbon settings are overruled, so they cannot make the tracker upload or look anything up.
"""

import logging
import tempfile
import time
from collections.abc import Sequence
from typing import Any, Self
from unittest import mock

from codecarbon import OfflineEmissionsTracker
from codecarbon.core.util import count_cpus

from metarepro.runs.cpu_time import children
from metarepro.runs.run import Row

_JOULES_PER_KWH = 3.6e6
_SHORTEST_TRACKED = 0.5  # CPU seconds; over less, the tracker's readings are off by several per cent or more

# Even the offline tracker takes uploads and live look-ups from a user's configuration files and environment,
# unless an argument overrules them. So everything that can reach a network or change the estimate is given.
_OVERRULED: dict[str, Any] = {
    "output_methods": [],
    "output_handlers": [],
    "emissions_endpoint": None,
    "electricitymaps_api_token": "",  # None would fall back to an older key
    "use_national_grid_eso_api": False,
    "live_output_file": None,
    "metadata": None,
    "cloud_provider": None,
    "cloud_region": None,
    "region": None,
    "country_iso_code": "GBR",  # required, but unused: the intensity is forced
    "tracking_mode": "process",
    "force_mode_constant": False,
    "force_mode_cpu_load": True,
    "force_ram_power": 0,
    "pue": 1,
    "measure_power_secs": 15,
    "allow_multiple_runs": True,
    "log_level": "error",
}


def offline_tracker(kg_co2_per_kwh: float, **settings: Any) -> OfflineEmissionsTracker:
    logging.getLogger("codecarbon").setLevel(logging.ERROR)  # it logs before it reads log_level
    return OfflineEmissionsTracker(
        force_carbon_intensity_g_co2e_kwh=1000 * kg_co2_per_kwh,
        output_dir=tempfile.gettempdir(),  # must exist; nothing is written
        **_OVERRULED | settings,
    )


class EnergyMeter:
    """Tracks a `with` block; afterwards `share` divides its energy among the runs."""

    def __init__(self, watts_per_core: float, kg_co2_per_kwh: float) -> None:
        self.watts_per_core, self.kg_co2_per_kwh = watts_per_core, kg_co2_per_kwh
        self._tracked_rate: float | None = None  # kWh for a CPU second
        # It takes the forced power for the whole machine's.
        self._tracker = offline_tracker(kg_co2_per_kwh, force_cpu_power=watts_per_core * count_cpus())

    def __enter__(self) -> Self:
        # Looking up the processor's rated power takes over a second, and the forced power replaces it.
        with mock.patch("codecarbon.core.cpu.detect_cpu_model", return_value=None):
            self._tracker.start()
        # Compiled runs hold the GIL, so the tracker's sampling threads would read the clock and the CPU time
        # seconds apart, and overstate energy severalfold. One reading at the end covers the span exactly.
        for sampler in (self._tracker._scheduler, self._tracker._scheduler_monitor_power):
            if sampler:
                sampler.stop()
        self._started, self._had_children = time.process_time(), bool(children())
        return self

    def __exit__(self, *error: object) -> None:
        seconds, has_children = time.process_time() - self._started, self._had_children and bool(children())
        self._tracker.stop()
        reading = getattr(self._tracker, "final_emissions_data", None)  # it swallows its own failures
        # A child that was there from start to end is in the reading, but not in those seconds.
        if (
            seconds >= _SHORTEST_TRACKED
            and not has_children
            and reading is not None
            and reading.cpu_energy > 0
        ):
            self._tracked_rate = reading.cpu_energy / seconds

    def share(self, rows: Sequence[Row]) -> None:
        """Give each run `energy_kwh` and `co2_kg`, in proportion to its CPU time."""
        kwh_per_second = self._tracked_rate or self.watts_per_core / _JOULES_PER_KWH
        for row in rows:
            row["energy_kwh"] = kwh_per_second * row["cpu_seconds"]
            row["co2_kg"] = row["energy_kwh"] * self.kg_co2_per_kwh

    @property
    def assumptions(self) -> dict[str, Any]:
        """What to store with the results."""
        return {
            "estimated": True,
            "method": "codecarbon, process mode" if self._tracked_rate else "watts per core times CPU time",
            "watts_per_core": self.watts_per_core,
            "kg_co2_per_kwh": self.kg_co2_per_kwh,
        }
