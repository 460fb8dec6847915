"""Counting the down-sets of the poset, exactly or by an estimate."""
