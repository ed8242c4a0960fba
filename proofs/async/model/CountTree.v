(* The numbers and the tree of Protocol 13, as impl/paper/counting/count_tree.cpp and count_rules.hpp. *)
From mathcomp Require Import all_ssreflect.

(* A collection subtree goes by its depth k, from D down to 1. It has 2^k leaves. A flag is worth
   `flag_worth` at the root, which lets a credit be a fraction of one. *)
Record parameters := Parameters {
  parties : nat; threshold : nat; subtrees : nat;
  quota : nat -> nat; cap : nat -> nat; credit : nat -> nat;
  filter_depth : nat; filter_cap : nat; flag_worth : nat }.

Definition depth_of_filter n tau D := if 2 * tau < n then trunc_log 2 n - (D + 2) else 0.

(* The flags that are still due to subtree k, of tau, once the deeper ones have kept theirs. *)
Definition half_share remaining k := remaining %/ (2 * 2 ^ k).
Fixpoint remaining tau D j :=
  if j is j.+1 then let before := remaining tau D j in before - half_share before (D - j) * 2 ^ (D - j)
  else tau.
Definition due tau D k := remaining tau D (D - k).

(* CountParameters::repaired. It takes D = floor(log(tau / 14 log n)); the theorems are for any D. *)
Definition repaired n tau D :=
  let h k := half_share (due tau D k) k in
  Parameters n tau D h (fun k => 2 * (h k).+1) (fun k => h k * 2 ^ k)
             (depth_of_filter n tau D) (if D == 0 then tau else 3 * h D + 2) 1.

(* Protocol 13 as printed, for n = 2^L: subtree j = D + 1 - k is credited with tau / 2^j. *)
Definition printed L tau :=
  let D := find (fun D => tau <= 14 * L * 2 ^ D) (iota 0 L) in
  Parameters (2 ^ L) tau D (fun=> 7 * L) (fun=> 14 * L) (fun k => tau * 2 ^ k.-1)
             (depth_of_filter (2 ^ L) tau D) (21 * L) (2 ^ D).

(* Node (k, e, x) is number x at depth e of subtree k. So (k, k, x) is a collection node, and the others are
   adding nodes. With k above D it is a filter node, k - D levels below the first subtree's leaves. *)
Definition node := (nat * nat * nat)%type.
Definition root : node := (0, 0, 0).
Definition leaf k choice : node := (k, k, choice %% 2 ^ k).

Section Tree.
Variable p : parameters.
Let D := subtrees p.

Definition parent (v : node) : node :=
  let: (k, e, x) := v in if e is e.+1 then (if D < k then e else k, e, x./2) else root.
(* The depth at which the parties' own flags enter. *)
Definition entries := D + filter_depth p.

(* In level order, with the filters last. Party i, from 0, plays entry i of this list. *)
Definition level k e : seq node := [seq (k, e, x) | x <- iota 0 (2 ^ e)].
Definition nodes :=
  root :: flatten [seq level k e | e <- iota 0 D.+1, k <- [seq k <- rev (iota 1 D) | e <= k]]
       ++ flatten [seq level k k | k <- iota D.+1 (filter_depth p)].
End Tree.
