"""The JSON files that the package stores, each with a stamp of its format and version."""

from __future__ import annotations

import hashlib
import json
from typing import Any

from ..errors import InputError
from ..integers import as_int
from ..limits import exceeded, limit
from .paths import PathLike
from .reading import read_text
from .saving import write

_RULES_IN_JSON = 10  # A JSON file may be as long as so many rules of the greatest length.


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
