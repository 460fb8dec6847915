"""Every public function takes the numbers of NumPy, sympy and `fractions` as it takes Python's.

Each call gets `Z`, which makes a whole number, and `Q`, which makes a quotient. A test below sees
that no parameter that takes numbers is missed.
"""

import inspect
import random
import re
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import Phase, find, settings
from matplotlib.figure import Figure

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    Interval,
    LimitError,
    MinFlow,
    Rule,
    algorithm1,
    block_entropy,
    complement,
    content,
    distance,
    exact_phase_diagram,
    fit,
    fundamental_diagram,
    holes,
    limits,
    maximal_flow,
    mutate,
    parse,
    phase_diagram,
    random_start,
    strategies,
)
from ncca_lattice.drawing import HasseDiagram, SpaceTime, draw_cone, plot_current
from ncca_lattice.survey import discover, read_rules, solve, structure_score, survey
from ncca_lattice.theorems import check_conjecture, find_embedding, verify
from tests.surface import public_functions
from tests.test_promises import STORED

KINDS = {
    "int64": (np.int64, lambda p, q: np.float64(p / q)),
    "uint8": (np.uint8, lambda p, q: np.float32(p / q)),
    "sympy": (sympy.Integer, sympy.Rational),
    "Fraction": (Fraction, Fraction),
}
F, TRAFFIC, SHIFT = FlowLattice(2, 2), Rule.parse("traffic"), Rule.parse("shift-right", C=1)
f = parse("m(20,2) v m(21,3)", C=2)


def refusal(Z):
    with limits(drawn=Z(3)), pytest.raises(LimitError) as caught:
        HasseDiagram(F.minimal_hasse()).svg()
    return str(caught.value)


def drawn(strategy):
    unshrunk = settings(phases=[Phase.generate])
    return find(strategy, lambda x: True, random=random.Random(0), settings=unshrunk)


def picture(**options):
    made = SpaceTime(TRAFFIC, **options)
    return made.command, made.seed, made.png()


def cone(word):
    with tempfile.TemporaryDirectory() as folder:
        draw_cone(f, path := Path(folder, "cone.svg"), word=word)
        return path.read_text("utf-8")


