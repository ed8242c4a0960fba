(* The coded agreement agrees. The argument is that of Chen's COOL, for one entry of the batch:
   decoding leaves the honest seats two values at most, and two rounds of comparing leave them one. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Codec model.PhaseKing model.Pieces model.CodedAgreement.
From Qmpc Require Import Security theory.Runs theory.PhaseKing theory.Pieces.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Counts.
Context {W : world}.
Variable t : topic.
Local Notation d := code_degree.

Lemma code_degree_low : d <= f /\ 3 * d <= f.+1. Proof. by rewrite /code_degree; lia. Qed.
(* The honest seats among any q - f. *)
Definition Most (P : pred nat) := q - f <= honest_count P + count corrupt members.
Lemma most (P R : pred nat) : q - f <= count P members -> (forall j, honest_member j -> P j -> R j) -> Most R.
Proof.
move=> many /honest_count_le; have := use honest_count_ge P; rewrite /Most; move: many; lia.
Qed.
Lemma honest_count_max P : honest_count P + count corrupt members <= q.
Proof. by rewrite -[leqRHS]honest_count_all leq_add2r honest_count_le. Qed.

Lemma two_codewords (sent : nat -> piece) a b c (fits := fun c j => sent j == symbols_at c j) :
  regular d a -> regular d b -> regular d c -> Most (fits a) -> Most (fits b) -> Most (fits c) ->
  [|| a == b, a == c | b == c].
Proof.
move=> ra rb rc ma mb mc.
have meet x y : regular d x -> regular d y -> (x == y) || (honest_count (predI (fits x) (fits y)) <= d).
  move=> rx ry; case: leqP => [|many]; rewrite ?orbT // orbF; apply/eqP/(codewords_meet rx ry).
  by apply: leq_trans many (honest_count_count _) => j _ /andP[/eqP<-].
move: (meet a b ra rb) (meet a c ra rc) (meet b c rb rc) ma mb mc; rewrite /Most.
have := use honest_count_or (fits a) (fits b); have := use honest_count_or (predU (fits a) (fits b)) (fits c).
have := use honest_count_or (predI (fits a) (fits c)) (predI (fits b) (fits c)).
have : honest_count (predI (predU (fits a) (fits b)) (fits c)) <=
       honest_count (predU (predI (fits a) (fits c)) (predI (fits b) (fits c))).
  by apply: honest_count_le => j _ /=; rewrite andb_orl.
have := use honest_count_max (predU (predU (fits a) (fits b)) (fits c)); have := use code_degree_low.
by case: (a == b) (a == c) (b == c) => [] [] [] //; cbn [orb]; sizes.
Qed.

Definition Two (u : nat -> value) := forall i j l, honest_member i -> honest_member j -> honest_member l ->
  u i -> u j -> u l -> [|| u i == u j, u i == u l | u j == u l].

Section One.
Variable u : nat -> value.
Hypotheses (admitted : forall i, honest_member i -> admits t (u i)) (two : Two u).
Definition matched i j :=
  (piece_of d (u j) j == piece_of d (u i) j) && (piece_of d (u j) i == piece_of d (u i) i).
Variable alive : pred nat.
Hypothesis alive_matches : forall i, honest_member i -> alive i -> u i /\ Most (matched i).

(* Of two values, one has too few holders. Only those at whose points the two codewords meet are
   then alive, and they are too few for each other. *)
Lemma one_value i j : honest_member i -> honest_member j -> u i -> u j ->
  Most (predI (matched i) alive) -> Most (predI (matched j) alive) -> u i = u j.
Proof.
move=> hi hj ui uj mi mj; case: (u i =P u j) => // /eqP differ.
have common a b : honest_member a -> honest_member b -> u a -> u b -> u a != u b ->
    Most (predI (matched a) alive) -> Most (fun l => u l == u a); last first.
  have := common i j hi hj ui uj differ mi; have := common j i hj hi uj ui _ mj.
  rewrite eq_sym differ /Most => /(_ isT).
  have := use honest_count_or (fun l => u l == u i) (fun l => u l == u j).
  have := use honest_count_max (predU (fun l => u l == u i) (fun l => u l == u j)).
  have : honest_count (predI (fun l => u l == u i) (fun l => u l == u j)) <= count pred0 members.
    by apply: honest_count_count => l _ /andP[/eqP->]; rewrite (negbTE differ).
  by rewrite count_pred0; sizes.
move=> {i j hi hj ui uj mi mj differ} ha hb ua ub differ ma.
pose (meets l := piece_of d (u b) l == piece_of d (u a) l).
have either l : honest_member l -> u l -> u l = u a \/ u l = u b.
  by move=> hl ul; have := two ha hb hl ua ub ul; rewrite (negbTE differ) orFb => /orP[] /eqP<-; auto.
have [l hl /and3P[/andP[/eqP same _] al apart]] :
    exists2 l, honest_member l & [&& matched a l, alive l & ~~ meets l].
  apply: honest_witness; set P := fun l => _.
  have : count meets members <= d.
    by rewrite leqNgt; apply: contra differ => /(pieces_meet (admitted hb) (admitted ha)) ->.
  have : honest_count meets <= count meets members by apply: honest_count_count.
  have : honest_count (predI (matched a) alive) <= honest_count (predU P meets).
    by apply: honest_count_le => l _ /andP[]; rewrite /= /P => -> ->; rewrite /= orNb.
  by have := use honest_count_or P meets; have := use code_degree_low; move: ma; rewrite /Most; sizes.
have [ul ml] := alive_matches hl al.
case: (either l hl ul) => E; last by rewrite /meets -E same eqxx in apart.
apply: leq_trans ml _; rewrite leq_add2r; apply: honest_count_le => w hw /andP[_]; rewrite E => same'.
have uw : u w by move: same' ua; case: (u w) (u a) => [?|] [?|].
by case: (either w hw uw) => [->|E'] //; rewrite /meets -E' same' in apart.
Qed.
End One.
End Counts.

Section CodedAgreement.
Context {W : world}.
Variables (M : transcript) (n : nat) (t : topic).
Implicit Types (S : pred nat) (h : nat -> seq message).

Definition fitting (vs : seq value) := (size vs == n) && all (admits t) vs.
Lemma fitting_nth vs k : fitting vs -> admits t (nth None vs k).
Proof.
by case/andP=> _ /(all_nthP None) ok; case: (ltnP k (size vs)) => [/ok|/(nth_default None)->].
Qed.
Lemma nth_column d vs j k : nth None (column d vs j) k = piece_of d (nth None vs k) j.
Proof. by elim: vs k => [|v vs IH] [|k] //=. Qed.
Lemma read_column d vs j : fitting vs -> read_pieces t d n (pieces_for d vs j) = Some (column d vs j).
Proof.
case/andP=> /eqP<- ok; rewrite -(size_map (piece_of d ^~ j)) read_pieces_message // all_map.
by apply: sub_all ok => v; apply: piece_valid.
Qed.

(* A round in which seat j sends seat i its pieces for the point of seat `of_ j i`. *)
Section Exchange.
Variables (d : nat) (S : pred nat) (v : nat -> seq value) (of_ : nat -> nat -> nat) (h : nat -> seq message).
Hypothesis hears : Hears S (fun j i => pieces_for d (v j) (of_ j i)) h.
Hypothesis fit : forall i, S i -> fitting (v i).

Lemma pieces_clean i : S i -> clean (unreadable n t d (h i)).
Proof.
by move=> Si; apply: clean_members => j hj; rewrite hears //; case: ifP => [/fit ok|]; rewrite ?read_column ?andbF.
Qed.
Lemma column_honest due i j : S i -> honest_member j -> due j = column d (v i) (of_ j i) ->
  nth None (columns n t d due (h i)) j = Some (column d (v (read_as S i j)) (of_ j i)).
Proof.
move=> Si hj E; rewrite nth_mkseq ?member_lt // hears // /read_as E.
by case: ifP => // /fit /(read_column d (of_ j i)).
Qed.
Lemma entry_honest due i j k : S i -> honest_member j -> due j = column d (v i) (of_ j i) ->
  entry (columns n t d due (h i)) k j = piece_of d (nth None (v (read_as S i j)) k) (of_ j i).
Proof. by move=> *; rewrite /entry column_honest //= nth_column. Qed.
End Exchange.

Section Decode.
Variables (d : nat) (S : pred nat) (v : nat -> seq value) (h : nat -> seq message).
Hypotheses (hears : Hears S (fun j _ => pieces_for d (v j) j) h) (fit : forall i, S i -> fitting (v i)).
Local Notation decoded i := (decode_pieces n t d (v i) (h i)).

Lemma decoded_right i k x : d <= f -> S i -> k < n -> admits t x ->
  (forall j, S j -> piece_of d (nth None (v j) k) =1 piece_of d x) \/
  Everyone S /\ (forall j, honest_member j -> piece_of d (nth None (v j) k) j = piece_of d x j) ->
  nth None (decoded i) k = x.
Proof.
move=> low Si kn ok same; rewrite nth_mkseq //; apply: decode_value_right => //.
apply: all_honest => j hj; rewrite (entry_honest hears fit) //.
by case: same => [-> //|[all same]]; rewrite ?read_as_active // /read_as all ?same.
Qed.
Lemma decoded_from i k : S i -> k < n -> nth None (decoded i) k ->
  exists c, [/\ nth None (decoded i) k = unpack t c, regular d c
    & Most (fun j => piece_of d (nth None (v (read_as S i j)) k) j == symbols_at c j)].
Proof.
move=> Si kn; rewrite nth_mkseq // /decode_value; case E: decode_codeword => [c|] // _.
have [reg many] := decode_codeword_sound E; exists c; split=> //.
by apply: (most many) => j hj; rewrite (entry_honest hears fit).
Qed.
Lemma decoded_fit i : S i -> fitting (decoded i).
Proof.
move=> Si; rewrite /fitting size_mkseq eqxx; apply/(all_nthP None) => k; rewrite size_mkseq => kn.
have := decoded_from Si kn; case: nth => // x /(_ isT) [c [-> _ many]].
have [|j _ /eqP E] := @honest_witness _ (fun j => piece_of d (nth None (v (read_as S i j)) k) j == symbols_at c j).
  by move: many; rewrite /Most; sizes.
by apply: (@unpack_admits _ _ d _ j); rewrite -E piece_valid // fitting_nth // fit // read_as_active.
Qed.
End Decode.

Section Flags.
Variables (S : pred nat) (v : nat -> seq value) (h : nat -> seq message).
Hypotheses (hears : Hears S (fun j _ => Votes (held (v j))) h) (sized : forall i, size (v i) = n).
Lemma flags_clean i : S i -> clean (bad_flags n (h i)).
Proof.
by move=> Si; apply: clean_members => j hj; rewrite hears //; case: ifP; rewrite //= size_map sized eqxx.
Qed.
Lemma holds_honest i j k : S i -> honest_member j -> holds n (v i) (h i) k j = nth None (v (read_as S i j)) k.
Proof.
have heldE (vs : seq value) : (nth 0 (held vs) k == 1) = nth None vs k by elim: vs k => [|[x|] vs IH] [|k] //=.
by move=> Si hj; rewrite /holds hears // /read_as; case: ifP; rewrite /= ?size_map ?sized ?eqxx heldE.
Qed.
End Flags.

Local Notation d := code_degree.

(* Step 5. All are active, and each holder has offered each seat that seat's piece. *)
Section Help.
Variables (S : pred nat) (v left : nat -> seq value) (offers flags h : nat -> seq message).
Hypotheses (all : Everyone S) (sub : forall i, S i -> honest_member i) (fit : forall i, S i -> fitting (v i)).
Hypotheses (sized : forall i, size (left i) = n)
  (kept : forall i k, nth None (left i) k -> nth None (left i) k = nth None (v i) k).
Hypotheses (offered : Hears S (fun j i => pieces_for d (v j) i) offers)
  (flagged : Hears S (fun j _ => Votes (held (left j))) flags).
Local Notation mine i := (my_pieces i n t (left i) (offers i) (flags i)).
Hypothesis helped : Hears S (fun j i =>
  if has (fun k => nth None (mine j) k && ~~ holds n (left j) (flags j) k i) (iota 0 n)
  then pieces_message (mine j) else Silence) h.

Let offer i k j := entry (read_all n t (offers i)) k j.
Let offer_honest i k j : S i -> honest_member j ->
  (offer i k j = piece_of d (nth None (v j) k) i) * (holds n (left i) (flags i) k j = nth None (left j) k).
Proof.
move=> Si hj; rewrite (holds_honest flagged sized) // /offer /entry nth_mkseq ?member_lt // offered //.
by rewrite /read_as all // read_column ?fit ?all //= nth_column.
Qed.
Let often i k p : S i -> f < count_mem p [seq offer i k j | j <- members & holds n (left i) (flags i) k j] ->
  exists2 j, honest_member j & nth None (left j) k /\ p = piece_of d (nth None (left j) k) i.
Proof.
move=> Si; rewrite count_map count_filter => /some_honest[j hj] /=; rewrite !offer_honest //.
by case/andP=> /eqP<- some; exists j; rewrite // [in piece_of _ (nth _ (left j) _) _]kept.
Qed.
Let left_admitted j k : S j -> admits t (nth None (left j) k).
Proof. by move/fit/(fitting_nth k); have := @kept j k; case: (nth _ (left j) _) => // x <-. Qed.
Let mine_valid i : S i -> seq.all (valid_piece t d) (mine i).
Proof.
move=> Si; rewrite all_map; apply/allP => k _; cbn [preim pred_of_simpl fun_of_simpl SimplPred].
have := left_admitted k Si; case: nth => [x|_]; first exact: piece_valid.
have head_filter (P : pred piece) s : (forall p, P p -> valid_piece t d p) -> valid_piece t d (head None (filter P s)).
  by move=> ok; elim: s => //= p s; case: ifP => // /ok.
by apply: head_filter => p /andP[_ /(often Si)[j /all Sj [_ ->]]]; apply/piece_valid/left_admitted.
Qed.

Lemma helped_all k x : k < n -> x != None -> f < honest_count (fun j => nth None (left j) k == x) ->
  (forall j, honest_member j -> nth None (left j) k -> nth None (left j) k = x) ->
  forall i, S i -> nth None (take_help n t (left i) (h i)) k = x.
Proof.
move=> kn some many only.
have mineE i : S i -> nth None (mine i) k = piece_of d x i.
  move=> Si; rewrite nth_mkseq //; have := only i (sub Si); case: nth => [y <- //|_].
  apply: first_often => [_|p _ /(often Si)[j hj [/(only j hj)-> ->]]] //=.
  rewrite count_map count_filter; apply: leq_trans many (honest_count_count _) => j hj /eqP E.
  by rewrite /= -/(offer i k j) !offer_honest // -kept E ?eqxx //; case: (x) some.
move=> i Si; rewrite nth_mkseq //; have := only i (sub Si); case E: nth => [y|]; [by move<- | move=> _].
apply: decode_value_right; first by case: code_degree_low.
  by have [j /all Sj /eqP<-] := honest_witness (leq_ltn_trans (leq0n _) many); apply: left_admitted.
apply: all_honest => j hj; have Sj := all hj; rewrite /entry nth_mkseq ?member_lt // helped // Sj ifT.
  by have := read_pieces_message (mine_valid Sj); rewrite size_mkseq => ->; rewrite [odflt _ _]/= mineE.
by apply/hasP; exists k; rewrite ?mem_iota // mineE // offer_honest ?sub // E; case: (x) some.
Qed.
End Help.

Lemma reduce_spec S v r r' m a e :
  Run M S (fun i => reduce i n t (v i)) r m a e -> Active M S r r' -> r + 5 <= r' ->
  (forall i, S i -> fitting (v i)) ->
  [/\ Ends S e (r + 5), forall i, S i -> ballot n 1 (a i).2,
      forall k x, k < n -> (forall i, S i -> nth None (v i) k = x) ->
        forall i, S i -> nth 0 (a i).2 k = isSome x /\ (x -> nth None (a i).1 k = x)
    & Everyone S -> forall k j, k < n -> Two (fun i => nth None (v i) k) -> honest_member j ->
        nth 0 (a j).2 k != 0 -> exists x, forall i, S i -> nth None (a i).1 k = x].
Proof.
move=> R act long fit; have sub := act.1.
have [|h1 [hears1 {}R {}act]] := Run_active R act; first lia.
have {}R := Run_blame R (pieces_clean hears1 fit).
have [|h2 [hears2 {}R {}act]] := Run_active R act; first lia.
have {}R := Run_blame R (pieces_clean hears2 fit).
pose (matching i := matches i n t (v i) (h1 i) (h2 i)); pose (v1 i := drop_unless n (matching i) (v i)).
have sized1 i : size (v1 i) = n by rewrite size_mkseq.
have [|h3 [hears3 {}R {}act]] := Run_active R act; first lia.
have {}R := Run_blame R (flags_clean hears3 sized1).
pose (v2 i := drop_unless n (fun k j => matching i k j && holds n (v1 i) (h3 i) k j) (v1 i)).
have sized2 i : size (v2 i) = n by rewrite size_mkseq.
have [|h4 [hears4 {}R {}act]] := Run_active R act; first lia.
have {}R := Run_blame R (flags_clean hears4 sized2).
have [|h5 [hears5 {}R _]] := Run_active R act; first lia.
have [ends out] := Run_ret R; clear R.
have {}out i : S i -> a i = (take_help n t (v2 i) (h5 i),
    mkseq (fun k => if q - f <= count (holds n (v2 i) (h4 i) k) members then 1 else 0) n) by case/out.
have matchE i k j : S i -> honest_member j -> let x l := nth None (v l) k in matching i k j =
    (piece_of d (x (read_as S i j)) j == piece_of d (x i) j) && (piece_of d (x (read_as S i j)) i == piece_of d (x i) i).
  move=> Si hj; rewrite /matching /matches /agrees (column_honest hears1 fit) // (column_honest hears2 fit) //.
  by rewrite (entry_honest hears1 fit) // (entry_honest hears2 fit) // !nth_column.
split=> [|i /out->|k x kn same i Si|all k j kn two hj].
- by rewrite !addnS addn0.
- by apply: ballot_mkseq => k; case: ifP.
- have matches l j : S l -> honest_member j -> matching l k j.
    by move=> Sl hj; rewrite matchE //= !same ?eqxx // read_as_active.
  have same1 l : S l -> nth None (v1 l) k = x by move=> Sl; rewrite nth_mkseq // all_honest ?same // => j; apply: matches.
  have same2 l : S l -> nth None (v2 l) k = x.
    move=> Sl; rewrite nth_mkseq // same1 //; case E: x => [y|]; last by case: ifP.
    by rewrite all_honest // => j hj; rewrite matches // (holds_honest hears3 sized1) // same1 ?E // read_as_active.
  have holding j : honest_member j -> holds n (v2 i) (h4 i) k j = x.
    by move=> hj; rewrite (holds_honest hears4 sized2) // same2 // read_as_active.
  rewrite out //; cbn [fst snd]; rewrite [nth 0 _ _]nth_mkseq // [nth None _ _]nth_mkseq // same2 //.
  case: (x) holding => [y|] holding; first by rewrite all_honest.
  by rewrite leqNgt (leq_ltn_trans _ overwhelming_gt) // no_honest // => j /holding->.
have dropped backs (vs : seq value) l : nth None (drop_unless n backs vs) l ->
    nth None (drop_unless n backs vs) l = nth None vs l /\ q - f <= count (backs l) members.
  by case: (ltnP l n) => ln; [rewrite nth_mkseq //; case: ifP | rewrite nth_default ?size_mkseq].
have kept i l : nth None (v2 i) l -> nth None (v2 i) l = nth None (v i) l.
  by move=> some; have [E _] := dropped _ _ _ some; rewrite E in some *; case: (dropped _ _ _ some).
pose (u i := nth None (v i) k).
have matchedE i l : honest_member i -> honest_member l -> matching i k l = matched u i l.
  by move=> hi hl; rewrite matchE ?all // /read_as all.
have single i l : honest_member i -> honest_member l -> nth None (v2 i) k -> nth None (v2 l) k ->
    nth None (v2 i) k = nth None (v2 l) k.
  have survives w : honest_member w -> nth None (v2 w) k -> Most (predI (matched u w) (fun l => nth None (v1 l) k)).
    move=> hw /dropped[_ /most]; apply=> z hz.
    by rewrite matchedE // (holds_honest hears3 sized1) /read_as ?all.
  move=> hi hl si sl; have := survives _ hi si; have := survives _ hl sl.
  have Ei := kept _ _ si; have El := kept _ _ sl; rewrite Ei in si *; rewrite El in sl * => ml mi.
  apply: (@one_value _ t u _ two _ _ i l hi hl si sl mi ml) => [w /all /fit /(fitting_nth k) //|w hw some].
  have [E /most many] := dropped _ _ _ some; split; first by rewrite /u -E.
  by apply: many => z hz; rewrite matchedE.
rewrite out ?all //; cbn [snd]; rewrite nth_mkseq //; case: ifP => // /honest_enough many _.
have {}many : f < honest_count (fun l => nth None (v2 l) k).
  by apply: leq_trans many (honest_count_le _) => l hl; rewrite (holds_honest hears4 sized2) /read_as ?all.
have [l hl some] := honest_witness (leq_ltn_trans (leq0n _) many).
exists (nth None (v2 l) k) => i Si; rewrite out //.
apply: (helped_all all sub fit sized2 kept hears2 hears4 hears5) => // [||w hw sw]; last exact: single.
  by case: nth some.
by apply: leq_trans many (honest_count_le _) => w hw sw; apply/eqP/single.
Qed.

Theorem coded_agreement_spec v r m a e :
  Run M honest_member (fun i => coded_agreement i n t (v i)) r m a e ->
  (forall i, honest_member i -> fitting (v i)) ->
  Ends honest_member e (r + coded_agreement_rounds) /\ Agreed n v a.
Proof.
move=> R fit; have act := use Active_all M r (r + (7 + king_rounds)); have [low _] := use code_degree_low.
have [|h0 [hears0 {}R {}act]] := Run_active R act; first lia.
have [|{}R {}act ends stopped] := Run_stop R act; first lia.
set S := fun i => _ && _ in R act ends; have sub := act.1.
have {}R := Run_blame R (fun i Si => pieces_clean hears0 fit (sub i Si)).
pose (v0 i := decode_pieces n t f (v i) (h0 i)).
have fit0 i (Si : S i) : fitting (v0 i) := decoded_fit hears0 fit (sub i Si).
have [|h1 [hears1 {}R {}act]] := Run_active R act; first lia.
have /Run_bind[b [e1 [{}R next]]] := Run_blame R (pieces_clean hears1 fit0).
have [|ends1 plain keeps agrees] := reduce_spec R act _ (decoded_fit hears1 fit0); first lia.
have [|ends2 sized down_keeps down_agrees] := vote_down_spec (next _ ends1) _ plain.
  by apply: Active_sub act _ _; lia.
clear R next.
have rest k x : k < n -> (forall i, S i -> nth None (v0 i) k = x) -> forall i, S i -> nth None (a i) k = x.
  move=> kn same; have /(keeps k x kn) right i : S i -> nth None (decode_pieces n t d (v0 i) (h1 i)) k = x.
    move=> Si; apply: (decoded_right hears1 fit0) => //; last by left=> j /same->.
    by rewrite -(same i Si) fitting_nth ?fit0.
  move=> i Si; rewrite (down_keeps k (isSome x)) // => [|j /right[]] //.
  by case: (x) (right i Si).2 => // y ->.
(* If the honest seats have sent pieces of x, all that go on decode x. One that stops has x too. *)
have seen i j k : honest_member i -> honest_member j -> uncontradicted f (v i) (h0 i) ->
    piece_of f (nth None (v j) k) j = piece_of f (nth None (v i) k) j.
  move=> hi hj /allP /(_ j); rewrite mem_members member_lt // hears0 // hj !inE => /(_ isT) /orP[] /eqP //.
  by move/(congr1 (read_pieces t f n)); rewrite !read_column ?fit // -!nth_column => -[->].
have settled k x : k < n -> admits t x ->
    (forall j, honest_member j -> piece_of f (nth None (v j) k) j = piece_of f x j) ->
    forall i, honest_member i -> nth None (a i) k = x.
  move=> kn ok sent i hi; case: (boolP (uncontradicted f (v i) (h0 i))) => [st|go].
    rewrite stopped //; apply: (pieces_meet (fitting_nth k (fit i hi)) ok).
    by apply: leq_trans overwhelming_gt (all_honest _) => j hj; rewrite -sent // (seen i j).
  apply: rest => // [j /sub hj|]; last exact/andP.
  by apply: (decoded_right hears0 fit) => //; right; split.
split; first by apply: ends; rewrite [r + _](_ : _ = r.+2 + 5 + king_rounds) //; lia.
apply: Agreed_by_entry => [i hi|k x kn same|k kn].
- case: (boolP (uncontradicted f (v i) (h0 i))) => [/(stopped i hi)->|go]; last exact/sized/andP.
  by case/andP: (fit i hi) => /eqP.
- by apply: settled => // [|j /same->] //; rewrite -(same _ witness_honest) fitting_nth ?fit ?witness_honest.
case: (someone (fun i => uncontradicted f (v i) (h0 i))) => [[i hi st]|go].
  by exists (nth None (v i) k); apply: settled => // [|j hj]; [apply/fitting_nth/fit | apply: seen].
have all : Everyone S by move=> j hj; rewrite /S hj go.
case: (down_agrees all k kn) => [none|[[j hj yes] out]]; first by exists None => i /all /none.
have [|x same] := agrees all k j kn _ hj yes; last by exists x => i /all Si; rewrite out ?same.
move=> x y z /all Sx /all Sy /all Sz /(decoded_from hears1 fit0 Sx kn)[cx [-> rx mx]].
move=> /(decoded_from hears1 fit0 Sy kn)[cy [-> ry my]] /(decoded_from hears1 fit0 Sz kn)[cz [-> rz mz]].
have direct i c : Most (fun j => piece_of d (nth None (v0 (read_as S i j)) k) j == symbols_at c j) ->
    Most (fun j => piece_of d (nth None (v0 j) k) j == symbols_at c j).
  by move/leq_trans; apply; rewrite leq_add2r; apply: honest_count_le => l hl; rewrite /read_as all.
by case/or3P: (two_codewords rx ry rz (direct _ _ mx) (direct _ _ my) (direct _ _ mz)) => /eqP->; rewrite eqxx ?orbT.
Qed.
End CodedAgreement.
