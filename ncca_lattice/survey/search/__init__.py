"""Going straight to the rules that can match: the pruned search, and its shortcuts."""
