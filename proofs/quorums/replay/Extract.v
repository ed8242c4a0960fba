(* The proved definitions as OCaml, for quorums/replay/replayer.ml. Where one would not run, another that is proved
   equal to it stands in.

   Trusted here: Coq's extraction, that Zarith's integers stand for the natural numbers, and the OCaml below. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatBigInt.
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Qmpc Require Import quorums.Quorums quorums.Strings quorums.theory.Reading.
Import Order.TTheory GRing.Theory Num.Theory.

(* As extracted, the type Shifts would list all its elements. So the replayer keeps the shifts as numbers. *)
Definition shifts_in n q p string := spelled n q (number_of p string).
Definition member_by n (shifts : seq nat) i k := (i + nth 0 shifts k) %% n.
Definition all_good_by n q f (bad : pred nat) shifts :=
  all (fun i => count (fun k => bad (member_by n shifts i k)) (iota 0 q) <= f) (iota 0 n).

Lemma shifts_inE n q p string : q <= n -> exists2 s, shifts_of n q p string = Some s &
  member s = member_by n (shifts_in n q p string) /\
  forall f bad, all_good f bad s = all_good_by n q f bad (shifts_in n q p string).
Proof.
by rewrite /shifts_of /shifts_in => /(spells_shifts (number_of p string))[s ->]; exists s; rewrite ?as_shiftsK.
Qed.

(* As defined, a binomial takes exponential time. So the replayer works out this fraction. *)
Definition binomial_of n k := n ^_ k %/ k`!.
Definition bound_fraction n t q f :=
  let sets := sumn [seq binomial_of t k * binomial_of (n - t) (q - k) | k <- iota 0 q.+1 & f < k] in
  (minn (binomial_of n q) (n * sets), binomial_of n q).

Lemma bound_fractionE n t q f : q <= n ->
  failure_bound n t q f = ((bound_fraction n t q f).1%:R / (bound_fraction n t q f).2%:R)%R.
Proof.
rewrite -bin_gt0 /bound_fraction sumnE big_map big_filter /binomial_of -bin_ffactd => some.
under eq_bigr do rewrite -!bin_ffactd.
rewrite -/(bad_sets n t q f) /failure_bound /=; case: leqP => [large|/ltnW small].
  by rewrite divff ?pnatr_eq0 -?lt0n // min_l // ler_pdivl_mulr ?ltr0n // mul1r ler_nat.
by rewrite min_r // ler_pdivr_mulr ?ltr0n // mul1r ler_nat.
Qed.

Extract Inlined Constant addn => "Z.add".
Extract Inlined Constant muln => "Z.mul".
Extract Constant subn => "fun a b -> Z.max Z.zero (Z.sub a b)".
Extract Constant leq => "Z.leq".
Extract Constant eqn => "Z.equal".
Extract Constant divn => "fun a b -> if Z.equal b Z.zero then Z.zero else Z.div a b".
Extract Constant modn => "fun a b -> if Z.equal b Z.zero then a else Z.rem a b".

Extraction "quorums_model.ml" string_length shifts_in member_by all_good_by bound_fraction.
