(* The theorems on Protocol 1 in a synchronous network. statements.list names what they need.

   `computes` says that every honest seat ends in time and blames no honest party, and that one
   straight-line simulator gives the adversary's view and the honest outputs, exactly. Every block
   is the real one. The setting gives q and f, and the plan gives n, the quorums and the circuit. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Qmpc Require Import model.Seat model.QuorumMessage Security mpc.Network mpc.Functionalities mpc.Protocols.
From Qmpc Require Import mpc.model.Plan mpc.model.Mpc mpc.model.Timetable.
From Qmpc Require quorums.Quorums theory.QuorumMessage mpc.theory.Mpc mpc.theory.Controls.

(* Lemma 1. *)
Theorem quorum_message_is_received : forall (K : scalars) (bad : pred nat) quorum heard said,
  2 * count bad quorum < size quorum -> {in quorum, forall j, ~~ bad j -> from heard j = said} ->
  (hear_quorum quorum heard).1 = said /\ all bad (hear_quorum quorum heard).2.
Proof. exact: @QuorumMessage.hear_quorum_spec. Qed.

(* Lemmas 2, 4, 5 and 6, on any timetable that has each result ready before it is read. *)
Section GivenQuorums.
Context {X : setting} {P : plan} (bad : pred nat).
Hypotheses (sizes : valid_sizes) (circuit : valid_circuit) (quorums : good_quorums bad).
Let D := @Wires.Design X P bad sizes circuit quorums.

Theorem input_commitment_secure : forall begins rounds, well_timed Input_Commitment begins rounds ->
  computes Input_Commitment bad begins rounds (F_Input bad) load_inputs wire_output (honest_holders bad 0 first_gate).
Proof. exact: @Lemmas.input_commitment_computes D. Qed.

Theorem circuit_eval_secure : forall begins rounds, well_timed Circuit_Eval begins rounds ->
  computes Circuit_Eval bad begins rounds (F_Circuit_Eval bad) load_wires wire_output
    (honest_holders bad first_gate (size all_gates)).
Proof. exact: @Lemmas.circuit_eval_computes D. Qed.

Theorem output_stages_secure : forall begins rounds, well_timed Output_Stages begins rounds ->
  computes Output_Stages bad begins rounds (F_Output bad) load_wires party_output (honest_parties bad).
Proof. exact: @Lemmas.output_stages_compute D. Qed.

Theorem protocol_1_secure : forall begins rounds, well_timed Protocol_1 begins rounds ->
  computes Protocol_1 bad begins rounds (F_MPC bad) load_inputs party_output (honest_parties bad).
Proof. exact: @Mpc.protocol_1_computes D. Qed.
End GivenQuorums.

(* The two timetables of the code are such, for Protocol 1 and for any of its stages. *)
Theorem both_schedules_fit : forall (X : setting) (P : plan), valid_circuit -> owners <= n ->
  forall pipelined chosen, well_timed (stages chosen) (timetable pipelined) (total_rounds pipelined).
Proof. exact: @Timetable.timetable_fits. Qed.

(* Theorem 1. The corrupt parties are fixed first, and then a uniform string s gives the quorums. *)
Theorem theorem_1 : forall (X : setting) (P : plan) (bad : pred nat) t pipelined,
  valid_sizes -> valid_circuit -> q <= n -> t <= n -> count bad (iota 0 n) <= t ->
  exists2 unlucky, (Pr unlucky <= Quorums.failure_bound n t q f)%R & forall s : Quorums.Shifts n q, ~~ unlucky s ->
    let _ := with_members P (Quorums.member s) in computes Protocol_1 bad (timetable pipelined) (total_rounds pipelined)
      (F_MPC bad) load_inputs party_output (honest_parties bad).
Proof. exact: Mpc.theorem_1. Qed.

Theorem rounds_are_few : forall (X : setting) (P : plan), valid_circuit -> owners <= n -> forall pipelined, 3 * f < q ->
  total_rounds pipelined <= 25 * q + 114 + depth * (if pipelined then 2 else 24 * q + 103) + 2 * trunc_log 2 n.
Proof. exact: @Timetable.few_rounds. Qed.

Theorem gates_are_spread_evenly : forall (K : scalars) (P : plan) Q, let m := size all_gates in Q < n ->
  count (fun w => quorum_of w == Q) (iota first_gate m) = m %/ n + (Q < m %% n).
Proof. exact: @Timetable.gates_are_spread. Qed.

(* The hypotheses can be met in both seatings, with t = 2 > f = 1 and more gates than quorums. *)
Import mpc.theory.Controls(over_13, ring_of_eight, one_input, Unmasked) Instances(small).
Theorem a_design_is_valid : forall lean, let P := ring_of_eight lean in
  [/\ @valid_sizes over_13 P, @valid_circuit over_13 P & @good_quorums over_13 P (dvdn 4)].
Proof. exact: mpc.theory.Controls.a_design_is_valid. Qed.

(* The definitions can fail: with f + 1 corrupt members, and if all tapes are taken to be 0. *)
Section Counterexamples.
Local Existing Instances small one_input.
Theorem a_bad_quorum_breaks_protocol_1 : let bad := leq 2 in ~ computes Protocol_1 bad (timetable true)
  (total_rounds true) (F_MPC bad) load_inputs party_output (honest_parties bad).
Proof. exact: mpc.theory.Controls.bad_quorum. Qed.
Theorem unmasked_protocol_1_is_not_secure : let bad := pred1 3 in ~ computes Unmasked bad (timetable true)
  (total_rounds true) (F_MPC bad) load_inputs party_output (honest_parties bad).
Proof. exact: mpc.theory.Controls.unmasked_leaks. Qed.
End Counterexamples.
