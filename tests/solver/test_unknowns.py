"""An unknown acts like the real value or is refused, and the user's code takes the same turns."""

import functools
import inspect
import operator

import numpy as np
import pytest

from ncca_lattice import FlowLattice, FlowSum, InputError, LimitError, MinFlow, Rule, Word
from ncca_lattice.solver.circuit_session import real_of
from ncca_lattice.solver.inputs import Inputs, RuleOf
from ncca_lattice.solver.sat import Sat
from ncca_lattice.solver.session import Refusal
from ncca_lattice.support.stand_ins import is_stand_in
from ncca_lattice.support.user_functions import outcome_of
from ncca_lattice.survey import solve
from ncca_lattice.theorems import check_conjecture
from tests import known, plain

F22 = FlowLattice(2, 2)
F41 = FlowLattice(4, 1)
RARE = F41[201]

VALUES = {
    "flow": lambda r, x: r.flow,
    "rule": lambda r, x: r,
    "int": lambda r, x: r.flow.rank,
    "int64": lambda r, x: x[0],
    "int8": lambda r, x: r.advance(x, 1)[0],
    "ring": lambda r, x: x,
    "run": lambda r, x: r.evolve(x, 1),
    "table": lambda r, x: r.table,
    "marks": lambda r, x: x == r.advance(x, 1),
}
UFUNCS = [x for x in vars(np).values() if isinstance(x, np.ufunc)]
OPERATORS = [x for name, x in vars(operator).items() if name.startswith("__") and callable(x)]
BUILTINS = [abs, bool, complex, divmod, float, hash, int, len, list, max, round, sorted, sum, tuple]
OWN_NAMES = ["session", "real", "key", "values", "number", "entries", "noun", "refuse", "_inside"]


def described(value):
    """The type and the value that a user's code would see."""
    if is_stand_in(value):
        return described(real_of(value)) if value.__class__ is type(real_of(value)) else "other"
    if isinstance(value, Rule):
        return Rule, described(value.two_sided)
    if isinstance(value, list | tuple):
        return type(value), [described(x) for x in value]
    if isinstance(value, np.ndarray):
        return value.dtype, repr(value.tolist())
    return "method" if callable(value) and not isinstance(value, FlowSum) else repr(value)


def seen(use, value):
    try:
        with np.errstate(all="ignore"):
            return described(use(value))
    except Exception:
        return "an error"


def uses(real):
    for name in [*dir(real), *OWN_NAMES, "answer_for", "__slots__", "__array_ufunc__"]:
        yield name, lambda x, name=name: getattr(x, name)
        if not name.startswith("_") and name not in ("dump", "fill", "resize", "setflags", "sort"):
            yield f"{name}()", lambda x, name=name: getattr(x, name)()
    for function in (*UFUNCS, *OPERATORS, *BUILTINS):
        if function.__name__ in ("is_", "is_not") or function.__name__ in ("setitem", "delitem"):
            continue
        yield function.__name__, function
        for other in (1, np.int8(1), np.True_, 0.5):
            if getattr(function, "nin", 2) == 2:
                yield f"{function.__name__}(x, {other!r})", lambda x, f=function, y=other: f(x, y)
                yield f"{function.__name__}({other!r}, x)", lambda x, f=function, y=other: f(y, x)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", VALUES)
def test_each_attribute_ufunc_and_operator_is_alike_or_refused(name):
    inputs = Inputs(Sat(float("inf")), F22.interval(F22[70], F22[70] | F22[90]))
    arguments = [RuleOf(inputs.new_flow(), 1), inputs.new_ring(3)]
    inputs.session.sat.solve([arguments[1].entries[0].at_least(1)])
    chosen = inputs.chosen()

    def real():
        return VALUES[name](*map(inputs.real, arguments))

    def on_unknowns(use):
        found = []

        def test(r, x):
            found.append(seen(use, VALUES[name](r, x)))
            return True

        inputs.session.path_of(
            lambda case: outcome_of(test, case, str),
            lambda: [inputs.unknown(x) for x in arguments],
            chosen,
        )
        return found[0]

    alike = refused = 0
    for label, use in uses(real()):
        try:
            found = on_unknowns(use)
        except Refusal:
            refused += 1
            continue
        except Exception:  # It was raised through the `except` of `seen`, as a real one raised it.
            found = "an error"
        assert found == seen(use, real()), label
        alike += 1
    assert min(alike, refused) >= 20


def inverted(r, x):
    if ~(r.advance(x, 1) == x).all():
        return True
    return r.flow != RARE


def summed(r, x):
    y = r.advance(x, 1)
    return (y[0] == 0) + (y[1] == 0) != 1 or r.flow != RARE or x[0] == 1 or y[0] != y[1]


def by_a_ufunc(f):
    try:
        return np.abs(f.rank - 7) > 0
    except Exception:
        return True


@pytest.mark.parametrize(
    ("statement", "kinds"),
    [(inverted, ["rule", "ring"]), (summed, ["rule", "ring"]), (by_a_ufunc, ["flow"])],
)
def test_numpys_types_give_no_false_proof(statement, kinds):
    cells = 4 if "ring" in kinds else None
    result = check_conjecture(statement, *kinds, method="sat", lattices=[F41], cells=cells)
    assert result.status == "refuted"
    assert not statement(*result.case)


