"""All the conditions of a restriction, and the words for them."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...support.integers import counted
from .conditions import KINDS, Batch
from .contradiction import contradiction
from .observed import as_pictures, sightings

_NAMED = 3  # conditions in a description


class System(NamedTuple):
    """Conditions on the rules of F(ℓ,C) that have this r2."""

    ell: int
    C: int
    r2: int
    batches: tuple[Batch, ...] = ()
    cells: tuple[int, int] = (0, 0)  # the observed ones that were used, and those that could not be

    def plus(self, batch: Batch) -> System:
        return self._replace(batches=(*self.batches, batch)) if len(batch.least) else self

    def observing(self, rows: Any, ring: bool) -> System:
        ell, C, r2, _, (used, unused) = self
        pictures = as_pictures(rows, C, ring)
        seen = sightings(pictures, ell, C, r2)
        clash = seen.clash(pictures)
        if clash:
            raise contradiction([seen.conditions(ell, C).only(clash)], ell, C, r2)
        cells = used + seen.used, unused + seen.unused
        return self.plus(seen.conditions(ell, C))._replace(cells=cells)

    def __str__(self) -> str:
        spelt = [batch for batch in self.batches if KINDS[batch.kind].spelt]
        many = sum(len(batch.least) for batch in spelt)
        parts = []
        if many > _NAMED:
            parts.append(counted(many, "condition"))
        else:
            for batch in spelt:
                parts += [str(batch.condition(row, self.C)) for row in range(len(batch.least))]
        summaries = {KINDS[batch.kind].summary for batch in self.batches}
        parts += sorted(summaries - {""})
        used, unused = self.cells
        if used or unused:
            more = f" ({unused:,} more unused)" if unused else ""
            parts.append(counted(used, "observed cell") + more)
        return f"F({self.ell},{self.C}) with " + " and ".join([f"r2 = {self.r2}", *parts])
