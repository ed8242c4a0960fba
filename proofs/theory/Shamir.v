(* Symmetric polynomials in two variables: their rows agree, and rows that agree come from one. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir.
From Qmpc Require Import Security theory.Runs theory.Polynomials.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Shamir.
Context {W : world}.
Implicit Types (S : bivariate) (entry : nat -> nat -> F).

Definition value_at S x y := evaluate [seq evaluate line y | line <- S] x.
Lemma row_at S i x : evaluate (at_seat S i) x = value_at S x (point i). Proof. by []. Qed.
Lemma value_of_entries entry x y :
  value_at (of_entries entry) x y = \sum_(i < f.+1) \sum_(j < f.+1) entry i j * y ^+ j * x ^+ i.
Proof.
rewrite /value_at -map_comp -/(mkseq _ _) evaluate_mkseq.
by apply: eq_bigr => i _; rewrite /comp evaluate_mkseq mulr_suml.
Qed.
Lemma nth_of_entries entry i j : (i <= f)%N -> (j <= f)%N -> (nth [::] (of_entries entry) i)`_j = entry i j.
Proof. by move=> *; rewrite !nth_mkseq. Qed.
Lemma eq_of_entries entry entry' :
  (forall i j, (i <= f)%N -> (j <= f)%N -> entry i j = entry' i j) -> of_entries entry = of_entries entry'.
Proof. by move=> same; apply: eq_in_mkseq => i lt; apply: eq_in_mkseq => j; apply: same. Qed.
Lemma entries_symmetric entry : (forall i j, entry i j = entry j i) -> is_symmetric (of_entries entry).
Proof. by move=> sym; apply/eqP/eq_of_entries => i j *; rewrite nth_of_entries. Qed.
Lemma symmetric_size S : is_symmetric S -> size S = f.+1.
Proof. by move/eqP->; rewrite size_mkseq. Qed.
Lemma value_sym S x y : is_symmetric S -> value_at S x y = value_at S y x.
Proof.
move/eqP=> E; rewrite E !value_of_entries exchange_big; apply: eq_bigr => i _; apply: eq_bigr => j _.
by rewrite mulrAC [in LHS]E nth_of_entries // -ltnS.
Qed.

(* S(x, .) as a polynomial. At x = 0 it is the sharing of the secret. *)
Definition slice S x : {poly F} := Poly [seq evaluate line x | line <- S].
Lemma size_slice S x : is_symmetric S -> (size (slice S x) <= f.+1)%N.
Proof. by move/symmetric_size<-; rewrite (leq_trans (size_Poly _)) ?size_map. Qed.
Lemma sliceE S x y : is_symmetric S -> (slice S x).[y] = value_at S x y.
Proof. by move=> sym; rewrite value_sym // -evaluateE. Qed.

Lemma rows_agree mine i j : all is_symmetric mine -> at_seat (rows_for mine i) j = at_seat (rows_for mine j) i.
Proof. by move/allP=> sym; rewrite /at_seat -!map_comp; apply/eq_in_map => S /sym; apply: value_sym. Qed.
Lemma nth_at_seat (ps : seq (seq F)) j k : (at_seat ps j)`_k = evaluate (nth [::] ps k) (point j).
Proof. by elim: ps k => [|p ps IH] [|k] //=. Qed.
Lemma nth_rows_for mine j k : nth [::] (rows_for mine j) k = at_seat (nth [::] mine k) j.
Proof. by elim: mine k => [|p ps IH] [|k] //=. Qed.
Lemma share_rows_for mine j k : share (rows_for mine j) k = value_at (nth [::] mine k) 0 (point j).
Proof. by rewrite /share nth_rows_for -evaluate0. Qed.

Definition shaped n (r : rows) := shape r = nseq n f.+1.
Lemma shaped_size n r : shaped n r -> size r = n.
Proof. by move/(congr1 size); rewrite size_map size_nseq. Qed.
Lemma rows_shaped mine j : all is_symmetric mine -> shaped (size mine) (rows_for mine j).
Proof. by rewrite /shaped; elim: mine => //= S mine IH /andP[/symmetric_size sz /IH->]; rewrite size_map sz. Qed.

(* The polynomial that has these rows at the seats hs. *)
Definition through hs (row : nat -> seq F) := of_entries (fun a b => (L hs (fun h => (row h)`_a))`_b).

Section Through.
Variables (hs : seq nat) (row : nat -> seq F).
Hypotheses (sp : spread hs) (enough : size hs = f.+1).
Let fits (p : seq F) i := size p = f.+1 /\ {in hs, forall h, evaluate p (point h) = evaluate (row h) (point i)}.
Hypothesis consistent : {in hs, forall i, fits (row i) i}.
Let basis h := Z (rem h hs) (point h).

Let expand (p : seq F) : size p = f.+1 -> Poly p = L hs (fun h => evaluate p (point h)).
Proof. by move=> sz; symmetry; apply: L_exact => // [|h _]; rewrite ?evaluateE // enough -sz size_Poly. Qed.
Let coefL y a : (L hs y)`_a = \sum_(h <- hs) y h * (basis h)`_a.
Proof. by rewrite LE coef_sum; apply: eq_bigr => h _; rewrite coefZ. Qed.

Let coef_row (p : seq F) a : size p = f.+1 -> p`_a = \sum_(h <- hs) evaluate p (point h) * (basis h)`_a.
Proof. by move=> sz; rewrite -[LHS]coef_Poly expand // coefL. Qed.

Lemma through_symmetric : is_symmetric (through hs row).
Proof.
have E a b : (L hs (fun h => (row h)`_a))`_b =
    \sum_(h <- hs) \sum_(g <- hs) evaluate (row h) (point g) * (basis g)`_a * (basis h)`_b.
  by rewrite coefL; apply: eq_big_seq => h /consistent[sz _]; rewrite [(row h)`_a]coef_row // mulr_suml.
apply: entries_symmetric => a b; rewrite !E exchange_big; apply: eq_big_seq => g gin; apply: eq_big_seq => h hin.
by rewrite mulrAC (consistent hin).2.
Qed.
Lemma through_row p i : fits p i -> at_seat (through hs row) i = p.
Proof.
case=> sz fit; apply: (@eq_from_nth _ 0) => [|a]; rewrite size_map size_mkseq // => af.
rewrite nth_at_seat nth_mkseq // evaluate_coefs -?enough ?size_L // L_horner [RHS]coef_row //.
transitivity (\sum_(h <- hs) \sum_(g <- hs) evaluate (row h) (point g) * (basis g)`_a * (basis h).[point i]).
  by apply: eq_big_seq => h /consistent[szh _]; rewrite [(row h)`_a]coef_row // mulr_suml.
rewrite exchange_big; apply: eq_big_seq => g gin; have [szg agree] := consistent gin.
rewrite fit // [in RHS]evaluateE expand // L_horner mulr_suml; apply: eq_big_seq => h hin.
by rewrite mulrAC agree.
Qed.
End Through.

Lemma throughK hs row S : spread hs -> size hs = f.+1 -> is_symmetric S ->
  {in hs, forall h, row h = at_seat S h} -> through hs row = S.
Proof.
move=> sp enough sym on; have /eqP E := sym; rewrite [RHS]E; apply: eq_of_entries => a b af bf.
have sz : size (nth [::] S a) = f.+1 by rewrite E nth_mkseq // size_mkseq.
rewrite (@L_exact _ _ _ (Poly (nth [::] S a))) // ?enough -?sz ?size_Poly // => [|h /on->].
  by rewrite coef_Poly [in LHS]E nth_of_entries.
by rewrite nth_at_seat evaluateE.
Qed.

Definition first_seats (G : pred nat) := take f.+1 (filter G members).
Lemma first_seatsP G : (f < count G members)%N ->
  [/\ spread (first_seats G), size (first_seats G) = f.+1 & {in first_seats G, forall h, G h}].
Proof.
move=> many; rewrite spread_take ?spread_filter ?spread_members // size_takel ?size_filter //.
by split=> // h /mem_take; rewrite mem_filter => /andP[].
Qed.
Lemma many_honest : (f < count honest_member members)%N.
Proof. exact/(leq_trans overwhelming_gt)/all_honest. Qed.

(* If every honest member's rows agree with those of f + 1 of them, all come from one batch. *)
Lemma rows_bind n (own : nat -> rows) (G : pred nat) :
  (f < count G members)%N -> (forall g, G g -> honest_member g) ->
  (forall i, honest_member i -> shaped n (own i)) ->
  (forall i g, honest_member i -> G g -> at_seat (own i) g = at_seat (own g) i) ->
  exists Ss, [/\ size Ss = n, all is_symmetric Ss & forall i, honest_member i -> own i = rows_for Ss i].
Proof.
move=> /first_seatsP[sp sz inG] sub shapes agree.
have fits k i : (k < n)%N -> honest_member i -> size (nth [::] (own i) k) = f.+1 /\
    {in first_seats G, forall h, evaluate (nth [::] (own i) k) (point h) = evaluate (nth [::] (own h) k) (point i)}.
  move=> kn hi; split=> [|h /inG Gh]; last by rewrite -!nth_at_seat agree.
  by rewrite -nth_shape shapes // nth_nseq kn.
exists (mkseq (fun k => through (first_seats G) (fun h => nth [::] (own h) k)) n); split=> [||i hi].
- exact: size_mkseq.
- rewrite all_map; apply/allP => k; rewrite mem_iota => kn.
  by apply: through_symmetric => // h /inG /sub; apply: fits.
symmetry; rewrite /rows_for -map_comp; apply: (@mkseq_is _ [::]) => [|k kn]; first exact/shaped_size/shapes.
by apply: through_row => // [h /inG /sub|]; apply: fits.
Qed.
End Shamir.
