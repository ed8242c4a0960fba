#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "spec/circuit.hpp"

namespace qmpc {

inline constexpr std::array<std::string_view, 3> builtin_names{"sum", "product", "auction"};

// Each takes one input from each of n parties. `auction` takes 8-bit bids, and gives the winner's
// id (the lowest on a tie) and the second price.
[[nodiscard]] std::optional<Circuit> builtin_circuit(std::string_view name, std::size_t n);

}  // namespace qmpc
