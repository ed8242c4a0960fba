(* Plays each honest seat of a recorded run on the extracted model, with the seat's own input and
   tape and the messages that reached it. Prints "same", or the first difference.
   docs/proofs.md has the format of a recording, which comes on standard input. *)
open Model
module List = Stdlib.List
module Option = Stdlib.Option

exception Differs of string

let word () = Scanf.scanf " %s" Fun.id
let int () = int_of_string (word ())
let list item () = List.init (int ()) (fun _ -> ()) |> List.map item
let pair a b () = let x = a () in (x, b ())

let setting prime q f seats =
  let big = Z.of_int prime in
  let add a b = let d = a - (prime - b) in if d < 0 then d + prime else d in
  let mul a b =
    if a lor b < 1 lsl 31 then a * b mod prime else Z.to_int (Z.rem (Z.mul (Z.of_int a) (Z.of_int b)) big) in
  let opp a = if a = 0 then 0 else prime - a in
  let inv a = if a = 0 then 0 else Z.to_int (Z.invert (Z.of_int a) big) in
  let field = field_of numbers (Obj.repr 0) (Obj.repr 1) (Obj.magic add) (Obj.magic mul) (Obj.magic opp) (Obj.magic inv) in
  { f = field; order = prime; element = Obj.repr; number = Obj.obj; bits = Z.numbits big - 1; q; f0 = f; seats }

let element () = Obj.repr (int ())

