#pragma once

#include <array>
#include <string_view>

#include "impl/extensions/design.hpp"

namespace qmpc {

// How the quorums follow from the common string. Only scenarios that were saved before format
// version 4 hash it, once for each quorum.
enum class Derivation : std::uint8_t { shifts, hashed };
inline constexpr std::array<std::string_view, 2> derivation_names{"shifts", "hashed"};

// The elements that the string should have.
[[nodiscard]] std::size_t string_length(Derivation derivation, std::size_t n, std::size_t q);
// What a party is charged for it.
[[nodiscard]] std::size_t derivation_steps(Derivation derivation, std::size_t n, std::size_t q);
[[nodiscard]] Quorums quorums_from(Derivation derivation, const Values& string, std::size_t n,
                                   std::size_t q);
// Those of a seating of few quorums.
[[nodiscard]] Quorums few_quorums_from(const Design& design, const Values& string, std::size_t n);

}  // namespace qmpc
