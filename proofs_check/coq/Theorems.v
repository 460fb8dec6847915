(* Each statement of Statements.v, with its proof. The last line shows that none uses an axiom. *)

From Ncca Require Export Statements Flows Formula Rings Minimal Bags TwoSided Stacking Maximal
  Width Current.

Definition all_proofs := (
  flows_conserve : Flows_conserve,
  conserving_rules_have_flows : Conserving_rules_have_flows,
  flow_bounds : Flow_bounds,
  flows_form_a_lattice : Flows_form_a_lattice,
  formula_is_the_least_flow : Formula_is_the_least_flow,
  flows_are_joins : Flows_are_joins,
  join_irreducibles : Join_irreducibles,
  two_sided_formula : Two_sided_formula,
  simplification : Simplification,
  comparison : Comparison,
  bounds : Bounds,
  shift_flow : Shift_flow,
  reciprocity : Reciprocity,
  embedding : Embedding,
  papers_map_loses_a_meet : Papers_map_loses_a_meet,
  stacking : Stacking,
  maximal_flows : Maximal_flows,
  levels : Levels,
  self_duality : Self_duality,
  height_of_the_poset : Height,
  width_of_the_poset : Width,
  current_bounds : Current_bounds).

Print Assumptions all_proofs.
