# make run [ARGS="FILE --port 8600"]    make test [ARGS="-k solver"]    make lint    make lint-js    make docs
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# scikit-sparse has no wheels, so it is added only where it can be compiled. CHOLMOD=no leaves it out.
HEADER := $(firstword $(wildcard $(foreach prefix,/usr /usr/local /opt/homebrew /opt/local $(CONDA_PREFIX),\
	$(prefix)/include/suitesparse/cholmod.h $(prefix)/include/cholmod.h)))
CHOLMOD ?= $(if $(HEADER),yes,no)
OPTIONAL = $(if $(filter yes,$(CHOLMOD)),$(VENV)/.cholmod)

.PHONY: run test lint lint-js docs

run: $(VENV)/.installed $(OPTIONAL)
	$(BIN)/grass-explorer $(ARGS)

# In file order the slow browser tests start early, and no process is left with them at the end.
# The processes fill the cores already, so BLAS gets no threads of its own.
test: export OPENBLAS_NUM_THREADS = 1
test: $(VENV)/.test $(OPTIONAL)
	$(BIN)/python -m pytest -n logical --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Builds the manual into build/site. `make docs ARGS=serve` shows it in a browser, with its search.
docs: $(VENV)/.docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/python -m mkdocs $(or $(ARGS),build) --strict

# Only this needs Node.
lint-js: node_modules/.installed
	npm run --silent lint

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else \
		"Python 3.11 or later is needed. Name one like this: make run PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.docs: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/python -m pip install --editable ".[$*]"
	@touch $@

$(VENV)/.cholmod: $(VENV)/.installed
	SUITESPARSE_INCLUDE_DIR=$(dir $(HEADER)) SUITESPARSE_LIBRARY_DIR=$(firstword $(subst /include/, ,$(HEADER)))/lib \
		$(BIN)/python -m pip install --editable ".[cholmod]" \
		|| echo "scikit-sparse did not build. Everything works without it."
	@touch $@
