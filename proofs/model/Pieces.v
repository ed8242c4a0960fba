(* Values as Reed-Solomon codewords: impl/blocks/sync/pieces.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Fixpoint to_bits length n := if length is l.+1 then odd n :: to_bits l n./2 else [::].
Definition of_bits := foldr (fun (b : bool) n => b + n.*2) 0.
(* The first so many groups of that length, filled up with a default. *)
Fixpoint groups T (default : T) length count (s : seq T) :=
  if count is c.+1 then mkseq (nth default s) length :: groups default length c (drop length s)
  else [::].
(* The same bits, lowest first, in so many words of another length. *)
Definition regroup old new count words :=
  map of_bits (groups false new count (flatten (map (to_bits old) words))).

Section Pieces.
Context {X : setting}.
Variables (t : topic) (degree : nat).

(* A value's numbers of elements and of bytes, and polynomials that have its content. *)
Definition codeword := (nat * nat * seq (seq F))%type.
Definition words bytes := (8 * bytes + bits - 1) %/ bits.
Definition symbols (sizes : nat * nat) := (sizes.1 + words sizes.2 + degree) %/ degree.+1.
Definition pack (v : nat * seq F * seq nat) : codeword :=
  let: (_, elements, bytes) := v in
  let sizes := (size elements, size bytes) in
  let content := elements ++ map element (regroup 8 bits (words (size bytes)) bytes) in
  (sizes, groups 0%R degree.+1 (symbols sizes) content).
Definition unpack (c : codeword) : value :=
  let: (elements, bytes, polynomials) := c in
  let content := flatten polynomials in
  Some (tag t, take elements content, regroup bits 8 bytes (map number (drop elements content))).

(* A seat's piece is the sizes, and the polynomials at its point. No value has no piece. *)
Definition piece := option (nat * nat * seq F).
Definition symbols_at (c : codeword) j : piece := Some (c.1, at_seat c.2 j).
Definition piece_of (v : value) j : piece := if v is Some v then symbols_at (pack v) j else None.
Definition column (vs : seq value) j := [seq piece_of v j | v <- vs].

Fixpoint sizes_from entry (pieces : seq piece) := match pieces with
  | [::] => [::]
  | None :: rest => sizes_from entry.+1 rest
  | Some (elements, bytes, _) :: rest => (entry, elements, bytes) :: sizes_from entry.+1 rest
  end.
Definition pieces_message (pieces : seq piece) :=
  Pieces (sizes_from 0 pieces) (flatten [seq oapp snd [::] p | p <- pieces]).

Definition admitted (sizes : nat * nat) := (sizes.1 <= most_elements t) && (sizes.2 <= most_bytes t).
Fixpoint fill sizes (rest : seq F) (pieces : seq piece) :=
  if sizes is (entry, elements, bytes) :: later then
    let n := symbols (elements, bytes) in
    if [&& entry < size pieces, admitted (elements, bytes) & n <= size rest]
    then fill later (drop n rest) (set_nth None pieces entry (Some (elements, bytes, take n rest)))
    else None
  else if rest is [::] then Some pieces else None.
Definition read_pieces batch m :=
  if m is Pieces sizes all_symbols then fill sizes all_symbols (nseq batch None) else None.

(* The codeword of which q - f members have sent pieces, if there is one. *)
Definition decode_codeword (sent : nat -> piece) : option codeword :=
  let senders sizes := [seq j <- members | omap fst (sent j) == Some sizes] in
  let named := pmap (fun j => omap fst (sent j)) members in
  if [seq sizes <- named | q - f <= size (senders sizes)] isn't sizes :: _ then None else
  let word j := oapp snd [::] (sent j) in
  if decode_batch degree (symbols sizes) (senders sizes) word isn't Some (ps, _) then None else
  let c := (sizes, [seq mkseq (nth 0%R p) degree.+1 | p <- ps]) in
  if q - f <= count (fun j => sent j == symbols_at c j) members then Some c else None.
Definition decode_value sent : value := obind unpack (decode_codeword sent).
End Pieces.
