"""The quick way through a large lattice: checks on whole arrays of tables.

Each names the statement that it speeds up. `CHECKS` has them by their statements.
"""

from . import algebra, conservation, embedding, minimal_flows, symmetry  # noqa: F401
from .check import CHECKS

__all__ = ["CHECKS"]
