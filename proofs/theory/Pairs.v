(* Two runs of the honest members side by side.

   Privacy is proved by comparing a run with another one, on other secrets, in which the corrupt
   seats send the same. `Pair` says that so far the adversary has seen the same in both, and that
   each member has blamed the same seats, all of them corrupt. A run paired with itself gives
   correctness, so most lemmas are stated for pairs only. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat Security theory.Runs.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Pairs.
Context {W : world}.
Variables M M' : transcript.
Local Notation H := honest_member.

Definition Pair A (p p' : nat -> program A) r a a' e e' :=
  [/\ same_forged M M', Alike M M' H corrupt 0 r & exists m, Run M H p r m a e /\ Run M' H p' r m a' e'].
Definition Over e e' r :=
  [/\ Ends H e r, forall i, H i -> e' i = e i & Alike M M' H corrupt 0 r].
(* From this round on, the honest guests send the same in both runs. *)
Definition Calm r := forall t g j, r <= t -> honest_guest g -> M t g j = M' t g j.

Lemma Calm_later r r' : Calm r -> r <= r' -> Calm r'.
Proof. by move=> calm le t g j /(leq_trans le); apply: calm. Qed.
Lemma Calm_alike r r' : Calm r -> Alike M M' honest_guest H r r'.
Proof. by move=> calm t g j /andP[le _] hg _; apply: calm. Qed.

Variable A : Type.
Implicit Types (a : nat -> A).

Lemma Pair_eq (p p' g g' : nat -> program A) r a a' e e' : Pair p p' r a a' e e' ->
  (forall i, H i -> p i = g i /\ p' i = g' i) -> Pair g g' r a a' e e'.
Proof.
case=> fo al [m [R R']] same; split=> //; exists m.
by split; [apply: (Run_eq R) | apply: (Run_eq R')] => i /same[].
Qed.
Lemma Pair_ret x x' r a a' e e' : Pair (fun i => ret (x i)) (fun i => ret (x' i)) r a a' e e' ->
  Over e e' r /\ forall i, H i -> (a i = x i) * (a' i = x' i).
Proof.
case=> _ al [m [R R']]; have [ends out] := Run_ret R; have [_ out'] := Run_ret R'.
split=> [|i hi]; last by rewrite (out i hi).1 (out' i hi).1.
by split=> // i hi; case: (R i hi) (R' i hi) => _ /runs_ret[_ ->] [_ /runs_ret[_ ->]].
Qed.
Lemma Pair_blame b b' p p' r a a' e e' :
  Pair (fun i => blame (b i) (p i)) (fun i => blame (b' i) (p' i)) r a a' e e' ->
  (forall i, H i -> clean (b i) /\ b' i = b i) -> Pair p p' r a a' e e'.
Proof.
case=> fo al [m [R R']] same; split=> //; exists (fun i => b i ++ m i).
have cl i (hi : H i) := (same i hi).1; split; first exact: Run_blame R cl.
by apply: Run_blame cl; apply: (Run_eq R') => i /same[_ ->].
Qed.

(* What the members hear after round r in the two runs. *)
Definition Heard r (h h' : nat -> seq message) := forall i j, H i ->
  if honest j then from (h i) j = M r j i /\ from (h' i) j = M' r j i else from (h' i) j = from (h i) j.
Lemma Pair_exchange send send' (next next' : nat -> _ -> program A) r a a' e e' :
  Pair (fun i => exchange (send i) (next i)) (fun i => exchange (send' i) (next' i)) r a a' e e' ->
  (forall i j, H i -> corrupt j -> send i j = send' i j) ->
  exists h h', [/\ Heard r h h', forall i j, H i -> (M r i j = send i j) * (M' r i j = send' i j)
    & Pair (fun i => next i (h i)) (fun i => next' i (h' i)) r.+1 a a' e e'].
Proof.
case=> fo al [m [R R']] same; have [sent Rn] := Run_exchange R; have [sent' Rn'] := Run_exchange R'.
exists (fun i => heard M r (m i) i), (fun i => heard M' r (m i) i); split.
- move=> i j hi; case: ifPn => [hj|]; first by rewrite !heard_honest // (Run_clean R).
  rewrite negb_and negbK -leqNgt => /orP[out|cj]; last by rewrite (heard_corrupt fo).
  by rewrite /from !nth_default ?size_mkseq.
- by move=> i j hi; rewrite sent ?sent'.
split=> //; last by exists m.
by apply: Alike_cat al (Alike_one _) => i j hi cj; rewrite sent ?sent' ?same.
Qed.
(* The same, where the members send only to each other. *)
Lemma Pair_tell said said' (next next' : nat -> _ -> program A) r a a' e e' :
  Pair (fun i => exchange (to_members (said i)) (next i))
       (fun i => exchange (to_members (said' i)) (next' i)) r a a' e e' ->
  (forall i j, H i -> j < q -> corrupt j -> said i j = said' i j) ->
  exists h h', [/\ forall i j, H i -> H j -> (from (h i) j = said j i) * (from (h' i) j = said' j i),
    forall i j, H i -> corrupt j -> from (h' i) j = from (h i) j
    & Pair (fun i => next i (h i)) (fun i => next' i (h' i)) r.+1 a a' e e'].
Proof.
move=> P same; have [|h [h' [hears sent {}P]]] := Pair_exchange P.
  by move=> i j hi cj; rewrite /to_members; case: ifP => // jq; apply: same.
exists h, h'; split=> // i j hi hj; have := hears i j hi; last by rewrite /honest hj andbF.
by rewrite member_honest // !sent // /to_members member_lt // => -[-> ->].
Qed.
End Pairs.

Section Sequence.
Context {W : world}.
Variables M M' : transcript.

Lemma Pair_bind A B (p p' : nat -> program A) (k k' : nat -> A -> program B) r a a' e e' :
  Pair M M' (fun i => bind (p i) (k i)) (fun i => bind (p' i) (k' i)) r a a' e e' ->
  exists x x' e1 e1', Pair M M' p p' r x x' e1 e1' /\ forall r', Over M M' e1 e1' r' ->
    Pair M M' (fun i => k i (x i)) (fun i => k' i (x' i)) r' a a' e e'.
Proof.
case=> fo al [m [/Run_bind[x [e1 [R next]]] /Run_bind[x' [e1' [R' next']]]]].
exists x, x', e1, e1'; split=> [|r' [ends same al']]; split=> //; first by exists m.
exists (fun i => (e1 i).2); split; first exact: next.
have /next' rest : Ends honest_member e1' r' by move=> i hi; rewrite same //; apply: ends.
by move=> i hi; rewrite -same //; apply: rest.
Qed.
End Sequence.
Arguments Pair_bind {W M M' A B p p' k k' r a a' e e'}.
Arguments Pair_ret {W M M' A x x' r a a' e e'}.
