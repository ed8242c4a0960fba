#include "adversaries/splitter.hpp"

#include <algorithm>

#include "adversaries/tampering.hpp"

namespace qmpc {
namespace {

// Turns the number or element with this index if it is a bit, and counts them on the way.
class Turner final : public FieldVisitor {
 public:
  Turner(const Field& field, std::size_t target) : field_(&field), target_(target) {}
  void element(Element& value) override { visit(value.residue); }
  void number(std::uint32_t& value) override { visit(value); }
  void seat(std::uint32_t& /*value*/) override {}
  void length(std::size_t& /*items*/) override {}
  void nested(Payload& value) override { value = rewritten(*field_, value.tag(), value, *this); }

  std::size_t fields = 0;
  std::optional<bool> bit;

 private:
  void visit(auto& value) {
    if (fields++ != target_ || value > 1) return;
    bit = value == 1;
    value ^= 1U;
  }
  const Field* field_;
  std::size_t target_;
};

}  // namespace

Splitter::Splitter(const Field& field, const PartySet& corrupt, std::size_t parties,
                   std::uint64_t seed)
    : field_(&field),
      corrupt_(&corrupt),
      dice_(Dice(seed).at(tag_named("coin-split"))),
      against_the_coin_(dice_.percent(50)),
      by_type_(dice_.percent(50)) {
  Roster honest = everybody(parties);
  std::erase_if(honest, [&](PartyId id) { return corrupt.contains(id); });
  std::ranges::sort(honest, {}, [&](PartyId id) { return dice_.at(id.value()).word(); });
  for (std::size_t k = by_type_ ? 0 : corrupt.size(); k < honest.size(); ++k)
    first_side_[honest[k]] = k % 2 == 1;
}

std::pair<Splitter::Side, Payload> Splitter::side_and_turned(const Payload& payload) const {
  Turner counter(*field_, std::numeric_limits<std::size_t>::max());
  rewritten(*field_, payload.tag(), payload, counter);
  if (counter.fields == 0) return {};
  // Half the seeds take the last field of every type.
  const std::size_t place =
      Dice(dice_).percent(50) ? counter.fields - 1 : dice_.at(payload.tag()).below(counter.fields);
  Turner turner(*field_, place);
  const Payload other = rewritten(*field_, payload.tag(), payload, turner);
  return {turner.bit, turner.bit ? other : Payload()};
}

Payload Splitter::turned(const Payload& payload) const { return side_and_turned(payload).second; }

void Splitter::keep(Ticket ticket, const Sighting& m) {
  Dice kind = Dice(m.channel).at(m.from.value()).at(m.bytes);
  const std::uint64_t likeness = kind.at(copies_[{m.to, Dice(kind).word()}]++).word();
  const bool readable = corrupt_->contains(m.from) || corrupt_->contains(m.to);
  const Side side = readable ? side_and_turned(*m.content).first : Side();
  fresh_.push_back({ticket, m.from, m.to, likeness, side, readable ? m.content->tag() : 0});
  if (corrupt_->contains(m.to) && !corrupt_->contains(m.from)) seen_[likeness] = fresh_.back();
}

void Splitter::file(const Kept& kept) {
  const auto is_victim = [&](PartyId id) {
    return !first_side_.contains(id) && !corrupt_->contains(id);
  };
  const auto fits = [&](Side side) { return !kept.side || kept.side == side; };
  Queue queue = wanted;
  if (corrupt_->contains(kept.to)) {
    queue = to_corrupt;
  } else if (kept.from == trusted_party || kept.to == trusted_party) {
    queue = wanted;
  } else if (!is_victim(kept.to)) {
    const bool first =
        by_type_ ? dice_.at(kept.tag).at(kept.to.value()).percent(50) : first_side_.at(kept.to);
    queue = fits(first) ? wanted : unwanted;
  } else if (!is_victim(kept.from) || !fits(victims_side_)) {
    queue = until_the_coin;
  }
  queues_.at(queue).push_back(kept);
}

void Splitter::open(bool coin) {
  victims_side_ = coin != against_the_coin_;
  // So no message waits for more than two coins.
  for (const Kept& kept : std::exchange(queues_[passed_over], {})) queues_[wanted].push_back(kept);
  for (const Kept& kept : std::exchange(queues_[until_the_coin], {}))
    queues_.at(!kept.side || kept.side == victims_side_ ? wanted : passed_over).push_back(kept);
}

Ticket Splitter::pick() {
  for (Kept& kept : std::exchange(fresh_, {})) {
    if (const auto like = seen_.find(kept.likeness); like != seen_.end())
      std::tie(kept.side, kept.tag) = std::tie(like->second.side, like->second.tag);
    file(kept);
  }
  copies_.clear();
  seen_.clear();
  auto& queue = *std::ranges::find_if(queues_, [](const auto& each) { return !each.empty(); });
  const Ticket ticket = queue.front().ticket;
  queue.pop_front();
  return ticket;
}

}  // namespace qmpc
