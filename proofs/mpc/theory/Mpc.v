(* Theorem 1. The simulator runs Protocol 1 on zeros, and reads the corrupt inputs off its quorums once
   they are committed. The masks make up for the wrong values, until it opens those of the outputs. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat poly zify.
From Qmpc Require Import model.Seat Security theory.Runs theory.Realises.
From Qmpc Require Import mpc.Network mpc.Functionalities mpc.Protocols mpc.model.Plan.
From Qmpc Require Import mpc.model.Holdings mpc.model.Mpc mpc.model.Timetable mpc.theory.Composition mpc.theory.Plan.
From Qmpc Require Import mpc.theory.Wires mpc.theory.Stages mpc.theory.InputStage mpc.theory.GateStage.
From Qmpc Require Import mpc.theory.OutputStage mpc.theory.Lemmas mpc.theory.Timetable.
From Qmpc Require quorums.Quorums quorums.theory.UnionBound.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section GivenQuorums.
Context {D : design}.

Definition extracted (m : memory) i :=
  if in_S (read m) i then Some (mkseq (fun o => value_of (read m) (flatten_index widths i o)) (width i)) else None.
Definition ideal_input (x : nat -> seq F) picked w :=
  ((if bad (owner w) then odflt [::] (picked (owner w)) else x (owner w))`_(offset w))%R.

Lemma extracted_right x S m m' (c := snapshot inputs_committed m') : Committed x S m m' ->
  (forall i, i < owners -> ~~ bad i || extracted c i = S i) /\
  forall w, w < first_gate -> Wire S m m' w (ideal_input x (extracted c) w) (value_of (read c) w).
Proof.
case=> _ flags fair wires; have inS i : i < owners -> in_S (read c) i = S i.
  by move=> lt; rewrite /= /c snapshotE ?mem_committed // flags //; apply: (@witness_honest (quorum i)).
split=> [i lt|w lt]; first by rewrite /extracted inS //; move/implyP: (fair i lt); case: (S i); case: (bad i).
have [v [v' [wire cases]]] := wires w lt; rewrite /ideal_input /extracted inS ?owner_lt //.
have [value _] := Wire_read (Wire_eq wire (conj erefl erefl) (inputs_kept m' lt)); rewrite -/c in value.
rewrite value; case: (bad _) cases => [[E _]|<-] //; rewrite (_ : (_`_ _)%R = v) //.
case in_set: (S _); first by rewrite nth_mkseq ?offset_lt // input_wire // value.
by case: wire => M [R [d [_ _ _]]]; rewrite /in_use leqNgt lt in_set nth_nil => -[].
Qed.

Theorem protocol_1_computes begins rounds : well_timed Protocol_1 begins rounds ->
  computes Protocol_1 bad begins rounds (F_MPC bad) load_inputs party_output (honest_parties bad).
Proof.
move=> timed; pose (chosen := iota InputMask 10).
apply: (@computes_by _ Protocol_1 bad begins rounds field_is_numbered (@stages_ordered _ _ circuit_valid chosen isT)
  timed _ _ _ (F_MPC bad) _ _ _ party_output_ext (fun _ => load_inputs (fun _ => [::])) (steering chosen)
  inputs_committed extracted (@inputs_are_sources _ chosen isT isT)) => [k _|x script _].
  by case: (steering_waits chosen k) => [|[]]; [left | right].
pose (A := Attack chosen begins script (fun m => mpc_outputs bad x (extracted (snapshot inputs_committed m)))).
apply: (@Through_cat D A [:: InputMask; MaskedInput] (iota GateMask 8) _ _ _ _ (@input_stage D A x _ isT isT)).
move=> m m' [S /[dup] /extracted_right[inS wires] [flags flags' _ _]]; set c := snapshot _ m' in inS wires.
apply: (@Through_cat D A [:: GateMask; Preparation; Finish] (iota Count 5) _ _ _ _ (@gate_stage D A _ _ _ _ _ isT isT isT wires)).
move=> m1 m1' [kept kept' evaluated].
have same m2 : Before Count m1' m2 -> {in inputs_committed, m2 =1 m'}.
  by move=> later [stage i]; rewrite mem_committed !inE => /andP[/orP[] /eqP-> _]; rewrite later ?kept'.
apply: (Couples_weaken (@output_stage D A S (nth 0%R (wire_values (ideal_input x (extracted c)))) m1 m1' _ _ _ _ _)).
- exact/allP.
- by move=> i k; rewrite kept //; apply: flags.
- by move=> i k; rewrite kept' //; apply: flags'.
- by move=> w /(output_lt circuit_valid)/evaluated wire; eexists; apply: wire.
- move=> z m2 /same E; cbn [answer A]; rewrite (@eq_snapshot _ _ m') // => j jin.
  by rewrite snapshotE ?E // [needs _]/= -/inputs_committed mem_cat jin.
move=> m2 m2' [/same/eq_snapshot-> told] coins; apply/eq_in_map => i /told->; congr (Some (_, [:: _; nat_of_bool _])).
  by apply: eq_in_count => j /[!mem_iota] /inS.
by case: ltnP => // /inS.
Qed.
End GivenQuorums.

Theorem theorem_1 (X : setting) (P : plan) (bad : pred nat) t pipelined :
  valid_sizes -> valid_circuit -> q <= n -> t <= n -> count bad (iota 0 n) <= t ->
  exists2 unlucky, (Pr unlucky <= Quorums.failure_bound n t q f)%R & forall s : Quorums.Shifts n q, ~~ unlucky s ->
    let _ := with_members P (Quorums.member s) in computes Protocol_1 bad (timetable pipelined) (total_rounds pipelined)
      (F_MPC bad) load_inputs party_output (honest_parties bad).
Proof.
move=> sizes valid small le few; exists (fun s => ~~ Quorums.all_good f bad s); first exact: UnionBound.some_quorum_bad.
move=> s /negPn/allP each P'; have [_ third _ seated] := sizes; have good : @good_quorums X P' bad.
  move=> Q; apply: leq_trans (each (Q %% n) _); last by rewrite mem_iota ltn_mod (leq_trans _ small) // (leq_ltn_trans _ third).
  by apply/eq_leq/eq_count => k; rewrite /bad_in /= /Quorums.member modnDml.
exact/(@protocol_1_computes (@Design X P' bad sizes valid good))/(@timetable_fits X P').
Qed.
