"""What the rule of a flow is, and one run of it. Private: import from `ncca_lattice`."""
