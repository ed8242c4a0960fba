// Holds whole runs of Protocol 1, on both schedules, to the model in proofs/mpc/.

#include "properties/engine/model_check.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

Family modelled_runs(Seating seating, std::size_t max_q, std::size_t min_gates,
                     std::size_t max_gates, std::size_t spare_parties = 6) {
  return {.max_q = max_q,
          .seatings = {seating},
          .max_gates = max_gates,
          .schedules = both_schedules,
          .min_gates = min_gates,
          .boolean = false,
          .spare_parties = spare_parties,
          .min_owners = 0};
}

Family on_the_inputs(Attack attack) {
  Family family = modelled_runs(Seating::lean, 4, 1, 2, 3);
  family.always = std::move(attack);
  family.only_always = true;
  family.min_owners = 1;
  return family;
}

Family with_the_flaw(const char* control, Family family) {
  family.control = control;
  return family;
}

}  // namespace

// The last four families have more gates than quorums.
const Check mpc_replay_check =
    held_to_model("mpc-replay",
                  {{modelled_runs(Seating::lean, 5, 1, 4), 200},
                   {on_the_inputs({{Tactic::near_miss, 30}}), 120},
                   {on_the_inputs({{Tactic::near_valid}, {Tactic::wrong_answer}}), 40},
                   {modelled_runs(Seating::paper, 4, 1, 3), 50},
                   {modelled_runs(Seating::paper, 7, 1, 2), 8},
                   {modelled_runs(Seating::lean, 10, 1, 4), 40},
                   {modelled_runs(Seating::lean, 5, 12, 16), 30},
                   {modelled_runs(Seating::lean, 4, 60, 60, 36), 8},
                   {modelled_runs(Seating::paper, 4, 11, 12), 3},
                   {modelled_runs(Seating::paper, 4, 60, 60, 36), 1}},
                  {with_the_flaw("one-mask-for-two-gates", modelled_runs(Seating::lean, 4, 11, 12)),
                   with_the_flaw("disqualified-owner-counts",
                                 on_the_inputs({{Tactic::near_valid}, {Tactic::wrong_answer}}))});

}  // namespace qmpc
