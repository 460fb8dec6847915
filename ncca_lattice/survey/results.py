"""`Survey`: what a survey found."""

from __future__ import annotations

import atexit
import csv
import heapq
import itertools
import shutil
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..rules.rule import Rule
from ..support.errors import InputError
from ..support.integers import as_int, from_decimal
from ..support.notebook import SHOWN_ROWS, html_table

_WHOLE_NUMBERS = ("ell", "C", "r2", "code", "rank", "shift-power")


class Survey:
    """What `survey` found. The matches stay in the file `csv` until they are asked for.

    `examined` is the size of the source. It is None if a search went straight to the matches in a
    lattice that is costly to count.
    """

    def __init__(self, examined: int | None, matches: int, csv: Path) -> None:
        self.examined, self.matches, self._csv = examined, matches, csv

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Releases up to 0.2 pickled the path as `csv`."""
        vars(self).update({"_csv" if key == "csv" else key: x for key, x in state.items()})

    @property
    def csv(self) -> Path:
        """The file with the matches. If the survey had no folder, it lasts until Python ends."""
        if (removal := _removals.pop(self, None)) and (call := removal.detach()):
            atexit.register(call[1], *call[2], **call[3])
        return self._csv

    @csv.setter
    def csv(self, path: Path) -> None:
        self._csv = path

    def rows(self) -> Iterator[dict[str, str]]:
        """The matches in the order of the source, each as the text of its columns."""
        csv.field_size_limit(2**31 - 1)
        with self._csv.open(encoding="utf-8", newline="") as stream:
            yield from csv.DictReader(stream)

    def columns(self) -> dict[str, Any]:
        """The matches as typed columns, which `pandas.DataFrame` takes. An empty cell is None.

        Codes are Python's exact integers, whatever their size.
        """
        with self._csv.open(encoding="utf-8") as stream:
            columns: dict[str, list[Any]] = {name: [] for name in stream.readline()[:-1].split(",")}
        for row in self.rows():
            for name, text in row.items():
                columns[name].append(_typed(name, text))
        if None in columns["code"]:  # pandas would round the others to floats.
            return columns | {"code": np.array(columns["code"], object)}
        return columns

    def rules(self) -> Iterator[Rule]:
        """The matches in the order of the source."""
        return map(_rule_of, self.rows())

    def best(self, n: int) -> list[tuple[float, Rule]]:
        """The n matches with the highest measure "structure", and that score."""
        if "structure" not in next(self.rows(), ["structure"]):
            raise InputError('Ranking the matches needs the measure "structure".')
        rows = heapq.nlargest(as_int("n", n), self.rows(), key=lambda row: float(row["structure"]))
        return [(float(row["structure"]), _rule_of(row)) for row in rows]

    def __repr__(self) -> str:
        return f"<Survey: {tally(self)}>"

    def _repr_html_(self) -> str:
        rows = list(itertools.islice(self.rows(), SHOWN_ROWS))
        more = f"; the first {len(rows)} are shown" if 0 < len(rows) < self.matches else ""
        cells = [list(row.values()) for row in rows]
        return html_table(list(rows[0]) if rows else [], cells, tally(self) + more)


_removals: weakref.WeakKeyDictionary[Survey, weakref.finalize[..., Survey]] = (
    weakref.WeakKeyDictionary()
)


def remove_with(found: Survey, scratch: str) -> None:
    """Remove a scratch folder with its survey, unless somebody has asked for the path by then."""
    _removals[found] = weakref.finalize(found, shutil.rmtree, scratch, ignore_errors=True)


def tally(found: Survey) -> str:
    """How many rules match, in words."""
    among = "" if found.examined is None else f" of {found.examined:,}"
    one = (found.matches if found.examined is None else found.examined) == 1
    return f"{found.matches:,}{among} {'rule' if one else 'rules'} match"


def _typed(name: str, text: str) -> int | float | str | None:
    if not text or name in ("expression", "class"):
        return text or None
    if text.startswith(">"):  # No power up to this bound is a shift.
        return None
    return from_decimal(text) if name in _WHOLE_NUMBERS else float(text)


def _rule_of(row: dict[str, str]) -> Rule:
    return Rule.parse(row["expression"], C=int(row["C"]))
