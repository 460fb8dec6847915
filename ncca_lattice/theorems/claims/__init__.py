"""Every claim, stated once, in the order of the paper."""

from . import (
    algebra,
    bounds,
    comparison,
    conservation,
    current,
    distance,
    embedding,
    explanation,
    minimal_flows,
    mutation,
    poset,
    reciprocity,
    restriction,
    shift,
    solver,
    stacking,
    symmetry,
)

_IN_ORDER = (
    *conservation.CLAIMS,
    *minimal_flows.CLAIMS,
    *mutation.CLAIMS,
    *comparison.CLAIMS,
    *bounds.CLAIMS,
    *shift.CLAIMS,
    *embedding.CLAIMS,
    *reciprocity.CLAIMS,
    *distance.CLAIMS,
    *explanation.CLAIMS,
    *poset.CLAIMS,
    *symmetry.CLAIMS,
    *stacking.CLAIMS,
    *restriction.CLAIMS,
    *algebra.CLAIMS,
    *solver.CLAIMS,
    *current.CLAIMS,
)
CLAIMS = {claim.name: claim for claim in _IN_ORDER}
