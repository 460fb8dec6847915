"""Writing a file whole or not at all, and keeping other programs out meanwhile."""

from __future__ import annotations

import atexit
import os
import re
import secrets
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import InputError
from .paths import PathLike, cannot, is_a_stream, require_unprotected

if sys.platform != "win32":
    import fcntl

_DRAFT = re.compile(r"\.[0-9a-f]{12}\.part")
_OLD = 3600  # seconds

_drafts: set[Path] = set()


@contextmanager
def writing(path: PathLike, *, tidy: bool = True) -> Iterator[BinaryIO]:
    """A stream that replaces the file only if the block ends well, and keeps its permissions.
    If `tidy`, it first removes the drafts that killed programs left in the folder."""
    require_unprotected(path)
    with (_through if is_a_stream(path) else partial(_replacing, tidy=tidy))(path) as stream:
        yield stream


@contextmanager
def _through(path: PathLike) -> Iterator[BinaryIO]:
    """A named pipe or a device cannot be replaced. It gets the whole content at the end."""
    try:
        with tempfile.TemporaryFile() as draft:
            yield cast(BinaryIO, draft)
            draft.seek(0)
            with Path(path).open("wb") as stream:
                shutil.copyfileobj(draft, stream)
    except OSError as error:
        raise cannot("write", path, error) from None


@contextmanager
def _replacing(path: PathLike, *, tidy: bool) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    if tidy:
        remove_dead_drafts(target.parent)
    draft = target.parent / f".{secrets.token_hex(6)}.part"
    _drafts.add(draft)
    try:
        with _held(draft), draft.open("wb") as stream:
            with suppress(OSError):  # There is no such file yet, or this disk has no permissions.
                shutil.copymode(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            stream.close()
            draft.replace(target)
    except OSError as error:
        raise cannot("write", path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)


@contextmanager
def _held(draft: Path) -> Iterator[None]:
    """A new draft, with a lock that shows that its writer is alive. Windows has none: there an open
    file cannot be removed, and a closed draft is safe until it is old."""
    if sys.platform == "win32":
        yield
        return
    while True:
        with draft.open("xb") as handle:
            with suppress(OSError):  # Where there are no locks, no draft is ever removed.
                fcntl.flock(handle, fcntl.LOCK_EX)
            if draft.exists():  # Another program may have removed it just before the lock.
                yield
                return


def remove_dead_drafts(folder: Path) -> None:
    """Remove the drafts that nobody is writing."""
    with suppress(OSError, ValueError):
        for draft in [x for x in folder.iterdir() if _DRAFT.fullmatch(x.name) and x not in _drafts]:
            with suppress(OSError), ExitStack() as stack:
                if sys.platform != "win32":
                    fcntl.flock(
                        stack.enter_context(draft.open("r+b")), fcntl.LOCK_EX | fcntl.LOCK_NB
                    )
                elif time.time() - draft.stat().st_mtime < _OLD:
                    continue
                draft.unlink()


@atexit.register
def _remove_drafts() -> None:
    """A signal ends the program without leaving the blocks that it is in."""
    for draft in list(_drafts):
        with suppress(OSError):
            draft.unlink()


@contextmanager
def locked(lock: Path, seconds: float, busy: str) -> Iterator[None]:
    """Keep other processes and threads out. After waiting so long, refuse with `busy`."""
    import filelock

    try:
        held = filelock.FileLock(lock).acquire(timeout=seconds)
    except filelock.Timeout:
        raise InputError(busy) from None
    except (OSError, NotImplementedError) as error:
        raise InputError(f"Cannot lock {lock}: {error}.") from None
    with held:
        yield


def write(path: PathLike, content: str | bytes) -> None:
    """Write a file whole or not at all. Text is written as UTF-8."""
    with writing(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)
