(* CMPC realises F_CMPC on any circuit.

   The simulator runs all but the last round on dummy inputs. It reads the corrupt inputs off the
   honest members' shares, and learns the outputs. Its shares of those differ from the real ones by
   multiples of Z, so it can open the very shares that the real members would. *)
From mathcomp Require Import all_ssreflect ssralg poly zify ring.
From Qmpc Require Import model.Seat model.Shamir model.VssShare model.VssReconst model.Multiplication model.Circuit model.Cmpc.
From Qmpc Require Import Security Functionalities Protocols theory.Runs theory.Pairs theory.Worlds theory.Polynomials.
From Qmpc Require Import theory.VssShare theory.Shares theory.Shifts theory.Multiplication theory.Layers theory.CmpcInputs theory.Realises.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory. Local Open Scope ring_scope.

Section Cmpc.
Context {W : world}.
Variable cp : computation.
Hypothesis valid : valid_computation cp.
Local Notation H := honest_member.
Implicit Types (x y : cmpc_input -> nat -> {poly F}) (a b : nat -> seq F) (picked : cmpc_input -> nat -> F).

Definition positions := [seq (input, k) | input <- inputs cp, k <- iota 0 (wires input)].
Definition input_values x picked := [seq input_value x picked p.1 p.2 | p <- positions].
Lemma by_position T (g : cmpc_input -> nat -> T) :
  [seq g p.1 p.2 | p <- positions] = flatten [seq mkseq (g input) (wires input) | input <- inputs cp].
Proof. exact: map_allpairs. Qed.
Lemma size_positions : size positions = input_wires cp.
Proof. by rewrite size_allpairs_dep; congr sumn; apply: eq_map => y; rewrite size_iota. Qed.
Definition all_wires x picked := evaluate_circuit (gates cp) (input_values x picked).
Lemma circuit_outputsE x picked : circuit_outputs cp x picked = output_shares cp (all_wires x picked).
Proof. by rewrite /all_wires /input_values (by_position (input_value x picked)). Qed.

