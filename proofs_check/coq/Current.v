(* The bounds on the current. A step raises the mean height of the boundaries by the current, and
   the greatest height by at most U. Round a cycle, both rise by the same amount. *)

From Ncca Require Export Rings.

(* Heights, times the cells of the ring. H i is that of the boundary left of cell i. *)
Definition is_height ring (H : Z -> Z) :=
  forall i, H (i + 1) = H i + count ring - len ring * cell ring i.

Lemma height_along ring H v : is_height ring H -> forall i,
  H (i + Z.of_nat v) = H i + Z.of_nat v * count ring - len ring * count (window ring i v).
Proof.
  intros E. induction v; intros i; cbn [window count]; [rewrite Z.add_0_r; lia|].
  replace (i + Z.of_nat (S v)) with (i + 1 + Z.of_nat v) by lia. rewrite IHv, E. lia.
Qed.

Lemma height_periodic ring H i : is_height ring H -> H (i + len ring) = H i.
Proof.
  intros E. unfold len at 1. rewrite (height_along ring), count_of_window by easy.
  rewrite sum_periodic, <- count_of_window, window_whole by apply cell_periodic. unfold len. lia.
Qed.

Lemma heights_differ_by_a_constant ring H G : is_height ring H -> is_height ring G ->
  forall i, G i = H i + (G 0 - H 0).
Proof.
  intros E F. apply Z.peano_ind; [lia | |]; intros i.
  - unfold Z.succ. rewrite E, F. lia.
  - specialize (E (Z.pred i)). specialize (F (Z.pred i)).
    replace (Z.pred i + 1) with i in * by lia. lia.
Qed.

Lemma greatest_up_to (g : Z -> Z) n : exists top, 0 <= top <= Z.of_nat n /\
  forall i, 0 <= i <= Z.of_nat n -> g i <= g top.
Proof.
  induction n as [|n (top & B & T)]; [exists 0; split; [lia|]; intros; replace i with 0; lia|].
  destruct (Z.le_ge_cases (g top) (g (Z.of_nat (S n)))); [exists (Z.of_nat (S n)) | exists top];
    (split; [lia|]); intros i I; specialize (T i);
    destruct (Z.eq_dec i (Z.of_nat (S n))) as [->|]; lia.
Qed.

Lemma some_height ring s : 0 < len ring ->
  exists H top, is_height ring H /\ forall i, s * H i <= s * H top.
Proof.
  intros P. set (h j := j * count ring - len ring * count (window ring 0 (Z.to_nat j))).
  destruct (greatest_up_to (fun j => s * h (j mod len ring)) (length ring)) as (top & _ & T).
  exists (fun i => h (i mod len ring)), top. split; intros i;
    pose proof (Z.mod_pos_bound i _ P) as B.
  - replace (cell ring i) with (cell ring (i mod len ring))
      by (unfold cell; now rewrite Zmod_mod).
    rewrite <- Zplus_mod_idemp_l. set (j := i mod len ring) in *.
    transitivity (h (j + 1)).
    + destruct (Z.eq_dec (j + 1) (len ring)) as [->|]; [|now rewrite Z.mod_small by lia].
      rewrite Z_mod_same_full. unfold h, len. rewrite Nat2Z.id, window_whole. simpl. lia.
    + unfold h. rewrite Z2Nat.inj_add, window_app, count_app, Z2Nat.id by lia.
      change (Z.to_nat 1) with 1%nat. cbn [window count Z.add]. lia.
  - rewrite <- (Zmod_mod i). apply T. fold (len ring). lia.
Qed.

Lemma sum_linear g h c n : forall s, sum (fun i => g i + c * h i) s n = sum g s n + c * sum h s n.
Proof. induction n; intros; cbn [sum]; rewrite ?IHn; lia. Qed.

Lemma sum_moved g h d c n : (forall i, h i = g (i + d) + c) ->
  forall s, sum h s n = sum g (s + d) n + Z.of_nat n * c.
Proof.
  intros E. induction n; intros s; cbn [sum]; [lia|].
  rewrite IHn, E. replace (s + 1 + d) with (s + d + 1); lia.
