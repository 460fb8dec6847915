"""The one reader of cells: for `fit`, `--fits`, `--init`, and a ring that is given as text.

Each field, line and frame of a file becomes a cell, or is named in a note. `ledger.py` holds the
text readers to that.
"""

from .advice import advised, first_that_works
from .grid import Grid, Hints
from .reading import content_of, name_of, other_hints, read_runs, require_used
from .starts import read_cells, read_start, spell_start
from .states import States

__all__ = [
    "Grid",
    "Hints",
    "States",
    "advised",
    "content_of",
    "first_that_works",
    "name_of",
    "other_hints",
    "read_cells",
    "read_runs",
    "read_start",
    "require_used",
    "spell_start",
]
