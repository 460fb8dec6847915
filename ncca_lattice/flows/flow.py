"""One flow: `FlowSum`, and its special case `MinFlow` (Redeker, section 3.1)."""

# The functions of this file make flows and look inside them.
# ruff: noqa: SLF001

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ..support.advice import widening
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, readable
from ..support.stand_ins import is_stand_in, left_to_the_other, made_from_stand_ins, takes_stand_ins
from . import tables
from .bits import Space, space_of
from .distance import word_array
from .explanation import Explanation, explained
from .flux import checked_left_table, values_of_flux
from .notation import LATEX, PLAIN, Style, Term, antichains, expression, meet_expression, term_name
from .terms import level_of, simplify, table_of, value_of, values_of
from .words import (
    Word,
    WordLike,
    as_table,
    as_word,
    check_parameters,
    place_values,
    reversal,
    table_size,
    word_index,
)

# Up to so many terms, `<=` loops in Python. For minimal flows that is ten times as fast as NumPy.
_FEW_TERMS = 4


class _BorrowedR2(int):
    """The r2 of a join or meet of flows that differ in r2. It is that of the first, and passes on
    to each flow that is made from the result, until `with_r2` settles it."""

    __slots__ = ()


def _shared_r2(first: int, second: int) -> int:
    if first == second and type(second) is int:
        return first
    return _BorrowedR2(first)


