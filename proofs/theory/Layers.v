(* The gates of CMPC, layer by layer. After the layer of depth d, every wire of at most that depth
   is a sharing of its value. In a second run on other inputs it differs by a multiple of Z. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Shamir model.Multiplication model.Circuit model.Cmpc Security Functionalities.
From Qmpc Require Import theory.Runs theory.Pairs theory.Polynomials theory.Shares theory.Shifts theory.Multiplication.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

(* A list that grows by one entry for each gate. *)
Section Growing.
Variables (G T : Type) (g0 : G) (x0 : T) (next : seq T -> G -> T).
Local Notation grow := (foldl (fun ws g => rcons ws (next ws g))).
Lemma size_grow init gs : size (grow init gs) = size init + size gs.
Proof. by elim: gs init => [|g gs IH] init /=; rewrite ?addn0 // IH size_rcons addSnnS. Qed.
Lemma take_grow init gs : take (size init) (grow init gs) = init.
Proof.
elim/last_ind: gs => [|gs g IH]; first exact: take_size.
by rewrite foldl_rcons -cats1 takel_cat // size_grow leq_addr.
Qed.
Lemma nth_grow_old init gs w : w < size init -> nth x0 (grow init gs) w = nth x0 init w.
Proof. by move=> lt; rewrite -[in RHS](take_grow init gs) nth_take. Qed.
Lemma nth_grow init gs w : size init <= w < size init + size gs ->
  nth x0 (grow init gs) w = next (take w (grow init gs)) (nth g0 gs (w - size init)).
Proof.
elim/last_ind: gs => [|gs g IH]; first by rewrite addn0; lia.
rewrite size_rcons foldl_rcons !nth_rcons -cats1 => within; rewrite takel_cat size_grow; last lia.
rewrite (_ : (w - size init < size gs) = (w < size init + size gs)); last lia.
case: ltnP => ?; first by apply: IH; lia.
have -> : w = size init + size gs by lia.
by rewrite addKn !eqxx -size_grow take_size.
Qed.
End Growing.
Lemma nth_take_if T (x : T) s n k : nth x (take n s) k = if k < n then nth x s k else x.
Proof. case: ltnP => [lt|le]; first exact: nth_take. by rewrite nth_default // size_take; case: ifP; lia. Qed.

Section Steps.
Context {W : world}.
Local Open Scope ring_scope.
Lemma Step_eq v s v' s' u t u' t' : Step v s v' s' -> u = v -> u' = v' ->
  (forall i, honest_member i -> t i = s i /\ t' i = s' i) -> Step u t u' t'.
Proof.
case=> shares moved -> -> same; split=> [|i hi]; last by case: (same i hi) => -> ->; apply: moved.
by apply: (Shares_eq shares) => // i /same[].
Qed.
Lemma Step_const c : Step c (fun _ => c) c (fun _ => c).
Proof. by split=> [|i _]; [apply: Shares_const | rewrite subrr mul0r addr0]. Qed.
Lemma Step_add v s v' s' u t u' t' : Step v s v' s' -> Step u t u' t' ->
  Step (v + u) (fun i => s i + t i) (v' + u') (fun i => s' i + t' i).
Proof.
case=> a moved [b moved']; split=> [|i hi]; first exact: Shares_add.
by rewrite moved // moved' //; move: (ZW.[_]) => z; ring.
Qed.
Lemma Step_term (c : option F) v s v' s' : (c -> Step v s v' s') ->
  Step (odflt 0 c * v) (fun i => odflt 0 c * s i) (odflt 0 c * v') (fun i => odflt 0 c * s' i).
Proof.
case: c => [c /(_ isT)[a moved]|_] /=; last by apply: (Step_eq (Step_const 0)) => *; rewrite ?mul0r.
by split=> [|i hi]; [apply: Shares_scale | rewrite moved //; move: (ZW.[_]) => z; ring].
Qed.
Lemma Step_shares v s v' s' : Step v s v' s' -> Shares v' s'.
Proof.
case=> -[P [sz <- on]] moved; exists (P + (v' - P.[0]) *: ZW).
split=> [||i hi]; rewrite ?size_add_le ?size_scale_le ?ZW_unseen.1 // hornerD hornerZ; last by rewrite moved ?on.
by rewrite ZW0 mulr1 addrC subrK.
Qed.
End Steps.

Section Layers.
Context {W : world}.
Variable cp : computation.
Hypothesis valid : valid_computation cp.
Local Notation H := honest_member.
Local Notation first_gate := (input_wires cp).
Local Notation depth w := (nth 0 (depths cp) w).
Local Notation gate_of := (gate_of cp).
Definition is_gate w := first_gate <= w < first_gate + size (gates cp).

Lemma depthE w (g := gate_of w) : is_gate w -> depth w = isSome (c3 g) +
  maxn (if (c1 g || c3 g) && (wire_a g < w) then depth (wire_a g) else 0)
       (if (c2 g || c3 g) && (wire_b g < w) then depth (wire_b g) else 0).
Proof.
move=> within; rewrite [LHS](nth_grow (Gate 0%R None None None 0 0) 0 (fun ds g => gate_depth g ds)) size_nseq //.
by rewrite -/(gate_of w) -/g -/(depths cp) /gate_depth !nth_take_if; case: (c1 g || _) (c2 g || _) => [] [].
Qed.
Lemma depth_max w : depth w <= size (gates cp).
Proof.
have bounded : all (leq^~ (size (gates cp))) (depths cp).
  rewrite /depths; elim/last_ind: (gates cp) => [|gs g IH]; first by rewrite all_nseq orbT.
  rewrite foldl_rcons size_rcons all_rcons (sub_all _ IH) => [|? /leqW] //; set ds := foldl _ _ _ in IH *.
  have le k : nth 0 ds k <= size gs by case: (ltnP k (size ds)) => [/(all_nthP 0 IH)|/(nth_default 0)->].
  by rewrite /gate_depth; move: (le (wire_a g)) (le (wire_b g)); do 2!case: ifP => _; lia.
by case: (ltnP w (size (depths cp))) => [/(all_nthP 0 bounded)|/(nth_default 0)->].
Qed.
Lemma factors_earlier w : is_gate w -> c3 (gate_of w) -> wire_a (gate_of w) < w /\ wire_b (gate_of w) < w.
Proof.
move=> within product; have [_ _ earlier] := valid; have lt : w - first_gate < size (gates cp) by move: within; rewrite /is_gate; lia.
have := earlier (take (w - first_gate) (gates cp)) (gate_of w) (drop (w - first_gate).+1 (gates cp)).
rewrite -drop_nth // cat_take_drop size_take lt -/first_gate => /(_ erefl product).
by move: within; rewrite /is_gate; lia.
Qed.
Lemma mem_layer d w : (w \in layer cp d) = [&& c3 (gate_of w), depth w == d & is_gate w].
Proof. by rewrite mem_filter mem_iota -andbA. Qed.

Lemma wire_ind d (P : nat -> Prop) : (forall w, ~~ is_gate w -> P w) ->
  (forall w (g := gate_of w), is_gate w -> depth w <= d ->
     (c1 g -> wire_a g < w -> P (wire_a g)) -> (c2 g -> wire_b g < w -> P (wire_b g)) -> P w) ->
  forall w, depth w <= d -> P w.
Proof.
move=> base step; elim/ltn_ind=> w IH le; case: (boolP (is_gate w)) => [gw|/base] //.
by apply: step => // reads lt; apply: IH => //; move: le; rewrite (depthE gw) reads lt /=; lia.
Qed.

Local Open Scope ring_scope.
Definition earlier (ws : seq F) w k := if (k < w)%N then ws`_k else 0.
Definition gate_at (ws : seq F) w (product : F) (g := gate_of w) :=
  c0 g + odflt 0 (c1 g) * earlier ws w (wire_a g) + odflt 0 (c2 g) * earlier ws w (wire_b g) + odflt 0 (c3 g) * product.
Lemma finishE (iv : seq F) p w : size iv = first_gate ->
  (finish cp iv p)`_w = if is_gate w then gate_at (finish cp iv p) w (p w) else iv`_w.
Proof.
move=> sz; pose (next ws g := gate_value g ws (p (size ws))); case: ifPn => [within|].
  rewrite [LHS](nth_grow (Gate 0 None None None 0 0) 0 next) sz // /next /gate_value !nth_take_if size_takel //.
  by rewrite (size_grow next) sz; case/andP: within => _ /ltnW.
rewrite /is_gate negb_and -ltnNge -leqNgt -sz => /orP[|out]; first exact: (nth_grow_old 0 next).
by rewrite !nth_default ?(size_grow next) // (leq_trans (leq_addr _ _) out).
Qed.
Definition product_at (ws : seq F) w := ws`_(wire_a (gate_of w)) * ws`_(wire_b (gate_of w)).
Lemma circuitE (v : seq F) w (V := evaluate_circuit (gates cp) v) : size v = first_gate ->
  V`_w = if is_gate w then gate_at V w (product_at V w) else v`_w.
Proof.
move=> sz; pose (next (ws : seq F) g := gate_value g ws (ws`_(wire_a g) * ws`_(wire_b g))); case: ifPn => [within|].
  rewrite [LHS](nth_grow (Gate 0 None None None 0 0) 0 next) sz // /next /gate_value !nth_take_if -/(gate_of w).
  congr (_ + _); have := factors_earlier within.
  by case: (c3 _) => [c /(_ isT)[-> ->]|_] //; rewrite !mul0r.
rewrite /is_gate negb_and -ltnNge -leqNgt -sz => /orP[|out]; first exact: (nth_grow_old 0 next).
by rewrite !nth_default ?(size_grow next) // (leq_trans (leq_addr _ _) out).
Qed.

(* A wire does not depend on deeper products. *)
Lemma finish_stable d (iv : seq F) p p' : size iv = first_gate -> (forall w, (depth w <= d)%N -> p' w = p w) ->
  forall w, (depth w <= d)%N -> (finish cp iv p')`_w = (finish cp iv p)`_w.
Proof.
move=> sz same; apply: wire_ind => [w /negbTE gw|w g gw le A B]; rewrite !(finishE _ w sz) gw // /gate_at same // -/g /earlier.
congr (_ + _ + _ + _).
  by case: (c1 g) A => [c A|_]; rewrite ?mul0r //; case: ifP => // /(A isT)->.
by case: (c2 g) B => [c B|_]; rewrite ?mul0r //; case: ifP => // /(B isT)->.
Qed.
Lemma final_wires M i ls iv p t r m a e : runs M i (evaluate_layers i cp ls iv p t) r m a e ->
  exists2 p', a = finish cp iv p' & forall w, w \notin flatten ls -> p' w = p w.
Proof.
elim: ls p t r m => [|l ls IH] p t r m; first by case/runs_ret=> -> _; exists p.
case/runs_bind=> _ /IH[p' -> same]; exists p' => // w; rewrite mem_cat => /norP[/negbTE out /same->].
by rewrite /with_products out.
Qed.

Definition factors_in (ws : nat -> F) l := [seq (ws (wire_a (gate_of w)), ws (wire_b (gate_of w))) | w <- l].
(* The shift of one seat's tape that takes its wires from ws to ws'. *)
Fixpoint layers_shift ls (ws ws' : nat -> F) (t : tape) : tape :=
  if ls is l :: later then
    let n := (size l * proof_draws)%N in
    glue n (multiplication_shift (factors_in ws l) (factors_in ws' l) t) (layers_shift later ws ws' (after n t))
  else fun _ => 0.
Definition layers_draws (ls : seq (seq nat)) more := foldr (fun l n => size l * proof_draws + n)%N more ls.
Lemma factors_in_eq ws ws' l : ws =1 ws' -> factors_in ws l = factors_in ws' l.
Proof. by move=> same; apply: eq_map => w; rewrite !same. Qed.
Lemma layers_unshift ls more ws ws' us us' t t' : us =1 ws' -> us' =1 ws ->
  Shift 0 (layers_draws ls more) (layers_shift ls ws ws' t) t t' ->
  Shift 0 (layers_draws ls more) (layers_shift ls us us' t') t' t.
Proof.
move=> E E'; elim: ls t t' => [|l ls IH] t t'; first by move=> sh k /sh->; rewrite /= !addr0.
case/Shift_split=> /multiplication_unshift now /Shift_after /IH later.
by apply: glue_Shift later; rewrite (factors_in_eq l E) (factors_in_eq l E').
Qed.
Lemma layers_no_shift ls more ws ws' t : ws' =1 ws -> Shift 0 (layers_draws ls more) (layers_shift ls ws ws' t) t t.
Proof.
move=> E; elim: ls t => [|l ls IH] t; first by move=> k _; rewrite /= addr0.
by apply: glue_Shift (IH (after _ t)); rewrite (factors_in_eq l E); apply: multiplication_no_shift.
Qed.

Variables (M M' : transcript) (v v' : seq F) (iv iv' : nat -> seq F).
Let V := evaluate_circuit (gates cp) v.
Let V' := evaluate_circuit (gates cp) v'.
Hypotheses (sv : size v = first_gate) (sv' : size v' = first_gate).
Hypothesis sized : forall i, H i -> size (iv i) = first_gate /\ size (iv' i) = first_gate.
Hypothesis given : forall w, Step v`_w (fun i => (iv i)`_w) v'`_w (fun i => (iv' i)`_w).

Let Known d (p p' : nat -> nat -> F) := forall w, is_gate w -> c3 (gate_of w) -> (depth w <= d)%N ->
  Step (product_at V w) (p^~ w) (product_at V' w) (p'^~ w).
Lemma known_wires d p p' : Known d p p' -> forall w, (depth w <= d)%N ->
  Step V`_w (fun i => (finish cp (iv i) (p i))`_w) V'`_w (fun i => (finish cp (iv' i) (p' i))`_w).
Proof.
move=> known; apply: wire_ind => [w /negbTE gw|w g gw le A B].
  by apply: (Step_eq (given w)) => [||i /sized[? ?]]; rewrite ?circuitE ?finishE // gw.
have read k : ((k < w)%N -> Step V`_k (fun i => (finish cp (iv i) (p i))`_k) V'`_k (fun i => (finish cp (iv' i) (p' i))`_k)) ->
    Step (earlier V w k) (fun i => earlier (finish cp (iv i) (p i)) w k) (earlier V' w k) (fun i => earlier (finish cp (iv' i) (p' i)) w k).
  by rewrite /earlier; case: (k < w)%N => [/(_ isT)|_] //; apply: Step_const.
apply: (Step_eq (Step_add (Step_add (Step_add (Step_const (c0 g)) (Step_term (fun c => read _ (A c))))
  (Step_term (fun c => read _ (B c)))) (Step_term (fun c => known w gw c le)))) => [||i /sized[? ?]].
- by rewrite circuitE // gw.
- by rewrite circuitE // gw.
- by rewrite !(finishE _ w) // gw.
Qed.

Definition moved_wires (U U' : seq F) (ws : seq F) i w := ws`_w + (U'`_w - U`_w) * ZW.[point i].

Theorem layers_spec count d more p p' t t' r a a' e e' (ls := [seq l <- map (layer cp) (iota d.+1 count) | l != [::]]) :
  Pair M M' (fun i => evaluate_layers i cp ls (iv i) (p i) (t i))
            (fun i => evaluate_layers i cp ls (iv' i) (p' i) (t' i)) r a a' e e' ->
  Calm M M' r -> Known d p p' -> (d + count)%N = size (gates cp) ->
  (forall i, H i -> Shift 0 (layers_draws ls more) (layers_shift ls (nth 0 (a i)) (moved_wires V V' (a i) i) (t i)) (t i) (t' i)) ->
  exists r', [/\ Over M M' e e' r', (r' <= r + size ls * multiplication_rounds)%N
    & forall w, Step V`_w (fun i => (a i)`_w) V'`_w (fun i => (a' i)`_w)].
Proof.
rewrite {}/ls; elim: count d p p' t t' r => [|count IH] d p p' t t' r.
  case/Pair_ret=> over out _ known; rewrite addn0 => last _; exists r; split=> [||w]; rewrite ?leq_addr //.
  by apply: (Step_eq (known_wires known (w := w) _)) => // [|i hi]; rewrite ?last ?depth_max ?out.
move=> P calm known total shift; have {}total : (d.+1 + count)%N = size (gates cp) by rewrite addSnnS.
have stable i w : H i -> (depth w <= d)%N -> (a i)`_w = (finish cp (iv i) (p i))`_w.
  move=> hi; have [_ _ [m [/(_ i hi)[_ /final_wires[pf -> same]] _]]] := P.
  apply: finish_stable (sized hi).1 _ w => k le; apply/same/flattenP => -[l].
  by rewrite mem_filter => /andP[_ /mapP[n + ->]]; rewrite mem_iota mem_layer => ? /and3P[_ /eqP]; lia.
move: P shift; cbn [iota map filter]; set l := layer cp d.+1; case: (altP (l =P [::])) => [none|some]; cbn [negb] => P shift.
  apply: IH P calm _ total shift => w gw product; rewrite leq_eqVlt => /orP[top|]; last exact: known.
  by have := in_nil w; rewrite -none mem_layer product top gw.
pose (operand (side : gate -> nat) k := side (gate_of (nth 0%N l k))).
have shallow w : w \in l -> (depth (wire_a (gate_of w)) <= d /\ depth (wire_b (gate_of w)) <= d)%N.
  rewrite mem_layer => /and3P[product /eqP + gw]; have [lta ltb] := factors_earlier gw product.
  by rewrite (depthE gw) product lta ltb !orbT /=; lia.
(* The sharing of a wire, and the one that it moves to. *)
pose (poly w := if (depth w <= d)%N then polynomial_of (fun i => (finish cp (iv i) (p i))`_w) else 0).
pose (poly' w := poly w + (V'`_w - V`_w) *: ZW).
have polyP w : (depth w <= d)%N -> ((poly w).[0] = V`_w) * ((poly' w).[0] = V'`_w) * forall i, H i ->
    ((finish cp (iv i) (p i))`_w = (poly w).[point i]) * ((finish cp (iv' i) (p' i))`_w = (poly' w).[point i]).
  move=> le; have [/polynomial_ofP[_ secret on] moved] := known_wires known le; rewrite /poly' /poly le.
  by do !split; rewrite ?hornerD ?hornerZ ?secret ?ZW0 ?mulr1 ?subrKC ?moved -?on // addrC subrK.
have degree w : (size (poly w) <= f.+1)%N /\ (size (poly' w) <= f.+1)%N.
  have sz : (size (poly w) <= f.+1)%N; last by rewrite size_add_le ?size_scale_le ?ZW_unseen.1.
  by rewrite /poly; case: ifP => [/(known_wires known)[/polynomial_ofP[]]|]; rewrite ?size_poly0.
case/Pair_bind: P => new [new' [e1 [e1' [P next]]]].
have [|k|k j jin|i hi|i hi|r1 [/next{}P within lengths products]] := @multiplication_spec _ M M' (size l)
  (poly \o operand wire_a) (poly \o operand wire_b) (poly' \o operand wire_a) (poly' \o operand wire_b) _ _ _ _ _ _ _ _ _ _ _ _ _ _ P calm.
- by rewrite lt0n size_eq0.
- by split; [apply: (degree _).1 | apply: (degree _).1 | apply: (degree _).2 | apply: (degree _).2].
- by rewrite /comp /poly' !hornerD !hornerZ ZW_unseen.2 // !mulr0 !addr0.
- split; symmetry; (apply: (@mkseq_is _ ((0, 0) : F * F)) => [|k lt]; first by rewrite size_map);
  by have /shallow[/polyP[_ A] /polyP[_ B]] := mem_nth 0%N lt; rewrite (nth_map 0%N) // (A i hi) (B i hi).
- have /Shift_split[+ _] := shift i hi.
  have -> : factors_in (nth 0 (a i)) l = factors_of cp (finish cp (iv i) (p i)) l.
    by apply/eq_in_map => w /shallow[? ?]; rewrite !stable.
  suff -> : factors_in (moved_wires V V' (a i) i) l = factors_of cp (finish cp (iv' i) (p' i)) l by [].
  by apply/eq_in_map => w /shallow[A B]; rewrite /moved_wires !stable // (known_wires known A).2 // (known_wires known B).2.
have [||i hi|r' [over le steps]] := IH d.+1 _ _ _ _ _ P _ _ total.
- by apply: Calm_later calm _; case/andP: within.
- move=> w gw product le; rewrite /with_products; case: (boolP (w \in l)) => [win|].
    have [/polyP[A _] /polyP[B _]] := shallow w win; have := products (index w l); rewrite index_mem => /(_ win).
    by rewrite !hornerM /comp /operand nth_index // !A !B.
  by rewrite mem_layer product gw andbT /= => ne; apply: known => //; lia.
- by have /Shift_split[_ /Shift_after] := shift i hi.
by exists r'; split=> //; apply: leq_trans le _; rewrite [size (_ :: _)]/= mulSn addnA leq_add2r; case/andP: within.
Qed.
End Layers.
