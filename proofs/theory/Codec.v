(* What an honest seat encodes, the topic admits and every seat parses. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.Codec.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma numbers_of_varint d n rest :
  n < 128 ^ d.+1 -> numbers_of (varint d.+1 n ++ rest) = n :: numbers_of rest.
Proof.
elim: d n => [|d IH] n small; first by rewrite /= [n < _]small /= [n < _]small.
have -> : varint d.+2 n = if n < 128 then [:: n] else 128 + n %% 128 :: varint d.+1 (n %/ 128) by [].
case: ifP => [lt|_]; first by rewrite /= lt.
rewrite cat_cons; cbn [numbers_of]; rewrite IH ?ltn_divLR -?expnSr // ltnNge leq_addr addKn.
by cbn [head behead negb]; rewrite addnC mulnC -divn_eq.
Qed.
Lemma size_varint d n : size (varint d n) <= d.
Proof. by elim: d n => //= d IH n; case: ifP => //= _; rewrite ltnS. Qed.
Lemma varint_bytes d n : all (fun b => b < 256) (varint d n).
Proof. by elim: d n => //= d IH n; case: ifP => /=; rewrite ?IH; lia. Qed.

Lemma shape_const (A : Type) T (g : A -> seq T) n s :
  (forall x, size (g x) = n) -> shape (map g s) = nseq (size s) n.
Proof. by move=> sz; elim: s => //= x s ->; rewrite sz. Qed.
Lemma all_flatten T (a : pred T) ss : all a (flatten ss) = all (all a) ss.
Proof. by elim: ss => //= s ss <-; rewrite all_cat. Qed.
Lemma size_flatten_le (A : eqType) T (g : A -> seq T) n s :
  {in s, forall x, size (g x) <= n} -> size (flatten (map g s)) <= size s * n.
Proof.
elim: s => //= x s IH sz; rewrite size_cat mulSn leq_add ?sz ?mem_head // IH // => y ys.
by rewrite sz // inE ys orbT.
Qed.

Section Codec.
Context {X : setting}.
Variables (A : eqType) (fm : format A).
Hypothesis lawful : forall x, [/\ size (to_numbers fm x) = width fm,
  length fm (to_numbers fm x) = size (to_elements fm x)
  & assemble fm (to_numbers fm x) (to_elements fm x) = x].

Let shapeE list : shape (map (to_numbers fm) list) = nseq (size list) (width fm).
Proof. by apply: shape_const => x; case: (lawful x). Qed.
Let size_numbers list : size (flatten (map (to_numbers fm) list)) = size list * width fm.
Proof. by rewrite size_flatten shapeE sumn_nseq mulnC. Qed.

Lemma parse_encode t list : size list <= largest t ->
  {in list, forall x, all (leq^~ (largest t)) (to_numbers fm x)} ->
  parse fm t (encode fm t list) = Some list.
Proof.
move=> short small; rewrite /parse /encode; set ns := _ :: _.
have bounded : all (leq^~ (largest t)) ns by rewrite /= short all_flatten all_map; apply/allP.
have -> : numbers_of (bytes_of t ns) = ns.
  have fits : largest t < 128 ^ digits t.
    by apply: leq_trans (@trunc_log_ltn 128 _ isT) _; rewrite leq_pexp2l // leq_maxr.
  have : 0 < digits t by rewrite leq_max.
  rewrite /bytes_of; case: (digits t) fits => // d fits _.
  elim: ns bounded => // n ns IH /andP[le /IH E].
  by cbn [map flatten foldr]; rewrite numbers_of_varint ?E // (leq_ltn_trans le).
have -> : all (fun n => n < limit t) ns by apply: sub_all bounded => n le; rewrite leq_max ltnS le orbT.
rewrite !eqxx /= size_numbers eqxx /= -shapeE flattenK.
have -> : map (length fm) (map (to_numbers fm) list) = shape (map (to_elements fm) list).
  by rewrite /shape -!map_comp; apply: eq_map => x /=; case: (lawful x).
rewrite size_flatten eqxx flattenK /= zip_map -map_comp map_id_in // => x _.
by case: (lawful x).
Qed.

Lemma admits_encode t t' list each : tag t = tag t' -> largest t <= largest t' ->
  {in list, forall x, size (to_elements fm x) <= each} -> size list * each <= most_elements t' ->
  (size list * width fm).+1 <= most_numbers t' -> admits t' (encode fm t list).
Proof.
move=> same le sz elements numbers; rewrite /admits /encode same eqxx.
rewrite (leq_trans (size_flatten_le sz)) // all_flatten all_map; apply/and4P; split=> //; last first.
  by apply/allP => n _; apply: varint_bytes.
apply: leq_trans (size_flatten_le (fun n _ => size_varint (digits t) n)) _.
rewrite mulnC leq_mul //; last by rewrite /= size_numbers.
by have := leq_trunc_log 128 le; rewrite /digits; lia.
Qed.
End Codec.
