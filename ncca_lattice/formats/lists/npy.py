"""Flows in a NumPy file: their left tables as rows. A second array holds r2, unless it is 0."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np

from ...flows.tables import table_dtype
from ...support.errors import InputError
from ...support.integers import Array, as_int, as_int_array

MARK = np.lib.format.MAGIC_PREFIX


def write_npy(blocks: Iterable[Array], stream: BinaryIO, ell: int, C: int, r2: int) -> None:
    """NumPy leaves room in the header for the number of rows to grow, so it is filled in last."""
    dtype = table_dtype(ell, C)
    rows = 0

    def write_header() -> None:
        header = {"descr": dtype.str, "fortran_order": False, "shape": (rows, (C + 1) ** ell)}
        stream.seek(0)
        np.lib.format.write_array_header_1_0(stream, header)

    write_header()
    for block in blocks:
        stream.write(np.ascontiguousarray(block, dtype).data)
        rows += len(block)
    if r2:
        np.save(stream, np.array(r2))
    write_header()


def read_npy(data: bytes, name: str) -> tuple[Array, int | None]:
    """The array of whole numbers, and r2 if the file has it."""
    stream = io.BytesIO(data)
    try:
        values = np.load(stream, allow_pickle=False)
        if stream.tell() < len(data):
            r2 = np.load(stream, allow_pickle=False)[()]
        else:
            r2 = None
    except Exception as error:  # NumPy reports a damaged header in many ways.
        raise InputError(f"Cannot read {name} as a NumPy array of numbers: {error}.") from None
    if values.ndim > 2:
        raise InputError(f"{name} has {values.ndim} axes. Give codes, or tables as rows.")
    if values.dtype.kind != "u":  # Codes may need all 64 bits.
        if values.dtype.kind == "f":
            exact = 2 ** (np.finfo(values.dtype).nmant + 1)
        else:
            exact = None
        if exact and (abs(values) >= exact).any():
            raise InputError(f"The numbers in {name} were rounded when they became floats.")
        values = as_int_array(f"the array in {name}", values)
    return values, None if r2 is None else as_int(f"The second array in {name}, r2,", r2)
