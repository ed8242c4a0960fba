#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <string_view>

namespace qmpc {

// The parts of a run that a trusted party can play in place of the real protocol.
enum class Ideal : std::uint8_t { quorums, ba, vss, cmpc, count, coin };
inline constexpr std::array<std::string_view, 6> ideal_names{"quorums", "ba",    "vss",
                                                             "cmpc",    "count", "coin"};
using Idealised = std::set<Ideal>;

}  // namespace qmpc
