"""The names that `ncca_lattice` exports."""

from .automata.mutation import mutate, mutate_down, mutate_up
from .automata.particles import Move
from .automata.rings import random_start
from .dynamics.bounds import CurrentBounds
from .dynamics.current import FundamentalDiagram, fundamental_diagram
from .dynamics.cycles import Cycle
from .dynamics.entropy import block_entropy
from .dynamics.orbits import Orbit
from .dynamics.phases import PhaseDiagram, exact_phase_diagram, phase_diagram
from .dynamics.waves import Wave
from .fitting import fit
from .flows.distance import distance
from .flows.explanation import Explanation
from .flows.flow import FlowSum, MinFlow, maximal_flow
from .flows.parser import parse
from .flows.reference import algorithm1
from .flows.words import Word, complement, content, holes
from .lattice.estimate import Estimate
from .lattice.induced import hasse_graph, sublattice
from .lattice.interval import Interval
from .lattice.lattice import FlowLattice
from .lattice.quotient import Quotient
from .lattice.restriction import Restriction
from .rules.catalogue import NamedRule, named_rules
from .rules.rule import Rule
from .rules.windows import common_window
from .support.errors import (
    InputError,
    LimitError,
    NoFlowError,
    NoMoveError,
    NotationError,
    NotConservingError,
    NotReversibleError,
)
from .support.limits import limits
from .support.progress import show_progress
from .support.version import __version__

__all__ = [
    "CurrentBounds",
    "Cycle",
    "Estimate",
    "Explanation",
    "FlowLattice",
    "FlowSum",
    "FundamentalDiagram",
    "InputError",
    "Interval",
    "LimitError",
    "MinFlow",
    "Move",
    "NamedRule",
    "NoFlowError",
    "NoMoveError",
    "NotConservingError",
    "NotReversibleError",
    "NotationError",
    "Orbit",
    "PhaseDiagram",
    "Quotient",
    "Restriction",
    "Rule",
    "Wave",
    "Word",
    "__version__",
    "algorithm1",
    "block_entropy",
    "common_window",
    "complement",
    "content",
    "distance",
    "exact_phase_diagram",
    "fit",
    "fundamental_diagram",
    "hasse_graph",
    "holes",
    "limits",
    "maximal_flow",
    "mutate",
    "mutate_down",
    "mutate_up",
    "named_rules",
    "parse",
    "phase_diagram",
    "random_start",
    "show_progress",
    "sublattice",
]
