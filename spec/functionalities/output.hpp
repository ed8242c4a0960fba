#pragma once

#include "spec/functionalities/arithmetic.hpp"

namespace qmpc::spec {

// F_Output (Protocol 11): every party, in a quorum or not, gets the value of the output wire z.
// The adversary learns it, with what its seats in Q_z hold already. It chooses nothing.
struct Output {
  struct Leak {
    MaskedWire wire;  // The corrupt shares.
    Element y;
  };
  using Choice = Nothing;
  struct Result {
    Element outputs;
    Nothing reply;
  };

  [[nodiscard]] Leak leak() const {
    return {{wire.masked, quorum.corrupt_shares(wire.mask)}, run({}).outputs};
  }

  [[nodiscard]] Result run(Choice /*none*/) const {
    return {quorum.field.sub(wire.masked, quorum.secret(wire.mask)), {}};
  }

  Seats quorum;
  MaskedWire wire;  // The honest shares.
};

}  // namespace qmpc::spec
