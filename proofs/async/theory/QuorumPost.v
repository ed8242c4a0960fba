(* Lemma 1 in an asynchronous network. A seat has received a note just if its tally has reached the threshold. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.Channel async.model.QuorumPost.
From Qmpc Require Import async.theory.Runs async.theory.Tallies.
Set Implicit Arguments.
Unset Strict Implicit.

Section Post.
Variables (n q : nat) (l : limits) (corrupt : pred nat) (k i : nat).
Let needed := seven_eighths q.
Let P := Quorum_Post n q needed l.
Let bad j := corrupt (k * q + j).
Hypothesis good : 8 * count corrupt (seats_of n q (Quorum k)) < q.
Implicit Types (r : run P) (m : relay).

Let few : count bad (iota 0 q) <= count corrupt (seats_of n q (Quorum k)).
Proof. by rewrite /= -[k * q]addn0 iotaDl count_map. Qed.

Lemma sent_told r j m : ((j, i, m) \in sent r) = told n q (calls r) j i m.
Proof.
elim: r => //= -[j' e] r IH; rewrite /told mem_cat has_cat IH; congr (_ || _).
case: e => [[to m']|from m'] /=; last by case: ifP.
rewrite -map_comp orbF; apply/mapP/and3P => [[x ? [-> -> ->]]|[/eqP -> ? /eqP ->]] //.
by exists i.
Qed.

Let tally_of r m := tallies (state_of r i) (k, label m).

Lemma received_count r m : count_mem (k, m) (received (state_of r i)) = (needed <= votes (tally_of r m) (pred1 m)).
Proof.
pose Q s := count_mem (k, m) (received s) = (needed <= votes (tallies s (k, label m)) (pred1 m)).
apply: (@always P Q) => [|s [[]|j m']] //; rewrite /Q /=; first by rewrite /needed /seven_eighths; lia.
case: ifP => //= _ old; case: (eqVneq (k, label m)) => [[<- same]|other].
  by rewrite -same crossing -old; case: reaches; rewrite /= ?xpair_eqE ?eqxx ?andbT ?andbF ?addn0 // addnC.
by rewrite -old; case: reaches => //=; case: (eqVneq (j %/ q, m')) other => // -[-> ->]; rewrite eqxx.
Qed.

Lemma tally_sound r m :
  possible P corrupt r ->
  sound q bad (fun j m' => label m' = label m /\ (k * q + j, i, m') \in sent r) (tally_of r m).
Proof.
have: {subset sent r <= sent r} by []; rewrite /tally_of.
elim: {1 3 5}r => //= -[i' e] past IH sub /and3P [before _ due].
have earlier : {subset @sent P past <= sent r} by move=> x old; apply: sub; rewrite mem_cat old.
have {sub} {}IH := IH earlier before; case: eqP due => // ->; case: e => [[]|j m'] //= due.
case: ifP => //= _; case: eqP => // -[quorum same]; rewrite -quorum -same; apply: sound_add => // _.
by rewrite /bad quorum -divn_eq => /negbTE honest; rewrite honest in due; split=> //; apply/earlier/pending_sent.
Qed.

Lemma only_what_was_told r m :
  possible P corrupt r -> (k, m) \in received (state_of r i) ->
  exists j, [/\ j \in seats_of n q (Quorum k), ~~ corrupt j & told n q (calls r) j i m].
Proof.
move=> /(tally_sound m) ok; rewrite -has_pred1 has_count received_count lt0b.
case/(sound_value ok)/(many_one few) => [|j [member honest [_ said]]].
  by move: (count _ _) good; rewrite /needed /seven_eighths; lia.
by exists (k * q + j); rewrite -sent_told mem_iota leq_addr ltn_add2l.
Qed.

Lemma received_once r m :
  possible P corrupt r -> quiet P corrupt r -> k < n -> admits l m -> ~~ corrupt i ->
  (forall j m', j \in seats_of n q (Quorum k) -> ~~ corrupt j -> label m' = label m ->
     told n q (calls r) j i m' = (m' == m)) ->
  count_mem (k, m) (received (state_of r i)) = 1.
Proof.
move=> /(tally_sound m) ok calm quorum fits listens all_tell; rewrite received_count; apply/eqP; rewrite eqb1.
apply: leq_trans (sound_complete (n := q) few ok _).
  by move: (count _ _) good; rewrite /needed /seven_eighths; lia.
apply: many_all => j member honest.
have only m' : label m' = label m -> ((k * q + j, i, m') \in sent r) = (m' == m).
  by rewrite sent_told; apply: all_tell; rewrite // mem_iota leq_addr ltn_add2l.
split; last by move=> m' [/only -> /eqP].
apply: (@once_heard P (fun s => j \in unzip1 (tallies s (k, label m))) r (k * q + j) i m) => [s|s [[]|j' m']|] //=.
- have -> : k * q + j < n * q by nia.
  by rewrite fits /= divnMDl ?modnMDl ?divn_small ?modn_small ?addn0 ?eqxx ?add_takes //; lia.
- by case: ifP => //= _; case: eqP => // <-; apply: add_keeps.
by apply: sent_heard calm _ _; rewrite ?only.
Qed.
End Post.
