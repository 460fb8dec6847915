"""Two theorems term by term: what must vanish in each term of the formula, for sympy to expand."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..flows import reference


def _symbols(ell: int) -> tuple[Any, Any, Any]:
    import sympy

    return sympy.symbols(f"a:{ell}"), sympy.symbols(f"b:{ell}"), sympy.Symbol("C")


def of_reciprocity(ell: int) -> Iterator[tuple[str, Any]]:
    """Each term for a and b equals that for b̄ and ā, with u and u′ swapped."""
    a, b, C = _symbols(ell)
    swapped = reference.factorisations([C - x for x in b], [C - x for x in a], C)
    partner = {cut[::-1]: (loss, *equal) for cut, equal, loss in swapped}
    for cut, equal, loss in reference.factorisations(a, b, C):
        for x, y in zip((loss, *equal), partner[cut], strict=True):
            yield f"|u|, |v|, |u′| = {cut}", x - y


def of_scaling(ell: int) -> Iterator[tuple[str, Any]]:
    """Each term for η(a), η(b) and nC is n times that for a, b and C."""
    import sympy

    a, b, C = _symbols(ell)
    n = sympy.Symbol("n")
    small = reference.factorisations(a, b, C)
    large = reference.factorisations([n * x for x in a], [n * x for x in b], n * C)
    for (cut, equal, loss), (_, large_equal, large_loss) in zip(small, large, strict=True):
        for x, y in zip((loss, *equal), (large_loss, *large_equal), strict=True):
            yield f"|u|, |v|, |u′| = {cut}", y - n * x
