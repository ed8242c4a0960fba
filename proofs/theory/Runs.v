(* Reasoning about programs, one round at a time.

   A transcript has all messages of a run. A seat's program and the transcript fix what the seat
   hears, and so its result. `Run` says that some seats run their programs from the same round on,
   send what the transcript has, and have so far blamed only corrupt seats. Each lemma here takes
   such a run one step further. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat Security.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* All lemmas are about one setting and one corrupt set, within the threshold. *)
Class world := World { the_setting :> setting; the_corruption :> corruption; is_good :> good }.
(* `have` does not look for the world where the arguments do not show it. This makes it look. *)
Notation "'use' t" := (ltac:(let x := constr:(t) in exact x))
  (at level 10, t at level 10, only parsing).
(* Arithmetic, with the threshold. *)
Ltac sizes := generalize (use threshold) (use few_corrupt); lia.

Section Numbering.
Context {W : world}.
Lemma bits_fit : 0 < bits /\ 2 ^ bits <= order. Proof. by case: field_numbered. Qed.
Lemma element0 : element 0 = 0%R. Proof. by case: field_numbered. Qed.
Lemma elementK k : k < order -> number (element k) = k. Proof. by case: field_numbered => _ _ /(_ k). Qed.
Lemma numberK x : number x < order /\ element (number x) = x. Proof. by case: field_numbered. Qed.
End Numbering.

Lemma mem_members {X : setting} j : (j \in members) = (j < q).
Proof. by rewrite mem_iota. Qed.
Lemma eq_in_mkseq T (g h : nat -> T) n : (forall k, k < n -> g k = h k) -> mkseq g n = mkseq h n.
Proof. by move=> same; apply/eq_in_map => k; rewrite mem_iota => /same. Qed.
Lemma mkseq_is T (x : T) g n s : size s = n -> (forall k, k < n -> g k = nth x s k) -> mkseq g n = s.
Proof. by move=> <- /eq_in_mkseq ->; rewrite mkseq_nth. Qed.
Lemma nth_map_iota T (x : T) g n k : k < n -> nth x [seq g i | i <- iota 0 n] k = g k.
Proof. exact: nth_mkseq. Qed.

Section Counting.
Context {W : world}.
Implicit Types P R : pred nat.

Lemma member_lt i : honest_member i -> i < q. Proof. by case/andP. Qed.
Lemma member_honest i : honest_member i -> honest i.
Proof. by case/andP=> iq ok; rewrite /honest ok (leq_trans iq members_seated). Qed.
Lemma honest_lt i : honest i -> i < seats. Proof. by case/andP. Qed.
Lemma member_seated i : i < q -> i < seats. Proof. by move/leq_trans; apply; apply: members_seated. Qed.
Lemma member_cases j : j < q -> corrupt j \/ honest_member j.
Proof. by rewrite /honest_member => ->; case: (corrupt j); [left | right]. Qed.

Lemma count_le P R (s : seq nat) : {in s, forall j, P j -> R j} -> count P s <= count R s.
Proof.
move=> sub; rewrite (@eq_in_count _ P (predI P R)); first by apply: sub_count => j /andP[].
by move=> j /sub /=; case: (P j) => // ->.
Qed.
Lemma count_members P R : (forall j, j < q -> P j -> R j) -> count P members <= count R members.
Proof. by move=> sub; apply: count_le => j; rewrite mem_members; apply: sub. Qed.

Definition honest_count P := count (fun j => honest_member j && P j) members.
Lemma honest_count_le P R :
  (forall j, honest_member j -> P j -> R j) -> honest_count P <= honest_count R.
Proof. by move=> sub; apply: count_members => j _ /andP[hj /sub ->]; rewrite ?hj. Qed.
Lemma honest_count_all : honest_count predT + count corrupt members = q.
Proof.
rewrite -[RHS](size_iota 0) -(count_predC corrupt) addnC; congr (_ + _).
by apply: eq_in_count => j; rewrite mem_members /honest_member /= andbT => ->.
Qed.
Lemma honest_count_ge P : count P members <= honest_count P + count corrupt members.
Proof.
rewrite -count_predUI; apply: leq_trans (leq_addr _ _); apply: count_members => j /member_cases.
by case=> /= -> ->; rewrite ?orbT.
Qed.
Lemma honest_count_or P R :
  honest_count (predU P R) + honest_count (predI P R) = honest_count P + honest_count R.
