(* The functionalities of spec/functionalities/ for the synchronous blocks. Only members get outputs. *)
From mathcomp Require Import all_ssreflect ssralg poly.
From Qmpc Require Import model.Seat model.Polynomials model.Shamir model.Codec model.VssDisputes.
From Qmpc Require Import model.Circuit Security.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Functionalities.
Context {X : setting} {C : corruption}.

(* F_BA on a batch of n values. The adversary learns all inputs. Where the honest ones differ it
   picks one of them or none; with `any_value`, whatever it likes. *)
Definition F_BA n (admitted : pred value) (any_value : bool) := {|
  Inputs := nat -> seq value;
  allowed x := forall i, honest_member i -> size (x i) = n /\ all admitted (x i);
  input_of x i := x i;
  leak x := x;
  reply _ _ := tt;
  coins := 0;
  output_of x _ (picked : seq value) i := if q <= i then [::] else mkseq (fun k =>
    let proposed := [seq nth None (x j) k | j <- members & honest_member j] in
    if constant proposed then head None proposed
    else if any_value || (nth None picked k \in proposed) then nth None picked k else None) n |}.

(* Broadcast. The adversary learns all values, and picks those of the corrupt senders. *)
Definition F_broadcast (senders : seq nat) (t : topic) := {|
  Inputs := nat -> value;
  allowed x := {in senders, forall s, honest s -> admits t (x s)};
  input_of x i := x i;
  leak x := x;
  reply _ _ := tt;
  coins := 0;
  output_of x _ (picked : seq value) i := if q <= i then [::] else
    mkseq (fun k => let s := nth 0 senders k in if corrupt s then nth None picked k else x s)
          (size senders) |}.

(* Dealers have distinct seats and at least one secret, and few enough guests among them cheat. *)
Definition valid_sharing sh := [/\ uniq (map (seat_of sh) (batch sh)),
  {in batch sh, forall d, seat_of sh d < seats /\ 0 < secrets sh d}
  & count (fun d => (q <= seat_of sh d) && corrupt (seat_of sh d)) (batch sh) <= corrupt_guests sh].
Definition is_dealer sh i := i \in map (seat_of sh) (batch sh).
Definition proper_polynomials sh (mine : nat -> seq bivariate) := {in batch sh, forall d,
  let s := seat_of sh d in honest s -> size (mine s) = secrets sh d /\ all is_symmetric (mine s)}.

(* F_VSS-Share. Of the honest dealers' polynomials the adversary learns the corrupt members' rows.
   It picks those of each corrupt dealer, and anything that is no sharing disqualifies the dealer. *)
Definition F_VSS_Share sh := {|
  Inputs := nat -> seq bivariate;
  allowed x := proper_polynomials sh x /\ forall i, ~~ is_dealer sh i -> x i = [::];
  input_of x i := x i;
  leak x := mkseq (fun s => mkseq (fun j => if corrupt j then rows_for (x s) j else [::]) q) seats;
  reply _ _ := tt;
  coins := 0;
  output_of x _ (picked : nat -> seq bivariate) i := if q <= i then [::] else
    [seq let Ss := if corrupt (seat_of sh d) then picked d else x (seat_of sh d) in
         if (size Ss == secrets sh d) && all is_symmetric Ss then Some (rows_for Ss i) else None
     | d <- batch sh] |}.

Local Open Scope ring_scope.
Implicit Type P : {poly F}.
Definition of_degree d P := (size P <= d.+1)%N.

(* F_VSS-Reconst. The adversary learns the sharings, and picks nothing. *)
Definition F_VSS_Reconst := {|
  Inputs := seq {poly F};
  allowed x := all (of_degree f) x;
  input_of x i := [seq P.[point i] | P <- x];
  leak x := x;
  reply _ (_ : unit) := tt;
  coins := 0;
  output_of x _ _ i := if (q <= i)%N then [::] else [seq P.[0] | P <- x] |}.

Definition corrupt_members := filter corrupt members.
(* 1 at 0, and 0 at the points of these seats. *)
Definition unseen_by (hs : seq nat) := Poly (vanishing hs 0).

