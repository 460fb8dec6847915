(* Joins of minimal flows: which flows are join-irreducible, and the simplification of a name. *)

From Ncca Require Export Poset.

Definition are_names l C (pairs : list (word * Z)) :=
  forall p, In p pairs -> names_a_flow l C (fst p) (snd p).

Lemma antisymmetric l C p q : 1 <= C -> in_poset l C p -> in_poset l C q ->
  le l C p q -> le l C q p -> p = q.
Proof.
  intros HC Hp Hq A B. destruct (levels l C p q), (levels l C q p); auto. lia.
Qed.

Lemma zero_is_flow l C : 1 <= C -> is_flow l C (fun _ => 0).
Proof. split; [easy|]. apply rule_intro. lia. Qed.

Lemma join_of_is_flow l C pairs : 1 <= C -> are_names l C pairs -> is_flow l C (join_of C pairs).
Proof.
  intros HC. induction pairs as [|p rest IH]; intros H; [now apply zero_is_flow|].
  apply (flows_form_a_lattice l C (m C (fst p) (snd p)) (join_of C rest)).
  - apply m_is_flow, H; [easy | now left].
  - apply IH. intros q Hq. apply H. now right.
Qed.

Lemma join_of_ge C pairs p b : In p pairs -> m C (fst p) (snd p) b <= join_of C pairs b.
Proof. intros. now apply greatest_ge, (in_map (fun p => m C (fst p) (snd p) b)). Qed.

Lemma join_of_le C pairs b z : 0 <= z -> (forall p, In p pairs -> m C (fst p) (snd p) b <= z) ->
  join_of C pairs b <= z.
Proof.
  intros Hz H. unfold join_of. set (all := map _ _).
  destruct (greatest_attained all) as [|(p & <- & Hp)%in_map_iff]; [lia | auto].
Qed.

Lemma m_of_zero l C a b : 1 <= C -> is_word l C a -> is_word l C b -> m C a 0 b = 0.
Proof.
  intros HC [_ Ha] [_ Hb]. pose proof (m_nonneg C a 0 b).
  enough (m C a 0 b <= 0) by lia. apply m_le_k; auto; lia.
Qed.

Lemma minimal_is_irreducible l C a k f : 1 <= C -> in_poset l C (a, k) -> same l C f (m C a k) ->
  is_join_irreducible l C f.
Proof.
  intros HC [Ha Hk] S. cbn [fst snd] in *.
  assert (V : f a = k) by (rewrite S by easy; apply (m_at_its_word l); [|split]; easy || lia).
  split; [intros Z; specialize (Z a Ha); simpl in Z; lia|].
  intros g h G H J. unfold join in J. pose proof (J a Ha) as M. cbv beta in M.
  assert (k <= g a \/ k <= h a) as [K|K] by (clear - M V; lia); [left | right]; intros b Hb;
    eapply m_least in K; eauto; specialize (K b Hb); specialize (J b Hb); specialize (S b Hb);
    cbv beta in J; lia.
Qed.

(* Take the terms off a name one by one. *)
Lemma irreducible_is_a_term l C f pairs : 1 <= C -> is_join_irreducible l C f ->
  are_names l C pairs -> same l C f (join_of C pairs) ->
  exists a k, in_poset l C (a, k) /\ same l C f (m C a k).
Proof.
  intros HC [N I]. induction pairs as [|[a k] rest IH]; intros H S; [easy|].
  assert (R : are_names l C rest) by (intros q Hq; apply H; now right).
  pose proof (H (a, k) (or_introl eq_refl)) as Ha. cbn [fst snd] in Ha.
  destruct (I (m C a k) (join_of C rest)) as [E|E]; auto using m_is_flow, join_of_is_flow.
  exists a, k. split; [|easy]. destruct Ha as [Ha Hk]. split; [easy|]. simpl.
  enough (k <> 0) by lia. intros ->. apply N. intros b Hb. rewrite E by easy.
  now apply (m_of_zero l).
Qed.

