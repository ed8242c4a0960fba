(* The phase king agrees, although seats stop speaking when nobody contradicts them.

   A seat stops only if all honest seats that still speak have said the same. From then on those
   read its silence as their own message, which is just what it would have sent. So each lemma is
   about a set S of active seats, with the other honest members silent. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.PhaseKing Security theory.Runs.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The first value that occurs so often is x, if x does and no other value can. *)
Lemma first_often (T : eqType) (s : seq (option T)) least x :
  (x != None -> 0 < least <= count_mem x s) -> (forall y, y != None -> least <= count_mem y s -> y = x) ->
  head None [seq v <- s | (v != None) && (least <= count_mem v s)] = x.
Proof.
move=> often only; case E: filter => [|y rest] /=; last first.
  by have := mem_head y rest; rewrite -E mem_filter => /andP[/andP[? ?] _]; apply: only.
case: (x =P None) => // /eqP some; have /andP[pos le] := often some.
by have := in_nil x; rewrite -E mem_filter some le -has_pred1 has_count (leq_trans pos le).
Qed.

Section Stopping.
Context {W : world}.
Variable M : transcript.
Implicit Type S : pred nat.

Definition Active S r r' :=
  (forall i, S i -> honest_member i) /\ forall j, honest_member j -> ~~ S j -> Silent M j r r'.
Definition Everyone S := forall j, honest_member j -> S j.
Definition Hears S (said : nat -> nat -> message) (h : nat -> seq message) :=
  forall i j, S i -> honest_member j -> from (h i) j = if S j then said j i else Silence.

Lemma Active_all r r' : Active honest_member r r'.
Proof. by split=> // j ->. Qed.
Lemma Active_sub S r r' s s' : Active S r r' -> r <= s -> s' <= r' -> Active S s s'.
Proof. by case=> sub quiet ? ?; split=> // j hj /(quiet j hj) /Silent_sub; apply. Qed.

