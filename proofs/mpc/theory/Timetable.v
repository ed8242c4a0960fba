(* Both timetables have each result ready before it is read. Their length, and the load of a quorum. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.PhaseKing model.CodedAgreement model.Broadcast model.VssShare.
From Qmpc Require Import model.Multiplication model.Circuit theory.Runs theory.Layers mpc.Network mpc.Functionalities.
From Qmpc Require Import mpc.model.Plan mpc.model.Holdings mpc.model.Output mpc.model.Mpc mpc.model.Timetable.
From Qmpc Require Import mpc.theory.Plan.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma le_greatest s x : x \in s -> x <= foldr maxn 0 s.
Proof. by move=> xin; rewrite foldrE (big_rem x) // leq_maxl. Qed.
Lemma level_mono i j : i <= j -> level i <= level j. Proof. by move=> le; apply: leq_trunc_log. Qed.
Lemma level_parent i : 0 < i -> level i = (level (parent i)).+1.
Proof. by move=> pos; rewrite /level trunc_log2S //; congr (trunc_log _ _).+1; rewrite /parent; lia. Qed.

Lemma block_rounds (X : setting) :
  [/\ broadcast_rounds <= 3 * f + 11, vss_rounds <= 9 * f + 37 & multiplication_rounds <= 12 * f + 50].
Proof.
have : broadcast_rounds <= 3 * f + 11.
  by rewrite /broadcast_rounds /agreement_rounds /coded_agreement_rounds /phase_king_rounds /king_rounds; case: ifP; lia.
by rewrite /multiplication_rounds /vss_rounds /notice_rounds; split; lia.
Qed.

Section Timetable.
Context {X : setting} {P : plan}.
Hypotheses (valid : valid_circuit) (seated : owners <= n).

Lemma heightE u : u < size all_gates -> [/\ nth 0 heights (first_gate + u) = (layer u).+1, layer u < depth
  & forall c, first_gate + c \in children (gate_at u) -> layer c < layer u].
Proof.
pose (above hs g := (foldr maxn 0 [seq nth 0 hs w | w <- children g]).+1).
have E v : v < size all_gates -> nth 0 heights (first_gate + v) = above (take (first_gate + v) heights) (gate_at v).
  by move=> lt; rewrite (nth_grow (Gate 0%R None None None 0 0) 0 above) size_nseq ?addKn //; lia.
have S v : v < size all_gates -> nth 0 heights (first_gate + v) = (layer v).+1 by move=> lt; rewrite /layer E.
move=> lt; split=> [||c cin]; first exact: S.
  by rewrite -S // le_greatest // mem_nth // (size_grow above) size_nseq ltn_add2l.
have below := child_lt valid lt cin; rewrite -S; last lia.
by rewrite {1}/layer (E u) //= -(nth_take 0 below) le_greatest //; apply: map_f.
Qed.

Variable pipelined : bool.
Local Notation begins := (timetable pipelined).
Local Notation gates_end := (gates_end pipelined).
Local Notation count_end := (count_end pipelined).
Definition ends k := begins k + rounds_of k.

Lemma prepared_in u : u < size all_gates -> preparation_rounds u <= preparation.
Proof. by move=> lt; apply/le_greatest/map_f; rewrite mem_iota. Qed.
Lemma wire_ends w : w < all_wires -> ends (mask_id w) <= gates_end /\ ends (masked_id w) <= gates_end.
Proof.
case/wire_cases=> [lt|[u /[dup] /prepared_in ? /heightE[_ lt _] ->]].
  by rewrite /mask_id /masked_id lt /ends /timetable /rounds_of /Timetable.gates_end /inputs_end; cbn [fst]; lia.
rewrite !gate_ids /ends /timetable /rounds_of /Timetable.gates_end; cbn [fst snd].
have : slot pipelined + layer u * slot pipelined <= depth * slot pipelined by rewrite -mulSn leq_mul.
by rewrite /inputs_end /slot; case: pipelined; lia.
Qed.

Lemma counted_in_time i j : j \in counted_from i -> ends j <= count_end - level i /\ (i < owners).
Proof.
rewrite mem_cat => /orP[|/mapP[c /parent_below[<- up lt] ->]].
  case: ifP => // lt /[!inE] /eqP->; have := use @level_mono i owners.-1.
  by rewrite /ends /timetable /rounds_of /Timetable.count_end /Timetable.gates_end /inputs_end; cbn [fst]; lia.
have := use @level_mono c owners.-1; have := @level_parent c.
by rewrite /ends /timetable /rounds_of /Timetable.count_end; cbn [fst snd]; lia.
Qed.
Lemma verdict_in_time i j : j \in verdict_from i -> ends j <= count_end + 2 + level i.
Proof.
case: i => [|i]; last by rewrite inE => /eqP->; rewrite /ends /timetable /rounds_of; cbn [fst snd]; lia.
rewrite mem_cat => /orP[/counted_in_time|/mapP[z _ ->]]; first lia.
by rewrite /ends /timetable /rounds_of; cbn [fst]; lia.
Qed.

Lemma reads_in_time stage i j : i \in numbers stage -> j \in needs (stage, i) -> j.1 != Given ->
  ends j <= begins (stage, i).
Proof.
have inputs v : ends (InputMask, v) <= gates_end /\ ends (MaskedInput, v) <= gates_end.
  by rewrite /ends /timetable /rounds_of /Timetable.gates_end /inputs_end; cbn [fst]; lia.
have late : gates_end <= count_end by apply: leq_addr.
have child u w : u < size all_gates -> w \in children (gate_at u) -> w < first_gate \/
    exists2 c, w = first_gate + c &
      preparation_rounds c <= preparation /\ slot pipelined + layer c * slot pipelined <= layer u * slot pipelined.
  move=> lt win; case: (ltnP w first_gate) => [|le]; [by left | right; exists (w - first_gate); rewrite ?subnKC //].
  split; first by apply: prepared_in; have := child_lt valid lt win; lia.
  by have [_ _ lower] := heightE lt; rewrite -mulSn leq_mul // lower // subnKC.
do 11?[case: stage => [|stage]] => //; rewrite ?mem_iota => within; cbn [needs fst snd].
- by rewrite !inE => /orP[] /eqP-> // _; apply: leq_addr.
- case/mapP=> w /predU1P[->|/(child _ _ within)[lt|[c -> le]]] -> _; rewrite ?gate_ids /mask_id ?lt;
    rewrite /ends /timetable /rounds_of; cbn [fst snd]; try case: pipelined le; lia.
- case/predU1P=> [->|/mapP[w /(child _ _ within)[lt|[c -> le]] ->]] _; rewrite ?gate_ids /masked_id ?lt;
    rewrite /ends /timetable /rounds_of; cbn [fst snd].
  + by have := prepared_in within; rewrite /inputs_end /slot; case: pipelined; lia.
  + by rewrite /inputs_end; lia.
  + by move: (inputs_end _) le; rewrite /slot; clear; case: pipelined; lia.
- by case/counted_in_time.
- move=> jin _; move: jin; rewrite (mem_cat j inputs_committed) (mem_cat j (map mask_id _)).
  case/or3P=> [|/mapP[w /(output_lt valid)/wire_ends[le _] ->]|
    /mapP[w /(output_lt valid)/wire_ends[_ le] ->]]; try exact: leq_trans le late.
  by case/allpairsP=> -[s v] [/= /[!inE] /orP[] /eqP-> _ ->]; apply: leq_trans late; case: (inputs v).
- by rewrite inE => /eqP->.
- by move/verdict_in_time; have := @level_parent i; rewrite /timetable; cbn [fst snd]; lia.
rewrite mem_cat /timetable; cbn [fst] => /orP[|/verdict_in_time]; last by have := use @level_mono i n.-1; lia.
by case: ifP => // _ /[!inE] /eqP->; have := inputs i; lia.
Qed.

Lemma ends_in_time stage i : i \in numbers stage -> ends (stage, i) <= total_rounds pipelined.
Proof.
have gate : i < size all_gates -> ends (GateMask, i) <= gates_end /\ ends (Finish, i) <= gates_end.
  by rewrite -(ltn_add2l first_gate) => /wire_ends; rewrite !gate_ids.
have := @reads_in_time Finish i (Preparation, i); have := use @level_mono i n.-1.
move: gate; rewrite /total_rounds /Timetable.count_end.
do 11?[case: stage => [|stage]] => //; rewrite ?mem_iota ?mem_head /ends; try by cbn [fst]; lia.
all: by rewrite /timetable /rounds_of /Timetable.count_end /Timetable.gates_end /inputs_end; cbn [fst snd]; lia.
Qed.

Theorem timetable_fits chosen : well_timed (stages chosen) begins (total_rounds pipelined).
Proof.
apply/allP => -[stage i]; rewrite mem_stages => /andP[_ iin]; rewrite ends_in_time //=.
by apply/allP => -[[|s] j] jin; apply/implyP; rewrite (mem_stages chosen) ?andbF // => _; apply: reads_in_time.
Qed.

Theorem few_rounds : 3 * f < q ->
  total_rounds pipelined <= 25 * q + 114 + depth * (if pipelined then 2 else 24 * q + 103) + 2 * trunc_log 2 n.
Proof.
move=> third; have [b v _] := block_rounds X.
have prepared : preparation <= 63 * f + 88.
  rewrite /preparation foldrE big_map; elim/big_ind: _ => [|x y|u _] //; first lia.
  have [_] := block_rounds (computing (Preparation, u)); have [two _ _] := childrenP (gate_at u).
  have : @Seat.f (computing (Preparation, u)) <= 3 * f by rewrite leq_mul //; case: lean.
  by rewrite /preparation_rounds; case: arity => // _; case: (c3 _) => [c|]; cbn [isSome nat_of_bool]; lia.
have : depth * slot pipelined <= depth * (if pipelined then 2 else 24 * q + 103).
  by rewrite leq_mul // /slot; case: pipelined; lia.
have : level owners.-1 <= level n.-1 by apply: level_mono; lia.
have : level n.-1 <= trunc_log 2 n by case: n.
by rewrite /total_rounds /Timetable.count_end /Timetable.gates_end /inputs_end; case: pipelined; lia.
Qed.
End Timetable.

Theorem gates_are_spread {K : scalars} {P : plan} Q (m := size all_gates) : Q < n ->
  count (fun w => quorum_of w == Q) (iota first_gate m) = m %/ n + (Q < m %% n).
Proof.
move=> lt; have pos : 0 < n by lia.
have -> : count (fun w => quorum_of w == Q) (iota first_gate m) = count (fun j => j %% n == Q) (iota 0 m).
  rewrite -[first_gate]addn0 iotaDl count_map -!sum1_count -[m]subn0 -!/(index_iota _ _) big_nat_rev.
  apply: congr_big_nat => // j /andP[_ below]; rewrite /= /quorum_of ltnNge leq_addr /all_wires -/m /=.
  by congr (_ %% _ == _); lia.
elim: m => [|j IH]; first by rewrite div0n mod0n.
rewrite -{1}addn1 iotaD count_cat IH /= divnS // modnS add0n; have small := ltn_pmod j pos.
rewrite /dvdn -[j.+1]addn1 -modnDml addn1; move: (j %% n) (j %/ n) small => r d; rewrite leq_eqVlt => /predU1P[E|small].
  by rewrite E modnn /=; lia.
by rewrite modn_small //=; lia.
Qed.
