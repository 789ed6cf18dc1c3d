# Every target works in a fresh checkout: the first one makes .venv, with Sage from wheels.
# To use a Python that already has the package instead, name it: make test PYTHON=/path/to/python

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
BOOTSTRAP ?= python3

ifeq ($(origin PYTHON), command line)
PACKAGE :=
TOOLS :=
else
PYTHON := $(CURDIR)/.venv/bin/python
PACKAGE := .venv/package.stamp
TOOLS := .venv/tools.stamp
endif

# Meson, Cython and the notebook kernel are found through the PATH.
export PATH := $(dir $(shell command -v $(PYTHON) || echo $(PYTHON))):$(PATH)

SOURCES := $(shell find cython_src sage_spherecog -type f -not -path '*/__pycache__/*')
INSTALL := $(PYTHON) -m pip install --no-build-isolation --config-settings=build-dir=build/venv

.PHONY: help demo test lint types unit doctest doc experiments bench soak clean

help: ## list the targets
	@awk -F':.*## ' '/^[a-z]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

demo: $(PACKAGE) ## decide five complexes, with reasons and times
	@$(PYTHON) -m tools.demo

test: lint types unit doctest doc ## all of the next five

lint: $(TOOLS) ## ruff, cython-lint, and import-linter on the layers
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	cython-lint $(filter %.pyx %.pxd,$(SOURCES))
	lint-imports --no-cache

types: $(TOOLS) ## mypy, on the package
	$(PYTHON) -m mypy

unit: $(TOOLS) ## pytest, on TESTS if given; set SPHERECOG_DATA to include the published triangulations
	$(PYTHON) -m pytest -q -n $(JOBS) --dist worksteal $(TESTS)

doctest: $(TOOLS) ## the examples in the docstrings
	$(PYTHON) -m tools.doctests --jobs $(JOBS)

doc: $(TOOLS) ## the manual, in doc/_build/html; this executes the tour
	$(PYTHON) -m sphinx -q -W --keep-going -b html doc doc/_build/html

experiments: $(TOOLS) ## repeat the paper's experiments, and store the outputs for the manual
	$(PYTHON) doc/stored_outputs.py

bench: $(TOOLS) ## time the package beside polymake, Regina and Sage
	$(PYTHON) -m benchmarks

soak: $(TOOLS) ## 100,000 generated complexes through kernels built with ASan and UBSan
	JOBS=$(JOBS) $(PYTHON) -m tools.soak

clean: ## remove what was built, but keep Sage in .venv
	rm -rf build dist doc/_build .venv/package.stamp

.venv/sage.stamp: pyproject.toml
	test -x $(PYTHON) || $(BOOTSTRAP) -m venv .venv
	$(PYTHON) -m pip install 'meson-python>=0.18' 'cython>=3.1' ninja
	$(INSTALL) '.[passagemath]'
	touch $@

.venv/package.stamp: $(SOURCES) meson.build meson.options | .venv/sage.stamp
	$(INSTALL) --quiet --no-deps .
	touch $@

.venv/tools.stamp: pyproject.toml | .venv/package.stamp
	$(INSTALL) '.[regina,mesh,dask,dev]'
	touch $@
