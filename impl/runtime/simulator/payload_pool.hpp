#pragma once

#include <map>
#include <string_view>

#include "impl/runtime/net/payload.hpp"

namespace qmpc {

// Stores the equal long messages of one round once, so that they also compare by address. Under
// attack each seat of a large committee echoes megabytes of the same complaints, and all those
// seats live in one process.
class PayloadPool {
 public:
  // A payload that equals this one.
  [[nodiscard]] Payload pooled(Payload payload) {
    if (payload.size() < 256) return payload;
    const auto skeleton = payload.skeleton();
    std::uint64_t checksum = std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(skeleton.data()), skeleton.size()});
    for (const Element element : payload.elements()) checksum += element.residue;
    for (auto [at, end] = kept_.equal_range(checksum); at != end; ++at) {
      if (at->second == payload) return at->second;
    }
    return kept_.emplace(checksum, std::move(payload))->second;
  }
  void clear() { kept_.clear(); }

 private:
  std::multimap<std::uint64_t, Payload> kept_;  // By checksum.
};

}  // namespace qmpc
