#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "spec/circuit.hpp"

namespace qmpc {

inline constexpr std::array<std::string_view, 4> builtin_names{"sum", "product", "auction",
                                                               "double-auction"};

// Each takes one input from each of n parties. `auction` takes 8-bit bids, and gives the winner's
// id (the lowest on a tie) and the second price. For `double-auction`, see its own header.
[[nodiscard]] std::optional<Circuit> builtin_circuit(std::string_view name, std::size_t n);

// The auction in which bid i is that of this party, whose id is then the one that can win.
[[nodiscard]] Circuit auction_among(const Roster& owners);

}  // namespace qmpc
