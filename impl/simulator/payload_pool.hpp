#pragma once

#include <map>

#include "impl/net/payload.hpp"

namespace qmpc {

// Stores the equal long messages of one round once, so that they also compare by address. Under
// attack each seat of a large committee echoes megabytes of the same complaints, and all those
// seats live in one process.
class PayloadPool {
 public:
  // A payload that equals this one.
  [[nodiscard]] Payload pooled(Payload payload) {
    return payload.size() < 256 ? std::move(payload) : find_or_keep(std::move(payload));
  }
  void clear() { kept_.clear(); }

 private:
  Payload find_or_keep(Payload payload);

  std::multimap<std::uint64_t, Payload> kept_;  // By checksum.
};

}  // namespace qmpc
