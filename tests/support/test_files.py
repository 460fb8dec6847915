import io
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from ncca_lattice import InputError
from ncca_lattice.support import files
from tests.processes import only_on_posix, start


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), files.writing(path) as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [(x.name, x.read_text("utf-8")) for x in tmp_path.iterdir()] == [("kept.txt", "old")]


@only_on_posix("lets only some users make links")
def test_writing_goes_through_a_link(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "target")
    files.write(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "target").read_text("utf-8") == "new"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_reads_alike_however_it_was_saved(tmp_path, encoding, end):
    (tmp_path / "a").write_bytes(f"règles{end}184{end}".encode(encoding))
    assert files.read_text(tmp_path / "a") == "règles\n184\n"


def test_a_workbook_is_named_as_such(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"PK\3\4rest")
    with pytest.raises(InputError, match="workbook"):
        files.read_text(tmp_path / "a.csv")


@only_on_posix("has no permission bits")
def test_writing_keeps_the_permissions(tmp_path):
    (path := tmp_path / "private").touch(0o600)
    files.write(path, "new")
    assert path.stat().st_mode & 0o777 == 0o600


@only_on_posix("cannot tell that a writer is dead, and keeps a draft until it is old")
def test_a_draft_is_removed_once_its_writer_is_dead(tmp_path):
    program = "from ncca_lattice.support import files\n"
    program += "with files.writing('a'): print(flush=True); input()"
    with start([sys.executable, "-c", program], cwd=tmp_path, stdin=subprocess.PIPE) as writer:
        writer.stdout.readline()
        files.write(tmp_path / "b", "")
        assert len(list(tmp_path.glob("*.part"))) == 1
        writer.kill()
    files.write(tmp_path / "b", "")
    assert [path.name for path in tmp_path.iterdir()] == ["b"]


def test_a_write_protected_file_stays(run):
    Path("a.json").write_text("mine")
    Path("a.json").chmod(0o444)
    assert "write-protected" in run("show traffic -o a.json").err
    with pytest.raises(InputError, match="write-protected"):
        files.write("a.json", "other")
    assert Path("a.json").read_text("utf-8") == "mine"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="There are no named pipes.")
def test_a_named_pipe_gets_the_content(run):
    os.mkfifo("a.npy")
    reader = os.open("a.npy", os.O_RDONLY | os.O_NONBLOCK)
    assert run("simulate traffic --init 1100 --steps 1 -o a.npy").lines
    assert np.load(io.BytesIO(os.read(reader, 4096))).tolist() == [[1, 1, 0, 0], [1, 0, 1, 0]]
    os.close(reader)
    assert Path("a.npy").is_fifo()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("symbols", ["·×", "█░", "●○", ".#", "“”"])
def test_a_grid_of_symbols_keeps_its_encoding(tmp_path, symbols, encoding):
    rng = random.Random(0)
    for width in range(2, 26, 3):
        text = "".join("".join(rng.choices(symbols, k=width)) + "\n" for _ in range(4))
        (tmp_path / "a").write_bytes(text.encode(encoding))
        assert files.read_text(tmp_path / "a") == text
