// A seller adds to the supply from its price on, and a buyer leaves the demand one above its price.
// Call that point a bid's key. Supply covers demand at p just when the bids with key <= p together
// hold the quantity of all buyers. That sum grows with p, so a binary search finds the lowest p.

#include "impl/runtime/circuits/double_auction.hpp"

#include "impl/runtime/circuits/bit_arithmetic.hpp"

namespace qmpc {
namespace {

// A bidder takes fewer than 1024 wires.
constexpr std::size_t max_traders = max_wires / 1024;

const Gate first_and_not_second{0, 1, 0, -1, {}, {}};
const Gate first_less_twice_second{0, 1, -2, 0, {}, {}};

struct BitSum {
  Signal low;
  Signal carry;
};

BitSum half_adder(Builder& builder, const Signal& a, const Signal& b) {
  const Signal carry = builder.multiply(a, b);
  return {builder.gate(first_less_twice_second, builder.add(a, b), carry), carry};
}

// The carry is c if a and b differ, and a if not. The low bit, a + b + c - 2 carry, is then linear.
BitSum full_adder(Builder& builder, const Signal& a, const Signal& b, const Signal& c) {
  const Signal gap = builder.subtract(c, a);
  const Signal step = builder.multiply(builder.gate(gates::bit_xor({}, {}), a, b), gap);
  const Signal low = builder.gate(first_less_twice_second, builder.add(b, gap), step);
  return {low, builder.add(a, step)};
}

// One bit wider than a, which is at least as wide as b. Nearly all gates are here, so this takes
// the fewest multiplications, and not the least depth as BitArithmetic does. In a tree of such
// adders the carries ripple side by side.
Number ripple_sum(Builder& builder, Number a, const Number& b) {
  BitSum column = half_adder(builder, a[0], b[0]);
  a[0] = column.low;
  for (std::size_t k = 1; k < a.size(); ++k) {
    column = k < b.size() ? full_adder(builder, a[k], b[k], column.carry)
                          : half_adder(builder, a[k], column.carry);
    a[k] = column.low;
  }
  a.push_back(column.carry);
  return a;
}

struct Trader {
  Number quantity;
  Number key;
  Signal in_range;  // Whether the key agrees with the bits of the price found so far.
  Signal counted;   // Whether the next total includes this quantity.
};

Trader trader_from(Builder& builder, const Number& bid) {
  const auto price = bid.begin() + Bid::quantity_bits;
  const Signal buys = builder.subtract({std::nullopt, 1}, bid.back());
  Number key = ripple_sum(builder, Number(price, price + Bid::price_bits), {buys});
  // A buyer at the highest price never leaves the demand.
  const Signal in_range = builder.subtract({std::nullopt, 1}, key.back());
  return {Number(bid.begin(), price), std::move(key), in_range, buys};
}

Number counted_quantity(Builder& builder, const std::vector<Trader>& traders) {
  std::vector<Number> terms;
  terms.reserve(traders.size());
  for (const Trader& trader : traders) {
    for (Signal& bit : terms.emplace_back(trader.quantity))
      bit = builder.multiply(trader.counted, bit);
  }
  return tournament(std::move(terms),
                    [&](const Number& a, const Number& b) { return ripple_sum(builder, a, b); });
}

// `counted` marks the lower half of the range, so the upper half is in_range - counted.
void keep_half(Builder& builder, Trader& trader, const Signal& upper) {
  const Signal change = builder.gate(first_less_twice_second, trader.in_range, trader.counted);
  trader.in_range = builder.add(trader.counted, builder.multiply(upper, change));
}

}  // namespace

Circuit double_auction(std::size_t n) {
  if (n > max_traders)
    throw InputError("a double auction has at most " + std::to_string(max_traders) + " bidders");
  Builder builder(Domain::bits, n, Bid::bits);
  BitArithmetic arithmetic(builder);
  std::vector<Trader> traders;
  traders.reserve(n);
  for (std::size_t i = 0; i < n; ++i) traders.push_back(trader_from(builder, builder.input(i)));

  // The buyers' quantity, less that of the keys below the range. If no price covers it, every step
  // takes the upper half, which ends at the highest price.
  Number uncovered = counted_quantity(builder, traders);
  Number price(Bid::price_bits);
  for (std::size_t k = Bid::price_bits; k-- > 0;) {
    for (Trader& trader : traders)
      trader.counted = builder.gate(first_and_not_second, trader.in_range, trader.key[k]);
    const Number lower_half = counted_quantity(builder, traders);
    price[k] = arithmetic.less(lower_half, uncovered, false);
    if (k == 0) break;
    uncovered = builder.choose(price[k], uncovered, arithmetic.subtract(uncovered, lower_half));
    for (Trader& trader : traders) keep_half(builder, trader, price[k]);
  }
  builder.output(price);
  return builder.circuit();
}

}  // namespace qmpc
