(* Reads the log of one asynchronous run, as docs/async-proofs.md describes it, and has the extracted model take each
   step again. Prints "same", or the first event at which the two differ. *)
open Async_model

exception Differs of string

let differs format = Printf.ksprintf (fun text -> raise (Differs text)) format
let items separator text = List.filter (( <> ) "") (String.split_on_char separator text)
let words = items ' '
let int = int_of_string
let numbers text = List.map int (words text)
let spaced list = String.concat " " (List.map string_of_int list)
let bit b = if b then "1" else "0"
let unknown text = differs "the model has no '%s'" (String.concat " " text)

(* A protocol, and its calls, messages and outputs in the words of the log. The latest output comes first. *)
type subject = {
  model : protocol;
  call_of : string list -> Obj.t;
  message_of : string list -> Obj.t;
  text_of : Obj.t -> string;
  outputs : Obj.t -> string list;
}

let subject model call_of message_of text_of outputs =
  { model; call_of = (fun w -> Obj.repr (call_of w)); message_of = (fun w -> Obj.repr (message_of w));
    text_of = (fun m -> text_of (Obj.obj m)); outputs = (fun s -> outputs (Obj.obj s)) }

let output_of text result member = match result (Obj.obj member.inner) with Some v -> [ text v ] | None -> []

let broadcast model =
  subject model
    (function [ "announce"; v ] -> Announce (int v) | [ "endorse" ] -> Endorse | w -> unknown w)
    (function
      | [ "announcement"; v ] -> Announcement (int v)
      | [ "echo"; v ] -> Echo (int v)
      | [ "ready"; v ] -> Ready (int v)
      | w -> unknown w)
    (function
      | Announcement v -> Printf.sprintf "announcement %d" v
      | Echo v -> Printf.sprintf "echo %d" v
      | Ready v -> Printf.sprintf "ready %d" v)
    (output_of string_of_int (fun s -> s.delivered))

let aba_call = function
  | [ "propose"; b ] -> Propose (b = "1")
  | [ "coin"; phase; b ] -> Coin (int phase, b = "1")
  | w -> unknown w

let aba_word = function
  | [ "ballot"; k; final; v ] -> Ballot (int k, final = "1", int v)
  | [ "entered"; phase ] -> Entered (int phase)
  | [ "decided"; b ] -> Decided (b = "1")
  | w -> unknown w

let aba_text = function
  | Ballot (k, final, v) -> Printf.sprintf "ballot %d %s %d" k (bit final) v
  | Entered phase -> Printf.sprintf "entered %d" phase
  | Decided b -> "decided " ^ bit b

let full_aba model = subject model aba_call aba_word aba_text (output_of bit (fun s -> s.declared.decision))

let one_step_aba model =
  subject model aba_call
    (function [ "proposal"; b ] -> Proposal (b = "1") | "own" :: w -> Own (aba_word w) | w -> Full (aba_word w))
    (function Proposal b -> "proposal " ^ bit b | Own m -> "own " ^ aba_text m | Full m -> aba_text m)
    (output_of bit (fun s -> s.own_declared.decision))

(* The number of field elements, those, and then the numbers. *)
let relay text =
  match List.map int text with
  | size :: rest -> (List.filteri (fun k _ -> k < size) rest, List.filteri (fun k _ -> k >= size) rest)
  | [] -> unknown text

let relay_text (values, rest) = spaced ((List.length values :: values) @ rest)

let post n q limits =
  subject (quorum_Post n q (seven_eighths q) limits)
    (function
      | "quorum" :: k :: m -> (Quorum (int k), relay m)
      | "party" :: k :: m -> (Party (int k), relay m)
      | w -> unknown w)
    relay relay_text
    (fun s -> List.map (fun (k, m) -> Printf.sprintf "%d says %s" k (relay_text (padded limits m))) s.received)

