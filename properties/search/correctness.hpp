#pragma once

#include "properties/search/family.hpp"

namespace qmpc {

struct Campaign {
  Search search;
  std::size_t attacked = 0;  // Trials in which the adversary deviated.
  Deviations deviations;
  std::set<Offence> offences;  // That honest parties caught.
};

// The property of every protocol: honest outputs are the functionality's, nobody stalls, and no
// honest party is blamed.
[[nodiscard]] Campaign check_family(const Family& family, std::size_t trials, std::uint64_t seed);

// Its control: with one corrupt seat too many, some attack must spoil or stall the outputs.
[[nodiscard]] Search break_family(Family family, std::size_t trials, std::uint64_t seed);

}  // namespace qmpc
