(* Sharings by all members at once, and Gen-Rand: its result is a sharing, and one honest member
   can add any sharing to it that the corrupt seats cannot see. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.VssDisputes model.VssShare model.GenRand.
From Qmpc Require Import Security Functionalities theory.Runs theory.Pairs theory.Polynomials theory.Shamir.
From Qmpc Require Import theory.VssComplaints theory.VssShare theory.Shares theory.Shifts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section GenRand.
Context {W : world}.
Variables M M' : transcript.
Local Notation H := honest_member.

(* Dealer d counts if `ok d`, and then the honest members have rows of its polynomials S d. *)
Definition Holds (ok : pred nat) (S : nat -> seq bivariate) (own : nat -> dealt) d := all is_symmetric (S d) /\
  forall i, H i -> (isSome (nth None (own i) d) = ok d) * (odflt [::] (nth None (own i) d) = rows_for (S d) i).
Definition Outcome (seat : nat) mine mine' ok S S' own own' d := [/\ Holds ok S own d, Holds ok S' own' d
  & if corrupt seat then S' d = S d else [/\ ok d, S d = mine seat & S' d = mine' seat]].

Lemma Shared_outcome sh mine mine' own own' : valid_sharing sh -> Shared sh mine mine' own own' ->
  exists ok S S', {in batch sh, forall d, Outcome (seat_of sh d) mine mine' ok S S' own own' d}.
Proof.
move=> valid [Q [Q' [dealt dealt' same]]]; exists Q, (fun d => odflt [::] (Q d)), (fun d => odflt [::] (Q' d)) => d din.
have [rows fine right] := dealt d din; have [rows' fine' right'] := dealt' d din.
have cases : if corrupt (seat_of sh d) then Q' d = Q d else Q d = Some (mine (seat_of sh d)) /\ Q' d = Some (mine' (seat_of sh d)).
  by case: ifPn => cd; [apply: same | rewrite right ?right' // /honest cd (dealer_seated valid din).1].
have some : isSome (Q d) = Q' d by case: ifP cases => [_ ->|_ [-> ->]].
split; last by case: ifP cases => [_ ->|_ [-> ->]].
  by split=> [|i /rows->]; case: (Q d) fine => // Ss /(_ _ erefl)[].
by split=> [|i /rows'->]; rewrite ?some; case: (Q' d) fine' => // Ss /(_ _ erefl)[].
Qed.

Lemma Pair_share_all n mine mine' A (k k' : nat -> _ -> program A) r a a' e e' :
  Pair M M' (fun i => bind (share_as_member i (by_all_members n) (mine i)) (k i))
            (fun i => bind (share_as_member i (by_all_members n) (mine' i)) (k' i)) r a a' e e' ->
  0 < n -> Calm M M' r ->
  (forall i, H i -> [/\ size (mine i) = n, size (mine' i) = n, all is_symmetric (mine i), all is_symmetric (mine' i)
     & {in corrupt_members, forall j, rows_for (mine' i) j = rows_for (mine i) j}]) ->
  exists r' ok S S' own own', [/\ Pair M M' (fun i => k i (own i)) (fun i => k' i (own' i)) r' a a' e e',
    r <= r' <= r + vss_rounds & forall d, d < q -> Outcome d mine mine' ok S S' own own' d].
Proof.
case/Pair_bind=> own [own' [e1 [e1' [P next]]]] pos calm fine; set sh := by_all_members n in P.
have batchE : batch sh = members by rewrite /batch size_map size_iota.
have dealerE d : d \in batch sh -> (seat_of sh d = d) * (secrets sh d = n) * (d < q).
  by rewrite batchE mem_members => dq; rewrite /seat_of /secrets nth_map_iota.
have valid : valid_sharing sh.
  split=> [|d din|]; first by rewrite map_id_in ?iota_uniq // => d /dealerE->.
    by rewrite !dealerE // member_seated ?dealerE.
  by rewrite (@eq_in_count _ _ pred0) ?count_pred0 // => d din; rewrite dealerE // leqNgt dealerE.
pose (only (polys : nat -> seq bivariate) i := if H i then polys i else [::]).
have {}P : Pair M M' (fun i => share_as_member i sh (only mine i)) (fun i => share_as_member i sh (only mine' i)) r own own' e1 e1'.
  by apply: (Pair_eq P) => i hi; rewrite /only hi.
have member d : d \in batch sh -> honest d -> H d by move=> /dealerE[_ dq] /andP[_ ok]; apply/andP.
have [d din|d din|d din|i _|r' [/next{}P within /(Shared_outcome valid)[ok [S [S' each]]]]] :=
  share_among_members valid P _ calm; rewrite /= ?(dealerE d din) //.
