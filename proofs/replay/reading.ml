(* The words and numbers of a recording, from standard input, and the field that they are in. *)
open Model
module List = Stdlib.List

let word =
  let letters = Buffer.create 32 in
  let rec go () = match input_char stdin with ' ' -> Buffer.contents letters | c -> Buffer.add_char letters c; go () in
  fun () -> Buffer.clear letters; go ()
let int () = int_of_string (word ())
let list item () = List.init (int ()) (fun _ -> ()) |> List.rev_map item |> List.rev
let pair a b () = let x = a () in (x, b ())
let element () = Obj.repr (int ())
let gate () =
  let term () = let present, c = pair int element () in if present = 1 then Some c else None in
  let (c0, c1), (c2, c3) = pair (pair element term) (pair term term) () in
  let wire_a, wire_b = pair int int () in
  { c0; c1; c2; c3; wire_a; wire_b }

let scalars prime =
  let big = Z.of_int prime in
  let add a b = let d = a - (prime - b) in if d < 0 then d + prime else d in
  let mul a b =
    if a lor b < 1 lsl 31 then a * b mod prime else Z.to_int (Z.rem (Z.mul (Z.of_int a) (Z.of_int b)) big) in
  let opp a = if a = 0 then 0 else prime - a in
  let inv a = if a = 0 then 0 else Z.to_int (Z.invert (Z.of_int a) big) in
  let field = field_of residues (Obj.repr 0) (Obj.repr 1) (Obj.magic add) (Obj.magic mul) (Obj.magic opp) (Obj.magic inv) in
  { f = field; order = prime; element = Obj.repr; number = Obj.obj; bits = Z.numbits big - 1 }
