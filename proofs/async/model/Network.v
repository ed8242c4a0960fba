(* The asynchronous network of Section 1.2, for any protocol. As AsyncNetwork in the C++. *)
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

(* What can happen to a seat: its caller calls it, or a message arrives from a seat. *)
Inductive event (call message : Type) := Call of call | Hear of nat & message.
Arguments Call {call message}.
Arguments Hear {call message}.

(* Upon each event a seat, which knows its own number, changes its state and sends some messages. *)
Record protocol := Protocol {
  state : Type;
  call : eqType;
  message : eqType;
  start : state;
  step : nat -> state -> event call message -> state * seq (nat * message) }.

Section Network.
Variables (P : protocol) (corrupt : pred nat).

(* A run lists all events at honest seats, the latest first. A letter is (from, to, message). *)
Definition run := seq (nat * event (call P) (message P)).
Definition letter := (nat * nat * message P)%type.

Fixpoint state_of (r : run) (i : nat) : state P :=
  if r is (j, e) :: r then if j == i then (step i (state_of r i) e).1 else state_of r i else start P.

(* These three lists have the earliest first. *)
Fixpoint sent (r : run) : seq letter :=
  if r is (i, e) :: r then sent r ++ [seq (i, x.1, x.2) | x <- (step i (state_of r i) e).2] else [::].
Fixpoint heard (r : run) : seq letter :=
  if r is (i, e) :: r then heard r ++ if e is Hear j m then [:: (j, i, m)] else [::] else [::].
Fixpoint calls (r : run) : seq (nat * call P) :=
  if r is (i, e) :: r then calls r ++ if e is Call c then [:: (i, c)] else [::] else [::].

(* The pool: letters that have been sent more often than they have arrived. *)
Definition pending (r : run) (l : letter) := count_mem l (heard r) < count_mem l (sent r).

(* The adversary picks each event, knowing everything. It may make any call, deliver any letter of the
   pool, or deliver any message at all in the name of a corrupt seat. *)
Fixpoint possible (r : run) : bool :=
  if r is (i, e) :: r then
    [&& possible r, ~~ corrupt i & if e is Hear j m then corrupt j || pending r (j, i, m) else true]
  else true.

(* Every letter between honest seats has arrived. *)
Definition quiet (r : run) := all (fun l : letter => corrupt l.1.2 || ~~ pending r l) (sent r).
End Network.
Arguments possible : clear implicits.
Arguments quiet : clear implicits.
