(* Proved counterexamples, which show that `realises` can fail in each way that it should. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum poly rat finalg zmodp.
From Qmpc Require Import model.Seat model.Shamir model.VssDisputes Security Functionalities Protocols theory.Instances.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.

Lemma Pr_possible (T U : finType) (P : pred T) (R : pred U) t : Pr P = Pr R -> P t -> exists u, R u.
Proof.
move=> same Pt; apply/card_gt0P; rewrite lt0n; apply/eqP => none; move/eqP: same.
rewrite /Pr [#|R|]none mul0r mulf_eq0 invr_eq0 !pnatr_eq0 => /orP[] /eqP /card0_eq /(_ t) //.
by rewrite unfold_in Pt.
Qed.

Local Existing Instance small.
Definition empty_tapes : Tapes seats 0 := [tuple [tuple] | _ < seats].
Definition silent {C : corruption} : adversary := fun _ _ _ => Silence.

(* Two corrupt members open a line that passes through one honest share. The honest seats decode
   that line, and blame the other honest member. *)
Theorem one_seat_more (C : corruption := gtn 2) : ~ @realises small C _ _ F_VSS_Reconst VSS_Reconst 0 1.
Proof.
pose (A (seen : @view (@between_seats small C)) j (i : nat) := Opening [:: element (3 + j)]).
case=> /(_ [:: 0%R] A (fun _ _ => 0%R)) robust _.
have fine : @allowed _ _ _ _ F_VSS_Reconst [:: 0%R] by rewrite /= /of_degree size_poly0.
have [_] := robust fine 2 isT; rewrite /run (@eq_mkseq _ _ (fun i => VSS_Reconst i [:: 0%R] (fun _ => 0%R))).
  by vm_compute.
by move=> i; congr VSS_Reconst; rewrite /= horner0.
Qed.

Definition Leaky_VSS i (mine : seq bivariate) t : program dealt :=
  exchange (tell_members (Opening (flatten (flatten mine)))) (fun _ => VSS_Share example_sharing i mine t).
Definition Idle_VSS (i : nat) (mine : seq bivariate) (t : tape) : program dealt :=
  ret (if i < q then [:: None; None] else [::]).

Section Vss.
Let C : corruption := pred1 3.
Local Existing Instance C.
Let Fn := F_VSS_Share example_sharing.
(* Both dealers share c with c (1 + x) (1 + y), whose row at the corrupt seat is 0. *)
Let dealing (c : F) : Inputs Fn := fun i => if i \in [:: 0; 4] then [:: [:: [:: c; c]; [:: c; c]]] else [::].
Let dealing_allowed c : allowed (dealing c).
Proof.
split=> [[|[|d]] // _ _|i]; try by split; rewrite //= /is_symmetric eqxx.
by rewrite /dealing /is_dealer => /negbTE->.
Qed.

Theorem leaky_vss rounds : ~ realises Fn Leaky_VSS 0 rounds.+1.
Proof.
case=> _ [S same].
have [[t c] /eqP simulated] := Pr_possible (t := empty_tapes) (same _ silent _ (dealing_allowed 0%R)) (eqxx _).
have [t' /eqP] := Pr_possible (t := (t, c)) (esym (same _ silent _ (dealing_allowed 1%R))) (eqxx _).
move/(congr1 fst); have -> : (ideal honest_seats rounds.+1 S (dealing 1%R) silent t (tapes c 0)).1 =
                             (ideal honest_seats rounds.+1 S (dealing 0%R) silent t (tapes c 0)).1.
  by rewrite /ideal (_ : leak (dealing 1%R) = leak (dealing 0%R)) //; apply/eqP; vm_compute.
rewrite simulated /real /run; cbn [fst].
have first_round State (sys : system State) s : head [::] (exec sys silent s rounds.+1).2 = overheard (speak sys s).
  by elim: (rounds) => // n <-; rewrite /exec [iter n.+2 _ _]iterS [iter n.+1 _ _]iterS /=; case: (iter n _ _).2.
move/(congr1 (head [::])) => E; have := etrans (esym (first_round _ _ _)) (etrans E (first_round _ _ _)).
move/(congr1 (fun l => if nth Silence (nth [::] l 0) 3 is Opening (secret :: _) then number secret else 2)).
by lazy; discriminate.
Qed.

Theorem idle_vss : ~ realises Fn Idle_VSS 0 0.
Proof.
case=> _ [S same].
have [[t c] /eqP] := Pr_possible (t := empty_tapes) (same _ silent _ (dealing_allowed 0%R)) (eqxx _).
move/(congr1 (fun o => omap (fun own => isSome (head None own)) (head None o.2))).
by rewrite /ideal /=; case: (choice _).
Qed.
End Vss.
