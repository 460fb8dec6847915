"""One rule as text or as a file, a module for each notation. A rule is here a flow with its r2."""
