"""Measured energy: one codecarbon tracker reads the processor's RAPL counters round a whole workflow."""

import json
import time
from collections.abc import Iterable
from itertools import compress
from pathlib import Path
from unittest import mock

import numpy as np
import pyarrow as pa
from codecarbon.core.cpu import IntelRAPL, is_rapl_available

from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.runs.energy import offline_tracker
from metarepro.runs.result_files import WHICH, read_runs, traced, with_energy, write_traced
from metarepro.runs.store import STORE, Store

METHOD = "codecarbon, the processor's RAPL counters, shared by CPU time"


class MachineMeter:
    """The counters cover the whole processor, so no job can read its own share. `folder` holds them."""

    def __init__(self, folder: str, kg_co2_per_kwh: float) -> None:
        if not is_rapl_available(folder):
            raise InputError(f"There are no readable energy counters in {folder}.")
        self._folder, self._kg_co2_per_kwh = folder, kg_co2_per_kwh
        self._started = float("inf")
        self._tracker = offline_tracker(
            kg_co2_per_kwh,
            tracking_mode="machine",
            force_cpu_power=None,
            force_mode_cpu_load=False,
            rapl_include_dram=False,
            rapl_prefer_psys=False,
        )

    def start(self) -> None:
        # The tracker has no argument for the folder.
        with (
            mock.patch("codecarbon.core.cpu.is_rapl_available", return_value=True),
            mock.patch("codecarbon.external.hardware.IntelRAPL", lambda **_: IntelRAPL(self._folder)),
        ):
            self._tracker.start()
        self._started = time.time()

    def share(self, results: Iterable[Path]) -> str:
        """Stop, and divide the energy among the runs made since the start. Returns what to tell the user."""
        self._tracker.stop()
        reading = getattr(self._tracker, "final_emissions_data", None)  # it swallows its own failures
        files, seconds = dict[Path, np.ndarray](), dict[tuple[str, int], float]()
        for path in (path for path in results if path.stat().st_mtime >= self._started):
            table, metadata = read_runs(path, [*WHICH, "cpu_seconds"])
            rows = traced(table, metadata).to_pylist()
            new = [json.loads(row["origin"]).get("started", self._started) >= self._started for row in rows]
            # A run that two studies share was computed once.
            seconds |= {(row["series"], row["run"]): row["cpu_seconds"] for row in compress(rows, new)}
            files |= {path: np.array(new)} if any(new) else {}
        if not seconds:
            return "No experiment ran, so none was measured. To measure finished ones, add --forceall."
        if reading is None or not reading.cpu_energy > 0:
            return "The energy counters did not move, so energy stays an estimate."
        for path, measured in files.items():
            self._bill(path, measured, reading.cpu_energy / sum(seconds.values()), reading.cpu_energy)
        return f"The processor used {1000 * reading.cpu_energy:.3g} Wh, which {len(files)} jobs now share."

    def _bill(self, path: Path, new: np.ndarray, kwh_per_second: float, total: float) -> None:
        table, metadata = read_runs(path)
        table, factor = traced(table, metadata), self._kg_co2_per_kwh
        energy = {"estimated": False, "method": METHOD, "kg_co2_per_kwh": factor, "workflow_kwh": total}
        kwh = np.where(new, table["cpu_seconds"].to_numpy() * kwh_per_second, table["energy_kwh"].to_numpy())
        texts = [
            json.dumps(json.loads(text) | {"energy": energy}) if is_new else text
            for text, is_new in zip(table["origin"].to_pylist(), new, strict=True)
        ]
        table = with_energy(table, kwh, factor, texts)
        Store(project_root() / STORE, metadata["store"]).add(table.filter(pa.array(new)))
        write_traced(path, table, **metadata)
