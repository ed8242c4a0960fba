(* Bracha's argument. An honest Ready stands for q - f echoes, and two such sets share an honest seat. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.Channel async.model.ReliableBroadcast.
From Qmpc Require Import async.theory.Runs async.theory.Tallies.
Set Implicit Arguments.
Unset Strict Implicit.

Section Broadcast.
Variables (q f sender : nat) (eager : bool) (corrupt : pred nat).
Let c := committee_of q f.
Let H := broadcast_handlers c sender eager.
Variable r : run (among q H).
Hypotheses (small : 3 * f < q) (few : count corrupt (iota 0 q) <= f) (can : possible _ corrupt r).

Let announced v := ~~ corrupt sender -> (sender, Announce v) \in calls r.
Let echoed v := announced v /\ many q corrupt (q - f) (fun j => says r j (Echo v)).
Let meaning i m : Prop :=
  match m with Announcement v => (i, Announce v) \in calls r | Echo v => announced v | Ready v => echoed v end.
Let vouched := vouched r meaning.

Let invariant s :=
  [/\ forall v, proposal s = Some v -> announced v,
      sound q corrupt (fun j v => vouched j (Echo v)) (echoes s),
      sound q corrupt (fun j v => vouched j (Ready v)) (readies s) &
      forall v, delivered s = Some v -> many q corrupt (2 * f).+1 (vouched^~ (Ready v))].

Lemma readies_echoed n v : many q corrupt n (vouched^~ (Ready v)) -> f < n -> echoed v.
Proof. by move=> /(many_one few) one /one [j [_ _ []]]. Qed.

Lemma broadcast_safe i : invariant (inside r i) /\ forall m, says r i m -> meaning i m.
Proof.
apply: (@by_meaning _ _ corrupt r predT) => // {i} i s e _ inv; have [proposed echoes readies done] := inv.
have endorsed s' m : (forall v, proposal s' = Some v -> announced v) -> m \in endorse s' -> meaning i m.
  by rewrite /endorse; case: (proposal s') => // v /(_ v erefl) ?; rewrite inE => /eqP ->.
case: e => [[v|]|j m] /= credible.
- by split=> // m; rewrite inE => /eqP ->.
- by split=> // m; apply: endorsed.
case: ifP => // _; case: m credible => v /(_ isT) credible /=.
- have new w : set_if (j == sender) v (proposal s) = Some w -> announced w.
    by move=> /(@set_ifP nat) [/proposed //|[/eqP same <-]]; rewrite /announced -same => /credible [].
  by split=> // m; case: (eager) => //; apply: endorsed.
- have {}echoes := sound_add echoes (fun=> credible); split=> // m.
  case: ifP => // /reaches_votes /(sound_value echoes) enough; rewrite inE => /eqP ->.
  split; last by apply: many_weaken enough _ _ => // k _ _ [].
  by have [|k [_ _ []]] := many_one few enough; first lia.
have {}readies := sound_add readies (fun=> credible); split.
  by split=> //= w /(@set_ifP nat) [/done //|[/reaches_votes /(sound_value readies) ? <-]].
move=> m; case: ifP => // /reaches_votes /(sound_value readies) enough; rewrite inE => /eqP ->.
exact: readies_echoed enough _.
Qed.

Lemma echoed_once v w : echoed v -> echoed w -> v = w.
Proof.
move=> [_ one] [_ two]; have [|j [first second]] := many_meet few one two; first lia.
by have [] // : Echo v = Echo w by apply: says_once first second _ => // -[] ? [].
Qed.

Lemma delivered_echoed i v : delivered (inside r i) = Some v -> echoed v.
Proof. by have [[_ _ _ done] _] := broadcast_safe i => /done /readies_echoed; apply; lia. Qed.

Lemma agreement i j v w : delivered (inside r i) = Some v -> delivered (inside r j) = Some w -> v = w.
Proof. by move=> /delivered_echoed one /delivered_echoed; apply: echoed_once. Qed.

Lemma integrity i v : ~~ corrupt sender -> delivered (inside r i) = Some v -> (sender, Announce v) \in calls r.
Proof. by move=> honest /delivered_echoed [/(_ honest)]. Qed.

Hypothesis calm : quiet _ corrupt r.

Section Member.
Variable i : nat.
Hypotheses (member : i < q) (honest : ~~ corrupt i).
Let listens : (q <= i) = false. Proof. by rewrite leqNgt member. Qed.

Lemma arrives (Q : broadcast -> Prop) j m :
  says r j m -> (forall s, Q (@handle H i s (Hear j m)).1) -> (forall s e, Q s -> Q (@handle H i s e).1) ->
  Q (inside r i).
Proof.
move=> said first keep; apply: (@once_heard (among q H) (fun s => Q (inner s)) r j i m) => [s|s e|].
- exact: first.
- exact: keep.
by apply: sent_heard calm _ _ => //; apply: says_sent.
Qed.

Lemma echo_arrives j v : j < q -> says r j (Echo v) -> j \in unzip1 (echoes (inside r i)).
Proof.
move=> voter /(@arrives (fun s => j \in unzip1 (echoes s))); apply=> [s|s [[w|]|k [] w]]; rewrite /= ?listens //=.
  exact: add_takes.
exact: add_keeps.
Qed.

Lemma readies_arrive n v :
  many q corrupt n (fun j => says r j (Ready v)) -> n - f <= votes (readies (inside r i)) (pred1 v).
Proof.
have [[_ _ ok _] _] := broadcast_safe i => said; apply: (sound_complete few ok).
apply: many_weaken said _ _ => // j voter _ said; split.
  apply: (@arrives (fun s => j \in unzip1 (readies s)) _ _ said) => [s|s [[w|]|k [] w]]; rewrite /= ?listens //=.
    exact: add_takes.
  exact: add_keeps.
by move=> w [_ /echoed_once]; apply; have [_ /(_ _ said)] := broadcast_safe j.
Qed.

Lemma ready_is v : echoed v -> says_like r i (Ready v) -> says r i (Ready v).
Proof.
move=> one [[] w said] //= _; have [_ /(_ _ said) two] := broadcast_safe i.
by rewrite (echoed_once one two).
Qed.

Lemma ready_on_readies v : f < votes (readies (inside r i)) (pred1 v) -> says_like r i (Ready v).
Proof.
apply: (@says_upon q H (fun s => f < votes (readies s) (pred1 v))) => // s e low.
case: e => [[w|]|k [] w]; rewrite /= ?listens /= ?(negbTE low) //.
by case/(crossed low)=> <- ->; apply: mem_head.
Qed.

Lemma ready_on_echoes v : q - f <= votes (echoes (inside r i)) (pred1 v) -> says_like r i (Ready v).
Proof.
apply: (@says_upon q H (fun s => q - f <= votes (echoes s) (pred1 v))) => [/=|s e low]; first lia.
case: e => [[w|]|k [] w]; rewrite /= ?listens /= ?(negbTE low) //.
by case/(crossed low)=> <- ->; apply: mem_head.
Qed.

Lemma all_ready v :
  echoed v -> (forall j, j < q -> ~~ corrupt j -> says r j (Ready v)) -> delivered (inside r i) = Some v.
Proof.
move=> one /many_all /readies_arrive enough.
have : 2 * f < votes (readies (inside r i)) (pred1 v) -> delivered (inside r i).
  apply: (@always (among q H) (fun s => 2 * f < votes (readies (inner s)) (pred1 v) -> delivered (inner s))) => //.
  move=> [s ? ?] [[w|]|k [] w]; rewrite /= ?listens //=; case: (delivered s) => //= /contraNN /(_ isT) low.
  by case/(crossed low)=> _ ->.
have /[swap] /[apply] : 2 * f < votes (readies (inside r i)) (pred1 v) by apply: leq_trans enough; lia.
by case: (delivered _) (@delivered_echoed i) => // w /(_ _ erefl) /(echoed_once one) ->.
Qed.

Lemma echoes_announcement v :
  eager -> ~~ corrupt sender -> (forall w, ((sender, Announce w) \in calls r) = (w == v)) -> says r i (Echo v).
Proof.
move=> at_once true_sender only; have [[proposed _ _ _] meant] := broadcast_safe i.
have is_v w : announced w -> w = v by move/(_ true_sender); rewrite only => /eqP.
have [m said] : says_like r sender (Announcement v).
  by apply: (@says_if_called q H _ _ (Announce v)); rewrite ?only // => s; apply: mem_head.
rewrite orbF => /eqP same; rewrite {m}same in said.
have : proposal (inside r i).
  apply: (@arrives (fun s => proposal s) _ _ said) => [s|s [[w|]|k [] w]]; rewrite /= ?listens ?eqxx //=;
  by case: (proposal s).
move=> some; have E : proposal (inside r i) = Some v.
  by case: (proposal (inside r i)) some proposed => // w _ /(_ _ erefl) /is_v ->.
have [[] x echo] // : says_like r i (Echo v); last by rewrite -(is_v _ (meant _ echo)).
apply: (@says_upon q H (fun s => proposal s == Some v)); rewrite ?E // => s e low.
case: e => [[x|]|k [] x]; rewrite /= ?listens /= ?(negbTE low) // at_once /endorse /=.
by move/eqP->; apply: mem_head.
Qed.
End Member.

(* Of 2f + 1 Readies, f + 1 are honest. They reach everybody, and make all honest members ready. *)
Lemma totality i j v : delivered (inside r i) = Some v -> j < q -> ~~ corrupt j -> delivered (inside r j) = Some v.
Proof.
move=> got member honest; have one := delivered_echoed got; apply: all_ready => // {j member honest} j member honest.
apply/ready_is/ready_on_readies => //; have [[_ _ _ /(_ _ got) enough] _] := broadcast_safe i.
apply: leq_trans (readies_arrive (n := (2 * f).+1) member honest _); first lia.
by apply: many_weaken enough _ _ => // k _ _ [].
Qed.

Lemma validity v i :
  eager -> ~~ corrupt sender -> (forall w, ((sender, Announce w) \in calls r) = (w == v)) ->
  i < q -> ~~ corrupt i -> delivered (inside r i) = Some v.
Proof.
move=> at_once true_sender only member honest.
have echo : many q corrupt q (fun j => says r j (Echo v)) by apply: many_all => j ? ?; apply: echoes_announcement.
have one : echoed v by split; [move=> _; rewrite only|apply: many_weaken echo (leq_subr _ _) _].
apply: all_ready => // {i member honest} i member honest; apply/ready_is/ready_on_echoes => //.
have [[_ ok _ _] _] := broadcast_safe i; apply: (sound_complete few ok).
apply: many_weaken echo _ _ => // j voter _ said; split; first exact: echo_arrives said.
by move=> w [_ /(_ true_sender)]; rewrite only => /eqP.
Qed.
End Broadcast.
