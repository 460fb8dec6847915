(* Comparison, bounds, the shift flow and reciprocity. *)

From Ncca Require Export Formula.

Theorem comparison : Comparison.
Proof.
  intros l C a j b k HC Ha Hb. split.
  - intros H. apply H, Ha.
  - rewrite (m_at_its_word l) by easy. apply m_least; [easy | apply Ha | now apply m_is_flow].
Qed.

Theorem bounds : Bounds.
Proof.
  intros l C a k b HC Ha Hb. split; [now apply m_ge, near_by_holes | apply m_le_k; words].
Qed.

Theorem shift_flow : Shift_flow.
Proof.
  intros l C HC top. assert (H : same l C top count).
  { intros b Hb. apply Z.le_antisymm.
    - apply (m_least l); auto using count_is_flow; words.
    - transitivity (Z.of_nat l * C - holes C b); [words | now apply m_ge, near_by_holes]. }
  split; [easy|]. intros u (x & w & p & y & -> & E & Hw & Hp & _)%window_parts.
  rewrite (rule_of_window _ _ _ _ _ E), !H by easy. apply count_window in E. simpl. lia.
Qed.

Lemma complement_twice C a : complement C (complement C a) = a.
Proof. induction a; simpl; f_equal; [lia | easy]. Qed.

Lemma reciprocal_le C a k b : m C a k b <= m C (complement C b) k (complement C a).
Proof.
  destruct (m_attained C a k b) as [->|(u & v & w & u' & w' & Ea & Eb & H)]; [apply m_nonneg|].
  transitivity (k - (k - m C a k b)); [lia|]. apply m_ge. revert H. generalize (m C a k b).
  exists (complement C u'), (complement C v), (complement C w'), (complement C u), (complement C w).
  subst. split; [|split]; [unfold complement; now rewrite !map_app .. |].
  rewrite Z.min_comm. parts. lia.
Qed.

Theorem reciprocity : Reciprocity.
Proof.
  intros C a k b. apply Z.le_antisymm; [apply reciprocal_le|].
  rewrite <- (complement_twice C a), <- (complement_twice C b) at 2. apply reciprocal_le.
Qed.
