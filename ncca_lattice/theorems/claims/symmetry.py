"""Not in the paper: reflection and conjugation map the lattice to itself."""

import numpy as np

from ...flows.flow import FlowSum, MinFlow, maximal_flow
from ...flows.words import complement
from ..oracles.flows import mirrored_windows, outputs_of, swapped_windows


def reflection(f: FlowSum) -> bool:
    """Not in the paper: a ↦ #a − f(a reversed) is the flow of the rule that reads its window
    backwards."""
    image = f.reflect()
    backwards = outputs_of(f, mirrored_windows(f.ell, f.C))
    return image.table[0] == 0 and np.array_equal(outputs_of(image), backwards)


def conjugation(f: FlowSum) -> bool:
    """Not in the paper: a ↦ f(C…C) − f(ā) is the flow of the rule with particles and holes
    swapped."""
    image = f.conjugate()
    swapped = f.C - outputs_of(f, swapped_windows(f.ell, f.C))
    return image.table[0] == 0 and np.array_equal(outputs_of(image), swapped)


def conjugate_of_a_minimal_flow(m: MinFlow) -> bool:
    """Not in the paper: The conjugate of m(a,k) is M(ā,0) ∧ M(C…C,k). That follows from
    reciprocity."""
    full = (m.C,) * m.ell
    stops_at_the_complement = maximal_flow(complement(m.word, m.C), 0, C=m.C)
    moves_at_most_k = maximal_flow(full, m.k, C=m.C)
    return m.conjugate() == stops_at_the_complement & moves_at_most_k