class FlowSum:
    """A flow, as the join of minimal flows. `|` is join, `&` is meet and `<=` is the order.

    A flow is an element of F(ℓ,C), and `r2` says how it is written: with r2 > 0, its name and
    values are two-sided. Equality and order do not depend on `r2`, just as two times in
    different zones can be the same instant.

    Parameters
    ----------
    terms : iterable of FlowSum
        At least one flow of one lattice. The join is written with the r2 of the first.

    See Also
    --------
    MinFlow, parse

    Examples
    --------
    >>> f = FlowSum([MinFlow("21", 3, C=2), MinFlow("20", 2, C=2), MinFlow("11", 1, C=2)])
    >>> print(f)
    m(20,2) v m(21,3)
    >>> f("12"), f.rank, f.table.tolist()
    (3, 17, [0, 1, 2, 1, 2, 3, 2, 3, 3])
    >>> print(f.with_r2(1))
    m(2,0;2) v m(2,1;2)
    >>> f.with_r2(1) == f, f.with_r2(1)("12")
    (True, 1)
    """

    # A flow holds at least one of its antichain, its left table and its bits, and makes the others
    # on demand. Only small lattices have bits, and 0 means that they are not known.
    __slots__ = ("_bits", "_known_table", "_known_terms", "_r2", "_space")
    _space: Space
    _r2: int
    _known_terms: tuple[Term, ...] | None
    _known_table: Array | None
    _bits: int

    def __init__(self, terms: Iterable[FlowSum]) -> None:
        flows = list(terms)
        if not flows or not all(isinstance(f, FlowSum) for f in flows):
            raise InputError("FlowSum takes a list of at least one MinFlow or FlowSum.")
        first = flows[0]
        self._r2 = first._r2
        for other in flows:
            require_same_lattice(first, other)
            self._r2 = _shared_r2(self._r2, other._r2)
        self._space = space_of(first.ell, first.C)
        given = [term for f in flows for term in antichain_of(f)]
        self._known_terms = simplify(given, first.ell, first.C)
        self._known_table = None
        self._bits = 0

    @staticmethod
    def from_table(table: ArrayLike, *, C: int, r2: int = 0) -> FlowSum:
        """The flow with these values.

        Parameters
        ----------
        table : array_like
            A value for each word, by ascending index, or with an axis for each letter.
        C : int
            The capacity of a cell.
        r2 : int, default 0
            The letters right of the boundary. Above 0, the values are two-sided.

        Returns
        -------
        FlowSum
            The flow, written with that r2.

        Raises
        ------
        InputError
            If the values are no flow. It names a window that shows it.

        Examples
        --------
        >>> print(FlowSum.from_table([0, 1, 1, 1], C=1))
        m(10,1)
        """
        C = as_int("C", C, least=1)
        values, ell = as_table("A flow's table", table, C)
        r2 = as_int("r2", r2, most=ell)
        return unchecked_flow(ell, C, r2, table=checked_left_table(values, ell, C, r2))

    @staticmethod
    def from_function(flux: Callable[..., Any], *, ell: int, C: int, r2: int = 0) -> FlowSum:
        """The flow whose values a function gives.

        Parameters
        ----------
        flux : callable
            It takes the ℓ letters of a word, and returns the particles that cross.
        ell : int
            The flow length.
        C : int
            The capacity of a cell.
        r2 : int, default 0
            The letters right of the boundary. Above 0, the values are two-sided.

        Returns
        -------
        FlowSum
            The flow, written with that r2.

        Raises
        ------
        InputError
            If the values are no flow. It names a window that shows it.

        Examples
        --------
        >>> print(FlowSum.from_function(lambda a, b: min(a, 1 - b), ell=2, C=1, r2=1))
        m(1,0;1)
        """
        ell, C = check_parameters(ell, C)
        r2 = as_int("r2", r2, most=ell)
        values = values_of_flux(flux, ell, C)
        return unchecked_flow(ell, C, r2, table=checked_left_table(values, ell, C, r2))

    @property
    def ell(self) -> int:
        """The flow length ℓ = r1 + r2."""
        return self._space.ell

    @property
    def C(self) -> int:
        """The capacity of a cell."""
        return self._space.C

    @property
    def r1(self) -> int:
        """The number of letters left of the boundary."""
        return self.ell - self._r2

    @property
    def r2(self) -> int:
        """The number of letters right of the boundary; 0 for a left flow."""
        return int(self._r2)

    def with_r2(self, r2: int) -> FlowSum:
        """The same element of the lattice, written with r2 letters right of the boundary."""
        if type(r2) is not int or not 0 <= r2 <= self._space.ell:
            r2 = as_int("r2", r2, most=self.ell)
        return _new(self._space, r2, self._known_terms, self._known_table, self._bits)

    @property
    def terms(self) -> tuple[MinFlow, ...]:
        """The minimal flows in its name, by ascending word.

        The zero flow has the one term m(0…0, 0), which is no join-irreducible. To count or compare
        canonical joins, take a set's `joinands`, of which the bottom has none.
        """
        terms = self._antichain or (((0,) * self.ell, 0),)
        return tuple(unchecked_minimal(word, k, self.C, self._r2) for word, k in terms)

    @property
    def table(self) -> Array:
        """The values by ascending word index, as a read-only array."""
        if self._known_table is None:
            table_size(self.ell, self.C)
        values = self._left.view()
        if self._r2:
            values = values - tables.right_contents(self.ell, self.C, self._r2)
        values.flags.writeable = False
        return values

    @property
    def rank(self) -> int:
        """The height in the lattice: the number of minimal flows with k ≥ 1 that lie below."""
        return int(self._left.sum())

    @property
    def latex(self) -> str:
        """The canonical name, for LaTeX's math mode."""
        return name_in(LATEX, self)

    @property
    def meet_name(self) -> str:
        """The second name: the flow as a meet of maximal flows M(a,k), as `parse` reads it."""
        return meet_expression(antichain_of(self.reflect()), self.ell, self.C, self._r2)

    def __call__(self, word: WordLike) -> int:
        """The number of particles that cross the boundary to the right. It needs no table."""
        space = self._space
        b = as_word(word, space.C, space.ell)
        if space.is_small:
            _, of_the_word = space.places[b]
            left = (self._as_bits() & of_the_word).bit_count()
        elif self._known_table is None:
            left = value_of(self._antichain, b, space.C)
        else:
            left = int(self._left[word_index(b, space.C)])
        return left - sum(b[-self._r2 :]) if self._r2 else left

    def explain(self, word: WordLike) -> Explanation:
        """The value at a word, with a proof. It needs no table.

        Parameters
        ----------
        word : str or sequence of int
            A word of ℓ letters.

        Returns
        -------
        Explanation
            The term that forces the value, the chain of windows that hands its bound on, and the
            factorisation that wins in the paper's formula.

        Examples
        --------
        >>> why = MinFlow("21", 3, C=2).explain("20")
        >>> why.value, why.path
        (1, [(2, 1), (1, 2), (2, 0)])
        """
        return explained(self, self._antichain, as_word(word, self.C, self.ell))

    def exceeds_at(self, other: FlowSum) -> Word | None:
        """A word at which this flow is greater than the other, or None if it is `<=` the other.

        Parameters
        ----------
        other : FlowSum or Rule
            A flow of the same lattice.

        Returns
        -------
        tuple of int or None
            The word of one of this flow's terms.

        Examples
        --------
        >>> MinFlow("101", 1, C=1).exceeds_at(MinFlow("001", 1, C=1))
        (1, 0, 1)
        """
        other = as_flow(other)
        require_same_lattice(self, other)
        terms = self._antichain
        if len(terms) <= _FEW_TERMS:
            left = other.with_r2(0)
            return next((a for a, k in terms if k > left(a)), None)
        values = other._left_values(word_array([a for a, _ in terms], self.ell, self.C)).tolist()
        return next((a for (a, k), value in zip(terms, values, strict=True) if k > value), None)

    # The operators ask for the true type, so that a stand-in gets its turn.

    def __le__(self, other: FlowSum) -> bool:
        if not issubclass(type(other), FlowSum):
            return left_to_the_other(operator.le, self, other)  # type: ignore[no-any-return]
        if self._space is other._space and self._space.is_small:
            bits = self._as_bits()
            return bits & other._as_bits() == bits
        return self.exceeds_at(other) is None

    def __lt__(self, other: FlowSum) -> bool:
        if not issubclass(type(other), FlowSum):
            return left_to_the_other(operator.lt, self, other)  # type: ignore[no-any-return]
        return self <= other and self != other

    def __or__(self, other: FlowSum) -> FlowSum:
        if not issubclass(type(other), FlowSum):
            return left_to_the_other(operator.or_, self, other)  # type: ignore[no-any-return]
        r2 = _shared_r2(self._r2, other._r2)
        if self._space is other._space and self._space.is_small:
            return _new(self._space, r2, None, None, self._as_bits() | other._as_bits())
        if self._known_table is None or other._known_table is None:
            return FlowSum([self, other])
        require_same_lattice(self, other)
        return unchecked_flow(self.ell, self.C, r2, table=np.maximum(self._left, other._left))

    def __and__(self, other: FlowSum) -> FlowSum:
        if not issubclass(type(other), FlowSum):
            return left_to_the_other(operator.and_, self, other)  # type: ignore[no-any-return]
        r2 = _shared_r2(self._r2, other._r2)
        if self._space is other._space and self._space.is_small:
            return _new(self._space, r2, None, None, self._as_bits() & other._as_bits())
        require_same_lattice(self, other)
        if self._known_table is None or other._known_table is None:
            for low, high in ((self, other), (other, self)):
                if low <= high:
                    meet = low.with_r2(0)
                    meet._r2 = r2
                    return meet
        return unchecked_flow(self.ell, self.C, r2, table=np.minimum(self._left, other._left))

    def lower_covers(self) -> list[FlowSum]:
        """The flows just below: each is 1 less at one word."""
        return self._changed_at(tables.is_term(self._left, self.C), -1)

    def upper_covers(self) -> list[FlowSum]:
        """The flows just above: each is 1 more at one word.

        >>> [str(g) for g in MinFlow("011", 1, C=1).upper_covers()]
        ['m(001,1)', 'm(101,1)']
        """
        lowerable_in_mirror = tables.is_term(left_table(self.reflect()), self.C)
        return self._changed_at(lowerable_in_mirror[reversal(self.ell, self.C)], 1)

    def reflect(self) -> FlowSum:
        """The flow of the rule with its window read backwards. This reverses the order."""
        return self._like(tables.reflected(self._left, self.ell, self.C))

    def conjugate(self) -> FlowSum:
        """The flow of the rule with particles and holes swapped. This does not keep the order."""
        return self._like(tables.conjugated(self._left))

    def embed(self, n: int) -> FlowSum:
        """The paper's e: F(ℓ,C) → F(ℓ,nC). It keeps joins and order, but not all meets.

        `bagged` is an embedding that keeps meets too.

        Parameters
        ----------
        n : int
            The factor by which each letter and each k grows.

        Returns
        -------
        FlowSum
            A flow of F(ℓ,nC), with the same r2.

        Examples
        --------
        >>> print(MinFlow("101", 1, C=1).embed(3))
        m(303,3)
        """
        n = as_int("n", n, least=1)
        ell, C = check_parameters(self.ell, n * self.C)
        terms = tuple((tuple(n * x for x in a), n * k) for a, k in self._antichain)
        return unchecked_flow(ell, C, self._r2, terms)

    def bagged(self, n: int) -> FlowSum:
        """The image under the bag map F(ℓ,C) → F(ℓ,nC), an injective lattice homomorphism.

        It packs each cell's particles into bags of n, the leftmost perhaps short, and moves the
        bags as this flow moves particles. It needs a table of the large lattice.

        Parameters
        ----------
        n : int
            The particles in a full bag.

        Returns
        -------
        FlowSum
            A flow of F(ℓ,nC), with the same r2.

        Examples
        --------
        >>> print(MinFlow("10", 1, C=1).bagged(2))
        m(10,1) v m(20,2)
        """
        n = as_int("n", n, least=1)
        ell, C = check_parameters(self.ell, n * self.C)
        table_size(ell, C)
        if ell == 0:
            return unchecked_flow(ell, C, 0, ())
        return unchecked_flow(ell, C, self._r2, table=tables.bagged(self._left, ell, self.C, n))

    def stack(self, upper: FlowSum) -> FlowSum:
        """The flow of F(ℓ,C+D) that moves each cell's lowest C particles by this flow, and the
        others by a flow of F(ℓ,D). With the zero flow on top, it embeds F(ℓ,C) in F(ℓ,C+D).

        Parameters
        ----------
        upper : FlowSum or Rule
            The flow of F(ℓ,D) that moves the upper particles.

        Returns
        -------
        FlowSum
            The stack, with this flow's r2.

        Examples
        --------
        >>> print(MinFlow("10", 1, C=1).stack(MinFlow("00", 0, C=1)))
        m(10,1) v m(20,1)
        """
        upper = as_flow(upper)
        if upper.ell != self.ell:
            raise InputError(
                f"The flows have ell = {self.ell} and {upper.ell}. Both need the same."
            )
        return stacked(self, upper)

    def __eq__(self, other: Any) -> bool:
        if not issubclass(type(other), FlowSum):
            return left_to_the_other(operator.eq, self, other)  # type: ignore[no-any-return]
        if self._space is not other._space:
            return False
        if self._space.is_small:
            return bool(self._as_bits() == other._as_bits())
        if self._known_table is None or other._known_table is None:
            return bool(self._antichain == other._antichain)
        return np.array_equal(self._left, other._left)

    def __hash__(self) -> int:
        return hash(self._as_bits() or self._antichain)

    def __reduce__(self) -> tuple[Any, ...]:
        return unchecked_flow, (self.ell, self.C, self.r2, self._antichain)

    def __str__(self) -> str:
        return name_in(PLAIN, self)

    def __repr__(self) -> str:
        return f"parse({str(self)!r}, C={self.C})"

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"

    @property
    def _antichain(self) -> tuple[Term, ...]:
        if self._known_terms is None:
            self._known_terms = antichains(self._left[None], self.ell, self.C)[0]
        return self._known_terms

    @property
    def _left(self) -> Array:
        """The table of the left flow, whatever r2 is. It is widened only when it is used."""
        table = self._known_table
        if table is None and self._bits:
            table = self._space.table_of_bits(self._bits)
        elif table is None:
            table = table_of(self._antichain, self.ell, self.C)
        self._known_table = _frozen(table, np.int64)
        return self._known_table

    def _as_bits(self) -> int:
        """The bits, or 0 if the lattice is not small."""
        if not self._bits and self._space.is_small:
            if self._known_terms is None:
                self._bits = self._space.bits_of_tables(self._left[None])[0]
            else:
                self._bits = self._space.bits_of_terms(self._known_terms)
        return self._bits

    def _left_values(self, words: Array) -> Array:
        if self._known_table is None and not self._bits:
            return values_of(self._antichain, words, self.C)
        values: Array = self._left[words @ place_values(self.ell, self.C)]
        return values

    def _like(self, left: Array) -> FlowSum:
        return unchecked_flow(self.ell, self.C, self._r2, table=left)

    def _changed_at(self, places: Array, change: int) -> list[FlowSum]:
        indices = np.arange(len(places))
        return [self._like(self._left + change * (indices == i)) for i in indices[places]]


