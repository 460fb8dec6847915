(* The laws from which check_conjecture proves a statement for all l and C, and the tactics of its
   certificates. Each law_... takes l, C and a proof of 1 <= C, and then flows and words. *)

From Ncca Require Export Minimal Maximal Joins.

(** Each word is brought into one form: a name, its complement, or the reverse of one of these. *)

Lemma reverse_repeat (x : Z) n : rev (repeat x n) = repeat x n.
Proof. induction n; simpl; [easy|]. now rewrite IHn, repeat_cons. Qed.

Lemma complement_reverse C a : complement C (rev a) = rev (complement C a).
Proof. apply map_rev. Qed.

Lemma complement_empty C n : complement C (repeat 0 n) = repeat C n.
Proof. induction n; simpl; f_equal; [lia | easy]. Qed.

Lemma complement_full C n : complement C (repeat C n) = repeat 0 n.
Proof. induction n; simpl; f_equal; [lia | easy]. Qed.

#[export] Hint Rewrite (@rev_involutive Z) complement_twice reverse_repeat complement_reverse
  complement_empty complement_full : normal.

Section Laws.

Variables (l : nat) (C : Z).
Hypothesis HC : 1 <= C.
Set Default Proof Using "All".

Notation W := (is_word l C).
Notation flow := (is_flow l C).
Notation d := (distance C).
Notation empty := (repeat 0 l).
Notation full := (repeat C l).
Notation N := (Z.of_nat l * C).

(** Words *)

Lemma empty_is_word : W empty.
Proof. words. Qed.

Lemma full_is_word : W full.
Proof. words. Qed.

Lemma reverse_is_word a : W a -> W (rev a).
Proof. intros. words. Qed.

Lemma complement_is_word a : W a -> W (complement C a).
Proof.
  intros [L O]. split; [now rewrite complement_length|].
  clear L. induction O; constructor; [lia | easy].
Qed.

Lemma law_size : let n := Z.of_nat l in
  0 <= n /\ (n = 0 /\ N = 0 \/ 1 <= n) /\ (n < 1 \/ n + C - 1 <= N) /\
  (1 < n \/ N <= C) /\ (1 < C \/ N = n).
Proof. cbv zeta. repeat split; nia. Qed.

Lemma law_count_range a : W a -> 0 <= count a <= N.
Proof. intros. words. Qed.

Lemma law_count_empty : count empty = 0.
Proof. words. Qed.

Lemma law_count_full : count full = N.
Proof. words. Qed.

Lemma law_count_reverse a : count (rev a) = count a.
Proof. apply count_rev. Qed.

Lemma law_holes a : W a -> holes C a = N - count a.
Proof. intros. words. Qed.

Lemma law_count_complement a : W a -> count (complement C a) = N - count a.
Proof. intros. words. Qed.

(** Any flow *)

Lemma law_flow_range f a : flow f -> W a -> 0 <= f a <= count a.
Proof. now apply flow_bounds. Qed.

Lemma law_flow_step f a b : flow f -> W a -> W b -> f a - d a b <= f b.
Proof.
  intros F A B. pose proof (law_flow_range f b F B) as R.
  pose proof (below_maximal l C b (f b) f HC (conj B R) F ltac:(lia) a A).
  unfold maximal in *. lia.
Qed.

(** The distance *)

Lemma peak_is_named a : W a -> names_a_flow l C a (count a).
Proof. intros A. pose proof (law_count_range a A). split; [easy | lia]. Qed.

Lemma near_distance a b : near C a b (d a b).
Proof.
  unfold distance. destruct (m_attained C a (count a) b) as [E|]; [|easy].
  apply near_by_count. lia.
Qed.

Lemma distance_is_least a b cost : near C a b cost -> d a b <= cost.
Proof. intros H%(m_ge C a (count a)). unfold distance. lia. Qed.

Lemma law_distance_sign a b : W a -> W b -> 0 <= d a b.
Proof.
  intros A B. pose proof (law_count_range a A). unfold distance.
  pose proof (m_le_k C a (count a) b ltac:(lia) ltac:(lia) (proj2 A) (proj2 B)). lia.
Qed.

Lemma law_distance_self a : W a -> d a a = 0.
Proof. intros A. unfold distance. rewrite (m_at_its_word l); auto using peak_is_named. lia. Qed.

Lemma law_triangle a b c : W a -> W b -> W c -> d a c <= d a b + d b c.
Proof.
  intros A B D. pose proof (m_is_flow l C a (count a) HC (peak_is_named a A)) as F.
  pose proof (law_flow_step _ b c F B D). unfold distance at 1 2. lia.
Qed.

