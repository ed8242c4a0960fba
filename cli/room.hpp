#pragma once

#include <ostream>

#include "properties/costs/estimate.hpp"

namespace qmpc::cli {

// The bytes that this process may use: the least of the machine's, its container's and its limits.
[[nodiscard]] double memory_available();

// Warns of a run that takes over a minute or half the memory. Throws InputError for one that needs
// three times the memory, and names what would fit, unless it is forced.
void make_room(const Profile& profile, const RunShape& shape, double memory, bool forced,
               std::ostream& err);

}  // namespace qmpc::cli
