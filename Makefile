PYTHON ?= python3
LIBRARIES ?= ../shared/data/modelica
BIN = .venv/bin
INSTALL = $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test conformance benchmarks dist

demo: .venv/installed
	$(BIN)/harness run ieee68_wadc

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses auto

conformance: .venv/installed
	$(BIN)/python -m conformance --libraries "$(LIBRARIES)"

benchmarks: .venv/installed
	$(BIN)/python -m benchmarks

dist: .venv/installed-dev
	$(BIN)/python -m build

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable '.[dev]'
	touch $@
