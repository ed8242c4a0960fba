(* Steps 4 and 5 of VSS-Share: disputes bind a corrupt dealer, and cost an honest one nothing.

   Any two honest members whose rows clash are in a dispute, and an accepted answer reveals one of
   them. With q - f approvals, f + 1 honest members have kept their rows, and all other honest
   rows, kept or revealed, agree with those. An honest dealer reveals only corrupt members. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Shamir model.Codec model.Broadcast model.VssDisputes.
From Qmpc Require Import model.VssShare Security Functionalities theory.Runs theory.Pairs.
From Qmpc Require Import theory.Codec theory.Shamir theory.Broadcast theory.VssComplaints.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma ohead_filter (T : eqType) (P : pred T) s x : ohead (filter P s) = Some x -> P x /\ x \in s.
Proof. by case E: filter => [|y r] // [<-]; apply/andP; rewrite -mem_filter E mem_head. Qed.
Lemma ohead_only (T : eqType) (P : pred T) s x :
  x \in s -> P x -> {in s, forall y, P y -> y = x} -> ohead (filter P s) = Some x.
Proof.
move=> xs Px only; case E: (ohead _) => [y|]; first by have [Py /only->] := ohead_filter E.
by have := mem_filter P x s; rewrite Px xs; case: filter E.
Qed.

Section Disputes.
Context {W : world}.
Variable sh : sharing.
Hypothesis valid : valid_sharing sh.
Local Notation H := honest_member.
Local Notation batch := (batch sh).
Local Notation seat_of := (seat_of sh).

(* What steps 4 and 5 need of the disputes. *)
Record Disputed (mine : nat -> seq bivariate) (own : nat -> dealt) (disputes : nat -> seq complaint) : Prop := {
  accusers : forall d c, d \in batch -> c \in disputes d -> accuser c < q;
  honest_accusers : forall d c, d \in batch -> honest (seat_of d) -> c \in disputes d -> H (accuser c) ->
    is_right (mine (seat_of d)) c;
  one_is_wrong : forall d c, d \in batch -> honest (seat_of d) -> c \in disputes d ->
    has (fun c' => ~~ is_right (mine (seat_of d)) c' && (accuser c' \in [:: accuser c; peer c])) (disputes d);
  clashes_disputed : forall d i j, d \in batch -> H i -> H j ->
    (exists ri rj, [/\ nth None (own i) d = Some ri, nth None (own j) d = Some rj & at_seat ri j = at_seat rj i])
    \/ has (fun c => (accuser c \in [:: i; j]) && (peer c \in [:: i; j])) (disputes d) }.

Section Found.
Variables (mine : nat -> seq bivariate) (own : nat -> dealt) (L : nat -> seq complaint) (lists : seq (seq complaint)).
Hypotheses (proper : proper_polynomials sh mine) (received : Received sh mine own) (complained : Complained sh own L).
Hypotheses (formed : forall a, a < q -> well_formed sh a (nth [::] lists a))
  (listed : forall i, H i -> nth [::] lists i = L i).

Lemma first_complaintP d a p c : a < q -> first_complaint lists d a p = Some c ->
  [/\ dealer c = d, accuser c = a, peer c = p & c \in nth [::] lists a].
Proof.
move=> /formed /andP[/allP ok _] /ohead_filter[/andP[/eqP-> /eqP->] cin].
by have /and4P[/eqP] := ok c cin.
Qed.
Lemma mem_dispute d c : c \in dispute lists d <->
  [/\ accuser c < q, peer c < q, first_complaint lists d (accuser c) (peer c) = Some c & lacks_rows c || clashes lists c].
Proof.
split=> [/flatten_mapP[a]|[aq pq first why]].
  rewrite mem_members => aq; case: (nth [::] lists a) => // _ _; rewrite mem_filter mem_pmap => /andP[why /mapP[p]].
  by rewrite mem_members => pq /esym first; have [_ -> -> _] := first_complaintP aq first.
apply/flatten_mapP; exists (accuser c); rewrite ?mem_members //; have [_ _ _] := first_complaintP aq first.
by case: (nth [::] lists _) => // ? ? _; rewrite mem_filter why mem_pmap -first map_f ?mem_members.
Qed.
Lemma dispute_honest d c : c \in dispute lists d -> H (accuser c) -> dealer c = d /\ c \in L (accuser c).
Proof. by case/mem_dispute=> aq _ /(first_complaintP aq)[-> _ _] + _ /listed <-. Qed.
Lemma no_rows_disputed i d : H i -> no_rows i d \in L i -> no_rows i d \in dispute lists d.
Proof.
move=> hi lack; apply/mem_dispute; rewrite /lacks_rows /= eqxx member_lt //; split=> //.
apply: ohead_only; rewrite ?listed //= ?eqxx // => c /(complaint_form complained hi)[ai _ _] + /andP[/eqP<- /eqP pi].
by rewrite /lacks_rows ai pi eqxx => -[].
Qed.
Lemma clash_disputed i j d : H i -> H j -> d \in batch -> differ sh own i j d ->
  no_rows i d \notin L i -> no_rows j d \notin L j -> clash sh own i j d \in dispute lists d.
Proof.
have first a b : H a -> H b -> d \in batch -> differ sh own a b d -> no_rows a d \notin L a -> no_rows b d \notin L b ->
    first_complaint lists d a b = Some (clash sh own a b d).
  move=> ha hb din ne na nb; apply: ohead_only; rewrite ?listed ?(differences_named complained) //= ?eqxx //.
  move=> c cin /andP[/eqP dc /eqP pc]; have [_ _ _] := complaint_form complained ha cin; rewrite dc pc.
  by case: ifP => [_ [E _]|_ [_ _ _ /(_ hb)[]]] //; rewrite -E cin in na.
move=> hi hj din ne ni nj; have ne' : differ sh own j i d by rewrite /differ eq_sym.
apply/mem_dispute; rewrite /clashes; cbn [accuser peer dealer clash complaint_about].
rewrite !first // !member_lt //; split=> //; apply/orP; right.
have [|_ values same] := first_differenceP _ ne; first by rewrite !(size_points received).
by rewrite /= same eqxx eqseq_cons andbT eq_sym.
Qed.

Lemma disputed_spec : Disputed mine own (dispute lists).
Proof.
have rightE d c : d \in batch -> honest (seat_of d) -> is_right (mine (seat_of d)) c =
    (position c < secrets sh d) && (values c == [:: (at_seat (rows_for (mine (seat_of d)) (peer c)) (accuser c))`_(position c)]%R).
  by move=> din /(proper din)[<- sym]; rewrite /is_right rows_agree.
split=> [d c _ /mem_dispute[]|d c din hd cin ha|d c din hd cin|d i j din hi hj] //.
- have [E /(complaint_form complained ha)[_ _ _]] := dispute_honest cin ha; rewrite E.
  case: ifP => [_ [_ cd]|_ [lt vals _ _]]; first by rewrite /honest cd andbF in hd.
  by rewrite rightE // lt vals (points_honest proper received) /=.
- case: (boolP (is_right (mine (seat_of d)) c)) => right; last by apply/hasP; exists c; rewrite ?right ?mem_head.
  have /mem_dispute[aq pq first /orP[lack|]] := cin; have [dc _ _ listed_c] := first_complaintP aq first.
    have /andP[/allP/(_ c listed_c)/and4P[_ _ _] + _] := formed aq; rewrite lack => /eqP none.
    by rewrite /is_right none andbF in right.
  rewrite /clashes dc; case second: first_complaint => [c'|] // /andP[/eqP pos vals].
  have [dc' ac' pc' _] := first_complaintP pq second; apply/hasP; exists c'.
    by apply/mem_dispute; rewrite /clashes dc' ac' pc' first pos eqxx (eq_sym (values c)) vals orbT.
  rewrite ac' !inE eqxx orbT andbT rightE // ac' pc' pos; case/andP: right => _ /eqP<-.
  by rewrite (negbTE vals) andbF.
case: (boolP (no_rows i d \in L i)) => [/(no_rows_disputed hi) cin|ni].
  by right; apply/hasP; exists (no_rows i d); rewrite //= mem_head.
case: (boolP (no_rows j d \in L j)) => [/(no_rows_disputed hj) cin|nj].
  by right; apply/hasP; exists (no_rows j d); rewrite //= !inE eqxx orbT.
case: (boolP (differ sh own i j d)) => [ne|/negPn/eqP].
  by right; apply/hasP; exists (clash sh own i j d); rewrite ?clash_disputed //= !inE !eqxx orbT.
rewrite /points; case Ei: (nth None (own i) d) => [ri|]; last by rewrite (missing_rows complained) in ni.
by case Ej: (nth None (own j) d) => [rj|]; [left; exists ri, rj | rewrite (missing_rows complained) in nj].
Qed.

Lemma hopeless_corrupt d : hopeless (dispute lists d) -> corrupt (seat_of d).
Proof.
case/some_honest=> i + /hasP[c cin /andP[lack /eqP E]]; rewrite -E => ha.
by have [<- /(complaint_form complained ha)[_ _ _]] := dispute_honest cin ha; rewrite lack => -[].
Qed.
Lemma evasive_clean i disputes : H i -> {in batch, disputes =1 dispute lists} -> clean (evasive_peers i disputes (L i)).
Proof.
move=> hi same; apply: clean_map => c cin; have [_ /member_cases[] // hj din] := complaint_form complained hi cin.
rewrite same //; case: ifP => [_ [E _]|_ [_ _ ni /(_ hj)[_ ne]]] /hasP[].
  by exists c; rewrite E ?no_rows_disputed -?E // E /lacks_rows /= !eqxx.
case: (boolP (no_rows (peer c) (dealer c) \in L (peer c))) => [/(no_rows_disputed hj) lack|nj].
  by exists (no_rows (peer c) (dealer c)); rewrite // /lacks_rows /= !eqxx.
by exists (clash sh own (peer c) i (dealer c)); rewrite ?clash_disputed //= ?eqxx ?orbT // /differ eq_sym.
Qed.
End Found.

Lemma mem_wrong_accusers mine cs a :
  (a \in wrong_accusers mine cs) = has (fun c => ~~ is_right mine c && (accuser c == a)) cs.
Proof. by rewrite mem_rev mem_undup mem_rev -has_pred1 has_map has_count count_filter -has_count; apply: eq_has => c /=; rewrite andbC. Qed.

(* An honest dealer's answer. *)
Section Answer.
Variables (mine : nat -> seq bivariate) (own : nat -> dealt) (disputes : nat -> seq complaint) (d : nat).
Hypotheses (proper : proper_polynomials sh mine) (disputed : Disputed mine own disputes).
Hypotheses (din : d \in batch) (hd : honest (seat_of d)).
Let polys := mine (seat_of d).
Let wrong := wrong_accusers polys (disputes d).
Let list := [seq (a, flatten (rows_for polys a)) | a <- wrong].

Lemma wrong_corrupt a : a \in wrong -> a < q /\ corrupt a.
Proof.
rewrite mem_wrong_accusers => /hasP[c cin /andP[bad /eqP<-]]; have aq := accusers disputed din cin.
by case: (member_cases aq) => // /(honest_accusers disputed din hd cin) right; rewrite right in bad.
Qed.
Let few : size list <= f.
Proof.
rewrite size_map (leq_trans _ few_corrupt) // -size_filter uniq_leq_size ?rev_uniq ?undup_uniq //.
by move=> a /wrong_corrupt[aq ca]; rewrite mem_filter ca mem_members.
Qed.
Let shapes a : shaped (secrets sh d) (rows_for polys a).
Proof. by have [<- sym] := proper din hd; apply: rows_shaped. Qed.
Let lengths a : size (flatten (rows_for polys a)) = secrets sh d * f.+1.
Proof. by rewrite size_flatten shapes sumn_nseq mulnC. Qed.
Let lawful (x : nat * seq F) : [/\ size (to_numbers answer_format x) = width answer_format,
  length answer_format (to_numbers answer_format x) = size (to_elements answer_format x)
  & assemble answer_format (to_numbers answer_format x) (to_elements answer_format x) = x].
Proof. by case: x. Qed.

Lemma answer_admitted most : secrets sh d <= most -> admits (answer_topic most) (answer polys (disputes d)).
Proof.
move=> le; have room := leq_mul le (leqnn f.+1).
apply: (@admits_encode _ _ _ lawful _ _ _ (most * f.+1)) => //=; rewrite -/wrong -/list.
- by rewrite (proper din hd).1 leq_add2l.
- by move=> x /mapP[a _ ->]; rewrite lengths.
- by rewrite mulnA !leq_mul.
- by move: few; lia.
Qed.
Lemma answer_read : parse_answer sh d (answer polys (disputes d)) /\ exists2 shown,
  read_answer sh d (disputes d) (answer polys (disputes d)) = Some shown &
  forall j, shown j = if j \in wrong then Some (rows_for polys j) else None.
Proof.
have parsed : parse_answer sh d (answer polys (disputes d)) = Some list.
  rewrite /parse_answer /answer (proper din hd).1 (parse_encode lawful) -/wrong -/list.
  - by rewrite ifT // all_map; apply/allP => a /wrong_corrupt[/= -> _]; rewrite as_rows_flatten.
  - by move: few => /=; sizes.
  - by move=> x /mapP[a /wrong_corrupt[aq _] ->] /=; rewrite lengths; lia.
have shownE j : revealed sh d list j = if j \in wrong then Some (rows_for polys j) else None.
  rewrite /revealed /list; elim: (wrong) => //= a rest IH; rewrite inE (eq_sym j).
  by case: eqP => [->|] //=; rewrite as_rows_flatten.
rewrite /read_answer parsed; split=> //; exists (revealed sh d list) => //; rewrite ifT //.
apply/allP => c /(one_is_wrong disputed din hd) /hasP[c' cin /andP[bad]].
have : accuser c' \in wrong by rewrite mem_wrong_accusers; apply/hasP; exists c'; rewrite ?bad /=.
by rewrite !inE !shownE => + /orP[] /eqP<- => ->; rewrite ?orbT.
Qed.
Lemma answer_approved i : H i ->
  approves i (Some (rows_for polys i)) (read_answer sh d (disputes d) (answer polys (disputes d))).
Proof.
move=> hi; have [_ [shown -> shownE]] := answer_read; apply/andP; split.
  by rewrite shownE; case: ifP => // /wrong_corrupt[_ ci]; rewrite /honest_member ci andbF in hi.
by apply/allP => j _; rewrite shownE; case: ifP => // _; rewrite rows_agree //; case: (proper din hd).
Qed.
End Answer.

(* The outcome for dealer d: all honest members disqualify it, or have rows of the same polynomials. *)
Definition Bound (final : nat -> option rows) d := (forall i, H i -> final i = None) \/
  exists Ss, [/\ size Ss = secrets sh d, all is_symmetric Ss & forall i, H i -> final i = Some (rows_for Ss i)].

Lemma kept_or_revealed mine own disputes d (shown : nat -> option rows) :
  Received sh mine own -> Disputed mine own disputes -> d \in batch ->
  all (fun c => shown (accuser c) || shown (peer c)) (disputes d) ->
  (forall j r, shown j = Some r -> shaped (secrets sh d) r) ->
  f < honest_count (fun i => approves i (nth None (own i) d) (Some shown)) ->
  Bound (fun i => if shown i is Some r then Some r else nth None (own i) d) d.
Proof.
move=> received disputed din /allP settles shapes many; right.
pose (final i := odflt [::] (if shown i is Some r then Some r else nth None (own i) d)).
have kept i j : H i -> H j -> shown i = None -> shown j = None -> exists ri rj,
    [/\ nth None (own i) d = Some ri, nth None (own j) d = Some rj & at_seat ri j = at_seat rj i].
  move=> hi hj si sj; case: (clashes_disputed disputed din hi hj) => // /hasP[c /settles].
  by rewrite !inE => + /andP[/orP[] /eqP E /orP[] /eqP E']; rewrite E E' ?si ?sj.
have [g /andP[]|i hi|i g hi /andP[hg]|Ss [sz sym same]] // := @rows_bind _ (secrets sh d) final _ many.
- rewrite /final; case si: (shown i) => [r|]; first exact: shapes si.
  by have [r [_ [E _ _]]] := kept i i hi hi si si; rewrite E; apply: (received i d hi din).1.
- rewrite /approves /final; case Eg: (nth None (own g) d) => [rg|] // /andP[]; case sg: (shown g) => // _ /allP/(_ i).
  rewrite mem_members member_lt //; case si: (shown i) => [r|]; first by move/(_ isT)/eqP.
  by have [ri [rg' [-> + ?]]] := kept i g hi hg si sg; rewrite Eg => -[->].
exists Ss; split=> // i hi; rewrite -same // /final; case si: (shown i) => //.
by have [r [_ [-> _ _]]] := kept i i hi hi si si.
Qed.

(* The members ask the guests `asked` to answer the complaints `cs`, in round r. *)
Definition Told (N : transcript) r (asked : pred nat) cs := forall i g, H i -> honest_guest g ->
  N r i g = if asked g then Complaints (cs g) else Silence.
Definition Fair (mine mine' : nat -> seq bivariate) (asked : pred nat) cs := forall g, honest_guest g -> asked g ->
  [/\ g \in map seat_of batch, all (fun c => accuser c < q) (cs g), clean (wrong_accusers (mine g) (cs g))
    & wrong_accusers (mine' g) (cs g) = wrong_accusers (mine g) (cs g) /\
      answer (mine' g) (cs g) = answer (mine g) (cs g)].
(* What the guests do if they are so asked. `Fine` is whatever else follows for them. *)
Definition GuestsAnswer M M' mine mine' r (Fine : Prop) := forall asked cs,
  Fair mine mine' asked cs -> Told M r asked cs -> Told M' r asked cs ->
  [/\ Fine, Calm M M' r.+1 & forall g i, honest_guest g -> asked g -> H i ->
      M r.+1 g i = Announcement (answer (mine g) (cs g))].

Section Settle.
Variables (M M' : transcript) (mine mine' : nat -> seq bivariate) (own own' : nat -> dealt).
Variables (disputes : nat -> seq complaint) (ds : seq nat) (kept kept' : nat -> dealt).
Hypotheses (proper : proper_polynomials sh mine) (proper' : proper_polynomials sh mine').
Hypotheses (received : Received sh mine own) (received' : Received sh mine' own').
Hypotheses (disputed : Disputed mine own disputes) (disputed' : Disputed mine' own' disputes).
Hypotheses (alike : same_corrupt_rows mine mine') (same : same_from_corrupt sh own own').
Hypotheses (once : uniq ds) (sub : {subset ds <= batch}).
Hypothesis keeps : forall i d, d \in ds -> (nth None (kept i) d = nth None (own i) d) * (nth None (kept' i) d = nth None (own' i) d).
Local Notation against := (complaints_against sh disputes ds).

Lemma against_dealer d : d \in ds -> against (seat_of d) = disputes d.
Proof.
move=> din; rewrite /complaints_against (@eq_in_filter _ _ (pred1 d)) ?filter_pred1_uniq /= ?cats0 //.
by move=> x xin; rewrite /= (inj_in_eq (seat_of_inj valid)) ?sub.
Qed.
Lemma answers_alike j : honest j -> [/\ all (fun c => accuser c < q) (against j), clean (wrong_accusers (mine j) (against j)),
  wrong_accusers (mine' j) (against j) = wrong_accusers (mine j) (against j)
  & answer (mine' j) (against j) = answer (mine j) (against j)].
Proof.
move=> hj; have [sz rows] := alike hj; case: (@mapP _ _ seat_of ds j) => [[d din E]|none]; last first.
  rewrite /complaints_against (@eq_in_filter _ _ pred0) ?filter_pred0 /answer ?sz // => d din.
  by apply/eqP => E; apply: none; exists d.
rewrite E in hj sz rows *; have db := sub din; rewrite against_dealer //.
have wrongE : wrong_accusers (mine' (seat_of d)) (disputes d) = wrong_accusers (mine (seat_of d)) (disputes d).
  congr (rev (undup (rev (map _ _)))); apply: eq_in_filter => c cin; have aq := accusers disputed db cin.
  case: (member_cases aq) => [ca|ha]; first by rewrite /is_right sz rows.
  by rewrite (honest_accusers disputed) // (honest_accusers disputed').
split=> //; [by apply/allP => c /(accusers disputed db) | by apply/allP => a /(wrong_corrupt disputed db hj)[] |].
by rewrite /answer wrongE sz; congr encode; apply/eq_in_map => a /(wrong_corrupt disputed db hj)[? ?]; rewrite rows.
Qed.

Lemma settle_spec Fine r a a' e e' :
  Pair M M' (fun i => settle_disputes i sh disputes ds (mine i) (kept i))
            (fun i => settle_disputes i sh disputes ds (mine' i) (kept' i)) r a a' e e' ->
  GuestsAnswer M M' mine mine' r Fine ->
  [/\ Over M M' e e' (r.+1 + broadcast_rounds + broadcast_rounds), Fine,
      forall i d, H i -> d \in batch -> d \notin ds -> (nth None (a i) d = nth None (kept i) d) * (nth None (a' i) d = nth None (kept' i) d),
      forall d, d \in ds -> Bound (fun i => nth None (a i) d) d
    & forall i d, H i -> d \in ds -> if corrupt (seat_of d) then nth None (a' i) d = nth None (a i) d
                                     else nth None (a i) d = nth None (own i) d /\ nth None (a' i) d = nth None (own' i) d].
Proof.
move=> P guests; have /(_ _)/wrap[i /member_honest/answers_alike[]|{}P] // := Pair_blame P.
have [//|_ [_ [_ sent {}P]]] := Pair_exchange P.
have [g /andP[/answers_alike[? ? ? ?] _] /mapP[d /sub din E]|i g hi /andP[_ qg]|i g hi /andP[_ qg]|fine calm announced] :=
  guests (fun g => g \in map seat_of ds) against; rewrite ?sent ?qg //; first by split; rewrite // E map_f.
have [s /mapP[d /sub din ->]|s /mapP[d din ->] hd|s sin i gs hi|i /member_honest/answers_alike[]||answers [_ got] {}P] // :=
  @Pair_broadcast _ M _ _ (fun j => answer (mine j) (against j)) _ _ _ _ _ _ _ _ _ _ _ _ _ P.
- by case: (dealer_seated valid din).
- by rewrite against_dealer //; apply: (answer_admitted proper disputed (sub din) hd); apply: most_secrets_ge.
- exact: announced.
- exact: Calm_alike.
have answerE d : d \in ds -> honest (seat_of d) -> nth None answers (index d ds) = answer (mine (seat_of d)) (disputes d).
  move=> din hd; rewrite -against_dealer //; apply: got; rewrite ?size_map ?(nth_map 0) ?index_mem ?nth_index //.
  exact: map_f.
have /(_ _)/wrap[i hi|{}P] := Pair_blame P.
  split=> //; apply: clean_map => d din; case: (dealer_cases valid (sub din)) => // hd.
  by rewrite answerE // (answer_read proper disputed (sub din) hd).1.
have approved i d : H i -> d \in ds -> honest (seat_of d) ->
    approves i (nth None (own i) d) (shown_by sh disputes ds answers d) /\
    approves i (nth None (own' i) d) (shown_by sh disputes ds answers d).
  move=> hi din hd; rewrite /shown_by answerE // (received hi (sub din)).2 // (received' hi (sub din)).2 //.
  split; first exact: (answer_approved proper disputed (sub din) hd).
  have [_ _ _] := answers_alike hd; rewrite against_dealer // => <-.
  exact: (answer_approved proper' disputed' (sub din) hd).
have lawful (x : nat) : [/\ size (to_numbers approvals_format x) = width approvals_format,
  length approvals_format (to_numbers approvals_format x) = size (to_elements approvals_format x)
  & assemble approvals_format (to_numbers approvals_format x) (to_elements approvals_format x) = x] by [].
have [i hi||votes cast {}P] := Pair_members P.
- split; first by apply: (@admits_encode _ _ _ lawful _ _ _ 0); rewrite //= ?muln0 // size_map muln1.
  congr encode; apply/eq_in_map => d din; rewrite !keeps //.
  by case: (dealer_cases valid (sub din)) => [/same->|/(approved i d hi din)[-> ->]] //; apply: sub.
- by apply/Calm_alike/(Calm_later calm); lia.
have read i : H i -> read_approvals (size ds) votes i = Some (my_approvals i sh disputes ds (kept i) answers).
  move=> hi; rewrite /read_approvals cast // (parse_encode lawful) ?size_map ?eqxx //=.
  by move=> x /mapP[d _ ->]; case: approves.
have voteE i d : H i -> d \in ds -> (nth 0 (odflt [::] (read_approvals (size ds) votes i)) (index d ds) == 1) =
    approves i (nth None (own i) d) (shown_by sh disputes ds answers d).
  by move=> hi din; rewrite read //= (nth_map 0) ?index_mem // nth_index // keeps //; case: approves.
have honest_accepted d : d \in ds -> honest (seat_of d) ->
    accepted sh disputes ds answers votes d /\ forall j, H j -> shows sh disputes ds answers j d = None.
  move=> din hd; have [_ [shown E shownE]] := answer_read proper disputed (sub din) hd.
  rewrite /accepted all_honest => [|j hj]; last by rewrite voteE //; case: (approved j d).
  rewrite /shows /shown_by answerE // E; split=> // j hj; rewrite /= shownE.
  by case: ifP => // /(wrong_corrupt disputed (sub din) hd)[_ cj]; rewrite /honest_member cj andbF in hj.
have /(_ _)/wrap[i hi|/Pair_ret[over out]] := Pair_blame P.
  split=> //; apply: clean_cat; first by apply: clean_members => j /read->.
  apply: clean_cat.
    by apply: clean_map => d din; case: (dealer_cases valid (sub din)) => // /(honest_accepted d din)[->].
  apply: clean_members => j hj; rewrite -leqNgt.
  apply: leq_trans (@few_dealers _ _ valid (fun d => corrupt (seat_of d)) _) => //.
  rewrite -!size_filter uniq_leq_size ?filter_uniq // => d; rewrite !mem_filter => /andP[+ din].
  by rewrite sub // andbT; case: (dealer_cases valid (sub din)) => // /(honest_accepted d din)[_ ->].
split=> // [i d hi din skip|d din|i d hi din]; first by rewrite !out // !nth_batch // skip.
  have finalE i : H i -> nth None (a i) d = if ~~ accepted sh disputes ds answers votes d then None
      else if shows sh disputes ds answers i d is Some r then Some r else nth None (own i) d.
    by move=> hi; rewrite out // nth_batch ?sub // din keeps.
  case: (boolP (accepted sh disputes ds answers votes d)) finalE => [|_]; last by left.
  case/andP=> + /honest_enough many; rewrite /shows; case E: shown_by => [shown|] // _ finalE.
  have [|||none|[Ss [? ? rows]]] := @kept_or_revealed _ _ _ d shown received disputed (sub din).
  - by move: E; rewrite /shown_by /read_answer; case: parse_answer => // l; case: ifP => // ? [<-].
  - move: E; rewrite /shown_by /read_answer; case: parse_answer => // l; case: ifP => // _ [<-] j rs.
    by rewrite /revealed; case: ohead => // x; apply: as_rows_shaped.
  - by apply: leq_trans many (honest_count_le _) => j hj; rewrite voteE // E.
  - by left=> i hi; rewrite finalE //; apply: none.
  - by right; exists Ss; split=> // i hi; rewrite finalE //; apply: rows.
rewrite !out // !nth_batch ?sub // din !keeps //; case: ifP => cd; first by rewrite same ?sub.
by case: (dealer_cases valid (sub din)) => [|/(honest_accepted d din)[-> ->]] //; rewrite cd.
Qed.
End Settle.
End Disputes.
