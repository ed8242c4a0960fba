(* The protocols of model/ in the form that Security.v asks for: what seat i does with its own
   input and tape. Guests that have no part end at once. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.PhaseKing model.CodedAgreement model.Broadcast model.VssDisputes.
From Qmpc Require Import model.VssShare model.VssReconst model.GenRand model.Multiplication model.Cmpc.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Protocols.
Context {X : setting}.
Definition Phase_King n i inputs (_ : tape) := if i < q then phase_king i n inputs else ret [::].
Definition Coded_Agreement n t i inputs (_ : tape) :=
  if i < q then coded_agreement i n t inputs else ret [::].
Definition Broadcast senders t i mine (_ : tape) := broadcast i senders t mine.
Definition VSS_Share sh i mine (_ : tape) :=
  if (i < q) || (i \in map (seat_of sh) (batch sh)) then vss_share i sh mine else ret [::].
Definition VSS_Reconst i shares (_ : tape) := if i < q then vss_reconst shares else ret [::].
Definition Gen_Rand i (_ : unit) t := if i < q then gen_rand i t else ret 0%R.
Definition Multiply i factors t := if i < q then multiply_shares i factors t else ret [::].
Definition CMPC cp i mine t := cmpc i cp mine t.
End Protocols.
