"""The labels of a plot. Plain text stays plain, and only a `Latex` is set as mathematics.

A label is held in the notation of matplotlib's mathtext: a formula stands between dollar signs, and
a dollar sign of the text has a backslash before it.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..support.errors import InputError, excerpt
from .latex_label import Latex

if TYPE_CHECKING:
    from matplotlib.text import Text

Labels = str | Latex | Sequence[str | Latex] | None

_LETTERS_AN_INCH = 16
_FORMULA = re.compile(r"(?<!\\)\$.*?(?<!\\)\$", re.DOTALL)
_STAND_IN = "\ue000"  # for the first letter of a formula, while lines are broken
_FILLER = "\ue001"  # for each further one


def as_written(texts: Iterable[Text]) -> None:
    """Keep our words and the user's labels from TeX, whatever the settings."""
    for text in texts:
        label = text.get_text()
        has_formula = bool(_FORMULA.search(label))
        text.set(usetex=False, parse_math=has_formula)
        if not has_formula:
            text.set_text(label.replace(r"\$", "$"))


def labels_for(rules: Sequence[object], labels: Labels) -> list[str]:
    """A label for each curve: the user's, or else the start of its rule's name."""
    if labels is None:
        labels = [excerpt(str(rule), 60) for rule in rules]
    given = [labels] if isinstance(labels, str | Latex) else list(labels)
    if not rules or len(given) != len(rules):
        raise InputError("Give at least one diagram, and a label for each if any.")
    return [_with_formulas(x) if isinstance(x, Latex) else _plain(x) for x in given]


def _plain(label: object) -> str:
    return excerpt(str(label), 300).replace("$", r"\$")


def _with_formulas(label: Latex) -> str:
    from matplotlib.mathtext import MathTextParser

    source = " ".join(label.source.split())
    if source and "$" not in source:
        source = f"${source}$"
    between_formulas = _FORMULA.sub("", source).replace(r"\$", "")
    refusal = f"A plot cannot set the label '{excerpt(label.source)}'"
    if re.search(r"[\\$]", between_formulas):
        raise InputError(f"{refusal}: it takes commands only between two dollar signs.")
    try:
        MathTextParser("path").parse(source)
    except ValueError as error:
        cause = str(error).splitlines()[-1].partition(": ")[2].partition("  (")[0]
        raise InputError(f"{refusal}, since matplotlib's mathtext says: {cause}.") from None
    return source


def wrapped(label: str, inches: float) -> str:
    """In lines that are no wider. A formula stays whole, and a command in it counts as a letter."""
    formulas = iter(_FORMULA.findall(label))

    def stand_in(formula: re.Match[str]) -> str:
        letters = re.sub(r"\\[a-zA-Z]+", "x", formula[0])
        return _STAND_IN + _FILLER * len(re.findall(r"[^\s${}^_]", letters))

    most = max(8, int(_LETTERS_AN_INCH * inches))
    lines = textwrap.fill(_FORMULA.sub(stand_in, label), most, break_on_hyphens=False)
    whole = re.sub(f"{_STAND_IN}(\n?{_FILLER})*", lambda _: next(formulas), lines)
    return whole.replace("\\\n$", "\n\\$")