Definition secret (s : nat -> F) := (polynomial_of s).[0].
Lemma secretE v s : Shares v s -> secret s = v. Proof. by case/polynomial_ofP. Qed.
Definition choose b input k := secret (fun i => (b i)`_(index (input, k) positions)).
Lemma choose_right x y picked b :
  (forall w, (w < input_wires cp)%N -> Shares (input_values x picked)`_w (fun i => (b i)`_w)) ->
  input_values y (choose b) = input_values y picked.
Proof.
move=> shares; apply/eq_in_map => -[input k] pin; rewrite /input_value /=; case: ifP => // un.
have lt := pin; rewrite -index_mem in lt; rewrite /choose (secretE (shares _ _)) -?size_positions //.
by rewrite (nth_map (input, k)) // nth_index // /input_value un.
Qed.
Lemma input_wire x picked w : (w < input_wires cp)%N -> (all_wires x picked)`_w = (input_values x picked)`_w.
Proof. by move=> lt; rewrite circuitE ?size_map ?size_positions // /is_gate leqNgt lt. Qed.

(* From the run on x, whose members end with the wires a, to the run on y. *)
Definition shift x y a (t : nat -> tape) i : tape :=
  let n := input_draws i cp (held_by cp x i) in
  glue n (inputs_shift (held_by cp x i) (held_by cp y i))
    (layers_shift cp (if H i then layers cp else [::]) (nth 0 (a i))
       (moved_wires (all_wires x (choose a)) (all_wires y (choose a)) (a i) i) (after n (t i))).
Lemma draws_suffice x i : exists more, cmpc_draws cp =
  (input_draws i cp (held_by cp x i) + layers_draws (if H i then layers cp else [::]) more)%N.
Proof.
have E ls more : layers_draws ls more = (sumn (map size ls) * proof_draws + more)%N.
  by elim: ls => //= l ls ->; rewrite mulnDl addnA.
have le : (input_draws i cp (held_by cp x i) <= input_wires cp * hiding_draws)%N.
  by rewrite /input_draws; case: ifP; rewrite // leq_mul ?size_held_le.
rewrite /cmpc_draws -/(input_wires cp); move: le; set n := input_draws _ _ _; set m := (_ * hiding_draws)%N => le.
by case: (H i); [exists (m - n)%N | exists (m - n + sumn (map size (layers cp)) * proof_draws)%N]; rewrite E /=; lia.
Qed.

Definition Begins M x (t : nat -> tape) a e := forall i, honest i ->
  runs M i (cmpc_begin i cp (held_by cp x i) (t i)) 0 [::] (a i) (e i) /\
  ((q <= i)%N -> forall r j, ((e i).1 <= r)%N -> M r i j = Silence).
Lemma guests_begin M x t a e : Begins M x t a e -> Guests (input_sharing cp) M (polynomials cp x t) e.
Proof.
move=> begins g /andP[/begins[+ quiet] out]; rewrite /cmpc_begin guest_lt // => run; split; last exact: quiet.
move: run; rewrite /guest_program is_dealerE /polynomials /input_polynomials; case: deals; last by case/runs_ret=> _ ->; exists [::].
by case/runs_bind=> run /runs_ret[_ ->]; rewrite -surjective_pairing; eexists; apply: run.
Qed.

Theorem begin_spec M M' x y t t' a b e e' : same_forged M M' -> Begins M x t a e -> Begins M' y t' b e' ->
  @allowed _ _ _ _ (F_CMPC cp) x -> @allowed _ _ _ _ (F_CMPC cp) y ->
  (forall input k h, input \in inputs cp -> h \in seen_holders input -> (y input k).[point h] = (x input k).[point h]) ->
  shifted (cmpc_draws cp) t (shift x y a t) t' ->
  exists r, [/\ Over M M' e e' r, (r < cmpc_rounds cp)%N, GuestsFine M M' e
    & forall w, Step (all_wires x (choose a))`_w (fun i => (a i)`_w) (all_wires y (choose a))`_w (fun i => (b i)`_w)].
Proof.
move=> fo begins begins' ok ok' unseen sh.
have /Pair_bind[iv [iv' [e1 [e1' [P next]]]]] : Pair M M' (fun i => begin_as_member i cp (held_by cp x i) (t i))
    (fun i => begin_as_member i cp (held_by cp y i) (t' i)) 0 a b e e'.
  split=> //; exists (fun _ => [::]).
  by split=> i hi; [case: (begins i (member_honest hi)) | case: (begins' i (member_honest hi))]; rewrite /cmpc_begin member_lt.
have parts i (hi : honest i) : Shift 0 (cmpc_draws cp) (shift x y a t i) (t i) (t' i) := fun k => sh i k (honest_lt hi).
have [i hi|r [picked [/next{}P le calm fine [s [s' [out each]]]]]] :=
  input_shares_spec valid ok ok' unseen _ P (guests_begin begins) (guests_begin begins').
  by have [more E] := draws_suffice x i; have := parts i hi; rewrite E => /Shift_split[].
have listed i : H i -> (iv i = [seq (s i p.1)`_p.2 | p <- positions]) * (iv' i = [seq (s' i p.1)`_p.2 | p <- positions]).
  move=> hi; rewrite !out // (by_position (fun input k => (s i input)`_k)) (by_position (fun input k => (s' i input)`_k)).
  by split; congr flatten; apply/eq_in_map => input /each[/(_ i hi)[E E'] _]; [rewrite -E | rewrite -E']; rewrite mkseq_nth.
have sized i : H i -> size (iv i) = input_wires cp /\ size (iv' i) = input_wires cp.
  by move=> hi; rewrite !listed // !size_map size_positions.
have given w : Step (input_values x picked)`_w (fun i => (iv i)`_w) (input_values y picked)`_w (fun i => (iv' i)`_w).
  case: (ltnP w (size positions)) => lt; last first.
    by apply: (Step_eq (Step_const 0)) => [||i hi]; rewrite ?listed // !nth_default ?size_map.
  pose (p0 := (Input 0 0 0 0, 0%N)); have /allpairsPdep[input [k [/each[_ steps] + E]]] := mem_nth p0 lt.
  by rewrite mem_iota => /steps step; apply: (Step_eq step) => [||i hi]; rewrite ?listed // !(nth_map p0) // E.
have chosen z : input_values z (choose a) = input_values z picked.
  apply: (@choose_right x) => w lt; apply: (Shares_eq (given w).1) => // i hi.
  have [_ _ [m [/(_ i hi)[_ /final_wires[p -> _]] _]]] := P.
  by rewrite finishE ?(sized i hi).1 // /is_gate leqNgt lt.
have sv z : size (input_values z picked) = input_wires cp by rewrite size_map size_positions.
have [w gw product|//|i hi|r' [over le' steps]] := @layers_spec _ cp valid M M' _ _ iv iv' (sv x) (sv y) sized given _ 0%N 0%N _ _ _ _ _ _ _ _ _ P calm.
- by rewrite (depthE gw) product.
- have [more E] := draws_suffice x i; have := parts i (member_honest hi); rewrite E /shift /all_wires !chosen hi.
  have -> : input_draws i cp (held_by cp y i) = input_draws i cp (held_by cp x i) by rewrite /input_draws (size_held cp x).
  case/Shift_split=> _ /Shift_after rest k lt; apply: rest; apply: leq_trans lt _.
  by rewrite -/(layers cp); elim: (layers cp) => //= l ls; rewrite leq_add2l.
exists r'; rewrite /all_wires !chosen; split=> //.
by rewrite /cmpc_rounds addn1 ltnS (leq_trans le') // leq_add2r.
Qed.

(* A run by itself needs no shift. *)
Lemma begin_alone M x t a e : Begins M x t a e -> @allowed _ _ _ _ (F_CMPC cp) x ->
  exists r, [/\ Over M M e e r, (r < cmpc_rounds cp)%N, GuestsFine M M e
    & forall w, Step (all_wires x (choose a))`_w (fun i => (a i)`_w) (all_wires x (choose a))`_w (fun i => (a i)`_w)].
Proof.
move=> begins ok; apply: (begin_spec _ begins begins ok ok) => // i k _.
have [more ->] := draws_suffice x i; move: k; apply: (@glue_Shift _ 0) => [k _|].
  by rewrite /inputs_shift /blocks /= subrr mul0r addr0.
by apply: (@layers_no_shift _ _ _ _ _ _ (after _ (t i))) => w; rewrite /moved_wires subrr mul0r addr0.
Qed.

(* The second run shows as much as the first of what the shift was. *)
Lemma shift_back x y t t' a b : shifted (cmpc_draws cp) t (shift x y a t) t' ->
  (forall w, Step (all_wires x (choose a))`_w (fun i => (a i)`_w) (all_wires y (choose a))`_w (fun i => (b i)`_w)) ->
  shifted (cmpc_draws cp) t' (shift y x b t') t /\ forall z, all_wires z (choose b) = all_wires z (choose a).
