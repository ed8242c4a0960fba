(* What the protocols share: thresholds, tallies, and sending to a committee.
   As impl/runtime/thresholds.hpp and impl/runtime/net/channel.hpp. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network.
Set Implicit Arguments.
Unset Strict Implicit.

(* The members are the seats below `seats`. The thresholds are fields, so that a control can lower one. *)
Record committee := Committee {
  seats : nat; overwhelming : nat; some_honest : nat; mostly_honest : nat; one_step : nat }.
Definition committee_of q f := Committee q (q - f) f.+1 (2 * f).+1 ((q + 3 * f) %/ 2).+1.
Definition seven_eighths q := (7 * q + 7) %/ 8.

(* Tally: the first value from each of q seats. Voters is a tally of tt. *)
Section Tally.
Variable T : eqType.
Definition tally := seq (nat * T).
Definition has_vote q (t : tally) from := (from < q) && (from \notin unzip1 t).
Definition add q (t : tally) from v : tally := if has_vote q t from then (from, v) :: t else t.
Definition votes (t : tally) (p : pred T) := count (fun x => p x.2) t.
(* Whether this vote is the one that brings its value to the threshold. *)
Definition reaches q (t : tally) from v threshold :=
  has_vote q t from && ((votes t (pred1 v)).+1 == threshold).
End Tally.

(* Future::set. Only the first value counts. *)
Definition set_if T (now : bool) (v : T) (future : option T) :=
  if future is None then if now then Some v else None else future.

(* A protocol whose seats send each message to all members. *)
Record handlers := Handlers {
  local : Type;
  request : eqType;
  word : eqType;
  initial : local;
  handle : nat -> local -> event request word -> local * seq word;
  (* The flags such as `echoed_`: a message is left out if it repeats one that the seat has said. *)
  repeats : rel word;
  (* Hold: a message waits at its sender until it is released for its receiver. *)
  released : local -> nat * word -> bool }.

Section Among.
Variables (q : nat) (H : handlers).
Record member := Member { inner : local H; said : seq (word H); waiting : seq (nat * word H) }.

Fixpoint unsaid (before words : seq (word H)) :=
  if words is m :: rest then
    if has (repeats m) before then unsaid before rest else m :: unsaid (m :: before) rest
  else [::].

Definition member_step me (s : member) e :=
  let result := handle me (inner s) e in
  let new := unsaid (said s) result.2 in
  let due := waiting s ++ [seq (to, m) | m <- new, to <- iota 0 q] in
  (Member result.1 (new ++ said s) (filter (predC (released result.1)) due), filter (released result.1) due).

Definition among := Protocol (Member (initial H) [::] [::]) member_step.
End Among.
