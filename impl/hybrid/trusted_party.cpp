#include "impl/hybrid/trusted_party.hpp"

#include "spec/functionalities/ba.hpp"
#include "spec/functionalities/cmpc.hpp"
#include "spec/functionalities/vss.hpp"

namespace qmpc {
namespace {

template <Message Call>
Call call_from(const Seat& trusted, SeatId seat) {
  return decode<Call>(trusted.field(), trusted.heard(seat)).value_or(Call{});
}

}  // namespace

std::vector<Values> deal_rows(const spec::Seats& seats, const VssCall& call, std::size_t secrets) {
  std::vector<Values> rows(seats.size);
  if (call.parts.size() != secrets) return rows;
  for (const Values& coefficients : call.parts) {
    spec::Bivariate s;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      if (i % (seats.f + 1) == 0) s.emplace_back();
      s.back().push_back(coefficients[i]);
    }
    const auto dealt = spec::rows_of(seats, s);
    if (!dealt) return std::vector<Values>(seats.size);
    for (const auto& [seat, row] : *dealt) {
      rows[seat.value()].insert(rows[seat.value()].end(), row.begin(), row.end());
    }
  }
  return rows;
}

spec::Seats spec_seats(const Field& field, const Roster& roster, const PartySet& corrupt,
                       SeatRange range, std::size_t degree) {
  spec::Seats seats{{field.prime()}, range.count, degree, {}};
  for (std::size_t s = 0; s < range.count; ++s) {
    if (corrupt.contains(roster[range[s].value()])) seats.corrupt.emplace(s);
  }
  return seats;
}

void serve_ba(Seat& trusted, const PartySet& corrupt, const Committee& committee,
              std::size_t batch) {
  std::vector<std::vector<Payload>> honest(batch);
  std::vector<Payload> choices(batch);
  for (const SeatId seat : committee.members()) {
    std::vector<Payload> values = call_from<BaCall>(trusted, seat).values;
    values.resize(batch);
    if (corrupt.contains(trusted.roster()[seat.value()])) {
      choices = values;
    } else {
      for (std::size_t k = 0; k < batch; ++k) honest[k].push_back(values[k]);
    }
  }
  BaCall reply;
  for (std::size_t k = 0; k < batch; ++k) {
    reply.values.push_back(spec::byzantine_agreement(honest[k], choices[k]));
  }
  trusted.send(committee.members(), encode(reply));
}

void serve_vss(Seat& trusted, const PartySet& corrupt, const Sharing& sharing) {
  const Committee& committee = sharing.committee;
  const spec::Seats seats =
      spec_seats(trusted.field(), trusted.roster(), corrupt, committee.members(), committee.f);
  std::vector<VssCall> replies(committee.size);
  for (const Dealer& dealer : sharing.dealers) {
    const auto rows = deal_rows(seats, call_from<VssCall>(trusted, dealer.seat), dealer.secrets);
    for (std::size_t s = 0; s < committee.size; ++s) replies[s].parts.push_back(rows[s]);
  }
  for (const SeatId seat : committee.members()) trusted.send(seat, encode(replies[seat.value()]));
}

void serve_cmpc(Seat& trusted, const PartySet& corrupt, const Computation& computation) {
  spec::Cmpc functionality{{trusted.field().prime()}, *computation.circuit, {}};
  spec::Cmpc::Choice chosen;
  std::vector<SeatRange> holders_of_wire;
  for (const CmpcInput& input : computation.inputs) {
    const spec::Seats holders =
        spec_seats(trusted.field(), trusted.roster(), corrupt, input.holders, input.degree);
    std::vector<Values> calls;
    for (const SeatId seat : input.holders) {
      calls.emplace_back(call_from<CmpcCall>(trusted, seat).values).resize(input.wires);
    }
    for (std::size_t k = 0; k < input.wires; ++k) {
      spec::Shares shares;
      for (const SeatId seat : holders.honest()) shares[seat] = {calls[seat.value()][k]};
      functionality.inputs.push_back({holders, shares});
      chosen.push_back(calls.front()[k]);
      holders_of_wire.push_back(input.holders);
    }
  }
  const Values outputs = functionality.run(chosen).outputs;
  std::map<SeatId, CmpcCall> replies;
  for (const SeatId seat : computation.committee.members()) replies[seat].values = outputs;
  const spec::Cmpc::Leak leak = functionality.leak();
  for (std::size_t wire = 0; wire < leak.size(); ++wire) {
    for (const auto& [seat, share] : leak[wire]) {
      replies[holders_of_wire[wire][seat.value()]].values.push_back(share.value);
    }
  }
  for (const auto& [seat, reply] : replies) trusted.send(seat, encode(reply));
}

}  // namespace qmpc
