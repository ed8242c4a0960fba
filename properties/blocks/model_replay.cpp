// Holds the synchronous blocks to the model that proofs/ is about.

#include "properties/blocks/checks.hpp"
#include "properties/engine/model_check.hpp"

namespace qmpc {
namespace {

// Small committees are quick, and so get most of the trials. Coded broadcast starts at q = 7.
Families replayed_families() {
  Families families{
      {{"vss-reconst", 4, 13}, 40}, {{"ba", 4, 13}, 100},      {{"broadcast", 4, 13}, 100},
      {{"vss-share", 4, 13}, 200},  {{"gen-rand", 4, 8}, 150}, {{"gen-rand", 9, 13}, 20},
      {{"cmpc", 4, 7}, 100},        {{"cmpc", 8, 13}, 10},     {{"member-cmpc", 4, 7}, 60}};
  for (const Tactic tactic : {Tactic::false_accusation, Tactic::wrong_product, Tactic::wrong_factor,
                              Tactic::wrong_border})
    families.push_back({{.subject = "member-cmpc", .max_q = 5, .always = {{tactic}}}, 25});
  for (const Tactic tactic :
       {Tactic::split_vote, Tactic::near_valid, Tactic::false_complaint, Tactic::wrong_answer})
    families.push_back({{.subject = "gen-rand", .always = {{tactic}}}, 30});
  // Nearly valid values in each kind of broadcast. The first ploys see to it that there is one.
  using enum Tactic;
  for (const Attack& attack :
       {Attack{{false_complaint}, {near_miss, 60}}, Attack{{near_valid}, {near_miss, 30}},
        Attack{{near_valid}, {false_complaint, 50}, {near_miss, 30}}}) {
    families.push_back({{.subject = "vss-share", .always = attack, .only_always = true}, 80});
    families.push_back({{.subject = "gen-rand", .always = attack, .only_always = true}, 80});
  }
  for (const Attack& attack : {Attack{{false_accusation}, {near_miss, 50}},
                               Attack{{wrong_product}, {false_accusation, 50}, {near_miss, 15}}})
    families.push_back({{.subject = "member-cmpc",
                         .max_q = 4,
                         .max_gates = 3,
                         .always = attack,
                         .only_always = true},
                        60});
  families.push_back({{.subject = "broadcast",
                       .min_q = 7,
                       .always = {{split_vote, 50}, {near_miss}},
                       .only_always = true},
                      100});
  // With several secrets to a dealer, and with several wrong products.
  for (const Attack& attack : {Attack{{false_complaint}, {near_miss, 60}},
                               Attack{{wrong_product}, {wrong_product}, {wrong_product}}})
    families.push_back({{.subject = "member-cmpc",
                         .max_q = 4,
                         .always = attack,
                         .min_gates = 4,
                         .only_always = true},
                        100});
  // All corrupt seats tell one victim the same lie, at some of the steps.
  const Bytes one_victim{0, 0, 3, 3, 0, 0, 4};
  families.push_back({{.subject = "broadcast",
                       .min_q = 7,
                       .max_q = 8,
                       .always = {{rules, 100, 0, one_victim}},
                       .only_always = true},
                      200});
  families.push_back({{.subject = "broadcast",
                       .min_q = 7,
                       .max_q = 7,
                       .always = {{near_miss}},
                       .only_always = true},
                      200});
  families.push_back({{.subject = "vss-share",
                       .max_q = 4,
                       .always = {{false_complaint}, {near_miss}},
                       .only_always = true},
                      400});
  // A dealer that is no member is told the complaints, and one member alters them.
  families.push_back({{.subject = "vss-share",
                       .max_q = 4,
                       .always = {{false_complaint}, {alter, 100, 4}},
                       .only_always = true,
                       .spare_parties = 16},
                      200});
  return families;
}

Check smallest_replay(const char* id, const char* subject) {
  return held_to_model(id, {{{subject, 4, 4}, 100}},
                       {{.subject = subject, .max_q = 4, .control = "no-blame"}});
}

}  // namespace

const Check model_replay_check =
    held_to_model("model-replay", replayed_families(),
                  {{.subject = "gen-rand", .control = "fixed-coefficient"},
                   {.subject = "gen-rand", .control = "no-blame"}});
// Releases 0.1 and 0.2 have searches at q = 4 under these ids. The theorems cover every message and
// tape, so each id replays its block at that size.
const Check vss_every_message_check = smallest_replay("vss-every-message", "vss-share");
const Check product_every_tape_check = smallest_replay("product-every-tape", "member-cmpc");

}  // namespace qmpc
