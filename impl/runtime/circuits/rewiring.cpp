#include "impl/runtime/circuits/rewiring.hpp"

#include <algorithm>
#include <numeric>

#include "impl/runtime/circuits/gates.hpp"

namespace qmpc {
namespace {

void renumber(Circuit& circuit, const auto& number_of) {
  for (Gate& gate : circuit.gates) {
    gate.a = gate.reads_a() ? number_of(gate.a) : WireId();
    gate.b = gate.reads_b() ? number_of(gate.b) : WireId();
  }
  for (auto& value : circuit.outputs) std::ranges::transform(value, value.begin(), number_of);
}

}  // namespace

Circuit with_inputs(Circuit circuit, std::vector<std::size_t> input_widths,
                    std::span<const std::size_t> places) {
  circuit.input_widths = std::move(input_widths);
  const std::size_t inputs = circuit.input_wires();
  renumber(circuit, [&](WireId wire) {
    return WireId(wire.value() < places.size() ? places[wire.value()]
                                               : wire.value() - places.size() + inputs);
  });
  return circuit;
}

Circuit pruned(Circuit circuit) {
  const std::size_t inputs = circuit.input_wires();
  std::vector<bool> needed(circuit.wires());
  for (const WireId wire : circuit.output_wires()) needed[wire.value()] = true;
  for (std::size_t g = circuit.gates.size(); g-- > 0;) {
    for (std::size_t k = 0; needed[inputs + g] && k < circuit.gates[g].arity(); ++k)
      needed[circuit.gates[g].child(k).value()] = true;
  }
  std::vector<std::size_t> numbers(circuit.wires());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::size_t kept = 0;
  for (std::size_t g = 0; g < circuit.gates.size(); ++g) {
    if (!needed[inputs + g]) continue;
    numbers[inputs + g] = inputs + kept;
    circuit.gates[kept++] = circuit.gates[g];
  }
  circuit.gates.resize(kept);
  renumber(circuit, [&](WireId wire) { return WireId(numbers[wire.value()]); });
  return circuit;
}

Circuit with_pads(const Circuit& circuit) {
  const std::vector<std::optional<PartyId>> receivers = circuit.receivers_by_wire();
  const auto pads = static_cast<std::size_t>(
      std::ranges::count_if(receivers, [](const auto& to) { return to.has_value(); }));
  if (pads == 0) return circuit;
  std::vector<std::size_t> places(circuit.input_wires());
  std::iota(places.begin(), places.end(), 0);
  std::vector<std::size_t> widths = circuit.input_widths;
  widths.push_back(pads);
  Circuit padded = with_inputs(circuit, std::move(widths), places);
  std::size_t pad = places.size();
  std::size_t next = padded.wires();
  for (std::size_t k = 0; k < padded.outputs.size(); ++k) {
    if (!padded.receivers[k]) continue;
    for (WireId& wire : padded.outputs[k]) {
      padded.gates.push_back(gates::add(wire, WireId(pad++)));
      wire = WireId(next++);
    }
  }
  return padded;
}

}  // namespace qmpc
