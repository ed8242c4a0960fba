#include "impl/blocks/async/seat_list.hpp"

#include <algorithm>

namespace qmpc {

std::optional<std::vector<SeatId>> SeatList::read(const Field& field, const Payload& payload,
                                                  const Committee& committee, std::size_t least) {
  auto list = decode<SeatList>(field, payload);
  if (!list || list->seats.size() < least || !committee.contains(list->seats.back()) ||
      std::ranges::adjacent_find(list->seats, std::greater_equal()) != list->seats.end()) {
    return std::nullopt;
  }
  return std::move(list->seats);
}

}  // namespace qmpc
