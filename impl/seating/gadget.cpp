#include "impl/seating/gadget.hpp"

#include "impl/circuits/gates.hpp"
#include "impl/circuits/masked_gate.hpp"

namespace qmpc {

Circuit Gadget::circuit(const Values& masked_children) const {
  Circuit c{Domain::field, std::vector<std::size_t>(1 + children, 1), {}, {}};
  c.gates.reserve(children + 2);
  const auto last = [&] { return WireId(children + c.gates.size()); };
  Gate f_u = gate;
  for (std::size_t k = 0; k < children; ++k) {
    const WireId mask(1 + k);
    c.gates.push_back(
        {static_cast<std::int64_t>(masked_children[k].residue), -1, 0, 0, mask, mask});
    if (k == 0) f_u.a = last();
    f_u.b = last();
  }
  c.gates.push_back(f_u);
  c.gates.push_back(gates::add(last(), WireId(0)));
  c.outputs = {{last()}};
  return c;
}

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
