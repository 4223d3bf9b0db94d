# `make demo` builds a voice from real recordings and speaks with it. `make test` runs the tests.
# The Pythons that the builder runs on, newest first. `make PYTHON=/path/to/python` chooses one.
PYTHON_VERSIONS ?= 3.13 3.12 3.11
PYTHON ?= python3 $(PYTHON_VERSIONS:%=python%) \
	$(PYTHON_VERSIONS:%="$${PYENV_ROOT:-$$HOME/.pyenv}"/versions/%.*/bin/python) \
	$(PYTHON_VERSIONS:%="$$HOME"/.local/share/uv/python/cpython-%.*/bin/python3)
IS_SUPPORTED := import sys; sys.exit("%d.%d" % sys.version_info[:2] not in "$(PYTHON_VERSIONS)".split())
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := apps cli configs corpora pipeline reports runtime tasks
# An editable install compiles nothing, and `say` starts slowly wherever Python may not cache its bytecode.
COMPILE := $(BIN)/python -m compileall -q $(PACKAGES)
# The systems that mypy checks the source for.
PLATFORMS ?= linux darwin win32
SENTENCE := Hello. This voice was built from raw recordings a moment ago.

.PHONY: demo test lint install python

demo: $(VENV)/installed demo/fetched
	$(BIN)/voicewright build demo/corpus --lang en --out demo/out
	$(BIN)/voicewright say demo/out/voice.vw "$(SENTENCE)" -o demo/hello.wav
	@echo
	@echo "Voice:  demo/out/voice.vw"
	@echo "Speech: demo/hello.wav"
	@echo "Report: demo/out/report/index.html"

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 $(PYTEST_ARGS)

# mypy and import-linter must find the folders under the name that they install as.
lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p $(VENV)/src && ln -sfn "$(CURDIR)" $(VENV)/src/voicewright
	for platform in $(PLATFORMS); do \
		MYPYPATH=$(VENV)/src $(BIN)/mypy --platform $$platform --cache-dir .mypy_cache/$$platform \
			$(PACKAGES:%=-p voicewright.%) || exit 1; \
	done
	PYTHONPATH=$(VENV)/src $(BIN)/lint-imports

install: $(VENV)/installed

demo/fetched: | $(VENV)/installed
	$(BIN)/voicewright corpus get asterisk-en demo/corpus
	touch $@

# Print the first Python that will do. Debian's makes no virtual environment without a package of its own.
python:
	@$(FIND_PYTHON); echo "$$python"

FIND_PYTHON = \
	for python in $(PYTHON) ""; do "$$python" -c 'import ensurepip; $(IS_SUPPORTED)' 2>/dev/null && break; done; \
	test -n "$$python" || { \
		echo "Install Python $(firstword $(PYTHON_VERSIONS)) with its venv module: building needs one of $(PYTHON_VERSIONS), and none was found." >&2; \
		exit 1; }
CHECK_VENV = @$(BIN)/python -c '$(IS_SUPPORTED)' || { \
	echo "Remove $(VENV) and run make again: its Python is not one of $(PYTHON_VERSIONS)." >&2; exit 1; }

$(BIN)/pip:
	@$(FIND_PYTHON); echo "$$python -m venv $(VENV)"; "$$python" -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/pip
	$(CHECK_VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(COMPILE)
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/pip
	$(CHECK_VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(COMPILE)
	touch $@ $(VENV)/installed
