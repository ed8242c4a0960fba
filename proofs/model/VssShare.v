(* VSS-Share: impl/blocks/sync/vss_share.cpp, whose steps have the same numbers. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Shamir model.Codec model.Broadcast model.VssDisputes.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section VssShare.
Context {X : setting}.
Variables (me : nat) (sh : sharing).
Local Notation batch := (batch sh).
Local Notation secrets := (secrets sh).

Definition deal (mine : seq bivariate) :=
  to_members (fun j => if mine is [::] then Silence else Deal (flatten (rows_for mine j))).
Definition hear_deals heard : dealt :=
  [seq if from heard (seat_of sh d) is Deal coefficients then as_rows (secrets d) coefficients else None
   | d <- batch].

(* Rows that are missing count as zeros. *)
Definition points (own : dealt) j d :=
  if nth None own d is Some r then at_seat r j else nseq (secrets d) 0%R.
Definition cross_check own j := CrossCheck (flatten (map (points own j) batch)).
Definition first_difference (a b : seq F) := find (fun ab => ab.1 != ab.2) (zip a b).
Definition complaint_about own j d theirs :=
  let k := first_difference (points own j d) theirs in Complaint d me j [:: (points own j d)`_k]%R k.
Definition no_rows d := Complaint d me me [::] 0.
(* The complaints about peer j. None if its cross-check shows it to be corrupt. *)
Definition differences own heard j :=
  if from heard j isn't CrossCheck all_values then None else
  if size all_values != sumn (map secrets batch) then None else
  let theirs := nth [::] (reshape (map secrets batch) all_values) in
  let found := [seq complaint_about own j d (theirs d) | d <- batch & points own j d != theirs d] in
  if size found <= corrupt_dealers sh then Some found else None.
Definition complain (own : dealt) heard :=
  let found := flatten [seq odflt [::] (differences own heard j) | j <- members] in
  (* Rows that more than f peers contradict are as good as none. *)
  let lacks d := ~~ nth None own d || (f < count (fun c => dealer c == d) found) in
  [seq c <- found | ~~ lacks (dealer c)] ++ [seq no_rows d | d <- batch & lacks d].

Definition deal_and_cross_check mine : program (dealt * seq complaint) :=
  (* 1. Each dealer sends each seat its rows. *)
  exchange (deal mine) (fun heard =>
  let own := hear_deals heard in
  blame [seq seat_of sh d | d <- batch & ~~ nth None own d] (
  (* 2. Each two seats compare the point that their rows have in common. *)
  exchange (to_members (cross_check own)) (fun heard =>
  blame [seq j <- members | ~~ differences own heard j] (
  ret (own, complain own heard))))).

Definition notice_rounds : nat := 1 < f.
Definition notice (complaints : seq complaint) :=
  if [seq dealer c | c <- complaints & peer c == me] is d :: ds then Lacking (d :: ds) else Silence.
Definition gave_notice heard c :=
  if from heard (peer c) is Lacking ds then (peer c != me) && (dealer c \in ds) else false.
Definition spare_those_without_rows complaints : program (seq complaint) :=
  if 1 < f then
    exchange (tell_members (notice complaints)) (fun heard =>
    ret [seq c <- complaints | ~~ gave_notice heard c])
  else ret complaints.

Definition complaint_lists broadcasts := [seq odflt [::] (read_complaints sh broadcasts j) | j <- members].
Definition to_answer (disputes : nat -> seq complaint) :=
  [seq d <- batch | (disputes d != [::]) && ~~ hopeless (disputes d)].
Definition resolve mine (own : dealt) complaints broadcasts : program dealt :=
  let disputes := nth [::] (map (dispute (complaint_lists broadcasts)) batch) in
  blame ([seq j <- members | ~~ read_complaints sh broadcasts j] ++
         evasive_peers me disputes complaints ++
         [seq seat_of sh d | d <- batch & hopeless (disputes d)]) (
  let own := [seq if hopeless (disputes d) then None else nth None own d | d <- batch] in
  if to_answer disputes is [::] then ret own
  else settle_disputes me sh disputes (to_answer disputes) mine own).

Definition share_as_member mine : program dealt :=
  do checked <- deal_and_cross_check mine;
  do complaints <- spare_those_without_rows checked.2;
  (* 3. The seats broadcast complaints about what differs. *)
  do broadcasts <- broadcast_as_member me members (complaints_topic sh)
                     (encode_some complaints_format (complaints_topic sh) complaints);
  resolve mine checked.1 complaints broadcasts.

Definition deal_as_guest mine : program dealt :=
  exchange (deal mine) (fun _ =>
  wait (1 + notice_rounds + broadcast_rounds) (
  exchange (fun _ => Silence) (answer_as_guest me mine))).

Definition vss_share mine := if me < q then share_as_member mine else deal_as_guest mine.
Definition vss_rounds := 3 + notice_rounds + 3 * broadcast_rounds.
End VssShare.
