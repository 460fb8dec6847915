"""Proving a user's statement for all ℓ and C, or for one ℓ and all C. See docs/mathematics.md.

A statement looks at only a few words, so its proof needs the laws of the distance at only those.
`operations` writes what the function does as `terms`, and `paths` follows it along every path. For
each path that returns False, `laws` states what holds at its words, and the `prover` asks Z3
whether that leaves the path possible. `attempt` puts these together, and checks them on real flows
by way of `values`. `wording` turns a proof into text.
"""
