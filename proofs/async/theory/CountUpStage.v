(* Until the root fires, nobody has stopped. A node's tally then counts all that it has heard, and it has sent all
   that its tally calls for. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.CountTree async.model.ThreshCount.
From Qmpc Require Import async.theory.Runs async.theory.CountNode.
Set Implicit Arguments.
Unset Strict Implicit.

Section UpStage.
Variables (p : parameters) (choice : nat -> nat -> nat).
Local Notation P := (Thresh_Count p choice).
Local Notation played := (played p).
Implicit Types r : run P.

Definition counting r := forall i, ~~ is_done (state_of r i).

Lemma counting_before x r : counting (x :: r) -> counting r.
Proof. by move=> up i; apply: contra (up i); apply: stays_done. Qed.

Lemma addressed r l : l \in sent r -> l.2 != Done -> exists2 v, valid p v & l.1.2 = player p v.
Proof.
elim: r => //= -[j e] r IH; rewrite mem_cat => /orP [//|/mapP [x + ->]] /=; case: stepP => //.
- by move=> _ _; rewrite inE => /eqP -> _; exists (leaf (entries p) (choice j 0)) => //; apply: leaf_valid.
- by move=> ? _ _ /mapP [? _ ->].
- by move=> ? ? ? _ _ _ _ _ /mapP [? _ ->].
by move=> ? ? _ _ /emitted_valid ok _ /ok [v ? [? _]]; exists v.
Qed.

Lemma root_fires_first r : possible P pred0 r -> ~~ is_done (state_of r 0) -> counting r.
Proof.
elim: r => // -[j e] r IH /and3P [can _ due] up i; have {}IH := IH can (contra (@stays_done _ _ _ _ _) up).
have no_done k : (k, j, Done) \notin sent r by apply: contra (IH k); apply: done_sent.
move: up => /=; case: (eqVneq j i) => [<-|_ _]; last exact: IH.
case: (eqVneq j 0) => [-> //|other _]; case: stepP => // [_|_ _|k _ told|k m t _ heard_it _ top _]; try exact: IH.
  by move: due; rewrite told => /pending_sent; rewrite (negbTE (no_done k)).
move: due; rewrite heard_it => /pending_sent letter; have [|v ok /= same] := addressed letter.
  by apply: contraTneq letter => /= ->.
by move: top other; rewrite same playerK // => ->.
Qed.

Lemma root_below_goal r : 0 < goal p -> counting r -> sum (state_of r 0) < goal p.
Proof.
move=> positive /(_ 0); apply: (@always P (fun s => ~~ is_done s -> sum s < goal p)) => // s e old /=.
by case: stepP => //= [/andP [/old]|? ? ? /old ? _ _ _ [->|[]]].
Qed.

Definition flags_at i (letters : seq (letter P)) := count (fun l => (l.1.2 == i) && (l.2 == Flag)) letters.

Lemma flags_from i senders letters :
  uniq senders -> \sum_(j <- senders) count_mem (j, i, Flag) letters <= flags_at i letters.
Proof.
move=> once; elim: letters => [|[[j to] s] letters IH] /=; first by rewrite big1.
rewrite big_split leq_add //=; case: andP => [[/eqP -> /eqP ->]|other].
  rewrite (eq_bigr (fun k => if k == j then 1 else 0)) => [|k _]; last by rewrite !xpair_eqE !eqxx !andbT eq_sym.
  by rewrite -big_mkcond sum1_count count_uniq_mem // leq_b1.
by rewrite big1 // => k _; case: (eqVneq (j, to, s)) other => // -[_ -> ->]; rewrite !eqxx => -[].
Qed.

Lemma tally_is r i : counting r ->
  sum (state_of r i) = \sum_(l <- heard r | l.1.2 == i) gain p (played i) (played l.1.1) l.2.
Proof.
elim: r => [|[j e] r IH] up; first by rewrite big_nil.
rewrite big_cat -(IH (counting_before up)); have /negbTE running := counting_before up j.
move: (up i) => /=; case: (eqVneq j i) => [<-|/negbTE other _].
  case: stepP => [|_ ->|_ ->|//|//|k m t _ -> -> _ _|k m _ -> _ one]; rewrite ?running // => _;
  by rewrite ?big_cons big_nil /= ?eqxx ?one ?addn0 ?addn1.
by case: (e) => *; rewrite ?big_cons big_nil /= ?other addn0.
Qed.

Lemma tally_ge r i senders : counting r -> uniq senders ->
  flags_at i (heard r) * flag_gain p (played i) +
  \sum_(j <- senders) count_mem (j, i, Count) (heard r) * count_gain p (played i) (played j) <= sum (state_of r i).
Proof.
move=> /tally_is -> once; elim: (heard r) => [|[[j to] s] letters IH]; first by rewrite big1.
rewrite big_cons /=; under eq_bigr do rewrite mulnDl; rewrite big_split mulnDl addnACA /=.
rewrite (_ : (if _ then _ else _) = (to == i) * gain p (played i) (played j) s + \sum_(l <- letters | l.1.2 == i)
  gain p (played i) (played l.1.1) l.2); last by case: eqP; rewrite ?mul1n.
apply: leq_add IH; under eq_bigr do rewrite !xpair_eqE; case: (to == i); last first.
  by rewrite big1 // => k _; rewrite andbF.
case: s => /=; try by rewrite big1 ?addn0 // => k _; rewrite andbF.
rewrite (eq_bigr (fun k => if k == j then count_gain p (played i) (played j) else 0)) => [|k _].
  by rewrite -big_mkcond big_const_seq count_uniq_mem // mul1n; case: (_ \in _); rewrite //= addn0.
by rewrite !andbT eq_sym; case: eqP => [->|]; rewrite ?mul1n.
Qed.

Lemma emits_all r i to s : 0 < (played i).1.1 ->
  count (fun t => (to, s) \in emitted p choice i t) (iota 0 (sum (state_of r i))) <= count_mem (i, to, s) (sent r).
Proof.
move=> below; elim: r => //= -[j e] r IH; rewrite count_cat; have old n := leq_trans IH (leq_addr n _).
case: eqP => [->|_] //; case: stepP => //= [? ? ? _ _ _ top|? ? ? _ _ _ _ [->|[top]] //|? ? _ _ _ _].
1,2: by rewrite top in below.
rewrite -[X in X <= _]/(count (fun t => (to, s) \in emitted p choice i t) (iota 0 (sum (@state_of P r i)).+1)).
rewrite -addn1 iotaD count_cat leq_add //= addn0 add0n; case: (boolP (_ \in _)) => // given.
by rewrite -has_count has_pred1; apply/mapP; exists (to, s).
Qed.

Lemma raises r i : counting r -> (i, tt) \in calls r -> (i, player p (leaf (entries p) (choice i 0)), Flag) \in sent r.
Proof.
move=> /(_ i) /negbTE running /called_raised; rewrite running /= {running}.
elim: r => //= -[j e] r IH; rewrite mem_cat; case: eqP => [->|_ /IH -> //].
by case: stepP => //= *; rewrite ?mem_head ?orbT // IH.
Qed.

(* The down stage. *)
Lemma all_told r i : quiet P pred0 r -> is_done (state_of r 0) -> i < parties p -> is_done (state_of r i).
Proof.
move=> calm first; elim/ltn_ind: i => -[//|i] IH party.
have : is_done (state_of r i./2) by apply: IH; lia.
move=> over; apply: (@once_heard P is_done r i./2 _ Done) => [s|s e|] /=; rewrite ?/count_step; first by case: ifP.
  by move=> /[dup] ? ->.
apply: sent_heard calm _ _ => //; elim: r over {first IH} => //= -[j e] r IH; rewrite mem_cat.
have child b t : (i./2, i.+1, Done) \in [seq (i./2, x.1, x.2) | x <- (finish p i./2 b t).2].
  by rewrite -map_comp; apply/mapP; exists i.+1; rewrite // mem_filter party !inE; lia.
case: eqP => [->|_ /IH -> //]; case: stepP => // *; rewrite ?child ?orbT // IH //.
Qed.
End UpStage.
