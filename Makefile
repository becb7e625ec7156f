PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
FOLDERS := solvers generator grader templates app

.PHONY: demo test lint types bench

demo: .venv/.has-run
	$(BIN)/sidesway demo demo

test: .venv/.has-test
	$(BIN)/pytest -q -n auto

lint: .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(MAKE) types

# mypy must see the checkout under the name that it installs as.
types: .venv/.has-lint
	folder=$$(mktemp -d) && ln -s "$(CURDIR)" "$$folder/sidesway" && cd "$$folder" && \
	$(BIN)/mypy --config-file sidesway/pyproject.toml --cache-dir "$(CURDIR)/.mypy_cache" $(FOLDERS:%=-p sidesway.%); \
	status=$$?; rm -r "$$folder"; exit $$status

bench: .venv/.has-bench
	$(BIN)/python benchmarks/speed.py

.venv/bin/python:
	$(PYTHON) -m venv .venv

.venv/.has-run: pyproject.toml | .venv/bin/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.has-%: pyproject.toml | .venv/bin/python
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
