PYTHON ?= python3
BIN := .venv/bin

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
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	$(BIN)/python -m compileall -q -x '^\./\.' .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev,ocr,dask]"
	$(BIN)/python -m compileall -q -x '^\./\.' .
	touch $@ .venv/installed

clean:
	rm -rf .venv demo build *.egg-info
