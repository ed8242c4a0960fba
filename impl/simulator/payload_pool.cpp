#include "impl/simulator/payload_pool.hpp"

#include <string_view>

namespace qmpc {

Payload PayloadPool::find_or_keep(Payload payload) {
  const auto skeleton = payload.skeleton();
  std::uint64_t checksum = std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(skeleton.data()), skeleton.size()});
  for (const Element element : payload.elements()) checksum += element.residue;
  for (auto [at, end] = kept_.equal_range(checksum); at != end; ++at) {
    if (at->second == payload) return at->second;
  }
  return kept_.emplace(checksum, std::move(payload))->second;
}

}  // namespace qmpc
