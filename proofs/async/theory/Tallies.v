(* Counting votes among q seats, of which at most f are corrupt. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Channel.
Set Implicit Arguments.
Unset Strict Implicit.

Section Votes.
Variables (T : eqType) (q : nat).
Implicit Types (t : tally T) (v w : T).

Lemma add_keeps t j v k : k \in unzip1 t -> k \in unzip1 (add q t j v).
Proof. by rewrite /add; case: ifP => //= _ old; rewrite inE old orbT. Qed.

Lemma add_takes t j v : j < q -> j \in unzip1 (add q t j v).
Proof. by rewrite /add /has_vote => -> /=; case: ifPn => [_|/negPn //]; apply: mem_head. Qed.

Lemma reaches_votes t j v n : reaches q t j v n -> n <= votes (add q t j v) (pred1 v).
Proof. by rewrite /add => /andP [-> /eqP <-]; rewrite /= eqxx. Qed.

Lemma crossing t j v w n :
  (n <= votes (add q t j v) (pred1 w)) = (n <= votes t (pred1 w)) + ((v == w) && reaches q t j v n) :> nat.
Proof.
rewrite /add /reaches; case: ifP => _ /=; last by rewrite andbF addn0.
by case: (eqVneq v w) => [->|_] /=; move: (votes _ _); lia.
Qed.

Lemma crossed t j v w n :
  ~~ (n <= votes t (pred1 w)) -> n <= votes (add q t j v) (pred1 w) -> v = w /\ reaches q t j v n.
Proof. by move=> /negbTE old new; have := crossing t j v w n; rewrite old new; case: eqP; case: reaches. Qed.
End Votes.

Section Tallies.
Variables (q f : nat) (corrupt : pred nat).
Hypothesis few : count corrupt (iota 0 q) <= f.

(* There are n members, of which the honest ones have the property. *)
Definition many n (Q : nat -> Prop) :=
  exists s, [/\ uniq s, n <= size s & forall j, j \in s -> j < q /\ (~~ corrupt j -> Q j)].

Lemma many_weaken n n' (Q Q' : nat -> Prop) :
  many n Q -> n' <= n -> (forall j, j < q -> ~~ corrupt j -> Q j -> Q' j) -> many n' Q'.
Proof.
case=> s [once big good] le sub; exists s; split=> [||j /good []] //; [exact: leq_trans big|auto].
Qed.

Lemma many_all (Q : nat -> Prop) : (forall j, j < q -> ~~ corrupt j -> Q j) -> many q Q.
Proof.
move=> good; exists (iota 0 q); rewrite iota_uniq size_iota; split=> // j.
by rewrite mem_iota => member; split=> //; apply: good.
Qed.

Lemma mostly_honest_seats s : uniq s -> (forall j, j \in s -> j < q) -> size s - f <= count (predC corrupt) s.
Proof.
move=> once members; rewrite -(count_predC corrupt) leq_subLR leq_add2r; apply: leq_trans few.
rewrite -!size_filter uniq_leq_size ?filter_uniq // => j.
by rewrite !mem_filter mem_iota => /andP [-> /members].
Qed.

Lemma many_one n Q : many n Q -> f < n -> exists j, [/\ j < q, ~~ corrupt j & Q j].
Proof.
case=> s [once big good] more; have /hasP [j /good [member is_good] honest] : has (predC corrupt) s.
  by rewrite has_count; apply: leq_trans (mostly_honest_seats once _) => [|j /good []]; first lia.
by exists j; split; auto.
Qed.

Lemma many_meet n n' Q Q' : many n Q -> many n' Q' -> q + f < n + n' -> exists j, Q j /\ Q' j.
Proof.
case=> s [once big good] [s' [once' big' good']] more.
suff /many_one [|j [_ _ both]] : many (n + n' - q) (fun j => Q j /\ Q' j); [lia|by exists j|].
exists (filter (mem s') s); split; first exact: filter_uniq.
  have : size (filter (predC (mem s')) s ++ s') <= size (iota 0 q).
    apply: uniq_leq_size => [|j]; last first.
      by rewrite mem_cat mem_filter mem_iota => /orP [/andP [_ /good []]|/good' []].
    by rewrite cat_uniq filter_uniq // once' andbT; apply/hasPn => j /= has_j; rewrite mem_filter /= has_j.
  rewrite size_cat size_iota !size_filter; move: big big'; rewrite -(count_predC (mem s') s).
  by move: (count _ _) (count _ _) (size s'); lia.
by move=> j; rewrite mem_filter => /andP [/good' [? ?] /good [? ?]]; auto.
Qed.

Section Sound.
Variables (T : eqType) (Q : nat -> T -> Prop).

(* Each member has one vote, and Q holds of an honest one's. *)
Definition sound (t : tally T) := uniq (unzip1 t) /\ forall j v, (j, v) \in t -> j < q /\ (~~ corrupt j -> Q j v).

Lemma sound_add t j v : sound t -> (j < q -> ~~ corrupt j -> Q j v) -> sound (add q t j v).
Proof.
rewrite /add; case: ifP => // /andP [member new] [once good] vouched; split; first exact/andP.
by move=> k w /predU1P [[-> ->]|/good]; auto.
Qed.

Lemma sound_many t p n : sound t -> n <= votes t p -> many n (fun j => exists2 v, p v & Q j v).
Proof.
case=> once good big; exists (unzip1 [seq x <- t | p x.2]); split.
- by apply: subseq_uniq once; apply/map_subseq/filter_subseq.
- by rewrite size_map size_filter.
move=> j /mapP [[k v]]; rewrite mem_filter /= => /andP [pv /good [member is_good]] ->.
by split=> // /is_good; exists v.
Qed.

Lemma sound_value t v n : sound t -> n <= votes t (pred1 v) -> many n (Q^~ v).
Proof. by move=> ok /(sound_many ok) /many_weaken; apply=> // j _ _ [w /eqP ->]. Qed.

(* A tally that has heard n members has counted the honest ones. *)
Lemma sound_complete t v n :
  sound t -> many n (fun j => j \in unzip1 t /\ forall w, Q j w -> w = v) -> n - f <= votes t (pred1 v).
Proof.
case=> _ good [s [once big all_in]]; apply: leq_trans (leq_sub2r f big) _.
apply: leq_trans (mostly_honest_seats once _) _ => [j /all_in [] //|].
rewrite /votes -!size_filter -(size_map fst) uniq_leq_size ?filter_uniq // => j.
rewrite mem_filter => /andP [honest /all_in [_ /(_ honest) [/mapP [[k w] voted /= same] only]]].
apply/mapP; exists (k, w); rewrite // mem_filter voted andbT /=; apply/eqP/only.
by rewrite same in honest *; have [_] := good _ _ voted; apply.
Qed.
End Sound.
End Tallies.
Arguments many_one {q f corrupt} few {n Q}.
Arguments many_meet {q f corrupt} few {n n' Q Q'}.

Lemma set_ifP T now (v w : T) future : set_if now v future = Some w -> future = Some w \/ now /\ v = w.
Proof. by case: future => [x|] /=; [left|case: now => // -[]; right]. Qed.
Arguments set_ifP {T now v w future}.
