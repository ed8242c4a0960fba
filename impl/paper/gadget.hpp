#pragma once

#include <optional>

#include "impl/runtime/net/committee.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

// Which seats of a gadget run CMPC. In Protocol 2 all do. The children's seats may also just
// provide their inputs, as guests of Q_u.
enum class Computers : std::uint8_t { all_quorums, own_quorum };

// The gate gadget of Section 4.1.2. Its seats are those of Q_u and then of each child's quorum; a
// party in several of them plays one seat for each (Section 4.3).
struct Gadget {
  Gate gate;
  Committee quorum;  // Q_u
  Computers computers = Computers::all_quorums;
  std::size_t children = gate.arity();

  [[nodiscard]] SeatRange child(std::size_t k) const {
    return {(k + 1) * quorum.size, quorum.size};
  }

  [[nodiscard]] Committee computing() const {
    if (computers == Computers::own_quorum) return quorum;
    return {(children + 1) * quorum.size, threshold::gadget_tolerated(children + 1, quorum.f)};
  }

  // C_u (Section 4.1.3) leads from r_u and the children's masks to y_u + r_u. It comes in two
  // parts. The first needs only the masks, and has the one multiplication. The second goes on from
  // it with linear gates; a child without a masked value is an input that was left out, and counts
  // as 0.
  [[nodiscard]] Circuit on_masks() const;
  [[nodiscard]] Circuit completed(const std::vector<std::optional<Element>>& masked) const;
};

}  // namespace qmpc
