#pragma once

#include "impl/blocks/sync/broadcast.hpp"

namespace qmpc {

// An honest sender's value has grade 2 everywhere. If any honest member has grade 2, all have that
// value with grade 1 at least. Grade 0 comes with the empty value.
struct Graded {
  Payload value;
  std::uint32_t grade = 0;
};

// Feldman and Micali's gradecast, by every member at once, in three rounds.
Task<std::vector<Graded>> gradecast(Seat& me, const Committee& committee, Payload mine,
                                    Topic topic);

// The values of at least this grade, and the empty value for the others.
[[nodiscard]] std::vector<Payload> with_grade(const std::vector<Graded>& graded,
                                              std::uint32_t least);

}  // namespace qmpc
