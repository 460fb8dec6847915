"""What only a real process shows: pipes, signals, terminals and imports."""

import functools
import os
import pickle
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import ncca_lattice
from tests import known
from tests.processes import PROGRAM, SIGNALS, only_on_posix, sends_a_signal, start, wait_until

needs_a_terminal = only_on_posix("has no pseudo-terminals")


def finish(line, folder, **env):
    return subprocess.run(
        [*PROGRAM, *line.split()], cwd=folder, env=os.environ | env, capture_output=True, text=True
    )


def test_the_first_command_needs_no_system_graphviz_and_prints_no_warning(tmp_path):
    done = finish("hasse --ell 2 --C 2", tmp_path, PATH="")
    assert (done.returncode, done.stderr) == (0, "")
    assert [path.name for path in tmp_path.iterdir()] == ["hasse-ell2-C2.svg"]


@pytest.mark.slow
@pytest.mark.parametrize("line", ["count --ell 2 --C 2", "hasse --ell 2 --C 2", "simulate traffic"])
def test_small_work_loads_no_heavy_library(tmp_path, line):
    imports = finish(line, tmp_path, PYTHONPROFILEIMPORTTIME="1").stderr.split()
    assert "numpy" in imports
    assert not {"numba", "matplotlib", "sympy", "z3", "hypothesis"} & {*imports}


@pytest.mark.slow
def test_a_closed_pipe_ends_quietly():
    with start([*PROGRAM, "enumerate", "--ell", "2", "--C", "4"]) as process:
        assert process.stdout.readline() == "m(00,0)\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="There is no /dev/full")
@pytest.mark.parametrize("word", ["catalogue", "--limits"])
def test_a_full_disk_is_an_error(word):
    with (
        Path("/dev/full").open("w") as full,
        start([*PROGRAM, word], stdout=full) as process,
    ):
        assert process.stderr.read().startswith("error: Output: No space")
        assert process.wait() == 2


@pytest.mark.slow
@sends_a_signal
@pytest.mark.parametrize("stop", SIGNALS)
def test_a_signal_ends_quietly_and_keeps_the_old_file(tmp_path, stop):
    (tmp_path / "a.txt").write_text("old")
    with start(
        [*PROGRAM, "enumerate", "--ell", "2", "--C", "4", "-o", "a.txt"], cwd=tmp_path
    ) as process:
        wait_until(lambda: any(path.stat().st_size > 3 for path in tmp_path.iterdir()))
        process.send_signal(stop)
        assert "Traceback" not in process.stderr.read()
        assert process.wait() == 128 + stop
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["old"]


def test_a_terminal_that_is_not_utf_8(tmp_path):
    done = finish("verify shift --ell 1", tmp_path, PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert "l = 1, all C" in done.stdout
    assert "\\u" not in done.stdout
    assert not list(tmp_path.iterdir())


def on_a_terminal(line, stream):
    """The process, and the other end of the terminal that one of its streams is."""
    import pty

    screen, terminal = pty.openpty()
    env = {"TERM": "xterm-256color", "PYTHONIOENCODING": "utf-8", "COLUMNS": "80"}
    process = start([*PROGRAM, *line.split()], env=env, **{stream: terminal})
    os.close(terminal)
    return process, os.fdopen(screen, "rb", buffering=0)


def read_until(screen, wanted):
    seen = b""
    with suppress(OSError):
        while wanted not in seen and (more := screen.read(4096)):
            seen += more
    return seen.decode(errors="replace")


@needs_a_terminal
def test_a_terminal_gets_a_preview_with_two_rows_to_a_line():
    process, screen = on_a_terminal("simulate traffic --init 110100 --steps 3", "stdout")
    with process, screen:
        assert [line.count("▀") for line in read_until(screen, b"\0").splitlines()] == [6, 6]


@pytest.mark.slow
@needs_a_terminal
def test_a_long_count_shows_progress_and_heeds_ctrl_c():
    process, screen = on_a_terminal("count --ell 2 --C 7", "stderr")
    with process, screen:
        assert "Counting" in read_until(screen, b"%")
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in read_until(screen, b"\0")
        assert (process.stdout.read(), process.wait()) == ("", 130)


@pytest.mark.slow
def test_compiled_code_runs_where_no_cache_can_be_written(tmp_path):
    """A file stands where each cache folder would be, which stops even root."""
    package = tmp_path / "ncca_lattice"
    shutil.copytree(ncca_lattice.__path__[0], package, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in [path.parent for path in package.rglob("__init__.py")]:
        (folder / "__pycache__").touch()
    program = (
        "import ncca_lattice as n; print(n.__file__, sum(map(len, n.FlowLattice(5, 1).tables())))"
    )
    env = {"HOME": os.devnull, "XDG_CACHE_HOME": os.devnull}
    env |= {name: os.environ[name] for name in ("SYSTEMROOT",) if name in os.environ}
    out = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, env=env, text=True)
    assert out.startswith(str(package))
    assert out.endswith(f" {known.COUNTS[5, 1]}\n")


@pytest.mark.slow
@only_on_posix("cannot limit the size of a process's files")
def test_a_damaged_or_full_cache_only_means_compiling_again(tmp_path):
    import resource

    def listed(**options):
        line = [*PROGRAM, "sample", "--ell", "8", "--C", "1", "-n", "3", "--seed", "0"]
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output(line, env=env, **options)

    full_disk = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (2000, 2000))
    expected = listed(preexec_fn=full_disk)
    assert listed() == expected
    assert len(expected.splitlines()) == 3
    for pattern, damage in (
        ("*.nbc", lambda data: data[:1000] + bytes(3000) + data[4000:]),
        ("*.nbi", lambda data: b""),
    ):
        damaged = {path: damage(path.read_bytes()) for path in tmp_path.rglob(pattern)}
        for path, data in damaged.items():
            path.write_bytes(data)
        assert damaged
        assert listed() == expected
        assert all(path.read_bytes() != data for path, data in damaged.items())


def test_explorers_that_share_their_favourites_lose_no_save(tmp_path):
    program = """
import pathlib, sys
from ncca_lattice import Rule
from ncca_lattice.explorer.favourites import Favourites
from ncca_lattice.explorer.state import State
for seed in range(int(sys.argv[1]), 100, 2):
    Favourites(pathlib.Path("a.json")).add(State(Rule.parse("traffic"), (1, 1), seed=seed), "")
"""
    both = [subprocess.Popen([sys.executable, "-c", program, x], cwd=tmp_path) for x in "01"]
    assert [process.wait() for process in both] == [0, 0]
    assert (tmp_path / "a.json").read_text("utf-8").count('"seed"') == 100


@sends_a_signal
def test_ctrl_c_while_the_libraries_load_is_quiet():
    env = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    with start([*PROGRAM, "explore", "--no-browser", "--port", "0"], env=env) as process:
        next(line for line in process.stderr if "numpy" in line)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
        assert process.wait() == 130


def test_a_helper_whose_parent_died_before_it_started_does_not_work_on():
    task = pickle.dumps(({}, None, time.sleep, 600))
    line = [sys.executable, "-m", "ncca_lattice.support.parallel.processes", "1"]
    assert subprocess.run(line, input=task, timeout=300).returncode == 0
