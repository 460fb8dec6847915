"""`FlowLattice`: all flows of one length and capacity."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..flows.flow import unchecked_minimal
from ..flows.words import Word, check_parameters
from ..support.stand_ins import made_from_stand_ins
from .counting.classes import symmetry_classes
from .interval import Interval

if TYPE_CHECKING:
    import networkx as nx


@made_from_stand_ins
class FlowLattice(Interval):
    """The lattice F(ℓ,C). Making one costs nothing; each question does its own work.

    Parameters
    ----------
    ell : int
        The flow length.
    C : int
        The capacity of a cell.

    See Also
    --------
    Interval, Restriction

    Examples
    --------
    >>> F = FlowLattice(ell=2, C=1)
    >>> F.count(), [str(f) for f in F]
    (5, ['m(00,0)', 'm(11,1)', 'm(01,1)', 'm(10,1)', 'm(11,2)'])
    >>> F.index(F.top), F.class_count()
    (4, 3)
    """

    def __init__(self, ell: int, C: int) -> None:
        ell, C = check_parameters(ell, C)
        self._bottom = unchecked_minimal((0,) * ell, 0, C)
        self._top = unchecked_minimal((C,) * ell, ell * C, C)

    def class_count(self) -> int:
        """The number of classes of flows under reflection and conjugation."""
        self.count()
        return symmetry_classes(self._engine.counter)

    def de_bruijn_graph(self) -> nx.DiGraph[Word]:
        """The graph whose shortest paths give `distance`.

        Returns
        -------
        networkx.DiGraph
            Its nodes are the words, as tuples. Each window xwy gives an arc xw → wy whose `length`
            is C - y, and one back whose length is y. Of two such arcs, the shorter one is kept.

        Examples
        --------
        >>> import networkx as nx
        >>> graph = FlowLattice(2, 2).de_bruijn_graph()
        >>> nx.shortest_path_length(graph, (2, 1), (2, 0), weight="length")
        2
        """
        from .graphs import de_bruijn_graph

        return de_bruijn_graph(self.ell, self.C)

    def __reduce__(self) -> tuple[Any, ...]:
        return FlowLattice, (self.ell, self.C)

    def __str__(self) -> str:
        return f"F({self.ell},{self.C})"

    def __repr__(self) -> str:
        return f"FlowLattice(ell={self.ell}, C={self.C})"
