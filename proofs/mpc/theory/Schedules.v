(* Under a blind adversary the network falls apart into its instances.

   What the corrupt seats send is then fixed, so an instance depends on the others only through the
   results that it reads. If the timetable has those ready, each instance runs as it would alone. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat Security theory.Coupling mpc.Network.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Schedules.
Context {K : scalars}.
Variables (P : protocol) (bad : pred nat) (begins : instance -> nat) (rounds : nat).
Variable script : nat -> instance -> nat -> nat -> message.
Local Notation order := (instances P).

(* No instance comes twice, and each comes after those that it reads. *)
Fixpoint ordered (ks : seq instance) :=
  if ks is k :: later then [&& k \notin later, all (fun j => j \notin k :: later) (reads P k) & ordered later]
  else true.
Lemma ordered_cat before later : ordered (before ++ later) -> ordered later.
Proof. by elim: before => //= k ks IH /and3P[]. Qed.
Lemma ordered_uniq ks : ordered ks -> uniq ks.
Proof. by elim: ks => //= k ks IH /and3P[-> _ /IH]. Qed.

(* Instance k by itself, d rounds after it began with the programs ps. *)
Definition alone k (ps : seq (program held)) d : seq (program held) := (exec (@network (room P k) (theirs P bad k) held)
  (@oblivious (@between_seats (room P k) (theirs P bad k)) (fun r => script (begins k + r) k)) ps d).1.
Definition outcome k ps s := odflt blank (result_of (alone k ps (lasts P k)) s).

Hypotheses (in_order : ordered order) (timed : well_timed P begins rounds).
Lemma read_in_time k j : k \in order -> j \in reads P k -> j \in order -> begins j + lasts P j <= begins k.
Proof. by move=> /(allP timed) /andP[_ /allP each] /each /implyP. Qed.

(* The memory m has the outcomes of the instances when they begin with the programs `begun`. *)
Variables (given m : memory) (begun : instance -> seq (program held)).
Hypothesis solved : forall k, m k = if k \in order then outcome k (begun k) else given k.
(* Before round T, `job` starts just those programs. *)
Variables (job : instance -> nat -> memory -> program held) (T : nat).
Hypothesis starts : forall k m1, k \in order -> begins k < T -> {in reads P k, m1 =1 m} ->
  mkseq (fun s => job k s m1) (seats_in P k) = begun k.

Let Right r (ps : programs) k := ps k = alone k (begun k) (minn (r - begins k) (lasts P k)).
Let Right_results r ps k : Right r ps k -> k \in order -> begins k + lasts P k <= r -> results P given ps k = m k.
Proof. by rewrite /Right /results solved => -> -> ?; rewrite (minn_idPr _) //; lia. Qed.

Lemma launched r ps : (forall k, k \in order -> begins k < T -> begins k < r -> Right r ps k) ->
  forall k, k \in order -> begins k < T -> begins k <= r -> Right r (launch P begins given job r ps) k.
Proof.
move=> old; rewrite /launch; have : exists before, order = before ++ order by exists [::].
have : forall k, k \in order -> begins k < T -> (begins k < r) || (begins k == r) && (k \notin order) -> Right r ps k.
  by move=> k kin early; rewrite kin andbF orbF; apply: old.
elim: {2 4 6}order ps {old} => [|j later IH] ps old [before E].
  by move=> k kin early le; apply: old; rewrite // andbT orbC -leq_eqVlt.
apply: IH; last by exists (rcons before j); rewrite cat_rcons.
move=> k kin early due; rewrite /Right; case: andP => [[/eqP same /eqP now]|other]; last first.
  by apply: old => //; move: due other; rewrite inE; case: (k =P j) => [->|_] //=; case: eqP => _ /=; tauto || lia.
rewrite -same in now E *; rewrite now subnn min0n; apply: starts => // i reading.
case iin: (i \in order); last by rewrite /results solved iin.
have ended := read_in_time kin reading iin; apply: (@Right_results r) => //; last lia.
apply: old => //; first lia.
by have := in_order; rewrite {1}E -same => /ordered_cat /and3P[_ /allP /(_ i reading) -> _]; lia.
Qed.

Definition state r := (run_parties P bad begins given job (@oblivious (between_parties P bad) script) r).1.
Lemma stateS r : state r.+1 = hear (parties P bad begins given job) (state r) (script r).
Proof. exact: obliviousS. Qed.
Lemma state_round r : (state r).1 = r.
Proof. by elim: r => // r IH; rewrite stateS /= IH. Qed.

Theorem state_at r k : k \in order -> begins k < T -> begins k <= r ->
  (state r).2 k = alone k (begun k) (minn (r - begins k) (lasts P k)).
Proof.
elim: r k => [|r IH]; first exact: launched.
rewrite stateS; cbn [hear parties snd]; rewrite state_round; apply: launched => k kin early lt.
rewrite /Right IH // /running; case: ifP => busy; last by congr alone; lia.
have -> : minn (r.+1 - begins k) (lasts P k) = (r - begins k).+1 by lia.
by rewrite /alone obliviousS (minn_idPl _) ?subnKC //; lia.
Qed.

Lemma results_at r k : (k \in order -> begins k < T /\ begins k + lasts P k <= r) ->
  results P given (state r).2 k = m k.
Proof.
case kin: (k \in order); last by rewrite /results solved kin.
by case=> // early ended; apply: (@Right_results r) => //; apply: state_at => //; lia.
Qed.

Definition heard_in r : @Overheard (between_parties P bad) := [seq @overheard (room P k) (theirs P bad k)
  (if running P begins k r then spoken (alone k (begun k) (r - begins k)) else fun _ _ => Silence)
  : seq (seq message) | k <- order].
Lemma overheard_at r : r < T -> overhear (speak (parties P bad begins given job) (state r)) = heard_in r.
Proof.
move=> lt; apply/eq_in_map => k kin; cbn [speak parties]; rewrite state_round.
by case: ifP => // /andP[? ?]; rewrite state_at ?(minn_idPl _) //; lia.
Qed.
End Schedules.
