(* A long enough string of uniform elements gives almost uniform shifts.

   There are N = n (n - 1) ... (n - q + 1) choices of shifts, and the string's number modulo N decides which it
   spells. So of M strings, at most M/N + 1 spell the same shifts. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat zify.
From Qmpc Require Import Security quorums.Quorums quorums.Strings quorums.theory.UnionBound.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma spelled_ok n q x : q <= n ->
  [/\ size (spelled n q x) = q, uniq (spelled n q x) & all (gtn n) (spelled n q x)].
Proof.
elim: q n x => [|q IH] // [|n] // x /(IH n (x %/ n.+1))[length distinct /allP small] /=.
rewrite size_map length (map_inj_uniq (can_inj (bumpK _))) distinct ltn_pmod // andbT; split=> //.
  by apply/mapP => -[d _ /eqP]; apply/negP/neq_bump.
by apply/allP => _ /mapP[d /small /= + ->]; rewrite /bump; case: (_ <= d) => /=; lia.
Qed.

Lemma spelled_inj n q x y : spelled n q x = spelled n q y -> x = y %[mod n ^_ q].
Proof.
elim: q n x y => [|q IH] n x y /=; first by rewrite !modn1.
case=> low; rewrite low => /(inj_map (can_inj (bumpK _)))/IH; rewrite ffactnS !modn_divl mulnC => high.
by rewrite (divn_eq (x %% _) n) (divn_eq (y %% (n * _)) n) high !modn_dvdm ?dvdn_mulr // low.
Qed.

Lemma as_shiftsK n q (s : Shifts n q) : as_shifts n q (map val (val s)) = Some s.
Proof. by rewrite /as_shifts (map_pK valK) (valK (val s)) /= valK. Qed.

Lemma spells_shifts n q x : q <= n -> exists s : Shifts n q, spelled n q x = map val (val s).
Proof.
case/(spelled_ok x) => length distinct small; pose r : seq 'I_n := pmap insub (spelled n q x).
have same : map val r = spelled n q x.
  by rewrite (pmap_filter (@insubK _ _ _)) (eq_filter (@isSome_insub _ _ _)); apply/all_filterP.
have fits : size r == q by rewrite -(size_map val) same length.
by exists (exist (fun s : q.-tuple 'I_n => uniq s) (Tuple fits) (pmap_sub_uniq _ distinct)).
Qed.

Lemma number_lt p (w : seq 'I_p) : number_of p (map val w) < p ^ size w.
Proof. by elim: w => //= d w; rewrite expnS; have := ltn_ord d; move: (number_of _ _) (p ^ _) => x y; nia. Qed.

Lemma number_inj p (v w : seq 'I_p) :
  size v = size w -> number_of p (map val v) = number_of p (map val w) -> v = w.
Proof.
elim: v w => [|d v IH] [|e w] //= [length] /(congr1 (edivn^~ p)).
by rewrite ![_ + p * _]addnC ![p * _]mulnC !edivn_eq // => -[/(IH _ length) -> /val_inj ->].
Qed.

Lemma long_enough n q bits p : 0 < bits -> 2 ^ bits <= p -> n ^_ q * p <= p ^ string_length n q bits.
Proof.
move=> some fit; have base m k e : m <= k -> m ^ e <= k ^ e by case: e => // e; rewrite leq_exp2r.
rewrite /string_length expnD leq_mul //; apply: (@leq_trans (n ^ q)).
  by elim: q => // q IH; rewrite ffactnSr expnSr leq_mul ?leq_subr.
apply: leq_trans (base _ _ _ (@up_logP 2 n isT)) (leq_trans _ (base _ _ _ fit)).
rewrite -!expnM leq_exp2l // mulnC; move: (q * _) => m.
by have := ltn_ceil (m + bits - 1) some; rewrite mulSn [_ * bits]mulnC; move: (bits * _) => k; lia.
Qed.

Section Reading.
Variables (n q p length : nat) (event : pred (Shifts n q)).
Hypothesis qn : q <= n.
Let read (w : length.-tuple 'I_p) := if shifts_of n q p (map val w) is Some s then event s else true.

Lemma card_read : #|read| <= #|event| * (p ^ length %/ n ^_ q).+1.
Proof.
pose x (w : length.-tuple 'I_p) := number_of p (map val w).
have [shifts spells] := fin_all_exists (fun w => spells_shifts (x w) qn).
have small w : x w %/ n ^_ q < (p ^ length %/ n ^_ q).+1.
  by rewrite ltnS leq_div2r // ltnW // -[X in p ^ X](size_tuple w) number_lt.
rewrite -[X in _ * X]card_ord -cardX -(card_image (f := fun w => (shifts w, Ordinal (small w)))).
  apply/subset_leq_card/subsetP => _ /imageP[w + ->].
  by rewrite inE /= andbT -!topredE /= /read /shifts_of spells as_shiftsK.
move=> v w [same high]; apply/val_inj/number_inj; first by rewrite /= !size_tuple.
rewrite -/(x v) -/(x w) (divn_eq (x v) (n ^_ q)) high (@spelled_inj n q (x v) (x w)) -?divn_eq //.
by rewrite !spells same.
Qed.

Lemma Pr_read : 0 < p -> n ^_ q * p <= p ^ length -> (Pr read <= (1 + 1 / p%:R) * Pr event)%R.
Proof.
move=> p0 long; rewrite /Pr card_Shifts bin_ffact card_tuple card_ord.
have -> : (1 + 1 / p%:R = p.+1%:R / p%:R :> rat)%R by rewrite -addn1 natrD mulrDl divff // pnatr_eq0 -lt0n.
rewrite mulf_div -!natrM ler_pdivr_mulr ?ltr0n ?expn_gt0 ?p0 // mulrAC.
rewrite ler_pdivl_mulr ?ltr0n ?muln_gt0 ?p0 ?ffact_gt0 // -!natrM ler_nat.
apply: leq_trans (leq_mul card_read (leqnn _)) _; rewrite [p.+1 * _]mulnC -!mulnA leq_mul // !mulSn.
by rewrite mulnCA leq_add ?leq_mul ?leq_trunc_div // mulnC.
Qed.
End Reading.

Lemma string_of_elements n t q f bits p (bad : pred nat) :
  q <= n -> t <= n -> count bad (iota 0 n) <= t -> 0 < bits -> 2 ^ bits <= p ->
  (Pr (fun string : (string_length n q bits).-tuple 'I_p =>
         if shifts_of n q p (map val string) is Some s then ~~ all_good f bad s else true)
   <= (1 + 1 / p%:R) * failure_bound n t q f)%R.
Proof.
move=> qn tn few some fit; have p0 : 0 < p by apply: leq_trans fit; rewrite expn_gt0.
apply: le_trans (Pr_read (fun s => ~~ all_good f bad s) qn p0 (long_enough n q some fit)) _.
by rewrite ler_wpmul2l ?some_quorum_bad // addr_ge0 // divr_ge0 ?ler0n.
Qed.
