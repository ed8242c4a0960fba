#pragma once

#include <functional>

#include "spec/functionalities/input.hpp"

namespace qmpc::spec {

// The output wires as some parties get them: 0 where a wire is for another party alone.
inline Values seen_by(const PartySet& parties, const Circuit& circuit, Values wires) {
  if (circuit.receivers.empty()) return wires;
  const std::vector<std::optional<PartyId>> receivers = circuit.receivers_by_wire();
  for (std::size_t k = 0; k < wires.size(); ++k) {
    if (receivers[k] && !parties.contains(*receivers[k])) wires[k] = {};
  }
  return wires;
}

// The whole synchronous MPC (Sections 1.3 and 4.3). Every party gets the outputs that are for it,
// |S|, and whether its own input is in S. The adversary chooses the input of each corrupt owner;
// one that is missing or invalid becomes 0 and stays out of S. It learns the outputs. It cannot
// abort, or leave an honest input out.
struct Mpc {
  using Leak = Nothing;
  using Choice = std::map<PartyId, Values>;
  struct Computed {
    Values output_wires;
    std::vector<Values> effective_inputs;
    PartySet included;  // S
  };
  struct Result {
    Computed outputs;
    Values reply;
  };

  [[nodiscard]] static Leak leak() { return {}; }

  [[nodiscard]] Result run(Choice given) const {
    for (const auto& [owner, input] : honest_inputs) given[owner] = input;
    Computed computed;
    Values wires;
    for (std::size_t i = 0; i < circuit->input_widths.size(); ++i) {
      const PartyId owner(i + 1);
      const std::size_t width = circuit->input_widths[i];
      const bool counts = is_valid_input(given[owner], *circuit, i);
      if (counts) computed.included.insert(owner);
      const Values input = counts ? given[owner] : Values(width);
      computed.effective_inputs.push_back(input);
      wires.insert(wires.end(), input.begin(), input.end());
    }
    computed.output_wires =
        meaning ? meaning(computed.effective_inputs) : field.evaluate(*circuit, wires);
    return {computed, seen_by(corrupt, *circuit, computed.output_wires)};
  }

  Zp field;
  const Circuit* circuit = nullptr;
  std::map<PartyId, Values> honest_inputs;
  PartySet corrupt{};
  // If the circuit was compiled, the function that it was compiled from.
  std::function<Values(const std::vector<Values>&)> meaning{};
};

// The asynchronous MPC (Section 1.3). The adversary may also leave honest inputs out, so long as no
// more than t inputs are missing from S in all. Any other choice gives no result.
struct AsyncMpc {
  using Leak = Nothing;
  using Result = Mpc::Result;
  struct Choice {
    Mpc::Choice inputs;
    PartySet left_out;
  };

  [[nodiscard]] static Leak leak() { return {}; }

  [[nodiscard]] Result run(const Choice& choice) const {
    Mpc rest = mpc;
    for (const PartyId owner : choice.left_out) rest.honest_inputs.erase(owner);
    Result result = rest.run(choice.inputs);
    if (result.outputs.included.size() + t < mpc.circuit->input_widths.size()) return {};
    return result;
  }

  Mpc mpc;
  std::size_t t = 0;
};

}  // namespace qmpc::spec
