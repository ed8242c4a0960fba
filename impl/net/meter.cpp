#include "impl/net/meter.hpp"

#include <algorithm>

namespace qmpc {

Cost Meter::cost(const PartySet& corrupt, Round latency) const {
  Cost cost;
  cost.latency = latency;
  for (std::size_t id = 1; id < traffic_.size(); ++id) {
    if (corrupt.contains(PartyId(id))) continue;
    const Traffic& party = traffic_[id];
    cost.elements_max = std::max(cost.elements_max, party.elements);
    cost.bytes_max = std::max(cost.bytes_max, party.bytes);
    cost.messages_max = std::max(cost.messages_max, party.messages);
    cost.received_max = std::max(cost.received_max, party.received);
    cost.elements_mean += static_cast<double>(party.elements);
    cost.bytes_mean += static_cast<double>(party.bytes);
    cost.messages_total += party.messages;
  }
  const auto honest = static_cast<double>(traffic_.size() - 1 - corrupt.size());
  cost.elements_mean /= honest;
  cost.bytes_mean /= honest;
  return cost;
}

void Meter::add(const Meter& earlier) {
  for (std::size_t id = 0; id < earlier.traffic_.size(); ++id) {
    const Traffic& more = earlier.traffic_[id];
    Traffic& party = traffic_.at(id);
    party = {party.elements + more.elements, party.bytes + more.bytes,
             party.messages + more.messages, party.received + more.received};
  }
}

}  // namespace qmpc
