(* Quorums of O(log n) seats, when fewer than 1/r of a quorum's seats may be bad. Asynchronously r is 8.
   For r = 3, Chernoff.v has a better constant. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify ring.
From Qmpc Require Import quorums.Quorums quorums.theory.Chernoff.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma power_at_most (a : rat) m : 0 <= a -> (1 + a) ^+ m * (1 - m%:R * a) <= 1.
Proof.
move=> a0; elim: m => [|m]; first by rewrite mul0r subr0 mulr1.
apply: le_trans; rewrite exprSr -mulrA ler_wpmul2l ?exprn_ge0 ?(addr_ge0 ler01) // -subr_ge0.
by rewrite [leRHS](_ : _ = m.+1%:R * a ^+ 2) ?mulr_ge0 ?ler0n // -addn1 natrD; ring.
Qed.

Lemma power_at_least (a : rat) m : 0 <= a -> 1 + m%:R * a <= (1 + a) ^+ m.
Proof.
move=> a0; elim: m => [|m IH]; first by rewrite mul0r addr0.
rewrite exprSr mulrDr mulr1 mulrSr mulrDl addrA ler_add // ler_wpmul2r // exprn_ege1 // ler_addl.
exact: a0.
Qed.

Section Fraction.
Variables (n t r : nat) (eps : rat).
Hypotheses (n0 : (0 < n)%N) (r0 : (0 < r)%N) (eps0 : 0 < eps) (few : t%:R <= (1 / r%:R - eps) * n%:R).

(* With y = r eps / 2, each seat divides the r-th power of the bound by at least 1 + y^2. *)
Let y := r%:R * eps / 2%:R.
Let share : rat := t%:R / n%:R.
Let y0 : 0 < y. Proof. by rewrite divr_gt0 // mulr_gt0 ?ltr0n. Qed.
Let share0 : 0 <= share. Proof. by rewrite divr_ge0 ?ler0n. Qed.
Let mean0 : 0 <= 1 + y * share. Proof. by rewrite addr_ge0 // mulr_ge0 // ltW. Qed.

Lemma share_small : r%:R * share <= 1 - 2%:R * y.
Proof.
have -> : 1 - 2%:R * y = r%:R * (1 / r%:R - eps) by rewrite /y; field; rewrite pnatr_eq0 -lt0n.
by rewrite ler_wpmul2l ?ler0n // ler_pdivr_mulr ?ltr0n.
Qed.

Lemma under_the_fraction : (r * t < n)%N.
Proof.
rewrite -(ltr_nat [numDomainType of rat]) -[n%:R]mul1r -ltr_pdivr_mulr ?ltr0n // natrM -mulrA.
by apply: le_lt_trans share_small _; rewrite ltr_subl_addr ltr_addl mulr_gt0.
Qed.

Lemma r_seats : (1 + y * share) ^+ r * (1 + y ^+ 2) <= 1 + y.
Proof.
have y1 : 0 <= 1 + y by rewrite addr_ge0 // ltW.
have := ler_wpmul2r y1 (power_at_most r (mulr_ge0 (ltW y0) share0)); rewrite [leRHS]mul1r; apply: le_trans.
rewrite -[leRHS]mulrA ler_wpmul2l ?exprn_ge0 //.
apply: (@le_trans _ _ ((1 - y * (1 - 2%:R * y)) * (1 + y))).
  have -> : (1 - y * (1 - 2%:R * y)) * (1 + y) = 1 + y ^+ 2 + 2%:R * y ^+ 3 by move: y => x; ring.
  by rewrite ler_addl mulr_ge0 // exprn_ge0 // ltW.
by rewrite ler_wpmul2r // ler_add2l ler_opp2 mulrCA ler_wpmul2l ?share_small // ltW.
Qed.

Lemma logarithmic_for_fraction (c k q : nat) : 4%:R <= c%:R * (r%:R * eps) ^+ 2 ->
  (minn n (c * r * (up_log 2 n + k)) <= q <= n)%N -> failure_bound n t q ((q - 1) %/ r) <= 1 / 2%:R ^+ k.
Proof.
move=> enough /andP[+ qn]; have under := under_the_fraction; rewrite geq_min => /orP[nq|large].
  rewrite le_minl /bad_sets big1 ?muln0 ?mul0r ?divr_ge0 ?exprn_ge0 ?orbT // => j many.
  by rewrite bin_small //; apply: leq_ltn_trans many; rewrite leq_divRL //; lia.
have tn : (t <= n)%N by apply: leq_trans (ltnW under); rewrite leq_pmull.
apply: le_trans (chernoff _ tn qn (ltW y0)) _; rewrite -/share.
have y1 : 0 < 1 + y by rewrite addr_gt0.
have square : 1 <= 1 + y ^+ 2 by rewrite ler_addl sqr_ge0.
have doubles : 2%:R <= (1 + y ^+ 2) ^+ c.
  apply: le_trans (power_at_least c (sqr_ge0 y)); rewrite mulr2n ler_add2l /y expr_div_n mulrA.
  by rewrite ler_pdivl_mulr // mul1r.
rewrite ler_pdivl_mulr ?exprn_gt0 // mulrAC mulrA ler_pdivr_mulr ?exprn_gt0 // [leRHS]mul1r.
apply: (@le_trans _ _ (2%:R ^+ (up_log 2 n + k) * (1 + y * share) ^+ q)).
  by rewrite exprD !ler_wpmul2r ?exprn_ge0 // -natrX ler_nat up_logP.
rewrite -(ler_pexpn2r r0) ?nnegrE ?mulr_ge0 ?exprn_ge0 ?(ltW y1) //.
apply: (@le_trans _ _ ((1 + y) ^+ q)); last first.
  rewrite -[leRHS]exprM; apply: ler_weexpn2l; first by rewrite ler_addl ltW.
  by apply: leq_trans (ltn_ceil (q - 1) r0); rewrite subn1 leqSpred.
have seats0 := mulr_ge0 (exprn_ge0 r mean0) (le_trans ler01 square).
apply: le_trans (ler_expn2r q seats0 (ltW y1) r_seats).
rewrite [leLHS]exprMn [leRHS]exprMn [leLHS]mulrC [_ ^+ q ^+ r]exprAC ler_wpmul2l ?exprn_ge0 //.
apply: le_trans (ler_weexpn2l square large); rewrite -mulnA [leRHS]exprM -[leLHS]exprM [(_ * r)%N]mulnC.
by apply: ler_expn2r doubles; rewrite nnegrE // exprn_ge0 // (le_trans ler01).
Qed.
End Fraction.
