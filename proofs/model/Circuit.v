(* Circuits, and the computation that CMPC is asked for: spec/circuit.hpp and Computation in
   impl/blocks/sync/cmpc.hpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* `wires` sharings of this degree among the seats from `first` on. A private input is a sharing of
   degree 0 with one holder. *)
Record cmpc_input := Input { first : nat; holders : nat; input_degree : nat; wires : nat }.
Definition input_eq_dec : comparable cmpc_input.
Proof. rewrite /comparable /decidable; decide equality; exact: eq_comparable. Defined.
Canonical cmpc_input_eqType := EqType cmpc_input (comparableMixin input_eq_dec).

Section Circuit.
Context {K : scalars}.

(* c0 + c1 a + c2 b + c3 a b, where a term whose coefficient is None is not there. The input wires
   come first, and then each gate writes the next wire. *)
Record gate := Gate { c0 : F; c1 : option F; c2 : option F; c3 : option F; wire_a : nat; wire_b : nat }.
Record computation := Computation { inputs : seq cmpc_input; gates : seq gate; outputs : seq nat }.

Definition gate_value g (ws : seq F) (product : F) :=
  (c0 g + odflt 0 (c1 g) * ws`_(wire_a g) + odflt 0 (c2 g) * ws`_(wire_b g) + odflt 0 (c3 g) * product)%R.
Definition evaluate_circuit (gs : seq gate) (input_values : seq F) :=
  foldl (fun ws g => rcons ws (gate_value g ws (ws`_(wire_a g) * ws`_(wire_b g))))%R input_values gs.
End Circuit.

Definition is_holder (input : cmpc_input) i := first input <= i < first input + holders input.
(* The committee's own sharings need not be dealt again. *)
Definition is_held {X : setting} input :=
  [&& first input == 0, holders input == q & input_degree input == f].
