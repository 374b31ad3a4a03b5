PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test lint reports experiments bench

run: $(READY)
	$(BIN)/python -m verifier check npp-prepartition --n 5

test: $(READY)
	$(BIN)/python -m pytest -q -n 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict verifier encodings benchmarks
	$(BIN)/lint-imports

reports: $(READY)
	$(BIN)/python -m verifier audit --out reports --jobs 2

experiments: $(READY)
	for name in matching clique prepartition conjecture; do \
		$(BIN)/python -m verifier reproduce $$name --out reports --jobs 2 || exit; done

bench: $(READY)
	$(BIN)/python benchmarks/run.py $(BENCH)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet --editable ".[cluster]" --group dev
	touch $@
