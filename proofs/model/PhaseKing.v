(* Agreement on a batch of values: impl/blocks/sync/phase_king.cpp and echo.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Notation no := 0 (only parsing).
Notation yes := 1 (only parsing).
Notation abstain := 2 (only parsing).

Section PhaseKing.
Context {X : setting}.
Variables (me batch : nat).

(* A seat that nobody contradicts stops speaking, so silence is read as one's own message. *)
Definition uncontested said heard := all (fun j => from heard j \in [:: Silence; said]) members.
Definition meant (said : message) heard j := if from heard j is Silence then said else from heard j.

Definition as_votes m :=
  if m is Votes vs then if (size vs == batch) && all (leq^~ abstain) vs then Some vs else None
  else None.
Definition bad_voters voters own heard :=
  [seq j <- voters | ~~ as_votes (meant (Votes own) heard j)].
Definition voted own heard k vote j :=
  if as_votes (meant (Votes own) heard j) is Some vs then nth no vs k == vote else false.
Definition tally own heard k vote := count (voted own heard k vote) members.

Definition overwhelming_votes own heard := mkseq (fun k =>
  if q - f <= tally own heard k yes then yes
  else if q - f <= tally own heard k no then no else abstain) batch.
Definition graded_votes own heard :=
  mkseq (fun k => if f < tally own heard k yes then yes else no) batch.
(* A seat that is not firm on its vote takes the king's. *)
Definition following king kept grades from_king :=
  let own := graded_votes kept grades in
  mkseq (fun k => if q - f <= tally kept grades k (nth no own k) then nth no own k
                  else if voted own from_king k yes king then yes else no) batch.

Fixpoint follow_kings (kings : seq nat) (votes : seq nat) : program (seq nat) :=
  if kings isn't king :: later then ret votes else
  exchange (tell_members (Votes votes)) (fun heard =>
  if uncontested (Votes votes) heard then wait (2 + 3 * size later) (ret votes) else
  blame (bad_voters members votes heard) (
  let kept := overwhelming_votes votes heard in
  exchange (tell_members (Votes kept)) (fun grades =>
  blame (bad_voters members kept grades) (
  let own := graded_votes kept grades in
  exchange (tell_members (if me == king then Votes own else Silence)) (fun from_king =>
  blame (bad_voters [:: king] own from_king) (
  follow_kings later (following king kept grades from_king))))))).

Definition king_rounds := 3 * f.+1.
(* Agrees on the votes, and empties each value that is voted down. *)
Definition vote_down (vs : seq value) votes : program (seq value) :=
  do final <- follow_kings (iota 0 f.+1) votes;
  ret (mkseq (fun k => if nth no final k == no then None else nth None vs k) batch).

Definition as_echo m := if m is Echo vs then if size vs == batch then Some vs else None else None.
Definition bad_echoes own heard := [seq j <- members | ~~ as_echo (meant (Echo own) heard j)].
Definition echoed own heard k j : value := nth None (odflt [::] (as_echo (meant (Echo own) heard j))) k.
(* The first value that at least so many members have echoed. *)
Definition backed least own heard k : value :=
  let echoes := map (echoed own heard k) members in
  head None [seq v <- echoes | (v != None) && (least <= count_mem v echoes)].

Definition phase_king_rounds := 2 + king_rounds.
Definition phase_king (inputs : seq value) : program (seq value) :=
  exchange (tell_members (Echo inputs)) (fun heard =>
  if uncontested (Echo inputs) heard then wait (1 + king_rounds) (ret inputs) else
  blame (bad_echoes inputs heard) (
  let kept := mkseq (backed (q - f) inputs heard) batch in
  exchange (tell_members (Echo kept)) (fun heard =>
  if uncontested (Echo kept) heard then wait king_rounds (ret kept) else
  blame (bad_echoes kept heard) (
  vote_down (mkseq (backed f.+1 kept heard) batch)
            (mkseq (fun k => if backed (q - f) kept heard k then yes else no) batch))))).
End PhaseKing.
