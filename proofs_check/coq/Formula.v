(* The explicit formula gives the least flow with f(a) >= k. *)

From Ncca Require Export Flows.

(* Some factorisation of a and b costs at most d. *)
Definition near C (a b : word) d := exists u v w u' w',
  a = u ++ v ++ w /\ b = u' ++ v ++ w' /\ Z.min (len u) (len u') * C + count w + holes C w' <= d.

Lemma in_cuts a u w : In (u, w) (cuts a) <-> a = u ++ w.
Proof.
  unfold cuts. rewrite in_map_iff. split.
  - intros (i & [= <- <-] & _). now rewrite firstn_skipn.
  - intros ->. exists (length u). split; [|apply in_seq; words].
    rewrite firstn_app, skipn_app, firstn_all, skipn_all, Nat.sub_diag. simpl.
    now rewrite app_nil_r.
Qed.

Lemma in_factorisations a u v w : In (u, v, w) (factorisations a) <-> a = u ++ v ++ w.
Proof.
  unfold factorisations. rewrite in_flat_map. split.
  - now intros ([p q] & ->%in_cuts & ([r s] & [= -> -> ->] & ->%in_cuts)%in_map_iff).
  - intros ->. exists (u, v ++ w). split; [now apply in_cuts|].
    apply in_map_iff. exists (v, w). split; [easy | now apply in_cuts].
Qed.

Lemma m_nonneg C a k b : 0 <= m C a k b.
Proof. apply greatest_nonneg. Qed.

Lemma m_ge C a k b d : near C a b d -> k - d <= m C a k b.
Proof.
  intros (u & v & w & u' & w' & Ea & Eb & H).
  transitivity (term C k ((u, v, w), (u', v, w'))).
  - simpl. destruct list_eq_dec; [lia | easy].
  - apply greatest_ge, in_map, in_prod; now apply in_factorisations.
Qed.

Lemma m_attained C a k b : m C a k b = 0 \/ near C a b (k - m C a k b).
Proof.
  unfold m. set (all := map _ _). destruct (greatest_attained all) as [|H]; [auto|].
  apply in_map_iff in H as ([[[u v] w] [[u' v'] w']] & <- & [Ha Hb]%in_prod_iff).
  apply in_factorisations in Ha, Hb. simpl. destruct list_eq_dec as [<-|]; [right|auto].
  exists u, v, w, u', w'. repeat split; auto. lia.
Qed.

(* No flow falls by more than the cost. Each side of the minimum is one route of the window. *)
Lemma near_sound l C f a b d : 0 <= C -> is_rule l C (rule_of f) ->
  is_word l C a -> is_word l C b -> near C a b d -> f a - d <= f b.
Proof.
  intros HC H Ha Hb (u & v & w & u' & w' & -> & -> & Hd).
  assert (go : forall p s t, is_word l C (p ++ s) /\ is_word (length p) C t ->
    0 <= count t + f (p ++ s) - f (s ++ t) <= len t * C) by (intros; now apply (slide l)).
  destruct (Z.min_spec (len u) (len u')) as [[_ E]|[_ E]]; rewrite E in Hd; clear E.
  - pose proof (go u (v ++ w) (repeat C (length u)) ltac:(clear go; words)) as A.
    pose proof (go (repeat 0 (length w') ++ u') v (w ++ repeat C (length u))
      ltac:(clear go A; words)) as B.
    pose proof (go (repeat 0 (length w')) (u' ++ v) w' ltac:(clear go A B; words)) as D.
    clear go. rewrite <- !app_assoc in *. parts. lia.
  - pose proof (go (repeat 0 (length w)) (u ++ v) w ltac:(clear go; words)) as A.
    pose proof (go (repeat 0 (length w) ++ u) v (w' ++ repeat 0 (length u'))
      ltac:(clear go A; words)) as B.
    pose proof (go u' (v ++ w') (repeat 0 (length u')) ltac:(clear go A B; words)) as D.
    clear go. rewrite <- !app_assoc in *. parts. lia.
Qed.

Lemma near_refl C a : near C a a 0.
Proof. exists [], a, [], [], []. rewrite app_nil_r. now repeat split. Qed.

Lemma near_by_holes C a b d : holes C b <= d -> near C a b d.
Proof.
  exists a, [], [], [], b. rewrite app_nil_r. repeat split.
  rewrite Z.min_r; words.
Qed.

Lemma near_by_count C a b d : count a <= d -> near C a b d.
Proof.
  exists [], [], a, b, []. rewrite app_nil_r. repeat split.
  rewrite Z.min_l; words.
Qed.

Lemma near_forward C a x s y d : over C a -> 0 <= x <= C ->
  near C a (x :: s) d -> near C a (s ++ [y]) (d + C - y).
Proof.
  intros Ha Hx (u & v & w & u' & w' & -> & E & Hd).
  destruct u' as [|z u']; [destruct v as [|z v]|]; cbn [app] in E.
  - subst w'. apply near_by_holes. rewrite Z.min_r in Hd; words.
  - injection E as -> ->. exists (u ++ [z]), v, w, [], (w' ++ [y]). rewrite <- !app_assoc.
    repeat split. rewrite Z.min_r in *; words.
  - injection E as -> ->. exists u, v, w, u', (w' ++ [y]). rewrite <- !app_assoc.
    repeat split. words.
Qed.

Lemma near_backward l C a x s y d : is_word l C a -> is_word l C (s ++ [y]) ->
  near C a (s ++ [y]) d -> near C a (x :: s) (d + y).
Proof.
  intros Ha Hb (u & v & w & u' & w' & -> & E & Hd).
  destruct (snoc_cases w') as [->|(q & z & ->)]; [destruct (snoc_cases v) as [->|(q & z & ->)]|].
  - rewrite !app_nil_r in E. subst u'. apply near_by_count. rewrite Z.min_l in Hd; words.
  - rewrite app_nil_r, app_assoc in E. apply app_inj_tail in E as [-> ->].
    exists u, q, (z :: w), (x :: u'), []. rewrite <- !app_assoc, app_nil_r.
    repeat split. rewrite Z.min_l in *; words.
  - rewrite !app_assoc in E. apply app_inj_tail in E as [-> ->].
    exists u, v, w, (x :: u'), q. rewrite <- !app_assoc. repeat split.
    assert (Z.min (len u) (len (x :: u')) * C <= (Z.min (len u) (len u') + 1) * C)
      by (apply Z.mul_le_mono_nonneg_r; words).
    parts. lia.
Qed.

Lemma m_le_k C a k b : 0 <= C -> 0 <= k -> over C a -> over C b -> m C a k b <= k.
Proof.
  intros HC Hk Ha Hb. destruct (m_attained C a k b) as [|(u & v & w & u' & w' & Ea & Eb & H)];
    [lia|].
  revert H. generalize (m C a k b). subst. intros value H.
  assert (0 <= Z.min (len u) (len u') * C) by (apply Z.mul_nonneg_nonneg; words). words.
Qed.

Lemma m_at_its_word l C a k : 1 <= C -> names_a_flow l C a k -> m C a k a = k.
Proof.
  intros HC H. pose proof (m_ge C a k a 0 (near_refl C a)).
  enough (m C a k a <= k) by lia. apply m_le_k; words.
Qed.

Lemma m_least l C a k f : 1 <= C -> is_word l C a -> is_flow l C f -> k <= f a ->
  below l C (m C a k) f.
Proof.
  intros HC Ha Hf Hk b Hb. pose proof (flow_bounds l C f b HC Hf Hb).
  destruct (m_attained C a k b) as [|N]; [lia|].
  apply (near_sound l C f) in N; auto; [lia | lia | apply Hf].
Qed.

Lemma m_is_flow l C a k : 1 <= C -> names_a_flow l C a k -> is_flow l C (m C a k).
Proof.
  intros HC [Ha Hk]. split.
  - pose proof (m_nonneg C a k (repeat 0 l)).
    pose proof (m_least l C a k count HC Ha (count_is_flow l C) ltac:(lia) (repeat 0 l)
      ltac:(words)).
    words.
  - apply rule_intro. intros x w [|z s] y [= -> ->] Hw Hp Hx Hy; [lia|].
    pose proof (m_nonneg C a k (z :: s)). pose proof (m_nonneg C a k (s ++ [y])). split.
    + destruct (m_attained C a k (s ++ [y])) as [|N]; [lia|].
      apply (near_backward l C a z), (m_ge C a k) in N; auto. lia.
    + destruct (m_attained C a k (z :: s)) as [|N]; [lia|].
      apply (near_forward C a z s y), (m_ge C a k) in N; [lia | apply Ha | easy].
Qed.

Theorem formula_is_the_least_flow : Formula_is_the_least_flow.
Proof.
  intros l C a k HC H. split; [|split].
  - now apply m_is_flow.
  - now apply (m_at_its_word l).
  - intros. apply m_least; auto. apply H.
Qed.

Theorem flows_are_joins : Flows_are_joins.
Proof.
  intros l C f HC Hf b Hb. pose proof (flow_bounds l C f b HC Hf Hb). apply Z.le_antisymm.
  - apply greatest_ge, in_map_iff. exists b.
    split; [now apply (m_at_its_word l) | apply in_all_words; [lia | easy]].
  - set (all := map _ _). destruct (greatest_attained all) as [|(a & <- & Ha)%in_map_iff]; [lia|].
    apply in_all_words in Ha; [|lia]. now apply (m_least l).
Qed.
