#pragma once

#include "impl/blocks/messages.hpp"

namespace qmpc {

// "My row of this dealer's polynomial at `position` has this one value at the peer's point, and the
// peer says otherwise." Two honest seats both name the first position at which they differ.
// With the accuser as its own peer and no value: "I have no good rows."
struct Complaint {
  BOOST_HANA_DEFINE_STRUCT(Complaint, (std::uint32_t, dealer), (SeatId, accuser), (SeatId, peer),
                           (Values, values), (std::uint32_t, position));
};

struct Complaints {
  static constexpr const char* name = "vss.complaints";
  BOOST_HANA_DEFINE_STRUCT(Complaints, (std::vector<Complaint>, list));
};

// "I am about to say that I have no good rows of these dealers."
struct Lacking {
  static constexpr const char* name = "vss.lacking";
  BOOST_HANA_DEFINE_STRUCT(Lacking, (std::vector<std::uint32_t>, dealers));
};

struct RevealedRows {
  BOOST_HANA_DEFINE_STRUCT(RevealedRows, (SeatId, seat), (Values, coefficients));
};

struct Answer {
  static constexpr const char* name = "vss.answer";
  BOOST_HANA_DEFINE_STRUCT(Answer, (std::vector<RevealedRows>, revealed));
};

// For each disputed dealer: 1 if its answer fits the sender's rows.
struct Approvals {
  static constexpr const char* name = "vss.approvals";
  BOOST_HANA_DEFINE_STRUCT(Approvals, (std::vector<std::uint32_t>, approves));
};

}  // namespace qmpc
