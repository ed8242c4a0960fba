#include "impl/seating/gadget.hpp"

#include "impl/circuits/gates.hpp"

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

}  // namespace qmpc
