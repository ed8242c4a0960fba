(* The shape of the count tree, and the seven things that an event can do to a party. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.CountTree async.model.ThreshCount.
Set Implicit Arguments.
Unset Strict Implicit.

Section Node.
Variables (p : parameters) (choice : nat -> nat -> nat).
Local Notation D := (subtrees p).

Definition valid (v : node) := let: (k, e, x) := v in [&& x < 2 ^ e, e <= k <= entries p & (D < k) ==> (e == k)].

Lemma mem_level k e v : (v \in level k e) = [&& v.1.1 == k, v.1.2 == e & v.2 < 2 ^ e].
Proof.
apply/mapP/and3P => [[x + ->]|[/eqP <- /eqP <- ?]]; first by rewrite mem_iota.
by exists v.2; rewrite ?mem_iota // -!surjective_pairing.
Qed.

Lemma mem_nodes v : (v \in nodes p) = valid v.
Proof.
case: v => -[k e] x; rewrite inE mem_cat /valid /entries; apply/or3P/idP => [[/eqP [-> -> ->] //||]|ok].
- case/flattenP=> _ /allpairsPdep [e' [k' [_ + ->]]]; rewrite mem_level mem_filter mem_rev mem_iota /=.
  by move=> + /and3P [/eqP -> /eqP -> ->]; lia.
- by case/flatten_mapP=> k'; rewrite mem_level mem_iota /= => + /and3P [/eqP -> /eqP -> ->]; lia.
case/and3P: ok => leftmost depth filter; case: (posnP k) => [top|below].
  have zero : e = 0 by lia.
  by apply: Or31; move: leftmost; rewrite top zero; case: (x).
case: (ltnP D k) filter => [deep /eqP same|inside _].
  by apply/Or33/flatten_mapP; exists k; rewrite ?mem_level ?mem_iota /= -?same ?leftmost; lia.
apply/Or32/flattenP; exists (level k e); last by rewrite mem_level !eqxx.
by apply/allpairsPdep; exists e, k; rewrite mem_filter mem_rev !mem_iota; split=> //; lia.
Qed.

Definition played i := nth root (nodes p) i.
Definition player v := index v (nodes p).

Lemma played_valid i : valid (played i).
Proof.
by case: (ltnP i (size (nodes p))) => [/(mem_nth root)|/(nth_default root)]; rewrite ?mem_nodes // /played => ->.
Qed.
Lemma playerK v : valid v -> played (player v) = v.
Proof. by rewrite -mem_nodes; apply: nth_index. Qed.

Lemma leaf_valid k x : k <= entries p -> valid (leaf k x).
Proof. by rewrite /= ltn_pmod ?expn_gt0 // leqnn eqxx implybT => ->. Qed.
Lemma parent_valid v : valid v -> valid (parent p v).
Proof. by case: v => -[k [|e]] x //=; rewrite expnS; move: (2 ^ e) => m; case: ifP; lia. Qed.
Lemma top_is_root v : valid v -> v.1.1 = 0 -> v = root.
Proof. by case: v => -[k e] x /= + top; rewrite top; case: e => [|e]; [case: x|rewrite andbF]. Qed.

(* What a signal from node u adds to the tally of node v. *)
Definition flag_gain (v : node) := if v.1.1 == 0 then flag_worth p else v.1.1 <= v.1.2.
Definition count_gain (v u : node) :=
  if (parent p u == v) && (0 < u.1.1 <= D) then if v.1.1 == 0 then credit p u.1.1 else 1 else 0.
Definition gain v u s := match s with Flag => flag_gain v | Count => count_gain v u | Done => 0 end.

(* What a node other than the root does when its tally goes up from t. *)
Definition upon i (v : node) t :=
  if v.1.2 < v.1.1 then if t == 1 then Send Count (parent p v) else Nothing else (on_flag p (choice i) v t).2.
Definition emitted i t := if upon i (played i) t is Send s v then [:: (player v, s)] else [::].

Lemma upon_valid i v t :
  valid v -> 0 < v.1.1 -> match upon i v t with Nothing => True | Send s w => valid w /\ s != Done | Fire => False end.
Proof.
move=> ok; have := parent_valid ok; case: v ok => -[[|k] e] x // ok up _; rewrite /upon /on_flag.
move: (parent _ _) up => w up; rewrite [_ == 0]/= ![(_, _).1]/= ![(_, _).2]/=.
by do !case: ifP => _ //; split=> //; apply: leaf_valid; move: ok => /=; lia.
Qed.

Definition goal := threshold p * flag_worth p.

Variant step_spec i (s : counter) (e : event unit signal) : counter * seq (nat * signal) -> Prop :=
| Stopped of is_done s : step_spec i s e (s, [::])
| Repeated of is_raised s & e = Call tt : step_spec i s e (s, [::])
| Raised of ~~ is_done s && ~~ is_raised s & e = Call tt :
    step_spec i s e (Counter (sum s) true false, [:: (player (leaf (entries p) (choice i 0)), Flag)])
| Told j of ~~ is_done s & e = Hear j Done : step_spec i s e (finish p i (is_raised s) (sum s))
| Fired j m t of ~~ is_done s & e = Hear j m & t = sum s + gain root (played j) m & played i = root & goal <= t :
    step_spec i s e (finish p i (is_raised s) t)
| Kept j m t of ~~ is_done s & e = Hear j m & t = sum s + gain (played i) (played j) m & m != Done
              & t = sum s \/ played i = root /\ t < goal : step_spec i s e (Counter t (is_raised s) false, [::])
| Stepped j m of ~~ is_done s & e = Hear j m & 0 < (played i).1.1 & gain (played i) (played j) m = 1 :
    step_spec i s e (Counter (sum s).+1 (is_raised s) false, emitted i (sum s)).

Lemma stepP i s e : step_spec i s e (count_step p choice (nodes p) i s e).
Proof.
rewrite /count_step; case: ifPn => [|up]; first exact: Stopped.
case: e => [[]|j m]; first by case: ifPn => ?; [apply: Repeated|apply: Raised; rewrite ?up].
rewrite -!/(played _); have ok := played_valid i; have sender := played_valid j.
have ignored : m != Done -> gain (played i) (played j) m = 0 ->
    step_spec i s (Hear j m) (Counter (sum s) (is_raised s) false, [::]).
  by move=> ? none; apply: Kept erefl _ _ _ => //; rewrite ?none ?addn0; auto.
have added : m != Done -> (played i).1.1 = 0 ->
    step_spec i s (Hear j m) (react p (nodes p) i (is_raised s) (add_at_root p (sum s) (gain (played i) (played j) m))).
  move=> ? /(top_is_root ok) top; rewrite /react /=; case: leqP => reached.
    by apply: Fired erefl _ _ _; rewrite // top.
  by apply: Kept erefl _ _ _ => //; right.
have stepped : 0 < (played i).1.1 -> gain (played i) (played j) m = 1 ->
    step_spec i s (Hear j m) (react p (nodes p) i (is_raised s) ((sum s).+1, upon i (played i) (sum s))).
  move=> below /(Stepped up erefl below); have := upon_valid i (sum s) ok below.
  by rewrite /emitted /react /=; case: upon.
case: m ignored added stepped => [||_ _ _]; last exact: Told.
  rewrite /gain /flag_gain /upon /on_flag; case: (played i) => -[[|k] e] x ignored added stepped; first exact: added.
  by move: ignored stepped => /=; case: (ltnP e k.+1) => _ ignored stepped; [apply: ignored|apply: stepped].
rewrite /gain /count_gain /on_count -negb_and; case: andP => [[/eqP child inside] _|_ ignored _ _]; last exact: ignored.
case: (posnP (played i).1.1) => [top added _|below _ stepped]; first exact: added.
suff adding : (played i).1.2 < (played i).1.1 by move: stepped; rewrite /upon adding; apply.
by move: below; rewrite -child; case: (played j) sender inside => -[k [|e]] x //=; case: ifP => /=; lia.
Qed.

Lemma emitted_valid i t x :
  0 < (played i).1.1 -> x \in emitted i t -> exists2 v, valid v & x.1 = player v /\ x.2 != Done.
Proof.
move=> /(upon_valid i t (played_valid i)); rewrite /emitted; case: upon => // s v [ok up].
by rewrite inE => /eqP ->; exists v.
Qed.

Lemma stays_done (r : run (Thresh_Count p choice)) x i :
  is_done (state_of r i) -> is_done (state_of (x :: r : run (Thresh_Count p choice)) i).
Proof. by case: x => j e over /=; case: eqP => // _; rewrite /count_step over. Qed.

Lemma done_sent (r : run (Thresh_Count p choice)) i j : (i, j, Done) \in sent r -> is_done (state_of r i).
Proof.
elim: r => // -[k e] r IH; rewrite [sent _]/= mem_cat => /orP [/IH|]; first exact: stays_done.
case/mapP=> x + [-> _ signal]; rewrite /= eqxx; case: stepP => //= [_ _|? ? _ _ /emitted_valid ok _ /ok [v _ [_]]].
  by rewrite inE => /eqP same; rewrite same in signal.
by rewrite -signal.
Qed.

Lemma called_raised (r : run (Thresh_Count p choice)) i :
  (i, tt) \in calls r -> is_done (state_of r i) || is_raised (state_of r i).
Proof.
elim: r => //= -[j e] r IH; rewrite mem_cat => /orP [/IH|].
  by case: eqP => // _; case: stepP => //= [? ? ? /negbTE ->|? ? /negbTE ->].
case: e => // c; rewrite inE => /eqP [<- _]; rewrite eqxx.
by case: stepP => //= ->; rewrite ?orbT.
Qed.
End Node.
