#include "impl/blocks/sync/echo.hpp"

namespace qmpc {

std::vector<Support> hear_echoes(Seat& me, const Committee& committee, std::size_t batch,
                                 const Payload& tacit) {
  boost::container::small_vector<std::pair<Echo, std::size_t>, 2> heard;
  me.tally<Echo>(
      committee.members(), tacit, [&](const Echo& echo) { return echo.values.size() == batch; },
      [&](Echo& echo, std::size_t senders) { heard.emplace_back(std::move(echo), senders); });
  std::vector<Support> best(batch);
  for (std::size_t k = 0; k < batch; ++k) {
    for (const auto& candidate : heard) {
      const Payload& value = candidate.first.values[k];
      if (value.empty() || value == best[k].value) continue;
      std::size_t seats = 0;
      for (const auto& [echo, senders] : heard) seats += echo.values[k] == value ? senders : 0;
      if (seats > best[k].seats) best[k] = {value, seats};
    }
  }
  return best;
}

std::vector<Payload> hear_overwhelming(Seat& me, const Committee& committee, std::size_t batch,
                                       const Payload& tacit) {
  std::vector<Payload> values;
  values.reserve(batch);
  for (const Support& best : hear_echoes(me, committee, batch, tacit))
    values.push_back(best.seats >= committee.overwhelming() ? best.value : Payload());
  return values;
}

}  // namespace qmpc
