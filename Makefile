PYTHON ?= python3
BIN := .venv/bin
# Modules are compiled on first import, which is quicker than having pip compile them all, but only if that is kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint browser kernels

run: .venv/runtime
	$(BIN)/stoker serve

test:
	$(MAKE) --no-print-directory --jobs 3 lint browser kernels
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder -q $(PYTEST_FLAGS)

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

browser: .venv/development
	$(BIN)/python tests/browser/chromium.py

# Once, and not in every test process.
kernels: .venv/runtime
	$(BIN)/python -c "from jobs.kinds import warm_up; warm_up()"

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Stoker needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/runtime: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --no-compile --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable . --config-settings editable_mode=compat
	touch $@

.venv/development: requirements-dev.txt .venv/runtime
	$(BIN)/pip install --quiet --no-compile --requirement requirements-dev.txt
	touch $@
