#!/usr/bin/env bash
# The product as a user outside the checkout has it, in folders whose paths have spaces: its commands from a built
# wheel, and the example study from the last commit by a git URL.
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

cd "$work"
export PYTHONPATH="$work/from git"
url=$(python -c 'import pathlib, sys; print(pathlib.Path(sys.argv[1]).as_uri())' "$checkout")
if [ -e "$checkout/.git" ]; then
    pip install --quiet --no-deps --no-compile --target "from git" "git+$url"
else
    echo "This is no git repository, so the wheel stands in." && mv "my packages" "from git"
fi
python -c 'import metarepro; assert "from git" in metarepro.__file__'
metarepro init "other study"
cd "other study"
snakemake --cores all --quiet progress rules --config studies=example
python "$checkout/tests/latex.py" figures
python "$checkout/tests/browser.py" figures/paper/index.html
