(* Steps 4 and 5 of VSS-Share: impl/blocks/sync/vss_disputes.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.Broadcast.
From Qmpc Require Import model.QuorumMessage.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* A batch of sharings. Each dealer is a seat and its number of secrets. *)
Record sharing := Sharing { dealers : seq (nat * nat); corrupt_guests : nat }.

Section VssDisputes.
Context {X : setting}.
Variables (me : nat) (sh : sharing).

Definition batch := iota 0 (size (dealers sh)).
Definition seat_of d := (nth (0, 0) (dealers sh) d).1.
Definition secrets d := (nth (0, 0) (dealers sh) d).2.
Definition most_secrets ds := foldr maxn 0 (map secrets ds).
(* The most dealers that can be corrupt. *)
Definition corrupt_dealers :=
  minn (count (fun d => seat_of d < q) batch) f +
  minn (count (fun d => q <= seat_of d) batch) (corrupt_guests sh).
(* By dealer; none if it is disqualified. *)
Definition dealt := seq (option rows).

Definition lacks_rows c := peer c == accuser c.
Definition complaints_format := Format 5 (fun ns => nth 0 ns 3)
  (fun c => [:: dealer c; accuser c; peer c; size (values c); position c]) values
  (fun ns vs => Complaint (nth 0 ns 0) (nth 0 ns 1) (nth 0 ns 2) vs (nth 0 ns 4)).
Definition most_complaints := minn (size (dealers sh)) (2 * corrupt_dealers) * maxn f 1.
Definition complaints_topic := Topic 1 most_complaints (1 + 5 * most_complaints)
  (most_complaints + size (dealers sh) + q + most_secrets batch).

Definition well_formed sender (list : seq complaint) :=
  all (fun c => [&& accuser c == sender, peer c < q, dealer c < size (dealers sh)
                  & if lacks_rows c then values c == [::]
                    else (size (values c) == 1) && (position c < secrets (dealer c))]) list
  && (count lacks_rows list <= corrupt_dealers).
Definition read_complaints (broadcasts : seq value) sender :=
  if nth None broadcasts sender is Some v then
    if parse complaints_format complaints_topic (Some v) is Some list
    then if well_formed sender list then Some list else None else None
  else Some [::].

