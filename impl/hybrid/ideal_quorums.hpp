#pragma once

#include "impl/algebra/tape.hpp"

namespace qmpc {

// Stands in for Build-Quorums with the worst quorums that are still good: each has `corrupt_seats`
// corrupt members wherever the corrupt set allows. Seats are spread evenly over the honest parties,
// and evenly over the corrupt ones. Asking for more than f gives bad quorums on purpose.
[[nodiscard]] Quorums ideal_quorums(std::size_t n, std::size_t q, const PartySet& corrupt,
                                    std::size_t corrupt_seats, Stream stream);

}  // namespace qmpc
