#pragma once

#include "properties/costs/bill.hpp"

namespace qmpc {

// The means per party of an honest asynchronous MPC under a random schedule, once the quorums are
// known. The schedule moves a run's counters, so unlike the synchronous model this is not exact.
// It takes every agreement to end without a coin.
[[nodiscard]] Figures predict_async(const Profile& profile, std::size_t n, std::size_t q,
                                    Seating seating);

}  // namespace qmpc
