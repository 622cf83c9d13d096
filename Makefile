PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet

.PHONY: demo test lint snapshot accuracy speed clean

demo: .venv/installed
	$(BIN)/ratecheck run examples --warehouse demo/ratecheck.duckdb --out demo/reports
	$(BIN)/ratecheck findings --warehouse demo/ratecheck.duckdb --ldc "Example Narrows"
	$(BIN)/ratecheck findings --warehouse demo/ratecheck.duckdb --ldc "Example Falls"

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadgroup

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/pyright --pythonpath $(BIN)/python

snapshot: .venv/installed-dev
	$(BIN)/python tests/snapshot.py

accuracy speed: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python benchmarks/$@.py $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' || { \
	  echo "ratecheck needs Python 3.11 to 3.14, and $(PYTHON) is $$($(PYTHON) --version 2>&1)."; \
	  echo "Great Expectations has no release for a later one. Name another: make PYTHON=python3.13 $(MAKECMDGOALS)"; \
	  exit 1; } >&2
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing ratecheck and its libraries into .venv. This happens once, and takes about two minutes."
	$(PIP) --constraint constraints.txt --editable .
	@echo "Compiling it, so that each command starts quickly."
	$(BIN)/python -m compileall -q -x '^\./\.' .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing ratecheck, its extras and its tools into .venv. This takes about three minutes."
	$(PIP) --no-compile --constraint constraints.txt --editable ".[dev,ocr,dask]"
	$(PIP) --upgrade --target .venv/duckdb-1 'duckdb>=1.1,<2'
	@echo "Compiling it, so that each command starts quickly."
	$(BIN)/python -m compileall -q -x '^\./\.' .
	$(BIN)/python -m compileall -qq -j 0 -x '/tests/' .venv/lib || true  # A library may hold files that are not Python 3.
	touch $@ .venv/installed

clean:
	rm -rf .venv demo build *.egg-info
