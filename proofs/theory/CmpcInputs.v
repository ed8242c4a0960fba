(* The inputs of CMPC: each becomes a sharing among the members, of the value that its honest
   holders have. In a second run on other values it differs by a multiple of Z. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Shamir model.VssDisputes model.VssShare model.VssReconst model.Resharing.
From Qmpc Require Import model.Circuit model.Cmpc Security Functionalities theory.Runs theory.Pairs theory.Polynomials.
From Qmpc Require Import theory.Shamir theory.VssComplaints theory.VssShare theory.Shares theory.Shifts.
From Qmpc Require Import theory.Resharing theory.GenRand theory.Multiplication.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Inputs.
Context {W : world}.
Variable cp : computation.
Hypothesis valid : valid_computation cp.
Local Notation H := honest_member.
Local Notation sh := (input_sharing cp).
Local Notation dealt_inputs := (dealt_inputs cp).
Implicit Type x : cmpc_input -> nat -> {poly F}.

Lemma mem_holders input i : (i \in holder_seats input) = is_holder input i. Proof. exact: mem_iota. Qed.
Lemma dealt_in input : input \in dealt_inputs -> input \in inputs cp.
Proof. by rewrite mem_filter => /andP[]. Qed.
Definition unheld input := all corrupt (holder_seats input).
Lemma input_sizes input : input \in inputs cp -> [/\ 0 < wires input, first input + holders input <= seats, holders input < order
  & if unheld input then holders input = 1 /\ input_degree input = 0
    else input_degree input + 2 * count corrupt (holder_seats input) < holders input].
Proof.
case: valid => _ /allP ok _ /ok /and4P[? ? ? either]; split=> //; rewrite /unheld all_count.
by have := use count_size corrupt (holder_seats input); rewrite size_iota; case: eqP; move: either; lia.
Qed.
Lemma only_input input i : input \in inputs cp -> is_holder input i -> [seq y <- inputs cp | is_holder y i] = [:: input].
Proof.
case: valid => + _ _; elim: (inputs cp) => //= y ys IH; rewrite cat_uniq => /and3P[_ /hasPn apart u] + held.
have others z : z \in ys -> is_holder z i -> ~~ is_holder y i.
  by rewrite -!mem_holders => zin hz; apply/apart/flatten_mapP; exists z.
case/predU1P=> [E|iin]; last by rewrite (negbTE (others _ iin held)) IH.
by rewrite -E held (@eq_in_filter _ _ pred0) ?filter_pred0 // => z /others; rewrite -E held => /contraTF; apply.
Qed.
Lemma held_byE x input i : input \in inputs cp -> is_holder input i ->
  held_by cp x i = mkseq (fun k => (x input k).[point (i - first input)])%R (wires input).
Proof. by move=> iin held; rewrite /held_by (only_input iin held) /= cats0. Qed.
Lemma size_held x x' i : size (held_by cp x' i) = size (held_by cp x i).
Proof. by rewrite /held_by; elim: filter => //= y ys IH; rewrite !size_cat !size_mkseq IH. Qed.
Lemma size_held_le x i : size (held_by cp x i) <= input_wires cp.
Proof. by rewrite /held_by /input_wires; elim: (inputs cp) => //= y ys IH; case: ifP => _ /=; rewrite ?size_cat ?size_mkseq; lia. Qed.

Definition dealer_at j := index j (unzip1 (dealers sh)).
Lemma dealer_seats : (map (seat_of sh) (batch sh) = flatten (map holder_seats dealt_inputs)) *
                     (unzip1 (dealers sh) = flatten (map holder_seats dealt_inputs)).
Proof.
have <- : unzip1 (dealers sh) = flatten (map holder_seats dealt_inputs).
  by rewrite /unzip1 map_flatten -map_comp; congr flatten; apply: eq_map => y; rewrite /= -map_comp map_id.
by split=> //; rewrite -[in RHS](mkseq_nth (0, 0) (dealers sh)) /unzip1 -map_comp.
Qed.
Lemma dealer_input d : d \in batch sh ->
  exists2 input, input \in dealt_inputs & is_holder input (seat_of sh d) /\ secrets sh d = wires input.
