(* Lemma 1 in a synchronous network: the honest majority of a quorum outvotes the rest. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat model.QuorumMessage.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma hear_quorum_spec {K : scalars} (bad : pred nat) quorum heard said :
  2 * count bad quorum < size quorum -> {in quorum, forall j, ~~ bad j -> from heard j = said} ->
  (hear_quorum quorum heard).1 = said /\ all bad (hear_quorum quorum heard).2.
Proof.
move=> few same; have total := count_predC bad quorum.
have backers m : count_mem m (map (from heard) quorum) =
    count (fun j => if bad j then from heard j == m else said == m) quorum.
  by rewrite count_map; apply: eq_in_count => j /same /=; case: (bad j) => // ->.
have many : size quorum %/ 2 < count_mem said (map (from heard) quorum).
  rewrite backers eqxx; apply: (@leq_trans (count (predC bad) quorum)); first lia.
  by apply: sub_count => j /negbTE->.
rewrite /hear_quorum; case E: filter => [|m rest].
  by have := in_nil said; rewrite -E mem_filter many -has_pred1 has_count (leq_ltn_trans _ many).
have -> : m = said.
  have := mem_head m rest; rewrite -E mem_filter backers => /andP[+ _]; apply: contraTeq.
  rewrite eq_sym -leqNgt => /negbTE->; apply: (@leq_trans (count bad quorum)); last lia.
  by apply: sub_count => j; case: (bad j).
by split=> //; apply/allP => j; rewrite mem_filter => /andP[+ /same fine]; apply: contraR => /fine->.
Qed.
