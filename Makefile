# make TARGET [QUICK=1] [RUNS=n] [JOBS=n] [OUT=dir]

PYTHON ?= python3
OUT ?= out
BIN := .venv/bin
PACKAGES := common problems algorithms analysis reports suite
RUN_OPTIONS = --out "$(OUT)" $(if $(filter-out 0,$(QUICK)),--quick) $(if $(RUNS),--runs $(RUNS)) $(if $(JOBS),--jobs $(JOBS))
PYTEST = $(BIN)/pytest -n $(or $(JOBS),auto) --dist loadfile --no-loadscope-reorder

unexport PYTHONDONTWRITEBYTECODE # every process would compile its imports anew

.PHONY: help install test test-quick coverage lint docs bench tables reproduce record-release

help:
	@echo "make tables            write every report from the shipped runs, into $(OUT)/"
	@echo "make reproduce-STUDY   run one study and report it: $(notdir $(patsubst %/claims.py,%,$(wildcard suite/studies/*/claims.py)))"
	@echo "make reproduce         run every study (hours; QUICK=1 takes a few minutes)"
	@echo "make install           install Memetica into .venv"
	@echo "make test              run the tests"
	@echo "make test-quick        run the quick ones: a minute or two, once the kernels are compiled"
	@echo "make coverage          run them with compilation off, and require 90% of the source"
	@echo "make lint              check style, types and import rules"
	@echo "make docs              write the reference of the Python API into $(OUT)/docs/"
	@echo "make record-release    record what this commit offers and stores, for the tests of later ones"
	@echo "make bench             measure speed beside peers; ONLY='estp solver' picks groups"
	@echo
	@echo "Options: QUICK=1 (a reduced design), RUNS=n, JOBS=n, OUT=dir"

install: .venv/installed

tables: .venv/installed
	$(BIN)/memetica tables --out "$(OUT)"

reproduce: reproduce-all

reproduce-%: .venv/installed
	$(BIN)/memetica reproduce $* $(RUN_OPTIONS)

test: .venv/installed-dev
	$(PYTEST)

test-quick: .venv/installed-dev
	$(PYTEST) -m "not slow"

# Coverage cannot see into compiled code, so the kernels run as Python.
coverage: .venv/installed-dev
	NUMBA_DISABLE_JIT=1 $(PYTEST) --cov

# mypy and import-linter find the five folders as `memetica.*` through a link to the checkout.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/lint && ln -sfn "$(CURDIR)" .venv/lint/memetica
	cd .venv/lint && ../bin/mypy --config-file ../../pyproject.toml $(PACKAGES:%=-p memetica.%)
	cd .venv/lint && ../bin/lint-imports ../../pyproject.toml --no-cache

docs: .venv/installed-dev
	$(BIN)/python docs/reference.py "$(OUT)/docs"

record-release: .venv/installed-dev
	$(BIN)/python -m tests.released.record

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks $(ONLY)

# uv takes a quarter of pip's time. pip steps in if uv fails, or if pip has settings that uv would not know of.
# The pinned versions have no wheels for some Pythons and processors. There, take the newest versions that do.
PINS := --constraint constraints.txt
WHEELS := --only-binary numpy,scipy,numba,llvmlite,pandas,statsmodels,matplotlib,contourpy,pillow
PIP_INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --prefer-binary $(WHEELS)
UV_INSTALL := ! $(BIN)/pip config list | grep -q '\.\(.*index-url\|no-index\|find-links\|.*cert\|proxy\)' && $(PIP_INSTALL) uv $(PINS) && \
	$(BIN)/uv pip install --quiet --python $(BIN)/python $(WHEELS)
install_with = { test -x $(BIN)/pip || $(PYTHON) -m venv .venv; } && \
	{ $(UV_INSTALL) $(1) $(PINS) || $(PIP_INSTALL) $(1) $(PINS) || \
	{ echo "The pinned versions did not install here. Trying without the pins."; $(PIP_INSTALL) $(1); }; }

.venv/installed: pyproject.toml constraints.txt
	@$(call install_with,--editable . --compile)
	touch $@

# Most of the tools' modules are never imported, so Python is left to compile those that are.
# mealpy pins a NumPy too old for Memetica, but runs on a new one.
.venv/installed-dev .venv/installed-bench: .venv/installed-%: pyproject.toml constraints.txt
	@$(call install_with,--editable ".[$*]" --no-compile)
	$(if $(filter dev,$*),@$(PIP_INSTALL) --no-compile --no-deps mealpy $(PINS))
	touch .venv/installed $@
