(* The sizes, the messages, and all that one seat can do: impl/runtime/net/seat.hpp. *)
From mathcomp Require Import all_ssreflect ssralg.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Class scalars := {
  F : fieldType;
  order : nat;        (* The number of elements of F, *)
  element : nat -> F; (* and a numbering of them, from 0. In F_p it is the residue. *)
  number : F -> nat;
  bits : nat }.       (* How many bits a coded broadcast packs into an element. *)
(* The public facts of an instance. Seats below q are the members, and the others are guests. *)
Class setting := Setting { the_scalars :> scalars; q : nat; f : nat; seats : nat }.

Section Programs.
Context {K : scalars}.

Definition point (i : nat) : F := element i.+1.

(* What a broadcast carries: nothing, or a tag, field elements and bytes. *)
Definition value := option (nat * seq F * seq nat).

Record complaint :=
  Complaint { dealer : nat; accuser : nat; peer : nat; values : seq F; position : nat }.

(* Garbled stands for all bytes that are none of the other messages. *)
Inductive message :=
| Silence | Garbled | Announcement of value | Echo of seq value | Votes of seq nat
| Pieces of seq (nat * nat * nat) & seq F | Deal of seq F | CrossCheck of seq F
| Lacking of seq nat | Complaints of seq complaint | Opening of seq F
| Relay of seq F & seq nat.

(* These only teach Coq to compare complaints and messages. *)
Definition complaint_eq_dec : comparable complaint.
Proof. rewrite /comparable /decidable; decide equality; exact: eq_comparable. Defined.
Canonical complaint_eqType := EqType complaint (comparableMixin complaint_eq_dec).
Definition message_eq_dec : comparable message.
Proof. rewrite /comparable /decidable; decide equality; exact: eq_comparable. Defined.
Canonical message_eqType := EqType message (comparableMixin message_eq_dec).

(* A seat's program is a function of its input and its tape. It ends with a result, or it sends
   each seat a message and goes on with what it hears, by sender. Either way it may first blame
   some seats. Every program ends, since the type is inductive. *)
Inductive program A :=
| Done (blamed : seq nat) (result : A)
| Round (blamed : seq nat) (send : nat -> message) (next : seq message -> program A).
Definition tape := nat -> F.

Definition blamed A (p : program A) := match p with Done b _ | Round b _ _ => b end.
Definition blame A (culprits : seq nat) (p : program A) := match p with
  | Done b a => Done (b ++ culprits) a
  | Round b send next => Round (b ++ culprits) send next
  end.
Definition ret A (a : A) := Done [::] a.
Fixpoint bind A B (p : program A) (k : A -> program B) := match p with
  | Done b a => blame b (k a)
  | Round b send next => Round b send (fun heard => bind (next heard) k)
  end.
Definition exchange A send (next : seq message -> program A) := Round [::] send next.
Fixpoint wait A rounds (p : program A) :=
  if rounds is r.+1 then exchange (fun _ => Silence) (fun _ => wait r p) else p.

Definition from (heard : seq message) j := nth Silence heard j.
Definition sends A (p : program A) := if p is Round _ send _ then send else fun _ => Silence.
Definition result A (p : program A) := if p is Done _ a then Some a else None.
End Programs.

Section Seat.
Context {X : setting}.

Definition members := iota 0 q.
Definition to_members (m : nat -> message) j := if j < q then m j else Silence.
Definition tell_members (m : message) := to_members (fun _ => m).
(* One round as the network sees it. A seat hears nothing from those that it has blamed. *)
Definition inbox (blamed : seq nat) (sent : nat -> message) :=
  mkseq (fun j => if j \in blamed then Silence else sent j) seats.
Definition receive A (p : program A) (sent : nat -> message) :=
  if p is Round b _ next then blame b (next (inbox b sent)) else p.
End Seat.

Notation "'do' x <- p ; k" := (bind p (fun x => k))
  (at level 200, x name, p at level 100, k at level 200, right associativity).
