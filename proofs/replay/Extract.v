(* The proved definitions as OCaml, for replay/replayer.ml.

   Trusted here: Coq's extraction, that OCaml's integers stand for the small natural numbers of a
   run, the OCaml below, and that the operations which the replayer passes are those of a field. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt.
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Shamir Protocols.
From Qmpc Require mpc.Network mpc.Protocols mpc.model.Mpc mpc.model.Timetable.

Section Field.
Variables (T : choiceType) (zero one : T) (add mul : T -> T -> T) (opp inv : T -> T).
Hypotheses (addA : associative add) (addC : commutative add) (add0 : left_id zero add)
  (addN : left_inverse zero opp add) (mulA : associative mul) (mulC : commutative mul)
  (mul1 : left_id one mul) (mulD : left_distributive mul add) (nontrivial : one != zero)
  (mulV : forall x, x != zero -> mul (inv x) x = one) (inv0 : inv zero = zero).
Let group := ZmodType T (ZmodMixin addA addC add0 addN).
Let ring := RingType group (@GRing.ComRing.RingMixin group one mul mulA mulC mul1 mulD nontrivial).
Let commutative_ring := ComRingType ring mulC.
Let units := UnitRingType commutative_ring (@GRing.Field.UnitMixin commutative_ring inv mulV inv0).
Let commutative_units := [comUnitRingType of units].
Let is_field : GRing.Field.mixin_of commutative_units := fun _ nonzero => nonzero.
Definition field_of := FieldType (IdomainType commutative_units (FieldIdomainMixin is_field)) is_field.
End Field.
Definition residues := nat_choiceType.

Extract Inlined Constant addn => "(+)".
Extract Inlined Constant muln => "( * )".
Extract Constant subn => "fun (a : int) b -> if a < b then 0 else a - b".
Extract Constant leq => "fun (a : int) b -> a <= b".
Extract Constant eqn => "fun (a : int) b -> a = b".
Extract Constant divn => "fun a b -> if b = 0 then 0 else a / b".
Extract Constant modn => "fun a b -> if b = 0 then a else a mod b".
Extract Constant odd => "fun a -> a land 1 = 1".
Extract Inlined Constant half => "(fun a -> a / 2)".
Extract Inlined Constant uphalf => "(fun a -> (a + 1) / 2)".
Extract Constant double => "fun a -> 2 * a".
(* As extracted, this one allocates two closures for each entry that it passes. *)
Extract Constant nth =>
  "let rec go d s n = match s with [] -> d | x :: r -> if n = 0 then x else go d r (n - 1) in go".

Extraction "model.ml" field_of residues sends receive blamed result hiding_all
  Phase_King Qmpc.Protocols.Broadcast VSS_Share VSS_Reconst Gen_Rand CMPC
  Network.honest_job Mpc.Protocol_1 Timetable.timetable Timetable.total_rounds
  mpc.Protocols.load_inputs mpc.Protocols.party_output Holdings.wire_at Output.or_default.
