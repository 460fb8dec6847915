"""The cache of compiled code never runs another kernel than the one in the source."""

import subprocess
import sys
from pathlib import Path

import pytest

import ncca_lattice
from ncca_lattice.support import plain_or_compiled

SOURCE = """
from ncca_lattice.support.jit import kernel
@kernel
def add(x):
    return x + {}
print(add(1), add(0.5), sum(add.stats.cache_hits.values()))
"""


@pytest.mark.slow
def test_an_index_that_points_to_other_code_is_not_believed(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def run():
        return subprocess.check_output([sys.executable, "own.py"], cwd=tmp_path, text=True).split()

    (tmp_path / "own.py").write_text(SOURCE.format(1))
    assert run() == ["2", "1.5", "0"]
    old = {path: path.read_bytes() for path in tmp_path.rglob("*.nbc")}
    (tmp_path / "own.py").write_text(SOURCE.format(10))
    assert run() == ["11", "10.5", "0"]
    assert len(old) == 2
    for path, code in old.items():  # as if only the new index had been written
        path.write_bytes(code)
    assert run() == ["11", "10.5", "0"]
    assert run() == ["11", "10.5", "2"]
    first, second = old  # as if two processes had each taken the other's file name
    codes = first.read_bytes(), second.read_bytes()
    first.write_bytes(codes[1]), second.write_bytes(codes[0])
    assert run() == ["11", "10.5", "0"]


def test_plain_jobs_go_on_until_they_have_cost_a_loading(monkeypatch):
    monkeypatch.setattr(plain_or_compiled, "_spent", 0.0)
    choices = [plain_or_compiled.use_compiled(x) for x in (0.15, 0.15, 0.15, 0.001, 1e-6)]
    assert choices == [False, False, True, True, False]


def test_kernels_are_in_the_files_named_compiled():
    files = [*Path(ncca_lattice.__file__).parent.rglob("*.py")]
    with_kernels = {path for path in files if "@kernel\n" in path.read_text(encoding="utf-8")}
    assert with_kernels
    assert all(path.stem.endswith("_compiled") for path in with_kernels)


def test_kernels_run_if_numba_renames_its_cache_classes():
    program = (
        "import numba.core.caching as c; del c.CompileResultCacheImpl\n"
        "from ncca_lattice.support.jit import kernel\n"
        "print(kernel(lambda x: x + 1)(1))"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).stdout.split() == [
        b"2"
    ]
