"""Files: their paths, reading and saving them, and JSON. Callers use the names below."""

from .json_files import (
    check_stamp,
    digest,
    json_int,
    json_text,
    parse_json,
    read_stamped,
    stamp,
    write_json,
)
from .paths import PathLike, make_folder, output_format
from .reading import as_text, read_bytes, read_input, read_text, unicode_text
from .saving import locked, remove_dead_drafts, write, writing

__all__ = [
    "PathLike",
    "as_text",
    "check_stamp",
    "digest",
    "json_int",
    "json_text",
    "locked",
    "make_folder",
    "output_format",
    "parse_json",
    "read_bytes",
    "read_input",
    "read_stamped",
    "read_text",
    "remove_dead_drafts",
    "stamp",
    "unicode_text",
    "write",
    "write_json",
    "writing",
]
