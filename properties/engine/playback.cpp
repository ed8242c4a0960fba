#include "properties/engine/playback.hpp"

#include "adversaries/tampering.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

// Passes each dial through `change`.
class DialVisitor final : public FieldVisitor {
 public:
  using Change = std::function<std::uint64_t(Dials::Dial)>;
  DialVisitor(const Field& field, Change change) : field_(&field), change_(std::move(change)) {}

  void element(Element& value) override {
    if (!std::exchange(had_element_, true))
      value = {change_({Dials::Kind::element, value.residue}) % field_->prime()};
  }
  void number(std::uint32_t& value) override {
    value = static_cast<std::uint32_t>(change_({Dials::Kind::number, value}));
  }
  void length(std::size_t& items) override { items = change_({Dials::Kind::length, items}); }
  void nested(Payload& value) override {
    if (!value.empty()) value = rewritten(*field_, value.tag(), value, *this);
  }

 private:
  const Field* field_;
  Change change_;
  bool had_element_ = false;
};

// Leaves the world before its network starts.
struct PlaybackOver {};

}  // namespace

void Playback::Listener::tell(Envelope message) {
  const bool for_a_handler = message.channel != 0;
  party_->receive(now_, std::move(message));
  if (for_a_handler) party_->step(now_, *this);
}

void Playback::Listener::run_until(Round round) {
  while (party_->wake() <= round && party_->wake() != never) party_->step(party_->wake(), *this);
  now_ = round;
}

void Playback::Listener::post(Envelope&& envelope, const Origin& /*origin*/) {
  ensure(envelope.to != trusted_party && envelope.to.value() <= n_, "messages go to parties");
  longest_ = std::max(longest_, envelope.payload.size());
}

Playback::Playback(Scenario scenario, PartyId party)
    : scenario_(std::move(scenario)), party_(party) {
  const Tap record = [this](Round round, const Envelope& e) {
    seats_ = std::max(seats_, e.receiver.value() + 1);
    if (e.to == party_) heard_.emplace_back(round, e);
  };
  ensure(check(scenario_, {.tap = record}).faults.empty(), "the recorded run is right");
}

void Playback::play(const Teller& teller,
                    const std::function<void(const Listener&)>& at_end) const {
  World::Probes probes;
  probes.before_run = [&](PartyId id, Process& party) {
    if (id != party_) return;
    Listener listener(party, scenario_.conditions.n);
    party.step(0, listener);
    for (const auto& [round, message] : heard_) {
      listener.run_until(round);
      teller(message, listener);
    }
    listener.run_until(never);
    if (at_end) at_end(listener);
    throw PlaybackOver();  // NOLINT(hicpp-exception-baseclass)
  };
  try {
    static_cast<void>(check(scenario_, probes));
  } catch (const PlaybackOver&) {
    return;
  }
}

Dials::Dials(const Field& field, Payload payload) : field_(&field), payload_(std::move(payload)) {
  DialVisitor reader(field, [this](Dial dial) { return dials_.emplace_back(dial).value; });
  rewritten(field, payload_.tag(), payload_, reader);
}

Payload Dials::turned(std::size_t dial, std::uint64_t value) const {
  DialVisitor writer(*field_, [&, at = std::size_t{0}](Dial old) mutable {
    return at++ == dial ? value : old.value;
  });
  return rewritten(*field_, payload_.tag(), payload_, writer);
}

}  // namespace qmpc
