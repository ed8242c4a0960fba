#include "impl/paper/gadget.hpp"

#include "impl/runtime/circuits/gates.hpp"
#include "impl/runtime/circuits/masked_gate.hpp"

namespace qmpc {

Circuit Gadget::on_masks() const {
  Circuit c{Domain::field, std::vector<std::size_t>(1 + children, 1), {}, {}};
  if (!gate.multiplies()) return c;
  c.gates.push_back(gates::multiply(WireId(1), WireId(children)));
  c.outputs = {{WireId(1 + children)}};
  return c;
}

Circuit Gadget::completed(const std::vector<std::optional<Element>>& masked) const {
  const auto operand = [&](std::size_t k) {
    return k < children && masked[k] ? MaskedOperand{*masked[k], WireId(1 + k)} : MaskedOperand();
  };
  Circuit c = on_masks();
  const WireId y_u = append_on_masks(c, 1 + children, gate, operand(0), operand(children - 1),
                                     WireId(1 + children));
  c.gates.push_back(gates::add(y_u, WireId(0)));
  c.outputs = {{WireId(children + c.gates.size())}};
  return c;
}

}  // namespace qmpc