Proof.
by rewrite -[RHS]count_predUI; congr (_ + _); apply: eq_count => j /=; case: (honest_member j).
Qed.
Lemma honest_witness P : 0 < honest_count P -> exists2 j, honest_member j & P j.
Proof. by rewrite -has_count => /hasP[j _ /andP[]]; exists j. Qed.

Lemma honest_enough P : q - f <= count P members -> f < honest_count P.
Proof. by have := use honest_count_ge P; sizes. Qed.
Lemma honest_count_count P R :
  (forall j, honest_member j -> P j -> R j) -> honest_count P <= count R members.
Proof. by move=> sub; apply: count_members => j _ /andP[]; apply: sub. Qed.
Lemma all_honest P : (forall j, honest_member j -> P j) -> q - f <= count P members.
Proof.
move=> sub; have := @honest_count_count predT P (fun j hj _ => sub j hj).
by have := use honest_count_all; sizes.
Qed.
Lemma some_honest P : f < count P members -> exists2 j, honest_member j & P j.
Proof. by move=> many; apply: honest_witness; have := use honest_count_ge P; sizes. Qed.
Lemma no_honest P : (forall j, honest_member j -> ~~ P j) -> count P members <= f.
Proof. by move=> none; rewrite leqNgt; apply/negP => /some_honest[j /none /negP]. Qed.
Lemma overwhelming_gt : f < q - f. Proof. by sizes. Qed.
Lemma overwhelming_meet P R : q - f <= count P members -> q - f <= count R members ->
  exists2 j, honest_member j & P j && R j.
Proof.
move=> p r; apply: (@some_honest (predI P R)); have := use count_predUI P R members.
by have := use count_size (predU P R) members; rewrite size_iota; sizes.
Qed.
Lemma honest_king : has honest_member (iota 0 f.+1).
Proof.
have fq : f.+1 <= q by sizes.
have [|j hj jf] := @some_honest (fun j => j < f.+1); last by apply/hasP; exists j; rewrite ?mem_iota.
by rewrite -size_filter (filter_iota_ltn 0 fq) size_iota.
Qed.
(* Any honest member, for reading off what all of them have. *)
Definition witness := head 0 (filter honest_member members).
Lemma witness_honest : honest_member witness.
Proof.
have := @all_honest honest_member (fun _ => id); have := use filter_all honest_member members.
by rewrite -size_filter /witness; case: filter => [_|j s /andP[]] //=; sizes.
Qed.

