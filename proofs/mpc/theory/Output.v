(* The steps of the output stages. The first is Lemma 1: what a good quorum says, its hearers get. *)
From mathcomp Require Import all_ssreflect ssralg poly zify.
From Qmpc Require Import model.Seat model.QuorumMessage model.VssReconst Security theory.Runs theory.Worlds.
From Qmpc Require Import theory.Coupled theory.VssShare theory.Shares theory.Realises mpc.Network mpc.model.Output.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Output.
Context {W : world}.
Local Notation H := honest_member.

Theorem relay_achieves (said : held) : Achieves (fun i => relay i (size said.1) (size said.2) said) 1
  (fun a => forall i, honest i -> q <= i -> a i = said).
Proof.
move=> M a e ex; have members i : H i -> e i = (1, [::]) /\ forall j, q <= j < seats -> M 0 i j = Relay said.1 said.2.
  move=> hi; have [+ _] := ex i (member_honest hi); rewrite /relay member_lt // => /runs_exchange[sent /runs_ret[_ ->]].
  by split=> // j within; rewrite sent within.
have guests i : honest i -> q <= i -> [/\ a i = said, (e i).1 = 1 & clean (e i).2].
  move=> hi out; have [+ _] := ex i hi; rewrite /relay guest_lt // => /runs_exchange[_ [_ [<- <-]]].
  have [j hj|-> cl] := @hear_quorum_honest _ (heard M 0 [::] i) (Relay said.1 said.2).
    by rewrite heard_honest ?member_honest // (members j hj).2 // out honest_lt.
  by rewrite /fitted /= !mkseq_nth cats0 -surjective_pairing.
split=> [i /[dup] hs /honest_cases[][hi late]|i hi /(guests i hi)[]] //; first by rewrite (members i hi).1.
by case: (guests i hs late) => _ ->.
Qed.

Local Open Scope ring_scope.
Theorem reconstruction_achieves (ws : seq nat) (masked : nat -> F) (R : nat -> {poly F}) :
  (seats <= q)%N -> {in ws, forall w, (size (R w) <= f.+1)%N} ->
  Achieves (fun i => reconstruct_output [seq (masked w, (R w).[point i]) | w <- ws]) 1
    (fun a => forall i, H i -> a i = ([seq masked w - (R w).[0] | w <- ws], [::])).
Proof.
move=> no_guests sz M a e /Executes_map[/Executes_members run out].
have [|ends opened] := @vss_reconst_spec _ _ [seq (R w).[0] | w <- ws] _ _ _ _ _ run.
  rewrite -[X in AllShares X]flatten_map1.
  apply: (AllShares_eq (@AllShares_flatten _ _ ws _ (fun i w => [:: (R w).[point i]]) _)) => [w /sz ?|i _].
    by apply: (@AllShares_mkseq _ 1 (fun _ => (R w).[0]) (fun i _ => (R w).[point i])) => _ _; exists (R w).
  by rewrite flatten_map1 /unzip2 -map_comp.
split=> [i /(only_members no_guests)/ends[->]|i hi] //.
by rewrite out ?member_honest // opened // /unzip1 -map_comp zip_map -map_comp.
Qed.
End Output.
