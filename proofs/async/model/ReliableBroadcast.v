(* Bracha's reliable broadcast, as impl/blocks/async/reliable_broadcast.cpp. A number stands for a payload. *)
From mathcomp Require Import all_ssreflect.
From Qmpc Require Import async.model.Network async.model.Channel.

Inductive bracha := Announcement of nat | Echo of nat | Ready of nat.
Definition bracha_code m :=
  match m with Announcement v => (0, v) | Echo v => (1, v) | Ready v => (2, v) end.
Lemma bracha_code_inj : injective bracha_code. Proof. by do 2!case=> ?; case=> // ->. Qed.
Canonical bracha_eqType := EqType bracha (InjEqMixin bracha_code_inj).

Inductive broadcast_call := Announce of nat | Endorse.
Definition call_code x := if x is Announce v then Some v else None.
Lemma call_code_inj : injective call_code. Proof. by move=> [?|] [?|] // [->]. Qed.
Canonical broadcast_call_eqType := EqType broadcast_call (InjEqMixin call_code_inj).

Record broadcast := Broadcast {
  proposal : option nat; echoes : seq (nat * nat); readies : seq (nat * nat); delivered : option nat }.

Section Broadcast.
(* AsyncBlocks::broadcast is eager: it endorses a proposal at once. AVSS endorses when it sees fit. *)
Variables (c : committee) (sender : nat) (eager : bool).
Let q := seats c.

Definition endorse s := if proposal s is Some v then [:: Echo v] else [::].

Definition broadcast_handle me s (e : event broadcast_call bracha) :=
  match e with
  | Call (Announce v) => (s, [:: Announcement v])
  | Call Endorse => (s, endorse s)
  | Hear from m =>
    if q <= me then (s, [::]) else
    match m with
    | Announcement v =>
      let s := Broadcast (set_if (from == sender) v (proposal s)) (echoes s) (readies s) (delivered s) in
      (s, if eager then endorse s else [::])
    | Echo v =>
      (Broadcast (proposal s) (add q (echoes s) from v) (readies s) (delivered s),
       if reaches q (echoes s) from v (overwhelming c) then [:: Ready v] else [::])
    | Ready v =>
      (Broadcast (proposal s) (echoes s) (add q (readies s) from v)
                 (set_if (reaches q (readies s) from v (mostly_honest c)) v (delivered s)),
       if reaches q (readies s) from v (some_honest c) then [:: Ready v] else [::])
    end
  end.

Definition broadcast_repeats m m' :=
  match m, m' with Echo _, Echo _ | Ready _, Ready _ => true | _, _ => false end.

Definition broadcast_handlers :=
  Handlers (Broadcast None [::] [::] None) broadcast_handle broadcast_repeats (fun _ _ => true).
Definition Reliable_Broadcast := among q broadcast_handlers.
End Broadcast.