(* From the bytes of impl/runtime/net/codec.hpp to the model's messages. *)
module Wire = struct
  let tag name = (String.fold_left (fun h c -> (h lxor Char.code c) * 16777619 land 0xFFFFFFFF) 2166136261 name) lor 1
  (* The model numbers the topics of its own broadcasts from 1. *)
  let topics = List.mapi (fun k name -> (tag name, k + 1))
      ["vss.complaints"; "vss.answer"; "vss.approvals"; "product.accusations"]
  let topic t = Option.value (List.assoc_opt t topics) ~default:(t + 5)

  (* An element that does not fit an integer is outside every field. *)
  let residue () = Option.value (int_of_string_opt (word ())) ~default:(-1)
  let payload () = if int () = 0 then None else Some (pair (pair int (list residue)) (list int) ())
  let value () = Option.map (fun ((t, es), bs) -> ((topic t, List.map Obj.repr es), bs)) (payload ())

  let message prime = function
    | None -> Silence
    | Some ((t, es), bs) ->
      let es = ref es and bs = ref bs in
      let take from () = match !from with [] -> raise Exit | x :: rest -> from := rest; x in
      let element () = let e = take es () in if e < 0 || e >= prime then raise Exit else Obj.repr e in
      let rec varint shift = match take bs () with
        | b when (b = 0 && shift > 0) || shift > 28 -> raise Exit
        | b when b < 128 -> b lsl shift
        | b -> ((b - 128) lsl shift) + varint (shift + 7) in
      let number () = let n = varint 0 in if n lsr 32 > 0 then raise Exit else n in
      let rec times n item = if n = 0 then [] else let x = item () in x :: times (n - 1) item in
      let many item () = times (number ()) item in
      let nested () = match number () with
        | 0 -> None
        | 1 ->
          let t = List.fold_right (fun b t -> b + 256 * t) (times 4 (take bs)) 0 in
          let elements, bytes = pair number number () in
          let elements = times elements element in
          Some ((topic t, elements), times bytes (take bs))
        | _ -> raise Exit in
      let complaint () =
        let (dealer, accuser), peer = pair (pair number number) number () in
        let values, position = pair (many element) number () in
        { dealer; accuser; peer; values; position } in
      let readers = [
        "broadcast.announcement", (fun () -> Announcement (nested ()));
        "ba.echo", (fun () -> Echo (many nested ()));
        "ba.votes", (fun () -> Votes (many number ()));
        "ba.pieces", (fun () ->
            let sizes, symbols = pair (many (pair (pair number number) number)) (many element) () in
            Pieces (sizes, symbols));
        "vss.deal", (fun () -> Deal (many element ()));
        "vss.cross-check", (fun () -> CrossCheck (many element ()));
        "vss.lacking", (fun () -> Lacking (many number ()));
        "vss.complaints", (fun () -> Complaints (many complaint ()));
        "vss.opening", (fun () -> Opening (many element ()))] in
      match snd (List.find (fun (name, _) -> tag name = t) readers) () with
      | m -> if !es = [] && !bs = [] then m else Garbled
      | exception (Exit | Not_found) -> Garbled
end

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

(* Reads a seat's call. Gives its program, whose result is a list of numbers, and the reader of the
   result that the code had. *)
let call x me =
  let mapped g p tape = bind0 x (p tape) (fun result -> ret x (g result)) in
  let elements p = (mapped (List.map Obj.obj) p, list int) in
  let values p =
    let flat vs = List.concat_map snd (snd (fields (Echo vs))) in
    (mapped flat p, fun () -> let agreed = list Wire.value () in ignore (list word ()); flat agreed) in
  match word () with
  | "ba" -> let inputs = list Wire.value () in values (phase_King x (List.length inputs) me inputs)
  | "broadcast" ->
    let senders, ((tag, most_elements), most_numbers) = pair (list int) (pair (pair int int) int) () in
    let topic = { tag = Wire.topic tag; most_elements; most_numbers; largest = 0 } in
    values (broadcast0 x senders topic me (Wire.value ()))
  | "vss-share" ->
    let (dealers, corrupt_guests), secrets = pair (pair (list (pair int int)) int) (list element) () in
    let share tape = vSS_Share x { dealers; corrupt_guests } me (hiding_all x secrets tape) tape in
    elements (mapped (List.concat_map (fun rows -> List.concat (Option.value rows ~default:[]))) share)
  | "vss-reconst" -> elements (vSS_Reconst x me (list element ()))
  | "gen-rand" -> elements (mapped (fun share -> [share]) (gen_Rand x me ()))
  | "cmpc" ->
    let input () =
      let (first, holders), (input_degree, wires) = pair (pair int int) (pair int int) () in
      { first; holders; input_degree; wires } in
    let term () = let present, c = pair int element () in if present = 1 then Some c else None in
    let gate () =
      let (c0, c1), (c2, c3) = pair (pair element term) (pair term term) () in
      let wire_a, wire_b = pair int int () in
      { c0; c1; c2; c3; wire_a; wire_b } in
    let (inputs, gates), outputs = pair (pair (list input) (list gate)) (list int) () in
    elements (cMPC x { inputs; gates; outputs } me (list element ()))
  | other -> failwith ("unknown call " ^ other)

type seat = { id : int; mutable state : int list program; mutable ended : int option;
              finish : int -> int list -> int list -> unit }

let seat x () =
  let id = int () in
  let program, read_result = call x id in
  let result = read_result () in
  let (last, blames), draws = pair (pair int (list int)) (list element) () in
  let draws = Array.of_list draws and drawn = ref 0 in
  let tape k = drawn := Stdlib.max !drawn (k + 1); if k < Array.length draws then draws.(k) else Obj.repr 0 in
  let finish round blamed output =
    let about what = Printf.sprintf "seat %d, round %d, %s" id round what in
    compare_lists (about "its last round") [last] [round];
    compare_lists (about "its draws") [Array.length draws] [!drawn];
    compare_lists (about "the seats that it blamed") blames (List.sort_uniq compare blamed);
    compare_lists (about "its output") result output in
  { id; state = program tape; ended = None; finish }

let replay () =
  let (prime, q), (f, count) = pair (pair int int) (pair int int) () in
  let x = setting prime q f count in
  let seats = list (seat x) () in
  (* Of a sender's messages to one receiver in one round, the first counts. *)
  let letters = Hashtbl.create 1024 and last = ref 0 in
  let letter () =
    let (round, sender), receivers = pair (pair int int) (list int) () in
    let message = Wire.message prime (Wire.payload ()) in
    last := Stdlib.max !last round;
    receivers |> List.iter (fun receiver ->
        if not (Hashtbl.mem letters (round, sender, receiver)) then Hashtbl.add letters (round, sender, receiver) message) in
  ignore (list letter ());
  let sent round sender receiver = Option.value (Hashtbl.find_opt letters (round, sender, receiver)) ~default:Silence in
  let round = ref 0 in
  while !round <= !last || List.exists (fun s -> s.ended = None) seats do
    seats |> List.iter (fun s ->
        for j = 0 to count - 1 do
          let code = sent !round s.id j and model = sends x s.state j in
          if code <> model then compare_messages (Printf.sprintf "seat %d, round %d, to seat %d" s.id !round j) code model
        done;
        match result x s.state with
        | Some output when s.ended = None -> s.ended <- Some !round; s.finish !round (blamed x s.state) output
        | _ -> s.state <- receive x s.state (fun j -> sent !round j s.id));
    incr round
  done

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20 };
  print_endline (try replay (); "same" with Differs why -> why)
