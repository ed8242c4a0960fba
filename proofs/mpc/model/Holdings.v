(* The stages of Protocol 1, and where a party keeps its part of a wire: impl/paper/sync/holdings.hpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat mpc.Network mpc.model.Plan.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Notation Given := 0%N (only parsing). (* No instance: it stands for a party's own input. *)
Notation InputMask := 1%N (only parsing).
Notation MaskedInput := 2%N (only parsing).
Notation GateMask := 3%N (only parsing).
Notation Preparation := 4%N (only parsing).
Notation Finish := 5%N (only parsing).
Notation Count := 6%N (only parsing).
Notation Reconstruction := 7%N (only parsing).
Notation Report := 8%N (only parsing).
Notation Propagation := 9%N (only parsing).
Notation Delivery := 10%N (only parsing).

Section Holdings.
Context {X : setting} {P : plan}.

(* A quorum, and after it guests up to so many seats. *)
Definition with_seats total := Setting the_scalars q f total.

Definition mask_id w : instance := if w < first_gate then (InputMask, owner w) else (GateMask, w - first_gate).
Definition masked_id w : instance := if w < first_gate then (MaskedInput, owner w) else (Finish, w - first_gate).

(* What member k of a wire's quorum holds: whether the wire counts, y + r, and its share of r. *)
Definition masked_share := (bool * F * F)%type.
Definition mask_at (m : memory) w k := ((m (mask_id w) k).1`_(offset w))%R.
Definition masked_at (m : memory) w k := ((m (masked_id w) k).1`_(offset w))%R.
Definition counts_at (m : memory) w k := (m (masked_id w) k).2 == [:: 1].
Definition wire_at m w k : masked_share := (counts_at m w k, masked_at m w k, mask_at m w k).
End Holdings.