(* F_Gen-Rand (Protocol 7). The adversary learns nothing, and picks a sharing. To that is added one
   that is uniform among those that are 0 at the corrupt seats. So it keeps only its own shares. *)
Definition F_Gen_Rand := {|
  Inputs := unit;
  allowed _ := True;
  input_of _ (_ : nat) := tt;
  leak _ := tt;
  reply _ _ := tt;
  coins := f.+1;
  output_of _ c (picked : nat -> F) i := if (q <= i)%N then 0 else
    let noise := unseen_by corrupt_members * \poly_(k < f.+1 - size corrupt_members) c k in
    (\poly_(k < f.+1) picked k + noise).[point i] |}.

(* The next two treat f members as watched: the corrupt ones and, if those are fewer, some honest
   ones. The shares of f seats show nothing of a uniform sharing. *)
Definition watched := take f (corrupt_members ++ filter honest_member members).

(* Multiplication of n pairs of sharings. The adversary learns the corrupt shares of the factors,
   and picks the watched seats' shares of each product. *)
Definition F_multiply n := {|
  Inputs := nat -> {poly F} * {poly F};
  allowed x := forall k, of_degree f (x k).1 && of_degree f (x k).2;
  input_of x i := mkseq (fun k => ((x k).1.[point i], (x k).2.[point i])) n;
  leak x := fun k j => if j \in corrupt_members then ((x k).1.[point j], (x k).2.[point j]) else (0, 0);
  reply _ _ := tt;
  coins := 0;
  output_of x _ (picked : nat -> nat -> F) i := if (q <= i)%N then [::] else mkseq (fun k =>
    let P := \poly_(j < f.+1) picked k j in
    (P + ((x k).1.[0] * (x k).2.[0] - P.[0]) *: unseen_by watched).[point i]) n |}.

Definition holder_seats input := iota (first input) (holders input).
(* No seat holds two inputs. Each input is private, or has few enough corrupt holders to be decoded.
   A product reads only earlier wires. *)
Definition valid_computation cp := [/\ uniq (flatten (map holder_seats (inputs cp))),
  all (fun input => [&& 0 < wires input, first input + holders input <= seats, holders input < order
     & (holders input == 1) && (input_degree input == 0)
       || (input_degree input + 2 * count corrupt (holder_seats input) < holders input)]) (inputs cp)
  & forall before g later, gates cp = before ++ g :: later -> c3 g ->
      maxn (wire_a g) (wire_b g) < sumn (map wires (inputs cp)) + size before]%N.

(* F_CMPC. `x input k` is the sharing of wire k of that input. The adversary learns its own shares
   of the inputs; of the committee's own sharings, the watched ones. It picks the inputs that no
   honest seat holds, and then learns the outputs. It cannot abort. *)
Definition circuit_outputs cp (x : cmpc_input -> nat -> {poly F}) (picked : cmpc_input -> nat -> F) :=
  let value input k := if all corrupt (holder_seats input) then picked input k else (x input k).[0] in
  let ws := evaluate_circuit (gates cp) (flatten [seq mkseq (value i) (wires i) | i <- inputs cp]) in
  [seq ws`_w | w <- outputs cp].
Definition seen_holders input :=
  if is_held input then watched else [seq h <- iota 0 (holders input) | corrupt (first input + h)%N].
Definition held_by cp (x : cmpc_input -> nat -> {poly F}) i :=
  flatten [seq mkseq (fun k => (x input k).[point (i - first input)]) (wires input)
           | input <- inputs cp & is_holder input i].
Definition F_CMPC cp := {|
  Inputs := cmpc_input -> nat -> {poly F};
  allowed x := forall input k, of_degree (input_degree input) (x input k);
  input_of := held_by cp;
  leak x := fun input k h => if h \in seen_holders input then (x input k).[point h] else 0;
  reply := circuit_outputs cp;
  coins := 0;
  output_of x _ picked i := if (q <= i)%N then [::] else circuit_outputs cp x picked |}.
End Functionalities.
