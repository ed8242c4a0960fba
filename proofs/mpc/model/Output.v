(* Output Reconstruction and Propagation (Protocol 1, steps 4 and 5): impl/paper/sync/output.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.QuorumMessage model.VssReconst.
From Qmpc Require Import mpc.Network mpc.model.Plan mpc.model.Holdings.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Seats.
Context {X : setting}.

(* The members tell the guests something. A guest expects so many elements and numbers. *)
Definition fitted (values numbers : nat) m : held :=
  let said := if m is Relay vs ns then (vs, ns) else blank in
  (mkseq (nth 0%R said.1) values, mkseq (nth 0 said.2) numbers).
Definition relay me values numbers (said : held) : program held :=
  if me < q then exchange (fun j => if q <= j < seats then Relay said.1 said.2 else Silence) (fun _ => ret blank)
  else exchange (fun _ => Silence) (fun heard =>
    Done (hear_quorum members heard).2 (fitted values numbers (hear_quorum members heard).1)).

(* Step 4. Q_z opens r_z, and takes it from the masked value. A wire that does not count is 0. *)
Definition or_default (w : masked_share) := if w.1.1 then (w.1.2, w.2) else (0, 0)%R.
Definition reconstruct_output (wires : seq (F * F)) : program held :=
  do masks <- vss_reconst (unzip2 wires);
  ret ([seq mr.1 - mr.2 | mr <- zip (unzip1 wires) masks]%R, [::]).
End Seats.

Section Output.
Context {X : setting} {P : plan}.
Variables (m : memory) (k : nat). (* The memory of member k of some quorum. *)

(* The tree of quorums. *)
Definition parent i := i.-1./2.
Definition below last i := [seq c <- [:: i.*2.+1; i.*2.+2] | c < last].
Definition level i := trunc_log 2 i.+1.

(* Section 4.3: the size of S is added up along the tree. *)
Definition accepted i : nat := (i < owners) && ((m (MaskedInput, i) k).2 == [:: 1]).
Definition counted i := accepted i + sumn [seq head 0 (m (Count, c) (q + k)).2 | c <- below owners i].

(* A circuit may have many outputs. Their quorums report them to the first. *)
Definition outputs_at z := [seq w <- output_wires | quorum_of w == z].
Definition output_quorums := undup (map quorum_of output_wires).
Definition reported w := nth 0%R (m (Report, quorum_of w) (q + k)).1 (index w (outputs_at (quorum_of w))).

(* Step 5. What Q_i passes on: the outputs, and the size of S. *)
Definition verdict i : held :=
  if i is 0 then (map reported output_wires, [:: counted 0]) else m (Propagation, i) (q + k).
End Output.
