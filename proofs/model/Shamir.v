(* Random sharings, read off a tape: impl/runtime/algebra/shamir.cpp and impl/blocks/rows.hpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Shamir.
Context {X : setting}.

(* The tape after so many draws. *)
Definition after (draws : nat) (t : tape) : tape := fun i => t (draws + i).
Definition random_polynomial (secret : F) (t : tape) := secret :: mkseq t f.

(* Entry (i, j) of a symmetric n by n matrix whose upper triangle is drawn line by line. *)
Fixpoint triangle n (t : tape) i j := match n, i, j with
  | n'.+1, i'.+1, j'.+1 => triangle n' (after n t) i' j'
  | _, _, _ => t (i + j)
  end.
Fixpoint triangle_draws n := if n is n'.+1 then n + triangle_draws n' else 0.

(* S(x, y) as its f + 1 lines of f + 1 coefficients. *)
Definition bivariate := seq (seq F).
Definition of_entries (entry : nat -> nat -> F) : bivariate :=
  mkseq (fun i => mkseq (entry i) f.+1) f.+1.
(* It has that shape, and is its own transpose. *)
Definition is_symmetric (S : bivariate) := S == of_entries (fun i j => (nth [::] S j)`_i)%R.
(* Uniform among the symmetric ones with S(x, 0) = shared. *)
Definition extend (shared : seq F) (t : tape) :=
  of_entries (fun i j => if (i, j) is (i'.+1, j'.+1) then triangle f t i' j' else shared`_(i + j))%R.
Definition hiding secret t := extend (random_polynomial secret t) (after f t).
Definition hiding_draws := f + triangle_draws f.
Definition hiding_all (secrets : seq F) t :=
  mkseq (fun k => hiding secrets`_k (after (k * hiding_draws)%N t))%R (size secrets).

(* One seat's rows S_k(x, its point) of one dealer's polynomials S_k. *)
Definition rows := seq (seq F).
Definition at_seat (polynomials : seq (seq F)) j := [seq evaluate p (point j) | p <- polynomials].
Definition rows_for (mine : seq bivariate) j : rows := [seq at_seat S j | S <- mine].
Definition share (own : rows) k := ((nth [::] own k)`_0)%R.
End Shamir.
