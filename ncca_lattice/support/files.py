"""Reading text however it was saved, and writing a file whole or not at all."""

from __future__ import annotations

import atexit
import codecs
import hashlib
import importlib
import io
import json
import os
import re
import secrets
import shutil
import sys
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any, BinaryIO

from .errors import InputError
from .integers import as_int
from .limits import exceeded, limit

if sys.platform != "win32":
    import fcntl

PathLike = str | os.PathLike[str]

_MARKS = (  # The mark of UTF-32 starts with that of UTF-16, so it comes first.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_DRAFT = re.compile(r"\.[0-9a-f]{12}\.part")
_RULES_IN_JSON = 10  # A JSON file may be as long as so many rules of the greatest length.

_drafts: set[Path] = set()


def _cannot(action: str, path: PathLike, error: OSError | ValueError) -> InputError:
    return InputError(f"Cannot {action} {path}: {getattr(error, 'strerror', None) or error}.")


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, unpacked if it is compressed by gzip, bzip2 or xz."""
    try:
        with Path(path).open("rb") as stream:
            _require_size(os.fstat(stream.fileno()).st_size, path)
            return _unpacked(_all_of(stream, path), path)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise _cannot("read", path, error) from None


def read_input() -> bytes:
    """Like `read_bytes`, for standard input."""
    return _unpacked(_all_of(sys.stdin.buffer, "Standard input"), "Standard input")


def _all_of(stream: IO[bytes], name: PathLike) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(2**24):
        content.write(piece)
        _require_size(content.tell(), name)
    return content.getvalue()


def _require_size(size: int, name: PathLike) -> None:
    if size > limit("file") * 2**20:
        raise exceeded("file", f"{name} has at least {-(-size // 2**20):,} MiB", "Split it.")


def _unpacked(data: bytes, name: PathLike) -> bytes:
    for mark, module in _COMPRESSIONS.items():
        if re.match(mark, data):
            try:
                with importlib.import_module(module).open(io.BytesIO(data)) as stream:
                    data = _all_of(stream, name)
            except InputError:
                raise
            except Exception as error:  # Each of these modules has errors of its own.
                raise InputError(f"Cannot unpack {name}: {error}.") from None
    return data


def unicode_text(data: bytes) -> str | None:
    """The text in UTF-8, UTF-16 or UTF-32, or None if it is in none of these."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def as_text(data: bytes, name: PathLike) -> str:
    """The text in Unicode or a code page, with plain line ends."""
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a workbook or an archive. Save it as CSV or plain text.")
    text = unicode_text(data)
    if text is None:
        if b"\0" in data:
            raise InputError(f"{name} is not a text file. Save it as UTF-8.")
        text = data.decode("cp1252", errors="replace")  # Code pages agree on what a rule needs.
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def read_text(path: PathLike) -> str:
    return as_text(read_bytes(path), path)


def digest(content: str | bytes) -> str:
    """The SHA-256 by which stored files tell that they belong together."""
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def stamp(kind: str, version: int) -> dict[str, Any]:
    """The keys that open every JSON file the package writes."""
    return {"format": f"ncca_lattice.{kind}", "version": version}


def read_stamped(path: PathLike, kind: str, version: int) -> dict[str, Any]:
    """A JSON file that carries the stamp of `kind`, in a version up to `version`."""
    return check_stamp(parse_json(read_text(path), path), path, kind, version)


def parse_json(text: str, name: PathLike) -> Any:
    if len(text) > _RULES_IN_JSON * limit("text"):
        finding = (
            f"{name} has {len(text):,} characters, over {_RULES_IN_JSON} times those of a rule"
        )
        raise exceeded("text", finding)
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}.") from None


def check_stamp(data: Any, path: PathLike, kind: str, version: int) -> dict[str, Any]:
    """The data, if it carries the stamp of `kind`, in a version up to `version`."""
    expected = stamp(kind, version)["format"]
    if not isinstance(data, dict) or data.get("format") != expected:
        raise InputError(f'{path} is not a {kind} file: it lacks "format": "{expected}".')
    found = data.get("version")
    if found not in range(1, version + 1):
        newer = isinstance(found, int) and found > version
        raise InputError(
            f"{path} has format version {found!r}, and this release reads versions up to "
            f"{version}. {'Upgrade ncca_lattice.' if newer else 'A version is a whole number.'}"
        )
    return data


def output_format(path: PathLike, formats: Collection[str]) -> str:
    """The format that the extension names, once it is clear that the file can be written."""
    target = Path(path)
    extension = target.suffix.lower().removeprefix(".")
    if extension not in formats:
        choices = ", ".join(f".{name}" for name in formats)
        raise InputError(f"Cannot tell the format of {path}. End its name in one of: {choices}.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {target.parent}.")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: the folder {target.parent} is not writable.")
    return extension


def make_folder(path: PathLike) -> Path:
    """The folder, made with its parents if it is missing."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise _cannot("make the folder", path, error) from None
    return Path(path)


@contextmanager
def writing(path: PathLike, *, tidy: bool = True) -> Iterator[BinaryIO]:
    """A stream that replaces the file only if the block ends well, and keeps its permissions.
    If `tidy`, it first removes the drafts that killed programs left in the folder."""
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
        raise _cannot("write", path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)


@contextmanager
def _held(draft: Path) -> Iterator[None]:
    """A new draft, with a lock that shows that its writer is alive. On Windows, an open file cannot
    be removed anyway."""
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


def json_text(data: dict[str, Any]) -> str:
    """A JSON object with a line for each key."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def write_json(path: PathLike, data: dict[str, Any]) -> None:
    write(path, json_text(data))


def json_int(record: dict[str, Any], key: str) -> int:
    """A whole number in a JSON object. Other programs may have saved it as 4.0."""
    value = record.get(key)
    return as_int(f'"{key}"', int(value) if isinstance(value, float) and value % 1 == 0 else value)
