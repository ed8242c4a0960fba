#pragma once

#include "spec/functionalities/gen_rand.hpp"

namespace qmpc::spec {

// F_Circuit-Eval (Protocol 9) for one gate u, with the output step that the paper leaves out.
// The adversary learns the masked values of the children and of u, and its own shares of the
// children's masks. It chooses its own shares of r_u.
struct CircuitEval {
  struct Child {
    Seats quorum;
    MaskedWire wire;  // The honest shares.
  };
  using Leak = std::vector<MaskedWire>;  // The corrupt shares.
  using Choice = Shares;
  struct Result {
    MaskedWire outputs;
    Element reply;
  };

  [[nodiscard]] Leak leak() const {
    Leak seen;
    for (const auto& [seats, wire] : children) {
      seen.push_back({wire.masked, seats.corrupt_shares(wire.mask)});
    }
    return seen;
  }

  [[nodiscard]] Result run(const Choice& corrupt_shares) const {
    const Zp& field = quorum.field;
    const Shares r_u = GenRand{quorum, coins}.run(corrupt_shares).outputs;
    Values y;
    for (const auto& [seats, wire] : children) {
      y.push_back(field.sub(wire.masked, seats.secret(wire.mask)));
    }
    // A gate with one child reads it as a, as b, or as both.
    const Element y_u = y.empty() ? field.of(gate.c0) : field.apply(gate, y.front(), y.back());
    const Element masked = field.add(y_u, quorum.secret(r_u));
    return {{masked, r_u}, masked};
  }

  Gate gate;
  Seats quorum;  // Q_u
  std::vector<Child> children;
  Coins coins;
};

}  // namespace qmpc::spec
