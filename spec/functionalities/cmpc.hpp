#pragma once

#include "spec/functionalities/arithmetic.hpp"

namespace qmpc::spec {

// F_CMPC (Section 3), with the reconstruction circuit of Section 4.1.3 built in: each input wire is
// a sharing among some holders. A private input is a sharing of degree 0 with one holder.
// The adversary learns its own shares of each input, and the outputs.
// It chooses the inputs that no honest seat holds, and nothing else: it cannot abort.
struct Cmpc {
  struct Input {
    Seats holders;
    Shares honest_shares;
  };
  using Leak = std::vector<Shares>;  // By input wire.
  using Choice = Values;             // By input wire; read only where no honest seat holds it.
  struct Result {
    Values outputs;
    Values reply;
  };

  [[nodiscard]] Leak leak() const {
    Leak shares;
    for (const Input& input : inputs) {
      shares.push_back(input.holders.corrupt_shares(input.honest_shares));
    }
    return shares;
  }

  [[nodiscard]] Result run(const Choice& chosen) const {
    Values wires;
    for (const auto& [holders, shares] : inputs) {
      wires.push_back(shares.empty() ? chosen.at(wires.size()) : holders.secret(shares));
    }
    const Values outputs = field.evaluate(circuit, wires);
    return {outputs, outputs};
  }

  Zp field;
  Circuit circuit;
  std::vector<Input> inputs;
};

// F_ACMPC. The adversary may also leave out some private inputs, which become 0.
struct Acmpc {
  using Leak = Cmpc::Leak;
  struct Choice {
    Values values;
    std::set<std::size_t> left_out;  // Input wires.
  };
  using Result = Cmpc::Result;

  [[nodiscard]] Leak leak() const { return cmpc.leak(); }

  [[nodiscard]] Result run(const Choice& choice) const {
    Cmpc rest = cmpc;
    for (const std::size_t wire : choice.left_out) {
      Cmpc::Input& input = rest.inputs.at(wire);
      if (choice.left_out.size() <= may_omit && input.holders.size == 1)
        input.honest_shares[SeatId(0)] = {};
    }
    return rest.run(choice.values);
  }

  Cmpc cmpc;
  std::size_t may_omit = 0;
};

}  // namespace qmpc::spec
