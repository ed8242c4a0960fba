#include "spec/circuit.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "spec/error.hpp"

namespace qmpc {
namespace {

void check_width(std::size_t width) {
  if (width == 0 || width > max_wires) {
    throw InputError("a value of the circuit has " + std::to_string(width) + " wires");
  }
}

void check_written(WireId wire, std::size_t written) {
  if (wire.value() >= written) {
    throw InputError("wire " + std::to_string(wire.value()) + " is read before it is written");
  }
}

}  // namespace

std::vector<WireId> Gate::children() const {
  std::vector<WireId> wires(arity());
  for (std::size_t k = 0; k < wires.size(); ++k) wires[k] = child(k);
  return wires;
}

std::size_t Circuit::input_wires() const {
  return std::accumulate(input_widths.begin(), input_widths.end(), std::size_t{0});
}

std::vector<bool> Circuit::untested_wires(std::size_t i) const {
  std::vector<bool> untested = i < bit_inputs.size() ? bit_inputs[i] : std::vector<bool>();
  untested.flip();
  return untested;
}

std::vector<WireId> Circuit::output_wires() const {
  std::vector<WireId> all;
  for (const auto& value : outputs) all.insert(all.end(), value.begin(), value.end());
  return all;
}

std::vector<std::optional<PartyId>> Circuit::receivers_by_wire() const {
  std::vector<std::optional<PartyId>> all;
  for (std::size_t k = 0; k < outputs.size(); ++k)
    all.insert(all.end(), outputs[k].size(), receivers.empty() ? std::nullopt : receivers[k]);
  return all;
}

void validate(const Circuit& circuit) {
  if (circuit.outputs.empty()) throw InputError("the circuit has no output");
  for (const std::size_t width : circuit.input_widths) check_width(width);
  for (const auto& value : circuit.outputs) {
    check_width(value.size());
    if (circuit.domain == Domain::field && value.size() != 1)
      throw InputError("an output of an arithmetic circuit is one wire, not " +
                       std::to_string(value.size()));
  }
  if (!circuit.bit_inputs.empty() &&
      (circuit.domain != Domain::field ||
       !std::ranges::equal(circuit.bit_inputs, circuit.input_widths, {}, std::ranges::size)))
    throw InputError("the list of bits does not fit the circuit's inputs");
  if (!circuit.receivers.empty() && circuit.receivers.size() != circuit.outputs.size())
    throw InputError("the receivers do not fit the circuit's outputs");
  if (circuit.wires() > max_wires) {
    throw InputError("the circuit has more than " + std::to_string(max_wires) + " wires");
  }
  std::size_t written = circuit.input_wires();
  for (const Gate& gate : circuit.gates) {
    for (const WireId child : gate.children()) check_written(child, written);
    ++written;
  }
  for (const WireId wire : circuit.output_wires()) check_written(wire, written);
}

}  // namespace qmpc
