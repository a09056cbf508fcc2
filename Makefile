PYTHON ?= python3
LIBRARIES ?= $(wildcard ../shared/data/modelica)
PSSE_RUNS ?= $(wildcard ../shared/data/psse_runs)
BIN = .venv/bin
PIP = pip install --quiet --disable-pip-version-check
INSTALL = $(BIN)/$(PIP) --constraint constraints.txt

.PHONY: demo test test-oldest test-newest conformance benchmarks docs dist

demo: .venv/installed
	$(BIN)/harness run pmu_wadc

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses auto

# The two ends of what pyproject.toml allows, each in an environment of its own.
test-oldest:
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) .ci/lower_bounds.py > .venv-oldest/constraints.txt
	.venv-oldest/bin/$(PIP) --constraint .venv-oldest/constraints.txt --editable '.[dev]'
	.venv-oldest/bin/pytest --numprocesses auto

test-newest:
	$(PYTHON) -m venv --clear .venv-newest
	.venv-newest/bin/$(PIP) --editable '.[dev]'
	.venv-newest/bin/pytest --numprocesses auto

conformance: .venv/installed
	$(BIN)/python -m conformance \
		$(if $(LIBRARIES),--libraries "$(LIBRARIES)") \
		$(if $(FMUS),--fmus "$(FMUS)") \
		$(if $(PSSE_RUNS),--psse-runs "$(PSSE_RUNS)") \
		$(if $(CASES),--cases "$(CASES)") \
		$(if $(CAPTURES),--captures "$(CAPTURES)") \
		$(if $(START_UP_TO),--start-up-to "$(START_UP_TO)")

benchmarks: .venv/installed
	$(BIN)/python -m benchmarks

# The manual as a site, in site/. Any warning fails it. The variable turns off the theme's notice
# about MkDocs 2, which the `docs` extra excludes.
docs: .venv/installed-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

dist: .venv/installed-dev
	$(BIN)/python -m build

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable '.[dev]'
	touch $@

.venv/installed-docs: .venv/installed
	$(INSTALL) --editable '.[docs]'
	touch $@
