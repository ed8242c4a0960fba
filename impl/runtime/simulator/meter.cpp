#include "impl/runtime/simulator/meter.hpp"

namespace qmpc {

Meter::Load& Meter::Load::operator+=(const Load& more) {
  return *this = {elements + more.elements, bytes + more.bytes,           messages + more.messages,
                  received + more.received, operations + more.operations, steps + more.steps};
}

void Meter::add(const Meter& other, Round start, std::span<const PartyId> parties) {
  for (std::size_t s = 0; s < loads_.size(); ++s) {
    const auto stage = static_cast<Stage>(s);
    for (std::size_t id = 0; id < other.loads_[s].size(); ++id)
      at(stage, parties.empty() ? PartyId(id) : parties[id]) += other.loads_[s][id];
    if (other.ends_[s] > 0) extend(stage, start + other.ends_[s]);
  }
}

Cost Meter::cost_of(const PartySet& corrupt, const std::function<bool(Stage)>& counts) const {
  std::vector<const std::vector<Load>*> stages;
  for (std::size_t s = 0; s < loads_.size(); ++s) {
    if (!loads_[s].empty() && counts(static_cast<Stage>(s))) stages.push_back(&loads_[s]);
  }
  Cost cost;
  Load total;
  for (std::size_t id = 1; id <= parties_; ++id) {
    if (corrupt.contains(PartyId(id))) continue;
    Load party;
    for (const std::vector<Load>* loads : stages) party += (*loads)[id];
    cost.elements_max = std::max(cost.elements_max, party.elements);
    cost.bytes_max = std::max(cost.bytes_max, party.bytes);
    cost.messages_max = std::max(cost.messages_max, party.messages);
    cost.received_max = std::max(cost.received_max, party.received);
    cost.operations_max = std::max(cost.operations_max, party.operations);
    cost.steps_max = std::max(cost.steps_max, party.received + party.steps);
    total += party;
  }
  const auto mean = [&](std::uint64_t sum) {
    return static_cast<double>(sum) / static_cast<double>(parties_ - corrupt.size());
  };
  cost.messages_total = total.messages;
  cost.elements_mean = mean(total.elements);
  cost.bytes_mean = mean(total.bytes);
  cost.messages_mean = mean(total.messages);
  cost.operations_mean = mean(total.operations);
  cost.steps_mean = mean(total.received + total.steps);
  return cost;
}

Cost Meter::cost(const PartySet& corrupt, Round latency) const {
  Cost whole = cost_of(corrupt, [](Stage) { return true; });
  whole.latency = latency;
  return whole;
}

Cost Meter::cost(const PartySet& corrupt, Stage stage) const {
  Cost part = cost_of(corrupt, [&](Stage other) { return other == stage; });
  part.latency = ends_[static_cast<std::size_t>(stage)];
  return part;
}

Cost Meter::phase_cost(const PartySet& corrupt, bool offline, Round rounds) const {
  Cost part = cost_of(
      corrupt, [&](Stage stage) { return !builds_quorums(stage) && is_offline(stage) == offline; });
  part.latency = rounds;
  return part;
}

std::vector<Stage> Meter::stages() const {
  std::vector<Stage> used;
  for (std::size_t s = 0; s < ends_.size(); ++s) {
    if (ends_[s] > 0) used.push_back(static_cast<Stage>(s));
  }
  return used;
}

}  // namespace qmpc
