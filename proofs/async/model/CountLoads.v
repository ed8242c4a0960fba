(* The loads of Lemmas 11 to 13. They depend on the random choices alone, and not on the schedule. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.CountTree.

(* How many different parties have set their flag bits. *)
Definition flags_set (calls : seq (nat * unit)) := size (undup calls).

Section Loads.
(* As in the paper's proof, tau of the parties that set their flags are marked. *)
Variables (p : parameters) (choice : nat -> nat -> nat) (marked : seq nat).
Let D := subtrees p.

(* For each marked flag that is due at subtree D - j, the leaf that it goes to. In the first subtree that is the
   leaf above the filter which its party picks. A leaf keeps its quota of them, and the marks of the others pass
   to the first flags that it forwards. *)
Fixpoint marks j : seq nat :=
  if j is j.+1 then
    let k := D - j in
    let before := marks j in
    flatten [seq let i := index (k, k, x) (nodes p) in
                 [seq choice i t %% 2 ^ k.-1 | t <- iota 1 (count_mem x before - quota p k)] | x <- iota 0 (2 ^ k)]
  else [seq choice i 0 %% 2 ^ entries p %/ 2 ^ filter_depth p | i <- marked].

(* `bounds k total load` holds of each leaf of each subtree k, at which `total` marked flags are due. *)
Definition all_loads (bounds : nat -> nat -> nat -> bool) :=
  all (fun j => let due := marks j in
                all (fun x => bounds (D - j) (size due) (count_mem x due)) (iota 0 (2 ^ (D - j)))) (iota 0 D).

(* No leaf misses its quota, or has more marked flags than it can keep and forward. *)
Definition within_quotas := all_loads (fun k _ load => quota p k <= load <= quota p k + cap p k).
(* Each leaf has from half to 3/2 of an even share. Where a share is 14 log n, that is 7 log n to 21 log n. *)
Definition within_half := all_loads (fun k total load => total <= 2 * 2 ^ k * load <= 3 * total).
End Loads.
