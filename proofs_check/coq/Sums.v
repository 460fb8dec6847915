(* Sums over lists, over all words, and over the rotations of one word. *)

From Coq Require Import Permutation FinFun.
From Ncca Require Export Words.

Definition sum {A} (items : list A) (g : A -> Z) := count (map g items).

Lemma sum_cons {A} x (items : list A) g : sum (x :: items) g = g x + sum items g.
Proof. easy. Qed.

Lemma sum_le {A} (items : list A) g h : (forall x, In x items -> g x <= h x) ->
  sum items g <= sum items h.
Proof.
  induction items as [|x rest IH]; intros H; [easy|]. rewrite !sum_cons.
  apply Z.add_le_mono; [apply H; now left | apply IH; intros; apply H; now right].
Qed.

Lemma sum_ext {A} (items : list A) g h : (forall x, In x items -> g x = h x) ->
  sum items g = sum items h.
Proof. intros H. unfold sum. f_equal. now apply map_ext_in. Qed.

Lemma sum_add {A} (items : list A) g h : sum items (fun x => g x + h x) = sum items g + sum items h.
Proof. induction items; [easy|]. rewrite !sum_cons. lia. Qed.

Lemma sum_sub {A} (items : list A) g h : sum items (fun x => g x - h x) = sum items g - sum items h.
Proof. induction items; [easy|]. rewrite !sum_cons. lia. Qed.

Lemma sum_constant {A} (items : list A) z : sum items (fun _ => z) = Z.of_nat (length items) * z.
Proof. induction items; [easy|]. rewrite sum_cons. cbn [length]. lia. Qed.

Lemma sum_swap {A B} (xs : list A) (ys : list B) g :
  sum xs (fun x => sum ys (g x)) = sum ys (fun y => sum xs (fun x => g x y)).
Proof.
  induction xs as [|x xs IH]; [now induction ys|].
  now rewrite sum_cons, IH, <- sum_add.
Qed.

Lemma sum_permuted {A} (xs ys : list A) g : Permutation xs ys -> sum xs g = sum ys g.
Proof. induction 1; rewrite ?sum_cons; lia. Qed.

Lemma sum_filter {A} (items : list A) test :
  sum items (fun x => Z.b2z (test x)) = Z.of_nat (length (filter test items)).
Proof.
  induction items as [|x rest IH]; [easy|]. rewrite sum_cons, IH. cbn [filter].
  destruct (test x); cbn [length Z.b2z]; lia.
Qed.

Lemma sum_ge_term {A} (items : list A) g x : (forall y, In y items -> 0 <= g y) -> In x items ->
  g x <= sum items g.
Proof.
  induction items as [|y rest IH]; [easy|]. intros H I. rewrite sum_cons.
  pose proof (sum_le rest (fun _ => 0) g ltac:(intros; apply H; now right)) as N.
  rewrite sum_constant in N. pose proof (H y (or_introl eq_refl)). destruct I as [->|I]; [lia|].
  specialize (IH ltac:(intros; apply H; now right) I). lia.
Qed.

Lemma some_term_reaches_the_mean {A} (items : list A) g : items <> [] ->
  exists x, In x items /\ sum items g <= Z.of_nat (length items) * g x.
Proof.
  induction items as [|x [|y rest] IH]; [easy | |]; intros _.
  - exists x. split; [now left | unfold sum; cbn [map count length]; lia].
  - destruct IH as (z & I & H); [easy|]. rewrite sum_cons. set (others := y :: rest) in *.
    cbn [length]. destruct (Z.le_ge_cases (g x) (g z)).
    + exists z. split; [now right | lia].
    + exists x. split; [now left | nia].
Qed.

Lemma sum_telescopes n (g : nat -> Z) : sum (seq 0 n) (fun j => g (S j) - g j) = g n - g 0%nat.
Proof.
  induction n as [|n IH]; [unfold sum; simpl; lia|]. unfold sum in *.
  rewrite seq_S, map_app, count_app, IH. simpl. lia.
Qed.

Lemma all_words_once l C : NoDup (all_words l C).
Proof.
  induction l as [|l IH]; [repeat constructor; easy|]. cbn [all_words].
  induction (seq_NoDup (S (Z.to_nat C)) 0) as [|x rest N _ R]; [constructor|]. cbn [flat_map].
  revert IH R. generalize (all_words l C) at 1 3. intros own. induction 1 as [|w own W _ J];
    [easy|].
  intros R. constructor; [|now apply J].
  intros [(w' & [= ->] & I)%in_map_iff | (y & I & (w' & [= E _] &
    _)%in_map_iff)%in_flat_map]%in_app_or;
    [easy|].
  apply Nat2Z.inj in E. now subst.
