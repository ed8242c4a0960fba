(* One dealer's proof of one product: it satisfies its equation, and it hides the factors.

   Moving the factors by alpha and beta adds multiples of Z to A, B and C. Then A B - C moves by
   Z times a polynomial E with E(0) = 0, and D_k takes up coefficient k of E. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Multiplication Security.
From Qmpc Require Import Functionalities theory.Runs theory.Polynomials theory.Shamir theory.Shares theory.Shifts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section ProductProof.
Context {W : world}.
Implicit Types (a b : F) (t : tape) (P : {poly F}).
Local Notation T := (triangle_draws f).

Definition part a b t j := Poly (nth [::] (proof_polynomials a b t) j).
Definition rest a b t := part a b t 0 * part a b t 1 - part a b t 2 - \sum_(k < f) Poly (free_part t k) * 'X^(k.+1).

Lemma from_one P n : (size P <= n.+1)%N -> P.[0] = 0 -> P = \sum_(k < n) P`_k.+1 *: 'X^(k.+1).
Proof.
move=> sz zero; transitivity (\poly_(k < n.+1) P`_k).
  by apply/polyP => k; rewrite coef_poly; case: ltnP => // /(leq_trans sz) /(nth_default 0).
by rewrite poly_def big_ord_recl -horner_coef0 zero scale0r add0r.
Qed.
Lemma size_free t k : (0 < f)%N -> size (free_part t k) = f.
Proof. by move=> pos; rewrite /= size_mkseq prednK. Qed.