Definition clean (blamed : seq nat) := all corrupt blamed.
Lemma clean_cat a b : clean a -> clean b -> clean (a ++ b).
Proof. by rewrite /clean all_cat => ->. Qed.
Lemma clean_members P : (forall j, honest_member j -> ~~ P j) -> clean [seq j <- members | P j].
Proof.
move=> none; apply/allP => j; rewrite mem_filter mem_members => /andP[Pj /member_cases[] //].
by move/none; rewrite Pj.
Qed.
Lemma clean_map (T : eqType) (g : T -> nat) (P : pred T) s :
  (forall x, x \in s -> P x -> corrupt (g x)) -> clean [seq g x | x <- s & P x].
Proof. by move=> bad; apply/allP => j /mapP[x]; rewrite mem_filter => /andP[Px /bad ?] ->; auto. Qed.
End Counting.

Definition transcript {X : setting} := nat -> letters.

Section Runs.
Context {W : world}.
Variable M : transcript.

(* What seat i hears after round r, if it has blamed the seats m. *)
Definition heard r (m : seq nat) i := inbox m (fun j => M r j i).
(* The result, and the round and the blames at the end. *)
Fixpoint play A i (p : program A) r m : A * (nat * seq nat) := match p with
  | Done b a => (a, (r, b ++ m))
  | Round b _ next => play i (next (heard r (b ++ m) i)) r.+1 (b ++ m)
  end.
Fixpoint follows A i (p : program A) r m : Prop :=
  if p is Round b send next then
    (forall j, M r i j = send j) /\ follows i (next (heard r (b ++ m) i)) r.+1 (b ++ m)
  else True.
Definition runs A i (p : program A) r m a e := follows i p r m /\ play i p r m = (a, e).

Lemma play_blame A i b (p : program A) r m : play i (blame b p) r m = play i p r (b ++ m).
Proof. by case: p => * /=; rewrite catA. Qed.
Lemma follows_blame A i b (p : program A) r m : follows i (blame b p) r m = follows i p r (b ++ m).
Proof. by case: p => * //=; rewrite catA. Qed.
Lemma runs_blame A i b (p : program A) r m a e : runs i (blame b p) r m a e = runs i p r (b ++ m) a e.
Proof. by rewrite /runs play_blame follows_blame. Qed.
Lemma runs_bind A B i (p : program A) (k : A -> program B) r m a e (x := play i p r m) :
  runs i (bind p k) r m a e -> runs i p r m x.1 x.2 /\ runs i (k x.1) x.2.1 x.2.2 a e.
Proof.
rewrite {}/x; elim: p r m => [b x|b send next IH] r m /=; first by rewrite runs_blame.
by case=> /= [[sent rest] result]; have [[? ?] ?] := IH _ _ _ (conj rest result).
Qed.
Lemma runs_wait A i n (p : program A) r m a e : runs i (wait n p) r m a e ->
  (forall t j, r <= t < r + n -> M t i j = Silence) /\ runs i p (r + n) m a e.
Proof.
elim: n r => [|n IH] r /=; first by rewrite addn0; split=> // t j; lia.
case=> /= [[sent rest] result]; have [quiet] := IH _ (conj rest result); rewrite addSnnS.
by split=> // t j within; case: (t =P r) => [->|?] //; apply: quiet; lia.
Qed.
Lemma runs_ret A i (x : A) r m a e : runs i (ret x) r m a e -> a = x /\ e = (r, m).
Proof. by case=> _ [<- <-]. Qed.
Lemma runs_exchange A i send (next : _ -> program A) r m a e : runs i (exchange send next) r m a e ->
  (forall j, M r i j = send j) /\ runs i (next (heard r m i)) r.+1 m a e.
Proof. by case=> /= [[]]. Qed.

Arguments runs_ret {A i x r m a e}.
Arguments runs_exchange {A i send next r m a e}.
Arguments runs_bind {A B i p k r m a e}.

Lemma heard_honest r m i j : clean m -> honest j -> from (heard r m i) j = M r j i.
Proof.
move=> /allP cl /andP[js ok]; rewrite /from nth_mkseq //.
by case: ifP => // /cl; rewrite (negbTE ok).
Qed.

Implicit Types (S : pred nat) (m : nat -> seq nat) (e : nat -> nat * seq nat).
Definition Run A S (p : nat -> program A) r m (a : nat -> A) e :=
  forall i, S i -> clean (m i) /\ runs i (p i) r (m i) (a i) (e i).
(* All of them have ended in round r, and have blamed only corrupt seats. *)
Definition Ends S e r := forall i, S i -> (e i).1 = r /\ clean (e i).2.
Definition Silent i r r' := forall t j, r <= t < r' -> M t i j = Silence.

Lemma Silent_sub i r r' s s' : Silent i r r' -> r <= s -> s' <= r' -> Silent i s s'.
Proof. by move=> quiet ? ? t j ?; apply: quiet; lia. Qed.

Lemma Run_sub A S S' (p p' : nat -> program A) r m a e :
  Run S p r m a e -> (forall i, S' i -> S i /\ p i = p' i) -> Run S' p' r m a e.
