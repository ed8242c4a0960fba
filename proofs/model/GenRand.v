(* Gen-Rand (Protocol 3): impl/paper/sync/gen_rand.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.VssDisputes model.VssShare.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section GenRand.
Context {X : setting}.

Definition by_all_members count := Sharing [seq (j, count) | j <- members] 0.

Definition gen_rand me (t : tape) : program F :=
  (* Step 1. Each member VSS-shares its random rho. *)
  do own <- share_as_member me (by_all_members 1) [:: hiding (t 0) (after 1 t)];
  (* Step 2. It adds up its shares. A disqualified dealer contributes zero. *)
  ret (sum [seq share (odflt [::] (nth None own d)) 0 | d <- members]).
Definition gen_rand_draws := hiding_draws.+1.
End GenRand.
