(* A network in which each party plays seats in many instances, side by side and one after another:
   impl/paper/sync/participant.hpp. An instance is a run of `network`, from Security.v. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat Security.

(* An instance is named by its stage and a number. *)
Definition instance := (nat * nat)%type.

Section Network.
Context {K : scalars}.

(* A seat's result is some field elements and some numbers. A memory has those of all seats. *)
Definition held := (seq F * seq nat)%type.
Definition blank : held := ([::], [::]).
Definition memory := instance -> nat -> held.

Record protocol := Protocol {
  instances : seq instance;
  seats_in : instance -> nat;
  party_in : instance -> nat -> nat;  (* Who plays a seat. *)
  reads : instance -> seq instance;         (* The instances that must have ended before this one begins. *)
  lasts : instance -> nat;            (* Its rounds, *)
  draws_in : instance -> nat;         (* and the length of a seat's tape. *)
  role : instance -> nat -> memory -> tape -> program held }.
Variables (P : protocol) (bad : pred nat) (begins : instance -> nat) (rounds : nat).

Definition well_timed := all (fun k => (begins k + lasts P k <= rounds) &&
  all (fun j => (j \in instances P) ==> (begins j + lasts P j <= begins k)) (reads P k)) (instances P).

(* A seat starts from its tape, and from what its own party got in the instances that it reads. *)
Definition snapshot js (m : memory) : memory := fun j => nth (fun _ => blank) (map m js) (index j js).
Definition known k s (m : memory) : memory :=
  fun j s' => if party_in P j s' == party_in P k s then m j s' else blank.
Definition honest_job (t : instance -> nat -> tape) k s m := role P k s (known k s (snapshot (reads P k) m)) (t k s).

(* One adversary has all seats of the bad parties, and sees all instances at once. *)
Definition room k := Setting K 0 0 (seats_in P k).
Definition theirs k : corruption := fun s => bad (party_in P k s).
Definition between_parties := Channels (fun l : instance -> nat -> nat -> message =>
  [seq @overheard (room k) (theirs k) (l k) : seq (seq message) | k <- instances P]).

(* The state is the round, and the programs of each instance. `given` has the parties' inputs. *)
Definition programs := instance -> seq (program held).
Definition results (given : memory) (ps : programs) : memory := fun k =>
  if k \in instances P then fun s => odflt blank (result_of (ps k) s) else given k.
Definition launch given (job : instance -> nat -> memory -> program held) r (ps : programs) :=
  foldl (fun ps k j => if (j == k) && (begins k == r)
                       then mkseq (fun s => job k s (results given ps)) (seats_in P k) else ps j)
        ps (instances P).
Definition running k r := begins k <= r < begins k + lasts P k.
Definition parties given job := @System between_parties (nat * programs)
  (fun w k => if running k w.1 then spoken (w.2 k) else fun _ _ => Silence)
  (fun w forged => (w.1.+1, launch given job w.1.+1 (fun k =>
     if running k w.1 then hear (@network (room k) (theirs k) held) (w.2 k) (forged k) else w.2 k))).
Definition run_parties given job A := exec (parties given job) A (0, launch given job 0 (fun _ => [::])).

(* Each seat of each instance has a tape of its own. *)
Definition most (g : instance -> nat) := foldr maxn 0 (map g (instances P)).
Definition AllTapes := [finType of (size (instances P)).-tuple (Tapes (most (seats_in P)) (most (draws_in P)))].
Definition tapes_of (t : AllTapes) k := nth (fun _ _ => 0%R) (map (@tapes _ _ _) t) (index k (instances P)).

(* `load` puts the inputs into the memory, and `report` reads an output from it. *)
Context {Given Who : Type} {Output : eqType} (Fn : functionality Given Who Output).
Variables (load : Given -> memory) (report : memory -> Who -> Output) (honest_ones : seq Who).
Definition whole_run (x : Inputs Fn) A t := run_parties (load (input_of x)) (honest_job (tapes_of t)) A rounds.
Definition real_world x A t := let w := whole_run x A t in
  (w.2, [seq Some (report (results (load (input_of x)) w.1.2) i) | i <- honest_ones]).

(* Under every attack each honest seat ends in time, and blames no honest party. *)
Definition always_ends := forall x A t k, allowed x -> k \in instances P ->
  @all_is_well (room k) (theirs k) _ ((whole_run x A t).1.2 k).
Definition computes := always_ends /\ @simulated K between_parties _ _ _ Fn _ honest_ones rounds real_world.
End Network.
