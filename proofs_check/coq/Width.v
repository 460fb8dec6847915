(* The width of the poset of minimal flows. docs/mathematics.md has the proof in words. *)

From Ncca Require Export Joins Sums.

(** No antichain is wider. *)

Section Upper_bound.
Variables (l : nat) (C : Z) (pairs : list (word * Z)).
Hypotheses (HC : 1 <= C) (HL : 2 <= Z.of_nat l * C) (HA : is_antichain l C pairs).

Let f := join_of C pairs.
Let output a := hd 0 a + f a - f (rotated a).
  (* on the window that is a and then its first letter *)
Let carries a := if in_dec (list_eq_dec Z.eq_dec) a (map fst pairs) then true else false.

Lemma members_are_names : are_names l C pairs.
Proof. intros p H. apply HA in H as [W K]. split; [easy | lia]. Qed.

Lemma carries_iff a : carries a = true <-> exists k, In (a, k) pairs.
Proof.
  unfold carries. destruct in_dec as [([b k] & <- & H)%in_map_iff|N]; split; eauto; try easy.
  intros [k H]. destruct N. now apply (in_map fst) in H.
Qed.

Lemma reached_by_itself_alone a j b k : In (a, j) pairs -> In (b, k) pairs -> j <= m C b k a ->
  (a, j) = (b, k).
Proof. intros A B H. apply HA; auto. apply le_iff; auto; now apply HA. Qed.

(* If no flow falls by more than d from b to a, then the join falls by less at a member. *)
Lemma member_is_loose a k b d : In (a, k) pairs -> is_word l C b -> b <> a -> 0 <= d ->
  (forall g, is_flow l C g -> g b - d <= g a) -> f b - d < f a.
