(* The chain of crusader agreements in ABA, apart from any code. Two outcomes of one agreement share a value.
   So the second of a round has at most one bit, and a seat that sees that bit alone locks all later rounds. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Aba async.theory.Tallies.
Set Implicit Arguments.
Unset Strict Implicit.

Section Crusaders.
Variables (q f : nat) (corrupt : pred nat) (final : nat -> nat -> nat -> Prop) (proposed : bool -> Prop).
Hypotheses (small : 3 * f < q) (few : count corrupt (iota 0 q) <= f).
(* `final j k v` says that seat j's final ballot in agreement k is v. *)
Hypothesis final_once : forall j k v w, final j k v -> final j k w -> v = w.

Definition closes k (seen : seq nat) := many q corrupt (q - f) (fun j => exists2 v, v \in seen & final j k v).
Definition estimates (seen : seq nat) (v : nat) :=
  exists2 b : bool, v = b & (0 \in seen) || (1 \in seen) -> b = (1 \in seen).

(* The values that an honest seat can vote for in agreement k, whatever the coins. *)
Fixpoint input (k v : nat) : Prop :=
  if k is k.+1 then
    exists2 seen, closes k seen /\ (forall w, w \in seen -> input k w) &
                  if odd k then estimates seen v else v = second_vote seen
  else exists2 b : bool, v = b & proposed b.
Definition is_outcome k seen := closes k seen /\ forall w, w \in seen -> input k w.

Definition sure_in r (b : bool) := exists2 seen, is_outcome r.*2.+1 seen & none \notin seen /\ b = (1 \in seen).
Definition sure b := exists r, sure_in r b.

Lemma second_input r v : input r.*2.+1 v <-> exists2 seen, is_outcome r.*2 seen & v = second_vote seen.
Proof. by rewrite /= odd_double. Qed.

Lemma first_input r v : input r.+1.*2 v <-> exists2 seen, is_outcome r.*2.+1 seen & estimates seen v.
Proof. by rewrite doubleS /is_outcome; move: (odd_double r) => /=; case: odd. Qed.

Lemma outcomes_meet k s s' : is_outcome k s -> is_outcome k s' -> exists2 v, v \in s & v \in s'.
Proof.
move=> [one _] [two _]; have [|j [[v ? said] [w ? /(final_once said) same]]] := many_meet few one two; first lia.
by exists v; rewrite // same.
Qed.

Lemma first_is_bit r v : input r.*2 v -> exists b : bool, v = b.
Proof. by case: r => [[b]|r /first_input [? _ [b]]]; exists b. Qed.

Lemma one_bit r (b b' : bool) : input r.*2.+1 b -> input r.*2.+1 b' -> b = b'.
Proof.
move=> /second_input [s one +] /second_input [s' two]; have [v in_s in_s'] := outcomes_meet one two.
have [x is_x] := first_is_bit (one.2 _ in_s); rewrite /second_vote.
by case: x is_x in_s in_s' => -> /= -> ->; case: b; case: b'; do 2!case: (_ \in _).
Qed.

Lemma sure_alone r b : sure_in r b -> exists2 s, is_outcome r.*2.+1 s & forall v, v \in s -> v = b.
Proof.
case=> s out [no_none ->]; exists s => // v seen; have can := out.2 _ seen.
have /second_input [s' _] := can; rewrite /second_vote; case: ifP => _ is_v; first by rewrite -is_v seen in no_none.
rewrite is_v in can seen *; case one: (1 \in s); first by rewrite (@one_bit r _ true can (out.2 _ one)).
by case: (1 \in s') seen; rewrite ?one.
Qed.

Lemma sure_input r b : sure_in r b -> input r.*2.+1 b.
Proof.
by case/sure_alone=> s out alone; have [v seen _] := outcomes_meet out out; rewrite -(alone _ seen); apply: out.2.
Qed.

Definition locked r (b : bool) := forall v, input r.*2 v -> v = b.

Lemma locked_second r b v : locked r b -> input r.*2.+1 v -> v = b.
Proof.
move=> lock /second_input [s out ->]; have [w seen _] := outcomes_meet out out.
have absent : nat_of_bool (~~ b) \notin s by apply/negP => /out.2 /lock; case: (b).
have is_b := lock _ (out.2 _ seen); rewrite /second_vote.
by move: seen absent; rewrite is_b; case: (b) => /= -> /negbTE ->.
Qed.

Lemma locks r (b : bool) : (forall s, is_outcome r.*2.+1 s -> nat_of_bool b \in s) -> locked r.+1 b.
Proof.
move=> everywhere v /first_input [s out [x -> rule]]; have seen := everywhere _ out.
rewrite rule; last by case: (b) seen => ->; rewrite ?orbT.
case one: (1 \in s); first by rewrite (@one_bit r _ true (out.2 _ seen) (out.2 _ one)).
by case: (b) seen; rewrite ?one.
Qed.

Lemma locked_sure r r' b b' : locked r b -> r <= r' -> sure_in r' b' -> b' = b.
Proof.
move=> lock /subnK <- /sure_input /(@locked_second _ b) same; suff /same : locked (r' - r + r) b by lia.
elim: (r' - r) => // d IH; apply: locks => s out; have [v seen _] := outcomes_meet out out.
by rewrite -(locked_second IH (out.2 _ seen)).
Qed.

Lemma sure_once b b' : sure b -> sure b' -> b = b'.
Proof.
move=> [r one] [r' two]; wlog le : r r' b b' one two / r <= r'.
  by move=> W; case/orP: (leq_total r r') => le; [apply: W le|symmetry; apply: W le].
move: le; rewrite leq_eqVlt => /predU1P [same|later].
  by rewrite -same in two; apply: one_bit (sure_input one) (sure_input two).
symmetry; apply: locked_sure later two; apply: locks => s out; have [s' out' alone] := sure_alone one.
by have [v + /alone <-] := outcomes_meet out out'.
Qed.

(* A bit that nobody proposed cannot come from a coin either: only a split vote leads to `none`. *)
Lemma first_proposed r (b : bool) : input r.*2 b -> proposed b.
Proof.
elim: r b => [b [x same]|r IH b]; first by have -> : b = x by lia.
case/first_input=> s out [x same rule]; have {same} -> : b = x by lia.
have [v seen _] := outcomes_meet out out.
have bit_proposed (y : bool) : nat_of_bool y \in s -> proposed y.
  move=> /out.2 /second_input [s' out']; rewrite /second_vote => is_y; apply/IH/out'.2.
  by case: y is_y; do 2!case: (_ \in _).
case bits: ((0 \in s) || (1 \in s)).
  by apply: bit_proposed; rewrite (rule bits); case one: (1 \in s) bits; rewrite ?orbF.
have /second_input [s' out'] := out.2 _ seen; rewrite /second_vote.
case: eqP => [both _|_ is_v]; last by rewrite is_v in seen; case: (1 \in s') seen bits => ->; rewrite ?orbT.
apply/IH/out'.2; have [w seen' _] := outcomes_meet out' out'; have [y is_y] := first_is_bit (out'.2 _ seen').
by rewrite is_y in seen'; case: (x); case: (y) seen'; rewrite /= ?both.
Qed.

Lemma sure_proposed b : sure b -> proposed b.
Proof.
case=> r /sure_input /second_input [s out]; rewrite /second_vote => is_b.
by apply/(@first_proposed r)/out.2; case: b is_b; do 2!case: (_ \in _).
Qed.
End Crusaders.
