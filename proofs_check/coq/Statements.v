(* Definitions and statements, to be read beside Markus Redeker, "An Invitation to
   Number-Conserving Cellular Automata". Theorems.v proves each statement.

   l is the flow length and C the capacity. A flow is a left flow, unless it is called two-sided.
   Functions are defined on all lists of integers, and the statements speak only of their values
   on words. *)

From Coq Require Export ZArith List.
Export ListNotations.
Open Scope Z_scope.

(** Words *)

Definition word := list Z.
Definition len (a : word) : Z := Z.of_nat (length a).
Definition over (C : Z) (a : word) := Forall (fun x => 0 <= x <= C) a.
Definition is_word (l : nat) (C : Z) (a : word) := length a = l /\ over C a.

Fixpoint count (a : word) : Z := match a with [] => 0 | x :: rest => x + count rest end.
Definition holes C (a : word) := len a * C - count a.
Definition complement C (a : word) := map (fun x => C - x) a.
Definition greatest (numbers : list Z) := fold_right Z.max 0 numbers.  (* of these and 0 *)

(** Flows: phi(xwy) = y + f(xw) - f(wy) must be a state. *)

Definition rule_of (f : word -> Z) (u : word) := last u 0 + f (removelast u) - f (tl u).
Definition is_rule l C (phi : word -> Z) := forall u, is_word (S l) C u -> 0 <= phi u <= C.
Definition is_flow l C f := f (repeat 0 l) = 0 /\ is_rule l C (rule_of f).

Definition below l C (f g : word -> Z) := forall a, is_word l C a -> f a <= g a.
Definition same l C (f g : word -> Z) := forall a, is_word l C a -> f a = g a.
Definition meet (f g : word -> Z) a := Z.min (f a) (g a).
Definition join (f g : word -> Z) a := Z.max (f a) (g a).

Definition is_join_irreducible l C f :=
  ~ same l C f (fun _ => 0) /\
  forall g h, is_flow l C g -> is_flow l C h ->
    same l C f (join g h) -> same l C f g \/ same l C f h.

(** Two-sided flows: the first r1 letters of a word lie left of the boundary. *)

Definition right_count r1 (a : word) := count (skipn r1 a).
Definition is_two_sided l r1 C (f : word -> Z) :=
  f (repeat 0 l) = 0 /\ is_rule l C (fun u => nth r1 u 0 + f (removelast u) - f (tl u)).

(** The explicit formula: m(a,k)(b) is the greatest of 0 and the
    k - min(|u|,|u'|) C - #w - #c w' with a = uvw and b = u'vw'. *)

Definition cuts (a : word) := map (fun i => (firstn i a, skipn i a)) (seq 0 (S (length a))).
Definition factorisations (a : word) :=
  flat_map (fun '(u, vw) => map (fun '(v, w) => (u, v, w)) (cuts vw)) (cuts a).
Definition term C k : (word * word * word) * (word * word * word) -> Z :=
  fun '((u, v, w), (u', v', w')) =>
    if list_eq_dec Z.eq_dec v v' then k - Z.min (len u) (len u') * C - count w - holes C w' else 0.
Definition m C a k b := greatest (map (term C k) (list_prod (factorisations a) (factorisations b))).
Definition names_a_flow l C a k := is_word l C a /\ 0 <= k <= count a.

