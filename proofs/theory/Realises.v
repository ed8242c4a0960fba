(* The simulators of the blocks below CMPC. Each runs the real protocol on inputs that fit what the
   functionality leaks, and hands the dummy results to the functionality as its choice. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.PhaseKing model.CodedAgreement.
From Qmpc Require Import model.Broadcast model.VssDisputes model.VssShare model.VssReconst model.GenRand model.Multiplication.
From Qmpc Require Import Security Functionalities Protocols theory.Runs theory.Pairs theory.Worlds theory.Polynomials.
From Qmpc Require Import theory.PhaseKing theory.CodedAgreement theory.Broadcast theory.Shamir theory.VssComplaints.
From Qmpc Require Import theory.VssShare theory.Shares theory.Shifts theory.GenRand theory.Multiplication.
From Qmpc Require Import model.QuorumMessage.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Realises.
Context {W : world}.
Local Notation H := honest_member.

Lemma honest_cases i : honest i -> H i /\ (q <= i) = false \/ honest_guest i /\ (q <= i) = true.
Proof. by move=> hi; rewrite /honest_guest hi /honest_member; case/andP: hi => _ ->; case: ltnP; auto. Qed.
Lemma guest_lt i : q <= i -> (i < q) = false. Proof. lia. Qed.

(* A protocol without secrets or tapes: two runs on the same inputs are the same. *)
Lemma Pair_same M M' A (p : nat -> program A) r' a a' e e' (Q : Prop) : Pair M M' p p 0 a a' e e' -> Calm M M' 0 ->
  (forall m, Run M H p 0 m a e -> Ends H e r' /\ Q) -> [/\ Over M M' e e' r', forall i, H i -> a' i = a i & Q].
Proof.
case=> fo _ [m [R R']] calm /(_ m R)[ends ?].
have [//|alike equal] := same_programs fo R R' ends _ (Calm_alike calm).
by split=> [|i /equal[]|] //; split=> [|i /equal[]|] //; apply: Alike_to.
Qed.

Section WithoutTapes.
Variables (Own : Type) (Output : eqType) (Fn : functionality (nat -> Own) nat Output) (protocol : nat -> Own -> program Output).
Variables (rounds : nat) (nothing : Output) (dummy : Leak Fn -> nat -> Own) (choose : (nat -> Output) -> Choice Fn).
(* It is enough to compare the real run with one on the real inputs, and with one on the dummies. *)
Lemma realises_without_tapes :
  (forall (x : Inputs Fn) y M M' a b e e', allowed x -> y = input_of x \/ y = dummy (leak x) -> same_forged M M' ->
     Executes M (fun i => protocol i (input_of x i)) a e -> Executes M' (fun i => protocol i (y i)) b e' ->
     Indistinguishable rounds M M' e e' /\
     forall b', (forall i, H i -> b' i = b i) -> forall c i, honest i -> a i = output_of x c (choose b') i) ->
  realises Fn (fun i x _ => protocol i x) 0 rounds.
Proof.
move=> compare; apply: (@realises_plainly _ _ _ _ _ _ _ nothing dummy choose (fun _ _ t => t) (fun _ _ t => t)).
  by move=> x t M a e ok ex; case: (compare x _ M M a a e e ok (or_introl erefl)).
move=> x c t t' M M' a b e e' ok fo ex ex' _; have [? outputs] := compare _ _ _ _ _ _ _ _ ok (or_intror erefl) fo ex ex'.
by split=> // b' /outputs; apply.
Qed.
End WithoutTapes.

Lemma agreement_realises n (admitted : pred value) (any : bool) rounds (p : nat -> seq value -> program (seq value)) :
  (forall M v m a e, Run M H (fun i => p i (v i)) 0 m a e -> (forall i, H i -> size (v i) = n /\ all admitted (v i)) ->
     Ends H e rounds /\ Agreed n v a /\ (~~ any -> forall k i, k < n -> H i -> nth None (a i) k != None ->
       exists2 j, H j & nth None (v j) k = nth None (a i) k)) ->
  realises (F_BA n admitted any) (fun i x _ => if i < q then p i x else ret [::]) 0 rounds.
Proof.
move=> spec; apply: (@realises_without_tapes _ _ (F_BA n admitted any) _ _ [::] id (fun b => b witness)).
move=> x y M M' a b e e' ok same fo ex; have {same} -> : y = x by case: same.
move=> ex'; have [i /guest_lt->|calm idle done] // := @idle_guests _ _ rounds [::] _ _ _ _ _ _ _ _ rounds ex ex'.
have /(_ (fun i => p i (x i)) (fun i => p i (x i)))/(_ _)/wrap[i ->|P] // := Executes_pair fo ex ex'.
have [over equal [[out [all_out sized valid]] given]] := Pair_same P calm (fun m R => spec _ _ _ _ _ R ok).
split=> [|b' dummies c i /[dup] /honest_cases[][hi late] hs]; rewrite /= ?late; [exact: done | | exact: idle].
have hw := use witness_honest; rewrite dummies // equal // !all_out //; symmetry; apply: (@mkseq_is _ (None : value)) => // k kn.
set proposed := map _ _; have mem j : H j -> nth None (x j) k \in proposed.
  by move=> hj; apply: (map_f (fun j => nth None (x j) k)); rewrite mem_filter hj mem_members member_lt.
case: ifP => [/(constantP None)[v E]|_].
  have := mem _ hw; rewrite E; case: (size proposed) => //= l _; symmetry; apply: valid => // j /mem.
  by rewrite E => /nseqP[].
case: (any) given => //= /(_ isT k _ kn hw); rewrite all_out //.
by case: (nth None out k) => [v /(_ isT)[j /mem + <-]|]; [move-> | case: ifP].
Qed.
Theorem phase_king_realises n : realises (F_BA n predT false) (Phase_King n) 0 phase_king_rounds.
Proof. by apply: agreement_realises => M v m a e R ok; have [i /ok[]|] := phase_king_spec R. Qed.
Theorem coded_agreement_realises n t : realises (F_BA n (admits t) true) (Coded_Agreement n t) 0 coded_agreement_rounds.
Proof.
apply: agreement_realises => M v m a e R ok.
by have [i /ok[sz fit]|] // := coded_agreement_spec R; rewrite /fitting sz eqxx.
Qed.

Lemma with_guests B B' rounds M M' (p : nat -> program B) (p' : nat -> program B') a a' e e' r :
  Executes M p a e -> Executes M' p' a' e' -> Over M M' e e' r -> r <= rounds ->
  (forall g, honest_guest g -> [/\ (e g).1 <= rounds, clean (e g).2 & forall t j, corrupt j -> M t g j = M' t g j]) ->
  Indistinguishable rounds M M' e e'.
Proof.
move=> ex ex' over le guests; have [ends same _] := over.
split=> [i /honest_cases[][+ _]|i hi|t i j /honest_cases[][+ _]].
- by case/ends=> ->.
- by case/guests.
- by rewrite same // (ends i hi).1 (ends _ witness_honest).1.
- exact: (Over_forever ex ex' over).
- by case/guests=> _ _; apply.
Qed.

Lemma guest_broadcasts senders t x N u v g :
  Executes N (fun i => broadcast i senders t (x i)) u v -> honest_guest g ->
  [/\ u g = [::], v g = (broadcast_rounds, [::])
    & forall r j, N r g j = if r is 0 then announce g senders (x g) j else Silence].
Proof.
move=> + /andP[hg /guest_lt out] => /(_ g hg)[]; rewrite /broadcast out.
case/runs_exchange=> first /runs_wait[waits /runs_ret[-> ->]] quiet.
by split=> // -[|r] j //; case: (ltnP r.+1 (1 + agreement_rounds)) => ?; [apply: waits | apply: quiet].
Qed.
Lemma broadcast_runs senders t x M M' a b e e' : {in senders, forall s, s < seats} ->
  {in senders, forall s, honest s -> admits t (x s)} -> same_forged M M' ->
  Executes M (fun i => broadcast i senders t (x i)) a e -> Executes M' (fun i => broadcast i senders t (x i)) b e' ->
  Indistinguishable broadcast_rounds M M' e e' /\
  exists2 out, forall i, H i -> a i = out /\ b i = out & Delivered senders x out.
Proof.
move=> seated ok fo ex ex'.
have calm : Calm M M' 0.
  by move=> r g j _ hg; case: (guest_broadcasts ex hg) (guest_broadcasts ex' hg) => _ _ -> [_ _ ->].
pose (p i := broadcast_as_member i senders t (x i)).
have /(_ p p)/(_ _)/wrap[i|P] := Executes_pair fo ex ex'; first by rewrite /broadcast => ->.
have announced : {in senders, forall s i, honest_guest s -> H i -> M 0 s i = Announcement (x s)}.
  by move=> s sin i /(guest_broadcasts ex)[_ _ ->] hi; rewrite /announce /tell_members /to_members member_lt // sin.
have [over equal [out all_out delivered]] :=
  Pair_same P calm (fun m => @broadcast_spec _ _ _ _ _ _ seated ok announced m _ _).
split; last by exists out => // i hi; rewrite equal ?all_out.
apply: (with_guests ex ex' over) => // g hg; case: (guest_broadcasts ex hg) => _ -> _.
by split=> // r j _; apply: calm.
Qed.

Theorem broadcast_realises senders t : all (fun s => s < seats) senders ->
  realises (F_broadcast senders t) (Broadcast senders t) 0 broadcast_rounds.
Proof.
move/allP=> seated; apply: (@realises_without_tapes _ _ (F_broadcast senders t) _ _ [::] id (fun b => b witness)).
move=> x y M M' a b e e' ok same fo ex; have {same} -> : y = x by case: same.
case/(broadcast_runs seated ok fo ex)=> ? [out all_out [sized got]].
split=> // b' dummies c i /honest_cases[][hi late]; rewrite /= ?late; last by case: (guest_broadcasts ex hi).
have hw := use witness_honest; rewrite dummies // (all_out _ hw).2 (all_out _ hi).1.
symmetry; apply: (@mkseq_is _ (None : value)) => // k kn.
by have sin := mem_nth 0 kn; case: ifPn => // cs; rewrite (got _ sin) // /honest seated.
Qed.

Lemma runs_then M A B i (p : program A) (k : A -> program B) r m a e :
  runs M i (bind p k) r m a e -> exists x r1 m1, runs M i (k x) r1 m1 a e.
Proof. by case/runs_bind=> _ rest; do 3!eexists; apply: rest. Qed.
Arguments runs_then {M A B i p k r m a e}.
Lemma size_dealt M i sh mine r m a e : runs M i (share_as_member i sh mine) r m a e -> size a = size (batch sh).
Proof.
case/runs_then=> x [r1 [m1 /runs_then[y [r2 [m2 /runs_then[z [r3 [m3]]]]]]]].
rewrite /resolve runs_blame; case: to_answer => [|d ds]; first by case/runs_ret=> -> _; rewrite size_map.
rewrite /settle_disputes runs_blame => /runs_exchange[_ /runs_then[u [r4 [m4]]]].
by rewrite runs_blame => /runs_then[v [r5 [m5]]]; rewrite runs_blame => /runs_ret[-> _]; rewrite size_map.
Qed.
Lemma guest_result M i mine r m a e : runs M i (deal_as_guest i mine) r m a e -> a = [::].
Proof.
case/runs_exchange=> _ /runs_wait[_ /runs_exchange[_]]; rewrite /answer_as_guest runs_blame.
by case: (hear_quorum _ _).1 => [||?|?|?|? ?|?|?|?|?|?|? ?]; rewrite ?runs_blame; try case/runs_bind=> _; case/runs_ret.
Qed.

Lemma guest_programE sh mine g t : q <= g -> VSS_Share sh g (mine g) t = guest_program sh mine g.
Proof. by rewrite /VSS_Share /vss_share => /guest_lt->. Qed.
(* Two whole runs of VSS-Share, whose honest dealers give the corrupt seats the same rows. *)
Lemma vss_share_runs sh x y t M M' a b e e' : valid_sharing sh -> same_forged M M' ->
  Executes M (fun i => VSS_Share sh i (x i) t) a e -> Executes M' (fun i => VSS_Share sh i (y i) t) b e' ->
  proper_polynomials sh x -> proper_polynomials sh y -> same_corrupt_rows x y ->
  Indistinguishable vss_rounds M M' e e' /\ Shared sh x y a b.
Proof.
move=> valid fo ex ex' proper proper' alike.
have guests N polys u v : Executes N (fun i => VSS_Share sh i (polys i) t) u v -> Guests sh N polys v.
  by move=> run g /andP[/run[+ ?] out]; rewrite guest_programE //; split=> //; exists (u g).
have /(_ (fun i => share_as_member i sh (x i)) (fun i => share_as_member i sh (y i)))/(_ _)/wrap[i|P] :=
  Executes_pair fo ex ex'; first by rewrite /VSS_Share /vss_share => ->.
have [r [over /andP[_ le] leaves shared]] :=
  share_with_guests valid P (guests _ _ _ _ ex) (guests _ _ _ _ ex') proper proper' alike.
have [i g hi _|calm dealing ended] := leaves.
  have [ends equal _] := over.
  by rewrite (ex i (member_honest hi)).2 ?(ex' i (member_honest hi)).2 // ?equal // (ends i hi).1.
split=> //; apply: (with_guests ex ex' over le) => g hg; case: (ended g hg).
by split=> // -[|u] j cj; [apply: dealing | apply: calm].
Qed.

Theorem vss_share_realises sh : valid_sharing sh -> realises (F_VSS_Share sh) (VSS_Share sh) 0 vss_rounds.
Proof.
move=> valid; pose (dummy (leaked : seq (seq rows)) i := if ~~ is_dealer sh i then [::] else
  mkseq (fun k => of_entries (entries_with (fun h => nth [::] (nth [::] (nth [::] leaked i) h) k) corrupt_members))
        (secrets sh (index i (map (seat_of sh) (batch sh))))).
apply: (@realises_without_tapes _ _ (F_VSS_Share sh) _ _ [::] dummy (fun b d => odflt [::] (extract sh b d))).
move=> x y M M' a b e e' [proper idle] either fo ex ex'.
have indexE d : d \in batch sh -> index (seat_of sh d) (map (seat_of sh) (batch sh)) = d.
  by move=> din; rewrite -(nth_batch 0 _ din) index_uniq ?size_map ?size_iota -?mem_batch //; case: valid.
have [proper' alike] : proper_polynomials sh y /\ same_corrupt_rows x y.
  case: either => ->; first by [].
  split=> [d din _|i hi]; rewrite /dummy.
    rewrite /is_dealer map_f // size_mkseq indexE //; split=> //.
    by apply/allP => S /mapP[k _ ->]; apply: entries_with_symmetric.
  case: ifPn => [/idle-> //|/negPn/mapP[d din E]]; rewrite E in hi *; have [sz /(all_nthP [::]) sym] := proper d din hi.
  rewrite size_mkseq indexE //; split=> // j jq cj; apply: (@eq_from_nth _ [::]) => [|k]; rewrite !size_map size_iota // => kn.
  rewrite !nth_rows_for nth_mkseq //; apply: entries_with_rows; rewrite ?spread_corrupt ?size_corrupt ?mem_corrupt_members ?cj ?sym ?sz //.
  by move=> h; rewrite mem_corrupt_members => /andP[ch hq]; rewrite /= !nth_mkseq ?honest_lt // ch nth_rows_for.
have [? [Q [Q' [dealt dealt' same]]]] := @vss_share_runs _ _ _ (fun _ => 0%R) _ _ _ _ _ _ valid fo ex ex' proper proper' alike.
split=> // b' dummies c i /[dup] /honest_cases[][hi late] hs; rewrite /= ?late.
- symmetry; apply: (@mkseq_is _ (None : option rows)) => [|d].
    by have [+ _] := ex i hs; rewrite /vss_share member_lt // => /size_dealt->; rewrite size_iota.
  rewrite -mem_batch => din; have [-> // fine right] := dealt d din; have [rows' fine' _] := dealt' d din.
  rewrite (@extractK _ _ _ _ (Q' d)) // => [|j hj]; last by rewrite dummies ?rows'.
  have [lt pos] := dealer_seated valid din; case: (boolP (corrupt (seat_of sh d))) => cd.
    by rewrite same //; case: (Q d) fine => [Ss /(_ _ erefl)[/= -> ->]|_] /=; rewrite ?eqxx // ltn_eqF.
  have hd : honest (seat_of sh d) by apply/andP.
  by rewrite right //; have [-> ->] := proper d din hd; rewrite eqxx.
- by have [+ _] := ex i hs; rewrite /vss_share guest_lt //; case: ifP => _; [apply: guest_result | case/runs_ret].
Qed.

Local Open Scope ring_scope.

Theorem sharing_hides (s s' : F) : exists shift : tape, forall t t' : tape,
  (forall k, (k < hiding_draws)%N -> t' k = t k + shift k) ->
  {in corrupt_members, forall j, at_seat (hiding s' t') j = at_seat (hiding s t) j}.
Proof.
exists ( *%R (s' - s) \o hiding_tape ZW) => t t' sh.
by have [|] // := @hiding_shift _ ZW (s' - s) s s' t t' ZW_unseen _ sh; rewrite ZW0 mulr1 addrC subrK.
Qed.
Theorem decoding_corrects d (present : pred nat) (y : nat -> F) (P : {poly F}) (senders := filter present members) :
  of_degree d P -> (d + 2 * count (fun j => P.[point j] != y j) senders < size senders)%N ->
  exists2 p, decode d senders y = Some p & Poly p = P.
Proof. exact/decode_corrects/spread_filter/spread_members. Qed.

Theorem vss_reconst_realises : realises F_VSS_Reconst VSS_Reconst 0 1.
Proof.
apply: (@realises_without_tapes _ _ F_VSS_Reconst _ _ [::] (@input_of _ _ _ _ F_VSS_Reconst) (fun _ => tt)).
move=> x y M M' a b e e' ok same fo ex; have {same} -> : y = input_of x by case: same.
move=> ex'; have [i /guest_lt->|calm idle done] // := @idle_guests _ _ 1 [::] _ _ _ _ _ _ _ _ 1 ex ex'.
pose (p i := vss_reconst (input_of x i)); have /(_ p p)/(_ _)/wrap[i ->|P] // := Executes_pair fo ex ex'.
have shares : AllShares [seq P.[0] | P : {poly F} <- x] (input_of x).
  rewrite /= -(mkseq_nth 0 x) /mkseq -map_comp; apply: (AllShares_eq (@AllShares_mkseq _ _ _ (fun i k => (nth 0 x k).[point i]) _)).
    by move=> k /(all_nthP 0 ok) sz; exists (nth 0 x k).
  by move=> i _; rewrite -map_comp.
have [over _ out] := Pair_same P calm (fun m R => vss_reconst_spec R shares).
by split=> [|b' _ c i /[dup] /honest_cases[][hi late] hs]; rewrite /= ?late; [apply: done | apply: out | apply: idle].
Qed.

Lemma coefficientsK (P : {poly F}) : (size P <= f.+1)%N -> \poly_(k < f.+1) P`_k = P.
Proof. by move=> sz; apply/polyP => k; rewrite coef_poly; case: ltnP => // /(leq_trans sz) /(nth_default 0). Qed.

(* The simulator's first honest member shares what the real one does, less the functionality's noise. *)
Theorem gen_rand_realises : realises F_Gen_Rand Gen_Rand gen_rand_draws vss_rounds.
Proof.
pose (noise (c : tape) := unseen_by corrupt_members * \poly_(k < f.+1 - size corrupt_members) c k).
have unseen c : Unseen (noise c).
  split=> [|j jin]; last by rewrite hornerM Z_root // mul0r.
  by rewrite -[f.+1 in leqRHS](subnKC (leqW size_corrupt)) size_mul_le ?size_Z ?size_poly.
have compare c s t t' M M' a b e e' : same_forged M M' ->
    Executes M (fun i => Gen_Rand i tt (t i)) a e -> Executes M' (fun i => Gen_Rand i tt (t' i)) b e' ->
    shifted gen_rand_draws t (gen_rand_shift (noise c) s) t' ->
    [/\ Indistinguishable vss_rounds M M' e e', forall i, honest i -> (q <= i)%N -> a i = 0
      & exists2 v, Shares v a & forall i, H i -> b i = a i + s * (noise c).[point i]].
  move=> fo ex ex' sh; have /(_ (fun i => gen_rand i (t i)) (fun i => gen_rand i (t' i)))/(_ _)/wrap[i|P] := Executes_pair fo ex ex'.
    by rewrite /Gen_Rand => ->.
  have idle r := @idle_guests W _ (use vss_rounds) 0 _ _ _ _ _ _ _ _ r ex ex' (fun i out => conj (ifF _ _ (guest_lt out)) (ifF _ _ (guest_lt out))).
  have [calm guests _] := idle 0%N; have [i hi k|r [v [over le ? ?]]] := @gen_rand_spec _ _ _ _ s _ _ _ _ _ _ _ P calm (unseen c).
    exact/sh/honest_lt/member_honest.
  by split=> //; [case: (idle r) => _ _; apply | exists v].
apply: (@realises_plainly _ _ _ F_Gen_Rand _ _ _ 0 (fun _ _ => tt) (fun b => nth 0 (polynomial_of b))
  (fun _ c _ => gen_rand_shift (noise c) (-1)) (fun _ c _ => gen_rand_shift (noise c) 1)).
  move=> x t M a e _ ex; have [//|i k _ _|] // := compare (t 0%N) 0 t t M M a a e e _ ex ex.
  by rewrite /gen_rand_shift /= if_same mul0r addr0.
move=> x c t t' M M' a b e e' _ fo ex ex' sh; have [? guests [v [P [sz _ on]] moved]] := compare _ _ _ _ _ _ _ _ _ _ fo ex ex' sh.
split=> // [i k lt kn|b' dummies i /[dup] /honest_cases[][hi late] hs]; rewrite /= ?late; last exact: guests.
  by rewrite sh // /gen_rand_shift /= -addrA -mulrDl; case: ifP; rewrite ?addNr ?addr0 mul0r addr0.
have /polynomial_ofP[sz' _ on'] : Shares (P - noise c).[0] b'.
  exists (P - noise c); split=> // [|j hj]; first by rewrite size_sub_le ?(unseen c).1.
  by rewrite dummies // moved // on // mulN1r hornerD hornerN.
by rewrite coefficientsK // -/(noise c) hornerD -on' // dummies // moved // mulN1r subrK.
Qed.

Theorem multiplication_realises n : (0 < n)%N ->
  realises (F_multiply n) Multiply (n * proof_draws) multiplication_rounds.
Proof.
move=> some; pose (dummies (leaked : Leak (F_multiply n)) k :=
  (dummy_polynomial f corrupt_members (fun j => (leaked k j).1), dummy_polynomial f corrupt_members (fun j => (leaked k j).2))).
pose (own := @input_of _ _ _ _ (F_multiply n)).
pose (shift (x y : Inputs (F_multiply n)) (t : nat -> tape) i := multiplication_shift (own x i) (own y i) (t i)).
have compare (x y : Inputs (F_multiply n)) t t' M M' a b e e' : allowed x -> allowed y ->
    (forall k j, j \in corrupt_members -> ((y k).1.[point j] = (x k).1.[point j]) * ((y k).2.[point j] = (x k).2.[point j])) ->
    same_forged M M' -> Executes M (fun i => Multiply i (own x i) (t i)) a e -> Executes M' (fun i => Multiply i (own y i) (t' i)) b e' ->
    shifted (n * proof_draws) t (shift x y t) t' ->
    [/\ Indistinguishable multiplication_rounds M M' e e', forall i, honest i -> (q <= i)%N -> a i = [::], forall i, H i -> size (a i) = n
      & forall k, (k < n)%N -> Step ((x k).1 * (x k).2).[0] (fun i => (a i)`_k) ((y k).1 * (y k).2).[0] (fun i => (b i)`_k)].
  move=> ok ok' unseen fo ex ex' sh.
  have /(_ (fun i => multiply_shares i (own x i) (t i)) (fun i => multiply_shares i (own y i) (t' i)))/(_ _)/wrap[i|P] := Executes_pair fo ex ex'.
    by rewrite /Multiply => ->.
  have idle r := @idle_guests W _ (use multiplication_rounds) [::] _ _ _ _ _ _ _ _ r ex ex' (fun i out => conj (ifF _ _ (guest_lt out)) (ifF _ _ (guest_lt out))).
  have [calm guests _] := idle 0%N.
  have [k|//|i hi k|r [over /andP[_ le] sized ?]] := @multiplication_spec _ M M' n (fun k => (x k).1) (fun k => (x k).2)
    (fun k => (y k).1) (fun k => (y k).2) (own x) (own y) t t' some _ unseen _ _ _ _ _ _ _ P calm.
  - by case/andP: (ok k); case/andP: (ok' k).
  - exact/sh/honest_lt/member_honest.
  by split=> // [|i /sized[]] //; case: (idle r) => _ _; apply.
apply: (@realises_plainly _ _ _ (F_multiply n) _ _ _ [::] (fun l => own (dummies l)) (fun b k => nth 0 (polynomial_of (fun i => (b i)`_k)))
  (fun x _ => shift x (dummies (leak x))) (fun x _ => shift (dummies (leak x)) x)).
  move=> x t M a e ok ex; have [//|//|i k _|] // := compare x x t t M M a a e e ok ok _ _ ex ex.
  exact: multiplication_no_shift.
move=> x c t t' M M' a b e e' ok fo ex ex' sh; have [k|k j jin|? guests sized steps] := compare _ _ _ _ _ _ _ _ _ _ ok _ _ fo ex ex' sh.
- by rewrite /of_degree !size_dummy.
- by case/andP: (ok k) => ? ?; split; apply: dummy_agrees; rewrite ?spread_corrupt // => h /= ->.
split=> // [i k lt|b' same i /[dup] /honest_cases[][hi late] hs]; rewrite /= ?late; last exact: guests.
  by apply: (multiplication_unshift (fun k => sh i k lt)).
symmetry; apply: (@mkseq_is _ (0 : F)) => [|k /steps step]; first exact: sized.
have [[P [sz secret on]] moved] := step; set v' := ((dummies _ k).1 * _).[0] in step moved.
have /polynomial_ofP[sz' secret' on'] : Shares v' (fun i => (b' i)`_k).
  exists (P + (v' - P.[0]) *: ZW); split=> [||j hj]; rewrite ?size_add_le ?size_scale_le ?ZW_unseen.1 // hornerD hornerZ.
    by rewrite ZW0 mulr1 addrC subrK.
  by rewrite same // moved // on // secret.
rewrite coefficientsK // hornerD hornerZ secret' -on' // same // moved // -[_.[0] * _.[0]]hornerM.
by rewrite -addrA -mulrDl addrA subrK subrr mul0r addr0.
Qed.
End Realises.
