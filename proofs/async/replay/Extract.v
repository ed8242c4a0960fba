(* The proved definitions as OCaml, for async/replay/replayer.ml.

   Trusted here: Coq's extraction, that OCaml's integers stand for the small natural numbers of a run, and the
   OCaml below. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt.
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel async.model.QuorumPost.
From Qmpc Require Import async.model.ReliableBroadcast async.model.Aba async.model.OneStepAba.
From Qmpc Require Import async.model.CountTree async.model.ThreshCount async.model.CountLoads.

Extract Inlined Constant addn => "(+)".
Extract Inlined Constant muln => "( * )".
Extract Constant subn => "fun (a : int) b -> if a < b then 0 else a - b".
Extract Constant leq => "fun (a : int) b -> a <= b".
Extract Constant eqn => "fun (a : int) b -> a = b".
Extract Constant divn => "fun a b -> if b = 0 then 0 else a / b".
Extract Constant modn => "fun a b -> if b = 0 then a else a mod b".
Extract Inlined Constant half => "(fun a -> a / 2)".
Extract Inlined Constant uphalf => "(fun a -> (a + 1) / 2)".
Extract Constant double => "fun a -> 2 * a".

Extraction "async_model.ml" committee_of seven_eighths padded repaired printed within_quotas
  Quorum_Post Reliable_Broadcast Full_ABA One_Step_ABA Thresh_Count.