def calls(Z, Q):
    def word(*letters):
        return [Z(x) for x in letters]

    def of_a_lattice(S):
        return {
            "estimate": S.estimate(particles=Z(20), seed=Z(1)),
            "flows": (list(S.flows(Z(1), Z(3))), S[Z(3)], list(S.flows(rank=Z(3)))),
            "sample": S.sample(Z(2), seed=Z(1)),
            "tables": list(S.tables(Z(1), Z(3))),
            "least_above": S.least_above(f, r2=Z(1)),
            "greatest_below": S.greatest_below(f, r2=Z(1)),
            "quotient": S.quotient(words=[word(1, 0)]).count(),
            "outputs": S.outputs(word(1, 2, 1)),
            "restrict": S.restrict(
                windows={tuple(word(1, 2, 1)): Z(1)},
                flux={"2*": (Z(0), None)},
                differences=[(word(1, 0), word(2, 0), Z(0))],
                r2=Z(1),
            ).count(),
        }

    size = {"ell": Z(2), "C": Z(2)}
    found = survey(
        F,
        sample=Z(5),
        seed=Z(1),
        r2=Z(1),
        workers=Z(1),
        densities=[Q(1, 4)],
        measures=["structure"],
    )
    diagram = HasseDiagram(F.minimal_hasse(), r2=Z(1), width=Z(250), height=Q(1001, 2))
    current = fundamental_diagram(
        TRAFFIC, [Q(1, 4), Z(1)], width=Z(200), transient=Z(90), steps=Z(9), starts=Z(2), seed=Z(1)
    )
    return {
        "FlowLattice.__init__": FlowLattice(Z(7), Z(200)).minimal_flow_count(),
        "FlowSum.bagged": f.bagged(Z(2)),
        "FlowSum.embed": f.embed(Z(200)),
        "FlowSum.from_function": FlowSum.from_function(
            lambda a, b: Z(min(a, 2 - b)), **size, r2=Z(1)
        ),
        "FlowSum.from_table": FlowSum.from_table(word(0, 0, 1, 0), C=Z(1), r2=Z(1)),
        "FlowSum.with_r2": (f.with_r2(Z(1)), f(word(1, 2)), mutate(f, np.random.default_rng(1))),
        **{f"Interval.{name}": x for name, x in of_a_lattice(F).items()},
        **{
            f"Restriction.{name}": x for name, x in of_a_lattice(F.restrict(flux={"10": 1})).items()
        },
        "FlowSum.explain": str(f.explain(word(2, 0))),
        "Rule.explain": str(TRAFFIC.explain(word(1, 0))),
        "drawing.draw_cone": cone(word(2, 0)),
        "fit": fit([word(1, 1, 0) * 9, word(1, 0, 1) * 9], C=Z(1), ell=Z(2), r2=Z(1)).top,
        "MinFlow.__init__": MinFlow(word(200, 100), Z(150), C=Z(200), r2=Z(1)),
        "MinFlow.with_r2": f.terms[0].with_r2(Z(1)),
        "Rule.__init__": (Rule(f, Z(1)), TRAFFIC(word(1, 0, 0))),
        "Rule.advance": TRAFFIC.advance(word(1, 1, 0, 0), Z(255)),
        "Rule.evolve": TRAFFIC.evolve(word(1, 1, 0, 0), Z(255)),
        "Rule.from_code": Rule.from_code(Z(184), ell=Z(2), C=Z(1), r2=Z(0)),
        "Rule.from_table": Rule.from_table(word(*TRAFFIC.table.tolist()), C=Z(1), r2=Z(1)),
        "Rule.parse": (Rule.parse("184", ell=Z(2), C=Z(1), r2=Z(0)), Rule.parse("m(2,1)", C=Z(2))),
        "Rule.shift_power": SHIFT.shift_power(Z(255)),
        "Rule.trajectories": TRAFFIC.trajectories(word(1, 1, 0, 0), Z(255)),
        "Rule.widened": TRAFFIC.widened(Z(2), Z(3)),
        "Rule.conserved_quantities": TRAFFIC.conserved_quantities(Z(2)),
        "Rule.current_bounds": TRAFFIC.current_bounds(Z(2))(Q(1, 4)),
        "Rule.waves": (waves := TRAFFIC.waves(Z(2))),
        "Wave.current": waves[0].current(Q(1, 4)),
        "Wave.ring": waves[0].ring(Q(1, 4)),
        "Interval.__init__": Interval(F.bottom, f, Z(1)),
        "drawing.plot_current": len(
            plot_current(current, ax=Figure().add_subplot(), period=Z(2)).lines
        ),
        "Rule.cycles": TRAFFIC.cycles(Z(5), Z(2)),
        "Rule.orbit": TRAFFIC.orbit(word(1, 1, 0, 0)),
        "Rule.preimages": TRAFFIC.preimages(word(1, 0, 1, 0)),
        "block_entropy": block_entropy(word(1, 1, 0, 0) * 9, Z(2)),
        "exact_phase_diagram": exact_phase_diagram(TRAFFIC, Z(4)).columns(),
        "mutate": mutate(f, random.Random(0), Z(3)),
        "phase_diagram": phase_diagram(
            TRAFFIC,
            [Q(1, 4)],
            width=Z(200),
            transient=Z(250),
            seed=Z(1),
            starts=Z(2),
            steps=Z(2),
            length=Z(2),
        ).columns(),
        "survey.discover": discover(F, Z(1), tries=Z(5), seed=Z(1), r2=Z(1)),
        "survey.structure_score": structure_score(TRAFFIC, seed=Z(1)),
        "content": content(word(200, 100)),
        "holes": holes(word(0, 100), Z(200)),
        "complement": complement(word(0, 100), Z(200)),
        "maximal_flow": maximal_flow(word(2, 1), Z(1), C=Z(2), r2=Z(1)),
        "algorithm1": algorithm1(word(200, 100), Z(250), word(200, 0), Z(200)),
        "distance": distance(word(200, 100), word(0, 0), C=Z(200)),
        "fundamental_diagram": current.columns(),
        "limits": refusal(Z),
        "parse": parse("m(21,3)", **size),
        "random_start": random_start([Q(1, 4), Z(1)], Z(200), seed=Z(1)),
        "drawing.HasseDiagram.__init__": (diagram.svg(), diagram.data()),
        "drawing.SpaceTime.__init__": (
            picture(steps=Z(255), density=[Q(1, 4), Z(1)], width=Z(40), seed=Z(1), scale=Z(2)),
            picture(steps=Z(3), init=word(1, 1, 0), mark=Z(1), skip=Z(255)),
        ),
        "strategies.flows": drawn(strategies.flows(**size, max_terms=Z(2))),
        "strategies.lattices": drawn(strategies.lattices(**size)),
        "strategies.minimal_flows": drawn(strategies.minimal_flows(**size)),
        "strategies.rules": drawn(strategies.rules(**size, max_terms=Z(2))),
        "strategies.words": drawn(strategies.words(**size)),
        "survey.Survey.best": found.best(Z(2)),
        "survey.read_rules": read_rules(STORED / "survey-1/matches.csv", ell=Z(1), C=Z(7)),
        "survey.solve": solve(
            F, lambda r, x: x[0] == 1, cells=Z(2), r2=Z(1), limit=Z(2), timeout=Q(121, 2)
        ).rules,
        "survey.survey": (found, list(found.rows())),
        "theorems.check_conjecture": check_conjecture(
            lambda g: g <= g,
            "flow",
            lattices=[word(2, 1)],
            method="hypothesis",
            max_cases=Z(20),
            seed=Z(1),
        ),
        "theorems.find_embedding": find_embedding(Z(2), Z(2), Z(2), timeout=Q(1, 2))(f),
        "theorems.verify": verify(
            "shift", ell=Z(1), C=Z(1), seed=Z(1), timeout=Q(121, 2), workers=Z(1)
        ),
    }


@pytest.fixture(scope="module")
def expected():
    return calls(int, lambda p, q: p / q)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_other_numbers_give_the_same(kind, expected):
    for name, value in calls(*KINDS[kind]).items():
        assert repr(value) == repr(expected[name]), name


def test_every_function_that_takes_numbers_is_tried(expected):
    made_by_us = (
        "CurrentBounds",
        "Wave",
        "Cycle",
        "Orbit",
        "PhaseDiagram",
        "Estimate",
        "Explanation",
        "FundamentalDiagram",
        "Move",
        "NamedRule",
        "Result",
        "Survey",
        "Embedding",
    )
    takes_numbers = {
        name
        for name, function in public_functions()
        for x in inspect.signature(function).parameters.values()
        if re.search(r"\b(int|float|ArrayLike|WordLike|_Number|_Where)\b", str(x.annotation))
        and not name.endswith(tuple(f"{own}.__init__" for own in made_by_us))
    }
    assert takes_numbers == set(expected)
