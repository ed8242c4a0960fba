(* One gate of Circuit-Eval.

   In the simulator's run each wire has another value y'. Its mask is larger by y - y', so that the
   masked values are the same. Gen-Rand can be shifted to give that mask, and CMPC hides the masks.
   The sharing that is opened has the same secret in both runs, and so has the same shares. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.QuorumMessage model.VssShare model.VssReconst model.GenRand.
From Qmpc Require Import model.Multiplication model.Circuit model.Cmpc Security Functionalities.
From Qmpc Require Import theory.Runs theory.Pairs theory.Worlds theory.Coupled theory.QuorumMessage theory.Shares.
From Qmpc Require Import theory.Shifts theory.GenRand theory.Multiplication theory.Layers theory.CmpcInputs.
From Qmpc Require Import theory.Realises theory.Cmpc mpc.Network mpc.model.CircuitEval.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Mask.
Context {W : world}.
Local Notation H := honest_member.

Theorem gen_rand_coupled Z delta (p := fun i t => do r <- gen_rand i t; ret (([:: r], [::]) : held)) :
  (seats <= q)%N -> Unseen Z -> Coupled p p gen_rand_draws vss_rounds (fun a b => exists2 R : {poly F},
    (size R <= f.+1)%N & forall i, H i -> ((a i).1`_0 = R.[point i]) * ((b i).1`_0 = R.[point i] + delta * Z.[point i])).
Proof.
move=> no_guests unseen; have member := only_members no_guests.
apply: (@constant_shift _ _ _ _ _ _ _ (gen_rand_shift Z delta)) => M M' t t' a b e e' [fo].
move=> /Executes_map[ex out] /Executes_map[ex' out'] sh.
have [r g j _ /andP[/member/member_lt]|i hi k|r [v [over le [R [sz _ on]] moved]]] :=
  @gen_rand_spec _ _ _ Z delta _ _ _ _ _ _ _ (Executes_pair fo ex ex' (fun _ _ => conj erefl erefl)) _ unseen; first lia.
  exact/sh/honest_lt/member_honest.
have [ends same _] := over; split=> [i /member hi|i /member hi|n i j /member|].
- by case: (ends i hi) => ->.
- by rewrite same //; case: (ends i hi) => ->.
- exact: (Over_forever ex ex' over).
by exists R => // i hi; rewrite out ?out' ?member_honest //= moved // on.
Qed.
End Mask.

Section Gadget.
Context {W : world}.
Variables (size degree arity : nat) (g : gate).
Hypotheses (seated : seats = (arity.+1 * size)%N) (own_quorum : (size <= q)%N) (factors : c3 g -> (0 < arity)%N).
Hypothesis quorums : forall j, (j <= arity)%N ->
  (count corrupt (iota (j * size) size) <= degree)%N /\ (3 * degree < size)%N.
Local Notation H := honest_member.
Local Notation cp := (on_masks size degree arity g).
Local Notation input j := (Input (j * size) size degree 1).

Let positive : (0 < size)%N. Proof. by have [] := quorums (leq0n _); lia. Qed.
Lemma on_masks_valid : valid_computation cp.
Proof.
split=> [||before g' later].
- suff -> : flatten (map holder_seats (inputs cp)) = iota 0 (arity.+1 * size) by apply: iota_uniq.
  cbn [inputs on_masks]; elim: arity.+1 => // j IH.
  by rewrite /mkseq mulSnr -[j.+1]addn1 !iotaD !map_cat flatten_cat IH /= cats0.
- apply/allP => x /mapP[j /[!mem_iota] /andP[_ lt] ->]; have [few small] := quorums lt.
  apply/and4P; split; rewrite /holder_seats /= ?seated //; first by rewrite -mulSnr leq_mul.
    exact: leq_ltn_trans large_field.
  by apply/orP; right; lia.
have -> : sumn (map wires (inputs cp)) = arity.+1.
  by cbn [inputs on_masks]; rewrite -map_comp sumnE big_map sum1_size size_iota.
by move: factors => /=; case: (c3 g) => [c /(_ isT)|]; case: before => [|? []] // ? [<-] /=; lia.
Qed.

(* The wires of the computation, if the masks are r. *)
Definition prepared (r : nat -> F) := evaluate_circuit (gates cp) (mkseq r arity.+1).
Lemma completed_step V V' a b masked : (forall w, Step V`_w (fun i => (a i)`_w) V'`_w (fun i => (b i)`_w)) ->
  Step (completed arity g V masked) (fun i => completed arity g (a i) masked)
       (completed arity g V' masked) (fun i => completed arity g (b i) masked).
Proof.
move=> steps; have [c [c1 [c2 [c3 E]]]] : exists c c1 c2 c3, forall ws,
    completed arity g ws masked = c + c1 * ws`_1 + c2 * ws`_arity + c3 * ws`_arity.+1 + ws`_0.
  rewrite /completed; move: (c0 g) (odflt 0 (c1 g)) (odflt 0 (c2 g)) (odflt 0 (c3 g)) => k0 k1 k2 k3.
  case: (nth None masked 0) => [x|]; case: (nth None masked arity.-1) => [y|].
  - exists (k0 + k1 * x + k2 * y + k3 * x * y), (- k1 - k3 * y), (- k2 - k3 * x), k3 => ws.
    by move: ws`_0 ws`_1 ws`_arity ws`_arity.+1 => *; ring.
  - by exists (k0 + k1 * x), (- k1), 0, 0 => ws; move: ws`_0 ws`_1 ws`_arity ws`_arity.+1 => *; ring.
  - by exists (k0 + k2 * y), 0, (- k2), 0 => ws; move: ws`_0 ws`_1 ws`_arity ws`_arity.+1 => *; ring.
  - by exists k0, 0, 0, 0 => ws; move: ws`_0 ws`_1 ws`_arity ws`_arity.+1 => *; ring.
have term k w := @Step_term _ (Some k) _ _ _ _ (fun _ => steps w).
apply: (Step_eq (Step_add (Step_add (Step_add (Step_add (Step_const c) (term c1 1%N)) (term c2 arity))
  (term c3 arity.+1)) (steps 0%N))) => *; by rewrite !E.
Qed.

Definition sharings (R : nat -> {poly F}) (x : cmpc_input) (_ : nat) :=
  if input_degree x == degree then R (first x %/ size)%N else 0.
Definition with_masks (R : nat -> {poly F}) i t := prepare_gadget i size degree arity g (R (i %/ size)%N).[point (i %% size)] t.
Lemma input_listed j : (j <= arity)%N -> input j \in inputs cp.
Proof. by move=> le; apply: (map_f (fun j => input j)); rewrite mem_iota. Qed.
Lemma held_by_masks R i : honest i -> held_by cp (sharings R) i = [:: (R (i %/ size)%N).[point (i %% size)]].
Proof.
move/honest_lt; rewrite seated -ltn_divLR // => /input_listed listed.
rewrite (held_byE on_masks_valid _ listed) /is_holder /sharings /= ?eqxx ?mulnK //; last lia.
by congr [:: _.[point _]]; lia.
Qed.
Lemma all_wires_masks R picked : all_wires cp (sharings R) picked = prepared (fun j => (R j).[0]).
Proof.
congr evaluate_circuit; rewrite /input_values (by_position cp (input_value _ picked)); cbn [inputs on_masks].
rewrite -map_comp -[RHS]flatten_map1; congr flatten; apply/eq_in_map => j /[!mem_iota] /andP[_ /quorums[few small]].
by rewrite /mkseq /= /input_value /unheld all_count size_iota /sharings /holder_seats /= eqxx mulnK // ltn_eqF //; lia.
Qed.

Section Preparation.
Variable rounds : nat.
Hypothesis enough_rounds : if arity is 0%N then is_held (input 0) else (vss_rounds + 1 + c3 g * multiplication_rounds <= rounds)%N.
Lemma prepared_in_time M (R : nat -> {poly F}) t a e : (forall j, (seq.size (R j) <= degree.+1)%N) ->
  Executes M (fun i => cmpc_begin i cp (held_by cp (sharings R) i) (t i)) a e ->
  [/\ Begins cp M (sharings R) t a e, @allowed _ _ _ _ (F_CMPC cp) (sharings R) & InTime rounds e].
Proof.
move=> sz ex; have begins : Begins cp M (sharings R) t a e by move=> i /ex[].
have ok : @allowed _ _ _ _ (F_CMPC cp) (sharings R).
  by move=> x k; rewrite /sharings /of_degree; case: eqP => [->|_]; rewrite ?size_poly0.
split=> // i hi; case E: arity enough_rounds => [|j] enough.
  have [+ _] := ex i hi; rewrite /cmpc_begin /begin_as_member /input_shares /deals /dealt_inputs /layers /= E /= enough.
  case: (c3 g) factors => [c /(_ isT)|_]; first by rewrite E.
  by case: ifP => _ /runs_ret[_ ->].
have [r [[ends _ _] lt [_ _ guests] _]] := begin_alone on_masks_valid begins ok.
case: (honest_cases hi) => -[+ _]; last by case/guests; split=> //; lia.
case/ends=> ->; split=> //; apply: leq_trans enough; move: lt; rewrite /cmpc_rounds addn1 ltnS => /leq_trans; apply.
rewrite leq_add2l leq_mul // size_filter (leq_trans (count_size _ _)) // size_map size_iota /=.
by case: (c3 g).
Qed.

Theorem preparation_coupled (R R' : nat -> {poly F}) :
  (forall j, (seq.size (R j) <= degree.+1)%N) -> (forall j, (seq.size (R' j) <= degree.+1)%N) ->
  (forall j h, (j <= arity)%N -> h \in seen_holders (input j) -> (R' j).[point h] = (R j).[point h]) ->
  Coupled (with_masks R) (with_masks R') (cmpc_draws cp) rounds (fun a b => forall masked,
    Step (completed arity g (prepared (fun j => (R j).[0])) masked) (fun i => completed arity g (a i).1 masked)
         (completed arity g (prepared (fun j => (R' j).[0])) masked) (fun i => completed arity g (b i).1 masked)).
Proof.
move=> sz sz' unseen.
pose (wires S M (t : nat -> tape) := played M (fun i => cmpc_begin i cp [:: (S (i %/ size)%N : {poly F}).[point (i %% size)]] (t i))).
exists (fun M t => shift cp (sharings R) (sharings R') (wires R M t) t),
       (fun M t => shift cp (sharings R') (sharings R) (wires R' M t) t).
move=> M M' t t' a b e e' [fo /Executes_map[ex out] /Executes_map[ex' out']] sh.
have as_held N S u x d : Executes N (fun i => cmpc_begin i cp [:: (S (i %/ size)%N : {poly F}).[point (i %% size)]] (u i)) x d ->
    Executes N (fun i => cmpc_begin i cp (held_by cp (sharings S) i) (u i)) x d.
  by move/Executes_eq; apply=> i /held_by_masks->.
have [begins ok ends] := prepared_in_time sz (as_held _ _ _ _ _ ex).
have [begins' ok' ends'] := prepared_in_time sz' (as_held _ _ _ _ _ ex').
have [x k h /mapP[j /[!mem_iota] /andP[_ le] ->]|r [over _ [calm dealing _] steps]] :=
  begin_spec on_masks_valid fo begins begins' ok ok' _ sh.
  by rewrite /sharings /= eqxx mulnK //; apply: unseen.
split; first exact: (shift_back on_masks_valid sh steps).1.
split=> // [n i j /honest_cases[][hi _] cj|masked]; first exact: (Over_forever ex ex' over).
  by case: n => [|n]; [apply: dealing | apply: calm].
rewrite !all_wires_masks in steps; apply: (Step_eq (completed_step masked steps)) => // i /member_honest hi.
by rewrite out ?out'.
Qed.

End Preparation.

Variable masked : seq (option F).
Hypothesis each_child : seq.size masked = arity.
Definition finishing (ws : nat -> seq F) i :=
  finish_gadget i size arity g (ws i) (if (i < size)%N then None else nth None masked (i %/ size).-1).

Lemma finish_spec M ws v a e : Executes M (finishing ws) a e -> Shares v (fun i => completed arity g (ws i) masked) ->
  [/\ InTime 2 e, forall i, H i -> a i = ([:: v], [:: 1%N]) & forall r i j, honest i -> M r i j =
    if r is 0%N then tell_members (if (i < size)%N then Silence else masked_message (nth None masked (i %/ size).-1)) j
    else if (r == 1%N) && (i < q)%N then tell_members (Opening [:: completed arity g (ws i) masked]) j else Silence].
Proof.
move=> ex shares; have first i j : honest i -> M 0%N i j =
    tell_members (if (i < size)%N then Silence else masked_message (nth None masked (i %/ size).-1)) j.
  by case/ex=> /runs_exchange[-> _] _; case: (i < size)%N.
have guests i : honest_guest i -> e i = (1%N, [::]).
  by case/andP=> /ex[/runs_exchange[_ +] _] out; rewrite out => /runs_ret[].
pose (told i k := hear_quorum (iota (k.+1 * size) size) (heard M 0 [::] i)).
have right i k : H i -> (k < arity)%N -> (told i k).1 = masked_message (nth None masked k) /\ clean (told i k).2.
  move=> hi lt; apply: hear_quorum_spec => [|j /[!mem_iota] within ok]; first by have := quorums lt; rewrite size_iota; lia.
  have E : (j %/ size = k.+1)%N by apply/eqP; rewrite eqn_leq -ltnS ltn_divLR // leq_divRL //; lia.
  have hj : honest j by rewrite /honest ok seated -ltn_divLR // E ltnS lt.
  by rewrite heard_honest // first // /tell_members /to_members member_lt // E ifF //; lia.
have [_ R] := Run_exchange (Executes_members ex).
have /(_ (fun i => blame (flatten (unzip2 (mkseq (told i) arity)))
    (do opened <- vss_reconst [:: completed arity g (ws i) masked]; ret ((opened, [:: 1%N]) : held))))/(_ _)/wrap[i hi|{}R] := Run_eq R.
  rewrite leqNgt member_lt //= (_ : map as_masked _ = masked) // /unzip1 -!map_comp.
  by apply: (@mkseq_is _ (None : option F)) => // k /(right i k hi)[/= E _]; rewrite [_.1]E; case: nth.
have /(_ _)/wrap[i hi|/Run_bind[x [e1 [{}R next]]]] := Run_blame R.
  apply/allP => j /flatten_mapP[y /mapP[k /[!mem_iota] /andP[_ lt] ->]]; exact/allP/(right i k hi lt).2.
have [|/next/Run_ret[ends out] opened] := @vss_reconst_spec _ _ [:: v] _ _ _ _ _ R.
  exact: (@AllShares_mkseq _ 1 (fun _ => v) (fun i _ => completed arity g (ws i) masked)).
split=> [i /honest_cases[][+ _]|i hi|[|r] i j hi]; [by case/ends=> -> | by move/guests-> | | exact: first |].
  by rewrite (out i hi).1 opened.
case: (honest_cases hi) => -[mi]; rewrite (ltnNge i) => ->; last by rewrite andbF (ex i hi).2 // guests.
by case: r => [|r]; [rewrite (Run_exchange R).1 | rewrite (ex i hi).2 // (ends i mi).1].
Qed.

Theorem finish_coupled ws ws' v :
  Step v (fun i => completed arity g (ws i) masked) v (fun i => completed arity g (ws' i) masked) ->
  Coupled (fun i _ => finishing ws i) (fun i _ => finishing ws' i) 0 2
    (fun a b => forall i, H i -> (a i = ([:: v], [:: 1%N])) * (b i = ([:: v], [:: 1%N]))).
Proof.
move=> step; apply: (@constant_shift _ _ _ _ _ _ _ (fun _ _ => 0)) => M M' t t' a b e e' [_ ex ex'] _.
have [? out sent] := finish_spec ex step.1; have [? out' sent'] := finish_spec ex' (Step_shares step).
split=> // [[|r] i j hi _|i hi]; rewrite ?sent ?sent' ?out ?out' //; case: andP => // -[_ iq].
by rewrite step.2 ?subrr ?mul0r ?addr0 //; case/andP: hi; rewrite /honest_member iq.
Qed.
End Gadget.