@made_from_stand_ins
class MinFlow(FlowSum):
    """The minimal flow m(word, k): the least flow with the value k at the word.

    Parameters
    ----------
    word : str or sequence of int
        Its length is ℓ.
    k : int
        The value at the word. For a left flow, it lies from 0 to the particles in the word.
    C : int
        The capacity of a cell.
    r2 : int, default 0
        Above 0, it is the two-sided m(a₁, a₂; k), where a₂ is the last r2 letters of the word.

    Raises
    ------
    InputError
        If no flow has that value.

    Examples
    --------
    >>> print(MinFlow("21", 3, C=2), MinFlow("203", -2, C=3, r2=1))
    m(21,3) m(20,3;-2)
    """

    __slots__ = ("_k", "_word")

    def __init__(self, word: WordLike, k: int, *, C: int, r2: int = 0) -> None:
        if type(C) is not int or C < 1:
            C = as_int("C", C, least=1)
        try:
            a = as_word(word, C)
        except InputError as error:
            raise InputError(f"In the word {excerpt(repr(word))}: {error}") from None
        if len(a) > 8 or C > 1000:  # Smaller ones are not worth the time.
            check_parameters(len(a), C)
        if type(k) is not int:
            k = as_int("k", k, least=None)
        right = 0
        if r2 != 0 or type(r2) is not int:
            r2 = as_int("r2", r2, most=len(a))
            right = sum(a[len(a) - r2 :])
        if not 0 <= k + right <= sum(a):
            name = term_name(a, k + right, C, r2) if abs(k) < 10**200 else "The term"
            raise InputError(
                f"{excerpt(name)} is not a flow: k must lie between {-right} and "
                f"{sum(a) - right}, not at {readable(k)}."
            )
        self._place(a, k + right, C, r2)

    def _place(self, word: Word, left_k: int, C: int, r2: int) -> None:
        self._word = word
        self._k = left_k
        self._r2 = r2
        self._space = space_of(len(word), C)
        self._known_terms = ((word, left_k),) if left_k else ()
        self._known_table = None
        self._bits = 0

    @property
    def word(self) -> Word:
        """The letters of a, or of a₁a₂."""
        return self._word

    @property
    def k(self) -> int:
        """The value at `word`."""
        return self._k - sum(self._word[self.r1 :])

    @property
    def level(self) -> int:
        """The level ρ = (ℓ+1)k - Σ j·aⱼ of the left flow m(a, k). It rises along the poset."""
        self._require_nonzero("level")
        return level_of(self._word, self._k)

    def dual(self) -> MinFlow:
        """The mirror image m(a reversed, #a - k + 1) in the poset. It reverses the order.

        >>> m = MinFlow("21", 3, C=2)
        >>> print(m.dual(), m.level, m.dual().level)
        m(12,1) 5 -2
        """
        self._require_nonzero("dual")
        return unchecked_minimal(self._word[::-1], sum(self._word) - self._k + 1, self.C, self._r2)

    def _require_nonzero(self, wanted: str) -> None:
        if not self._k:
            raise InputError(
                f"The zero flow is not in the poset of minimal flows, and has no {wanted}."
            )

    def with_r2(self, r2: int) -> MinFlow:
        return unchecked_minimal(self._word, self._k, self.C, as_int("r2", r2, most=self.ell))

    def __reduce__(self) -> tuple[Any, ...]:
        return unchecked_minimal, (self._word, self._k, self.C, self.r2)


