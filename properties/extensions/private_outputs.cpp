// The evidence for outputs that one party alone learns, which the paper does not have.

#include "properties/extensions/checks.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

// One output is for the honest P_1, and the other for the corrupt P_3.
Finding private_output_views(const Effort& effort) {
  ViewCheck check(Evidence::exact, effort);
  Example e{.corrupt = {3}, .attack = attack_named("random")};
  e.circuit.gates.push_back(gates::add(WireId(0), WireId(1)));
  e.circuit.outputs = {{WireId(2)}, {WireId(3)}};
  e.circuit.receivers = {PartyId(1), PartyId(3)};
  const auto compare = [&](Seating seating, Network network, std::size_t n) {
    Example each = e;
    each.seating = seating;
    each.network = network;
    each.n = each.q = n;
    const Scenario scenario = check.scenario_of(each);
    check.against(scenario, name_of(seating, seating_names));
    if (n == 9) return;
    Scenario open = scenario;
    open.circuit.receivers.front().reset();
    check.rejects("an output that is opened to all, " + name_of(network, network_names) + " and " +
                      name_of(seating, seating_names),
                  default_prime, Worlds(open).real(), Worlds(scenario).ideal());
  };
  compare(Seating::lean, Network::sync, 4);
  e.schedule = Schedule::pipelined;
  compare(Seating::lean, Network::sync, 4);
  compare(Seating::flat, Network::sync, 4);
  compare(Seating::flat, Network::async, 5);
  e.circuit.gates.front() = gates::subtract(WireId(0), WireId(1));
  if (effort.deep) compare(Seating::lean, Network::async, 9);
  return check.rejects_another_input("a simulator that is told another sum", e).done();
}

}  // namespace

std::vector<Check> private_output_checks() {
  return {testable(
              {"private-output-views", private_output_views},
              {Judge::exact_views,
               {{.max_q = 4, .max_gates = 3, .schedules = both_schedules, .private_outputs = true}},
               {"zero-masks"}}),
          outputs_of("private-outputs",
                     {.max_q = 5,
                      .seatings = {Seating::lean, Seating::flat},
                      .max_gates = 3,
                      .schedules = both_schedules,
                      .private_outputs = true},
                     120),
          outputs_of("async-private-outputs",
                     {.min_q = 9,
                      .max_q = 9,
                      .seatings = {Seating::lean, Seating::flat},
                      .max_gates = 2,
                      .network = Network::async,
                      .private_outputs = true},
                     100)};
}

}  // namespace qmpc
