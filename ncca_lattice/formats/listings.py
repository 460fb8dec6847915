"""Writing a stream of flows as lines, as CSV or as .npy, in constant memory."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np

from ..flows.notation import expressions
from ..flows.tables import table_dtype
from ..support import files
from ..support.integers import Array, to_decimal
from .codes import codes

FORMS = ("expression", "code", "flow")
FORMATS = ("txt", "csv", "npy")


def spell_flows(block: Array, form: str, ell: int, C: int, r2: int) -> list[str]:
    """Each flow of a block in one of the FORMS."""
    if form == "expression":
        return expressions(block, ell, C, r2)
    if form == "code":
        return [to_decimal(code) for code in codes(block, ell, C)]
    if ell * C > 9:
        return [" ".join(map(str, row)) for row in block.tolist()]
    characters = np.full((len(block), 2 * block.shape[1]), ord(" "), np.uint8)
    characters[:, ::2], characters[:, -1] = block + ord("0"), ord("\n")
    return characters.tobytes().decode().splitlines()


def lines(blocks: Iterable[Array], form: str, ell: int, C: int, r2: int) -> Iterator[str]:
    """The text for each block, one flow a line."""
    return ("\n".join([*spell_flows(block, form, ell, C, r2), ""]) for block in blocks)


def save(
    blocks: Iterable[Array], path: files.PathLike, form: str, ell: int, C: int, r2: int
) -> None:
    """Write the flows in the format that the extension names."""
    format = files.output_format(path, FORMATS)
    with files.writing(path) as stream:
        if format == "npy":
            _save_array(blocks, stream, ell, C)
        elif format == "txt":
            stream.writelines(text.encode() for text in lines(blocks, form, ell, C, r2))
        else:
            stream.write(f"ell,C,r2,{form}\n".encode())
            for block in blocks:
                text = io.StringIO()
                rows = ((ell, C, r2, cell) for cell in spell_flows(block, form, ell, C, r2))
                csv.writer(text, lineterminator="\n").writerows(rows)
                stream.write(text.getvalue().encode())


def _save_array(blocks: Iterable[Array], stream: BinaryIO, ell: int, C: int) -> None:
    """NumPy leaves room in the header for the number of rows to grow, so it is filled in last."""
    dtype, rows = table_dtype(ell, C), 0

    def write_header() -> None:
        header = {"descr": dtype.str, "fortran_order": False, "shape": (rows, (C + 1) ** ell)}
        stream.seek(0)
        np.lib.format.write_array_header_1_0(stream, header)

    write_header()
    for block in blocks:
        stream.write(np.ascontiguousarray(block, dtype).data)
        rows += len(block)
    write_header()
