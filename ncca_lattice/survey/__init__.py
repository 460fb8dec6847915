"""Testing and measuring many rules: a lattice, an interval, a sample or a file."""

from .discovery import discover
from .looks import structure_score
from .results import Survey
from .rule_files import read_rules
from .runner import survey
from .solving import Solutions, solve

__all__ = ["Solutions", "Survey", "discover", "read_rules", "solve", "structure_score", "survey"]
