PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# Pass MOVIELENS=path/to/u.data to include the rows on real data.
DATA := $(if $(MOVIELENS),--movielens $(MOVIELENS))

# Python compiles a module when it is first imported, and must be free to keep the result.
unexport PYTHONDONTWRITEBYTECODE
# A third process has the cores while the other two wait for a server or a browser.
PYTEST := $(BIN)/pytest -n 3

.PHONY: run check test pytest test-full test-oldest lint lint-js system-browsers browser bench bench-app pictures

run: $(READY)
	$(BIN)/sbag app

check: lint
	$(PYTEST) --ignore tests/browser

test: lint pytest

pytest: $(READY) browser
	$(PYTEST)

test-full: lint browser
	SBAG_FULL=1 $(PYTEST)

# Each dependency at the lowest version that pyproject.toml allows.
test-oldest: OLD := .venv/oldest
test-oldest: browser
	$(PYTHON) -m venv --clear $(OLD)
	sed -n 's/^    "\([a-z0-9-]*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > $(OLD)/pins.txt
	$(OLD)/bin/pip install --quiet -c $(OLD)/pins.txt -e ".[images]" \
		hypothesis import-linter playwright pytest pytest-xdist
	$(OLD)/bin/pytest -n 2

lint: lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

lint-js: export DENO_NO_UPDATE_CHECK = 1
lint-js: $(READY)
	$(BIN)/deno fmt --check
	$(BIN)/deno lint
	$(BIN)/deno check --quiet

system-browsers:
	$(PYTHON) -m tests.browser.obtain

browser: $(READY) system-browsers
	$(BIN)/python -c "import benchmarks.server as s; exit(not s.system_chromium())" \
		|| $(BIN)/playwright install chromium

bench: export OPENBLAS_NUM_THREADS = 1
bench: $(READY)
	$(BIN)/pip install --quiet -c constraints.txt -e ".[bench]"
	$(BIN)/python -m benchmarks.loading
	$(BIN)/python -m benchmarks.homework
	$(BIN)/python -m benchmarks.games
	$(BIN)/python -m benchmarks.what_if
	$(BIN)/python -m benchmarks.solvers $(DATA)

bench-app: browser
	$(BIN)/python -m benchmarks.repaint $(DATA)
	$(BIN)/python -m benchmarks.drag
	$(BIN)/python -m benchmarks.classroom
	$(BIN)/python -m benchmarks.room

pictures: browser
	$(BIN)/python -m docs.pictures

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile -c constraints.txt -e ".[dev]"
	touch $@
