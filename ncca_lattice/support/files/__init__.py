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
from .reading import decoded, read_bytes, read_input, read_text, text_in
from .saving import locked, remove_dead_drafts, write, writing

__all__ = [
    "PathLike",
    "check_stamp",
    "decoded",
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
    "text_in",
    "write",
    "write_json",
    "writing",
]
