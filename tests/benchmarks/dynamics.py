"""Cycles against networkx, the largest rings, and the phases of the paper's figure 3."""

import warnings
from collections import Counter

import networkx as nx
import numpy as np

from ncca_lattice import Rule, phase_diagram

from .measure import row, time_commands, timed, versus


def _periods_by_networkx(successors):
    graph = nx.DiGraph(enumerate(successors))
    return Counter(map(len, nx.attracting_components(graph)))


def _periods(rule, width):
    periods = Counter()
    for cycle in rule.cycles(width):
        periods[cycle.period] += cycle.copies
    return periods


def against_networkx():
    """The peer gets the successor of each state for free."""
    for name, width in (("traffic", 20), ("crystalline", 10), ("textures", 10)):
        rule = Rule.parse(name)
        rule.cycles(4)  # Load the compiled code.
        places = (rule.C + 1) ** np.arange(width)
        states = np.arange((rule.C + 1) ** width)[:, None] // places % (rule.C + 1)
        successors = (rule.advance(states, 1) @ places).tolist()
        periods, ours = timed(lambda rule=rule, width=width: _periods(rule, width))
        expected, theirs = timed(lambda x=successors: _periods_by_networkx(x), 1)
        assert periods == expected
        versus(f"The cycles of {name} on {width} cells", ours, "networkx", theirs)


def commands():
    time_commands(
        "cycles traffic --width 32 --particles 16",
        "cycles stick-mantis --width 32 --particles 16",
        "cycles crystalline --width 14",
        "cycles textures --width 14",
        "phases crystalline -o phases.pdf",
        "survey --ell 3 --C 2 --where state-conserving",
    )


def transition():
    """The entropy of `crystalline` around density 2, with one setting changed at a time."""
    rule, densities = Rule.parse("crystalline"), [1.9, 1.95, 1.99, 2, 2.01, 2.02, 2.05, 2.1]
    row("Density", *densities)
    for settings in (
        {},
        {"seed": 1},
        {"width": 4000, "length": 5},
        {"width": 64_000, "length": 5},
        {"transient": 100_000},
        {"length": 3},
        {"width": 64_000, "length": 7},
        {"weights": [1, 3, 3, 1]},
        {"weights": [3, 1, 1, 3]},
        {"weights": [1, 0, 0, 1]},
    ):
        with warnings.catch_warnings(action="ignore"):
            found = phase_diagram(rule, densities, **settings)
        marks = (
            "↓" * falls + "!" * is_short
            for falls, is_short in zip(found.falling, found.too_long, strict=True)
        )
        row(settings, *(f"{x:.2f}{mark}" for x, mark in zip(found.entropy, marks, strict=True)))
