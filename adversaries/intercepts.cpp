#include "adversaries/intercepts.hpp"

#include <algorithm>
#include <tuple>

namespace qmpc {
namespace {

auto route(const Envelope* e) { return std::tuple(e->instance, e->sender, e->receiver); }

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
    latest_ = *std::ranges::min_element(seen, {}, [](auto& e) { return route(&e); });
}

const std::vector<const Envelope*>& Intercepts::sorted() {
  if (sorted_.empty()) {
    for (const Envelope& envelope : seen_) sorted_.push_back(&envelope);
    std::ranges::sort(sorted_, {}, route);
  }
  return sorted_;
}

const Envelope* Intercepts::answer_to(const Envelope& outgoing) {
  const auto wanted = std::tuple(outgoing.instance, outgoing.receiver, outgoing.sender);
  const auto found = std::ranges::lower_bound(sorted(), wanted, {}, route);
  return found != sorted_.end() && route(*found) == wanted ? *found : nullptr;
}

const Envelope* Intercepts::from_elsewhere(const Envelope& outgoing, Dice& dice) {
  const Envelope* best = nullptr;
  for (int tries = 0; tries < 8 && !seen_.empty(); ++tries) {
    const Envelope* candidate = sorted()[dice.below(seen_.size())];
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
