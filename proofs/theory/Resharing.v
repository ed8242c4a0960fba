(* Opening the syndrome removes just the holders who dealt something other than their share.
   The syndrome does not change if the true shares move along a polynomial of the right degree. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Polynomials model.VssReconst model.Resharing Security.
From Qmpc Require Import theory.Runs theory.Pairs theory.Polynomials theory.Codec theory.Shares.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section One.
Context {W : world}.
Local Notation H := honest_member.

(* The resharing r, with another seat's subshares. In r itself they are the claimed shares. *)
Definition with_subshares r sub := Resharing (first_holder r) (degree r) (sharings r) (present r) sub.
Definition Claims r (sub : nat -> nat -> nat -> F) :=
  forall h k, h \in present r -> (k < sharings r)%N -> Shares (subshare r h k) (fun i => sub i h k).
(* In the second run, seat i's subshares are those of the first plus z i times a codeword. *)
Definition Moved r (z : nat -> F) (D : nat -> {poly F}) (sub sub' : nat -> nat -> nat -> F) :=
  forall k, (k < sharings r)%N -> (size (D k) <= (degree r).+1)%N /\
  forall i h, H i -> h \in present r -> sub' i h k = sub i h k + (D k).[point h] * z i.

Variable r : resharing.
Hypothesis sp : spread (present r).

Lemma predicted_shares sub x k : Claims r sub -> (k < sharings r)%N ->
  Shares (predicted r x k) (fun i => predicted (with_subshares r (sub i)) x k).
Proof.
move=> claims kn; apply: (Shares_eq (@Shares_interpolated _ (base r) x _ (fun h i => sub i h k) _)) => [h /mem_take hin||i _].
- exact: claims hin kn.
- exact: evaluateE.
- exact: evaluateE.
Qed.
Lemma predicted_right (P : {poly F}) x k : (size P <= (degree r).+1)%N -> (degree r < size (present r))%N ->
  {in present r, forall h, subshare r h k = P.[point h]} -> predicted r x k = P.[x].
Proof. by move=> sz many on; rewrite /predicted evaluateE -/(L _ _) (L_take sp sz many on). Qed.
Lemma predicted_moved z D sub sub' i x k : Moved r z D sub sub' -> (degree r < size (present r))%N -> H i ->
  (k < sharings r)%N ->
  predicted (with_subshares r (sub' i)) x k = predicted (with_subshares r (sub i)) x k + (D k).[x] * z i.
Proof.
move=> moved many hi /moved[sz E]; rewrite -(@L_take _ _ _ (fun h => (D k).[point h]) _ sp sz many) //.
rewrite /predicted !evaluateE -!/(L _ _) !L_horner mulr_suml -big_split; apply: eq_big_seq => h /mem_take hin.
by rewrite /= E // mulrDl mulrAC.
Qed.

Lemma syndrome_is_shared sub : Claims r sub ->
  AllShares (syndrome_shares r) (fun i => syndrome_shares (with_subshares r (sub i))).
Proof.
move=> claims; apply: AllShares_flatten => h /mem_drop hin; apply: AllShares_mkseq => k kn.
by apply: (Shares_eq (Shares_add (claims h k hin kn) (Shares_scale (-1) (predicted_shares (point h) claims kn)))) => *;
  rewrite mulN1r.
Qed.
Lemma syndrome_unmoved z D sub sub' i : Moved r z D sub sub' -> H i ->
  syndrome_shares (with_subshares r (sub' i)) = syndrome_shares (with_subshares r (sub i)).
Proof.
move=> moved hi; congr flatten; apply/eq_in_map => h hin; apply: eq_in_mkseq => k kn.
rewrite (predicted_moved _ moved) //= ?(moved k kn).2 ?(mem_drop hin) //; first by rewrite opprD addrACA subrr addr0.
by rewrite ltnNge; apply: contraTN hin => /leqW /drop_oversize; rewrite /others /= => ->.
Qed.

Definition liars (truth : nat -> {poly F}) :=
  [seq h <- present r | has (fun k => subshare r h k != (truth k).[point h]) (iota 0 (sharings r))].
(* The claims are the true shares but for a few corrupt holders', or nobody has claimed anything. *)
Definition Decodable (truth : nat -> {poly F}) := [/\ forall k, (size (truth k) <= (degree r).+1)%N,
  {in liars truth, forall h, corrupt (first_holder r + h)%N}
  & present r = [::] \/ (degree r + 2 * size (liars truth) < size (present r))%N].

Lemma wrong_holdersE truth : Decodable truth -> wrong_holders r (syndrome_shares r) = liars truth.
Proof.
case=> deg _ [none|near].
  by rewrite /wrong_holders /liars /decode_batch none; case: ifP.
rewrite /wrong_holders /syndrome_shares; set line := fun h => mkseq _ _.
rewrite -(@shape_const _ _ line) => [|h]; last exact: size_mkseq.
rewrite flattenK; set word := fun h => nth _ _ _.
have wordE h : h \in present r -> word h = line h.
  move=> hin; case: (boolP (h \in others r)) => [ho|hb]; first by rewrite /word (nth_map 0%N) ?index_mem ?nth_index.
  rewrite /word nth_default ?size_map ?memNindex //; symmetry.
  apply: (@mkseq_is _ (0 : F)) => [|k _]; rewrite ?size_nseq // nth_nseq if_same /predicted evaluateE L_at ?subrr ?spread_take //.
  by move: hin; rewrite -{1}(cat_take_drop (degree r).+1 (present r)) mem_cat (negbTE hb) orbF.
pose (P k := truth k - L (base r) (subshare r ^~ k)).
pose (lies h := has (fun k => subshare r h k != (truth k).[point h]) (iota 0 (sharings r))).
have liesE h : h \in present r -> (mkseq (fun k => (P k).[point h]) (sharings r) != word h) = lies h.
  move/wordE->; rewrite /line /lies /mkseq; elim: (iota _ _) => //= k ks <-.
  by rewrite eqseq_cons negb_and /predicted evaluateE hornerD hornerN (inj_eq (addIr _)) eq_sym.
have [k _|||ps -> _] := @decode_batch_corrects _ (degree r) (sharings r) (present r) word P lies sp.
- by rewrite size_sub_le // (leq_trans (size_L _ _)) // size_take; case: ifP; lia.
- by rewrite -size_filter.
- by move=> h /liesE<- /negPn /eqP.
exact: eq_in_filter.
Qed.

(* After that, the claims that remain are true, and there are enough of them. *)
Lemma without_liars truth (kept := without r (liars truth)) :
  [/\ spread (present kept), forall h k, h \in present kept -> (k < sharings r)%N -> subshare r h k = (truth k).[point h]
    & (size (present kept) + size (liars truth))%N = size (present r)].
Proof.
split=> [|h k|]; first exact: spread_filter.
  rewrite /= !mem_filter => /andP[+ hin] kn; rewrite hin andbT => /hasPn /(_ k).
  by rewrite mem_iota => /(_ kn) /negPn /eqP.
rewrite /= !size_filter addnC -(count_predC (fun h => has (fun k => subshare r h k != (truth k).[point h]) (iota 0 (sharings r)))).
by congr addn; apply: eq_in_count => h hin; rewrite mem_filter hin andbT.
Qed.
End One.

Section Many.
Context {W : world}.
Variables (M M' : transcript) (T : eqType) (xs : seq T) (R : T -> resharing) (truth : T -> nat -> {poly F}).
Variables (sub sub' : T -> nat -> nat -> nat -> F) (z : nat -> F) (D : T -> nat -> {poly F}).
Hypothesis each : {in xs, forall x, [/\ spread (present (R x)), Claims (R x) (sub x), Decodable (R x) (truth x)
  & Moved (R x) z (D x) (sub x) (sub' x)]}.

Theorem Pair_remove A (k k' : nat -> _ -> program A) r a a' e e'
    (seen := fun (s : T -> nat -> nat -> nat -> F) i => [seq with_subshares (R x) (s x i) | x <- xs])
    (kept := fun (s : T -> nat -> nat -> nat -> F) i => [seq with_subshares (without (R x) (liars (R x) (truth x))) (s x i) | x <- xs]) :
  Pair M M' (fun i => bind (remove_wrong_holders (seen sub i)) (k i))
            (fun i => bind (remove_wrong_holders (seen sub' i)) (k' i)) r a a' e e' ->
  Calm M M' r -> Pair M M' (fun i => k i (kept sub i)) (fun i => k' i (kept sub' i)) r.+1 a a' e e'.
Proof.
case/Pair_bind=> y [y' [e1 [e1' [P next]]]] calm.
have shared : {in xs, forall x, AllShares (syndrome_shares (R x)) (fun i => syndrome_shares (with_subshares (R x) (sub x i)))}.
  by move=> x /each[_ claims _ _]; apply: syndrome_is_shared.
have same i : honest_member i -> map syndrome_shares (seen sub' i) = map syndrome_shares (seen sub i).
  by move=> hi; rewrite -!map_comp; apply/eq_in_map => x /each[sp _ _ moved]; apply: syndrome_unmoved moved hi.
have /(_ _ _ calm)/wrap[|i /same->|{}P] // := @Pair_reconst _ _ _ (flatten [seq syndrome_shares (R x) | x <- xs]) _ _ _ _ _ _ _ _ _ _ P.
  by apply: (AllShares_eq (AllShares_flatten shared)) => i _; rewrite -map_comp.
pose (culprits := flatten [seq map (addn (first_holder (R x))) (liars (R x) (truth x)) | x <- xs]).
have {}P : Pair M M' (fun i => blame culprits (ret (kept sub i))) (fun i => blame culprits (ret (kept sub' i))) r.+1 y y' e1 e1'.
  apply: (Pair_eq P) => i hi; cbv zeta; rewrite same // -[map _ (seen _ _)]map_comp (reshape_opened shared hi) !zip_map -!map_comp.
  by split; (congr (blame (flatten _) (ret _)); apply/eq_in_map => x /each[sp _ dec _]; rewrite /= -(wrong_holdersE sp dec)).
have /(_ _)/wrap[i hi|/Pair_ret[/next{}P out]] := Pair_blame P; last by apply: (Pair_eq P) => i hi; rewrite !out.
by split=> //; apply/allP => j /flatten_mapP[x /each[_ _ [_ bad _] _] /mapP[h /bad + ->]].
Qed.
End Many.
