"""The independent side of the claims: rules, flows and cycles from their definitions alone."""
