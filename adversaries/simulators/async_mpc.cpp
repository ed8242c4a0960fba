#include "adversaries/simulators/async_mpc.hpp"

namespace qmpc {

AsyncMpcSimulator::AsyncMpcSimulator(Emulation& emulation, const MpcSetup* setup,
                                     Port<spec::AsyncMpc> port)
    : emulation_(&emulation),
      setup_(setup),
      port_(std::move(port)),
      steering_{&emulation,
                [this](const spec::Acmpc::Choice& inputs) {
                  return under_pads(emulation_->field(), setup_->circuit(), port_.choose(choice()),
                                    inputs.values);
                }},
      results_(setup->parties() + 1) {}

spec::AsyncMpc::Choice AsyncMpcSimulator::choice() const {
  return settled_inputs(*emulation_, setup_->committee(), results_);
}

void AsyncMpcSimulator::start(AsyncParty& party) {
  setup_->start(party, *this, zeros_for(setup_->circuit(), party.id()),
                results_[party.id().value()]);
}

// In the flat seating one ACMPC opens the outputs.
AsyncComputation& AsyncMpcSimulator::acmpc(const Channel& me, const AsyncTask& task) {
  if (setup_->plan() != nullptr || me.instance().stage != Stage::gate) return real_.acmpc(me, task);
  return me.make<SteeredAcmpc>(me, real_, task, steering_);
}

Task<std::vector<Share>> AsyncMpcSimulator::shares_to_open(Channel me, Committee quorum,
                                                           Occurrence& settled,
                                                           std::vector<Share> shares) {
  co_await settled.wait();
  const spec::AsyncMpc::Choice inputs = choice();
  spec::AsyncMpc on_zeros{{{me.field().prime()}, &setup_->circuit(), {}}, setup_->corrupt()};
  for (const PartyId owner : everybody(setup_->circuit().input_widths.size())) {
    if (emulation_->honest(owner))
      on_zeros.mpc.honest_inputs[owner] = zeros_for(setup_->circuit(), owner);
  }
  const Values computed = on_zeros.run(inputs).outputs.output_wires;
  const Values& due = port_.choose(inputs);
  Values from;
  Values to;
  for (const std::size_t k : setup_->opened_in(me.instance())) {
    from.push_back(computed.at(k));
    to.push_back(due.at(k));
  }
  // A mask is the masked value less the output, so it moves the other way.
  if (me.instance().stage == Stage::output) std::swap(from, to);
  shift_shares(me.field(), emulation_->seats(*me.roster(), quorum), me.id(), from, to, shares);
  co_return shares;
}

}  // namespace qmpc
