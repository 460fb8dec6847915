"""Not in the paper: the SAT solver finds the same rules as trying each."""

from ...lattice.lattice import FlowLattice
from ..kinds import Radius
from ..oracles import rules


def finds_the_idempotent_rules(F: FlowLattice, r2: Radius) -> bool:
    """Not in the paper: `solve` finds just the rules that act twice as they act once, for each
    r2."""
    from ...survey import solve  # The other claims should not wait for this package.

    tables = rules.conserving_rules(F.ell, F.C)
    expected = tables[rules.are_idempotent(tables, F.ell, F.C, r2)].tolist()
    found = solve(F, lambda rule: rule.then(rule).acts_like(rule), r2=r2)
    return found.is_complete and sorted(x.table.tolist() for x in found.rules) == sorted(expected)
