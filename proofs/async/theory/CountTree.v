(* The repaired tree has a party for each node. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.CountTree.

Lemma size_level k e : size (level k e) = 2 ^ e. Proof. by rewrite size_map size_iota. Qed.

Lemma size_subtrees D m : m <= D.+1 ->
  size (flatten [seq level k e | e <- iota 0 m, k <- [seq k <- rev (iota 1 D) | e <= k]]) + D.+3 <= (D.+3 - m) * 2 ^ m.
Proof.
elim: m => [|m IH] inside; first by rewrite /= muln1.
rewrite -[in iota _ m.+1]addn1 iotaD allpairs_cat flatten_cat size_cat addnAC /= cats0 add0n.
apply: leq_trans (leq_add (IH (ltnW inside)) (_ : _ <= (D.+1 - m) * 2 ^ m)) _; last by rewrite expnS; nia.
rewrite size_flatten sumnE !big_map (eq_bigr (fun=> 2 ^ m)) => [|k _]; last exact: size_level.
rewrite big_const_seq iter_addn_0 mulnC leq_mul2r count_predT -[D.+1 - m](size_iota m) uniq_leq_size ?orbT //.
  by rewrite filter_uniq ?rev_uniq ?iota_uniq.
by move=> k; rewrite mem_filter mem_rev !mem_iota; lia.
Qed.

Lemma size_filters k depth : size (flatten [seq level k k | k <- iota k depth]) + 2 ^ k = 2 ^ (k + depth).
Proof.
elim: depth k => [|depth IH] k; first by rewrite addn0.
by rewrite /= size_cat size_level -addSnnS -IH expnS; move: (size _); lia.
Qed.

Lemma tree_fits n tau D : 0 < n -> (D == 0) || (4 * 2 ^ D <= n) -> size (nodes (repaired n tau D)) <= n.
Proof.
move=> some room; have := size_subtrees D _ (leqnn _); have := size_filters D.+1 (depth_of_filter n tau D).
rewrite /nodes [subtrees _]/= [filter_depth _]/= -cat1s !size_cat.
set filters := size (flatten _); set trees := size (flatten _); have empty : D = 0 -> trees = 0 by rewrite /trees => ->.
have -> : D.+3 - D.+1 = 2 by lia.
case: (posnP (depth_of_filter n tau D)) => [->|deep].
  by rewrite addn0 expnS /=; move: filters trees (2 ^ D) room empty; lia.
have : 2 * 2 ^ (D.+1 + depth_of_filter n tau D) <= n.
  apply: leq_trans (trunc_logP (isT : 1 < 2) some); rewrite -expnS leq_exp2l //.
  by move: deep; rewrite /depth_of_filter; case: ifP => // _; move: (trunc_log _ _); lia.
by rewrite /=; move: (filters) (trees) (2 ^ (_ + _)) (2 ^ _.+1); lia.
Qed.
