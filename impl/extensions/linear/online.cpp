#include "impl/extensions/linear/online.hpp"

#include "impl/blocks/messages.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/extensions/linear/messages.hpp"
#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {
namespace {

std::vector<Share> as_shares(std::span<const Element> values) {
  std::vector<Share> shares;
  shares.reserve(values.size());
  for (const Element value : values) shares.push_back({value});
  return shares;
}

Values as_values(const std::vector<Share>& shares) {
  Values values(shares.size());
  std::ranges::transform(shares, values.begin(), &Share::value);
  return values;
}

}  // namespace

Task<Values> open_batch(Seat& me, const Crew& crew, std::vector<Share> shares) {
  const Committee& committee = crew.committee();
  const std::size_t count = shares.size();
  const bool active = crew.has(me.id());
  const auto hear = [&](std::size_t due) {
    return hear_openings(me, committee, due, crew.dismissed());
  };
  me.label(committee);
  if (count <= opened_directly) {
    if (active) me.send(committee.members(), encode(Opening{std::move(shares)}));
    co_await me.next_round();
    co_return corrected(me, hear(count), count, committee.f).secrets;
  }

  // Each batch is the coefficients of a polynomial, and each seat opens one point of it.
  const std::size_t columns = (count + crew.batch() - 1) / crew.batch();
  if (active) {
    shares.resize(columns * crew.batch());
    const Matrix points =
        evaluate_at_seats(me.field(), as_values(shares), crew.batch(), committee.size);
    for (const SeatId seat : crew.seats())
      me.send(seat, encode(Opening{as_shares(points[seat.value()])}));
  }
  co_await me.next_round();
  if (active) {
    const Values own = corrected(me, hear(columns), columns, committee.f).secrets;
    me.send(committee.members(), encode(Opening{as_shares(own)}));
  }
  co_await me.next_round();
  const SharesBySeat points = hear(columns);
  const std::vector<bool> wrong = corrected(me, points, columns, crew.batch() - 1).wrong;
  Values values;
  if (!wrong.empty())
    values = Basis(points, columns, crew.batch() - 1, wrong).coefficients(me.field());
  values.resize(count);
  co_return values;
}

Task<std::vector<Share>> multiply_prepared(Seat& me, const Crew& crew,
                                           std::vector<Share> prepared) {
  const Field& field = me.field();
  std::vector<Share> masked;
  for (std::size_t at = 0; at < prepared.size(); at += 5) {
    masked.push_back({field.sub(prepared[at].value, prepared[at + 2].value)});
    masked.push_back({field.sub(prepared[at + 1].value, prepared[at + 3].value)});
  }
  const Values opened = co_await open_batch(me, crew, std::move(masked));
  // xy = (x - a)y + (y - b)a + ab
  std::vector<Share> products(prepared.size() / 5);
  for (std::size_t k = 0; k < products.size(); ++k) {
    const auto own = std::span(prepared).subspan(5 * k, 5);
    products[k] = {field.mul_add(opened[2 * k], own[1].value,
                                 field.mul_add(opened[2 * k + 1], own[2].value, own[4].value))};
  }
  co_return products;
}

void await_crew(Seat& me, const Committee& committee, std::size_t count) {
  me.allow(64 + 10 * committee.f + sizeof(Element) * count);
}

void open_to(Seat& me, const Crew& crew, SeatId receiver, std::vector<Share> shares) {
  await_crew(me, crew.committee(), shares.size());
  if (!crew.has(me.id())) shares.clear();
  me.label(crew.committee());
  me.send(receiver, encode(CrewOpening{crew.dismissed(), std::move(shares)}));
}

// A dismissed seat may be corrupt, and its share would be one error more than can be corrected.
Values hear_crew(Seat& me, const Committee& committee, std::size_t count) {
  SharesBySeat received(committee.size);
  std::vector<std::size_t> named(committee.size);
  for (const SeatId seat : committee.members()) {
    auto said = me.expect<CrewOpening>(seat, [&](const CrewOpening& o) {
      return std::ranges::adjacent_find(o.dismissed, std::greater_equal()) == o.dismissed.end() &&
             (o.dismissed.empty() || o.dismissed.back() < committee.size);
    });
    if (!said) continue;
    for (const std::uint32_t other : said->dismissed) ++named[other];
    if (said->shares.size() == count) received[seat.value()] = std::move(said->shares);
  }
  for (std::size_t seat = 0; seat < committee.size; ++seat) {
    if (named[seat] >= threshold::majority(committee.size)) received[seat].reset();
  }
  return corrected(me, received, count, committee.f).secrets;
}

void move_to(Seat& me, const Crew& crew, SeatId first, const std::vector<Share>& prepared) {
  const Committee& committee = crew.committee();
  const Matrix points =
      evaluate_at_seats(me.field(), as_values(prepared), committee.f + 1, committee.size);
  for (std::size_t j = 0; j < committee.size; ++j)
    open_to(me, crew, SeatId(first.value() + j), as_shares(points[j]));
}

Task<std::vector<Share>> hear_moved(Seat& me, Committee committee, std::size_t count) {
  await_crew(me, committee, count);
  co_await me.next_round();
  co_return as_shares(hear_crew(me, committee, count));
}

Task<std::vector<Share>> restore(Seat& me, Stock& stock, std::vector<Share> shares) {
  if (stock.crew.dismissed().empty()) co_return shares;
  move_to(me, stock.crew, SeatId(0), stock.to_move(shares));
  co_return co_await hear_moved(me, stock.crew.committee(), shares.size());
}

Task<std::vector<Share>> evaluate_prepared(Seat& me, Stock& stock, const Circuit& circuit,
                                           std::vector<Share> wires) {
  wires.resize(circuit.wires());
  for (const ProductLayer& layer : product_layers(circuit)) {
    std::vector<Share> products = stock.to_multiply(factors_of(circuit, layer, wires));
    if (!products.empty())
      products = co_await multiply_prepared(me, stock.crew, std::move(products));
    finish_layer(me.field(), circuit, layer, products, wires);
  }
  co_return wires;
}

}  // namespace qmpc
