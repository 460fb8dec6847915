"""From conditions and observed rows to arcs, and from a negative cycle back to its conditions."""