Lemma law_from_empty a : W a -> d empty a = 0.
Proof.
  intros A. pose proof (law_distance_sign empty a empty_is_word A). pose proof law_count_empty.
  pose proof (distance_is_least empty a 0 (near_by_count C empty a 0 ltac:(lia))). lia.
Qed.

Lemma law_to_empty a : W a -> d a empty = count a.
Proof.
  intros A. destruct (m_is_flow l C a (count a) HC (peak_is_named a A)) as [E _].
  unfold distance. lia.
Qed.

Lemma distance_by_holes a b : W b -> d a b <= N - count b.
Proof. intros B. apply distance_is_least, near_by_holes. rewrite law_holes by easy. lia. Qed.

Lemma law_to_full a : W a -> d a full = 0.
Proof.
  intros A. pose proof (law_distance_sign a full A full_is_word). pose proof law_count_full.
  pose proof (distance_by_holes a full full_is_word). lia.
Qed.

Lemma law_from_full a : W a -> d full a = N - count a.
Proof.
  intros A. pose proof (distance_by_holes full a A). pose proof law_count_full.
  pose proof (law_flow_step count full a (count_is_flow l C) full_is_word A). lia.
Qed.

Lemma reciprocal_distance a b : d (complement C b) (complement C a) <= d a b.
Proof.
  pose proof (m_ge C a (d a b + 1) b _ (near_distance a b)) as G. rewrite reciprocity in G.
  destruct (m_attained C (complement C b) (d a b + 1) (complement C a)) as [|H%distance_is_least];
    lia.
Qed.

Lemma law_reciprocity a b : d a b = d (complement C b) (complement C a).
Proof.
  pose proof (reciprocal_distance a b).
  pose proof (reciprocal_distance (complement C b) (complement C a)) as R.
  rewrite !complement_twice in R. lia.
Qed.

Lemma reversed_distance a b : W a -> W b -> d (rev b) (rev a) <= d a b + count b - count a.
Proof.
  intros A B. pose proof (peak_is_named (rev b) (reverse_is_word b B)) as P.
  pose proof (reflected_is_flow _ _ _ (m_is_flow _ _ _ _ HC P)) as F.
  pose proof (law_flow_step _ a b F A B) as S. cbv beta in S.
  rewrite (m_at_its_word l C (rev b)) in S by easy.
  unfold distance at 1. rewrite count_rev in *. lia.
Qed.

Lemma law_distance_reverse a b : W a -> W b -> d (rev b) (rev a) = d a b + count b - count a.
Proof.
  intros A B. pose proof (reversed_distance a b A B).
  pose proof (reversed_distance _ _ (reverse_is_word b B) (reverse_is_word a A)) as R.
  rewrite !rev_involutive, !count_rev in R. lia.
Qed.

(** The formula of each operation *)

Lemma law_minimal a k b : W a -> 0 <= k <= count a -> W b -> m C a k b = Z.max 0 (k - d a b).
Proof.
  intros A K B. pose proof (m_nonneg C a k b). pose proof (m_ge C a k b _ (near_distance a b)).
  destruct (m_attained C a k b) as [|D%distance_is_least]; lia.
Qed.

Lemma law_maximal a k b : maximal C a k b = Z.min (count b) (k + d b a).
Proof. reflexivity. Qed.

Lemma law_join f g b : join f g b = Z.max (f b) (g b).
Proof. reflexivity. Qed.

Lemma law_meet f g b : meet f g b = Z.min (f b) (g b).
Proof. reflexivity. Qed.

Lemma law_top b : count b = count b.
Proof. reflexivity. Qed.

Lemma law_bottom b : zero b = 0.
Proof. reflexivity. Qed.

Lemma law_reflect f b : reflect f b = count b - f (rev b).
Proof. reflexivity. Qed.

Lemma law_conjugate f b : conjugate l C f b = f full - f (complement C b).
Proof. reflexivity. Qed.

(** Each operation gives a flow. *)

Lemma top_is_flow : flow count.
Proof. apply count_is_flow. Qed.

Lemma bottom_is_flow : flow zero.
Proof. now apply zero_is_flow. Qed.

Lemma minimal_is_flow a k : W a -> 0 <= k <= count a -> flow (m C a k).
Proof. intros. now apply m_is_flow. Qed.

Lemma maximal_is_flow a k : W a -> 0 <= k <= count a -> flow (maximal C a k).
Proof. intros. now apply maximal_flows. Qed.

Lemma join_is_flow f g : flow f -> flow g -> flow (join f g).
Proof. intros. now apply flows_form_a_lattice. Qed.

Lemma meet_is_flow f g : flow f -> flow g -> flow (meet f g).
Proof. intros. now apply flows_form_a_lattice. Qed.

Lemma reflect_is_flow f : flow f -> flow (reflect f).
Proof. apply reflected_is_flow. Qed.

