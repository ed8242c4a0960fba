(* Thresh-Count makes nothing out of nothing. Give each signal in flight and each tally a value. Then no event but
   a party's own flag raises the total, and the root fires only when its tally has the value of tau flags. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.CountTree async.model.ThreshCount async.model.CountLoads.
From Qmpc Require Import async.theory.Runs async.theory.CountNode.
Set Implicit Arguments.
Unset Strict Implicit.

Section Values.
Variables (p : parameters) (choice : nat -> nat -> nat).
Local Notation D := (subtrees p).
Local Notation P := (Thresh_Count p choice).
Local Notation played := (played p).

(* The value of a flag on its way to depth k, of the Count of a leaf there, and of one unit at the root. *)
Variables (flag report : nat -> nat) (unit_value : nat).
Hypotheses (at_root : unit_value * flag_worth p <= flag 0)
           (at_filter : forall k, D < k -> flag k.-1 <= flag k)
           (credited : forall k, 0 < k <= D -> unit_value * credit p k <= report k * 2 ^ k)
           (at_leaf : forall k, 0 < k <= D -> report k + cap p k * (flag k.-1 - flag k) <= quota p k * flag k).

Definition value (u v : node) s :=
  match s with Flag => flag v.1.1 | Count => report u.1.1 * 2 ^ (u.1.1 - u.1.2) | Done => 0 end.
Definition worth (l : letter P) := value (played l.1.1) (played l.1.2) l.2.

(* A leaf that has reported holds what its further flags will gain by being forwarded. *)
Definition held (v : node) t :=
  let: (k, e, _) := v in
  if k == 0 then unit_value * t else
  if e < k then if t == 1 then report k * 2 ^ (k - e.+1) else 0 else
  if D < k then 0 else
  if t < quota p k then t * flag k else (quota p k + cap p k - t) * (flag k.-1 - flag k).
Definition intake (v : node) :=
  let: (k, e, _) := v in if k == 0 then unit_value else if e < k then report k * 2 ^ (k - e.+1) else flag k.

Lemma held0 v : held v 0 = 0.
Proof.
case: v => -[k e] x /=; do !case: ifP => //; try lia.
move=> empty inside _ below; have /at_leaf : 0 < k <= D by lia.
by case: (quota p k) empty => // _; rewrite subn0 add0n mul0n; move: (_ * _); lia.
Qed.

Lemma gain_le u v s : valid p u -> gain p v u s * intake v <= value u v s.
Proof.
case: s => //= ok.
  by case: v => -[[|k] e] x; rewrite /flag_gain /=; [rewrite mulnC|case: (ltnP e k.+1); rewrite ?mul1n].
rewrite /count_gain; case: andP => // -[/eqP <-]; case: u ok => -[k [|e]] x /= ok inside.
  by rewrite subn0 mulnC credited.
have depth : e < k by case/and3P: ok => _ /andP [].
have -> /= : (D < k) = false by lia.
by rewrite depth gtn_eqF ?mul1n //; case/andP: inside.
Qed.

Lemma upon_le i v t : valid p v -> 0 < v.1.1 ->
  held v t.+1 + (if upon p choice i v t is Send s w then value v w s else 0) <= held v t + intake v.
Proof.
case: v => -[[|k] e] x // /and3P [_ /andP [depth _] _] _; rewrite /upon /=; case: ltnP => [adding|deep].
  by case: t => [|[|t]] //=; rewrite ?addn0 // -(subnSK adding) expnS; lia.
have -> : e = k.+1 by lia.
case: (ltnP D k.+1) => [filter|inside] /=; first by case: ifP => //= _; apply: at_filter filter.
have /= := @at_leaf k.+1 inside; move: (quota _ _) (cap _ _) => h m enough.
case: (ltngtP t.+1 h) => [low|high|same] /=.
- by rewrite [h <= t]leqNgt (ltnW low) /=; lia.
- rewrite ltnS in high; rewrite high /=; case: ltnP => room /=; first by rewrite -(subnSK room); lia.
  by have -> : h + m - t.+1 = 0 by lia.
by rewrite subnn -same addKn in enough *; lia.
Qed.

Definition brought i s (e : event unit signal) :=
  if e is Hear j m then worth (j, i, m) else flag (entries p) * ~~ (is_done s || is_raised s).

Lemma step_le i s e (result := count_step p choice (nodes p) i s e) :
  held (played i) (sum result.1) + \sum_(x <- result.2) worth (i, x.1, x.2) <= held (played i) (sum s) + brought i s e.
Proof.
have free t : \sum_(x <- (finish p i (is_raised s) t).2) worth (i, x.1, x.2) = 0 by rewrite big_map big1.
have added j m : played i = root ->
    held (played i) (sum s + gain p root (played j) m) <= held (played i) (sum s) + worth (j, i, m).
  move=> top; have := gain_le root m (played_valid p j); rewrite /worth /= top /=.
  by move: (gain _ _ _ _) (value _ _ _); lia.
rewrite {}/result.
case: stepP => [_|_ _|fresh ->|j _ _|j m t _ -> -> top _|j m t _ -> sum_is _ [->|[top _]]|j m _ -> below one];
  rewrite ?free ?big_nil ?addn0 ?leq_addr //.
- by rewrite big_seq1 /worth /= negb_or fresh muln1 playerK // leaf_valid.
- exact: added.
- by rewrite sum_is {2}top; apply: added.
have := gain_le (played i) m (played_valid p j); rewrite one mul1n -(leq_add2l (held (played i) (sum s))).
apply: leq_trans; apply: leq_trans (upon_le i (sum s) (played_valid p i) below); rewrite leq_add2l /emitted.
have := upon_valid choice i (sum s) (played_valid p i) below; case: upon; rewrite ?big_nil // => signal v [ok _].
by rewrite big_seq1 /worth /= playerK.
Qed.

Lemma flags_set_cons (r : run P) j e (s := state_of r j) :
  flags_set (calls r) + (if e is Call _ then ~~ (is_done s || is_raised s) else false) <=
  flags_set (calls ((j, e) :: r : run P)).
Proof.
case: e => [[]|k m]; rewrite /= ?cats0 ?addn0 // /flags_set; have := @called_raised p choice r j.
case: (_ || _) => [_|/contraNN /(_ isT) new]; rewrite ?addn0 ?addn1.
  by apply: uniq_leq_size (undup_uniq _) _ => x; rewrite !mem_undup mem_cat => ->.
apply: (@uniq_leq_size _ ((j, tt) :: _)) => [|x]; first by rewrite /= mem_undup new undup_uniq.
by rewrite inE !mem_undup mem_cat inE orbC.
Qed.

Lemma total_le (r : run P) parties : uniq parties ->
  \sum_(i <- parties) held (played i) (sum (state_of r i)) + \sum_(l <- sent r) worth l <=
  \sum_(l <- heard r) worth l + flag (entries p) * flags_set (calls r).
Proof.
elim: r parties => [|[j e] r IH] parties once; first by rewrite !big_nil big1 // => i _; apply: held0.
have /IH : uniq (j :: filter (predC1 j) parties) by rewrite /= mem_filter /= eqxx filter_uniq.
have := leq_mul (leqnn (flag (entries p))) (flags_set_cons r j e).
move: (flags_set (@calls P (_ :: _))) => now more.
rewrite big_cons big_filter [sent (_ :: _)]/= [heard (_ :: _)]/= !big_cat big_map => old.
have := step_le j (state_of r j) e; set result := count_step _ _ _ _ _ _ => /= new.
rewrite (bigID (pred1 j)) /=; set others := \sum_(i <- parties | _) _ in old.
rewrite [X in _ + X + _ <= _](_ : _ = others); last by apply: eq_bigr => i; rewrite eq_sym => /negbTE ->.
set mine := \sum_(i <- parties | _) _; have : mine <= held (played j) (sum result.1).
  rewrite /mine (eq_bigr (fun=> held (played j) (sum result.1))) => [|i /eqP ->]; last by rewrite eqxx.
  by rewrite big_const_seq (count_uniq_mem _ once); case: (_ \in _); rewrite //= addn0.
move: result mine others old new more => result mine others; rewrite mulnDr.
case: e => [c|k m]; rewrite /= ?big_nil ?big_seq1 ?muln0;
by do !move: (bigop _ _ _) => ?; do !move: (held _ _) => ?; do !move: (_ * _) => ?; lia.
Qed.

Lemma fires_at_value (r : run P) i :
  possible P pred0 r -> is_done (state_of r i) -> unit_value * goal p <= flag (entries p) * flags_set (calls r).
Proof.
elim: r i => // -[j e] r IH i can; have /and3P [/IH {}IH _ due] := can; pose now : run P := (j, e) :: r.
have {}IH k : is_done (state_of r k) -> unit_value * goal p <= flag (entries p) * flags_set (calls now).
  by move=> /IH /leq_trans; apply; apply/leq_mul/leq_trans/flags_set_cons/leq_addr.
have : held (played j) (sum (state_of now j)) <= flag (entries p) * flags_set (calls now).
  have := sum_included worth (fun l => heard_le_sent (r := now) (l := l) can isT).
  by have := @total_le now [:: j] isT; rewrite big_seq1; do !move: (bigop _ _ _) => ?; move: (held _ _) (_ * _); lia.
rewrite -/now; move: (flags_set _) IH => raised IH /=; rewrite eqxx; case: eqP => [<-|_ _]; last exact: IH.
case: stepP => // [/IH //|_ _ _ /IH //|k _ told|k m t _ _ _ -> reached /= value_le _].
  by move: due; rewrite told => /pending_sent /done_sent /IH.
by apply: leq_trans value_le; rewrite leq_mul2l reached orbT.
Qed.
End Values.

Lemma never_early n tau D choice (r : run (Thresh_Count (repaired n tau D) choice)) i :
  possible _ pred0 r -> is_done (state_of r i) -> tau <= flags_set (calls r).
Proof.
move=> can /(@fires_at_value _ _ (fun=> 1) (quota (repaired n tau D)) 1) bound.
by rewrite -[tau]muln1 -[tau * 1]mul1n -[flags_set _]mul1n; apply: bound => // k _ /=; lia.
Qed.

(* As printed a leaf keeps more than it is credited with, so a flag is worth less at a leaf than at the root. *)
Lemma printed_needs_more L tau choice (r : run (Thresh_Count (printed L tau) choice)) i :
  0 < subtrees (printed L tau) -> 0 < tau < 14 * L * 2 ^ subtrees (printed L tau) ->
  possible _ pred0 r -> is_done (state_of r i) -> tau < flags_set (calls r).
Proof.
set D := subtrees _ => some rounded can; pose full := 42 * L * 2 ^ D.
pose flag k := if k is 0 then full else full.-1.
move=> /(@fires_at_value _ _ flag (fun=> 21 * L * tau) (42 * L)) bound.
have : 42 * L * (tau * 2 ^ D) <= flag (entries (printed L tau)) * flags_set (calls r).
  apply: bound => //; rewrite -/D.
  - by case=> [|[|k]] //; lia.
  - by case=> // k _ /=; rewrite expnS; move: (2 ^ k); lia.
  by case=> [|[|k]] // _; rewrite /= /full; move: (2 ^ D) rounded => m; nia.
rewrite /entries -/D -(prednK some) /= prednK // /full; move: (2 ^ D) (flags_set _) rounded => m raised rounded.
have : 0 < 42 * L * m by nia.
by rewrite mulnCA; move: (42 * L * m); nia.
Qed.

(* With four subtrees the loss adds up: in 32nds, a flag is worth 30, 28 and then 27 at their leaves. *)
Lemma printed_stalls tau choice (r : run (Thresh_Count (printed 11 tau) choice)) i :
  subtrees (printed 11 tau) = 4 -> 27 * 64 < tau <= 12 * 154 ->
  possible _ pred0 r -> flags_set (calls r) <= 2 ^ 11 -> ~~ is_done (state_of r i).
Proof.
rewrite /printed in r *; move: (find _ _) r => D r /= four range can raised; apply/negP.
move=> /(@fires_at_value _ _ (nth 27 [:: 32; 30; 28]) (fun=> tau) 2) bound.
suff : 2 * (tau * 2 ^ 4) <= 27 * flags_set (calls r) by move: (flags_set _) raised range; clear; lia.
move: (flags_set _) bound => flags; rewrite /goal /entries /= [in nth _ _ (D + _)]four /= ?nth_nil -[in 2 ^ 4]four.
apply=> //; rewrite four //.
- by case=> [|[|[|[|[|k]]]]].
- by case=> // k _; rewrite expnS mulnCA.
by move: range; clear=> range [|[|[|[|[|k]]]]] // _ /=; lia.
Qed.

Lemma rounded_at_2048 tau : 1024 < tau <= 2048 -> tau != 1232 ->
  0 < subtrees (printed 11 tau) /\ tau < 14 * 11 * 2 ^ subtrees (printed 11 tau).
Proof. by move=> above other /=; do 5![case: ifP => ?; first lia]; lia. Qed.