Proof.
  intros I Hb D Hd H. pose proof (members_are_names _ I) as N. cbn [fst snd] in N.
  pose proof (proj1 (proj2 HA) _ I) as P. pose proof (proj2 P) as K. cbn [fst snd] in K.
  pose proof (join_of_ge C pairs _ a I) as G. cbn [fst snd] in G.
  rewrite (m_at_its_word l) in G by easy.
  enough (f b <= k + d - 1) by (fold f in G; lia). apply join_of_le; [lia|].
  intros [c j] J. cbn [fst snd]. apply Z.nlt_ge. intros L.
  pose proof (m_is_flow l C c j HC (members_are_names _ J)) as F. pose proof (H _ F).

  assert (E' : (a, k) = (c, j)) by (apply reached_by_itself_alone; auto; lia).
  injection E' as <- <-.
  assert (Q : in_poset l C (b, k + d)).
  { pose proof (flow_bounds l C _ b HC F Hb). split; [easy | simpl; lia]. }
  assert (M : names_a_flow l C b (k + d)) by (destruct Q as [W B]; simpl in B; split; [easy | lia]).
  enough ((b, k + d) = (a, k)) by congruence.
  apply (antisymmetric l C); auto; apply le_iff; auto; [lia|].
  specialize (H _ (m_is_flow l C b _ HC M)). rewrite (m_at_its_word l C b) in H by easy. lia.
Qed.

Lemma around_one_step g a : is_flow l C g -> is_word l C a ->
  0 <= hd 0 a <= C /\ 0 <= hd 0 a + g a - g (rotated a) <= C.
Proof.
  intros G W. destruct a as [|x w]; [simpl; lia|]. cbn [hd rotated].
  assert (0 <= x <= C) by (destruct W as [_ O]; now apply over_cons in O).
  split; [easy|]. now apply (rule_elim l C g x); [apply G | ..].
Qed.

Lemma output_is_a_state a : is_word l C a -> 0 <= output a <= C.
Proof. intros W. apply around_one_step; [apply join_of_is_flow, members_are_names|]; easy. Qed.

Lemma outputs_around a : around a output = count a.
Proof.
  pose proof (around_rotated a f). pose proof (around_first_letters a). unfold around, output in *.
  rewrite sum_sub, sum_add. lia.
Qed.

Lemma member_gives_a_particle a : is_word l C a -> carries a = true -> 1 <= output a.
Proof.
  intros W [k I]%carries_iff. unfold output.
  destruct (around_one_step _ a (zero_is_flow l C HC) W) as [B _].
  destruct (list_eq_dec Z.eq_dec (rotated a) a) as [E|D].
  - rewrite E. apply count_of_constant in E. apply HA in I as [_ K]. simpl in K.
    enough (hd 0 a <> 0) by lia. intros X. rewrite E, X in K. lia.
  - apply (member_is_loose a k _ (hd 0 a)) in D; [lia | easy | now apply rotated_word | lia |].
    intros g G. pose proof (around_one_step g a G W). lia.
Qed.

Lemma member_takes_a_hole a : is_word l C a -> carries (rotated a) = true -> holes C a <> 0 ->
  output a <= C - 1.
Proof.
  intros W [k I]%carries_iff H. unfold output.
  destruct (around_one_step _ a (zero_is_flow l C HC) W) as [B _].
  destruct (list_eq_dec Z.eq_dec a (rotated a)) as [E|D].
  - symmetry in E. rewrite E. apply count_of_constant in E. unfold holes in H.
    enough (hd 0 a <> C) by lia. intros X. rewrite E, X in H. lia.
  - apply (member_is_loose _ k a (C - hd 0 a)) in D; [lia | easy | easy | lia |].
    intros g G. pose proof (around_one_step g a G W). lia.
Qed.

Lemma members_around a : is_word l C a -> holes C a <> 0 ->
  around a (fun b => Z.b2z (carries b)) <= mu C a.
Proof.
  intros W H. apply Z.min_glb; [|apply Z.min_glb].
  - rewrite <- (Z.mul_1_r (len a)), <- around_constant. apply (around_le l C); [easy|].
    intros b _ _. destruct (carries b); simpl; lia.
  - rewrite <- outputs_around. apply (around_le l C); [easy|]. intros b B _.
    pose proof (output_is_a_state b B). pose proof (member_gives_a_particle b B).
    destruct (carries b); simpl; intuition.
  - unfold holes. rewrite <- around_rotated, <- outputs_around, <- around_constant.
    unfold around at 2 3. rewrite <- sum_sub.
    apply (around_le l C a _ (fun b => C - output b)); [easy|]. intros b B E.
    assert (holes C b <> 0) by (unfold holes, len in *; destruct W as [L _], B as [L' _];
      congruence).
    pose proof (output_is_a_state b B). pose proof (member_takes_a_hole b B).
    destruct (carries (rotated b)); simpl; intuition lia.
Qed.

Let full := repeat C l.

Lemma full_excludes_one_hole a : carries full = true -> holes C a = 1 -> carries a = false.
Proof.
  intros [k K]%carries_iff H. destruct (carries a) eqn:E; [|easy]. apply carries_iff in E as [j J].
  assert (F : holes C full = 0) by (unfold full; words).
  pose proof (m_ge C full k a 1 ltac:(apply near_by_holes; lia)).
  pose proof (m_ge C a j full 0 ltac:(apply near_by_holes; lia)).
  assert (a = full); [|congruence]. destruct (Z.lt_ge_cases j k).
  - now injection (reached_by_itself_alone a j full k J K ltac:(lia)).
  - now injection (reached_by_itself_alone full k a j K J ltac:(lia)).
Qed.

(* A member at C...C is booked on the word (C-1)C...C, whose rotations then carry no other. *)
Let booked a :=
  if holes C a =? 0 then 0
  else if andb (carries full) (holes C a =? 1) then C - hd 0 a else Z.b2z (carries a).

Lemma booked_around a : is_word l C a -> around a booked <= mu C a.
Proof.
  intros W. assert (S : forall b, is_word l C b -> count b = count a -> holes C b = holes C a).
  { intros b [L _] E. unfold holes, len. destruct W as [L' _]. congruence. }
  assert (R : len a = Z.of_nat l /\ 0 <= count a <= len a * C) by (clear S; words).
  destruct (holes C a =? 0) eqn:Z; [|destruct (andb (carries full) (holes C a =? 1)) eqn:O].
  - transitivity (around a (fun _ => 0)); [|rewrite around_constant; unfold mu, holes; lia].
    apply (around_le l C); [easy|]. intros b B E. unfold booked. now rewrite S, Z.
  - transitivity (around a (fun b => C - hd 0 b)).
    + apply (around_le l C); [easy|]. intros b B E. unfold booked. now rewrite S, Z, O.
    + unfold around. rewrite sum_sub. fold (around a (hd 0)) (around a (fun _ => C)).
      rewrite around_first_letters, around_constant. apply andb_prop in O as [_ O%Z.eqb_eq].
      unfold mu, holes in *. nia.
  - etransitivity; [|apply members_around; [easy | now apply Z.eqb_neq]].
    apply (around_le l C); [easy|]. intros b B E. unfold booked. now rewrite S, Z, O.
Qed.

Lemma members_have_distinct_words :
  Z.of_nat (length pairs) <= sum (all_words l C) (fun a => Z.b2z (carries a)).
Proof.
  rewrite sum_filter, <- (map_length fst pairs). apply inj_le, NoDup_incl_length.
  - assert (U : forall p q, In p pairs -> In q pairs -> fst p = fst q -> p = q).
    { intros [a j] [b k] J K E. simpl in E. subst b.
      destruct (Z.le_ge_cases j k); [|symmetry]; apply reached_by_itself_alone; auto;
        rewrite (m_at_its_word l); auto; now apply (members_are_names (_, _)). }
    pose proof (proj1 HA) as N. clear - N U. induction N as [|p rest P N IH]; constructor.
    + intros (q & E & Q)%in_map_iff. apply P. rewrite <- (U q p); simpl; auto.
    + apply IH. intros. apply U; simpl; auto.
  - intros a ([b k] & <- & I)%in_map_iff. apply filter_In. split; [|apply carries_iff; eauto].
    apply in_all_words; [lia | now apply HA in I as [W _]].
Qed.

Lemma sum_at_one_word (e : word) z : is_word l C e ->
  sum (all_words l C) (fun a => if list_eq_dec Z.eq_dec a e then z else 0) = z.
Proof.
  intros W. apply in_all_words in W; [|lia]. induction (all_words_once l C) as [|a rest N _ IH];
    [easy|].
  rewrite sum_cons. destruct list_eq_dec as [->|D]; [|destruct W; [easy | now apply IH]].
  rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; [lia|]. intros b I. destruct list_eq_dec;
    congruence.
Qed.

Lemma all_are_booked : sum (all_words l C) (fun a => Z.b2z (carries a)) <=
  sum (all_words l C) booked.
Proof.
  set (e := C - 1 :: repeat C (l - 1)). set (t := Z.b2z (carries full)).
  assert (E : is_word l C e /\ holes C e = 1) by (unfold e; words).
  pose proof (sum_at_one_word e t (proj1 E)) as A.
  pose proof (sum_at_one_word full t ltac:(unfold full; clear E A; words)) as B.
  enough (S : sum (all_words l C) (fun a =>
      Z.b2z (carries a) + (if list_eq_dec Z.eq_dec a e then t else 0)) <=
    sum (all_words l C) (fun a => booked a + (if list_eq_dec Z.eq_dec a full then t else 0))).
  { rewrite !sum_add, A, B in S. lia. }
  apply sum_le. intros a W%in_all_words; [|lia]. unfold booked, t. clear A B.
  destruct (around_one_step _ a (zero_is_flow l C HC) W) as [H _].
  destruct (Z.eqb_spec (holes C a) 0) as [Z|Z].
  - assert (a = full) by (destruct W as [L O]; unfold full; rewrite <- L; now apply no_holes).
    subst a. repeat destruct list_eq_dec; try easy; try lia. destruct E. rewrite <- e0 in *. lia.
  - pose proof (full_excludes_one_hole a) as X.
    destruct (list_eq_dec Z.eq_dec a full) as [->|_]; [destruct Z; unfold full; clear E W X;
      words|].
    destruct (carries full); cbn [andb Z.b2z]; [|destruct list_eq_dec; lia].
    destruct (Z.eqb_spec (holes C a) 1) as [O|O].
    + rewrite X by easy. destruct list_eq_dec as [->|]; simpl; lia.
    + destruct list_eq_dec as [->|]; lia.
Qed.

Lemma no_antichain_is_wider : Z.of_nat l * Z.of_nat (length pairs) <= total_mu l C.
Proof.
  transitivity (Z.of_nat l * sum (all_words l C) booked).
  - pose proof members_have_distinct_words. pose proof all_are_booked.
    apply Z.mul_le_mono_nonneg_l; lia.
  - rewrite <- sum_around by lia. apply sum_le. intros a W%in_all_words; [|lia].
    now apply booked_around.
Qed.
End Upper_bound.

(** One is so wide. All is doubled here, so that it stays in the integers. *)

Section Lower_bound.
Variables (l : nat) (C : Z).
Hypotheses (HC : 1 <= C) (HL : (1 <= l)%nat).

Let N := 2 * Z.of_nat l.

(* The greatest k for which tau(a,k) is at most c + side * mu(a) / 2. *)
Let top c side a := (c + (2 * moment a - count a + side * mu C a)) / N.
Let is_hit c a := top c (-1) a <? top c 1 a.
Let slice c := map (fun a => (a, top c 1 a)) (filter (is_hit c) (all_words l C)).

Lemma mu_bounds a : is_word l C a ->
  0 <= mu C a <= Z.of_nat l /\ mu C a <= count a /\ mu C a <= Z.of_nat l * C - count a.
Proof. intros [L O%count_bounds]. unfold mu, holes, len. rewrite L in *. lia. Qed.

Lemma moment_bounds a : over C a -> count a <= moment a <= len a * count a.
Proof.
  unfold len. induction 1 as [|x a Hx Ha IH]; cbn [moment count length]; [lia|].
  apply count_bounds in Ha. nia.
Qed.

(* Each step down lowers tau by at least the mean of the two mu. *)
Lemma top_is_a_rule c side : (forall a, side a = 1 \/ side a = -1) ->
  is_rule l C (rule_of (fun a => top c (side a) a)).
Proof.
  intros S. apply rule_intro. intros x w p y E Hw Hp Hx Hy.
  pose proof (moment_window _ _ _ _ E) as M. apply count_window in E. cbn [count] in M.
  replace (len p) with (Z.of_nat l) in M by (destruct Hp as [<- _]; easy).
  pose proof (mu_bounds w Hw). pose proof (mu_bounds p Hp).
  assert (top c (side w) w <= top c (side p) p + y /\ top c (side p) p <=
    top c (side w) w + (C - y));
    [|lia].
  destruct (S w) as [-> | ->], (S p) as [-> | ->]; split; apply div_shift; unfold N; lia.
Qed.

Lemma in_slice c p : 0 <= c < N -> In p (slice c) ->
  in_poset l C p /\ snd p = top c 1 (fst p) /\ top c (-1) (fst p) < snd p.
Proof.
  intros Hc (a & <- & [W%in_all_words H%Z.ltb_lt]%filter_In)%in_map_iff; [|lia].
  split; [|easy]. split; [easy|]. cbn [fst snd].
  pose proof (mu_bounds a W). pose proof (moment_bounds a (proj2 W)) as M.
  replace (len a) with (Z.of_nat l) in M by (destruct W as [<- _]; easy).
  assert (0 <= top c (-1) a) by (apply Z.div_pos; lia).
  assert (top c 1 a < count a + 1) by (apply Z.div_lt_upper_bound; unfold N in *; lia). lia.
Qed.

Lemma slice_is_antichain c : 0 <= c < N -> is_antichain l C (slice c).
Proof.
  intros Hc. split; [|split].
  - apply FinFun.Injective_map_NoDup; [now intros a b [= ->] | apply NoDup_filter, all_words_once].
  - intros p H. now apply (in_slice c).
  - intros [a j] [b k] (A & J & L)%in_slice (B & K & _)%in_slice H; auto. cbn [fst snd] in *.
    apply le_iff in H; auto. destruct (list_eq_dec Z.eq_dec a b) as [->|D]; [congruence|].
    set (side := fun x : word => if list_eq_dec Z.eq_dec x b then 1 else -1).
    assert (S : forall x, side x = 1 \/ side x = -1) by (intros; unfold side;
      destruct list_eq_dec; auto).
    destruct (m_attained C b k a) as [|R]; [destruct A as [_ A]; simpl in A; lia|].
    apply (near_sound l C (fun x => top c (side x) x)) in R;
      [| lia | now apply top_is_a_rule | apply B | apply A].
    unfold side in R. do 2 destruct list_eq_dec; try easy. lia.
Qed.

(* Hermite's identity: N consecutive numbers gain d in all, when each is raised by d and divided. *)
Lemma floors z d : 0 <= d ->
  sum (seq 0 (2 * l)) (fun c => (Z.of_nat c + (z + d)) / N - (Z.of_nat c + z) / N) = d.
Proof.
  intros H. rewrite sum_sub. pattern d. apply natlike_ind; [rewrite Z.add_0_r; lia | | easy].
  intros i _ IH. pose proof (sum_telescopes (2 * l) (fun c => (Z.of_nat c + (z + i)) / N)) as T.
  rewrite sum_sub in T.
  replace (Z.of_nat (2 * l) + (z + i)) with (Z.of_nat 0 + (z + i) + 1 * N) in T by lia.
  rewrite Z.div_add in T by lia.
  rewrite (sum_ext _ _ (fun c => (Z.of_nat (S c) + (z + i)) / N)); [lia|]. intros. f_equal. lia.
Qed.

Lemma hits a : is_word l C a ->
  sum (seq 0 (2 * l)) (fun c => Z.b2z (is_hit (Z.of_nat c) a)) = mu C a + mu C a.
Proof.
  intros W. pose proof (mu_bounds a W).
  rewrite <- (floors (2 * moment a - count a + -1 * mu C a) (mu C a + mu C a)) by lia.
  apply sum_ext. intros c _. unfold is_hit.
  replace (2 * moment a - count a + -1 * mu C a + (mu C a + mu C a))
    with (2 * moment a - count a + 1 * mu C a) by lia.
  fold (top (Z.of_nat c) 1 a) (top (Z.of_nat c) (-1) a).
  assert (top (Z.of_nat c) 1 a <= top (Z.of_nat c) (-1) a + 1) by (apply div_shift; lia).
  assert (top (Z.of_nat c) (-1) a <= top (Z.of_nat c) 1 a + 0) by (apply div_shift; lia).
  destruct (Z.ltb_spec (top (Z.of_nat c) (-1) a) (top (Z.of_nat c) 1 a)); cbn [Z.b2z]; lia.
Qed.

Lemma some_antichain_is_so_wide :
  exists pairs, is_antichain l C pairs /\ total_mu l C <= Z.of_nat l * Z.of_nat (length pairs).
Proof.
  destruct (some_term_reaches_the_mean (seq 0 (2 * l))
    (fun c => sum (all_words l C) (fun a => Z.b2z (is_hit (Z.of_nat c) a)))) as (c & I%in_seq & H).
  { intros E%(f_equal (@length _)). rewrite seq_length in E. simpl in E. lia. }
  exists (slice (Z.of_nat c)). split; [apply slice_is_antichain; lia|].
  rewrite sum_swap, sum_filter, seq_length in H.
  rewrite (sum_ext _ _ (fun a => mu C a + mu C a)), sum_add in H.
  - unfold slice. rewrite map_length. unfold total_mu. unfold sum in H. lia.
  - intros a W%in_all_words; [now apply hits | lia].
Qed.
End Lower_bound.

Theorem width_of_the_poset : Width.
Proof.
  intros l C HC HL times_l. split; [intros; now apply no_antichain_is_wider|].
  destruct (some_antichain_is_so_wide l C HC ltac:(lia)) as (pairs & A & H). exists pairs.
  split; [easy|]. pose proof (no_antichain_is_wider l C pairs HC HL A). unfold times_l. lia.
Qed.
