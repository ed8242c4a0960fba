(* The functionalities of Section 5, and what is assumed of the quorums and the circuit. *)
From mathcomp Require Import all_ssreflect ssralg poly.
From Qmpc Require Import model.Seat model.Circuit Security mpc.Network mpc.model.Plan.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Functionalities.
Context {X : setting} {P : plan}.
Variable bad : pred nat. (* The corrupt parties. They may be many, and sit in many quorums. *)

Definition valid_sizes := [/\ numbered the_scalars, 3 * f < q, (if lean then q else 3 * q) < order & owners <= n].
Definition valid_circuit := [&& all (leq 1) widths, all (gtn all_wires) output_wires
  & all (fun u => all (gtn (first_gate + u)) (children (gate_at u))) (iota 0 (size all_gates))].
Definition bad_in Q : pred nat := fun k => bad (member Q k).
Definition good_quorums := forall Q, count (bad_in Q) members <= f.

Definition wire_values (input : nat -> F) := evaluate_circuit all_gates (mkseq input first_gate).
(* What a party is told at the end (Section 4.3): the outputs, the size of S, and if it is in S. *)
Definition verdict_for (y : seq F) (S : pred nat) i : held :=
  (y, [:: count S (iota 0 owners); (i < owners) && S i : nat]).

(* F_MPC. The adversary learns nothing. It picks each corrupt input, or leaves it out, which makes it
   0. Then it learns the outputs. It cannot abort. *)
Definition mpc_outputs (x : nat -> seq F) (picked : nat -> option (seq F)) :=
  let input w := ((if bad (owner w) then odflt [::] (picked (owner w)) else x (owner w))`_(offset w))%R in
  [seq (wire_values input)`_w | w <- output_wires]%R.
Definition F_MPC := {|
  Inputs := nat -> seq F;
  allowed _ := True;
  input_of x := x;
  leak _ := tt;
  reply := mpc_outputs;
  coins := 0;
  output_of x _ picked := verdict_for (mpc_outputs x picked) (fun i => ~~ bad i || picked i) |}.

(* Between the stages a quorum holds each wire as y + r and a sharing of r. S has the owners whose
   inputs count. *)
Local Open Scope ring_scope.
Record holdings := Holdings { in_S : nat -> bool; masked : nat -> F; mask : nat -> {poly F} }.
Definition counts h w := (first_gate <= w)%N || in_S h (owner w).
Definition value_of h w := if counts h w then masked h w - (mask h w).[0] else 0.
Definition share_of h w k := (counts h w, masked h w, (mask h w).[point k]).
Definition proper h := forall w, (size (mask h w) <= f.+1)%N.

(* In each quorum f seats are watched: the corrupt ones and, if those are fewer, some honest ones.
   Their shares show nothing of a mask. The adversary learns those, y + r and S. *)
Definition watched_in Q := take f (filter (bad_in Q) members ++ filter (predC (bad_in Q)) members).
Definition shown h :=
  (in_S h, masked h, fun w k => if k \in watched_in (quorum_of w) then (mask h w).[point k] else 0).
(* It also picks them for each new wire. This gives the wire the value v, and keeps what was picked. *)
Definition unwatched Q := let Z := \prod_(k <- watched_in Q) ('X - (point k)%:P) in Z.[0]^-1 *: Z.
Definition clipped (R : {poly F}) := \poly_(j < f.+1) R`_j.
Definition share_for v picked w k := let R := clipped (mask picked w) in
  (true, masked picked w, (R + (masked picked w - v - R.[0]) *: unwatched (quorum_of w)).[point k]).

(* F_Input and F_Circuit-Eval give a share to each pair of a wire and a member of its quorum. *)
Definition F_Input := {|
  Inputs := nat -> seq F;
  allowed _ := True;
  input_of x := x;
  leak _ := tt;
  reply _ _ := [::] : seq F;
  coins := 0;
  output_of x _ picked '(w, k) :=
    if bad (owner w) then (counts picked w, masked picked w, (clipped (mask picked w)).[point k])
    else share_for (x (owner w))`_(offset w) picked w k |}.

Definition F_Circuit_Eval := {|
  Inputs := holdings;
  allowed := proper;
  input_of := share_of;
  leak := shown;
  reply _ _ := [::] : seq F;
  coins := 0;
  output_of h _ picked '(w, k) := share_for (wire_values (value_of h))`_w picked w k |}.

Definition F_Output := {|
  Inputs := holdings;
  allowed := proper;
  input_of := share_of;
  leak := shown;
  reply h (_ : unit) := map (value_of h) output_wires;
  coins := 0;
  output_of h _ _ := verdict_for (map (value_of h) output_wires) (in_S h) |}.
End Functionalities.
