(* A recorded run of all of Protocol 1. The model has its own rosters, timetable and memory: of the code
   it is told only the quorums, the circuit, the honest inputs and tapes, and the messages. *)
open Model
module List = Stdlib.List
module Option = Stdlib.Option
open Reading
open Difference

(* In the order of mpc/model/Holdings.v. The code counts from 1, and its gates from the output. *)
let stages = ["input-mask"; "input"; "mask"; "preparation"; "gate"; "count"; "output"; "report"; "propagation"; "delivery"]
let of_gates stage = 3 <= stage && stage <= 5

type party = { id : int; input : Obj.t list; last : int; blames : int list; output : int list;
               commitments : ((int * int) * int list) list }
let party () =
  let (id, input), (last, blames) = pair (pair int (list element)) (pair int (list int)) () in
  let output, commitments = pair (list int) (list (pair (pair int int) (list int))) () in
  { id; input; last; blames; output; commitments }

let replay setting =
  let x = setting 0 in
  let pipelined, lean = pair int int () in
  let quorums = Array.of_list (List.map Array.of_list (list (list int) ())) in
  let (widths, all_gates), output_wires = pair (pair (list int) (list gate)) (list int) () in
  let plan = { n = Array.length quorums; member = (fun i k -> quorums.(i).(k) - 1); widths; all_gates; output_wires;
               lean = lean = 1 } in
  let parties = list party () in
  let record i = List.find_opt (fun p -> p.id = i + 1) parties in
  let gates = List.length all_gates in
  let named name number = match List.assoc_opt name (List.mapi (fun k s -> (s, k + 1)) stages) with
    | Some stage -> (stage, if of_gates stage then gates - number else number - 1)
    | None -> (-1, number) in
  let network = Instance.read x.the_scalars (fun id -> Option.is_some (record (id - 1))) named in

  let protocol = protocol_1 x plan and results = Hashtbl.create 1024 and blamed = Hashtbl.create 64 in
  let given = load_inputs x (fun i -> Option.fold (record i) ~none:[] ~some:(fun p -> p.input)) in
  let memory k seat = Option.value (Hashtbl.find_opt results (k, seat)) ~default:(given k seat) in
  protocol.instances |> List.iter (fun (stage, i as k) ->
      let about = Printf.sprintf "%s %d, " (List.nth stages (stage - 1)) (if of_gates stage then gates - i else i + 1) in
      let roster = Array.init (protocol.seats_in k) (protocol.party_in k) in
      let first = timetable x plan (pipelined = 1) k and draws = protocol.draws_in k in
      (* The theorems give a seat a tape of this length, and so many rounds. *)
      let within tape j = if j < draws then tape j else differ "%sa draw beyond the model's tape" about in
      let program s tape = honest_job x.the_scalars protocol (fun _ _ -> within tape) k s memory in
      let seat s = (s, program s, fun round culprits held ->
          if round > first + protocol.lasts k then differ "%sseat %d, round %d: it ends too late" about s round;
          Hashtbl.add results (k, s) held;
          List.iter (fun culprit -> Hashtbl.add blamed roster.(s) (roster.(culprit) + 1)) culprits) in
      List.init (Array.length roster) Fun.id |> List.filter (fun s -> Option.is_some (record roster.(s))) |> List.map seat
      |> Instance.play network about k (setting (Array.length roster)) (fun s -> roster.(s) + 1) first);
  Instance.require_all_played network;

  let rounds = total_rounds x plan (pipelined = 1) in
  let committed owner seat =
    let first = List.fold_left (+) 0 (List.filteri (fun i _ -> i < owner) widths) in
    let wires = List.init (List.nth widths owner) (fun k -> wire_at x plan memory (first + k) seat) in
    Bool.to_int (fst (fst (List.hd wires)))
    :: List.concat_map (fun wire -> let masked, share = or_default x wire in [Obj.obj masked; Obj.obj share]) wires in
  parties |> List.iter (fun p ->
      let about what = Printf.sprintf "party %d, round %d, %s" p.id p.last what in
      let values, numbers = party_output x memory (p.id - 1) in
      compare_lists (about "its last round") [p.last] [rounds];
      compare_lists (about "the parties that it blamed") p.blames (List.sort_uniq compare (Hashtbl.find_all blamed (p.id - 1)));
      compare_lists (about "its output") p.output (List.map Obj.obj values @ numbers);
      compare_lists (about "the owners whose inputs it holds") (List.map (fun ((owner, _), _) -> owner) p.commitments)
        (List.init (List.length widths) succ |> List.filter (fun owner -> Array.mem p.id quorums.(owner - 1)));
      p.commitments |> List.iter (fun ((owner, seat), held) ->
          compare_lists (about (Printf.sprintf "what it holds of input %d" owner)) held (committed (owner - 1) seat)))
