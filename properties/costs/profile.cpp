#include "properties/costs/profile.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "impl/extensions/linear/online.hpp"
#include "impl/paper/layout.hpp"
#include "impl/paper/quorums/sampler.hpp"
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

void validate_layers(std::size_t n, std::size_t gates, std::size_t depth, const Design& design) {
  constexpr std::size_t deepest = std::size_t{1} << 20U;
  if (depth < 1 || depth > deepest)
    throw InputError(fmt::format("the depth must be from 1 to {}, not {}", deepest, depth));
  // In gadgets a wider layer would need copies of the inputs, and so be deeper than it says.
  if (design.has_gadgets() && (gates < 2 * depth || (gates - 1) / depth >= 2 * n)) {
    throw InputError(fmt::format("{} layers on {} inputs take from {} to {} gates, not {}", depth,
                                 n, 2 * depth, 2 * n * depth, gates));
  }
  if (gates < 2 * depth)
    throw InputError(
        fmt::format("{} layers take at least {} gates, not {}", depth, 2 * depth, gates));
}

std::size_t usual_depth(std::size_t n, std::size_t gates) {
  return std::max(std::clamp<std::size_t>(gates / 2, 1, 4), (gates + 2 * n - 1) / (2 * n));
}

Batches evenly(std::size_t things, std::size_t parts) {
  Batches sizes{{things / parts, parts - things % parts}};
  if (things % parts > 0) sizes[things / parts + 1] = things % parts;
  return sizes;
}

Placed Placed::spread(const Batches& layers, std::size_t inputs, std::size_t quorums, bool random) {
  Placed placed{.outputs = {{1, 1}}, .rounds = 1};
  std::size_t products = 0;
  std::size_t moved = 1;
  const auto add = [](Batches& to, std::size_t things, std::size_t parts, std::size_t repeats) {
    for (const auto& [size, count] : evenly(things, std::max<std::size_t>(parts, 1))) {
      if (size > 0) to[size] += count * repeats;
    }
  };
  const auto move = [&](std::size_t wires, std::size_t batches, std::size_t repeats) {
    add(placed.moves, wires, batches, repeats);
    moved += wires * repeats;
  };
  const double pairs = real(quorums) * real(quorums - 1);
  for (const auto& [width, count] : layers) {
    add(placed.products, width, std::min(width, quorums), count);
    products += width * count;
    placed.rounds += count * (opening_rounds + (quorums > 1 ? 1 : 0));
    placed.last_product = placed.rounds - 1;
    if (quorums == 1) continue;
    const std::size_t wires = random ? width - width / quorums : std::min(width, quorums);
    // Random moves fall on the pairs of quorums like balls into bins.
    move(wires, random ? times(1, -pairs * std::expm1(-real(wires) / pairs)) : wires, count);
  }
  // A sum.
  if (layers.empty()) {
    move(quorums - 1, quorums - 1, 1);
    placed.rounds += Layout().depth_of(quorums);
  }
  const auto share = [&](std::size_t all) { return (all + quorums / 2) / quorums; };
  placed.quorums[{share(inputs), share(products), share(moved)}] = quorums;
  return placed;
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

Circuit layered_circuit(std::size_t n, std::size_t gates, std::size_t depth, bool random) {
  Circuit circuit{Domain::field, std::vector<std::size_t>(n, 1), {}, {}};
  Stream wiring(1, "wiring");
  std::size_t first = 0;
  std::size_t below = n;
  for (std::size_t layer = 0; layer < depth; ++layer) {
    const std::size_t width = (gates + depth - 1 - layer) / depth;
    Deck wires(below);
    for (std::size_t j = 0; j < width; ++j) {
      std::array read{(first == 0 ? 2 * j : j) % below, ((first == 0 ? 2 * j : j) + 1) % below};
      if (random) std::ranges::copy(wires.deal_distinct(2, wiring), read.begin());
      circuit.gates.push_back(gates::multiply(WireId(first + read[0]), WireId(first + read[1])));
    }
    first += std::exchange(below, width);
  }
  circuit.outputs = {{WireId(n + gates - 1)}};
  return circuit;
}

std::vector<Profile::Owners> Profile::runs_of(const Circuit& circuit, const Roster& owners) {
  std::vector<Owners> runs;
  for (const PartyId owner : owners) {
    const std::vector<bool> free = circuit.untested_wires(owner.value() - 1);
    const std::size_t width = circuit.input_widths[owner.value() - 1];
    const auto untested = static_cast<std::size_t>(std::count(free.begin(), free.end(), true));
    if (runs.empty() || runs.back().width != width || runs.back().untested != untested)
      runs.push_back({0, width, untested});
    ++runs.back().count;
  }
  return runs;
}

Profile Profile::of(const Circuit& circuit, std::size_t n, const Design& design) {
  const std::size_t owners = circuit.input_widths.size();
  Profile profile{.domain = circuit.tested_domain(),
                  .inputs = runs_of(circuit, everybody(owners)),
                  .gates = circuit.gates.size()};
  std::vector<QuorumId> input_quorums;
  for (std::size_t i = 0; i < owners; ++i)
    input_quorums.insert(input_quorums.end(), circuit.input_widths[i], QuorumId(i + 1));
  for (const ProductLayer& layer : product_layers(circuit)) {
    if (!layer.products.empty()) ++profile.products[layer.products.size()];
  }
  const auto count_outputs = [&](const Circuit& laid_out, const auto& quorum_of) {
    std::map<QuorumId, std::size_t> outputs;
    for (const WireId wire : laid_out.output_wires()) ++outputs[quorum_of(wire.value())];
    for (const auto& [quorum, wires] : outputs) profile.outputs.push_back(wires);
  };
  if (design.places_gates()) {
    const Clients clients{n, design.quorum_count(n)};
    for (std::size_t i = 1; in_few_quorums(design.seating) && i <= clients.quorums; ++i)
      ++profile.served[runs_of(circuit, clients.of(QuorumId(i), owners))];
    const Placement placement(circuit, clients);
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
                  .products = evenly(gates, depth)};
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
