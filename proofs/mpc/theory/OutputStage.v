(* The output stages in all quorums. Once the simulator opens the right masks, its honest seats have
   the same programs as the real ones. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat Security theory.Runs theory.Coupled mpc.Network mpc.Functionalities mpc.Protocols.
From Qmpc Require Import mpc.model.Plan mpc.model.Holdings mpc.model.Output mpc.model.Mpc mpc.theory.Composition.
From Qmpc Require Import mpc.theory.Bridge mpc.theory.Output mpc.theory.Plan mpc.theory.Wires mpc.theory.Stages.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Counting.
Variables (last : nat) (S : pred nat).
(* How many owners of S are in the subtree of i, down to so many levels. *)
Fixpoint within levels i := if levels is l.+1 then ((i < last) && S i) + sumn (map (within l) (below last i)) else 0.
Definition subtotal := within last.
Lemma subtotalE i : subtotal i = ((i < last) && S i) + sumn (map subtotal (below last i)).
Proof.
suff deep l j : last <= j + l -> within l j = within l.+1 j by rewrite /subtotal deep ?leq_addl.
elim: l j => [|l IH] j le; first by rewrite /= /below /= !ifF /=; lia.
by congr (_ + sumn _); apply/eq_in_map => c /parent_below[_ ? _]; apply: IH; lia.
Qed.
(* Each quorum but the first is the child of just one. *)
Lemma subtotal_root : subtotal 0 = count S (iota 0 last).
Proof.
have children k : \sum_(0 <= i < k) sumn (map subtotal (below last i)) = \sum_(1 <= c < k.*2.+1 | c < last) subtotal c.
  elim: k => [|k IH]; first by rewrite !big_geq.
  by rewrite big_nat_recr // IH doubleS [RHS]big_mkcond 2?big_nat_recr // -big_mkcond /below /=; do 2!case: ifP => _; rewrite /=; lia.
case: (posnP last) => [E|pos]; first by rewrite /subtotal E.
have : \sum_(0 <= i < last) subtotal i = count S (iota 0 last) + \sum_(1 <= c < last) subtotal c.
  rewrite (eq_bigr _ (fun i _ => subtotalE i)) big_split children; congr (_ + _).
    by rewrite -sum1_count [RHS]big_mkcond /index_iota subn0; apply: eq_big_seq => i /[!mem_iota] /= ->.
  by rewrite [RHS](big_nat_widen _ _ last.*2.+1) //; lia.
by rewrite big_ltn // => /addIn.
Qed.
End Counting.

Section OutputStage.
Context {D : design} {A : attack}.

(* The guests of an instance get what its first quorum says. *)
Definition Told k (said : held) (a : nat -> held) := forall s, q <= s < roster_size k -> ~~ bad (roster k s) -> a s = said.
Definition Says k Q values numbers (said : held) m := forall s t, exists2 own : held,
  play k s (mine k s m) t = @relay (with_seats (roster_size k)) s values numbers own & holder Q s -> own = said.
Lemma relay_step k Q rest values numbers said m m' : k \in instances (stages staged) -> quorums_in k = Q :: rest ->
  k.1 \in [:: Count; Report; Propagation; Delivery] -> size said.1 = values -> size said.2 = numbers ->
  Says k Q values numbers said m -> Says k Q values numbers said m' -> Step_to k m m' (fun a b => Told k said a /\ Told k said b).
Proof.
move=> listed E stage <- <- says says'; pose (G := good_instance E).
have [plain once] : k.1 != Reconstruction /\ rounds_of k = 1 by rewrite /rounds_of; move: stage; rewrite !inE => /or4P[] /eqP->.
have := @relay_achieves (World G) said; rewrite -once => spec.
apply: (by_same (G := G) spec) => [s t _ ok|a b got same].
  rewrite dummy_plain //; have [own -> right] := says s t; have [own' -> right'] := says' s t.
  case: (boolP (s < q)) => sq; last by rewrite /relay /= (negbTE sq).
  by rewrite right ?right' // -(holderE _ E) sq.
by split=> s /andP[out lt] ok; rewrite ?same ?got //; apply/andP.
Qed.
Lemma Told_guest k Q Q' said a s : Told k said a -> quorums_in k = [:: Q; Q'] -> holder Q' s -> a (q + s) = said.
Proof.
move=> told E /andP[sq ok]; apply: told; last by rewrite (roster_guest some_seats E).
by rewrite /roster_size E /=; lia.
Qed.
Lemma own_seat k Q rest s m js : quorums_in k = Q :: rest -> holder Q s -> {subset js <= needs k} -> Sees (mine k s m) m Q s js.
Proof. by move=> E /andP[sq _]; apply/mine_sees/(roster_member some_seats E). Qed.

