"""Running a theorem's claims, and planting faults to show that each check can fail.

A fault is planted by swapping a faulty function in. It must be refuted by a counterexample: if it
makes the package crash, the test fails too.
"""

import shlex
import sys

import pytest

from ncca_lattice.cli import main
from ncca_lattice.flows import bits, reference
from ncca_lattice.theorems import runner, verify
from ncca_lattice.theorems.catalogue import CLAIMS
from ncca_lattice.theorems.claim import Settings


def holes(word, C):
    return len(word) * C - sum(word)


# Faulty ways to work out the paper's min(|u|,|u′|)·C + #w + #ᶜw′, where u is that minimum.
LOSSES = {
    "dropped factor C": lambda u, w, w2, C: u + sum(w) + holes(w2, C),
    "# for #c": lambda u, w, w2, C: u * C + sum(w) + sum(w2),
    "#c for #": lambda u, w, w2, C: u * C + holes(w, C) + holes(w2, C),
    "off by one": lambda u, w, w2, C: u * C + sum(w) + holes(w2, C) - 1,
    "short of one": lambda u, w, w2, C: u * C + sum(w) + holes(w2, C) + 1,
}


def pytest_collection_modifyitems(items):
    """Planting a fault empties the oracle's caches, so the claims as they stand go first."""
    items.sort(key=lambda item: "as_expected" not in getattr(item, "fixturenames", ()))


def _modules():
    return [x for name, x in list(sys.modules.items()) if name.startswith("ncca_lattice.")]


def _forget():
    for module in _modules():
        for value in list(vars(module).values()):
            if hasattr(value, "cache_clear"):
                value.cache_clear()
    for known in bits._spaces.values():
        vars(known).pop("_cones", None)


@pytest.fixture
def swap():
    """Put a faulty function in place of one of a module or a class, for every caller, until the
    test ends. The faulty one gets the real one as its first argument."""
    patch = pytest.MonkeyPatch()

    def swap(owner, name, faulty):
        real = getattr(owner, name)

        def planted(*arguments, **options):
            return faulty(getattr(real, "fget", real), *arguments, **options)

        patch.setattr(owner, name, property(planted) if isinstance(real, property) else planted)
        for module in _modules():
            if vars(module).get(name) is real:
                patch.setattr(module, name, planted)
        _forget()

    yield swap
    patch.undo()
    _forget()


@pytest.fixture
def plant(swap):
    """Put one of the LOSSES into Algorithm 1, and into the same formula for Z3 and sympy."""

    def plant(name):
        def factorisations(real, a, b, C):
            for (u, v, u2), differences, _ in real(a, b, C):
                loss = LOSSES[name](min(u, u2), a[u + v :], b[u2 + v :], C)
                yield (u, v, u2), differences, loss

        def by_the_paper(real, a, k, b, C):
            terms = reference.factorisations(a, b, C)
            return max(0, *(k - loss for _, differences, loss in terms if not any(differences)))

        swap(reference, "factorisations", factorisations)
        swap(reference, "by_the_paper", by_the_paper)

    return plant


@pytest.fixture
def refuted_by():
    """Those of some methods that refute one claim, which is expected to hold."""

    def refuted_by(claim, ell=2, C=2, methods=("exhaustive", "hypothesis"), deep=False):
        settings = Settings(ell, C, deep)
        own = [method for method in methods if method in CLAIMS[claim].methods]
        results = [runner._run(settings, (claim, method)) for method in own]
        refuted = [result for result in results if result.status == "refuted"]
        assert all(result.counterexample and result.unexpected for result in refuted)
        return " ".join(result.method for result in refuted)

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
            if result and result.method == "hypothesis":
                assert result.cases >= CLAIMS[result.claim].samples.many, result
            for command in result.replay:
                assert main(shlex.split(command)[1:]) == 0, capsys.readouterr().err
        assert {result.claim for result in results if result.status == "refuted"} == set(refuted)

        # A false claim must also be expected to fail in just the lattices in which it does.
        for claim in refuted:
            for ell, C in ((0, 1), (1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (3, 1)):
                (result,) = verify(claim, ell=ell, C=C, method="exhaustive")
                assert result.status == result.expected or not CLAIMS[claim].applies(ell, C), result

    return as_expected
