#pragma once

#include <optional>
#include <vector>

#include "spec/vocabulary.hpp"

namespace qmpc {

// All seats but at most `spare`, such that each confirms each, itself included; none if there is no
// such set. It is a search for a small vertex cover: at worst 2^spare steps, and few in practice.
[[nodiscard]] std::optional<std::vector<SeatId>> find_clique(
    const std::vector<std::vector<bool>>& confirms, std::size_t spare);

}  // namespace qmpc
