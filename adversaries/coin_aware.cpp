#include "adversaries/coin_aware.hpp"

namespace qmpc {

void CoinAware::expect_round(InstanceId instance, const Vote& like) {
  for (const bool is_second : {false, true}) {
    const std::uint64_t channel =
        Channel::child_of(Channel::child_of(like.agreement, like.phase), is_second ? 1 : 0);
    votes_.try_emplace({instance, channel}, like.agreement, like.phase, is_second, like.f,
                       like.honest);
  }
}

bool CoinAware::withholds(const Envelope& intended, const Origin& origin) {
  const std::uint32_t tag = intended.payload.tag();
  if (origin.agreement == 0 || (tag != tag_of<Ballot> && tag != tag_of<Decided>)) return false;
  if (tag == tag_of<Ballot> && !votes_.contains({intended.instance, intended.channel})) {
    Vote vote{origin.agreement, 0, false, origin.committee.f, {}};
    for (const SeatId seat : origin.committee.members()) {
      if (!corrupt_->contains(origin.roster[seat.value()])) vote.honest.push_back(seat);
    }
    if (vote.honest.size() > vote.f) expect_round(intended.instance, vote);
  }
  return !corrupt_->contains(intended.to);
}

std::optional<bool> CoinAware::coin_of(InstanceId instance, const Vote& vote) const {
  return known_->coin(instance, Channel::child_of(vote.agreement, vote.phase + 1));
}

std::uint32_t CoinAware::wanted(const Vote& vote, SeatId seat, std::optional<bool> coin) {
  if (vote.is_second && !vote.is_victim(seat)) return Ballot::none;
  return (seat == vote.honest[vote.f]) == coin.value_or(false) ? 1 : 0;
}

// It backs every value, and leaves it to the schedule which of them count.
void CoinAware::answer(const Envelope& message, std::vector<Envelope>& out) {
  const auto ballot = decode<Ballot>(*field_, message.payload);
  const auto found = votes_.find({message.instance, message.channel});
  if (!ballot || found == votes_.end()) return;
  Vote& vote = found->second;
  const auto send = [&](const Ballot& own) {
    out.push_back({message.to, message.from, message.instance, message.receiver, message.sender,
                   encode(own), message.channel});
  };
  if (vote.answered.emplace(message.receiver, message.sender).second) {
    for (std::uint32_t value = 0; value <= (vote.is_second ? Ballot::none : 1); ++value)
      send({false, value});
    expect_round(message.instance, {vote.agreement, vote.phase + 2, false, vote.f, vote.honest});
  }
  const SeatId like = vote.is_victim(message.sender) ? message.sender : vote.honest[vote.f];
  if (ballot->is_final) send({true, wanted(vote, like, coin_of(message.instance, vote))});
}

bool CoinAware::keeps(Ticket ticket, const Sighting& message) {
  const auto ballot =
      message.content == nullptr ? std::nullopt : decode<Ballot>(*field_, *message.content);
  if (!ballot || corrupt_->contains(message.to)) return false;
  const Place place{message.instance, message.channel};
  if (const auto vote = votes_.find(place); vote != votes_.end() && ballot->is_final)
    vote->second.finalists.insert(message.sender);
  kept_.push_back({ticket, place, message.receiver, *ballot});
  return true;
}

bool CoinAware::lets_through(const Kept& kept, bool without_coin) {
  const auto found = votes_.find(kept.place);
  // No corrupt member has got there, so the ballot is not looked at.
  if (found == votes_.end()) return without_coin;
  Vote& vote = found->second;
  const std::optional<bool> coin = coin_of(kept.place.first, vote);
  const bool victim = vote.is_victim(kept.receiver);
  if (!coin && (victim || !without_coin)) return false;
  if (kept.ballot.is_final || kept.ballot.value == wanted(vote, kept.receiver, coin)) return true;
  // The others are to see both bits in the first vote, and the victims both values in the second.
  if (vote.finalists.contains(kept.receiver) && victim == vote.is_second) return true;
  // 2f backers make a seat back the value too, and are one short of making it accept.
  return ++vote.unwanted[{kept.receiver, kept.ballot.value}] <= 2 * vote.f;
}

std::vector<Ticket> CoinAware::release() {
  std::vector<Ticket> tickets;
  for (int pass = 0; pass < 3 && tickets.empty(); ++pass) {
    const std::size_t oldest = 1 + kept_.size() / 16;
    std::erase_if(kept_, [&](const Kept& kept) {
      const bool goes = pass < 2 ? lets_through(kept, pass == 1) : tickets.size() < oldest;
      if (goes) tickets.push_back(kept.ticket);
      return goes;
    });
  }
  return tickets;
}

}  // namespace qmpc
