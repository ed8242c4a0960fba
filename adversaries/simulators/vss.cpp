#include "adversaries/simulators/vss.hpp"

#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/paper/sync/toolbox.hpp"

namespace qmpc {

spec::Bivariate through_rows(const Field& field, const spec::Rows& rows, std::size_t f) {
  Values ys;
  std::vector<Values> coefficients(f + 1);
  for (const auto& [seat, row] : rows) {
    if (ys.size() > f) break;
    ys.push_back(point_of(seat));
    for (std::size_t i = 0; i <= f; ++i) coefficients[i].push_back(row.at(i));
  }
  const Interpolation interpolation(field, ys);
  spec::Bivariate s;
  for (const Values& line : coefficients) s.push_back(interpolation.polynomial(line));
  return s;
}

// Adds honest rows that agree with the rows so far until f + 1 of them fix a polynomial.
Bivariate any_polynomial_with(const Field& field, const spec::Seats& seats, spec::Rows rows) {
  for (const SeatId seat : seats.honest()) {
    if (rows.size() > seats.f) break;
    Values xs;
    Values ys;
    for (const auto& [other, row] : rows) {
      xs.push_back(point_of(other));
      ys.push_back(evaluate(field, row, point_of(seat)));
    }
    (rows[seat] = Interpolation(field, xs).polynomial(ys)).resize(seats.f + 1);
  }
  Values coefficients;
  for (const Values& line : through_rows(field, rows, seats.f)) {
    coefficients.insert(coefficients.end(), line.begin(), line.end());
  }
  return {seats.f + 1, coefficients};
}

Task<> VssShareSimulator::play(Seat& me) {
  const Committee& committee = sharing.committee;
  std::vector<Bivariate> mine;
  if (me.id() == sharing.dealers.front().seat) {
    mine.push_back(
        any_polynomial_with(me.field(), emulation.seats(me.roster(), committee), port.leak()));
  }
  Toolbox real;
  const Dealt dealt = co_await real.vss_share(me, sharing, mine);
  if (!committee.contains(me.id())) co_return;
  const std::optional<Rows>& rows = dealt.front();
  if (const auto pool = emulation.hand_in(me, committee, rows ? rows->coefficients() : Values())) {
    port.choose(rows ? through_rows(me.field(), *pool, committee.f) : spec::Bivariate());
  }
}

Task<> VssReconstSimulator::play(Seat& me) {
  port.choose({});
  const std::vector<Share> mine{port.leak().at(me.id())};
  co_await vss_reconst(me, committee, mine);
}

}  // namespace qmpc
