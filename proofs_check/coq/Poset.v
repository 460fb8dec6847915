(* The poset of minimal flows: its levels, its duality and its height. *)

From Ncca Require Export Minimal.

Lemma le_iff l C a j b k : 1 <= C -> in_poset l C (a, j) -> in_poset l C (b, k) ->
  le l C (a, j) (b, k) <-> j <= m C b k a.
Proof.
  intros HC Ha Hb. unfold le. simpl.
  rewrite (comparison l C a j b k), (m_at_its_word l); [easy | words ..].
Qed.

Lemma moment_snoc p y : moment (p ++ [y]) = moment p + (len p + 1) * y.
Proof. induction p; cbn [moment app]; words. Qed.

Lemma moment_window x w p y : x :: w = p ++ [y] ->
  moment p + (len p + 1) * y = count (x :: w) + moment w.
Proof. intros E. now rewrite <- moment_snoc, <- E. Qed.

Lemma constant_window (x : Z) w p y z n : x :: w = p ++ [y] -> x :: w = repeat z (S n) -> p = w.
Proof.
  intros E R. injection R as -> ->. rewrite repeat_cons in E. now apply app_inj_tail in E.
Qed.

Lemma div_shift N A B c : 0 < N -> A <= B + c * N -> A / N <= B / N + c.
Proof. intros. rewrite <- Z.div_add by lia. now apply Z.div_le_mono. Qed.

(* The minimal flows on lower levels than m(b,k), with that one, are a down-set: the greatest j for
   which m(a,j) is among them changes from word to word only as a flow may. *)
Theorem levels : Levels.
Proof.
  intros l C [a j] [b k] HC Ha Hb H. apply le_iff in H; auto.
  set (N := Z.of_nat l + 1). set (own := fun c : word => if list_eq_dec Z.eq_dec c b then 1 else 0).
  set (h := fun c => (N * k - moment b - 1 + moment c + own c) / N).
  assert (R : is_rule l C (rule_of h)).
  { apply rule_intro. intros x w p y E Hw Hp Hx Hy. pose proof (moment_window _ _ _ _ E) as M.
    replace (len p + 1) with N in M by (destruct Hp as [<- _]; easy).
    assert (O : over C (x :: w)) by (apply over_cons; now destruct Hw).
    assert (L : Z.of_nat (length (x :: w)) = N) by (destruct Hw; cbn [length]; lia).
    assert (0 <= count (x :: w) + own p - own w <= N * C).
    { pose proof (count_bounds _ _ O) as B. rewrite L in B.
      destruct (list_eq_dec Z.eq_dec p w) as [->|D]; [lia|].
      assert (count (x :: w) <> 0) by (intros Z%(no_particles C); eauto using constant_window).
      assert (Q : holes C (x :: w) <> 0) by (intros Z%no_holes; eauto using constant_window).
      unfold holes, len in Q. rewrite L in Q. unfold own. do 2 destruct list_eq_dec; lia. }
    assert (h w <= h p + y) by (apply div_shift; lia).
    assert (h p <= h w + (C - y)) by (apply div_shift; lia). lia. }
  destruct (m_attained C b k a) as [|D]; [exfalso; clear R; words|].
  apply (near_sound l C h) in D; [| lia | easy | apply Hb | apply Ha].
  assert (h b = k).
  { unfold h, own. destruct list_eq_dec; [|easy]. symmetry. apply Z.div_unique_exact; lia. }
  assert (G : N * j <= N * k - moment b - 1 + moment a + own a).
  { transitivity (N * h a); [apply Z.mul_le_mono_nonneg_l | apply Z.mul_div_le]; lia. }
  unfold level, len, own in *. cbn [fst snd].
  destruct Ha as [[La _] _], Hb as [[Lb _] _]. cbn [fst] in La, Lb. rewrite La, Lb. fold N.
  destruct (list_eq_dec Z.eq_dec a b) as [->|]; [|lia].
  destruct (Z.eq_dec j k) as [->|]; [auto | right; clear - G n; nia].
Qed.

Lemma dual_in_poset l C p : in_poset l C p -> in_poset l C (dual p).
Proof. unfold dual. intros. words. Qed.

(* Otherwise the reflection of the dual of m(a,j) would reach k at b, but not j at a. *)
Theorem self_duality : Self_duality.
Proof.
  intros l C [a j] [b k] HC Ha Hb. split; [now apply dual_in_poset|]. split.
  { unfold dual. simpl. rewrite rev_involutive, count_rev. f_equal. lia. }
  intros H%le_iff; auto. apply le_iff;
    [easy | apply (dual_in_poset _ _ _ Hb) | apply (dual_in_poset _ _ _ Ha) |].
  cbn [fst snd]. assert (F : names_a_flow l C (rev a) (count a - j + 1)) by words.
  pose proof (reflected_is_flow _ _ _ (m_is_flow _ _ _ _ HC F)) as R.
  apply Z.nlt_ge. intros L.
  pose proof (m_least l C b k _ HC (proj1 Hb) R ltac:(simpl; lia) a (proj1 Ha)) as B.
  simpl in B. rewrite (m_at_its_word l C (rev a)) in B by easy. lia.
Qed.

