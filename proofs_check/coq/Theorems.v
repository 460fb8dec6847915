(* Each statement of Statements.v, with its proof. All are closed under the global context. *)

From Ncca Require Export Statements Flows Formula Rings Minimal Bags TwoSided Stacking Width.

Check flows_conserve : Flows_conserve.
Print Assumptions flows_conserve.
Check conserving_rules_have_flows : Conserving_rules_have_flows.
Print Assumptions conserving_rules_have_flows.
Check flow_bounds : Flow_bounds.
Print Assumptions flow_bounds.
Check flows_form_a_lattice : Flows_form_a_lattice.
Print Assumptions flows_form_a_lattice.
Check formula_is_the_least_flow : Formula_is_the_least_flow.
Print Assumptions formula_is_the_least_flow.
Check flows_are_joins : Flows_are_joins.
Print Assumptions flows_are_joins.
Check join_irreducibles : Join_irreducibles.
Print Assumptions join_irreducibles.
Check two_sided_formula : Two_sided_formula.
Print Assumptions two_sided_formula.
Check simplification : Simplification.
Print Assumptions simplification.
Check comparison : Comparison.
Print Assumptions comparison.
Check bounds : Bounds.
Print Assumptions bounds.
Check shift_flow : Shift_flow.
Print Assumptions shift_flow.
Check reciprocity : Reciprocity.
Print Assumptions reciprocity.
Check embedding : Embedding.
Print Assumptions embedding.
Check papers_map_loses_a_meet : Papers_map_loses_a_meet.
Print Assumptions papers_map_loses_a_meet.
Check stacking : Stacking.
Print Assumptions stacking.
Check levels : Levels.
Print Assumptions levels.
Check self_duality : Self_duality.
Print Assumptions self_duality.
Check height_of_the_poset : Height.
Print Assumptions height_of_the_poset.
Check width_of_the_poset : Width.
Print Assumptions width_of_the_poset.
