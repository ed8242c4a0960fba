#include "impl/runtime/circuits/masked_gate.hpp"

namespace qmpc {

WireId append_on_masks(Circuit& circuit, std::size_t input_wires, const Gate& gate,
                       const MaskedOperand& a, const MaskedOperand& b, WireId product) {
  const auto append = [&](const Gate& linear) {
    circuit.gates.push_back(linear);
    return WireId(input_wires + circuit.gates.size() - 1);
  };
  const auto m = [](const MaskedOperand& x) {
    return x.mask ? static_cast<std::int64_t>(x.masked.residue) : 0;
  };
  const auto value = [&](const MaskedOperand& x) {
    return append({m(x), x.mask ? -1 : 0, 0, 0, x.mask.value_or(WireId()), {}});
  };
  const WireId y_a = value(a);
  const WireId y_b = value(b);
  const WireId linear = append({gate.c0, gate.c1, gate.c2, 0, y_a, y_b});
  if (!gate.multiplies()) return linear;

  // y_a y_b = m_a y_b - m_b r_a + r_a r_b
  const WireId known = append({0, m(a), -m(b), 0, y_b, a.mask.value_or(WireId())});
  const std::int64_t times = a.mask && b.mask ? 1 : 0;
  const WireId both = append({0, times, times, 0, known, product});
  return append({0, 1, gate.c3, 0, linear, both});
}

}  // namespace qmpc
