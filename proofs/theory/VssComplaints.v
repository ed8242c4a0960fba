(* Steps 1 and 2 of VSS-Share: what the honest members complain of, and that this shows nothing.

   Two honest members differ only on a corrupt dealer's rows. A complaint about a corrupt peer
   shows a point of that peer's own row. So the complaints are the same for any honest polynomials
   that have the same corrupt rows. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Shamir model.Codec model.VssDisputes model.VssShare.
From Qmpc Require Import Security Functionalities theory.Runs theory.Pairs theory.Codec theory.Shamir.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma mem_batch sh d : (d \in batch sh) = (d < size (dealers sh)).
Proof. by rewrite mem_iota. Qed.
Lemma nth_batch T (x : T) g sh d : d \in batch sh -> nth x (map g (batch sh)) d = g d.
Proof. by rewrite mem_batch; apply: nth_mkseq. Qed.
Lemma most_secrets_ge sh ds d : d \in ds -> secrets sh d <= most_secrets sh ds.
Proof. by elim: ds => // x ds IH /predU1P[->|/IH]; rewrite /most_secrets /=; lia. Qed.

Lemma size_by_class (T : eqType) (class : T -> nat) (s : seq T) ks :
  uniq ks -> size [seq x <- s | class x \in ks] = \sum_(k <- ks) count (fun x => class x == k) s.
Proof.
move=> u; elim: s => [|x s IH]; first by rewrite big1.
rewrite big_split /= -IH; have -> : \sum_(k <- ks) (class x == k) = count_mem (class x) ks.
  by rewrite -sum1_count [RHS]big_mkcond; apply: eq_bigr => k _; rewrite /= eq_sym; case: eqP.
by rewrite count_uniq_mem //; case: ifP.
Qed.
Lemma sum_le (T : eqType) (s : seq T) (P : pred T) g n :
  {in s, forall x, g x <= P x * n} -> \sum_(x <- s) g x <= count P s * n.
Proof.
elim: s => [|x s IH] le; rewrite ?big_nil // big_cons /= mulnDl leq_add ?le ?mem_head // IH // => y ys.
by rewrite le // inE ys orbT.
Qed.

Section Complaints.
Context {W : world}.
Variable sh : sharing.
Hypothesis valid : valid_sharing sh.
Local Notation H := honest_member.
Local Notation batch := (batch sh).
Local Notation seat_of := (seat_of sh).
Local Notation points := (points sh).
Local Notation B := (corrupt_dealers sh).

Lemma dealer_seated d : d \in batch -> seat_of d < seats /\ 0 < secrets sh d.
Proof. by case: valid => _ ok _ /ok. Qed.
Lemma dealer_cases d : d \in batch -> corrupt (seat_of d) \/ honest (seat_of d).
Proof. by case/dealer_seated=> lt _; rewrite /honest lt; case: (corrupt _); auto. Qed.
Lemma seat_of_inj : {in batch &, injective seat_of}.
Proof.
case: valid => u _ _ a b; rewrite !mem_batch => la lb E; apply/eqP.
by rewrite -(nth_uniq 0 _ _ u) ?size_map ?size_iota // !nth_batch ?mem_batch // E.
Qed.
Lemma few_dealers (P : pred nat) : {in batch, forall d, P d -> corrupt (seat_of d)} -> count P batch <= B.
Proof.
move/count_le/leq_trans; apply; case: valid => u _ guests; rewrite -size_filter.
rewrite -(count_predC (fun d => seat_of d < q)) !count_filter; apply: leq_add; rewrite leq_min; apply/andP; split.
- by apply: sub_count => d /andP[].
- apply: leq_trans few_corrupt; rewrite -(count_map seat_of (predI (fun j => j < q) corrupt)) -!size_filter.
  by apply: uniq_leq_size (filter_uniq _ u) _ => j; rewrite !mem_filter mem_members => /andP[/andP[-> ->]].
- by apply: sub_count => d /andP[/=]; rewrite -leqNgt.
- by apply: leq_trans guests; apply: sub_count => d /andP[/=]; rewrite -leqNgt => ->.
Qed.

Lemma as_rows_shaped n cs r : as_rows n cs = Some r -> shaped n r.
Proof. by rewrite /as_rows; case: eqP => // sz [<-]; apply: reshapeKl; rewrite sumn_nseq sz mulnC. Qed.
Lemma as_rows_flatten n r : shaped n r -> as_rows n (flatten r) = Some r.
Proof. by move=> E; rewrite /as_rows size_flatten -E flattenK E sumn_nseq mulnC eqxx. Qed.

Lemma first_differenceP (a b : seq F) (k := first_difference a b) : size a = size b -> a != b ->
  [/\ k < size a, (a`_k != b`_k)%R & first_difference b a = k].
Proof.
rewrite {}/k /first_difference; elim: a b => [|x a IH] [|y b] //= [/IH{}IH].
by rewrite eqseq_cons (eq_sym y); case: (altP (x =P y)) => //= _ /IH[? ? ->].
Qed.

(* The honest members' rows: well shaped, and right where the dealer is honest. *)
Definition Received (mine : nat -> seq bivariate) (own : nat -> dealt) := forall i d, H i -> d \in batch ->
  (forall r, nth None (own i) d = Some r -> shaped (secrets sh d) r) /\
  (honest (seat_of d) -> nth None (own i) d = Some (rows_for (mine (seat_of d)) i)).

Section Lists.
Variables (mine : nat -> seq bivariate) (own : nat -> dealt).
Hypotheses (proper : proper_polynomials sh mine) (received : Received mine own).

Lemma size_points i j d : H i -> d \in batch -> size (points (own i) j d) = secrets sh d.
Proof.
move=> hi /(received hi)[shapes _]; rewrite /points; case: nth shapes => [r /(_ r erefl)|_].
  by rewrite size_map; apply: shaped_size.
exact: size_nseq.
Qed.
Lemma points_honest i j d : H i -> d \in batch -> honest (seat_of d) ->
  points (own i) j d = at_seat (rows_for (mine (seat_of d)) j) i.
Proof. by move=> hi din hd; rewrite /points (received hi din).2 // rows_agree //; case: (proper din hd). Qed.
Definition differ i j d := points (own i) j d != points (own j) i d.
Definition clash i j d := complaint_about i sh (own i) j d (points (own j) i d).
Lemma differ_corrupt i j d : H i -> H j -> d \in batch -> differ i j d -> corrupt (seat_of d).
Proof.
move=> hi hj din; case: (dealer_cases din) => // hd.
by rewrite /differ !points_honest // rows_agree ?eqxx //; case: (proper din hd).
Qed.

(* All that later steps need of the honest members' lists of complaints. *)
Record Complained (L : nat -> seq complaint) : Prop := {
  few_complaints : forall i, H i -> size (L i) <= most_complaints sh /\ count lacks_rows (L i) <= B;
  complaint_form : forall i c, H i -> c \in L i -> let d := dealer c in [/\ accuser c = i, peer c < q, d \in batch &
    if lacks_rows c then c = no_rows i d /\ corrupt (seat_of d)
    else [/\ position c < secrets sh d, values c = [:: (points (own i) (peer c) d)`_(position c)]%R,
             no_rows i d \notin L i & H (peer c) -> c = clash i (peer c) d /\ differ i (peer c) d]];
  missing_rows : forall i d, H i -> d \in batch -> nth None (own i) d = None -> no_rows i d \in L i;
  differences_named : forall i j d, H i -> H j -> d \in batch -> differ i j d ->
    no_rows i d \notin L i -> no_rows j d \notin L j -> clash i j d \in L i }.

Variable h : nat -> seq message.
Hypothesis hears : forall i j, H i -> H j -> from (h i) j = cross_check sh (own j) i.

Lemma differences_honest i j : H i -> H j ->
  differences i sh (own i) (h i) j = Some [seq clash i j d | d <- batch & differ i j d].
Proof.
move=> hi hj; rewrite /differences hears // /cross_check.
have -> : map (secrets sh) batch = shape (map (points (own j) i) batch).
  by rewrite /shape -map_comp; apply/eq_in_map => d din; rewrite /= size_points.
rewrite size_flatten eqxx flattenK /=; set found := map _ _.
have -> : found = [seq clash i j d | d <- batch & differ i j d].
  rewrite /found (@eq_in_filter _ _ (differ i j)) => [|d din]; last by rewrite nth_batch.
  by apply/eq_in_map => d; rewrite mem_filter => /andP[_ din]; rewrite nth_batch.
by rewrite size_map size_filter few_dealers // => d; apply: differ_corrupt.
Qed.
Lemma differences_any i j (found := odflt [::] (differences i sh (own i) (h i) j)) : H i ->
  [/\ size found <= B, uniq (map dealer found) & {in found, forall c, [/\ accuser c = i, peer c = j,
    dealer c \in batch, position c < secrets sh (dealer c)
    & values c = [:: (points (own i) j (dealer c))`_(position c)]%R]}].
Proof.
move=> hi; rewrite {}/found /differences; case: from => // vs; case: eqP => //= sz; case: ifP => //= few.
split=> // [|c /mapP[d]]; first by rewrite -map_comp map_id filter_uniq ?iota_uniq.
rewrite mem_filter => /andP[ne din] ->; split=> //=; rewrite -(size_points j hi din).
by case: (first_differenceP _ ne); rewrite // size_points // -nth_shape reshapeKl ?sz // nth_batch.
Qed.

Lemma complain_spec : Complained (fun i => complain i sh (own i) (h i)).
Proof.
pose (by_peer i j := odflt [::] (differences i sh (own i) (h i) j)).
pose (found i := flatten (map (by_peer i) members)).
pose (lacks i d := ~~ nth None (own i) d || (f < count (fun c => dealer c == d) (found i))).
pose (L i := [seq c <- found i | ~~ lacks i (dealer c)] ++ [seq no_rows i d | d <- batch & lacks i d]).
change (Complained L).
have from_honest i j c : H i -> H j -> c \in by_peer i j ->
    [/\ c = clash i j (dealer c), differ i j (dealer c) & corrupt (seat_of (dealer c))].
  move=> hi hj; rewrite /by_peer differences_honest // => /mapP[d]; rewrite mem_filter => /andP[ne din] ->.
  by split=> //; apply: differ_corrupt ne.
have in_found i c : H i -> c \in found i -> [/\ peer c < q, c \in by_peer i (peer c) & ~~ lacks_rows c].
  move=> hi /flatten_mapP[j]; rewrite mem_members => jq cin.
  have [_ _ /(_ c cin)[ai pj _ _ _]] := differences_any j hi; rewrite /lacks_rows ai pj; split=> //.
  by apply/eqP => E; rewrite E in cin; case: (from_honest i i c hi hi cin); rewrite /differ eqxx.
(* Of an honest dealer, a member complains only about corrupt peers. *)
have about_honest i (P : pred complaint) n : H i -> (forall c, P c -> ~~ corrupt (seat_of (dealer c))) ->
    (forall j, count P (by_peer i j) <= n) -> count P (found i) <= f * n.
  move=> hi ok each; rewrite count_flatten sumnE !big_map; apply: leq_trans (leq_mul few_corrupt (leqnn n)).
  apply: sum_le => j; rewrite mem_members => /member_cases[->|hj]; first by rewrite mul1n.
  by rewrite (@eq_in_count _ _ pred0) ?count_pred0 // => c /(from_honest i j c hi hj)[_ _]; apply: contraTF (ok c).
have lacks_corrupt i d : H i -> d \in batch -> lacks i d -> corrupt (seat_of d).
  move=> hi din; case: (dealer_cases din) => // hd; rewrite /lacks (received hi din).2 //= ltnNge.
  rewrite -[f in _ <= f]muln1 about_honest // => [c /eqP->|j]; first by case/andP: hd.
  by have [_ u _] := differences_any j hi; rewrite -(count_map dealer (pred1 d)) count_uniq_mem ?leq_b1.
have no_rowsE i d : H i -> (no_rows i d \in L i) = lacks i d && (d \in batch).
  move=> hi; rewrite mem_cat mem_filter (@mem_map _ _ (no_rows i)) => [|? ? [] //]; rewrite mem_filter.
  by case: (boolP (_ \in found i)) => [/(in_found _ _ hi)[_ _]|]; rewrite ?andbF // /lacks_rows eqxx.
have form i c : H i -> c \in L i -> c \in found i /\ ~~ lacks i (dealer c) \/
    [/\ c = no_rows i (dealer c), dealer c \in batch & lacks i (dealer c)].
  by move=> hi; rewrite mem_cat mem_filter => /orP[/andP[]|/mapP[d + ->]]; [left | rewrite mem_filter => /andP[]; right].
have in_batch i c : H i -> c \in L i -> dealer c \in batch.
  move=> hi /(form _ _ hi)[[/(in_found _ _ hi)[_ cin _] _]|[]] //.
  by have [_ _ /(_ c cin)[]] := differences_any (peer c) hi.
split=> [i hi|i c hi /(form _ _ hi)[[/(in_found _ _ hi)[pq cin /negbTE->] ok]|[E din la]]|i d hi din none|i j d hi hj din ne].
- split; last first.
    rewrite count_cat (@eq_in_count _ _ pred0) ?count_pred0 => [|c].
      by rewrite (leq_trans (count_size _ _)) // size_map size_filter few_dealers // => d; apply: lacks_corrupt.
    by rewrite mem_filter => /andP[_ /(in_found _ _ hi)[_ _ /negbTE]].
  have each d : count (fun c => dealer c == d) (L i) <= maxn f 1.
    rewrite count_cat count_map !count_filter; case: (boolP (lacks i d)) => la.
      rewrite (@eq_count _ _ pred0) ?count_pred0 => [|c] /=; last by case: eqP => // ->; rewrite la.
      apply: leq_trans (leq_maxr _ _); apply: leq_trans (leq_b1 (d \in batch)).
      by rewrite -count_uniq_mem ?iota_uniq //; apply: sub_count => x /andP[].
    rewrite [X in _ + X](@eq_count _ _ pred0) ?count_pred0 ?addn0 => [|x] /=; last by case: eqP => // ->; rewrite (negbTE la).
    case/norP: la => _; rewrite -leqNgt => le; apply: leq_trans (leq_maxl _ _); apply: leq_trans le.
    by apply: sub_count => c /andP[].
  have among (P : pred nat) : count (fun c => P (dealer c)) (L i) <= count P batch * maxn f 1.
    rewrite -size_filter (@eq_in_filter _ _ (fun c => dealer c \in filter P batch)) => [|c cin].
      by rewrite size_by_class ?filter_uniq ?iota_uniq // -size_filter -count_predT sum_le // => d _; rewrite mul1n.
    by rewrite mem_filter (in_batch i) ?andbT.
  rewrite /most_complaints minnMl leq_min; apply/andP; split.
    by have := among predT; rewrite !count_predT size_iota.
  rewrite -(count_predC (fun c => corrupt (seat_of (dealer c)))) mul2n -addnn mulnDl; apply: leq_add.
    by apply: leq_trans (among (fun d => corrupt (seat_of d))) _; rewrite leq_mul2r few_dealers ?orbT.
  rewrite count_cat [X in _ + X](@eq_in_count _ _ pred0) ?count_pred0 ?addn0 => [|c /mapP[d + ->]]; last first.
    by rewrite mem_filter /= => /andP[la din]; rewrite (lacks_corrupt i).
  rewrite count_filter mulnC; apply: leq_trans (leq_mul (leq_maxl f 1) (leqnn B)).
  by apply: about_honest => // [c /andP[]|j] //; apply: leq_trans (count_size _ _) _; case: (differences_any j hi).
- have [_ _ /(_ c cin)[? _ ? ? ?]] := differences_any (peer c) hi; split=> //.
  by split=> // [|hj]; [rewrite no_rowsE // (negbTE ok) | case: (from_honest _ _ _ hi hj cin)].
- by rewrite E /= /lacks_rows /= eqxx member_lt //; split=> //; split=> //; apply: lacks_corrupt la.
- by rewrite no_rowsE // /lacks none.
rewrite no_rowsE // din andbT => ok _; rewrite mem_cat mem_filter [dealer _]/= ok; apply/orP; left; apply/flatten_mapP.
by exists j; rewrite ?mem_members ?member_lt // /by_peer differences_honest // map_f // mem_filter ne.
Qed.

Lemma spared_spec L (notices : nat -> seq message) : Complained L ->
  (forall i j, H i -> H j -> from (notices i) j = notice j (L j)) ->
  Complained (fun i => [seq c <- L i | ~~ gave_notice i (notices i) c]).
Proof.
case=> few form missing named told.
have kept i d : (no_rows i d \in [seq c <- L i | ~~ gave_notice i (notices i) c]) = (no_rows i d \in L i).
  by rewrite mem_filter /gave_notice /= eqxx; case: from.
split=> [i /few[a b]|i c hi|i d hi|i j d hi hj din ne]; rewrite /= ?kept; last 2 first.
- exact: missing.
- move=> ni nj; rewrite mem_filter named // andbT /gave_notice told //= /notice.
  case E: map => [|x xs] //; rewrite -E; apply: contra nj => /andP[_ /mapP[c]].
  rewrite mem_filter => /andP[/eqP pj cin] ->; have [aj _ _] := form j c hj cin.
  by rewrite /lacks_rows pj aj eqxx => -[<-].
- split; first by rewrite size_filter (leq_trans (count_size _ _)).
  by rewrite count_filter (leq_trans _ b) // sub_count // => c /andP[].
by rewrite mem_filter => /andP[_ /(form i c hi)].
Qed.
End Lists.

Variables (M M' : transcript) (mine mine' : nat -> seq bivariate).
Hypotheses (proper : proper_polynomials sh mine) (proper' : proper_polynomials sh mine').

(* The adversary has the same rows in both runs. *)
Definition same_corrupt_rows := forall i, honest i -> size (mine' i) = size (mine i) /\
  forall j, j < q -> corrupt j -> rows_for (mine' i) j = rows_for (mine i) j.
Hypothesis alike : same_corrupt_rows.
Definition same_from_corrupt (own own' : nat -> dealt) :=
  forall i d, H i -> d \in batch -> corrupt (seat_of d) -> nth None (own' i) d = nth None (own i) d.
Definition guests_deal (N : transcript) r (polys : nat -> seq bivariate) :=
  forall d j, d \in batch -> honest_guest (seat_of d) -> N r (seat_of d) j = deal (polys (seat_of d)) j.

Lemma deal_alike i j : honest i -> corrupt j -> deal (mine i) j = deal (mine' i) j.
Proof.
move=> /alike[sz same] cj; rewrite /deal /to_members; case: ifP => // jq; rewrite same //.
by case: (mine i) (mine' i) sz => [|? ?] [|? ?].
Qed.

Lemma deals_received (N : transcript) r polys (h : nat -> seq message) : proper_polynomials sh polys ->
  guests_deal N r polys -> (forall i j, H i -> N r i j = deal (polys i) j) ->
  (forall i j, H i -> honest j -> from (h i) j = N r j i) -> Received polys (fun i => hear_deals sh (h i)).
Proof.
move=> fine guests sent hears i d hi din; rewrite nth_batch //; split=> [rs|hd].
  by case: from => // cs; apply: as_rows_shaped.
have [sz sym] := fine d din hd; have [lt pos] := dealer_seated din.
have -> : from (h i) (seat_of d) = deal (polys (seat_of d)) i.
  by rewrite hears //; case: (seat_cases lt) => [cd|/sent|/guests->] //; rewrite /honest cd andbF in hd.
rewrite /deal /to_members member_lt //; have := as_rows_flatten (rows_shaped i sym).
by rewrite -sz in pos *; case: (polys _) pos.
Qed.

Lemma cross_check_spec r a a' e e' :
  Pair M M' (fun i => deal_and_cross_check i sh (mine i)) (fun i => deal_and_cross_check i sh (mine' i)) r a a' e e' ->
  guests_deal M r mine -> guests_deal M' r mine' ->
  exists own own' L, [/\ Over M M' e e' r.+2, forall i, H i -> (a i = (own i, L i)) * (a' i = (own' i, L i)),
    Received mine own /\ Received mine' own', same_from_corrupt own own'
    & Complained own L /\ Complained own' L].
Proof.
move=> P guests guests'; have [i j /member_honest|h [h' [hears sent {}P]]] := Pair_exchange P; first exact: deal_alike.
pose (own i := hear_deals sh (h i)); pose (own' i := hear_deals sh (h' i)).
have got : Received mine own.
  by apply: (deals_received proper guests) => i j hi; [rewrite sent | move=> hj; have := hears i j hi; rewrite hj => -[]].
have got' : Received mine' own'.
  by apply: (deals_received proper' guests') => i j hi; [rewrite sent | move=> hj; have := hears i j hi; rewrite hj => -[]].
have same : same_from_corrupt own own'.
  by move=> i d hi din cd; rewrite !nth_batch //; have := hears i (seat_of d) hi; rewrite /honest cd andbF => ->.
have /(_ _)/wrap[i hi|{}P] := Pair_blame P.
  split; first by apply: clean_map => d din; case: (dealer_cases din) => // /(got i d hi din).2->.
  congr map; apply: eq_in_filter => d din; case: (dealer_cases din) => [/(same i d hi din)-> //|hd].
  by rewrite (got i d hi din).2 // (got' i d hi din).2.
have to_corrupt i j d : H i -> j < q -> corrupt j -> d \in batch -> points (own' i) j d = points (own i) j d.
  move=> hi jq cj din; case: (dealer_cases din) => [cd|hd]; first by rewrite /points same.
  by rewrite (points_honest proper got) // (points_honest proper' got') // (alike hd).2.
have [|k [k' [told forged {}P]]] := Pair_tell P.
  by move=> i j hi jq cj; congr (CrossCheck (flatten _)); apply/eq_in_map => d din; rewrite to_corrupt.
have told1 i j (hi : H i) (hj : H j) := (told i j hi hj).1; have told2 i j (hi : H i) (hj : H j) := (told i j hi hj).2.
have diffs i j : H i -> j < q -> differences i sh (own' i) (k' i) j = differences i sh (own i) (k i) j.
  move=> hi jq; case: (member_cases jq) => [cj|hj].
    rewrite /differences forged //; case: from => // vs; cbv zeta; set l' := map _ (filter _ _); set l := map _ (filter _ _).
    suff -> : l' = l by [].
    rewrite /l' (@eq_in_filter _ _ (fun d => points (own i) j d != nth [::] (reshape (map (secrets sh) batch) vs) d)) => [|d din].
      by apply/eq_in_map => d; rewrite mem_filter => /andP[_ din]; rewrite /complaint_about to_corrupt.
    by rewrite to_corrupt.
  rewrite (differences_honest proper got told1) // (differences_honest proper' got' told2) //; congr Some.
  rewrite (@eq_in_filter _ _ (differ own i j)) => [|d din].
    apply/eq_in_map => d; rewrite mem_filter => /andP[ne din]; have cd := differ_corrupt proper got hi hj din ne.
    by rewrite /clash /complaint_about /points !same.
  case: (boolP (corrupt (seat_of d))) => cd; first by rewrite /differ /points !same.
  by rewrite (contraNF (differ_corrupt proper got hi hj din) cd) (contraNF (differ_corrupt proper' got' hi hj din) cd).
have /(_ _)/wrap[i hi|{}P] := Pair_blame P.
  split; first by apply: clean_members => j hj; rewrite (differences_honest proper got told1).
  by apply: eq_in_filter => j; rewrite mem_members => jq; rewrite diffs.
have lists i : H i -> complain i sh (own' i) (k' i) = complain i sh (own i) (k i).
  move=> hi; have some d : isSome (nth None (own' i) d) = nth None (own i) d.
    case: (boolP (d \in batch)) => [din|]; last by rewrite mem_batch -leqNgt => ?; rewrite !nth_default ?size_map ?size_iota.
    by case: (dealer_cases din) => [/same->|hd] //; rewrite (got i d hi din).2 // (got' i d hi din).2.
  rewrite /complain; set l' := map _ members; set l := map _ members.
  have -> : l' = l by apply/eq_in_map => j; rewrite mem_members => jq; rewrite diffs.
  by congr cat; last congr map; apply: eq_filter => x; rewrite some.
have [over out] := Pair_ret P; exists own, own', (fun i => complain i sh (own i) (k i)).
split=> //; first by move=> i hi; rewrite !out // lists.
split; first exact: (complain_spec proper got told1).
have [few form missing named] := complain_spec proper' got' told2.
split=> [i hi|i c hi|i d hi|i j d hi hj]; rewrite /= -!lists //; by [apply: few | apply: form | apply: missing | apply: named].
Qed.

Lemma spare_spec own own' L r a a' e e' :
  Pair M M' (fun i => spare_those_without_rows i (L i)) (fun i => spare_those_without_rows i (L i)) r a a' e e' ->
  Complained own L -> Complained own' L -> exists L', [/\ Over M M' e e' (r + notice_rounds),
    forall i, H i -> (a i = L' i) * (a' i = L' i), Complained own L' & Complained own' L'].
Proof.
rewrite /spare_those_without_rows /notice_rounds; case: (1 < f) => P fine fine'; last first.
  by have [? ?] := Pair_ret P; exists L; rewrite addn0.
have [//|h [h' [told forged /Pair_ret[over out]]]] := Pair_tell P.
have told1 i j (hi : H i) (hj : H j) := (told i j hi hj).1.
eexists; split; [by rewrite addn1 | | exact: (spared_spec fine told1) | exact: (spared_spec fine' told1)].
move=> i hi; rewrite !out //; split=> //; apply: eq_in_filter => c /(complaint_form fine hi)[_ /member_cases[] hp _ _].
  by rewrite /gave_notice forged.
by rewrite /gave_notice !told.
Qed.
End Complaints.
