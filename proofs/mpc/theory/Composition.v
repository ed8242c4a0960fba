(* Instances compose.

   Take the instances in an order in which each comes after those that it reads. For each in turn,
   match its tapes in the real run with those in the simulator's run, so that the adversary sees the
   same. That matching may depend on all earlier results, and the whole is still a bijection.

   The simulator plays all honest parties itself, on dummy inputs. When the instances `sources` have
   ended it reads its choice off their results. Instances that wait for those may use the reply. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat Security theory.Coupling mpc.Network mpc.theory.Schedules.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Couples.
Context {K : scalars}.
Variables (P : protocol) (bad : pred nat) (begins : instance -> nat).
Variable script : nat -> instance -> nat -> nat -> message.
Local Notation T := (Tapes (most P (seats_in P)) (most P (draws_in P))).
Local Notation alone := (alone P bad begins script).
Local Notation outcome := (outcome P bad begins script).

(* What a seat does, given the results of the instances that it reads. *)
Definition jobs := instance -> nat -> memory -> tape -> program held.
Definition honest_jobs : jobs := fun k s m => role P k s (known P k s m).
Definition begun (J : jobs) k m (t : nat -> tape) :=
  mkseq (fun s => J k s (snapshot (reads P k) m) (t s)) (seats_in P k).
Definition noted (m : memory) k ps : memory := fun j => if j == k then outcome k ps else m j.

Lemma snapshotE js (m : memory) j : j \in js -> snapshot js m j = m j.
Proof. by move=> jin; rewrite /snapshot (nth_map j) ?index_mem ?nth_index. Qed.
Lemma eq_snapshot js (m m1 : memory) : {in js, m1 =1 m} -> snapshot js m1 = snapshot js m.
Proof. by rewrite /snapshot => /eq_in_map->. Qed.

(* The adversary sees the same in both runs of instance k, and the real one ends well. *)
Definition Fine k ps ps' := @all_is_well (room P k) (theirs P bad k) _ (alone k ps (lasts P k)) /\ forall d,
  @overheard (room P k) (theirs P bad k) (spoken (alone k ps d)) =
  @overheard (room P k) (theirs P bad k) (spoken (alone k ps' d)).

Variable J : jobs. (* The simulator's. *)
Definition Matched k m m' (Post : seq (program held) -> seq (program held) -> Prop) :=
  exists2 phi : T -> T, injective phi & forall t,
    let ps := begun honest_jobs k m (tapes t) in let ps' := begun J k m' (tapes (phi t)) in
    Fine k ps ps' /\ Post ps ps'.
Fixpoint Couples ks m m' (Post : memory -> memory -> Prop) :=
  if ks is k :: later then Matched k m m' (fun ps ps' => Couples later (noted m k ps) (noted m' k ps') Post)
  else Post m m'.

Lemma Matched_weaken k m m' (A B : _ -> _ -> Prop) :
  Matched k m m' A -> (forall ps ps', A ps ps' -> B ps ps') -> Matched k m m' B.
Proof. by case=> phi inj each sub; exists phi => // t; have [? /sub] := each t. Qed.
Lemma Couples_cat ks later m m' (Mid Post : memory -> memory -> Prop) : Couples ks m m' Mid ->
  (forall m1 m1', Mid m1 m1' -> Couples later m1 m1' Post) -> Couples (ks ++ later) m m' Post.
Proof.
by move=> + rest; elim: ks m m' => [|k ks IH] m m' /=; [apply: rest | move/Matched_weaken; apply=> ? ? /IH].
Qed.
Lemma Couples_weaken ks m m' (A B : memory -> memory -> Prop) :
  Couples ks m m' A -> (forall m1 m1', A m1 m1' -> B m1 m1') -> Couples ks m m' B.
Proof. by rewrite -{2}[ks]cats0 => ? ?; apply: Couples_cat; eauto. Qed.

Definition tape_in ks (ts : seq T) (k : instance) := nth (fun _ _ => 0%R) (map (@tapes _ _ _) ts) (index k ks).
Definition Solves G ks ts (m m1 : memory) :=
  forall k, m1 k = if k \in ks then outcome k (begun G k m1 (tape_in ks ts k)) else m k.

Theorem couples_sound ks m m' Post : ordered P ks -> Couples ks m m' Post ->
  exists2 Phi : (size ks).-tuple T -> (size ks).-tuple T, injective Phi & forall ts, exists m1 m1',
    [/\ Post m1 m1', Solves honest_jobs ks (val ts) m m1, Solves J ks (Phi ts) m' m1' & {in ks, forall k,
      Fine k (begun honest_jobs k m1 (tape_in ks ts k)) (begun J k m1' (tape_in ks (Phi ts) k))}].
Proof.
elim: ks m m' => [m m' _ ?|k ks IH m m' /and3P[fresh /allP earlier /IH{}IH] [phi inj each]].
  by exists id => // ts; exists m, m'.
have /fin_all_exists2[Psi injs rest] := fun t => IH _ _ (each t).2.
exists (fun ts => [tuple of phi (thead ts) :: Psi (thead ts) (behead_tuple ts)]).
  case/tupleP=> s ss /tupleP[t ts]; rewrite !theadE => -[/inj <- /val_inj /injs [E]].
  by apply: val_inj; rewrite /= E.
case/tupleP=> t ts; rewrite theadE (_ : behead_tuple [tuple of t :: ts] = ts); last exact: val_inj.
have [m1 [m1' [post solves solves' fine]]] := rest t ts; exists m1, m1'.
have kept G us old ps new u : Solves G ks us (noted old k ps) new -> begun G k new u = begun G k old u.
  move=> E; rewrite /begun (@eq_snapshot _ old) // => j /earlier; rewrite E inE /noted.
  by case/norP=> /negbTE-> /negbTE->.
have extend G u us old new : Solves G ks us (noted old k (begun G k old (tapes u))) new ->
    Solves G (k :: ks) (u :: us) old new.
  move=> E j; rewrite E inE /tape_in /noted /= (eq_sym k); case: eqP => [->|_] //=.
  by rewrite (negbTE fresh) (kept _ _ _ _ _ _ E).
split=> // [||j]; [exact: extend | exact: extend |].
rewrite inE /tape_in /= (eq_sym k); case: eqP => [-> _|_ /fine] //=.
by rewrite (kept _ _ _ _ _ _ solves) (kept _ _ _ _ _ _ solves'); case: (each t).
Qed.
End Couples.

Section Simulation.
Context {K : scalars}.
Variables (P : protocol) (bad : pred nat) (begins : instance -> nat) (rounds : nat).
Hypotheses (numbers : numbered K) (in_order : ordered P (instances P)) (timed : well_timed P begins rounds).
Variables (Given Who : Type) (Output : eqType) (Fn : functionality Given Who Output).
Variables (load : Given -> memory) (report : memory -> Who -> Output) (honest_ones : seq Who).
Hypothesis report_ext : forall m m1 i, m1 =1 m -> report m1 i = report m i.
Local Notation N := (between_parties P bad).

Variables (dummy : Leak Fn -> memory) (J : option (Reply Fn) -> jobs).
Variables (sources : seq instance) (choose : memory -> Choice Fn).
Hypothesis real_sources : {in sources, forall j, j \in instances P /\ 0 < lasts P j}.
Hypothesis waits : {in instances P, forall k, (forall y, J y k = J None k) \/ {subset sources <= reads P k}}.

Definition choosing := \max_(j <- sources) (begins j + lasts P j).
Definition dummy_job y (t : AllTapes P) k s m := J y k s (snapshot (reads P k) m) (tapes_of P t k s).
(* It keeps one run for each reply that it may get. They differ only after the choice. *)
Definition emulator := @Simulator N _ _ _ _ (Leak Fn * AllTapes P * (option (Reply Fn) -> nat * programs))
  (fun l t => (l, t, fun y => (0, launch P begins (dummy l) (dummy_job y t) 0 (fun _ => [::]))))
  (fun s => if choosing <= (s.2 None).1
            then Some (choose (snapshot sources (results P (dummy s.1.1) (s.2 None).2))) else None)
  (fun s y => speak (parties P bad begins (dummy s.1.1) (dummy_job y s.1.2)) (s.2 y))
  (fun s forged => (s.1, fun y => hear (parties P bad begins (dummy s.1.1) (dummy_job y s.1.2)) (s.2 y) forged)).

Definition replying x : jobs := fun k s m => J (Some (reply x (choose (snapshot sources m)))) k s m.

Lemma choosing_le r : (choosing <= r) = all (fun j => begins j + lasts P j <= r) sources.
Proof. by rewrite /choosing; elim: (sources) => [|j js IH]; rewrite ?big_nil // big_cons geq_max IH. Qed.

Lemma ideal_run x script (t : AllTapes P) c m (picked := choose (snapshot sources m)) :
  Solves bad begins script (replying x) (instances P) t (dummy (leak x)) m ->
  ideal honest_ones rounds emulator x (@oblivious N script) t c =
    (mkseq (heard_in P bad begins script (fun k => begun P (replying x) k m (tapes_of P t k))) rounds,
     [seq Some (output_of x c picked i) | i <- honest_ones]).
Proof.
move=> solved; set started := fun k => begun _ _ _ _ _.
pose (run y := state P bad begins script (dummy (leak x)) (dummy_job y t)).
have starts y T k m1 : y = Some (reply x picked) \/ T = choosing -> k \in instances P -> begins k < T ->
    {in reads P k, m1 =1 m} -> mkseq (fun s => dummy_job y t k s m1) (seats_in P k) = started k.
  move=> either kin early /eq_snapshot same; apply: eq_mkseq => s; rewrite /dummy_job same /replying.
  case: (waits kin) => [blind|sub]; first by rewrite blind [in RHS]blind.
  case: either => [->|E]; first by rewrite (@eq_snapshot _ sources m (snapshot _ _)) // => j /sub /snapshotE.
  move: early; rewrite E ltnNge choosing_le => /allPn[j jin].
  by rewrite (read_in_time timed kin (sub j jin) (real_sources jin).1).
have chosen r : choosing <= r -> snapshot sources (results P (dummy (leak x)) (run None r).2) = snapshot sources m.
  move=> late; apply: eq_snapshot => j jin.
  apply: (results_at in_order timed solved (fun k m1 => starts None choosing k m1 (or_intror erefl))) => _.
  by have := leqnn choosing; rewrite {1}choosing_le => /allP /(_ j jin); have := (real_sources jin).2; lia.
rewrite /ideal; set sys := System _ _; set s0 := (start _ _ _, _).
have E r (s := (exec sys (@oblivious N script) s0 r).1) :
    [/\ s.1.1 = (leak x, t), forall y, s.1.2 y = run y r & s.2 = if choosing <= r then Some picked else None].
  rewrite {}/s; elim: r => [|r [E1 E2 E3]].
    by split=> //=; case: ifP => // /chosen; rewrite /picked => <-.
  rewrite obliviousS; move: (exec _ _ _ _).1 E1 E2 E3 => [[s1 s2] first]; cbn [fst snd] => -> E2 ->.
  have next y : hear (parties P bad begins (dummy (leak x)) (dummy_job y t)) (s2 y) (script r) = run y r.+1.
    by rewrite E2 /run stateS.
  cbn [sys hear hears emulator choice fst snd]; split=> //; rewrite next state_round.
  by case: ifP => [/leqW-> //|_]; case: ifP => // /chosen->.
have in_time : choosing <= rounds.
  by rewrite choosing_le; apply/allP => j /real_sources[/(allP timed) /andP[]].
congr (_, _); last by have [_ _ ->] := E rounds; rewrite in_time.
rewrite exec_view; apply: eq_mkseq => r; have [E1 E2 E3] := E r.
cbn [speak sys says emulator]; rewrite E1 E2 E3; case: leqP => when.
  exact: (overheard_at in_order timed solved (fun k m1 => starts _ r.+1 k m1 (or_introl erefl))).
exact: (overheard_at in_order timed solved (fun k m1 => starts _ choosing k m1 (or_intror erefl))).
Qed.

Theorem computes_by : (forall (x : Inputs Fn) script, allowed x ->
    Couples P bad begins script (replying x) (instances P) (load (input_of x)) (dummy (leak x)) (fun m m' =>
      forall c, [seq Some (report m i) | i <- honest_ones] =
                [seq Some (output_of x c (choose (snapshot sources m')) i) | i <- honest_ones])) ->
  computes P bad begins rounds Fn load report honest_ones.
Proof.
move=> couples; have sound x script ok := couples_sound in_order (couples x script ok).
have starts t m k m1 (_ : k \in instances P) (_ : begins k < rounds.+1) (same : {in reads P k, m1 =1 m}) :
    mkseq (fun s => honest_job P (tapes_of P t) k s m1) (seats_in P k) = begun P (honest_jobs P) k m (tapes_of P t k).
  by rewrite /honest_job (eq_snapshot same).
have ends k : k \in instances P -> begins k + lasts P k <= rounds by case/(allP timed)/andP.
split=> [x A t k ok kin|].
  rewrite /whole_run /run_parties exec_blind; set script := fun r => _.
  have [Phi _ /(_ t)[m [m' [_ solved _ /(_ k kin)[well _]]]]] := sound x script ok; have le := ends k kin.
  by rewrite (state_at in_order timed solved (starts t m)) ?(minn_idPr _) //; lia.
apply: (@by_coupling _ numbers N _ _ _ Fn _ _ _ _ _ _
  (fun x w => [seq Some (report (results P (load (input_of x)) w.2) i) | i <- honest_ones]) emulator) => x script c ok.
have [Phi inj each] := sound x script ok; exists Phi => // t.
have [m [m' [outputs solved solved' fine]]] := each t; rewrite (ideal_run _ solved') -outputs; congr (_, _).
  rewrite exec_view; apply/eq_in_map => r; rewrite mem_iota => /leqW lt.
  apply: etrans (overheard_at in_order timed solved (starts t m) lt) _; apply/eq_in_map => k /fine[_ same].
  by case: ifP => // _; apply: same.
apply: eq_map => i; congr Some; apply: report_ext => k.
by apply: (results_at in_order timed solved (starts t m)) => /ends; lia.
Qed.
End Simulation.
