(* The theorems on the asynchronous protocols. To read them you need Terms.v, and from model/ the files Network.v,
   Channel.v, QuorumPost.v, CountTree.v and CountLoads.v.

   A run that is `possible` is any finite schedule, with any messages from the corrupt seats. It is `quiet` once
   every letter between honest seats has arrived: "eventually" is "in every quiet run". *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel async.model.QuorumPost async.Terms.
From Qmpc Require Import async.model.ReliableBroadcast async.model.Aba async.model.OneStepAba.
From Qmpc Require Import async.model.CountTree async.model.ThreshCount async.model.CountLoads.
From Qmpc Require async.theory.QuorumPost async.theory.ReliableBroadcast async.theory.OneStepAba.
From Qmpc Require async.theory.CountTree async.theory.CountSafety async.theory.CountFiring async.theory.Controls.

(* Lemma 1. Under an eighth of quorum k is corrupt. Nothing is asked of the other quorums. *)
Section Lemma1.
Variables (n q : nat) (l : limits) (corrupt : pred nat) (k : nat).
Variable r : run (Quorum_Post n q (seven_eighths q) l).
Hypotheses (good : 8 * count corrupt (seats_of n q (Quorum k)) < q) (can : possible _ corrupt r).

Theorem async_note_is_received : forall i m,
  quiet _ corrupt r -> k < n -> admits l m -> ~~ corrupt i -> quorum_tells n q corrupt (calls r) k i m ->
  count_mem (k, m) (received (state_of r i)) = 1.
Proof. by move=> i m; apply: theory.QuorumPost.received_once. Qed.

Theorem async_note_is_authentic : forall i (m : relay), (k, m) \in received (state_of r i) ->
  exists j : nat, [/\ j \in seats_of n q (Quorum k), ~~ corrupt j & told n q (calls r) j i m].
Proof. by move=> i m; apply: theory.QuorumPost.only_what_was_told. Qed.
End Lemma1.

(* Reliable broadcast. The sender may be a member or a guest. *)
Section Broadcast.
Variables (q f sender : nat) (eager : bool) (corrupt : pred nat).
Variable r : run (Reliable_Broadcast (committee_of q f) sender eager).
Hypotheses (good : tolerates q f corrupt) (can : possible _ corrupt r).

Theorem reliable_broadcast_agreement : forall i j v w, delivery r i = Some v -> delivery r j = Some w -> v = w.
Proof. by case/andP: good => small few; apply: theory.ReliableBroadcast.agreement small few can. Qed.

Theorem reliable_broadcast_integrity : forall i v,
  ~~ corrupt sender -> delivery r i = Some v -> (sender, Announce v) \in calls r.
Proof. by case/andP: good => small few; apply: theory.ReliableBroadcast.integrity small few can. Qed.

Theorem reliable_broadcast_validity : forall i v : nat,
  quiet _ corrupt r -> eager -> ~~ corrupt sender -> (forall w, ((sender, Announce w) \in calls r) = (w == v)) ->
  honest_member q corrupt i -> delivery r i = Some v.
Proof.
by case/andP: good => small few i v calm ? ? ? /andP [? ?]; apply: (theory.ReliableBroadcast.validity small few can).
Qed.

Theorem reliable_broadcast_totality : forall i j v,
  quiet _ corrupt r -> delivery r i = Some v -> honest_member q corrupt j -> delivery r j = Some v.
Proof.
case/andP: good => small few i j v calm got /andP [member honest].
exact: (theory.ReliableBroadcast.totality small few can calm got member honest).
Qed.
End Broadcast.

(* Binary agreement, by itself and behind its one step. The adversary picks each seat's coins. *)
Theorem full_aba_agrees : forall q f corrupt (r : run (Full_ABA (committee_of q f))),
  tolerates q f corrupt -> possible _ corrupt r -> agrees q corrupt (calls r) (full_decision r).
Proof.
move=> q f corrupt r /andP [small few] can i b member got; split; last exact: theory.Aba.validity member got.
by move=> j b' other; apply: (theory.Aba.agreement small few can member other got).
Qed.

Theorem one_step_aba_agrees : forall q f corrupt (r : run (One_Step_ABA (committee_of q f))),
  tolerates q f corrupt -> possible _ corrupt r -> agrees q corrupt (calls r) (one_step_decision r).
Proof.
move=> q f corrupt r /andP [small few] can i b member got; split; last exact: theory.OneStepAba.validity member got.
by move=> j b' other; apply: (theory.OneStepAba.agreement small few can member other got).
Qed.

(* The repaired Thresh-Count among honest parties, with any number D of subtrees and any random choices.
   A call sets a party's flag bit. *)
Section ThreshCount.
Variables (n tau D : nat) (choice : nat -> nat -> nat) (r : run (Thresh_Count (repaired n tau D) choice)).
Hypothesis can : possible _ nobody r.

(* The C++ takes the greatest D with 14 log n * 2^D <= tau, or else 0. *)
Theorem count_tree_fits : 0 < n -> (D == 0) || (4 * 2 ^ D <= n) -> size (nodes (repaired n tau D)) <= n.
Proof. exact: theory.CountTree.tree_fits. Qed.

Theorem count_never_fires_early : forall i, is_done (state_of r i) -> tau <= flags_set (calls r).
Proof. by move=> i; apply: CountSafety.never_early. Qed.

(* Any tau of the parties that have set their flags may be the marked ones. More flags never hurt. *)
Theorem count_fires_within_quotas : forall marked : seq nat,
  0 < tau -> size marked = tau -> uniq marked -> (forall j : nat, j \in marked -> (j, tt) \in calls r) ->
  within_quotas (repaired n tau D) choice marked ->
  quiet _ nobody r -> forall i, i < n -> is_done (state_of r i).
Proof. by move=> marked ? exactly *; apply: (CountFiring.fires exactly). Qed.

Theorem count_half_is_within_quotas : forall marked,
  size marked = tau -> within_half (repaired n tau D) choice marked -> within_quotas (repaired n tau D) choice marked.
Proof. exact: CountFiring.half_is_enough. Qed.
End ThreshCount.

(* The erratum count-rounding. Let n = 2^L, and let D be a logarithm that really had to be rounded up. Then
   tau flags are never enough for Protocol 13 as printed, whatever the schedule and the choices. *)
Theorem printed_count_misses_threshold : forall L tau choice (r : run (Thresh_Count (printed L tau) choice)) i,
  0 < subtrees (printed L tau) -> 0 < tau < 14 * L * 2 ^ subtrees (printed L tau) ->
  possible _ nobody r -> is_done (state_of r i) -> tau < flags_set (calls r).
Proof. exact: CountSafety.printed_needs_more. Qed.

(* At n = 2048 and tau = 1793, the flags of all parties are not enough either. *)
Theorem printed_count_never_fires : forall choice (r : run (Thresh_Count (printed 11 1793) choice)) i,
  possible _ nobody r -> flags_set (calls r) <= 2 ^ 11 -> ~~ is_done (state_of r i).
Proof. by move=> choice r i; apply: CountSafety.printed_stalls; vm_compute. Qed.

(* The controls. Each protocol has a quiet run that meets the hypotheses and gives an output, and fails with one
   corrupt seat more, or with uneven loads. *)
Theorem one_seat_more_stops_a_note : forall silent : nat, silent \in [:: 1; 2] ->
  exists r : run (Quorum_Post 1 9 (seven_eighths 9) (Limits 1 0 0 0)),
  let m := ([::], [:: 0; 0]) in
  [&& possible _ (gtn silent) r, quiet _ (gtn silent) r,
      calls r == rev [seq (j, (Party 0, m)) | j <- iota silent (9 - silent)] &
      received (state_of r 9) == if silent == 1 then [:: (0, m)] else [::]].
Proof.
by move=> silent two; exists (Controls.post_run (gtn silent)); move: two; rewrite !inE => /orP [] /eqP ->; vm_compute.
Qed.

Theorem reliable_broadcast_delivers : exists r : run (Reliable_Broadcast (committee_of 4 1) 0 true),
  [&& tolerates 4 1 (pred1 3), possible _ (pred1 3) r, quiet _ (pred1 3) r, calls r == [:: (0, Announce 7)] &
      delivery r 2 == Some 7].
Proof. by exists Controls.broadcast_run; vm_compute. Qed.

Theorem one_seat_more_splits_broadcast : exists r : run (Reliable_Broadcast (committee_of 4 1) 3 true),
  [&& possible _ (leq 2) r, delivery r 0 == Some 0 & delivery r 1 == Some 1].
Proof. by exists Controls.split_broadcast; vm_compute. Qed.

Theorem aba_decides : exists (r : run (Full_ABA (committee_of 4 1))) (r' : run (One_Step_ABA (committee_of 4 1))),
  [&& possible _ (pred1 3) r, full_decision r 0 == Some true,
      possible _ (pred1 3) r' & one_step_decision r' 0 == Some true].
Proof. by exists Controls.full_run, Controls.one_step_run; vm_compute. Qed.

Theorem one_seat_more_splits_aba :
  exists (r : run (Full_ABA (committee_of 4 1))) (r' : run (One_Step_ABA (committee_of 4 1))),
  [&& possible _ (leq 2) r, full_decision r 0 == Some false, full_decision r 1 == Some true,
      possible _ (leq 2) r', one_step_decision r' 0 == Some false & one_step_decision r' 1 == Some true].
Proof. by exists Controls.split_full, Controls.split_one_step; vm_compute. Qed.

(* Four flags fire if they go to two leaves in turn, and stall if all go to one. *)
Theorem uneven_loads_stall_count : forall in_turn : bool,
  let choice i (_ : nat) := in_turn * i in
  exists r : run (Thresh_Count (repaired 4 4 1) choice),
  [&& possible _ nobody r, quiet _ nobody r, unzip1 (calls r) == [:: 3; 2; 1; 0],
      within_half (repaired 4 4 1) choice (iota 0 4) == in_turn & is_done (state_of r 3) == in_turn].
Proof. by move=> in_turn choice; exists (Controls.count_run choice); rewrite /choice; case: (in_turn); vm_compute. Qed.

(* At n = 2048 the erratum's hypotheses hold of every threshold above n/2 but that of the paper's Figure 4. *)
Theorem printed_count_is_rounded : forall tau, 1024 < tau <= 2048 -> tau != 1232 ->
  0 < subtrees (printed 11 tau) /\ tau < 14 * 11 * 2 ^ subtrees (printed 11 tau).
Proof. exact: CountSafety.rounded_at_2048. Qed.
