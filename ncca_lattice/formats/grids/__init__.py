"""The one reader of a grid of cells, for `fit`, `--fits` and `--init`.

It never drops, joins or fills in a row, a column or a cell without a note.
"""

from .grid import Grid
from .reading import name_of, read_runs, read_start

__all__ = ["Grid", "name_of", "read_runs", "read_start"]
