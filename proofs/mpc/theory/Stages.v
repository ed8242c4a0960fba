(* The simulator's jobs, and the rule that takes two runs through one stage. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat Security theory.Runs theory.Coupled mpc.Network mpc.Functionalities mpc.model.Plan mpc.model.Holdings.
From Qmpc Require Import mpc.model.Output mpc.model.Mpc mpc.theory.Composition mpc.theory.Bridge mpc.theory.Plan mpc.theory.Wires.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Jobs.
Context {D : design}.

(* The simulator follows the protocol, but for one step. It opens the masks that give the outputs `due`. *)
Definition steered (due : seq F) (m : memory) w k : masked_share := (counts_at m w k, masked_at m w k,
  mask_at m w k + (value_of (read m) w - due`_(index w output_wires)) * (unwatched bad (quorum_of w)).[point k])%R.
Definition steering staged (due : option (seq F)) : jobs := fun k =>
  if k.1 isn't Reconstruction then honest_jobs (stages staged) k else fun s m _ =>
  @reconstruct_output (with_seats (roster_size k)) [seq or_default (steered (odflt [::] due) m w s) | w <- outputs_at k.2].
End Jobs.

(* The stages `staged` of Protocol 1 on a timetable, against a blind adversary. `answer` gives the outputs
   that the simulator is to steer to, from what it has read. *)
Class attack {D : design} := Attack {
  staged : seq nat; begins : instance -> nat; script : nat -> instance -> nat -> nat -> message;
  answer : memory -> seq F }.

Section Stages.
Context {D : design} {A : attack}.
Definition dummy_jobs : jobs := fun k s m => steering staged (Some (answer m)) k s m.
Definition Step_to := Yields (stages staged) bad begins script dummy_jobs.
Definition Through some := Couples (stages staged) bad begins script dummy_jobs (instances (stages some)).

Lemma Through_cat some later m m' (Mid Post : memory -> memory -> Prop) : Through some m m' Mid ->
  (forall m1 m1', Mid m1 m1' -> Through later m1 m1' Post) -> Through (some ++ later) m m' Post.
Proof. by rewrite /Through /= allpairs_cat; apply: Couples_cat. Qed.

(* The results of the earlier stages stay. *)
Definition Before stage (m m1 : memory) := forall s i, s < stage -> m1 (s, i) = m (s, i).
Lemma Before_trans s s' m m1 m2 : Before s m m1 -> Before s' m1 m2 -> s <= s' -> Before s m m2.
Proof. by move=> a b le t i lt; rewrite b ?a // (leq_trans lt). Qed.
Lemma Before_same stage m m1 w : Before stage m m1 -> (if w < first_gate then MaskedInput else Finish) < stage -> Same w m m1.
Proof. by rewrite /Same /mask_id /masked_id => kept; case: ifP => _ lt; rewrite !kept //; lia. Qed.

Theorem one_stage stage (Each : nat -> (nat -> held) -> (nat -> held) -> Prop) later m m' Post : stage \in staged ->
  (forall i m1 m1', (stage, i) \in instances (stages staged) -> i \in numbers stage -> Before stage m m1 -> Before stage m' m1' ->
     {in numbers stage, forall j, precedes stage j i -> Each j (m1 (stage, j)) (m1' (stage, j))} ->
     Step_to (stage, i) m1 m1' (Each i)) ->
  (forall m1 m1', Before stage m m1 -> Before stage m' m1' ->
     {in numbers stage, forall i, Each i (m1 (stage, i)) (m1' (stage, i))} -> Through later m1 m1' Post) ->
  Through (stage :: later) m m' Post.
Proof.
move=> listed step rest; apply: (Couples_cat (Mid := fun m1 m1' => [/\ Before stage m m1, Before stage m' m1'
  & {in numbers stage, forall i, Each i (m1 (stage, i)) (m1' (stage, i))}])); last by move=> m1 m1' []; apply: rest.
set Done := fun m1 m1' => _; pose (Rest todo := forall done m1 m1', numbers stage = done ++ todo ->
  Before stage m m1 -> Before stage m' m1' -> {in done, forall i, Each i (m1 (stage, i)) (m1' (stage, i))} ->
  Couples (stages staged) bad begins script dummy_jobs [seq (stage, i) | i <- todo] m1 m1' Done).
suff go todo : Rest todo by apply: (go _ [::]).
elim: todo => [|i todo IH] done m1 m1' E kept kept' old; first by rewrite /= /Done E cats0.
have iin : i \in numbers stage by rewrite E mem_cat mem_head orbT.
have := use numbers_sorted stage; rewrite E pairwise_cat => /and3P[_ _ /andP[/allP first _]].
apply: (Matched_weaken (step i m1 m1' _ iin kept kept' _)) => [|j|ps ps' new]; first by rewrite mem_stages listed.
  rewrite E mem_cat => /orP[/old //|/predU1P[->|/first/andP[_ /negP]]] //.
  by rewrite /precedes; move: (stage) => s; do 11?[case: s => [|s]]; rewrite ?ltnn.
apply: (IH (rcons done i)) => [|s j lt|s j lt|j]; rewrite ?cat_rcons // /noted xpair_eqE.
- by rewrite ltn_eqF // kept.
- by rewrite ltn_eqF // kept'.
by rewrite mem_rcons inE eqxx; case: eqP => [->|_ /old].
Qed.

(* Member s of quorum Q has, in v, its own results of the instances js. *)
Definition Sees (v m : memory) Q s (js : seq instance) := forall j s', j \in js -> roster j s' = member Q s -> v j s' = m j s'.
Definition mine k s m := known (stages staged) k s (snapshot (needs k) m).
Lemma mineE k s m j s' : j \in needs k -> roster j s' = roster k s -> mine k s m j s' = m j s'.
Proof. by move=> jin same; rewrite /mine /known /= same eqxx snapshotE. Qed.
Lemma mine_sees k s m Q s0 js : roster k s = member Q s0 -> {subset js <= needs k} -> Sees (mine k s m) m Q s0 js.
Proof. by move=> E sub j s' /sub jin; rewrite -E; apply: mineE. Qed.
Section OneInstance.
Variables (k : instance) (m m' : memory) (size most_corrupt : nat) (Want : (nat -> held) -> (nat -> held) -> Prop).
Hypothesis G : @good (Setting the_scalars size most_corrupt (roster_size k)) (fun s => bad (roster k s)).
Hypothesis listed : k \in instances (stages staged).
Let W := World G.

Lemma by_coupled p p' Post : @Coupled W held p p' (draws_of k) (rounds_of k) Post ->
  (forall s t, s < roster_size k -> ~~ bad (roster k s) ->
     play k s (mine k s m) t = p s t /\ dummy_jobs k s (snapshot (needs k) m') t = p' s t) ->
  (forall a b, Post a b -> Want a b) -> Step_to k m m' Want.
Proof.
move=> coupled same sub; apply: Matched_weaken => [|ps ps']; last exact: sub.
by apply: (coupled_yields _ _ listed (G := G) coupled) => s t /andP[]; apply: same.
Qed.
Lemma by_same p Post : @Achieves W held p (rounds_of k) Post ->
  (forall s t, s < roster_size k -> ~~ bad (roster k s) ->
     play k s (mine k s m) t = p s /\ dummy_jobs k s (snapshot (needs k) m') t = p s) ->
  (forall a b, Post a -> (forall s, @honest (@the_setting W) (@the_corruption W) s -> b s = a s) -> Want a b) -> Step_to k m m' Want.
Proof.
move=> spec same sub.
have [s t /andP[]|phi inj each] := @same_yields _ (stages staged) bad begins script dummy_jobs k m m' _ _ G p Post spec.
  exact: same.
by exists phi => // t; have [? [? ?]] := each t; split=> //; apply: sub.
Qed.
End OneInstance.
Lemma dummy_plain k s m t : k.1 != Reconstruction -> dummy_jobs k s (snapshot (needs k) m) t = play k s (mine k s m) t.
Proof. by case: k => stage i; do 8?[case: stage => [|stage]]. Qed.
End Stages.
