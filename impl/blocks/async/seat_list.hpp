#pragma once

#include "impl/blocks/messages.hpp"

namespace qmpc {

// Distinct members of a committee, in rising order.
struct SeatList {
  static constexpr const char* name = "seat-list";
  BOOST_HANA_DEFINE_STRUCT(SeatList, (std::vector<SeatId>, seats));

  static Topic topic(const Committee& committee) {
    return {tag_of<SeatList>, 0, 1 + committee.size};
  }
  // None unless the payload is such a list of at least this many.
  static std::optional<std::vector<SeatId>> read(const Field& field, const Payload& payload,
                                                 const Committee& committee, std::size_t least);
};

}  // namespace qmpc
