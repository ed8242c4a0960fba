(* Multiplication gives a sharing of each product, and shows nothing of the factors.

   A dealer that remains has shared its true shares, and no honest seat has found its equation
   wrong, so it has shared their product. What is opened is a syndrome, or shares that a corrupt
   dealer or accuser has anyway. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.Broadcast model.VssDisputes.
From Qmpc Require Import model.VssShare model.Resharing model.Multiplication Security Functionalities.
From Qmpc Require Import theory.Runs theory.Pairs theory.Polynomials theory.Codec theory.Broadcast theory.Shamir.
From Qmpc Require Import theory.VssDisputes theory.Shares theory.Shifts theory.Resharing theory.GenRand theory.ProductProof.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Judging.
Context {W : world}.
Variables (M M' : transcript) (n : nat) (ok : pred nat) (S S' : nat -> seq bivariate) (own own' : nat -> dealt).
Local Notation H := honest_member.

(* Polynomial j of dealer d's proof of product k, and whether the proof holds at seat i. *)
Definition proof_of (polys : nat -> seq bivariate) d k j := nth [::] (polys d) (k * proof_size + j).
Definition fine polys d k i := proof_holds (mkseq (fun j => value_at (proof_of polys d k j) 0 (point i)) proof_size) (point i).

Variable remaining : seq nat.
Hypotheses (holds : forall d, (d < q)%N -> Holds ok S own d /\ Holds ok S' own' d) (sub : subseq remaining members).
Hypothesis same : forall d, (d < q)%N -> corrupt d -> S' d = S d.
Hypothesis honest_proofs : forall d, H d -> (forall k i, (k < n)%N -> fine S d k i /\ fine S' d k i) /\
  {in corrupt_members, forall j, rows_for (S' d) j = rows_for (S d) j}.
Let seated d : d \in remaining -> (d < q)%N. Proof. by move/(mem_subseq sub); rewrite mem_members. Qed.

Definition accusations i := pmap (fun d => omap (pair d) (ohead [seq k <- iota 0 n | ~~ fine S d k i])) remaining.
Lemma accusationsP i d k : (d, k) \in accusations i -> [/\ d \in remaining, (k < n)%N & ~~ fine S d k i].
Proof.
rewrite mem_pmap => /mapP[d' din]; case E: ohead => [k'|] // [-> ->].
by have [?] := ohead_filter E; rewrite mem_iota.
Qed.
Lemma accuseE i : H i -> (accuse i n (own i) remaining = accusations i) * (accuse i n (own' i) remaining = accusations i).
Proof.
move=> hi; have partE polys rows d k : Holds ok polys rows d ->
    proof_holds (proof_part (my_shares (rows i) d) k) (point i) = fine polys d k i.
  case=> _ /(_ i hi) E; congr proof_holds; apply: eq_mkseq => j; rewrite -share_rows_for /my_shares /rows_of E /share.
  by elim: (rows_for _ _) (_ + _)%N => [|x s IH] [|l] //=.
split; apply: eq_in_pmap => d /seated dq; congr (omap _ (ohead _)); apply: eq_in_filter => k; rewrite mem_iota => /andP[_ kn].
  by rewrite (partE S) //; case: (holds dq).
rewrite (partE S'); last by case: (holds dq).
by case: (member_cases dq) => [/(same dq) E|/honest_proofs[/(_ k i kn)[-> ->]]] //; rewrite /fine /proof_of E.
Qed.

Theorem Pair_judge A (k k' : nat -> _ -> program A) r a a' e e' (t := accusations_topic n)
    (step := fun (rows : nat -> dealt) (k : nat -> _ -> program A) i =>
       do broadcasts <- broadcast_as_member i members t (encode_some accusations_format t (accuse i n (rows i) remaining));
       bind (judge n (rows i) remaining broadcasts) (k i)) :
  Pair M M' (step own k) (step own' k') r a a' e e' -> Calm M M' r ->
  exists r' (stays : pred nat), [/\ (r <= r' <= r + broadcast_rounds + 1)%N, forall d, H d -> stays d,
    forall d k i, d \in remaining -> stays d -> (k < n)%N -> H i -> fine S d k i
    & Pair M M' (fun i => k i (filter stays remaining)) (fun i => k' i (filter stays remaining)) r' a a' e e'].
Proof.
move=> P calm; have lawful (x : nat * nat) : [/\ size (to_numbers accusations_format x) = width accusations_format,
  length accusations_format (to_numbers accusations_format x) = size (to_elements accusations_format x)
  & assemble accusations_format (to_numbers accusations_format x) (to_elements accusations_format x) = x] by case: x.
have short i : (size (accusations i) <= q)%N.
  by rewrite size_pmap (leq_trans (count_size _ _)) // (leq_trans (size_subseq sub)) ?size_iota.
have [i hi|bs got /Pair_bind[y [y' [e1 [e1' [{}P next]]]]]] := Pair_members P _ (Calm_alike calm).
  rewrite !accuseE //; split=> //; case: (accusations i) (short i) => // x l le.
  by apply: (@admits_encode _ _ _ lawful _ _ _ 0); rewrite ?muln0 //; move: le => /=; lia.
have read i : H i -> read_accusations n remaining bs i = Some (accusations i).
  move=> hi; rewrite /read_accusations got // accuseE //.
  have parsed : parse accusations_format t (encode accusations_format t (accusations i)) = Some (accusations i).
    by apply: (parse_encode lawful) => [|[d l] /accusationsP[/seated ? ? _]] /=; move: (short i); lia.
  have formed : (size (accusations i) <= q)%N && all (fun x => (x.1 \in remaining) && (x.2 < n)%N) (accusations i).
    by rewrite short; apply/allP => -[d l] /accusationsP[-> ->].
  by case: (accusations i) parsed formed => // x l; rewrite /encode_some /encode => -> ->.
have /(_ _)/wrap[i hi|{}P] := Pair_blame P; first by split=> //; apply: clean_members => j /read->.
set cs := cases n remaining bs in P.
have casesP c : c \in cs -> [/\ (c.1 < q)%N, (c.2.1 < q)%N, (c.2.2 < n)%N & H c.1 -> ~~ fine S c.2.1 c.2.2 c.1].
  case/allpairsPdep=> j [[d l] [+ xin ->]]; rewrite mem_members => jq.
  have /andP[/seated dq ln] : (d \in remaining) && (l < n)%N.
    move: xin; rewrite /read_accusations; case: nth => // v; case: parse => // list.
    by case: ifP => // /andP[_ /allP ranged] /ranged.
  by split=> // /= /read E; move: xin; rewrite E => /accusationsP[].
pose (stays d := ~~ has (fun c => ~~ fine S c.2.1 c.2.2 c.1 && (c.2.1 == d)) cs).
have honest_stay d : H d -> stays d.
  move=> /honest_proofs[right _]; apply/hasPn => c /casesP[_ _ ln _].
  by case: eqP => [->|]; rewrite ?andbF // (right _ _ ln).1.
have stay_fine d l i : d \in remaining -> stays d -> (l < n)%N -> H i -> fine S d l i.
  move=> din + ln hi; apply: contraR => wrong.
  have : l \in [seq l <- iota 0 n | ~~ fine S d l i] by rewrite mem_filter wrong mem_iota.
  case E: filter => [|l' more] // _; have lin : (d, l') \in accusations i by rewrite mem_pmap; apply/mapP; exists d; rewrite ?E.
  apply/hasP; exists (i, (d, l')); last by case: (accusationsP lin) => _ _ /= ->; rewrite eqxx.
  by apply/allpairsPdep; exists i, (d, l'); rewrite mem_members member_lt // read.
case: (cs =P [::]) => [none|some].
  rewrite none in P; have [/next{}P out] := Pair_ret P; exists (r + broadcast_rounds)%N, stays; split=> //; first lia.
  by apply: (Pair_eq P) => i hi; rewrite !out // /stays none filter_predT.
pose (opening (rows : nat -> dealt) i (c : nat * (nat * nat)) := proof_part (at_seat (rows_of (rows i) c.2.1) c.1) c.2.2).
pose (opened (c : nat * (nat * nat)) := mkseq (fun j => value_at (proof_of S c.2.1 c.2.2 j) 0 (point c.1)) proof_size).
have shared : {in cs, forall c, AllShares (opened c) (opening own ^~ c)}.
  move=> c /casesP[_ /holds[[sym rows] _] _ _]; apply: AllShares_mkseq => j _.
  by apply: (Shares_eq (Shares_rows _ (point c.1) sym)) => // i hi; rewrite /rows_of rows // nth_at_seat nth_rows_for.
have alike i : H i -> map (opening own' i) cs = map (opening own i) cs.
  move=> hi; apply/eq_in_map => c /casesP[aq dq ln wrong]; have [[sym rows] [sym' rows']] := holds dq.
  rewrite /opening /rows_of rows // rows' //; case: (member_cases dq) => [/(same dq)->|/honest_proofs[right hidden]] //.
  case: (member_cases aq) => [ca|/wrong]; last by rewrite (right _ _ ln).1.
  by rewrite rows_agree // hidden ?mem_corrupt_members ?ca // rows_agree.
pose (rule (rows : nat -> dealt) i (values : seq F) :=
  let rulings := [seq (cp.1, proof_holds cp.2 (point cp.1.1)) | cp <- zip cs (reshape (shape (map (opening rows i) cs)) values)] in
  blame [seq if x.2 then x.1.1 else x.1.2.1 | x : nat * (nat * nat) * bool <- rulings]
    (ret [seq d <- remaining | ~~ has (fun x : nat * (nat * nat) * bool => ~~ x.2 && (x.1.2.1 == d)) rulings])).
have {}P : Pair M M' (fun i => bind (VssReconst.vss_reconst (flatten (map (opening own i) cs))) (rule own i))
    (fun i => bind (VssReconst.vss_reconst (flatten (map (opening own' i) cs))) (rule own' i)) (r + broadcast_rounds) y y' e1 e1'.
  by move: P; rewrite /rule; case: (cs) some.
have /(_ _ _)/wrap[i /alike->||{}P] // := Pair_reconst P (AllShares_flatten shared); first exact/(Calm_later calm)/leq_addr.
pose (culprits := [seq if fine S c.2.1 c.2.2 c.1 then c.1 else c.2.1 | c <- cs]).
have {}P : Pair M M' (fun i => blame culprits (ret (filter stays remaining))) (fun i => blame culprits (ret (filter stays remaining)))
    (r + broadcast_rounds).+1 y y' e1 e1'.
  apply: (Pair_eq P) => i hi; rewrite /rule alike // (reshape_opened shared hi) -[X in zip X]map_id zip_map -!map_comp.
  by split; (congr (blame _ (ret _)); apply: eq_filter => d; rewrite has_map).
have /(_ _)/wrap[i hi|/Pair_ret[/next{}P out]] := Pair_blame P.
  split=> //; apply/allP => j /mapP[c /casesP[aq dq ln wrong] ->]; case: ifPn => right.
    by case: (member_cases aq) => // /wrong; rewrite right.
  by case: (member_cases dq) => // /honest_proofs[/(_ _ c.1 ln)[E _] _]; rewrite E in right.
by exists (r + broadcast_rounds).+1, stays; split=> //; [lia | apply: (Pair_eq P) => i hi; rewrite !out].
Qed.
End Judging.

Section Multiplication.
Context {W : world}.
Local Notation H := honest_member.
Local Notation factor fs k := (nth (0, 0) fs k).

Definition multiplication_shift (fs fs' : seq (F * F)) t := blocks proof_draws (fun k =>
  proof_shift (factor fs k).1 (factor fs k).2 (factor fs' k).1 (factor fs' k).2 (after (k * proof_draws) t)).
Lemma multiplication_unshift n fs fs' t t' : Shift 0 (n * proof_draws) (multiplication_shift fs fs' t) t t' ->
  Shift 0 (n * proof_draws) (multiplication_shift fs' fs t') t' t.
Proof. by move=> sh; apply: blocks_Shift => k /(Shift_block sh) /Shift_after /proof_unshift. Qed.
Lemma multiplication_no_shift n fs t : Shift 0 n (multiplication_shift fs fs t) t t.
Proof.
move=> k _; rewrite /multiplication_shift /blocks /proof_shift /comp.
by case: (place _).1 => [|[|[|l]]]; cbn [amount]; rewrite !subrr !(mul0r, addr0).
Qed.

Lemma nth_all_proofs (fs : seq (F * F)) t k j : (k < size fs)%N -> (j < proof_size)%N ->
  nth [::] (all_proofs fs t) (k * proof_size + j) =
  nth [::] (product_proof (factor fs k).1 (factor fs k).2 (after (k * proof_draws) t)) j.
Proof.
move=> kn lt; rewrite /all_proofs; set g := fun _ => _; rewrite -/(g k) -[in RHS](add0n k) /mkseq.
have sz l : size (g l) = proof_size by rewrite size_mkseq.
elim: (size fs) k 0%N kn => // m IH [|k] s kn; cbn [iota map flatten foldr]; rewrite nth_cat sz.
  by rewrite mul0n add0n lt addn0.
by rewrite mulSn -addnA ltnNge leq_addr addKn -addSnnS; apply: IH.
Qed.

(* In a second run on other secrets, the shares of v' are those of v, moved along Z. *)
Definition Step (v : F) (s : nat -> F) (v' : F) (s' : nat -> F) :=
  Shares v s /\ forall i, H i -> s' i = s i + (v' - v) * ZW.[point i].

Variables (M M' : transcript) (n : nat) (A B A' B' : nat -> {poly F}) (fs fs' : nat -> seq (F * F)) (t t' : nat -> tape).
Hypotheses (some : (0 < n)%N)
  (degrees : forall k, [/\ size (A k) <= f.+1, size (B k) <= f.+1, size (A' k) <= f.+1 & size (B' k) <= f.+1]%N)
  (unseen : forall k j, j \in corrupt_members -> ((A' k).[point j] = (A k).[point j]) * ((B' k).[point j] = (B k).[point j]))
  (factors : forall i, H i -> (fs i = mkseq (fun k => ((A k).[point i], (B k).[point i])) n) *
                              (fs' i = mkseq (fun k => ((A' k).[point i], (B' k).[point i])) n))
  (shift : forall i, H i -> Shift 0 (n * proof_draws) (multiplication_shift (fs i) (fs' i) (t i)) (t i) (t' i)).

Theorem multiplication_spec r a a' e e' :
  Pair M M' (fun i => multiply_shares i (fs i) (t i)) (fun i => multiply_shares i (fs' i) (t' i)) r a a' e e' ->
  Calm M M' r -> exists r', [/\ Over M M' e e' r', (r <= r' <= r + multiplication_rounds)%N,
    forall i, H i -> size (a i) = n /\ size (a' i) = n
    & forall k, (k < n)%N -> Step (A k * B k).[0] (fun i => (a i)`_k) (A' k * B' k).[0] (fun i => (a' i)`_k)].
Proof.
move=> P calm; have sizes i : H i -> (size (fs i) = n) * (size (fs' i) = n) by move=> hi; rewrite !factors // !size_mkseq.
have {}P : Pair M M' (fun i => multiply_with i n (all_proofs (fs i) (t i))) (fun i => multiply_with i n (all_proofs (fs' i) (t' i))) r a a' e e'.
  by apply: (Pair_eq P) => i hi; rewrite /multiply_shares !sizes.
have each_shift i k (hi : H i) (kn : (k < n)%N) := Shift_after (Shift_block (shift hi) kn).
have hidden i : H i -> {in corrupt_members, forall j, rows_for (all_proofs (fs' i) (t' i)) j = rows_for (all_proofs (fs i) (t i)) j}.
  move=> hi j jin; rewrite /rows_for !map_flatten !sizes // -!map_comp; congr flatten; apply/eq_in_map => k.
  by rewrite mem_iota => /andP[_ kn]; apply: (proof_hides (each_shift i k hi kn) jin).
(* 1. The proofs are dealt. *)
have [|i hi|r1 [ok [S [S' [own [own' [{}P within1 outcome]]]]]]] := Pair_share_all P _ calm; first by rewrite muln_gt0 some.
  have shapes (s : seq (F * F)) u : size (all_proofs s u) = (size s * proof_size)%N /\ all is_symmetric (all_proofs s u).
    rewrite size_flatten (@shape_const _ _ _ proof_size) ?sumn_nseq ?size_iota 1?mulnC => [|k]; last exact: size_mkseq.
    by split=> //; apply/allP => x /flatten_mapP[k _ /mapP[j _ ->]]; apply: extend_symmetric.
  by rewrite !(shapes _ _).1 !(shapes _ _).2 !sizes //; split=> //; apply: hidden.
have holds d (dq : (d < q)%N) : Holds ok S own d /\ Holds ok S' own' d by case: (outcome d dq).
have same d : (d < q)%N -> corrupt d -> S' d = S d by case/outcome=> _ _ + cd; rewrite cd.
have dealt d : H d -> [/\ ok d, S d = all_proofs (fs d) (t d) & S' d = all_proofs (fs' d) (t' d)].
  by case/andP=> /outcome[_ _ +] /negbTE cd; rewrite cd.
pose (val (polys : nat -> seq bivariate) d k j y := value_at (proof_of polys d k j) 0 y).
have parts d k j y : H d -> (k < n)%N -> (j < proof_size)%N ->
    (val S d k j y = (part (A k).[point d] (B k).[point d] (after (k * proof_draws) (t d)) j).[y]) *
    (val S' d k j y = (part (A' k).[point d] (B' k).[point d] (after (k * proof_draws) (t' d)) j).[y]).
  move=> hd kn lt; rewrite /val /proof_of; have [_ -> ->] := dealt d hd.
  by rewrite !nth_all_proofs ?sizes // !product_proof_shares // !factors // !nth_mkseq.
pose (true_ (U V : nat -> {poly F}) k j := match j with 0%N => U k | 1%N => V k | _ => U k * V k end).
have moved d k j y : (d < q)%N -> (k < n)%N -> (j < 3)%N ->
    val S' d k j y = val S d k j y + (true_ A' B' k j - true_ A B k j).[point d] * ZW.[y].
  move=> dq kn j3; rewrite hornerD hornerN; case: (member_cases dq) => [cd|hd].
    have din : d \in corrupt_members by rewrite mem_corrupt_members cd.
    by rewrite /val /proof_of same //; case: j j3 => [|[|j]] _ /=; rewrite ?hornerM !unseen // subrr mul0r addr0.
  have := factors_moved (each_shift d k hd kn) j3; rewrite !parts ?(leq_trans j3) // !factors // !nth_mkseq //.
  by cbn [fst snd] => ->; rewrite hornerD hornerZ; case: j j3 => [|[|[|]]] //= _; rewrite !hornerM.
have shareE polys rows i d k j : Holds ok polys rows d -> H i -> share (rows_of (rows i) d) (k * proof_size + j) = val polys d k j (point i).
  by case=> _ E hi; rewrite /rows_of E // share_rows_for.
have shares d k j : (d < q)%N -> Shares (val S d k j 0) (fun i => share (rows_of (own i) d) (k * proof_size + j)).
  by case/holds=> held _; apply: (Shares_eq (Shares_rows _ 0 held.1)) => // i hi; rewrite (shareE S).
(* 2. Those who have not shared their true shares are removed. *)
pose (R := Resharing 0 f (2 * n) (filter ok members) (fun d k => val S d k./2 (odd k) 0)).
pose (truth (U V : nat -> {poly F}) k := true_ U V k./2 (odd k)).
have inR d : (d \in present R) = ok d && (d < q)%N by rewrite mem_filter mem_members.
have bad_liars : {in liars R (truth A B), forall d, corrupt d && (d < q)%N}.
  move=> d; rewrite mem_filter inR => /and3P[/hasP[k + wrong] _ dq]; rewrite mem_iota dq andbT /= => kn.
  case: (member_cases dq) => // hd; move: wrong; rewrite /= /truth parts //; [|lia|by case: odd].
  by case: odd; rewrite [X in X != _]random_secret eqxx.
have removable : [/\ spread (present R), Claims R (fun i => subshare (claimed_factors n (own i))), Decodable R (truth A B)
    & Moved R (fun i => ZW.[point i]) (fun k => truth A' B' k - truth A B k)
        (fun i => subshare (claimed_factors n (own i))) (fun i => subshare (claimed_factors n (own' i)))].
  have deg k : (size (truth A B k) <= f.+1)%N /\ (size (truth A' B' k) <= f.+1)%N by rewrite /truth; case: odd; case: (degrees k./2).
  split=> [|d k||k kn]; [exact/spread_filter/spread_members | by rewrite inR => /andP[_ dq] _; apply: shares | |].
    split=> [k|d /bad_liars/andP[]|] //; [by case: (deg k) | right].
    have few : (size (liars R (truth A B)) <= count (predI corrupt ok) members)%N.
      rewrite -size_filter uniq_leq_size ?filter_uniq ?iota_uniq // => d din; have /andP[cd dq] := bad_liars d din.
      by move: din; rewrite mem_filter inR mem_filter mem_members /= cd => /andP[].
    have := use count_predC corrupt (filter ok members); rewrite !count_filter.
    have : (count (predI corrupt ok) members <= count corrupt members)%N by apply: sub_count => d /andP[].
    have : (q - f <= count (predI (predC corrupt) ok) members)%N by apply: all_honest => d hd; case: (dealt d hd) => /= ->; case/andP: hd => _ ->.
    by move: few; cbn [degree present R]; sizes.
  split=> [|i d hi]; first by case: (deg k) => *; apply: size_sub_le.
  rewrite inR => /andP[_ dq]; have [held held'] := holds d dq.
  by rewrite /= (shareE _ _ _ _ _ _ held) // (shareE _ _ _ _ _ _ held') // moved //; [move: kn => /=; lia | case: odd].
have seenE polys rows i : H i -> (forall d, (d < q)%N -> Holds ok polys rows d) ->
    claimed_factors n (rows i) = with_subshares R (subshare (claimed_factors n (rows i))).
  by move=> hi held; congr Resharing; apply: eq_in_filter => d; rewrite mem_members => /held[_ /(_ i hi)[]].
have calm1 : Calm M M' r1 by apply: Calm_later calm _; case/andP: within1.
have {}P := Pair_remove (xs := [:: tt]) (fun _ _ => removable) (Pair_eq P (fun i hi => conj
  (congr1 (fun x => bind (remove_wrong_holders [:: x]) _) (seenE S own i hi (fun d dq => (holds d dq).1)))
  (congr1 (fun x => bind (remove_wrong_holders [:: x]) _) (seenE S' own' i hi (fun d dq => (holds d dq).2))))) calm1.
have [_ true_claims _] := without_liars (spread_filter ok spread_members : spread (present R)) (truth A B).
set remaining := present _ in true_claims; cbv zeta in P; cbn [map flatten foldr with_subshares present] in P; rewrite cats0 -/remaining in P.
have sub : subseq remaining members by apply: subseq_trans (filter_subseq _ _) (filter_subseq _ _).
(* 3. So are those whose equation fails at an honest seat. *)
have [d hd||r2 [stays [within2 honest_stay stay_fine /Pair_ret[over out]]]] := Pair_judge holds sub same _ P.
- split=> [k i kn|]; last by have [_ -> ->] := dealt d hd; apply: hidden.
  rewrite /fine !proof_holdsE -!/(val _ _ _ _ _) !parts // -!hornerM !proof_equation !horner_sum.
  by split; apply/eqP/eq_bigr => j _; rewrite -/(val _ _ _ _ _) parts ?hornerM ?hornerXn //; apply: (ltn_ord j).
- exact: Calm_later calm1 _.
(* 4. The others have shared the product of their shares. *)
pose (R2 := Resharing 0 (2 * f) n (filter stays remaining) (fun d k => val S d k 2%N 0)).
have sp : spread (present R2) by apply/spread_filter/(spread_sub sub)/spread_members.
have seated d : d \in present R2 -> (d < q)%N by rewrite mem_filter -mem_members => /andP[_ /(mem_subseq sub)].
have many : (degree R2 < size (present R2))%N.
  apply: (@leq_trans (q - f)); first by cbn [degree R2]; sizes.
  apply: leq_trans (@all_honest _ H (fun _ => id)) _; rewrite -size_filter uniq_leq_size ?filter_uniq ?iota_uniq // => d.
  rewrite mem_filter => /andP[hd _]; rewrite mem_filter honest_stay // mem_filter inR member_lt //; case: (dealt d hd) => -> _ _.
  by rewrite !andbT andTb; apply: contraL hd => /bad_liars /andP[cd _]; rewrite /honest_member cd andbF.
have degree2 (U V : {poly F}) : (size U <= f.+1 -> size V <= f.+1 -> size (U * V)%R <= (2 * f).+1)%N.
  by rewrite mul2n -addnn -addnS; apply: size_mul_le.
have products d k : d \in present R2 -> (k < n)%N -> val S d k 2%N 0 = (A k * B k).[point d].
  move=> din kn; have [[sym _] _] := holds d (seated d din); move: din; rewrite mem_filter => /andP[st din].
  pose (p j := slice (proof_of S d k j) 0); have pE (j : nat) := use batch_slice (k * proof_size + j)%N 0 sym.
  have equation : p 0%N * p 1%N = \sum_(j < f.+1) p j.+2 * 'X^j.
    apply: honest_eq => [||i hi]; first by apply: degree2; apply: (pE _).1.
      by apply: size_sum_le => j _; rewrite mul2n -addnn -addnS size_mul_le ?(pE _).1 // size_polyXn.
    have := stay_fine d k i din st kn hi; rewrite /fine proof_holdsE hornerM !(pE _).2 horner_sum => /eqP->.
    by apply: eq_bigr => j _; rewrite hornerM hornerXn (pE _).2.
  have := congr1 (horner^~ 0) equation; rewrite horner_sum big_ord_recl big1 => [|j _]; last by rewrite hornerM hornerXn expr0n mulr0.
  rewrite mulr1 addr0 !hornerM !(pE _).2 /val => <-.
  have claimed (b : bool) : val S d k b 0 = (true_ A B k b).[point d].
    by have := true_claims d (b + k.*2)%N din; rewrite /= /truth half_bit_double oddD odd_double addbF oddb; apply; lia.
  by rewrite -(claimed false) -(claimed true).
exists r2; split=> // [|i hi|k kn]; first by move: within1 within2; rewrite /multiplication_rounds; lia.
  by rewrite !out // !size_mkseq.
have [sA sB sA' sB'] := degrees k; split=> [|i hi].
  have claims : Claims R2 (fun i => subshare (claimed_products n (own i) (present R2))) by move=> d l /seated dq _; apply: shares.
  apply: (Shares_eq (predicted_shares 0 claims kn)) => [|i hi]; last by rewrite out // nth_mkseq.
  by rewrite (predicted_right sp _ (degree2 _ _ sA sB) many) // => d din; apply: products.
rewrite !out // !nth_mkseq // -hornerN -hornerD.
apply: (@predicted_moved _ R2 sp (fun i => ZW.[point i]) (fun k => A' k * B' k - A k * B k)
  (fun i => subshare (claimed_products n (own i) (present R2))) (fun i => subshare (claimed_products n (own' i) (present R2)))) => // l ln.
split=> [|j d hj /seated dq]; first by case: (degrees l) => *; rewrite size_sub_le ?degree2.
by have [held held'] := holds d dq; rewrite /= (shareE _ _ _ _ _ _ held) // (shareE _ _ _ _ _ _ held') // moved.
Qed.
End Multiplication.
