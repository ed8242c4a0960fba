#pragma once

#include "impl/sharing/rows.hpp"
#include "impl/sharing/vss_messages.hpp"
#include "impl/toolbox.hpp"

// Steps 4 and 5 of VSS-Share.
namespace qmpc {

// The complaints that a dealer must answer: those of a seat without rows, and those of two seats
// that contradict each other. Two honest seats whose rows clash always give such a pair, so a
// dealer without a dispute has dealt consistent rows.
struct Dispute {
  std::size_t dealer = 0;
  Complaints complaints;
};

// From each member's broadcast.
[[nodiscard]] std::vector<Dispute> find_disputes(Seat& me, const Sharing& sharing,
                                                 const std::vector<Payload>& broadcasts);

// Replaces rows that their dealer revealed, and removes those of a disqualified dealer.
Task<> settle_disputes(Seat& me, Toolbox& tools, const Sharing& sharing,
                       const std::vector<Dispute>& disputes, const std::vector<Bivariate>& mine,
                       Dealt& dealt);

// The same steps for a dealer outside the committee.
Task<> answer_as_guest(Seat& me, Toolbox& tools, const Committee& committee,
                       const std::vector<Bivariate>& mine);

}  // namespace qmpc
