"""`Latex`: a label that is mathematics."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Latex:
    """A label in LaTeX, for a node of a Hasse diagram or for a plot.

    A diagram's .tex and .tikz files hold the source. A plot sets its formulas with matplotlib's
    mathtext, which needs no TeX, and takes a source without dollar signs for one formula.

    Parameters
    ----------
    source : str
        LaTeX for text mode, such as "$f_1$".
    text : str, optional
        What a diagram's other formats show, and what gives the node its size. The default is
        the source without its dollar signs.

    Examples
    --------
    >>> print(Latex("$f_1$"))
    f_1
    """

    source: str
    text: str | None = None

    def __str__(self) -> str:
        return self.source.replace("$", "") if self.text is None else self.text
