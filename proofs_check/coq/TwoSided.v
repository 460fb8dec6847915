(* A two-sided flow is a left flow less the particles right of the boundary. *)

From Ncca Require Export Formula.

Lemma skipn_head r1 : forall u, count (skipn r1 u) = nth r1 u 0 + count (skipn r1 (tl u)).
Proof.
  induction r1 as [|r1 IH]; intros [|x u]; try easy. cbn [skipn nth tl]. rewrite IH.
  destruct u; [now destruct r1 | easy].
Qed.

Lemma right_window l r1 C u : (r1 <= l)%nat -> is_word (S l) C u ->
  nth r1 u 0 + right_count r1 (tl u) = right_count r1 (removelast u) + last u 0.
Proof.
  intros L (x & w & p & y & -> & E & _ & [Hp _] & _)%window_parts. unfold right_count.
  rewrite <- skipn_head, E, removelast_last, last_last, skipn_app.
  replace (r1 - length p)%nat with 0%nat by lia. rewrite count_app. simpl. lia.
Qed.

Lemma right_of_zeros r1 : forall l, right_count r1 (repeat 0 l) = 0.
Proof. induction r1; intros [|l]; try easy; [unfold right_count; cbn [skipn]; words | apply IHr1].
  Qed.

Lemma two_sided_iff l r1 C f g : (r1 <= l)%nat -> (forall b, g b = f b + right_count r1 b) ->
  is_two_sided l r1 C f <-> is_flow l C g.
Proof.
  intros L E. unfold is_two_sided, is_flow, is_rule, rule_of. rewrite E, right_of_zeros.
  split; intros [H0 H]; (split; [lia|]); intros u Hu; specialize (H u Hu);
    pose proof (right_window l r1 C u L Hu); rewrite !E in *; lia.
Qed.

Theorem two_sided_formula : Two_sided_formula.
Proof.
  intros l r1 C a k HC L H least. unfold least. split; [|split].
  - apply (two_sided_iff l r1 C _ (m C a (k + right_count r1 a))); [easy | lia |].
    now apply m_is_flow.
  - rewrite (m_at_its_word l) by easy. lia.
  - intros f Hf Hk b Hb.
    apply (two_sided_iff l r1 C f (fun b => f b + right_count r1 b)) in Hf; [|easy ..].
    pose proof (m_least l C a (k + right_count r1 a) _ HC (proj1 H) Hf ltac:(simpl; lia) b Hb) as B.
    simpl in B. lia.
Qed.
