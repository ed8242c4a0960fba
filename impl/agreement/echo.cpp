#include "impl/agreement/echo.hpp"

#include <algorithm>

namespace qmpc {

std::vector<Support> hear_echoes(Seat& me, const Committee& committee, std::size_t batch) {
  std::vector<boost::container::small_vector<Support, 2>> candidates(batch);
  me.tally<Echo>(
      committee.members(), [&](const Echo& echo) { return echo.values.size() == batch; },
      [&](const Echo& echo, std::size_t senders) {
        for (std::size_t k = 0; k < batch; ++k) {
          if (echo.values[k].empty()) continue;
          const auto known = std::ranges::find(candidates[k], echo.values[k], &Support::value);
          if (known == candidates[k].end()) {
            candidates[k].push_back({echo.values[k], senders});
          } else {
            known->seats += senders;
          }
        }
      });
  std::vector<Support> best(batch);
  for (std::size_t k = 0; k < batch; ++k) {
    if (!candidates[k].empty()) best[k] = std::ranges::max(candidates[k], {}, &Support::seats);
  }
  return best;
}

std::vector<Payload> hear_overwhelming(Seat& me, const Committee& committee, std::size_t batch) {
  std::vector<Payload> values;
  values.reserve(batch);
  for (const Support& best : hear_echoes(me, committee, batch))
    values.push_back(best.seats >= committee.overwhelming() ? best.value : Payload());
  return values;
}

}  // namespace qmpc
