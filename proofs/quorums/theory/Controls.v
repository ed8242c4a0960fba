(* Instances that meet the hypotheses of the theorems, and one that meets the bound. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify ring.
From Qmpc Require Import Security quorums.Quorums quorums.Strings quorums.Bins.
From Qmpc Require Import quorums.theory.UnionBound quorums.theory.Chernoff quorums.theory.Reading quorums.theory.Loads.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma small_bound : failure_bound 5 2 2 1 = (1 / 2%:R)%R.
Proof. by apply/eqP; rewrite /failure_bound /bad_sets unlock; vm_compute. Qed.

(* Coq cannot enumerate Shifts, so the bad strings are listed as numbers. *)
Lemma attained : Pr (fun s : Shifts 5 2 => ~~ all_good 1 (fun party => party < 2) s) = failure_bound 5 2 2 1.
Proof.
apply/eqP; rewrite eq_le some_quorum_bad // small_bound /Pr card_Shifts ler_pdivl_mulr //.
apply: (@le_trans _ _ 10%:R%R) => //; rewrite ler_nat -(size_image (fun s : Shifts 5 2 => map val (val s))).
pose good shifts := all (fun i => count (fun k => (i + nth 0 shifts k) %% 5 < 2) (iota 0 2) <= 1) (iota 0 5).
apply: (@uniq_leq_size _ (filter (predC good) (map (spelled 5 2) (iota 0 20)))) => // shifts.
rewrite mem_filter => /andP[+ /mapP[x _ same]]; have [s spells] := @spells_shifts 5 2 x isT.
by rewrite same spells => is_bad; apply/imageP; exists s.
Qed.

Lemma tenth n t k q : 0 < n -> 10 * t <= n -> minn n (9 * (up_log 2 n + k)) <= q <= n ->
  (failure_bound n t q ((q - 1) %/ 3) <= 1 / 2%:R ^+ k)%R.
Proof.
move=> n0 few; apply: (@logarithmic_size n t (7%:R / 30%:R)%R n0); [by vm_compute | | by vm_compute].
have -> : (1 / 3%:R - 7%:R / 30%:R = 10%:R^-1 :> rat)%R by field.
by rewrite ler_pdivl_mull // -natrM ler_nat.
Qed.

(* For a general r, so that Coq never works out the powers as fractions in unary. *)
Lemma below_number m r c : 0 < r -> r.+1 ^ r.+1 <= c * r ^ r.+1 -> (towards_e m <= c%:R)%R.
Proof.
move=> r0 small; have := @towards_e_below m r.+1 isT.
have -> : (1 - 1 / r.+1%:R = r%:R / r.+1%:R :> rat)%R.
  by rewrite -[X in (X - _)%R](@divff _ r.+1%:R%R) ?pnatr_eq0 // -mulrBl [X in (X - _)%R]mulrSr addrK.
rewrite expr_div_n -!natrX; move: (towards_e m) => e.
have : 0 < r ^ r.+1 /\ 0 < r.+1 ^ r.+1 by rewrite !expn_gt0 r0.
move: (r ^ _) (r.+1 ^ _) small => a b small [a0 b0]; rewrite mulrA ler_pdivr_mulr ?ltr0n // [leRHS]mul1r.
rewrite -ler_pdivl_mulr ?ltr0n // => /le_trans; apply.
by rewrite ler_pdivr_mulr ?ltr0n // -natrM ler_nat.
Qed.

Lemma below_three m : (towards_e m <= 3%:R)%R.
Proof. by apply: (@below_number m 5 3 isT); vm_compute. Qed.
