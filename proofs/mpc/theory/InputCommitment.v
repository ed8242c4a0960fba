(* Input Commitment in one quorum.

   An honest owner with another input takes masks that differ by as much. If each sharing then
   differs by a multiple of Z, the corrupt rows are the same, and so is the broadcast of x + r. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Shamir model.Codec model.Broadcast model.VssDisputes model.VssShare.
From Qmpc Require Import Security Functionalities Protocols theory.Runs theory.Worlds theory.Coupled theory.Polynomials.
From Qmpc Require Import theory.Shamir theory.Codec theory.VssShare theory.Shares theory.Shifts theory.GenRand theory.Realises.
From Qmpc Require Import mpc.Network mpc.model.InputCommitment.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section InputCommitment.
Context {W : world}.
Variable width : nat.
Hypotheses (one_guest : seats = q.+1) (wide : (0 < width)%N).
Local Notation H := honest_member.

Lemma owner_honest : honest q = ~~ corrupt q. Proof. by rewrite /honest one_guest leqnn. Qed.

Variables (Z : {poly F}) (delta : nat -> F).
Hypotheses (unseen : Unseen Z) (unit : Z.[0] = 1) (unmoved : corrupt q -> forall o, delta o = 0).
Definition MasksShared (a b : nat -> held) := exists (ok : bool) (R : nat -> {poly F}),
  [/\ forall o, (size (R o) <= f.+1)%N,
      forall i, H i -> ((a i).2 = [:: ok : nat]) * ((b i).2 = [:: ok : nat]),
      forall i o, H i -> (o < width)%N ->
        ((a i).1`_o = (R o).[point i]) * ((b i).1`_o = (R o).[point i] + delta o * Z.[point i])
    & ~~ corrupt q -> ok /\ forall o, (o < width)%N -> ((a q).1`_o = (R o).[0]) * ((b q).1`_o = (R o).[0] + delta o)].

Theorem share_masks_coupled :
  Coupled (share_masks^~ width) (share_masks^~ width) (mask_draws width) vss_rounds MasksShared.
Proof.
pose (u := glue width delta (blocks hiding_draws (fun o => *%R (delta o) \o hiding_tape Z))).
apply: (@constant_shift _ _ _ _ _ _ _ (fun _ => u)) => M M' t t' a b e e' [fo /Executes_map[ex out] /Executes_map[ex' out']] sh.
move: (played M _) (played M' _) ex ex' out out' => own own' ex ex' out out'.
have /Shift_split[masks rest] : Shift 0 (mask_draws width) u (t q) (t' q) by move=> k; apply: sh; rewrite one_guest.
pose (polys (t : nat -> tape) i := mask_polynomials i width (t i)); pose (sh0 := by_owner width).
have nthE v o : (o < width)%N -> nth [::] (polys v q) o = hiding (v q o) (after (o * hiding_draws) (after width (v q))).
  by move=> lt; rewrite /polys /mask_polynomials ltnn !nth_mkseq ?size_mkseq.
have moved o : (o < width)%N ->
    (forall y, value_at (nth [::] (polys t' q) o) 0 y = value_at (nth [::] (polys t q) o) 0 y + delta o * Z.[y]) /\
    {in corrupt_members, forall j, at_seat (nth [::] (polys t' q) o) j = at_seat (nth [::] (polys t q) o) j}.
  move=> lt; rewrite !nthE //; apply: hiding_shift unseen _ (Shift_after (Shift_block (Shift_after rest) lt)).
  by rewrite unit mulr1 (masks o lt).
have valid : valid_sharing sh0 by split=> // [[|d] //|]; rewrite /= ?one_guest //; case: (_ && _).
have proper v : proper_polynomials sh0 (polys v).
  move=> [|d] // _ _; rewrite /polys /mask_polynomials /= ltnn !size_mkseq; split=> //.
  by apply/allP => S /mapP[o _ ->]; apply: extend_symmetric.
have runs N v x d : Executes N (fun i => vss_share i sh0 (polys v i)) x d ->
    Executes N (fun i => VSS_Share sh0 i (polys v i) (t i)) x d.
  by move/Executes_eq; apply=> i /honest_lt; rewrite /VSS_Share /= inE one_guest ltnS leq_eqVlt orbC => ->.
have [|[ends _ view] /(Shared_outcome valid)[ok [S [S' /(_ 0%N isT)[[sym rows] [_ rows'] cases]]]]] :=
  @vss_share_runs _ _ _ _ (t q) _ _ _ _ _ _ valid fo (runs _ _ _ _ ex) (runs _ _ _ _ ex') (proper _) (proper _).
  move=> i /honest_lt; rewrite one_guest ltnS leq_eqVlt => /predU1P[->|lt]; last by rewrite /polys /mask_polynomials lt.
  have sized v : size (polys v q) = width by rewrite /polys /mask_polynomials ltnn !size_mkseq.
  split=> [|j jq cj]; first by rewrite !sized.
  apply: (@eq_from_nth _ [::]) => [|o]; rewrite !size_map !sized // => lt.
  by rewrite !nth_rows_for (moved o lt).2 // mem_corrupt_members cj.
have [//|//|[ends' _ _] _] :=
  @vss_share_runs _ _ _ _ (t q) _ _ _ _ _ _ valid _ (runs _ _ _ _ ex') (runs _ _ _ _ ex') (proper _) (proper _).
split=> //; exists (ok 0%N), (fun o => slice (nth [::] (S 0%N) o) 0).
have at_ o y := (batch_slice o 0 sym).2 y.
split=> [o|i hi|i o hi lt|fair]; first exact: (batch_slice o 0 sym).1.
- by rewrite out ?out' ?member_honest // member_lt //= -!nth0 rows ?rows'.
- rewrite out ?out' ?member_honest // member_lt //= !nth_mkseq // -!nth0 rows ?rows' // !share_rows_for at_.
  split=> //; move: cases; rewrite /seat_of /=; case: ifP => [/unmoved-> ->|_ [_ -> ->]]; first by rewrite mul0r addr0.
  by rewrite (moved o lt).1.
move: cases; rewrite /seat_of /= (negbTE fair) => -[-> E _]; split=> // o lt.
by rewrite out ?out' ?owner_honest // ltnn /= !nth_mkseq // at_ E nthE // hiding_shares random_secret (masks o lt).
Qed.

Variables (xs : seq F) (dealt : bool).
Hypothesis sized : size xs = width.
Definition Committed (a : nat -> held) :=
  exists2 c : held, forall i, H i -> a i = c & ~~ corrupt q -> dealt -> c = (xs, [:: 1%N]).

Theorem commit_achieves :
  Achieves (fun i => commit_inputs i width (if (i < q)%N then [::] else xs) ((i < q)%N && dealt)) broadcast_rounds Committed.
Proof.
move=> M a e /Executes_then[e1]; move: (played M _) => x ex out.
have [s /[!inE]/eqP->|s /[!inE]/eqP-> _|//|[ends _ _] [v all_v [_ got]]] := broadcast_runs _ _ _ ex ex.
- by rewrite one_guest.
- by rewrite ltnn /admits /masked_value /bytes_of /most_bytes /= sized leqnn cats0 muln1 size_varint varint_bytes.
have right : ~~ corrupt q -> read_masked width (head None v) = Some xs.
  by move=> fair; rewrite -nth0 (got q) ?mem_head ?owner_honest // ltnn /= sized !eqxx.
split=> [i hi|].
  have [le cl] := ends i hi; rewrite out //; split=> //; apply: clean_cat cl; case: andP => // -[iq].
  rewrite (all_v i _).1; last by case/andP: hi; rewrite /honest_member iq.
  by rewrite /clean /= andbT; apply: contraR => /right->.
exists (commitment width dealt (head None v)) => [i hi|/right E ->]; last by rewrite /commitment E.
by rewrite out ?member_honest // member_lt // (all_v i hi).1.
Qed.
End InputCommitment.
