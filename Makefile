# Needs only python3 and make. The first target that is run sets up the virtual environment.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: tables tables-check test test-long lint bench clean

tables: $(VENV)/installed
	$(BIN)/opfamilies tables

tables-check: $(VENV)/installed
	$(BIN)/opfamilies tables --check

test: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto

# All formulas from the literature, and CASES random cases.
CASES ?= 10000
test-long: $(VENV)/installed-dev
	OPFAMILIES_LONG=$(CASES) $(BIN)/pytest -q -n auto tests

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/installed-dev
	$(BIN)/python benchmarks/zeilberger.py
	$(BIN)/python benchmarks/derivations.py
	$(BIN)/python benchmarks/sums.py
	$(BIN)/python benchmarks/proving.py
	$(BIN)/python benchmarks/numerics.py
	$(BIN)/python benchmarks/handbook.py

clean:
	rm -rf $(VENV) build dist *.egg-info

# Debian's python3 can lack ensurepip; a pip outside the environment can then fill it.
$(BIN)/pip:
	$(PYTHON) -m venv $(VENV) || { $(PYTHON) -m venv --without-pip $(VENV) && $(PYTHON) -m pip --python $(BIN)/python install pip; }

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ $(VENV)/installed
