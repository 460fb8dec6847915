"""Questions about all flows at once. Private; see docs/checking.md and docs/solver.md.

A user's function is called with `unknowns`, which look like real values. A `session` answers for
them along one path at a time, and `turns` checks that real values take the same way.

There are two kinds of session. For one set of flows, `sat` calls a SAT solver, a `circuit` gives it
clauses for gates and small numbers, and `encodings` and `operations` write each operation with
those. `search` goes through all paths of a `circuit_session`, and `gaps` fills in the unknown cells
of observed rows. For all lattices at once, see `proving`.
"""
