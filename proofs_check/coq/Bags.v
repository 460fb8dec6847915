(* Theorem 5: the bag map is an embedding, and the map of the paper's proof is none. *)

From Ncca Require Export Flows.

(* The particles in the first k bags of a line. *)
Definition first (line : word) k := count (firstn (Z.to_nat k) line).

Lemma first_grows n line : 0 <= n -> over n line -> forall j k, 0 <= j <= k ->
  0 <= first line k - first line j <= n * (k - j).
Proof.
  intros Hn H. enough (G : forall j k, (j <= k)%nat ->
    0 <= count (firstn k line) - count (firstn j line) <= n * (Z.of_nat k - Z.of_nat j)).
  { intros j k Hk. specialize (G (Z.to_nat j) (Z.to_nat k)). rewrite !Z2Nat.id in G by lia.
    apply G. lia. }
  induction H as [|x line Hx _ IH]; intros j k Hk; [rewrite !firstn_nil; simpl; nia|].
  destruct j as [|j], k as [|k]; cbn [firstn count]; try lia.
  - specialize (IH 0%nat k). cbn [firstn count] in IH. lia.
  - specialize (IH j k). lia.
Qed.

Lemma first_within p q k : k <= len p -> first (p ++ q) k = first p k.
Proof.
  intros H. unfold first. rewrite firstn_app.
  replace (Z.to_nat k - length p)%nat with 0%nat by words. simpl. now rewrite app_nil_r.
Qed.

Lemma first_beyond p q k : 0 <= k -> first (p ++ q) (len p + k) = count p + first q k.
Proof.
  intros H. unfold first. replace (Z.to_nat (len p + k)) with (length p + Z.to_nat k)%nat by words.
  now rewrite firstn_app_2, count_app.
Qed.

Lemma first_of_full n total : forall k,
  0 <= k <= Z.of_nat total -> first (repeat n total) k = n * k.
Proof.
  intros k H. replace total with (Z.to_nat k + (total - Z.to_nat k))%nat by lia.
  rewrite repeat_app, first_within by words. unfold first.
  rewrite firstn_all2, count_repeat, Z2Nat.id; words.
Qed.

Section Packing.
  Variable n : Z.
  Hypothesis Hn : 1 <= n.

  (* The bags of a word, from the right. *)
  Definition line (b : word) := rev (flat_map (pack n) b).

  Lemma bagged_first f b : bagged n f b = first (line b) (f (map (bags n) b)).
  Proof. easy. Qed.

  Lemma bags_spec x : n * (bags n x - 1) < x <= n * bags n x.
  Proof.
    unfold bags. pose proof (Z.div_mod (x + n - 1) n).
    pose proof (Z.mod_pos_bound (x + n - 1) n). lia.
  Qed.

  Lemma bags_full x : bags n (n * x) = x.
  Proof. pose proof (bags_spec (n * x)). nia. Qed.

  Lemma pack_spec x : 0 <= x -> over n (pack n x) /\ count (pack n x) = x /\
    len (pack n x) = bags n x.
  Proof.
    intros Hx. pose proof (bags_spec x). unfold pack. destruct (Z.eqb_spec x 0); [words|].
    assert (1 <= bags n x) by nia. words.
  Qed.

  Lemma line_cons x w : line (x :: w) = line w ++ rev (pack n x).
  Proof. apply rev_app_distr. Qed.

  Lemma line_snoc p y : line (p ++ [y]) = rev (pack n y) ++ line p.
  Proof. unfold line. rewrite flat_map_app, rev_app_distr. simpl. now rewrite app_nil_r. Qed.

  Lemma line_spec C b : over C b -> over n (line b) /\ len (line b) = count (map (bags n) b).
  Proof.
    induction 1 as [|x b Hx _ IH]; [split; [apply over_nil | easy]|].
    rewrite line_cons. pose proof (pack_spec x ltac:(lia)). cbn [map]. words.
  Qed.

  Lemma bags_letter C x : 0 <= x <= n * C -> 0 <= bags n x <= C.
  Proof. pose proof (bags_spec x). nia. Qed.

  Lemma bags_word l C b : is_word l (n * C) b -> is_word l C (map (bags n) b).
  Proof.
    intros [L H]. split; [now rewrite map_length|]. apply Forall_map.
    revert H. apply Forall_impl, bags_letter.
  Qed.

  Lemma eta_word l C b : is_word l C b -> is_word l (n * C) (eta n b).
  Proof.
    intros [L H]. split; [unfold eta; now rewrite map_length|]. apply Forall_map.
    revert H. apply Forall_impl. nia.
  Qed.

  Lemma line_of_eta C b : over C b -> line (eta n b) = repeat n (Z.to_nat (count b)).
  Proof.
    induction 1 as [|x b Hx Hb IH]; [easy|]. apply count_bounds in Hb.
    cbn [eta map count]. fold (eta n b).
    rewrite line_cons, IH, Z.add_comm, Z2Nat.inj_add, repeat_app by lia. f_equal.
    destruct (pack_spec (n * x)) as (O & P & L); [nia|]. rewrite bags_full in L.
    rewrite (no_holes n (rev (pack n (n * x)))); [f_equal | |]; words.
  Qed.

  Lemma bagged_scales l C f b : 1 <= C -> is_flow l C f -> is_word l C b ->
    bagged n f (eta n b) = n * f b.
  Proof.
    intros HC Hf Hb. pose proof (flow_bounds l C f b HC Hf Hb).
    rewrite bagged_first, (line_of_eta C) by apply Hb. unfold eta.
    rewrite map_map, (map_ext _ (fun x => x)), map_id by apply bags_full. apply first_of_full. lia.
  Qed.

  (* Both words of a window take a right end of its line of bags, and these differ
    by 0 to C bags. *)
  Lemma bagged_is_flow l C f : 1 <= C -> is_flow l C f -> is_flow l (n * C) (bagged n f).
  Proof.
    intros HC Hf. split.
    { replace (repeat 0 l) with (eta n (repeat 0 l)).
      - rewrite (bagged_scales l C), (proj1 Hf); auto; words.
      - clear Hf. induction l; simpl; f_equal; [lia | easy]. }
    apply rule_intro. intros x w p y E Hw Hp Hx Hy. rewrite !bagged_first.
    pose proof (flow_bounds l C f _ HC Hf (bags_word l C w Hw)) as Bw.
    pose proof (flow_bounds l C f _ HC Hf (bags_word l C p Hp)) as Bp.
    pose proof (f_equal (map (bags n)) E) as E'. rewrite map_app in E'. cbn [map] in E'.

      pose proof (rule_elim l C f _ _ _ _ (proj2 Hf) E'
         (bags_word l C p Hp) (bags_letter C y Hy)) as R.
    destruct (line_spec _ w (proj2 Hw)) as [_ Lw]. destruct (pack_spec y) as (_ & Py & Ly); [lia|].
    destruct (line_spec (n * C) (x :: w)) as [O _]; [apply over_cons; now destruct Hw|].
    pose proof (first_grows n _ ltac:(lia) O (f (map (bags n) w))
      (len (rev (pack n y)) + f (map (bags n) p))) as G.
    assert (A : first (line (x :: w)) (f (map (bags n) w)) = first (line w) (f (map (bags n) w)))
      by (rewrite line_cons; apply first_within; lia).
    rewrite A, E, line_snoc, first_beyond, count_rev, Py in G by lia.
    replace (len (rev (pack n y))) with (bags n y) in G
      by (unfold len in *; now rewrite rev_length).
    specialize (G ltac:(lia)). clear - G R Hn. nia.
  Qed.

  Lemma bagged_monotone l C f g b : 1 <= C -> is_flow l C f -> is_word l (n * C) b ->
    f (map (bags n) b) <= g (map (bags n) b) -> bagged n f b <= bagged n g b.
  Proof.
    intros HC Hf Hb H. pose proof (flow_bounds l C f _ HC Hf (bags_word l C b Hb)).
    destruct (line_spec _ b (proj2 Hb)) as [O _]. rewrite !bagged_first.
    pose proof (first_grows n _ ltac:(lia) O (f (map (bags n) b)) (g (map (bags n) b))). lia.
  Qed.
End Packing.

Theorem embedding : Embedding.
Proof.
  intros l C n f g HC Hn Hf Hg e. subst e.
  assert (keeps : forall b, is_word l (n * C) b ->
    bagged n (meet f g) b = meet (bagged n f) (bagged n g) b /\
    bagged n (join f g) b = join (bagged n f) (bagged n g) b).
  { intros b Hb. pose proof (bagged_monotone n Hn l C f g b HC Hf Hb).
    pose proof (bagged_monotone n Hn l C g f b HC Hg Hb).
    unfold meet, join. rewrite !bagged_first in *.
    destruct (Z.le_ge_cases (f (map (bags n) b)) (g (map (bags n) b))) as [L|L].
    - rewrite (Z.min_l _ _ L), (Z.max_r _ _ L). lia.
    - rewrite (Z.min_r _ _ L), (Z.max_l _ _ L). lia. }
  split; [now apply bagged_is_flow|]. repeat split; try (intros b Hb; now apply keeps).
  - intros H b Hb. specialize (H _ (eta_word n Hn l C b Hb)).
    rewrite !(bagged_scales n Hn l C) in H by easy. nia.
  - intros H b Hb. rewrite !bagged_first, H; auto using bags_word.
  - intros. now apply (bagged_scales n Hn l C).
Qed.

Theorem papers_map_loses_a_meet : Papers_map_loses_a_meet.
Proof. intros H. specialize (H [0; 2; 1] ltac:(words)). vm_compute in H. discriminate. Qed.
