(* Lemmas 11 to 13 and Corollary 1 without their probabilities. In a quiet run in which the root has not fired,
   each node has heard at least the marked flags that are due to it. So the root has accounted for all of them. *)
From mathcomp Require Import all_ssreflect zify.
From Qmpc Require Import async.model.Network async.model.CountTree async.model.ThreshCount async.model.CountLoads.
From Qmpc Require Import async.theory.Runs async.theory.CountNode async.theory.CountUpStage.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma sum_loads m (balls : seq nat) : all (gtn m) balls -> \sum_(x <- iota 0 m) count_mem x balls = size balls.
Proof.
elim: balls => [|b balls IH] /=; first by rewrite big1.
case/andP=> bin /IH <-; rewrite big_split /= -add1n; congr (_ + _).
rewrite (eq_bigr (fun x => if x == b then 1 else 0)) => [|x _]; last by rewrite eq_sym.
by rewrite -big_mkcond sum1_count count_uniq_mem ?iota_uniq // mem_iota /= bin.
Qed.

Section Marks.
Variables (p : parameters) (choice : nat -> nat -> nat) (marked : seq nat).
Local Notation D := (subtrees p).
Local Notation marks := (marks p choice marked).

Lemma all_loadsP (bounds : nat -> nat -> nat -> bool) :
  reflect (forall j x, j < D -> x < 2 ^ (D - j) -> bounds (D - j) (size (marks j)) (count_mem x (marks j)))
          (all_loads p choice marked bounds).
Proof.
apply: (iffP allP) => [ok j x ? ?|ok j]; first by apply: (allP (ok j _)); rewrite mem_iota.
by rewrite mem_iota => /= ?; apply/allP => x; rewrite mem_iota; apply: ok.
Qed.

Lemma marksS j (k := D - j) :
  marks j.+1 = flatten [seq [seq choice (player p (k, k, x)) t %% 2 ^ k.-1
                            | t <- iota 1 (count_mem x (marks j) - quota p k)] | x <- iota 0 (2 ^ k)].
Proof. by []. Qed.

Lemma marks_are_leaves j : all (gtn (2 ^ (D - j))) (marks j).
Proof.
apply/allP; case: j => [|j] y /=.
  by case/mapP=> i _ ->; rewrite subn0 ltn_divLR ?expn_gt0 // -expnD ltn_pmod ?expn_gt0.
by case/flatten_mapP=> x _ /mapP [t _ ->]; rewrite subnS ltn_pmod ?expn_gt0.
Qed.

Lemma size_marks j : (forall x, x < 2 ^ (D - j) -> quota p (D - j) <= count_mem x (marks j)) ->
  size (marks j.+1) + quota p (D - j) * 2 ^ (D - j) = size (marks j).
Proof.
move=> enough; rewrite -(sum_loads (marks_are_leaves j)) /= size_flatten sumnE !big_map mulnC.
rewrite -[X in X * _](size_iota 0) -sum1_size big_distrl -big_split /=; apply: eq_big_seq => x.
by rewrite mem_iota size_map size_iota mul1n => /enough /subnK.
Qed.

Variable r : run (Thresh_Count p choice).
Hypotheses (whole_flags : flag_worth p = 1) (fair : forall k, credit p k = quota p k * 2 ^ k).
Hypotheses (calm : quiet _ pred0 r) (up : counting r).
Hypotheses (once : uniq marked) (raised : forall i, i \in marked -> (i, tt) \in calls r).
Hypotheses (balanced : within_quotas p choice marked)
           (wide : forall x, x < 2 ^ D -> count_mem x (marks 0) <= filter_cap p).

Let tally v := sum (state_of r (player p v)).
Let flags v := flags_at (player p v) (heard r).
Let passed u v s := count_mem (player p u, player p v, s) (heard r).

Lemma players_uniq us : uniq us -> all (valid p) us -> uniq (map (player p) us).
Proof. by move=> distinct /allP ok; rewrite map_inj_in_uniq //; apply: can_in_inj => u /ok /playerK; apply. Qed.

Lemma gathers v us : valid p v -> uniq us -> all (valid p) us ->
  flags v * flag_gain p v + \sum_(u <- us) passed u v Count * count_gain p v u <= tally v.
