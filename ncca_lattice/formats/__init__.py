"""Reading and writing rules, a module for each format. A rule is here a flow with its r2."""