Proof.
rewrite mem_batch /seat_of /secrets => /(mem_nth (0, 0)) /allpairsPdep[input [j [iin + ->]]].
by rewrite mem_holders; exists input.
Qed.
Lemma dealer_atP input j : input \in dealt_inputs -> is_holder input j -> dealer_at j \in batch sh /\ seat_of sh (dealer_at j) = j.
Proof.
move=> iin held; have jin : j \in unzip1 (dealers sh) by rewrite dealer_seats; apply/flatten_mapP; exists input; rewrite ?mem_holders.
have := jin; rewrite -index_mem size_map => lt; rewrite mem_batch; split=> //.
by rewrite /seat_of -(nth_map (0, 0) 0 fst) // nth_index.
Qed.
Lemma is_dealerE i : is_dealer sh i = deals i cp.
Proof. by rewrite /is_dealer dealer_seats; apply/flatten_mapP/hasP => -[y ? h]; exists y; rewrite // ?mem_holders // -mem_holders. Qed.
Lemma input_sharing_valid : valid_sharing sh.
Proof.
split=> [|d /dealer_input[input /dealt_in/input_sizes[? ? _ _] [/andP[_ ?] ->]]|]; [| lia |].
  rewrite dealer_seats; case: valid => + _ _; apply: subseq_uniq; rewrite /Cmpc.dealt_inputs.
  by elim: (inputs cp) => //= y ys IH; case: ifP => _; [apply: cat_subseq | apply: subseq_trans IH (suffix_subseq _ _)].
apply: (@leq_trans (count corrupt (map (seat_of sh) (batch sh)))); first by rewrite count_map; apply: sub_count => d /andP[].
rewrite dealer_seats count_flatten /= !sumnE !big_map !big_seq; apply: leq_sum => input /dealt_in/input_sizes[_ _ _].
by have := use count_size corrupt (holder_seats input); rewrite size_iota; case: unheld; lia.
Qed.