Qed.

Lemma window_congruent ring n : forall i j, i mod len ring = j mod len ring ->
  window ring i n = window ring j n.
Proof.
  induction n; intros i j E; simpl; [easy|]. unfold cell. rewrite E. f_equal. apply IHn.
  now rewrite <- Zplus_mod_idemp_l, E, Zplus_mod_idemp_l.
Qed.

Lemma window_is_a_word C ring n : over C ring -> 0 < len ring ->
  forall i, is_word n C (window ring i n).
Proof.
  intros O P i. split; [apply window_length|]. revert i. induction n; constructor; [|apply IHn].
  apply (proj1 (Forall_forall _ _) O), nth_In.
  pose proof (Z.mod_pos_bound i _ P). unfold len in *. lia.
Qed.

Lemma step_length l r1 phi ring : length (step l r1 phi ring) = length ring.
Proof. unfold step. now rewrite map_length, seq_length. Qed.

Lemma cell_of_step l r1 phi ring i : 0 < len ring ->
  cell (step l r1 phi ring) i = phi (window ring (i - r1) (S l)).
Proof.
  intros P. pose proof (Z.mod_pos_bound i _ P) as B. unfold cell, len. rewrite step_length.
  unfold step. set (g j := phi (window ring (Z.of_nat j - r1) (S l))). unfold len in B.
  rewrite (nth_indep _ 0 (g 0%nat)) by (rewrite map_length, seq_length; lia).
  rewrite map_nth, seq_nth by lia. unfold g. f_equal. apply window_congruent.
  cbn [plus]. rewrite Z2Nat.id by lia. apply Zminus_mod_idemp_l.
Qed.

Lemma window_snoc ring i n :
  window ring i (S n) = window ring i n ++ [cell ring (i + Z.of_nat n)].
Proof. rewrite <- Nat.add_1_r. apply window_app. Qed.