Proof.
move=> ok distinct all_ok; apply: leq_trans (tally_ge _ up (players_uniq distinct all_ok)).
by rewrite big_map playerK // leq_add2l; apply/eq_leq/eq_big_seq => u /(allP all_ok) /playerK ->.
Qed.

Lemma flags_tally k x : valid p (k, k, x) -> flags (k, k, x) <= tally (k, k, x).
Proof.
by move=> /(@gathers _ [::]) /(_ isT isT); rewrite big_nil /flag_gain whole_flags leqnn if_same muln1 addn0.
Qed.

Lemma flags_of v us : uniq us -> all (valid p) us -> \sum_(u <- us) passed u v Flag <= flags v.
Proof. by move=> /players_uniq /[apply] /(@flags_from p choice (player p v) _ (heard r)); rewrite big_map. Qed.

Lemma passes u v s ts : valid p u -> 0 < u.1.1 -> uniq ts ->
  (forall t, t \in ts -> t < tally u /\ upon p choice (player p u) u t = Send s v) -> size ts <= passed u v s.
Proof.
move=> ok below distinct sends; apply: leq_trans (sent_le_heard calm _) => //.
apply: leq_trans (emits_all _ _ _ _); rewrite ?playerK // -size_filter uniq_leq_size // => t /sends [reached sent_it].
by rewrite mem_filter mem_iota /emitted playerK // sent_it mem_head.
Qed.

Lemma valid_leaves k x : k <= entries p -> x < 2 ^ k -> valid p (k, k, x).
Proof. by move=> /= -> ->; rewrite leqnn eqxx implybT. Qed.

Let under d x := count (fun i => choice i 0 %% 2 ^ entries p %/ 2 ^ d == x) marked.

(* A filter drops no more than it has forwarded in their place. *)
Lemma filtered d k x : d + k = entries p -> D <= k -> x < 2 ^ k -> under d x <= flags (k, k, x).
Proof.
elim: d k x => [|d IH] k x depth deep bin.
  rewrite /under -size_filter; set senders := filter _ _; have distinct : uniq senders by apply: filter_uniq.
  apply: leq_trans (@flags_from p choice _ _ _ distinct); rewrite -sum1_size !big_seq.
  apply: leq_sum => i; rewrite mem_filter => /andP [/eqP + /raised /(raises up)].
  rewrite divn1 -has_count has_pred1 /leaf -depth add0n => ->; exact: sent_heard calm _.
have child y : y./2 = x -> valid p (k.+1, k.+1, y) /\ under d y <= passed (k.+1, k.+1, y) (k, k, x) Flag.
  move=> half; have bin' : y < 2 ^ k.+1 by rewrite expnS; move: (2 ^ k) bin; lia.
  have ok : valid p (k.+1, k.+1, y) by apply: valid_leaves => //; lia.
  split=> //; rewrite -[under d y](size_iota 0); apply: passes; rewrite ?iota_uniq // => t; rewrite mem_iota /= => low.
  split; first by apply: leq_trans (flags_tally ok); apply: leq_trans low (IH _ _ _ _ _) => //; lia.
  rewrite /upon /= ltnn ltnS deep half (leq_trans low) //; apply: leq_trans (@wide (y %/ 2 ^ (k.+1 - D)) _).
    rewrite count_map; apply: sub_count => i /eqP <- /=; rewrite -divnMA -expnD.
    by have -> : d + (k.+1 - D) = filter_depth p by move: depth; rewrite /entries; lia.
  by rewrite ltn_divLR ?expn_gt0 // -expnD subnKC // ltnW.
have [ok0 left_child] := child x.*2 (doubleK _); have [ok1 right_child] := child x.*2.+1 (uphalf_double _).
apply: leq_trans (@flags_of _ [:: (k.+1, k.+1, x.*2); (k.+1, k.+1, x.*2.+1)] _ _); last first.
- exact/and3P.
- by rewrite /= inE !xpair_eqE; lia.
rewrite big_cons big_seq1; apply: leq_trans (leq_add left_child right_child); rewrite -count_predUI.
apply: leq_trans (leq_addr _ _); apply: sub_count => i /=; rewrite expnSr divnMA; move: (_ %/ 2 ^ d); lia.
Qed.

