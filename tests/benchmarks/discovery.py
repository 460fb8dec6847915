"""`discover` against the paper's plain walk and uniform samples, with as many rules tried."""

import random
import statistics

from ncca_lattice import FlowLattice, Rule, mutate
from ncca_lattice.drawing.gallery.figures import DISCOVERED
from ncca_lattice.survey import discover, structure_score
from ncca_lattice.survey.discovery import FRESH_SEEDS, usual_tries

from .measure import command, row, timed

_TO_CHOOSE = (101, 102, 103)  # the seeds of the starts on which a peer's rules are judged


def _score(rule, seeds):
    return statistics.mean(structure_score(rule, seed=seed) for seed in seeds)


def _best_five(flows):
    rules = {Rule(flow, flow.ell // 2) for flow in flows}
    return sorted(rules, key=lambda rule: (-_score(rule, _TO_CHOOSE), str(rule)))[:5]


def _walk(F, tries, seed):
    """As in the paper's section 3.2: one mutation after another, from a random minimal flow."""
    rng = random.Random(seed)
    flow = rng.choice(list(F.minimal_flows()))
    return [flow := mutate(flow, rng) for _ in range(tries)]


def _compare(F, tries, seed, peers):
    ways = {
        "discover": lambda: discover(F, tries=tries, seed=seed)[:5],
        "plain walk": lambda: _best_five(_walk(F, tries, seed)),
        "uniform": lambda: _best_five(F.sample(tries, seed=seed)),
    }
    for name in ("discover", *peers):
        rules, seconds = timed(ways[name], 1)
        score = statistics.mean(_score(rule, FRESH_SEEDS) for rule in rules)
        terms = statistics.median(len(rule.flow.terms) for rule in rules)
        row(F, f"{tries} tries, seed {seed}", name, score, f"{terms} terms", f"{seconds:.1f} s")


def run():
    """Uniform rules are slow to draw, so they take part only with fewer tries."""
    for ell in (3, 4, 5):
        _compare(FlowLattice(ell, 3), 1000, 0, ["plain walk", "uniform"])
    for seed in range(2):
        _compare(F := FlowLattice(5, 3), usual_tries(F), seed, ["plain walk"])
    text, seconds, _ = command("discover --ell 5 --C 3")
    assert all(name in text for name in DISCOVERED), "The gallery shows other rules."
    row("discover --ell 5 --C 3", f"{seconds:.0f} s")
