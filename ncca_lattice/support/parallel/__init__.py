"""Work in parts: on threads, in processes or on a cluster, and resumed from a folder."""
