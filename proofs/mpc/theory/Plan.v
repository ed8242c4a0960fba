(* Facts about wires, rosters and the order of the instances. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Circuit Security theory.Layers mpc.Network mpc.Functionalities.
From Qmpc Require Import mpc.model.Plan mpc.model.Holdings mpc.model.Output mpc.model.Mpc mpc.theory.Schedules.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Lemma choose_each T (x : T) n (R : nat -> T -> Prop) :
  (forall i, i < n -> exists y, R i y) -> exists g, forall i, i < n -> R i (g i).
Proof.
elim: n => [|n IH] each; first by exists (fun _ => x).
have [y ?] := each n (leqnn _); have [i /leqW/each //|g old] := IH.
by exists (fun i => if i == n then y else g i) => i lt; case: eqP => [->|?] //; apply: old; lia.
Qed.

Section Plan.
Context {X : setting} {P : plan}.

Lemma owner_lt w : w < first_gate -> owner w < owners. Proof. exact: reshape_indexP. Qed.
Lemma offset_lt w : w < first_gate -> offset w < width (owner w).
Proof. by move=> lt; rewrite /offset lt; apply: reshape_offsetP. Qed.
Lemma input_wire w : w < first_gate -> flatten_index widths (owner w) (offset w) = w.
Proof. by rewrite /offset => ->; apply: reshape_indexK. Qed.
Lemma gate_ids u : (mask_id (first_gate + u) = (GateMask, u)) * (masked_id (first_gate + u) = (Finish, u)) *
                   (offset (first_gate + u) = 0).
Proof. by rewrite /mask_id /masked_id /offset ltnNge leq_addr addKn. Qed.
Lemma wire_cases w : w < all_wires -> w < first_gate \/ exists2 u, u < size all_gates & w = first_gate + u.
Proof. by rewrite /all_wires => lt; case: (ltnP w first_gate) => ?; [left | right; exists (w - first_gate)]; lia. Qed.

Lemma childrenP (g : gate) (cs := children g) : [/\ size cs <= 2,
  c1 g || c3 g -> 0 < size cs /\ nth 0 cs 0 = wire_a g & c2 g || c3 g -> 0 < size cs /\ nth 0 cs (size cs).-1 = wire_b g].
Proof.
by rewrite /cs /children; case: (c1 g || _); case: (c2 g || _) => //=; rewrite inE; case: eqP => [->|_].
Qed.

Lemma input_value x w : w < first_gate -> ((wire_values x)`_w)%R = x w.
Proof.
move=> lt; rewrite (nth_grow_old 0%R (fun ws g => gate_value g ws (ws`_(wire_a g) * ws`_(wire_b g))%R)) ?size_mkseq //.
exact: nth_mkseq.
Qed.

Lemma parent_below last i c : c \in below last i -> [/\ parent c = i, i < c & c < last].
Proof. by rewrite mem_filter !inE /parent; split; lia. Qed.
Lemma parent_lt i : 0 < i -> parent i < i. Proof. rewrite /parent; lia. Qed.

(* Within a stage, the instances that number i may read. *)
Definition precedes stage j i := match stage with Count => i < j | Finish | Propagation => j < i | _ => false end.
Lemma numbers_sorted stage : pairwise (fun i j => (i != j) && ~~ precedes stage j i) (numbers stage).
Proof.
have up a l : pairwise ltn (iota a l) by rewrite -sorted_pairwise ?iota_ltn_sorted //; apply: ltn_trans.
have down : pairwise gtn (rev (iota 1 owners.-1)).
  by rewrite -sorted_pairwise ?rev_sorted ?iota_ltn_sorted // => ? ? ? /=; lia.
have apart : pairwise (fun i j => (i != j) && true) output_quorums.
  apply: (@sub_pairwise _ [rel i j | i != j]) => [i j /= ->|] //.
  by rewrite -uniq_pairwise undup_uniq.
do 11?[case: stage => [|stage]] => //; try by apply: sub_pairwise (up _ _) => i j /=; lia.
by apply: sub_pairwise down => i j /=; lia.
Qed.

Lemma mem_stages list stage i : ((stage, i) \in instances (stages list)) = (stage \in list) && (i \in numbers stage).
Proof. by apply/allpairsPdep/andP => [[s [j [? ? [-> ->]]]]|[]] //; exists stage, i. Qed.

Section Valid.
Hypothesis valid : valid_circuit.
Lemma wide i : i < owners -> 0 < width i. Proof. by case/and3P: valid => /(all_nthP 0) all_wide _ _ /all_wide. Qed.
Lemma output_lt w : w \in output_wires -> w < all_wires. Proof. by case/and3P: valid => _ /allP each _ /each. Qed.
Lemma child_lt u w : u < size all_gates -> w \in children (gate_at u) -> w < first_gate + u.
Proof. by case/and3P: valid => _ _ /allP/(_ u) + lt; rewrite mem_iota => /(_ lt)/allP; apply. Qed.

Lemma gate_valueE x u (g := gate_at u) (y := wire_values x) : u < size all_gates ->
  (y`_(first_gate + u) = gate_value g y (y`_(wire_a g) * y`_(wire_b g)))%R.
Proof.
move=> lt; rewrite [LHS](nth_grow (Gate 0%R None None None 0 0) 0%R
  (fun ws g => gate_value g ws (ws`_(wire_a g) * ws`_(wire_b g))%R)) size_mkseq; last lia.
rewrite addKn -/(gate_at u) -/g /gate_value !nth_take_if.
have := @child_lt u (wire_a g) lt; have := @child_lt u (wire_b g) lt; rewrite -/g !mem_undup !mem_cat.
case: (c1 g) (c2 g) (c3 g) => [?|] [?|] [?|] /=; rewrite ?mem_head ?orbT ?mul0r => b a; by rewrite ?a ?b.
Qed.

Definition earlier (j k : instance) := (j.1 < k.1) || (j.1 == k.1) && precedes k.1 j.2 k.2.
Lemma needs_earlier stage i : i \in numbers stage -> all (earlier^~ (stage, i)) (needs (stage, i)).
Proof.
have ids w : (mask_id w).1 <= GateMask /\ (masked_id w).1 <= Finish by rewrite /mask_id /masked_id; case: ifP.
have counted k s : (Count < s) || (s == Count) && (i == k) -> all (earlier^~ (s, i)) (counted_from k).
  move=> late; rewrite all_cat all_map; apply/andP; split; first by case: ifP; rewrite //= /earlier /=; lia.
  by apply/allP => c /parent_below[_ ? _]; rewrite /= /earlier /=; case/orP: late => [->|/andP[/eqP-> /eqP->]].
have verdict k s : (s == Delivery) || (s == Propagation) && (k < i) -> all (earlier^~ (s, i)) (verdict_from k).
  case: k => [|k] late; last by rewrite /= /earlier /=; case/orP: late => [/eqP->|/andP[/eqP-> /= ->]].
  by rewrite all_cat counted ?all_map; [apply/allP => z _; rewrite /= /earlier /= |]; lia.
do 11?[case: stage => [|stage]] => //; rewrite ?mem_iota => within; cbn [needs fst snd].
- by rewrite all_map; apply/allP => w _; rewrite /= /earlier ltnS (ids w).1.
- rewrite /= all_map; apply/allP => w /(child_lt within); rewrite /= /earlier /masked_id; case: ifP => //= *; lia.
- by rewrite counted ?eqxx.
- rewrite 2!all_cat !all_map; apply/and3P; split; apply/allP => w.
  + by case/allpairsP=> -[s j] [/= /[!inE] /orP[] /eqP-> _ ->].
  + by rewrite /= /earlier /=; have := ids w; lia.
  + by rewrite /= /earlier /=; have := ids w; lia.
- by rewrite verdict //= parent_lt; lia.
by rewrite all_cat verdict // andbT; case: ifP.
Qed.

Theorem stages_ordered list : pairwise ltn list -> ordered (stages list) (instances (stages list)).
Proof.
have irreflexive k : ~~ earlier k k by rewrite /earlier ltnn eqxx /precedes; case: k => s i /=; do 11?[case: s => [|s]]; rewrite ?ltnn.
move=> sorted; have : pairwise (fun k j => (k != j) && ~~ earlier j k) (instances (stages list)).
  elim: list sorted => // s list IH /andP[/allP first /IH rest]; rewrite /= pairwise_cat rest pairwise_map andbT.
  apply/andP; split; last by apply: sub_pairwise (numbers_sorted s) => i j; rewrite /= /earlier xpair_eqE ltnn eqxx.
  apply/allrelP => _ [s' j] /mapP[i _ ->]; rewrite (mem_stages list) => /andP[/first /= ? _].
  by rewrite /earlier xpair_eqE /=; case: precedes; lia.
have : all (fun k => all (earlier^~ k) (needs k)) (instances (stages list)).
  by apply/allP => -[s i]; rewrite mem_stages => /andP[_ /needs_earlier].
elim: instances => //= k ks IH /andP[/allP reads /IH{}IH] /andP[/allP first /IH->]; rewrite andbT.
apply/andP; split; first by apply/negP => /first; rewrite eqxx.
apply/allP => j /reads; apply: contraL => /predU1P[->|/first/andP[]] //.
Qed.
End Valid.

Hypothesis some_seats : 0 < q.
Lemma roster_at k j s : j < size (quorums_in k) -> s < q -> roster k (j * q + s) = member (nth 0 (quorums_in k) j) s.
Proof. by move=> lt sq; rewrite /roster divnMDl // divn_small // addn0 lt modnMDl modn_small. Qed.
Lemma roster_member k Q rest s : quorums_in k = Q :: rest -> s < q -> roster k s = member Q s.
Proof. by move=> E sq; rewrite (@roster_at k 0 s) ?E. Qed.
Lemma roster_guest k Q Q' s : quorums_in k = [:: Q; Q'] -> s < q -> roster k (q + s) = member Q' s.
Proof. by move=> E sq; rewrite -[q]mul1n roster_at ?E. Qed.
Lemma roster_party k Q : quorums_in k = [:: Q] -> roster k q = k.2.
Proof. by rewrite /roster divnn some_seats => ->. Qed.
Lemma roster_wire w s : s < q ->
  (roster (mask_id w) s = member (quorum_of w) s) * (roster (masked_id w) s = member (quorum_of w) s).
Proof.
move=> sq; rewrite /mask_id /masked_id; case: ltnP => [lt|le]; rewrite !(@roster_at _ 0 s) //= ?subnKC //.
by rewrite /quorum_of lt.
Qed.
End Plan.
