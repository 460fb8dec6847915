"""For each claim, the statements in proofs_check/coq/Statements.v that prove it for all ℓ and C.

`verify` does not run Coq. It only names these, apart from what it checks itself.
"""

_CLAIMS_OF = {
    "Flow_bounds": "conservation.flow-bounds",
    "Flows_conserve": "conservation.converse",
    "Conserving_rules_have_flows": "conservation.correspondence",
    "Flows_form_a_lattice": "conservation.lattice",
    "Formula_is_the_least_flow": "conservation.minimal-flows conservation.formula "
    "conservation.formula-is-flow",
    "Flows_are_joins": "conservation.joins",
    "Join_irreducibles": "conservation.irreducible",
    "Two_sided_formula": "conservation.two-sided",
    "Simplification": "simplification",
    "Comparison": "comparison",
    "Bounds": "bounds",
    "Shift_flow": "shift",
    "Embedding": "embedding.exists embedding.bags.flows embedding.bags.scales "
    "embedding.bags.injective embedding.bags.joins embedding.bags.meets",
    "Reciprocity": "reciprocity",
    "Height": "poset.height",
    "Width": "poset.width",
    "Levels": "poset.levels",
    "Self_duality": "poset.duality",
    "Stacking": "stacking stacking.embeds",
    "Papers_map_loses_a_meet": "embedding.meets",
}


def statements_for(*claims: str) -> list[str]:
    return [name for name, own in _CLAIMS_OF.items() if set(claims) & set(own.split())]
