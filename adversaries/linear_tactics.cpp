// What the targeted tactics do to the messages of the linear CMPC.

#include "adversaries/tactics.hpp"
#include "impl/extensions/linear/messages.hpp"

namespace qmpc {
namespace {

// Adds the error to one value of a step.
void spoil_step(const Strike& strike, Envelope& message, std::uint32_t step, std::size_t position,
                Element error) {
  edit<LinearStep>(strike.field, message.payload, [&](LinearStep& m) {
    if (m.step != step || m.values.empty()) return;
    Element& value = m.values[position % m.values.size()];
    value = strike.field.add(value, error);
  });
}

void set_alarm(const Strike& strike, Envelope& message, bool raised) {
  edit<LinearStep>(strike.field, message.payload, [&](LinearStep& m) {
    if (m.step == LinearStep::alarm) m.values.assign(1, Element{raised ? 1U : 0U});
  });
}

// One honest seat gets a share that is off; or all get shares of too high a degree; or each sharing
// is good, but two that should have one secret have not.
void deal_badly(Tactic tactic, Strike& strike, Envelope& message) {
  Element error = strike.own.nonzero(strike.field);
  const std::vector<SeatId> honest = honest_members(strike);
  if (tactic == Tactic::near_valid && (honest.empty() || message.receiver != honest.back())) return;
  if (tactic == Tactic::over_degree) {
    for (std::size_t k = 0; k <= strike.origin.committee.f; ++k)
      error = strike.field.mul(error, point_of(message.receiver));
  }
  spoil_step(strike, message, LinearStep::deal, strike.own.below(1U << 16U), error);
}

// A wrong share of ab - r, or a wrong point of the batch of them.
void multiply_badly(Strike& strike, Envelope& message) {
  const std::uint32_t step =
      message.sender.value() % 2 == 0 ? LinearStep::check : LinearStep::spread;
  const Polynomial error = hidden_error(strike, 2 * strike.origin.committee.f);
  spoil_step(strike, message, step, 0, evaluate(strike.field, error, point_of(message.sender)));
}

// A corrupt referee sets two honest seats against each other.
void frame(Strike& strike, Envelope& message) {
  const std::vector<SeatId> honest = honest_members(strike);
  if (honest.empty()) return;
  edit_broadcast<Discrepancy>(strike, message.payload, [&](Discrepancy& d) {
    const Element sent{strike.own.below(2)};
    d = {LinearStep::alarm, honest.front(), honest.back(), 0, sent, {strike.own.below(2)}};
  });
}

void testify_falsely(Strike& strike, Envelope& message) {
  edit<Testimony>(strike.field, message.payload, [&](Testimony& testimony) {
    Values& values = strike.own.percent(50) ? testimony.coins : testimony.heard;
    if (values.empty()) return;
    Element& value = values[strike.own.below(values.size())];
    value = strike.field.add(value, Element{1});
  });
  edit_broadcast<Objection>(strike, message.payload, [](Objection& o) { o.raised = true; });
}

// A dismissed seat gives shares as well, and claims that nobody was dismissed.
void open_falsely(Strike& strike, Envelope& message) {
  const Polynomial error = hidden_error(strike, strike.origin.committee.f);
  edit<CrewOpening>(strike.field, message.payload, [&](CrewOpening& opening) {
    if (opening.shares.empty()) opening = {{}, std::vector<Share>(1)};
    for (Share& share : opening.shares)
      share = {
          strike.field.add(share.value, evaluate(strike.field, error, point_of(message.sender)))};
  });
}

void name_the_honest(Strike& strike, Envelope& message) {
  edit<CrewOpening>(strike.field, message.payload, [&](CrewOpening& opening) {
    for (const SeatId seat : honest_members(strike)) {
      const auto at = std::ranges::lower_bound(opening.dismissed, seat.value());
      if (at == opening.dismissed.end() || *at != seat.value())
        opening.dismissed.insert(at, static_cast<std::uint32_t>(seat.value()));
    }
  });
}

}  // namespace

void play_on_linear(Tactic tactic, Strike& strike, Envelope& message) {
  const MessageType* type = message_type(message.payload.tag());
  if ((type == nullptr || !type->name.starts_with("linear.")) &&
      strike.origin.topic != tag_of<Discrepancy> && strike.origin.topic != tag_of<Objection>)
    return;
  switch (tactic) {
    case Tactic::near_valid:
    case Tactic::over_degree:
    case Tactic::wrong_factor:
      deal_badly(tactic, strike, message);
      set_alarm(strike, message, false);
      break;
    case Tactic::wrong_product:
      multiply_badly(strike, message);
      set_alarm(strike, message, false);
      break;
    case Tactic::split_vote:
    case Tactic::false_complaint:
      set_alarm(strike, message, strike.each.percent(50));
      break;
    case Tactic::false_accusation:
      set_alarm(strike, message, true);
      frame(strike, message);
      break;
    case Tactic::wrong_answer:
      testify_falsely(strike, message);
      break;
    case Tactic::wrong_border:
    case Tactic::wrong_opening:
      open_falsely(strike, message);
      break;
    case Tactic::wrong_relay:
      name_the_honest(strike, message);
      break;
    default:
      break;
  }
}

}  // namespace qmpc
