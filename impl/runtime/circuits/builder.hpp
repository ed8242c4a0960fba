#pragma once

#include <optional>
#include <string>

#include "impl/runtime/circuits/gates.hpp"
#include "spec/error.hpp"

namespace qmpc {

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

  [[nodiscard]] Number input(std::size_t i) const {
    Number bits(circuit_.input_widths[i]);
    for (std::size_t k = 0; k < bits.size(); ++k) bits[k].wire = WireId(i * bits.size() + k);
    return bits;
  }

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

  Number choose(const Signal& second, Number a, const Number& b) {
    if (!second.wire)
      return second.constant == 0 ? a : Number(b.begin(), b.begin() + std::ssize(a));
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
    if (inputs_ + circuit_.gates.size() >= max_wires)
      throw InputError("the circuit has more than " + std::to_string(max_wires) + " wires");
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

}  // namespace qmpc
