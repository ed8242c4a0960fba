#include "impl/extensions/linear/stock.hpp"

#include "impl/extensions/linear/faults.hpp"

namespace qmpc {
namespace {

void hand_out(std::vector<Share>& from, std::size_t count, std::vector<Share>& to) {
  ensure(count <= from.size(), "a committee has prepared all that it uses");
  to.insert(to.end(), from.end() - static_cast<std::ptrdiff_t>(count), from.end());
  from.resize(from.size() - count);
}

// Adds to the stock, or else dismisses two seats.
Task<bool> attempt_segment(Seat& me, Blocks& tools, Order columns, Stock& stock) {
  const Crew& crew = stock.crew;
  const bool active = crew.has(me.id());
  Segment segment(me.field(), crew, columns, crew.rank_of(me.id()));
  Transcript record;
  if (active) {
    record.coins = segment.draw(me.tape());
    record.said[0] = segment.deal(record.coins);
  }
  for (std::uint32_t step = 0; step < Segment::steps; ++step) {
    if (active) say_step(me, crew, step, record.said.at(step));
    co_await me.next_round();
    if (!active) continue;
    record.heard.at(step) = hear_step(me, crew, step, segment.length(step, crew.rank_of(me.id())));
    if (step < LinearStep::alarm)
      record.said.at(step + 1) = segment.answer(step, record.heard.at(step));
  }
  // Only a committee with more than f corrupt seats finds a fault when none of the crew can be.
  const bool faulty = co_await detect_fault(me, tools, crew, record.heard.back());
  if (faulty && crew.corrupt() > 0) {
    stock.crew = co_await locate_fault(me, tools, crew, columns, record);
    co_return false;
  }
  if (active) segment.deliver(stock.triples, stock.randoms);
  co_return true;
}

}  // namespace

std::vector<Share> Stock::to_multiply(const std::vector<Factors>& factors) {
  std::vector<Share> shares;
  shares.reserve(5 * factors.size());
  for (const auto& [x, y] : factors) {
    shares.insert(shares.end(), {x, y});
    hand_out(triples, 3, shares);
  }
  return shares;
}

std::vector<Share> Stock::to_move(const std::vector<Share>& shares) {
  std::vector<Share> coefficients;
  for (const Share share : shares) {
    coefficients.push_back(share);
    hand_out(randoms, crew.committee().f, coefficients);
  }
  return coefficients;
}

std::vector<Share> Stock::to_commit(std::size_t wires, Domain domain) {
  std::vector<Share> shares;
  hand_out(randoms, wires, shares);
  if (domain == Domain::bits) hand_out(triples, 3 * wires, shares);
  return shares;
}

Order order_for(const Committee& committee, Domain domain, std::size_t inputs, std::size_t products,
                std::size_t moved) {
  return {products + (domain == Domain::bits ? inputs : 0), inputs + committee.f * moved};
}

Order columns_of(const Committee& committee, Order order) {
  const std::size_t batch = threshold::linear_batch(committee.size, committee.f);
  return {(order.triples + batch - 1) / batch, (order.randoms + batch - 1) / batch};
}

std::size_t segment_count(const Committee& committee, Order columns) {
  constexpr std::size_t least_sharings = 16;
  const std::size_t sharings = 4 * columns.triples + columns.randoms;
  if (sharings == 0) return 0;
  return std::max<std::size_t>(std::min(sharings / least_sharings, committee.f), 1);
}

Order segment_columns(Order columns, std::size_t segments, std::size_t k) {
  return {(columns.triples + segments - 1 - k) / segments,
          (columns.randoms + segments - 1 - k) / segments};
}

Task<Stock> prepare_stock(Seat& me, Blocks& tools, Committee committee, Order order) {
  Stock stock{Crew(committee)};
  const Order all = columns_of(committee, order);
  const std::size_t segments = segment_count(committee, all);
  for (std::size_t done = 0; done < segments;) {
    const Order columns = segment_columns(all, segments, done);
    if (co_await attempt_segment(me, tools, columns, stock)) ++done;
  }
  stock.triples.resize(3 * order.triples);
  stock.randoms.resize(order.randoms);
  co_return stock;
}

Round stock_rounds(const Blocks& tools, const Committee& committee, Order order) {
  const std::size_t segments = segment_count(committee, columns_of(committee, order));
  if (segments == 0) return 0;
  const __uint128_t f = committee.f;
  const __uint128_t rounds =
      (segments + f) * (Segment::steps + detection_rounds(tools, committee)) +
      f * location_rounds(tools, committee);
  return static_cast<Round>(std::min<__uint128_t>(rounds, countless_rounds));
}

}  // namespace qmpc
