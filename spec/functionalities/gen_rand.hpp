#pragma once

#include "spec/functionalities/arithmetic.hpp"

namespace qmpc::spec {

// F_Gen-Rand (Protocol 7). The paper adds up contributions of which the honest ones are uniform;
// that sum is uniform whatever the others are, so r is drawn directly.
// The adversary learns nothing, and chooses its own shares.
struct GenRand {
  using Leak = Nothing;
  using Choice = Shares;
  struct Result {
    Shares outputs;
    Nothing reply;
  };

  [[nodiscard]] static Leak leak() { return {}; }

  [[nodiscard]] Result run(const Choice& corrupt_shares) const {
    const Element r = coins();
    return {seats.complete(r, corrupt_shares, coins), {}};
  }

  Seats seats;
  Coins coins;
};

}  // namespace qmpc::spec
