PYTHON ?= python3
BIN := .venv/bin
# The requirements files pin every package, so there is nothing to resolve.
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --no-compile --no-deps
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
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -c "from jobs.kinds import warm_up; warm_up()"

$(BIN)/python:
	@$(PYTHON) .ci/supported.py
	$(PYTHON) -m venv .venv

.venv/runtime: requirements.txt pyproject.toml | $(BIN)/python
	$(INSTALL) --requirement requirements.txt
	$(INSTALL) --no-build-isolation --editable . --config-settings editable_mode=compat
	touch $@

.venv/development: requirements-dev.txt requirements-celery.txt .venv/runtime
	$(INSTALL) --requirement requirements-dev.txt
	touch $@
