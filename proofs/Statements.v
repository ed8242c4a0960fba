(* The theorems. To read them you need model/Seat.v, Security.v and Functionalities.v, and a few
   definitions of model/Polynomials.v, Shamir.v, Codec.v and Circuit.v.

   Each holds for every committee of q seats with 3f < q, every field of more than q elements, and
   every set of corrupt seats that has at most f members: that is `good`. Nothing is idealised:
   each protocol runs on the real ones below it. *)
From mathcomp Require Import all_ssreflect ssralg finalg poly.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.PhaseKing.
From Qmpc Require Import model.CodedAgreement model.Broadcast model.VssShare model.GenRand.
From Qmpc Require Import model.Multiplication model.Cmpc Security Functionalities Protocols.
From Qmpc Require theory.Realises theory.Cmpc theory.Instances theory.Controls.
Import theory.Runs(World).

Section Theorems.
Context {X : setting} {C : corruption} (G : good).
Let W := World G.

(* Adding a constant to the tape turns a sharing of one secret into one of any other, with the same
   corrupt rows. So those rows are equally distributed for all secrets. *)
Theorem sharing_hides : forall secret secret' : F, exists shift : tape, forall t t' : tape,
  (forall k, k < hiding_draws -> t' k = (t k + shift k)%R) ->
  {in corrupt_members, forall j, at_seat (hiding secret' t') j = at_seat (hiding secret t) j}.
Proof. exact: @Realises.sharing_hides W. Qed.

(* Berlekamp-Welch finds the polynomial, whatever the values at a few of the members. *)
Theorem decoding_corrects : forall degree (present : pred nat) (y : nat -> F) (P : {poly F}),
  let senders := filter present members in of_degree degree P ->
  degree + 2 * count (fun j => P.[point j] != y j)%R senders < size senders ->
  exists2 p, decode degree senders y = Some p & Poly p = P.
Proof. exact: @Realises.decoding_corrects W. Qed.

(* In each of these the last two numbers are the length of a seat's tape, and the rounds. *)
Theorem phase_king_secure : forall n, realises (F_BA n predT false) (Phase_King n) 0 phase_king_rounds.
Proof. exact: @Realises.phase_king_realises W. Qed.

Theorem coded_agreement_secure : forall n t,
  realises (F_BA n (admits t) true) (Coded_Agreement n t) 0 coded_agreement_rounds.
Proof. exact: @Realises.coded_agreement_realises W. Qed.

Theorem broadcast_secure : forall senders t, all (fun s => s < seats) senders ->
  realises (F_broadcast senders t) (Broadcast senders t) 0 broadcast_rounds.
Proof. exact: @Realises.broadcast_realises W. Qed.

Theorem vss_share_secure : forall sh, valid_sharing sh ->
  realises (F_VSS_Share sh) (VSS_Share sh) 0 vss_rounds.
Proof. exact: @Realises.vss_share_realises W. Qed.

Theorem vss_reconst_secure : realises F_VSS_Reconst VSS_Reconst 0 1.
Proof. exact: @Realises.vss_reconst_realises W. Qed.

Theorem gen_rand_secure : realises F_Gen_Rand Gen_Rand gen_rand_draws vss_rounds.
Proof. exact: @Realises.gen_rand_realises W. Qed.

Theorem multiplication_secure : forall n, 0 < n ->
  realises (F_multiply n) Multiply (n * proof_draws) multiplication_rounds.
Proof. exact: @Realises.multiplication_realises W. Qed.

Theorem cmpc_secure : forall cp, valid_computation cp ->
  realises (F_CMPC cp) (CMPC cp) (cmpc_draws cp) (cmpc_rounds cp).
Proof. exact: @Cmpc.cmpc_realises W. Qed.
End Theorems.

(* The hypotheses can be met: in every finite field, at all sizes, *)
Theorem every_field_is_good : forall (K : finFieldType) size most roster (bad : pred nat),
  3 * most < size -> size < #|K| -> size <= roster -> count bad (iota 0 size) <= most ->
  @good (Instances.over K size most roster) bad.
Proof. exact: Instances.every_field_is_good. Qed.

(* From here on the field is F_5, with q = 4, f = 1 and five seats. *)
Import Instances(small, example_sharing, example_computation) Controls(Leaky_VSS, Idle_VSS).

(* and by a sharing and a computation that have a corrupt member, a guest, and a product. *)
Theorem examples_are_valid : let C : corruption := pred1 3 in
  [/\ @good small C, @valid_sharing small C example_sharing & @valid_computation small C example_computation].
Proof. exact: Instances.examples_are_valid. Qed.

(* The definitions can fail. The adversary is strong enough to win with f + 1 seats. *)
Theorem one_seat_more_breaks_reconst : let C : corruption := gtn 2 in
  ~ @realises small C _ _ F_VSS_Reconst VSS_Reconst 0 1.
Proof. exact: Controls.one_seat_more. Qed.

(* A VSS whose dealers first show their polynomials has the right outputs, and is not secure. *)
Theorem leaky_vss_is_not_secure : let C : corruption := pred1 3 in forall rounds,
  ~ @realises small C _ _ (F_VSS_Share example_sharing) Leaky_VSS 0 rounds.+1.
Proof. exact: Controls.leaky_vss. Qed.

(* Nor is one that shows nothing, since it disqualifies every dealer at once. *)
Theorem idle_vss_is_not_secure : let C : corruption := pred1 3 in
  ~ @realises small C _ _ (F_VSS_Share example_sharing) Idle_VSS 0 0.
Proof. exact: Controls.idle_vss. Qed.
