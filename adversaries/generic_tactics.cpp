#include "adversaries/tactics.hpp"
#include "adversaries/tampering.hpp"
#include "impl/blocks/sync/broadcast.hpp"

namespace qmpc {
namespace {

void substitute(Envelope& message, const Envelope* other) {
  if (other != nullptr) message.payload = other->payload;
}

void flood(Strike& strike, const Envelope& message, std::vector<Envelope>& extra) {
  for (int i = 0; i < 4; ++i) {
    Envelope& stray = extra.emplace_back(message);
    if (i % 2 == 0) stray.instance.index += static_cast<std::uint32_t>(1 + strike.each.below(1000));
    if (i == 1) stray.receiver = SeatId(strike.each.below(64));
  }
}

}  // namespace

void play_generic(Tactic tactic, Strike& strike, Envelope& message, std::vector<Envelope>& extra) {
  const Field& field = strike.field;
  switch (tactic) {
    case Tactic::drop:
      message.payload = {};
      break;
    case Tactic::duplicate:
      extra.push_back(message);
      if (strike.each.percent(50))
        extra.back().payload = altered(field, message.payload, strike.each);
      break;
    case Tactic::replay:
      substitute(message, strike.intercepts.from_the_past(strike.own));
      break;
    case Tactic::cross_replay:
      substitute(message, strike.intercepts.from_elsewhere(message, strike.own));
      break;
    case Tactic::mirror:
      substitute(message, strike.intercepts.answer_to(message));
      break;
    case Tactic::alter:
      message.payload = altered(field, message.payload, strike.own);
      break;
    case Tactic::equivocate:
      if (strike.each.percent(50)) {
        message.payload =
            altered(field, message.payload, strike.each.percent(50) ? strike.own : strike.each);
      }
      break;
    case Tactic::garbage:
      message.payload = garbled(message.payload, strike.each);
      break;
    case Tactic::forge: {
      const bool inner = strike.origin.topic != 0;
      const Payload made =
          forged(field, inner ? strike.origin.topic : message.payload.tag(), strike.own);
      message.payload = inner ? encode(Announcement{made}) : made;
      break;
    }
    case Tactic::impersonate:
      extra.push_back(message);
      extra.back().sender = SeatId(strike.own.below(strike.origin.roster.size() + 2));
      extra.back().payload = altered(field, message.payload, strike.own);
      break;
    default:
      flood(strike, message, extra);
  }
}

}  // namespace qmpc