Qed.

(** Rotations *)

Definition rotated (a : word) := match a with [] => [] | x :: w => w ++ [x] end.
Definition around (a : word) (g : word -> Z) :=
  sum (seq 0 (length a)) (fun j => g (Nat.iter j rotated a)).

Lemma rotated_word l C a : is_word l C a -> is_word l C (rotated a) /\ count (rotated a) = count a.
Proof. destruct a; [easy|]. intros H. cbn [rotated]. words. Qed.

Lemma rotations_are_words l C a j : is_word l C a ->
  is_word l C (Nat.iter j rotated a) /\ count (Nat.iter j rotated a) = count a.
Proof. intros H. induction j as [|j [W <-]]; [easy | now apply rotated_word]. Qed.

Lemma rotate_first j a : Nat.iter (S j) rotated a = Nat.iter j rotated (rotated a).
Proof. induction j as [|j IH]; [easy|]. simpl in *. now rewrite IH. Qed.

Lemma rotate_past p : forall s, Nat.iter (length p) rotated (p ++ s) = s ++ p /\
  sum (seq 0 (length p)) (fun j => hd 0 (Nat.iter j rotated (p ++ s))) = count p.
Proof.
  induction p as [|x p IH]; intros s; [now rewrite app_nil_r|]. destruct (IH (s ++ [x])) as [A B].
  rewrite app_assoc in A, B. cbn [length]. split.
  - rewrite rotate_first. cbn [app rotated]. now rewrite A, <- app_assoc.
  - cbn [seq count]. rewrite sum_cons, <- seq_shift, <- B. f_equal. unfold sum. rewrite map_map.
    f_equal. apply map_ext. intros j. now rewrite rotate_first.
Qed.

Lemma around_first_letters a : around a (hd 0) = count a.
Proof. destruct (rotate_past a []) as [_ H]. now rewrite app_nil_r in H. Qed.

Lemma around_rotated a g : around a (fun b => g (rotated b)) = around a g.
Proof.
  pose proof (sum_telescopes (length a) (fun j => g (Nat.iter j rotated a))) as T.
  destruct (rotate_past a []) as [H _]. rewrite app_nil_r in H.
  rewrite sum_sub, H in T. unfold around. simpl in T. lia.
Qed.

Lemma around_constant a z : around a (fun _ => z) = len a * z.
Proof. unfold around. now rewrite sum_constant, seq_length. Qed.

Lemma around_le l C a g h : is_word l C a ->
  (forall b, is_word l C b -> count b = count a -> g b <= h b) -> around a g <= around a h.
Proof. intros W H. apply sum_le. intros j _. apply H; now apply (rotations_are_words l C). Qed.

Lemma count_of_constant a : rotated a = a -> count a = len a * hd 0 a.
Proof.
  intros E. rewrite <- around_first_letters, <- around_constant. apply sum_ext. intros j _.
  f_equal. induction j as [|j IH]; simpl; congruence.
Qed.

Lemma sum_rotated l C g : 0 <= C ->
  sum (all_words l C) (fun a => g (rotated a)) = sum (all_words l C) g.
Proof.
  intros HC. transitivity (sum (map rotated (all_words l C)) g); [unfold sum; now rewrite map_map|].
  assert (P : Permutation (map rotated (all_words l C)) (all_words l C)).
  { apply NoDup_Permutation_bis; [| now rewrite map_length |].
    - apply Injective_map_NoDup; [|apply all_words_once].
      intros [|x v] [|y w] E; [easy | now destruct w | now destruct v |].
      now apply app_inj_tail in E as [-> ->].
    - intros b (a & <- & H%in_all_words)%in_map_iff; [|easy].
      apply in_all_words; [easy | now apply rotated_word]. }
  now apply sum_permuted.
Qed.

(* Going around each word counts every word l times. *)
Lemma sum_around l C g : 0 <= C ->
  sum (all_words l C) (fun a => around a g) = Z.of_nat l * sum (all_words l C) g.
Proof.
  intros HC. rewrite (sum_ext _ _ (fun a => sum (seq 0 l) (fun j => g (Nat.iter j rotated a)))).
  2: { now intros a [<- _]%in_all_words. }
  rewrite sum_swap. replace (Z.of_nat l) with (Z.of_nat (length (seq 0 l))) by now
    rewrite seq_length.
  rewrite <- sum_constant.
  apply sum_ext. intros j _. revert g. induction j as [|j IH]; intros g; [easy|].
  rewrite <- (sum_rotated l C g HC). apply (IH (fun a => g (rotated a))).
Qed.
