(* Some quorum is bad with a chance of at most failure_bound.

   Quorum i is bad if more than f shifts lie in the set of those d for which party i + d is bad. That set
   has at most t elements, so it lies in one of exactly t. Each set of q shifts comes from q! strings,
   and bad_sets counts the sets with too many elements there. The quorums are far from independent,
   but a union bound over them does not mind. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat zify.
From Qmpc Require Import Security quorums.Quorums quorums.theory.Chance.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Section Sets.
Variable T : finType.

Lemma superset_of_size (A : {set T}) t : #|A| <= t <= #|T| -> exists2 B : {set T}, A \subset B & #|B| = t.
Proof.
elim: t => [|t IH] /andP[above below]; first by exists A => //; lia.
case: (ltnP t #|A|) => [large|small]; first by exists A => //; lia.
have [|B AB size_B] := IH; first lia.
have /card_gt0P[x] : 0 < #|~: B| by have := cardsC B; lia.
by rewrite inE => new; exists (x |: B); rewrite ?cardsU1 ?new ?size_B // subsetU // AB orbT.
Qed.

(* A set is determined by its parts inside and outside B. *)
Lemma sets_meeting (B : {set T}) q k :
  #|[set S : {set T} | #|S| == q & #|S :&: B| == k]| <= 'C(#|B|, k) * 'C(#|T| - #|B|, q - k).
Proof.
have -> : #|T| - #|B| = #|~: B| by have := cardsC B; lia.
rewrite -!cards_draws -cardsX -(card_imset _ (f := fun S => (S :&: B, S :\: B))); last first.
  by move=> S S' [inside outside]; rewrite -(setID S B) inside outside setID.
apply/subset_leq_card/subsetP => _ /imsetP[S + ->]; rewrite !inE /= => /andP[/eqP <- /eqP <-].
by rewrite subsetIr cardsD setDE subsetIr !eqxx.
Qed.

Lemma card_bad_sets (B : {set T}) q f :
  #|[set S : {set T} | #|S| == q & f < #|S :&: B|]| <= bad_sets #|T| #|B| q f.
Proof.
pose part (k : 'I_q.+1) := [pred S : {set T} | [&& f < k, #|S| == q & #|S :&: B| == k]].
apply: leq_trans (@union_bound _ _ _ part _) _ => [S /=|].
  rewrite -[_ S]/(S \in [set _ | _]) inE => /andP[/eqP size_S many].
  have small : #|S :&: B| < q.+1 by rewrite ltnS -size_S subset_leq_card // subsetIl.
  by exists (Ordinal small); rewrite /= many size_S !eqxx.
rewrite /bad_sets big_mkord [leqRHS]big_mkcond; apply: leq_sum => k _; rewrite /part.
case: (f < k); last by rewrite eq_card0.
by apply: leq_trans (sets_meeting B q k); apply/subset_leq_card/subsetP => S; rewrite !inE.
Qed.
End Sets.

Section Strings.
Variables n q : nat.
Implicit Types (s : Shifts n q) (bad : pred nat).

Lemma member_lt s i k : 0 < n -> member s i k < n.
Proof. exact: ltn_pmod. Qed.

Lemma card_strings_within (S : {set 'I_n}) : #|[pred s : Shifts n q | all (mem S) (val s)]| = #|S| ^_ q.
Proof.
rewrite -card_uniq_tuples -(card_imset _ val_inj); apply: eq_card => s; rewrite inE.
apply/imsetP/andP => [[s' within ->]|[within distinct]]; first by split=> //; apply: (valP s').
by exists (exist _ s distinct).
Qed.

Lemma card_Shifts : #|Shifts n q| = 'C(n, q) * q`!.
Proof.
have := card_strings_within setT; rewrite cardsT card_ord bin_ffact => <-.
by apply: eq_card => s; rewrite !inE; apply/esym/allP => d; rewrite /= inE.
Qed.

Lemma card_bad_strings (B : {set 'I_n}) f :
  #|[pred s : Shifts n q | f < count (mem B) (val s)]| <= bad_sets n #|B| q f * q`!.
Proof.
pose Bad := [set S : {set 'I_n} | #|S| == q & f < #|S :&: B|].
pose part (S : {set 'I_n}) := [pred s : Shifts n q | (S \in Bad) && all (mem S) (val s)].
apply: leq_trans (@union_bound _ _ _ part _) _ => [[s distinct] /= many|].
  exists [set d in s]; rewrite /= !inE cardsE (card_uniqP distinct) size_tuple eqxx /=.
  apply/andP; split; last by apply/allP => d; rewrite /= inE.
  rewrite -size_filter -(card_uniqP (filter_uniq _ distinct)) in many.
  by apply: leq_trans many _; apply/subset_leq_card/subsetP => d; rewrite mem_filter !inE andbC.
have := card_bad_sets B q f; rewrite card_ord -/Bad => /leq_mul/(_ (leqnn q`!)); apply: leq_trans.
rewrite -sum_nat_const [leqRHS]big_mkcond; apply: leq_sum => S _; rewrite /part.
case: ifP => [|_]; last by rewrite eq_card0.
by rewrite inE -ffactnn => /andP[/eqP size_S _]; rewrite (card_strings_within S) size_S.
Qed.

Lemma quorumE s i : map (member s i) (iota 0 q) = [seq (i + val d) %% n | d <- val s].
Proof.
rewrite (map_comp (fun d => (i + d) %% n) val) -[map val _](mkseq_nth 0) size_map size_tuple.
by rewrite -map_comp.
Qed.

Lemma shift_inj i : injective (fun d : 'I_n => (i + d) %% n).
Proof. by move=> d e /eqP; rewrite eqn_modDl !modn_small // => /eqP/val_inj. Qed.

Lemma members_distinct s i : uniq (map (member s i) (iota 0 q)).
Proof. by rewrite quorumE (map_inj_uniq (@shift_inj i)) (valP s). Qed.

Lemma card_shifted bad i : #|[set d : 'I_n | bad ((i + d) %% n)]| <= count bad (iota 0 n).
Proof.
rewrite cardE -(size_map (fun d : 'I_n => (i + d) %% n)) -size_filter.
apply: uniq_leq_size => [|_ /mapP[d + ->]]; first by rewrite (map_inj_uniq (@shift_inj i)) enum_uniq.
by rewrite mem_enum inE mem_filter mem_iota => -> /=; rewrite ltn_pmod //; have := ltn_ord d; lia.
Qed.

Lemma some_quorum_bad t f bad : q <= n -> t <= n -> count bad (iota 0 n) <= t ->
  (Pr (fun s : Shifts n q => ~~ all_good f bad s) <= failure_bound n t q f)%R.
Proof.
move=> qn tn few; rewrite le_minr Pr_le1 /Pr card_Shifts natrM invfM mulrA mulrAC.
rewrite ler_wpmul2r ?invr_ge0 ?ler0n // ler_pdivr_mulr ?ltr0n ?fact_gt0 // -natrM ler_nat.
pose part (i : 'I_n) := [pred s : Shifts n q | f < count (fun k => bad (member s i k)) (iota 0 q)].
apply: leq_trans (@union_bound _ _ _ part _) _ => [s /allPn[i]|].
  by rewrite mem_iota -ltnNge => /= small many; exists (Ordinal small).
rewrite -mulnA -[n in n * _]card_ord -sum_nat_const; apply: leq_sum => i _.
have [|B covers <-] := @superset_of_size _ [set d : 'I_n | bad ((i + d) %% n)] t.
  by rewrite card_ord tn (leq_trans (card_shifted _ _)).
apply: leq_trans (card_bad_strings B f); apply/subset_leq_card/subsetP => s; rewrite !inE => many.
apply: leq_trans many _; rewrite -(count_map (member s i) bad) quorumE count_map.
by apply: sub_count => d is_bad; apply: (subsetP covers); rewrite inE.
Qed.
End Strings.
