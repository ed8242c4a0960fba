(* From a string of field elements to shifts, as in impl/paper/quorums/shifts.cpp. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import quorums.Quorums.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* How many elements the string has, if each holds at least so many bits. *)
Definition string_length (n q bits : nat) : nat := (q * up_log 2 n + bits - 1) %/ bits + 1.

(* The elements are the digits of one number in base p, the lowest first. *)
Definition number_of (p : nat) (string : seq nat) : nat := foldr (fun digit x => digit + p * x) 0 string.

(* The remainder is the first shift. The quotient gives the others, which `bump` moves out of its way. *)
Fixpoint spelled (n q x : nat) : seq nat :=
  if q is q'.+1 then x %% n :: map (bump (x %% n)) (spelled n.-1 q' (x %/ n)) else [::].

(* None unless these are q distinct numbers below n. *)
Definition as_shifts (n q : nat) (numbers : seq nat) : option (Shifts n q) :=
  obind insub (insub (pmap insub numbers : seq 'I_n) : option (q.-tuple 'I_n)).

Definition shifts_of (n q p : nat) (string : seq nat) := as_shifts n q (spelled n q (number_of p string)).
