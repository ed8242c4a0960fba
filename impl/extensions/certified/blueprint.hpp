#pragma once

#include <variant>

#include "impl/extensions/certified/direct_agreement.hpp"
#include "impl/paper/quorums/build_quorums.hpp"

namespace qmpc {

// Which Build-Quorums runs: the direct agreement, or Protocol 14 at sizes of ours or of the paper.
enum class Sizes : std::uint8_t { certified, scaled, printed };
inline constexpr std::array<std::string_view, 3> sizes_names{"certified", "scaled", "printed"};

// All that is public before Build-Quorums starts, and before the adversary picks its parties.
using Blueprint = std::variant<ElectionGraph, CertifiedSizes>;

}  // namespace qmpc
