"""`--where`: exact properties, combined by and, or and not, and decided on blocks of flows."""

from __future__ import annotations

import ast
import itertools
import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..automata import properties
from ..dynamics.conserved import are_state_conserving, conserve_more
from ..flows import tables
from ..support.errors import InputError, excerpt, unknown
from ..support.integers import Array, as_int
from ..support.limits import limit
from ..support.plain_or_compiled import use_compiled

NAMES = (
    "reversible",
    "surjective",
    "mirror-symmetric",
    "self-conjugate",
    "state-conserving",
    "reads(OFFSET)",
    "conserves-more(LENGTH)",
)
_PROPERTIES = frozenset(name.replace("-", "_") for name in NAMES[:4])
_PLAIN_SPEED = 10_000  # exact tests a second
_SIGNS = {r"&+|,|∧": " and ", r"\|+|∨": " or ", r"[!~¬]": " not ", r"(?<=[a-z])-(?=[a-z])": "_"}


class Block(NamedTuple):
    """Rules of one shape, as their left tables."""

    flows: Array
    ell: int
    C: int
    r2: int

    def only(self, rows: Array) -> Block:
        return self._replace(flows=self.flows[rows])


class Condition:
    """A condition on rules.

    >>> print(Condition("Surjective & !(reversible | mirror-symmetric)"))
    surjective and (not (reversible or mirror_symmetric))
    """

    def __init__(self, text: str) -> None:
        plain = text.lower()
        for sign, word in _SIGNS.items():
            plain = re.sub(sign, word, plain)
        try:
            if len(plain) > 1000:
                raise SyntaxError
            self._tree = ast.parse(" ".join(plain.split()), mode="eval").body
            _check(self._tree)
        except InputError:
            raise
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InputError(
                f"Cannot read the condition '{excerpt(text)}'. Combine {', '.join(NAMES)} by and, "
                "or, not and brackets."
            ) from None

    def __str__(self) -> str:
        return ast.unparse(self._tree)

    def matches(self, block: Block, known: Collection[str] = ()) -> Array:
        """For each rule, whether it meets the condition. All have the `known` properties."""
        return _decide(self._tree, block, known)

    def implied(self) -> frozenset[str]:
        """The properties that every match has, by logic and since reversible rules are surjective.

        >>> sorted(Condition("not (reads(1) or not reversible)").implied())
        ['reversible', 'surjective']
        """
        return frozenset.intersection(_PROPERTIES, *self._cases())

    def asks_just(self, properties: Collection[str]) -> bool:
        """Whether every rule with these properties is a match."""
        cases = self._cases(meeting=False)
        return not any(case.issuperset(properties) for case in cases)

    def _cases(self, *, meeting: bool = True) -> list[frozenset[str]]:
        """The sets of true properties under which the condition is met, or is not."""
        calls = {ast.unparse(node) for node in ast.walk(self._tree) if isinstance(node, ast.Call)}
        calls |= {"state_conserving"}
        if len(calls) > 9:  # Too many to go through, so anything may be the case.
            return [frozenset(), _PROPERTIES]
        atoms = [*_PROPERTIES, *calls]
        choices = itertools.product([False, True], repeat=len(atoms))
        cases = (frozenset(itertools.compress(atoms, choice)) for choice in choices)
        possible = (case for case in cases if "surjective" in case or "reversible" not in case)
        return [case for case in possible if _is_met(self._tree, case) == meeting]


def _is_met(node: ast.expr, true: frozenset[str]) -> bool:
    match node:
        case ast.BoolOp(op=op, values=parts):
            return (all if isinstance(op, ast.And) else any)(_is_met(x, true) for x in parts)
        case ast.UnaryOp(operand=part):
            return not _is_met(part, true)
    return ast.unparse(node) in true


def _check(node: ast.expr) -> None:
    match node:
        case ast.BoolOp(values=parts):
            for part in parts:
                _check(part)
        case ast.UnaryOp(op=ast.Not(), operand=part):
            _check(part)
        case ast.Name(id=name):
            if name.replace("_", "-") not in NAMES:
                raise unknown("property", name.replace("_", "-"), NAMES)
        case ast.Call(func=ast.Name(id="reads"), args=[offset], keywords=[]):
            if not re.fullmatch(r"[-+]?[0-9]+", ast.unparse(offset)):
                raise SyntaxError
        case ast.Call(func=ast.Name(id="conserves_more"), args=[length], keywords=[]):
            as_int("The length in conserves-more", int(ast.unparse(length)), least=1, most=64)
        case _:
            raise SyntaxError


def _decide(node: ast.expr, block: Block, known: Collection[str]) -> Array:
    flows, ell, C, r2 = block
    match node:
        case ast.BoolOp(op=op, values=[first, *others]):
            result = _decide(first, block, known)
            for part in others:  # Each part sees only the rules that are still open.
                rows = np.flatnonzero(result == isinstance(op, ast.And))
                if len(rows):
                    result[rows] = _decide(part, block.only(rows), known)
        case ast.UnaryOp(operand=part):
            result = ~_decide(part, block, known)
        case ast.Call(func=ast.Name(id="conserves_more"), args=[length]):
            result = conserve_more(tables.outputs(flows, C), ell, C, int(ast.unparse(length)))
        case ast.Name(id="state_conserving"):
            result = are_state_conserving(tables.outputs(flows, C), ell, C)
        case ast.Call(args=[offset]):
            result = _reads(block, ell - r2 + int(ast.unparse(offset)))
        case ast.Name(id=name) if name in known:
            result = np.ones(len(flows), bool)
        case ast.Name(id="mirror_symmetric"):
            result = np.asarray((tables.reflected(flows, ell, C) == flows).all(axis=1))
        case ast.Name(id="self_conjugate"):
            result = np.asarray((tables.conjugated(flows) == flows).all(axis=1))
        case _:
            result = _one_to_one(block, reversible=ast.unparse(node) == "reversible")
    return result


def _reads(block: Block, position: int) -> Array:
    flows, ell, C, _ = block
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
