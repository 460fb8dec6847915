(* Flows as tables, and a test for being a flow, so that the definitions can be evaluated. *)

From Ncca Require Export Words.
From Coq Require Import Bool.

Definition of_table C (table : list Z) (a : word) :=
  nth (Z.to_nat (fold_left (fun index x => index * (C + 1) + x) a 0)) table 0.
Definition table l C (f : word -> Z) := map f (all_words l C).

Definition flow_test l C f :=
  if f (repeat 0 l) =? 0
  then forallb (fun u => (0 <=? rule_of f u) && (rule_of f u <=? C)) (all_words (S l) C)
  else false.

Lemma flow_test_decides l C f : 0 <= C -> flow_test l C f = true <-> is_flow l C f.
Proof.
  intros HC. unfold flow_test, is_flow, is_rule.
  rewrite <- andb_lazy_alt, andb_true_iff, Z.eqb_eq, forallb_forall.
  setoid_rewrite andb_true_iff. setoid_rewrite Z.leb_le.
  split; intros [H0 H]; (split; [easy|]); intros u Hu; now apply H, (in_all_words (S l) C u HC).
Qed.
