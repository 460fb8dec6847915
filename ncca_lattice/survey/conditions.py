"""`where`: exact properties, combined by and, or and not, and decided on blocks of flows."""

from __future__ import annotations

import ast
import itertools
import re
from collections.abc import Collection

import numpy as np

from ..support.errors import InputError, excerpt, unknown
from ..support.integers import Array, as_int
from .properties import PROPERTIES, Block, Property, spellings

_MOST_ATOMS = 14  # properties in a condition whose cases are all gone through
_SIGNS = {r"&+|,|∧": " and ", r"\|+|∨": " or ", r"[!~¬]": " not ", r"(?<=\w)-(?=\w)": "_"}


class Condition:
    """A condition on rules.

    >>> print(Condition("Surjective & !(reversible | mirror-symmetric)"))
    surjective and (not (reversible or mirror_symmetric))
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            if callable(text):
                hint = " Give a function of a rule to `survey` as `test`."
            else:
                hint = ""
            raise InputError(f"`where` is a text, such as 'surjective and not reversible'.{hint}")
        plain = text.lower()
        for sign, word in _SIGNS.items():
            plain = re.sub(sign, word, plain)
        try:
            if len(plain) > 1000:
                raise SyntaxError
            self._tree = ast.parse(" ".join(plain.split()), mode="eval").body
            for atom in sorted(_atoms(self._tree)):
                _check(atom)
        except InputError:
            raise
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InputError(
                f"Cannot read the condition '{excerpt(text)}'. Combine "
                f"{', '.join(spellings())} by and, or, not and brackets."
            ) from None

    def __str__(self) -> str:
        return ast.unparse(self._tree)

    def matches(self, block: Block, known: Collection[str] = ()) -> Array:
        """For each rule, whether it meets the condition. All have the `known` properties."""
        return _decide(self._tree, block, known)

    @property
    def depends_on_r2(self) -> bool:
        return any(_property(atom).depends_on_r2 for atom in _atoms(self._tree))

    def implied(self) -> frozenset[str]:
        """The properties that every match has, by logic and by what each property implies.

        >>> sorted(Condition("not (reads(1) or not reversible)").implied())
        ['reversible', 'surjective']
        """
        cases = self._cases(())
        if cases is None:
            return frozenset()
        every = frozenset(name.replace("-", "_") for name in PROPERTIES)
        return every.intersection(*(case for case in cases if _is_met(self._tree, case)))

    def follows_from(self, properties: Collection[str]) -> bool:
        """Whether every rule with these properties is a match."""
        cases = self._cases(properties)
        return cases is not None and all(_is_met(self._tree, case) for case in cases)

    def _cases(self, given: Collection[str]) -> list[frozenset[str]] | None:
        """The sets of properties that a rule with the given ones may have, unless there are too
        many to go through."""
        atoms = sorted(_atoms(self._tree))
        if len(atoms) > _MOST_ATOMS:
            return None
        choices = itertools.product([False, True], repeat=len(atoms))
        return list({_with_implied({*given, *itertools.compress(atoms, x)}) for x in choices})


def _atoms(node: ast.expr) -> set[str]:
    """The properties in a condition, each with its argument."""
    match node:
        case ast.BoolOp(values=parts):
            return set().union(*map(_atoms, parts))
        case ast.UnaryOp(op=ast.Not(), operand=part):
            return _atoms(part)
    return {ast.unparse(node)}


def _property(atom: str) -> Property:
    return PROPERTIES[atom.partition("(")[0].replace("_", "-")]


def _with_implied(atoms: set[str]) -> frozenset[str]:
    more = atoms | {name.replace("-", "_") for atom in atoms for name in _property(atom).implies}
    return frozenset(atoms) if more == atoms else _with_implied(more)


def _is_met(node: ast.expr, true: frozenset[str]) -> bool:
    match node:
        case ast.BoolOp(op=op, values=parts):
            return (all if isinstance(op, ast.And) else any)(_is_met(x, true) for x in parts)
        case ast.UnaryOp(operand=part):
            return not _is_met(part, true)
    return ast.unparse(node) in true


def _check(atom: str) -> None:
    found = re.fullmatch(r"(\w+)(?:\(([-+]?[0-9]+)\))?", atom)
    if not found:
        raise SyntaxError
    name = found[1].replace("_", "-")
    if name not in PROPERTIES:
        raise unknown("property", name, spellings())
    argument = PROPERTIES[name].argument
    if (argument is None) != (found[2] is None):
        raise SyntaxError
    if argument is not None:
        as_int(f"The {argument.name.lower()} in {name}", int(found[2]), *argument[1:])


def _decide(node: ast.expr, block: Block, known: Collection[str]) -> Array:
    match node:
        case ast.BoolOp(op=op, values=[first, *others]):
            result = _decide(first, block, known)
            for part in others:  # Each part sees only the rules that are still open.
                rows = np.flatnonzero(result == isinstance(op, ast.And))
                if len(rows):
                    result[rows] = _decide(part, block.only(rows), known)
            return result
        case ast.UnaryOp(operand=part):
            return ~_decide(part, block, known)
    atom = ast.unparse(node)
    if atom in known:
        return np.ones(len(block.flows), bool)
    arguments = map(ast.literal_eval, getattr(node, "args", ()))
    return np.array(_property(atom).test(block, *arguments), bool)
