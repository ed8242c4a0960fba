#include <algorithm>

#include "adversaries/tactics.hpp"
#include "adversaries/tampering.hpp"
#include "impl/blocks/async/avss.hpp"
#include "impl/blocks/async/one_step_aba.hpp"
#include "impl/blocks/sync/vss_messages.hpp"

namespace qmpc {
namespace {

Envelope on_channel(Envelope message, std::uint64_t channel, Payload payload) {
  message.channel = channel;
  message.payload = std::move(payload);
  return message;
}

// Confirms everybody, and as a dealer claims a star before anyone has confirmed anything.
void false_confirmation(Strike& strike, Envelope& message, std::vector<Envelope>& extra) {
  edit<Confirmations>(strike.field, message.payload,
                      [](Confirmations& c) { std::ranges::fill(c.fits, 1); });
  if (message.payload.tag() != tag_of<Deal>) return;
  const auto [q, f] = strike.origin.committee;
  Star star{std::vector(q, Star::in_c)};
  for (const std::uint32_t rank : {Star::in_d, 0U}) {
    for (std::size_t spare = strike.own.below(f + 1); spare > 0; --spare)
      star.ranks[strike.own.below(q)] = rank;
  }
  for (std::uint32_t level = 0; level <= Level::ready; ++level)
    extra.push_back(on_channel(message, message.channel, encode(Level{level})));
  const Payload value = encode(star);
  for (const Payload& step :
       {encode(Announcement{value}), encode(BrachaEcho{value}), encode(BrachaReady{value})}) {
    extra.push_back(on_channel(message, Channel::child_of(message.channel, 0), step));
  }
}

// Both ballots of both crusader agreements of one phase.
void ballots(const Envelope& message, std::uint32_t phase, std::uint32_t value,
             std::vector<Envelope>& extra) {
  for (std::size_t k = 0; k < 4; ++k) {
    extra.push_back(on_channel(message,
                               Channel::child_of(Channel::child_of(message.channel, phase), k / 2),
                               encode(Ballot{k % 2 == 1, value})));
  }
}

void future_rounds(Strike& strike, const Envelope& message, std::vector<Envelope>& extra) {
  if (message.payload.tag() != tag_of<Entered> && message.payload.tag() != tag_of<Decided>) return;
  const auto phase = static_cast<std::uint32_t>(2 + 2 * strike.each.below(1000000));
  extra.push_back(on_channel(message, message.channel, encode(Entered{phase})));
  ballots(message, phase, 1, extra);
}

// Says nothing to the party that the scheduler isolates until it has seen the round's coin, and
// then backs the other bit in that round and the next.
void steer(Strike& strike, Envelope& message, std::vector<Envelope>& extra) {
  if (message.to != strike.first_honest()) return;
  const auto entered = decode<Entered>(strike.field, message.payload);
  if (const auto coin =
          entered ? strike.intercepts.coin(message.instance,
                                           Channel::child_of(message.channel, entered->phase - 1))
                  : std::nullopt) {
    for (const std::uint32_t phase : {entered->phase - 2, entered->phase})
      ballots(message, phase, *coin ? 0 : 1, extra);
  }
  if (message.payload.tag() == tag_of<Ballot>) message.payload = {};
}

}  // namespace

void split_async_votes(Strike& strike, bool side, Envelope& message) {
  const Field& field = strike.field;
  edit<Ballot>(field, message.payload, [&](Ballot& ballot) { ballot.value = side ? 1 : 0; });
  edit<Proposal>(field, message.payload, [&](Proposal& proposal) { proposal.bit = side; });
  edit<Decided>(field, message.payload, [&](Decided& decided) { decided.bit = side; });
  if (!side) return;
  const auto other_value = [&](auto& vote) { vote.value = altered(field, vote.value, strike.own); };
  edit<BrachaEcho>(field, message.payload, other_value);
  edit<BrachaReady>(field, message.payload, other_value);
}

void play_async(Tactic tactic, Strike& strike, Envelope& message, std::vector<Envelope>& extra) {
  if (tactic == Tactic::false_confirmation) false_confirmation(strike, message, extra);
  if (tactic == Tactic::future_rounds) future_rounds(strike, message, extra);
  if (tactic == Tactic::steer) steer(strike, message, extra);
}

}  // namespace qmpc
