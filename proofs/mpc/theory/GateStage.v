(* Circuit-Eval on all gates. Each gate's wire ends up related as its children's are. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Circuit Security Functionalities theory.Runs theory.Coupled theory.Multiplication theory.Layers.
From Qmpc Require Import mpc.Network mpc.Functionalities mpc.model.Plan mpc.model.Holdings mpc.model.CircuitEval mpc.model.Mpc.
From Qmpc Require Import mpc.theory.Bridge mpc.theory.CircuitEval mpc.theory.Plan mpc.theory.Wires mpc.theory.Stages.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Gadget.
Context {D : design}.
Variable u : nat.
Local Notation k := (Preparation, u).
Local Notation g := (gate_at u).
Definition wire_in j := nth 0 (gadget_wires u) j.

Lemma gadget_seats : roster_size k = (arity u).+1 * q. Proof. by rewrite /roster_size /= size_map addn0. Qed.
Lemma gadget_roster j s : j <= arity u -> s < q -> roster k (j * q + s) = member (quorum_of (wire_in j)) s.
Proof. by move=> le sq; rewrite (roster_at some_seats) // ?(nth_map 0) ?size_map. Qed.
Lemma gadget_seat s : s < roster_size k -> ~~ bad (roster k s) ->
  [/\ s %/ q <= arity u, roster k s = member (quorum_of (wire_in (s %/ q))) (s %% q) & holder (quorum_of (wire_in (s %/ q))) (s %% q)].
Proof.
have pos := use some_seats; rewrite gadget_seats -ltn_divLR // => le.
by rewrite {1 3}(divn_eq s q) gadget_roster /holder ?ltn_pmod.
Qed.
Lemma few_in_block j : j <= arity u -> count (fun s => bad (roster k s)) (iota (j * q) q) <= f.
Proof.
move=> le; apply: leq_trans (quorums_good (quorum_of (wire_in j))); rewrite -[j * q]addn0 iotaDl count_map.
by apply/eq_leq/eq_in_count => s /[!mem_iota] sq; rewrite /= gadget_roster.
Qed.
Lemma good_gadget : @good (computing k) (fun s => bad (roster k s)).
Proof.
have [? ? large _] := sizes_valid; have [two _ _] := childrenP g; rewrite -/(arity u) in two.
split; rewrite /members /= ?gadget_seats //; try by case: lean large; nia.
have : (if lean then 1 else (arity u).+1) <= (arity u).+1 by case: lean.
by elim: (if lean then _ else _) => // j IH lt; rewrite !mulSnr iotaD count_cat leq_add ?few_in_block ?IH // ltnW.
Qed.
Definition gadget : world := World good_gadget.
Lemma gadget_member s : holder (quorum_of (first_gate + u)) s -> @honest_member (computing k) (fun s => bad (roster k s)) s.
Proof.
case/andP=> sq ok; rewrite /honest_member /corrupt /= (gadget_roster (leq0n _) sq) ok andbT.
by case: lean; lia.
Qed.
Lemma gadget_quorums j : j <= arity u -> count (fun s => bad (roster k s)) (iota (j * q) q) <= f /\ 3 * f < q.
Proof. by move/few_in_block; split=> //; apply: third. Qed.
Lemma has_factors : c3 g -> 0 < arity u.
Proof. by have [_ first _] := childrenP g => product; case: first; rewrite // product orbT. Qed.

Local Open Scope ring_scope.
(* C_u is right: if each child is masked, or is 0, then it gives y_u + r_u. *)
Lemma completed_right (y : seq F) (r : nat -> F) (used : pred nat) : {in children g, forall w, ~~ used w -> y`_w = 0} ->
  completed (arity u) g (@prepared gadget q f (arity u) g (r \o wire_in))
    [seq if used w then Some (y`_w + r w) else None | w <- children g] =
  gate_value g y (y`_(wire_a g) * y`_(wire_b g)) + r (first_gate + u)%N.
