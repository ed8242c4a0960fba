(* What holds of the runs of any protocol, and of those whose seats say each message to all members. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma sum_included (T : eqType) (g : T -> nat) (s t : seq T) :
  (forall x, count_mem x s <= count_mem x t) -> \sum_(x <- s) g x <= \sum_(x <- t) g x.
Proof.
case/count_subseqP=> s' /perm_to_subseq [rest whole] same.
by rewrite (perm_big _ same) (perm_big _ whole) big_cat leq_addr.
Qed.

Section Runs.
Variables (P : protocol) (corrupt : pred nat).
Implicit Types (r : run P) (l : letter P).

Lemma pending_sent r l : pending r l -> l \in sent r.
Proof. by rewrite -has_pred1 has_count; apply: leq_trans. Qed.

Lemma heard_le_sent r l :
  possible P corrupt r -> ~~ corrupt l.1.1 -> count_mem l (heard r) <= count_mem l (sent r).
Proof.
move=> + honest; elim: r => //= -[i e] r IH /and3P [/IH le _ due]; rewrite !count_cat.
apply: leq_trans (leq_addr _ _); case: e due => [c|j m] /=; first by rewrite addn0.
by case: eqP honest => [<- /= /negbTE ->|_]; rewrite !addn0 ?addn1.
Qed.

Lemma sent_le_heard r l :
  quiet P corrupt r -> ~~ corrupt l.1.2 -> count_mem l (sent r) <= count_mem l (heard r).
Proof.
move=> /allP calm /negbTE honest; rewrite leqNgt; apply/negP => due.
by have := calm _ (pending_sent due); rewrite honest /pending due.
Qed.

Lemma sent_heard r l : quiet P corrupt r -> ~~ corrupt l.1.2 -> l \in sent r -> l \in heard r.
Proof.
by move=> calm honest; rewrite -!has_pred1 !has_count => /leq_trans; apply; apply: sent_le_heard.
Qed.

Lemma caller_honest r i c : possible P corrupt r -> (i, c) \in calls r -> ~~ corrupt i.
Proof.
elim: r => //= -[j e] r IH /and3P [/IH old honest _]; rewrite mem_cat => /orP [//|].
by case: e => // c'; rewrite inE => /eqP [->].
Qed.

Lemma always (Q : state P -> Prop) r i :
  Q (start P) -> (forall s e, Q s -> Q (step i s e).1) -> Q (state_of r i).
Proof. by move=> first keep; elim: r => //= -[j e] r IH; case: eqP => // _; apply: keep. Qed.

Lemma once_heard (Q : state P -> Prop) r j i m :
  (forall s, Q (step i s (Hear j m)).1) -> (forall s e, Q s -> Q (step i s e).1) ->
  (j, i, m) \in heard r -> Q (state_of r i).
Proof.
move=> first keep; elim: r => //= -[i' e] r IH; rewrite mem_cat => /orP [/IH|].
  by case: eqP => // _; apply: keep.
by case: e => // j' m'; rewrite inE => /eqP [<- <- <-]; rewrite eqxx.
Qed.
End Runs.

Section Among.
Variables (q : nat) (H : handlers) (corrupt : pred nat).
Local Notation P := (among q H).
Implicit Types (r : run P) (m : word H).

Definition inside r i := inner (state_of r i).
Definition says r i m := m \in said (state_of r i).

Lemma inside_cons r j e i : inside ((j, e) :: r) i = if j == i then (handle i (inside r i) e).1 else inside r i.
Proof. by rewrite /inside /=; case: eqP. Qed.

Lemma says_cons r j e i m :
  says ((j, e) :: r) i m =
  (j == i) && (m \in unsaid (said (state_of r i)) (handle i (inside r i) e).2) || says r i m.
Proof. by rewrite /says /=; case: eqP => //= _; rewrite mem_cat. Qed.

Lemma unsaid_sub before words m : m \in unsaid before words -> m \in words.
Proof.
elim: words before => //= w words IH before; rewrite inE.
by case: ifP => _; rewrite ?inE; [move/IH->|case/orP=> [->|/IH ->]]; rewrite ?orbT.
Qed.

Lemma waiting_says r i x : x \in waiting (state_of r i) -> says r i x.2.
Proof.
elim: r => // -[j e] r IH; rewrite says_cons /=; case: (j == i) => //=.
rewrite mem_filter mem_cat => /andP [_ /orP [/IH ->|/allpairsP [[m to] [/= + _ ->]]]]; first exact: orbT.
by move->.
Qed.

Lemma sent_says r i j m : (i, j, m) \in sent r -> says r i m.
Proof.
elim: r => // -[k e] r IH; rewrite says_cons /= mem_cat => /orP [/IH ->|/mapP [x + [-> _ ->]]]; first exact: orbT.
rewrite eqxx mem_filter mem_cat => /andP [_ /orP [/waiting_says ->|]]; first exact: orbT.
by case/allpairsP=> -[m' to] [/= + _ ->] => ->.
Qed.

Lemma says_sent r i j m : (forall s x, @released H s x) -> j < q -> says r i m -> (i, j, m) \in sent r.
Proof.
move=> free member; elim: r => // -[k e] r IH; rewrite says_cons /= mem_cat.
case/orP=> [/andP [/eqP -> new]|/IH -> //]; apply/orP; right; apply/mapP; exists (j, m) => //.
by rewrite mem_filter free mem_cat; apply/orP; right; apply/allpairsP; exists (m, j); rewrite mem_iota.
Qed.

Lemma says_once r i m m' : symmetric (@repeats H) -> says r i m -> says r i m' -> repeats m m' -> m = m'.
Proof.
move=> sym; rewrite /says; move: m m'.
pose apart (s : seq (word H)) := forall m m', m \in s -> m' \in s -> repeats m m' -> m = m'.
apply: (@always P (fun s => apart (said s))) => //= s e; move: (said s) (handle _ _ _).2 => before words.
elim: words before => //= w words IH before old; case: ifP => [_|/hasPn new]; first exact: IH.
have /perm_mem moved := permEl (perm_catCA [:: w] (unsaid (w :: before) words) before).
move=> m m'; rewrite !moved; apply: IH => x y; rewrite !inE.
case/predU1P=> [->|xin] /predU1P [->|yin] //; last exact: old.
  by rewrite (negbTE (new _ yin)).
by rewrite sym (negbTE (new _ xin)).
Qed.

(* A message that a seat's handler gives is said, unless it repeats an earlier one. *)
Definition says_like r i m := exists2 m', says r i m' & (m' == m) || repeats m m'.

Lemma handled_says r i e m : m \in (handle i (inside r i) e).2 -> says_like ((i, e) :: r) i m.
Proof.
move=> given; suff : has (fun m' => (m' == m) || repeats m m') (said (state_of ((i, e) :: r : run P) i)).
  by case/hasP=> m'; exists m'.
rewrite /= eqxx /=; move: (said _) (handle _ _ _).2 given => before words.
elim: words before => //= w words IH before /predU1P [<-|later]; case: ifP => [old|_] /=; rewrite ?eqxx //.
- by rewrite has_cat; apply/orP; right; apply: sub_has old => x ->; apply: orbT.
- exact: IH.
by have := IH (w :: before) later; rewrite !has_cat /= orbCA.
Qed.

Lemma says_like_cons r x i m : says_like r i m -> says_like (x :: r) i m.
Proof. by case: x => j e [m' old like]; exists m'; rewrite // says_cons old orbT. Qed.

Lemma says_upon (Q : pred (local H)) r i m :
  ~~ Q (initial H) -> (forall s e, ~~ Q s -> Q (handle i s e).1 -> m \in (handle i s e).2) ->
  Q (inside r i) -> says_like r i m.
Proof.
move=> /negP first upon; elim: r => // -[j e] r IH; rewrite inside_cons.
case old: (Q (inside r i)); first by move=> _; apply/says_like_cons/IH.
by case: eqP => [-> new|]; rewrite ?old //; apply/handled_says/upon; rewrite ?old.
Qed.

Lemma says_if_called r i c m : (forall s, m \in (handle i s (Call c)).2) -> (i, c) \in calls r -> says_like r i m.
Proof.
move=> given; elim: r => //= -[j e] r IH; rewrite mem_cat => /orP [/IH|]; first exact: says_like_cons.
by case: e => // c'; rewrite inE => /eqP [<- <-]; apply: handled_says.
Qed.

(* The rule behind all safety proofs. Each message of a seat that `counts` has a meaning. A handler may take the
   meaning of what it hears from such a seat for granted, and must establish that of what it says. *)
Section Meaning.
Variables (whole : run P) (counts : pred nat) (meaning : nat -> word H -> Prop) (invariant : local H -> Prop).

Definition vouched j m := says whole j m /\ meaning j m.
Definition credible i (e : event (request H) (word H)) :=
  match e with Call c => (i, c) \in calls whole : Prop | Hear j m => counts j -> ~~ corrupt j -> vouched j m end.

Lemma by_meaning :
  possible P corrupt whole -> invariant (initial H) ->
  (forall i s e, counts i -> invariant s -> credible i e ->
     invariant (handle i s e).1 /\ forall m, m \in (handle i s e).2 -> meaning i m) ->
  forall i, counts i -> invariant (inside whole i) /\ forall m, says whole i m -> meaning i m.
Proof.
move=> + first keep; have: {subset calls whole <= calls whole} by [].
have: forall i m, says whole i m -> says whole i m by [].
elim: {1 3 5 6 7}whole => // -[j e] r IH words called /= /and3P [before _ due] i counted.
have earlier k m : says r k m -> says whole k m by move=> old; apply: words; rewrite says_cons old orbT.
have /(_ earlier _ before) {}IH := IH.
have /IH {}IH : {subset calls r <= calls whole} by move=> x old; apply: called; rewrite /= mem_cat old.
have [inv old] := IH i counted; rewrite inside_cons; case: (eqVneq j i) => [same|/negbTE other]; last first.
  by split=> // m; rewrite says_cons other; apply: old.
have [|inv' new] := keep i _ e counted inv.
  case: e {words} called due => [c|k m] called /=.
    by move=> _; apply: called; rewrite /= mem_cat same mem_head orbT.
  move=> + /IH [_ meant] /negbTE honest; rewrite honest => /pending_sent /sent_says said.
  by split; [apply: earlier|apply: meant].
by split=> // m; rewrite says_cons => /orP [/andP [_ /unsaid_sub /new]|/old].
Qed.
End Meaning.
End Among.
