(* Shares that their holders have shared again, and the removal of wrong holders:
   impl/blocks/resharing.cpp, and remove_wrong_holders in impl/blocks/sync/cmpc.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials model.VssReconst.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Resharing.
Context {X : setting}.

(* Holder h of `sharings` sharings of this degree sits in seat first_holder + h, and has the point
   of h. `subshare h k` is this seat's share of what h claims for sharing k. *)
Record resharing := Resharing {
  first_holder : nat; degree : nat; sharings : nat; present : seq nat; subshare : nat -> nat -> F }.

(* The first degree + 1 holders that remain fix a polynomial, and the others are checked. *)
Definition base r := take (degree r).+1 (present r).
Definition others r := drop (degree r).+1 (present r).
Definition predicted r x k := evaluate (interpolate (base r) (subshare r ^~ k)) x.
Definition recombine r := mkseq (predicted r 0) (sharings r).
Definition syndrome_shares r :=
  flatten [seq mkseq (fun k => subshare r h k - predicted r (point h) k) (sharings r) | h <- others r].

(* With zeros on the base, the syndrome is the dealt word less a codeword: it has the same errors. *)
Definition wrong_holders r (syndromes : seq F) :=
  let by_other := reshape (nseq (size (others r)) (sharings r)) syndromes in
  let word h := nth (nseq (sharings r) 0) by_other (index h (others r)) in
  if decode_batch (degree r) (sharings r) (present r) word is Some (_, wrong) then wrong else [::].
Definition without r (wrong : seq nat) :=
  Resharing (first_holder r) (degree r) (sharings r) [seq h <- present r | h \notin wrong] (subshare r).

Definition remove_wrong_holders (rs : seq resharing) : program (seq resharing) :=
  let shares := map syndrome_shares rs in
  do opened <- vss_reconst (flatten shares);
  let found := [seq (rs.1, wrong_holders rs.1 rs.2) | rs <- zip rs (reshape (shape shares) opened)] in
  blame (flatten [seq map (addn (first_holder rw.1)) rw.2 | rw <- found]) (
  ret [seq without rw.1 rw.2 | rw <- found]).
End Resharing.
