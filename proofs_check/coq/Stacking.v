(* The rule of a stack is the sum of two rules, on the lower and on the upper parts of the cells. *)

From Ncca Require Export Flows.

Lemma map_word l C D (h : Z -> Z) a : (forall x, 0 <= x <= C -> 0 <= h x <= D) ->
  is_word l C a -> is_word l D (map h a).
Proof.
  intros H [L O]. split; [now rewrite map_length|].
  apply Forall_map. revert O. now apply Forall_impl.
Qed.

Lemma map_fixed C (h : Z -> Z) a : (forall x, 0 <= x <= C -> h x = x) -> over C a -> map h a = a.
Proof. intros H. induction 1; simpl; f_equal; auto. Qed.

Lemma map_constant l C (h : Z -> Z) z a : (forall x, 0 <= x <= C -> h x = z) ->
  is_word l C a -> map h a = repeat z l.
Proof. intros H [<- O]. induction O; simpl; f_equal; auto. Qed.

Lemma on_lower_words l C D f g b : is_flow l D g -> is_word l C b -> stack C f g b = f b.
Proof.
  intros [G _] Hb. unfold stack.
  rewrite (map_fixed C), (map_constant l C _ 0), G; [lia | lia | easy | lia | apply Hb].
Qed.

Lemma on_upper_words l C D f g b : is_word l D b ->
  stack C f g (map (Z.add C) b) = f (repeat C l) + g b.
Proof.
  intros Hb. unfold stack. rewrite !map_map.
  rewrite (map_constant l D _ C), (map_fixed D); [easy | lia | apply Hb | lia | easy].
Qed.

Lemma stack_is_flow l C D f g : 1 <= C -> 1 <= D -> is_flow l C f -> is_flow l D g ->
  is_flow l (C + D) (stack C f g).
Proof.
  intros HC HD F G. split; [rewrite (on_lower_words l C D); [apply F | easy | words]|].
  apply rule_intro. intros x w p y E Hw Hp Hx Hy. unfold stack.
  pose proof (f_equal (map (Z.min C)) E) as A.
  pose proof (f_equal (map (fun x => Z.max 0 (x - C))) E) as B.
  rewrite map_app in A, B. cbn [map] in A, B.
  apply (rule_elim l C f) in A; [| apply F | apply (map_word l (C + D)); [lia | easy] | lia].
  apply (rule_elim l D g) in B; [| apply G | apply (map_word l (C + D)); [lia | easy] | lia].
  clear - A B Hy HC HD. assert (y = Z.min C y + Z.max 0 (y - C)) by (clear; lia). lia.
Qed.

Theorem stacking : Stacking.
Proof.
  intros l C D f f' g g' HC HD F F' G G'. split; [now apply stack_is_flow|]. split.
  - intros S. assert (L : same l C f f').
    { intros b Hb. rewrite <- (on_lower_words l C D f g), <- (on_lower_words l C D f' g') by easy.
      apply S. rewrite <- (map_id b). apply (map_word l C); [lia | easy]. }
    split; [easy|]. intros b Hb. specialize (L (repeat C l) ltac:(words)).
    specialize (S (map (Z.add C) b) ltac:(apply (map_word l D); [lia | easy])).
    rewrite !(on_upper_words l C D) in S by easy. lia.
  - repeat split; intros b Hb; [unfold stack, meet, join; lia .. |
    now apply (on_lower_words l C D)].
Qed.
