(* Lemma 10, by Markov's inequality on z^load, which needs no Poisson approximation. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat zify ring.
From Qmpc Require Import Security quorums.Bins quorums.theory.Chance.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma towards_e_gt0 m : 0 < towards_e m.
Proof. by rewrite exprn_gt0 // ltr_paddr // divr_ge0 ?ler0n. Qed.

(* The arithmetic mean of these m + r factors is at most 1, and so their product is. *)
Lemma towards_e_below m r : (0 < r)%N -> towards_e m * (1 - 1 / r%:R) ^+ r <= 1.
Proof.
move=> r0; pose factor (i : 'I_m + 'I_r) : rat := if i is inl _ then 1 + 1 / m%:R else 1 - 1 / r%:R.
have positive : {in predT, forall i, 0 <= factor i}.
  by case=> i _ /=; rewrite ?subr_ge0 ?ler_pdivr_mulr ?mul1r ?ler1n ?ltr0n // addr_ge0 ?invr_ge0 ?ler0n.
have := (leif_AGM positive).1; rewrite /= [X in X <= _ -> _]big_sumType /= !prodr_const !card_ord.
move/le_trans; apply; apply: exprn_ile1; first by rewrite divr_ge0 ?ler0n ?sumr_ge0.
rewrite card_sum !card_ord ler_pdivr_mulr ?ltr0n ?addn_gt0 ?r0 ?orbT // big_sumType /= !sumr_const !card_ord.
have whole j : (0 < j)%N -> (1 / j%:R) *+ j = 1 :> rat.
  by rewrite lt0n -[_ *+ j]mulr_natr => j0; rewrite divfK ?pnatr_eq0.
rewrite [leRHS]mul1r mulrnDl mulrnBl (whole r) // addrACA natrD ger_addl subr_le0.
by case: (posnP m) => [->|/whole->].
Qed.

Section Loads.
Variables b k : nat.
Hypothesis k0 : (0 < k)%N.
Let k_neq0 : k%:R != 0 :> rat. Proof. by rewrite pnatr_eq0 -lt0n. Qed.

Lemma mean_of_power (z : rat) bin :
  \sum_(w : Throws b k) z ^+ load w bin = (1 + (z - 1) / k%:R) ^+ b * #|Throws b k|%:R.
Proof.
under eq_bigr do rewrite -prodr_const big_mkcond /=.
rewrite -(bigA_distr_bigA (fun (_ : 'I_b) j => if j == bin then z else 1)) /= prodr_const card_ffun !card_ord.
rewrite natrX -exprMn mulrDl divfK // mul1r; congr (_ ^+ _).
rewrite (bigD1 bin) //= eqxx (eq_bigr (fun=> 1)) => [|j /negbTE -> //].
by rewrite sumr_const cardC1 card_ord -subn1 natrB // addrCA.
Qed.

Lemma markov (z : rat) x (event : pred (Throws b k)) : 0 < z ->
  (forall w, event w -> exists bin, z ^+ x <= z ^+ load w bin) ->
  Pr event / k%:R <= (1 + (z - 1) / k%:R) ^+ b / z ^+ x.
Proof.
move=> z0 large; have power_ge0 m : 0 <= z ^+ m by rewrite exprn_ge0 // ltW.
rewrite ler_pdivl_mulr ?exprn_gt0 // mulrAC ler_pdivr_mulr ?ltr0n // /Pr mulrAC.
rewrite ler_pdivr_mulr ?ltr0n; last by rewrite card_ffun !card_ord expn_gt0 k0.
rewrite mulrAC mulr_natl [leRHS]mulr_natr -sumr_const -[X in _ * _ *+ X]card_ord -sumr_const.
under [leRHS]eq_bigr => bin _ do rewrite -(mean_of_power z bin).
rewrite exchange_big [leLHS]big_mkcond /=; apply: ler_sum => w _; case: ifP => [/large[bin]|_]; last exact: sumr_ge0.
by move/le_trans; apply; rewrite (bigD1 bin) //= ler_addl sumr_ge0.
Qed.

Lemma markov_raised (z : rat) x (event : pred (Throws b k)) : 0 < z ->
  (forall w, event w -> exists bin, z ^+ x <= z ^+ load w bin) ->
  (Pr event / k%:R) ^+ (2 * k) <= ((1 + (z - 1) / k%:R) ^+ (2 * k)) ^+ b / z ^+ (x * (2 * k)).
Proof.
move=> z0 /(markov z0) bound; have some : 0 <= Pr event / k%:R by rewrite !divr_ge0 ?ler0n.
by rewrite exprAC [z ^+ _]exprM -expr_div_n ler_expn2r // nnegrE (le_trans some).
Qed.

Lemma light m : (Pr (@some_light b k) / k%:R) ^+ (2 * k) <= (2%:R / towards_e m) ^+ b.
Proof.
have twice : (0 < 2 * k)%N by rewrite muln_gt0.
apply: le_trans (@markov_raised (2%:R^-1) (b %/ (2 * k)) _ _ _) _ => // [w /existsP[bin few]|].
  by exists bin; rewrite ler_wiexpn2l // leq_divRL // mulnC ltnW.
have -> : 1 + (2%:R^-1 - 1) / k%:R = 1 - 1 / (2 * k)%:R :> rat by rewrite natrM; field.
have some : 0 <= (1 - 1 / (2 * k)%:R) ^+ (2 * k) :> rat.
  by rewrite exprn_ge0 // subr_ge0 ler_pdivr_mulr ?mul1r ?ler1n ?ltr0n.
rewrite exprVn invrK [leRHS]exprMn [leLHS]mulrC; apply: ler_pmul; try exact: exprn_ge0.
  by rewrite ler_weexpn2l // leq_trunc_div.
apply: ler_expn2r; rewrite ?nnegrE ?invr_ge0 ?(ltW (towards_e_gt0 m)) //.
by rewrite -[leRHS]mulr1 ler_pdivl_mull ?towards_e_gt0 // towards_e_below.
Qed.

Lemma heavy e : (forall m, towards_e m <= e) ->
  (Pr (@some_heavy b k) / k%:R) ^+ (2 * k) <= (8%:R * e / 27%:R) ^+ b.
Proof.
move=> /(_ (2 * k)%N) above; have twice : (0 < 2 * k)%N by rewrite muln_gt0.
have some := ltW (towards_e_gt0 (2 * k)); pose z : rat := 3%:R / 2%:R.
apply: le_trans (@markov_raised z ((3 * b) %/ (2 * k)).+1 _ _ _) _ => // [w /existsP[bin many]|].
  by exists bin; rewrite ler_weexpn2l // ltn_divLR // [(load _ _ * _)%N]mulnC.
have -> : 1 + (z - 1) / k%:R = 1 + 1 / (2 * k)%:R by rewrite natrM /z; field.
have -> : 8%:R * e / 27%:R = e / z ^+ 3 by rewrite /z; field.
rewrite -/(towards_e _) [leRHS]expr_div_n -[(z ^+ 3) ^+ b]exprM.
apply: ler_pmul; rewrite ?invr_ge0; try exact: exprn_ge0.
  by rewrite ler_expn2r // nnegrE (le_trans some).
by rewrite lef_pinv ?posrE ?exprn_gt0 // ler_weexpn2l // ltnW // ltn_ceil.
Qed.
End Loads.
