(* How a list of records becomes the value of a broadcast, and what a broadcast admits:
   impl/runtime/net/codec.hpp and Topic in impl/blocks/messages.hpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* Seven bits a byte, lowest first, in at most so many bytes. *)
Fixpoint varint digits n :=
  if digits is d.+1 then if n < 128 then [:: n] else 128 + n %% 128 :: varint d (n %/ 128)
  else [::].
Fixpoint numbers_of (bytes : seq nat) :=
  if bytes is b :: rest then
    let ns := numbers_of rest in
    if b < 128 then b :: ns else b - 128 + 128 * head 0 ns :: behead ns
  else [::].

Section Codec.
Context {X : setting}.

(* `largest` bounds the numbers in an honest value. The C++ keeps all numbers below 2^32, in at
   most 5 bytes. The model does the same, unless the sizes are too large for that. *)
Record topic := Topic { tag : nat; most_elements : nat; most_numbers : nat; largest : nat }.
Definition limit t := maxn (2 ^ 32) (largest t).+1.
Definition digits t := maxn 5 (trunc_log 128 (largest t)).+1.
Definition most_bytes t := digits t * most_numbers t.
Definition admits t (v : value) :=
  if v is Some (g, elements, bytes) then
    [&& g == tag t, size elements <= most_elements t, size bytes <= most_bytes t
      & all (fun b => b < 256) bytes]
  else true.

(* A record is `width` numbers, and as many elements as those say. *)
Record format A := Format {
  width : nat;
  length : seq nat -> nat;
  to_numbers : A -> seq nat;
  to_elements : A -> seq F;
  assemble : seq nat -> seq F -> A }.

Definition bytes_of t (ns : seq nat) := flatten [seq varint (digits t) n | n <- ns].
Definition encode A (fm : format A) t (list : seq A) : value :=
  Some (tag t, flatten (map (to_elements fm) list),
        bytes_of t (size list :: flatten (map (to_numbers fm) list))).

Definition parse A (fm : format A) t (v : value) : option (seq A) :=
  if v isn't Some (g, elements, bytes) then None else
  let ns := numbers_of bytes in
  if ~~ [&& g == tag t, bytes_of t ns == bytes, all (fun n => n < limit t) ns
          & size ns == (head 0 ns * width fm).+1] then None else
  let heads := reshape (nseq (head 0 ns) (width fm)) (behead ns) in
  let lengths := map (length fm) heads in
  if sumn lengths != size elements then None
  else Some [seq assemble fm r.1 r.2 | r <- zip heads (reshape lengths elements)].

(* An empty list of complaints or of accusations is broadcast as no value. *)
Definition encode_some A (fm : format A) t list :=
  if list is [::] then None else encode fm t list.
End Codec.
