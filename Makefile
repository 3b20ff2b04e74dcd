PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export VIRTUAL_ENV := $(abspath $(VENV))
export PYO3_PYTHON := $(BIN)/python

.PHONY: run build test lint

run: build
	$(BIN)/middlelevels generate 2

$(VENV)/.base:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet "pip>=25.1" "maturin>=1.9.4,<2"
	touch $@

$(VENV)/.dev: $(VENV)/.base pyproject.toml
	$(BIN)/pip install --quiet --group dev
	touch $@

build: $(VENV)/.base
	$(BIN)/maturin develop --release --locked --quiet

test: $(VENV)/.dev build
	cargo test --locked
	$(BIN)/pytest -q

lint: $(VENV)/.dev build
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	cargo fmt --check
	cargo clippy --locked --all-targets --all-features -- -D warnings
	$(BIN)/mypy
