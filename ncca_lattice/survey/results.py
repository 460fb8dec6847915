"""`Survey`: what a survey found."""

from __future__ import annotations

import atexit
import heapq
import itertools
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..rules.rule import Rule
from ..support.errors import InputError
from ..support.integers import as_int
from ..support.notebook import SHOWN_ROWS, html_table
from .measures import typed

_CELL = re.compile(r'(?:^|,)("[^"]*"|[^,\n]*)')  # No cell of ours holds a quotation mark.


class Survey:
    """What `survey` found. The matches stay in a file until they are asked for.

    Attributes
    ----------
    examined : int or None
        The size of the source. It is None if a search went straight to the matches, in a lattice
        that is costly to count.
    matches : int
        The number of rules that match.
    csv : Path
        The file with the matches.
    """

    _is_scratch = False

    def __init__(self, examined: int | None, matches: int, csv: Path) -> None:
        self.examined = examined
        self.matches = matches
        self._csv = csv

    def __getstate__(self) -> dict[str, Any]:
        """A scratch file does not last, so a copy or a pickle takes its content."""
        if self._is_scratch and self._csv.exists():
            content = {"content": self._csv.read_bytes()}
        else:
            content = {}
        return vars(self) | content

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Releases up to 0.2 pickled the path as `csv`."""
        content = state.pop("content", None)
        vars(self).update({"_csv" if key == "csv" else key: x for key, x in state.items()})
        if content is not None:
            give_scratch_folder(self).joinpath("matches.csv").write_bytes(content)

    @property
    def csv(self) -> Path:
        """The file with the matches. If the survey had no folder, it lasts until Python ends."""
        removal = _removals.pop(self, None)
        call = removal.detach() if removal else None
        if call:
            _, function, arguments, keywords = call
            atexit.register(function, *arguments, **keywords)
        return self._csv

    @csv.setter
    def csv(self, path: Path) -> None:
        self._csv = path
        self._is_scratch = False

    def rows(self) -> Iterator[dict[str, str]]:
        """The matches in the order of the source, each as the text of its columns."""
        if self.matches and next(self._rows(), None) is None:
            raise InputError(
                f"The survey only counted its {self.matches:,} matches. To get them, run it "
                "without count_only=True."
            )
        return self._rows()

    def _rows(self) -> Iterator[dict[str, str]]:
        """A long name would pass the limit of the module `csv`, which is that of the process."""
        try:
            with self._csv.open(encoding="utf-8") as stream:
                header = next(stream).rstrip("\n").split(",")
                for line in stream:
                    cells = (cell.strip('"') for cell in _CELL.findall(line))
                    yield dict(zip(header, cells, strict=True))
        except OSError as error:
            raise InputError(f"Cannot read the matches in {self._csv}: {error.strerror}.") from None

    def columns(self) -> dict[str, Any]:
        """The matches as typed columns, which `pandas.DataFrame` takes. An empty cell is None.

        Codes are Python's exact integers, whatever their size.
        """
        rows = self.rows()
        with self._csv.open(encoding="utf-8") as stream:
            columns: dict[str, list[Any]] = {name: [] for name in stream.readline()[:-1].split(",")}
        for row in rows:
            for name, text in row.items():
                columns[name].append(typed(name, text))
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
        rows = list(itertools.islice(self._rows(), SHOWN_ROWS))
        if 0 < len(rows) < self.matches:
            more = f"; the first {len(rows)} are shown"
        else:
            more = ""
        cells = [list(row.values()) for row in rows]
        return html_table(list(rows[0]) if rows else [], cells, tally(self) + more)


_removals: weakref.WeakKeyDictionary[Survey, weakref.finalize[..., Survey]] = (
    weakref.WeakKeyDictionary()
)


def give_scratch_folder(found: Survey) -> Path:
    """A new folder for its matches. It goes with the survey, unless somebody asks for the path."""
    scratch = tempfile.mkdtemp(prefix="ncca_lattice-survey-")
    vars(found).update(_csv=Path(scratch) / "matches.csv", _is_scratch=True)
    _removals[found] = weakref.finalize(found, shutil.rmtree, scratch, ignore_errors=True)
    return Path(scratch)


def tally(found: Survey) -> str:
    """How many rules match, in words."""
    among = "" if found.examined is None else f" of {found.examined:,}"
    one = (found.matches if found.examined is None else found.examined) == 1
    return f"{found.matches:,}{among} {'rule' if one else 'rules'} match"


def _rule_of(row: dict[str, str]) -> Rule:
    return Rule.parse(row["expression"], C=int(row["C"]))
