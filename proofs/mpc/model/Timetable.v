(* When each instance begins: Timetable in impl/paper/sync/mpc.cpp for the schedule of the paper, and
   impl/extensions/pipelined_mpc.cpp for the one that makes all masks ahead. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Broadcast model.VssShare mpc.Network mpc.model.Plan.
From Qmpc Require Import mpc.model.Holdings mpc.model.Output mpc.model.Mpc.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Timetable.
Context {X : setting} {P : plan}.
Variable pipelined : bool.

Definition layer u := (nth 0 heights (first_gate + u)).-1.
Definition preparation := foldr maxn 0 (mkseq preparation_rounds (size all_gates)).
(* The rounds of one layer of gates, and the round in which the first begins. *)
Definition slot := if pipelined then 2 else vss_rounds + preparation + 2.
Definition inputs_end := vss_rounds + pipelined * preparation + broadcast_rounds.
Definition gates_end := inputs_end + depth * slot.
Definition count_end := gates_end + level owners.-1.
Definition total_rounds := count_end + 2 + level n.-1 + 1.

Definition timetable (k : instance) := let i := k.2 in match k.1 with
  | InputMask => 0
  | MaskedInput => vss_rounds + pipelined * preparation
  | GateMask => if pipelined then 0 else inputs_end + layer i * slot
  | Preparation => (if pipelined then 0 else inputs_end + layer i * slot) + vss_rounds
  | Finish => inputs_end + layer i * slot + (if pipelined then 0 else vss_rounds + preparation_rounds i)
  | Count => count_end - level i
  | Reconstruction => count_end
  | Report => count_end + 1
  | Propagation => count_end + 1 + level i
  | _ => count_end + 2 + level n.-1
  end.
End Timetable.
