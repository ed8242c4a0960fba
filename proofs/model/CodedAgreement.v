(* Agreement in which a seat relays pieces, never a whole value:
   impl/blocks/sync/coded_agreement.cpp, whose steps have the same numbers. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Codec model.PhaseKing model.Pieces.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section CodedAgreement.
Context {X : setting}.
Variables (me batch : nat) (t : topic).
Implicit Types (vs : seq value) (heard : seq message).

Section Code.
Variable degree : nat.
Definition pieces_for vs j := pieces_message (column degree vs j).
Definition unreadable heard :=
  [seq j <- members | (from heard j != Silence) && ~~ read_pieces t degree batch (from heard j)].
(* Each member's column. One that is silent is taken to have sent the column that is due. *)
Definition columns (due : nat -> seq piece) heard := mkseq (fun j =>
  if from heard j is Silence then Some (due j) else read_pieces t degree batch (from heard j)) q.
Definition entry (cs : seq (option (seq piece))) k j : piece :=
  nth None (odflt [::] (nth None cs j)) k.
Definition uncontradicted vs heard :=
  all (fun j => from heard j \in [:: Silence; pieces_for vs j]) members.
Definition decode_pieces vs heard :=
  let cs := columns (column degree vs) heard in
  mkseq (fun k => decode_value t degree (entry cs k)) batch.
End Code.

Definition code_degree := f.+1 %/ 3.
Local Notation degree := code_degree.

(* Whether member j has sent the piece that is due at entry k. *)
Definition agrees (due : nat -> seq piece) heard :=
  let cs := columns degree due heard in
  fun k j => nth None cs j && (entry cs k j == nth None (due j) k).
Definition matches vs own_pieces offers :=
  let first := agrees (column degree vs) own_pieces in
  let second := agrees (fun _ => column degree vs me) offers in
  fun k j => first k j && second k j.
Definition drop_unless (backs : nat -> pred nat) vs : seq value :=
  mkseq (fun k => if q - f <= count (backs k) members then nth None vs k else None) batch.

Definition held vs := [seq if v : value then yes else no | v <- vs].
Definition as_flags m := if m is Votes fs then if size fs == batch then Some fs else None else None.
Definition bad_flags heard :=
  [seq j <- members | (from heard j != Silence) && ~~ as_flags (from heard j)].
Definition holds vs heard k j := nth no (odflt (held vs) (as_flags (from heard j))) k == yes.

Definition read_all heard := mkseq (fun j => read_pieces t degree batch (from heard j)) q.
(* A seat without the value takes the piece that f + 1 holders offered it. *)
Definition my_pieces vs offers flags :=
  let cs := read_all offers in
  mkseq (fun k =>
    if nth None vs k is Some v then piece_of degree (Some v) me else
    let offered := [seq entry cs k j | j <- members & holds vs flags k j] in
    head None [seq p <- offered | (p != None) && (f < count_mem p offered)]) batch.
Definition help vs offers flags :=
  let mine := my_pieces vs offers flags in
  to_members (fun j => if has (fun k => nth None mine k && ~~ holds vs flags k j) (iota 0 batch)
                       then pieces_message mine else Silence).
Definition take_help vs heard : seq value :=
  let cs := read_all heard in
  mkseq (fun k => if nth None vs k is Some v then Some v else decode_value t degree (entry cs k))
    batch.

(* Steps 2 to 5. *)
Definition reduce vs : program (seq value * seq nat) :=
  exchange (tell_members (pieces_for degree vs me)) (fun own_pieces =>
  blame (unreadable degree own_pieces) (
  exchange (to_members (pieces_for degree vs)) (fun offers =>
  blame (unreadable degree offers) (
  let matching := matches vs own_pieces offers in
  let matched := drop_unless matching vs in
  exchange (tell_members (Votes (held matched))) (fun flags =>
  blame (bad_flags flags) (
  let left := drop_unless (fun k j => matching k j && holds matched flags k j) matched in
  exchange (tell_members (Votes (held left))) (fun flags =>
  blame (bad_flags flags) (
  let votes :=
    mkseq (fun k => if q - f <= count (holds left flags k) members then yes else no) batch in
  exchange (help left offers flags) (fun heard =>
  ret (take_help left heard, votes)))))))))).

Definition coded_agreement_rounds := 7 + king_rounds.
Definition coded_agreement vs : program (seq value) :=
  (* 0. The shortest pieces show whether the seats have the same values. *)
  exchange (tell_members (pieces_for f vs me)) (fun heard =>
  if uncontradicted f vs heard then wait (6 + king_rounds) (ret vs) else
  blame (unreadable f heard) (
  let vs := decode_pieces f vs heard in
  (* 1. Each seat decodes longer pieces. *)
  exchange (tell_members (pieces_for degree vs me)) (fun heard =>
  blame (unreadable degree heard) (
  do reduced <- reduce (decode_pieces degree vs heard);
  vote_down me batch reduced.1 reduced.2)))).
End CodedAgreement.
