(* A Chernoff bound on failure_bound, and the size of quorum that it gives.

   Let X be the number of bad parties among q that are drawn without replacement. The mean of C(X, j) is
   C(q, j) C(t, j) / C(n, j), which is at most C(q, j) (t/n)^j. So the mean of (1 + y)^X is at most
   (1 + y t/n)^q, as it would be with replacement, and Markov's inequality bounds the tail. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify ring.
From Qmpc Require Import quorums.Quorums.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma subset_of_subset n j k : 'C(n, j + k) * 'C(j + k, j) = 'C(n, j) * 'C(n - j, k).
Proof.
elim: j n => [|j IH] n; first by rewrite !bin0 subn0 muln1 mul1n.
apply/eqP; rewrite -(eqn_pmul2l (ltn0Sn j)) mulnCA addSn -mul_bin_diag /= mulnCA mulnA -mul_bin_diag.
by rewrite -mulnA IH !mulnA -mul_bin_diag; apply/eqP; congr (_ * 'C(_, _)); lia.
Qed.

Lemma binomial_moment n t q j : t <= n -> j <= q ->
  \sum_(k < q.+1) 'C(t, k) * 'C(n - t, q - k) * 'C(k, j) = 'C(t, j) * 'C(n - j, q - j).
Proof.
move=> tn /subnKC <-; move: (q - j) => r; rewrite -addnS big_split_ord /= big1 => [|k _]; last first.
  by rewrite (bin_small (ltn_ord k)) muln0.
under eq_bigr do rewrite mulnAC subset_of_subset subnDl -mulnA.
rewrite -big_distrr /= Vandermonde addKn; case: (leqP j t) => [jt|/bin_small -> //].
by congr (_ * 'C(_, _)); lia.
Qed.

Lemma binomial_ratio n t j : t <= n -> 'C(t, j) * n ^ j <= 'C(n, j) * t ^ j.
Proof.
move=> tn; elim: j => [|j IH]; first by rewrite !bin0.
rewrite -(leq_pmul2l (ltn0Sn j)) !mulnA !mul_bin_left !expnS mulnACA [leqRHS]mulnACA leq_mul //.
by rewrite !mulnBl mulnC leq_sub2l // leq_mul2l tn orbT.
Qed.

Lemma moment_bound n t q j : t <= n -> q <= n -> j <= q ->
  'C(t, j) * 'C(n - j, q - j) * n ^ j <= 'C(n, q) * 'C(q, j) * t ^ j.
Proof.
move=> tn qn jq; have := subset_of_subset n j (q - j); rewrite subnKC // => ->.
by rewrite mulnAC [leqRHS]mulnAC leq_mul2r binomial_ratio ?orbT.
Qed.

Local Open Scope ring_scope.

Lemma generating_function n t q (y : rat) : (0 < n)%N -> (t <= n)%N -> (q <= n)%N -> 0 <= y ->
  \sum_(k < q.+1) ('C(t, k) * 'C(n - t, q - k))%:R * (1 + y) ^+ k
  <= 'C(n, q)%:R * (1 + y * (t%:R / n%:R)) ^+ q.
Proof.
move=> n0 tn qn y0.
have expand (k : 'I_q.+1) : (1 + y) ^+ k = \sum_(j < q.+1) 'C(k, j)%:R * y ^+ j.
  rewrite addrC exprD1n (big_ord_widen q.+1 (fun j => y ^+ j *+ 'C(k, j))) // big_mkcond /=.
  by apply: eq_bigr => j _; rewrite mulr_natl ltnS; case: leqP => // /bin_small ->.
under eq_bigr do rewrite expand mulr_sumr.
rewrite exchange_big /= [1 + _]addrC exprD1n mulr_sumr; apply: ler_sum => j _.
under eq_bigr do rewrite mulrA -natrM.
rewrite -mulr_suml -natr_sum binomial_moment ?leq_ord // exprMn -mulrnAr mulrCA [leLHS]mulrC.
rewrite ler_wpmul2l ?exprn_ge0 // -[_ *+ 'C(q, j)]mulr_natl expr_div_n !mulrA -!natrX.
by rewrite ler_pdivl_mulr ?ltr0n ?expn_gt0 ?n0 // -!natrM ler_nat moment_bound ?leq_ord.
Qed.

Lemma chernoff n t q f (y : rat) : (t <= n)%N -> (q <= n)%N -> 0 <= y ->
  failure_bound n t q f <= n%:R * ((1 + y * (t%:R / n%:R)) ^+ q / (1 + y) ^+ f.+1).
Proof.
move=> tn qn y0; rewrite le_minl natrM -mulrA; apply/orP; right.
case: (posnP n) => [->|n0]; first by rewrite !mul0r.
have y1 : 1 <= 1 + y by rewrite ler_addl.
rewrite ler_wpmul2l ?ler0n // ler_pdivl_mulr ?exprn_gt0 ?(lt_le_trans ltr01) // mulrAC.
rewrite ler_pdivr_mulr ?ltr0n ?bin_gt0 // [leRHS]mulrC.
apply: le_trans (generating_function n0 tn qn y0).
rewrite /bad_sets big_mkord big_mkcond natr_sum mulr_suml; apply: ler_sum => k _.
case: ifP => [many|_]; first by rewrite ler_wpmul2l ?ler0n // ler_weexpn2l.
by rewrite mul0r mulr_ge0 ?ler0n // exprn_ge0 // (le_trans ler01).
Qed.

Section Third.
Variables (n t : nat) (eps : rat).
Hypotheses (n0 : (0 < n)%N) (eps0 : 0 < eps) (few : t%:R <= (1 / 3%:R - eps) * n%:R).

Lemma under_a_third : (3 * t < n)%N.
Proof.
rewrite -(ltr_nat [numDomainType of rat]) natrM mulrC -ltr_pdivl_mulr //; apply: le_lt_trans few _.
by rewrite mulrC ltr_pmul2l ?ltr0n // mul1r ltr_subl_addr ltr_addl.
Qed.

(* With d = 3 eps / 2 and 1 + y = (1 + d)^3, each seat gives a factor of at most 1 - d^2. *)
Let d := 3%:R / 2%:R * eps.
Let y := d * (3%:R + d * (3%:R + d)).
Let d0 : 0 <= d. Proof. by rewrite mulr_ge0 // ltW. Qed.
Let y0 : 0 <= y. Proof. by rewrite mulr_ge0 // addr_ge0 // mulr_ge0 // addr_ge0. Qed.
Let d1 : 0 < 1 + d. Proof. exact: ltr_paddr. Qed.
Let mean0 : 0 <= 1 + y * (t%:R / n%:R). Proof. by rewrite addr_ge0 // mulr_ge0 // divr_ge0 ?ler0n. Qed.

Lemma one_seat : (1 + y * (t%:R / n%:R)) / (1 + d) <= 1 - 9%:R / 4%:R * eps ^+ 2.
Proof.
rewrite ler_pdivr_mulr //; apply: (@le_trans _ _ (1 + y * (1 / 3%:R - eps))).
  by rewrite ler_add2l ler_wpmul2l // ler_pdivr_mulr ?ltr0n.
have slack : (1 - 9%:R / 4%:R * eps ^+ 2) * (1 + d) - (1 + y * (1 / 3%:R - eps))
    = 2%:R / 3%:R * (d ^+ 3 * (1 + d)) by rewrite /y /d; field.
by rewrite -subr_ge0 slack; apply: mulr_ge0 (mulr_ge0 (exprn_ge0 3 d0) (ltW d1)).
Qed.

Lemma factor_ge0 : 0 <= 1 - 9%:R / 4%:R * eps ^+ 2.
Proof. by apply: le_trans one_seat; rewrite divr_ge0 // ltW. Qed.

Lemma chernoff_third q : (q <= n)%N ->
  failure_bound n t q ((q - 1) %/ 3) <= n%:R * (1 - 9%:R / 4%:R * eps ^+ 2) ^+ q.
Proof.
move=> qn; have tn : (t <= n)%N by have := under_a_third; lia.
apply: le_trans (chernoff _ tn qn y0) _; rewrite ler_wpmul2l ?ler0n //.
apply: le_trans (ler_expn2r q _ _ one_seat); rewrite ?nnegrE ?factor_ge0 ?divr_ge0 ?(ltW d1) //.
have -> : 1 + y = (1 + d) ^+ 3 by rewrite /y; move: d => x; ring.
rewrite [leRHS]expr_div_n; apply: (ler_wpmul2l (exprn_ge0 q mean0)).
rewrite -[X in X^-1 <= _]exprM (lef_pinv (exprn_gt0 _ d1) (exprn_gt0 _ d1)).
by apply: ler_weexpn2l; [rewrite ler_addl | clear; lia].
Qed.

(* Bernoulli's inequality, in the form that shows that 1/a factors of 1 - a halve a chance. *)
Lemma bernoulli (a : rat) m : 0 <= a -> 0 <= 1 - a -> (1 - a) ^+ m * (1 + m%:R * a) <= 1.
Proof.
move=> a0 a1; elim: m => [|m]; first by rewrite mul0r addr0 mulr1.
apply: le_trans; rewrite exprSr -mulrA ler_wpmul2l ?exprn_ge0 // -subr_ge0.
by rewrite (_ : _ - _ = m.+1%:R * a ^+ 2) ?mulr_ge0 ?ler0n // -addn1 natrD; ring.
Qed.

(* If the size that the bound asks for is above n, all the parties form each quorum, and none is bad. *)
Lemma logarithmic_size (c k q : nat) : 1 <= c%:R * (9%:R / 4%:R * eps ^+ 2) ->
  (minn n (c * (up_log 2 n + k)) <= q <= n)%N -> failure_bound n t q ((q - 1) %/ 3) <= 1 / 2%:R ^+ k.
Proof.
move=> enough /andP[+ qn]; rewrite geq_min => /orP[nq|large].
  rewrite le_minl /bad_sets big1 ?muln0 ?mul0r ?divr_ge0 ?exprn_ge0 ?orbT // => j many.
  by rewrite bin_small //; move: under_a_third nq many; clear; lia.
apply: le_trans (chernoff_third qn) _; have := factor_ge0.
have : 0 <= 9%:R / 4%:R * eps ^+ 2 by rewrite mulr_ge0 ?sqr_ge0.
move: (9%:R / 4%:R * _) enough => a enough a0 a1.
have halves : (1 - a) ^+ c * 2%:R <= 1.
  by apply: le_trans (bernoulli c a0 a1); apply: ler_wpmul2l; rewrite ?exprn_ge0 // mulr2n ler_add2l.
rewrite ler_pdivl_mulr ?exprn_gt0 // mulrAC.
apply: le_trans (exprn_ile1 (up_log 2 n + k) _ halves); last by rewrite mulr_ge0 ?exprn_ge0.
rewrite exprMn -exprM mulrC ler_pmul ?mulr_ge0 ?exprn_ge0 ?ler0n //.
  by rewrite ler_wiexpn2l // ler_subl_addr ler_addl.
by rewrite exprD ler_wpmul2r ?exprn_ge0 // -natrX ler_nat up_logP.
Qed.
End Third.
