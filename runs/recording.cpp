#include "runs/recording.hpp"

#include "runs/words.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {

void Recording::attach(World::Probes& probes) {
  probes.recording = this;
  probes.tap = [this](Round round, const Envelope& envelope) { hear(round, envelope); };
  probes.before_run = [this](PartyId /*id*/, Process& process) {
    if (conditions_ == nullptr) return;
    auto& party = dynamic_cast<Party&>(process);
    party.draw_from([this, &party](Address at) -> Tape& {
      Draws& tape = tapes_[party.id()];
      tape.source = &party.tape();
      tape.drawn = &draws_[{at.instance, at.seat}];
      return tape;
    });
  };
}

void Recording::begin(const Conditions& conditions, const Committee& committee,
                      const Roster& roster) {
  conditions_ = &conditions;
  put_all(heading_, conditions.prime, committee.size, committee.f, "block", roster);
}

void Recording::end(const Seat& me, const Values& output) {
  std::vector<SeatId> blamed;
  for (const SeatId seat : SeatRange{0, me.roster().size()}) {
    if (me.ignores(seat)) blamed.push_back(seat);
  }
  note(me, output, me.now(), blamed);
}

void Recording::begin(const Scenario& scenario, const Plan& plan) {
  conditions_ = &scenario.conditions;
  Quorums quorums;
  for (std::size_t i = 1; i <= plan.parties(); ++i) quorums.push_back(plan.members(QuorumId(i)));
  if (spec::count_bad(quorums, conditions_->corrupt, Network::sync) > 0)
    throw InputError("the model is only meant to match the code while all quorums are good");
  const Circuit& circuit = plan.circuit();
  put_all(heading_, conditions_->prime, plan.committee().size, plan.committee().f, "protocol-1",
          scenario.schedule == Schedule::pipelined ? 1U : 0U,
          scenario.seating == Seating::lean ? 1U : 0U, quorums, circuit.input_widths, circuit.gates,
          circuit.output_wires());
}

void Recording::end(const Party& party, const Values& input, const PartyResult& result) {
  if (!conditions_->honest(party.id())) return;
  PartySet blamed;
  for (const auto& [culprit, offence] : party.blames()) blamed.insert(culprit);
  const PartyOutput told = result.output.value_or(PartyOutput{});
  Values output = told.wires;
  output.insert(output.end(), {{told.included_count}, {told.included ? 1U : 0U}});
  std::string& out = notes_[party.id().value()];
  put_all(out, input, party.now(), Roster(blamed.begin(), blamed.end()), output,
          result.commitments.size());
  for (const auto& [owner, own] : result.commitments) {
    Values held{{own.second.included ? 1U : 0U}};
    for (const MaskedShare& wire : own.second.wires)
      held.insert(held.end(), {wire.masked, wire.mask.value});
    put_all(out, owner, own.first, held);
  }
}

void Recording::Draws::draw(Use use, std::span<Element> out) {
  source->draw(use, out);
  drawn->insert(drawn->end(), out.begin(), out.end());
}

void Recording::hear(Round round, const Envelope& e) {
  if (conditions_ == nullptr) return;
  if (letters_.empty() || letters_.back().round != round ||
      letters_.back().first.copy_for(e.to, e.receiver) != e)
    letters_.push_back({round, e, {}});
  letters_.back().receivers.emplace_back(e.receiver, e.to);
}

std::string Recording::text() const {
  std::string out = heading_;
  put(out, notes_.size());
  for (const auto& [id, notes] : notes_) {
    put(out, id);
    out += notes;
  }
  put(out, draws_.size());
  for (const auto& seat : draws_) put(out, seat);
  put(out, letters_);
  return out;
}

void Recording::put(std::string& out, InstanceId instance) {
  put(out, name_of(instance.stage, stage_names));
  put(out, instance.index);
}

void Recording::put(std::string& out, const Letter& letter) const {
  const Envelope& e = letter.first;
  put_all(out, e.instance, letter.round, e.sender, e.from, letter.receivers, e.payload);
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
