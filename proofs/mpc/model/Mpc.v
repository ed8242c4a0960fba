(* Protocol 1 as a list of instances: impl/paper/sync/mpc.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Broadcast model.VssShare model.GenRand model.Multiplication.
From Qmpc Require Import model.Circuit model.Cmpc mpc.Network mpc.model.Plan mpc.model.Holdings.
From Qmpc Require Import mpc.model.InputCommitment mpc.model.CircuitEval mpc.model.Output.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Mpc.
Context {X : setting} {P : plan}.

Definition numbers stage := match stage with
  | InputMask | MaskedInput => iota 0 owners
  | GateMask | Preparation | Finish => iota 0 (size all_gates)
  | Count => rev (iota 1 owners.-1)
  | Reconstruction | Report => output_quorums
  | Propagation => iota 1 n.-1
  | Delivery => iota 0 n
  | _ => [::]
  end.

(* An instance has the seats of some quorums, one after another, and then perhaps the party of its
   own number. *)
Definition gadget_wires u := first_gate + u :: children (gate_at u).
Definition quorums_in (k : instance) := match k.1 with
  | InputMask | MaskedInput | Reconstruction | Delivery => [:: k.2]
  | GateMask => [:: quorum_of (first_gate + k.2)]
  | Preparation | Finish => map quorum_of (gadget_wires k.2)
  | Count => [:: k.2; parent k.2]
  | Report => [:: k.2; 0]
  | Propagation => [:: parent k.2; k.2]
  | _ => [::]
  end.
Definition roster_size (k : instance) := size (quorums_in k) * q + (k.1 \in [:: Given; InputMask; MaskedInput; Delivery]).
Definition roster (k : instance) s :=
  if s %/ q < size (quorums_in k) then member (nth 0 (quorums_in k) (s %/ q)) (s %% q) else k.2.

Definition arity u := size (children (gate_at u)).
(* The seats of a gadget that run CMPC. *)
Definition computing (k : instance) := let quorums := if lean then 1 else (arity k.2).+1 in
  Setting the_scalars (quorums * q) (quorums * f) (roster_size k).
Definition gadget_circuit u := on_masks q f (arity u) (gate_at u).

Definition inputs_committed := [seq (stage, i) | stage <- [:: InputMask; MaskedInput], i <- iota 0 owners].
Definition counted_from i : seq instance :=
  (if i < owners then [:: (MaskedInput, i)] else [::]) ++ [seq (Count, c) | c <- below owners i].
Definition verdict_from i : seq instance :=
  if i is 0 then counted_from 0 ++ [seq (Report, z) | z <- output_quorums] else [:: (Propagation, i)].
Definition needs (k : instance) : seq instance := let i := k.2 in match k.1 with
  | MaskedInput => [:: (Given, i); (InputMask, i)]
  | Preparation => map mask_id (gadget_wires i)
  | Finish => (Preparation, i) :: map masked_id (children (gate_at i))
  | Count => counted_from i
  (* No output may be opened while an owner can still choose its input. *)
  | Reconstruction => inputs_committed ++ map mask_id output_wires ++ map masked_id output_wires
  | Report => [:: (Reconstruction, i)]
  | Propagation => verdict_from (parent i)
  | Delivery => (if i < owners then [:: (MaskedInput, i)] else [::]) ++ verdict_from i
  | _ => [::]
  end.

Definition play (k : instance) me (m : memory) (t : tape) : program held :=
  let i := k.2 in let quorum := with_seats (roster_size k) in
  let wire := nth 0 (gadget_wires i) (me %/ q) in
  match k.1 with
  | InputMask => @share_masks quorum me (width i) t
  | MaskedInput => @commit quorum me (width i) (m (Given, i) 0).1 (m (InputMask, i) me)
  | GateMask => do r <- @gen_rand quorum me t; ret ([:: r], [::])
  | Preparation => @prepare_gadget (computing k) me q f (arity i) (gate_at i) (mask_at m wire (me %% q)) t
  | Finish => @finish_gadget (computing k) me q (arity i) (gate_at i) (m (Preparation, i) me).1
      (if counts_at m wire (me %% q) then Some (masked_at m wire (me %% q)) else None)
  | Count => @relay quorum me 0 1 ([::], [:: counted m me i])
  | Reconstruction => @reconstruct_output quorum [seq or_default (wire_at m w me) | w <- outputs_at i]
  | Report => @relay quorum me (size (outputs_at i)) 0 (m (Reconstruction, i) me)
  | Propagation => @relay quorum me (size output_wires) 1 (verdict m me (parent i))
  (* A party may sit in no quorum, so Q_i also tells P_i, and adds whether its input is in S. *)
  | Delivery => let y := verdict m me i in @relay quorum me (size output_wires) 2 (y.1, rcons y.2 (accepted m me i))
  | _ => ret blank
  end.

Definition preparation_rounds u := let gadget := computing (Preparation, u) in
  if arity u is 0 then 0 else @vss_rounds gadget + 1 + c3 (gate_at u) * @multiplication_rounds gadget.
Definition rounds_of (k : instance) := match k.1 with
  | InputMask | GateMask => vss_rounds
  | MaskedInput => broadcast_rounds
  | Preparation => preparation_rounds k.2
  | Finish => 2
  | _ => 1
  end.
Definition draws_of (k : instance) := match k.1 with
  | InputMask => mask_draws (width k.2)
  | GateMask => gen_rand_draws
  | Preparation => @cmpc_draws (computing k) (gadget_circuit k.2)
  | _ => 0
  end.

(* The instances of these stages. *)
Definition stages (list : seq nat) := Protocol [seq (stage, i) | stage <- list, i <- numbers stage]
  roster_size roster needs rounds_of draws_of play.
Definition Input_Commitment := stages [:: InputMask; MaskedInput].
Definition Circuit_Eval := stages [:: GateMask; Preparation; Finish].
Definition Output_Stages := stages [:: Count; Reconstruction; Report; Propagation; Delivery].
Definition Protocol_1 := stages (iota InputMask 10).
End Mpc.