def _frozen(table: Array, dtype: DTypeLike) -> Array:
    if table.dtype != dtype or table.flags.writeable:
        table = table.astype(dtype, "C")
        table.flags.writeable = False
    return table


def _new(
    space: Space, r2: int, terms: tuple[Term, ...] | None, table: Array | None, bits: int
) -> FlowSum:
    flow = object.__new__(FlowSum)
    flow._space = space
    flow._r2 = r2
    flow._known_terms = terms
    flow._known_table = table
    flow._bits = bits
    return flow


def unchecked_flow(
    ell: int, C: int, r2: int, terms: tuple[Term, ...] | None = None, table: Array | None = None
) -> FlowSum:
    """A flow from a canonical antichain or a left table that is known to be right."""
    if table is not None:
        table = _frozen(table, np.int64)
    return _new(space_of(ell, C), r2, terms, table, 0)


def unchecked_minimal(word: Word, left_k: int, C: int, r2: int = 0) -> MinFlow:
    """The left flow m(word, left_k), written with r2, from arguments known to be right."""
    flow = object.__new__(MinFlow)
    flow._place(word, left_k, C, r2)
    return flow


def unchecked_flows(
    block: Array, ell: int, C: int, r2: int = 0, *, for_use: bool = True
) -> list[FlowSum]:
    """The flows whose left tables are the rows. Flows `for_use` get their names and bits now,
    which is much faster than one by one; the others take less memory."""
    space = space_of(ell, C)
    rows = _frozen(block, tables.table_dtype(ell, C))
    names = antichains(rows, ell, C) if for_use else [None] * len(rows)
    bits = space.bits_of_tables(rows) if for_use and space.is_small else [0] * len(rows)
    return list(map(_new, repeat(space), repeat(r2), names, rows, bits))


