"""Folders with which others can check a proof: clauses for a SAT solver, or a theorem for Coq."""