(* Of one accuser's complaints about the same dealer and peer, the first counts. *)
Definition first_complaint (lists : seq (seq complaint)) d a p :=
  ohead [seq c <- nth [::] lists a | (dealer c == d) && (peer c == p)].
Definition clashes lists c :=
  if first_complaint lists (dealer c) (peer c) (accuser c) is Some mirror
  then (position mirror == position c) && (values mirror != values c) else false.
(* The complaints that dealer d must answer. *)
Definition dispute lists d := flatten [seq
  if nth [::] lists a is [::] then [::]
  else [seq c <- pmap (first_complaint lists d a) members | lacks_rows c || clashes lists c]
  | a <- members].
Definition hopeless (complaints : seq complaint) :=
  f < count (fun a => has (fun c => lacks_rows c && (accuser c == a)) complaints) members.
Definition evasive_peers (disputes : nat -> seq complaint) own :=
  [seq peer c | c <- own & ~~ has (fun reply =>
     (accuser reply == peer c) && (lacks_rows reply || (peer reply == me))) (disputes (dealer c))].

(* An answer is a list of seats, each with its rows. *)
Definition answer_format := Format 2 (fun ns => nth 0 ns 1)
  (fun r : nat * seq F => [:: r.1; size r.2]) snd (fun ns coefficients => (nth 0 ns 0, coefficients)).
Definition answer_topic most := Topic 2 (f * most * f.+1) (1 + 2 * f) (q + most * f.+1).
Definition is_right (mine : seq bivariate) c :=
  (position c < size mine) &&
  (values c == [:: (at_seat (rows_for mine (accuser c)) (peer c))`_(position c)])%R.
(* Each wrong accuser once, in the order of the complaints. *)
Definition wrong_accusers mine complaints :=
  rev (undup (rev [seq accuser c | c <- complaints & ~~ is_right mine c])).
Definition answer mine complaints :=
  encode answer_format (answer_topic (size mine))
    [seq (a, flatten (rows_for mine a)) | a <- wrong_accusers mine complaints].

Definition as_rows count (coefficients : seq F) : option rows :=
  if size coefficients == count * f.+1 then Some (reshape (nseq count f.+1) coefficients) else None.
Definition parse_answer d (v : value) :=
  if parse answer_format (answer_topic (secrets d)) v is Some list then
    if all (fun r => (r.1 < q) && as_rows (secrets d) r.2) list then Some list else None
  else None.
(* The rows that dealer d's answer reveals of seat j. *)
Definition revealed d (list : seq (nat * seq F)) j :=
  obind (fun r => as_rows (secrets d) r.2) (ohead [seq r <- list | r.1 == j]).
(* None unless the answer reveals a side of every complaint. *)
Definition read_answer d complaints v :=
  if parse_answer d v is Some list then
    if all (fun c => revealed d list (accuser c) || revealed d list (peer c)) complaints
    then Some (revealed d list) else None
  else None.
Definition approves (own : option rows) (answer : option (nat -> option rows)) :=
  if (own, answer) is (Some own, Some shown) then
    ~~ shown me && all (fun j => if shown j is Some r then at_seat r me == at_seat own j else true) members
  else false.

Definition approvals_format := Format 1 (fun _ => 0) (fun n : nat => [:: n]) (fun _ => [::])
  (fun ns _ => nth 0 ns 0).
Definition approvals_topic n := Topic 3 0 (1 + n) n.+1.
Definition read_approvals n (votes : seq value) j :=
  if parse approvals_format (approvals_topic n) (nth None votes j) is Some list
  then if size list == n then Some list else None else None.

Section Settle.
(* `ds` are the dealers that are asked to answer. *)
Variables (disputes : nat -> seq complaint) (ds : seq nat).
Definition complaints_against j := flatten [seq disputes d | d <- ds & seat_of d == j].
Definition shown_by (answers : seq value) d := read_answer d (disputes d) (nth None answers (index d ds)).
Definition my_approvals (own : dealt) answers :=
  [seq approves (nth None own d) (shown_by answers d) : nat | d <- ds].
Definition accepted answers votes d :=
  shown_by answers d &&
  (q - f <= count (fun j => nth 0 (odflt [::] (read_approvals (size ds) votes j)) (index d ds) == 1)
                  members).
Definition shows answers j d := obind (fun shown => shown j) (shown_by answers d).
Definition settled (own : dealt) answers votes : dealt :=
  [seq if d \notin ds then nth None own d else if ~~ accepted answers votes d then None
       else if shows answers me d is Some r then Some r else nth None own d | d <- batch].
Definition culprits answers votes :=
  [seq j <- members | ~~ read_approvals (size ds) votes j] ++
  [seq seat_of d | d <- ds & ~~ accepted answers votes d] ++
  [seq j <- members | corrupt_dealers < count (shows answers j) ds].

Definition settle_disputes (mine : seq bivariate) (own : dealt) : program dealt :=
  (* 4. Each disputed dealer broadcasts its answer. A guest must be told the complaints first. *)
  blame (wrong_accusers mine (complaints_against me)) (
  exchange (fun j => if (q <= j) && (j \in map seat_of ds) then Complaints (complaints_against j)
                     else Silence) (fun _ =>
  do answers <- broadcast_as_member me (map seat_of ds) (answer_topic (most_secrets ds))
                  (answer mine (complaints_against me));
  (* 5. The members vote on the answers. *)
  blame [seq seat_of d | d <- ds & ~~ parse_answer d (nth None answers (index d ds))] (
  do votes <- broadcast_as_member me members (approvals_topic (size ds))
                (encode approvals_format (approvals_topic (size ds)) (my_approvals own answers));
  blame (culprits answers votes) (ret (settled own answers votes))))).
End Settle.

Definition answer_as_guest (mine : seq bivariate) heard : program dealt :=
  blame (hear_quorum members heard).2 (
  if (hear_quorum members heard).1 isn't Complaints all_complaints then ret [::] else
  let complaints := [seq c <- all_complaints | accuser c < q] in
  blame (wrong_accusers mine complaints) (
  do _ <- broadcast_as_guest me [:: me] (answer mine complaints); ret [::])).
End VssDisputes.