Variables (S : pred nat) (y : nat -> F).
Local Notation total := (count S (iota 0 owners)).
Local Notation ys := (map y output_wires).
Definition Counted (m : memory) i := Told (Count, i) ([::], [:: subtotal owners S i]) (m (Count, i)).
Definition Reported (m : memory) z := Told (Report, z) (map y (outputs_at z), [::]) (m (Report, z)).
Definition Informed (m : memory) i := Told (Propagation, i) (ys, [:: total]) (m (Propagation, i)).

Lemma accepted_right v m i s : Flags S m -> holder i s -> Sees v m i s (if i < owners then [:: (MaskedInput, i)] else [::]) ->
  accepted v s i = (i < owners) && S i.
Proof.
move=> flags holds; rewrite /accepted; case: ifP => // lt -> //; rewrite ?flags ?mem_head //.
by case/andP: holds => /(@roster_member _ _ some_seats (MaskedInput, i) _ _ _ erefl).
Qed.
Lemma counted_right v m i s : Flags S m -> {in below owners i, forall c, Counted m c} -> holder i s ->
  Sees v m i s (counted_from i) -> counted v s i = subtotal owners S i.
Proof.
move=> flags kids holds sees; rewrite /counted subtotalE (accepted_right flags holds) => [|j s' jin]; last first.
  by apply: sees; rewrite mem_cat jin.
congr (_ + sumn _); apply/eq_in_map => c cin; have [Ep _ _] := parent_below cin.
have E : quorums_in (Count, c) = [:: c; i] by rewrite -Ep.
rewrite sees ?(Told_guest (kids c cin) E) //; first by rewrite mem_cat (map_f (pair Count)) ?orbT.
by case/andP: holds => /(roster_guest some_seats E).
Qed.
Lemma counts_below i c : c \in below owners i -> c \in numbers Count.
Proof. by case/parent_below=> _; rewrite mem_rev mem_iota; lia. Qed.

Definition Ready m := [/\ Flags S m, {in numbers Count, forall c, Counted m c} & {in output_quorums, forall z, Reported m z}].
Lemma verdict_right v m i s : Ready m -> (0 < i -> Informed m i) -> holder i s -> Sees v m i s (verdict_from i) ->
  verdict v s i = (ys, [:: total]).
Proof.
case=> flags counts reports + holds; have /andP[sq _] := holds; case: i holds => [|i] holds told sees; last first.
  by rewrite /= sees ?mem_head ?(Told_guest (told isT) erefl) ?(@roster_guest _ _ some_seats (Propagation, i.+1) _ _ _ erefl).
rewrite /= (@counted_right v m) ?subtotal_root // => [|c /counts_below/counts|j s' jin] //; last by apply: sees; rewrite /= mem_cat jin.
congr (_, _); apply/eq_in_map => w win; have zin : quorum_of w \in output_quorums by rewrite mem_undup map_f.
have here : w \in outputs_at (quorum_of w) by rewrite mem_filter eqxx.
rewrite /reported sees ?(Told_guest (reports _ zin) erefl) ?(@roster_guest _ _ some_seats (Report, _) _ _ _ erefl) //=.
  by rewrite (nth_map w) ?index_mem ?nth_index.
by rewrite mem_cat (map_f (pair Report)) ?orbT.
Qed.
Lemma Ready_kept m m1 : Ready m -> Before Propagation m m1 -> Ready m1.
Proof. by case=> flags counts reports kept; split=> [i k|c|z]; rewrite /Counted /Reported kept //; [apply: flags | apply: counts | apply: reports]. Qed.

Local Open Scope ring_scope.
Definition Opened z (a : nat -> held) := forall s, holder z s -> a s = (map y (outputs_at z), [::]).
Lemma reconstruction_step z m m' : (Reconstruction, z) \in instances (stages staged) ->
  {in output_wires, forall w, exists v', Wire S m m' w (y w) v'} -> answer (snapshot (needs (Reconstruction, z)) m') = ys ->
  Step_to (Reconstruction, z) m m' (fun a b => Opened z a /\ Opened z b).
Proof.
set k := (Reconstruction, z) => listed wires due; have E : quorums_in k = [:: z] by []; pose (G := good_instance E).
have no_guests : (roster_size k <= q)%N by rewrite /roster_size /=; lia.
have ids w : w \in output_wires -> mask_id w \in needs k /\ masked_id w \in needs k.
  by move=> win; rewrite /= !mem_cat !map_f ?orbT.
pose (M w := if in_use S w then masked (read m) w else 0); pose (R w := if in_use S w then mask (read m) w else 0).
have each w : w \in outputs_at z -> [/\ (size (R w) <= f.+1)%N, M w - (R w).[0] = y w & forall s, holder z s ->
    or_default (wire_at (mine k s m) w s) = (M w, (R w).[point s]) /\
    or_default (steered ys (snapshot (needs k) m') w s) = (M w, (R w).[point s])].
  rewrite mem_filter => /andP[/eqP Ez win]; have [v' wire] := wires w win; have [in1 in2] := ids w win.
  have /Wire_read[_ _] := wire; have {}wire : Wire S m (snapshot (needs k) m') w (y w) v' by apply: (Wire_eq wire); split; rewrite ?snapshotE.
  have [value _] := Wire_read wire; have [M0 [R0 [d [sz holds holds' values]]]] := wire; rewrite /M /R !(Holds_read holds sz).
  split=> [||s hs]; first by case: ifP; rewrite ?size_poly0.
    by case: in_use values => -[-> _]; rewrite ?addrK ?horner0 ?subr0.
  rewrite -Ez in hs; have /andP[sq _] := hs; have -> : wire_at (mine k s m) w s = wire_at m w s.
    by rewrite /wire_at /counts_at /masked_at /mask_at !mineE // (roster_wire some_seats) // (roster_member some_seats E) // Ez.
  rewrite holds // /steered value (nth_map w) ?index_mem ?nth_index //; case: (holds' s hs) => -> -> ->; rewrite /or_default /=.
  case: in_use values => -[_ Ed]; rewrite ?horner0 //; split=> //; congr (_, _).
  by rewrite hornerD (hornerZ d) Ed -addrA -mulrDl addrA subrK subrr mul0r addr0.
have [w /each[] //|spec] := wrap (@reconstruction_achieves (World G) (outputs_at z) M R no_guests _).
apply: (by_same (G := G) spec) => [s t lt ok|a b got same].
  have hs : holder z s by rewrite -(holderE _ E) ok (leq_trans lt).
  rewrite /dummy_jobs due.
  by split; congr reconstruct_output; apply/eq_in_map => w /each[_ _ /(_ s hs)[]].
have opened : Opened z a.
  by move=> s; rewrite -(holderE _ E) => /got->; congr (_, _); apply/eq_in_map => w /each[].
by split=> // s hs; rewrite same ?opened //; apply: (@member_honest (World G)); rewrite -(holderE _ E) in hs.
Qed.

Theorem output_stage m m' : {subset [:: Count; Reconstruction; Report; Propagation; Delivery] <= staged} ->
  Flags S m -> Flags S m' -> {in output_wires, forall w, exists v', Wire S m m' w (y w) v'} ->
  (forall z m1, Before Count m' m1 -> answer (snapshot (needs (Reconstruction, z)) m1) = ys) ->
  Through [:: Count; Reconstruction; Report; Propagation; Delivery] m m' (fun m1 m1' => Before Count m' m1' /\
    {in honest_parties bad, forall i, party_output m1 i = verdict_for ys S i}).
Proof.
move=> listing flags flags' wires due.
have Flags_kept s v v1 : Flags S v -> Before s v v1 -> (MaskedInput < s)%N -> Flags S v1 by move=> old kept lt i k; rewrite kept //; apply: old.
pose (Both k said (a b : nat -> held) := Told k said a /\ Told k said b).
apply: (one_stage (Each := fun i => Both (Count, i) ([::], [:: subtotal owners S i]))) => [|i m1 m1' listed _ kept kept' later|m1 m1' b1 b1' counts].
- exact: listing.
- have says v : Flags S v -> {in below owners i, forall c, Counted v c} -> Says (Count, i) i 0 1 ([::], [:: subtotal owners S i]) v.
    by move=> fl kids s t; eexists; first reflexivity; move=> hs; rewrite (counted_right fl kids hs) //; apply: own_seat.
  have {}later c : c \in below owners i -> Counted m1 c /\ Counted m1' c.
    by move=> cin; have [_ lt _] := parent_below cin; apply: later (counts_below cin) lt.
  apply: (relay_step listed erefl) => //; first by apply: says (Flags_kept _ _ _ flags kept isT) _ => c /later[].
  by apply: says (Flags_kept _ _ _ flags' kept' isT) _ => c /later[].
apply: (one_stage (Each := fun z a b => Opened z a /\ Opened z b)) => [|z m2 m2' listed _ kept kept' _|m2 m2' b2 b2' opened].
- exact: listing.
- have {}kept := Before_trans b1 kept isT; have {}kept' := Before_trans b1' kept' isT.
  apply: reconstruction_step (due _ _ kept') => // w /wires[v' wire]; exists v'.
  by apply: (Wire_eq wire); [apply: (Before_same kept) | apply: (Before_same kept')]; case: ifP.
apply: (one_stage (Each := fun z => Both (Report, z) (map y (outputs_at z), [::]))) => [|z m3 m3' listed zin kept kept' _|m3 m3' b3 b3' reports].
- exact: listing.
- have says (v : memory) : Opened z (v (Reconstruction, z)) -> Says (Report, z) z (size (outputs_at z)) 0 (map y (outputs_at z), [::]) v.
    move=> ok s t; eexists; first reflexivity; move=> /[dup] /andP[sq _] /ok <-.
    by rewrite mineE ?mem_head // !(@roster_at _ _ some_seats _ 0).
  have [? ?] := opened z zin; apply: (relay_step listed erefl); rewrite ?size_map //; apply: says; by rewrite ?kept ?kept'.
have {}b2 := Before_trans b2 b3 isT; have {}b2' := Before_trans b2' b3' isT.
have ready : Ready m3.
  by split=> [|c /counts[]|z /reports[]] //; [apply: Flags_kept flags (Before_trans b1 b2 _) _ | rewrite /Counted b2].
have ready' : Ready m3'.
  by split=> [|c /counts[]|z /reports[]] //; [apply: Flags_kept flags' (Before_trans b1' b2' _) _ | rewrite /Counted b2'].
apply: (one_stage (Each := fun i => Both (Propagation, i) (ys, [:: total]))) => [|i m4 m4' listed iin kept kept' above|m4 m4' b4 b4' informed].
- exact: listing.
- have says v : Ready v -> ((0 < parent i)%N -> Informed v (parent i)) -> Says (Propagation, i) (parent i) (size output_wires) 1 (ys, [:: total]) v.
    by move=> rd up s t; eexists; first reflexivity; move=> hs; apply: (verdict_right rd up hs); apply: own_seat.
  have {}above : (0 < parent i)%N -> Informed m4 (parent i) /\ Informed m4' (parent i).
    by move=> pos; apply: above; move: iin pos; rewrite ?mem_iota /= ?mem_iota /parent; lia.
  apply: (relay_step listed erefl); rewrite ?size_map //.
    by apply: says (Ready_kept ready kept) _ => /above[].
  by apply: says (Ready_kept ready' kept') _ => /above[].
apply: (one_stage (Each := fun i => Both (Delivery, i) (verdict_for ys S i))) => [|i m5 m5' listed iin kept kept' _|m5 m5' b5 b5' delivered].
- exact: listing.
- have says v : Ready v -> ((0 < i)%N -> Informed v i) -> Says (Delivery, i) i (size output_wires) 2 (verdict_for ys S i) v.
    move=> rd up s t; eexists; first reflexivity; move=> hs; have [fl _ _] := rd.
    by rewrite (verdict_right rd up hs) ?(accepted_right fl hs) //; apply: own_seat hs _ => // j; rewrite mem_cat => ->; rewrite ?orbT.
  have {}informed : (0 < i)%N -> Informed m5 i /\ Informed m5' i.
    by move=> pos; rewrite /Informed kept ?kept' //; apply: informed; move: iin; rewrite !mem_iota; lia.
  apply: (relay_step listed erefl); rewrite ?size_map //.
    by apply: says (Ready_kept ready (Before_trans b4 kept _)) _ => // /informed[].
  by apply: says (Ready_kept ready' (Before_trans b4' kept' _)) _ => // /informed[].
split=> [|i]; first exact: Before_trans (Before_trans b1' b2' _) (Before_trans b4' b5' _) _.
rewrite mem_filter => /andP[ok /delivered[told _]]; apply: told; last by rewrite (@roster_party _ _ some_seats _ i).
by rewrite /roster_size /=; lia.
Qed.
End OutputStage.
