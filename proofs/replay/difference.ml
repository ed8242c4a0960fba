(* Says where the code and the model differ. *)
open Model
module List = Stdlib.List
module Option = Stdlib.Option

exception Differs of string

(* A message as its type and its fields, each of them a list of numbers. *)
let fields =
  let elements = List.map Obj.obj in
  let value = function None -> [] | Some ((t, es), bs) -> (t :: elements es) @ bs in
  function
  | Silence -> "nothing", []
  | Garbled -> "something else", []
  | Announcement v -> "broadcast.announcement", ["value", value v]
  | Echo vs -> "ba.echo", ["values", List.concat_map (fun v -> 0 :: value v) vs]
  | Votes vs -> "ba.votes", ["votes", vs]
  | Pieces (sizes, symbols) ->
    "ba.pieces", ["sizes", List.concat_map (fun ((k, e), b) -> [k; e; b]) sizes; "symbols", elements symbols]
  | Deal cs -> "vss.deal", ["coefficients", elements cs]
  | CrossCheck vs -> "vss.cross-check", ["values", elements vs]
  | Lacking ds -> "vss.lacking", ["dealers", ds]
  | Complaints cs ->
    "vss.complaints", ["list", List.concat_map (fun c -> [c.dealer; c.accuser; c.peer; c.position] @ elements c.values) cs]
  | Opening ss -> "vss.opening", ["shares", elements ss]
  | Relay (vs, ns) -> "quorum.relay", ["values", elements vs; "numbers", ns]

let differ format = Printf.ksprintf (fun why -> raise (Differs why)) format
let compare_lists what code model =
  let text = function [] -> "nothing" | n :: _ -> string_of_int n in
  let rec from k a b = match a, b with
    | [], [] -> ()
    | x :: a, y :: b when x = y -> from (k + 1) a b
    | _ -> differ "%s, number %d: the code has %s, and the model %s" what k (text a) (text b) in
  from 0 code model

let compare_messages what code model =
  let (name, ours), (name', theirs) = fields code, fields model in
  if name <> name' then differ "%s: the code sends %s, and the model %s" what name name';
  List.iter2 (fun (field, a) (_, b) -> compare_lists (Printf.sprintf "%s, %s of %s" what field name) a b) ours theirs;
  differ "%s: another %s" what name
