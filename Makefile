PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
# The sizes of the two archives that `make bench` compares.
UNITS ?= 100000 1000000

.PHONY: demo test lint bench

demo: $(VENV)/product
	$(BIN)/fondsgraph demo $(ARGS)

test: $(VENV)/tools
	$(BIN)/pytest -n auto --dist loadfile $(ARGS)

lint: $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/tools
	for script in $(filter-out bench/scale.py,$(wildcard bench/*.py)); do \
		if grep -q '^def main' $$script; then $(BIN)/python -m bench.$$(basename $$script .py) || exit 1; fi; \
	done
	$(BIN)/python -m bench.scale $(UNITS)

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[test,lint]'
	touch $@
