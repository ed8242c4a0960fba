(* Balls in bins, for Lemma 10. *)
From mathcomp Require Import all_ssreflect ssralg rat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The bin of each of b balls, among k. The paper's alpha is b/k. *)
Definition Throws (b k : nat) : finType := [finType of {ffun 'I_b -> 'I_k}].
Definition load b k (w : Throws b k) (bin : 'I_k) : nat := #|[pred ball | w ball == bin]|.

(* Some load is below alpha/2; some load is above 3 alpha/2. *)
Definition some_light b k (w : Throws b k) : bool := [exists bin, 2 * k * load w bin < b].
Definition some_heavy b k (w : Throws b k) : bool := [exists bin, 3 * b < 2 * k * load w bin].

(* Coq's real numbers need axioms. So e is only the supremum of these fractions. *)
Definition towards_e (m : nat) : rat := ((1 + 1 / m%:R) ^+ m)%R.
