#pragma once

#include <vector>

#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// One value, or the empty one, for each entry of a batch.
struct Echo {
  static constexpr const char* name = "ba.echo";
  BOOST_HANA_DEFINE_STRUCT(Echo, (std::vector<Payload>, values));
};

struct Support {
  Payload value;
  std::size_t seats = 0;
};

// For each entry, the value that most members echoed. Silence counts as `tacit`.
[[nodiscard]] std::vector<Support> hear_echoes(Seat& me, const Committee& committee,
                                               std::size_t batch, const Payload& tacit = {});

// The same, but only if q - f did. So the honest members get at most one value between them.
[[nodiscard]] std::vector<Payload> hear_overwhelming(Seat& me, const Committee& committee,
                                                     std::size_t batch, const Payload& tacit = {});

}  // namespace qmpc
