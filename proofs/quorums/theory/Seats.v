(* Each party has exactly q seats, and what follows for the corrupt ones. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import quorums.Quorums quorums.theory.UnionBound.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma count_as_sum T (P : pred T) r : count P r = \sum_(x <- r) P x.
Proof. by rewrite -sum1_count big_mkcond. Qed.

Section Seats.
Variables (n q : nat) (s : Shifts n q).

(* Seat k goes round all the parties. *)
Lemma seat_goes_round k : perm_eq [seq member s i k | i <- iota 0 n] (iota 0 n).
Proof.
have distinct : uniq [seq member s i k | i <- iota 0 n].
  rewrite map_inj_in_uniq ?iota_uniq // => i j; rewrite !mem_iota /= => small_i small_j /eqP.
  by rewrite eqn_modDr !modn_small // => /eqP.
apply: uniq_perm; rewrite ?iota_uniq //; apply: (uniq_min_size distinct _ _).2; last by rewrite size_map.
by move=> _ /mapP[i + ->]; rewrite !mem_iota /= => small; apply: member_lt; lia.
Qed.

Lemma seats_of_set (bad : pred nat) :
  \sum_(i <- iota 0 n) count (fun k => bad (member s i k)) (iota 0 q) = q * count bad (iota 0 n).
Proof.
under eq_bigr do rewrite count_as_sum.
rewrite exchange_big /= (eq_bigr (fun=> count bad (iota 0 n))) => [|k _].
  by rewrite big_const_seq count_predT size_iota iter_addn_0 mulnC.
by rewrite -(permP (seat_goes_round k)) count_map count_as_sum.
Qed.

Lemma seats_of_party party : party < n ->
  count (fun i => party \in map (member s i) (iota 0 q)) (iota 0 n) = q.
Proof.
move=> small; have := seats_of_set (pred1 party).
rewrite count_uniq_mem ?iota_uniq // mem_iota /= small muln1; apply: etrans.
by rewrite count_as_sum; apply: eq_bigr => i _; rewrite -count_uniq_mem ?members_distinct // count_map.
Qed.

Lemma too_many_bad f bad : n * f < q * count bad (iota 0 n) -> ~~ all_good f bad s.
Proof.
apply: contraTN => /allP good; rewrite -leqNgt -seats_of_set.
apply: (@leq_trans (\sum_(i <- iota 0 n) f)); first by rewrite !big_seq; apply: leq_sum.
by rewrite big_const_seq count_predT size_iota iter_addn_0 mulnC.
Qed.

Lemma chosen_afterwards f : 0 < n -> f < q ->
  exists2 bad : pred nat, count bad (iota 0 n) <= f.+1 & ~~ all_good f bad s.
Proof.
move=> n0 fq; pose chosen := map (member s 0) (iota 0 f.+1); exists (mem chosen).
  rewrite -size_filter (_ : f.+1 = size chosen); last by rewrite size_map size_iota.
  by apply: uniq_leq_size => [|x]; rewrite ?filter_uniq ?iota_uniq // mem_filter => /andP[].
apply/allPn; exists 0; rewrite ?mem_iota // -ltnNge -[X in iota 0 X](subnKC fq) iotaD count_cat.
apply: leq_trans (leq_addr _ _); rewrite (eq_in_count (a2 := predT)) ?count_predT ?size_iota // => k.
exact: map_f.
Qed.
End Seats.
