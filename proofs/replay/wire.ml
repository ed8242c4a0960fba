(* From the bytes of impl/runtime/net/codec.hpp to the model's messages. *)
open Model
module List = Stdlib.List
module Option = Stdlib.Option
open Reading

let tag name = (String.fold_left (fun h c -> (h lxor Char.code c) * 16777619 land 0xFFFFFFFF) 2166136261 name) lor 1
(* The model numbers the topics of its own broadcasts from 1. *)
let topics = List.mapi (fun k name -> (tag name, k + 1))
    ["vss.complaints"; "vss.answer"; "vss.approvals"; "product.accusations"; "input.masked"]
let topic t = Option.value (List.assoc_opt t topics) ~default:(t + 6)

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
      "vss.opening", (fun () -> Opening (many element ()));
      "quorum.relay", (fun () -> let values, numbers = pair (many element) (many number) () in Relay (values, numbers))] in
    match snd (List.find (fun (name, _) -> tag name = t) readers) () with
    | m -> if !es = [] && !bs = [] then m else Garbled
    | exception (Exit | Not_found) -> Garbled
