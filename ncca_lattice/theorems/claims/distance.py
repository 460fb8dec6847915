"""Not in the paper: the formula as a distance."""

from ...flows.distance import distance
from ...flows.flow import MinFlow
from ...flows.reference import algorithm1
from ...flows.words import Word


def is_a_cone(m: MinFlow, b: Word) -> bool:
    """Not in the paper: Algorithm 1 gives max(0, k − d(a,b)), where d is the de Bruijn distance.
    (The exhaustive method also finds d by Dijkstra's algorithm.)"""
    cone = max(0, m.k - distance(m.word, b, C=m.C))
    return algorithm1(m.word, m.k, b, m.C) == m(b) == cone