Lemma collected j x : j <= D -> x < 2 ^ (D - j) -> count_mem x (marks j) <= flags (D - j, D - j, x).
Proof.
elim: j x => [|j IH] y inside.
  by rewrite subn0 count_map; apply: filtered; rewrite // addnC.
move=> _; rewrite subnS marksS count_flatten sumnE !big_map; set k := D - j.
have ok x : x < 2 ^ k -> valid p (k, k, x) by apply: valid_leaves; rewrite /entries; lia.
apply: leq_trans (@flags_of _ (level k k) _ _); last first.
- by apply/allP => _ /mapP [x + ->]; rewrite mem_iota; apply: ok.
- by rewrite map_inj_uniq ?iota_uniq // => ? ? [].
rewrite big_map !big_seq; apply: leq_sum => x; rewrite mem_iota /= => bin.
have /andP [] := all_loadsP _ balanced j x inside bin; rewrite -/k => low high.
have heard_all := leq_trans (IH x (ltnW inside) bin) (flags_tally (ok x bin)).
rewrite (iotaDl 1 0) -map_comp (count_map _ (pred1 y)) -size_filter -(size_map (addn (quota p k))).
apply: passes; [exact: ok|by rewrite /=; lia|by rewrite (map_inj_uniq (@addnI _)) filter_uniq ?iota_uniq|].
move=> _ /mapP [t + ->]; rewrite mem_filter mem_iota => /andP [/eqP <- marked_t].
move: (count_mem _ _) (tally _) marked_t low high heard_all => load all_heard *; split; first lia.
rewrite /upon /= ltnn; do 4?[case: ifP => [?|_]; first by exfalso; lia]; case: ifP => [_|?]; last by exfalso; lia.
by rewrite -addnS addKn.
Qed.

Lemma reported j d e x : j < D -> 0 < quota p (D - j) -> d + e = D - j -> x < 2 ^ e ->
  0 < passed (D - j, e, x) (parent p (D - j, e, x)) Count.
Proof.
move=> inside; set k := D - j => some.
have ok e' y : e' <= k -> y < 2 ^ e' -> valid p (k, e', y) by move=> /= -> ->; rewrite /entries; lia.
have below : 0 < k by lia.
have no_filter : (D < k) = false by lia.
elim: d e x => [|d IH] e x depth bin.
  rewrite add0n in depth; rewrite {e}depth in bin *; apply: (@passes _ _ _ [:: (quota p k).-1]) => //; first exact: ok.
  move=> t; rewrite inE => /eqP ->; split; last by rewrite /upon /on_flag /= ltnn gtn_eqF // no_filter prednK // eqxx.
  have /andP [low _] := all_loadsP _ balanced j x inside bin; rewrite prednK //.
  exact: leq_trans low (leq_trans (collected (ltnW inside) bin) (flags_tally (ok _ _ _ bin))).
have adding : e < k by lia.
have valid_me := ok e x (ltnW adding) bin; apply: (@passes _ _ _ [:: 1]) => // t; rewrite inE => /eqP ->.
split; last by rewrite /upon /= adding.
have child y : y./2 = x -> valid p (k, e.+1, y) /\
    0 < passed (k, e.+1, y) (k, e, x) Count * count_gain p (k, e, x) (k, e.+1, y).
  move=> half; have bin' : y < 2 ^ e.+1 by rewrite expnS; move: (2 ^ e) bin; lia.
  split; first exact: ok.
  have := IH e.+1 y _ bin'; rewrite /count_gain /= no_filter half eqxx below leq_subr gtn_eqF // muln1.
  by apply; lia.
have [ok0 left_child] := child x.*2 (doubleK _); have [ok1 right_child] := child x.*2.+1 (uphalf_double _).
apply: leq_trans (@gathers _ [:: (k, e.+1, x.*2); (k, e.+1, x.*2.+1)] valid_me _ _); last first.
- exact/and3P.
- by rewrite /= inE !xpair_eqE; lia.
by rewrite big_cons big_seq1; apply: leq_trans (leq_addl _ _); apply: leq_add left_child right_child.
Qed.

