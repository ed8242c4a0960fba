(* Messages between quorums (Section 4.2.1), as impl/paper/async/quorum_post.cpp. Quorums count from 0. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel.

(* A Relay: field elements, and numbers. The first two numbers are its label, a kind and an index. *)
Definition relay := (seq nat * seq nat)%type.
Definition label (m : relay) := take 2 m.2.

Record limits := Limits { kinds : nat; last_index : nat; most_values : nat; most_numbers : nat }.
Definition admits l (m : relay) :=
  [&& size m.1 <= most_values l, 2 <= size m.2 <= 2 + most_numbers l,
      nth 0 m.2 0 < kinds l & nth 0 m.2 1 <= last_index l].
(* The receiver's caller gets the numbers filled up with zeros. *)
Definition padded l (m : relay) : relay := (m.1, m.2 ++ nseq (2 + most_numbers l - size m.2) 0).

(* The seats are those of the n quorums in turn, and then one for each party. *)
Inductive address := Quorum of nat | Party of nat.
Definition address_code a := match a with Quorum k => (true, k) | Party k => (false, k) end.
Lemma address_code_inj : injective address_code. Proof. by move=> [?|?] [?|?] // [->]. Qed.
Canonical address_eqType := EqType address (InjEqMixin address_code_inj).
Definition seats_of n q to :=
  match to with Quorum k => iota (k * q) q | Party k => [:: n * q + k] end.

(* Whether seat j was called to tell m to an address that has seat i. *)
Definition told n q (calls : seq (nat * (address * relay))) j i m :=
  has (fun x => [&& x.1 == j, i \in seats_of n q x.2.1 & x.2.2 == m]) calls.

(* There is a tally for each quorum and label. A note is a quorum and what it has said. *)
Record post := Post { tallies : nat * seq nat -> seq (nat * relay); received : seq (nat * relay) }.

Section Post.
Variables (n q needed : nat) (l : limits).

(* A call (to, m) is QuorumPost::tell. *)
Definition post_step (me : nat) s (e : event (address * relay) relay) :=
  match e with
  | Call (to, m) => (s, [seq (i, m) | i <- seats_of n q to])
  | Hear from m =>
    if ~~ ((from < n * q) && admits l m) then (s, [::]) else
    let key := (from %/ q, label m) in
    let before := tallies s key in
    let after := add q before (from %% q) m in
    (Post (fun k => if k == key then after else tallies s k)
          (if reaches q before (from %% q) m needed then (from %/ q, m) :: received s else received s), [::])
  end.

Definition Quorum_Post := Protocol (Post (fun=> [::]) [::]) post_step.
End Post.