(* Also says whether the marked flags, if there are tau of them, are within the quotas. *)
let count p marked choices =
  let table = Array.of_list (List.map (fun row -> Array.of_list (numbers row)) (items ',' choices)) in
  let choice i k = if k < Array.length table.(i) then table.(i).(k) else 0 in
  let marked = numbers marked in
  if List.length (nodes p) > p.parties then differs "the model's tree has more nodes than there are parties";
  ( subject (thresh_Count p choice) ignore
      (function [ "flag" ] -> Flag | [ "count" ] -> Count | [ "done" ] -> Done | w -> unknown w)
      (function Flag -> "flag" | Count -> "count" | Done -> "done")
      (fun s -> if s.is_done then [ "done" ] else []),
    if List.length marked = p.threshold && within_quotas p choice marked then ", within the quotas" else "" )

let subject_of = function
  | [ name; sizes ] -> (
      match (name, numbers sizes) with
      | "broadcast", [ q; f; sender; eager ] ->
          (broadcast (reliable_Broadcast (committee_of q f) sender (eager = 1)), "")
      | "full-aba", [ q; f ] -> (full_aba (full_ABA (committee_of q f)), "")
      | "one-step-aba", [ q; f ] -> (one_step_aba (one_Step_ABA (committee_of q f)), "")
      | "post", [ n; q; kinds; last_index; most_values; most_numbers ] ->
          (post n q { kinds; last_index; most_values; most_numbers }, "")
      | _ -> unknown [ name; sizes ])
  | [ name; sizes; marked; choices ] -> (
      match (name, numbers sizes) with
      | "repaired-count", [ n; tau; d ] -> count (repaired n tau d) marked choices
      | "printed-count", [ log_n; tau ] -> count (printed log_n tau) marked choices
      | _ -> unknown [ name; sizes ])
  | header -> unknown header

(* `pool` counts the pending letters to honest seats, as Network.v does. So the run must be possible, and quiet. *)
let replay s corrupt events =
  let states = Hashtbl.create 64 and pool = Hashtbl.create 1024 in
  let take number line =
    let seat, event, sent, output =
      match String.split_on_char '\t' line with [ a; b; c; d ] -> (int a, b, c, d) | cells -> unknown cells
    in
    let fail format = differs ("event %d, at seat %d (%s): " ^^ format) (number + 1) seat event in
    let before = try Hashtbl.find states seat with Not_found -> s.model.start in
    let after, letters =
      match words event with
      | "call" :: c -> s.model.step seat before (Call (s.call_of c))
      | "hear" :: from :: m ->
          let letter = (int from, seat, String.concat " " m) in
          if Hashtbl.mem pool letter then Hashtbl.remove pool letter
          else if not (List.mem (int from) corrupt) then fail "nobody has sent that";
          s.model.step seat before (Hear (int from, s.message_of m))
      | _ -> (before, [])
    in
    Hashtbl.replace states seat after;
    let letters = List.map (fun (receiver, m) -> (seat, receiver, s.text_of m)) letters in
    List.iter (fun ((_, receiver, _) as l) -> if not (List.mem receiver corrupt) then Hashtbl.add pool l ()) letters;
    let same what code model =
      let text list = String.concat ", " (List.sort compare list) in
      if text code <> text model then fail "the code %s [%s], and the model [%s]" what (text code) (text model)
    in
    same "sends" (items ',' sent) (List.map (fun (i, j, m) -> Printf.sprintf "%d>%d %s" i j m) letters);
    let old = s.outputs before and all = s.outputs after in
    same "outputs" (items ',' output) (List.filteri (fun k _ -> k < List.length all - List.length old) all)
  in
  List.iteri take events;
  Hashtbl.iter (fun (i, j, m) () -> differs "'%s' from seat %d never reaches seat %d" m i j) pool

let rec lines before = match read_line () with line -> lines (line :: before) | exception End_of_file -> List.rev before

let () =
  print_endline
    (try
       match lines [] with
       | header :: corrupt :: events ->
           let s, remark = subject_of (String.split_on_char '\t' header) in
           replay s (numbers corrupt) events;
           "same" ^ remark
       | _ -> "the log has no header"
     with Differs why -> why)
