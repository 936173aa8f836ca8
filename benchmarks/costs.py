"""Write data/costs.csv, from which the workflow forecasts and orders its jobs, out of paper-scale results.

python benchmarks/costs.py run gbo rsa aro adaptive_run audit competition
"""

import sys

import metarepro as mr
from metarepro.core.files import project_root, write_text
from metarepro.publish.tables.table import csv_text
from metarepro.study.study import load_study
from metarepro.workflow.costs import COSTS_FILE, measured_rates, nominal_calls

root = project_root()
rates = measured_rates(root)
for name in sys.argv[1:]:
    experiments = load_study(root, name).experiments
    seconds = mr.load_results(name).groupby(["experiment", "algorithm"]).cpu_seconds.mean()
    for (experiment, label), each in seconds.items():
        rates[f"{name}/{experiment}/{label}"] = float(
            f"{1e6 * each / nominal_calls(experiments[experiment]):.2g}"
        )
write_text(root / COSTS_FILE, csv_text(["job", "microseconds"], sorted(rates.items())))
