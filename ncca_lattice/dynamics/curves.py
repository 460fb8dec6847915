"""Exact piecewise linear curves of the current against the density, each as its corners."""

import bisect
import itertools
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from ..support.errors import InputError
from ..support.integers import as_real

Point = tuple[Fraction, Fraction]
Curve = tuple[Point, ...]

# A float stands for a fraction with at most this denominator, if it rounds from one.
_SIMPLE = 10**6


def as_density(value: Any, C: int) -> Fraction:
    """A density as the fraction that was meant.

    >>> print(*(as_density(x, 1) for x in (0.7, 1 / 3, "2/3")))
    7/10 1/3 2/3
    """
    if type(value) is Fraction and 0 <= value <= C:
        return value
    if 0 <= as_real("A density", value) <= C:
        above, _, below = str(value).partition("/")
        density = _meant(above) / _meant(below) if below else _meant(value)
        if density <= C:
            return density
    raise InputError(f"A density is particles per cell, between 0 and C = {C}; {value} is not.")


def _meant(number: Any) -> Fraction:
    text = str(number).strip()
    if text.isdecimal():
        return Fraction(int(text))
    value = float(number if isinstance(number, bool) else text)
    simple = Fraction(value).limit_denominator(_SIMPLE)
    return simple if float(simple) == value else Fraction(repr(value))


def corners(points: Iterable[Point]) -> Curve:
    """The curve through points of ascending density, with no three corners in a line."""
    kept: list[Point] = []
    before = None  # the slope up to the last point
    for point in points:
        rise = slope(kept[-1], point) if kept else None
        if kept and rise == before:
            kept.pop()
        kept.append(point)
        before = rise
    return tuple(kept)


def slope(start: Point, end: Point) -> Fraction:
    return (end[1] - start[1]) / (end[0] - start[0])


def value_at(curve: Curve, density: Fraction) -> Fraction:
    i = bisect.bisect_left(curve, density, key=lambda point: point[0])
    x, y = curve[i]
    return y if x == density else y + slope(curve[i - 1], curve[i]) * (density - x)


def gaps(first: Curve, second: Curve) -> list[Point]:
    """By how much the second curve lies above the first, at each corner of either."""
    densities = sorted({x for x, _ in first + second})
    return [(x, value_at(second, x) - value_at(first, x)) for x in densities]


def envelope(choose: Callable[..., Fraction], first: Curve, second: Curve) -> Curve:
    """The pointwise `min` or `max`. It has further corners where the two curves cross."""
    apart = gaps(first, second)
    densities = [x for x, _ in apart]
    for start, end in itertools.pairwise(apart):
        if start[1] * end[1] < 0:
            densities.append(start[0] - start[1] / slope(start, end))
    return corners((x, choose(value_at(first, x), value_at(second, x))) for x in sorted(densities))


def simplest_inside(start: Fraction, end: Fraction) -> Fraction:
    """The fraction with the least denominator between two, or the one if they are equal.

    >>> print(simplest_inside(Fraction(1, 3), Fraction(1, 2)))
    2/5
    """
    if start == end:
        return start
    nearest = (Fraction(math.floor(start * d) + 1, d) for d in itertools.count(1))
    return next(x for x in nearest if x < end)


def spell_number(x: Fraction | int) -> str:
    return str(x).replace("-", "−")


def spell_corners(curve: Curve) -> str:
    return " ".join(f"({spell_number(x)}, {spell_number(y)})" for x, y in curve)


def spell_line(rise: Fraction, at_zero: Fraction) -> str:
    """A straight line as a formula.

    >>> print(spell_line(Fraction(2), Fraction(-4)), spell_line(Fraction(-1, 2), Fraction(1)))
    2ρ − 4 1 − ρ/2
    """
    if not rise:
        return spell_number(at_zero)
    term = "ρ" if abs(rise.numerator) == 1 else f"{abs(rise.numerator)}ρ"
    if rise.denominator > 1:
        term += f"/{rise.denominator}"
    if rise < 0:
        return f"{spell_number(at_zero)} − {term}" if at_zero else f"−{term}"
    if not at_zero:
        return term
    sign = "+" if at_zero > 0 else "−"
    return f"{term} {sign} {abs(at_zero)}"


def spell_curve(curve: Curve) -> str:
    """A formula if the curve bends only one way, and else its corners."""
    slopes = [slope(*piece) for piece in itertools.pairwise(curve)]
    lines = [spell_line(m, y - m * x) for m, (x, y) in zip(slopes, curve, strict=False)]
    if len(lines) == 1:
        return lines[0]
    if slopes == sorted(slopes, reverse=True):
        return f"min({', '.join(lines)})"
    if slopes == sorted(slopes):
        return f"max({', '.join(lines)})"
    return f"straight between {spell_corners(curve)}"


def spell_range(
    start: Fraction, end: Fraction, has_start: bool = True, has_end: bool = True
) -> str:
    if start == end:
        return f"ρ = {start}"
    return f"{start} {'≤' if has_start else '<'} ρ {'≤' if has_end else '<'} {end}"
