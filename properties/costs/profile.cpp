#include "properties/costs/profile.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "impl/extensions/linear/online.hpp"
#include "impl/paper/layout.hpp"
#include "impl/runtime/circuits/fan_out.hpp"
#include "impl/runtime/circuits/gates.hpp"
#include "impl/runtime/circuits/layers.hpp"
#include "spec/error.hpp"

namespace qmpc {

namespace {

std::size_t times(std::size_t count, double factor) {
  return static_cast<std::size_t>(std::llround(real(count) * factor));
}

}  // namespace

void validate_layers(std::size_t n, std::size_t gates, std::size_t depth, Seating seating) {
  constexpr std::size_t deepest = std::size_t{1} << 20U;
  if (depth < 1 || depth > deepest)
    throw InputError(fmt::format("the depth must be from 1 to {}, not {}", deepest, depth));
  // In quorums a wider layer would need copies of the inputs, and so be deeper than it says.
  if (in_quorums(seating) && (gates < 2 * depth || (gates - 1) / depth >= 2 * n)) {
    throw InputError(fmt::format("{} layers on {} inputs take from {} to {} gates, not {}", depth,
                                 n, 2 * depth, 2 * n * depth, gates));
  }
  if (gates < 2 * depth)
    throw InputError(
        fmt::format("{} layers take at least {} gates, not {}", depth, 2 * depth, gates));
}

Placed Placed::of(const Placement& placement) {
  Placed placed;
  std::map<std::size_t, std::size_t> widest;
  for (const Placement::Part& part : placement.parts()) {
    ++placed.quorums[{part.circuit.input_wires(), part.products, part.moved}];
    for (const auto& [number, step] : part.steps) {
      const std::size_t count = step.gates.products.size();
      if (count > 0) ++placed.products[count];
      widest[number] = std::max(widest[number], count);
    }
  }
  for (const Placement::Move& move : placement.moves())
    ++(move.from == move.to ? placed.outputs : placed.moves)[move.sources.size()];
  for (const auto& [number, count] : widest) {
    if (count > 0) placed.last_product = placed.rounds + (2 * count > opened_directly ? 2 : 1);
    if (number > 0) placed.rounds += Placement::moves_in(number) ? 1 : opening_rounds;
  }
  return placed;
}

Placed Placed::scaled(double wider, double larger, double deeper) const {
  Placed other{{}, products, moves, outputs, times(rounds, deeper), times(last_product, deeper)};
  for (const auto& [load, count] : quorums) {
    other.quorums[{load.inputs, times(load.products, larger / wider),
                   times(load.moved, larger / wider)}] += times(count, wider);
  }
  for (Batches* batches : {&other.products, &other.moves}) {
    for (auto& [size, count] : *batches) count = times(count, larger);
  }
  return other;
}

Circuit layered_circuit(std::size_t n, std::size_t gates, std::size_t depth) {
  Circuit circuit{Domain::field, std::vector<std::size_t>(n, 1), {}, {}};
  std::size_t first = 0;
  std::size_t below = n;
  for (std::size_t layer = 0; layer < depth; ++layer) {
    const std::size_t width = (gates + depth - 1 - layer) / depth;
    for (std::size_t j = 0; j < width; ++j) {
      const std::size_t a = first == 0 ? 2 * j : j;
      circuit.gates.push_back(
          gates::multiply(WireId(first + a % below), WireId(first + (a + 1) % below)));
    }
    first += std::exchange(below, width);
  }
  circuit.outputs = {{WireId(n + gates - 1)}};
  return circuit;
}

Profile::Owners Profile::Owners::of(const Circuit& circuit, std::size_t i) {
  const std::vector<bool> free = circuit.untested_wires(i);
  return {1, circuit.input_widths[i],
          static_cast<std::size_t>(std::count(free.begin(), free.end(), true))};
}

Profile Profile::of(const Circuit& circuit, std::size_t n, const Design& design) {
  Profile profile{.domain = circuit.tested_domain(), .gates = circuit.gates.size()};
  std::vector<QuorumId> input_quorums;
  for (std::size_t i = 0; i < circuit.input_widths.size(); ++i) {
    const auto [one, width, untested] = Owners::of(circuit, i);
    if (profile.inputs.empty() || profile.inputs.back().width != width ||
        profile.inputs.back().untested != untested)
      profile.inputs.push_back({0, width, untested});
    ++profile.inputs.back().count;
    input_quorums.insert(input_quorums.end(), width, QuorumId(i + 1));
  }
  for (const ProductLayer& layer : product_layers(circuit)) {
    if (!layer.products.empty()) ++profile.products[layer.products.size()];
  }
  const auto count_outputs = [&](const Circuit& laid_out, const auto& quorum_of) {
    std::map<QuorumId, std::size_t> outputs;
    for (const WireId wire : laid_out.output_wires()) ++outputs[quorum_of(wire.value())];
    for (const auto& [quorum, wires] : outputs) profile.outputs.push_back(wires);
  };
  if (design.places_gates()) {
    const Placement placement(circuit, n);
    profile.placed = Placed::of(placement);
    count_outputs(circuit, [&](std::size_t wire) { return placement.homes()[wire]; });
    return profile;
  }

  const Circuit limited = limit_fan_out(circuit);
  std::vector<std::size_t> depths(input_quorums.size());
  for (const Gate& gate : limited.gates) {
    std::size_t layer = 0;
    for (const WireId child : gate.children()) layer = std::max(layer, depths[child.value()]);
    depths.push_back(layer + 1);
    profile.layers = std::max(profile.layers, layer + 1);
    ++profile.gadgets[GateKind::of(gate)];
  }
  count_outputs(limited, [&](std::size_t wire) {
    return wire < input_quorums.size() ? input_quorums[wire]
                                       : Layout().quorum_of_gate(depths.size() - wire, n);
  });
  return profile;
}

Profile Profile::of_tournament(std::size_t n, bool multiplies) {
  const GateKind kind{2, multiplies};
  Profile profile{.inputs = {{n}}, .gadgets = {{kind, n - 1}}, .outputs = {1}, .gates = n - 1};
  for (std::size_t left = n; left > 1; left -= left / 2) {
    ++profile.layers;
    if (multiplies) ++profile.products[left / 2];
  }
  return profile;
}

Profile Profile::of_layers(std::size_t n, std::size_t gates, std::size_t depth) {
  const GateKind kind{2, true};
  Profile profile{.inputs = {{n}},
                  .gadgets = {{kind, gates}},
                  .outputs = {1},
                  .gates = gates,
                  .products = {{gates / depth, depth - gates % depth}}};
  if (gates % depth > 0) profile.products[gates / depth + 1] = gates % depth;
  profile.layers = depth;
  return profile;
}

std::size_t Profile::owners() const {
  std::size_t all = 0;
  for (const Owners& run : inputs) all += run.count;
  return all;
}

std::size_t Profile::output_wires() const {
  return std::accumulate(outputs.begin(), outputs.end(), std::size_t{0});
}

}  // namespace qmpc
