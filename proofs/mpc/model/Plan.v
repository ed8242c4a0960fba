(* Which quorum has which wire: impl/paper/plan.cpp and layout.hpp. Parties, quorums, gates and wires
   are numbered from 0. The setting gives q and f of one quorum. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Circuit.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Class plan {K : scalars} := Plan {
  n : nat;                    (* Of parties, and of quorums. *)
  member : nat -> nat -> nat; (* The party in a seat of a quorum. *)
  widths : seq nat;           (* How many input wires each of the first parties has. *)
  all_gates : seq gate;
  output_wires : seq nat;
  lean : bool }.              (* Only Q_u computes a gate, and its children's quorums are guests. *)

Section Plan.
Context {K : scalars} {P : plan}.

Definition owners := size widths.
Definition width i := nth 0 widths i.
Definition first_gate := sumn widths.
Definition all_wires := first_gate + size all_gates.
Definition owner w := reshape_index widths w.
Definition offset w := if w < first_gate then reshape_offset widths w else 0.

(* The paper counts the gates from the output, and deals them to the quorums in turn. *)
Definition quorum_of w := if w < first_gate then owner w else (all_wires - w - 1) %% n.

Definition gate_at u := nth (Gate 0%R None None None 0 0) all_gates u.
(* The distinct wires that a gate reads. *)
Definition children (g : gate) := undup
  ((if c1 g || c3 g then [:: wire_a g] else [::]) ++ (if c2 g || c3 g then [:: wire_b g] else [::])).
(* For each wire, the most gates on a path to it. *)
Definition heights := foldl (fun hs g => rcons hs (foldr maxn 0 [seq nth 0 hs w | w <- children g]).+1)
  (nseq first_gate 0) all_gates.
Definition depth := foldr maxn 0 heights.
End Plan.

Definition with_members {K : scalars} (P : plan) member := Plan n member widths all_gates output_wires lean.