Lemma conjugate_is_flow f : flow f -> flow (conjugate l C f).
Proof.
  intros [_ R]. unfold conjugate. split; [rewrite complement_empty; lia|].
  apply rule_intro. intros x w p y E Hw Hp Hx Hy.
  apply (f_equal (complement C)) in E. unfold complement in E. rewrite map_app in E.
  pose proof (rule_elim l C f (C - x) (complement C w) (complement C p) (C - y) R E
    (complement_is_word p Hp)). lia.
Qed.

(** Implication and difference: a meet and a join over the words at which f exceeds g *)

Lemma in_exceeding f g a : In a (exceeding l C f g) <-> W a /\ g a < f a.
Proof. unfold exceeding. rewrite filter_In, Z.ltb_lt, in_all_words by lia. easy. Qed.

Lemma meet_of_maximal g b all : flow g -> (forall a, In a all -> W a) ->
  let h := fold_right (fun a => meet (maximal C a (g a))) count all in
  flow h /\ (forall a, In a all -> h b <= g a + d b a) /\
  (h b = count b \/ exists a, In a all /\ h b = g a + d b a).
Proof.
  intros G. induction all as [|a rest IH]; intros H; cbn [fold_right]; cbv zeta.
  - split; [apply top_is_flow|]. split; [easy | now left].
  - destruct IH as (F & U & E); [intros; apply H; now right|].
    pose proof (H a (or_introl eq_refl)) as A. set (h := fold_right _ _ rest) in *.
    split; [apply meet_is_flow, F; apply maximal_is_flow; auto using law_flow_range|].
    rewrite law_meet, law_maximal. split.
    + intros x [<-|I%U]; lia.
    + destruct (Z.min_spec (Z.min (count b) (g a + d b a)) (h b)) as [[_ ->]|[_ ->]].
      * destruct (Z.min_spec (count b) (g a + d b a)) as [[_ ->]|[_ ->]]; [now left | right].
        exists a. split; [now left | easy].
      * destruct E as [|(x & I & E)]; [now left | right]. exists x. split; [now right | easy].
Qed.

Lemma join_of_minimal f b all : flow f -> W b -> (forall a, In a all -> W a) ->
  let h := fold_right (fun a => join (m C a (f a))) zero all in
  flow h /\ (forall a, In a all -> f a - d a b <= h b) /\
  (h b = 0 \/ exists a, In a all /\ h b = f a - d a b).
Proof.
  intros G B. induction all as [|a rest IH]; intros H; cbn [fold_right]; cbv zeta.
  - split; [apply bottom_is_flow|]. split; [easy | now left].
  - destruct IH as (F & U & E); [intros; apply H; now right|].
    pose proof (H a (or_introl eq_refl)) as A. set (h := fold_right _ _ rest) in *.
    split; [apply join_is_flow, F; apply minimal_is_flow; auto using law_flow_range|].
    rewrite law_join, law_minimal by auto using law_flow_range. split.
    + intros x [<-|I%U]; lia.
    + destruct (Z.max_spec (Z.max 0 (f a - d a b)) (h b)) as [[_ ->]|[_ ->]].
      * destruct E as [|(x & I & E)]; [now left | right]. exists x. split; [now right | easy].
      * destruct (Z.max_spec 0 (f a - d a b)) as [[_ ->]|[_ ->]]; [right | now left].
        exists a. split; [now left | easy].
Qed.

Lemma exceeding_are_words f g a : In a (exceeding l C f g) -> W a.
Proof. now intros [A _]%in_exceeding. Qed.

Lemma implies_is_flow f g : flow g -> flow (implies l C f g).
Proof. intros G. apply (meet_of_maximal g [] _ G (exceeding_are_words f g)). Qed.

Lemma difference_is_flow f g : flow f -> flow (difference l C f g).
Proof. intros F. apply (join_of_minimal f _ _ F empty_is_word (exceeding_are_words f g)). Qed.

Lemma law_implies f g b : flow g -> W b -> Z.min (f b) (implies l C f g b) <= g b.
Proof.
  intros G B. destruct (meet_of_maximal g b _ G (exceeding_are_words f g)) as (_ & U & _).
  destruct (Z_lt_le_dec (g b) (f b)) as [L|]; [|lia].
  specialize (U b (proj2 (in_exceeding f g b) (conj B L))). rewrite law_distance_self in U by easy.
  unfold implies. lia.
Qed.

Lemma law_difference f g b : flow f -> W b -> f b <= Z.max (g b) (difference l C f g b).
Proof.
  intros F B. destruct (join_of_minimal f b _ F B (exceeding_are_words f g)) as (_ & U & _).
  destruct (Z_lt_le_dec (g b) (f b)) as [L|]; [|lia].
  specialize (U b (proj2 (in_exceeding f g b) (conj B L))). rewrite law_distance_self in U by easy.
  unfold difference. lia.
