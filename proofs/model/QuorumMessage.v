(* A message from a whole quorum: impl/blocks/sync/quorum_message.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* What a majority of these seats said, and who said otherwise. *)
Definition hear_quorum {K : scalars} (quorum : seq nat) heard :=
  let said := map (from heard) quorum in
  if [seq m <- said | size quorum %/ 2 < count_mem m said] is m :: _
  then (m, [seq j <- quorum | from heard j != m]) else (Silence, [::]).