Local Open Scope ring_scope.
Definition input_value x (picked : cmpc_input -> nat -> F) input k := if unheld input then picked input k else (x input k).[0].
Definition inputs_shift (mine mine' : seq F) : tape :=
  blocks hiding_draws (fun k => *%R (mine'`_k - mine`_k) \o hiding_tape ZW).
Definition polynomials x (t : nat -> tape) i := input_polynomials i cp (held_by cp x i) (t i).

Lemma polynomials_proper x t : proper_polynomials sh (polynomials x t).
Proof.
move=> d din _; have [input iin [held ->]] := dealer_input din.
rewrite /polynomials /input_polynomials -is_dealerE /is_dealer map_f // size_mkseq (held_byE _ (dealt_in iin) held) size_mkseq.
by split=> //; apply/allP => S /mapP[k _ ->]; apply: extend_symmetric.
Qed.

Variables (M M' : transcript) (x x' : cmpc_input -> nat -> {poly F}) (t t' : nat -> tape).
Hypotheses (degrees : forall input k, of_degree (input_degree input) (x input k))
           (degrees' : forall input k, of_degree (input_degree input) (x' input k)).
Hypothesis unseen : forall input k h, input \in inputs cp -> h \in seen_holders input -> (x' input k).[point h] = (x input k).[point h].
Hypothesis shift : forall i, honest i ->
  Shift 0 (input_draws i cp (held_by cp x i)) (inputs_shift (held_by cp x i) (held_by cp x' i)) (t i) (t' i).

Lemma hidings_moved i k (S := nth [::] (polynomials x t i) k) (S' := nth [::] (polynomials x' t' i) k) :
  honest i -> deals i cp -> (k < size (held_by cp x i))%N ->
  [/\ value_at S 0 0 = (held_by cp x i)`_k,
      forall y, value_at S' 0 y = value_at S 0 y + ((held_by cp x' i)`_k - (held_by cp x i)`_k) * ZW.[y]
    & {in corrupt_members, forall j, at_seat S' j = at_seat S j}].
Proof.
move=> /shift + dealing lt; rewrite /S /S' /polynomials /input_polynomials /input_draws dealing !nth_mkseq ?(size_held x x') //.
move/Shift_block/(_ lt)/Shift_after/(hiding_shift (s := (held_by cp x i)`_k) (s' := (held_by cp x' i)`_k) ZW_unseen).
by case=> [|? ?]; [rewrite ZW0 mulr1 addrC subrK | split; rewrite // hiding_shares random_secret].
Qed.
Lemma polynomials_alike : same_corrupt_rows (polynomials x t) (polynomials x' t').
Proof.
move=> i hi; case dealing: (deals i cp); last by rewrite /polynomials /input_polynomials dealing.
have sz y u : size (polynomials y u i) = size (held_by cp x i) by rewrite /polynomials /input_polynomials dealing size_mkseq (size_held x).
split=> [|j jq cj]; first by rewrite !sz.
apply: (@eq_from_nth _ [::]) => [|k]; rewrite !size_map !sz // !nth_rows_for => /(hidings_moved hi dealing)[_ _ ->] //.
by rewrite mem_corrupt_members cj.
Qed.

Lemma held_step input k : input \in inputs cp -> is_held input -> (k < wires input)%N -> forall picked,
  Step (input_value x picked input k) (fun i => (held_by cp x i)`_k) (input_value x' picked input k) (fun i => (held_by cp x' i)`_k).
Proof.
move=> iin held kn picked; have /and3P[/eqP at0 /eqP all_q /eqP deg] := held.
have holds i : H i -> is_holder input i by rewrite /is_holder at0 all_q => /member_lt.
have mineE y i : H i -> (held_by cp y i)`_k = (y input k).[point i] by move/holds/(held_byE y iin)->; rewrite nth_mkseq // at0 subn0.
rewrite /input_value; have /negbTE-> : ~~ unheld input.
  by apply/allPn; exists witness; rewrite ?mem_holders ?holds ?witness_honest //; case/andP: (use witness_honest).
have := degrees input k; have := degrees' input k; rewrite /of_degree deg => sz' sz; split=> [|i hi].
  by exists (x input k); split=> // i; apply: mineE.
by rewrite !mineE // {1}(watched_fix sz sz') ?hornerD ?hornerZ // => h hin; rewrite unseen // /seen_holders held.
Qed.

Lemma merge_inputsE ins mine (R : cmpc_input -> resharing) : merge_inputs ins mine (map R [seq y <- ins | ~~ is_held y]) =
  flatten [seq if is_held y then mine else recombine (R y) | y <- ins].
Proof. by elim: ins => //= y ins IH; case: is_held; rewrite /= IH. Qed.

(* For each input, the members' shares of its wires. *)
Definition Provided picked (a a' : nat -> seq F) := exists s s' : nat -> cmpc_input -> seq F,
  (forall i, H i -> (a i = flatten (map (s i) (inputs cp))) * (a' i = flatten (map (s' i) (inputs cp)))) /\
  {in inputs cp, forall input, (forall i, H i -> size (s i input) = wires input /\ size (s' i input) = wires input) /\
    forall k, (k < wires input)%N -> Step (input_value x picked input k) (fun i => (s i input)`_k)
                                          (input_value x' picked input k) (fun i => (s' i input)`_k)}.

Lemma provided picked (R R' : nat -> cmpc_input -> resharing) a a' :
  (forall i, H i -> (a i = merge_inputs (inputs cp) (held_by cp x i) (map (R i) dealt_inputs)) *
                    (a' i = merge_inputs (inputs cp) (held_by cp x' i) (map (R' i) dealt_inputs))) ->
  {in dealt_inputs, forall input, (forall i, (sharings (R i input) = wires input) * (sharings (R' i input) = wires input)) /\
    forall k, (k < wires input)%N -> Step (input_value x picked input k) (fun i => predicted (R i input) 0 k)
                                          (input_value x' picked input k) (fun i => predicted (R' i input) 0 k)} ->
  Provided picked a a'.
Proof.
move=> out each; exists (fun i y => if is_held y then held_by cp x i else recombine (R i y)).
exists (fun i y => if is_held y then held_by cp x' i else recombine (R' i y)).
split=> [i hi|input iin]; first by rewrite !out // !merge_inputsE.
case: (boolP (is_held input)) => held.
  split=> [i hi|k kn]; last exact: held_step.
  by rewrite !(held_byE _ iin) ?size_mkseq //; case/and3P: held; rewrite /is_holder => /eqP-> /eqP-> _; apply: member_lt.
have [|n steps] := each input; first by rewrite mem_filter held.
split=> [i _|k kn]; first by rewrite !size_mkseq !n.
have [shares moves] := steps k kn; split=> [|i hi]; last by rewrite !nth_mkseq ?n //; apply: moves.
by apply: (Shares_eq shares) => // i _; rewrite nth_mkseq ?n.
Qed.

Theorem input_shares_spec a a' e e' ge ge' :
  Pair M M' (fun i => input_shares i cp (held_by cp x i) (t i)) (fun i => input_shares i cp (held_by cp x' i) (t' i)) 0 a a' e e' ->
  Guests sh M (polynomials x t) ge -> Guests sh M' (polynomials x' t') ge' ->
  exists r picked, [/\ Over M M' e e' r, (r <= vss_rounds + 1)%N, Calm M M' r, GuestsFine M M' ge & Provided picked a a'].
Proof.
move=> P guests guests'; case: (dealt_inputs =P [::]) => [none|some].
  rewrite /input_shares none in P; have [over out] := Pair_ret P.
  have idle N polys u g : Guests sh N polys u -> honest_guest g -> u g = (0%N, [::]) /\ forall r j, N r g j = Silence.
    move=> gs /gs[[b]]; rewrite /guest_program is_dealerE /deals none => /runs_ret[_ ->] quiet.
    by split=> // r j; apply: quiet.
  have calm : Calm M M' 0 by move=> r g j _ hg; rewrite (idle _ _ _ g guests hg).2 (idle _ _ _ g guests' hg).2.
  exists 0%N, (fun _ _ => 0); split=> //.
    by split=> [|r g j _ hg _|g /(idle _ _ _ g guests)[->]] //; [apply: Calm_later calm _ | apply: calm].
  by apply: (@provided _ (fun _ => by_input cp [::]) (fun _ => by_input cp [::])); rewrite none.
pose (rest (mine : seq F) (own : dealt) :=
  do rs <- remove_wrong_holders (map (by_input cp own) dealt_inputs); ret (merge_inputs (inputs cp) mine rs)).
have /Pair_bind[own [own' [e1 [e1' [{}P next]]]]] : Pair M M'
    (fun i => bind (share_as_member i sh (polynomials x t i)) (rest (held_by cp x i)))
    (fun i => bind (share_as_member i sh (polynomials x' t' i)) (rest (held_by cp x' i))) 0 a a' e e'.
  by move: P; rewrite /input_shares /rest; case: (dealt_inputs) some.
have [r [/next{}P /andP[pos in_time] leaves /(Shared_outcome input_sharing_valid)[ok [S [S' outcome]]]]] :=
  share_with_guests input_sharing_valid P guests guests' (@polynomials_proper _ _) (@polynomials_proper _ _) polynomials_alike.
have fine : GuestsFine M M' ge.
  apply: leaves => i g hi /andP[_]; rewrite leqNgt => /negbTE out; have [_ _ [m [/(_ i hi)[_ +] /(_ i hi)[_]]]] := P.
  by do 2!case/runs_bind=> /runs_bind[/runs_exchange[-> _] _] _; rewrite /tell_members /to_members out.
have calm : Calm M M' r by case: fine => calm _ _; apply: Calm_later calm _.
pose (d input h := dealer_at (first input + h)%N).
pose (val (polys : nat -> seq bivariate) input h k y := value_at (nth [::] (polys (d input h)) k) 0 y).
pose (R input := Resharing (first input) (input_degree input) (wires input)
  [seq h <- iota 0 (holders input) | ok (d input h)] (fun h k => val S input h k 0)).
pose (truth input k := if unheld input then (val S input 0%N k 0)%:P else x input k).
pose (D input k := if unheld input then 0 else x' input k - x input k).
have holder input h : (h < holders input)%N -> is_holder input (first input + h)%N by rewrite /is_holder; lia.
have at_holder input h : input \in dealt_inputs -> (h < holders input)%N ->
    Outcome (first input + h)%N (polynomials x t) (polynomials x' t') ok S S' own own' (d input h).
  by move=> iin /holder /(dealer_atP iin)[/outcome + E]; rewrite E.
have inR input h : (h \in present (R input)) = ok (d input h) && (h < holders input)%N by rewrite mem_filter mem_iota.
have unheldE input h : unheld input -> (h < holders input)%N -> corrupt (first input + h)%N.
  by move=> /allP bad /holder; rewrite -mem_holders => /bad.
have dealt input h k : input \in dealt_inputs -> (h < holders input)%N -> (k < wires input)%N ->
    (~~ corrupt (first input + h)%N -> val S input h k 0 = (x input k).[point h]) /\
    forall y, val S' input h k y = val S input h k y + (D input k).[point h] * ZW.[y].
  move=> iin lt kn; have [_ _] := at_holder _ _ iin lt; have iin' := dealt_in iin; rewrite /val /D; case: ifPn => ch.
    move->; split=> // y; case: ifP => _; rewrite ?horner0 ?hornerD ?hornerN ?unseen ?subrr ?mul0r ?addr0 //.
    by move: iin; rewrite /seen_holders mem_filter => /andP[/negbTE-> _]; rewrite mem_filter ch mem_iota.
  case=> _ -> ->; rewrite (contraNF (unheldE input h ^~ lt) ch) hornerD hornerN.
  have [|||secret moves _] := @hidings_moved (first input + h)%N k; rewrite ?(held_byE _ iin' (holder _ _ lt)) ?size_mkseq //.
  - by rewrite /honest ch; case: (input_sizes iin'); lia.
  - by apply/hasP; exists input; rewrite ?holder.
  by move: secret moves; rewrite !(held_byE _ iin' (holder _ _ lt)) !(nth_mkseq _ _ kn) addKn.
pose (sub (rows : nat -> VssDisputes.dealt) input i := subshare (by_input cp (rows i) input)).
have subE polys rows input i h k : Holds ok polys rows (d input h) -> H i -> sub rows input i h k = val polys input h k (point i).
  by case=> _ E hi; rewrite /sub /= /rows_from E // share_rows_for.
have removable : {in dealt_inputs, forall input, [/\ spread (present (R input)), Claims (R input) (sub own input),
    Decodable (R input) (truth input) & Moved (R input) (fun i => ZW.[point i]) (D input) (sub own input) (sub own' input)]}.
  move=> input iin; have [_ _ few_points sized] := input_sizes (dealt_in iin); split=> [|h k||k kn].
  - exact/spread_filter/spread_iota.
  - rewrite inR => /andP[_ /(at_holder _ _ iin)[held _ _]] _.
    by apply: (Shares_eq (Shares_rows k 0 held.1)) => // i hi; rewrite (subE S).
  - have lying h : h \in liars (R input) (truth input) -> [&& ~~ unheld input, corrupt (first input + h)%N, ok (d input h) & (h < holders input)%N].
      rewrite mem_filter inR => /and3P[/hasP[k] + + -> lt]; rewrite mem_iota lt andbT /truth /= => kn.
      case: ifP sized => [_ [one _]|_ _]; first by rewrite (_ : h = 0%N) ?hornerC ?eqxx //; lia.
      by rewrite andbT andTb; apply: contraR => ch; rewrite ((dealt input h k iin lt kn).1 ch).
    split=> [k|h /lying/and4P[]|] //; first by rewrite /truth; case: ifP => _; [rewrite size_polyC; case: (_ != _) | apply: degrees].
    case: (boolP (unheld input)) sized => [un [_ deg]|_ room].
      have -> : liars (R input) (truth input) = [::] by case: liars lying => // h l /(_ h (mem_head _ _)); rewrite un.
      by rewrite [degree _]deg; case: (present _); [left | right].
    right; pose (bad h := corrupt (first input + h)%N); pose (here h := ok (d input h)).
    have few : (size (liars (R input) (truth input)) <= count (predI bad here) (iota 0 (holders input)))%N.
      rewrite -size_filter uniq_leq_size ?filter_uniq ?iota_uniq // => h /lying/and4P[_ ? ? ?].
      by rewrite mem_filter mem_iota; apply/andP; split=> //; apply/andP.
    have all_here : (count (predC bad) (iota 0 (holders input)) <= count (predI (predC bad) here) (iota 0 (holders input)))%N.
      by apply: count_le => h; rewrite mem_iota /= /bad => /(at_holder _ _ iin)[_ _ +] /negbTE ch; rewrite ch => -[].
    have split_here := count_predC bad (filter here (iota 0 (holders input))); rewrite !count_filter in split_here.
    have := count_predC bad (iota 0 (holders input)); rewrite size_iota.
    have : (count (predI bad here) (iota 0 (holders input)) <= count bad (iota 0 (holders input)))%N by apply: sub_count => h /andP[].
    move: room; rewrite /holder_seats -[first input]addn0 iotaDl count_map -[count (preim _ _) _]/(count bad _).
    by rewrite -[present _]/(filter here _) -split_here [degree _]/=; move: few all_here; lia.
  - split=> [|i h hi]; first by rewrite /D; case: ifP => _; rewrite ?size_poly0 // size_sub_le //; [apply: degrees' | apply: degrees].
    rewrite inR => /andP[_ lt]; have [held held' _] := at_holder _ _ iin lt.
    by rewrite (subE S own) // (subE S' own') // (dealt input h k iin lt kn).2.
have seenE rows i : H i -> rows = own \/ rows = own' ->
    map (by_input cp (rows i)) dealt_inputs = [seq with_subshares (R y) (sub rows y i) | y <- dealt_inputs].
  move=> hi either; apply/eq_in_map => y iin; congr Resharing; apply: eq_in_filter => h; rewrite mem_iota.
  by case/(at_holder _ _ iin)=> -[_ /(_ i hi)[? _]] [_ /(_ i hi)[? _]] _; case: either => ->.
have /Pair_ret[over out] := Pair_remove removable (Pair_eq P (fun i hi => conj
  (congr1 (fun l => bind (remove_wrong_holders l) _) (seenE own i hi (or_introl erefl)))
  (congr1 (fun l => bind (remove_wrong_holders l) _) (seenE own' i hi (or_intror erefl))))) calm.
pose (kept input := without (R input) (liars (R input) (truth input))).
exists r.+1, (fun input k => predicted (kept input) 0 k); split=> //; [lia | exact: Calm_later calm _ |].
apply: (provided out) => input iin; split=> // k kn; have [sp claims [_ _ enough] moves] := removable input iin.
have [{}sp true_claims sizes] := without_liars sp (truth input); rewrite -/(kept input) in sp true_claims sizes *.
have stays h : h \in present (kept input) -> h \in present (R input) by rewrite mem_filter => /andP[].
have shares := @predicted_shares _ (kept input) (sub own input) 0 k (fun h l hin => claims h l (stays h hin)) kn.
have shifted (many : (degree (kept input) < size (present (kept input)))%N) i (hi : H i) :=
  @predicted_moved _ (kept input) sp (fun i => ZW.[point i]) (D input) (sub own input) (sub own' input) i 0 k
    (fun l ln => conj (moves l ln).1 (fun i h hi hin => (moves l ln).2 i h hi (stays h hin))) many hi kn.
have [_ _ _] := input_sizes (dealt_in iin); rewrite /input_value; case: (boolP (unheld input)) => [un [_ deg]|held _].
  split=> // i hi; rewrite subrr mul0r addr0; case: (present (kept input) =P [::]) => [nobody|somebody].
    by rewrite /predicted /base; cbn [present with_subshares]; rewrite nobody.
  by rewrite shifted // ?[degree _]deg ?lt0n ?size_eq0; [rewrite /D un horner0 mul0r addr0 | apply/eqP].
have many : (degree (kept input) < size (present (kept input)))%N.
  case: enough => [nobody|]; last by move: sizes; cbn [degree kept without]; lia.
  have /allPn[j + cj] := held; rewrite mem_holders => /andP[le lt]; have hlt : (j - first input < holders input)%N by lia.
  have [_ _] := at_holder _ _ iin hlt; rewrite subnKC // (negbTE cj) => -[here _ _].
  by have := inR input (j - first input)%N; rewrite nobody here hlt.
split=> [|i hi]; last by rewrite shifted // /D (negbTE held) hornerD hornerN.
rewrite -(@predicted_right _ (kept input) sp (x input k) 0 k (degrees _ _) many) // => h /true_claims-> //.
by rewrite /truth (negbTE held).
Qed.
End Inputs.
