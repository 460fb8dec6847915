"""From the entries of a list, each the cells of one rule, to its flows."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...flows.flow import FlowSum
from ...flows.words import check_parameters
from ...support.errors import InputError, NotConservingError, excerpt
from ...support.integers import as_int, to_decimal
from ..codes import code_of, flows_of_codes
from ..fields import bare
from ..names import NAMES
from ..numbers import may_be_rounded, read_number, rounds_to
from ..rule_text import read_rule
from ..tables import read_entries, usual_r2
from .cells import FLAG, is_notation
from .columns import FORMS, Shape, shape_in

_AT_A_TIME = 4096
_MOST_DIGITS = 2**22  # in the rule tables of one block of codes

Cells = tuple[tuple[str, str], ...]


class Entry(NamedTuple):
    """The cells of one rule, each with the name of its column. A cell named "fault" says why
    there is no rule."""

    line: int
    cells: Cells


class Fault(NamedTuple):
    line: int
    message: str
    is_not_conserving: bool = False  # It is a rule, but does not conserve particles.


class EntryReader:
    """`defaults` serve the entries that do not say their own. `@FILE` lies in `folder`."""

    def __init__(self, defaults: Shape, folder: Path) -> None:
        self.defaults = defaults
        self._folder = folder
        self.rounded: set[int] = set()  # the lines whose code only agrees with the rule

    def read(self, entries: Iterable[Entry]) -> Iterator[FlowSum | Fault]:
        """A flow or a fault for each entry."""
        stream = iter(entries)
        while block := list(itertools.islice(stream, _AT_A_TIME)):
            for entry, flow in zip(block, self._codes_among(block), strict=True):
                try:
                    yield flow or self._flow(entry)
                except InputError as error:
                    yield Fault(entry.line, str(error), isinstance(error, NotConservingError))

    def is_rule(self, text: str) -> bool:
        return isinstance(next(self.read([Entry(0, (("rule", text),))])), FlowSum)

    def codes(self, texts: list[str], others: Cells = ()) -> list[FlowSum | None]:
        """The flows of conserving codes that share their other cells, about 30 times as fast as one
        by one. For all else it gives None, and the plain path will read it or name the fault."""
        if len(texts) >= 8 and not any(name in (*FORMS, "fault") for name, _ in others):
            with suppress(InputError):
                own, r1 = shape_in(others)
                ell, C, r2 = own.over(self.defaults)
                if ell is not None and C is not None:
                    return _flows_of_numbers(texts, ell, C, r2 if r1 is None else ell - r1)
        return [None] * len(texts)

    def are_plain_codes(self, texts: list[str]) -> bool:
        """Whether these digits can only be codes. Then `codes` gives None just for a rule that
        does not conserve particles."""
        ell, C, _ = self.defaults
        if ell is None or C is None or ell > 20 or len(texts) < 8:
            return False
        windows = (C + 1) ** (ell + 1)
        if windows * len(texts) > _MOST_DIGITS or max(map(len, texts)) >= min(windows, 1000):
            return False
        return all(map(str.isdecimal, texts)) and max(map(int, texts)) < (C + 1) ** windows

    def _codes_among(self, block: list[Entry]) -> list[FlowSum | None]:
        groups: dict[Cells, dict[int, str]] = defaultdict(dict)
        for i, (_, cells) in enumerate(block):
            if cells and cells[-1][0] in ("rule", "code"):
                groups[cells[:-1]][i] = cells[-1][1]
        found: dict[int, FlowSum | None] = {}
        for others, texts in groups.items():
            found.update(zip(texts, self.codes([*texts.values()], others), strict=True))
        return [found.get(i) for i in range(len(block))]

    def _flow(self, entry: Entry) -> FlowSum:
        for name, text in entry.cells:
            if name == "fault":
                raise InputError(text)
        forms = sorted((x for x in entry.cells if x[0] in FORMS), key=lambda x: FORMS.index(x[0]))
        if not forms:
            raise InputError("The cell for the rule is empty.")
        own, r1 = shape_in([cell for cell in entry.cells if cell[0] not in FORMS])
        flow = self._one(*forms[0], own.over(self.defaults))
        for name, text in forms[1:]:
            is_lossy = name in ("code", "rule") and may_be_rounded(text)
            if is_lossy and text != to_decimal(code_of(flow)) and rounds_to(code_of(flow), text):
                self.rounded.add(entry.line)
            elif self._one(name, text, Shape(flow.ell, flow.C)) != flow:
                raise InputError(f"The {forms[0][0]} and the {name} are different rules.")
        for name, said, actual in (("ell", own.ell, flow.ell), ("C", own.C, flow.C)):
            if said not in (None, actual):
                raise InputError(f"The rule has {name} = {actual}, but its column says otherwise.")
        if r1 is None:
            return flow
        return flow.with_r2(flow.ell - as_int("r1", r1, most=flow.ell))

    def _one(self, form: str, text: str, shape: Shape) -> FlowSum:
        flags = Shape(**{name: int(value) for name, value in FLAG.findall(text)})
        text = bare(FLAG.sub("", text))
        ell, C, r2 = flags.over(shape)
        if text.startswith("@"):
            text = f"@{self._folder / Path(text[1:]).expanduser()}"
        if _is_table_row(text, ell, C) and form == "rule":
            form = "table"
        bare_table = form in ("table", "flow") and not is_notation(text.lstrip("{"))
        if bare_table and text.lower() not in NAMES:
            text = f"{form}:{text}"
        try:
            return read_rule(text, ell, C, r2, strict=False)
        except NotConservingError as error:  # It does not name the code.
            if text.isdigit():
                raise NotConservingError(f"{excerpt(text, 30)}: {error}", error.ring) from None
            raise


def _flows_of_numbers(texts: list[str], ell: int, C: int, r2: int | None) -> list[FlowSum | None]:
    ell, C = check_parameters(ell, C)
    windows = (C + 1) ** (ell + 1)
    if windows * len(texts) > _MOST_DIGITS:
        return [None] * len(texts)
    r2 = usual_r2(ell) if r2 is None else as_int("r2", r2, most=ell)
    # What may be a table, with a digit for each window, counts as 0, which never conserves.
    numbers = [0 if len(x) == windows and C < 9 else read_number(x) or 0 for x in texts]
    return flows_of_codes(numbers, ell, C, r2)


def _is_table_row(text: str, ell: int | None, C: int | None) -> bool:
    """Whether it is a row of states, one for each window."""
    if ell is None or C is None or ell > 64 or text.isdigit():
        return False
    try:
        entries = read_entries(text)
    except InputError:
        return False
    return len(entries) == (C + 1) ** (ell + 1) and max(entries) <= C
