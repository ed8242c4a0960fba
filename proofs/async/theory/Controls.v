(* The runs that the controls of Statements.v exhibit. Coq evaluates the model on them. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel async.model.QuorumPost.
From Qmpc Require Import async.model.ReliableBroadcast async.model.Aba async.model.OneStepAba.
From Qmpc Require Import async.model.CountTree async.model.ThreshCount.

(* The run goes on, oldest letter first, until it is quiet or has had so many deliveries. *)
Fixpoint drained {P} (corrupt : pred nat) deliveries (pool : seq (letter P)) (r : run P) : run P :=
  match deliveries, filter (fun l => ~~ corrupt l.1.2) pool with
  | d.+1, (j, i, m) :: rest =>
    let new := [seq (i, x.1, x.2) | x <- (step i (state_of r i) (Hear j m)).2] in
    drained corrupt d (rest ++ new) ((i, Hear j m) :: r)
  | _, _ => r
  end.
Definition finished P corrupt (r : run P) := drained corrupt 200 (sent r) r.

(* Seats 2 and 3 tell one thing to seat 0 and another to seat 1. *)
Definition two_faced {C M} (say : bool -> M) : seq (nat * event C M) :=
  [seq (nat_of_bool b, Hear j (say b)) | b <- [:: false; true], j <- [:: 2; 3]].

Definition note : relay := ([::], [:: 0; 0]).
Definition post_run corrupt :=
  finished (Quorum_Post 1 9 (seven_eighths 9) (Limits 1 0 0 0)) corrupt
           [seq (j, Call (Party 0, note)) | j <- iota 0 9 & ~~ corrupt j].

Definition four := committee_of 4 1.
Definition broadcast_run := finished (Reliable_Broadcast four 0 true) (pred1 3) [:: (0, Call (Announce 7))].
Definition split_broadcast := finished (Reliable_Broadcast four 3 true) (leq 2) (two_faced (fun b => Ready b)).

Definition proposals {M} : seq (nat * event aba_call M) := [seq (j, Call (Propose true)) | j <- iota 0 3].
Definition full_run := finished (Full_ABA four) (pred1 3) proposals.
Definition one_step_run := finished (One_Step_ABA four) (pred1 3) proposals.
Definition split_full := finished (Full_ABA four) (leq 2) (two_faced Decided).
Definition split_one_step := finished (One_Step_ABA four) (leq 2) (two_faced (Own \o Decided)).

Definition count_run choice := finished (Thresh_Count (repaired 4 4 1) choice) pred0 [seq (i, Call tt) | i <- iota 0 4].
