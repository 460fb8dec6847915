"""The algebra of a distributive lattice, on tables. docs/algebra.md says what each thing is."""
