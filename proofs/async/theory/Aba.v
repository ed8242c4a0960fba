(* The handlers of ABA vote only for inputs, and declare only a bit of which some seat can be sure. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.Channel async.model.Aba.
From Qmpc Require Import async.theory.Runs async.theory.Tallies async.theory.Crusaders.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma repeats_sym : symmetric aba_repeats.
Proof. by move=> [k [] v|p|b] [k' [] v'|p'|b'] //=; rewrite eq_sym. Qed.

Section Aba.
Variables (q f : nat) (corrupt : pred nat).
Hypotheses (small : 3 * f < q) (few : count corrupt (iota 0 q) <= f).
Let c := committee_of q f.

Lemma backed (Q : Prop) (t : tally _) : sound q corrupt (fun _ (_ : unit) => Q) t -> f < size t -> Q.
Proof.
by move=> ok; rewrite -count_predT => /(@sound_many _ _ _ _ _ predT _ ok) /(many_one few) [//|j [_ _ []]].
Qed.

Definition declarations_ok (right : bool -> Prop) d :=
  (forall b, sound q corrupt (fun _ _ => right b) (deciders d b)) /\ forall b, decision d = Some b -> right b.

Lemma take_declaration_ok right d j b :
  declarations_ok right d -> (j < q -> ~~ corrupt j -> right b) ->
  declarations_ok right (take_declaration c d j b).1 /\ forall x, x \in (take_declaration c d j b).2 -> right x.
Proof.
move=> [voters done] /(sound_add (v := tt) (voters b)) new; split; first split.
- by move=> x; rewrite /= /update; case: eqP => [->|].
- by move=> x /set_ifP [/done //|[/= enough <-]]; apply: backed new _; move: (size _) enough; lia.
by move=> x /=; case: ifP => // enough; rewrite inE => /eqP ->; apply: backed new _.
Qed.

Section Handlers.
Variables (final : nat -> nat -> nat -> Prop) (proposed : bool -> Prop).
Local Notation input := (input q f corrupt final proposed).
Local Notation is_outcome := (is_outcome q f corrupt final proposed).
Local Notation sure := (sure q f corrupt final proposed).

Definition aba_meaning m := match m with Ballot k _ v => input k v | Entered _ => True | Decided b => sure b end.
Definition meant (words : seq aba_word) := forall m, m \in words -> aba_meaning m.

Definition crusader_ok k x :=
  [/\ forall v, sound q corrupt (fun _ _ => input k v) (backers x v),
      sound q corrupt (final^~ k) (finals x) & forall seen, outcome x = Some seen -> is_outcome k seen].
Definition place_ok r p :=
  match p with Idle b => input r.+1.*2 b | Tossing => forall b : bool, input r.+1.*2 b | _ => True end.
Definition aba_ok s :=
  [/\ forall k, crusader_ok k (crusaders s k), declarations_ok sure (declared s) & place_ok (round s) (at_place s)].
Definition fine (result : aba * seq aba_word) := aba_ok result.1 /\ meant result.2.

Lemma start_ok : aba_ok aba_start. Proof. by []. Qed.

Lemma meant_cat s t : meant s -> meant t -> meant (s ++ t).
Proof. by move=> one two m; rewrite mem_cat => /orP [/one|/two]. Qed.
Lemma fine_cons m result : aba_meaning m -> fine result -> fine (result.1, m :: result.2).
Proof. by move=> first [ok rest]; split=> // x /predU1P [->|/rest]. Qed.

Lemma advance_ok k x : crusader_ok k x -> crusader_ok k (advance c k x).1 /\ meant (advance c k x).2.
Proof.
move=> [backing ballots done]; rewrite /advance.
have valid n v : f < n -> v \in [seq v <- values | n <= size (backers x v)] -> input k v.
  by move=> more; rewrite mem_filter => /andP [/(leq_trans more) /(backed (backing v))].
have /valid strong : f < mostly_honest c by rewrite /=; lia.
split; last by apply: meant_cat => m /mapP [v + ->]; [apply: valid|apply: strong].
split=> // seen /set_ifP [/done //|[enough <-]]; split; last by move=> v; rewrite mem_filter => /andP [_ /strong].
set seen' := filter _ (filter _ _); have {}enough : q - f <= votes (finals x) (mem seen').
  apply: leq_trans enough (eq_leq (eq_in_count _)) => -[j v] voted; rewrite [RHS]mem_filter -has_count.
  by have -> : has (fun y => pred1 v y.2) (finals x) by apply/hasP; exists (j, v) => /=.
exact: sound_many ballots enough.
Qed.

Lemma with_crusader_ok s k x : aba_ok s -> crusader_ok k x -> aba_ok (with_crusader s k x).
Proof. by move=> [all_ok ? ?] ok; split=> // k'; rewrite /= /update; case: eqP => [->|]. Qed.

Lemma vote_ok s k v : aba_ok s -> input k v -> fine (vote c s k v).
Proof.
move=> ok valid; have [/(_ k) /advance_ok [one words] _ _] := ok.
by split; [apply: with_crusader_ok|move=> m /predU1P [->|/words]].
Qed.

Lemma next_round_ok s (b : bool) : aba_ok s -> input (round s).+1.*2 b -> fine (next_round c s b).
Proof.
move=> [? ? _] valid; rewrite /next_round; case: ifP => // _; apply: fine_cons => //.
by case: ifP => // _; apply: vote_ok.
Qed.

Lemma resume_ok s : aba_ok s -> fine (resume c s).
Proof.
move=> ok; have [all_ok ? place] := ok; rewrite /resume; case: (at_place s) place => // [_|_|b valid].
- have [_ _] := all_ok (round s).*2; case: (outcome _) => // seen /(_ _ erefl) out.
  by apply: vote_ok => //; apply/second_input; exists seen.
- have [_ _] := all_ok (round s).*2.+1; case: (outcome _) => // seen /(_ _ erefl) out.
  have valid (b : bool) : ((0 \in seen) || (1 \in seen) -> b = (1 \in seen)) -> input (round s).+1.*2 b.
    by move=> rule; apply/first_input; exists seen => //; exists b.
  case: ifP => // _; case: ifP => [no_none|_].
    by split; [split=> //; apply: valid|move=> m; rewrite inE => /eqP ->; exists (round s), seen].
  apply: fine_cons => //; case: ifP => bits; first by apply: next_round_ok => //; apply: valid.
  by split=> //; split=> // b; apply: valid; rewrite bits.
by case: ifP => // _; apply: next_round_ok.
Qed.

Definition aba_credible (e : event aba_call aba_word) : Prop :=
  match e with
  | Call (Propose b) => proposed b
  | Call _ => True
  | Hear j m => j < q -> ~~ corrupt j -> aba_meaning m /\ if m is Ballot k true v then final j k v else True
  end.

Lemma react_ok s e : aba_ok s -> aba_credible e -> fine (aba_react c s e).
Proof.
move=> ok; have [all_ok decl place] := ok.
case: e => [[b|phase b]|j [k last v|phase|b]] credible; rewrite /aba_react //.
- by case: (at_place s) => //; case: ifP => // _; apply: vote_ok => //; exists b.
- by case: (at_place s) place => // valid; case: ifP => // _; apply: next_round_ok.
- case: ifP => // _; rewrite /take_ballot; set x := if last then _ else _.
  have new : crusader_ok k x.
    have [backing ballots done] := all_ok k; rewrite /x; case: (last) credible => credible; split=> //=.
      by apply: sound_add => // /credible /[apply] -[].
    by move=> w; rewrite /update; case: eqP => // ->; apply: sound_add => // /credible /[apply] -[].
  by case: ifP => _; [case/advance_ok: new => ? ?|]; split=> //; apply: with_crusader_ok.
have [|decl' words] := @take_declaration_ok _ _ j b decl; first by move=> /credible /[apply] -[].
by split=> // m /mapP [x /words + ->].
Qed.

Lemma handle_ok s e : aba_ok s -> aba_credible e -> fine (aba_handle c s e).
Proof.
move=> ok /(react_ok ok) first; rewrite /aba_handle; elim: 3 => // n [/resume_ok [? ?] ?].
by rewrite iterS; split=> //; apply: meant_cat.
Qed.
End Handlers.

Section Run.
Variable r : run (Full_ABA c).
Hypothesis can : possible _ corrupt r.
Let final j k v : Prop := says r j (Ballot k true v).
Let proposed b := exists2 j, (j < q) && ~~ corrupt j & (j, Propose b) \in calls r.

Let final_once j k v w : final j k v -> final j k w -> v = w.
Proof. by move=> one /(says_once (H := aba_handlers c) repeats_sym one) /= /(_ (eqxx _)) []. Qed.

Lemma decided_sure i b :
  i < q -> decision (declared (inside r i)) = Some b -> sure q f corrupt final proposed b.
Proof.
move=> member; suff [[_ [_ done] _] _] :
  aba_ok final proposed (inside r i) /\ forall m, says r i m -> aba_meaning final proposed m by apply: done.
apply: (@by_meaning _ _ corrupt r (gtn q) (fun=> aba_meaning final proposed)) => // {member} i s e member ok credible.
apply: handle_ok => //; case: e credible => [[x|] //= called|j m /= credible /credible /[apply] -[said meant]].
  by exists i; rewrite // (caller_honest can called) andbT.
by split=> //; case: m said {meant credible} => // k [].
Qed.

Lemma agreement i j b b' :
  i < q -> j < q -> decision (declared (inside r i)) = Some b -> decision (declared (inside r j)) = Some b' -> b = b'.
Proof. by move=> ? ? /decided_sure one /decided_sure two; apply: (sure_once small few final_once (one _) (two _)). Qed.

Lemma validity i b : i < q -> decision (declared (inside r i)) = Some b -> proposed b.
Proof. by move=> member /(decided_sure member) /(sure_proposed small few final_once). Qed.
End Run.
End Aba.