@takes_stand_ins
def stacked(lower: FlowSum, upper: FlowSum) -> FlowSum:
    """`lower.stack(upper)`, for two flows of one length."""
    ell, C = check_parameters(lower.ell, lower.C + upper.C)
    table_size(ell, C)
    if ell == 0:
        return unchecked_flow(ell, C, 0, ())
    table = tables.stacked(lower._left, upper._left, ell, lower.C, upper.C)
    return unchecked_flow(ell, C, lower._r2, table=table)


def flow_like(model: FlowSum, table: Array) -> FlowSum:
    """The flow with this left table, in the lattice of another flow and with its r2."""
    return model._like(table)


@takes_stand_ins
def maximal_flow(word: WordLike, k: int, *, C: int, r2: int = 0) -> FlowSum:
    """The maximal flow M(word, k): the greatest flow with the value k at the word.

    Parameters
    ----------
    word : str or sequence of int
        Its length is ℓ.
    k : int
        The value at the word. For a left flow, it lies from 0 to the particles in the word.
    C : int
        The capacity of a cell.
    r2 : int, default 0
        Above 0, it is the two-sided M(a₁, a₂; k), where a₂ is the last r2 letters of the word.

    Raises
    ------
    InputError
        If no flow has that value.

    Examples
    --------
    >>> print(maximal_flow("10", 0, C=1))
    m(01,1)
    """
    least = MinFlow(word, k, C=C, r2=r2)
    staying = sum(least.word) - least._k
    return unchecked_minimal(least.word[::-1], staying, least.C, least.r2).reflect()


