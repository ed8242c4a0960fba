(* From a bijection of tapes to equal chances.

   An adversary that follows its view gets the view V exactly when the adversary that sends, blindly,
   what the first would send on V gets it. So it is enough to compare the two worlds under blind
   adversaries. For those we match each real tape with one of the simulator's. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat zify.
From Qmpc Require Import model.Seat Security.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.

Section Adaptive.
Context {N : channels}.
Variables (State : Type) (sys : system State) (s : State).

Lemma execS A n : exec sys A s n.+1 = step sys A (exec sys A s n). Proof. by []. Qed.
Lemma exec_view A n : (exec sys A s n).2 = mkseq (fun r => overhear (speak sys (exec sys A s r).1)) n.
Proof. by elim: n => // n IH; rewrite execS /step IH /mkseq -addn1 iotaD map_cat cats1. Qed.
Lemma size_view A n : size (exec sys A s n).2 = n. Proof. by rewrite exec_view size_mkseq. Qed.


(* An adversary that sends `script r` in round r, whatever it sees. *)
Definition oblivious (script : nat -> Letters) : adversary := fun seen => script (size seen).-1.
Lemma obliviousS script n :
  (exec sys (oblivious script) s n.+1).1 = hear sys (exec sys (oblivious script) s n).1 (script n).
Proof. by rewrite execS /step /oblivious size_rcons size_view. Qed.
Lemma exec_blind A n : exec sys A s n = exec sys (oblivious (fun r => A (exec sys A s r.+1).2)) s n.
Proof. by elim: n => // n IH; rewrite [RHS]execS -IH /step /oblivious size_rcons size_view. Qed.
Lemma as_oblivious T A n (V : view) (out : State -> T) (o : T) (B := oblivious (fun k => A (take k.+1 V))) :
  ((exec sys A s n).2, out (exec sys A s n).1) = (V, o) <->
  ((exec sys B s n).2, out (exec sys B s n).1) = (V, o).
Proof.
have agree A' B' m : (exec sys A' s m).2 = take m V -> m <= size V ->
    (forall k, k < m -> B' (take k.+1 V) = A' (take k.+1 V)) -> exec sys B' s m = exec sys A' s m.
  elim: m => // m IH seen le same; have before : (exec sys A' s m).2 = take m V.
    by rewrite -(take_take (leqnSn m)) -seen execS /step -cats1 take_size_cat ?size_view.
  rewrite !execS (IH before (ltnW le)) => [|k lt]; last exact/same/ltnW.
  by move: seen; rewrite execS /step; cbn [snd] => ->; rewrite same.
have same k : k < size V -> B (take k.+1 V) = A (take k.+1 V).
  by move=> le; rewrite /B /oblivious size_takel.
split=> -[E <-]; have sz : size V = n by rewrite -E size_view.
  by rewrite (agree A B) ?E -?sz ?take_size.
by rewrite (agree B A) ?E -?sz ?take_size // => k /same.
Qed.
End Adaptive.

Section Coupling.
Context {K : scalars}.
Hypothesis numbers : numbered K.

Lemma tapesE n l (t : Tapes n l) (i : 'I_n) (k : 'I_l) : tapes t i k = element (tnth (tnth t i) k).
Proof.
rewrite /tapes (nth_map (tnth t i)) ?size_tuple // -tnth_nth.
by rewrite (nth_map (tnth (tnth t i) k)) ?size_tuple // -tnth_nth.
Qed.

(* A shift of the tapes that another one undoes is a bijection. *)
Definition moved n l (t u t' : nat -> tape) := forall i k, i < n -> k < l -> t' i k = (t i k + u i k)%R.
Lemma shift_bijection n l (u u' : (nat -> tape) -> nat -> tape) :
  (forall t t', moved n l t (u t) t' -> moved n l t' (u' t') t) ->
  exists2 phi : Tapes n l -> Tapes n l, injective phi &
    forall t, moved n l (tapes t) (u (tapes t)) (tapes (phi t)).
Proof.
have [_ _ elementK numberK] := numbers; move=> back.
pose (phi (t : Tapes n l) :=
  [tuple [tuple Ordinal (numberK (tapes t i k + u (tapes t) i k)%R).1 | k < l] | i < n]).
have sh t : moved n l (tapes t) (u (tapes t)) (tapes (phi t)).
  by move=> i k il kl; rewrite (tapesE _ (Ordinal il) (Ordinal kl)) !tnth_mktuple /= (numberK _).2.
exists phi => // s t E; apply: eq_from_tnth => i; apply: eq_from_tnth => k; apply: val_inj.
rewrite /= -[LHS]elementK // -[RHS]elementK // -!tapesE.
by rewrite (back _ _ (sh s) i k) // (back _ _ (sh t) i k) // E.
Qed.

Context {N : channels}.
Variables (Given Who : Type) (Output : eqType) (Fn : functionality Given Who Output).
Variables (Random : finType) (honest_ones : seq Who) (rounds : nat).
Variables (State : Type) (sys : Inputs Fn -> Random -> system State) (begin : Inputs Fn -> Random -> State).
Variable outputs : Inputs Fn -> State -> seq (option Output).
Let real x A t := let w := exec (sys x t) A (begin x t) rounds in (w.2, outputs x w.1).

Theorem by_coupling S :
  (forall x script c, allowed x -> exists2 phi : Random -> Random, injective phi & forall t,
     real x (oblivious script) t = ideal honest_ones rounds S x (oblivious script) (phi t) c) ->
  simulated honest_ones rounds real.
Proof.
move=> coupled; exists S => x A [V o] ok; set in_real := fun t => _.
have each c : #|fun t => ideal honest_ones rounds S x A t c == (V, o)| = #|in_real|.
  have [phi inj same] := coupled x (fun k => A (take k.+1 V)) c ok.
  rewrite -!sum1_card (reindex_inj inj); apply: eq_bigl => t; rewrite !unfold_in /in_real.
  pose (chosen (s : Security.State S * _) := [seq omap (fun p => output_of x c p i) s.2 | i <- honest_ones]).
  apply/eqP/eqP.
    by move/(as_oblivious _ _ _ _ _ chosen) => got; apply/as_oblivious; apply: etrans (same t) got.
  by move/as_oblivious => got; apply/(as_oblivious _ _ _ _ _ chosen); apply: etrans (esym (same t)) got.
rewrite /Pr card_prod (_ : #|fun _ : _ * _ => _| = #|in_real| * #|Tapes 1 (coins Fn)|).
  rewrite !natrM -mulf_div divff ?mulr1 // pnatr_eq0 !card_tuple card_ord -lt0n !expn_gt0.
  by have [_ _ _ /(_ 0%R)[/(leq_ltn_trans (leq0n _))->]] := numbers.
rewrite mulnC -sum_nat_const -sum1_card.
rewrite -(pair_big_dep xpredT (fun t c => ideal honest_ones rounds S x A t (tapes c 0) == (V, o)) (fun _ _ => 1)).
by rewrite (exchange_big_dep xpredT) //; apply: eq_bigr => c _; rewrite -(each (tapes c 0)) -sum1_card.
Qed.
End Coupling.