Qed.

Lemma law_implies_attained f g b : flow g -> W b -> exists a, W a /\
  (implies l C f g b = count b \/ g a < f a /\ implies l C f g b = g a + d b a).
Proof.
  intros G B. destruct (meet_of_maximal g b _ G (exceeding_are_words f g))
    as (_ & _ & [E|(a & [A L]%in_exceeding & E)]); [exists b | exists a]; auto.
Qed.

Lemma law_difference_attained f g b : flow f -> W b -> exists a, W a /\
  (difference l C f g b = 0 \/ g a < f a /\ difference l C f g b = f a - d a b).
Proof.
  intros F B. destruct (join_of_minimal f b _ F B (exceeding_are_words f g))
    as (_ & _ & [E|(a & [A L]%in_exceeding & E)]); [exists b | exists a]; auto.
Qed.

(** Each comparison is true or false, with no axiom, since there are finitely many words. *)

Lemma all_or_one (P : word -> Prop) : (forall a, P a \/ ~ P a) ->
  (forall a, W a -> P a) \/ ~ (forall a, W a -> P a) /\ exists a, W a /\ ~ P a.
Proof.
  intros D. assert (forall all, (forall a, In a all -> P a) \/ exists a, In a all /\ ~ P a) as H.
  { induction all as [|a rest [IH|(x & I & X)]]; [now left | | right; exists x; simpl; auto].
    destruct (D a); [left; intros x [<-|]; auto | right; exists a; simpl; auto]. }
  destruct (H (all_words l C)) as [A|(a & I%in_all_words & X)]; [left | right | lia].
  - intros a I. apply A, in_all_words; [lia | easy].
  - split; [auto | now exists a].
Qed.

Lemma below_cases f g : below l C f g \/ ~ below l C f g /\ exists a, W a /\ ~ f a <= g a.
Proof. apply (all_or_one (fun a => f a <= g a)). lia. Qed.

Lemma same_cases f g : same l C f g \/ ~ same l C f g /\ exists a, W a /\ f a <> g a.
Proof. apply (all_or_one (fun a => f a = g a)). lia. Qed.

Lemma no_distance a b : W a -> W b -> d a b = 0 -> d b a = 0 -> a = b.
Proof.
  intros A B there back. pose proof (law_count_range a A).
  pose proof (law_flow_step count a b top_is_flow A B).
  pose proof (law_flow_step count b a top_is_flow B A).
  destruct (Z.eq_dec (count a) 0).
  { rewrite (no_particles C a), (no_particles C b), (proj1 A), (proj1 B);
      first [easy | apply A | apply B | lia]. }
  enough ((a, count a) = (b, count b)) by congruence.
  assert (P : in_poset l C (a, count a) /\ in_poset l C (b, count b))
    by (unfold in_poset; cbn [fst snd]; repeat (assumption || split); lia).
  apply (antisymmetric l C); [easy | apply P | apply P | |];
    apply le_iff; try apply P; unfold distance in *; lia.
Qed.

Lemma word_cases a b : W a -> W b -> a = b /\ d a b + d b a = 0 \/ a <> b /\ 0 < d a b + d b a.
Proof.
  intros A B. pose proof (law_distance_sign a b A B). pose proof (law_distance_sign b a B A).
  destruct (list_eq_dec Z.eq_dec a b) as [<-|D]; [left | right]; (split; [easy|]).
  - rewrite law_distance_self by easy. lia.
  - enough (~ (d a b = 0 /\ d b a = 0)) by lia. intros []. now apply D, no_distance.
Qed.

End Laws.

(** [use] states a law, and proves its premises. [take] names the word that a fact provides. *)

#[export] Hint Resolve empty_is_word full_is_word reverse_is_word complement_is_word top_is_flow
  bottom_is_flow minimal_is_flow maximal_is_flow join_is_flow meet_is_flow reflect_is_flow
  conjugate_is_flow implies_is_flow difference_is_flow : laws.
#[export] Hint Extern 1 (_ <= _ <= _) => (rewrite ?count_rev, ?count_repeat in *; lia) : laws.

Ltac side := solve [assumption | auto 100 with laws].

Ltac discharge H :=
  cbv zeta in H;
  repeat lazymatch type of H with
  | ?premise -> _ => let P := fresh in assert premise as P by side; specialize (H P); clear P
  end.

Ltac use law := let H := fresh "L" in pose proof law as H; discharge H; autorewrite with normal in H.

Tactic Notation "take" ident(w) constr(fact) :=
  let H := fresh "L" in pose proof fact as H; discharge H; destruct H as (w & ? & H).
