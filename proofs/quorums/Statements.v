(* The theorems on quorums by shifts, and Lemma 10. To read them you need Quorums.v, Strings.v and Bins.v
   beside this file, and Pr of Security.v: the share of a finite type that an event takes.

   All take the common string to be uniform. None is about Build-Quorums, which makes it. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Qmpc Require Import Security quorums.Quorums quorums.Strings quorums.Bins.
From Qmpc Require quorums.theory.UnionBound quorums.theory.Seats quorums.theory.Reading quorums.theory.Chernoff.
From Qmpc Require quorums.theory.Fractions quorums.theory.Loads quorums.theory.Controls.

(* Whatever the string. *)

Theorem members_are_distinct : forall n q (s : Shifts n q) i, uniq [seq member s i k | k <- iota 0 q].
Proof. exact: UnionBound.members_distinct. Qed.

Theorem each_party_has_q_seats : forall n q (s : Shifts n q) party, party < n ->
  count (fun i => party \in [seq member s i k | k <- iota 0 q]) (iota 0 n) = q.
Proof. exact: Seats.seats_of_party. Qed.

(* The chance of a bad quorum. The bad parties are fixed before the string is drawn. *)

Theorem some_quorum_is_bad_rarely : forall n q t f (bad : pred nat),
  q <= n -> t <= n -> count bad (iota 0 n) <= t ->
  (Pr (fun s : Shifts n q => ~~ all_good f bad s) <= failure_bound n t q f)%R.
Proof. exact: UnionBound.some_quorum_bad. Qed.

(* The same for the string that the parties toss: uniform elements of a field of p. The C++ has bits = 60. *)
Theorem a_string_of_elements_will_do : forall n t q f bits p (bad : pred nat),
  q <= n -> t <= n -> count bad (iota 0 n) <= t -> 0 < bits -> 2 ^ bits <= p ->
  (Pr (fun string : (string_length n q bits).-tuple 'I_p =>
         if shifts_of n q p (map val string) is Some s then ~~ all_good f bad s else true)
   <= (1 + 1 / p%:R) * failure_bound n t q f)%R.
Proof. exact: Reading.string_of_elements. Qed.

(* The size of a quorum. up_log 2 n is log n, rounded up. *)

Theorem chernoff_bound : forall n t (eps : rat), 0 < n -> (0 < eps)%R -> (t%:R <= (1 / 3%:R - eps) * n%:R)%R ->
  forall q, q <= n -> (failure_bound n t q ((q - 1) %/ 3) <= n%:R * (1 - 9%:R / 4%:R * eps ^+ 2) ^+ q)%R.
Proof. exact: Chernoff.chernoff_third. Qed.

(* So c (log n + k) seats fail with a chance of at most 2^-k, where c depends on eps alone. *)
Theorem logarithmic_quorums : forall n t (eps : rat),
  0 < n -> (0 < eps)%R -> (t%:R <= (1 / 3%:R - eps) * n%:R)%R ->
  forall c k q, (1 <= c%:R * (9%:R / 4%:R * eps ^+ 2))%R -> minn n (c * (up_log 2 n + k)) <= q <= n ->
  (failure_bound n t q ((q - 1) %/ 3) <= 1 / 2%:R ^+ k)%R.
Proof. exact: Chernoff.logarithmic_size. Qed.

(* With a larger constant, where a good quorum has fewer than 1/r bad seats. Asynchronously r is 8. *)
Theorem logarithmic_quorums_for_any_fraction : forall n t r (eps : rat),
  0 < n -> 0 < r -> (0 < eps)%R -> (t%:R <= (1 / r%:R - eps) * n%:R)%R ->
  forall c k q, (4%:R <= c%:R * (r%:R * eps) ^+ 2)%R -> minn n (c * r * (up_log 2 n + k)) <= q <= n ->
  (failure_bound n t q ((q - 1) %/ r) <= 1 / 2%:R ^+ k)%R.
Proof. exact: Fractions.logarithmic_for_fraction. Qed.

(* Lemma 10, for b = alpha k balls. The chances are at most k (2/e)^(alpha/2) and k (8e/27)^(alpha/2). The paper has
   e k sqrt(alpha k) in place of k. Both sides are raised to the power 2k, so that they are fractions. *)

Theorem no_bin_is_light : forall b k, 0 < k ->
  forall m, ((Pr (@some_light b k) / k%:R) ^+ (2 * k) <= (2%:R / towards_e m) ^+ b)%R.
Proof. exact: Loads.light. Qed.

Theorem no_bin_is_heavy : forall b k, 0 < k -> forall e : rat, (forall m, towards_e m <= e)%R ->
  ((Pr (@some_heavy b k) / k%:R) ^+ (2 * k) <= (8%:R * e / 27%:R) ^+ b)%R.
Proof. exact: Loads.heavy. Qed.

(* Controls. *)

(* Quorums can be bad, and no smaller bound would hold at all sizes. *)
Theorem the_bound_is_attained :
  Pr (fun s : Shifts 5 2 => ~~ all_good 1 (fun party => party < 2) s) = (1 / 2%:R)%R /\
  failure_bound 5 2 2 1 = (1 / 2%:R)%R.
Proof. by split; rewrite ?Controls.attained Controls.small_bound. Qed.

(* An adversary that sees the string first needs only f + 1 parties. *)
Theorem late_corruption_wins : forall n q (s : Shifts n q) f, 0 < n -> f < q ->
  exists2 bad : pred nat, count bad (iota 0 n) <= f.+1 & ~~ all_good f bad s.
Proof. exact: Seats.chosen_afterwards. Qed.

(* With a larger share of the parties than f/q, such as a third, no string is good. *)
Theorem too_many_break_every_string : forall n q (s : Shifts n q) f (bad : pred nat),
  n * f < q * count bad (iota 0 n) -> ~~ all_good f bad s.
Proof. exact: Seats.too_many_bad. Qed.

Theorem sizes_for_a_tenth : forall n t k q, 0 < n -> 10 * t <= n -> minn n (9 * (up_log 2 n + k)) <= q <= n ->
  (failure_bound n t q ((q - 1) %/ 3) <= 1 / 2%:R ^+ k)%R.
Proof. exact: Controls.tenth. Qed.

(* So no_bin_is_heavy applies with e = 3, where its bound falls as (8/9)^b. *)
Theorem three_is_above_e : forall m, (towards_e m <= 3%:R)%R.
Proof. exact: Controls.below_three. Qed.
