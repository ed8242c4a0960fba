(* An instance of the hypotheses, and proved counterexamples which show that `computes` can fail. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum poly rat finalg zmodp.
From Qmpc Require Import model.Seat model.Circuit Security theory.Coupling theory.Instances theory.Controls.
From Qmpc Require Import mpc.Network.
From Qmpc Require Import mpc.Functionalities mpc.Protocols mpc.model.Plan mpc.model.Mpc mpc.model.Timetable.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* Eight quorums of four neighbours, over F_13. Each of nine gates multiplies the two wires before it. *)
Definition over_13 := over [finFieldType of 'F_13] 4 1 0.
Definition ring_of_eight lean := @Plan (@the_scalars over_13) 8 (fun Q k => (Q + k) %% 8) [:: 1; 1]
  (mkseq (fun u => @Gate (@the_scalars over_13) 0%R None None (Some 1%R) u u.+1) 9) [:: 10] lean.
Theorem a_design_is_valid lean (P := ring_of_eight lean) :
  [/\ @valid_sizes over_13 P, @valid_circuit over_13 P & @good_quorums over_13 P (dvdn 4)].
Proof.
split=> // [|Q]; first by split=> //; [apply: every_field_is_numbered | rewrite /= card_Fp //; case: (lean)].
rewrite /bad_in /= -!(modnDml Q); have : Q %% 8 < 8 by apply: ltn_pmod.
by move: (Q %% 8); do 8?[case=> //].
Qed.

(* Four parties, who are all in each quorum. The first has an input. There is no gate, and no output. *)
Definition one_input := @Plan five 4 (fun _ k => k) [:: 1] [::] [::] true.
Local Existing Instance one_input.
Let Secure protocol bad := @computes five protocol bad (@timetable small one_input true) (@total_rounds small one_input true)
  _ _ _ (@F_MPC small one_input bad) (@load_inputs small) (@party_output small) (@honest_parties small one_input bad).
Let quiet protocol bad : @adversary (@between_parties five protocol bad) := fun _ _ _ _ => Silence.
Let zeros protocol : @AllTapes five protocol := nseq_tuple _ (nseq_tuple _ (nseq_tuple _ ord0)).
Let Whole := @Protocol_1 small one_input.

(* With f + 1 silent members no majority speaks, so the honest owner hears that its input does not count. *)
Theorem bad_quorum : ~ Secure Whole (leq 2).
Proof.
case=> _ [S /(_ (fun _ => [:: 0%R]) (@quiet Whole (leq 2)) _ I) same].
have [[t c] /eqP] := Pr_possible (t := zeros Whole) (same _) (eqxx _).
move/(congr1 (fun o => omap snd (head None o.2))); set real := (X in _ = X).
have -> : real = Some [:: 0; 0] by vm_cast_no_check (erefl (Some [:: 0; 0])).
by rewrite /ideal; case: (exec _ _ _ _) => -[? [picked|]] ?.
Qed.

Let same_round (N : channels) State (sys sys' : system State) l s s' rounds r : r < rounds ->
  (exec sys (fun _ => l) s rounds).2 = (exec sys' (fun _ => l) s' rounds).2 ->
  overhear (speak sys (iter r (hear sys ^~ l) s)) == overhear (speak sys' (iter r (hear sys' ^~ l) s')).
Proof.
have state (any : system State) from : (exec any (fun _ => l) from r).1 = iter r (hear any ^~ l) from.
  by elim: (r) => //= k <-.
by move=> lt /(congr1 (nth (overhear l) ^~ r)); rewrite !exec_view !nth_mkseq // !state => ->.
Qed.

(* With no randomness all outputs are still right, and the adversary sees the input. *)
Definition Unmasked := @Protocol five (instances Whole) (seats_in Whole) (party_in Whole) (reads Whole)
  (lasts Whole) (draws_in Whole) (fun k s m _ => role Whole k s m (fun _ => 0%R)).
Theorem unmasked_leaks : ~ Secure Unmasked (pred1 3).
Proof.
case=> _ [S same]; pose (input (c : @F five) (_ : nat) := [:: c]).
have [[t c] /eqP simulated] := Pr_possible (t := zeros Unmasked) (same (input 0%R) (@quiet Unmasked (pred1 3)) _ I) (eqxx _).
have [t' /eqP] := Pr_possible (t := (t, c)) (esym (same (input 1%R) (@quiet Unmasked (pred1 3)) _ I)) (eqxx _).
move/(congr1 fst); move/(congr1 fst): simulated; rewrite {1 2}/ideal; cbn [fst] => ->.
have tapeless u : honest_job Unmasked u = honest_job Unmasked (fun _ _ _ => 0%R) by [].
rewrite /real_world /whole_run (tapeless (tapes_of _ t')) (tapeless (tapes_of _ (zeros _))); cbn [fst].
move=> views; have := @same_round _ _ _ _ _ _ _ _ (@timetable small one_input true (2, 0)) _ views.
by move/(_ isT); apply/negP; vm_cast_no_check (erefl true).
Qed.
