#include "adversaries/intercepts.hpp"

#include <algorithm>

namespace qmpc {
namespace {

__uint128_t route(InstanceId instance, SeatId from, SeatId to) {
  return sort_key(static_cast<std::uint64_t>(instance.stage) << 32U | instance.index, from, to);
}

}  // namespace

void Intercepts::begin_round(std::span<const Envelope> seen, Dice dice) {
  constexpr std::size_t memory = 32;
  if (latest_) {
    (past_.size() < memory ? past_.emplace_back() : past_[dice.below(memory)]) = *latest_;
    latest_.reset();
  }
  seen_ = seen;
  sorted_.clear();
  if (!seen.empty())
    latest_ = *std::ranges::min_element(
        seen, {}, [](auto& e) { return route(e.instance, e.sender, e.receiver); });
}

const std::vector<Intercepts::Routed>& Intercepts::sorted() {
  if (sorted_.empty()) {
    for (const Envelope& e : seen_)
      sorted_.emplace_back(route(e.instance, e.sender, e.receiver), &e);
    std::ranges::sort(sorted_);
  }
  return sorted_;
}

const Envelope* Intercepts::answer_to(const Envelope& outgoing) {
  const auto wanted = route(outgoing.instance, outgoing.receiver, outgoing.sender);
  const auto found = std::ranges::lower_bound(sorted(), wanted, {}, &Routed::first);
  return found != sorted_.end() && found->first == wanted ? found->second : nullptr;
}

const Envelope* Intercepts::from_elsewhere(const Envelope& outgoing, Dice& dice) {
  const Envelope* best = nullptr;
  for (int tries = 0; tries < 8 && !seen_.empty(); ++tries) {
    const Envelope* candidate = sorted()[dice.below(seen_.size())].second;
    if (candidate->instance == outgoing.instance && candidate->channel == outgoing.channel)
      continue;
    best = candidate;
    if (best->payload.tag() == outgoing.payload.tag()) break;
  }
  return best;
}

const Envelope* Intercepts::from_the_past(Dice& dice) const {
  return past_.empty() ? nullptr : &past_[dice.below(past_.size())];
}

}  // namespace qmpc
