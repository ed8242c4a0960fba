(* What it means that a protocol is secure: the real world, the ideal world, and their comparison. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition Pr (T : finType) (event : pred T) : rat := (#|event|%:R / #|T|%:R)%R.

(* All messages of one round, and the part of them that the adversary sees. *)
Class channels := Channels { Letters : Type; Overheard : eqType; overhear : Letters -> Overheard }.

Section Security.
Context {K : scalars} {N : channels}.

(* An adversary is any function from its view, this round's part included, to what it sends. So it
   is rushing and unbounded, and has any memory that it likes. One that tosses coins is one of
   these for each outcome of its coins. *)
Definition view := seq Overheard.
Definition adversary := view -> Letters.
(* Whatever plays the honest side towards the adversary. *)
Record system (State : Type) := System { speak : State -> Letters; hear : State -> Letters -> State }.
Definition step State (sys : system State) (A : adversary) (w : State * view) :=
  let seen := rcons w.2 (overhear (speak sys w.1)) in (hear sys w.1 (A seen), seen).
Definition exec State (sys : system State) A start rounds := iter rounds (step sys A) (start, [::]).

(* A trusted party. It gets the honest inputs, of which it leaks something. The adversary then
   makes one choice, and gets a reply. The outputs may also depend on the party's own coins. *)
Record functionality (Given Who : Type) (Output : eqType) := Functionality {
  Inputs : Type; Leak : Type; Choice : Type; Reply : Type;
  allowed : Inputs -> Prop;
  input_of : Inputs -> Given;
  leak : Inputs -> Leak;
  reply : Inputs -> Choice -> Reply;
  coins : nat;
  output_of : Inputs -> tape -> Choice -> Who -> Output }.

(* A simulator is a state machine that starts from the leak and its own tapes. It never sees an
   input, and cannot rewind the adversary. Once it has made its choice, it speaks with the reply. *)
Record simulator (Random Leak Choice Reply : Type) := Simulator {
  State : Type;
  start : Leak -> Random -> State;
  choice : State -> option Choice;
  says : State -> option Reply -> Letters;
  hears : State -> Letters -> State }.

(* So many tapes of a given length, each entry an element of the field. *)
Definition Tapes n length := [finType of n.-tuple (length.-tuple 'I_order)].
Definition tapes n length (t : Tapes n length) i : tape :=
  nth 0%R (nth [::] [seq [seq element (val k) | k <- val own] | own <- t] i).

Variables (Given Who : Type) (Output : eqType) (Fn : functionality Given Who Output).
Variables (Random : finType) (honest_ones : seq Who) (rounds : nat).

(* Both worlds end with the adversary's view and the honest outputs. *)
Definition ideal (S : simulator Random (Leak Fn) (Choice Fn) (Reply Fn)) x A t (own_coins : tape) :=
  (* The state is the simulator's, and the first choice that it has made. *)
  let noting first s := (s, if first is Some c then Some c else choice s) in
  let sys := System (fun s : State S * _ => says s.1 (omap (reply x) s.2))
                    (fun s forged => noting s.2 (hears s.1 forged)) in
  let w := exec sys A (noting None (start S (leak x) t)) rounds in
  (w.2, [seq omap (fun c => output_of x own_coins c i) w.1.2 | i <- honest_ones]).
(* One simulator makes each view and outputs exactly as likely in both worlds. *)
Definition simulated (real : Inputs Fn -> adversary -> Random -> view * seq (option Output)) :=
  exists S, forall x A outcome, allowed x ->
  Pr (fun t => real x A t == outcome) =
  Pr (fun t : Random * Tapes 1 (coins Fn) => ideal S x A t.1 (tapes t.2 0) == outcome).
End Security.

(* The adversary is static: it has these seats from the start. *)
Class corruption := corrupt : pred nat.
(* `element` numbers the field. *)
Definition numbered (K : scalars) := [/\ 0 < bits /\ 2 ^ bits <= order, element 0 = 0%R,
  forall k, k < order -> number (element k) = k & forall x, number x < order /\ element (number x) = x].

(* What seat i of some programs sends, ends with, and has blamed. *)
Section Seats.
Context {K : scalars} (A : Type) (ps : seq (program A)) (i : nat).
Definition spoken := nth (fun _ => Silence) (map (@sends _ A) ps) i.
Definition result_of := nth None (map (@result _ A) ps) i.
Definition blamed_by := nth [::] (map (@blamed _ A) ps) i.
End Seats.

Section OneInstance.
Context {X : setting} {C : corruption}.

Definition honest i := (i < seats) && ~~ corrupt i.
Definition honest_member i := (i < q) && ~~ corrupt i.
(* All that the theorems about one instance assume. *)
Class good : Prop := Good {
  threshold : 3 * f < q;
  few_corrupt : count corrupt members <= f;
  members_seated : q <= seats;
  large_field : q < order;
  field_numbered : numbered the_scalars }.

(* By sender and then by receiver. The adversary sees what the honest seats send to corrupt ones. *)
Definition letters := nat -> nat -> message.
Definition overheard (l : letters) :=
  mkseq (fun i => mkseq (fun j => if ~~ corrupt i && corrupt j then l i j else Silence) seats) seats.
Global Instance between_seats : channels := Channels overheard.

(* The real network. Its state has each seat's program; those of the corrupt seats are ignored. *)
Definition network A := @System between_seats _ (@spoken _ A) (fun ps forged =>
  [seq receive ip.2 (fun j => if corrupt j then forged j ip.1 else spoken ps j ip.1)
   | ip <- zip (iota 0 seats) ps]).
(* Each honest seat has its output, and blames no honest seat. *)
Definition all_is_well A (ps : seq (program A)) :=
  forall i, honest i -> result_of ps i /\ all corrupt (blamed_by ps i).

Variables (Own : Type) (Output : eqType) (Fn : functionality (nat -> Own) nat Output).
(* A seat's program depends on its number, its own input and its own tape, and on nothing else. *)
Variables (protocol : nat -> Own -> tape -> program Output) (draws rounds : nat).
Definition run (x : Inputs Fn) A (t : nat -> tape) :=
  exec (network Output) A (mkseq (fun i => protocol i (input_of x i) (t i)) seats) rounds.
Definition honest_seats := filter honest (iota 0 seats).
Definition real x A (t : Tapes seats draws) :=
  let w := run x A (tapes t) in (w.2, map (result_of w.1) honest_seats).
Definition realises :=
  (forall x A t, allowed x -> all_is_well (run x A t).1) /\ simulated honest_seats rounds real.
End OneInstance.
