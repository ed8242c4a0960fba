(* VSS-Reconst: impl/blocks/sync/vss_reconst.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section VssReconst.
Context {X : setting}.

Definition opening count heard j :=
  if from heard j is Opening shares then if size shares == count then Some shares else None else None.

Definition vss_reconst (shares : seq F) : program (seq F) :=
  exchange (tell_members (Opening shares)) (fun heard =>
  let received := opening (size shares) heard in
  blame [seq j <- members | ~~ received j] (
  if decode_batch f (size shares) [seq j <- members | received j] (fun j => odflt [::] (received j))
    is Some (polynomials, wrong)
  then blame wrong (ret [seq evaluate p 0 | p <- polynomials]%R)
  else ret (nseq (size shares) 0%R))).
End VssReconst.
