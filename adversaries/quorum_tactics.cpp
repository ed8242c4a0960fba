#include <algorithm>
#include <numeric>

#include "adversaries/tactics.hpp"
#include "impl/blocks/sync/vss_messages.hpp"
#include "impl/extensions/certified/blueprint.hpp"

namespace qmpc {
namespace {

// A contribution that is not random at all.
void bias(Strike& strike, Envelope& message) {
  if (message.instance.stage != Stage::election) return;
  edit<Deal>(strike.field, message.payload,
             [](Deal& deal) { std::ranges::fill(deal.coefficients, Element{}); });
}

// Reports the first seats as the winners, which are the ones that `corrupt_by_graph` takes.
void rig_election(Strike& strike, Envelope& message) {
  edit<Hop>(strike.field, message.payload, [](Hop& hop) {
    if (hop.kind == Hop::result) std::iota(hop.numbers.begin(), hop.numbers.end(), 0);
  });
  edit<Proclamation>(strike.field, message.payload, [](Proclamation& said) {
    std::iota(said.winners.begin(), said.winners.end(), 0);
  });
}

// All corrupt parties back the same other string wherever one is passed on.
void rival_string(Strike& strike, Envelope& message) {
  constexpr Element rival{666};
  edit<Hop>(strike.field, message.payload, [&](Hop& hop) { std::ranges::fill(hop.values, rival); });
  edit<Poll>(strike.field, message.payload, [&](Poll& poll) { poll.string = rival; });
  edit<Proclamation>(strike.field, message.payload,
                     [&](Proclamation& said) { std::ranges::fill(said.string, rival); });
}

// Each corrupt party gossips a string of its own to everybody, and searches for a poll list that
// has the first honest party on it.
void flood_polls(Strike& strike, Envelope& message, std::vector<Envelope>& extra) {
  edit<Poll>(strike.field, message.payload, [&](Poll& poll) {
    if (poll.step != Poll::enrol) return;
    const std::size_t n = strike.origin.roster.size();
    const ElectionSizes sizes{.n = n, .poll = strike.origin.committee.size, .pool = n};
    for (poll.label = 0;
         std::ranges::count(poll_list(sizes, poll.string, poll.label, message.sender),
                            strike.first_honest()) == 0;)
      ++poll.label;
    if (!strike.intercepts.first_time(message.from)) return;
    const Payload gossip = encode(Poll{Poll::gossip, strike.own.nonzero(strike.field), 0, {}, {}});
    for (std::size_t to = 0; to < n; ++to) {
      extra.push_back({message.from, PartyId(to + 1), message.instance, message.sender, SeatId(to),
                       gossip, message.channel});
    }
  });
  if (const auto poll = decode<Poll>(strike.field, message.payload);
      poll && poll->step == Poll::gossip)
    message.payload = {};
}

}  // namespace

void play_on_quorums(Tactic tactic, Strike& strike, Envelope& message,
                     std::vector<Envelope>& extra) {
  if (tactic == Tactic::bias) bias(strike, message);
  if (tactic == Tactic::rig_election) rig_election(strike, message);
  if (tactic == Tactic::rival_string) rival_string(strike, message);
  if (tactic == Tactic::flood_polls) flood_polls(strike, message, extra);
}

}  // namespace qmpc