Proof.
move=> unused; set V := prepared _ _ _ _ _; set ms := map _ _; have [_ first second] := childrenP g.
have masks j : (j <= arity u)%N -> V`_j = r (wire_in j).
  move=> le; rewrite (nth_grow_old 0 (fun ws g => gate_value g ws (ws`_(wire_a g) * ws`_(wire_b g)))) ?size_mkseq //.
  exact: nth_mkseq.
have child j w : (j < arity u)%N -> nth 0%N (children g) j = w ->
    [/\ nth None ms j = if used w then Some (y`_w + r w) else None, V`_j.+1 = r w & ~~ used w -> y`_w = 0].
  by move=> lt <-; rewrite (nth_map 0%N) // masks //; split=> //; apply/unused/mem_nth.
have {}first : c1 g || c3 g -> _ := fun reads => child _ _ (first reads).1 (first reads).2.
have {}second : c2 g || c3 g -> [/\ nth None ms (arity u).-1 = if used (wire_b g) then Some (y`_(wire_b g) + r (wire_b g)) else None,
    V`_(arity u) = r (wire_b g) & ~~ used (wire_b g) -> y`_(wire_b g) = 0].
  by case/second=> pos /child; rewrite prednK //; apply.
have product : c3 g -> V`_(arity u).+1 = V`_1 * V`_(arity u).
  move=> /[dup] /has_factors pos; rewrite /V /prepared; cbn [gates on_masks] => ->; cbn [evaluate_circuit foldl].
  by rewrite !nth_rcons size_mkseq ltnn eqxx ltnS pos leqnn /gate_value; cbn [c0 c1 c2 c3 odflt oapp]; rewrite !mul0r !add0r mul1r.
rewrite /completed /gate_value (masks 0%N) //; congr (_ + _ + _ + _ + _).
- case: (c1 g) first => [c /(_ isT)[-> ->]|_]; last by rewrite !mul0r.
  by case: (used _) => [_|-> //]; rewrite addrK.
- case: (c2 g) second => [c /(_ isT)[-> ->]|_]; last by rewrite !mul0r.
  by case: (used _) => [_|-> //]; rewrite addrK.
case: (c3 g) first second product => [c|*]; last by rewrite !mul0r.
rewrite !orbT => /(_ isT)[-> -> +] /(_ isT)[-> -> +] -> //; case: (used _) => [_|-> // _]; last by rewrite mul0r.
case: (used _) => [_|-> //]; last by rewrite !mulr0.
by congr (_ * _); move: y`_(wire_a g) y`_(wire_b g) (r (wire_a g)) (r (wire_b g)) => *; ring.
Qed.
End Gadget.

Section GateStage.
Context {D : design} {A : attack}.
Local Open Scope ring_scope.
Local Notation Z w := (unwatched bad (quorum_of w)).

Section Steps.
Variables (R : nat -> {poly F}) (d : nat -> F) (u : nat).
Let R' w := R w + d w *: Z w.
Hypothesis gate : (u < size all_gates)%N.
Local Notation g := (gate_at u).
Local Notation with_masks masks := (completed (arity u) g (@prepared (gadget u) q f (arity u) g (fun j => (masks (wire_in u j)).[0]))).

Definition Masks (m m' : memory) w := (size (R w) <= f.+1)%N /\
  forall k, holder (quorum_of w) k -> (mask_at m w k = (R w).[point k]) * (mask_at m' w k = (R' w).[point k]).
Definition Prepared (a b : nat -> held) := forall masked, @Step (gadget u)
  (with_masks R masked) (fun i => completed (arity u) g (a i).1 masked)
  (with_masks R' masked) (fun i => completed (arity u) g (b i).1 masked).

Lemma wire_in_lt j : (wire_in u j < all_wires)%N.
Proof.
rewrite /all_wires /wire_in; case: j => [|j] /=; first lia.
case: (ltnP j (arity u)) => [/(mem_nth 0%N)/(child_lt circuit_valid gate)/leq_trans|/(nth_default 0%N)->]; last lia.
by apply; rewrite leq_add2l ltnW.
Qed.

Lemma preparation_step m m' : (Preparation, u) \in instances (stages staged) ->
  (forall w, (w < all_wires)%N -> Masks m m' w) -> Step_to (Preparation, u) m m' Prepared.
Proof.
move=> listed masks; have {}masks j := masks _ (wire_in_lt j).
pose (program masks := @mpc.theory.CircuitEval.with_masks (gadget u) q f (arity u) g (masks \o wire_in u)).
apply: (@by_coupled _ _ (Preparation, u) _ _ _ _ _ (good_gadget u) listed (program R) (program R') Prepared); last by [].
  apply: (@preparation_coupled (gadget u) q f (arity u) g (gadget_seats u) _ (@has_factors _ u) (@gadget_quorums _ u) _ _
    (R \o wire_in u) (R' \o wire_in u)) => [||j|j|j h le].
  - by rewrite /=; case: lean; lia.
  - by rewrite /is_held /= /rounds_of /= /preparation_rounds; case E: arity; rewrite //= if_same !mul1n !eqxx.
  - exact: (masks j).1.
  - exact/shifted_size/(masks j).1.
  move=> seen; rewrite /= hornerD (hornerZ (d _)) (_ : (Z _).[_] = 0) ?mulr0 ?addr0 //; move: seen.
  have [_ _ at_watched at_corrupt] := unwatchedP (quorum_of (wire_in u j)); rewrite /seen_holders; case: ifP => [|_].
    case/and3P=> /= first /eqP Eq /eqP Ef; have j0 : j = 0%N by have := use some_seats; move: first; nia.
    rewrite /watched /corrupt_members /honest_member /members /= -Eq -Ef (@watchedE _ (quorum_of (wire_in u j))).
      exact: at_watched.
    by move=> s sq; rewrite -gadget_roster // j0.
  by rewrite mem_filter mem_iota /corrupt /= => /andP[+ hq]; rewrite gadget_roster //; apply: at_corrupt.
move=> s t lt ok; have [le seat holds] := gadget_seat lt ok.
have own v : mask_at (mine (Preparation, u) s v) (wire_in u (s %/ q)) (s %% q) = mask_at v (wire_in u (s %/ q)) (s %% q).
  by rewrite /mask_at mineE ?seat ?(roster_wire some_seats) ?ltn_pmod ?some_seats //; apply/map_f/mem_nth.
by rewrite /program /CircuitEval.with_masks /= -!((masks _).2 _ holds) -(own m) -(own m').
Qed.

Definition child_at (m : memory) w k := if counts_at m w k then Some (masked_at m w k) else None.
Lemma finish_step m m' (child : nat -> option F) v : (Finish, u) \in instances (stages staged) ->
  Prepared (m (Preparation, u)) (m' (Preparation, u)) ->
  {in children g, forall w k, holder (quorum_of w) k -> (child_at m w k = child w) * (child_at m' w k = child w)} ->
  with_masks R (map child (children g)) = v -> with_masks R' (map child (children g)) = v ->
  Step_to (Finish, u) m m' (fun a b => forall k, holder (quorum_of (first_gate + u)) k ->
    (a k = ([:: v], [:: 1%N])) * (b k = ([:: v], [:: 1%N]))).
Proof.
move=> listed /(_ (map child (children g))) + kids E E'; rewrite E E' => step.
have own : (q <= @Seat.q (computing (Finish, u)))%N by rewrite /=; case: lean; lia.
have coupled := @finish_coupled (gadget u) q f (arity u) g (gadget_seats u) own (@has_factors _ u) (@gadget_quorums _ u) _ (size_map _ _) _ _ _ step.
apply: (by_coupled (k := (Finish, u)) (G := good_gadget u) listed coupled); last by move=> a b + k /gadget_member; apply.
move=> s t lt ok; have [le seat holds] := gadget_seat lt ok.
rewrite dummy_plain //; cbn [fst play snd]; rewrite -!/(child_at _ _ _).
rewrite !(@mineE _ _ _ _ _ (Preparation, u)) ?mem_head // /finishing; case: ltnP => [sq|guest]; first by rewrite /finish_gadget sq.
have [j Ej] : exists j, (s %/ q = j.+1)%N by exists (s %/ q).-1; rewrite prednK // divn_gt0 // some_seats.
rewrite Ej in le seat holds *; have win := mem_nth 0%N le; rewrite (nth_map 0%N) //=.
rewrite -{1}(kids _ win _ holds).1 -(kids _ win _ holds).2 /child_at /counts_at /masked_at.
by rewrite !mineE ?seat ?(roster_wire some_seats) ?ltn_pmod ?some_seats //= inE map_f ?orbT.
Qed.
End Steps.

Theorem gate_stage S m m' (x x' : nat -> F) : GateMask \in staged -> Preparation \in staged -> Finish \in staged ->
  (forall w, (w < first_gate)%N -> Wire S m m' w (x w) (x' w)) ->
  Through [:: GateMask; Preparation; Finish] m m' (fun m1 m1' => [/\ Before GateMask m m1, Before GateMask m' m1'
    & forall w, (w < all_wires)%N -> Wire S m1 m1' w (wire_values x)`_w (wire_values x')`_w]).
Proof.
move=> first second third inputs; set y := wire_values x; set y' := wire_values x'.
have {}inputs w : (w < first_gate)%N -> Wire S m m' w y`_w y'`_w by move=> lt; rewrite !input_value //; apply: inputs.
apply: (one_stage (Each := fun u a b => let w := (first_gate + u)%N in exists2 R : {poly F}, (size R <= f.+1)%N &
    forall k, holder (quorum_of w) k -> ((a k).1`_0 = R.[point k]) *
      ((b k).1`_0 = R.[point k] + (y`_w - y'`_w) * (Z w).[point k])) first) => [u m1 m1' listed _ _ _ _|m1 m1' old old' drawn].
  have E : quorums_in (GateMask, u) = [:: quorum_of (first_gate + u)] by []; pose (G := good_instance E).
  have [|coupled] := wrap (@gen_rand_coupled (World G) _ (y`_(first_gate + u) - y'`_(first_gate + u)) _ (Z_unseen G E)).
    by rewrite /= /roster_size /=; lia.
  apply: (by_coupled (G := G) listed coupled) => // a b [R sz shares].
  by exists R => // k; rewrite -(holderE _ E); apply: shares.
have [w /wire_cases[lt|[u lt ->]]|ghost masks] := @choose_each _ (0, 0) all_wires (fun w (Rd : {poly F} * F) =>
    Masks (fun _ => Rd.1) (fun _ => Rd.2) m1 m1' w /\
    if (w < first_gate)%N then exists M, Related S m m' w y`_w y'`_w M Rd.1 Rd.2 else Rd.2 = y`_w - y'`_w).
- have [M [R [d related]]] := inputs w lt; exists (R, d); rewrite lt; split; last by exists M.
  have [sz holds holds' _] := related; split=> // k hk; rewrite /mask_at /mask_id lt old ?old' //.
  by move: (holds k hk) (holds' k hk); rewrite /wire_at /mask_at /mask_id lt => -[_ _ ->] [_ _ ->].
- have [|R sz shares] := drawn u; first by rewrite mem_iota.
  exists (R, y`_(first_gate + u) - y'`_(first_gate + u)); rewrite ltnNge leq_addr; split=> //; split=> // k hk.
  by rewrite /mask_at !gate_ids !shares // hornerD (hornerZ (_ - _)).
pose (R w := (ghost w).1); pose (d w := (ghost w).2).
have still m2 m2' w : Before Preparation m1 m2 -> Before Preparation m1' m2' -> (w < all_wires)%N -> Masks R d m2 m2' w.
  by move=> kept kept' /masks[+ _]; rewrite /Masks /mask_at /mask_id; case: ifP => _; rewrite kept ?kept'.
apply: (one_stage (Each := Prepared R d) second) => [u m2 m2' listed /[!mem_iota] lt kept kept' _|m2 m2' mid mid' prepared].
  by apply: preparation_step => // w; apply: still.
pose (Finished u (a b : nat -> held) := let w := (first_gate + u)%N in forall k, holder (quorum_of w) k ->
  (a k = ([:: y`_w + (R w).[0]], [:: 1%N])) * (b k = ([:: y`_w + (R w).[0]], [:: 1%N]))).
have related m3 m3' w : Before Finish m2 m3 -> Before Finish m2' m3' -> (w < all_wires)%N ->
    (forall u, w = (first_gate + u)%N -> Finished u (m3 (Finish, u)) (m3' (Finish, u))) ->
    exists M, Related S m3 m3' w y`_w y'`_w M (R w) (d w).
  move=> /(Before_trans mid)/(_ isT) kept /(Before_trans mid')/(_ isT) kept' within finished.
  have [_] := masks w within; case: (wire_cases within) => [lt|[u lt E]].
    rewrite lt => -[M [sz holds holds' ?]]; exists M; split=> //.
      by apply: Holds_eq holds (Before_same (Before_trans old kept isT) _); rewrite lt.
    by apply: Holds_eq holds' (Before_same (Before_trans old' kept' isT) _); rewrite lt.
  have [sz shares] := still _ _ w kept kept' within; have used : in_use S w by rewrite /in_use E leq_addr.
  rewrite {1}E ltnNge leq_addr => gap; exists (y`_w + (R w).[0]); split; rewrite ?used // => k hk;
    by rewrite /wire_at shares // used /counts_at /masked_at E !gate_ids (finished u E) // -E.
apply: (one_stage (Each := Finished) third) => [u m3 m3' listed uin kept kept' earlier|m3 m3' kept kept' finished]; last first.
  split=> [||w within]; [exact: Before_trans (Before_trans old mid _) kept _ | exact: Before_trans (Before_trans old' mid' _) kept' _ |].
  have [u E|M ?] := related _ _ w kept kept' within; last by exists M, (R w), (d w).
  by apply: finished; move: within; rewrite mem_iota /all_wires; lia.
have lt : (u < size all_gates)%N by rewrite mem_iota in uin.
have kids w : w \in children (gate_at u) -> exists M, Related S m3 m3' w y`_w y'`_w M (R w) (d w).
  move/(child_lt circuit_valid lt)=> below; apply: related => // [|j E]; first by rewrite /all_wires; lia.
  by apply: earlier; rewrite ?mem_iota /=; lia.
have at0 w : (R w + d w *: Z w).[0] = (R w).[0] + d w.
  by have [_ one _ _] := unwatchedP (quorum_of w); rewrite hornerD (hornerZ (d w)) one mulr1.
apply: (@finish_step R d u lt m3 m3' (fun w => if in_use S w then Some (y`_w + (R w).[0]) else None)) => //.
- by rewrite kept ?kept' //; apply: prepared.
- move=> w /kids[M [_ holds holds' values]] k hk; rewrite /child_at.
  by case: (holds k hk) (holds' k hk) => -> -> _ [-> -> _]; case: in_use values => -[E _] //; rewrite E.
- rewrite (@completed_right _ u y (fun w => (R w).[0])) -?(gate_valueE circuit_valid) //.
  by move=> w /kids[M [_ _ _]]; case: in_use => -[].
rewrite (_ : map _ _ = [seq if in_use S w then Some (y'`_w + (R w + d w *: Z w).[0]) else None | w <- children (gate_at u)]).
  rewrite (@completed_right _ u y' (fun w => (R w + d w *: Z w).[0])) -?(gate_valueE circuit_valid) //.
    have [|_] := masks (first_gate + u)%N; first by rewrite ltn_add2l.
    by rewrite ltnNge leq_addr at0 /d => ->; rewrite addrCA [y'`_ _ + _]addrC subrK addrC.
  by move=> w /kids[M [_ _ _]]; case: in_use => -[].
apply/eq_in_map => w /kids[M [_ _ _]]; case: in_use => // -[_ E].
by rewrite at0 E; congr Some; move: y`_w y'`_w (R w).[0] => *; ring.
Qed.
End GateStage.
