#!/usr/bin/env bash
# The example studies as a user outside the checkout runs it: from a built wheel, in a folder whose path has spaces.
# The libraries are those of .venv.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
PATH="$checkout/.venv/bin:$PATH"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

pip wheel --quiet --no-deps "$checkout"
pip install --quiet --no-deps --target "my packages" metarepro-*.whl
export PYTHONPATH="$work/my packages"
python -c 'import metarepro; assert "my packages" in metarepro.__file__'

printf 'Function GWO Theirs\nF1 5.0 -1.0\n' >table.txt
metarepro judge table.txt --suite classic --dim 2 --population 5 --iterations 5 --runs 5 --out verdicts
grep -q 'Theirs.*impossible' verdicts/verdicts.csv

metarepro compare "$checkout/tests/data/inputs/mean_pm_std.csv" --against gbo/classic --out comparison
grep -q '^GBO,' comparison/ranks.csv
python "$checkout/tests/browser.py" comparison/index.html

metarepro init "my study"
cd "my study"
for name in de hrun; do metarepro new "optimizers/$name.py" --from $name; done
grep -q metarepro.ingredients optimizers/de.py
snakemake --cores all --quiet progress rules --config studies=example,manuscript
python "$checkout/tests/latex.py" figures
python "$checkout/tests/browser.py" figures/paper/index.html