def by_type(f: FlowSum):
    if type(f) is not FlowSum:  # here
        return True
    return f != f.reflect() | f.conjugate() or f.ell != 5


def by_identity(f: FlowSum):
    if f.with_r2(0).C is not f.C or f((0,) * f.ell) is not f.r2:  # here
        return True
    return f != f.reflect() | f.conjugate() or f.ell != 5


@pytest.mark.parametrize("statement", [by_type, by_identity])
@pytest.mark.parametrize("options", [{"method": "sat", "lattices": [F41]}, {"method": "z3"}])
def test_another_turn_is_an_error_that_names_the_line(statement, options):
    line = inspect.getsourcelines(statement)[1] + 1
    with pytest.raises(InputError, match=rf"line {line} of .*test_unknowns.py: `if .*# here`"):
        check_conjecture(statement, **options)


def test_an_exception_that_only_unknowns_cause_is_not_hidden():
    import json

    def statement(f):
        try:
            return json.dumps(f.rank) != "7"
        except TypeError:
            return True

    with pytest.raises(InputError, match=r"json\.dumps"):
        check_conjecture(statement, "flow", method="sat", lattices=[F41])


@pytest.mark.parametrize("method", ["sat", "z3"])
def test_a_helper_may_keep_a_cache(method):
    @functools.cache
    def twice(n):
        return sum(1 for _ in range(2 * n))

    def statement(m: MinFlow, b: Word):
        return twice(2) * m(b) <= 4 * m.k

    options = {"lattices": [F22]} if method == "sat" else {}
    assert check_conjecture(statement, method=method, **options)


def test_an_overflow_of_real_cells_is_named():
    def number(y):
        return 100 * y[0] + 10 * y[1] + y[2]

    with pytest.raises(InputError, match=r"overflow.*int8.*tolist"):
        solve(F22, lambda r, x: number(r.advance(x, 1)) == 210, cells=3)
    for widened in (lambda y: y.tolist(), lambda y: y.astype(int)):
        found = solve(F22, lambda r, x, w=widened: number(w(r.advance(x, 1))) == 210, cells=3)
        assert found.rules
        assert repr(found).endswith("no others on rings of 3 cells from 0 to 2>")


def test_known_flows_that_differ_only_in_r2_are_kept_apart():
    known_flow = F22[77]

    def test(r):
        return (known_flow | r.flow)("11") - (known_flow.with_r2(1) | r.flow)("11") == 1

    assert len(solve(F22, test).rules) == 144


def test_rows_of_one_size_and_two_shapes_differ():
    assert not solve(F22, lambda r, x: np.array_equal(x, x[None]), cells=2).rules


def test_the_bag_map_at_length_0():
    def keeps_joins(f, g):
        return (f | g).bagged(2) == f.bagged(2) | g.bagged(2) and f.embed(2).C == 2 * f.C

    assert check_conjecture(keeps_joins, "flow", "flow", method="sat", lattices=[(0, 2), (2, 1)])


@pytest.mark.parametrize(
    "call",
    [
        lambda: solve(F22, lambda r: r.flow.embed(40).rank > 0),
        lambda: solve(F22, lambda r: r.flow.embed(200) != r.flow),
        lambda: solve(F22, lambda r: r.flow.bagged(1000) != r.flow),
        lambda: solve(F22, lambda r, x: r.advance(x, 10**9)[0] == 1, cells=3),
        lambda: solve(FlowLattice(2, 1), lambda r, x: True, cells=2 * 10**7),
        lambda: solve(FlowLattice(0, 10**30)),
    ],
)
def test_what_is_too_large_is_refused_before_it_is_built(call):
    with pytest.raises(LimitError):
        call()


def test_a_long_run_without_new_clauses_looks_at_the_clock():
    found = solve(
        FlowLattice(0, 1), lambda r, x: r.advance(x, 900_000)[0] == 1, cells=1, timeout=0.1
    )
    assert "Raise `timeout`" in found.reason


def test_a_lattice_that_was_not_tried_is_not_said_to_take_long():
    def is_modular(f, g):
        return (f | g).rank + (f & g).rank == f.rank + g.rank

    result = check_conjecture(is_modular, "flow", "flow", method="sat", timeout=0.1)
    timed_out, _, not_tried = result.reason.partition("Not tried: ")
    assert "needs more than 0.1 s" in timed_out
    assert "F(8,1)" in not_tried
    assert "F(8,1)" not in timed_out


@pytest.mark.parametrize("size", known.MONOTONE)
def test_monotone_rules_by_one_comparison_of_rows(size):
    lower, upper = plain.one_more_particle(size[0] + 1, size[1])
    found = solve(FlowLattice(*size), lambda r: (r.table[lower] <= r.table[upper]).all())
    assert (len(found.rules), found.is_complete) == (known.MONOTONE[size], True)


@pytest.mark.slow
def test_many_paths_get_the_advice_to_compare_rows():
    windows = plain.words(5, 2)

    def never(r):
        return sum(r(u) == 1 for u in windows[:40]) < 0

    assert "r.table[lower]" in solve(FlowLattice(4, 2), never, timeout=3).reason
