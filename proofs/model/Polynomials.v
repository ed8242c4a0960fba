(* Polynomials as lists of coefficients, lowest first, and decoding with errors:
   impl/runtime/algebra/polynomial.cpp and berlekamp_welch.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Polynomials.
Context {K : scalars}.
Implicit Types (p r : seq F) (hs : seq nat) (y : nat -> F).

Fixpoint evaluate p (x : F) := if p is c :: p' then evaluate p' x * x + c else 0.
Fixpoint plus p r := match p, r with
  | a :: p', b :: r' => a + b :: plus p' r'
  | [::], _ => r
  | _, [::] => p
  end.
Definition scale (c : F) p := [seq c * a | a <- p].
Fixpoint times p r := if p is c :: p' then plus (scale c r) (0 :: times p' r) else [::].
Definition sum (terms : seq F) := foldr +%R 0 terms.

(* The product with x - point h. *)
Definition with_root (h : nat) p := plus (scale (- point h) p) (0 :: p).
(* 0 at the seats hs, and 1 at x. *)
Definition vanishing hs (x : F) :=
  let p := foldr with_root [:: 1] hs in scale (evaluate p x)^-1 p.
(* Lagrange's polynomial with the value y h at each seat h of hs. *)
Definition interpolate hs y :=
  foldr plus [::] [seq scale (y h) (vanishing (rem h hs) (point h)) | h <- hs].

(* Berlekamp and Welch look for Q and E with Q(point h) = y h * E(point h) at all seats h. Two
   solutions are carried from seat to seat. The weight bounds the degrees of both polynomials. *)
Record solution := Solution { Q : seq F; E : seq F; weight : nat }.
Definition miss y h s := evaluate (Q s) (point h) - y h * evaluate (E s) (point h).
Definition eliminate y h (pivot other : solution) :=
  let c := - (miss y h other / miss y h pivot) in
  (Solution (with_root h (Q pivot)) (with_root h (E pivot)) (weight pivot).+1,
   Solution (plus (scale c (Q pivot)) (Q other)) (plus (scale c (E pivot)) (E other))
     (weight other)).
Definition lighter_first (s : solution * solution) :=
  if (weight s.1 <= weight s.2)%N then s else (s.2, s.1).
Definition add_seat y h s :=
  let: (a, b) := lighter_first s in
  if miss y h a == 0 then eliminate y h b a else eliminate y h a b.
Definition solve degree hs y :=
  foldr (add_seat y) (Solution [:: 1] [::] 1, Solution [::] [:: 1] degree.+1) hs.

Definition errors hs y p := [seq h <- hs | evaluate p (point h) != y h].
(* The polynomial through the first degree + 1 trusted seats, if it is within the radius. *)
Definition guess degree hs y trusted :=
  let p := interpolate (take degree.+1 trusted) y in
  if (degree + 2 * size (errors hs y p) < size hs)%N then Some p else None.
(* The polynomial within the decoding radius of the values y at the seats hs, if there is one.
   E is 0 at every error, so the other seats can be trusted. *)
Definition decode degree hs y :=
  if guess degree hs y hs is Some p then Some p else
  let locator := E (lighter_first (solve degree hs y)).1 in
  guess degree hs y [seq h <- hs | evaluate locator (point h) != 0].

(* The same for a batch, where seat h has the values `word h`. It also gives the wrong seats. *)
Definition decode_batch degree count hs (word : nat -> seq F) :=
  let ps := pmap (fun k => decode degree hs (fun h => (word h)`_k)) (iota 0 count) in
  if size ps != count then None
  else Some (ps, [seq h <- hs | [seq evaluate p (point h) | p <- ps] != word h]).
End Polynomials.
