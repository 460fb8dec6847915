"""Writing a stream of flows as lines, as CSV or as .npy, in constant memory."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator

import numpy as np

from ...flows.notation import expressions
from ...support import files
from ...support.integers import Array, to_decimal
from ..codes import codes
from ..tables import usual_r2
from .npy import write_npy

FORMS = ("expression", "code", "flow")
FORMATS = ("txt", "csv", "npy")


def implied_r2(form: str, ell: int) -> int:
    """The r2 that a rule has in one of the FORMS, if nothing says another."""
    return usual_r2(ell) if form == "code" else 0


def spell_flows(block: Array, form: str, ell: int, C: int, r2: int) -> list[str]:
    """Each flow of a block in one of the FORMS."""
    if form == "expression":
        return expressions(block, ell, C, r2)
    if form == "code":
        return [to_decimal(code) for code in codes(block, ell, C)]
    if ell * C > 9:
        return [" ".join(map(str, row)) for row in block.tolist()]
    characters = np.full((len(block), 2 * block.shape[1]), ord(" "), np.uint8)
    characters[:, ::2] = block + ord("0")
    characters[:, -1] = ord("\n")
    return characters.tobytes().decode().splitlines()


def lines(blocks: Iterable[Array], form: str, ell: int, C: int, r2: int) -> Iterator[str]:
    """The text for each block, one flow a line. A comment says r2 if the lines would not."""
    if form != "expression" and r2 != implied_r2(form, ell):
        yield f"# --r2 {r2}\n"
    for block in blocks:
        yield "\n".join([*spell_flows(block, form, ell, C, r2), ""])


def save(
    blocks: Iterable[Array], path: files.PathLike, form: str, ell: int, C: int, r2: int
) -> None:
    """Write the flows in the format that the extension names."""
    format = files.output_format(path, FORMATS)
    with files.writing(path) as stream:
        if format == "npy":
            write_npy(blocks, stream, ell, C, r2)
        elif format == "txt":
            stream.writelines(text.encode() for text in lines(blocks, form, ell, C, r2))
        else:
            stream.write(f"ell,C,r2,{form}\n".encode())
            for block in blocks:
                text = io.StringIO()
                rows = ((ell, C, r2, cell) for cell in spell_flows(block, form, ell, C, r2))
                csv.writer(text, lineterminator="\n").writerows(rows)
                stream.write(text.getvalue().encode())
