(* From the lemmas about one instance, in theory/, to the steps of Composition.v. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat Security theory.Runs theory.Worlds theory.Coupled.
From Qmpc Require Import mpc.Network mpc.theory.Schedules mpc.theory.Composition.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Bridge.
Context {K : scalars}.
Variables (P : protocol) (bad : pred nat) (begins : instance -> nat).
Variables (script : nat -> instance -> nat -> nat -> message) (J : jobs) (k : instance) (m m' : memory).
Hypothesis listed : k \in instances P.
(* The first `size` seats of the instance are a committee, with at most `most_corrupt` corrupt. *)
Variables size most_corrupt : nat.
Hypothesis G : @good (Setting K size most_corrupt (seats_in P k)) (theirs P bad k).
Local Instance W : world := World G.
Let A : adversary := oblivious (fun r => script (begins k + r) k).
Local Notation outcome := (outcome P bad begins script k).
Local Notation seen m := (snapshot (reads P k) m).

Definition Yields (Post : (nat -> held) -> (nat -> held) -> Prop) :=
  Matched P bad begins script J k m m' (fun ps ps' => Post (outcome ps) (outcome ps')).

Let le_most g : g k <= most P g.
Proof. by rewrite /most foldrE big_map (big_rem k) // leq_maxl. Qed.
Let aloneE p d : alone P bad begins script k (mkseq p seats) d = Worlds.state A p d. Proof. by []. Qed.

Let executes_in_time p : InTime (lasts P k) (endings A p) ->
  Executes (transcript_of A p) p (outcome (mkseq p seats)) (endings A p).
Proof.
move=> ends i hi; rewrite /Schedules.outcome aloneE (@result_at W) // (ends i hi).1.
exact: (@executes W).
Qed.
Let fine p p' : InTime (lasts P k) (endings A p) -> SameView (transcript_of A p) (transcript_of A p') ->
  Fine P bad begins script k (mkseq p seats) (mkseq p' seats).
Proof.
move=> ends same; split=> [i hi|d]; rewrite !aloneE.
  by have [le ?] := ends i hi; rewrite (@result_at W) // (@blamed_at W) // le.
apply: (@overheard_eq W) => i j hi cj; have := same d i j hi cj.
by case/andP: hi => _ /negbTE ok; rewrite /transcript_of ok.
Qed.

Theorem coupled_yields p p' Post : Coupled p p' (draws_in P k) (lasts P k) Post ->
  (forall s t, honest s -> honest_jobs P k s (seen m) t = p s t /\ J k s (seen m') t = p' s t) -> Yields Post.
Proof.
case=> shift [unshift twins] same.
pose (real (t : nat -> tape) s := honest_jobs P k s (seen m) (t s)); pose (dummy (t : nat -> tape) s := J k s (seen m') (t s)).
have both t t' a b e e' : Executes (transcript_of A (real t)) (real t) a e ->
    Executes (transcript_of A (dummy t')) (dummy t') b e' ->
    Both p p' (transcript_of A (real t)) (transcript_of A (dummy t')) t t' a b e e'.
  move=> ex ex'; split; first exact: same_script.
    by apply: (Executes_eq ex) => s /(same s (t s))[].
  by apply: (Executes_eq ex') => s /(same s (t' s))[].
have first t t' := twins _ _ _ _ _ _ _ _ (both t t' _ _ _ _ (@executes W _ _ _) (@executes W _ _ _)).
(* The tapes are long enough for any instance. What this one does not use stays as it is. *)
pose (used (u : nat -> tape) i j := if (i < seats) && (j < draws_in P k) then u i j else 0%R).
have inside t u t' : moved (most P (seats_in P)) (most P (draws_in P)) t (used u) t' -> @shifted W (draws_in P k) t u t'.
  by move=> sh i j il jl; rewrite sh /used ?il ?jl // (leq_trans _ (le_most _)).
have [t t' sh i j il jl|phi inj sh] := @shift_bijection K (@field_numbered _ _ G) (most P (seats_in P)) (most P (draws_in P))
  (fun t => used (shift (transcript_of A (real t)) t)) (fun t => used (unshift (transcript_of A (dummy t)) t)).
  have [back _] := first _ _ (inside _ _ _ sh); move: (sh i j il jl); rewrite /used.
  by case: andP => [[? ?] _|_ ->]; [apply: back | rewrite !addr0].
exists phi => // t; have {}sh := inside _ _ _ (sh t); have [_ [ends ends' view _]] := first _ _ sh.
split; first exact: fine ends view.
by have [_ []] := twins _ _ _ _ _ _ _ _ (both _ _ _ _ _ _ (executes_in_time ends) (executes_in_time ends')) sh.
Qed.

(* If the honest seats have the same programs in both runs, then the runs are the same. *)
Theorem same_yields p Post : Achieves p (lasts P k) Post ->
  (forall s t, honest s -> honest_jobs P k s (seen m) t = p s /\ J k s (seen m') t = p s) ->
  Yields (fun a b => Post a /\ forall s, honest s -> b s = a s).
Proof.
move=> spec same; exists id => // t; rewrite /begun; set real := fun s => _; set dummy := fun s => J _ _ _ _.
have equal r : forall i, honest i -> program_at A dummy r i = program_at A real r i.
  elim: r => [|r IH] i hi; first by case: (same i (tapes t i) hi); rewrite /= /real /dummy => -> ->.
  rewrite /= IH //; case: program_at => //= b _ next; congr (blame _ (next _)); apply: eq_in_mkseq => j lt.
  case: ifP => // _; case: (boolP (corrupt j)) => cj; first exact: (@same_script W).
  by rewrite !(@transcript_honest W) ?IH //; apply/andP.
have run a e (ex : Executes (transcript_of A real) real a e) :=
  spec _ _ _ (Executes_eq ex (fun s hs => (same s _ hs).1)).
have [ends _] := run _ _ (@executes W _ _ _); split.
  by apply: (fine ends) => r i j hi _; rewrite !transcript_honest // equal.
split=> [|s hs]; first by case: (run _ _ (executes_in_time ends)).
by rewrite /Schedules.outcome !aloneE /result_of !(@Worlds.state_at W) ?honest_lt // equal.
Qed.
End Bridge.
