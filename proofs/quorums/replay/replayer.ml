(* Answers questions by the definitions of proofs/quorums/. It reads one a line, and prints all the answers on one
   line, parted by semicolons. A list is its length and then its items. STRING is n, q, p and a list of elements.

     length n q bits             the elements of a string
     quorums STRING              for each quorum, the list of its members
     holders STRING quorums      a list: the holder of seat k in the k-th of these quorums
     good STRING f parties       whether all quorums are good if these parties are bad
     bound n t q f               the double that is nearest to failure_bound, in hexadecimal *)
module Model = Quorums_model

let word () = Scanf.scanf " %s" Fun.id
let number () = Z.of_string (word ())
let rec numbers count = if count = 0 then [] else let first = number () in first :: numbers (count - 1)
let list () = numbers (Z.to_int (number ()))
let below count = List.init (Z.to_int count) Z.of_int
let text items = String.concat " " (string_of_int (List.length items) :: List.map Z.to_string items)

let with_shifts answer =
  let [n; q; p] = numbers 3 in
  answer n q (Model.shifts_in n q p (list ()))

let answer = function
  | "length" -> let [n; q; bits] = numbers 3 in Z.to_string (Model.string_length n q bits)
  | "quorums" -> with_shifts (fun n q s ->
      String.concat " " (List.map (fun i -> text (List.map (Model.member_by n s i) (below q))) (below n)))
  | "holders" -> with_shifts (fun n q s -> text (List.map2 (Model.member_by n s) (list ()) (below q)))
  | "good" -> with_shifts (fun n q s ->
      let f = number () in
      let bad = list () in
      string_of_bool (Model.all_good_by n q f (fun party -> List.exists (Z.equal party) bad) s))
  | "bound" ->
      let [n; t; q; f] = numbers 4 in
      let part, whole = Model.bound_fraction n t q f in
      Printf.sprintf "%h" (Q.to_float (Q.make part whole))
  | other -> failwith ("no such question: " ^ other)

let () =
  let rec all answers = match word () with "" -> List.rev answers | kind -> all (answer kind :: answers) in
  print_endline (String.concat ";" (all []))
