"""The exact properties that `where` can ask for, each decided on a block of rules."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..automata import properties
from ..dynamics.bounds import are_single_valued
from ..dynamics.conserved import are_state_conserving, conserve_more
from ..dynamics.waves import are_multi_valued
from ..flows import tables
from ..support.integers import Array
from ..support.limits import limit
from ..support.plain_or_compiled import use_compiled

_PLAIN_SPEED = 10_000  # exact tests a second


class Block(NamedTuple):
    """Rules of one shape, as their left tables."""

    flows: Array
    ell: int
    C: int
    r2: int

    def only(self, rows: Array) -> Block:
        return self._replace(flows=self.flows[rows])


class Argument(NamedTuple):
    """The whole number that a property takes in brackets."""

    name: str
    least: int | None = None
    most: int | None = None


class Property(NamedTuple):
    """`test(block)`, or `test(block, argument)`, says which rules have it. Each of those must also
    have the properties that it `implies`, since a survey then searches only among such rules."""

    test: Callable[..., Array]
    implies: tuple[str, ...] = ()
    argument: Argument | None = None
    depends_on_r2: bool = True  # False lets a conjecture take one r2 for all.


def _is_mirror_symmetric(block: Block) -> Array:
    return np.asarray((tables.reflected(*block[:3]) == block.flows).all(axis=1))


def _is_self_conjugate(block: Block) -> Array:
    return np.asarray((tables.conjugated(block.flows) == block.flows).all(axis=1))


def _is_state_conserving(block: Block) -> Array:
    return are_state_conserving(tables.outputs(block.flows, block.C), block.ell, block.C)


def _conserves_more(block: Block, length: int) -> Array:
    return conserve_more(tables.outputs(block.flows, block.C), block.ell, block.C, length)


def _reads(block: Block, offset: int) -> Array:
    flows, ell, C, r2 = block
    position = ell - r2 + offset
    if not 0 <= position <= ell:
        return np.zeros(len(flows), bool)
    return properties.reads(tables.outputs(flows, C), position, C)


def _one_to_one(block: Block, *, reversible: bool) -> Array:
    flows, ell, C, _ = block
    result = np.ones(len(flows), bool)
    has_room = (flows.shape[1] * (C + 1)) ** 2 <= limit("pairs")
    if has_room and use_compiled(len(flows) / _PLAIN_SPEED):
        from .sieve_compiled import sieve

        result = sieve(flows, ell, C, reversible=reversible)
        if not reversible:
            return result
    exact = properties.is_reversible if reversible else properties.is_surjective
    result[result] = [exact(table, ell, C) for table in tables.outputs(flows[result], C)]
    return result


def _of_the_flow(test: Callable[..., Array]) -> Callable[..., Array]:
    return lambda block, *argument: test(block.flows, block.ell, block.C, *argument)


_for_any_r2 = partial(Property, depends_on_r2=False)

PROPERTIES = {
    "reversible": _for_any_r2(partial(_one_to_one, reversible=True), implies=("surjective",)),
    "surjective": _for_any_r2(partial(_one_to_one, reversible=False)),
    "mirror-symmetric": _for_any_r2(_is_mirror_symmetric),
    "self-conjugate": _for_any_r2(_is_self_conjugate),
    "state-conserving": _for_any_r2(_is_state_conserving),
    "reads": Property(_reads, argument=Argument("OFFSET")),
    "conserves-more": _for_any_r2(_conserves_more, argument=Argument("LENGTH", 1, 64)),
    "order-preserving": _for_any_r2(_of_the_flow(tables.are_order_preserving)),
    "single-valued": _for_any_r2(_of_the_flow(are_single_valued), argument=Argument("STEPS", 1)),
    "multi-valued": _for_any_r2(_of_the_flow(are_multi_valued), argument=Argument("PERIOD", 1)),
}


def spellings() -> list[str]:
    """The properties as a user types them."""
    return [f"{name}({x.argument.name})" if x.argument else name for name, x in PROPERTIES.items()]
