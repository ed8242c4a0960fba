(* Quorums by shifts, as in impl/paper/quorums/shifts.hpp. Parties, quorums and seats count from 0. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The common string: q distinct shifts modulo n. *)
Definition Shifts (n q : nat) : finType := [finType of {s : q.-tuple 'I_n | uniq s}].

(* The party in seat k of quorum i. *)
Definition member n q (s : Shifts n q) (i k : nat) : nat := (i + nth 0 (map val (val s)) k) %% n.

(* Each of the n quorums has at most f bad members. *)
Definition all_good n q (f : nat) (bad : pred nat) (s : Shifts n q) : bool :=
  all (fun i => count (fun k => bad (member s i k)) (iota 0 q) <= f) (iota 0 n).

(* If t of n parties are bad, so many sets of q parties have more than f bad ones. *)
Definition bad_sets (n t q f : nat) : nat := \sum_(0 <= k < q.+1 | f < k) 'C(t, k) * 'C(n - t, q - k).

(* What `qmpc plan` prints: n times the hypergeometric tail, or 1 if that is less. *)
Definition failure_bound (n t q f : nat) : rat := Num.min 1%R ((n * bad_sets n t q f)%:R / 'C(n, q)%:R)%R.
