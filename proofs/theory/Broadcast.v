(* All honest members get the same values from a broadcast, and an honest sender's is its own. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Codec model.PhaseKing model.CodedAgreement model.Broadcast.
From Qmpc Require Import Security theory.Runs theory.Pairs theory.PhaseKing theory.CodedAgreement.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Broadcast.
Context {W : world}.
Variables (M : transcript) (senders : seq nat) (t : topic) (mine : nat -> value) (r : nat).
Local Notation H := honest_member.

Hypotheses (seated : {in senders, forall s, s < seats})
  (admitted : {in senders, forall s, honest s -> admits t (mine s)})
  (guests : {in senders, forall s i, honest_guest s -> H i -> M r s i = Announcement (mine s)}).

Definition Delivered (out : seq value) := size out = size senders /\
  {in senders, forall s k, honest s -> k < size senders -> nth 0 senders k = s -> nth None out k = mine s}.

Theorem broadcast_spec m a e :
  Run M H (fun i => broadcast_as_member i senders t (mine i)) r m a e ->
  Ends H e (r + broadcast_rounds) /\ exists2 out, forall i, H i -> a i = out & Delivered out.
Proof.
move=> R0; have [sent R] := Run_exchange R0.
have got i s : H i -> s \in senders -> honest s -> announced t (heard M r (m i) i) s = Some (mine s).
  move=> hi sin hs; rewrite /announced heard_honest ?(Run_clean R0) //.
  suff -> : M r s i = Announcement (mine s) by rewrite admitted.
  case: (seat_cases (seated sin)) => [cs|ms|gs]; [by rewrite /honest cs andbF in hs | | exact: guests].
  by rewrite sent // /announce /tell_members /to_members member_lt // sin.
have /(_ _)/wrap[i hi|{}R] := Run_blame R.
  apply/allP => s; rewrite mem_filter => /andP[+ sin]; apply: contraR => ok.
  by rewrite got // /honest seated.
pose (v i := [seq odflt None (announced t (heard M r (m i) i) j) | j <- senders]).
have [ends [out [same sized valid]]] : Ends H e (r.+1 + agreement_rounds) /\ Agreed (size senders) v a.
  rewrite /agree /agreement_rounds in R *; case: is_coded R => R.
    apply: coded_agreement_spec R _ => i hi; rewrite /fitting size_map eqxx all_map.
    by apply/allP => s _; rewrite /= /announced; case: from => // x; case: ifP.
  by have [i _|] := phase_king_spec R; rewrite ?size_map.
split; first by rewrite addnS.
by exists out => //; split=> // s sin k hs kn E; apply: valid => // i hi; rewrite (nth_map 0) // E got.
Qed.

(* If the senders have the same values in two runs, the whole broadcast is the same. *)
Lemma Pair_broadcast M' mine' A (k k' : nat -> _ -> program A) a a' e e' :
  Pair M M' (fun i => bind (broadcast_as_member i senders t (mine i)) (k i))
            (fun i => bind (broadcast_as_member i senders t (mine' i)) (k' i)) r a a' e e' ->
  (forall i, H i -> mine' i = mine i) -> Alike M M' honest_guest H r (r + broadcast_rounds) ->
  exists2 out, Delivered out &
    Pair M M' (fun i => k i out) (fun i => k' i out) (r + broadcast_rounds) a a' e e'.
Proof.
case/Pair_bind=> x [x' [e1 [e1' [[fo al [m [R R']]] next]]]] same calm.
have [ends [out all_out delivered]] := broadcast_spec R; exists out => //.
have [|alike equal] := same_programs fo R R' ends _ calm; first by move=> i /same->.
apply: Pair_eq (next _ _) _ => [|i hi]; last by rewrite -(equal i hi).1 all_out.
by split=> // [i /equal[] //|]; apply: Alike_cat al (Alike_to alike).
Qed.
End Broadcast.

Section Members.
Context {W : world}.
(* The usual broadcast, by all members. *)
Lemma Pair_members M M' t mine mine' r A (k k' : nat -> _ -> program A) a a' e e' :
  Pair M M' (fun i => bind (broadcast_as_member i members t (mine i)) (k i))
            (fun i => bind (broadcast_as_member i members t (mine' i)) (k' i)) r a a' e e' ->
  (forall i, honest_member i -> admits t (mine i) /\ mine' i = mine i) ->
  Alike M M' honest_guest honest_member r (r + broadcast_rounds) ->
  exists2 out, forall i, honest_member i -> nth None out i = mine i &
    Pair M M' (fun i => k i out) (fun i => k' i out) (r + broadcast_rounds) a a' e e'.
Proof.
move=> P fine calm; have [s|s|s + i|i /fine[]|out [_ got] {}P] // := Pair_broadcast _ _ _ P _ calm.
- by rewrite mem_members; apply: member_seated.
- by rewrite mem_members => sq /andP[_ ok]; case: (fine s); rewrite // /honest_member sq.
- by rewrite mem_members ltnNge => /negbTE sq /andP[_]; rewrite sq.
exists out => // i hi; have iq := member_lt hi.
by apply: got; rewrite ?mem_members ?size_iota ?nth_iota ?member_honest.
Qed.
End Members.
