"""Unknown whole numbers, and rows of them. A comparison gives True or False for this path."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.integers import Array
from ..support.limits import require
from . import encodings
from .base import Unknown, is_a
from .circuit import Number

if TYPE_CHECKING:
    from .session import Session


def _operator(function: Callable[..., Any], sign: str, *, reflected: bool = False) -> Any:
    def method(self: UnknownNumber, other: Any) -> Any:
        if not is_a(other, UnknownNumber):
            if not is_a(other, int | np.integer | np.bool_):
                self.refuse(f"{sign} with a {type(other).__name__}")
            other = int(other)
        operands = (other, self) if reflected else (self, other)
        return self.session.apply(function, *operands)

    return method


class UnknownNumber(Unknown):
    """A value of a flow, a rank or a cell."""

    __slots__ = ("number",)
    _like = int
    noun = "number"

    def __init__(self, session: Session, number: Number) -> None:
        super().__init__(session)
        self.number = number

    def key(self) -> Hashable:
        return self.number

    def real(self) -> int:
        return self.session.circuit.value(self.number)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        self.refuse("isinstance")  # The real number may be Python's or NumPy's.

    __add__ = _operator(operator.add, "+")
    __radd__ = _operator(operator.add, "+", reflected=True)
    __sub__ = _operator(operator.sub, "-")
    __rsub__ = _operator(operator.sub, "-", reflected=True)
    __mul__ = _operator(operator.mul, "*")
    __rmul__ = __mul__
    __eq__ = _operator(operator.eq, "==")
    __le__ = _operator(operator.le, "<=")
    __ge__ = _operator(operator.le, ">=", reflected=True)

    def __ne__(self, other: object) -> bool:
        return not self.__eq__(other)

    def __lt__(self, other: Any) -> bool:
        return not self.__ge__(other)

    def __gt__(self, other: Any) -> bool:
        return not self.__le__(other)

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Any:
        return 0 - self

    def __abs__(self) -> Any:
        return self.session.apply(abs, self)


def number_of(value: Any) -> Number:
    return value.number if is_a(value, UnknownNumber) else Number(value)


def times(x: UnknownNumber, factor: Any) -> Number:
    if is_a(factor, UnknownNumber):
        x.refuse("* with another unknown number")
    number = x.number.negated() if factor < 0 else x.number
    require("clauses", abs(factor) * len(number.bits), "The product has {} values")
    return number.mapped([abs(factor) * k for k in range(number.low, number.high + 1)])


def array_of(numbers: Iterable[Number], shape: tuple[int, ...]) -> Array:
    return np.fromiter(numbers, object).reshape(shape)


class _UnknownArray(Unknown):
    """`entries` is an array with a Number in each place, and NumPy does the indexing."""

    __slots__ = ("entries",)
    _like = np.ndarray

    def __init__(self, session: Session, entries: Array) -> None:
        super().__init__(session)
        self.entries = entries

    def key(self) -> Hashable:
        return self.entries.shape, tuple(self.entries.flat)

    def real(self) -> Array:
        values = [self.session.circuit.value(x) for x in self.entries.flat]
        return np.array(values, np.int64).reshape(self.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.entries.shape

    @property
    def ndim(self) -> int:
        return self.entries.ndim

    @property
    def size(self) -> int:
        return self.entries.size

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, place: Any) -> Any:
        part = self.entries[place]
        if isinstance(part, Number):
            return self._entry(UnknownNumber(self.session, part))
        return type(self)(self.session, part)

    def __iter__(self) -> Iterator[Any]:
        return (self[i] for i in range(len(self)))

    def _entry(self, number: UnknownNumber) -> Any:
        return number

    def tolist(self) -> list[Any]:
        return [x.tolist() if self.ndim > 1 else x for x in self]

    def all(self, *axes: Any, **options: Any) -> bool:
        return bool(self._of_all_entries(np.all, axes, options))

    def any(self, *axes: Any, **options: Any) -> bool:
        return bool(self._of_all_entries(np.any, axes, options))

    def sum(self, *axes: Any, **options: Any) -> Any:
        return self._of_all_entries(np.sum, axes, options)

    def _of_all_entries(self, function: Any, axes: Any, options: Any) -> Any:
        if axes or options:
            self.refuse(f"{function.__name__} with an axis or other options")
        return self.session.apply(function, self)

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        is_first = len(given) > 0 and given[0] is self
        if function is np.roll and is_first:
            return type(self)(self.session, np.roll(self.entries, *given[1:], **options))
        if function in (np.all, np.any, np.sum) and is_first:
            return self._of_all_entries(function, given[1:], options)
        if function is np.array_equal and len(given) == 2 and not options:
            return self.session.apply(function, *map(self._operand, given))
        return super().__array_function__(function, types, given, options)

    def _operand(self, other: Any) -> Any:
        """Another unknown, or known whole numbers."""
        if is_a(other, _UnknownArray) or is_a(other, UnknownNumber):
            return other
        array = np.asarray(other)
        if array.dtype.kind not in "iub":
            self.refuse(f"comparison with values of the type {array.dtype}")
        return array.astype(np.int64)


class UnknownCells(_UnknownArray):
    """A ring, or the rows of a run."""

    __slots__ = ()
    noun = "row"

    def __eq__(self, other: object) -> Any:
        return self.session.apply(np.equal, self, self._operand(other))

    def __ne__(self, other: object) -> Any:
        return self.session.apply(np.not_equal, self, self._operand(other))


class UnknownMarks(_UnknownArray):
    """What `==` gives for rows: a number that is 0 or 1 for each cell."""

    __slots__ = ()
    noun = "comparison of rows"

    def _entry(self, number: UnknownNumber) -> np.bool_:
        return np.bool_(bool(number))


def entries_of(value: Any) -> Array:
    """An array of Numbers, from what `_operand` gives."""
    if is_a(value, _UnknownArray):
        return np.asarray(value.entries)
    if is_a(value, UnknownNumber):
        return array_of([value.number], ())
    return array_of(encodings.known(value.ravel()), value.shape)
