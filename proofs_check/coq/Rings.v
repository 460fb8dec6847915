(* A rule conserves particles on every ring exactly if it has a flow. *)

From Ncca Require Export Flows.

(* g(start) + ... + g(start + n - 1) *)
Fixpoint sum (g : Z -> Z) start (n : nat) :=
  match n with O => 0 | S rest => g start + sum g (start + 1) rest end.

Lemma sum_next g n : forall s, sum g (s + 1) n = sum g s n - g s + g (s + Z.of_nat n).
Proof.
  induction n; intros s; cbn [sum].
  - rewrite Z.add_0_r. lia.
  - rewrite (IHn (s + 1)). replace (s + 1 + Z.of_nat n) with (s + Z.of_nat (S n)); lia.
Qed.

Lemma sum_periodic g n : (forall i, g (i + Z.of_nat n) = g i) -> forall s, sum g s n = sum g 0 n.
Proof.
  intros H. assert (N : forall s, sum g (s + 1) n = sum g s n)
    by (intros; rewrite sum_next, H; lia).
  apply Z.peano_ind; [easy | |]; intros s <-; [apply N|]. rewrite <- (N (Z.pred s)). f_equal. lia.
Qed.

Lemma cell_periodic ring i : cell ring (i + len ring) = cell ring i.
Proof. unfold cell. now rewrite <- (Z_mod_plus_full i 1), Z.mul_1_l. Qed.

Lemma window_periodic ring n : forall i, window ring (i + len ring) n = window ring i n.
Proof.
  induction n; intros i; simpl; [easy|]. rewrite cell_periodic, <- (IHn (i + 1)).
  do 2 f_equal. lia.
Qed.

Lemma window_length ring n : forall i, length (window ring i n) = n.
Proof. induction n; simpl; auto. Qed.

Lemma window_app ring n k : forall i,
  window ring i (n + k) = window ring i n ++ window ring (i + Z.of_nat n) k.
Proof.
  induction n; intros i; cbn [window plus app]; [now rewrite Z.add_0_r|].
  rewrite IHn. do 3 f_equal. lia.
Qed.

Lemma window_inside w : forall p q, window (p ++ w ++ q) (len p) (length w) = w.
Proof.
  induction w as [|x w IH]; intros p q; cbn [window length]; [easy|]. f_equal.
  - unfold cell. rewrite Z.mod_small by words. unfold len. rewrite Nat2Z.id. apply nth_middle.
  - specialize (IH (p ++ [x]) q). rewrite <- app_assoc in IH.
    replace (len p + 1) with (len (p ++ [x])); [exact IH | clear IH; words].
Qed.

Lemma window_whole ring : window ring 0 (length ring) = ring.
Proof. pose proof (window_inside ring [] []) as H. now rewrite app_nil_r in H. Qed.

Lemma count_of_window ring n : forall i, count (window ring i n) = sum (cell ring) i n.
Proof. induction n; intros; simpl; now rewrite ?IHn. Qed.

Lemma count_of_step l r1 phi ring :
  count (step l r1 phi ring) = sum (fun i => phi (window ring i (S l))) 0 (length ring).
Proof.
  rewrite <- (sum_periodic _ _) with (s := Z.of_nat 0 - r1)
    by (intros; f_equal; apply window_periodic).
  unfold step. generalize 0%nat. induction (length ring) as [|n IH]; intros i; [easy|].
  cbn [seq map count sum]. rewrite IH. do 2 f_equal. lia.
Qed.

Theorem flows_conserve : Flows_conserve.
Proof.
  intros l C r1 f _ ring _. rewrite count_of_step.
  assert (T : forall n s, sum (fun i => rule_of f (window ring i (S l))) s n =
    sum (cell ring) (s + Z.of_nat l) n + f (window ring s l) - f (window ring (s + Z.of_nat n) l)).
  { induction n; intros s; cbn [sum]; [rewrite Z.add_0_r; lia|].
    pose proof (window_app ring l 1 s) as E. rewrite Nat.add_1_r in E.
    rewrite IHn. cbn [window] in *. rewrite (rule_of_window _ _ _ _ _ E).
    replace (s + 1 + Z.of_nat n) with (s + Z.of_nat (S n)) by lia.
    replace (s + 1 + Z.of_nat l) with (s + Z.of_nat l + 1); lia. }
  rewrite T, window_periodic, sum_periodic by apply cell_periodic.
  rewrite <- count_of_window, window_whole. lia.
