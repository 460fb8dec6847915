name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm # Debian, whose Chromium, Coq and LaTeX .ci/run installs
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: bash .ci/run

  # These two run the README's commands, word for word.
  macos:
    runs-on: macos-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python3 -m venv .venv && .venv/bin/pip install -q . && .venv/bin/python -m ncca_lattice hasse --ell 2 --C 2
      - run: python3 -m venv .venv && .venv/bin/pip install -q ".[test]" && .venv/bin/pytest -n 2
        env:
          CI: "" # The tests that need Coq, a browser or LaTeX then skip if it is missing.

  windows:
    runs-on: windows-latest
    timeout-minutes: 45
    env:
      PY_PYTHON: "3.13" # the version that `py` starts
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: py -m venv .venv; .venv\Scripts\pip install -q .; .venv\Scripts\python -m ncca_lattice hasse --ell 2 --C 2
      - run: py -m venv .venv; .venv\Scripts\pip install -q ".[test]"; .venv\Scripts\pytest -n 2
        env:
          CI: ""
