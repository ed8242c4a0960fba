(* Lists of coefficients are polynomials; interpolation is right; decoding corrects errors. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Polynomials Security theory.Runs.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Lists.
Context {X : setting}.
Implicit Types (p r : seq F) (P R : {poly F}).

Lemma evaluateE p x : evaluate p x = (Poly p).[x].
Proof. by rewrite horner_Poly; elim: p => //= c p ->. Qed.
Lemma evaluate0 p : evaluate p 0 = p`_0.
Proof. by case: p => //= c p; rewrite mulr0 add0r. Qed.
Lemma nth_plus p r i : (plus p r)`_i = p`_i + r`_i.
Proof. by elim: p r i => [|a p IH] [|b r] [|i] //=; rewrite ?nth_nil ?addr0 ?add0r. Qed.
Lemma nth_scale c p i : (scale c p)`_i = c * p`_i.
Proof. by elim: p i => [|a p IH] [|i] //=; rewrite mulr0. Qed.
Lemma plusE p r : Poly (plus p r) = Poly p + Poly r.
Proof. by apply/polyP => i; rewrite coefD !coef_Poly nth_plus. Qed.
Lemma scaleE c p : Poly (scale c p) = c *: Poly p.
Proof. by apply/polyP => i; rewrite coefZ !coef_Poly nth_scale. Qed.
Lemma consE c p : Poly (c :: p) = Poly p * 'X + c%:P.
Proof. exact: cons_poly_def. Qed.
Lemma timesE p r : Poly (times p r) = Poly p * Poly r.
Proof.
elim: p => [|c p IH]; first by rewrite mul0r.
by rewrite [times _ _]/= plusE scaleE !consE IH -mul_polyC addr0 mulrDl addrC mulrAC.
Qed.
Lemma with_rootE h p : Poly (with_root h p) = Poly p * ('X - (point h)%:P).
Proof. by rewrite plusE scaleE consE addr0 mulrBr addrC scaleNr -mul_polyC [_%:P * _]mulrC. Qed.
Lemma sumE T (g : T -> F) s : sum (map g s) = \sum_(x <- s) g x.
Proof. by rewrite /sum foldrE big_map. Qed.
Lemma evaluate_mkseq (g : nat -> F) n x : evaluate (mkseq g n) x = \sum_(i < n) g i * x ^+ i.
Proof.
rewrite evaluateE (@horner_coef_wide _ n) ?(leq_trans (size_Poly _)) ?size_mkseq //.
by apply: eq_bigr => i _; rewrite coef_Poly nth_mkseq.
Qed.
Lemma evaluate_coefs P n x : (size P <= n)%N -> evaluate (mkseq (nth 0 P) n) x = P.[x].
Proof. by move=> sz; rewrite evaluate_mkseq (horner_coef_wide _ sz). Qed.
Lemma Poly_inj p r : size p = size r -> Poly p = Poly r -> p = r.
Proof. by move=> sz same; apply: (@eq_from_nth _ 0) => // i _; rewrite -coef_Poly same coef_Poly. Qed.

Lemma size_add_le P R n : (size P <= n -> size R <= n -> size (P + R)%R <= n)%N.
Proof. by move=> a b; rewrite (leq_trans (size_add _ _)) // geq_max a. Qed.
Lemma size_sub_le P R n : (size P <= n -> size R <= n -> size (P - R)%R <= n)%N.
Proof. by move=> a b; rewrite size_add_le ?size_opp. Qed.
Lemma size_scale_le c P n : (size P <= n -> size (c *: P) <= n)%N.
Proof. exact/leq_trans/size_scale_leq. Qed.
Lemma size_mul_le P R a b : (size P <= a.+1 -> size R <= b -> size (P * R)%R <= a + b)%N.
Proof. by have := size_mul_leq P R; move: (size P) (size R) (size _) => u v w; lia. Qed.
Lemma size_sum_le (T : eqType) (s : seq T) (g : T -> {poly F}) n :
  {in s, forall x, size (g x) <= n}%N -> (size (\sum_(x <- s) g x)%R <= n)%N.
Proof.
by move=> sz; rewrite big_seq; elim/big_ind: _ => //; [rewrite size_poly0 | move=> *; apply: size_add_le].
Qed.
End Lists.

Section Interpolation.
Context {W : world}.
Implicit Types (P R : {poly F}) (hs : seq nat) (y : nat -> F).

(* Seats that have distinct points other than 0. *)
Definition spread hs := uniq hs && all (fun h => h.+1 < order)%N hs.
Lemma spread_sub hs hs' : subseq hs' hs -> spread hs -> spread hs'.
Proof.
move=> sub /andP[u /allP lt]; rewrite /spread (subseq_uniq sub) //.
by apply/allP => h /(mem_subseq sub) /lt.
Qed.
Lemma spread_filter a hs : spread hs -> spread (filter a hs).
Proof. exact/spread_sub/filter_subseq. Qed.
Lemma spread_take n hs : spread hs -> spread (take n hs).
Proof. exact/spread_sub/take_subseq. Qed.
Lemma spread_iota n : (n < order)%N -> spread (iota 0 n).
Proof. by move=> lt; rewrite /spread iota_uniq; apply/allP => h; rewrite mem_iota; lia. Qed.
Lemma spread_members : spread members. Proof. exact/spread_iota/large_field. Qed.
Lemma point_inj hs : spread hs -> {in hs &, injective point}.
Proof.
by case/andP=> _ /allP lt a b /lt ? /lt ? /(congr1 number); rewrite !elementK //; case.
Qed.
Lemma point_neq0 hs h : spread hs -> h \in hs -> point h != 0.
Proof.
case/andP=> _ /allP lt /lt ho; apply/eqP => /(congr1 number).
by rewrite -element0 !elementK //; lia.
Qed.

(* A polynomial is fixed by as many values as it has coefficients. *)
Lemma poly_eq hs P R n : spread hs -> (size P <= n)%N -> (size R <= n)%N -> (n <= size hs)%N ->
  {in hs, forall h, P.[point h] = R.[point h]} -> P = R.
Proof.
move=> sp a b many same; apply/eqP; rewrite -subr_eq0; apply/eqP.
apply: (@roots_geq_poly_eq0 _ _ (map point hs)).
- by rewrite all_map; apply/allP => h /same E; rewrite /= rootE hornerD hornerN E subrr.
- by rewrite (map_inj_in_uniq (point_inj sp)); case/andP: sp.
- by rewrite size_map (leq_trans _ many) // size_sub_le.
Qed.
Lemma members_eq (a : pred nat) P R n : (size P <= n)%N -> (size R <= n)%N ->
  (n <= count a members)%N -> (forall h, (h < q)%N -> a h -> P.[point h] = R.[point h]) -> P = R.
Proof.
move=> sP sR many same; apply: (poly_eq (spread_filter a spread_members) sP sR).
  by rewrite size_filter.
by move=> h; rewrite mem_filter mem_members => /andP[? ?]; apply: same.
Qed.
Lemma honest_eq P R : (size P <= (2 * f).+1)%N -> (size R <= (2 * f).+1)%N ->
  (forall h, honest_member h -> P.[point h] = R.[point h]) -> P = R.
Proof.
move=> sP sR same; apply: (@members_eq honest_member _ _ _ sP sR) => [|h _ /same] //.
by have := @all_honest W honest_member (fun _ => id); sizes.
Qed.

Definition Z hs x := Poly (vanishing hs x).
Lemma ZE hs x (P := \prod_(h <- hs) ('X - (point h)%:P)) : Z hs x = P.[x]^-1 *: P.
Proof.
rewrite /Z scaleE evaluateE; suff -> : Poly (foldr with_root [:: 1] hs) = P by [].
rewrite {}/P; elim: hs => [|h hs IH]; first by rewrite big_nil consE mul0r add0r.
by rewrite big_cons -IH mulrC -with_rootE.
Qed.
Lemma size_Z hs x : (size (Z hs x) <= (size hs).+1)%N.
Proof. by rewrite ZE size_scale_le // size_prod_XsubC. Qed.
Lemma Z_root hs x h : h \in hs -> (Z hs x).[point h] = 0.
Proof. by move=> hin; rewrite ZE hornerZ (big_rem h hin) /= !hornerM !hornerXsubC subrr mul0r mulr0. Qed.
Lemma Z_one hs x : {in hs, forall h, point h != x} -> (Z hs x).[x] = 1.
Proof.
move=> off; rewrite ZE hornerZ mulVf // horner_prod prodf_seq_neq0.
by apply/allP => h /off; rewrite hornerXsubC subr_eq0 eq_sym.
Qed.

Definition L hs y := Poly (interpolate hs y).
Lemma LE hs y : L hs y = \sum_(h <- hs) y h *: Z (rem h hs) (point h).
Proof.
rewrite /L /interpolate foldrE big_map (big_morph Poly plusE (erefl : Poly [::] = 0)).
by apply: eq_bigr => h _; rewrite scaleE.
Qed.
Lemma size_L hs y : (size (L hs y) <= size hs)%N.
Proof.
rewrite LE size_sum_le // => h hin; rewrite size_scale_le // (leq_trans (size_Z _ _)) // size_rem //.
by case: (hs) hin.
Qed.
Lemma L_at hs y h : spread hs -> h \in hs -> (L hs y).[point h] = y h.
Proof.
move=> sp hin; have /andP[u _] := sp; rewrite LE horner_sum (bigD1_seq h) //= big1 => [|j jh].
  rewrite addr0 hornerZ Z_one ?mulr1 // => j; rewrite mem_rem_uniq // => /andP[jh jin].
  by apply: contra jh => /eqP /(point_inj sp jin hin) ->.
by rewrite hornerZ Z_root ?mulr0 // mem_rem_uniq // inE eq_sym jh.
Qed.
Lemma L_exact hs y P : spread hs -> (size P <= size hs)%N -> {in hs, forall h, y h = P.[point h]} ->
  L hs y = P.
Proof. by move=> sp sz on; apply: (poly_eq sp (size_L _ _) sz) => // h hin; rewrite L_at ?on. Qed.
(* Through the first d + 1 of some seats whose values lie on a polynomial of degree d. *)
Lemma L_take d hs y P : spread hs -> (size P <= d.+1)%N -> (d < size hs)%N ->
  {in hs, forall h, y h = P.[point h]} -> L (take d.+1 hs) y = P.
Proof.
by move=> sp sz many on; apply: L_exact => [||h /mem_take /on]; rewrite ?spread_take ?size_takel.
Qed.
Lemma L_horner hs y x : (L hs y).[x] = \sum_(h <- hs) y h * (Z (rem h hs) (point h)).[x].
Proof. by rewrite LE horner_sum; apply: eq_bigr => h _; rewrite hornerZ. Qed.

(* Decoding. Both solutions stay solutions, and their weights add up to the degree plus 2 plus the
   number of seats. Their determinant is never 0, so neither is trivial. *)
Section Decoding.
Variables (d : nat) (y : nat -> F).

Definition solves hs s :=
  [/\ {in hs, forall h, miss y h s = 0}, (size (Poly (Q s)) <= weight s)%N
    & (size (Poly (E s)) <= weight s - d)%N].
Definition det (s : solution * solution) := Poly (Q s.1) * Poly (E s.2) - Poly (Q s.2) * Poly (E s.1).
Definition solved hs s :=
  [/\ solves hs s.1, solves hs s.2, (weight s.1 + weight s.2 = size hs + d.+2)%N & det s != 0].

Lemma solved_swap hs a b : solved hs (a, b) -> solved hs (b, a).
Proof. by case=> /= ? ? w n; split=> //=; [rewrite addnC | rewrite /det -opprB oppr_eq0]. Qed.
Lemma solved_lighter hs s (s' := lighter_first s) :
  solved hs s -> solved hs s' /\ (weight s'.1 <= weight s'.2)%N.
Proof.
by rewrite {}/s' /lighter_first; case: s => a b /=; case: leqP => // /ltnW ? /solved_swap.
Qed.
Lemma solved_eliminate hs h a b : solved hs (a, b) ->
  miss y h b = 0 \/ miss y h a != 0 /\ (weight a <= weight b)%N -> solved (h :: hs) (eliminate y h a b).
Proof.
case=> /= [[ma qa ea] [mb qb eb] w nz] pivot; rewrite /eliminate; set c := - _.
have grow (P : {poly F}) n : (size P <= n -> size (P * ('X - (point h)%:P))%R <= n.+1)%N.
  by move=> sz; rewrite mulrC (@size_mul_le _ _ _ 1) ?size_XsubC.
split; rewrite /solves /det; cbn [fst snd Q E weight].
- split; rewrite ?with_rootE ?grow //.
    move=> j jin; transitivity (miss y j a * (point j - point h)).
      rewrite /miss; cbn [Q E]; rewrite !evaluateE !with_rootE !hornerM hornerXsubC.
      by rewrite mulrA -mulrBl.
    by case/predU1P: jin => [->|/ma->]; rewrite ?subrr ?mulr0 ?mul0r.
  case: (leqP d (weight a)) => [?|small]; first by rewrite subSn ?grow.
  by move: ea; rewrite (eqP (ltnW small)) size_poly_leq0 => /eqP->; rewrite mul0r size_poly0.
- have linear j : miss y j (Solution (plus (scale c (Q a)) (Q b)) (plus (scale c (E a)) (E b)) (weight b))
                  = c * miss y j a + miss y j b.
    by rewrite /miss; cbn [Q E]; rewrite !evaluateE !plusE !scaleE !hornerD !hornerZ; ring.
  split=> [j||]; rewrite ?linear ?plusE ?scaleE.
  + case/predU1P=> [->|jin]; last by rewrite ma ?mb // mulr0 addr0.
    by rewrite /c; case: pivot => [->|[? _]]; rewrite mulNr ?mul0r ?divfK ?addNr.
  + case: pivot => [z|[_ le]]; first by rewrite /c z mul0r oppr0 scale0r add0r.
    by rewrite size_add_le ?size_scale_le ?(leq_trans qa).
  + case: pivot => [z|[_ le]]; first by rewrite /c z mul0r oppr0 scale0r add0r.
    by rewrite size_add_le ?size_scale_le ?(leq_trans ea) ?leq_sub2r.
- by rewrite /= !addSn w.
- rewrite !with_rootE !plusE !scaleE -!mul_polyC.
  rewrite [_ - _](_ : _ = det (a, b) * ('X - (point h)%:P)) ?mulf_neq0 ?polyXsubC_eq0 //.
  by rewrite /det /=; move: (_ - _%:P) (c%:P) (Poly (Q a)) (Poly (Q b)) (Poly (E a)) (Poly (E b)) => *; ring.
Qed.
Lemma solved_solve hs : solved hs (solve d hs y).
Proof.
elim: hs => [|h hs /solved_lighter[]].
  have one : Poly [:: 1] = 1 :> {poly F} by rewrite consE mul0r add0r.
  split; rewrite /solves /det /solve; cbn [foldr fst snd Q E weight];
    rewrite ?one /= ?size_poly1 ?size_poly0 ?subSnn //.
  by rewrite mulr1 mulr0 subr0 oner_neq0.
rewrite [solve _ (_ :: _) _]/= /add_seat; case: lighter_first => a b ab le.
by case: eqP => [z|/eqP z]; apply: solved_eliminate; auto; apply: solved_swap.
Qed.

Variables (hs : seq nat) (P : {poly F}).
Hypotheses (sp : spread hs) (degP : (size P <= d.+1)%N).
Let wrong := count (fun h => P.[point h] != y h) hs.
Hypothesis near : (d + 2 * wrong < size hs)%N.

Lemma size_errors p : size (errors hs y p) = count (fun h => (Poly p).[point h] != y h) hs.
Proof. by rewrite size_filter; apply: eq_count => h; rewrite evaluateE. Qed.
Lemma guess_sound trusted p : guess d hs y trusted = Some p -> Poly p = P.
Proof.
rewrite /guess; case: ifP => // close [E]; rewrite E size_errors in close.
have sz : (size (Poly p) <= d.+1)%N by rewrite -E (leq_trans (size_L _ _)) // size_take; case: ifP; lia.
pose bad := predU (fun h => P.[point h] != y h) (fun h => (Poly p).[point h] != y h).
apply: (poly_eq (spread_filter (predC bad) sp) sz degP) => [|h].
  have := count_predC bad hs; have := count_predUI (fun h => P.[point h] != y h)
    (fun h => (Poly p).[point h] != y h) hs.
  by rewrite size_filter -/bad -/wrong; move: near close; lia.
by rewrite mem_filter /= negb_or !negbK => /andP[/andP[/eqP-> /eqP->]].
Qed.

Theorem decode_corrects : exists2 p, decode d hs y = Some p & Poly p = P.
Proof.
rewrite /decode; case G1: guess => [p|]; first by exists p => //; apply: guess_sound G1.
have [] := solved_lighter (solved_solve hs); case: lighter_first => a b [/= [ma qa ea] _ w nz] le.
have missE h : h \in hs -> (Poly (Q a)).[point h] = y h * (Poly (E a)).[point h].
  by move/ma/eqP; rewrite subr_eq0 !evaluateE => /eqP.
have split := count_predC (fun h => P.[point h] != y h) hs; rewrite -/wrong in split.
(* Q and P E agree at every seat that is right. *)
have QE : Poly (Q a) = P * Poly (E a).
  apply: (@poly_eq [seq h <- hs | P.[point h] == y h] _ _ (d + (weight a - d))); rewrite ?spread_filter //.
  - by apply: leq_trans qa _; lia.
  - exact: size_mul_le.
  - rewrite size_filter (@eq_count _ _ (predC (fun h => P.[point h] != y h))) => [|h]; last by rewrite /= negbK.
    by move: near; lia.
  - by move=> h; rewrite mem_filter hornerM => /andP[/eqP-> /missE].
have Enz : Poly (E a) != 0 by apply: contra nz => /eqP z; rewrite /det /= QE z !(mulr0, mul0r) subrr.
set trusted := filter _ hs.
have many : (d < size trusted)%N.
  pose zero h := evaluate (E a) (point h) == 0.
  have : (count zero hs < weight a - d)%N.
    rewrite ltnNge; apply: contra Enz => le'; apply/eqP.
    apply: (poly_eq (spread_filter zero sp) ea); rewrite ?size_poly0 ?size_filter // => h.
    by rewrite mem_filter horner0 -evaluateE => /andP[/eqP].
  by have := count_predC zero hs; rewrite size_filter -[count (fun _ => _ != _) _]/(count (predC zero) hs); move: near; lia.
have exact : L (take d.+1 trusted) y = P.
  apply: L_take; rewrite ?spread_filter // => h; rewrite mem_filter evaluateE => /andP[n /missE].
  by rewrite QE hornerM => /(mulIf n).
by exists (interpolate (take d.+1 trusted) y); rewrite // /guess size_errors -/(L _ _) exact near.
Qed.
End Decoding.

(* A batch, in which the same few seats may be wrong in any of the sharings. *)
Theorem decode_batch_corrects d n hs word (P : nat -> {poly F}) (bad : pred nat)
    (right := fun h => mkseq (fun k => (P k).[point h]) n) :
  spread hs -> (forall k, k < n -> size (P k) <= d.+1)%N -> (d + 2 * count bad hs < size hs)%N ->
  {in hs, forall h, ~~ bad h -> word h = right h} ->
  exists2 ps, decode_batch d n hs word = Some (ps, [seq h <- hs | right h != word h])
            & map Poly ps = mkseq P n.
Proof.
move=> sp deg near fine; rewrite /decode_batch; set ps := pmap _ _.
have polys : map Poly ps = mkseq P n.
  have : all (fun k => k < n)%N (iota 0 n) by apply/allP => k; rewrite mem_iota.
  rewrite /ps /mkseq; elim: (iota 0 n) => //= k ks IH /andP[kn /IH <-].
  have [|p -> <-] // := @decode_corrects d (fun h => (word h)`_k) hs _ sp (deg k kn).
  apply: leq_ltn_trans near; rewrite leq_add2l leq_mul2l /=; apply: count_le => h hin.
  by apply: contraR => /(fine h hin) ->; rewrite nth_mkseq.
exists ps => //; rewrite -(size_map Poly) polys size_mkseq eqxx /=; congr (Some (_, _)).
apply: eq_filter => h; congr (_ != _); rewrite /right /mkseq (map_comp (horner^~ _) P) -/(mkseq P n) -polys.
by rewrite -map_comp; apply: eq_map => p; apply: evaluateE.
Qed.
End Interpolation.
