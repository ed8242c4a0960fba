#pragma once

#include "properties/engine/family.hpp"
#include "properties/engine/reach.hpp"
#include "properties/engine/statement.hpp"

namespace qmpc {

struct Campaign {
  Search search;
  std::size_t attacked = 0;  // Trials in which the adversary deviated.
  Deviations deviations;
  std::set<Offence> offences;  // That honest parties caught.
  Reach reach;
};

// The property of every protocol: honest outputs are the functionality's, nobody stalls, no
// honest party is blamed, and the monitor finds nothing. Up to a hundred trials in which the
// adversary does nothing are made up for.
[[nodiscard]] Campaign check_family(const Family& family, std::size_t trials, std::uint64_t seed,
                                    bool shrinks = true);

// Its control: with one corrupt seat too many, some attack must spoil or stall the outputs.
[[nodiscard]] Search break_family(Family family, std::size_t trials, std::uint64_t seed,
                                  bool shrinks = true);

// Generated attacks on the family, with one corrupt seat more as the control.
[[nodiscard]] Check outputs_of(const std::string& id, const Family& family, std::size_t trials);
// From q seats to a few more.
[[nodiscard]] Check async_outputs(const char* id, const std::string& subject, std::size_t q,
                                  std::size_t trials,
                                  std::vector<Seating> seatings = {Seating::lean});
// The generator seldom brings this tactic together with a corrupt seat that can use it.
[[nodiscard]] Check always_playing(const char* id, const char* subject, std::size_t q,
                                   Tactic tactic);

}  // namespace qmpc
