(* What a larger protocol needs to know of one instance.

   Either two versions of it look the same to the adversary, once their tapes are matched by a shift
   that can be undone. Or it uses no tape, and one run has the right results. *)
From mathcomp Require Import all_ssreflect ssralg zify.
From Qmpc Require Import model.Seat Security theory.Runs theory.Pairs theory.Worlds.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Coupled.
Context {W : world}.
Variable A : Type.
Implicit Types (a b : nat -> A) (e : nat -> nat * seq nat) (M : transcript) (t : nat -> tape).

Definition InTime rounds e := forall i, honest i -> (e i).1 <= rounds /\ clean (e i).2.
Definition SameView M M' := forall r i j, honest i -> corrupt j -> M r i j = M' r i j.

Definition Achieves (p : nat -> program A) rounds (Post : (nat -> A) -> Prop) :=
  forall M a e, Executes M p a e -> InTime rounds e /\ Post a.

Variables (p p' : nat -> tape -> program A) (draws rounds : nat) (Post : (nat -> A) -> (nat -> A) -> Prop).
Definition Both M M' t t' a b e e' :=
  [/\ same_forged M M', Executes M (fun i => p i (t i)) a e & Executes M' (fun i => p' i (t' i)) b e'].
Definition Twins M M' a b e e' := [/\ InTime rounds e, InTime rounds e', SameView M M' & Post a b].
Definition Coupled := exists shift unshift : transcript -> (nat -> tape) -> nat -> tape,
  forall M M' t t' a b e e', Both M M' t t' a b e e' -> shifted draws t (shift M t) t' ->
  shifted draws t' (unshift M' t') t /\ Twins M M' a b e e'.

Lemma constant_shift u :
  (forall M M' t t' a b e e', Both M M' t t' a b e e' -> shifted draws t u t' -> Twins M M' a b e e') -> Coupled.
Proof.
move=> twins; exists (fun _ _ => u), (fun _ _ i k => - u i k)%R => M M' t t' a b e e' both sh.
by split=> [i k il kl|]; [rewrite sh // addrK | apply: twins both sh].
Qed.
End Coupled.

Section Steps.
Context {W : world}.

Lemma Executes_eq A M (p p' : nat -> program A) a e :
  Executes M p a e -> (forall i, honest i -> p i = p' i) -> Executes M p' a e.
Proof. by move=> ex same i hi; rewrite -same //; apply: ex. Qed.

(* A protocol that ends with some blames and a local step. *)
Definition played A M (p : nat -> program A) i := (play M i (p i) 0 [::]).1.
Lemma Executes_then A B M (p : nat -> program A) culprits (g : nat -> A -> B) a e :
  Executes M (fun i => do y <- p i; Done (culprits i y) (g i y)) a e ->
  exists2 e1, Executes M p (played M p) e1 & forall i, honest i ->
    (a i = g i (played M p i)) * (e i = ((e1 i).1, culprits i (played M p i) ++ (e1 i).2)).
Proof.
move=> ex; exists (fun i => (play M i (p i) 0 [::]).2) => i /ex[/runs_bind[first [_ [Ea Ee]]] quiet].
  by split=> //; rewrite -Ee in quiet.
by rewrite -Ea -Ee.
Qed.
Lemma Executes_map A B M (p : nat -> program A) (g : nat -> A -> B) a e :
  Executes M (fun i => do y <- p i; ret (g i y)) a e ->
  Executes M p (played M p) e /\ forall i, honest i -> a i = g i (played M p i).
Proof.
case/(@Executes_then _ _ _ _ (fun _ _ => [::]))=> e1 ex out; split=> i hi; rewrite out //.
by rewrite -surjective_pairing; apply: ex.
Qed.

Lemma Executes_members A M (p : nat -> program A) a e : Executes M p a e -> Run M honest_member p 0 (fun _ => [::]) a e.
Proof. by move=> ex i /member_honest/ex[]. Qed.
Lemma only_members i : seats <= q -> honest i -> honest_member i.
Proof. by move=> le /andP[lt ok]; rewrite /honest_member ok (leq_trans lt). Qed.
End Steps.
