"""The names that `ncca_lattice` exports."""

from .automata.catalogue import NamedRule, named_rules
from .automata.mutation import mutate, mutate_down, mutate_up
from .automata.particles import Move
from .automata.rings import random_start
from .automata.rule import Rule
from .dynamics.current import FundamentalDiagram, fundamental_diagram
from .flows.distance import distance
from .flows.flow import FlowSum, MinFlow
from .flows.parser import parse
from .flows.reference import algorithm1
from .lattice.estimate import Estimate
from .lattice.induced import hasse_graph, sublattice
from .lattice.interval import Interval
from .lattice.lattice import FlowLattice
from .support.errors import (
    InputError,
    LimitError,
    NoMoveError,
    NotationError,
    NotConservingError,
    NotReversibleError,
)
from .support.limits import limits
from .support.progress import show_progress
from .support.version import __version__

__all__ = [
    "Estimate",
    "FlowLattice",
    "FlowSum",
    "FundamentalDiagram",
    "InputError",
    "Interval",
    "LimitError",
    "MinFlow",
    "Move",
    "NamedRule",
    "NoMoveError",
    "NotConservingError",
    "NotReversibleError",
    "NotationError",
    "Rule",
    "__version__",
    "algorithm1",
    "distance",
    "fundamental_diagram",
    "hasse_graph",
    "limits",
    "mutate",
    "mutate_down",
    "mutate_up",
    "named_rules",
    "parse",
    "random_start",
    "show_progress",
    "sublattice",
]
