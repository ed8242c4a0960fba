#include "impl/circuits/builtins.hpp"

#include "impl/circuits/gates.hpp"
#include "spec/error.hpp"

namespace qmpc {
namespace {

// A wire, or a constant that needs none.
struct Signal {
  std::optional<WireId> wire;
  std::int64_t constant = 0;
};
using Number = std::vector<Signal>;  // Lowest bit first.

class Builder {
 public:
  Builder(Domain domain, std::size_t n, std::size_t width)
      : circuit_{domain, std::vector<std::size_t>(n, width), {}, {}}, inputs_(n * width) {}

  // The coefficients of `shape` on these signals, with constants folded in.
  Signal gate(Gate shape, const Signal& a, const Signal& b) {
    if (!a.wire) {
      shape = {shape.c0 + shape.c1 * a.constant, 0, shape.c2 + shape.c3 * a.constant, 0, {}, {}};
    }
    if (!b.wire) {
      shape = {shape.c0 + shape.c2 * b.constant, shape.c1 + shape.c3 * b.constant, 0, 0, {}, {}};
    }
    shape.a = a.wire.value_or(WireId());
    shape.b = b.wire.value_or(WireId());
    const std::vector<WireId> children = shape.children();
    if (children.empty()) return {std::nullopt, shape.c0};
    if (shape.c0 == 0 && shape.c3 == 0 && shape.c1 * shape.c2 == 0 && shape.c1 + shape.c2 == 1) {
      return {children.front()};
    }
    return {append(shape)};
  }
  Signal add(const Signal& a, const Signal& b) { return gate(gates::add({}, {}), a, b); }
  Signal subtract(const Signal& a, const Signal& b) { return gate(gates::subtract({}, {}), a, b); }
  Signal multiply(const Signal& a, const Signal& b) { return gate(gates::multiply({}, {}), a, b); }

  Signal greater(const Number& a, const Number& b) {
    const Gate a_and_not_b{0, 1, 0, -1, {}, {}};
    const Gate equal{1, -1, -1, 2, {}, {}};
    Signal result = gate(a_and_not_b, a[0], b[0]);
    for (std::size_t i = 1; i < a.size(); ++i) {
      const Signal decided_below = multiply(gate(equal, a[i], b[i]), result);
      result = add(gate(a_and_not_b, a[i], b[i]), decided_below);
    }
    return result;
  }

  Number choose(const Signal& second, Number a, const Number& b) {
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] = add(a[i], multiply(second, subtract(b[i], a[i])));
    return a;
  }

  void output(const Number& value) {
    std::vector<WireId> wires;
    for (const Signal& s : value)
      wires.push_back(s.wire ? *s.wire : append(gates::constant(s.constant)));
    circuit_.outputs.push_back(wires);
  }
  [[nodiscard]] const Circuit& circuit() const { return circuit_; }

 private:
  WireId append(const Gate& gate) {
    circuit_.gates.push_back(gate);
    return WireId(inputs_ + circuit_.gates.size() - 1);
  }
  Circuit circuit_;
  std::size_t inputs_;
};

// Merges neighbours, level by level, so that the depth is logarithmic.
template <class T, class Merge>
T tournament(std::vector<T> level, Merge merge) {
  while (level.size() > 1) {
    std::vector<T> next;
    for (std::size_t i = 0; i < level.size(); i += 2) {
      next.push_back(i + 1 < level.size() ? merge(level[i], level[i + 1]) : level[i]);
    }
    level = std::move(next);
  }
  return level.front();
}

Circuit fold(const Gate& shape, std::size_t n) {
  Builder builder(Domain::field, n, 1);
  std::vector<Signal> inputs(n);
  for (std::size_t i = 0; i < n; ++i) inputs[i].wire = WireId(i);
  builder.output({tournament(inputs, [&](auto a, auto b) { return builder.gate(shape, a, b); })});
  return builder.circuit();
}

Circuit auction(std::size_t n) {
  constexpr std::size_t bid_bits = 8;
  if (n > max_wires / 256) {
    throw InputError("an auction has at most " + std::to_string(max_wires / 256) + " bidders");
  }
  struct Standing {
    Number winner;
    Number highest;
    Number second;
  };
  Builder builder(Domain::bits, n, bid_bits);
  std::vector<Standing> bidders(n, {{}, {}, Number(bid_bits)});
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t bit = 0; (n >> bit) != 0; ++bit) {
      bidders[i].winner.push_back({std::nullopt, static_cast<std::int64_t>(((i + 1) >> bit) & 1U)});
    }
    for (std::size_t bit = 0; bit < bid_bits; ++bit) {
      bidders[i].highest.push_back({WireId(i * bid_bits + bit)});
    }
  }
  const Standing final = tournament(bidders, [&](const Standing& left, const Standing& right) {
    const Signal right_wins = builder.greater(right.highest, left.highest);
    const Number beaten = builder.choose(right_wins, right.highest, left.highest);
    const Number runner_up = builder.choose(right_wins, left.second, right.second);
    return Standing{builder.choose(right_wins, left.winner, right.winner),
                    builder.choose(right_wins, left.highest, right.highest),
                    builder.choose(builder.greater(runner_up, beaten), beaten, runner_up)};
  });
  builder.output(final.winner);
  builder.output(final.second);
  return builder.circuit();
}

}  // namespace

std::optional<Circuit> builtin_circuit(std::string_view name, std::size_t n) {
  ensure(n > 0, "a built-in circuit has a party");
  if (name == "sum") return fold(gates::add({}, {}), n);
  if (name == "product") return fold(gates::multiply({}, {}), n);
  if (name == "auction") return auction(n);
  return std::nullopt;
}

}  // namespace qmpc
