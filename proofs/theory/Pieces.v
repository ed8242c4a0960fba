(* Packing loses nothing, two codewords meet at few seats, and q - f right pieces decode. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.Pieces.
From Qmpc Require Import Security theory.Runs theory.Polynomials theory.Codec.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma size_to_bits l n : size (to_bits l n) = l.
Proof. by elim: l n => //= l IH n; rewrite IH. Qed.
Lemma to_bitsK l n : n < 2 ^ l -> of_bits (to_bits l n) = n.
Proof.
elim: l n => [|l IH] n /=; first by case: n.
by rewrite expnS => lt; rewrite IH ?odd_double_half //; lia.
Qed.
Lemma of_bitsK s : to_bits (size s) (of_bits s) = s.
Proof. by elim: s => //= b s IH; rewrite half_bit_double IH oddD odd_double addbF oddb. Qed.
Lemma of_bits_lt s : of_bits s < 2 ^ size s.
Proof. by elim: s => //= b s; rewrite expnS; lia. Qed.

Section Groups.
Variables (T : eqType) (x : T) (l : nat).
Lemma size_groups c s : size (groups x l c s) = c.
Proof. by elim: c s => //= c IH s; rewrite IH. Qed.
Lemma groups_sized c s g : g \in groups x l c s -> size g = l.
Proof. by elim: c s => //= c IH s /predU1P[->|/IH]; rewrite ?size_mkseq. Qed.
Lemma flatten_groups c s : size s <= c * l -> exists pad, flatten (groups x l c s) = s ++ pad.
Proof.
move=> short; suff -> : flatten (groups x l c s) = mkseq (nth x s) (c * l).
  by rewrite -(subnKC short) /mkseq iotaD map_cat -/(mkseq _ (size s)) mkseq_nth; eexists.
elim: c s {short} => //= c IH s; rewrite IH mulSn /mkseq iotaD map_cat; congr (_ ++ _).
by rewrite addnC iotaDl -map_comp; apply: eq_map => i; rewrite nth_drop.
Qed.
Lemma groups_flatten gs pad : {in gs, forall g, size g = l} -> groups x l (size gs) (flatten gs ++ pad) = gs.
Proof.
elim: gs => //= g gs IH sz; have E := sz g (mem_head _ _).
rewrite -catA drop_size_cat // IH => [|h hin]; last by rewrite sz // inE hin orbT.
by congr (_ :: _); apply: (@mkseq_is _ x) => // k kl; rewrite nth_cat E kl.
Qed.
End Groups.

Lemma regroup_lt old new c words w : w \in regroup old new c words -> w < 2 ^ new.
Proof. by case/mapP=> g /groups_sized <- ->; apply: of_bits_lt. Qed.
Lemma regroupK old new c words more : all (fun w => w < 2 ^ old) words -> size words * old <= c * new ->
  regroup new old (size words) (regroup old new c words ++ more) = words.
Proof.
move=> /allP small room; rewrite /regroup map_cat flatten_cat -map_comp.
rewrite (@map_id_in _ (_ \o _)) => [|g /groups_sized <-]; last exact: of_bitsK.
have [|pad ->] := @flatten_groups _ false new c (flatten (map (to_bits old) words)).
  by rewrite (leq_trans _ room) // size_flatten_le // => w _; rewrite size_to_bits.
rewrite -catA -(size_map (to_bits old)) groups_flatten => [|g /mapP[w _ ->]]; last exact: size_to_bits.
by rewrite -map_comp map_id_in // => w /small /to_bitsK.
Qed.
Lemma ceil_covers a d : a <= (a + d) %/ d.+1 * d.+1.
Proof. by have := divn_eq (a + d) d.+1; have := @ltn_pmod (a + d) d.+1 isT; move: (_ * _) (_ %% _) => *; lia. Qed.

Section Pieces.
Context {W : world}.
Variables (t : topic) (d : nat).

Definition valid_piece (p : piece) :=
  if p is Some (sizes, s) then admitted t sizes && (size s == symbols d sizes) else true.
Definition regular (c : codeword) := all (fun p => size p == d.+1) c.2.

Lemma pack_regular v : regular (pack d v).
Proof. by case: v => [[g es] bs]; apply/allP => p /groups_sized ->. Qed.
Lemma piece_valid v j : admits t v -> valid_piece (piece_of d v j).
Proof.
case: v => [[[g es] bs]|] // /and4P[_ le1 le2 _].
by rewrite /= /admitted /= le1 le2 size_map size_groups /=.
Qed.
Lemma unpack_pack v : admits t (Some v) -> unpack t (pack d v) = Some v.
Proof.
case: v => [[g es] bs] /and4P[/eqP-> _ _ bytes]; rewrite /unpack /pack; set content := es ++ _.
have [pos fits] := use bits_fit.
have [|pad ->] := @flatten_groups _ 0%R d.+1 (symbols d (size es, size bs)) content.
  by rewrite size_cat !size_map size_groups ceil_covers.
rewrite -catA take_size_cat // drop_size_cat // map_cat -map_comp map_id_in; last first.
  by move=> w /regroup_lt lt; rewrite /= elementK // (leq_trans lt).
rewrite regroupK // /words mulnC; case: bits pos => // b _.
by rewrite addnS subn1 ceil_covers.
Qed.
Lemma unpack_admits c j : valid_piece (symbols_at c j) -> admits t (unpack t c).
Proof.
case: c => [[es bs] ps] /andP[/andP[/= le1 le2] _]; rewrite eqxx size_map size_groups le2 /=.
by rewrite size_take; apply/andP; split; [case: ifP; lia | apply/allP => b /regroup_lt].
Qed.

Lemma codewords_meet c c' : regular c -> regular c' ->
  d < count (fun j => symbols_at c j == symbols_at c' j) members -> c = c'.
Proof.
case: c c' => [s ps] [s' ps'] /(all_nthP [::]) /= reg /(all_nthP [::]) /= reg' many.
have /hasP[j _ /eqP[<- /(congr1 size)]] : has (fun j => symbols_at (s, ps) j == symbols_at (s', ps') j) members.
  by rewrite has_count (leq_trans _ many).
rewrite !size_map => sz; congr (_, _); apply: (@eq_from_nth _ [::]) => // k lt.
have /eqP a := reg k lt; have lt' := lt; rewrite sz in lt'; have /eqP b := reg' k lt'.
apply: Poly_inj; rewrite ?a ?b //; apply: (members_eq _ _ many) => [||h _ /eqP[_ /(congr1 (nth 0%R^~ k))]].
- by rewrite -a size_Poly.
- by rewrite -b size_Poly.
- by rewrite !(nth_map [::]) // !evaluateE.
Qed.
Lemma pieces_meet v v' : admits t v -> admits t v' ->
  d < count (fun j => piece_of d v j == piece_of d v' j) members -> v = v'.
Proof.
case: v v' => [v|] [v'|] // a b; try by rewrite (@eq_count _ _ pred0) ?count_pred0.
by move/(codewords_meet (pack_regular _) (pack_regular _)) => E; rewrite -unpack_pack // E unpack_pack.
Qed.

Lemma read_pieces_message ps : all valid_piece ps -> read_pieces t d (size ps) (pieces_message ps) = Some ps.
Proof.
suff general before : all valid_piece ps -> fill t d (sizes_from (size before) ps)
    (flatten [seq oapp snd [::] p | p <- ps]) (before ++ nseq (size ps) None) = Some (before ++ ps).
  exact: (general [::]).
elim: ps before => [|p ps IH] before //= /andP[ok /(IH (rcons before p))].
rewrite size_rcons !cat_rcons => <-; case: p ok => [[[es bs] s]|] //= /andP[-> /eqP<-].
rewrite !size_cat /= addnS ltnS !leq_addr take_size_cat // drop_size_cat //=; congr fill.
by elim: (before) => //= b rest ->.
Qed.

Lemma decode_codeword_sound sent c : decode_codeword d sent = Some c ->
  regular c /\ q - f <= count (fun j => sent j == symbols_at c j) members.
Proof.
rewrite /decode_codeword; case: filter => // sizes _; case: decode_batch => // [[ps _]].
by case: ifP => // many [<-]; split=> //; apply/allP => p /mapP[r _ ->]; rewrite size_mkseq.
Qed.

Hypothesis low : d <= f.
Lemma decode_codeword_complete sent c : regular c -> size c.2 = symbols d c.1 ->
  q - f <= count (fun j => sent j == symbols_at c j) members -> decode_codeword d sent = Some c.
Proof.
case: c => sizes ps /(all_nthP [::]) reg; cbn [fst snd] in reg => sz many; rewrite /decode_codeword.
pose (right j := sent j == symbols_at (sizes, ps) j); pose (named j := omap fst (sent j) == Some sizes).
have named_right j : right j -> named j by rewrite /named => /eqP->.
have enough : q - f <= count named members by apply: leq_trans many (sub_count named_right _).
case E: filter => [|first rest].
  have [j hj /eqP sj] := some_honest (leq_trans overwhelming_gt enough).
  have := in_nil sizes; rewrite -E mem_filter size_filter enough mem_pmap -sj.
  by rewrite (map_f (fun j => omap fst (sent j))) // mem_members member_lt.
have {E} -> : first = sizes.
  have := mem_head first rest; rewrite -E mem_filter size_filter => /andP[/(overwhelming_meet enough)[j _]].
  by case/andP=> /eqP-> /eqP[].
have [k|||found -> polys] := @decode_batch_corrects _ d (symbols d sizes) (filter named members)
  (fun j => oapp snd [::] (sent j)) (fun k => Poly (nth [::] ps k)) (predC right)
  (spread_filter _ spread_members).
- by rewrite -sz => /reg /eqP<-; apply: size_Poly.
- have := use count_predC right (filter named members); rewrite size_filter (count_filter right).
  have := use count_size named members; rewrite size_iota.
  have : q - f <= count (predI right named) members.
    by apply: leq_trans many (sub_count _ _) => j rj; rewrite /= named_right // andbT.
  by move: low; sizes.
- move=> j _ /negPn /eqP->; rewrite -sz /=; symmetry.
  by apply: (@mkseq_is _ 0%R) => [|k lt]; rewrite ?size_map // (nth_map [::]) // evaluateE.
suff -> : [seq mkseq (nth 0%R p) d.+1 | p <- found] = ps by rewrite many.
transitivity [seq mkseq (nth 0%R (polyseq P)) d.+1 | P <- map Poly found].
  by rewrite -map_comp; apply: eq_map => p; apply: eq_mkseq => i; rewrite coef_Poly.
rewrite polys -map_comp -sz; apply: (@mkseq_is _ [::]) => // k /reg /eqP E.
by apply: (@mkseq_is _ 0%R) => // i _; rewrite coef_Poly.
Qed.

Lemma decode_value_right sent v : admits t v ->
  q - f <= count (fun j => sent j == piece_of d v j) members -> decode_value t d sent = v.
Proof.
rewrite /decode_value; case: v => [v|] ok many.
  rewrite (decode_codeword_complete (pack_regular v) _ many); first exact: unpack_pack.
  by case: (v) => [[g es] bs]; rewrite /= size_groups.
case E: decode_codeword => [c|] //; have [j _] := overwhelming_meet many (decode_codeword_sound E).2.
by case/andP=> /eqP->.
Qed.
End Pieces.
