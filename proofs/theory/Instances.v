(* The hypotheses of the theorems can be met. *)
From mathcomp Require Import all_ssreflect ssralg finalg zmodp zify.
From Qmpc Require Import model.Seat model.VssDisputes model.Circuit Security Functionalities.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section AnyField.
Variable K : finFieldType.
Let elements : seq K := 0%R :: rem 0%R (enum K).
Definition scalars_of : scalars := {| F := K; order := #|K|;
  element := nth 0%R elements; number := index^~ elements; bits := trunc_log 2 #|K| |}.
Definition over := Setting scalars_of.

Theorem every_field_is_numbered : numbered scalars_of.
Proof.
have perm : perm_eq (enum K) elements by rewrite perm_to_rem ?mem_enum.
have sz : seq.size elements = #|K| by rewrite -(perm_size perm) cardE.
have all_in x : x \in elements by rewrite -(perm_mem perm) mem_enum.
have large : 1 < #|K| by apply/card_gt1P; exists 1%R, 0%R; rewrite GRing.oner_neq0.
split=> // [|k lt|x]; cbn [bits order number element scalars_of].
- by rewrite trunc_logP ?trunc_log_max //; move: large; move: #|K| => n; lia.
- by rewrite index_uniq ?sz // -(perm_uniq perm) enum_uniq.
- by rewrite -sz index_mem nth_index.
Qed.

Theorem every_field_is_good size most roster (bad : pred nat) :
  3 * most < size -> size < #|K| -> size <= roster -> count bad (iota 0 size) <= most ->
  @good (over size most roster) bad.
Proof. by split=> //; apply: every_field_is_numbered. Qed.
End AnyField.

Definition five : scalars :=
  {| F := [fieldType of 'F_5]; order := 5; element := inZp; number := val; bits := 2 |}.
Lemma five_is_numbered : numbered five.
Proof.
split=> // [|k|x]; [exact: val_inj | exact: modn_small |].
by split; [apply: ltn_ord | apply: valZpK].
Qed.
Definition small := Setting five 4 1 5.
(* Member 0 and the guest deal one secret each. *)
Definition example_sharing := Sharing [:: (0, 1); (4, 1)] 1.
(* The product of the committee's own sharing and the guest's private input. *)
Definition example_computation :=
  @Computation five [:: Input 0 4 1 1; Input 4 1 0 1] [:: @Gate five 0%R None None (Some 1%R) 0 1] [:: 2].

Theorem examples_are_valid (C : corruption := pred1 3) :
  [/\ @good small C, @valid_sharing small C example_sharing & @valid_computation small C example_computation].
Proof.
split; split=> //.
- exact: five_is_numbered.
- by move=> [|[|d]].
- by move=> [|? [|? ?]] g later // [<-].
Qed.
