(* Lemmas 2, 4, 5 and 6: each stage by itself computes its functionality, on any timetable that fits. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat Security Functionalities theory.Runs theory.Shifts theory.Realises.
From Qmpc Require Import mpc.Network mpc.Functionalities mpc.Protocols mpc.model.Plan mpc.model.Holdings mpc.model.Mpc.
From Qmpc Require Import mpc.theory.Composition mpc.theory.Plan mpc.theory.Wires mpc.theory.Stages.
From Qmpc Require Import mpc.theory.InputStage mpc.theory.GateStage mpc.theory.OutputStage.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Lemmas.
Context {D : design}.

Lemma field_is_numbered : numbered the_scalars. Proof. by case: sizes_valid. Qed.
Lemma wire_output_ext m m1 wk : m1 =1 m -> wire_output m1 wk = wire_output m wk.
Proof. by move=> E; rewrite /wire_output /wire_at /counts_at /masked_at /mask_at !E. Qed.
Lemma party_output_ext m m1 i : m1 =1 m -> party_output m1 i = party_output m i.
Proof. by move=> E; rewrite /party_output E. Qed.
Lemma holders_listed from count w k :
  (w, k) \in honest_holders bad from count -> from <= w < from + count /\ holder (quorum_of w) k.
Proof. by case/allpairsPdep=> w' [k' [win kin [-> ->]]]; move: win kin; rewrite mem_filter !mem_iota /holder => ? /andP[-> /= ->]. Qed.