def has_borrowed_r2(flow: FlowSum) -> bool:
    """Whether the flow comes from a join or meet of flows that differ in r2."""
    return not is_stand_in(flow) and type(flow._r2) is _BorrowedR2


def as_flow(member: Any) -> FlowSum:
    """A flow itself, or the flow of a rule, which is written with that rule's r2."""
    flow = getattr(member, "two_sided", member)
    if not isinstance(flow, FlowSum):
        hint = " `parse` or `Rule.parse` reads a name." if isinstance(member, str) else ""
        raise InputError(f"Expected a flow or a rule, not a {type(member).__name__}.{hint}")
    return flow


def require_same_lattice(f: FlowSum, g: FlowSum) -> None:
    """Refuse two flows that differ in ℓ or C."""
    if f._space is not g._space:
        advice = f" {widening()}" if f.C == g.C else ""
        raise InputError(
            f"{excerpt(str(f))} lies in F({f.ell},{f.C}) and {excerpt(str(g))} in "
            f"F({g.ell},{g.C}). Both need the same length and capacity.{advice}"
        )


# The inside of a flow, for the rest of the package. Methods would be public.


def left_table(flow: FlowSum) -> Array:
    """The table of the left flow, whatever r2 is. The flow keeps it."""
    return flow._left


def left_values(flow: FlowSum, words: Array) -> Array:
    """The left flow at the words in the rows of an array. It makes no table."""
    return flow._left_values(words)


def antichain_of(flow: FlowSum) -> tuple[Term, ...]:
    """The canonical terms of the left flow. The zero flow has none."""
    return flow._antichain


def name_in(style: Style, flow: FlowSum) -> str:
    """The canonical name."""
    return expression(antichain_of(flow), flow.ell, flow.C, flow.r2, style)


# Stored pickles call these by name.
trusted = unchecked_flow
trusted_minimal = unchecked_minimal
