"""Questions about all flows of a set at once, by a SAT solver. Private; see docs/solver.md.

From the bottom up: `sat` calls the solver, and a `circuit` gives it clauses for gates and for small
numbers. `encodings` writes each operation on flows with those. A user's function gets
`unknown_flows` and `unknown_numbers`, which look like real ones, and a `session` follows it along
one path at a time. `search` goes through all paths, and `gaps` fills in the unknown cells of
observed rows.
"""