(* Only the reconstruction needs the functionality's reply, and it waits for all inputs. *)
Lemma steering_waits chosen k :
  (forall y, steering chosen y k = steering chosen None k) \/ k.1 = Reconstruction /\ {subset inputs_committed <= needs k}.
Proof.
case: k => stage i; do 8?[case: stage => [|stage]]; try by left.
by right; split=> // j jin; rewrite [needs _]/= -/inputs_committed mem_cat jin.
Qed.
Lemma steering_blind chosen : Reconstruction \notin chosen ->
  {in instances (stages chosen), forall k y, steering chosen y k = steering chosen None k}.
Proof.
move=> none [stage i]; case: (steering_waits chosen (stage, i)) => // -[/= -> _].
by rewrite (mem_stages chosen) (negbTE none).
Qed.

Lemma mem_committed stage i :
  ((stage, i) \in inputs_committed) = (stage \in [:: InputMask; MaskedInput]) && (i < owners).
Proof. by apply/allpairsP/andP => [[[s j] [? /[!mem_iota] ? [-> ->]]]|[? ?]] //; exists (stage, i); rewrite mem_iota. Qed.
Lemma inputs_are_sources chosen : InputMask \in chosen -> MaskedInput \in chosen ->
  {in inputs_committed, forall j, j \in instances (stages chosen) /\ 0 < rounds_of j}.
Proof.
by move=> a b [stage i]; rewrite mem_committed mem_stages !inE => /andP[/orP[] /eqP-> lt]; rewrite ?a ?b mem_iota.
Qed.
Lemma inputs_kept m w : w < first_gate -> Same w m (snapshot inputs_committed m).
Proof. by move=> lt; rewrite /Same /mask_id /masked_id lt !snapshotE // mem_committed owner_lt. Qed.

Variables (begins : instance -> nat) (rounds : nat).

(* The simulator commits to zeros for the honest owners, and reads off what the quorums then hold. *)
Theorem input_commitment_computes : well_timed Input_Commitment begins rounds ->
  computes Input_Commitment bad begins rounds (F_Input bad) load_inputs wire_output (honest_holders bad 0 first_gate).
Proof.
move=> timed; pose (chosen := [:: InputMask; MaskedInput]).
apply: (@computes_by _ Input_Commitment bad begins rounds field_is_numbered (@stages_ordered _ _ circuit_valid chosen isT)
  timed _ _ _ (F_Input bad) _ _ _ wire_output_ext (fun _ => load_inputs (fun _ => [::])) (steering chosen)
  inputs_committed read (@inputs_are_sources chosen isT isT)) => [k kin|x script _]; first by left; apply: steering_blind.
apply: (Couples_weaken (@input_stage D (Attack chosen begins script (fun _ => [::])) x (fun _ => [::]) isT isT)).
move=> m m' [S [_ _ fair wires]] coins; apply/eq_in_map => -[w k] /holders_listed[/andP[_ lt] hk]; congr Some.
have [v [v' [wire cases]]] := wires w lt; have kept := inputs_kept m' lt.
have [_ /(_ k hk)[dummy real]] := Wire_read (Wire_eq wire (conj erefl erefl) kept).
rewrite /wire_output; cbn [output_of F_Input fst snd]; case: ifPn cases => [_ [_ same]|fine <-].
  rewrite -dummy -same; last by rewrite /quorum_of [_ < _]lt in hk.
  by rewrite /wire_at /counts_at /masked_at /mask_at kept.1 kept.2.
by rewrite real // /in_use fair ?orbT ?owner_lt.
Qed.

(* A later stage begins from any holdings. The simulator makes up masks that fit the watched shares. *)
Definition made_up (seen : (nat -> bool) * (nat -> F) * (nat -> nat -> F)) :=
  Holdings seen.1.1 seen.1.2 (fun w => @dummy_polynomial (quorum 0) f (watched_in bad (quorum_of w)) (seen.2 w)).

Lemma first_wire i : i < owners -> flatten_index widths i 0 < first_gate /\ owner (flatten_index widths i 0) = i.
Proof. by move/(wide circuit_valid)=> pos; split; [apply: flatten_indexP | apply: flatten_indexKl]. Qed.
Lemma loaded_flags h : Flags (in_S h) (load_wires (share_of h)).
Proof.
move=> i k lt _; have [first owned] := first_wire lt; rewrite /= -nth0 nth_mkseq ?(wide circuit_valid) //.
by rewrite /counts leqNgt first owned /=; case: in_S.
Qed.
Lemma loaded h w : w < all_wires -> Holds (in_S h) (load_wires (share_of h)) w (masked h w) (mask h w).
Proof.
case/wire_cases=> [lt|[u _ ->]] k hk; rewrite /wire_at /counts_at /masked_at /mask_at; last first.
  by rewrite !gate_ids /= /counts /in_use leq_addr.
rewrite /masked_id /mask_id lt loaded_flags ?owner_lt //; last by rewrite /quorum_of lt in hk.
by rewrite /= !(nth_map 0) ?size_mkseq ?size_iota ?nth_iota ?offset_lt // input_wire // /in_use leqNgt lt.
Qed.
Lemma loaded_wire h w (h' := made_up (shown bad h)) : proper h -> w < all_wires ->
  Wire (in_S h) (load_wires (share_of h)) (load_wires (share_of h')) w (value_of h w) (value_of h' w).
Proof.
move=> sz lt; pose (W := quorum (quorum_of w)); pose (d := ((mask h' w).[0] - (mask h w).[0])%R).
have E : @watched (@the_setting W) (@the_corruption W) = watched_in bad (quorum_of w) by apply: watchedE.
exists (masked h w), (mask h w), d; split=> //; first exact: loaded.
  rewrite (_ : _ + _ = mask h' w)%R; first exact: (@loaded h' w lt).
  rewrite [RHS](@watched_fix W (mask h w)) //; [| exact: (@size_dummy W) |].
    have [small one roots _] := unwatchedP (quorum_of w).
    rewrite [unwatched _ _](@watched_fix W 0%R) ?size_poly0 ?one ?horner0 ?subr0 ?scale1r ?add0r // E => k /roots->.
    by rewrite horner0.
  have [sp _ _] := @watchedP W; rewrite E in sp *.
  by apply: (@dummy_agrees W) => // k /= ->.
rewrite /value_of /d -[counts h' w]/(counts h w) -[in_use _ w]/(counts h w) -[masked h']/(masked h); case: counts => //.
by move: (masked h w) (mask h w).[0]%R (mask h' w).[0]%R => *; split; ring.
Qed.

Definition gates_evaluated := instances (stages [:: GateMask; Finish]).
Theorem circuit_eval_computes : well_timed Circuit_Eval begins rounds -> computes Circuit_Eval bad begins rounds
  (F_Circuit_Eval bad) load_wires wire_output (honest_holders bad first_gate (size all_gates)).
Proof.
move=> timed; pose (chosen := [:: GateMask; Preparation; Finish]).
apply: (@computes_by _ Circuit_Eval bad begins rounds field_is_numbered (@stages_ordered _ _ circuit_valid chosen isT)
  timed _ _ _ (F_Circuit_Eval bad) _ _ _ wire_output_ext (fun seen => load_wires (share_of (made_up seen)))
  (steering chosen) gates_evaluated read) => [[stage i]|k kin|h script ok].
- by rewrite /gates_evaluated (mem_stages chosen) mem_stages !inE => /andP[/orP[] /eqP-> ->].
- by left; apply: steering_blind.
apply: (Couples_weaken (@gate_stage D (Attack chosen begins script (fun _ => [::])) _ _ _ _ _ isT isT isT
  (fun w lt => @loaded_wire h w ok (ltn_addr _ lt)))).
move=> m m' [_ _ wires] coins; apply/eq_in_map => -[w k] /holders_listed[/andP[gate lt] hk]; congr Some.
have kept : Same w m' (snapshot gates_evaluated m').
  by rewrite /Same /mask_id /masked_id ltnNge gate !snapshotE // /gates_evaluated mem_stages mem_iota /=; lia.
have [_ /(_ k hk)[_]] := Wire_read (Wire_eq (wires w lt) (conj erefl erefl) kept).
by apply; rewrite /in_use gate.
Qed.

Theorem output_stages_compute : well_timed Output_Stages begins rounds ->
  computes Output_Stages bad begins rounds (F_Output bad) load_wires party_output (honest_parties bad).
Proof.
move=> timed; pose (chosen := [:: Count; Reconstruction; Report; Propagation; Delivery]).
apply: (@computes_by _ Output_Stages bad begins rounds field_is_numbered (@stages_ordered _ _ circuit_valid chosen isT)
  timed _ _ _ (F_Output bad) _ _ _ party_output_ext (fun seen => load_wires (share_of (made_up seen)))
  (steering chosen) [::] (fun _ => tt)) => [//|k _|h script ok]; first by right.
pose (A := Attack chosen begins script (fun _ => map (value_of h) output_wires)).
apply: (Couples_weaken (@output_stage D A (in_S h) (value_of h) _ _ (fun _ => id) (loaded_flags h)
  (loaded_flags (made_up (shown bad h))) _ (fun _ _ _ => erefl))) => [w /(output_lt circuit_valid) lt|m m' [_ told] coins].
  by eexists; apply: loaded_wire.
by apply/eq_in_map => i /told->.
Qed.
End Lemmas.
