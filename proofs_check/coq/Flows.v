(* What every flow obeys: bounds, the lattice operations, and sliding the window. *)

From Ncca Require Export Words.

Lemma rule_of_window f x w p y : x :: w = p ++ [y] -> rule_of f (x :: w) = y + f p - f w.
Proof. intros H. unfold rule_of. cbn [tl]. now rewrite H, last_last, removelast_last. Qed.

(* A window, as its first letter and the rest, and as its last letter and the rest. *)
Lemma window_parts l C u : is_word (S l) C u -> exists x w p y,
  u = x :: w /\ x :: w = p ++ [y] /\ is_word l C w /\ is_word l C p /\ 0 <= x <= C /\ 0 <= y <= C.
Proof.
  intros H. destruct u as [|x w]; [now destruct H|].
  destruct (snoc_cases (x :: w)) as [[=]|(p & y & E)].
  exists x, w, p, y. pose proof H as H'. rewrite E in H'. do 2 (split; [easy|]). clear E. words.
Qed.

Lemma rule_intro l C f :
  (forall x w p y, x :: w = p ++ [y] -> is_word l C w -> is_word l C p ->
     0 <= x <= C -> 0 <= y <= C -> 0 <= y + f p - f w <= C) -> is_rule l C (rule_of f).
Proof.
  intros H u (x & w & p & y & -> & E & ? & ? & ? & ?)%window_parts.
  rewrite (rule_of_window _ _ _ _ _ E). eauto.
Qed.

Lemma rule_elim l C f x w p y : is_rule l C (rule_of f) -> x :: w = p ++ [y] ->
  is_word l C p -> 0 <= y <= C -> 0 <= y + f p - f w <= C.
Proof. intros H E ? ?. rewrite <- (rule_of_window _ _ _ _ _ E). apply H. rewrite E. clear E.
  words. Qed.

(* The window slides from ps to st. *)
Lemma slide l C f : is_rule l C (rule_of f) -> forall p s t,
  is_word l C (p ++ s) -> is_word (length p) C t ->
  0 <= count t + f (p ++ s) - f (s ++ t) <= len t * C.
Proof.
  intros H. induction p as [|x p IH]; intros s [|y t] Hs Ht; try now destruct Ht.
  - rewrite app_nil_r. simpl. lia.
  - assert (0 <= y + f ((x :: p) ++ s) - f (p ++ s ++ [y]) <= C).
    { apply (rule_elim l C f x); [easy | now rewrite <- app_assoc | easy | words]. }
    specialize (IH (s ++ [y]) t). rewrite <- app_assoc in IH. cbn [app] in *.
    lapply IH; [intros IH'|words]. lapply IH'; [intros|words]. clear IH IH'. words.
Qed.

Theorem flow_bounds : Flow_bounds.
Proof.
  intros l C f a HC [H0 H] Ha.
  pose proof (slide l C f H a [] (repeat 0 l)) as A.
  pose proof (slide l C f H (repeat 0 l) [] a) as B.
  rewrite app_nil_r in A, B. cbn [app] in A, B.
  specialize (A ltac:(words) ltac:(words)).
  specialize (B ltac:(clear A; words) ltac:(clear A; words)).
  words.
Qed.

Theorem flows_form_a_lattice : Flows_form_a_lattice.
Proof.
  intros l C f g [F0 F] [G0 G].
  unfold meet, join. split; (split; [lia|]); intros u Hu;
    specialize (F u Hu); specialize (G u Hu); unfold rule_of in *; lia.
Qed.

Lemma count_window x w p y : x :: w = p ++ [y] -> x + count w = count p + y.
Proof. intros E%(f_equal count). words. Qed.

Lemma count_is_flow l C : is_flow l C count.
Proof. split; [words|]. apply rule_intro. intros x w p y E%count_window. lia. Qed.

Lemma reflected_is_flow l C f : is_flow l C f -> is_flow l C (fun a => count a - f (rev a)).
Proof.
  intros [H0 H]. split.
  - replace (rev (repeat 0 l)) with (repeat 0 l); [words|].
    clear. induction l; simpl; [easy|]. now rewrite <- IHl, repeat_cons.
  - apply rule_intro. intros x w p y E Hw Hp Hx Hy. pose proof (count_window _ _ _ _ E).
    apply (f_equal (@rev Z)) in E. rewrite rev_unit in E. symmetry in E.
    pose proof (rule_elim l C f y (rev p) (rev w) x H E ltac:(clear E; words) Hx). lia.
Qed.
