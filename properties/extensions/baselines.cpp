// The evidence for the flat seating with BGW, in both networks. The linear CMPC has its own.

#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

Finding flat_views(const Effort& effort) {
  const Example e{.seating = Seating::flat};
  const Example async{.n = 5,
                      .q = 5,
                      .corrupt = {2},
                      .seating = Seating::flat,
                      .circuit = three_gates(),
                      .network = Network::async};
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary())
      .against(async, async_adversaries(effort, {"random", "starve"}))
      .rejects(async, flaws::zero_masks())
      .rejects_another_input("a simulator that is told of another input", async)
      .done();
}

void flat_cases(Finding& finding, const Effort& effort) {
  cheaters_lose(Seating::flat, finding, effort);
  const auto fits = [](const Scenario& s) { return fits_the_model(all_honest(s)); };
  finding.expect(
      !search({"mpc", 4, 8, {Seating::flat}}, effort.trials(20), effort.seed, fits).counterexample);
  finding.expect(gap_of_means({.n = 20, .gates = 50, .seating = Seating::flat}) < 1e-12);
  const SweepPoint async{"product",      13,     13, 4,          0, 13, Seating::flat,
                         Network::async, "none", {}, effort.seed};
  finding.expect(async_gap(async, 13) <= 1.5);
}

}  // namespace

std::vector<Check> flat_checks() {
  return {
      outputs_of("flat-outputs", {"mpc", 4, 6, {Seating::flat}}, 100),
      async_outputs("async-flat-outputs", "mpc", 9, 6, {Seating::flat}),
      testable({"flat-views", flat_views},
               {Judge::exact_views,
                {{.max_q = 5, .seatings = {Seating::flat}, .max_gates = 3},
                 {.min_q = 5,
                  .max_q = 5,
                  .seatings = {Seating::flat},
                  .max_gates = 3,
                  .network = Network::async}},
                {"degree-too-low"}}),
      likely(cases_of("flat-cases",
                      "each named adversary acts and loses, and honest runs fit the cost models",
                      {flat_cases}))};
}

}  // namespace qmpc
