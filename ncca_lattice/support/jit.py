"""Compiling with numba. Import this only from a module that is itself imported on demand.

numba's cache notices a change in a kernel's own file alone, so delete the `__pycache__` folders
after editing an intrinsic here.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic as numba_intrinsic

from .jit_cache import ForgivingCache

F = TypeVar("F", bound=Callable[..., Any])

VECTOR_BYTES = 32
WIDE_LIMBS = 5


def kernel(function: F) -> F:
    """Compile on first call, without the interpreter lock, and cache the code if possible."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    # It fails if neither the package nor the user's cache folder is writable.
    with suppress(RuntimeError, OSError):
        compiled._cache = ForgivingCache(function)  # noqa: SLF001
    return cast(F, compiled)


def _intrinsic(definition: Callable[..., Any]) -> Callable[..., Any]:
    return cast(Callable[..., Any], numba_intrinsic(definition))


@_intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """The position of the lowest set bit of a uint64 that is not zero."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.Constant(ir.IntType(1), 1))

    return numba.int64(numba.uint64), generate


@_intrinsic
def bit_count(typing: Any, word: Any) -> Any:
    """The number of set bits of a uint64."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return numba.int64(numba.uint64), generate


@_intrinsic
def vector_max(typing: Any, out: Any, i: Any, left: Any, j: Any, right: Any, k: Any) -> Any:
    """out[i:] = max(left[j:], right[k:]) on VECTOR_BYTES bytes of flat arrays, unchecked."""
    bits = out.dtype.bitwidth
    vector = ir.VectorType(ir.IntType(bits), VECTOR_BYTES * 8 // bits)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def address(n: int) -> Any:
            data = context.make_array(signature.args[n])(context, builder, args[n]).data
            return builder.bitcast(builder.gep(data, [args[n + 1]]), vector.as_pointer())

        a, b = builder.load(address(2), align=1), builder.load(address(4), align=1)
        builder.store(builder.select(builder.icmp_signed(">", a, b), a, b), address(0), align=1)

    return numba.void(out, numba.int64, left, numba.int64, right, numba.int64), generate


@_intrinsic
def add_product(typing: Any, total: Any, factors: Any) -> Any:
    """Add the product of a tuple of non-negative int64 to a number of WIDE_LIMBS uint64 limbs."""
    wide = ir.IntType(64 * WIDE_LIMBS)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        address = builder.bitcast(data, wide.as_pointer())
        product = ir.Constant(wide, 1)
        for n in range(len(factors)):
            product = builder.mul(product, builder.zext(builder.extract_value(args[1], n), wide))
        builder.store(builder.add(builder.load(address, align=8), product), address, align=8)

    return numba.void(total, factors), generate
