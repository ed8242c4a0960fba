#include "adversaries/scheduler.hpp"

#include <algorithm>

#include "adversaries/twins.hpp"

namespace qmpc {

Scheduler::Scheduler(const Attack& attack, const PartySet& corrupt, std::size_t victims,
                     std::size_t quorum_size, std::uint64_t seed, CustomAdversary* custom)
    : custom_(custom),
      rules_(rules_of(attack, seed)),
      corrupt_(corrupt),
      quorum_size_(quorum_size),
      seed_(seed),
      keys_(~seed),
      dice_(keys_.at(0)) {
  std::erase_if(rules_, [](const Rule& rule) { return rule.act != Rule::Act::delay; });
  for (const Ploy& ploy : attack) {
    if (ploy.tactic == Tactic::fifo || ploy.tactic == Tactic::lifo) {
      order_ = ploy;
    } else if (is_scheduling(ploy.tactic)) {
      moves_.push_back(ploy);
    }
  }
  if (const Ploy* ploy = ploy_with(attack, Tactic::ambush))
    ambush_.emplace(*ploy, quorum_size, seed);
  for (std::size_t id = 1; victims_.size() < victims; ++id) {
    if (!corrupt.contains(PartyId(id))) victims_.emplace(id);
  }
}

Scheduler::Rank Scheduler::rank_by(const Ploy& ploy, const Sighting& m) const {
  const auto side = [&](SeatId seat) {
    return keys_.at(m.instance.index).at(seat.value()).percent(50);
  };
  const bool event = m.from == trusted_party;
  switch (ploy.tactic) {
    case Tactic::starve:
      // A victim's own input goes last of all, so that freeing a quorum does not let it in.
      if (!victims_.contains(m.from)) return ordinary;
      return m.instance == InstanceId{Stage::input, m.from.value()} ? last : held;
    case Tactic::isolate:
      return m.to == *victims_.begin() ? held : ordinary;
    case Tactic::starve_links:
      return keys_.at(m.from.value()).at(m.to.value()).percent(ploy.percent / 3) ? held : ordinary;
    case Tactic::starve_child:
      return m.sender.value() / quorum_size_ == 1 ? held : ordinary;
    case Tactic::starve_instances:
      return keys_.at(~m.instance.index)
                     .at(static_cast<std::size_t>(m.instance.stage))
                     .percent(ploy.percent / 4)
                 ? held
                 : ordinary;
    case Tactic::ambush:
      return ambush_->is_victim(m.to, m.instance, m.channel) && !corrupt_.contains(m.to) ? held
                                                                                         : ordinary;
    case Tactic::partition:
      return side(m.sender) != side(m.receiver) ? held : ordinary;
    case Tactic::split_brain: {
      const auto audience = [&](SeatId seat) {
        return hears_the_twins({Tactic::twins}, Dice(seed_), m.instance, seat, 0);
      };
      const bool honest =
          !event && m.to != trusted_party && !corrupt_.contains(m.from) && !corrupt_.contains(m.to);
      return honest && audience(m.sender) != audience(m.receiver) ? held : ordinary;
    }
    case Tactic::stragglers:
      return victims_.contains(m.to) && builds_quorums(m.instance.stage) ? held : ordinary;
    case Tactic::early_flags:
      return event ? first : ordinary;
    default:
      return event ? last : ordinary;
  }
}

// A message's size stands in for its type.
Scheduler::Rank Scheduler::rank_by(const Rule& rule, const Sighting& m) {
  Dice dice =
      rule.dice.at(rule.by_step ? m.channel : m.bytes).at(rule.alone ? m.sender.value() : 0);
  Dice victims = rule.victims.at(m.instance.index);
  const SeatId end = rule.part % 2 == 0 ? m.receiver : m.sender;
  const bool victim = end.value() == victims.below(5);
  const bool half = victims.at(end.value()).percent(50);
  const bool link = dice.at(m.sender.value()).at(m.receiver.value()).percent(rule.percent);
  const bool hit = link && dice.below(rule.one_kind_in) == 0 &&
                   std::array{true, victim, half, !victim}[static_cast<std::size_t>(rule.whom)];
  return hit ? std::array{held, first, last}[rule.source % 3] : ordinary;
}

[[gnu::flatten]] void Scheduler::sight(Ticket ticket, const Sighting& message) {
  const auto count = [&](Tactic tactic) {
    ++reorderings_.by_tactic.at(static_cast<std::size_t>(tactic));
  };
  if (splitter_ != nullptr) {
    splitter_->keep(ticket, message);
    return;
  }
  if (steering_ != nullptr && steering_->keeps(ticket, message)) {
    count(Tactic::coin_aware);
    return;
  }
  Rank rank = custom_ != nullptr && custom_->holds_back(message) ? held : ordinary;
  const auto apply = [&](const auto& ploy) {
    const Rank wanted = rank_by(ploy, message);
    if (wanted == ordinary) return;
    count(ploy.tactic);
    rank = rank == ordinary ? wanted : std::max(rank, wanted);
  };
  std::ranges::for_each(moves_, apply);
  std::ranges::for_each(rules_, apply);
  ranks_.at(rank).push_back(ticket);
}

// Among thousands of pending messages, a random order is hardly changed by drawing a few ahead.
std::size_t Scheduler::run_of_picks() const {
  if (order_ && order_->tactic == Tactic::lifo) return 1;
  return std::clamp<std::size_t>(ranks_[ordinary].size() / 256, 1, 64);
}

Ticket Scheduler::pick() {
  if (splitter_ != nullptr) return splitter_->pick();
  if (steering_ != nullptr && !steering_->empty() && ranks_[first].empty() &&
      ranks_[ordinary].empty()) {
    for (const Ticket ticket : steering_->release()) ranks_[ordinary].push_back(ticket);
  }
  auto& queue = *std::ranges::find_if(ranks_, [](const auto& q) { return !q.empty(); });
  if (ambush_ && &queue >= &ranks_[held]) ambush_->release_one();
  const bool ordered = order_ && dice_.percent(order_->percent);
  if (ordered) {
    ++reorderings_.by_tactic.at(static_cast<std::size_t>(order_->tactic));
  } else {
    std::swap(queue[dice_.below(queue.size())], queue.back());
  }
  const bool oldest = ordered && order_->tactic == Tactic::fifo;
  const Ticket ticket = oldest ? queue.front() : queue.back();
  oldest ? queue.pop_front() : queue.pop_back();
  return ticket;
}

}  // namespace qmpc
