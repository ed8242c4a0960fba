(* Changing a sharing without changing the corrupt rows, by a shift of the dealer's tape.

   Z is 1 at 0 and 0 at the watched seats. If D is 0 at the corrupt seats, then adding
   D(x) Z(y) + Z(x) D(y) - D(0) Z(x) Z(y) to S adds D to the sharing S(x, 0), and nothing to a
   corrupt row. The coefficients of S are entries of the tape, so this adds a constant to it. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir Security Functionalities.
From Qmpc Require Import theory.Runs theory.Polynomials theory.Shamir theory.Shares.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Tapes.
Context {W : world}.

(* From position `start` on, n entries of t' are those of t plus u. *)
Definition Shift start n (u t t' : tape) := forall k, (k < n)%N -> t' (start + k)%N = t (start + k)%N + u k.
Definition glue T n (u v : nat -> T) k := if (k < n)%N then u k else v (k - n)%N.
Definition blocks T n (us : nat -> nat -> T) k := us (k %/ n)%N (k %% n)%N.

Lemma Shift_glue T (g : T -> F) o n m u v t t' : Shift o (n + m) (g \o glue n u v) t t' ->
  Shift o n (g \o u) t t' /\ Shift (o + n) m (g \o v) t t'.
Proof.
move=> sh; split=> k lt; first by rewrite sh /= /glue ?lt // ltn_addr.
by rewrite -addnA sh ?ltn_add2l //= /glue ltnNge leq_addr addKn.
Qed.
Lemma Shift_blocks T (g : T -> F) o c n us t t' b : Shift o (c * n) (g \o blocks n us) t t' -> (b < c)%N ->
  Shift (o + b * n) n (g \o us b) t t'.
Proof.
move=> sh bc k kn; rewrite -addnA sh /= /blocks ?modnMDl ?divnMDl ?modn_small ?divn_small ?addn0 //; first lia.
by apply: leq_trans (leq_mul bc (leqnn n)); rewrite mulSnr ltn_add2l.
Qed.
Lemma Shift_split o n m (u v t t' : tape) : Shift o (n + m) (glue n u v) t t' -> Shift o n u t t' /\ Shift (o + n) m v t t'.
Proof. exact: (@Shift_glue F id). Qed.
Lemma Shift_block o c n (us : nat -> tape) t t' b : Shift o (c * n) (blocks n us) t t' -> (b < c)%N ->
  Shift (o + b * n) n (us b) t t'.
Proof. exact: (@Shift_blocks F id). Qed.
Lemma glue_Shift o n m u v t t' : Shift o n u t t' -> Shift (o + n) m v t t' -> Shift o (n + m) (glue n u v) t t'.
Proof. move=> a b k lt; rewrite /glue; case: ltnP => [/a|le] //.
by rewrite -{1 2}(subnKC le) addnA b //; lia. Qed.
Lemma blocks_Shift o c n us t t' : (forall b, (b < c)%N -> Shift (o + b * n) n (us b) t t') ->
  Shift o (c * n) (blocks n us) t t'.
Proof.
move=> each k lt; have pos : (0 < n)%N by case: (n) lt; rewrite ?muln0.
by rewrite {1 2}(divn_eq k n) addnA each ?ltn_pmod ?ltn_divLR.
Qed.
Lemma Shift_after o n u t t' : Shift o n u t t' -> Shift 0 n u (after o t) (after o t'). Proof. by []. Qed.

Fixpoint untriangle n (D : nat -> nat -> F) : tape :=
  if n is n'.+1 then glue n (D 0%N) (untriangle n' (fun i j => D i.+1 j.+1)) else fun _ => 0.
Lemma triangle_shift n c D t t' i j : (forall i j, D i j = D j i) ->
  Shift 0 (triangle_draws n) ( *%R c \o untriangle n D) t t' -> (i < n)%N -> (j < n)%N ->
  triangle n t' i j = triangle n t i j + c * D i j.
Proof.
elim: n D t t' i j => // n IH D t t' i j sym /Shift_glue[line rest].
case: i j => [|i] [|j] lt lt' /=; rewrite ?addn0; [exact: line | exact: line | rewrite sym; exact: line |].
exact: (IH (fun i j => D i.+1 j.+1)) (Shift_after rest) _ _.
Qed.
Lemma triangle_sym n t i j : triangle n t i j = triangle n t j i.
Proof. by elim: n t i j => [|n IH] t [|i] [|j] //=; rewrite addnC. Qed.
End Tapes.

Section Shifts.
Context {W : world}.
Implicit Types (D : {poly F}) (p : seq F).

Lemma mem_corrupt_members j : (j \in corrupt_members) = corrupt j && (j < q)%N.
Proof. by rewrite mem_filter mem_members. Qed.
Lemma spread_corrupt : spread corrupt_members. Proof. exact/spread_filter/spread_members. Qed.
Lemma size_corrupt : (size corrupt_members <= f)%N. Proof. by rewrite size_filter few_corrupt. Qed.
Lemma watchedP : [/\ spread watched, size watched = f & {subset corrupt_members <= watched}].
Proof.
split; last by move=> j jin; rewrite /watched take_cat ltnNge size_corrupt mem_cat jin.
  apply: spread_take; have /andP[u lt] := use spread_members.
  have perm : perm_eq (corrupt_members ++ filter honest_member members) members.
    by rewrite (@eq_in_filter _ honest_member (predC corrupt)) ?perm_filterC // => j; rewrite mem_members /honest_member => ->.
  by rewrite /spread (perm_uniq perm) (perm_all _ perm) u.
by rewrite size_takel // size_cat !size_filter (leq_trans (ltnW many_honest)) ?leq_addl.
Qed.

Definition Unseen D := (size D <= f.+1)%N /\ {in corrupt_members, forall j, D.[point j] = 0}.
Definition ZW := unseen_by watched.
Lemma ZW_unseen : Unseen ZW.
Proof. by have [_ sz sub] := use watchedP; split=> [|j /sub]; [rewrite -sz; apply: size_Z | apply: Z_root]. Qed.
Lemma ZW0 : ZW.[0] = 1.
Proof. by apply: Z_one => h; apply: point_neq0; case: watchedP. Qed.

Definition bump D (Z : {poly F}) x a b := D`_a * Z`_b + Z`_a * D`_b - D.[x] * Z`_a * Z`_b.
Lemma bump_sym D Z x a b : bump D Z x a b = bump D Z x b a. Proof. by rewrite /bump; ring. Qed.
Lemma row_bump entry c D (Z : {poly F}) x j a : (size D <= f.+1)%N -> (size Z <= f.+1)%N -> (a <= f)%N ->
  (at_seat (of_entries (fun a b => entry a b + c * bump D Z x a b)) j)`_a = (at_seat (of_entries entry) j)`_a +
  c * (D`_a * Z.[point j] + Z`_a * D.[point j] - D.[x] * Z`_a * Z.[point j]).
Proof.
move=> sD sZ af; rewrite !nth_at_seat !nth_mkseq // !evaluate_mkseq.
rewrite (horner_coef_wide (point j) sD) (horner_coef_wide (point j) sZ) !mulr_sumr -big_split -sumrB mulr_sumr -big_split.
by apply: eq_bigr => b _; rewrite /bump /=; move: (_ ^+ _) => y; ring.
Qed.
Lemma eq_rows (S S' : nat -> nat -> F) j j' :
  (forall a, (a <= f)%N -> (at_seat (of_entries S) j)`_a = (at_seat (of_entries S') j')`_a) ->
  at_seat (of_entries S) j = at_seat (of_entries S') j'.
Proof. by move=> same; apply: (@eq_from_nth _ 0) => [|a]; rewrite !size_map // size_iota; apply: same. Qed.

Lemma extend_symmetric p t : is_symmetric (extend p t).
Proof. by apply: entries_symmetric => -[|i] [|j] //; rewrite 1?addnC // triangle_sym. Qed.
Lemma extend_shares p t y : (size p <= f.+1)%N -> value_at (extend p t) 0 y = (Poly p).[y].
Proof.
move=> sz; rewrite /value_at evaluate0 (nth_map [::]) ?size_mkseq // nth_mkseq //.
by rewrite -(evaluate_coefs y (leq_trans (size_Poly p) sz)); congr evaluate; apply: eq_mkseq => j; rewrite coef_Poly.
Qed.

Definition inner D := untriangle f (fun i j => bump D ZW 0 i.+1 j.+1).
Lemma extend_shift D c p p' t t' j : Unseen D -> Poly p' = Poly p + c *: D ->
  Shift 0 (triangle_draws f) ( *%R c \o inner D) t t' -> j \in corrupt_members ->
  at_seat (extend p' t') j = at_seat (extend p t) j.
Proof.
case=> sD zeros moved sh jin; have [sZ zerosZ] := use ZW_unseen; rewrite /extend.
set entry := (X in _ = at_seat (of_entries X) _).
have edge b : p'`_b = p`_b + c * bump D ZW 0 0 b.
  by rewrite -[LHS]coef_Poly moved coefD coefZ coef_Poly /bump -!horner_coef0 ZW0 mul1r mulr1 addrAC subrr add0r.
rewrite (@eq_of_entries _ _ (fun a b => entry a b + c * bump D ZW 0 a b)) => [|[|a] [|b] af bf]; rewrite /entry ?addn0 ?add0n //.
- by apply: eq_rows => a af; rewrite row_bump // zeros // zerosZ // !mulr0 addr0 subr0 mulr0 addr0.
- by rewrite bump_sym.
- by apply: triangle_shift sh _ _ => // x y; rewrite bump_sym.
Qed.

Lemma size_random s t : size (random_polynomial s t) = f.+1. Proof. by rewrite /= size_mkseq. Qed.
Lemma random_shift D c s t t' : (size D <= f.+1)%N -> Shift 0 f ( *%R c \o (fun k => D`_k.+1)) t t' ->
  Poly (random_polynomial (s + c * D.[0]) t') = Poly (random_polynomial s t) + c *: D.
Proof.
move=> sz sh; apply/polyP => k; rewrite coefD coefZ !coef_Poly horner_coef0; case: k => //= k.
by rewrite !nth_mkseq0; case: ltnP => [/sh|?] //; rewrite nth_default ?mulr0 ?addr0 // (leq_trans sz).
Qed.
Lemma hiding_shares s t y : value_at (hiding s t) 0 y = (Poly (random_polynomial s t)).[y].
Proof. by rewrite extend_shares ?size_random. Qed.
Lemma random_secret s t : (Poly (random_polynomial s t)).[0] = s.
Proof. by rewrite horner_coef0 coef_Poly. Qed.

Definition hiding_tape D := glue f (fun k => D`_k.+1) (inner D).
Lemma hiding_shift D c s s' t t' : Unseen D -> s' = s + c * D.[0] -> Shift 0 hiding_draws ( *%R c \o hiding_tape D) t t' ->
  (forall y, value_at (hiding s' t') 0 y = value_at (hiding s t) 0 y + c * D.[y]) /\
  {in corrupt_members, forall j, at_seat (hiding s' t') j = at_seat (hiding s t) j}.
Proof.
move=> unseen -> /Shift_glue[/(random_shift s unseen.1) moved rest].
by split=> [y|j]; [rewrite !hiding_shares moved hornerD hornerZ | apply: extend_shift unseen moved (Shift_after rest)].
Qed.

(* The watched seats and the secret fix a sharing. *)
Lemma watched_fix (P R : {poly F}) : (size P <= f.+1)%N -> (size R <= f.+1)%N ->
  {in watched, forall h, R.[point h] = P.[point h]} -> R = P + (R.[0] - P.[0]) *: ZW.
Proof.
move=> sP sR same; have [sp sz _] := use watchedP; apply/eqP; rewrite -subr_eq0; apply/eqP.
apply: (@roots_geq_poly_eq0 _ _ (0 :: map point watched)).
- rewrite /= all_map; apply/andP; split; last apply/allP => h hin;
    rewrite /= rootE hornerD hornerN hornerD hornerZ subr_eq0; first by rewrite ZW0 mulr1 addrC subrK.
  by rewrite Z_root // mulr0 addr0 same.
- rewrite /= (map_inj_in_uniq (point_inj sp)); case/andP: (sp) => -> _; rewrite andbT.
  by apply/mapP => -[h /(point_neq0 sp) /eqP + /esym].
- by rewrite /= size_map sz size_sub_le ?size_add_le ?size_scale_le ?ZW_unseen.1.
Qed.
(* A polynomial of degree d with the values that the adversary has of another one. *)
Definition dummy_polynomial d hs y := L (take d.+1 hs) y.
Lemma size_dummy d hs y : (size (dummy_polynomial d hs y) <= d.+1)%N.
Proof. by rewrite (leq_trans (size_L _ _)) // size_take; case: ifP; lia. Qed.
Lemma dummy_agrees d hs y (P : {poly F}) : spread hs -> (size P <= d.+1)%N ->
  {in hs, forall h, y h = P.[point h]} -> {in hs, forall h, (dummy_polynomial d hs y).[point h] = P.[point h]}.
Proof.
move=> sp sz on h hin; rewrite /dummy_polynomial; case: (ltnP d (size hs)) => many; first by rewrite (L_take sp sz).
by rewrite take_oversize ?L_at ?on // leqW.
Qed.

(* A symmetric polynomial that has the given rows, added one at a time. *)
Fixpoint entries_with (row : nat -> seq F) (hs : seq nat) : nat -> nat -> F :=
  if hs is h :: others then
    let entry := entries_with row others in
    let D := Poly (row h) - Poly (at_seat (of_entries entry) h) in
    fun a b => entry a b + 1 * bump D (Z others (point h)) (point h) a b
  else fun _ _ => 0.
Lemma entries_with_symmetric row hs : is_symmetric (of_entries (entries_with row hs)).
Proof. by apply: entries_symmetric; elim: hs => //= h hs IH a b; rewrite IH bump_sym. Qed.
Lemma entries_with_rows S row hs : is_symmetric S -> spread hs -> (size hs <= f)%N ->
  {in hs, forall h, row h = at_seat S h} -> {in hs, forall h, at_seat (of_entries (entries_with row hs)) h = at_seat S h}.
Proof.
move=> sym; elim: hs => // h hs IH sp short given j jin; have /andP[/andP[fresh _] _] := sp.
have /(_ _)/wrap[x xs|{}IH] := IH (spread_sub (subseq_cons _ _) sp) (ltnW short); first by rewrite given // inE xs orbT.
apply: (@eq_from_nth _ 0) => [|a]; rewrite !size_map size_iota ?(symmetric_size sym) // => af.
cbn [entries_with]; rewrite given ?mem_head // row_bump //; first last.
- exact: leq_trans (size_Z _ _) (leqW short).
- by rewrite size_sub_le // (leq_trans (size_Poly _)) // size_map ?size_mkseq ?(symmetric_size sym).
case/predU1P: jin => [->|jin].
  rewrite Z_one => [|x xs]; last by apply: contra fresh => /eqP /(point_inj sp) <-; rewrite ?mem_head // inE xs orbT.
  by rewrite coefB !coef_Poly; move: (_ - _).[_] => y; ring.
have met : (Poly (at_seat S h) - Poly (at_seat (of_entries (entries_with row hs)) h)).[point j] = 0.
  rewrite hornerD hornerN -!evaluateE !row_at (value_sym _ _ sym) (value_sym _ _ (entries_with_symmetric _ _)).
  by rewrite -!row_at (IH j jin) subrr.
by rewrite met (IH j jin) Z_root // !mulr0 addr0 subr0 mulr0 addr0.
Qed.
End Shifts.
