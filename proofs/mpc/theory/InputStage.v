(* Input Commitment in all quorums, on the real inputs and on any others. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat Security theory.Runs theory.Coupled mpc.Network mpc.Functionalities mpc.Protocols.
From Qmpc Require Import mpc.model.Plan mpc.model.Holdings mpc.model.InputCommitment mpc.model.Mpc mpc.theory.Bridge.
From Qmpc Require Import mpc.theory.InputCommitment mpc.theory.Plan mpc.theory.Wires mpc.theory.Stages.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section InputStage.
Context {D : design} {A : attack}.
Variables x x' : nat -> seq F.
Local Notation Z := (unwatched bad).

Definition gap i o := if bad i then 0 else (x i)`_o - (x' i)`_o.
Definition Dealt i (a b : nat -> held) := exists (ok : bool) (R : nat -> {poly F}),
  [/\ forall o, (size (R o) <= f.+1)%N,
      forall k, holder i k -> ((a k).2 = [:: ok : nat]) * ((b k).2 = [:: ok : nat]),
      forall k o, holder i k -> (o < width i)%N ->
        ((a k).1`_o = (R o).[point k]) * ((b k).1`_o = (R o).[point k] + gap i o * (Z i).[point k])
    & ~~ bad i -> ok /\ forall o, (o < width i)%N -> ((a q).1`_o = (R o).[0]) * ((b q).1`_o = (R o).[0] + gap i o)].
Let one_guest : (1 * q + true = q.+1)%N. Proof. lia. Qed.

Lemma mask_step i m m' : (InputMask, i) \in instances (stages staged) -> (i < owners)%N -> Step_to (InputMask, i) m m' (Dealt i).
Proof.
move=> listed lt; have E : quorums_in (InputMask, i) = [:: i] by []; pose (G := good_instance E).
have [_ one _ _] := unwatchedP i; have party := roster_party some_seats E.
have [|coupled] := wrap (@share_masks_coupled (World G) (width i) one_guest (wide circuit_valid lt) _ (gap i) (Z_unseen G E) one _).
  by rewrite /corrupt /= party /gap /= => ->.
apply: (by_coupled (G := G) listed coupled) => // a b [ok [R [sz flags shares own]]].
by exists ok, R; split=> // [k|k o|]; rewrite -?(holderE _ E); [apply: flags | apply: shares | rewrite -{1}[i]party].
Qed.

Definition Announced i (masks : held) (a b : nat -> held) := exists2 c : held, forall k, holder i k -> (a k = c) * (b k = c)
  & ~~ bad i -> c = (mkseq (fun o => (x i)`_o + masks.1`_o) (width i), [:: 1%N]).
Lemma commit_step i m m' : (MaskedInput, i) \in instances (stages staged) ->
  (m (Given, i) 0%N).1 = x i -> (m' (Given, i) 0%N).1 = x' i -> Dealt i (m (InputMask, i)) (m' (InputMask, i)) ->
  Step_to (MaskedInput, i) m m' (Announced i (m (InputMask, i) q)).
Proof.
move=> listed given given' [ok [R [_ flags _ own]]].
have E : quorums_in (MaskedInput, i) = [:: i] by []; pose (G := good_instance E); have party := roster_party some_seats E.
have spec := use @commit_achieves (World G) (width i) one_guest _ ok (size_mkseq (fun o => (x i)`_o + (m (InputMask, i) q).1`_o) _).
apply: (@by_same _ _ (MaskedInput, i) m m' _ _ _ G _ _ spec) => [s t|a b [c members fair] same].
  rewrite dummy_plain // /play /commit /= {1}/roster_size /= one_guest ltnS.
  rewrite !(@mineE _ _ _ _ _ (InputMask, i)) ?inE ?eqxx ?orbT // leq_eqVlt => /predU1P[->|sq] fine; last first.
    by rewrite sq !flags -?(holderE _ E) ?sq //; case: (ok).
  rewrite ltnn !mineE ?mem_head ?party // given given'; split; first reflexivity.
  rewrite andFb; apply: (congr1 (fun xs => @commit_inputs (with_seats _) _ _ xs false)); apply: eq_in_mkseq => o lt.
  move: fine; rewrite party /= => fine; rewrite !(own fine).2 // /gap (negbTE fine).
  by move: (x i)`_o (x' i)`_o (R o).[0] => *; ring.
exists c => [k|fine]; last by apply: fair; [rewrite /corrupt /= party | case: (own fine)].
by rewrite -(holderE _ E) => hk; rewrite same ?members //; apply: (@member_honest (World G)).
Qed.

Definition Committed S m m' := [/\ Flags S m, Flags S m', forall i, (i < owners)%N -> ~~ bad i -> S i
  & forall w, (w < first_gate)%N -> exists v v', Wire S m m' w v v' /\
      if bad (owner w) then v' = v /\ forall k, holder (owner w) k -> wire_at m' w k = wire_at m w k
      else v = (x (owner w))`_(offset w)].

Theorem input_stage : InputMask \in staged -> MaskedInput \in staged ->
  Through [:: InputMask; MaskedInput] (load_inputs x) (load_inputs x') (fun m m' => exists S, Committed S m m').
Proof.
move=> first second; apply: (one_stage (Each := Dealt) first) => [i m m' listed /[!mem_iota] lt _ _ _|m m' old old' dealt].
  exact: mask_step.
apply: (one_stage (Each := fun i => Announced i (m (InputMask, i) q)) second) => [i m1 m1' listed iin kept kept' _|].
  rewrite -kept //; apply: commit_step => //; [by rewrite kept // old | by rewrite kept' // old' |].
  by rewrite kept // kept' //; apply: dealt.
move=> m1 m1' kept kept' told; exists (in_S (read m1)); have chosen i := @witness_honest (@quorum D i).
have {}told i : (i < owners)%N -> Announced i (m (InputMask, i) q) (m1 (MaskedInput, i)) (m1' (MaskedInput, i)).
  by move=> lt; apply: told; rewrite mem_iota.
have fair i : (i < owners)%N -> ~~ bad i -> in_S (read m1) i by case/told=> c same E /E; rewrite /= (same _ (chosen i)) => ->.
split=> // [i k /told[c same _] hk|i k /told[c same _] hk|w lt]; try by rewrite /= !same //; apply: chosen.
have owned := owner_lt lt; have inside := offset_lt lt; have [c same masked] := told _ owned.
have [|ok [R [sz _ shares own]]] := dealt (owner w); first by rewrite mem_iota.
pose (d := gap (owner w) (offset w)); pose (v := c.1`_(offset w) - (R (offset w)).[0]).
have usedE : in_use (in_S (read m1)) w = (c.2 == [:: 1%N]) by rewrite /in_use leqNgt lt /= same //; apply: chosen.
have at_ k : holder (owner w) k -> (wire_at m1 w k = (c.2 == [:: 1%N], c.1`_(offset w), (R (offset w)).[point k])) *
    (wire_at m1' w k = (c.2 == [:: 1%N], c.1`_(offset w), (R (offset w) + d *: Z (owner w)).[point k])).
  move=> hk; rewrite /wire_at /counts_at /masked_at /mask_at /masked_id /mask_id lt !same // kept // kept' //.
  by rewrite !shares // hornerD (hornerZ d).
exists (if c.2 == [:: 1%N] then v else 0), (if c.2 == [:: 1%N] then v - d else 0); split.
  exists c.1`_(offset w), (R (offset w)), d; split=> // [k|k|]; rewrite /quorum_of ?lt usedE; try by case/at_.
  by case: (c.2 == _) => //; rewrite subrK subKr.
case: ifPn => [cw|fine]; last by rewrite /v masked //= nth_mkseq // (own fine).2 // addrK.
by split=> [|k hk]; rewrite ?at_ // /d /gap cw ?subr0 // scale0r addr0.
Qed.
End InputStage.