Lemma root_accounts : size marked <= sum (state_of r 0).
Proof.
have kept j : j <= D -> size marked = size (marks j) + \sum_(i <- iota 0 j) credit p (D - i).
  elim: j => [|j IH] inside; first by rewrite big_nil addn0 size_map.
  rewrite (IH (ltnW inside)) -[in iota _ j.+1]addn1 iotaD big_cat big_seq1 fair -size_marks.
    by rewrite addnAC addnA.
  by move=> x /(all_loadsP _ balanced j x inside) /andP [].
apply: leq_trans (@gathers root [seq (D - j, 0, 0) | j <- iota 0 D] isT _ _); last first.
- by apply/allP => _ /mapP [j _ ->]; rewrite /= /entries; lia.
- by rewrite map_inj_in_uniq ?iota_uniq // => i j; rewrite !mem_iota => ? ? []; lia.
rewrite (kept D) // leq_add //.
  rewrite -(sum_loads (marks_are_leaves D)) /flag_gain /= whole_flags muln1 subnn big_seq1.
  by have := @collected D 0; rewrite subnn; apply.
rewrite big_map !big_seq; apply: leq_sum => j; rewrite mem_iota /count_gain /= leq_subr subn_gt0 => /[dup] inside -> /=.
case: (posnP (quota p (D - j))) => [none|some]; first by rewrite fair none.
by rewrite leq_pmull // (@reported j (D - j)) ?addn0.
Qed.
End Marks.

Section Repaired.
Variables (n tau D : nat) (choice : nat -> nat -> nat) (marked : seq nat).
Let p := repaired n tau D.
Hypothesis exactly : size marked = tau.

(* The quota is half of an even share, rounded down, and with the cap it is more than 3/2 of one, less one. *)
Lemma half_is_enough : within_half p choice marked -> within_quotas p choice marked.
Proof.
move=> /all_loadsP half.
have fits j x : j < D -> x < 2 ^ (D - j) -> size (marks p choice marked j) = remaining tau D j ->
    quota p (D - j) <= count_mem x (marks p choice marked j) <= quota p (D - j) + cap p (D - j).
  move=> inside /(half j x inside) + due_is; rewrite due_is /= /due subKn ?(ltnW inside) // /half_share.
  have : 0 < 2 * 2 ^ (D - j) by rewrite muln_gt0 expn_gt0.
  move: (2 * 2 ^ _) (count _ _) (remaining _ _ _) => m load total positive.
  by have := leq_trunc_div total m; have := ltn_ceil total positive; move: (total %/ m); nia.
apply/all_loadsP => j x inside bin; apply: (fits) => // {x bin}.
elim: j inside => [|j IH] inside; first by rewrite size_map.
have {}IH := IH (ltnW inside); have := @size_marks p choice marked j; move: (size (marks _ _ _ j.+1)) => next.
rewrite IH => sum_is; rewrite [RHS]/= -[X in X - _]sum_is => [|x /(fits j x (ltnW inside)) /(_ IH) /andP [] //].
by rewrite /= /due subKn ?addnK //; do 2!apply: ltnW.
Qed.

Lemma fires (r : run (Thresh_Count p choice)) i :
  0 < tau -> uniq marked -> (forall j, j \in marked -> (j, tt) \in calls r) -> within_quotas p choice marked ->
  possible _ pred0 r -> quiet _ pred0 r -> i < n -> is_done (state_of r i).
Proof.
move=> positive once raised balanced can calm; apply: (all_told calm); apply/negPn/negP => /(root_fires_first can) up.
have := root_below_goal _ up; rewrite /goal /= muln1 => /(_ positive); rewrite ltnNge -{1}exactly root_accounts //.
move=> x bin; rewrite [filter_cap _]/=; case: posnP => [_|some]; first by rewrite -exactly count_map count_size.
have := all_loadsP _ _ _ _ balanced 0 x some; rewrite subn0 => /(_ bin) /andP [_ /leq_trans]; apply=> /=; lia.
Qed.
End Repaired.
