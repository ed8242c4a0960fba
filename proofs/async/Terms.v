(* The words that the theorems use. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel async.model.QuorumPost.
From Qmpc Require Import async.model.ReliableBroadcast async.model.Aba async.model.OneStepAba.
Set Implicit Arguments.
Unset Strict Implicit.
#[export] Unset Printing Implicit Defensive.

Definition nobody : pred nat := pred0.
Definition tolerates q f (corrupt : pred nat) := (3 * f < q) && (count corrupt (iota 0 q) <= f).
Definition honest_member q (corrupt : pred nat) i := (i < q) && ~~ corrupt i.

(* The honest members of quorum k have each told seat i the note m, and no other note with its label. *)
Definition quorum_tells n q (corrupt : pred nat) (made : seq (nat * (address * relay))) k i m :=
  forall j m', j \in seats_of n q (Quorum k) -> ~~ corrupt j -> label m' = label m ->
  told n q made j i m' = (m' == m).

Definition delivery c sender eager (r : run (Reliable_Broadcast c sender eager)) i :=
  delivered (inner (state_of r i)).
Definition full_decision c (r : run (Full_ABA c)) i := decision (declared (inner (state_of r i))).
Definition one_step_decision c (r : run (One_Step_ABA c)) i := decision (own_declared (inner (state_of r i))).

(* Agreement and validity. So if all honest members that propose have the same bit, no other is decided. *)
Definition agrees q corrupt (made : seq (nat * aba_call)) (decides : nat -> option bool) :=
  forall i b, i < q -> decides i = Some b ->
  (forall j b', j < q -> decides j = Some b' -> b = b') /\
  exists2 j, honest_member q corrupt j & (j, Propose b) \in made.
