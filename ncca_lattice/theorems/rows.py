"""The rows of the overview that `verify` prints. Each claim names the one that sums it up."""

from typing import NamedTuple


class Row(NamedTuple):
    """Rows are printed by ascending `position`, and those without one come last."""

    title: str
    position: int = 1000


RINGS = Row("Section 2 Rings", 1)
CONSERVATION = Row("Theorem 1 Conservation", 2)
MUTATION = Row("Section 3 Mutation", 3)
COMPARISON = Row("Theorem 2 Comparison", 4)
BOUNDS = Row("Theorem 3 Bounds", 5)
SHIFT = Row("Theorem 4 Shift flow", 6)
EMBEDDING = Row("Theorem 5 Embedding", 7)
RECIPROCITY = Row("Theorem 6 Reciprocity", 8)
INCOMPARABLE = Row("Section 4 No chain", 9)
POSET = Row("Distance, poset (ours)", 10)
ALGEBRA = Row("Sets, algebra (ours)", 11)
CURRENT = Row("Current, waves (ours)", 12)

# The slips, each at the number of its erratum in the manual.
LOST_MEET = Row("Theorem 5: the proof's map keeps meets", 1)
TWO_SIDED = Row("Theorem 1: the two-sided formula", 2)
RECIPROCAL_FLOWS = Row("Theorem 6: m(b̄,k) is a flow; one k for joins", 3)
MINIMAL_ELEMENTS = Row("Theorem 1: the m(a,k) are minimal elements", 4)
ANY_SET = Row("Section 3: simplification, of any set", 5)
ALWAYS_MUTATES = Row("Section 3: mutation always succeeds", 6)
