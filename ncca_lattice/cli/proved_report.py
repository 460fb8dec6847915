"""What `current --proved` prints."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..dynamics import curves
from ..dynamics.proved import ONE, OPEN, SEVERAL, Proved
from ..dynamics.waves import Wave, line_of, piece_of
from ..flows.words import spell
from . import console

_MOST_WAVES = 40
_MOST_CELLS = 2000


def print_proved(found: Proved, densities: list[Fraction]) -> None:
    bounds = found.bounds
    spans = found.spans()
    ranges = {key: ", ".join(curves.spell_range(*x) for x in own) for key, own in spans.items()}
    console.print_fields(
        [
            ("rule", f"{bounds.rule} at C = {bounds.rule.C}"),
            (
                "looked at",
                f"bounds and waves up to period {bounds.steps}",
            ),
            ("lower bound", curves.spell_curve(bounds.lower)),
            ("upper bound", curves.spell_curve(bounds.upper)),
            ("one current", f"proved for all starts at {ranges[ONE]}"),
            ("several currents", f"shown at {ranges[SEVERAL]}" if spans[SEVERAL] else None),
            ("left open", ranges[OPEN] or "nothing"),
        ]
    )
    if not densities:
        shown = [(x, curves.simplest_inside(*x.densities)) for x in found.waves]
        _print_waves("Waves, each with one of its rings:", shown, bounds.rule.C, whole=True)
    for at in densities:
        least, greatest = map(curves.spell_number, bounds(at))
        value = f"is {least}" if least == greatest else f"lies from {least} to {greatest}"
        heading = f"At ρ = {at}, the current of every cycle {value}."
        _print_waves(heading, [(x, at) for x in found.waves_at(at)], bounds.rule.C, whole=False)


def _print_waves(heading: str, shown: list[tuple[Wave, Fraction]], C: int, *, whole: bool) -> None:
    rows = [["period", "shift", "densities", "current", "ring"]]
    for wave, at in shown[:_MOST_WAVES]:
        law = curves.spell_line(*line_of(wave))
        if whole and len(piece_of(wave)) > 1:
            current = law
        else:
            current = curves.spell_number(wave.current(at))
        own = curves.spell_range(*wave.densities)
        rows.append(
            [
                str(wave.period),
                curves.spell_number(wave.shift),
                own,
                current,
                _ring(wave, at, C),
            ]
        )
    print(f"\n{heading}")
    if not shown:
        print("No wave of these periods lies there.")
        return
    console.print_table(rows, ragged=True)
    if len(shown) > _MOST_WAVES:
        print(f"and {len(shown) - _MOST_WAVES:,} more, in --json")


def _ring(wave: Wave, density: Fraction, C: int) -> str:
    if density.denominator <= _MOST_CELLS:
        ring = wave.ring(density)
        if len(ring) <= _MOST_CELLS:
            return spell(ring, C)
    return f"over {_MOST_CELLS:,} cells; see --json"


def proved_record(found: Proved, densities: list[Fraction]) -> dict[str, Any]:
    """All of it as JSON, with fractions as text."""
    bounds = found.bounds
    spans = found.spans()

    def ringed(wave: Wave, at: Fraction) -> dict[str, Any]:
        return {"period": wave.period, "shift": wave.shift, "ring": wave.ring(at)}

    waves = [
        {"densities": x.densities, "currents": [*map(x.current, x.densities)]}
        | ringed(x, curves.simplest_inside(*x.densities))
        for x in found.waves
    ]
    asked = [
        {
            "density": at,
            "bounds": bounds(at),
            "waves": [ringed(x, at) | {"current": x.current(at)} for x in found.waves_at(at)],
        }
        for at in densities
    ]
    return {
        "expression": str(bounds.rule),
        "C": bounds.rule.C,
        "period": bounds.steps,
        "lower": bounds.lower,
        "upper": bounds.upper,
        "settled": bounds.settled,
        **{key: [x._asdict() for x in spans[key]] for key in (SEVERAL, OPEN)},
        "waves": waves,
        "at": asked,
    }


def proved_table(all_found: list[Proved]) -> Iterator[list[Any]]:
    """A row for each corner of a bound and each end of a wave. A spreadsheet takes 1/2 for a
    date, so the numbers are decimals."""
    yield ["curve", "period", "shift", "density", "current", "C", "expression"]
    for bounds, waves in all_found:
        drawn = [(["lower", "", ""], bounds.lower), (["upper", "", ""], bounds.upper)]
        named = (
            ([f"wave {n}", str(x.period), str(x.shift)], piece_of(x))
            for n, x in enumerate(waves, 1)
        )
        for name, curve in (*drawn, *named):
            for point in curve:
                yield [*name, *(round(float(x), 8) for x in point), bounds.rule.C, bounds.rule]
