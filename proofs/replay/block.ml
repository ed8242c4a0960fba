(* A recorded run of one block, such as VSS-Share. *)
open Model
module List = Stdlib.List
module Option = Stdlib.Option
open Reading
open Difference

(* Reads a seat's call. Gives its program, whose result is a list of numbers, and the reader of the
   result that the code had. *)
let call x me =
  let mapped g p tape = bind0 x.the_scalars (p tape) (fun result -> ret x.the_scalars (g result)) in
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
    let (inputs, gates), outputs = pair (pair (list input) (list gate)) (list int) () in
    elements (cMPC x { inputs; gates; outputs } me (list element ()))
  | other -> failwith ("unknown call " ^ other)

let replay setting =
  let roster = Array.of_list (list int ()) in
  let x = setting (Array.length roster) in
  let seat () =
    let id = int () in
    let program, read_result = call x id in
    let result = read_result () in
    (id, program, result, pair int (list int) ()) in
  let seats = list seat () in
  let honest party = List.exists (fun (id, _, _, _) -> roster.(id) = party) seats in
  let network = Instance.read x.the_scalars honest (fun stage number -> if stage = "standalone" then (0, number) else (-1, 0)) in
  let each (id, program, result, (last, blames)) =
    let about what = Printf.sprintf "seat %d, round %d, %s" id last what in
    (id, program, fun round blamed output ->
        compare_lists (about "its last round") [last] [round];
        compare_lists (about "the seats that it blamed") blames blamed;
        compare_lists (about "its output") result output) in
  Instance.play network "" (0, 0) x (Array.get roster) 0 (List.map each seats);
  Instance.require_all_played network