Lemma part_D a b t k : (k < f)%N -> part a b t k.+3 =
  ((rest a b t)`_k.+1)%:P + Poly (free_part t k) + (rest a b t)`_(k.+1 + f) *: 'X^f.
Proof.
move=> kf; rewrite /part /proof_polynomials; cbv zeta; set r := plus (times _ _) _.
have -> : rest a b t = Poly r.
  have stack (g : nat -> seq F) n s : Poly (foldr (fun p more => plus p (0 :: more)) [::] (map g (iota s n))) =
      \sum_(k < n) Poly (g (s + k)%N) * 'X^k.
    elim: n s => [|n IH] s; rewrite ?big_ord0 // big_ord_recl; cbn [iota map foldr].
    rewrite plusE consE IH addr0 mulr1 addn0 mulr_suml; congr (_ + _).
    by apply: eq_bigr => i _; rewrite addSnnS -mulrA -exprSr.
  rewrite /r plusE timesE scaleE scaleN1r; cbn [foldr]; rewrite plusE (consE 0) stack addr0 opprD addrA mulr_suml.
  by congr (_ - _); apply: eq_bigr => i _; rewrite -mulrA -exprSr.
cbn [nth]; rewrite nth_mkseq //; apply/polyP => i; rewrite !coefD coefC coefZ coefXn !coef_Poly.
case: i => [|i] /=; first by rewrite addr0 (_ : (0 == f)%N = false) ?mulr0 ?addr0 //; lia.
rewrite nth_rcons size_mkseq add0r (_ : (i.+1 == f) = (i == f.-1)); last lia.
by rewrite nth_mkseq0; case: ltngtP; rewrite ?mulr0 ?mulr1 ?addr0 ?add0r.
Qed.
Lemma size_parts a b t j : (size (nth [::] (proof_polynomials a b t) j) <= f.+1)%N.
Proof.
case: j => [|[|[|k]]]; rewrite ?size_random //; cbn [nth proof_polynomials].
case: (ltnP k f) => kf; last by rewrite nth_default ?size_mkseq.
by rewrite nth_mkseq //= size_rcons size_mkseq; lia.
Qed.
Lemma size_part a b t j : (size (part a b t j) <= f.+1)%N.
Proof. exact: leq_trans (size_Poly _) (size_parts _ _ _ _). Qed.
Lemma part_secrets a b t : ((part a b t 0).[0] = a) * ((part a b t 1).[0] = b) * ((part a b t 2).[0] = a * b).
Proof. by rewrite !random_secret. Qed.

Lemma proof_equation a b t : part a b t 0 * part a b t 1 = \sum_(k < f.+1) part a b t k.+2 * 'X^k.
Proof.
have sz : (size (rest a b t) <= (f + f).+1)%N.
  rewrite !size_sub_le -?addnS ?size_mul_le ?size_part ?(leq_trans (size_part _ _ _ _)) ?leq_addl //.
  apply: size_sum_le => k _; rewrite size_mul_le ?size_polyXn ?ltnS // (leq_trans (size_Poly _)) // size_free //.
  exact: leq_ltn_trans (ltn_ord k).
have /(_ _)/wrap[|] := from_one sz.
  rewrite /rest 2!hornerD 2!hornerN hornerM; have [[-> ->] ->] := part_secrets a b t.
  by rewrite subrr horner_sum big1 ?subrr // => k _; rewrite hornerM hornerXn expr0n mulr0.
rewrite big_split_ord /= => E; rewrite big_ord_recl mulr1.
under eq_bigr => k _ do rewrite lift0 part_D // !mulrDl mul_polyC -scalerAl -exprD addrAC (addnC k.+1) !addnS.
by rewrite !big_split /= -E /rest subrK addrC subrK.
Qed.

Lemma proof_holdsE (v : nat -> F) x : proof_holds (mkseq v proof_size) x = (v 0%N * v 1%N == \sum_(k < f.+1) v k.+2 * x ^+ k).
Proof.
rewrite /proof_holds !nth_mkseq // -(evaluate_mkseq (fun k => v k.+2)) /mkseq -map_drop drop_iota.
by rewrite (iotaDl 2 0) -map_comp.
Qed.
Lemma product_proof_shares a b t j y : (j < proof_size)%N -> value_at (nth [::] (product_proof a b t) j) 0 y = (part a b t j).[y].
Proof. by move=> lt; rewrite nth_mkseq // extend_shares ?size_parts. Qed.

(* For each entry of the tape: the polynomial that it belongs to, and its coefficient in Z or Z Z. *)
Definition place : nat -> nat * F :=
  let lines base n := blocks n (fun j k => ((base + j)%N, ZW`_k.+1)) in
  let triangles base := blocks T (fun j k => ((base + j)%N, inner ZW k)) in
  glue (3 * f + 3 * T + f * f.-1)
    (glue (3 * f + 3 * T) (glue (3 * f) (lines 0%N f) (triangles 0%N)) (lines 3%N f.-1)) (triangles 3%N).
Definition amount a b a' b' t j := match j with
  | 0%N => a' - a | 1%N => b' - b | 2%N => a' * b' - a * b
  | k.+3 => (a' - a) * (part a b t 1)`_k.+1 + (b' - b) * (part a b t 0)`_k.+1 + (a' - a) * (b' - b) * ZW`_k.+1
  end.
Definition proof_shift a b a' b' t := (fun jw => amount a b a' b' t jw.1 * jw.2) \o place.

Variables (a b a' b' : F) (t t' : tape).
Hypothesis shift : Shift 0 proof_draws (proof_shift a b a' b' t) t t'.
Local Notation c := (amount a b a' b' t).

Lemma factors_moved j : (j < 3)%N -> part a' b' t' j = part a b t j + c j *: ZW.
Proof.
have /Shift_glue[/Shift_glue[/Shift_glue[lines _] _] _] := shift.
have moved s s' o : (j < 3)%N -> o = (j * f)%N -> s' - s = c j ->
    Poly (random_polynomial s' (after o t')) = Poly (random_polynomial s (after o t)) + c j *: ZW.
  move=> /(Shift_blocks lines) sh -> E.
  by rewrite -(@random_shift _ ZW (c j) s _ (after (j * f) t') ZW_unseen.1 sh) ZW0 mulr1 -E addrC subrK.
by case: j moved => [|[|[|]]] // moved _; [apply: (moved a a' 0%N) | apply: (moved b b' f) | apply: moved]; rewrite ?mul1n.
Qed.

Lemma parts_moved j : (j < proof_size)%N -> part a' b' t' j = part a b t j + c j *: ZW.
Proof.
case: j => [|[|[|k]]] kf; try exact: factors_moved.
have {}kf : (k < f)%N by [].
have [sZ _] := use ZW_unseen; pose (edge := 1 + ZW`_f *: 'X^f).
have free l : (l < f)%N -> Poly (free_part t' l) = Poly (free_part t l) + c l.+3 *: (ZW - edge).
  move=> lf; have /Shift_glue[/Shift_glue[_ /Shift_blocks/(_ lf) sh] _] := shift.
  apply/polyP => i; rewrite coefD coefZ coefB coefD coef1 coefZ coefXn 2!coef_Poly; case: i => [|i]; cbn [nth free_part].
    by rewrite -horner_coef0 ZW0 (_ : (0 == f)%N = false) ?mulr0 ?addr0 ?subrr ?mulr0 ?addr0 //; lia.
  rewrite !nth_mkseq0 add0r (_ : (i.+1 == f) = (i == f.-1)); last lia.
  case: ltngtP => [/sh E|big|->]; first by rewrite mulr0 subr0; exact: E.
    by rewrite mulr0 subr0 [ZW`_i.+1]nth_default ?mulr0 ?addr0 // (leq_trans sZ) //; lia.
  by rewrite prednK ?mulr1 ?subrr ?mulr0 ?addr0 //; lia.
pose (E := c 0 *: part a b t 1 + c 1 *: part a b t 0 + (c 0 * c 1) *: ZW - (c 2)%:P).
have sE : (size E <= f.+1)%N by rewrite size_sub_le ?size_add_le ?size_scale_le ?size_part // size_polyC; case: (_ != _).
have E0 : E.[0] = 0 by rewrite /E !(hornerD, hornerN, hornerZ, hornerC) !part_secrets ZW0 /=; ring.
have coefE l : E`_l.+1 = c l.+3 by rewrite /E coefB !coefD !coefZ coefC subr0.
have restE : rest a' b' t' = rest a b t + E * edge.
  rewrite /rest !factors_moved //; under eq_bigr => l _ do rewrite free // mulrDl -coefE -scalerAl scalerAr.
  rewrite big_split -mulr_sumr -(from_one sE E0) /E -!mul_polyC polyCM.
  have algebra (s p0 p1 p2 x y z u v : {poly F}) :
      (p0 + x * u) * (p1 + y * u) - (p2 + z * u) - (s + (u - v) * (x * p1 + y * p0 + x * y * u - z)) =
      p0 * p1 - p2 - s + (x * p1 + y * p0 + x * y * u - z) * v by ring.
  exact: algebra.
have low : (E * edge)`_k.+1 = c k.+3.
  rewrite mulrDr mulr1 -scalerAr coefD coefZ coefMXn coefE; case: ltnP => [_|?]; first by rewrite mulr0 addr0.
  by rewrite (_ : (k.+1 - f = 0)%N) -?horner_coef0 ?E0 ?mulr0 ?addr0 //; lia.
have high : (E * edge)`_(k.+1 + f) = c k.+3 * ZW`_f.
  rewrite mulrDr mulr1 -scalerAr coefD coefZ coefMXn ltnNge leq_addl addnK coefE nth_default ?add0r 1?mulrC //.
  by rewrite (leq_trans sE) //; lia.
rewrite !part_D // restE ![(rest _ _ _ + _)`__]coefD low high free //; move: (c k.+3) => e.
rewrite /edge -!mul_polyC !polyCD polyCM.
have algebra (r1 r2 x y p u v : {poly F}) :
  r1 + x + (p + x * (v - (1 + y * u))) + (r2 + x * y) * u = r1 + p + r2 * u + x * v by ring.
exact: algebra.
Qed.

Lemma proof_hides j : j \in corrupt_members -> rows_for (product_proof a' b' t') j = rows_for (product_proof a b t) j.
Proof.
move=> jin; rewrite /rows_for -!map_comp; apply/eq_in_map => k; rewrite mem_iota => /andP[_ lt].
apply: extend_shift ZW_unseen (parts_moved lt) _ jin; apply: Shift_after.
have /Shift_glue[/Shift_glue[/Shift_glue[_ low] _] high] := shift; case: ifPn => [/(Shift_blocks low) //|big].
have /(_ (k - 3)%N _)/wrap[|] := Shift_blocks high; first by move: lt big; rewrite /proof_size; lia.
by rewrite -leqNgt in big; rewrite -[in c k](subnKC big).
Qed.

Lemma proof_unshift : Shift 0 proof_draws (proof_shift a' b' a b t') t' t.
Proof.
move=> k lt; rewrite shift // /proof_shift /comp; case: (place k) => j w; cbn [fst snd].
suff -> : amount a' b' a b t' j = - c j by rewrite mulNr addrK.
case: j => [|[|[|l]]]; cbn [amount]; rewrite ?opprB // !factors_moved // !coefD !coefZ; cbn [amount].
by move: (_`_l.+1) (_`_l.+1) (_`_l.+1) => x y z; ring.
Qed.
End ProductProof.
