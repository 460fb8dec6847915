"""Machine instructions that numba does not offer, for use inside kernels."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic as numba_intrinsic

VECTOR_BYTES = 32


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

        a = builder.load(address(2), align=1)
        b = builder.load(address(4), align=1)
        builder.store(builder.select(builder.icmp_signed(">", a, b), a, b), address(0), align=1)

    return numba.void(out, numba.int64, left, numba.int64, right, numba.int64), generate


@_intrinsic
def plus_product(typing: Any, total: Any, factors: Any) -> Any:
    """A wide number plus the product of some uint64. It is a tuple of uint64, lowest first."""
    limb = ir.IntType(64)
    wide = ir.IntType(64 * len(total))

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def widened(numbers: Any, n: int) -> Any:
            return builder.zext(builder.extract_value(numbers, n), wide)

        value = widened(args[1], 0)
        for n in range(1, len(factors)):
            value = builder.mul(value, widened(args[1], n))
        shifts = [ir.Constant(wide, 64 * n) for n in range(len(total))]
        before = ir.Constant(wide, 0)
        for n, shift in enumerate(shifts):
            before = builder.or_(before, builder.shl(widened(args[0], n), shift))
        value = builder.add(before, value)
        limbs = [builder.trunc(builder.lshr(value, shift), limb) for shift in shifts]
        return context.make_tuple(builder, total, limbs)

    return total(total, factors), generate
