"""Running a theorem's claims, and planting faults to show that each check can fail."""

import __future__

import functools
import inspect
import shlex
import sys
import textwrap

import pytest

from ncca_lattice.cli import main
from ncca_lattice.flows import bits, reference
from ncca_lattice.theorems import formula, verify
from ncca_lattice.theorems.claims import CLAIMS

# For each fault, the change to Algorithm 1 and the same change to the formula for Z3 and sympy.
FAULTS = {
    "dropped factor C": [("u2_len) * C", "u2_len)"), ("u2) * C", "u2)")],
    "# for #c": [("(len(w2) * C - sum(w2))", "sum(w2)")] * 2,
    "#c for #": [
        ("- sum(w) ", "- (len(w) * C - sum(w)) "),
        ("+ sum(w) ", "+ (len(w) * C - sum(w)) "),
    ],
    "off by one": [("new_val = k ", "new_val = k + 1 "), ("loss = ", "loss = -1 + ")],
    "short of one": [("new_val = k ", "new_val = k - 1 "), ("loss = ", "loss = 1 + ")],
}


def pytest_collection_modifyitems(items):
    """Planting a fault empties the oracle's caches, so the claims as they stand go first."""
    items.sort(key=lambda item: "as_expected" not in getattr(item, "fixturenames", ()))


def _forget():
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("ncca_lattice") else ():
            if isinstance(value, functools._lru_cache_wrapper):
                value.cache_clear()
    for known in bits._spaces.values():
        vars(known).pop("_cones", None)


@pytest.fixture
def rewrite():
    """Replace some text in the source of a function, for every caller, until the test ends."""
    originals = []

    def rewrite(function, old, new):
        function = inspect.unwrap(getattr(function, "fget", function))
        source = textwrap.dedent(inspect.getsource(function))
        scope = dict(vars(sys.modules[function.__module__]))
        assert source.count(old) == 1
        flags = __future__.annotations.compiler_flag
        exec(compile(source.replace(old, new), "<planted>", "exec", flags), scope)
        originals.append((function, function.__code__))
        planted = scope[function.__name__]
        function.__code__ = inspect.unwrap(getattr(planted, "fget", planted)).__code__
        _forget()

    yield rewrite
    for function, code in reversed(originals):
        function.__code__ = code
        _forget()


@pytest.fixture
def plant(rewrite):
    """Put one of the FAULTS into the formula for m(a, k)(b), which is the oracle's side."""

    def plant(name):
        for function, change in zip(
            (reference.by_the_paper, formula.factorisations), FAULTS[name], strict=True
        ):
            rewrite(function, *change)

    return plant


@pytest.fixture
def refuted_by():
    """The methods that refute one claim, which is expected to hold."""

    def refuted_by(claim, ell=2, C=2, deep=False):
        found = verify(claim, ell=ell, C=C, deep=deep)
        results = [x for x in found if x.claim == claim and x.unexpected]
        assert all(x.status == "refuted" and x.counterexample for x in results)
        return " ".join(x.method for x in results)

    return refuted_by


@pytest.fixture
def as_expected(capsys):
    """Run the claims of a bare `verify` that a name selects, and replay their counterexamples."""

    def as_expected(name, refuted=()):
        results = verify(name)
        for result in results:
            assert result.status == result.expected, result
            assert result.cases > 0, result
            assert bool(result.replay) == bool(result.counterexample) == (result.claim in refuted)
            for command in result.replay:
                assert main(shlex.split(command)[1:]) == 0, capsys.readouterr().err
        assert {result.claim for result in results if result.status == "refuted"} == set(refuted)

        # A false claim must also be expected to fail in just the lattices in which it does.
        for claim in refuted:
            for ell, C in ((0, 1), (1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (3, 1)):
                (result,) = verify(claim, ell=ell, C=C, method="exhaustive")
                assert result.status == result.expected or not CLAIMS[claim].applies(ell, C), result

    return as_expected
