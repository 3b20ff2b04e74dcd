PYTHON ?= python3
VENV ?= .venv
PROFILE ?= release
RUNS ?= target/runs
BIN := $(abspath $(VENV))/bin
export VIRTUAL_ENV := $(abspath $(VENV))
export PYO3_PYTHON := $(BIN)/python

.PHONY: run build test test-python test-lowest test-rust lint dist bench checkpoints

run: build
	$(BIN)/middlelevels generate 2

$(VENV)/.base:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet "pip>=25.1" "maturin>=1.9.4,<2" numpy tqdm
	touch $@

$(VENV)/.dev: $(VENV)/.base pyproject.toml
	$(BIN)/pip install --quiet --no-compile --group dev
	touch $@

build: $(VENV)/.base
	PIP_QUIET=1 $(BIN)/maturin develop --release --locked --quiet

test: $(VENV)/.dev build
	cargo test --locked --quiet
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile

# The Python suite on the interpreter PYTHON, with a venv and a build of its own under RUNS.
SUITE = $(PYTHON) tests/run_suite.py --runs $(RUNS) --profile $(PROFILE)
test-python:
	$(SUITE) $(ARGS)

test-lowest:
	$(SUITE) --lowest $(ARGS)

# The Rust tests for TARGET. For AArch64 on another CPU, they use Debian's packages qemu-user,
# gcc-aarch64-linux-gnu and libc6-dev-arm64-cross.
ifneq ($(shell uname -m),aarch64)
test-rust: export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER ?= aarch64-linux-gnu-gcc
test-rust: export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER ?= qemu-aarch64 -L /usr/aarch64-linux-gnu
endif
test-rust:
	$(if $(TARGET),,$(error name a Rust target, as in TARGET=aarch64-unknown-linux-gnu))
	cargo test --locked --target $(TARGET) --target-dir $(RUNS)/rust $(ARGS)

lint: $(VENV)/.dev build
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	cargo fmt --check
	cargo clippy --locked --all-targets --all-features -- -D warnings
	cd fuzz && cp ../Cargo.lock . && cargo fmt --check
	cd fuzz && cargo clippy --no-default-features --target-dir ../target -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest middlelevels._native

# With --sdist, maturin builds the wheel from the sdist and not from the checkout.
dist: $(VENV)/.base
	rm -rf dist
	$(BIN)/maturin build --profile $(PROFILE) --locked --sdist --out dist --interpreter $(BIN)/python
	$(BIN)/python tests/try_install.py dist/*.whl

# From the installed wheel, as users have it. PEER and PLOT are optional paths.
BENCH := target/bench-venv/bin
bench: dist
	$(PYTHON) -m venv --clear target/bench-venv
	$(BENCH)/pip install --quiet dist/*.whl matplotlib networkx scikit-learn
	$(BENCH)/python benches/starts.py $(PEER:%=--peer %) $(PLOT:%=--plot %)
	$(BENCH)/python benches/speed.py $(PEER:%=--peer %)
	$(BENCH)/python benches/splits.py
	$(BENCH)/python benches/footprint.py
	$(BENCH)/python benches/scaling.py
	$(BENCH)/python benches/validation.py

# Makes the tables that come with the package again.
checkpoints:
	cargo run --release --locked --example checkpoints -- rust/src/index/shipped