(** The maximal flows. The distance d(a,b) is at most #a, and so is what m(a,#a) loses at b. *)

Definition distance C a b := count a - m C a (count a) b.
Definition maximal C a k b := Z.min (count b) (k + distance C b a).

(** The bottom, the two symmetries, and the two adjoints: the greatest h with meet f h below g,
    and the least h with f below join g h. The top is [count]. *)

Definition zero (b : word) := 0.
Definition reflect (f : word -> Z) (b : word) := count b - f (rev b).
Definition conjugate (l : nat) C (f : word -> Z) b := f (repeat C l) - f (complement C b).

Fixpoint all_words (l : nat) C : list word :=
  match l with
  | O => [[]]
  | S rest => flat_map (fun x =>
    map (cons (Z.of_nat x)) (all_words rest C)) (seq 0 (S (Z.to_nat C)))
  end.
Definition exceeding l C (f g : word -> Z) := filter (fun a => g a <? f a) (all_words l C).
Definition implies l C f g :=
  fold_right (fun a => meet (maximal C a (g a))) count (exceeding l C f g).
Definition difference l C f g := fold_right (fun a => join (m C a (f a))) zero (exceeding l C f g).

(** One step on a ring, with r1 cells of the window to the left. *)

Definition cell (ring : word) (i : Z) := nth (Z.to_nat (i mod len ring)) ring 0.
Fixpoint window ring i (size : nat) : word :=
  match size with O => [] | S rest => cell ring i :: window ring (i + 1) rest end.
Definition step l r1 (phi : word -> Z) (ring : word) : word :=
  map (fun i => phi (window ring (Z.of_nat i - r1) (S l))) (seq 0 (length ring)).
Definition conserves l C r1 phi :=
  forall ring, over C ring -> count (step l r1 phi ring) = count ring.

(** The particles that cross all boundaries of a ring in t steps, by the left flow. Divided by
    t and by the cells, that is the current. A rule with r2 > 0 has r2 times the density less. *)
Fixpoint crossings l r1 f (ring : word) (t : nat) : Z :=
  match t with
  | O => 0
  | S rest => count (step l r1 (fun u => f (removelast u)) ring) +
              crossings l r1 f (step l r1 (rule_of f) ring) rest
  end.

(** The two embeddings. A cell is packed into bags of n, of which the leftmost may be short. *)

Definition eta n (a : word) := map (Z.mul n) a.
Definition bags n x := (x + n - 1) / n.
Definition pack n x : word :=
  if x =? 0 then [] else x - n * (bags n x - 1) :: repeat n (Z.to_nat (bags n x - 1)).
Definition bagged n (f : word -> Z) (b : word) :=
  count (firstn (Z.to_nat (f (map (bags n) b))) (rev (flat_map (pack n) b))).

Definition papers_map l C n (f : word -> Z) b :=
  greatest (map (fun a => m (n * C) (eta n a) (n * f a) b) (all_words l C)).

(** Stacking: f moves the lowest C particles of each cell, and g the others. *)

Definition stack C (f g : word -> Z) (b : word) :=
  f (map (Z.min C) b) + g (map (fun x => Z.max 0 (x - C)) b).

(** The poset of the m(a,k) with k >= 1, as pairs (a, k). Chains descend. *)

Definition in_poset l C (p : word * Z) := is_word l C (fst p) /\ 1 <= snd p <= count (fst p).
Definition le l C (p q : word * Z) := below l C (m C (fst p) (snd p)) (m C (fst q) (snd q)).
Definition lt l C p q := le l C p q /\ ~ le l C q p.
Fixpoint is_chain l C (chain : list (word * Z)) :=
  match chain with
  | [] => True
  | p :: rest =>
      in_poset l C p /\ match rest with [] => True | q :: _ => lt l C q p end /\ is_chain l C rest
  end.
Fixpoint moment (a : word) :=  (* 1 a_1 + 2 a_2 + ... *)
  match a with [] => 0 | _ :: rest => count a + moment rest end.
Definition level (p : word * Z) := (len (fst p) + 1) * snd p - moment (fst p).
Definition dual (p : word * Z) := (rev (fst p), count (fst p) - snd p + 1).
Definition height (l : nat) C := Z.of_nat l * Z.of_nat l * C + Z.of_nat l * (C - 1).

Definition is_antichain l C (pairs : list (word * Z)) :=
  NoDup pairs /\ (forall p, In p pairs -> in_poset l C p) /\
  forall p q, In p pairs -> In q pairs -> le l C p q -> p = q.
Definition mu C (a : word) := Z.min (len a) (Z.min (count a) (holes C a)).
Definition total_mu l C := count (map (mu C) (all_words l C)).

(** Simplification, corrected: remove the zero flows, and each m(a,j) with j <= m(b,k)(a) for
    another m(b,k). *)

Definition join_of C (pairs : list (word * Z)) b :=
  greatest (map (fun p => m C (fst p) (snd p) b) pairs).
Definition pair_eq_dec (p q : word * Z) : {p = q} + {p <> q}.
Proof. repeat decide equality. Defined.
Definition is_absorbed C (p q : word * Z) :=
  if pair_eq_dec p q then false else snd p <=? m C (fst q) (snd q) (fst p).
Definition simplified C (pairs : list (word * Z)) := nodup pair_eq_dec
  (filter (fun p => andb (1 <=? snd p) (negb (existsb (is_absorbed C p) pairs))) pairs).

(** Theorem 1 *)

Definition Flows_conserve := forall l C r1 f, is_flow l C f -> conserves l C r1 (rule_of f).
Definition Conserving_rules_have_flows := forall l C r1 phi, 1 <= C ->
  is_rule l C phi -> conserves l C r1 phi ->
  exists f, is_flow l C f /\ same (S l) C phi (rule_of f).
Definition Flow_bounds := forall l C f a, 1 <= C ->
  is_flow l C f -> is_word l C a -> 0 <= f a <= count a.
Definition Flows_form_a_lattice := forall l C f g,
  is_flow l C f -> is_flow l C g -> is_flow l C (meet f g) /\ is_flow l C (join f g).
Definition Formula_is_the_least_flow := forall l C a k, 1 <= C -> names_a_flow l C a k ->
  is_flow l C (m C a k) /\ m C a k a = k /\
  forall f, is_flow l C f -> k <= f a -> below l C (m C a k) f.
Definition Flows_are_joins := forall l C f, 1 <= C -> is_flow l C f ->
  same l C f (fun b => greatest (map (fun a => m C a (f a) b) (all_words l C))).

Definition Join_irreducibles := forall l C, 1 <= C ->
  (forall p q, in_poset l C p -> in_poset l C q -> le l C p q -> le l C q p -> p = q) /\
  forall f, is_flow l C f ->
    (is_join_irreducible l C f <-> exists a k, in_poset l C (a, k) /\ same l C f (m C a k)).
Definition Two_sided_formula := forall l r1 C a k, 1 <= C -> (r1 <= l)%nat ->
  names_a_flow l C a (k + right_count r1 a) ->
  let least b := m C a (k + right_count r1 a) b - right_count r1 b in
  is_two_sided l r1 C least /\ least a = k /\
  forall f, is_two_sided l r1 C f -> k <= f a -> below l C least f.

(** Section 3.3 *)

Definition Simplification := forall l C pairs, 1 <= C ->
  (forall p, In p pairs -> names_a_flow l C (fst p) (snd p)) ->
  is_antichain l C (simplified C pairs) /\
  same l C (join_of C (simplified C pairs)) (join_of C pairs).

(** Theorems 2, 3, 4 and 6. Reciprocity holds for every k. *)

Definition Comparison := forall l C a j b k, 1 <= C ->
  names_a_flow l C a j -> names_a_flow l C b k ->
  (below l C (m C a j) (m C b k) <-> m C a j a <= m C b k a).
Definition Bounds := forall l C a k b, 1 <= C ->
  names_a_flow l C a k -> is_word l C b -> k - holes C b <= m C a k b <= k.
Definition Shift_flow := forall l C, 1 <= C ->
  let top := m C (repeat C l) (Z.of_nat l * C) in
  same l C top count /\ same (S l) C (rule_of top) (hd 0).
Definition Reciprocity := forall C a k b, m C a k b = m C (complement C b) k (complement C a).

(** Theorem 5, with the bag map; and the map of the paper's proof *)

Definition Embedding := forall l C n f g, 1 <= C -> 1 <= n -> is_flow l C f -> is_flow l C g ->
  let e := bagged n in
  is_flow l (n * C) (e f) /\
  (same l (n * C) (e f) (e g) <-> same l C f g) /\
  same l (n * C) (e (meet f g)) (meet (e f) (e g)) /\
  same l (n * C) (e (join f g)) (join (e f) (e g)) /\
  forall b, is_word l C b -> e f (eta n b) = n * f b.
Definition Papers_map_loses_a_meet :=
  let f := m 1 [1; 0; 1] 1 in let g := m 1 [0; 0; 1] 1 in let e := papers_map 3 1 2 in
  ~ same 3 2 (e (meet f g)) (meet (e f) (e g)).

(** Stacking. For a fixed g it embeds F(l,C) in F(l,C+D). *)

Definition Stacking := forall l C D f f' g g', 1 <= C -> 1 <= D ->
  is_flow l C f -> is_flow l C f' -> is_flow l D g -> is_flow l D g' ->
  is_flow l (C + D) (stack C f g) /\
  (same l (C + D) (stack C f g) (stack C f' g') -> same l C f f' /\ same l D g g') /\
  same l (C + D) (stack C (meet f f') g) (meet (stack C f g) (stack C f' g)) /\
  same l (C + D) (stack C (join f f') g) (join (stack C f g) (stack C f' g)) /\
  same l C (stack C f g) f.

(** M(a,k) is the greatest flow with f(a) <= k, and the reflection of a minimal flow. *)

Definition Maximal_flows := forall l C a k, 1 <= C -> names_a_flow l C a k ->
  is_flow l C (maximal C a k) /\ maximal C a k a = k /\
  (forall f, is_flow l C f -> f a <= k -> below l C f (maximal C a k)) /\
  same l C (maximal C a k) (fun b => count b - m C (rev a) (count a - k) (rev b)).

(** The poset of minimal flows *)

Definition Levels := forall l C p q, 1 <= C ->
  in_poset l C p -> in_poset l C q -> le l C p q -> p = q \/ level p < level q.
Definition Self_duality := forall l C p q, 1 <= C -> in_poset l C p -> in_poset l C q ->
  in_poset l C (dual p) /\ dual (dual p) = p /\ (le l C p q -> le l C (dual q) (dual p)).
Definition Height := forall l C, 1 <= C ->
  (forall chain, is_chain l C chain -> Z.of_nat (length chain) <= height l C) /\
  exists chain, is_chain l C chain /\ Z.of_nat (length chain) = height l C.
Definition Width := forall l C, 1 <= C -> 2 <= Z.of_nat l * C ->
  let times_l (pairs : list (word * Z)) := Z.of_nat l * Z.of_nat (length pairs) in
  (forall pairs, is_antichain l C pairs -> times_l pairs <= total_mu l C) /\
  exists pairs, is_antichain l C pairs /\ times_l pairs = total_mu l C.

(** The current of a cycle of t steps lies between the bounds. [line a v] is f(a) - s_v(a) + v rho,
    times the cells n of the ring. So U may be n U(rho), and L may be n L(rho). *)

Definition Current_bounds := forall l C r1 f ring t, is_flow l C f -> over C ring -> ring <> [] ->
  Nat.iter t (step l r1 (rule_of f)) ring = ring ->
  let line a v := len ring * (f a - right_count (l - v) a) + Z.of_nat v * count ring in
  (forall U, (forall a, is_word l C a -> exists v, (v <= l)%nat /\ line a v <= U) ->
    crossings l r1 f ring t <= Z.of_nat t * U) /\
  (forall L, (forall a, is_word l C a -> exists v, (v <= l)%nat /\ L <= line a v) ->
    Z.of_nat t * L <= crossings l r1 f ring t).
