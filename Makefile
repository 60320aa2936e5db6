ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
# The tests write their files in UTF-8.
export PYTHONUTF8 := 1
else
PYTHON ?= python3
BIN := .venv/bin
endif

.PHONY: demo test test-plain lint wheel-check

demo: .venv/installed
	$(BIN)/grundy solve examples/petersen.col
	$(BIN)/grundy solve examples/geometric_60.col

test: .venv/installed-dev
	$(BIN)/python -m compileall -q src  # once, and not in each process that the tests start
	$(BIN)/pytest -q -n 2 --dist worksteal

# A sample of the tests with Numba's own compiler, which any untested version of Numba gets.
test-plain: .venv/installed-dev
	GRUNDY_PLAIN_NUMBA=1 $(BIN)/pytest -q -n 2 --dist loadfile tests/core tests/kernels \
		tests/methods/test_brkga.py tests/methods/test_cases.py

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

wheel-check: .venv/installed-dev
	bash .ci/check-wheel

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@ .venv/installed
