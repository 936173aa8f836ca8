# Each target builds the pinned environment first, if it is missing or out of date.
PYTHON ?= python3
BIN := .venv/bin
# An environment records its own path, so a folder that has moved needs a new one.
READY := .venv/.ready-$(firstword $(shell pwd -P | cksum))

.PHONY: install reproduce figures quick test test-workflow lint lab benchmark

.DEFAULT_GOAL := reproduce

install: $(READY)

reproduce: $(READY)
	$(BIN)/snakemake --cores all

figures: $(READY)
	$(BIN)/snakemake --cores all --config results=archived

quick: $(READY)
	$(BIN)/snakemake --cores all --config scale=quick $(CONFIG)

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder -m "not slow"

test-workflow: $(READY)
	$(BIN)/pytest -n 3 --dist worksteal -m slow

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: $(READY)
	$(BIN)/metarepro lab $(LAB_OPTIONS)

benchmark: $(READY)
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/template_speed.py
	$(BIN)/python benchmarks/champion_speed.py

$(READY): requirements.txt tests/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "metarepro needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --disable-pip-version-check --progress-bar off $(PIP_OPTIONS) --no-deps -r requirements.txt -r tests/requirements.txt -e .
	touch $@
