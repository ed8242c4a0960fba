(* Crusader agreement and ABA, as impl/blocks/async/aba.cpp and declared_agreement.cpp. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel.

(* The crusader agreements of round r are numbers 2r and 2r + 1. Both belong to phase 2r. *)
Inductive aba_word := Ballot (crusader : nat) (is_final : bool) (value : nat) | Entered of nat | Decided of bool.
Definition aba_code m :=
  match m with Ballot k final v => inl (k, final, v) | Entered p => inr (inl p) | Decided b => inr (inr b) end.
Lemma aba_code_inj : injective aba_code.
Proof. by do 2!case=> [? ? ?|?|?]; move=> // []; congruence. Qed.
Canonical aba_word_eqType := EqType aba_word (InjEqMixin aba_code_inj).

(* The coin is no part of the model. It is a call, which can give any seat any bit at any time. *)
Inductive aba_call := Propose of bool | Coin (phase : nat) (bit : bool).
Definition aba_call_code x := match x with Propose bit => (None, bit) | Coin phase bit => (Some phase, bit) end.
Lemma aba_call_code_inj : injective aba_call_code. Proof. by move=> [?|? ?] [?|? ?] // []; congruence. Qed.
Canonical aba_call_eqType := EqType aba_call (InjEqMixin aba_call_code_inj).

Notation none := 2 (only parsing).
Definition values := [:: 0; 1; none].
Definition max_coins := 256.

Record crusader := Crusader {
  voted : bool; backers : nat -> seq (nat * unit); finals : seq (nat * nat); outcome : option (seq nat) }.
Record declarations := Declarations { deciders : bool -> seq (nat * unit); decision : option bool }.

(* Where the coroutine Aba::run waits. *)
Inductive place := Unproposed | First | Second | Idle of bool | Tossing | Returned.
Record aba := Aba {
  at_place : place; round : nat; idle : bool; (* idle_before_ is set *)
  crusaders : nat -> crusader; phases : nat -> nat; declared : declarations }.

Definition update {K : eqType} {T} (f : K -> T) k v := fun k' => if k' == k then v else f k'.

Section Aba.
Variable c : committee.
Let q := seats c.

Definition advance k x :=
  let backed threshold := [seq v <- values | threshold <= size (backers x v)] in
  let strong := backed (mostly_honest c) in
  let seen := [seq v <- strong | 0 < votes (finals x) (pred1 v)] in
  (Crusader true (backers x) (finals x)
            (set_if (overwhelming c <= votes (finals x) (mem strong)) seen (outcome x)),
   map (Ballot k false) (backed (some_honest c)) ++ map (Ballot k true) strong).

Definition take_ballot k x from (is_final : bool) v :=
  let x := if is_final then Crusader (voted x) (backers x) (add q (finals x) from v) (outcome x)
           else Crusader (voted x) (update (backers x) v (add q (backers x v) from tt)) (finals x) (outcome x) in
  if voted x then advance k x else (x, [::]).

(* Also gives the bits to declare. *)
Definition take_declaration d from bit :=
  let those := add q (deciders d bit) from tt in
  (Declarations (update (deciders d) bit those) (set_if (mostly_honest c <= size those) bit (decision d)),
   if some_honest c <= size those then [:: bit] else [::]).

Definition go s p := Aba p (round s) (idle s) (crusaders s) (phases s) (declared s).
Definition with_crusader s k x :=
  Aba (at_place s) (round s) (idle s) (update (crusaders s) k x) (phases s) (declared s).
Definition decided s : bool := decision (declared s).

Definition vote s k v :=
  let result := advance k (crusaders s k) in (with_crusader s k result.1, Ballot k false v :: result.2).

(* The end of the loop's body, and the start of the next. *)
Definition next_round s (estimate : bool) :=
  if decided s then (go s Returned, [::]) else
  let r := (round s).+1 in
  let s := Aba First r (idle s) (crusaders s) (phases s) (declared s) in
  let result := if r < max_coins then vote s r.*2 estimate else (go s Returned, [::]) in
  (result.1, Entered r.*2 :: result.2).

Definition second_vote (seen : seq nat) := if (0 \in seen) == (1 \in seen) then none else 1 \in seen : nat.

(* Aba::run, from one wait to the next. *)
Definition resume s :=
  let phase := (round s).*2 in
  match at_place s with
  | First =>
    if outcome (crusaders s phase) is Some seen then vote (go s Second) phase.+1 (second_vote seen)
    else (s, [::])
  | Second =>
    if outcome (crusaders s phase.+1) is Some seen then
      let estimate := 1 \in seen in
      if decided s || idle s then (go s Returned, [::]) else
      if none \notin seen then
        (Aba (Idle estimate) (round s) true (crusaders s) (phases s) (declared s), [:: Decided estimate])
      else
        let result := if (0 \in seen) || estimate then next_round s estimate else (go s Tossing, [::]) in
        (result.1, Entered phase.+1 :: result.2)
    else (s, [::])
  | Idle estimate =>
    if has (fun j => phase.+2 <= phases s j) (iota 0 q) then next_round s estimate else (s, [::])
  | _ => (s, [::])
  end.

Definition aba_react s (e : event aba_call aba_word) :=
  match e with
  | Call (Propose bit) =>
    if at_place s is Unproposed then if decided s then (s, [::]) else vote (go s First) 0 bit else (s, [::])
  | Call (Coin phase bit) =>
    if at_place s is Tossing then if phase == (round s).*2.+1 then next_round s bit else (s, [::])
    else (s, [::])
  | Hear from (Ballot k is_final v) =>
    (* Nobody listens yet on the channels of a later round. *)
    if (none < v) || (round s < k./2) then (s, [::]) else
    let result := take_ballot k (crusaders s k) from is_final v in (with_crusader s k result.1, result.2)
  | Hear from (Entered phase) =>
    (Aba (at_place s) (round s) (idle s) (crusaders s) (update (phases s) from (maxn (phases s from) phase))
         (declared s), [::])
  | Hear from (Decided bit) =>
    let result := take_declaration (declared s) from bit in
    (Aba (at_place s) (round s) (idle s) (crusaders s) (phases s) result.1, map Decided result.2)
  end.

(* One event ends at most three waits, since the crusaders of a new round have heard nothing. *)
Definition and_resume (so_far : aba * seq aba_word) :=
  let result := resume so_far.1 in (result.1, so_far.2 ++ result.2).
Definition aba_handle s e := iter 3 and_resume (aba_react s e).

Definition aba_repeats m m' :=
  match m, m' with
  | Ballot k true _, Ballot k' true _ => k == k'
  | Decided _, Decided _ => true
  | _, _ => m == m'
  end.

Definition phase_of m := if m is Ballot k _ _ then k./2.*2 else 0.
Definition aba_released s (x : nat * aba_word) := phase_of x.2 <= phases s x.1.

Definition undeclared := Declarations (fun=> [::]) None.
Definition aba_start := Aba Unproposed 0 false (fun=> Crusader false (fun=> [::]) [::] None) (fun=> 0) undeclared.
Definition aba_handlers := Handlers aba_start (fun=> aba_handle) aba_repeats aba_released.
Definition Full_ABA := among q aba_handlers.
End Aba.
