(* How the stages of mpc/model/Mpc.v take their inputs, and who gets an output. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat mpc.Network mpc.model.Plan mpc.model.Holdings.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Protocols.
Context {X : setting} {P : plan}.
Variable bad : pred nat.

(* Party i has its input in (Given, i), and its output as the guest of (Delivery, i). *)
Definition load_inputs (x : nat -> seq F) : memory := fun k _ => if k.1 is Given then (x k.2, [::]) else blank.
Definition party_output (m : memory) i := m (Delivery, i) q.
Definition honest_parties := filter (predC bad) (iota 0 n).

(* A later stage by itself starts as if the earlier ones had left member k with `share w k`. *)
Definition load_wires (share : nat -> nat -> masked_share) : memory := fun '(stage, i) k =>
  let wires := if stage <= MaskedInput then mkseq (flatten_index widths i) (width i) else [:: first_gate + i] in
  if stage \in [:: InputMask; GateMask] then ([seq (share w k).2 | w <- wires], [::])
  else ([seq (share w k).1.2 | w <- wires], [:: (share (head 0 wires) k).1.1 : nat]).
Definition wire_output (m : memory) (wk : nat * nat) := wire_at m wk.1 wk.2.
Definition honest_holders from count :=
  [seq (w, k) | w <- iota from count, k <- [seq k <- members | ~~ bad (member (quorum_of w) k)]].
End Protocols.
