"""A real scheduler and real worker processes, all on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from ncca_lattice import FlowLattice, InputError
from ncca_lattice.support.parallel import cluster
from ncca_lattice.support.parallel.resumable import JobFolder
from ncca_lattice.survey import survey
from tests import known
from tests.processes import PROGRAM, start, wait_until

pytestmark = pytest.mark.dask


@pytest.fixture
def launch(tmp_path):
    with ExitStack() as stack:

        def launch(*line, **options):
            log = stack.enter_context((tmp_path / "log").open("a"))
            process = stack.enter_context(
                start(line, cwd=tmp_path, stdout=log, stderr=subprocess.STDOUT, **options)
            )
            stack.callback(process.kill)
            return process

        yield launch


def dask(launch, *arguments, **more):
    options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    return launch(sys.executable, "-m", "dask", *arguments, *options, **more)


def scheduler(launch, folder, **options):
    contact = folder / "scheduler.json"
    dask(launch, "scheduler", "--port", "0", "--scheduler-file", contact, **options)
    wait_until(lambda: contact.exists() and contact.read_text("utf-8").endswith("}"))
    return json.loads(contact.read_text("utf-8"))["address"]


def test_nothing_is_lost_or_counted_twice_when_a_worker_and_the_client_are_killed(launch, tmp_path):
    address = scheduler(launch, tmp_path)
    workers = [dask(launch, "worker", address, "--no-nanny", "--nthreads", "1") for _ in range(2)]
    wait_until(lambda: (tmp_path / "log").read_text("utf-8").count("Registered to") == 2)

    # A part with high ranks waits for the file "open", so each kill comes in mid-run.
    program = f"""
import os, time
from ncca_lattice import FlowLattice
from ncca_lattice.survey import survey
def test(rule):
    while rule.flow("01") and not os.path.exists("open"):
        open(f"busy{{os.getpid()}}", "w").close()
        time.sleep(0.05)
    return rule.flow.rank % 2
survey(FlowLattice(2, 3), where="not reads(1) or surjective", test=test, folder="found",
       scheduler={address!r}, same_test=True)
"""
    client, parts = launch(sys.executable, "-c", program), tmp_path / "found" / "parts"
    wait_until(lambda: len(list(tmp_path.glob("busy*"))) == 2 and list(parts.glob("*.json")))
    client.kill()
    client.wait()
    finished = {path: path.stat().st_mtime_ns for path in parts.glob("*.json")}
    assert not (tmp_path / "found" / "matches.csv").exists()

    (tmp_path / "open").touch()
    wait_until(lambda: "Remove client" in (tmp_path / "log").read_text("utf-8"))
    survey(FlowLattice(2, 3), where="reversible", scheduler=address)  # Both workers are free again.
    for path in (tmp_path / "open", *tmp_path.glob("busy*")):
        path.unlink()
    client = launch(sys.executable, "-c", program)
    wait_until((tmp_path / f"busy{workers[0].pid}").exists)
    workers[0].kill()
    workers[0].wait()
    (tmp_path / "open").touch()
    assert client.wait(180) == 0, (tmp_path / "log").read_text("utf-8")

    here = survey(
        FlowLattice(2, 3), where="not reads(1) or surjective", test=lambda r: r.flow.rank % 2
    )
    assert (tmp_path / "found" / "matches.csv").read_bytes() == here.csv.read_bytes()
    assert finished == {path: path.stat().st_mtime_ns for path in finished}

    line = f"survey --ell 2 --C 3 --where reversible --json --scheduler {address}"
    totals = json.loads(subprocess.check_output([*PROGRAM, *line.split()], timeout=180))
    assert (int(totals["examined"]), int(totals["matches"])) == (
        known.COUNTS[2, 3],
        known.REVERSIBLE[2, 3],
    )


def test_a_search_and_a_count_run_on_a_cluster(launch, tmp_path, run):
    address = scheduler(launch, tmp_path)
    dask(launch, "worker", address, "--no-nanny", "--nthreads", "1")
    found = survey(FlowLattice(2, 5), where="reversible", scheduler=address)
    assert found.matches == known.REVERSIBLE_BY_SEARCH[2, 5]
    assert found.csv.read_text("utf-8") == survey(
        FlowLattice(2, 5), where="reversible"
    ).csv.read_text("utf-8")
    counted = run(f"count --ell 2 --C 4 -o counted --scheduler {address}")
    assert counted.lines == [str(known.COUNTS[2, 4])]


def test_an_absent_scheduler_gets_a_clear_message(monkeypatch):
    monkeypatch.setattr(cluster, "_WAIT_FOR_SCHEDULER", 1)
    with socket.socket() as taken, pytest.raises(InputError, match="Cannot reach a Dask scheduler"):
        taken.bind(("127.0.0.1", 0))
        survey(FlowLattice(2, 1), scheduler=f"127.0.0.1:{taken.getsockname()[1]}")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[cluster\]"):
        survey(FlowLattice(2, 1), scheduler="127.0.0.1:0")


def test_a_broken_cluster_says_what_is_wrong_and_the_survey_resumes(
    launch, tmp_path, monkeypatch, capsys
):
    (tmp_path / "bare").mkdir()
    (tmp_path / "bare" / "ncca_lattice.py").write_text("raise ImportError(name='ncca_lattice')")
    without_package = {"env": os.environ | {"PYTHONPATH": str(tmp_path / "bare")}}
    address = scheduler(launch, tmp_path, **without_package)

    def worker(**options):
        before = (tmp_path / "log").read_text("utf-8").count("Registered to")
        process = dask(launch, "worker", address, "--no-nanny", "--nthreads", "1", **options)
        wait_until(lambda: (tmp_path / "log").read_text("utf-8").count("Registered to") > before)
        return process

    def run(test, **options):
        return survey(FlowLattice(1, 7), test=test, scheduler=address, **options)

    unfit = worker(**without_package)
    with pytest.raises(InputError, match="lacks the module ncca_lattice"):
        run(None)
    unfit.terminate()
    unfit.wait()

    worker()
    with pytest.raises(FileNotFoundError, match=r"your function.*m\(0,0\) at C = 7"):
        run(lambda rule: os.stat(rule.latex))  # noqa: PTH116
    monkeypatch.setattr(cluster, "_WAIT_FOR_WORKERS", 1)
    resuming = {"folder": tmp_path / "found", "same_test": True}
    with pytest.raises(InputError, match=r"No worker came within 1 s.*resume"):
        run(lambda rule: rule.flow.rank < 28 or os._exit(1), **resuming)
    assert "Waiting up to 1 s" in capsys.readouterr().err
    last, save = worker(), JobFolder.save

    def save_and_kill(*arguments):
        """Other parts are then finished, but their answers die with the worker."""
        save(*arguments)
        last.kill()

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No worker came"):
        patch.setattr(JobFolder, "save", save_and_kill)
        survey(FlowLattice(2, 3), scheduler=address)

    worker()
    assert run(lambda rule: True, **resuming).matches == known.COUNTS_AT_LENGTH_1[6]