Qed.

Section Converse.
  Variables (l : nat) (phi : word -> Z).

  (* The outputs of all windows that fit into a line. *)
  Fixpoint outputs (line : word) :=
    match line with
    | [] => 0
    | x :: rest => if (l <=? length rest)%nat then phi (x :: firstn l rest) + outputs rest else 0
    end.

  Lemma outputs_short w : length w = l -> outputs w = 0.
  Proof. destruct w; simpl; [easy|]. destruct (Nat.leb_spec l (length w)); lia. Qed.

  Lemma outputs_cons x w s : length w = l ->
    outputs (x :: w ++ s) = phi (x :: w) + outputs (w ++ s).
  Proof.
    intros H. simpl. rewrite leb_correct by words.
    rewrite firstn_app, <- H, firstn_all, Nat.sub_diag. simpl. now rewrite app_nil_r.
  Qed.

  Lemma outputs_split p w s : length w = l ->
    outputs (p ++ w ++ s) = outputs (p ++ w) + outputs (w ++ s).
  Proof.
    intros H. induction p as [|x p IH]; simpl; [now rewrite (outputs_short w)|].
    rewrite !leb_correct by (clear IH; words). rewrite IH, app_assoc, (firstn_app l (p ++ w)).
    replace (l - length (p ++ w))%nat with 0%nat by (clear IH; words).
    simpl. rewrite app_nil_r. lia.
  Qed.

  Lemma outputs_of_ring ring n : forall s,
    sum (fun i => phi (window ring i (S l))) s n = outputs (window ring s (n + l)).
  Proof.
    induction n; intros s; cbn [sum plus]; [now rewrite outputs_short by apply window_length|].
    rewrite IHn. cbn [window]. rewrite Nat.add_comm, window_app, outputs_cons;
      auto using window_length.
  Qed.

  Lemma outputs_between_zeros C r1 a : 0 <= C -> conserves l C r1 phi -> over C a ->
    outputs (repeat 0 l ++ a ++ repeat 0 l) = count a.
  Proof.
    intros HC H Ha. specialize (H (repeat 0 l ++ a) ltac:(words)).
    rewrite count_of_step, outputs_of_ring, window_app, window_whole, window_periodic in H.
    pose proof (window_inside (repeat 0 l) [] a) as E. rewrite repeat_length in E.
    change (window (repeat 0 l ++ a) 0 l = repeat 0 l) in E.
    rewrite E, <- app_assoc in H. rewrite H. clear H E. words.
  Qed.
End Converse.

(* The flow of a word is what comes out when empty cells follow it. *)
Theorem conserving_rules_have_flows : Conserving_rules_have_flows.
Proof.
  intros l C r1 phi HC Hphi H. set (f := fun w => outputs l phi (w ++ repeat 0 l)).
  assert (total : forall a, over C a -> outputs l phi (repeat 0 l ++ a ++ repeat 0 l) = count a)
    by (intros; apply (outputs_between_zeros l phi C r1); auto; lia).
  assert (E : same (S l) C phi (rule_of f)).
  { intros u (x & w & p & y & -> & E & [Lw Hw] & [Lp Hp] & Hx & Hy)%window_parts.
    rewrite (rule_of_window _ _ _ _ _ E).
    pose proof (total p Hp) as A. pose proof (total (p ++ [y]) ltac:(clear A E total; words)) as B.
    rewrite <- app_assoc in B. rewrite outputs_split in A, B by easy.
    rewrite app_assoc, <- E in B. cbn [app] in B.
    rewrite outputs_cons in B by easy. apply count_window in E. cbn [count] in B. unfold f. lia. }
  exists f. split; [split|easy].
  - apply (total [] (over_nil C)).
  - intros u Hu. rewrite <- E by easy. now apply Hphi.
Qed.
