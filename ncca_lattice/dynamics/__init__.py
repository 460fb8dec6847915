"""What a rule does in the long run. Private: import from `ncca_lattice`."""
