(* The honest members' shares of a value, and VSS-Reconst. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.VssReconst Security.
From Qmpc Require Import theory.Runs theory.Pairs theory.Polynomials theory.Shamir.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Lemma nth_mkseq0 (R : zmodType) (g : nat -> R) n k : (mkseq g n)`_k = if (k < n)%N then g k else 0.
Proof. by case: ltnP => ?; [rewrite nth_mkseq | rewrite nth_default ?size_mkseq]. Qed.

Section Shares.
Context {W : world}.
Local Notation H := honest_member.

Definition Shares (v : F) (s : nat -> F) :=
  exists P : {poly F}, [/\ (size P <= f.+1)%N, P.[0] = v & forall i, H i -> s i = P.[point i]].
(* The polynomial of a sharing, from f + 1 honest shares. *)
Definition polynomial_of (s : nat -> F) := L (first_seats H) s.
Lemma polynomial_ofP v s (P := polynomial_of s) : Shares v s ->
  [/\ (size P <= f.+1)%N, P.[0] = v & forall i, H i -> s i = P.[point i]].
Proof.
case=> R [sz secret on]; have [sp enough inH] := use first_seatsP many_honest.
by rewrite /P /polynomial_of (@L_exact _ _ _ R) ?enough // => h /inH /on.
Qed.

Lemma Shares_eq v s v' s' : Shares v s -> v' = v -> (forall i, H i -> s' i = s i) -> Shares v' s'.
Proof. by case=> P [? ? on] -> same; exists P; split=> // i hi; rewrite same ?on. Qed.
Lemma Shares_const c : Shares c (fun _ => c).
Proof. by exists c%:P; split=> [||i _]; rewrite ?hornerC // size_polyC; case: (_ != _). Qed.
Lemma Shares_add v s v' s' : Shares v s -> Shares v' s' -> Shares (v + v') (fun i => s i + s' i).
Proof.
case=> P [? <- on] [P' [? <- on']]; exists (P + P').
by split=> [||i hi]; rewrite ?size_add_le // hornerD // on ?on'.
Qed.
Lemma Shares_scale c v s : Shares v s -> Shares (c * v) (fun i => c * s i).
Proof. by case=> P [? <- on]; exists (c *: P); split=> [||i hi]; rewrite ?size_scale_le // hornerZ // on. Qed.
Lemma Shares_sum (T : eqType) (xs : seq T) v s : {in xs, forall x, Shares (v x) (s x)} ->
  Shares (\sum_(x <- xs) v x) (fun i => \sum_(x <- xs) s x i).
Proof.
elim: xs => [_|x xs IH each]; first by apply: (Shares_eq (Shares_const 0)) => *; rewrite big_nil.
apply: (Shares_eq (Shares_add (each x (mem_head _ _)) (IH _))) => [y ys||i _]; rewrite ?big_cons //.
by apply: each; rewrite inE ys orbT.
Qed.
Lemma Shares_interpolated hs x v s : {in hs, forall h, Shares (v h) (s h)} ->
  Shares (L hs v).[x] (fun i => (L hs (s^~ i)).[x]).
Proof.
move=> each; pose (w h := (Z (rem h hs) (point h)).[x]).
apply: (Shares_eq (Shares_sum (fun h hin => Shares_scale (w h) (each h hin)))) => [|i _];
  by rewrite L_horner; apply: eq_bigr => h _; rewrite mulrC.
Qed.

(* Polynomial k of a batch, or the zero one if the batch is shorter. *)
Lemma batch_slice Ss k x (S := nth [::] Ss k) : all is_symmetric Ss ->
  (size (slice S x) <= f.+1)%N /\ forall y, (slice S x).[y] = value_at S x y.
Proof.
rewrite {}/S => /(all_nthP [::]) sym; case: (ltnP k (size Ss)) => [/sym ?|/(nth_default [::])->].
  by split=> [|y]; rewrite ?size_slice ?sliceE.
by rewrite /slice /= size_poly0; split=> // y; rewrite horner0.
Qed.
Lemma batch_sym Ss k x y : all is_symmetric Ss -> value_at (nth [::] Ss k) x y = value_at (nth [::] Ss k) y x.
Proof. by move/(batch_slice k x)=> [_ <-]; rewrite -evaluateE. Qed.
Lemma Shares_rows Ss k x : all is_symmetric Ss ->
  Shares (value_at (nth [::] Ss k) 0 x) (fun i => value_at (nth [::] Ss k) x (point i)).
Proof.
move=> sym; have [sz at_] := batch_slice k x sym; exists (slice (nth [::] Ss k) x).
by split=> //; rewrite at_ batch_sym.
Qed.

Definition AllShares (vs : seq F) (s : nat -> seq F) :=
  (forall i, H i -> size (s i) = size vs) /\ forall k, Shares vs`_k (fun i => (s i)`_k).
Lemma AllShares_eq vs s s' : AllShares vs s -> (forall i, H i -> s' i = s i) -> AllShares vs s'.
Proof. by case=> sz each same; split=> [i hi|k]; [rewrite same ?sz | apply: (Shares_eq (each k)) => // i /same->]. Qed.
Lemma AllShares_mkseq n v s : (forall k, (k < n)%N -> Shares (v k) (s^~ k)) ->
  AllShares (mkseq v n) (fun i => mkseq (s i) n).
Proof.
move=> each; split=> [i _|k]; first by rewrite !size_mkseq.
by case: (boolP (k < n)%N) => kn; [apply: (Shares_eq (each k kn)) | apply: (Shares_eq (Shares_const 0))] => *;
  rewrite nth_mkseq0 ?kn ?(negbTE kn).
Qed.
Lemma AllShares_cat vs s vs' s' : AllShares vs s -> AllShares vs' s' -> AllShares (vs ++ vs') (fun i => s i ++ s' i).
Proof.
case=> sz each [sz' each']; split=> [i hi|k]; first by rewrite !size_cat sz ?sz'.
by case: (boolP (k < size vs)%N) => lt; [apply: (Shares_eq (each k)) | apply: (Shares_eq (each' (k - size vs)%N))] => *;
  rewrite nth_cat ?sz // ?lt ?(negbTE lt).
Qed.
Lemma AllShares_flatten (T : eqType) (xs : seq T) v s : {in xs, forall x, AllShares (v x) (s^~ x)} ->
  AllShares (flatten (map v xs)) (fun i => flatten (map (s i) xs)).
Proof.
elim: xs => [_|x xs IH each]; first exact: (@AllShares_mkseq 0 (fun _ => 0) (fun _ _ => 0)).
by apply: AllShares_cat (each x (mem_head _ _)) (IH _) => y ys; apply: each; rewrite inE ys orbT.
Qed.
Lemma reshape_opened (T : eqType) (xs : seq T) v s i : {in xs, forall x, AllShares (v x) (s^~ x)} -> H i ->
  reshape (shape (map (s i) xs)) (flatten (map v xs)) = map v xs.
Proof.
move=> each hi; rewrite -[RHS]flattenK; congr reshape; rewrite /shape -!map_comp.
by apply/eq_in_map => x /each[/(_ i hi)].
Qed.

Theorem vss_reconst_spec M vs s r m a e : Run M H (fun i => vss_reconst (s i)) r m a e -> AllShares vs s ->
  Ends H e r.+1 /\ forall i, H i -> a i = vs.
Proof.
move=> R [sz each]; have [told {}R] := Run_tell R (fun _ => id).
pose (got i := opening (size (s i)) (heard M r (m i) i)).
have right i j : H i -> H j -> got i j = Some (s j) by move=> hi hj; rewrite /got /opening told // !sz ?eqxx.
have /(_ _)/wrap[i hi|{}R] := Run_blame R; first by apply: clean_members => j /(right i j hi); rewrite /got => ->.
pose (P k := polynomial_of (fun i => (s i)`_k)).
pose (wrong i := [seq j <- [seq j <- members | got i j] | mkseq (fun k => (P k).[point j]) (size (s i)) != odflt [::] (got i j)]).
have on i j : H i -> H j -> odflt [::] (got i j) = mkseq (fun k => (P k).[point j]) (size (s i)).
  move=> hi hj; rewrite right //; symmetry; apply: (@mkseq_is _ (0 : F)) => [|k _]; first by rewrite /= !sz.
  by have [_ _ <-] := polynomial_ofP (each k).
