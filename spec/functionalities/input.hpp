#pragma once

#include <algorithm>
#include <optional>

#include "spec/functionalities/arithmetic.hpp"

namespace qmpc::spec {

// An input counts only if it has the right number of wires and, in a Boolean circuit, only bits.
inline bool is_valid_input(const Values& input, std::size_t width, Domain domain) {
  const auto is_bit = [](Element x) { return x.residue <= 1; };
  return input.size() == width && (domain == Domain::field || std::ranges::all_of(input, is_bit));
}

// The same for input i of a circuit, which may want bits on some wires only.
inline bool is_valid_input(const Values& input, const Circuit& circuit, std::size_t i) {
  if (input.size() != circuit.input_widths[i]) return false;
  for (std::size_t k = 0; k < input.size(); ++k) {
    if (circuit.takes_a_bit(i, k) && input[k].residue > 1) return false;
  }
  return true;
}

// F_Input (Protocol 5) for one owner P_i and its quorum Q_i; the stage is one copy for each owner.
// The adversary learns the masked input of an honest owner, and never its mask.
// It chooses its own shares and, for a corrupt owner, the input and the masked input. By giving no
// valid input it keeps that owner out of S. Asynchronously it may keep any owner out; F_MPC bounds
// how many.
struct Input {
  using Leak = Values;
  struct Choice {
    Values input;
    Values masked;
    std::vector<Shares> corrupt_shares;  // By wire.
    bool leave_out = false;
  };
  struct Committed {
    bool included = false;
    std::vector<MaskedWire> wires;
  };
  struct Result {
    Committed outputs;
    Nothing reply;
  };

  Input(Seats quorum, std::size_t wires, Domain kind, std::optional<Values> honest, Coins source)
      : seats(std::move(quorum)),
        width(wires),
        domain(kind),
        honest_input(std::move(honest)),
        coins(std::move(source)) {
    for (const Element x : honest_input.value_or(Values{})) {
      honest_masked.push_back(seats.field.add(x, coins()));
    }
  }

  [[nodiscard]] Leak leak() const { return honest_masked; }

  [[nodiscard]] Result run(const Choice& choice) const {
    const Values& x = honest_input ? *honest_input : choice.input;
    const Values& masked = honest_input ? honest_masked : choice.masked;
    const bool left_out = network == Network::async && choice.leave_out;
    Committed committed{!left_out && is_valid_input(x, width, domain), {}};
    for (std::size_t k = 0; k < width; ++k) {
      if (committed.included) {
        const Element r = seats.field.sub(masked.at(k), x[k]);
        committed.wires.push_back(
            {masked[k], seats.complete(r, choice.corrupt_shares.at(k), coins)});
      } else {  // Step 2: the masked value, the mask and all its shares are 0.
        committed.wires.push_back({{}, seats.complete({}, {}, [] { return Element{}; })});
      }
    }
    return {committed, {}};
  }

  Seats seats;
  std::size_t width;
  Domain domain;
  std::optional<Values> honest_input;
  Coins coins;
  Values honest_masked;
  Network network = Network::sync;
};

}  // namespace qmpc::spec
