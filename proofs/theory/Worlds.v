(* From transcripts back to the two worlds of Security.v.

   Every simulator here runs the real protocol on dummy inputs. When its members have their results
   it makes its choice from those, and may have them say one thing more. To show that it is right,
   one shifts the tapes so that the dummy run looks like the real one. A shift that can be undone
   is a bijection of tapes, so each outcome is as likely in both worlds. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat zify.
From Qmpc Require Import model.Seat Security theory.Runs theory.Pairs.
From Qmpc Require Export theory.Coupling.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.



Section Transcripts.
Context {W : world}.
Variables (B : Type) (A : adversary) (p : nat -> program B).

Definition state r := (exec (network B) A (mkseq p seats) r).1.
Definition forged r : letters := A (exec (network B) A (mkseq p seats) r.+1).2.
Definition transcript_of : transcript := fun r j i => if corrupt j then forged r j i else spoken (state r) j i.
Local Notation M := transcript_of.
Fixpoint program_at r i := if r is r'.+1 then receive (program_at r' i) (fun j => M r' j i) else p i.

Lemma stateS r : state r.+1 = hear (network B) (state r) (forged r). Proof. by []. Qed.
Lemma stateE r : state r = mkseq (program_at r) seats.
Proof.
elim: r => // r IH; rewrite stateS; cbn [hear network].
by rewrite [X in zip _ X]IH /mkseq -{1}(map_id (iota 0 seats)) zip_map -map_comp.
Qed.
Lemma state_at T (g : program B -> T) x r i : i < seats -> nth x (map g (state r)) i = g (program_at r i).
Proof. by move=> lt; rewrite stateE -map_comp nth_map_iota. Qed.
Lemma transcript_honest r i j : honest i -> M r i j = sends (program_at r i) j.
Proof. by case/andP=> lt /negbTE ok; rewrite /M ok /spoken state_at. Qed.

Lemma seat_runs i g r m (x := play M i g r m) : honest i -> program_at r i = blame m g ->
  [/\ follows M i g r m, forall t, x.2.1 <= t -> program_at t i = Done x.2.2 x.1
    & forall t, r <= t < x.2.1 -> result (program_at t i) = None].
Proof.
move=> hi; rewrite {}/x; elim: g r m => [b a|b send next IH] r m /= E.
  by split=> // [t /subnK<-|t]; [elim: (t - r) => //= n -> | lia].
have [|fo done busy] := IH (heard M r (b ++ m) i) r.+1 (b ++ m); first by rewrite /= E.
split=> // [|t within]; first by split=> // j; rewrite transcript_honest // E.
by case: (t =P r) => [->|?]; [rewrite E | apply: busy; lia].
Qed.

Definition results i := (play M i (p i) 0 [::]).1.
Definition endings i := (play M i (p i) 0 [::]).2.
Let from_start i (hi : honest i) : _ := @seat_runs i (p i) 0 [::] hi.
Lemma blame_nobody (g : program B) : g = blame [::] g. Proof. by case: g => * /=; rewrite cats0. Qed.
Lemma result_at r i : honest i -> result_of (state r) i = if (endings i).1 <= r then Some (results i) else None.
Proof.
move=> hi; have [_ done busy] := from_start hi (blame_nobody _); rewrite /result_of state_at ?honest_lt //.
by case: leqP => [/done->|?] //; apply: busy.
Qed.
Lemma blamed_at r i : honest i -> (endings i).1 <= r -> blamed_by (state r) i = (endings i).2.
Proof. by move=> hi; have [_ done _] := from_start hi (blame_nobody _); rewrite /blamed_by state_at ?honest_lt // => /done->. Qed.
End Transcripts.

Section Realises.
Context {W : world}.
Local Notation H := honest_member.

(* Each honest seat runs its program from round 0, and is silent after it. *)
Definition Executes B (M : transcript) (p : nat -> program B) a e := forall i, honest i ->
  runs M i (p i) 0 [::] (a i) (e i) /\ forall t j, (e i).1 <= t -> M t i j = Silence.
Lemma executes B A (p : nat -> program B) : Executes (transcript_of A p) p (results A p) (endings A p).
Proof.
move=> i hi; have [fo done _] := @seat_runs _ _ A p i (p i) 0 [::] hi (blame_nobody _).
by split=> [|t j /done E]; [split=> //; apply: surjective_pairing | rewrite transcript_honest // E].
Qed.
Lemma Executes_pair B M M' (p p' g g' : nat -> program B) a a' e e' :
  same_forged M M' -> Executes M p a e -> Executes M' p' a' e' ->
  (forall i, i < q -> p i = g i /\ p' i = g' i) -> Pair M M' g g' 0 a a' e e'.
Proof.
move=> fo ex ex' same; split=> //; exists (fun _ => [::]).
by split=> i hi; have [E E'] := same i (member_lt hi); rewrite -?E -?E'; split=> //;
  [case: (ex i (member_honest hi)) | case: (ex' i (member_honest hi))].
Qed.
(* When the members have ended, they show the adversary nothing more. *)
Lemma Over_forever B B' M M' (p : nat -> program B) (p' : nat -> program B') a a' e e' r :
  Executes M p a e -> Executes M' p' a' e' -> Over M M' e e' r ->
  forall t i j, H i -> corrupt j -> M t i j = M' t i j.
Proof.
move=> ex ex' [ends same al] t i j hi cj; case: (ltnP t r) => late; first exact: al.
by rewrite (ex i (member_honest hi)).2 ?(ex' i (member_honest hi)).2 // ?same // (ends i hi).1.
Qed.

Lemma overheard_eq (l l' : letters) : (forall i j, honest i -> corrupt j -> l i j = l' i j) -> overheard l = overheard l'.
Proof.
move=> same; apply: eq_in_mkseq => i lt; apply: eq_mkseq => j; case: ifP => // /andP[ok cj].
by rewrite same // /honest lt.
Qed.

Lemma same_script B B' script (p : nat -> program B) (p' : nat -> program B') :
  same_forged (transcript_of (oblivious script) p) (transcript_of (oblivious script) p').
Proof. by move=> r j i cj; rewrite /transcript_of cj /forged /oblivious !size_view. Qed.

Variables (Own : Type) (Output : eqType) (Fn : functionality (nat -> Own) nat Output).
Variables (protocol : nat -> Own -> tape -> program Output) (draws rounds : nat).
Local Notation programs x t := (fun i => protocol i (@input_of _ _ _ _ Fn x i) (t i)).

Definition shifted := moved seats draws.

Variables (B : Type) (nothing : B) (dummy : Leak Fn -> nat -> tape -> program B).
Variables (choose : (nat -> B) -> Choice Fn) (last_word : (nat -> B) -> Reply Fn -> letters).

Definition results_in (ps : seq (program B)) i := odflt nothing (result_of ps i).
(* Its state is the dummy seats, and whether they had ended a round ago. *)
Definition emulator := Simulator
  (fun leaked (t : Tapes seats draws) => (mkseq (fun i => dummy leaked i (tapes t i)) seats, false))
  (fun s => if result_of s.1 witness then Some (choose (results_in s.1)) else None)
  (fun s answer i j => if (answer, H i && ~~ s.2) is (Some y, true) then last_word (results_in s.1) y i j
                       else spoken s.1 i j)
  (fun s forged => (hear (network B) s.1 forged, isSome (result_of s.1 witness))).

Lemma ideal_emulator x script t c (A := oblivious script) (p := fun i => dummy (leak x) i (tapes t i))
    (r' := (endings A p witness).1) (b := results_in (state A p r')) : r' <= rounds ->
  ideal honest_seats rounds emulator x A t c =
    (mkseq (fun r => overheard (fun i j => if H i && (r == r') then last_word b (reply x (choose b)) i j
                                           else transcript_of A p r i j)) rounds,
     [seq Some (output_of x c (choose b) i) | i <- honest_seats]).
Proof.
move=> in_time; rewrite /ideal; set sys := System _ _; set s := (start _ _ _, _).
have ended r : isSome (result_of (state A p r) witness) = (r' <= r).
  by rewrite result_at ?member_honest ?witness_honest //; case: ifP.
have E r : (exec sys A s r).1 = (state A p r, r' < r, if r' <= r then Some (choose b) else None).
  elim: r => [|r IH].
    by rewrite /= /s /=; have /= := ended 0; rewrite /b leqn0; case: eqP => [->|_]; case: result_of.
  have next : hear (network B) (state A p r) (script r) = state A p r.+1 by rewrite /state obliviousS.
  move: next; rewrite obliviousS IH; cbn [fst snd hear sys hears choice emulator] => ->.
  rewrite ended ltnS; congr (_, _); case: ifP => [/leqW-> //|early].
  by have := ended r.+1; rewrite /b leq_eqVlt ltnS early orbF; case: eqP => [->|_]; case: result_of.
rewrite exec_view E in_time; congr (_, _); apply: eq_mkseq => r; apply: overheard_eq => i j /andP[_ /negbTE ok] _.
rewrite E /transcript_of ok /= /b; case: ltngtP => [||->] //=; rewrite ?andbF //.
Qed.

(* The main tool. `shift` takes the real tapes to the simulator's, and `unshift` takes them back.
   Each may depend on the run that its tapes give. *)
Theorem realises_by (shift unshift : Inputs Fn -> tape -> transcript -> (nat -> tape) -> nat -> tape) :
  (forall x t M a e, allowed x -> Executes M (programs x t) a e ->
     forall i, honest i -> (e i).1 <= rounds /\ clean (e i).2) ->
  (forall x c t t' M M' a b e e', allowed x -> same_forged M M' ->
     Executes M (programs x t) a e -> Executes M' (fun i => dummy (leak x) i (t' i)) b e' ->
     shifted t (shift x c M t) t' ->
     [/\ shifted t' (unshift x c M' t') t, (e' witness).1 <= rounds, forall i, H i -> (e' i).1 = (e' witness).1
       & forall b', (forall i, H i -> b' i = b i) ->
         (forall i, honest i -> a i = output_of x c (choose b') i) /\
         forall r i j, honest i -> corrupt j -> M r i j =
           if H i && (r == (e' witness).1) then last_word b' (reply x (choose b')) i j else M' r i j]) ->
  realises Fn protocol draws rounds.
Proof.
move=> ends similar; split=> [x A t ok i hi|].
  have [in_time cl] := ends _ _ _ _ _ ok (@executes _ A (programs x t)) i hi.
  by rewrite -[(run _ _ _ _ _).1]/(state A (programs x t) rounds) result_at // blamed_at // in_time.
apply: (@by_coupling _ field_numbered _ _ _ _ Fn _ _ _ _ (fun _ _ => network Output) _
  (fun _ ps => map (result_of ps) honest_seats) emulator) => x script c ok; pose (A := oblivious script).
have alike t t' :=
  similar x c t t' _ _ _ _ _ _ ok (same_script script _ _) (@executes _ A _) (@executes _ A _).
have [t t' /alike[] //|phi inj sh] := @shift_bijection _ field_numbered seats draws
  (fun t => shift x c (transcript_of A (programs x t)) t)
  (fun t => unshift x c (transcript_of A (fun i => dummy (leak x) i (t i))) t).
exists phi => // t; have [_ in_time together same] := alike _ _ (sh t).
rewrite ideal_emulator //; set b := results_in _.
have [i hi|outputs views] := same b; first by rewrite /b /results_in result_at ?member_honest // together // leqnn.
congr (_, _).
  rewrite exec_view; apply: eq_mkseq => r; apply: overheard_eq => i j hi cj; rewrite -views //.
  by case/andP: hi => _ /negbTE fine; rewrite /transcript_of fine.
apply/eq_in_map => i; rewrite mem_filter => /andP[hi _].
rewrite -[(exec _ _ _ _).1]/(state A (programs x (tapes t)) rounds) result_at // -outputs //.
by case: (ends _ _ _ _ _ ok (@executes _ A (programs x (tapes t))) i hi) => ->.
Qed.
End Realises.

Section Plain.
Context {W : world}.
Variables (Own : Type) (Output : eqType) (Fn : functionality (nat -> Own) nat Output).
Variables (protocol : nat -> Own -> tape -> program Output) (draws rounds : nat).
Local Notation H := honest_member.

(* Two runs look alike to the adversary, and in the first all end in time and blame no honest seat. *)
Definition Indistinguishable (M M' : transcript) (e e' : nat -> nat * seq nat) :=
  [/\ forall i, honest i -> (e i).1 <= rounds /\ clean (e i).2,
      forall i, H i -> (e' i).1 = (e witness).1
    & forall r i j, honest i -> corrupt j -> M r i j = M' r i j].

(* The usual case: the simulator runs the protocol itself, and adds no last word. *)
Corollary realises_plainly (nothing : Output) (dummy : Leak Fn -> nat -> Own) (choose : (nat -> Output) -> Choice Fn)
    (shift unshift : Inputs Fn -> tape -> (nat -> tape) -> nat -> tape) :
  (forall x t M a e, allowed x -> Executes M (fun i => protocol i (@input_of _ _ _ _ Fn x i) (t i)) a e ->
     Indistinguishable M M e e) ->
  (forall x c t t' M M' a b e e', allowed x -> same_forged M M' ->
     Executes M (fun i => protocol i (input_of x i) (t i)) a e ->
     Executes M' (fun i => protocol i (dummy (leak x) i) (t' i)) b e' -> shifted draws t (shift x c t) t' ->
     [/\ shifted draws t' (unshift x c t') t, Indistinguishable M M' e e'
       & forall b', (forall i, H i -> b' i = b i) -> forall i, honest i -> a i = output_of x c (choose b') i]) ->
  realises Fn protocol draws rounds.
Proof.
move=> robust similar; have hw := use witness_honest.
apply: (@realises_by _ _ _ _ _ _ _ _ nothing (fun l i => protocol i (dummy l i)) choose (fun _ _ _ _ => Silence)
  (fun x c _ => shift x c) (fun x c _ => unshift x c)) => [x t M a e ok /(robust _ _ _ _ _ ok)[] //|].
move=> x c t t' M M' a b e e' ok fo ex ex' /(similar _ _ _ _ _ _ _ _ _ _ ok fo ex ex')[back [ends same views] outputs].
split=> // [|i hi|b' /outputs ?]; rewrite ?same //; first by case: (ends _ (member_honest hw)).
split=> // r i j hi cj; rewrite views //; case: andP => // -[mi /eqP->].
by rewrite (ex' i hi).2 // same.
Qed.

(* Guests that have nothing to do. *)
Lemma idle_guests (x : Output) M M' p p' a a' e e' r :
  Executes M p a e -> Executes M' p' a' e' -> (forall i, q <= i -> p i = ret x /\ p' i = ret x) ->
  [/\ Calm M M' 0, forall i, honest i -> q <= i -> a i = x & Over M M' e e' r -> r <= rounds -> Indistinguishable M M' e e'].
Proof.
move=> ex ex' idle.
have guest g : honest g -> q <= g -> [/\ a g = x, e g = (0, [::]) & forall t j, M t g j = M' t g j].
  move=> hg /idle[E E']; move: (ex g hg) (ex' g hg); rewrite E E' => -[/runs_ret[-> ->] quiet] [/runs_ret[_ ->] quiet'].
  by split=> // t j; rewrite quiet ?quiet'.
split=> [t g j _ /andP[/guest fine /fine[]]|i /guest fine /fine[]|over le] //; have [ends same _] := over.
split=> [i hi|i hi|t i j hi cj]; last 2 first.
- by rewrite same // (ends i hi).1 (ends _ witness_honest).1.
- case: (ltnP i q) => [iq|/(guest i hi)[]] //; apply: (Over_forever ex ex' over) => //.
  by case/andP: hi; rewrite /honest_member iq.
case: (ltnP i q) => [iq|/(guest i hi)[_ -> _]] //.
by have [|->] := ends i; first by case/andP: hi; rewrite /honest_member iq.
Qed.
End Plain.
