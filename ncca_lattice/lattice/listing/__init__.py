"""Listing, indexing and sampling the down-sets of the poset."""
