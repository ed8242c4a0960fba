(* Protocol 13, as impl/paper/counting/count_node.cpp and thresh_count.cpp. Parties count from 0. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.CountTree.

Inductive signal := Flag | Count | Done.
Definition signal_code s := match s with Flag => 0 | Count => 1 | Done => 2 end.
Lemma signal_code_inj : injective signal_code. Proof. by do 2!case. Qed.
Canonical signal_eqType := EqType signal (InjEqMixin signal_code_inj).

Inductive reaction := Nothing | Send of signal & node | Fire.
Record counter := Counter { sum : nat; (* flags; Counts at an adding node; the sum at the root *)
                            is_raised : bool; is_done : bool }.

Section ThreshCount.
(* choice i 0 is where party i sends its own flag, and choice i k where it forwards its k-th. *)
Variables (p : parameters) (choice : nat -> nat -> nat).

(* Step 2(e). *)
Definition add_at_root t worth :=
  (t + worth, if threshold p * flag_worth p <= t + worth then Fire else Nothing).

Definition on_flag (pick : nat -> nat) (v : node) t :=
  let: (k, e, _) := v in
  if k == 0 then add_at_root t (flag_worth p) else
  if e < k then (t, Nothing) else
  (t.+1,
   (* Step 2(b). *)
   if subtrees p < k then if t < filter_cap p then Send Flag (parent p v) else Nothing else
   (* Step 2(c). *)
   if t.+1 == quota p k then Send Count (parent p v) else
   if quota p k <= t < quota p k + cap p k then Send Flag (leaf k.-1 (pick (t.+1 - quota p k))) else Nothing).

Definition on_count (v child : node) t :=
  if (parent p child != v) || ~~ (0 < child.1.1 <= subtrees p) then (t, Nothing) else
  if v.1.1 == 0 then add_at_root t (credit p child.1.1) else
  (* Step 2(d). *)
  (t.+1, if t.+1 == 2 then Send Count (parent p v) else Nothing).

(* Step 3. *)
Definition finish me raised t :=
  (Counter t raised true, [seq (i, Done) | i <- [:: me.*2.+1; me.*2.+2] & i < parties p]).

Definition react (tree : seq node) me raised (result : nat * reaction) :=
  match result.2 with
  | Nothing => (Counter result.1 raised false, [::])
  | Send s v => (Counter result.1 raised false, [:: (index v tree, s)])
  | Fire => finish me raised result.1
  end.

(* The one call sets the party's flag bit: step 2(a). *)
Definition count_step tree me s (e : event unit signal) :=
  if is_done s then (s, [::]) else
  match e with
  | Call _ => if is_raised s then (s, [::]) else react tree me true (sum s, Send Flag (leaf (entries p) (choice me 0)))
  | Hear _ Flag => react tree me (is_raised s) (on_flag (choice me) (nth root tree me) (sum s))
  | Hear from Count => react tree me (is_raised s) (on_count (nth root tree me) (nth root tree from) (sum s))
  | Hear _ Done => finish me (is_raised s) (sum s)
  end.

Definition Thresh_Count := Protocol (Counter 0 false false) (count_step (nodes p)).
End ThreshCount.
