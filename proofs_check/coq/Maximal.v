(* The maximal flow M(a,k) is the greatest flow with f(a) <= k. *)

From Ncca Require Export Formula.

Lemma same_is_flow l C f g : 0 <= C -> same l C f g -> is_flow l C g -> is_flow l C f.
Proof.
  intros HC E [G0 G]. split; [rewrite E; [easy | clear E G G0; words]|].
  apply rule_intro. intros x w p y W Hw Hp Hx Hy. rewrite !E by easy. now apply (rule_elim l C g x).
Qed.

(* No flow falls by more than the distance. *)
Lemma below_maximal l C a k f : 1 <= C -> names_a_flow l C a k -> is_flow l C f -> f a <= k ->
  below l C f (maximal C a k).
Proof.
  intros HC [Ha Hk] F L b Hb. pose proof (flow_bounds l C f b HC F Hb). unfold maximal, distance.
  destruct (m_attained C b (count b) a) as [E|N]; [lia|].
  apply (near_sound l C f) in N; [lia | lia | apply F | easy | easy].
Qed.

(* The least flow that reaches M(a,k) at b stays within k at a. *)
Lemma maximal_is_reached l C a k b : 1 <= C -> names_a_flow l C a k -> is_word l C b ->
  names_a_flow l C b (maximal C a k b) /\ m C b (maximal C a k b) a <= k.
Proof.
  intros HC [Ha Hk] Hb. assert (P : 0 <= count b) by (clear Ha Hk; words).
  pose proof (m_le_k C b (count b) a ltac:(lia) P (proj2 Hb) (proj2 Ha)) as D.
  split; [split; [easy | unfold maximal, distance; lia]|].
  destruct (m_attained C b (maximal C a k b) a) as [E|N]; [lia|].
  apply (m_ge C b (count b)) in N. unfold maximal, distance in *. lia.
Qed.

Theorem maximal_flows : Maximal_flows.
Proof.
  intros l C a k HC N. assert (N' : names_a_flow l C (rev a) (count a - k)) by words.
  set (r := fun b => count b - m C (rev a) (count a - k) (rev b)).
  assert (R : is_flow l C r) by now apply reflected_is_flow, m_is_flow.
  assert (Ra : r a = k) by (unfold r; rewrite (m_at_its_word l) by easy; lia).
  assert (S : same l C (maximal C a k) r).
  { intros b Hb. apply Z.le_antisymm; [|apply (below_maximal l); auto; lia].
    destruct (maximal_is_reached l C a k b HC N Hb) as [Nb L].
    pose proof (reflected_is_flow _ _ _ (m_is_flow _ _ _ _ HC Nb)) as G.
    pose proof (m_least l C (rev a) (count a - k) _ HC (proj1 N') G) as B.
    cbv beta in B. rewrite rev_involutive, count_rev in B.
    specialize (B ltac:(lia) (rev b) ltac:(clear - Hb; words)). cbv beta in B.
    rewrite rev_involutive, count_rev, (m_at_its_word l C b) in B by easy. unfold r. lia. }
  split; [apply (same_is_flow l C _ r); [lia | easy | easy]|].
  split; [rewrite S; [easy | apply N]|].
  split; [intros f; now apply below_maximal | easy].
Qed.
