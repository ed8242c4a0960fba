(* Broadcast to the members: impl/blocks/sync/broadcast.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Codec model.PhaseKing model.CodedAgreement.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Broadcast.
Context {X : setting}.
Variables (me : nat) (senders : seq nat) (t : topic).

Definition is_coded := 0 < code_degree.
Definition agreement_rounds := if is_coded then coded_agreement_rounds else phase_king_rounds.
Definition broadcast_rounds := agreement_rounds.+1.

Definition announce (mine : value) :=
  tell_members (if me \in senders then Announcement mine else Silence).
Definition announced heard j :=
  if from heard j is Announcement v then if admits t v then Some v else None else None.
Definition agree vs :=
  if is_coded then coded_agreement me (size senders) t vs else phase_king me (size senders) vs.

Definition broadcast_as_member mine : program (seq value) :=
  exchange (announce mine) (fun heard =>
  blame [seq j <- senders | ~~ announced heard j] (
  agree [seq odflt None (announced heard j) | j <- senders])).
Definition broadcast_as_guest mine : program (seq value) :=
  exchange (announce mine) (fun _ => wait agreement_rounds (ret [::])).
Definition broadcast mine := if me < q then broadcast_as_member mine else broadcast_as_guest mine.
End Broadcast.
