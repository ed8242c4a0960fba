#include "adversaries/simulators/async_blocks.hpp"

#include "adversaries/simulators/vss.hpp"

namespace qmpc {

Task<> AvssSimulator::play(Channel me) {
  const Committee& committee = sharing.committee;
  const Dealer& dealer = sharing.dealers.front();
  AsyncSharing& avss = real.avss(me, committee, dealer);
  if (me.id() == dealer.seat)
    avss.deal(
        {any_polynomial_with(me.field(), emulation.seats(*me.roster(), committee), port.leak())});
  const Rows own = co_await avss.rows.wait();
  rows[me.id()] = own.coefficients();
  if (rows.size() == committee.some_honest())
    port.choose(through_rows(me.field(), rows, committee.f));
}

Task<> AvssReconstSimulator::play(Channel me) {
  port.choose({});
  me.make<AvssReconst>(me, committee, committee.f, 1).open({port.leak().at(me.id())});
  co_return;
}

Task<> AsyncGenRandSimulator::play(Channel me) {
  const std::vector<Share> own = co_await real.gen_rand(me, quorum, 1).wait();
  shares[me.id()] = own.front();
  if (shares.size() == quorum.some_honest())
    port.choose(emulation.seats(*me.roster(), quorum).corrupt_shares(shares));
}

// The syndromes were opened, so f + 1 honest seats have gathered their shares by now.
spec::Acmpc::Choice SteeredAcmpc::extract(const Gathered& corrected) const {
  Emulation::Pool pool;
  for (auto [seat, gathered] : steering_->gathered) {
    for (std::size_t r = 0; r < gathered.resharings.size(); ++r) {
      SharesBySeat& subshares = gathered.resharings[r].subshares;
      for (std::size_t h = 0; h < subshares.size(); ++h) {
        if (!corrected.resharings[r].subshares[h]) subshares[h].reset();
      }
    }
    for (const Share share : input_shares(gathered)) pool[seat].push_back(share.value);
  }
  spec::Acmpc::Choice choice;
  const spec::Seats members = steering_->emulation->seats(*me().roster(), task().committee);
  for (std::size_t wire = 0; wire < task().shape.input_wires(); ++wire)
    choice.values.push_back(members.secret(column(pool, wire)));
  std::size_t wire = 0;
  for (const Resharing& resharing : corrected.resharings) {
    for (std::size_t k = 0; k < resharing.count; ++k, ++wire) {
      if (resharing.holders.count == 1 && !resharing.subshares.front())
        choice.left_out.insert(wire);
    }
  }
  return choice;
}

Task<Values> SteeredAcmpc::compute(const Circuit& circuit) {
  Gathered gathered = co_await gather();
  steering_->gathered[me().id()] = gathered;
  co_await remove_wrong_holders(gathered);
  std::vector<Share> shares = co_await output_shares(circuit, input_shares(gathered));
  const spec::Acmpc::Choice choice = extract(gathered);
  const spec::Seats members = steering_->emulation->seats(*me().roster(), task().committee);
  shift_shares(me().field(), members, me().id(), members.field.evaluate(circuit, choice.values),
               steering_->outputs(choice), shares);
  co_return co_await open_outputs(std::move(shares));
}

Task<> AcmpcSimulator::play(Channel me) {
  auto& acmpc = me.make<SteeredAcmpc>(me, real_, task_, steering_);
  std::size_t wire = 0;
  for (const AsyncInput& input : task_.inputs) {
    std::vector<Share> dummies(input.wires);
    const bool holds = input.holders.contains(me.id());
    for (std::size_t k = 0; holds && input.degree && k < input.wires; ++k) {
      dummies[k] =
          dummy_share(steering_.emulation->seats(*me.roster(), input.holders, *input.degree),
                      port_.leak()[wire + k], SeatId(me.id().value() - input.holders.first));
    }
    if (holds) acmpc.provide(dummies);
    wire += input.wires * (input.degree ? 1 : input.holders.count);
  }
  if (task_.committee.contains(me.id())) co_await acmpc.compute(task_.shape);
}

}  // namespace qmpc
