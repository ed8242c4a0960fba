#pragma once

#include "impl/blocks/rows.hpp"
#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// By dealer. An honest dealer has grade 2 everywhere, and honest grades differ by 1 at most. If any
// honest member has a grade above 0, all honest members have rows of the same polynomials.
struct GradedSharings {
  Dealt dealt;
  std::vector<std::uint32_t> grades;
};

// Feldman and Micali's graded VSS, by every member at once: VSS-Share with gradecast for broadcast.
Task<GradedSharings> graded_vss(Seat& me, const Committee& committee,
                                const std::vector<Bivariate>& mine);

}  // namespace qmpc
