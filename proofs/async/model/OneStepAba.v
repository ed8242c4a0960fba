(* One step in front of the full ABA, as impl/blocks/async/one_step_aba.cpp. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel async.model.Aba.

(* `Own` has the Entered and Decided of the step itself, and `Full` the messages of the ABA behind it. *)
Inductive step_word := Proposal of bool | Own of aba_word | Full of aba_word.
Definition step_code m := match m with Proposal b => inl b | Own m => inr (inl m) | Full m => inr (inr m) end.
Lemma step_code_inj : injective step_code. Proof. by do 2!case=> ?; move=> // [->]. Qed.
Canonical step_word_eqType := EqType step_word (InjEqMixin step_code_inj).

Record one_step_aba := OneStep {
  proposers : seq (nat * bool); estimate : option bool; entered : seq (nat * unit);
  full : option aba; own_declared : declarations }.

Section OneStep.
Variable c : committee.
Let q := seats c.

Definition pass_on s a e :=
  let result := aba_handle c a e in
  (OneStep (proposers s) (estimate s) (entered s) (Some result.1) (own_declared s),
   map Full result.2 ++ if decision (declared result.1) is Some bit then [:: Own (Decided bit)] else [::]).

Definition fall_back s bit :=
  if full s || decision (own_declared s) then (s, [::]) else
  let result := pass_on s aba_start (Call (Propose bit)) in (result.1, Own (Entered 0) :: result.2).

Definition take_proposal s from bit :=
  if estimate s || ~~ has_vote q (proposers s) from then (s, [::]) else
  let those := add q (proposers s) from bit in
  if size those < overwhelming c then (OneStep those None (entered s) (full s) (own_declared s), [::]) else
  let bit := votes those (pred1 false) < votes those (pred1 true) in
  let sure := one_step c <= votes those (pred1 bit) in
  let s := OneStep those (Some bit) (entered s) (full s) (own_declared s) in
  let result := if ~~ sure || (0 < size (entered s)) then fall_back s bit else (s, [::]) in
  (result.1, (if sure then [:: Own (Decided bit)] else [::]) ++ result.2).

Definition step_handle s (e : event aba_call step_word) :=
  let to_full e := if full s is Some a then pass_on s a e else (s, [::]) in
  match e with
  | Call (Propose bit) => (s, if decision (own_declared s) then [::] else [:: Proposal bit])
  | Call (Coin phase bit) => to_full (Call (Coin phase bit))
  | Hear from (Full m) => to_full (Hear from m)
  | Hear from (Proposal bit) => take_proposal s from bit
  | Hear from (Own (Entered _)) =>
    if ~~ has_vote q (entered s) from then (s, [::]) else
    let s := OneStep (proposers s) (estimate s) (add q (entered s) from tt) (full s) (own_declared s) in
    if estimate s is Some bit then fall_back s bit else (s, [::])
  | Hear from (Own (Decided bit)) =>
    let result := take_declaration c (own_declared s) from bit in
    (OneStep (proposers s) (estimate s) (entered s) (full s) result.1, map (Own \o Decided) result.2)
  | Hear _ (Own (Ballot _ _ _)) => (s, [::])
  end.

Definition step_repeats m m' :=
  match m, m' with
  | Proposal _, Proposal _ => true
  | Own m, Own m' | Full m, Full m' => aba_repeats m m'
  | _, _ => false
  end.

(* A later round of the full ABA has a hold of its own. *)
Definition step_released s (x : nat * step_word) :=
  match x.2, full s with
  | Full m, Some a => if phase_of m == 0 then x.1 \in unzip1 (entered s) else aba_released a (x.1, m)
  | _, _ => true
  end.

Definition step_handlers :=
  Handlers (OneStep [::] None [::] None undeclared) (fun=> step_handle) step_repeats step_released.
Definition One_Step_ABA := among q step_handlers.
End OneStep.
