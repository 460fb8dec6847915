"""Which state each colour of a picture is. Different colours are different states."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.integers import Array
from ...support.progress import tell
from .states import ALL_ELSE, States, flag_for

LIGHTNESS = np.array([0.299, 0.587, 0.114])  # of red, green and blue
_MOST_NAMED = 6  # colours in a note
_WHITE = 255


def colour_name(rgb: Array) -> str:
    code = "#" + bytes(np.rint(rgb).astype(np.uint8)).hex()
    return {"#000000": "black", "#ffffff": "white"}.get(code, code)


def lightest_first(palette: Array) -> Array:
    return np.argsort(-(palette @ LIGHTNESS), kind="stable")


def by_lightness(palette: Array, name: str, C: int, *, has_a_scale: bool) -> Array:
    """A state for each of at most C + 1 colours, of which the lightest is the emptiest. If some
    state does not occur, a scale of greys can tell which."""
    order = lightest_first(palette)
    states = _on_a_scale(palette, name, C) if len(palette) <= C else None
    if states is None:
        if len(palette) <= C and (C > _WHITE or not has_a_scale):
            raise InputError(f"The colours of {name} cannot tell {C + 1:,} states. Give numbers.")
        states = np.argsort(order)

    names = [colour_name(palette[i]) for i in order]
    taken = [f"{colour} for {states[i]}" for colour, i in zip(names, order, strict=True)]
    if len(taken) > _MOST_NAMED:
        taken[2:-1] = ["and so on"]
    note = f"note: took the colours of {name} in order of lightness: {', '.join(taken)}."
    if C == 1 and len(names) == 2:
        note += f" The other order, {flag_for(names[::-1])}, gives the conjugate rule."
    tell(note)
    return states


def _on_a_scale(palette: Array, name: str, C: int) -> Array | None:
    """The states, if the colours are greys that we, Pillow or matplotlib would give to states."""
    if np.ptp(palette, axis=1).any() or C > _WHITE:
        return None
    for scale, tolerance in _scales(C):
        distances = abs(palette[:, :1] - scale)
        states = distances.argmin(axis=1)
        if distances.min(axis=1).max() > tolerance or len(set(states)) < len(states):
            continue
        if ((distances == 0).sum(axis=1) > 1).any():
            raise InputError(
                f"The colour map of {name} gives one grey to two of the {C + 1} states. Save the "
                "run as numbers."
            )
        return np.asarray(states)
    return None


def _scales(C: int) -> Iterator[tuple[Array, float]]:
    shares = np.arange(C + 1) / C
    even = _WHITE * (1 - shares)
    yield even, 0.5
    from matplotlib import colormaps

    for name in ("binary", "gray_r", "Greys"):
        yield colormaps[name](shares, bytes=True)[:, 0].astype(float), 0
    yield even, 1


def as_listed(palette: Array, states: States, name: str) -> Array:
    """A state for each colour, by --states. Without *, a colour may be a little off, as in JPEG."""
    listed = np.array([_rgb(entry, palette, name, states.C) for entry in states.listed])
    distances = np.linalg.norm(palette[:, None] - listed, axis=2)
    nearest = np.array([*states.listed.values()])[distances.argmin(axis=1)]
    error = distances.min(axis=1)
    if states.all_else is not None:
        if error.min() > 0:
            raise _not_listed(palette, name, states.C, "none of the colours of --states")
        return np.where(error == 0, nearest, states.all_else)

    apart = np.linalg.norm(listed[:, None] - listed, axis=2)[np.triu_indices(len(listed), 1)]
    if error.max() > apart.min() / 3:
        stray = colour_name(palette[error.argmax()])
        raise _not_listed(palette, name, states.C, f"the colour {stray}, which is not in --states")
    if error.max() > 0:
        tell(f"note: took each colour of {name} for the nearest one in --states.")
    return np.asarray(nearest)


def _rgb(entry: str, palette: Array, name: str, C: int) -> tuple[int, ...]:
    """A number is a grey, from 0 for black to 255 for white."""
    from PIL import ImageColor

    if entry.isdecimal() and int(entry) <= _WHITE:
        return (int(entry),) * 3
    try:
        return ImageColor.getrgb(entry)[:3]
    except ValueError:
        raise _not_listed(palette, name, C, f"colours, and '{excerpt(entry)}' is none") from None


def _not_listed(palette: Array, name: str, C: int, finding: str) -> InputError:
    example = flag_for(colours_as_states(palette, C))
    return InputError(f"{name} has {finding}. Name its colours, as in {example}")


def colours_as_states(palette: Array, C: int) -> list[str]:
    """Entries for --states under which each colour is a state."""
    names = [colour_name(palette[i]) for i in lightest_first(palette)]
    if len(names) == C + 1:
        return names
    unused = (f"#{number:06x}" for number in range(1, 2 * C + 2) if f"#{number:06x}" not in names)
    names += [next(unused) for _ in range(C - len(names))]
    return [*names[:C], ALL_ELSE]
