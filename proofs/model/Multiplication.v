(* BGW multiplication: impl/blocks/sync/multiplication.cpp, whose steps have the same numbers. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.Broadcast.
From Qmpc Require Import model.VssDisputes model.VssShare model.VssReconst model.GenRand model.Resharing.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Multiplication.
Context {X : setting}.

(* The proof of one product is A, B, C and D_1 ... D_f, with A B = C + sum of x^k D_k.
   Its tape has the coefficients of A, B and C, their three triangles, the f - 1 free coefficients
   of each D_k, and the triangles of those. *)
Definition proof_size := f.+3.
Local Notation T := (triangle_draws f).
Definition proof_draws := 3 * f + 3 * T + f * f.-1 + f * T.
Definition free_part (t : tape) k := 0%R :: mkseq (after (3 * f + 3 * T + k * f.-1) t) f.-1.
Definition triangle_tape (t : tape) k :=
  after (if k < 3 then 3 * f + k * T else 3 * f + 3 * T + f * f.-1 + (k - 3) * T) t.
Definition proof_polynomials (a b : F) (t : tape) :=
  let A := random_polynomial a t in
  let B := random_polynomial b (after f t) in
  let C := random_polynomial (a * b)%R (after (2 * f) t) in
  let drawn := foldr (fun p rest => plus p (0%R :: rest)) [::] (C :: mkseq (free_part t) f) in
  (* The equation fixes the first and the last coefficient of each D_k. *)
  let rest := plus (times A B) (scale (-1)%R drawn) in
  [:: A, B, C & mkseq (fun k => rest`_k.+1 :: rcons (behead (free_part t k)) rest`_(k.+1 + f))%R f].
Definition product_proof a b t :=
  let ps := proof_polynomials a b t in
  mkseq (fun k => extend (nth [::] ps k) (triangle_tape t k)) proof_size.

(* `proof` has the value of each of the polynomials at x. *)
Definition proof_holds (proof : seq F) x := (proof`_0 * proof`_1 == evaluate (drop 2 proof) x)%R.

Definition all_proofs (factors : seq (F * F)) t := flatten (mkseq (fun k =>
  let ab := nth (0, 0)%R factors k in product_proof ab.1 ab.2 (after (k * proof_draws) t)) (size factors)).

Section Steps.
Variables (me products : nat).
Definition rows_of (own : dealt) d := odflt [::] (nth None own d).
Definition proof_part (all_values : seq F) k := mkseq (fun i => all_values`_(k * proof_size + i))%R proof_size.
Definition my_shares own d := [seq r`_0 | r <- rows_of own d]%R.

(* An accusation is a dealer and a product. *)
Definition accusations_format := Format 2 (fun _ => 0) (fun a : nat * nat => [:: a.1; a.2])
  (fun _ => [::]) (fun ns _ => (nth 0 ns 0, nth 0 ns 1)).
Definition accusations_topic n := Topic 4 0 (1 + 2 * q) (q + n).
Definition accuse own (remaining : seq nat) := pmap (fun d =>
  omap (pair d) (ohead [seq k <- iota 0 products | ~~ proof_holds (proof_part (my_shares own d) k) (point me)]))
  remaining.
Definition read_accusations n (remaining : seq nat) (broadcasts : seq value) j :=
  if nth None broadcasts j is Some v then
    if parse accusations_format (accusations_topic n) (Some v) is Some list then
      if (size list <= q) && all (fun a => (a.1 \in remaining) && (a.2 < n)) list
      then Some list else None
    else None
  else Some [::].
Definition cases n remaining broadcasts :=
  [seq (j, a) | j <- members, a <- odflt [::] (read_accusations n remaining broadcasts j)].

(* Opens each accuser's shares of the proof that it disputes, and gives the dealers that remain. *)
Definition judge own remaining broadcasts : program (seq nat) :=
  blame [seq j <- members | ~~ read_accusations products remaining broadcasts j] (
  let all_cases := cases products remaining broadcasts in
  if all_cases is [::] then ret remaining else
  let shares := [seq proof_part (at_seat (rows_of own c.2.1) c.1) c.2.2 | c <- all_cases] in
  do opened <- vss_reconst (flatten shares);
  let rulings := [seq (cp.1, proof_holds cp.2 (point cp.1.1))
                  | cp <- zip all_cases (reshape (shape shares) opened)] in
  blame [seq if r.2 then r.1.1 else r.1.2.1 | r <- rulings] (
  ret [seq d <- remaining | ~~ has (fun r => ~~ r.2 && (r.1.2.1 == d)) rulings])).

Definition claimed_factors own := Resharing 0 f (2 * products) [seq d <- members | nth None own d]
  (fun d k => share (rows_of own d) (k./2 * proof_size + odd k)).
Definition claimed_products own remaining := Resharing 0 (2 * f) products remaining
  (fun d k => share (rows_of own d) (k * proof_size + 2)).

Definition multiply_with (proofs : seq bivariate) : program (seq F) :=
  (* 1. Each seat deals its two shares, their product, and the proof. *)
  do own <- share_as_member me (by_all_members (products * proof_size)) proofs;
  (* 2. A and B must hide the dealer's true shares. *)
  do checked <- remove_wrong_holders [:: claimed_factors own];
  let remaining := flatten (map present checked) in
  (* 3. Each seat tests the equation at its own point. *)
  do broadcasts <- broadcast_as_member me members (accusations_topic products)
    (encode_some accusations_format (accusations_topic products) (accuse own remaining));
  do remaining <- judge own remaining broadcasts;
  (* 4. The products of the shares lie on a polynomial of degree 2f. *)
  ret (recombine (claimed_products own remaining)).
End Steps.

Definition multiply_shares me factors t := multiply_with me (size factors) (all_proofs factors t).
Definition multiplication_rounds := vss_rounds + 1 + broadcast_rounds + 1.
End Multiplication.