- by move/(member d din)=> hd; rewrite /only hd; case: (fine d hd).
- by move/(member d din)=> hd; rewrite /only hd; case: (fine d hd).
- rewrite /only; case: ifP => // /fine[-> -> _ _ same]; split=> // j jq cj.
  by rewrite same // mem_corrupt_members cj.
exists r', ok, S, S', own, own'; split=> // d dq; have din : d \in batch sh by rewrite batchE mem_members.
have [holds holds'] := each d din; rewrite (dealerE d din) /only /honest_member dq => cases.
by split=> //; case: (corrupt d) cases.
Qed.

Local Open Scope ring_scope.
(* The tape of the first honest member changes so that its sharing grows by c D. *)
Definition gen_rand_shift (D : {poly F}) c i : tape :=
  *%R (if i == witness then c else 0) \o glue 1 (fun _ => D.[0]) (hiding_tape D).

Theorem gen_rand_spec D c t t' r a a' e e' :
  Pair M M' (fun i => gen_rand i (t i)) (fun i => gen_rand i (t' i)) r a a' e e' -> Calm M M' r -> Unseen D ->
  (forall i, H i -> Shift 0 gen_rand_draws (gen_rand_shift D c i) (t i) (t' i)) ->
  exists r' v, [/\ Over M M' e e' r', (r' <= r + vss_rounds)%N, Shares v a
    & forall i, H i -> a' i = a i + c * D.[point i]].
Proof.
move=> P calm unseen shift.
have moved i (hi : H i) := let: conj rho rest := @Shift_glue _ _ _ 0 1 _ _ _ _ _ (shift i hi) in
  hiding_shift unseen (rho 0%N isT) (Shift_after rest).
have [i /moved[_ rows]|r' [ok [S [S' [own [own' [/Pair_ret[over out] /andP[_ within] each]]]]]]] := Pair_share_all P isT calm.
  by split; rewrite //= ?extend_symmetric // => j /rows /= ->.
have sumE (polys : nat -> seq bivariate) rows i : H i -> (forall d, (d < q)%N -> Holds ok polys rows d) ->
    sum [seq share (odflt [::] (nth None (rows i) d)) 0 | d <- members] = \sum_(d <- members) value_at (nth [::] (polys d) 0) 0 (point i).
  by move=> hi holds; rewrite sumE; apply: eq_big_seq => d; rewrite mem_members => /holds[_ /(_ i hi)->]; apply: share_rows_for.
have holds d (dq : (d < q)%N) : Holds ok S own d by case: (each d dq).
have holds' d (dq : (d < q)%N) : Holds ok S' own' d by case: (each d dq).
exists r', (\sum_(d <- members) value_at (nth [::] (S d) 0) 0 0); split=> // [|i hi].
  apply: (Shares_eq (Shares_sum _)) => [d||i hi]; last by rewrite out // (sumE S).
    by rewrite mem_members => /holds[sym _]; apply: Shares_rows.
  by [].
have hw := use witness_honest; rewrite !out // (sumE S own) // (sumE S' own') //.
transitivity (\sum_(d <- members) (value_at (nth [::] (S d) 0) 0 (point i) + (if d == witness then c else 0) * D.[point i])).
  apply: eq_big_seq => d; rewrite mem_members => dq; have [_ _] := each d dq; case: ifPn => cd.
    by move->; case: eqP => [E|_]; rewrite ?mul0r ?addr0 //; rewrite /honest_member -E cd andbF in hw.
  by case=> _ -> ->; apply: (moved d _).1; apply/andP.
rewrite big_split; congr (_ + _); rewrite (bigD1_seq witness) ?iota_uniq ?mem_members ?member_lt //= eqxx.
by rewrite big1 ?addr0 // => d /negbTE->; rewrite mul0r.
Qed.
End GenRand.
