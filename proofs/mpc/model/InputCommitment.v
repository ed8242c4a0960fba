(* Input Commitment (Protocol 1, step 2): impl/paper/sync/input_commitment.cpp. The members are
   those of Q_i, and P_i is the guest in seat q. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Shamir model.Codec model.Broadcast model.VssDisputes.
From Qmpc Require Import model.VssShare mpc.Network.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section InputCommitment.
Context {X : setting}.
Variables (me width : nat).

(* Step 2(b). P_i picks its masks, and VSS-shares them. A member also notes whether it did. *)
Definition by_owner := Sharing [:: (q, width)] 1.
Definition mask_polynomials (t : tape) := if me < q then [::] else hiding_all (mkseq t width) (after width t).
Definition share_masks (t : tape) : program held :=
  do dealt <- vss_share me by_owner (mask_polynomials t);
  ret (if me < q then (mkseq (share (odflt [::] (head None dealt))) width, [:: head None dealt : nat])
       else (mkseq t width, [::])).
Definition mask_draws := width + width * hiding_draws.

Definition masked_topic := Topic 5 width 1 width.
Definition masked_value (xs : seq F) : value := Some (5, xs, bytes_of masked_topic [:: width]).
Definition read_masked (v : value) :=
  if v is Some (_, xs, _) then if (size xs == width) && (v == masked_value xs) then Some xs else None
  else None.
Definition commitment (dealt : bool) (v : value) : held :=
  if (read_masked v, dealt) is (Some xs, true) then (xs, [:: 1]) else (nseq width 0%R, [:: 0]).

(* Step 2(a). P_i broadcasts x + r. An owner that fails in either step is left out. *)
Definition commit_inputs (masked : seq F) (dealt : bool) : program held :=
  do announced <- broadcast me [:: q] masked_topic (masked_value masked);
  let v := head None announced in
  Done (if (me < q) && ~~ read_masked v then [:: q] else [::]) (commitment dealt v).
Definition commit (input : seq F) (masks : held) :=
  if me < q then commit_inputs [::] (masks.2 == [:: 1])
  else commit_inputs (mkseq (fun k => input`_k + masks.1`_k)%R width) false.
End InputCommitment.