Proof.
move=> sh steps; have chosen z : all_wires z (choose b) = all_wires z (choose a).
  congr evaluate_circuit; apply: (@choose_right y) => w /input_wire<-.
  exact: Step_shares (steps w).
split=> // i k il; have [more E] := draws_suffice x i.
have : Shift 0 (cmpc_draws cp) (shift x y a t i) (t i) (t' i) := fun k => sh i k il.
rewrite E /shift !chosen /input_draws (size_held cp x y) => /Shift_split[inputs /Shift_after rest].
move: k; apply: (@glue_Shift _ 0) => [k /inputs->|].
  by rewrite /inputs_shift /blocks /= -addrA -mulrDl addrA subrK subrr mul0r addr0.
case hi: (H i) rest => rest; last by move=> k /rest; rewrite /after /= !addr0.
apply: layers_unshift rest => w; rewrite /moved_wires (steps w).2 //.
by rewrite -addrA -mulrDl addrA subrK subrr mul0r addr0.
Qed.

Definition begun M x (t : nat -> tape) i := play M i (cmpc_begin i cp (held_by cp x i) (t i)) 0 [::].
Lemma real_begins M x t a e (b := fun i => (begun M x t i).1) (e1 := fun i => (begun M x t i).2) :
  Executes M (fun i => CMPC cp i (held_by cp x i) (t i)) a e ->
  [/\ Begins M x t b e1, forall g, honest_guest g -> a g = [::] /\ e g = e1 g
    & forall i, H i -> runs M i (vss_reconst (output_shares cp (b i))) (e1 i).1 (e1 i).2 (a i) (e i)].
Proof.
move=> ex; have guest g : honest g -> (q <= g)%N -> a g = [::] /\ e g = e1 g.
  by case/ex=> /runs_bind[_ +] _ out; rewrite /cmpc_end guest_lt // => /runs_ret[-> ->]; rewrite -surjective_pairing.
split=> [i hi|g /andP[]|i hi]; [| exact: guest |].
  by have [/runs_bind[? _] quiet] := ex i hi; split=> // /(guest i hi)[_ <-].
by have [/runs_bind[_ +] _] := ex i (member_honest hi); rewrite /cmpc_end member_lt.
Qed.

(* The last round, in the real run. *)
Lemma end_spec M x t a e r V (b := fun i => (begun M x t i).1) (e1 := fun i => (begun M x t i).2) :
  Executes M (fun i => CMPC cp i (held_by cp x i) (t i)) a e -> Ends H e1 r ->
  (forall w, Shares V`_w (fun i => (b i)`_w)) ->
  [/\ Ends H e r.+1, forall i, H i -> a i = output_shares cp V
    & forall i j, H i -> M r i j = tell_members (Opening (output_shares cp (b i))) j].
Proof.
case/real_begins=> _ _ last ends shares.
have R : Run M H (fun i => vss_reconst (output_shares cp (b i))) r (fun i => (e1 i).2) a e.
  by move=> i hi; case: (ends i hi) => <- ?; split=> //; apply: last.