Lemma Run_active A S said (next : nat -> _ -> program A) r r' m a e :
  Run M S (fun i => exchange (to_members (said i)) (next i)) r m a e -> Active S r r' -> r < r' ->
  exists h, [/\ Hears S said h, Run M S (fun i => next i (h i)) r.+1 m a e & Active S r.+1 r'].
Proof.
move=> R act lt; have [sub quiet] := act; have [told R'] := Run_tell R sub.
exists (fun i => heard M r (m i) i); split=> //; last exact: Active_sub act _ _.
move=> i j Si hj; case: ifPn => Sj; first exact: told.
by rewrite heard_honest ?(Run_clean R) ?member_honest // quiet // leqnn.
Qed.

Lemma Run_stop A S (stop : pred nat) n (x : nat -> A) p r r' m a e (S' := fun i => S i && ~~ stop i) :
  Run M S (fun i => if stop i then wait n (ret (x i)) else p i) r m a e -> Active S r r' -> r' = r + n ->
  [/\ Run M S' p r m a e, Active S' r r', Ends S' e r' -> Ends S e r'
    & forall i, S i -> stop i -> a i = x i].
Proof.
move=> R [sub quiet] E.
have stopped i : S i -> stop i -> [/\ Silent M i r r', a i = x i & (e i).1 = r' /\ clean (e i).2].
  by move=> /R[cl + st]; rewrite st E => /runs_wait[? [_ [<- <-]]].
split=> [||ends i Si|i Si /(stopped i Si)[]] //.
- by apply: (Run_sub R) => i /andP[Si /negbTE->].
- split=> [i /andP[/sub] //|j hj]; rewrite /S'; case: (boolP (S j)) => [Sj /negPn|/(quiet j hj)] //.
  by case/(stopped j Sj).
- by case: (boolP (stop i)) => [/(stopped i Si)[]|go] //; apply: ends; apply/andP.
Qed.
(* Either some honest member has the property, or none has. *)
Lemma someone (P : pred nat) : (exists2 i, honest_member i & P i) \/ forall i, honest_member i -> ~~ P i.
Proof.
case: (@hasP _ (predI honest_member P) members) => [[i _ /andP[]]|none]; first by left; exists i.
by right=> i hi; apply/negP => Pi; apply: none; exists i; rewrite /= ?hi ?mem_members ?member_lt.
Qed.

(* Whose message seat i takes for that of j. *)
Definition read_as S i j := if S j then j else i.
Lemma read_as_active S i j : S i -> S (read_as S i j).
Proof. by rewrite /read_as; case: ifP. Qed.
Lemma meant_honest S said h i j : Hears S (fun j _ => said j) h -> said j != Silence -> S i ->
  honest_member j -> meant (said i) (h i) j = said (read_as S i j).
Proof. by move=> hears + Si hj; rewrite /meant /read_as hears //; case: (S j) => //; case: (said j). Qed.
Lemma uncontested_same S said h i j : Hears S (fun j _ => said j) h -> said j != Silence -> S i -> S j ->
  honest_member j -> uncontested (said i) (h i) -> said j = said i.
Proof.
move=> hears spoke Si Sj hj /allP /(_ j); rewrite mem_members member_lt // hears // Sj !inE.
by rewrite (negbTE spoke) => /(_ isT) /eqP.
Qed.
End Stopping.

Section PhaseKing.
Context {W : world}.
Variables (M : transcript) (n : nat).
Implicit Types (S : pred nat) (h : nat -> seq message).

Definition ballot most (vs : seq nat) := (size vs == n) && all (leq^~ most) vs.
Lemma ballot_mkseq most g : (forall k, g k <= most) -> ballot most (mkseq g n).
Proof. by move=> le; rewrite /ballot size_mkseq eqxx all_map; apply/allP => k _; apply: le. Qed.
Lemma ballot12 vs : ballot 1 vs -> ballot 2 vs.
Proof. by case/andP=> sz le; rewrite /ballot sz; apply: sub_all le => k /leqW. Qed.
Lemma ballot_bit vs k : ballot 1 vs -> k < n -> exists b : bool, nth 0 vs k = b.
Proof.
by case/andP=> /eqP<- /(all_nthP 0) le /le; case: nth => [|[]] // _; [exists false | exists true].
Qed.

Section Vote.
Variables (S : pred nat) (v : nat -> seq nat) (h : nat -> seq message).
Hypotheses (hears : Hears S (fun j _ => Votes (v j)) h) (valid : forall i, S i -> ballot 2 (v i)).

Lemma votes_honest i j : S i -> honest_member j ->
  as_votes n (meant (Votes (v i)) (h i) j) = Some (v (read_as S i j)).
Proof. by move=> Si hj; rewrite (meant_honest hears) //= -/(ballot 2 _) valid // read_as_active. Qed.
Lemma voters_clean i : S i -> clean (bad_voters n members (v i) (h i)).
Proof. by move=> Si; apply: clean_members => j hj; rewrite votes_honest. Qed.
Lemma voted_honest i j k b : S i -> honest_member j ->
  voted n (v i) (h i) k b j = (nth 0 (v (read_as S i j)) k == b).
Proof. by move=> Si hj; rewrite /voted votes_honest. Qed.
Lemma tally_none i k b : S i -> (forall j, S j -> nth 0 (v j) k != b) -> tally n (v i) (h i) k b <= f.
Proof. by move=> Si none; apply: no_honest => j hj; rewrite voted_honest // none // read_as_active. Qed.
Lemma tally_unanimous i k (b : bool) : S i -> (forall j, S j -> nth 0 (v j) k = b) ->
  q - f <= tally n (v i) (h i) k b /\ tally n (v i) (h i) k (~~ b) <= f.
Proof.
move=> Si same; split; last by apply: tally_none => // j /same->; case: (b).
by apply: all_honest => j hj; rewrite voted_honest // same // read_as_active.
Qed.
(* If all are active, what q - f have voted at one seat, f + 1 honest seats have voted. *)
Lemma tally_backed i j k b : Everyone S -> S i -> S j ->
  q - f <= tally n (v i) (h i) k b -> f < tally n (v j) (h j) k b.
Proof.
move=> all Si Sj /honest_enough /leq_trans; apply; apply: honest_count_count => l hl.
by rewrite !voted_honest // /read_as all.
Qed.
End Vote.

Section Phase.
(* The seats of S0 have voted, and those of S go on. *)
Variables (S0 S : pred nat) (v : nat -> seq nat) (h1 h2 : nat -> seq message) (king : nat).
Let kept i := overwhelming_votes n (v i) (h1 i).
Let own i := graded_votes n (kept i) (h2 i).
Hypotheses (hears1 : Hears S0 (fun j _ => Votes (v j)) h1) (valid : forall i, S0 i -> ballot 2 (v i)).
Hypotheses (sub : forall i, S i -> S0 i) (hears2 : Hears S (fun j _ => Votes (kept j)) h2).

Lemma kept_valid i : S i -> ballot 2 (kept i).
Proof. by move=> _; apply: ballot_mkseq => k; do !case: ifP. Qed.
Lemma own_valid i : ballot 1 (own i).
Proof. by apply: ballot_mkseq => k; case: ifP. Qed.

Lemma phase_keeps k (b : bool) i (h3 : seq message) : k < n -> (forall j, S0 j -> nth 0 (v j) k = b) -> S i ->
  nth 0 (following n king (kept i) (h2 i) h3) k = b.
Proof.
move=> kn same Si; have gt := use overwhelming_gt.
have same2 j : S j -> nth 0 (kept j) k = b.
  move=> Sj; rewrite nth_mkseq //; have [] := tally_unanimous hears1 valid (sub Sj) same.
  by case: (b) => /= -> // ?; case: ifP => //; lia.
have [many few] := tally_unanimous hears2 kept_valid Si same2.
rewrite nth_mkseq //; suff -> : nth 0 (graded_votes n (kept i) (h2 i)) k = b by rewrite many.
by rewrite nth_mkseq //; case: (b) many few => /= ? ?; case: ifP => //; lia.
Qed.

(* No two honest seats keep different bits. So a bit on which one is firm is every seat's. *)
Lemma firm_is_common k i j : k < n -> Everyone S -> S i -> S j ->
  q - f <= tally n (kept i) (h2 i) k (nth 0 (own i) k) -> nth 0 (own j) k = nth 0 (own i) k.
Proof.
move=> kn all Si Sj /(tally_backed hears2 kept_valid all Si Sj); rewrite [nth 0 (own j) k]nth_mkseq //.
have [[] ->] := ballot_bit (own_valid i) kn => [/= -> //|/some_honest[l hl]].
rewrite (voted_honest hears2 kept_valid) // /read_as all // nth_mkseq //.
case: ifP => // _; case: ifP => // noes _; rewrite ltnNge (tally_none hears2 kept_valid) // => u Su.
rewrite nth_mkseq //; case: ifP => [yeses|]; last by case: ifP.
have [w hw] := overwhelming_meet noes yeses.
by rewrite !(voted_honest hears1 valid) /read_as ?sub ?(all l) ?(all w) //; lia.
Qed.
End Phase.

Lemma follow_kings_spec kings S v r m a e (r' := r + 3 * size kings) :
  Run M S (fun i => follow_kings i n kings (v i)) r m a e -> Active M S r r' ->
  all (fun j => j < q) kings -> (forall i, S i -> ballot 1 (v i)) ->
  [/\ Ends S e r',
      forall k (b : bool), k < n -> (forall i, S i -> nth 0 (v i) k = b) -> forall i, S i -> nth 0 (a i) k = b
    & Everyone S -> has honest_member kings ->
      forall k, k < n -> exists b : bool, forall i, S i -> nth 0 (a i) k = b].
Proof.
rewrite {}/r'; elim: kings S v r m => [|king later IH] S v r m.
  by rewrite addn0 => /Run_ret[ends out] _ _ _; split=> // k b _ same i Si; rewrite (out i Si).1 same.
cbn [follow_kings size all has] => R act /andP[kq seated] plain; have sub := act.1.
have valid i (Si : S i) := ballot12 (plain i Si).
have [|h1 [hears1 {}R {}act]] := Run_active R act; first lia.
have [|{}R {}act ends stopped] := Run_stop R act; first lia.
set S' := fun i => _ && _ in R act ends; have subS i : S' i -> S i by case/andP.
have {}R := Run_blame R (fun i Si => voters_clean hears1 valid (subS i Si)).
have [|h2 [hears2 {}R {}act]] := Run_active R act; first lia.
have {}R := Run_blame R (voters_clean hears2 (@kept_valid _ _ _)).
have [|h3 [hears3 {}R {}act]] := Run_active R act; first lia.
have kings_vote i : S' i -> honest_member king -> let own j := graded_votes n (overwhelming_votes n (v j) (h1 j)) (h2 j) in
    as_votes n (meant (Votes (own i)) (h3 i) king) = Some (own (read_as S' i king)).
  move=> Si hk /=; rewrite /meant hears3 // /read_as eqxx.
  by case: (S' king); rewrite /= -/(ballot 2 _) ballot12 // own_valid.
have /(_ _)/wrap[i Si|{}R] := Run_blame R.
  by rewrite /bad_voters /=; case: (member_cases kq) => [ck|hk]; [case: ifP; rewrite /= ?ck | rewrite kings_vote].
have E : r + 3 * (size later).+1 = r.+3 + 3 * size later by lia.
rewrite E in act ends *; have [|/ends ? keeps agrees] := IH _ _ _ _ R act seated.
  move=> i _; apply: ballot_mkseq => k; do !case: ifP => _ //.
  by case: (ltnP k n) => kn; [rewrite nth_mkseq //; case: ifP | rewrite nth_default ?size_mkseq].
have unanimous k (b : bool) : k < n -> (forall i, S i -> nth 0 (v i) k = b) -> forall i, S i -> nth 0 (a i) k = b.
  move=> kn same i Si; case: (boolP (uncontested (Votes (v i)) (h1 i))) => [/(stopped i Si)->|go]; first exact: same.
  apply: keeps => // [j Sj|]; last exact/andP.
  exact: (phase_keeps king hears1 valid subS hears2).
split=> // all some k kn; case: (someone (fun i => uncontested (Votes (v i)) (h1 i))) => [[i hi st]|go].
  have [b vb] := ballot_bit (plain i (all i hi)) kn; exists b; apply: unanimous => // j Sj.
  by case: (uncontested_same hears1 (j := j) isT (all i hi) Sj (sub j Sj) st) => ->.
have all' : Everyone S' by move=> j hj; rewrite /S' all // go.
suff [b out] : exists b : bool, forall i, S' i -> nth 0 (a i) k = b by exists b => i /sub /all' /out.
case/orP: some => [hk|some]; last exact: agrees.
have [b kb] := ballot_bit (own_valid v h1 h2 king) kn; exists b; apply: keeps => // i Si.
rewrite nth_mkseq //; case: ifP => [firm|_].
  by rewrite -kb (firm_is_common hears1 valid subS hears2 kn all' Si (all' _ hk) firm).
by rewrite /voted kings_vote // /read_as all' // kb; case: (b).
Qed.

Lemma vote_down_spec S vs v r m a e (r' := r + king_rounds) :
  Run M S (fun i => vote_down i n (vs i) (v i)) r m a e -> Active M S r r' ->
  (forall i, S i -> ballot 1 (v i)) ->
  [/\ Ends S e r', forall i, S i -> size (a i) = n,
      forall k (b : bool), k < n -> (forall i, S i -> nth 0 (v i) k = b) ->
        forall i, S i -> nth None (a i) k = if b then nth None (vs i) k else None
    & Everyone S -> forall k, k < n -> (forall i, S i -> nth None (a i) k = None) \/
        (exists2 j, honest_member j & nth 0 (v j) k != 0) /\
        forall i, S i -> nth None (a i) k = nth None (vs i) k].
Proof.
case/Run_bind=> final [e1 [R next]] act plain; have sub := act.1.
have [||ends keeps agrees] := follow_kings_spec R _ _ plain; rewrite ?size_iota //.
  by apply/allP => j; rewrite mem_iota; sizes.
rewrite size_iota in ends; have [? out] := Run_ret (next _ ends).
have outE k i : k < n -> S i -> nth None (a i) k = if nth 0 (final i) k == 0 then None else nth None (vs i) k.
  by move=> kn /out[-> _]; rewrite nth_mkseq.
split=> // [i /out[-> _]|k b kn same i Si|all k kn]; rewrite ?size_mkseq //.
  by rewrite outE // (keeps k b) //; case: (b).
case: (someone (fun j => nth 0 (v j) k != 0)) => [yes|none]; last first.
  by left=> i Si; rewrite outE // (keeps k false) // => j /sub /none /negPn /eqP.
by have [[] same] := agrees all honest_king k kn; [right; split=> // | left] => i Si; rewrite outE ?same.
Qed.

Section Echo.
Variables (S : pred nat) (v : nat -> seq value) (h : nat -> seq message).
Hypotheses (hears : Hears S (fun j _ => Echo (v j)) h) (sized : forall i, S i -> size (v i) = n).

Lemma echo_honest i j : S i -> honest_member j ->
  as_echo n (meant (Echo (v i)) (h i) j) = Some (v (read_as S i j)).
Proof. by move=> Si hj; rewrite (meant_honest hears) //= sized ?eqxx // read_as_active. Qed.
Lemma echoes_clean i : S i -> clean (bad_echoes n (v i) (h i)).
Proof. by move=> Si; apply: clean_members => j hj; rewrite echo_honest. Qed.
Lemma echoed_honest i j k : S i -> honest_member j ->
  echoed n (v i) (h i) k j = nth None (v (read_as S i j)) k.
Proof. by move=> Si hj; rewrite /echoed echo_honest. Qed.
Lemma backed_often least i k (x := backed n least (v i) (h i) k) :
  x != None -> least <= count (fun j => echoed n (v i) (h i) k j == x) members.
Proof.
rewrite {}/x /backed; case E: filter => [|y rest] //= _.
by have := mem_head y rest; rewrite -E mem_filter count_map => /andP[/andP[]].
Qed.
(* A value is backed if enough have echoed it, and the honest seats have echoed no other. *)
Lemma backed_is least i k x : S i -> f < least ->
  (x != None -> least <= count (fun j => echoed n (v i) (h i) k j == x) members) ->
  (forall j, S j -> nth None (v j) k != None -> nth None (v j) k = x) -> backed n least (v i) (h i) k = x.
Proof.
move=> Si big often only; apply: first_often => [/often|y some]; rewrite count_map; first by move->; lia.
case/(leq_trans big)/some_honest=> j hj /eqP; rewrite /= echoed_honest // => E.
by rewrite -E only ?E // read_as_active.
Qed.
Lemma backed_unanimous least i k x : S i -> f < least <= q - f ->
  (forall j, S j -> nth None (v j) k = x) -> backed n least (v i) (h i) k = x.
Proof.
move=> Si /andP[big small] same; apply: backed_is => // [_|j /same] //; apply: leq_trans small _.
by apply: all_honest => j hj; rewrite echoed_honest // same // read_as_active.
Qed.
End Echo.

(* What an agreement on a batch promises of the honest inputs v and outputs a. *)
Definition Agreed (v a : nat -> seq value) := exists out, [/\ forall i, honest_member i -> a i = out,
  size out = n
  & forall k x, k < n -> (forall i, honest_member i -> nth None (v i) k = x) -> nth None out k = x].
Lemma Agreed_by_entry v a : (forall i, honest_member i -> size (a i) = n) ->
  (forall k x, k < n -> (forall i, honest_member i -> nth None (v i) k = x) ->
     forall i, honest_member i -> nth None (a i) k = x) ->
  (forall k, k < n -> exists x, forall i, honest_member i -> nth None (a i) k = x) -> Agreed v a.
Proof.
move=> sized valid agree; have hw := use witness_honest; exists (a witness).
split=> [i hi||k x kn same]; [|exact: sized|exact: valid].
by apply: (@eq_from_nth _ None) => [|k]; rewrite !sized // => /agree[x same]; rewrite !same.
Qed.

Theorem phase_king_spec v r m a e :
  Run M honest_member (fun i => phase_king i n (v i)) r m a e ->
  (forall i, honest_member i -> size (v i) = n) ->
  [/\ Ends honest_member e (r + phase_king_rounds), Agreed v a
    & forall k i, k < n -> honest_member i -> nth None (a i) k != None ->
      exists2 j, honest_member j & nth None (v j) k = nth None (a i) k].
Proof.
move=> R sized; have gt := use overwhelming_gt; have act := use Active_all M r (r.+2 + king_rounds).
have [|h1 [hears1 {}R {}act]] := Run_active R act; first lia.
have [|{}R {}act ends1 stopped1] := Run_stop R act; first lia.
set S1 := fun i => _ && _ in R act ends1; have sub1 := act.1.
have {}R := Run_blame R (fun i Si => echoes_clean hears1 sized (sub1 i Si)).
pose (kept i := mkseq (backed n (q - f) (v i) (h1 i)) n).
have sized2 i : S1 i -> size (kept i) = n by rewrite size_mkseq.
have [|h2 [hears2 {}R {}act]] := Run_active R act; first lia.
have [//|{}R {}act ends2 stopped2] := Run_stop R act.
set S2 := fun i => _ && _ in R act ends2; have sub2 i : S2 i -> S1 i by case/andP.
have {}R := Run_blame R (fun i Si => echoes_clean hears2 sized2 (sub2 i Si)).
have [|/ends2/ends1 ends sized3 keeps agrees] := vote_down_spec R act.
  by move=> i _; apply: ballot_mkseq => k; case: backed.
have second k x : k < n -> (forall i, S1 i -> nth None (kept i) k = x) -> forall i, S1 i -> nth None (a i) k = x.
  move=> kn same i Si; case: (boolP (uncontested (Echo (kept i)) (h2 i))) => [/(stopped2 i Si)->|go]; first exact: same.
  rewrite (keeps k (isSome x)) //; last exact/andP.
    by rewrite nth_mkseq // (backed_unanimous hears2 sized2 Si _ same) ?leqnn //; case: (x).
  by move=> j /sub2 Sj; rewrite nth_mkseq // (backed_unanimous hears2 sized2 Sj _ same) ?leqnn ?gt //; case: (x).
have valid k x : k < n -> (forall i, honest_member i -> nth None (v i) k = x) ->
    forall i, honest_member i -> nth None (a i) k = x.
  move=> kn same i hi; case: (boolP (uncontested (Echo (v i)) (h1 i))) => [/(stopped1 i hi)->|go]; first exact: same.
  apply: second => // [j /sub1 hj|]; last exact/andP.
  by rewrite nth_mkseq // (backed_unanimous hears1 sized hj _ same) ?leqnn ?gt.
have often i k : k < n -> nth None (kept i) k != None ->
    q - f <= count (fun j => echoed n (v i) (h1 i) k j == nth None (kept i) k) members.
  by move=> kn; rewrite nth_mkseq //; apply: backed_often.
pose (given k x := x != None -> exists2 j, honest_member j & nth None (v j) k = x).
have kept_given i k : k < n -> honest_member i -> given k (nth None (kept i) k).
  move=> kn hi /(often i k kn) /(leq_trans gt) /some_honest[j hj /eqP].
  by rewrite (echoed_honest hears1 sized) // /read_as hj; exists j.
have agree k : k < n -> exists2 x, forall i, honest_member i -> nth None (a i) k = x & given k x.
  move=> kn; case: (someone (fun i => uncontested (Echo (v i)) (h1 i))) => [[i hi st]|go1].
    exists (nth None (v i) k); last by exists i.
    by apply: valid => // j hj; case: (uncontested_same hears1 (j := j) isT hi hj hj st) => ->.
  have all1 : Everyone S1 by move=> j hj; rewrite /S1 hj go1.
  case: (someone (fun i => uncontested (Echo (kept i)) (h2 i))) => [[i hi st]|go2].
    exists (nth None (kept i) k); last exact: kept_given.
    move=> l /all1; apply: second => // j Sj.
    by case: (uncontested_same hears2 (j := j) isT (all1 i hi) Sj (sub1 j Sj) st); rewrite /kept => ->.
  have all2 : Everyone S2 by move=> j hj; rewrite /S2 all1 // go2.
  case: (agrees all2 k kn) => [none|[[j hj yes] out]]; first by exists None => // i /all2 /none.
  (* Seat j has heard x from q - f seats, so f + 1 honest seats kept x, and none kept another. *)
  pose (x := backed n (q - f) (kept j) (h2 j) k).
  have some : x != None by move: yes; rewrite nth_mkseq // -/(kept j) -/x; case: (x).
  have many : f < honest_count (fun l => nth None (kept l) k == x).
    apply: leq_trans (honest_enough (backed_often some)) _; apply: honest_count_le => l hl.
    by rewrite (echoed_honest hears2 sized2) /read_as ?all1.
  have [l hl /eqP lx] := honest_witness (leq_ltn_trans (leq0n _) many).
  exists x; last by rewrite -lx; apply: kept_given.
  move=> i hi; rewrite out ?all2 // nth_mkseq //; apply: (backed_is hears2 sized2) => [||_|u Su ux]; rewrite ?all1 //.
    apply: leq_trans many _; apply: honest_count_count => u hu.
    by rewrite (echoed_honest hears2 sized2) /read_as ?all1.
  rewrite -lx in some *; have [w hw] := overwhelming_meet (often _ _ kn ux) (often _ _ kn some).
  by rewrite !(echoed_honest hears1 sized) ?(sub1 u) // /read_as hw => /andP[/eqP<- /eqP].
split=> [||k i kn hi]; first by rewrite /phase_king_rounds addnA addn2.
  apply: Agreed_by_entry => // [i hi|k /agree[x]]; last by exists x.
  case: (boolP (uncontested (Echo (v i)) (h1 i))) => [/(stopped1 i hi)->|go]; first exact: sized.
  have Si : S1 i by apply/andP.
  by case: (boolP (uncontested (Echo (kept i)) (h2 i))) => [/(stopped2 i Si)->|go2]; [apply: sized2 | apply/sized3/andP].
by have [x -> //] := agree k kn.
Qed.
End PhaseKing.
