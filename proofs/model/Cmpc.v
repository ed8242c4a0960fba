(* The classic MPC: impl/blocks/sync/cmpc.cpp and impl/runtime/circuits/layers.cpp. *)
From mathcomp Require Import all_ssreflect ssralg.
From Qmpc Require Import model.Seat model.Shamir model.VssDisputes model.VssShare model.VssReconst.
From Qmpc Require Import model.Resharing model.Multiplication model.Circuit.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Cmpc.
Context {X : setting}.
Variables (me : nat) (cp : computation).

Definition dealt_inputs := [seq input <- inputs cp | ~~ is_held input].
Definition input_sharing := Sharing
  [seq (j, wires input) | input <- dealt_inputs, j <- iota (first input) (holders input)]
  (sumn [seq maxn ((holders input - input_degree input - 1) %/ 2) 1 | input <- dealt_inputs]).
Definition rows_from (own : dealt) j := nth None own (index j (unzip1 (dealers input_sharing))).
Definition by_input own input := Resharing (first input) (input_degree input) (wires input)
  [seq h <- iota 0 (holders input) | rows_from own (first input + h)]
  (fun h k => share (odflt [::] (rows_from own (first input + h))) k).
Definition deals := has (is_holder^~ me) dealt_inputs.
Definition input_polynomials mine t := if deals then hiding_all mine t else [::].
Definition input_draws (mine : seq F) := if deals then size mine * hiding_draws else 0.

Fixpoint merge_inputs (all_inputs : seq cmpc_input) (mine : seq F) (rs : seq resharing) :=
  if all_inputs isn't input :: later then [::]
  else if is_held input then mine ++ merge_inputs later mine rs
  else if rs is r :: rs' then recombine r ++ merge_inputs later mine rs' else [::].
Definition input_shares mine t : program (seq F) :=
  if dealt_inputs is [::] then ret (merge_inputs (inputs cp) mine [::]) else
  do own <- share_as_member me input_sharing (input_polynomials mine t);
  do rs <- remove_wrong_holders (map (by_input own) dealt_inputs);
  ret (merge_inputs (inputs cp) mine rs).

Definition input_wires := sumn (map wires (inputs cp)).
(* For each wire, the most multiplications on a path to it. *)
Definition gate_depth g (ds : seq nat) :=
  isSome (c3 g) + maxn (if c1 g || c3 g then nth 0 ds (wire_a g) else 0)
                       (if c2 g || c3 g then nth 0 ds (wire_b g) else 0).
Definition depths := foldl (fun ds g => rcons ds (gate_depth g ds)) (nseq input_wires 0) (gates cp).
Definition gate_of w := nth (Gate 0 None None None 0 0)%R (gates cp) (w - input_wires).
(* A layer is the wires of the products of one depth. *)
Definition layer depth :=
  [seq w <- iota input_wires (size (gates cp)) | c3 (gate_of w) && (nth 0 depths w == depth)].
Definition layers := [seq l <- map layer (iota 1 (size (gates cp))) | l != [::]].

(* All wires, from the inputs and from the products that are known, by wire. This is linear, so it
   works on shares as it does on values. *)
Definition finish (input_values : seq F) (products : nat -> F) :=
  foldl (fun ws g => rcons ws (gate_value g ws (products (size ws)))) input_values (gates cp).
Definition factors_of (ws : seq F) (l : seq nat) :=
  [seq (ws`_(wire_a (gate_of w)), ws`_(wire_b (gate_of w))) | w <- l]%R.
Definition with_products (products : nat -> F) (l : seq nat) (new : seq F) w :=
  if w \in l then (new`_(index w l))%R else products w.
Fixpoint evaluate_layers ls input_values products t : program (seq F) :=
  if ls isn't l :: later then ret (finish input_values products) else
  do new <- multiply_shares me (factors_of (finish input_values products) l) t;
  evaluate_layers later input_values (with_products products l new) (after (size l * proof_draws) t).

Definition begin_as_member mine t : program (seq F) :=
  do input_values <- input_shares mine t;
  evaluate_layers layers input_values (fun _ => 0%R) (after (input_draws mine) t).
Definition cmpc_begin mine t : program (seq F) :=
  if me < q then begin_as_member mine t
  else if deals then do _ <- deal_as_guest me (hiding_all mine t); ret [::] else ret [::].
Definition output_shares (ws : seq F) := [seq ws`_w | w <- outputs cp]%R.
Definition cmpc_end ws : program (seq F) := if me < q then vss_reconst (output_shares ws) else ret [::].
Definition cmpc mine t := do ws <- cmpc_begin mine t; cmpc_end ws.

Definition cmpc_draws :=
  sumn (map wires (inputs cp)) * hiding_draws + sumn (map size layers) * proof_draws.
Definition cmpc_rounds := vss_rounds + 1 + size layers * multiplication_rounds + 1.
End Cmpc.
