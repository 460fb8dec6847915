"""`Rule`, the public face of `automata` and `dynamics`, and the named rules. Private."""
