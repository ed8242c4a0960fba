#pragma once

#include "impl/runtime/net/channel.hpp"

namespace qmpc {

struct Level {
  static constexpr const char* name = "avss.level";
  static constexpr std::uint32_t ready = 3;
  BOOST_HANA_DEFINE_STRUCT(Level, (std::uint32_t, level));
};

// How AVSS ends when C is too narrow to vouch for D. Each seat tells all the levels that it
// reaches.
//   0. It fits all of C. The honest rows of C, and those of this level as columns, fix one G(x, y).
//   1. It fits 2f + 1 seats of level 0, so it has a row of G.
//   2. It also fits 2f + 1 of level 1, so its row is a column too. f + 1 such make G symmetric.
//   3. Ready, as in Bracha's broadcast: q - f seats are at level 2, or f + 1 are ready.
class StarLevels {
 public:
  explicit StarLevels(const Committee& committee)
      : committee_(committee),
        at_{Voters(committee.size), Voters(committee.size), Voters(committee.size),
            Voters(committee.size)} {}

  void hear(SeatId from, const Level& said) { at_.at(said.level).add(from); }

  void climb(const Channel& me, const Voters& fitting, bool fits_c) {
    const auto say_if = [&](std::uint32_t level, bool reached) {
      if (reached && !std::exchange(said_.at(level), true))
        me.send(committee_.members(), encode(Level{level}));
    };
    const auto fits_enough = [&](const Voters& seats) {
      std::size_t count = 0;
      for (const SeatId seat : committee_.members())
        count += seats.contains(seat) && fitting.contains(seat) ? 1U : 0U;
      return count >= committee_.mostly_honest();
    };
    say_if(0, fits_c);
    say_if(1, fits_enough(at_[0]));
    say_if(2, said_[1] && fits_enough(at_[1]));
    say_if(Level::ready, at_[2].count() >= committee_.overwhelming() ||
                             at_[Level::ready].count() >= committee_.some_honest());
  }

  // Then 2f + 1 honest seats are at level 2, and every honest seat will be done too.
  [[nodiscard]] bool done() const {
    return at_[Level::ready].count() >= committee_.mostly_honest();
  }
  [[nodiscard]] bool has_right_rows(SeatId seat) const { return at_[2].contains(seat); }

 private:
  Committee committee_;
  std::array<Voters, 4> at_;
  std::array<bool, 4> said_{};
};

}  // namespace qmpc
