(* One gate of Circuit-Eval (Protocol 2): impl/paper/gadget.cpp and sync/circuit_eval.cpp. The seats
   are those of Q_u and then of each child's quorum, `size` in each. The members compute. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.QuorumMessage model.VssReconst model.Circuit model.Cmpc.
From Qmpc Require Import mpc.Network.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section CircuitEval.
Context {X : setting}.
Variables (me size degree arity : nat) (g : gate).

(* Step 2, as far as the masks take it. Its wires are r_u, the children's masks, and their product. *)
Definition on_masks := Computation (mkseq (fun k => Input (k * size) size degree 1) arity.+1)
  (if c3 g then [:: Gate 0%R None None (Some 1%R) 1 arity] else [::]) [::].
Definition prepare_gadget (mask : F) t : program held :=
  do ws <- cmpc_begin me on_masks [:: mask] t; ret (ws, [::]).

(* The rest of C_u is linear. A child without a masked value was left out, and counts as 0. *)
Definition completed (ws : seq F) (masked : seq (option F)) :=
  let a := nth None masked 0 in let b := nth None masked arity.-1 in
  let y_a := (if a is Some m then m - ws`_1 else 0)%R in
  let y_b := (if b is Some m then m - ws`_arity else 0)%R in
  let y_ab := (if (a, b) is (Some m_a, Some m_b) then m_a * y_b - m_b * ws`_1 + ws`_arity.+1 else 0)%R in
  (c0 g + odflt 0 (c1 g) * y_a + odflt 0 (c2 g) * y_b + odflt 0 (c3 g) * y_ab + ws`_0)%R.

Definition masked_message (masked : option F) := Relay (if masked is Some m then [:: m] else [::]) [::].
Definition as_masked m := if m is Relay (x :: _) _ then Some x else None.
(* Each child's quorum sends its masked value in the clear, and the members open y_u + r_u. *)
Definition finish_gadget (ws : seq F) (child : option F) : program held :=
  exchange (tell_members (if me < size then Silence else masked_message child)) (fun heard =>
  if q <= me then ret blank else
  let told := mkseq (fun k => hear_quorum (iota (k.+1 * size) size) heard) arity in
  blame (flatten (unzip2 told)) (
  do opened <- vss_reconst [:: completed ws (map as_masked (unzip1 told))];
  ret (opened, [:: 1]))).
End CircuitEval.
