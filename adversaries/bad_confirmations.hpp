#pragma once

#include "impl/blocks/async/star.hpp"

namespace qmpc {

// Has a dealer search as often as the last f seats can make it, and gives whether it finds what it
// looks for in the end. The schedule keeps f + 1 pairs of honest seats apart for as long as it may,
// so no search succeeds while the corrupt seats confirm one seat at a time. Each withholds one.
inline bool confirm_badly(ConfirmationGraph& graph, const Committee& committee,
                          const auto& search) {
  const SeatRange honest{0, committee.overwhelming()};
  const auto is_late = [&](SeatId by, SeatId of) {
    return by.value() <= committee.f && of.value() == by.value() + committee.f + 1;
  };
  for (const SeatId by : honest) {
    for (const SeatId of : committee.members()) {
      if (!is_late(by, of)) graph.confirm(by, of);
    }
  }
  bool found = false;
  const auto tell = [&](SeatId by, SeatId of) {
    found = found || (graph.confirm(by, of) && search());
  };
  for (const SeatId of : committee.members()) {
    for (const SeatId by : SeatRange{honest.count, committee.f}) {
      if (of.value() + committee.f != by.value()) tell(by, of);
    }
  }
  for (const SeatId by : SeatRange{0, committee.f + 1})
    tell(by, SeatId(by.value() + committee.f + 1));
  return found;
}

}  // namespace qmpc
