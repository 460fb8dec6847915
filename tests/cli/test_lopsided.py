"""One size huge and the others tiny, under a cap on memory and on the processor's time."""

import resource
import subprocess

import pytest

from tests.processes import PROGRAM


def capped():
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
    options = {"capture_output": True, "text": True, "preexec_fn": capped}
    done = subprocess.run([*PROGRAM, *line.split()], cwd=tmp_path, **options)
    assert done.returncode == status, done.stderr
    assert ("the limit is" in done.stderr) == bool(status), done.stderr
