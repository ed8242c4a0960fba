#include "runs/trials/building_blocks.hpp"

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"

namespace qmpc {

VssShareTrial::VssShareTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy),
      sharing_{quorum(), {{seat_for(PartyId(1))}}},
      secret_(next_input()) {}

Task<Values> VssShareTrial::play_seat(Seat& me, Toolbox& tools) const {
  const std::vector<Share> secrets(me.id() == sharing_.dealers.front().seat ? 1 : 0, {secret_});
  note(me, "vss-share", sharing_.dealers, std::min(sharing_.corrupt_guests, me.roster().size()),
       secrets);
  const std::vector<Bivariate> mine = Bivariate::hiding(secrets, quorum().f, me.tape());
  const Dealt dealt = co_await tools.vss_share(me, sharing_, mine);
  co_return dealt.empty() || !dealt.front() ? Values() : dealt.front()->coefficients();
}

Task<> VssShareTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  AsyncSharing& avss = tools.avss(me, quorum(), sharing_.dealers.front());
  if (me.id() == sharing_.dealers.front().seat)
    avss.deal({Bivariate::hiding(secret_, quorum().f, me.tape())});
  const Rows rows = co_await avss.rows.wait();
  output = rows.coefficients();
}

spec::VssShare VssShareTrial::functionality(const spec::Coins& coins) const {
  return {members(), honest(sharing_.dealers.front().seat) ? std::optional(secret_) : std::nullopt,
          coins};
}

Outputs VssShareTrial::flatten(const std::optional<spec::Rows>& rows) const {
  return to_members([&](SeatId seat) { return rows ? rows->at(seat) : Values(); });
}

Outputs VssShareTrial::allowed(const Outputs& real) const {
  const Field field(scenario().conditions.prime);
  spec::Bivariate s;
  Values coins;
  for (std::size_t i = 0; i <= quorum().f && !of_any_member(real).empty(); ++i) {
    Values ys;
    Values line;
    for (const auto& [seat, coefficient] : column(real, i)) {
      if (ys.size() > quorum().f) break;
      ys.push_back(point_of(seat));
      line.push_back(coefficient.value);
    }
    s.emplace_back(Interpolation(field, ys).polynomial(line)).resize(quorum().f + 1);
    for (std::size_t j = 0; i > 0 && j <= i; ++j) coins.push_back(s[i][j]);
  }
  return flatten(functionality(fixed_coins(coins)).run(s).outputs);
}

VssReconstTrial::VssReconstTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy), shares_(share_out(next_input(), quorum().size, quorum().f)) {}

Task<Values> VssReconstTrial::play_seat(Seat& me, Toolbox& /*tools*/) const {
  const std::vector<Share> mine{shares_.at(me.id())};
  note(me, "vss-reconst", mine);
  return vss_reconst(me, quorum(), mine);
}

Task<> VssReconstTrial::play_async(Channel me, AsyncToolbox& /*tools*/, Values& output) const {
  auto& opening = me.make<AvssReconst>(me, quorum(), quorum().f, 1);
  opening.open({shares_.at(me.id())});
  output = co_await opening.secrets.wait();
}

spec::VssReconst VssReconstTrial::functionality(const spec::Coins& /*none*/) const {
  return {members(), honest_only(members(), shares_)};
}

Outputs VssReconstTrial::flatten(Element secret) const {
  return to_members([&](SeatId) { return Values{secret}; });
}

Outputs VssReconstTrial::allowed(const Outputs& /*real*/) const {
  return flatten(functionality({}).run({}).outputs);
}

CmpcTrial::CmpcTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy), circuit_(scenario.circuit), computation_{quorum(), {}, &circuit_} {
  const bool members_deal = scenario.subject == "member-cmpc";
  std::size_t wire = 0;
  for (std::size_t i = 0; i < scenario.inputs.size(); ++i) {
    CmpcInput input{quorum().members(), quorum().f, scenario.inputs[i].size()};
    if (i == 1) input.holders = add_quorum(QuorumId(2));
    if (i == 0 && members_deal) {
      input = {{0, quorum().size - 1}, quorum().f - 1, input.wires};
    } else if (i != 1 && (i != 2 || members_deal)) {
      input = {{add_guest(PartyId(i + 1)).value(), 1}, 0, input.wires};
    }
    computation_.inputs.push_back(input);
    shares_.emplace_back();
    for (const Element x : scenario.inputs[i]) {
      shares_.back().push_back(share_out(x, input.holders.count, input.degree));
      if (input.holders.count == 1 && !honest(input.holders[0])) corrupt_wires_.push_back(wire);
      ++wire;
    }
  }
  // The corrupt private inputs are output too, which shows what the adversary chose.
  for (const std::size_t chosen : corrupt_wires_) circuit_.outputs.push_back({WireId(chosen)});
}

Task<Values> CmpcTrial::play_seat(Seat& me, Toolbox& tools) const {
  std::vector<Share> mine;
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    const SeatRange holders = computation_.inputs[i].holders;
    if (!holders.contains(me.id())) continue;
    for (const spec::Shares& wire : shares_[i])
      mine.push_back(wire.at(SeatId(me.id().value() - holders.first)));
  }
  note(me, "cmpc", computation_.inputs, circuit_.gates, circuit_.output_wires(), mine);
  co_return co_await cmpc(me, tools, computation_, mine);
}

spec::Cmpc CmpcTrial::functionality(const spec::Coins& /*none*/) const {
  spec::Cmpc ideal{members().field, circuit_, {}};
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    const spec::Seats holders =
        seats(computation_.inputs[i].holders, computation_.inputs[i].degree);
    for (const spec::Shares& wire : shares_[i])
      ideal.inputs.push_back({holders, honest_only(holders, wire)});
  }
  return ideal;
}

Outputs CmpcTrial::flatten(const Values& outputs) const {
  return to_members([&](SeatId) { return outputs; });
}

Outputs CmpcTrial::allowed(const Outputs& real) const {
  const Values outputs = of_any_member(real);
  const auto shown = std::span(outputs).last(corrupt_wires_.size());
  Values chosen(circuit_.input_wires());
  for (std::size_t k = 0; k < shown.size(); ++k) chosen[corrupt_wires_[k]] = shown[k];
  return flatten(functionality({}).run(chosen).outputs);
}

}  // namespace qmpc
