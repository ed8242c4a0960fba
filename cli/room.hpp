#pragma once

#include <ostream>

#include "properties/costs/estimate.hpp"

namespace qmpc::cli {

// The bytes that this process may use: the least of the machine's, its container's and its limits.
[[nodiscard]] double memory_available();

// If the run takes over a minute or half the memory.
void warn_of_size(const Estimate& expected, double memory, std::ostream& err);
// The same, but it throws InputError for a run that needs three times the memory, and names what
// would fit, unless it is forced.
void make_room(const Profile& profile, const RunShape& shape, double memory, bool forced,
               std::ostream& err);

}  // namespace qmpc::cli
