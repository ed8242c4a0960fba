(* VSS-Share as a whole, at the members and at the guests that deal. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Shamir model.Codec model.Broadcast model.VssDisputes.
From Qmpc Require Import model.VssShare Security Functionalities theory.Runs theory.Pairs theory.Codec.
From Qmpc Require Import theory.Shamir theory.Broadcast theory.VssComplaints theory.VssDisputes.
From Qmpc Require Import model.QuorumMessage theory.QuorumMessage.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section VssShare.
Context {W : world}.
Variable sh : sharing.
Hypothesis valid : valid_sharing sh.
Local Notation H := honest_member.
Local Notation batch := (batch sh).
Local Notation seat_of := (seat_of sh).

(* The honest members hold rows of the polynomials Q d of each dealer d that is not disqualified. *)
Definition Dealt (mine : nat -> seq bivariate) (Q : nat -> option (seq bivariate)) (own : nat -> dealt) :=
  {in batch, forall d, [/\ forall i, H i -> nth None (own i) d = omap (rows_for^~ i) (Q d),
    forall Ss, Q d = Some Ss -> size Ss = secrets sh d /\ all is_symmetric Ss
    & honest (seat_of d) -> Q d = Some (mine (seat_of d))]}.

(* Those polynomials, read off the rows of f + 1 honest members. *)
Definition extract (own : nat -> dealt) d :=
  if nth None (own witness) d then Some (mkseq (fun k =>
    through (first_seats H) (fun h => nth [::] (odflt [::] (nth None (own h) d)) k)) (secrets sh d))
  else None.
Lemma extractK own d o : (forall i, H i -> nth None (own i) d = omap (rows_for^~ i) o) ->
  (forall Ss, o = Some Ss -> size Ss = secrets sh d /\ all is_symmetric Ss) -> extract own d = o.
Proof.
move=> rows fine; rewrite /extract rows ?witness_honest //; case: o rows fine => //= Ss rows /(_ _ erefl)[sz sym].
congr Some; apply: (@mkseq_is _ ([::] : bivariate)) => // k lt; have [sp enough inH] := use first_seatsP many_honest.
by apply: throughK => // [|h /inH /rows->]; [apply/(all_nthP [::] sym); rewrite sz | apply: nth_rows_for].
Qed.

Lemma complaints_delivered own L i (t := complaints_topic sh) : Complained sh own L -> H i ->
  admits t (encode_some complaints_format t (L i)) /\ forall broadcasts,
    nth None broadcasts i = encode_some complaints_format t (L i) -> read_complaints sh broadcasts i = Some (L i).
Proof.
move=> complained hi; have [short lacking] := few_complaints complained hi.
have lawful (c : complaint) : [/\ size (to_numbers complaints_format c) = width complaints_format,
  length complaints_format (to_numbers complaints_format c) = size (to_elements complaints_format c)
  & assemble complaints_format (to_numbers complaints_format c) (to_elements complaints_format c) = c] by case: c.
have form c : c \in L i -> [/\ accuser c = i, peer c < q, dealer c \in batch, position c < secrets sh (dealer c)
    & size (values c) = ~~ lacks_rows c].
  case/(complaint_form complained hi)=> ai pq din; case: ifP => [_ [E _]|_ [? -> _ _]] //.
  by split; rewrite // E //; case: (dealer_seated valid din).
have admitted : admits t (encode complaints_format t (L i)).
  apply: (@admits_encode _ _ _ lawful _ _ _ 1); rewrite //= ?muln1 //; last lia.
  by move=> c /form[_ _ _ _ ->]; apply: leq_b1.
have parsed : parse complaints_format t (encode complaints_format t (L i)) = Some (L i).
  apply: (parse_encode lawful) => /=; first lia.
  move=> c /form[-> pq din lt ->]; have := most_secrets_ge sh din; have := member_lt hi.
  by move: din; rewrite mem_batch; lia.
have formed : well_formed sh i (L i).
  rewrite /well_formed lacking andbT; apply/allP => c /form[-> -> + ->]; rewrite mem_batch eqxx -size_eq0 => -> ->.
  by case: lacks_rows.
rewrite /read_complaints; case: (L i) admitted parsed formed => [|c l] admitted parsed formed; split=> // bs -> //.
by move: parsed; rewrite /encode_some /encode => ->; rewrite formed.
Qed.

Section Members.
Variables (M M' : transcript) (mine mine' : nat -> seq bivariate) (Fine : Prop).
Hypotheses (proper : proper_polynomials sh mine) (proper' : proper_polynomials sh mine').
Hypothesis alike : same_corrupt_rows mine mine'.

(* The members do not ask the guests anything more in round r. *)
Definition Left r := forall i g, H i -> honest_guest g -> M r i g = Silence /\ M' r i g = Silence.
Definition Shared a a' := exists Q Q', [/\ Dealt mine Q a, Dealt mine' Q' a'
  & {in batch, forall d, corrupt (seat_of d) -> Q' d = Q d}].

Lemma Shared_by_dealer a a' :
  {in batch, forall d, Bound sh (fun i => nth None (a i) d) d /\ forall i, H i ->
     if corrupt (seat_of d) then nth None (a' i) d = nth None (a i) d
     else nth None (a i) d = Some (rows_for (mine (seat_of d)) i) /\
          nth None (a' i) d = Some (rows_for (mine' (seat_of d)) i)} -> Shared a a'.
Proof.
move=> each; pose (Q (polys : nat -> seq bivariate) d := if corrupt (seat_of d) then extract a d else Some (polys (seat_of d))).
have dealt polys b : proper_polynomials sh polys -> {in batch, forall d i, H i ->
    nth None (b i) d = if corrupt (seat_of d) then nth None (a i) d else Some (rows_for (polys (seat_of d)) i)} ->
    Dealt polys (Q polys) b.
  move=> fine rows d din; rewrite /Q /honest; have := rows d din; case: ifPn => cd {}rows; last first.
    by split=> // _ [<-]; apply: fine; rewrite // /honest cd (dealer_seated valid din).1.
  rewrite andbF; case: (each d din).1 => [none|[Ss [sz sym some]]].
    by rewrite (@extractK _ _ None) //; split=> // i hi; rewrite rows ?none.
  by rewrite (@extractK _ _ (Some Ss)) // => [|_ [<-]] //; split=> // [i hi|_ [<-]] //; rewrite rows ?some.
exists (Q mine), (Q mine'); split; last by move=> d _; rewrite /Q => ->.
  by apply: dealt => // d /each[_ same] i /same; case: ifP => // _ [].
by apply: dealt => // d /each[_ same] i /same; case: ifP => // _ [].
Qed.

Lemma resolve_spec own own' L broadcasts r a a' e e' :
  Pair M M' (fun i => resolve i sh (mine i) (own i) (L i) broadcasts)
            (fun i => resolve i sh (mine' i) (own' i) (L i) broadcasts) r a a' e e' ->
  Received sh mine own -> Received sh mine' own' -> same_from_corrupt sh own own' ->
  Complained sh own L -> Complained sh own' L ->
  (forall i, H i -> read_complaints sh broadcasts i = Some (L i)) -> GuestsAnswer sh M M' mine mine' r Fine ->
  exists r', [/\ Over M M' e e' r', r <= r' <= r.+1 + 2 * broadcast_rounds, Left r' -> Fine & Shared a a'].
Proof.
rewrite /resolve; set lists := complaint_lists _ _; set disputes := nth _ _.
move=> P received received' same complained complained' read guests.
have listsE j : j < q -> nth [::] lists j = odflt [::] (read_complaints sh broadcasts j) by apply: nth_mkseq.
have listed i : H i -> nth [::] lists i = L i by move=> hi; rewrite listsE ?member_lt ?read.
have formed j : j < q -> well_formed sh j (nth [::] lists j).
  by move/listsE->; rewrite /read_complaints; case: nth => // v; case: parse => // l; case: ifP.
have disputesE : {in batch, disputes =1 dispute lists} by move=> d; apply: nth_batch.
have transfer polys held : Disputed sh polys held (dispute lists) -> Disputed sh polys held disputes.
  by case=> A B C D; split=> [d c din|d c din|d c din|d i j din]; rewrite disputesE //; [apply: A | apply: B | apply: C | apply: D].
have /transfer disputed := disputed_spec proper received complained formed listed.
have /transfer disputed' := disputed_spec proper' received' complained' formed listed.
have lost d : d \in batch -> hopeless (disputes d) -> corrupt (seat_of d).
  by move/disputesE->; apply: (hopeless_corrupt complained formed listed).
have /(_ _)/wrap[i hi|{}P] := Pair_blame P.
  split=> //; apply: clean_cat; first by apply: clean_members => j /read->.
  by apply: clean_cat; [apply: (evasive_clean received complained formed listed) | apply: clean_map].
set ds := to_answer _ _ in P; have mem_ds d : (d \in ds) = _ := mem_filter _ d _.
(* A dealer that is not asked to answer is hopeless, or has dealt consistent rows. *)
have unasked d (b b' : nat -> dealt) : d \in batch -> d \notin ds ->
    (forall i, H i -> (nth None (b i) d = if hopeless (disputes d) then None else nth None (own i) d) *
                      (nth None (b' i) d = if hopeless (disputes d) then None else nth None (own' i) d)) ->
    Bound sh (fun i => nth None (b i) d) d /\ forall i, H i ->
      if corrupt (seat_of d) then nth None (b' i) d = nth None (b i) d
      else nth None (b i) d = Some (rows_for (mine (seat_of d)) i) /\ nth None (b' i) d = Some (rows_for (mine' (seat_of d)) i).
  move=> din skip rows; split=> [|i hi]; last first.
    rewrite !rows //; case: ifPn => cd; first by rewrite same.
    have hd : honest (seat_of d) by rewrite /honest cd (dealer_seated valid din).1.
    by rewrite (contraNF (lost d din) cd) (received i d hi din).2 // (received' i d hi din).2.
  move: skip rows; rewrite mem_ds din andbT; case: hopeless => [_ rows|]; first by left=> i /rows->.
  rewrite andbT negbK => /eqP none rows.
  have [|//||nobody|[Ss [? ? some]]] := @kept_or_revealed _ _ _ _ _ d (fun _ => None) received disputed din.
  - by rewrite none.
  - apply: leq_trans (honest_enough (@all_honest _ H (fun _ => id))) (honest_count_le _) => i hi _.
    by case: (clashes_disputed disputed din hi hi); rewrite ?none // => -[ri [_ [-> _ _]]]; apply/allP.
  - by left=> i hi; rewrite rows ?nobody.
  - by right; exists Ss; split=> // i hi; rewrite rows ?some.
case: (ds =P [::]) => [none|some].
  rewrite none in P; have [over out] := Pair_ret P; exists r; split=> //; first lia.
    move=> left; have [g|i g hi hg|i g hi hg|] // := guests pred0 (fun _ => [::]); by case: (left i g).
  by apply: Shared_by_dealer => d din; apply: unasked; rewrite ?none // => i hi; rewrite !out // !nth_batch.
have sub : {subset ds <= batch} by move=> d; rewrite mem_ds => /andP[].
pose (kept (held : nat -> dealt) i := [seq if hopeless (disputes d) then None else nth None (held i) d | d <- batch]).
have {}P : Pair M M' (fun i => settle_disputes i sh disputes ds (mine i) (kept own i))
                     (fun i => settle_disputes i sh disputes ds (mine' i) (kept own' i)) r a a' e e' by case: (ds) some P.
have [|i d|over fine skipped bound asked] :=
  settle_spec valid proper proper' received received' disputed disputed' alike same _ sub _ P guests.
- by rewrite filter_uniq ?iota_uniq.
- by rewrite mem_ds => /andP[/andP[_ /negbTE ok] din]; rewrite !nth_batch // ok.
eexists; split; [exact: over | lia | by [] |]; apply: Shared_by_dealer => d din.
case: (boolP (d \in ds)) => [ask|skip]; last by apply: unasked => // i hi; rewrite !skipped // !nth_batch.
split=> [|i hi]; first exact: bound.
have := asked i d hi ask; case: ifPn => // cd [-> ->].
have hd : honest (seat_of d) by rewrite /honest cd (dealer_seated valid din).1.
by rewrite (received i d hi din).2 // (received' i d hi din).2.
Qed.

(* The round in which the guests are told the complaints. *)
Definition asking r := r.+2 + notice_rounds + broadcast_rounds.

Theorem share_as_member_spec r a a' e e' :
  Pair M M' (fun i => share_as_member i sh (mine i)) (fun i => share_as_member i sh (mine' i)) r a a' e e' ->
  guests_deal sh M r mine -> guests_deal sh M' r mine' -> Alike M M' honest_guest H r.+1 (asking r) ->
  GuestsAnswer sh M M' mine mine' (asking r) Fine ->
  exists r', [/\ Over M M' e e' r', asking r <= r' <= r + vss_rounds, Left r' -> Fine & Shared a a'].
Proof.
case/Pair_bind=> x [x' [e1 [e1' [P next]]]] deals deals' calm guests.
have [own [own' [L [/next{}P out [received received'] same [fine fine']]]]] :=
  cross_check_spec valid proper proper' alike P deals deals'.
case/Pair_bind: P => y [y' [e2 [e2' [P {}next]]]].
have {}P : Pair M M' (fun i => spare_those_without_rows i (L i)) (fun i => spare_those_without_rows i (L i)) r.+2 y y' e2 e2'.
  by apply: (Pair_eq P) => i hi; rewrite !out.
have [L' [/next{}P spared {}fine {}fine']] := spare_spec P fine fine'.
have [i hi||bs got {}P] := Pair_members P.
- by rewrite !spared //; case: (complaints_delivered fine hi).
- by apply: Alike_sub calm _ _; rewrite /asking; lia.
have {}P : Pair M M' (fun i => resolve i sh (mine i) (own i) (L' i) bs)
                     (fun i => resolve i sh (mine' i) (own' i) (L' i) bs) (asking r) a a' e e'.
  by apply: (Pair_eq P) => i hi; rewrite !out ?spared.
have [i hi|r' [? within ? ?]] := resolve_spec P received received' same fine fine' _ guests.
  by apply: (complaints_delivered fine hi).2; rewrite got ?spared.
by exists r'; split=> //; move: within; rewrite /asking /vss_rounds; lia.
Qed.
End Members.

(* Where only members deal, it is enough that the guests do the same in both runs. *)
Corollary share_among_members M M' mine mine' r a a' e e' :
  Pair M M' (fun i => share_as_member i sh (mine i)) (fun i => share_as_member i sh (mine' i)) r a a' e e' ->
  {in batch, forall d, seat_of d < q} -> Calm M M' r ->
  proper_polynomials sh mine -> proper_polynomials sh mine' -> same_corrupt_rows mine mine' ->
  exists r', [/\ Over M M' e e' r', r <= r' <= r + vss_rounds & Shared mine mine' a a'].
Proof.
move=> P inside calm proper proper' alike.
have no_guest d : d \in batch -> honest_guest (seat_of d) = false by move/inside; rewrite /honest_guest; lia.
have [d j /no_guest->|d j /no_guest->||asked cs fair _ _|r' [? within _ ?]] // :=
  @share_as_member_spec _ _ _ _ True proper proper' alike _ _ _ _ _ P.
- exact/Calm_alike/(Calm_later calm).
- split=> // [|g i hg /(fair g hg)[/mapP[d /no_guest + E] _ _ _]]; last by rewrite -E hg.
  by apply: Calm_later calm _; rewrite /asking; lia.
by exists r'; split=> //; move: within; rewrite /asking; lia.
Qed.

(* The guests. Each deals in round 0, and speaks again only if a majority asks it to. *)
Definition guest_program (mine : nat -> seq bivariate) g :=
  if is_dealer sh g then deal_as_guest g (mine g) else ret [::].
Definition Guests (N : transcript) mine (e : nat -> nat * seq nat) := forall g, honest_guest g ->
  (exists a, runs N g (guest_program mine g) 0 [::] a (e g)) /\ forall t j, (e g).1 <= t -> N t g j = Silence.

Lemma hear_quorum_honest heard said : (forall j, H j -> from heard j = said) ->
  (hear_quorum members heard).1 = said /\ clean (hear_quorum members heard).2.
Proof.
move=> same; apply: hear_quorum_spec => [|j]; first by rewrite size_iota; sizes.
by rewrite mem_members => jq ok; apply/same/andP.
Qed.

Lemma guest_spec N mine e g (R := asking 0) : Guests N mine e -> honest_guest g ->
  [/\ forall j, N 0 g j = if is_dealer sh g then deal (mine g) j else Silence, Silent N g 1 R.+1 &
    forall (asked : bool) cs, (forall i, H i -> N R i g = if asked then Complaints cs else Silence) ->
      (asked -> [/\ is_dealer sh g, all (fun c => accuser c < q) cs & clean (wrong_accusers (mine g) cs)]) ->
      [/\ (e g).1 <= R.+1 + broadcast_rounds, clean (e g).2 & forall t j, R < t -> N t g j =
            if asked && (t == R.+1) then tell_members (Announcement (answer (mine g) cs)) j else Silence]].
Proof.
move=> guests hg; have [[a]] := guests g hg; rewrite /guest_program; case: is_dealer; last first.
  case/runs_ret=> _ -> quiet; split=> [j|t j _|[] cs _]; rewrite ?quiet //; first by case.
  by split=> // t j _; rewrite quiet.
case/runs_exchange=> dealt /runs_wait[waits]; rewrite (_ : 1 + _ = R) in waits *; last by rewrite /R /asking; lia.
case/runs_exchange=> listens run quiet; split=> // [t j within|asked cs told fair].
  by case: (t =P R) => [->|?] //; apply: waits; lia.
have [j hj|said cl] := @hear_quorum_honest (heard N R [::] g) (if asked then Complaints cs else Silence).
  by rewrite heard_honest ?member_honest ?told.
move: run; rewrite /answer_as_guest runs_blame said; case: (asked) fair => [[//|_ /all_filterP-> wrong]|_]; last first.
  by case/runs_ret=> _ E; rewrite E in quiet *; split=> //=; [lia | apply: clean_cat].
rewrite runs_blame => /runs_bind[]; set x := play _ _ _ _ _ => /runs_exchange[announces /runs_wait[rests /runs_ret[_ ->]]].
case/runs_ret=> _ E; rewrite E in quiet *; split=> [||t j lt]; cbn [fst snd] in quiet |- *.
- by rewrite /broadcast_rounds; lia.
- by do !apply: clean_cat.
case: (t =P R.+1) => [->|?]; first by rewrite announces /announce mem_head.
by case: (ltnP t (R.+2 + agreement_rounds)) => ?; [apply: rests; lia | apply: quiet].
Qed.

(* The guests end in time and blame no honest seat, and the adversary hears the same from them. *)
Definition GuestsFine M M' (e : nat -> nat * seq nat) := [/\ Calm M M' 1, Alike M M' honest_guest corrupt 0 1
  & forall g, honest_guest g -> (e g).1 <= vss_rounds /\ clean (e g).2].

Theorem share_with_guests M M' mine mine' a a' e e' ge ge' :
  Pair M M' (fun i => share_as_member i sh (mine i)) (fun i => share_as_member i sh (mine' i)) 0 a a' e e' ->
  Guests M mine ge -> Guests M' mine' ge' ->
  proper_polynomials sh mine -> proper_polynomials sh mine' -> same_corrupt_rows mine mine' ->
  exists r', [/\ Over M M' e e' r', 0 < r' <= vss_rounds, Left M M' r' -> GuestsFine M M' ge & Shared mine mine' a a'].
