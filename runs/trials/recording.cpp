#include "runs/trials/recording.hpp"

namespace qmpc {

void Recording::attach(World::Probes& probes) {
  probes.recording = this;
  probes.tap = [this](Round round, const Envelope& envelope) { hear(round, envelope); };
  probes.before_run = [this](PartyId /*id*/, Process& process) {
    auto& party = dynamic_cast<Party&>(process);
    party.draw_from([this, &party](Address at) -> Tape& {
      SeatRecord& seat = seats_[at.seat];
      seat.source = &party.tape();
      return seat;
    });
  };
}

void Recording::begin(const Conditions& conditions, const Committee& committee,
                      const Roster& roster) {
  conditions_ = &conditions;
  committee_ = committee;
  roster_ = roster;
}

void Recording::end(const Seat& me, const Values& output) {
  std::vector<SeatId> blamed;
  for (const SeatId seat : SeatRange{0, roster_.size()}) {
    if (me.ignores(seat)) blamed.push_back(seat);
  }
  note(me, output, me.now(), blamed);
}

void Recording::SeatRecord::draw(Use use, std::span<Element> out) {
  source->draw(use, out);
  drawn.insert(drawn.end(), out.begin(), out.end());
}

// The model's channels are authentic, so it is shown only what a party sends in its own seat's
// name.
void Recording::hear(Round round, const Envelope& e) {
  const auto sits = [&](PartyId party, SeatId seat) {
    return seat.value() < roster_.size() && roster_[seat.value()] == party;
  };
  if (e.instance != InstanceId{Stage::standalone, 0} || !sits(e.from, e.sender) ||
      !sits(e.to, e.receiver))
    return;
  if (letters_.empty() || letters_.back().round != round || letters_.back().sender != e.sender ||
      letters_.back().payload != e.payload)
    letters_.push_back({round, e.sender, {}, e.payload});
  letters_.back().receivers.push_back(e.receiver);
}

std::string Recording::text() const {
  std::string out;
  for (const std::uint64_t size :
       {conditions_->prime, committee_.size, committee_.f, roster_.size(), seats_.size()})
    put(out, size);
  for (const auto& [id, seat] : seats_) {
    put(out, id);
    out += seat.notes;
    put(out, seat.drawn);
  }
  put(out, letters_.size());
  for (const Letter& letter : letters_) {
    put(out, letter.round);
    put(out, letter.sender);
    put(out, letter.receivers);
    put(out, letter.payload);
  }
  return out;
}

void Recording::put(std::string& out, const Payload& payload) {
  put(out, payload.empty() ? 0U : 1U);
  if (payload.empty()) return;
  put(out, payload.tag());
  put(out, payload.elements().size());
  for (const Element element : payload.elements()) put(out, element);
  put(out, payload.skeleton().size());
  for (const std::uint8_t byte : payload.skeleton()) put(out, byte);
}

void Recording::put(std::string& out, const Dealer& dealer) {
  put(out, dealer.seat);
  put(out, dealer.secrets);
}

void Recording::put(std::string& out, const CmpcInput& input) {
  for (const std::size_t size :
       {input.holders.first, input.holders.count, input.degree, input.wires})
    put(out, size);
}

void Recording::put(std::string& out, const Gate& gate) const {
  const Field field(conditions_->prime);
  put(out, field.of(gate.c0));
  for (const std::int64_t c : {gate.c1, gate.c2, gate.c3}) {
    put(out, c == 0 ? 0U : 1U);
    put(out, field.of(c));
  }
  put(out, gate.a);
  put(out, gate.b);
}

}  // namespace qmpc