Theorem join_irreducibles : Join_irreducibles.
Proof.
  intros l C HC. split; [intros; now apply (antisymmetric l C)|]. intros f F. split.
  - intros I. apply (irreducible_is_a_term l C f (map (fun a => (a, f a)) (all_words l C))); auto.
    + intros p (a & <- & Ha%in_all_words)%in_map_iff; [|lia]. split; [easy|].
      now apply (flow_bounds l C).
    + intros b Hb. unfold join_of. rewrite map_map. now apply (flows_are_joins l C).
  - intros (a & k & H & S). now apply (minimal_is_irreducible l C a k).
Qed.

Lemma in_simplified C pairs p : In p (simplified C pairs) <->
  In p pairs /\ 1 <= snd p /\ existsb (is_absorbed C p) pairs = false.
Proof.
  unfold simplified.
  now rewrite nodup_In, filter_In, Bool.andb_true_iff, Z.leb_le, Bool.negb_true_iff.
Qed.

Lemma name_in_poset l C p : names_a_flow l C (fst p) (snd p) -> 1 <= snd p -> in_poset l C p.
Proof. intros [H K] L. split; [easy | lia]. Qed.

(* What absorbs a term lies on a higher level, so going up ends at a term that stays. *)
Lemma below_one_that_stays l C pairs : 1 <= C -> are_names l C pairs -> forall (n : nat) p,
  In p pairs -> 1 <= snd p -> Z.of_nat l * (Z.of_nat l + 1) * C - 2 * level p < Z.of_nat n ->
  exists q, In q (simplified C pairs) /\ le l C p q.
Proof.
  intros HC H. induction n as [|n IH]; intros p I K L;
    pose proof (name_in_poset l C p (H p I) K) as Hp.
  - apply level_range in Hp. cbv zeta in Hp. lia.
  - destruct (existsb (is_absorbed C p) pairs) eqn:E.
    2: { exists p. split; [now apply in_simplified | intros b _; lia]. }
    apply existsb_exists in E as (q & J & A). unfold is_absorbed in A.
    destruct pair_eq_dec as [|D]; [easy|]. apply Z.leb_le in A.
    assert (K' : 1 <= snd q).
    { destruct (H p I) as [[_ Op] _], (H q J) as [[_ Oq] B].
      pose proof (m_le_k C (fst q) (snd q) (fst p) ltac:(lia) ltac:(lia) Oq Op). lia. }
    pose proof (name_in_poset l C q (H q J) K') as Hq.
    assert (B : le l C p q) by (destruct p, q; now apply le_iff).
    destruct (levels l C p q HC Hp Hq B); [easy|].
    destruct (IH q J K' ltac:(lia)) as (r & R & B'). exists r. split; [easy|].
    intros b Hb. specialize (B b Hb). specialize (B' b Hb). lia.
Qed.

Theorem simplification : Simplification.
Proof.
  intros l C pairs HC H.
  assert (P : forall p, In p (simplified C pairs) -> in_poset l C p).
  { intros p (I & K & _)%in_simplified. apply name_in_poset; auto. }
  split; [split; [apply NoDup_nodup | split; [easy|]]|].
  - intros p q Ip Iq L. pose proof (P p Ip) as Hp. pose proof (P q Iq) as Hq.
    apply in_simplified in Ip as (_ & _ & E), Iq as (I & _).
    destruct (pair_eq_dec p q) as [|D]; [easy|].
    enough (existsb (is_absorbed C p) pairs = true) by congruence.
    apply existsb_exists. exists q. split; [easy|]. unfold is_absorbed.
    destruct pair_eq_dec; [easy|]. destruct p, q. now apply Z.leb_le, (le_iff l C).
  - intros b Hb. apply Z.le_antisymm; apply join_of_le; try apply greatest_nonneg.
    + intros p (I & _)%in_simplified. now apply join_of_ge.
    + intros p I. destruct (H p I) as [Ha K]. destruct (Z.eq_dec (snd p) 0) as [->|].
      { rewrite (m_of_zero l) by easy. apply greatest_nonneg. }
      destruct (below_one_that_stays l C pairs HC H
        (S (Z.to_nat (Z.of_nat l * (Z.of_nat l + 1) * C - 2 * level p))) p I) as (q & J & L);
        [lia | lia |].
      specialize (L b Hb). pose proof (join_of_ge C _ q b J). lia.
Qed.