(* The sign s is 1 for the upper bound, and -1 for the lower one. *)
Section Run.
  Variables (l : nat) (C r1 s U n particles : Z) (f : word -> Z).
  Hypothesis (F : is_flow l C f) (P : 0 < n).
  Hypothesis bound : forall a, is_word l C a -> exists v, (v <= l)%nat /\
    s * (n * (f a - right_count (l - v) a) + Z.of_nat v * particles) <= U.

  Let next := step l r1 (rule_of f).
  Let fits ring := over C ring /\ len ring = n /\ count ring = particles.
  Let raised ring (H : Z -> Z) i := H (i - r1 + Z.of_nat l) + n * f (window ring (i - r1) l).

  Lemma next_fits ring : fits ring -> fits (next ring).
  Proof.
    intros (O & N & K). unfold next. split; [|split].
    - apply Forall_forall. intros x (i & <- & _)%in_map_iff.
      apply F, window_is_a_word; [easy | lia].
    - unfold len. now rewrite step_length.
    - now rewrite (flows_conserve l C).
  Qed.

  Lemma raised_is_a_height ring H : fits ring -> is_height ring H ->
    is_height (next ring) (raised ring H).
  Proof.
    intros R E i. destruct (next_fits _ R) as (_ & -> & ->), R as (_ & N & K).
    unfold next, raised. rewrite cell_of_step by lia. cbn [window].
    rewrite (rule_of_window _ _ _ _ _ (window_snoc ring (i - r1) l)). fold window.
    replace (i + 1 - r1) with (i - r1 + 1) by lia.
    replace (i - r1 + 1 + Z.of_nat l) with (i - r1 + Z.of_nat l + 1) by lia. rewrite E, N, K. lia.
  Qed.

  Lemma greatest_height_rises ring H M : fits ring -> is_height ring H ->
    (forall i, s * H i <= M) -> forall i, s * raised ring H i <= M + U.
  Proof.
    intros (O & N & K) E T i. unfold raised. set (j := i - r1).
    destruct (bound (window ring j l)) as (v & V & B); [apply window_is_a_word; [easy | lia]|].
    replace (right_count (l - v) (window ring j l))
      with (count (window ring (j + Z.of_nat (l - v)) v)) in B.
    - replace (j + Z.of_nat l) with (j + Z.of_nat (l - v) + Z.of_nat v) by lia.
      rewrite (height_along ring H v E), N, K. specialize (T (j + Z.of_nat (l - v))). lia.
    - replace (window ring j l) with (window ring j (l - v + v)) by (f_equal; lia).
      unfold right_count. rewrite window_app, skipn_app, skipn_all2; rewrite window_length; [|lia].
      now rewrite Nat.sub_diag.
  Qed.

  Lemma mean_height_rises ring H : len ring = n -> is_height ring H ->
    sum (raised ring H) 0 (length ring) =
    sum H 0 (length ring) + n * count (step l r1 (fun u => f (removelast u)) ring).
  Proof.
    intros N E. unfold raised. rewrite sum_linear, count_of_step. f_equal; [|f_equal].
    - rewrite (sum_moved H _ (Z.of_nat l - r1) 0) by (intros; rewrite Z.add_0_r; f_equal; lia).
      rewrite sum_periodic by (intros; now apply height_periodic). lia.
    - rewrite (sum_moved (fun i => f (removelast (window ring i (S l)))) _ (- r1) 0)
        by (intros; now rewrite window_snoc, removelast_last, Z.add_0_r).
      rewrite sum_periodic by (intros; do 2 f_equal; apply window_periodic). lia.
  Qed.

  Lemma after_a_run t : forall ring H M, fits ring -> is_height ring H ->
    (forall i, s * H i <= M) -> exists G,
    is_height (Nat.iter t next ring) G /\ (forall i, s * G i <= M + Z.of_nat t * U) /\
    sum G 0 (length ring) = sum H 0 (length ring) + n * crossings l r1 f ring t.
  Proof.
    induction t; intros ring H M R E T.
    - exists H. repeat split; [easy | intros i; specialize (T i) | cbn [crossings]]; lia.
    - destruct (IHt (next ring) (raised ring H) (M + U)) as (G & EG & TG & SG);
        auto using next_fits, raised_is_a_height, greatest_height_rises.
      exists G. repeat split.
      + replace (Nat.iter (S t) next ring) with (Nat.iter t next (next ring)); [easy|].
        clear. induction t; simpl in *; congruence.
      + intros i. specialize (TG i). lia.
      + unfold next in SG. rewrite step_length, mean_height_rises in SG by (easy || apply R).
        cbn [crossings]. lia.
  Qed.

  Lemma round_a_cycle ring t : fits ring -> Nat.iter t next ring = ring ->
    s * crossings l r1 f ring t <= Z.of_nat t * U.
  Proof.
    intros R Y. pose proof R as (_ & N & _).
    destruct (some_height ring s) as (H & top & E & T); [lia|].
    destruct (after_a_run t ring H _ R E T) as (G & EG & TG & SG). rewrite Y in EG.
    pose proof (heights_differ_by_a_constant _ _ _ E EG) as D.
    rewrite (sum_moved H G 0 (G 0 - H 0)) in SG by (intros; now rewrite Z.add_0_r).
    fold (len ring) in SG. rewrite N in SG. cbn [Z.add] in SG.
    replace (crossings l r1 f ring t) with (G 0 - H 0) by (apply (Z.mul_reg_l _ _ n); lia).
    specialize (TG top). rewrite (D top) in TG. lia.
  Qed.
End Run.

Theorem current_bounds : Current_bounds.
Proof.
  intros l C r1 f ring t F O N Y line.
  assert (P : 0 < len ring) by (destruct ring; [easy | unfold len; simpl; lia]).
  pose proof (fun s U B => round_a_cycle l C r1 s U _ _ f F P B ring t
    (conj O (conj eq_refl eq_refl)) Y) as R.
  split; intros U B; [specialize (R 1 U) | specialize (R (-1) (- U))];
    (lapply R; [lia|]); intros a (v & V & W)%B; exists v; unfold line in W; lia.
Qed.
