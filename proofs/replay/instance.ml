(* Plays the honest seats of one instance on the model, with their recorded tapes and the messages
   that reached them, and holds them to what the code drew and sent. *)
open Model
module List = Stdlib.List
module Option = Stdlib.Option
open Reading
open Difference

type letter = { round : int; sender : int; by : int; receivers : (int * int) list; message : message Lazy.t }
(* By instance, and only those not yet played. Parties are numbered as in the code. *)
type network = { honest : int -> bool; names : (instance, string) Hashtbl.t;
                 tapes : (instance * int, Obj.t array) Hashtbl.t; letters : (instance, letter list) Hashtbl.t }

(* `named` gives the model's instance for a stage and a number of the code. *)
let read scalars honest named =
  let network = { honest; names = Hashtbl.create 64; tapes = Hashtbl.create 64; letters = Hashtbl.create 64 } in
  let instance () =
    let stage, number = pair word int () in
    Hashtbl.replace network.names (named stage number) (Printf.sprintf "%s %d" stage number);
    named stage number in
  let tape () =
    let seat, draws = pair (pair instance int) (list element) () in
    if draws <> [] then Hashtbl.add network.tapes seat (Array.of_list draws) in
  let letter () =
    let (k, round), (sender, by) = pair (pair instance int) (pair int int) () in
    let receivers, payload = pair (list (pair int int)) Wire.payload () in
    let earlier = Option.value (Hashtbl.find_opt network.letters k) ~default:[] in
    Hashtbl.replace network.letters k
      ({ round; sender; by; receivers; message = lazy (Wire.message scalars.order payload) } :: earlier) in
  ignore (list tape ());
  ignore (list letter ());
  network

let take table key = let found = Hashtbl.find_opt table key in Hashtbl.remove table key; found

(* The channels are authentic, and of a sender's messages to one seat in one round the first counts. *)
let delivered network about k x party_in =
  let rounds = Hashtbl.create 64 in
  let sits seat party = seat < x.seats && party_in seat = party in
  let post l (receiver, party) =
    if not (Hashtbl.mem rounds l.round) then Hashtbl.add rounds l.round (Array.make_matrix x.seats x.seats None);
    let sent = Hashtbl.find rounds l.round in
    if sits l.sender l.by && sits receiver party && Option.is_none sent.(l.sender).(receiver)
    then sent.(l.sender).(receiver) <- Some l.message
    else if network.honest l.by then
      differ "%sseat %d, round %d, to seat %d: a second message, or one between other parties than the model has there"
        about l.sender l.round receiver in
  Option.value (take network.letters k) ~default:[] |> List.rev |> List.iter (fun l -> List.iter (post l) l.receivers);
  rounds

(* A seat is its number, its program for a tape, and what gets its last round, its blames and its result. *)
let play network about k x party_in first seats =
  let rounds = delivered network about k x party_in in
  let start (id, program, finish) =
    let draws = Option.value (take network.tapes (k, id)) ~default:[||] and drawn = ref 0 in
    let tape j = drawn := Stdlib.max !drawn (j + 1); if j < Array.length draws then draws.(j) else Obj.repr 0 in
    let finish round blamed output =
      compare_lists (Printf.sprintf "%sseat %d, round %d, its draws" about id round) [Array.length draws] [!drawn];
      finish round (List.sort_uniq compare blamed) output in
    (id, ref (program tape), ref (Some finish)) in
  let seats = List.map start seats in
  let step round running =
    let letters = take rounds round in
    let sent i j = match Option.bind letters (fun sent -> sent.(i).(j)) with Some m -> Lazy.force m | None -> Silence in
    seats |> List.iter (fun (id, state, finish) ->
        for j = 0 to x.seats - 1 do
          let model = if running then sends x.the_scalars !state j else Silence in
          if sent id j <> model then
            compare_messages (Printf.sprintf "%sseat %d, round %d, to seat %d" about id round j) (sent id j) model
        done;
        if running then match result x.the_scalars !state, !finish with
          | Some output, Some report -> finish := None; report round (blamed x.the_scalars !state) output
          | _ -> state := receive x !state (fun j -> sent j id)) in
  let round = ref first in
  while List.exists (fun (_, _, finish) -> Option.is_some !finish) seats do step !round true; incr round done;
  (* Before and after, the model is silent. *)
  Hashtbl.to_seq_keys rounds |> List.of_seq |> List.sort compare |> List.iter (fun round -> step round false)

let require_all_played network =
  let name = Hashtbl.find network.names in
  network.tapes |> Hashtbl.iter (fun (k, seat) _ -> differ "%s, seat %d: the code draws, and the model has no such seat" (name k) seat);
  network.letters |> Hashtbl.iter (fun k -> List.iter (fun l ->
      if network.honest l.by then
        differ "%s, seat %d, round %d: the code sends, and the model has no such instance" (name k) l.sender l.round))