Proof. by move=> R same i /same[Si <-]; apply: R. Qed.
Lemma Run_eq A S (p p' : nat -> program A) r m a e :
  Run S p r m a e -> (forall i, S i -> p i = p' i) -> Run S p' r m a e.
Proof. by move=> R same i Si; rewrite -same //; apply: R. Qed.
Lemma Run_clean A S (p : nat -> program A) r m a e i : Run S p r m a e -> S i -> clean (m i).
Proof. by move=> R /R[]. Qed.

Lemma Run_ret A S (x : nat -> A) r m a e :
  Run S (fun i => ret (x i)) r m a e -> Ends S e r /\ forall i, S i -> a i = x i /\ (e i).2 = m i.
Proof. by move=> R; split=> i /R[cl /runs_ret[? ->]]. Qed.
Lemma Run_blame A S b (p : nat -> program A) r m a e :
  Run S (fun i => blame (b i) (p i)) r m a e -> (forall i, S i -> clean (b i)) ->
  Run S p r (fun i => b i ++ m i) a e.
Proof. by move=> R cl i Si; case: (R i Si); rewrite runs_blame; split=> //; apply: clean_cat; auto. Qed.
Lemma Run_exchange A S send (next : nat -> _ -> program A) r m a e :
  Run S (fun i => exchange (send i) (next i)) r m a e ->
  (forall i j, S i -> M r i j = send i j) /\
  Run S (fun i => next i (heard r (m i) i)) r.+1 m a e.
Proof. by move=> R; split=> [i j|i] /R[cl /runs_exchange[]]. Qed.
Lemma Run_bind A B S (p : nat -> program A) (k : nat -> A -> program B) r m a e :
  Run S (fun i => bind (p i) (k i)) r m a e ->
  exists x e1, Run S p r m x e1 /\
    forall r', Ends S e1 r' -> Run S (fun i => k i (x i)) r' (fun i => (e1 i).2) a e.
Proof.
move=> R; exists (fun i => (play i (p i) r (m i)).1), (fun i => (play i (p i) r (m i)).2).
by split=> [i /R[cl /runs_bind[]] | r' ends i Si] //; case: (R i Si) (ends i Si) => _ /runs_bind[_ ?] [<-].
Qed.

(* The usual step: all seats of S are honest members, and send to the members. *)
Lemma Run_tell A S (said : nat -> nat -> message) (next : nat -> _ -> program A) r m a e :
  Run S (fun i => exchange (to_members (said i)) (next i)) r m a e ->
  (forall i, S i -> honest_member i) ->
  (forall i j, S i -> S j -> from (heard r (m i) i) j = said j i) /\
  Run S (fun i => next i (heard r (m i) i)) r.+1 m a e.
Proof.
move=> R sub; have [sent R'] := Run_exchange R; split=> // i j Si Sj.
by rewrite heard_honest ?(Run_clean R) ?member_honest ?sub // sent // /to_members member_lt ?sub.
Qed.
End Runs.
Arguments runs_ret {W M A i x r m a e}.
Arguments runs_wait {W M A i n p r m a e}.
Arguments runs_exchange {W M A i send next r m a e}.
Arguments runs_bind {W M A B i p k r m a e}.
Arguments Run_ret {W M A S x r m a e}.
Arguments Run_bind {W M A B S p k r m a e}.
Arguments Run_exchange {W M A S send next r m a e}.

(* Two runs side by side, in which the corrupt seats send the same. *)
Section TwoRuns.
Context {W : world}.
Variables M M' : transcript.

Definition same_forged := forall t j i, corrupt j -> M t j i = M' t j i.
(* From round r to r', the seats of S send the seats of R the same in both runs. *)
Definition Alike (S R : pred nat) r r' := forall t i j, r <= t < r' -> S i -> R j -> M t i j = M' t i j.

Lemma Alike_cat S R r r1 r' : Alike S R r r1 -> Alike S R r1 r' -> Alike S R r r'.
Proof. by move=> a b t i j within; case: (ltnP t r1) => ?; [apply: a | apply: b]; lia. Qed.
Lemma Alike_sub S R r r' s s' : Alike S R r r' -> r <= s -> s' <= r' -> Alike S R s s'.
Proof. by move=> a ? ? t i j ?; apply: a; lia. Qed.
Lemma Alike_to S R r r' : Alike S predT r r' -> Alike S R r r'.
Proof. by move=> a t i j within Si _; apply: a. Qed.
Lemma Alike_one (S R : pred nat) r : (forall i j, S i -> R j -> M r i j = M' r i j) -> Alike S R r r.+1.
Proof. by move=> same t i j within; have -> : t = r by [lia]; apply: same. Qed.

Definition honest_guest i := honest i && (q <= i).
Lemma seat_cases j : j < seats -> [\/ corrupt j, honest_member j | honest_guest j].
Proof.
rewrite /honest_guest /honest /honest_member => ->; case: (corrupt j); first by constructor 1.
by case: ltnP; [constructor 2 | constructor 3].
Qed.

Hypothesis forged : same_forged.
Lemma heard_corrupt r m i j : corrupt j -> from (heard M r m i) j = from (heard M' r m i) j.
Proof.
move=> cj; rewrite /from; case: (ltnP j seats) => js; last by rewrite !nth_default ?size_mkseq.
by rewrite !nth_mkseq // forged.
Qed.

(* Members that run the same programs, and hear the same from the guests, do the same. *)
Lemma same_programs A (p p' : nat -> program A) r r' m m' a a' e e' :
  Run M honest_member p r m a e -> Run M' honest_member p' r m' a' e' -> Ends honest_member e r' ->
  (forall i, honest_member i -> p i = p' i /\ m i = m' i) -> Alike honest_guest honest_member r r' ->
  Alike honest_member predT r r' /\ forall i, honest_member i -> a i = a' i /\ e i = e' i.
Proof.
move=> R R' ends same guests.
have later N i (g : program A) s b : s <= (play N i g s b).2.1.
  by elim: g s b => //= ? ? ? IH s b; apply: ltnW.
have local i (g : program A) s b t :
    (forall u j, s <= u < t -> j < seats -> M u j i = M' u j i) ->
    follows M i g s b -> follows M' i g s b ->
    (s <= t < (play M i g s b).2.1 -> forall j, M t i j = M' t i j) /\
    ((play M i g s b).2.1 <= t -> play M i g s b = play M' i g s b).
  elim: g s b => [? ?|c send next IH] s b agree /=; first by split=> //; lia.
  case=> sent rest [sent' rest']; have := later M i (next (heard M s (c ++ b) i)) s.+1 (c ++ b).
  case: (leqP t s) => st bound.
    by split=> [within j|]; [have -> : t = s by [lia]; rewrite sent sent' | lia].
  have E : heard M' s (c ++ b) i = heard M s (c ++ b) i.
    by apply: eq_in_mkseq => j js; rewrite agree //; lia.
  rewrite E in rest' *; have [|now ?] := IH _ _ _ _ rest rest'; first by move=> *; apply: agree => //; lia.
  by split=> // within; apply: now; lia.
have inboxes t i : t <= r' -> Alike honest_member predT r t -> honest_member i ->
    forall u j, r <= u < t -> j < seats -> M u j i = M' u j i.
  by move=> tr al hi u j within /seat_cases[] hj; [apply: forged | apply: al | apply: guests => //; lia].
have upto t i (tr : t <= r') (al : Alike honest_member predT r t) (hi : honest_member i) :
    (r <= t < r' -> forall j, M t i j = M' t i j) /\ (r' <= t -> (a i, e i) = (a' i, e' i)).
  case: (R i hi) (R' i hi) (same i hi) (ends i hi) => _ [fo pl] [_ [fo' pl']] [Ep Em] [Er _].
  by rewrite -Ep -Em in fo' pl'; have := local _ _ _ _ _ (inboxes t i tr al hi) fo fo'; rewrite pl pl' Er.
have alike t : t <= r' -> Alike honest_member predT r t.
  elim: t => [_ ? ? ?|t IH tr u i j within hi _]; first lia.
  have al := IH (ltnW tr); case: (u =P t) => [E|?]; last by apply: al => //; lia.
  by rewrite E; apply: (upto t i (ltnW tr) al hi).1; lia.
by split=> [|i hi]; [apply: alike | case: ((upto r' i (leqnn _) (alike _ (leqnn _)) hi).2 (leqnn _))].
Qed.
End TwoRuns.
