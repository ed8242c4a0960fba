(* Plays each honest seat of a recorded run on the extracted model. Prints "same", or the first
   difference. docs/proofs.md has the format of a recording, which comes on standard input. *)
open Reading

let replay () =
  let prime, (q, f) = pair int (pair int int) () in
  let the_scalars = scalars prime in
  let setting seats = { Model.the_scalars; q; f0 = f; seats } in
  if word () = "protocol-1" then Whole_run.replay setting else Block.replay setting

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20 };
  print_endline (try replay (); "same" with Difference.Differs why -> why)
