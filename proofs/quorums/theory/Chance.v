(* Facts about Pr, the share of a finite type that an event takes. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Qmpc Require Import Security.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.

Lemma Pr_le1 (T : finType) (event : pred T) : (Pr event <= 1)%R.
Proof.
rewrite /Pr; case: (posnP #|T|) => [->|some]; first by rewrite invr0 mulr0.
by rewrite ler_pdivr_mulr ?ltr0n // mul1r ler_nat max_card.
Qed.

Lemma union_bound (T I : finType) (event : pred T) (part : I -> pred T) :
  (forall x, event x -> exists i, part i x) -> #|event| <= \sum_i #|part i|.
Proof.
move=> covered; under eq_bigr do rewrite -sum1_card big_mkcond /=.
rewrite -sum1_card big_mkcond exchange_big /=; apply: leq_sum => x _.
by case: ifP => // /covered[i holds]; rewrite (bigD1 i) //= [x \in _]holds.
Qed.
