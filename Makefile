PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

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
	for script in bench/*.py; do \
		if grep -q '^def main' $$script; then $(BIN)/python -m bench.$$(basename $$script .py) || exit 1; fi; \
	done

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[test,lint]'
	touch $@
