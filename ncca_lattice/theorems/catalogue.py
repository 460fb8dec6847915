"""Every claim of `verify`, in the order of the paper, with its methods and its range."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..lattice.lattice import FlowLattice
from . import identities, rows, slips
from .arrays.blocks import OVER_ALL_FLOWS, image_size, rule_count
from .claim import Claim, Effort, Samples
from .claims import (
    algebra,
    bags,
    bounds,
    comparison,
    composition,
    conservation,
    current,
    distance,
    embedding,
    explanation,
    minimal_flows,
    mutation,
    poset,
    reciprocity,
    restriction,
    shift,
    simplification,
    solver,
    stacking,
    symmetry,
)
from .kinds import word_count

# The cases that could have failed. Drawing one takes longer than checking it.
_OF_A_THEOREM = Samples(100, needs_tables=False)
_FAR = Samples(50, needs_tables=False)
_NEAR = Samples(30, needs_tables=True)

_A_CALL = 120_000  # A case that calls the package takes as long as so many table entries,
_A_CURRENT = 300_000  # and one that finds a rule's cycles as C times so many.
_MOST_SOLVED = 500  # rules in a lattice


def _has_letters(ell: int, C: int) -> bool:
    return ell > 0


def _is_no_chain(least_C: int) -> Callable[[int, int], bool]:
    """Whether a lattice is F(2,2), or F(1,C) from this C on, or larger."""
    return lambda ell, C: ell > 2 or (ell == 2 and C > 1) or (ell == 1 and least_C <= C)


def _against_all_flows(F: FlowLattice) -> int | None:
    flows = rule_count(F)
    return flows and _A_CALL + flows * word_count(F)


def _entries_of_a_quotient(F: FlowLattice) -> int | None:
    flows = rule_count(F)
    return flows and _A_CALL * (1 + flows // 20)


def _few_rules(F: FlowLattice) -> int | None:
    rules = rule_count(F)
    return rules if rules and rules <= _MOST_SOLVED else None


_theorem_1 = partial(Claim, row=rows.CONSERVATION)
_SECTION_2_AND_THEOREM_1 = (
    _theorem_1(
        "conservation.correspondence",
        conservation.correspondence,
        coq=("Conserving_rules_have_flows",),
    ),
    _theorem_1("conservation.converse", conservation.converse, coq=("Flows_conserve",)),
    Claim("conservation.finite", conservation.on_the_line, rows.RINGS),
    Claim(
        "conservation.rings",
        conservation.on_rings,
        rows.RINGS,
        effort=Effort(covers=lambda F: (F.C + 1) ** (2 * F.ell + 1)),
    ),
    _theorem_1(
        "conservation.flow-bounds", conservation.flow_bounds, samples=_NEAR, coq=("Flow_bounds",)
    ),
    _theorem_1(
        "conservation.lattice", conservation.lattice, samples=_NEAR, coq=("Flows_form_a_lattice",)
    ),
    _theorem_1("conservation.distributive", conservation.distributive, samples=_NEAR),
    _theorem_1("conservation.order", conservation.order, samples=_NEAR),
    _theorem_1("conservation.radii", conservation.radii, samples=_NEAR),
    _theorem_1(
        "conservation.minimal-flows",
        minimal_flows.least,
        effort=OVER_ALL_FLOWS,
        coq=("Formula_is_the_least_flow",),
    ),
    _theorem_1("conservation.joins", minimal_flows.joins, coq=("Flows_are_joins",)),
    _theorem_1("conservation.irreducible", minimal_flows.irreducible, coq=("Join_irreducibles",)),
    Claim(
        "conservation.irreducible.printed",
        minimal_flows.minimal_as_printed,
        rows.MINIMAL_ELEMENTS,
        effort=OVER_ALL_FLOWS,
        false_in=_has_letters,
        explain=slips.not_minimal,
    ),
    _theorem_1(
        "conservation.formula",
        minimal_flows.formula,
        samples=_FAR,
        coq=("Formula_is_the_least_flow",),
    ),
    _theorem_1(
        "conservation.formula-is-flow",
        minimal_flows.formula_is_a_flow,
        samples=_FAR,
        z3=True,
        coq=("Formula_is_the_least_flow",),
    ),
    _theorem_1(
        "conservation.two-sided",
        minimal_flows.two_sided,
        effort=OVER_ALL_FLOWS,
        coq=("Two_sided_formula",),
    ),
    Claim(
        "conservation.two-sided.printed",
        minimal_flows.two_sided_as_printed,
        rows.TWO_SIDED,
        effort=OVER_ALL_FLOWS,
        false_in=_has_letters,
        explain=slips.wrong_two_sided_value,
    ),
    Claim(
        "conservation.same-rule.printed",
        minimal_flows.same_rule_as_printed,
        rows.TWO_SIDED,
        effort=OVER_ALL_FLOWS,
        false_in=_has_letters,
        explain=slips.another_rule,
    ),
)

_SECTION_3_TO_THEOREM_4 = (
    Claim("mutation", mutation.mutation, rows.MUTATION, applies=_has_letters),
    Claim(
        "mutation.printed",
        mutation.mutation_as_printed,
        rows.ALWAYS_MUTATES,
        false_in=lambda ell, C: ell == 0,
        explain=slips.no_move,
    ),
    Claim(
        "comparison",
        comparison.comparison,
        rows.COMPARISON,
        _OF_A_THEOREM,
        z3=True,
        coq=("Comparison",),
    ),
    Claim(
        "simplification",
        simplification.simplification,
        rows.MUTATION,
        _FAR,
        coq=("Simplification",),
    ),
    Claim(
        "simplification.printed",
        simplification.simplification_as_printed,
        rows.ANY_SET,
        false_in=lambda ell, C: True,
        explain=slips.removes_itself,
        applies=_has_letters,
    ),
    Claim(
        "simplification.any-set.printed",
        simplification.any_set_as_printed,
        rows.ANY_SET,
        false_in=_is_no_chain(4),
        explain=slips.needless_member,
    ),
    Claim("bounds", bounds.bounds, rows.BOUNDS, _OF_A_THEOREM, z3=True, coq=("Bounds",)),
    Claim("shift", shift.shift_flow, rows.SHIFT, _OF_A_THEOREM, z3=True, coq=("Shift_flow",)),
    Claim("shift.top-and-bottom", shift.top_and_bottom, rows.SHIFT, _NEAR),
    Claim("equivalence", conservation.equivalence, rows.RINGS, _NEAR),
)

_theorem_5 = partial(Claim, row=rows.EMBEDDING, samples=_NEAR)
_in_coq = partial(_theorem_5, coq=("Embedding",))
_THEOREMS_5_AND_6 = (
    _theorem_5("embedding.flows", embedding.gives_flows),
    _theorem_5(
        "embedding.scales",
        embedding.scales,
        samples=_OF_A_THEOREM,
        z3=True,
        sympy=identities.of_scaling,
    ),
    _theorem_5("embedding.injective", embedding.is_injective),
    _theorem_5("embedding.order", embedding.keeps_order),
    _theorem_5("embedding.joins", embedding.keeps_joins),
    Claim(
        "embedding.meets",
        embedding.keeps_meets,
        rows.LOST_MEET,
        _NEAR,
        false_in=lambda ell, C: ell > 2 or (ell == 2 and C > 1),
        explain=slips.lost_meet,
        coq=("Papers_map_loses_a_meet",),
    ),
    _theorem_5("embedding.simulates", embedding.simulates_the_rule),
    _in_coq("embedding.exists", bags.exists, samples=None),
    _in_coq("embedding.bags.flows", bags.gives_flows),
    _in_coq("embedding.bags.scales", bags.scales),
    _in_coq("embedding.bags.injective", bags.is_injective),
    _theorem_5("embedding.bags.order", bags.keeps_order),
    _in_coq("embedding.bags.joins", bags.keeps_joins),
    _in_coq("embedding.bags.meets", bags.keeps_meets),
    _theorem_5("embedding.bags.simulates", bags.simulates_the_rule),
    _theorem_5("embedding.bags.shifts", bags.keeps_shifts, effort=Effort(image_size)),
    _theorem_5("embedding.bags.above", bags.lies_above),
    Claim(
        "reciprocity",
        reciprocity.reciprocity,
        rows.RECIPROCITY,
        _OF_A_THEOREM,
        z3=True,
        sympy=identities.of_reciprocity,
        coq=("Reciprocity",),
    ),
    Claim(
        "reciprocity.printed",
        reciprocity.reciprocity_as_printed,
        rows.RECIPROCAL_FLOWS,
        false_in=_has_letters,
        explain=slips.no_such_flow,
    ),
    Claim("reciprocity.joins", reciprocity.for_joins, rows.RECIPROCITY, _FAR),
    Claim(
        "reciprocity.joins.printed",
        reciprocity.for_joins_as_printed,
        rows.RECIPROCAL_FLOWS,
        false_in=_is_no_chain(3),
        explain=slips.no_single_k,
    ),
)

# These compare the tables of all minimal flows, and each value of one counts as a case.
_of_the_poset = partial(
    Claim,
    row=rows.POSET,
    effort=Effort(covers=lambda F: (F.minimal_flow_count() + word_count(F)) * word_count(F)),
)
_of_the_algebra = partial(Claim, row=rows.ALGEBRA, effort=Effort(_against_all_flows))
_of_the_current = partial(
    Claim, row=rows.CURRENT, samples=_NEAR, effort=Effort(lambda F: _A_CURRENT * F.C)
)
_OURS = (
    Claim("distance", distance.is_a_cone, rows.POSET, _FAR),
    Claim("explanation", explanation.is_a_proof, rows.POSET, _NEAR),
    _of_the_poset("incomparable", poset.incomparable, row=rows.INCOMPARABLE),
    _of_the_poset("poset.size", poset.size),
    _of_the_poset("poset.height", poset.height, coq=("Height",)),
    _of_the_poset("poset.width", poset.width, applies=_has_letters, coq=("Width",)),
    _of_the_poset("poset.rigid", poset.is_rigid),
    Claim("poset.levels", poset.levels_rise, rows.POSET, _FAR, coq=("Levels",)),
    Claim("poset.duality", poset.duality, rows.POSET, _FAR, coq=("Self_duality",)),
    Claim("symmetry.reflection", symmetry.reflection, rows.POSET, _NEAR),
    Claim("symmetry.conjugation", symmetry.conjugation, rows.POSET, _NEAR),
    Claim("symmetry.minimal", symmetry.conjugate_of_a_minimal_flow, rows.POSET, _NEAR, z3=True),
    Claim("composition.joins", composition.keeps_joins, rows.ALGEBRA, z3=True),
    Claim("composition.order", composition.keeps_the_order, rows.ALGEBRA, z3=True),
    Claim(
        "composition.order-preserving",
        composition.joins_preserve_order,
        rows.ALGEBRA,
        z3=True,
        effort=Effort(lambda F: _A_CALL),
    ),
    Claim("stacking", stacking.adds_the_rules, rows.ALGEBRA, _NEAR, coq=("Stacking",)),
    Claim("stacking.embeds", stacking.embeds, rows.ALGEBRA, _NEAR, coq=("Stacking",)),
    Claim("restriction", restriction.is_a_sublattice, rows.ALGEBRA, _NEAR),
    _of_the_algebra("algebra.maximal-flows", algebra.maximal_flows, coq=("Maximal_flows",)),
    _of_the_algebra("algebra.implies", algebra.implication),
    _of_the_algebra("algebra.difference", algebra.difference),
    _of_the_algebra("algebra.nearest", algebra.nearest, applies=_has_letters),
    _of_the_algebra("algebra.quotients", algebra.quotients, effort=Effort(_entries_of_a_quotient)),
    _of_the_algebra("solver", solver.finds_the_idempotent_rules, effort=Effort(_few_rules)),
    _of_the_current("current.bounds", current.within_bounds, coq=("Current_bounds",)),
    _of_the_current("current.tents", current.tents),
    _of_the_current("current.order-preserving", current.one_current),
    _of_the_current("current.waves", current.waves),
    Claim(
        "current.crystalline",
        current.crystalline,
        rows.CURRENT,
        effort=Effort(covers=lambda F: 12 * F.C),
        only_in=(3, 3),
    ),
)

CLAIMS = {
    claim.name: claim
    for claim in (*_SECTION_2_AND_THEOREM_1, *_SECTION_3_TO_THEOREM_4, *_THEOREMS_5_AND_6, *_OURS)
}
