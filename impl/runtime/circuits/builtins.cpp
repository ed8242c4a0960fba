#include "impl/runtime/circuits/builtins.hpp"

#include <algorithm>
#include <numeric>

#include "impl/runtime/circuits/builder.hpp"
#include "impl/runtime/circuits/double_auction.hpp"

namespace qmpc {
namespace {

Signal ripple_greater(Builder& builder, const Number& a, const Number& b) {
  const Gate a_and_not_b{0, 1, 0, -1, {}, {}};
  const Gate equal{1, -1, -1, 2, {}, {}};
  Signal result = builder.gate(a_and_not_b, a[0], b[0]);
  for (std::size_t i = 1; i < a.size(); ++i) {
    const Signal decided_below = builder.multiply(builder.gate(equal, a[i], b[i]), result);
    result = builder.add(builder.gate(a_and_not_b, a[i], b[i]), decided_below);
  }
  return result;
}

Circuit fold(const Gate& shape, std::size_t n) {
  Builder builder(Domain::field, n, 1);
  std::vector<Signal> inputs(n);
  for (std::size_t i = 0; i < n; ++i) inputs[i].wire = WireId(i);
  builder.output({tournament(inputs, [&](auto a, auto b) { return builder.gate(shape, a, b); })});
  return builder.circuit();
}

}  // namespace

Circuit auction_among(const Roster& owners) {
  constexpr std::size_t bid_bits = 8;
  const std::size_t n = owners.size();
  if (n > max_wires / 256) {
    throw InputError("an auction has at most " + std::to_string(max_wires / 256) + " bidders");
  }
  struct Standing {
    Number winner;
    Number highest;
    Number second;
  };
  Builder builder(Domain::bits, n, bid_bits);
  // The earlier of two equal bids wins, and that is to be the lower id.
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return owners[i]; });
  std::vector<Standing> bidders;
  for (const std::size_t i : order) {
    Standing& bidder = bidders.emplace_back(Number(), builder.input(i), Number(bid_bits));
    for (std::size_t bit = 0; (owners[order.back()].value() >> bit) != 0; ++bit)
      bidder.winner.push_back(
          {std::nullopt, static_cast<std::int64_t>((owners[i].value() >> bit) & 1U)});
  }
  const Standing final = tournament(bidders, [&](const Standing& left, const Standing& right) {
    const Signal right_wins = ripple_greater(builder, right.highest, left.highest);
    const Number beaten = builder.choose(right_wins, right.highest, left.highest);
    const Number runner_up = builder.choose(right_wins, left.second, right.second);
    return Standing{builder.choose(right_wins, left.winner, right.winner),
                    builder.choose(right_wins, left.highest, right.highest),
                    builder.choose(ripple_greater(builder, runner_up, beaten), beaten, runner_up)};
  });
  builder.output(final.winner);
  builder.output(final.second);
  return builder.circuit();
}

std::optional<Circuit> builtin_circuit(std::string_view name, std::size_t n) {
  ensure(n > 0, "a built-in circuit has a party");
  if (name == "sum") return fold(gates::add({}, {}), n);
  if (name == "product") return fold(gates::multiply({}, {}), n);
  if (name == "auction") return auction_among(everybody(std::min(n, max_wires)));
  if (name == "double-auction") return double_auction(n);
  return std::nullopt;
}

}  // namespace qmpc
