"""The poset of minimal flows: its order, covers and invariants."""
