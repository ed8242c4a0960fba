#pragma once

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/extensions/linear/online.hpp"

namespace qmpc {

// The linear CMPC in the place of BGW, in a gadget or in the test of bits.
class LinearEvaluator final : public GateEvaluator {
 public:
  Task<std::vector<Share>> evaluate(Seat& me, Blocks& tools, const Computation& computation,
                                    std::vector<Share> wires) const override;
  [[nodiscard]] Round rounds(const Blocks& tools, const Computation& computation) const override;
};
inline const LinearEvaluator linear_evaluator;

// The triples and random sharings that a computation needs.
[[nodiscard]] Order order_of(const Computation& computation);

}  // namespace qmpc
