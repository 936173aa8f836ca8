"""All that the benchmark notebook imports to run a job. It is kept light, as every job pays for it."""

from metarepro.runs.energy import EnergyMeter
from metarepro.runs.job import Benchmark

__all__ = ["Benchmark", "EnergyMeter"]