have [|? ?] := @vss_reconst_spec _ _ (output_shares cp V) _ _ _ _ _ R; last by split=> //; case: (Run_exchange R).
rewrite /output_shares -(mkseq_nth 0%N (outputs cp)) /mkseq -map_comp.
apply: (AllShares_eq (@AllShares_mkseq _ _ _ (fun i k => (b i)`_(nth 0%N (outputs cp) k)) _)) => [k _|i _]; first exact: shares.
by rewrite -map_comp.
Qed.

Definition dummy (leaked : Leak (F_CMPC cp)) input k :=
  dummy_polynomial (input_degree input) (seen_holders input) (leaked input k).
Definition steered b (due : seq F) i :=
  [seq (b i)`_wv.1 + (wv.2 - secret (fun i => (b i)`_wv.1)) * ZW.[point i] | wv <- zip (outputs cp) due].

Theorem cmpc_realises : realises (F_CMPC cp) (CMPC cp) (cmpc_draws cp) (cmpc_rounds cp).
Proof.
have rounds_le : (vss_rounds <= cmpc_rounds cp)%N by rewrite /cmpc_rounds; lia.
pose (other x := dummy (@leak _ _ _ _ (F_CMPC cp) x)).
apply: (@realises_by W _ _ (F_CMPC cp) (CMPC cp) _ _ (seq F) [::] (fun l i => cmpc_begin i cp (held_by cp (dummy l) i)) choose
  (fun b due i => tell_members (Opening (steered b due i)))
  (fun x _ M t => shift x (other x) (fun i => (begun M x t i).1) t)
  (fun x _ M t => shift (other x) x (fun i => (begun M (other x) t i).1) t)); rewrite {}/other.
  move=> x t M a e ok ex; have [begins guests _] := real_begins ex.
  have [r [[ends _ _] lt [_ _ fine] steps]] := begin_alone begins ok.
  have [{}ends _ _] := end_spec ex ends (fun w => (steps w).1).
  move=> i /honest_cases[][hi _]; first by case: (ends i hi) => ->.
  by rewrite (guests i hi).2; case: (fine i hi) => /leq_trans->.
move=> x c t t' M M' a b e e' ok fo ex ex' sh; set y := dummy (leak x) in ex' sh *.
have [begins guests _] := real_begins ex; set ws := fun i => (begun M x t i).1 in sh begins.
have begins' : Begins M' y t' b e' by move=> i /ex'[].
have [input k|input k h iin|r [over lt [calm dealing _] steps]] := begin_spec fo begins begins' ok _ _ sh.
- exact: size_dummy.
- apply: dummy_agrees => [||j /= ->] //; last exact: ok.
  rewrite /seen_holders; case: ifP => _; first by case: watchedP.
  by apply/spread_filter/spread_iota; case: (input_sizes valid iin).
have [ends same alike] := over; have [ends2 outputs opens] := end_spec ex ends (fun w => (steps w).1).
have at_r i : H i -> (e' i).1 = r by move=> hi; rewrite same // (ends i hi).1.
have dummy_steps b' : (forall i, H i -> b' i = b i) -> forall w, Step
    (all_wires x (choose ws))`_w (fun i => (ws i)`_w) (all_wires y (choose ws))`_w (fun i => (b' i)`_w).
  by move=> E w; apply: (Step_eq (steps w)) => // i /E->.
have chosen b' z (E : forall i, H i -> b' i = b i) := (shift_back sh (dummy_steps b' E)).2 z.
rewrite at_r ?witness_honest //; split=> [||//|b' dummies]; [| exact: ltnW |].
  apply: (shift_back sh (dummy_steps _ _)).1 => j.
  by case/member_honest/ex'=> -[_]; rewrite /begun => ->.
split=> [i /honest_cases[][hi late]|n i j /honest_cases[][hi late] cj]; rewrite /= ?late ?circuitE.
- by rewrite circuit_outputsE chosen ?outputs.
- by case: (guests i hi).
- rewrite hi; case: ltngtP => [early|later|->] /=; first exact: alike.
    by rewrite (ex i (member_honest hi)).2 ?(ex' i (member_honest hi)).2 ?at_r ?(ends2 i hi).1 // ltnW.
  rewrite opens // circuit_outputsE chosen //; congr (tell_members (Opening _)).
  rewrite /steered /output_shares -[X in zip X]map_id zip_map -map_comp; apply: eq_map => w /=.
  rewrite (@secretE (all_wires y (choose ws))`_w); last by apply: (Shares_eq (Step_shares (steps w))) => // l /dummies->.
  by rewrite dummies // (steps w).2 // -addrA -mulrDl addrA subrK subrr mul0r addr0.
- by rewrite /honest_member guest_lt //=; case: n => [|n]; [apply: dealing | apply: calm].
Qed.
End Cmpc.
