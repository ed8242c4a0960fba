#include "library/api/bridge.hpp"

#include "impl/runtime/net/message.hpp"
#include "runs/words.hpp"

namespace qmpc::api {

namespace {

Route route_of(const auto& m) {
  return {{m.from.value()}, {m.to.value()},     name_of(m.instance.stage, stage_names),
          m.instance.index, {m.sender.value()}, {m.receiver.value()}};
}

Message message_of(Round now, const Envelope& e) {
  const MessageType* const type = message_type(e.payload.tag());
  const auto skeleton = e.payload.skeleton();
  return {route_of(e),
          now,
          e.channel,
          type == nullptr ? "" : std::string(type->name),
          outward(e.payload.elements()),
          {skeleton.begin(), skeleton.end()}};
}

}  // namespace

qmpc::Values inward(const Values& values) {
  qmpc::Values inner;
  inner.reserve(values.size());
  for (const Element value : values) inner.push_back({value.residue});
  return inner;
}

Values outward(std::span<const qmpc::Element> values) {
  Values outer;
  outer.reserve(values.size());
  for (const qmpc::Element value : values) outer.push_back({value.residue});
  return outer;
}

void Bridge::see(Round now, const Envelope& message) { adversary_->see(message_of(now, message)); }

bool Bridge::holds_back(const Sighting& message) {
  return adversary_->holds_back(route_of(message));
}

std::vector<Envelope> Bridge::replace(Round now, const Envelope& intended) {
  return checked(adversary_->replace(message_of(now, intended)));
}

std::vector<Envelope> Bridge::speak(Round now) {
  auto* const active = dynamic_cast<ActiveAdversary*>(adversary_);
  return active == nullptr ? std::vector<Envelope>() : checked(active->speak(now));
}

Payload payload_of(const Message& m) {
  return {m.type.empty() ? 0 : tag_named(m.type), inward(m.elements), m.skeleton};
}

std::vector<Envelope> Bridge::checked(const std::vector<Message>& messages) const {
  std::vector<Envelope> sent;
  for (const Message& m : messages) {
    const Route& r = m.route;
    const qmpc::PartyId from(r.from.number);
    if (!corrupt_.contains(from))
      throw Error(
          fmt::format("channels are authenticated, and party {} is not corrupt", r.from.number));
    sent.push_back({from,
                    qmpc::PartyId(r.to.number),
                    {named<Stage>(r.stage, stage_names, "stage"), r.instance},
                    qmpc::SeatId(r.sender.number),
                    qmpc::SeatId(r.receiver.number),
                    payload_of(m),
                    m.channel});
  }
  return sent;
}

}  // namespace qmpc::api
