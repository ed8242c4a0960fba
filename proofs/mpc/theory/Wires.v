(* How a quorum's hold on a wire in the real run is related to that in the simulator's run.

   The masked value is the same in both. The masks differ by a multiple of the quorum's Z, which is 1
   at 0 and 0 at its watched seats. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Circuit Security Functionalities theory.Runs theory.Polynomials theory.Shamir.
From Qmpc Require Import theory.Shares theory.Shifts theory.Realises mpc.Network mpc.Functionalities.
From Qmpc Require Import mpc.model.Plan mpc.model.Holdings mpc.model.Mpc mpc.theory.Plan.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

(* All that the theorems about Protocol 1 assume. *)
Class design := Design {
  one_quorum :> setting; the_plan :> plan; bad : pred nat;
  sizes_valid : valid_sizes; circuit_valid : valid_circuit; quorums_good : good_quorums bad }.

Section Quorums.
Context {D : design}.

Lemma third : 3 * f < q. Proof. by case: sizes_valid. Qed.
Lemma some_seats : 0 < q. Proof. exact: leq_ltn_trans third. Qed.
Definition holder Q k := (k < q) && ~~ bad (member Q k).

Lemma good_seats total Q (theirs : pred nat) : q <= total -> (forall s, s < q -> theirs s = bad (member Q s)) ->
  @good (with_seats total) theirs.
Proof.
move=> le same; have [? ? large _] := sizes_valid; split=> //; last by case: lean large => /=; lia.
by apply: leq_trans (quorums_good Q); apply/eq_leq/eq_in_count => s /[!mem_iota] /same.
Qed.
Definition quorum Q : world := World (@good_seats q Q (bad_in bad Q) (leqnn _) (fun _ _ => erefl)).
Lemma good_instance k Q rest : quorums_in k = Q :: rest -> @good (with_seats (roster_size k)) (fun s => bad (roster k s)).
Proof.
move=> E; apply: (@good_seats _ Q) => [|s sq]; first by rewrite /roster_size E mulSn -addnA leq_addr.
by rewrite (roster_member some_seats E).
Qed.
Lemma holderE k Q rest s : quorums_in k = Q :: rest -> (s < q) && ~~ bad (roster k s) = holder Q s.
Proof. by move=> E; rewrite /holder; case: ltnP => // sq; rewrite (roster_member some_seats E). Qed.

Lemma watchedE Q (theirs : pred nat) : (forall s, s < q -> theirs s = bad (member Q s)) ->
  take f (filter theirs members ++ [seq s <- members | (s < q) && ~~ theirs s]) = watched_in bad Q.
Proof.
by move=> same; congr (take _ (_ ++ _)); apply: eq_in_filter => s /[!mem_iota] /= sq; rewrite same ?sq.
Qed.

Local Open Scope ring_scope.
Notation Z := (unwatched bad).
Lemma unwatchedP Q : [/\ (size (Z Q) <= f.+1)%N, (Z Q).[0] = 1, {in watched_in bad Q, forall k, (Z Q).[point k] = 0}
  & forall k, (k < q)%N -> bad (member Q k) -> (Z Q).[point k] = 0].
Proof.
have := @watchedP (quorum Q); rewrite [watched](@watchedE Q) // => -[sp sz sub].
have roots : {in watched_in bad Q, forall k, (Z Q).[point k] = 0}.
  move=> k kin; apply/eqP; rewrite hornerZ mulf_eq0 orbC horner_prod prodf_seq_eq0; apply/orP; left.
  by apply/hasP; exists k; rewrite // hornerXsubC subrr /=.
split=> // [||k lt ck]; last by apply/roots/sub; rewrite (@mem_corrupt_members (quorum Q)); apply/andP.
  by rewrite (leq_trans (size_scale_leq _ _)) // size_prod_XsubC sz.
rewrite hornerZ mulVf // horner_prod prodf_seq_neq0; apply/allP => k kin.
by rewrite hornerXsubC sub0r oppr_eq0 (point_neq0 sp).
Qed.
Lemma Z_unseen k Q rest (G : @good (with_seats (roster_size k)) (fun s => bad (roster k s))) :
  quorums_in k = Q :: rest -> @Unseen (World G) (Z Q).
Proof.
move=> E; have [sz _ _ roots] := unwatchedP Q; split=> // s; rewrite mem_corrupt_members => /andP[+ sq].
by rewrite /corrupt /= (roster_member some_seats E) //; apply: roots.
Qed.
Lemma shifted_size Q (R : {poly F}) d : (size R <= f.+1)%N -> (size (R + d *: Z Q)%R <= f.+1)%N.
Proof. by have [? _ _ _] := unwatchedP Q; move=> sz; apply/size_add_le/size_scale_le. Qed.

(* The simulator reads the holdings off its honest members. *)
Definition read (m : memory) := Holdings (fun i => (m (MaskedInput, i) (@witness (quorum i))).2 == [:: 1%N])
  (fun w => masked_at m w (@witness (quorum (quorum_of w))))
  (fun w => @polynomial_of (quorum (quorum_of w)) (mask_at m w)).

Variable S : pred nat.
Definition in_use w := (first_gate <= w)%N || S (owner w).
Definition Flags (m : memory) := forall i k, (i < owners)%N -> holder i k -> ((m (MaskedInput, i) k).2 == [:: 1%N]) = S i.
Definition Holds (m : memory) w M (R : {poly F}) := forall k, holder (quorum_of w) k -> wire_at m w k = (in_use w, M, R.[point k]).
Definition Related (m m' : memory) w v v' M (R : {poly F}) d :=
  [/\ (size R <= f.+1)%N, Holds m w M R, Holds m' w M (R + d *: Z (quorum_of w))
    & if in_use w then M = v + R.[0] /\ d = v - v' else v = 0 /\ v' = 0].
Definition Wire m m' w v v' := exists M R d, Related m m' w v v' M R d.

Definition Same w (m m1 : memory) := m1 (mask_id w) = m (mask_id w) /\ m1 (masked_id w) = m (masked_id w).
Lemma Holds_eq m m1 w M R : Holds m w M R -> Same w m m1 -> Holds m1 w M R.
Proof. by move=> holds [E E'] k; rewrite /wire_at /counts_at /masked_at /mask_at E E'; apply: holds. Qed.
Lemma Wire_eq m m' m1 m1' w v v' : Wire m m' w v v' -> Same w m m1 -> Same w m' m1' -> Wire m1 m1' w v v'.
Proof. by case=> M [R [d [? /Holds_eq ? /Holds_eq ? ?]]] ? ?; exists M, R, d; split; auto. Qed.

Lemma Holds_read m w M R : Holds m w M R -> (size R <= f.+1)%N ->
  (counts (read m) w = in_use w) * (masked (read m) w = M) * (mask (read m) w = R).
Proof.
move=> holds sz; have [flag value _] := holds _ (@witness_honest (quorum (quorum_of w))); split; first split=> //.
  by move: flag; rewrite /counts /in_use /counts_at /masked_id /quorum_of /=; case: ltnP.
have [sp enough inH] := @first_seatsP (quorum (quorum_of w)) _ (@many_honest (quorum (quorum_of w))).
by apply: (@L_exact (quorum (quorum_of w))) => // [|k /inH /holds[]] //; rewrite enough.
Qed.
Lemma clippedE (R : {poly F}) : (size R <= f.+1)%N -> clipped R = R. Proof. exact: (@coefficientsK (quorum 0)). Qed.

Lemma Wire_read m m' w v v' : Wire m m' w v v' -> value_of (read m') w = v' /\ forall k, holder (quorum_of w) k ->
  wire_at m' w k = (counts (read m') w, masked (read m') w, (clipped (mask (read m') w)).[point k]) /\
  (in_use w -> wire_at m w k = share_for bad v (read m') w k).
Proof.
case=> M [R [d [sz holds holds' values]]]; have sz' := use shifted_size (quorum_of w) d sz.
have [_ one _ _] := use unwatchedP (quorum_of w).
rewrite /value_of /share_for !(Holds_read holds' sz') clippedE // hornerD hornerZ one mulr1; split=> [|k hk].
  by case: in_use values => -[E ->] //; rewrite E; move: R.[0] => r; ring.
rewrite holds ?holds' //; split=> // used; move: values; rewrite used => -[-> _]; congr (_, _).
by rewrite !hornerD 2!(hornerZ _ (Z _)); move: R.[0] R.[_] (Z _).[_] => *; ring.
Qed.
End Quorums.