Lemma level_range l C p : in_poset l C p ->
  let T := Z.of_nat l * (Z.of_nat l + 1) * C in 2 * (Z.of_nat l + 1) - T <= 2 * level p <= T.
Proof.
  destruct p as [a k]. intros [[<- H] Hk]. unfold level. cbn [fst snd] in *. fold (len a).
  assert (B : 2 * moment a <= len a * (len a + 1) * C /\
          2 * ((len a + 1) * count a - moment a) <= len a * (len a + 1) * C).
  { clear Hk. unfold len. induction H as [|x a Hx Ha IH]; cbn [moment count length]; [lia|].
    apply count_bounds in Ha. nia. }
  assert (0 <= len a) by (unfold len; lia). nia.
Qed.

Lemma lt_level l C p q : 1 <= C -> in_poset l C p -> in_poset l C q -> lt l C p q ->
  level p < level q.
Proof. intros HC Hp Hq [H N]. now destruct (levels l C p q) as [->|]. Qed.

Lemma chain_is_short l C : 1 <= C -> forall rest p, is_chain l C (p :: rest) ->

    2 * (Z.of_nat l + 1) - Z.of_nat l * (Z.of_nat l + 1) * C + 2 * Z.of_nat (length rest)
       <= 2 * level p.
Proof.
  intros HC. induction rest as [|q rest IH]; intros p (Hp & L & H); cbn [length].
  - apply level_range in Hp. cbv zeta in Hp. lia.
  - apply lt_level in L; [|easy | apply H | easy]. apply IH in H. lia.
Qed.

(* A chain of n elements descends from p. *)
Definition descends l C p n :=
  exists rest, is_chain l C (p :: rest) /\ Z.of_nat (length (p :: rest)) = n.

Lemma descend l C x w p y j k n : 1 <= C -> x :: w = p ++ [y] -> in_poset l C (p, k) ->
  0 <= y <= C -> j = k - (C - y) -> 0 < holes C (x :: w) ->
  descends l C (w, j) n -> descends l C (p, k) (n + 1).
Proof.
  intros HC E Hp Hy -> Hh (rest & H & <-). exists ((w, k - (C - y)) :: rest).
  split; [|cbn [length]; lia]. pose proof (proj1 H) as Hw.
  split; [easy|]. split; [|easy]. assert (F : names_a_flow l C p k) by (clear E H; words). split.
  - apply le_iff; auto.
    pose proof (rule_elim l C _ _ _ _ _ (proj2 (m_is_flow _ _ _ _ HC F)) E (proj1 F) Hy) as R.
    rewrite (m_at_its_word l) in R by easy. lia.
  - intros [[= -> K]|L]%levels; auto.
    + apply moment_window in E. clear H. replace y with C in * by lia. parts. lia.
    + apply moment_window in E. unfold level in L. clear H. parts.
      replace (length w) with (length p) in * by lia. lia.
Qed.

(* From m(C...C, k + 1), one hole passes through the word from right to left. *)
Lemma round l C k n : 1 <= C -> 1 <= k < Z.of_nat l * C ->
  descends l C (repeat C l, k) n -> descends l C (repeat C l, k + 1) (n + Z.of_nat l + 1).
Proof.
  intros HC Hk H.
  assert (P : forall i j, (i + 1 + j = l)%nat ->
    descends l C (repeat C i ++ C - 1 :: repeat C j, k) (n + Z.of_nat i + 1)).
  { induction i as [|i IH]; intros j L.
    - rewrite Z.add_0_r. apply (descend l C (C - 1) (repeat C l) _ C k); try easy; try words.
      subst l. simpl. now rewrite repeat_cons.
    - apply (descend l C C (repeat C i ++ C - 1 :: repeat C (S j)) _ C k); try (clear IH; words).
      + simpl. rewrite <- app_assoc. simpl. now rewrite (repeat_cons j).
      + replace (n + Z.of_nat (S i)) with (n + Z.of_nat i + 1) by lia. apply IH. lia. }
  destruct l as [|l]; [lia|].
  apply (descend _ C C (repeat C l ++ [C - 1]) _ (C - 1) k); try easy; try (clear P; words).
  replace (n + Z.of_nat (S l)) with (n + Z.of_nat l + 1) by lia. apply (P l 0%nat). lia.
Qed.

Theorem height_of_the_poset : Height.
Proof.
  intros l C HC. unfold height. split.
  - intros [|p rest] H; cbn [length]; [nia|].
    pose proof (level_range l C p (proj1 H)) as R. cbv zeta in R. apply chain_is_short in H; lia.
  - destruct (Nat.eq_dec l 0) as [->|]; [now exists []|].
    assert (D : forall k, 0 <= k -> k < Z.of_nat l * C ->
      descends l C (repeat C l, k + 1) (k * (Z.of_nat l + 1) + 1)).
    { intros k Hk. pattern k. apply natlike_ind; [| |easy].
      - exists []. split; [|easy]. split; [words | easy].
      - intros i Hi IH L. unfold Z.succ in *.

          replace ((i + 1) * (Z.of_nat l + 1) + 1)
             with (i * (Z.of_nat l + 1) + 1 + Z.of_nat l + 1) by lia.
        apply round, IH; lia. }
    destruct (D (Z.of_nat l * C - 1)) as (rest & H & L); [nia | lia |].
    eexists. split; [exact H | lia].
Qed.
