"""One size huge and the others tiny, under such caps on memory and time as the system has."""

import subprocess
import sys

import pytest

from tests.processes import IS_WINDOWS, PROGRAM


def capped():
    import resource

    if sys.platform == "linux":  # macOS refuses this cap.
        resource.setrlimit(resource.RLIMIT_DATA, (2 * 2**30, 2 * 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("enumerate --ell 1 --C 127", 2),
        ("sample --ell 1 --C 127", 0),
        ("enumerate --ell 1 --C 127 --start 1000000000000 --limit 1", 0),
        ("simulate traffic --width 120000000 --steps 1 --last -o z.txt", 0),
        ("simulate traffic --width 1 --steps 50000000 --json", 2),
        ("simulate traffic --width 1 --steps 90000000 -o z.png", 2),
        ("current traffic --width 1 --steps 60000000 --starts 1", 2),
        ("current traffic --width 1 --steps 1 --starts 60000000", 2),
    ],
)
def test_it_is_done_or_refused_by_a_limit(tmp_path, line, status):
    options = {"capture_output": True, "text": True, "preexec_fn": None if IS_WINDOWS else capped}
    done = subprocess.run([*PROGRAM, *line.split()], cwd=tmp_path, **options)
    assert done.returncode == status, done.stderr
    assert ("the limit is" in done.stderr) == bool(status), done.stderr
