(* Counting the letters of words, and two tactics for it. *)

From Coq Require Export Lia.
From Ncca Require Export Statements.

Lemma count_app a b : count (a ++ b) = count a + count b.
Proof. induction a; simpl; lia. Qed.

Lemma count_repeat x n : count (repeat x n) = Z.of_nat n * x.
Proof. induction n; cbn [count repeat]; lia. Qed.

Lemma count_rev a : count (rev a) = count a.
Proof. induction a; simpl; rewrite ?count_app; simpl; lia. Qed.

Lemma count_complement C a : count (complement C a) = len a * C - count a.
Proof. unfold len, complement. induction a; cbn [count map length]; lia. Qed.

Lemma complement_length C a : length (complement C a) = length a.
Proof. apply map_length. Qed.

Lemma over_app C a b : over C (a ++ b) <-> over C a /\ over C b.
Proof. apply Forall_app. Qed.

Lemma over_cons C x a : over C (x :: a) <-> 0 <= x <= C /\ over C a.
Proof. apply Forall_cons_iff. Qed.

Lemma over_nil C : over C [].
Proof. constructor. Qed.

Lemma over_repeat C x n : 0 <= x <= C -> over C (repeat x n).
Proof. induction n; constructor; auto. now apply IHn. Qed.

Lemma over_rev C a : over C a -> over C (rev a).
Proof. apply Forall_rev. Qed.

Lemma count_bounds C a : over C a -> 0 <= count a <= Z.of_nat (length a) * C.
Proof. induction 1; cbn [count length]; lia. Qed.

#[export] Hint Rewrite count_app count_repeat count_rev count_complement complement_length
  app_length repeat_length rev_length map_length : words.

(* Rewriting takes most of the time of all proofs, so it is tried only where it can apply. *)
Ltac measures_a_compound fact :=
  lazymatch fact with context [count (_ _)] => idtac | context [length (_ _)] => idtac end.

(* Break facts about words into facts about their parts. *)
Ltac parts :=
  unfold names_a_flow, in_poset, is_word, holes, len in *; cbn [fst snd] in *;
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : over _ (_ ++ _) |- _ => apply over_app in H
  | H : over _ (_ :: _) |- _ => apply over_cons in H
  end;
  repeat (cbn [count length] in *; unfold len in *; match goal with
  | H : ?fact |- _ => measures_a_compound fact; progress autorewrite with words in H
  | |- ?fact => measures_a_compound fact; progress autorewrite with words
  end);
  cbn [count length] in *; unfold len in *.

(* Prove that something is a word, or an inequality about contents and lengths. *)
Ltac words :=
  parts;
  repeat match goal with
  | |- _ /\ _ => split
  | |- over _ _ => assumption
  | |- over _ (_ ++ _) => apply over_app
  | |- over _ (_ :: _) => apply over_cons
  | |- over _ [] => apply over_nil
  | |- over _ (repeat _ _) => apply over_repeat
  | |- over _ (rev _) => apply over_rev
  end;
  repeat match goal with H : over _ _ |- _ => apply count_bounds in H end;
  solve [lia | nia].

Lemma snoc_cases (a : word) : a = [] \/ exists p y, a = p ++ [y].
Proof. destruct a as [|y p _] using rev_ind; eauto. Qed.

Lemma no_particles C a : over C a -> count a = 0 -> a = repeat 0 (length a).
Proof. induction 1 as [|x a Hx Ha IH]; simpl; intros; [easy|]. apply count_bounds in Ha.
  f_equal; [|apply IH]; lia. Qed.

Lemma no_holes C a : over C a -> holes C a = 0 -> a = repeat C (length a).
Proof.
  unfold holes, len. induction 1 as [|x a Hx Ha IH]; cbn [count length repeat]; intros; [easy|].
  apply count_bounds in Ha. f_equal; [|apply IH]; lia.
Qed.

Lemma greatest_nonneg numbers : 0 <= greatest numbers.
Proof. induction numbers; simpl; lia. Qed.

Lemma greatest_ge x numbers : In x numbers -> x <= greatest numbers.
Proof. induction numbers; simpl; intuition lia. Qed.

Lemma greatest_attained numbers : greatest numbers = 0 \/ In (greatest numbers) numbers.
Proof.
  induction numbers as [|x rest IH]; simpl; [auto|].
  destruct (Z.max_spec x (greatest rest)) as [[_ ->]|[_ ->]]; tauto.
Qed.

Lemma in_all_words l C a : 0 <= C -> In a (all_words l C) <-> is_word l C a.
Proof.
  intros HC. revert a. induction l as [|l IH]; intros a; cbn [all_words].
  - split; [intros [<-|[]]; words|]. destruct a; [now left | now intros []].
  - rewrite in_flat_map. split.
    + intros (x & Hx%in_seq & (w & <- & Hw%IH)%in_map_iff). words.
    + destruct a as [|x w]; [now intros []|]. intros H. exists (Z.to_nat x). split.
      * apply in_seq. words.
      * rewrite Z2Nat.id by words. apply in_map, IH. words.
Qed.
