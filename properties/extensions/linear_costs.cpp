// The costs of the linear CMPC, and of placing gates together.

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/runtime/circuits/fan_out.hpp"
#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

Finding linear_cost_model(const Effort& effort) {
  using enum Seating;
  constexpr Cmpc linear = Cmpc::linear;
  const Search sound = search({.max_q = 8,
                               .seatings = {lean, flat, committee, random_committee, disjoint},
                               .cmpc = linear,
                               .spare_parties = 16},
                              effort.trials(120), effort.seed,
                              [](const Scenario& s) { return fits_the_model(all_honest(s)); });
  Finding finding{Evidence::sampled, true, {}, sound.trials, {Ideal::quorums}};
  if (sound.counterexample)
    finding.fail(Failure::fault, "a counter differs from the model",
                 all_honest(*sound.counterexample));
  for (const std::size_t q : {4U, 7U, 13U}) {
    for (const Seating seating : {paper, lean, flat, committee, random_committee, disjoint}) {
      const std::size_t n = seating == flat ? q : 30;
      // Enough for several segments, but the paper's gadget is slow.
      const SweepPoint point{.circuit = q == 7 ? "random" : "layered",
                             .n = n,
                             .gates = seating == paper ? 2 : 64 * n,
                             .depth = seating == paper ? 1U : 32U,
                             .q = q,
                             .seating = seating,
                             .seed = effort.seed,
                             .cmpc = linear};
      finding.require(fits_the_model(point.scenario()),
                      fmt::format("a counter differs from the model at q = {}", q));
      ++finding.trials;
    }
  }
  const Example bits{
      .corrupt = {}, .seating = paper, .circuit = *builtin_circuit("auction", 2), .cmpc = linear};
  finding.require(fits_the_model(bits.scenario()), "a counter differs from the model on bits");

  // By itself the CMPC prepares to restore only the outputs, and so stays linear.
  const Circuit chain = layered_circuit(4, 80, 10);
  finding.require(order_of(Computation{{7, 2}, {}, &chain}) == Order{80, 2},
                  "the CMPC prepares for more than its outputs");
  // No inputs; no gates; and a last quorum that has most to prepare.
  for (const Circuit& circuit :
       {Circuit{Domain::field, {}, {gates::constant(5)}, {{WireId(0)}}},
        Circuit{Domain::field, {1}, {}, {{WireId(0)}}},
        Circuit{Domain::bits, {1, 1, 1, 1, 1, 1, 40}, {}, {{WireId(0)}}}}) {
    for (const Seating seating : {lean, flat}) {
      const Example odd{
          .n = 7, .q = 7, .corrupt = {}, .seating = seating, .circuit = circuit, .cmpc = linear};
      finding.require(fits_the_model(odd.scenario()) && evaluate(odd.scenario()).faults.empty(),
                      "a counter differs from the model on a circuit of an odd shape");
    }
  }

  // Beyond the sizes that are placed whole, the model scales a sample.
  const SweepPoint large{.n = 2048, .gates = 1U << 17U, .depth = 32, .q = 43, .cmpc = linear};
  const auto bytes = [&](std::size_t most_placed) {
    return predict_costs(large.profile(most_placed), large.n, large.q, large.design())
        .front()
        .mean.bytes;
  };
  const double gap = std::abs(bytes(1U << 13U) / bytes(large.gates) - 1);
  finding.require(gap < 0.05, fmt::format("a scaled sample is {:.1f}% off", 100 * gap));
  finding.conclude(
      fmt::format("in generated honest runs at q = 4 to 8, and in each seating at q = 4, 7 and 13, "
                  "every counter of every party and stage equals the model; {}. A placement that "
                  "is scaled 16 times gives bytes within {:.1f}%",
                  zero_failure_bound(sound.trials), 100 * gap));
  const SweepPoint attacked{.t = 1, .adversary = "bad-dealer", .cmpc = linear};
  finding.controls.push_back({"a run with dismissals", !fits_the_model(attacked.scenario())});
  return finding;
}

// The wires that dealing gates out in turn would move, each once for each quorum that reads it.
std::size_t moves_in_turn(const Circuit& circuit, std::size_t n) {
  std::vector<std::size_t> homes;
  for (std::size_t i = 0; i < circuit.input_widths.size(); ++i)
    homes.insert(homes.end(), circuit.input_widths[i], i);
  std::set<std::pair<WireId, std::size_t>> moves;
  for (std::size_t g = 0; g < circuit.gates.size(); ++g) {
    for (const WireId child : circuit.gates[g].children()) {
      if (homes[child.value()] != g % n) moves.emplace(child, g % n);
    }
    homes.push_back(g % n);
  }
  return moves.size();
}

bool is_even(const Circuit& circuit, const Placement& placement, std::size_t most) {
  std::map<QuorumId, std::size_t> gates;
  for (const QuorumId home : std::span(placement.homes()).last(circuit.gates.size())) {
    if (++gates[home] > most) return false;
  }
  return std::ranges::all_of(placement.parts(), [&](const Placement::Part& part) {
    return part.moved <= max_fan_out * part.circuit.wires();
  });
}

Finding placed_loads(const Effort& /*effort*/) {
  constexpr std::size_t n = 64;
  Finding finding{Evidence::sampled};
  std::vector<std::string> shares;
  // One wire that every gate reads would draw them all to its quorum.
  Circuit star{Domain::field,
               {1},
               std::vector(20 * n, gates::multiply(WireId(0), WireId(0))),
               {{WireId(1)}}};
  for (const Circuit& circuit : {layered_circuit(n, 64 * n, 32), *builtin_circuit("auction", n),
                                 *builtin_circuit("double-auction", n), star}) {
    const Placement placement(circuit, n);
    std::size_t moved = 0;
    for (const Placement::Part& part : placement.parts()) moved += part.moved;
    finding.expect(is_even(circuit, placement, Placement::most_gates(circuit.gates.size(), n)));
    const std::size_t in_turn = moves_in_turn(circuit, n);
    // No wire goes to a quorum twice.
    finding.expect(circuit != star || moved <= n);
    if (circuit == star) continue;
    shares.push_back(fmt::format("{:.0f}%", 100 * ratio(moved, in_turn)));
    finding.expect(moved < in_turn);
  }
  // A sum multiplies nothing, and so prepares no triple.
  finding.expect(Placement(*builtin_circuit("sum", n), n).part(QuorumId(1)).products == 0);
  finding.expect(Placement(star, n).part(QuorumId(1)).moved <= max_fan_out + 1);
  finding.conclude(
      fmt::format("on 64 quorums none has more than 9/8 of the mean of the gates, plus one. The "
                  "layered circuit and the two auctions move {} of the wires that they would if "
                  "gates were dealt in turn; fixed cases, and so no error bound",
                  fmt::join(shares, ", ")));
  finding.controls.push_back(
      {"the mean itself as the limit", !is_even(star, Placement(star, n), 20)});
  return finding;
}

}  // namespace

const Check linear_cost_model_check{"linear-cost-model", linear_cost_model};
const Check placed_loads_check{"placed-loads", placed_loads};

}  // namespace qmpc