Proof.
move=> P guests guests' proper proper' alike.
have deal_first N polys x : Guests N polys x -> guests_deal sh N 0 polys.
  by move=> gs d j din /(guest_spec gs)[-> _ _]; rewrite /is_dealer map_f.
have waiting t g j : 0 < t <= asking 0 -> honest_guest g -> M t g j = M' t g j.
  by move=> within hg; case: (guest_spec guests hg) (guest_spec guests' hg) => _ -> // _ [_ ->].
have [t g j ? hg _|asked cs fair told told'|r' [? within ? ?]] :=
  @share_as_member_spec _ _ _ _ (GuestsFine M M' ge) proper proper' alike _ _ _ _ _ P
    (deal_first _ _ _ guests) (deal_first _ _ _ guests').
- by apply: waiting => //; lia.
- have left g (hg : honest_guest g) := let: And3 _ _ rest := guest_spec guests hg in
    rest (asked g) (cs g) (fun i hi => told i g hi hg).
  have right g (hg : honest_guest g) := let: And3 _ _ rest := guest_spec guests' hg in
    rest (asked g) (cs g) (fun i hi => told' i g hi hg).
  have {}left g (hg : honest_guest g) := left g hg (fun ask => let: And4 a b c _ := fair g hg ask in And3 a b c).
  have calm : Calm M M' (asking 0).+1.
    move=> t g j lt hg; have [_ _ ->] // := left g hg; have [|_ _ ->] // := right g hg.
      by case/(fair g hg)=> ? ? ? [E _]; split; rewrite // E.
    by case: (boolP (asked g)) => // /(fair g hg)[_ _ _ [_ ->]].
  split=> // [|g i hg ask hi]; last by have [_ _ ->] // := left g hg; rewrite ask eqxx /tell_members /to_members member_lt.
  split=> [t g j pos hg||g /left[le cl _]].
  + by case: (leqP t (asking 0)) => ?; [apply: waiting => //; lia | apply: calm].
  + apply: Alike_one => g j hg cj; case: (guest_spec guests hg) (guest_spec guests' hg) => -> _ _ [-> _ _].
    by rewrite (deal_alike alike) //; case/andP: hg.
  + by split=> //; move: le; rewrite /asking /vss_rounds; lia.
by exists r'; split=> //; move: within; rewrite /asking; lia.
Qed.
End VssShare.