have {}R : Run M H (fun i => blame (wrong i) (ret vs)) r.+1 (fun i => [seq j <- members | ~~ got i j] ++ m i) a e.
  apply: (Run_eq R) => i hi; rewrite -/(got i).
  have [k _|||ps -> polys] := @decode_batch_corrects _ f (size (s i)) [seq j <- members | got i j]
    (fun j => odflt [::] (got i j)) P corrupt (spread_filter _ spread_members).
  - by case: (polynomial_ofP (each k)).
  - have := use count_predC corrupt [seq j <- members | got i j]; rewrite (count_filter (predC _)).
    have : (count corrupt [seq j <- members | got i j] <= count corrupt members)%N.
      by rewrite count_filter; apply: sub_count => j /andP[].
    have : (q - f <= count (predI (predC corrupt) (fun j => got i j)) members)%N.
      by apply: all_honest => j hj; rewrite /= right // andbT; case/andP: hj.
    sizes.
  - by move=> j; rewrite mem_filter mem_members => /andP[_ jq] ok; apply: on => //; apply/andP.
  congr (blame _ (ret _)); rewrite (eq_map (evaluateE^~ 0)) (map_comp (horner^~ 0) Poly) polys -map_comp.
  by apply: (@mkseq_is _ (0 : F) _ (size (s i))) => [|k _]; [rewrite sz | case: (polynomial_ofP (each k))].
have /(_ _)/wrap[i hi|/Run_ret[ends out]] := Run_blame R; last by split=> // i /out[].
by rewrite /wrong -filter_predI; apply: clean_members => j hj; rewrite /= on // eqxx.
Qed.

(* An opening that is the same in two runs. *)
Lemma Pair_reconst M M' vs s s' A (k k' : nat -> _ -> program A) r a a' e e' :
  Pair M M' (fun i => bind (vss_reconst (s i)) (k i)) (fun i => bind (vss_reconst (s' i)) (k' i)) r a a' e e' ->
  AllShares vs s -> (forall i, H i -> s' i = s i) -> Calm M M' r ->
  Pair M M' (fun i => k i vs) (fun i => k' i vs) r.+1 a a' e e'.
Proof.
case/Pair_bind=> x [x' [e1 [e1' [[fo al [m [R R']]] next]]]] shares same calm.
have [ends out] := vss_reconst_spec R shares.
have [|alike equal] := same_programs fo R R' ends _ (Calm_alike calm); first by move=> i /same->.
apply: Pair_eq (next _ _) _ => [|i hi]; last by rewrite -(equal i hi).1 out.
by split=> // [i /equal[] //|]; apply: Alike_cat al (Alike_to alike).
Qed.
End Shares.
