#include "adversaries/scheduler.hpp"

#include <algorithm>

namespace qmpc {

Scheduler::Scheduler(const Attack& attack, const PartySet& corrupt, std::size_t victims,
                     std::size_t quorum_size, std::uint64_t seed, Meddler* meddler)
    : meddler_(meddler), quorum_size_(quorum_size), keys_(~seed), dice_(keys_.at(0)) {
  for (const Move& move : attack) {
    if (move.tactic == Tactic::fifo || move.tactic == Tactic::lifo) {
      order_ = move;
    } else if (is_scheduling(move.tactic)) {
      moves_.push_back(move);
    }
  }
  for (std::size_t id = 1; victims_.size() < victims; ++id) {
    if (!corrupt.contains(PartyId(id))) victims_.emplace(id);
  }
}

Scheduler::Rank Scheduler::rank_by(const Move& move, const Sighting& m) const {
  const auto side = [&](SeatId seat) {
    return keys_.at(m.instance.index).at(seat.value()).percent(50);
  };
  const bool event = m.from == trusted_party;
  switch (move.tactic) {
    case Tactic::starve:
      // A victim's own input goes last of all, so that freeing a quorum does not let it in.
      if (!victims_.contains(m.from)) return ordinary;
      return m.instance == InstanceId{Stage::input, m.from.value()} ? last : held;
    case Tactic::isolate:
      return m.to == *victims_.begin() ? held : ordinary;
    case Tactic::starve_links:
      return keys_.at(m.from.value()).at(m.to.value()).percent(move.percent / 3) ? held : ordinary;
    case Tactic::starve_child:
      return m.sender.value() / quorum_size_ == 1 ? held : ordinary;
    case Tactic::partition:
      return side(m.sender) != side(m.receiver) ? held : ordinary;
    case Tactic::early_flags:
      return event ? first : ordinary;
    default:
      return event ? last : ordinary;
  }
}

[[gnu::flatten]] void Scheduler::sight(Ticket ticket, const Sighting& message) {
  Rank rank = meddler_ != nullptr && meddler_->holds_back(message) ? held : ordinary;
  for (const Move& move : moves_) {
    const Rank wanted = rank_by(move, message);
    if (wanted == ordinary) continue;
    ++reorderings_.by_tactic.at(static_cast<std::size_t>(move.tactic));
    rank = rank == ordinary ? wanted : std::max(rank, wanted);
  }
  ranks_.at(rank).push_back(ticket);
}

// Among thousands of pending messages, a random order is hardly changed by drawing a few ahead.
std::size_t Scheduler::run_of_picks() const {
  if (order_ && order_->tactic == Tactic::lifo) return 1;
  return std::clamp<std::size_t>(ranks_[ordinary].size() / 256, 1, 64);
}

Ticket Scheduler::pick() {
  auto& queue = *std::ranges::find_if(ranks_, [](const auto& q) { return !q.empty(); });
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
