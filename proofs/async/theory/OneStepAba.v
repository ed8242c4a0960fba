(* The step in front of ABA. A bit of which one seat is sure is the only estimate, and so the only proposal
   that the full ABA can get. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.Channel async.model.Aba async.model.OneStepAba.
From Qmpc Require Import async.theory.Runs async.theory.Tallies async.theory.Crusaders async.theory.Aba.
Set Implicit Arguments.
Unset Strict Implicit.

Section OneStep.
Variables (q f : nat) (corrupt : pred nat).
Hypotheses (small : 3 * f < q) (few : count corrupt (iota 0 q) <= f).
Let c := committee_of q f.
Variable r : run (One_Step_ABA c).
Hypothesis can : possible _ corrupt r.

Let once j m m' : says r j m -> says r j m' -> step_repeats m m' -> m = m'.
Proof. by apply: says_once => -[?|?|?] [?|?|?] //=; apply: repeats_sym. Qed.

Let final j k v : Prop := says r j (Full (Ballot k true v)).
Let final_once j k v w : final j k v -> final j k w -> v = w.
Proof. by move=> one /(once one) /= /(_ (eqxx _)) []. Qed.

Let proposed b := exists2 j, (j < q) && ~~ corrupt j & (j, Propose b) \in calls r.
Let proposes j b := says r j (Proposal b) /\ proposed b.
Let estimated b := exists2 n, q - f <= 2 * n & many q corrupt n (proposes^~ b).
Let right b := many q corrupt (one_step c) (proposes^~ b) \/ sure q f corrupt final estimated b.

Lemma right_estimated b : right b -> estimated b.
Proof. by case=> [enough|]; [exists (one_step c) => //=; lia|move/(sure_proposed small few final_once)]. Qed.

Lemma right_once b b' : right b -> right b' -> b = b'.
Proof.
have alone x y : many q corrupt (one_step c) (proposes^~ x) -> right y -> x = y.
  move=> one /right_estimated [n half two]; have [/=|j [[first _] [second _]]] := many_meet few one two; first lia.
  by case: (once first second isT).
move=> /[dup] one [/alone|sure_b]; first by apply.
by case=> [/alone /(_ one) //|]; apply: (sure_once small few final_once sure_b).
Qed.

Let meaning m :=
  match m with
  | Proposal b => proposed b
  | Own m => if m is Decided b then right b else True
  | Full m => aba_meaning q f corrupt final estimated m
  end.
Let ok s :=
  [/\ sound q corrupt proposes (proposers s), forall b, estimate s = Some b -> estimated b,
      forall a, full s = Some a -> aba_ok q f corrupt final estimated a &
      declarations_ok q corrupt right (own_declared s)].
Let good (result : one_step_aba * seq step_word) := ok result.1 /\ forall m, m \in result.2 -> meaning m.

Lemma pass_on_ok s a e :
  ok s -> aba_ok q f corrupt final estimated a -> aba_credible q f corrupt final estimated e ->
  good (pass_on c s a e).
Proof.
move=> [? ? _ ?] /(handle_ok small few) /[apply]; rewrite /pass_on; case: aba_handle => a' words [/= new meant].
split; first by split=> // _ [<-].
move=> m; rewrite mem_cat => /orP [/mapP [x /meant + ->] //|]; have [_ [_ +] _] := new.
by case: decision => // b /(_ _ erefl) is_sure; rewrite inE => /eqP ->; right.
Qed.

Lemma fall_back_ok s b : ok s -> estimated b -> good (fall_back c s b).
Proof.
move=> fine valid; rewrite /fall_back; case: ifP => // _.
have [new words] := @pass_on_ok s _ (Call (Propose b)) fine (start_ok _ _ _ _ _) valid.
by split=> // m /predU1P [->|/words].
Qed.

Lemma take_proposal_ok s j b : ok s -> (j < q -> ~~ corrupt j -> proposes j b) -> good (take_proposal c s j b).
Proof.
move=> fine; have [voters _ ? ?] := fine => /(sound_add voters); rewrite /take_proposal; case: ifP => // _.
move: (add _ _ _ _) => those new; case: ltnP => // enough; set x := votes _ _ < _.
have valid : estimated x.
  exists (votes those (pred1 x)); last exact: sound_value new _.
  have : votes those (pred1 true) + votes those (pred1 false) = size those.
    by elim: (those) => //= -[? []] ? <- /=; rewrite ?addnS.
  by rewrite /x; case: ltnP; move: (votes _ (pred1 true)) (votes _ (pred1 false)) (size _) enough => /=; lia.
set s' := OneStep _ _ _ _ _; have fine' : ok s' by split=> // _ [<-].
set result := if _ || _ then _ else _; have [last words] : good result.
  by rewrite /result; case: ifP => // _; apply: fall_back_ok.
split=> // m; rewrite mem_cat => /orP [|/words //]; case: ifP => // /(sound_value new) is_sure.
by rewrite inE => /eqP ->; left.
Qed.

Lemma decided_right i b : i < q -> decision (own_declared (inside r i)) = Some b -> right b.
Proof.
move=> member; suff [[_ _ _ [_ done]] _] : ok (inside r i) /\ forall m, says r i m -> meaning m by apply: done.
apply: (@by_meaning _ _ corrupt r (gtn q) (fun=> meaning)) => // {member} i s e member fine credible.
have [voters estimates inner decl] := fine; change (good (step_handle c s e)); rewrite /step_handle.
case: e credible => [[x|phase x]|j [x|[k last v|phase|x]|m]] credible //.
- split=> // m; case: ifP => // _; rewrite inE => /eqP ->.
  by exists i; rewrite // (caller_honest can credible) andbT.
- by case: (full s) inner => // a /(_ _ erefl) ?; apply: pass_on_ok.
- exact: take_proposal_ok.
- case: ifP => // _; set s' := OneStep _ _ _ _ _; have fine' : ok s' by [].
  by case E: (estimate s') => [x|] //; apply/fall_back_ok/estimates.
- have [|decl' words] := @take_declaration_ok _ _ _ small few _ _ j x decl; first by move=> /credible /[apply] -[].
  by split=> // m /mapP [y /words + ->].
case: (full s) inner => // a /(_ _ erefl) ?; apply: pass_on_ok => // /credible /[apply] -[said meant].
by split=> //; case: m said {meant credible} => // k [].
Qed.

Lemma agreement i j b b' :
  i < q -> j < q -> decision (own_declared (inside r i)) = Some b -> decision (own_declared (inside r j)) = Some b' ->
  b = b'.
Proof. by move=> ? ? /decided_right one /decided_right two; apply: right_once (one _) (two _). Qed.

Lemma validity i b : i < q -> decision (own_declared (inside r i)) = Some b -> proposed b.
Proof. by move=> member /(decided_right member) /right_estimated [n half /(many_one few) [|j [_ _ []]]] //; lia. Qed.
End OneStep.
