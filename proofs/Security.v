(* What it means that a protocol is secure: the real world, the ideal world, and their comparison. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The adversary is static: it has these seats from the start. *)
Class corruption := corrupt : pred nat.

Section Security.
Context {X : setting} {C : corruption}.

Definition honest i := (i < seats) && ~~ corrupt i.
Definition honest_member i := (i < q) && ~~ corrupt i.

(* All that the theorems assume: sizes, and that `element` numbers the field. *)
Class good : Prop := Good {
  threshold : 3 * f < q;
  few_corrupt : count corrupt members <= f;
  members_seated : q <= seats;
  large_field : q < order;
  bits_fit : 0 < bits /\ 2 ^ bits <= order;
  element0 : element 0 = 0%R;
  elementK : forall k, k < order -> number (element k) = k;
  numberK : forall x, number x < order /\ element (number x) = x }.

(* One round's messages, by sender and then by receiver. *)
Definition letters := nat -> nat -> message.
Definition restricted (keep : rel nat) (l : letters) :=
  mkseq (fun i => mkseq (fun j => if keep i j then l i j else Silence) seats) seats.
(* The adversary's view has, for each round, what the honest seats sent to the corrupt ones. *)
Definition view := seq (seq (seq message)).
Definition overheard := restricted (fun i j => ~~ corrupt i && corrupt j).
(* An adversary is any function from its view, this round's part included, to what the corrupt
   seats send. So it is rushing and unbounded, and has any memory that it likes. One that tosses
   coins is one of these for each outcome of its coins. *)
Definition adversary := view -> letters.

(* Whatever plays the honest seats towards the adversary. *)
Record system (State : Type) := System { speak : State -> letters; hear : State -> letters -> State }.
Definition step State (sys : system State) (A : adversary) (w : State * view) :=
  let seen := rcons w.2 (overheard (speak sys w.1)) in
  let answer := restricted (fun i _ => corrupt i) (A seen) in
  (hear sys w.1 (fun i j => nth Silence (nth [::] answer i) j), seen).
Definition exec State (sys : system State) (A : adversary) start rounds :=
  iter rounds (step sys A) (start, [::]).

(* The real network. Its state has each seat's program; those of the corrupt seats are ignored. *)
Definition spoken A (ps : seq (program A)) : letters := fun i => nth (fun _ => Silence) (map (@sends _ A) ps) i.
Definition network A := System (@spoken A) (fun ps forged =>
  [seq receive ip.2 (fun j => if corrupt j then forged j ip.1 else spoken ps j ip.1)
   | ip <- zip (iota 0 seats) ps]).
Definition result_of A (ps : seq (program A)) i := nth None (map (@result _ A) ps) i.
Definition blamed_by A (ps : seq (program A)) i := nth [::] (map (@blamed _ A) ps) i.

(* A trusted party. It gets the honest inputs, of which it leaks something. The adversary then
   makes one choice, and gets a reply. The outputs may also depend on the party's own coins. *)
Record functionality (Own : Type) (Output : eqType) := Functionality {
  Inputs : Type; Leak : Type; Choice : Type; Reply : Type;
  allowed : Inputs -> Prop;
  input_of : Inputs -> nat -> Own;
  leak : Inputs -> Leak;
  reply : Inputs -> Choice -> Reply;
  coins : nat;
  output_of : Inputs -> tape -> Choice -> nat -> Output }.

(* A simulator is a state machine that starts from the leak and its own tapes. It never sees an
   input, and cannot rewind the adversary. Once it has made its choice, it speaks with the reply. *)
Record simulator (Leak Choice Reply : Type) := Simulator {
  State : Type;
  start : Leak -> (nat -> tape) -> State;
  choice : State -> option Choice;
  says : State -> option Reply -> letters;
  hears : State -> letters -> State }.

Section Worlds.
Variables (Own : Type) (Output : eqType) (Fn : functionality Own Output).
(* A seat's program depends on its number, its own input and its own tape, and on nothing else. *)
Variables (protocol : nat -> Own -> tape -> program Output) (draws rounds : nat).

(* So many tapes of a given length, each entry an element of the field. *)
Definition Tapes n length := [finType of n.-tuple (length.-tuple 'I_order)].
Definition tapes n length (t : Tapes n length) i : tape :=
  nth 0%R (nth [::] [seq [seq element (val k) | k <- val own] | own <- t] i).
Definition Pr (T : finType) (event : pred T) : rat := (#|event|%:R / #|T|%:R)%R.

(* Both worlds end with the adversary's view and the honest outputs. *)
Definition honest_only (outputs : nat -> option Output) :=
  mkseq (fun i => if corrupt i then None else outputs i) seats.
Definition run (x : Inputs Fn) (A : adversary) (t : nat -> tape) :=
  exec (network Output) A (mkseq (fun i => protocol i (input_of x i) (t i)) seats) rounds.
Definition real x A t := let w := run x A t in (w.2, honest_only (result_of w.1)).

Definition ideal (S : simulator (Leak Fn) (Choice Fn) (Reply Fn)) x A t (own_coins : tape) :=
  (* The state is the simulator's, and the first choice that it has made. *)
  let noting first s := (s, if first is Some c then Some c else choice s) in
  let sys := System (fun s : State S * _ => says s.1 (omap (reply x) s.2))
                    (fun s forged => noting s.2 (hears s.1 forged)) in
  let w := exec sys A (noting None (start S (leak x) t)) rounds in
  (w.2, honest_only (fun i => omap (fun c => output_of x own_coins c i) w.1.2)).

(* Under every attack, each honest seat has its output after `rounds` and blames no honest seat. *)
Definition robust := forall x A t i, allowed x -> honest i ->
  result_of (run x A t).1 i /\ all corrupt (blamed_by (run x A t).1 i).
(* One simulator makes each view and outputs exactly as likely in both worlds. *)
Definition simulated := exists S, forall x A outcome, allowed x ->
  Pr (fun t : Tapes seats draws => real x A (tapes t) == outcome) =
  Pr (fun t : Tapes seats draws * Tapes 1 (coins Fn) =>
        ideal S x A (tapes t.1) (tapes t.2 0) == outcome).
Definition realises := robust /\ simulated.
End Worlds.
End Security.
